"""Turns what users have into a checked Cayley table. Messages count rows from 0, as Python does."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from copy import copy
from numbers import Integral
from typing import Any, cast

import numpy as np
from sage.groups.libgap_wrapper import ElementLibGAP
from sage.libs.gap.element import GapElement
from sage.matrix.operation_table import OperationTable
from sage.rings.finite_rings.integer_mod import IntegerMod_abstract
from sage.rings.rational import Rational
from sage.structure.element import Matrix, Vector
from sage.structure.parent import Parent

from .._support._types import Array, SageElement
from . import _gap
from ._element import LoopElement
from ._sage_groups import check_order, group_table
from ._structure import associates

_IDENTITY_NAMES = ("e", "E", "1", "0", "I", "id", "Id", "()")

Labelled = tuple[Array, tuple[Hashable, ...]]  # a table of positions, and the symbol of each


class TableError(ValueError):
    """A fault in one row, so that a file reader can name the line instead."""

    def __init__(self, row: int, cause: str) -> None:
        super().__init__(f"row {row} {cause}")
        self.row, self.cause = row, cause


def _has_hash(element: SageElement) -> bool:
    try:
        hash(element)
    except (TypeError, NotImplementedError):  # the latter in Sage 10.9's trivial presented group
        return False
    return True


def plain_symbol(symbol: object) -> Hashable:
    """Return integers of every kind as ``int``, so that equal symbols are one symbol."""
    if type(symbol) is int:
        return symbol
    if isinstance(symbol, np.generic):
        symbol = symbol.item()
    if isinstance(symbol, float) and symbol.is_integer():
        return int(symbol)
    if isinstance(symbol, Integral | IntegerMod_abstract):
        return int(symbol)
    if isinstance(symbol, Rational) and symbol.is_integer():
        return int(symbol)
    if isinstance(symbol, Vector | Matrix) and not symbol.is_immutable():
        symbol = copy(symbol)
        cast(SageElement, symbol).set_immutable()
    if isinstance(symbol, ElementLibGAP) and not _has_hash(symbol):
        element = cast(SageElement, symbol)
        return str(element.parent().one() if element.is_one() else element)
    if not isinstance(symbol, Hashable):
        raise TypeError(f"{symbol!r} cannot be a symbol, since it is not hashable")
    return symbol


def _rows(data: SageElement) -> list[list[Hashable]]:
    data = getattr(data, "square", data)  # a LatinSquare
    if isinstance(data, GapElement) and not data.IsList():
        check_order(_gap.order(data))
        data = _gap.cayley_table(data)
    if isinstance(data, GapElement):
        data = data.sage()
    if isinstance(data, Matrix):
        data = data.rows()
    if isinstance(data, np.ndarray):
        data = data.tolist()
    if not isinstance(data, list | tuple):
        raise TypeError(f"expected a table, a group or a GAP loop, not {type(data).__name__}")
    if not data:
        raise ValueError("the table is empty")
    check_order(len(data))
    for i, row in enumerate(data):
        if not isinstance(row, list | tuple | str | range | Vector | np.ndarray):
            raise TypeError(f"row {i} is {row!r}, not a list")
        if len(row) != len(data):
            raise TableError(i, f"has {len(row)} entries, but the table has {len(data)} rows")
    return [[plain_symbol(symbol) for symbol in row] for row in data]


def _check_latin(rows: list[list[Hashable]]) -> None:
    for i, row in enumerate(rows):
        symbol, count = Counter(row).most_common(1)[0]
        if count > 1:
            raise TableError(i, f"repeats the symbol {symbol!r}")
        if strangers := set(row) - set(rows[0]):
            symbol = next(s for s in row if s in strangers)
            raise TableError(i, f"has the symbol {symbol!r}, which the first row lacks")
    for j, column in enumerate(zip(*rows)):
        if len(set(column)) < len(column):
            i = next(i for i, symbol in enumerate(column) if symbol in column[:i])
            raise TableError(i, f"is not Latin: column {j} repeats the symbol {column[i]!r}")


def _positions(rows: list[list[Hashable]], symbols: Sequence[Hashable]) -> Array:
    position = {symbol: i for i, symbol in enumerate(symbols)}
    return np.array([[position[symbol] for symbol in row] for row in rows])


def _sorted(symbols: list[Any]) -> list[Hashable]:
    try:
        return sorted(symbols)
    except TypeError:
        return symbols


def _infer_symbols(rows: list[list[Hashable]]) -> list[Hashable]:
    """Say which symbol each row stands for, when there is no header."""
    ascending = _sorted(rows[0])
    if all(isinstance(symbol, int) for symbol in ascending):
        return ascending
    # The identity's row and column both list the symbols.
    headers = [row for row, column in zip(rows, zip(*rows)) if tuple(row) == column]
    if len(headers) <= 1:
        return headers[0] if headers else ascending
    if headers[0] is rows[0] and str(rows[0][0]) in _IDENTITY_NAMES:
        return rows[0]
    if ascending == headers[0] or associates(_positions(rows, headers[0])).all():
        return ascending if ascending in headers else headers[0]
    if headers[0] is rows[0] and ascending not in headers:
        return headers[0]
    raise ValueError("several rows could be the identity's; give the rows' symbols as symbols=")


def latin_square(
    data: SageElement, symbols: Iterable[Hashable] | None = None, has_identity: bool = True
) -> Labelled:
    """Return a Latin square as positions in its list of symbols."""
    rows = _rows(data)
    _check_latin(rows)
    if symbols is None:
        symbols = _infer_symbols(rows) if has_identity else _sorted(rows[0])
    symbols = [plain_symbol(symbol) for symbol in symbols]
    if len(symbols) != len(rows) or set(symbols) != set(rows[0]):
        raise ValueError(f"the header {symbols} must list each symbol of the table once")
    return _positions(rows, symbols), tuple(symbols)


def identity_first(table: Array, symbols: Sequence[Hashable]) -> Labelled:
    everything = np.arange(len(table))
    identities = np.flatnonzero((table == everything).all(1) & (everything == table.T).all(1))
    if not len(identities):
        raise ValueError(
            "the Latin square has no identity, so it is not a loop; "
            "loops.principal_isotope(table) gives its principal loop isotope"
        )
    order = np.r_[identities[0], np.delete(everything, identities[0])]
    return np.argsort(order)[table[np.ix_(order, order)]], tuple(symbols[int(i)] for i in order)


def loop_table(data: SageElement, symbols: Iterable[Hashable] | None = None) -> Labelled:
    """Return the table and symbols of whatever :class:`Loop` accepts, with the identity first."""
    if isinstance(data, Parent):
        table, elements = group_table(data)
        found = tuple(map(plain_symbol, elements))
    elif isinstance(data, OperationTable):
        elements = [e.symbol() if isinstance(e, LoopElement) else e for e in data.column_keys()]
        found = tuple(map(plain_symbol, elements))
        table = latin_square(data.table(), range(len(found)))[0]
    elif isinstance(data, GapElement) and not data.IsList():
        table, found = latin_square(data)
    else:
        return identity_first(*latin_square(data, symbols))
    if symbols is not None:
        raise ValueError("symbols= goes with a table, not with a group")
    return identity_first(table, found)
