# distutils: language = c++
# cython: language_level = 3
"""Thin bindings for ``kernel/``. The search releases the GIL and answers Ctrl-C."""
from libc.stdint cimport int32_t, int64_t, uint64_t
from libcpp.vector cimport vector

include "../_support/kernel/bindings.pxi"

cdef extern from "kernel/tabu.hpp" namespace "hadaloop" nogil:
    cdef cppclass Term:
        pass
    cdef cppclass SignProblem:
        int signs, conditions, isa
        const Term* terms
        size_t term_count
        const int64_t* constants
        const int64_t* weights
        uint64_t seed, steps
        int (*should_stop)() noexcept nogil
    vector[int32_t] c_tabu "hadaloop::tabu"(const SignProblem&) except +hadaloop_raise


def tabu(int signs, const int32_t[:, ::1] terms, const int64_t[::1] constants,
         const int64_t[::1] weights, uint64_t seed, uint64_t steps, isa=None):
    """Return signs that meet all conditions, or an empty list."""
    cdef SignProblem problem
    cdef vector[int32_t] found
    problem.signs = signs
    problem.conditions = constants.shape[0]
    problem.isa = isa_number(isa)
    problem.terms = <const Term*>&terms[0, 0]
    problem.term_count = terms.shape[0]
    problem.constants = &constants[0]
    problem.weights = &weights[0]
    problem.seed = seed
    problem.steps = steps
    problem.should_stop = hadaloop_should_stop
    with nogil:
        found = c_tabu(problem)
    return found
