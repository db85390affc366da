"""Runs one coset by a chosen method."""

from functools import partial

from sage_hadaloop.search._affine_maps import Settings
from sage_hadaloop.search._costs import matches
from sage_hadaloop.search._extension import Extension
from sage_hadaloop.search._pieces import embedding, subgroups_of_small_index
from sage_hadaloop.search._strategy import Method, SearchUnit, search, ways_by_lifting


def listed(result):
    return [(tuple(word), size) for word, size in zip(*(column.tolist() for column in result))]


def found(coset, members=None, chain=None, symmetric=True, **settings):
    pieces = members and embedding(Extension(coset), members, symmetric)
    return listed(search(SearchUnit(coset, Method(pieces, chain), Settings(**settings))))


def lifted(coset):
    return found(coset, chain=ways_by_lifting(Extension(coset))[0][1].chain)


def best_subgroup(coset):
    subgroups = subgroups_of_small_index(coset.table, coset.homomorphisms)
    return min(subgroups, key=partial(matches, coset))
