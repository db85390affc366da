# distutils: language = c++
# cython: language_level = 3
"""Thin bindings for ``kernel/``. Every call releases the GIL and answers Ctrl-C."""
from libc.stdint cimport int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

include "../_support/kernel/bindings.pxi"

cdef extern from "kernel/recognition.hpp" namespace "hadaloop" nogil:
    cdef cppclass CellData:
        int order
        const int32_t* orbit
        const uint8_t* transversal
        vector[const uint8_t*] stabilizer
        vector[size_t] stabilizer_size
    cdef cppclass Recognition:
        CellData cells
        int base_column
        bint groups_only, first_only
        uint64_t part, parts
        int (*should_stop)() noexcept nogil
    vector[vector[uint8_t]] c_recognize "hadaloop::recognize"(const Recognition&) except +hadaloop_raise


def recognize(const int32_t[:, ::1] orbit, const uint8_t[:, :, ::1] transversal, stabilizers,
              int base_column, bint groups_only, bint first_only, part=0, parts=1):
    """Return each solution as bytes: a Cayley table, then the column that matches each row."""
    cdef Recognition job
    cdef const uint8_t[:, ::1] elements
    cdef vector[vector[uint8_t]] found
    cdef size_t i
    job.cells.order = orbit.shape[0]
    job.cells.orbit = &orbit[0, 0]
    job.cells.transversal = &transversal[0, 0, 0]
    for elements in stabilizers:
        job.cells.stabilizer.push_back(&elements[0, 0])
        job.cells.stabilizer_size.push_back(elements.shape[0])
    job.base_column = base_column
    job.groups_only = groups_only
    job.first_only = first_only
    job.part = part
    job.parts = parts
    job.should_stop = hadaloop_should_stop
    with nogil:
        found = c_recognize(job)
    solutions = []
    for i in range(found.size()):
        solutions.append((<const char*>found[i].data())[:found[i].size()])
    return solutions
