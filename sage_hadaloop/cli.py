"""The ``hadaloop`` command. Sage loads only once a command runs."""

from __future__ import annotations

import argparse
import json
import os
import sys
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor
from importlib import import_module
from typing import NoReturn

from . import __version__


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"hadaloop: {message} (see '{self.prog} --help')\n")


def _add_reading_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--format", help="the format of the files; by default detected")
    command.add_argument("--encoding", help="for text that is neither UTF-8 nor UTF-16")


def _add_census_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("--store", metavar="FILE", help="keep finished work here, and resume")
    command.add_argument(
        "--without", type=int, nargs="+", default=[], metavar="K", help="leave out these groups"
    )
    command.add_argument("--matrices", metavar="FILE", help="with --loops all: the matrices to use")
    command.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")
    command.add_argument("--memory", metavar="SIZE", help="each worker's budget (default: 2GB)")
    command.add_argument("--estimate", action="store_true", help="only estimate the cost")
    command.add_argument("--save-atlas", metavar="FOLDER", help="also write the atlas file here")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="hadaloop", description="Hadamard matrices of any dimension from groups and loops."
    )
    parser.add_argument("--version", action="version", version=f"hadaloop {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def add(name: str, summary: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        command.add_argument("--json", action="store_true", help="print the result as JSON")
        return command

    table = add("table", "compute Table 1 of the paper, or show it for other orders")
    classify = add("classify", "classify the Hadamard arrays over some loops")
    census = add("census", "classify over all groups, or all loops, of an order")
    atlas = add("atlas", "show a census that ships with the package")
    equivalent = add("equivalent", "decide whether the arrays in two files are equivalent")
    identify = add("identify", "report on each array in a file")
    construct = add("construct", "construct one Hadamard array of an order")

    table.add_argument("orders", type=int, nargs="*", metavar="ORDER", help="of the atlas")
    table.add_argument("--loops", choices=["groups", "all", "moufang"], help="default: groups")
    table.add_argument("-d", "--dimensions", type=int, nargs="+", metavar="D", help="default: 2 3")
    table.add_argument(
        "--representatives", action="store_true", help="list a cocycle of each class"
    )
    table.add_argument("--latex", metavar="FILE", help="also write a LaTeX document here")
    construct.add_argument("order", type=int)
    construct.add_argument("-d", "--dimension", type=int, default=2, help="default: 2")
    construct.add_argument("--cocyclic", action="store_true", help="take the array of a cocycle")
    atlas.add_argument("-d", "--dimension", type=int, help="of the arrays to write (default: 2)")
    for command, written in ((construct, "array"), (atlas, "representatives")):
        command.add_argument("-o", "--output", metavar="FILE", help=f"write the {written} here")
        command.add_argument("--format", help="of that file; by default from its suffix")
    identify.add_argument("file", metavar="FILE", help="with one matrix to a line, of any length")
    identify.add_argument("--seconds", type=float, default=60, help="for each array (default: 60)")
    _add_reading_options(identify)
    classify.add_argument(
        "loops",
        nargs="+",
        metavar="LOOP",
        help="a file of Cayley tables or of arrays, or a name such as 'SmallGroup(32,51)', 32,51, Alvarez, "
        "'Moufang(12,1)', 'Cyclic(4)' or 'groups(16)'",
    )
    classify.add_argument("-d", "--dimension", type=int, help="for loops, by default 3")
    classify.add_argument("--operation", help="which operation of a Mace4 model to read")
    classify.add_argument("--isotope", action="store_true", help="accept squares without identity")
    classify.add_argument("--output", metavar="FILE", help="write the representatives here")
    equivalent.add_argument("files", nargs=2, metavar="FILE", help="a file with one array")
    for command in (equivalent, identify):
        command.add_argument("-d", "--dimension", type=int, help="read matrices as slices")
    for command in (table, classify):
        command.add_argument("--algorithm", choices=["bliss", "paper"], help="a slower check")
    for command in (classify, equivalent):
        command.add_argument("--permute-axes", action="store_true", help="let axes be permuted")
        _add_reading_options(command)
    for command in (census, atlas):
        command.add_argument("order", type=int)
        command.add_argument("--loops", choices=["groups", "all", "moufang"], default="groups")
    for command in (classify, census):
        command.add_argument("--workers", type=int, help="processes; by default one per core")
        command.add_argument(
            "--progress", action=argparse.BooleanOptionalAction, help="by default on a terminal"
        )
    _add_census_options(census)
    return parser


def _print_each(results: Iterator[tuple[str, object]], as_json: bool) -> None:
    """Print results as they come. After an error, the JSON of those before it is still whole."""
    opening = start = '{"arrays": [\n '
    try:
        for text, data in results:
            print(opening + json.dumps(data) if as_json else text + "\n", end="", flush=True)
            opening = ",\n "
    finally:
        if as_json and opening != start:
            print("\n]}", flush=True)
    if as_json and opening == start:
        print('{"arrays": []}', flush=True)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status: 0, or 2 after bad input."""
    options = _parser().parse_args(arguments)
    try:
        result = getattr(import_module("._commands", __package__), options.command)(options)
        if isinstance(result, Iterator):
            _print_each(result, options.json)
        else:
            text, data = result
            print(json.dumps(data, indent=1, default=str) if options.json else text, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (ValueError, TypeError, OSError, ImportError, OverflowError) as error:
        return _fail(error, 2)
    except (BrokenExecutor, MemoryError) as error:
        return _fail(f"a worker died or memory ran out ({type(error).__name__})", 1)
    except KeyboardInterrupt:
        return _fail("interrupted", 130)
    return 0


def _fail(message: object, status: int) -> int:
    print("hadaloop:", " ".join(str(message).split()), file=sys.stderr)
    return status


if __name__ == "__main__":
    sys.exit(main())
