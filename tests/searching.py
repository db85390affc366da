"""Runs one coset by a chosen method."""

from functools import partial

from sage_hadaloop.search._affine_maps import Settings
from sage_hadaloop.search._by_lifting import ByLifting, ways_by_lifting
from sage_hadaloop.search._by_pieces import ByPieces, subgroups_of_small_index
from sage_hadaloop.search._by_scan import Scan
from sage_hadaloop.search._driver import search
from sage_hadaloop.search._extension import Extension
from sage_hadaloop.search._method import SearchUnit
from sage_hadaloop.search._piece_costs import matches


def listed(result):
    return [(tuple(word), size) for word, size in zip(*(column.tolist() for column in result))]


def found(coset, members=None, chain=None, symmetric=True, **settings):
    method = ByLifting(chain) if chain else Scan()
    if members:
        method = ByPieces.of(Extension(coset), members, symmetric)
    return listed(search(SearchUnit(coset, method, Settings(**settings))))


def lifted(coset):
    return found(coset, chain=ways_by_lifting(Extension(coset))[0][1].chain)


def best_subgroup(coset):
    subgroups = subgroups_of_small_index(coset.table, coset.homomorphisms)
    return min(subgroups, key=partial(matches, coset))
