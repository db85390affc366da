"""The stored form of the properties of the classes of matrices."""

import numpy as np

from .._support._arguments import Json
from .._support._packing import decode_integers, encode_integers
from .._support._parallel import Runner
from ..classification._catalogue import Catalogue
from ..classification._invariants import INVARIANT_VERSION

_SHIPPED = ("invariant", "automorphisms", "rank_2", "difference_set", "name", "transpose")


def complete(catalogue: Catalogue, runner: Runner) -> None:
    for name in _SHIPPED:
        catalogue.cells(name, np.arange(len(catalogue.numbering)), runner)


def encode_columns(catalogue: Catalogue) -> Json:
    """Return the columns that are known for every class."""
    numbers = np.arange(len(catalogue.numbering))
    stored: Json = {"invariant_version": INVARIANT_VERSION}
    for name in filter(catalogue.knows, _SHIPPED):
        cells = catalogue.cells(name, numbers, Runner(workers=1))
        if name in ("invariant", "transpose"):
            # A transpose is stored as its number plus 1, or as 0 if the list lacks it.
            shift = name == "transpose"
            codes = [0 if cell is None else cell + shift for cell in cells]  # type: ignore[operator]
            stored[name] = encode_integers(np.array(codes, dtype=np.uint64))
        else:
            values = {value: code for code, value in enumerate(dict.fromkeys(cells))}
            codes = [values[cell] for cell in cells]
            stored[name] = {"values": list(values), "codes": encode_integers(np.array(codes))}
    return stored


def decode_columns(catalogue: Catalogue, data: Json) -> None:
    """Invariants of another version are left out, and computed again when they are needed."""
    for name in (name for name in _SHIPPED if name in data):
        if isinstance(column := data[name], dict):
            values = np.array(column["values"], dtype=object)[decode_integers(column["codes"])]
        elif name == "transpose":
            codes = decode_integers(column).astype(np.int64)
            values = np.where(codes > 0, (codes - 1).astype(object), np.array(None))
        elif data["invariant_version"] == INVARIANT_VERSION:
            values = decode_integers(column).astype(object)
        else:
            continue
        catalogue.learn(name, slice(None), values)
