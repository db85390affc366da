"""A cube as a scene that can be turned, with no need for the internet."""

import base64
import re
from pathlib import Path

import numpy as np
from sage.features.threejs import Threejs
from sage.plot.plot3d.index_face_set import IndexFaceSet
from sage.repl.rich_output.output_graphics3d import OutputSceneThreejs

from .._support._types import Array, SageGraphics

_SCRIPT = re.compile(r'<script src="[^"]*+(?<=three\.min\.js)"></script>')


class _Scene(IndexFaceSet):
    def _rich_repr_threejs(self, **options: object) -> SageGraphics:
        """JupyterLab does not serve Sage's three.js, so the page carries its own copy."""
        labels = {"decimals": 0, "axes_labels": ["row", "column", "slice"]}
        page = (
            super()._rich_repr_threejs(**{**labels, **self._extra_kwds, **options}).html.get_str()
        )
        library = base64.b64encode(Path(Threejs().absolute_filename()).read_bytes()).decode()
        script = f'<script src="data:text/javascript;base64,{library}"></script>'
        return OutputSceneThreejs(_SCRIPT.sub(lambda match: script, page, count=1))


def cube_scene(cube: Array, **options: object) -> SageGraphics:
    """Index i takes the stretch from i to i + 1 of its axis."""
    square = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    sides = [
        np.roll(np.c_[square[::side], np.full(4, side)], axis, axis=1)
        for axis in range(3)
        for side in (1, -1)
    ]
    faces = (np.argwhere(cube < 0)[:, None, None] + 0.5 + 0.35 * np.array(sides)).reshape(-1, 4, 3)
    scene = _Scene(
        [[tuple(point) for point in face] for face in faces.tolist()],
        **{"color": "#7088b8", **options},
    )
    scene.aspect_ratio([1, 1, 1])
    scene._set_extra_kwds({})
    return scene
