"""Writes a cocycle as a file that GAP checks from the definitions, without this package."""

from __future__ import annotations

import json
import re
from contextlib import suppress

from .._support._files import PathLike, check_target, write_atomically
from .._support._limits import NotCovered
from .._support._progress import progress
from .._support._types import SageElement
from ..classification._hadamard_class import HadamardClass
from ..cohomology._cochain import Cochain
from ..cohomology._interface import values_of
from ..database._certificates import CertifiedClass
from ..database._lookup import lookup
from ..hadamard._equivalence import Equivalence
from ..loop._interface import table_of
from ..loop._parent import Loop

_HEADING = """\
# A certificate that a Hadamard matrix comes from a loop, in format 1 of sage_hadaloop.
# In GAP, Read this file and call CheckCertificate(). It needs no package.
# The elements of the loop are 1, ..., n, and 1 is the identity. psi and f have the values 0 and 1.
# psi is a cocycle if f is zero, and otherwise a loop-cocycle. The label and the name are not checked.
"""
_CHECK = """
CheckCertificate := function()
    local C, n, N, T, psi, f, H, holds, isList, isSquare;
    C := Certificate; T := C.table; psi := C.psi; f := C.f; H := C.matrix;
    n := Length(T); N := [1 .. n];
    holds := function(claim, truth)
        if not truth then Print("It is false that ", claim, ".\\n"); fi;
        return truth;
    end;
    isList := {x, values} -> Length(x) = n and IsSubset(values, x);
    isSquare := {x, values} -> Length(x) = n and ForAll(x, row -> isList(row, values));
    return holds("the table is a Latin square with the identity 1",
            n > 0 and isSquare(T, N) and T[1] = N and TransposedMat(T)[1] = N
            and ForAll(Concatenation(T, TransposedMat(T)), line -> Set(line) = N))
        and holds("psi and f have the values 0 and 1, and f is zero for a cocycle",
            isSquare(psi, [0, 1]) and isList(f, [0, 1]) and not (C.isCocycle and 1 in f))
        and holds("psi(a, b) + psi(ab, c) + psi(b, c) + psi(a, bc) = f((ab)c) + f(a(bc))",
            ForAll(N, a -> ForAll(N, b -> ForAll(N, c -> IsEvenInt(
                psi[a][b] + psi[T[a][b]][c] + psi[b][c] + psi[a][T[b][c]]
                + f[T[T[a][b]][c]] + f[T[a][T[b][c]]])))))
        and holds("the matrix is Hadamard",
            isSquare(H, [-1, 1]) and H * TransposedMat(H) = n * IdentityMat(n))
        and holds("the equivalence consists of permutations and signs",
            SortedList(C.rows) = N and isList(C.rowSigns, [-1, 1])
            and SortedList(C.columns) = N and isList(C.columnSigns, [-1, 1]))
        and holds("the equivalence takes the matrix to (-1)^psi",
            ForAll(N, a -> ForAll(N, b -> (-1)^psi[a][b]
                = C.rowSigns[a] * C.columnSigns[b] * H[C.rows[a]][C.columns[b]])));
end;;
"""


def _in_gap(value: object) -> str:
    if isinstance(value, str):
        escaped = re.sub(rb"[^ !#-\[\]-~]", lambda byte: b"\\%03o" % byte[0][0], value.encode())
        return f'"{escaped.decode()}"'
    return json.dumps(value).replace("], [", "],\n        [")


def _parts(x: SageElement) -> tuple[Cochain, Equivalence | None]:
    if isinstance(x, HadamardClass | CertifiedClass):
        return x.cocycle(), None
    match x:
        case Cochain():
            return x, None
        case (True, certificate):
            return _parts(certificate)
        case None | (_, None):
            raise ValueError("there is no certificate to write, since no loop was found")
        case (Loop() as loop, Cochain() as psi, Equivalence() as g):
            if psi.loop() is not loop or g.axes() != [0, 1]:
                raise ValueError("in (L, psi, g), psi must be over L, and g must keep the two axes")
            return psi, g
    raise TypeError(
        "write_certificate(x, path) takes a class of cocycles, a cocycle, or the certificate "
        f"(L, psi, g) of is_cocyclic or is_loop_cocyclic, not {type(x).__name__}"
    )


def write_certificate(x: SageElement, path: PathLike) -> None:
    r"""
    Write a file with which GAP alone confirms that a Hadamard matrix comes from a loop.

    In GAP, ``Read`` the file and call ``CheckCertificate()``. It returns ``true``, or it prints the
    claim that fails and returns ``false``. :ref:`certificate-files` describes the contents.

    INPUT:

    - ``x`` -- a class, a Hadamard cocycle or loop-cocycle, or the certificate of :func:`is_cocyclic` or
      :func:`is_loop_cocyclic`. A class of higher arrays is written by the matrix of its cocycle.
    - ``path`` -- the file to write

    EXAMPLES::

        sage: from sage_hadaloop import is_cocyclic, write_certificate
        sage: answer, certificate = is_cocyclic(hadamard_matrix(12), certificate=True)
        sage: path = tmp_filename(ext=".g")
        sage: write_certificate(certificate, path)
        sage: libgap.Read(path)
        sage: libgap.eval("[CheckCertificate(), Certificate.label]")
        [ true, "groups-12-2-0" ]
    """
    psi, g = _parts(x)
    check_target(path)
    if psi.degree() != 2 or not psi.is_hadamard():
        raise ValueError(f"a certificate needs a Hadamard 2-cochain, which {psi} is not")
    n, is_cocycle, label = len(psi.loop()), bool(psi.is_cocycle()), ""
    f = [0] * n if is_cocycle else (values_of(psi.phi()) ^ values_of(psi))[0].tolist()
    g = Equivalence([range(n)] * 2) if g is None else g
    with suppress(NotCovered), progress("looking up the label"):
        named = x if isinstance(x, HadamardClass) else lookup(psi.signs(), progress=False)
        label = named.label() if isinstance(named, HadamardClass) else ""
    (rows, columns), (row_signs, column_signs) = g.permutations(), g.signs()
    fields = {
        "label": label,
        "name": repr(psi.loop()),
        "table": (table_of(psi.loop()) + 1).tolist(),
        "psi": values_of(psi).tolist(),
        "isCocycle": is_cocycle,
        "f": f,
        "matrix": g.inverse()(psi.signs()).list(),
        "rows": [k + 1 for k in rows],
        "columns": [k + 1 for k in columns],
        "rowSigns": row_signs,
        "columnSigns": column_signs,
    }
    record = ",\n".join(f"    {name} := {_in_gap(value)}" for name, value in fields.items())
    write_atomically(path, f"{_HEADING}Certificate := rec(\n{record}\n);;\n{_CHECK}")
