"""Draws the two pictures of the proof on cubes into doc/orders."""

from itertools import product
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from sphinx.application import Sphinx

from sage_hadaloop.constructions._cubes_by_products import Plane

PIECES = {"BBB": "K", "NBB": "V_1", "BNB": "V_2", "BBN": "V_3"}
PIECES |= {"BNN": "U_1", "NBN": "U_2", "NNB": "U_3", "NNN": "U_0"}
SPANS = {"B": (0, 3), "N": (5.4, 6.2)}
COLOURS = ("#9ecae1", "#a1d99b", "#fdd0a2", "#fc9272")  # by the number of sides N


def projected(x: float, y: float, z: float) -> tuple[float, float]:
    return y - 0.62 * x, z - 0.36 * x


def pieces() -> Figure:
    axes = (figure := Figure(figsize=(6, 5), layout="tight")).add_subplot()
    for order, sides in enumerate(sorted(PIECES)):
        spans, colour = [SPANS[side] for side in sides], COLOURS[sides.count("N")]
        for axis in range(3):
            face = [span[1:] if k == axis else span for k, span in enumerate(spans)]
            corners = np.array([projected(*corner) for corner in product(*face)])
            axes.fill(*corners[[0, 1, 3, 2]].T, color=colour, ec="black", alpha=0.8, zorder=order)
        x, y, z = map(np.mean, spans)
        place = projected(x, y, z + (sides == "BBB"))
        axes.text(*place, f"${PIECES[sides]}$", ha="center", va="center", size=15, zorder=9)
    axes.set(aspect=1, title="The eight pieces, pulled apart: x to the front, y right, z up")
    axes.axis("off")
    return figure


def lines(q: int = 7) -> Figure:
    names = ["D", "P_1", "P_2", "P_3", "U{+}V", "G_1", "G_2", "G_3", "G_4", "U{-}V"]
    numbers = Plane(q).function(0, range(1, q + 2), len(names) - 1)
    elements = [0, *(pow(3, k, q) for k in range(q - 1))]  # as the plane numbers them
    numbers = numbers[np.ix_(*[np.argsort(elements)] * 2)]
    axes = (figure := Figure(figsize=(5, 5), layout="tight")).add_subplot()
    axes.imshow(np.where(numbers == 9, 4, numbers).T, cmap="Pastel1", origin="lower", vmax=8.5)
    for (x, y), number in np.ndenumerate(numbers):
        axes.text(x, y, f"${names[number]}$", ha="center", va="center")
    axes.set(xlabel="$x - z$", ylabel="$y - z$", title=f"The eight lines of the plane for q = {q}")
    return figure


def draw(app: Sphinx) -> None:
    (folder := Path(app.srcdir) / "orders").mkdir(exist_ok=True)
    pieces().savefig(folder / "cubes-pieces.png")
    lines().savefig(folder / "cubes-lines.png")


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", draw)
