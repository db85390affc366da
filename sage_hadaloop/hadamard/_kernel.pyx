# distutils: language = c++
# cython: language_level = 3
"""
Thin bindings for ``kernel/``. Every call releases the GIL and answers Ctrl-C.

A matrix is given as one row of ``uint64`` limbs for each of its rows. Weights and counts are indexed
by the number of minus signs in a product of four rows.
"""
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libcpp.vector cimport vector

import numpy as np

include "../_support/kernel/bindings.pxi"
include "kernel/cocyclic.pxi"
include "kernel/planes.pxi"
include "kernel/triples.pxi"

cdef extern from "kernel/quadruples.hpp" namespace "hadaloop" nogil:
    cdef cppclass Rows:
        const uint64_t* words
        int count, limbs, isa
        double seconds
        int (*should_stop)() noexcept nogil
    void c_pair_sums "hadaloop::pair_sums"(
        const Rows&, const uint64_t*, uint64_t*) except +hadaloop_raise
    void c_first_row_sums "hadaloop::first_row_sums"(
        const Rows&, const uint64_t*, uint64_t*) except +hadaloop_raise
    void c_quadruple_counts "hadaloop::quadruple_counts"(
        const Rows&, uint64_t*) except +hadaloop_raise


cdef Rows rows_of(const uint64_t[:, ::1] words, int table_length, seconds, isa) except *:
    cdef Rows rows
    rows.count = words.shape[0]
    rows.limbs = words.shape[1]
    if table_length <= 64 * rows.limbs:
        raise ValueError("there must be a weight for every number of bits in a row")
    rows.words = &words[0, 0]
    rows.isa = isa_number(isa)
    rows.seconds = min(seconds, FOREVER)
    rows.should_stop = hadaloop_should_stop
    return rows


def pair_sums(words, const uint64_t[::1] weights, seconds, isa=None):
    """Return at [i, j], for i < j, the total weight of the quadruples that hold both rows."""
    cdef Rows rows = rows_of(words, weights.shape[0], seconds, isa)
    sums = np.zeros((rows.count, rows.count), dtype=np.uint64)
    cdef uint64_t[:, ::1] out = sums
    with nogil:
        c_pair_sums(rows, &weights[0], &out[0, 0])
    return sums


def first_row_sums(words, const uint64_t[::1] weights, seconds, isa=None):
    """Return row 0 of :func:`pair_sums`."""
    cdef Rows rows = rows_of(words, weights.shape[0], seconds, isa)
    sums = np.zeros(rows.count, dtype=np.uint64)
    cdef uint64_t[::1] out = sums
    with nogil:
        c_first_row_sums(rows, &weights[0], &out[0])
    return sums


def quadruple_counts(words, seconds, isa=None):
    """Return how many quadruples of rows have each number of minus signs in their product."""
    counts = np.zeros(64 * words.shape[1] + 1, dtype=np.uint64)
    cdef Rows rows = rows_of(words, len(counts), seconds, isa)
    cdef uint64_t[::1] out = counts
    with nogil:
        c_quadruple_counts(rows, &out[0])
    return counts
