"""Text that a paper prints otherwise than the screen."""

from collections.abc import Callable
from functools import partial

from .._pickles import Reduction, reduction


class Label(str):
    """A name of ours, which a paper prints otherwise."""

    in_paper: Callable[[], str]

    def __new__(cls, text: str, in_paper: Callable[[], str]) -> "Label":
        self = super().__new__(cls, text)
        self.in_paper = in_paper
        return self

    def __reduce__(self) -> Reduction:
        return reduction("Label", str(self), self.in_paper())


def restored_label(text: str, in_latex: str) -> Label:
    return Label(text, partial(str, in_latex))
