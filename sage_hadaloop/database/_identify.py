"""All that the package can say about one array, within a time limit."""

from collections.abc import Callable
from contextlib import suppress

from .._support._deadline import Deadline, seconds_left
from .._support._limits import LimitError
from .._support._parallel import Runner
from .._support._types import Row
from ..classification._hadamard_class import HadamardClass
from ..classification._interface import missing_from
from ..hadamard._interface import dimension_of, entries_of, order_of
from ..hadamard._orthogonality import non_orthogonal_rows
from ..hadamard._sign_array import SignArray
from ..recognition._cocyclic_loops import cocyclic_loops
from ..recognition._is_cocyclic import is_cocyclic
from ..recognition._loop_cocyclic import is_loop_cocyclic
from ._atlas import atlas, shipped_orders
from ._census_result import FAMILIES
from ._lookup import in_census


def _first_fault(array: SignArray) -> Row | None:
    entries = entries_of(array)
    for axis in range(entries.ndim):
        if fault := non_orthogonal_rows(entries.swapaxes(0, axis).reshape(len(entries), -1)):
            return {"axis": axis, "rows": list(map(int, fault[:2])), "inner_product": int(fault[2])}
    return None


def _from_the_atlas(array: SignArray, facts: Row) -> None:
    n, is_matrix = order_of(array), dimension_of(array) == 2
    families = [family for family in FAMILIES if n in shipped_orders(family)]
    for family in families if facts["proper"] else []:
        hit = in_census(array, family, Runner(workers=1))
        if family == "groups" and atlas(n).is_complete():
            facts["groups"] = list(map(repr, hit[0].loops())) if hit else []
        if hit:
            found: HadamardClass = hit[0]
            facts["atlas"] = {"loops": family, "class": found.number(), "label": found.label()}
            if missing := missing_from(found):
                facts["atlas"]["partial"] = missing
            if is_matrix:
                row = found.properties()
                facts |= {key: row[key] for key in ("automorphisms", "name")}
                facts["loop_cocyclic"] = True
            return
    if not facts["proper"]:
        facts |= {"atlas": None, "groups": []}
    elif families and atlas(n).is_complete():
        facts["atlas"] = None


def identified(array: SignArray, seconds: float | None) -> Row:
    """Return a dictionary of facts. Its entry "undecided" names those that are ``None`` for lack of one."""
    fault, is_matrix = _first_fault(array), dimension_of(array) == 2
    facts: Row = {"order": order_of(array), "dimension": dimension_of(array)}
    facts |= {"hadamard": fault is None, "fault": fault, "proper": not fault and array.is_proper()}
    ways: dict[str, Callable[[], object]] = {
        "automorphisms": lambda: int(array.automorphism_group().order()),
        "groups": lambda: list(map(repr, cocyclic_loops(array, groups_only=True, workers=1))),
        "loop_cocyclic": lambda: is_loop_cocyclic(array, seconds=None) is True or None,
    }
    wanted = [] if fault else ["atlas", *ways][: 4 if is_matrix else 3]
    with suppress(TimeoutError), Deadline(seconds).enforced():
        if wanted:
            _from_the_atlas(array, facts)
        if wanted and is_matrix and "loop_cocyclic" not in facts:
            with suppress(LimitError):  # one group is far quicker to find than all
                if is_cocyclic(array, groups_only=True):
                    facts["loop_cocyclic"] = True
                else:
                    facts["groups"] = []
        for name in wanted[1 : 4 if is_matrix else 2]:
            with suppress(LimitError):
                if name not in facts and seconds_left() and (value := ways[name]()) is not None:
                    facts[name] = value
    undecided = [name for name in wanted if name not in facts]
    return facts | dict.fromkeys(undecided) | {"undecided": undecided}


def described(facts: Row) -> str:
    """Return the same as one line."""
    phrases = [f"order {facts['order']}, dimension {facts['dimension']}"]
    if fault := facts["fault"]:
        first, second = fault["rows"]
        pair = f"{'rows' if facts['dimension'] == 2 else 'sections'} {first} and {second}"
        axis = f" on axis {fault['axis']}" if facts["dimension"] > 2 else ""
        return f"{phrases[0]}; not Hadamard: {pair}{axis} have the inner product {fault['inner_product']}"
    place, groups = facts["atlas"], facts["groups"]
    family = "" if not place or place["loops"] == "groups" else f', loops="{place["loops"]}"'
    is_open = facts["proper"] and facts["order"] not in shipped_orders("all")
    doubt = ", but perhaps over another loop" * is_open
    sentences = {
        "proper": f"Hadamard, {'proper' if facts['proper'] else 'not proper'}",
        "name": facts.get("name"),
        "automorphisms": f"{facts['automorphisms']} automorphisms",
        "atlas": f"class {place['class']} of atlas({facts['order']}{family}), label {place['label']}"
        if place
        else "not in the atlas",
        "partial": place and "partial" in place and f"PARTIAL atlas: {place['partial']}",
        "groups": f"over {', '.join(groups)}" if groups else f"over no group{doubt}",
        "loop_cocyclic": facts.get("loop_cocyclic") and "loop-cocyclic",
    }
    phrases += [text for name, text in sentences.items() if text and name not in facts["undecided"]]
    if facts["undecided"]:
        phrases.append("undecided: " + ", ".join(facts["undecided"]).replace("_", "-"))
    return "; ".join(phrases)
