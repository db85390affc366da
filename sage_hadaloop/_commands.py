"""What each command of ``hadaloop`` does. Each returns its result as text and as data for JSON."""

import os
import re
from argparse import Namespace
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from itertools import chain
from pathlib import Path

import sage_hadaloop as library

from ._support._deadline import Deadline
from ._support._files import check_target
from ._support._parallel import Executor, Runner
from ._support._reports import Report
from ._support._types import Row
from .database._atlas import write_atlas_file
from .database._census_result import Census
from .database._identify import described, identified
from .hadamard._display import sign_rows
from .hadamard._sign_array import SignArray
from .loop._parent import Loop

Result = tuple[str, Row]

_NAME = re.compile(
    r"(?:loops\.)?([A-Za-z_]++8?(?=\(|$))?\s*+\(?\s*+(\d++(?:\s*+,\s*+\d++)?)?\s*+\)?"
)
_BY_NAME = {
    "alvarez": ("Alvarez", 0),
    "cyclic": ("Cyclic", 1),
    "groups": ("groups", 1),
    "hadamard": ("Hadamard", 2),
    "leftbol": ("LeftBol", 2),
    "rightbol": ("RightBol", 2),
    "code": ("Code", 2),
    "conjugacyclosed": ("ConjugacyClosed", 2),
    "moufang": ("Moufang", 2),
    "smallgroup": ("SmallGroup", 2),
}


def _loops(source: str, options: Namespace) -> list[Loop]:
    if os.path.exists(source):
        reading = {"operation": options.operation, "isotope": options.isotope}
        found = library.read_loops(source, options.format, encoding=options.encoding, **reading)
        # Names tell the loops of several files apart in the output.
        names = [f"{source}[{i}]" for i in range(len(found))] if len(found) > 1 else [source]
        return [library.Loop(loop, name=name) for loop, name in zip(found, names)]
    if match := _NAME.fullmatch(source):
        name, arity = _BY_NAME.get((match[1] or "SmallGroup").lower(), (None, None))
        numbers = [int(number) for number in re.findall(r"\d+", match[2] or "")]
        if name is not None and len(numbers) == arity:
            found = getattr(library.loops, name)(*numbers)
            return found if isinstance(found, list) else [found]
    raise ValueError(
        f"{source!r} is neither a file nor a name such as 'SmallGroup(8,5)' or Alvarez"
    )


def table(options: Namespace) -> Result:
    if not options.orders and (options.loops or options.dimensions or options.representatives):
        raise ValueError("--loops, --dimensions and --representatives go with orders")
    if options.orders and options.algorithm:
        raise ValueError(
            "--algorithm goes with the paper's own table; the others come from the atlas"
        )
    if options.latex:
        check_target(options.latex)
    settings = options.loops or "groups", options.dimensions or (2, 3), options.representatives
    report: Report = (
        library.table(options.orders, *settings)
        if options.orders
        else library.table_1(options.algorithm)
    )
    if options.latex:
        report.to_latex(options.latex, document=True)
    return report._whole_text(), {"rows": report.rows()}


def _arrays(options: Namespace) -> Iterator[SignArray]:
    reading = {"dimension": options.dimension, "encoding": options.encoding, "lazy": True}
    for path in options.loops:
        yield from library.read_arrays(path, options.format, **reading)


def _classify_arrays(arrays: Iterator[SignArray], options: Namespace) -> Result:
    settings = None, options.permute_axes, options.algorithm
    result = library.classify(arrays, *settings, workers=options.workers, progress=options.progress)
    if options.output:
        library.write_arrays(result, options.output)
    classes = [{"size": int(c.size()), "positions": c.positions()} for c in result]
    data = {"permute_axes": options.permute_axes, "count": len(result), "classes": classes}
    return result._whole_text(), data


def classify(options: Namespace) -> Result:
    if options.output and (target := check_target(options.output)).exists():
        for source in (Path(name).expanduser() for name in options.loops):
            if source.exists() and source.samefile(target):
                raise ValueError(f"cannot write {options.output}: it is an input of this command")
    try:
        loops = [loop for source in options.loops for loop in _loops(source, options)]
    except ValueError as no_loops:
        try:
            first = next(arrays := _arrays(options))
        except (ValueError, OSError, StopIteration):
            raise no_loops from None
        return _classify_arrays(chain([first], arrays), options)
    options.dimension = 3 if options.dimension is None else options.dimension
    settings = options.dimension, options.permute_axes, options.algorithm
    result = library.classify(loops, *settings, workers=options.workers, progress=options.progress)
    if options.output:
        library.write_arrays(result, options.output)
    classes = [
        {
            "loop": c.loop(),
            "size": int(c.size()),
            "cocycle": sign_rows(c.cocycle().signs().numpy()),
        }
        for c in result
    ]
    return result._whole_text(), {
        "dimension": options.dimension,
        "permute_axes": options.permute_axes,
        "count": len(result),
        "hadamard_cocycles": sum(c["size"] for c in classes),
        "tables": {str(loop): loop.table().tolist() for loop in loops},
        "classes": classes,
    }


def _census_result(result: Census) -> Result:
    return result._whole_text(), {
        "order": result.order(),
        "complete": result.is_complete(),
        **{f"classes_{d}d": count for d, count in result._counts().items()},
        "rows": result.rows(),
    }


def _client(address: str | None) -> AbstractContextManager[Executor]:
    if address is None:
        return nullcontext()
    try:
        from distributed import Client
    except ImportError:
        raise ImportError("--scheduler needs Dask: pip install distributed") from None
    return Client(address, timeout=10, set_as_default=False)


def census(options: Namespace) -> Result:
    local = {"workers": options.workers, "progress": options.progress}
    if options.estimate:
        report = library.estimate(options.order, loops=options.loops, **local)
        return report._whole_text(), {"rows": report.rows()}
    if options.save_atlas and not Path(options.save_atlas).is_dir():
        raise ValueError(f"the folder {options.save_atlas} does not exist")
    matrices = library.read_arrays(options.matrices, dimension=2) if options.matrices else None
    settings = {
        "loops": options.loops,
        "matrices": matrices,
        "memory": options.memory,
        "without": options.without,
        **local,
    }
    with _client(options.scheduler) as client:
        result = library.census(options.order, options.store, client, **settings)
    if options.save_atlas:
        write_atlas_file(result, options.save_atlas, Runner(None, **local))
    return _census_result(result)


def atlas(options: Namespace) -> Result:
    if not options.output and (options.format or options.dimension):
        raise ValueError("--format and --dimension go with --output")
    result = library.atlas(options.order, options.loops)
    if options.output:
        check_target(options.output)
        classes = result.classes(2 if options.dimension is None else options.dimension)
        library.write_arrays(classes, options.output, options.format)
    return _census_result(result)


def identify(options: Namespace) -> Iterator[Result]:
    Deadline(options.seconds)
    reading = {"dimension": options.dimension, "encoding": options.encoding, "lazy": True}
    for position, array in enumerate(library.read_arrays(options.file, options.format, **reading)):
        facts = identified(array, options.seconds)
        yield f"array {position}: {described(facts)}", {"position": position, **facts}


def _one_array(path: str, options: Namespace) -> SignArray:
    found = library.read_arrays(
        path, options.format, dimension=options.dimension, encoding=options.encoding
    )
    if len(found) != 1:
        raise ValueError(f"{path} holds {len(found)} arrays, and this command needs one")
    return found[0]


def equivalent(options: Namespace) -> Result:
    first, second = (_one_array(path, options) for path in options.files)
    if (g := first.is_equivalent(second, options.permute_axes, certificate=True)[1]) is None:
        return "not equivalent", {"equivalent": False, "certificate": None}
    certificate = {"axes": g.axes(), "permutations": g.permutations(), "signs": g.signs()}
    lines = [f"{name}: {value}" for name, value in certificate.items()]
    return "\n".join(["equivalent", *lines]), {"equivalent": True, "certificate": certificate}


def construct(options: Namespace) -> Result:
    if options.output:
        check_target(options.output)
    elif options.format:
        raise ValueError("--format goes with --output")
    data: Row = {"order": options.order, "dimension": options.dimension}
    if options.cocyclic:
        psi = library.hadamard_cocycle(options.order)
        array = psi.array(options.dimension)
        data |= {
            "loop": psi.loop(),
            "construction": psi.construction(),
            "table": psi.loop().table().tolist(),
        }
    else:
        array = library.arrays.hadamard(options.order, options.dimension)
    note = f"over {data['loop']}, from {data['construction']}" if options.cocyclic else ""
    if options.output:
        library.write_arrays(array, options.output, options.format)
        return f"{array} {note}".strip() + f": written to {options.output}", {
            **data,
            "output": options.output,
        }
    if options.json:
        return "", {**data, "rows": sign_rows(array.numpy("int8").reshape(-1, options.order))}
    return (f"# {note}\n" if note else "") + array.str(), data
