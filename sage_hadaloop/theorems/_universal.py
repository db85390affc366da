"""The paper's statements as goals for the prover."""

from collections.abc import Iterator

from .prover._proof import Proof
from .prover._search import prove

_DIMENSIONS = range(2, 7)

Statement = tuple[str, str, list[str]]  # its name, the goal, the hypotheses


def _compatible(psi: str, phi: str) -> str:
    return f"{psi}(a, b) + {phi}(a*b, c) = {phi}(a, b*c) + {psi}(b, c)"


def _delta(psi: str) -> str:
    return f"{psi}(a, b) + {psi}(a*b, c) + {psi}(a, b*c) + {psi}(b, c)"


def _normalized(psi: str) -> list[str]:
    return [f"{psi}(a, e) = 0", f"{psi}(e, a) = 0"]


_PAIR = _compatible("psi", "phi")
_SWAPPED = _compatible("phi", "psi")
_THETA = ["Psi(a, b) = psi(a, b) + f(a) + f(b) + f(a*b)", "Phi(a, b) = psi(a, b) + f(a) + f(b)"]
_LOOP_COCYCLE = f"{_delta('psi')} = f((a*b)*c) + f(a*(b*c))"
_PHI_OF_F = "phi(a, b) = psi(a, b) + f(a*b)"


def _section_2() -> Iterator[Statement]:
    sums = ["Psi(a, b) = psi1(a, b) + psi2(a, b)", "Phi(a, b) = phi1(a, b) + phi2(a, b)"]
    two_pairs = [_compatible("psi1", "phi1"), _compatible("psi2", "phi2")]
    yield "Lemma 3", _compatible("Psi", "Phi"), two_pairs + sums
    same_phi = [_compatible("psi1", "phi"), _compatible("psi2", "phi")]
    yield "Lemma 4", "psi1(a, b) + psi2(a, b) = psi1(e, e) + psi2(e, e)", same_phi
    criterion = f"{_delta('phi')} = psi(a, b) + phi(a, b) + psi(b, c) + phi(b, c)"
    yield "Lemma 5, only if", criterion, [_PAIR]
    yield "Lemma 5, if", _PAIR, [criterion]
    yield "Lemma 6, part 1", "psi(a, e) = psi(e, b)", [_PAIR]
    both_normalized = _normalized("psi") + _normalized("phi")
    yield "Lemma 6, part 2", "psi(a, b) = phi(a, b)", [_PAIR, *both_normalized]
    constant = "psi(a, b) + phi(a, b) = psi(e, e) + phi(e, e)"
    yield "Lemma 6, part 3, only if", constant, [_PAIR, _SWAPPED]
    yield "Lemma 6, part 3, if", _SWAPPED, [_PAIR, "psi(a, b) + phi(a, b) = lambda"]
    for name in ("psi", "phi"):
        yield f"Lemma 6, part 3, {name} is a cocycle", f"{_delta(name)} = 0", [_PAIR, _SWAPPED]
    yield "Proposition 7", _SWAPPED, [_PAIR, f"{_delta('phi')} = 0"]
    twice = "df(a, b) = f(a) + f(b) + f(a*b)"
    yield "Lemma 8", _PAIR, [f"{_delta('psi')} = {_delta('df')}", twice, _PHI_OF_F]


def _theorem_11() -> Iterator[Statement]:
    yield "Theorem 11, well defined", _compatible("Psi", "Phi"), [f"{_delta('psi')} = 0", *_THETA]
    in_kernel = [*_THETA, "Psi(a, b) = 0", "Phi(a, b) = 0"]
    yield "Theorem 11, injective, f", "f(a) = 0", in_kernel
    yield "Theorem 11, injective, psi", "psi(a, b) = 0", in_kernel
    # The preimage of a compatible (Psi, Phi). The second equation of Θ defines psi.
    preimage = [_compatible("Psi", "Phi"), "f(a) = Phi(e, a) + Psi(e, e)", _THETA[1]]
    yield "Theorem 11, onto, psi is a cocycle", f"{_delta('psi')} = 0", preimage
    yield "Theorem 11, onto, the image is the pair", _THETA[0], preimage
    yield (
        "Corollary 12, only if",
        "f(a) = f(e)",
        [
            *_THETA,
            _compatible("Psi", "Phi"),
            _compatible("Phi", "Psi"),
        ],
    )
    constant_f = [f"{_delta('psi')} = 0", *_THETA, "f(a) = lambda"]
    yield "Corollary 12, if", _compatible("Phi", "Psi"), constant_f


def _exponent(psi: str, phi: str, d: int, k: int) -> str:
    """Return the exponent of H with φ at place k. For k = d - 1 that is its definition."""
    p, q = {1: "a1"}, {d: f"a{d}"}
    for i in range(2, d + 1):
        p[i], q[d + 1 - i] = f"({p[i - 1]}*a{i})", f"(a{d + 1 - i}*{q[d + 2 - i]})"
    left = [f"{psi}({p[i - 1]}, a{i})" for i in range(2, k + 1)]
    right = [f"{psi}(a{i}, {q[i + 1]})" for i in range(k + 1, d)]
    return " + ".join([*left, f"{phi}({p[k]}, {q[k + 1]})", *right])


def _sections_3_and_4() -> Iterator[Statement]:
    for d in _DIMENSIONS:
        for k in range(1, d):
            goal = f"{_exponent('psi', 'phi', d, d - 1)} = {_exponent('psi', 'phi', d, k)}"
            yield f"Lemma 14, d = {d}, k = {k}", goal, [_PAIR]
    shifted = "chi(a, b) = psi(a, b) + f(a) + f(b) + f(a*b)"
    yield "Lemma 19, a cocycle", f"{_delta('chi')} = 0", [_LOOP_COCYCLE, shifted]
    yield "Lemma 19, the signs", "chi(a, b) = f(a) + phi(a, b) + f(b)", [shifted, _PHI_OF_F]
    for d in _DIMENSIONS:
        signs = " + ".join(f"f(a{i})" for i in range(1, d + 1))
        goal = (
            f"{_exponent('Psi', 'Phi', d, d - 1)} = {_exponent('psi', 'psi', d, d - 1)} + {signs}"
        )
        yield f"D_f identity, d = {d}", goal, _THETA


def statements() -> Iterator[Statement]:
    yield from _section_2()
    yield from _theorem_11()
    yield from _sections_3_and_4()


def proofs(statement: str | None = None) -> dict[str, Proof]:
    r"""
    Prove statements of the paper for every loop of every order, and return the proofs by name.

    Lemma 14 and the `D_f` identity are proved for each `d` up to 6.

    INPUT:

    - ``statement`` -- (optional) such as ``"Theorem 11"`` or ``"Lemma 14, d = 4"``; by default, all

    EXAMPLES::

        sage: from sage_hadaloop import theorems
        sage: everything = theorems.proofs()
        sage: len(everything), all(proof.check() for proof in everything.values())
        (41, True)
        sage: theorems.proofs("Lemma 14")["Lemma 14, d = 3, k = 1"]
        Proved for all loops
            H0:  psi(a, b) + phi(a*b, c) = phi(a, b*c) + psi(b, c)
         by H0:  phi(a1*a2, a3) + phi(a1, a2*a3) + psi(a1, a2) + psi(a2, a3) = 0   [a = a1, b = a2, c = a3]
           sum:  psi(a1, a2) + phi(a1*a2, a3) = phi(a1, a2*a3) + psi(a2, a3)
    """
    chosen = [
        s for s in statements() if statement is None or f"{s[0]},".startswith(f"{statement},")
    ]
    if not chosen:
        names = dict.fromkeys(name.split(",")[0] for name, _, _ in statements())
        raise ValueError(f"there is no proof of {statement!r}; there are {', '.join(names)}")
    return {name: prove(goal, hypotheses) for name, goal, hypotheses in chosen}
