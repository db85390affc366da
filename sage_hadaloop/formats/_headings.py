"""Lines that say how the matrices after them make up an array."""

import re
from bisect import bisect_left

_STATED = re.compile(r"[#%] ?axes: ?(\d{1,4})\b")
_SLICE = re.compile(
    r"[\[(] ?: ?, ?: ?((?:, ?\d{1,6} ?){1,30})[\])]|^\W{0,4}(?:slice|layer) (\d{1,6})\W*+$"
    r"|^, ((?:, \d{1,6}){1,30})$"
)


def is_heading(line: str) -> bool:
    return bool(_STATED.search(line.lower()) or _SLICE.search(line.lower()))


class Headings:
    """What the lines before each matrix say about the dimension."""

    def __init__(self, text: str) -> None:
        self._stated: dict[int, int] = {}
        self._slices: dict[int, tuple[int, ...]] = {}
        for line, source in enumerate(text.lower().split("\n"), 1):
            if match := _STATED.search(source):
                self._stated[line] = int(match[1])
            elif match := _SLICE.search(source):
                numbers = re.findall(r"\d+", match[match.lastindex or 0])
                self._slices[line] = tuple(map(int, numbers))
        self._stated_lines, self._slice_lines = list(self._stated), list(self._slices)

    def stated(self, line: int) -> int | None:
        position = bisect_left(self._stated_lines, line)
        return self._stated[self._stated_lines[position - 1]] if position else None

    def has_slices(self) -> bool:
        return bool(self._slices) or any(axes != 2 for axes in self._stated.values())

    def marked(self) -> frozenset[int]:
        """Return the lines right under a heading, which hold entries even if there is only one."""
        return frozenset(line + 1 for line in (*self._stated, *self._slices))

    def slice_index(self, after: int, before: int) -> tuple[int, ...] | None:
        position = bisect_left(self._slice_lines, before)
        line = self._slice_lines[position - 1] if position else 0
        return self._slices[line] if line > after else None
