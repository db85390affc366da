# distutils: language = c++
# cython: language_level = 3
"""Thin bindings for ``kernel/``. Every call releases the GIL and answers Ctrl-C."""
from libc.stdint cimport int8_t, int32_t, uint8_t, uint16_t, uint64_t
from libcpp.vector cimport vector

include "../_support/kernel/bindings.pxi"

cdef extern from "kernel/recognition.hpp" namespace "hadaloop" nogil:
    cdef cppclass CellData[P]:
        int order
        const int32_t* orbit
        const P* transversal
        vector[const P*] stabilizer
        vector[size_t] stabilizer_size
    cdef cppclass Recognition[P]:
        CellData[P] cells
        int base_column
        bint groups_only, first_only
        uint64_t part, parts
        double seconds
        int (*should_stop)() noexcept nogil
    vector[vector[P]] c_recognize "hadaloop::recognize"[P](
        const Recognition[P]&, uint64_t&) except +hadaloop_raise

ctypedef fused Point:
    uint8_t
    uint16_t

cdef extern from "poll.hpp":
    """
    static bool hadaloop_is_out_of_work() {
        try {
            throw;
        } catch (const hadaloop::OutOfWork&) {
            return true;
        } catch (...) {
            return false;
        }
    }
    """
    bint hadaloop_is_out_of_work()


class TurnIsOver(Exception):
    """A search has used the work that it was given, and may be tried again with more."""


cdef int raise_for_blocks() except -1:
    if hadaloop_is_out_of_work():
        raise TurnIsOver
    hadaloop_raise()
    return -1


cdef extern from "kernel/block_forms.hpp" namespace "hadaloop" nogil:
    cdef cppclass BlockProblem:
        int order, side, isa
        const int8_t* entries
        vector[int] counts
        size_t most
        bint plain
        double seconds, work
        int (*should_stop)() noexcept nogil
    vector[vector[int]] c_block_forms "hadaloop::block_forms"(
        const BlockProblem&) except +raise_for_blocks


def block_forms(const int8_t[:, ::1] entries, vector[int] counts, size_t most, seconds=FOREVER,
                work=FOREVER, bint plain=False, isa=None):
    """
    Return up to ``most`` forms: the signed rows block by block, then the signed columns.
    Raise ``TurnIsOver`` if that takes more than ``work`` steps.
    """
    cdef BlockProblem problem
    cdef vector[vector[int]] found
    problem.order = entries.shape[0]
    problem.side = counts.size() - 1
    if problem.order > 256:
        raise ValueError("the kernel takes matrices up to order 256")
    problem.isa = isa_number(isa)
    problem.entries = &entries[0, 0]
    problem.counts = counts
    problem.most = most
    problem.plain = plain
    problem.seconds = min(seconds, FOREVER)
    problem.work = min(work, FOREVER)
    problem.should_stop = hadaloop_should_stop
    with nogil:
        found = c_block_forms(problem)
    return found


def recognize(orbit, transversal, stabilizers, base_column, groups_only, first_only, part=0, parts=1,
              seconds=FOREVER):
    """
    Return each solution as bytes, a Cayley table and then the column that matches each row. Also
    return how many solutions there are, conjugates included.
    """
    is_narrow = transversal.itemsize == 1
    if len(orbit) > (124 if is_narrow else 256):
        raise ValueError(f"points of {transversal.itemsize} bytes do not serve order {len(orbit)}")
    if is_narrow:
        return solve[uint8_t](orbit, transversal, stabilizers, base_column, groups_only, first_only,
                              part, parts, seconds)
    return solve[uint16_t](orbit, transversal, stabilizers, base_column, groups_only, first_only,
                           part, parts, seconds)


cdef solve(const int32_t[:, ::1] orbit, const Point[:, :, ::1] transversal, stabilizers,
           int base_column, bint groups_only, bint first_only, part, parts, seconds):
    cdef Recognition[Point] job
    cdef const Point[:, ::1] elements
    cdef vector[vector[Point]] found
    cdef size_t i
    cdef uint64_t met = 0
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
    job.seconds = min(seconds, FOREVER)
    job.should_stop = hadaloop_should_stop
    with nogil:
        found = c_recognize(job, met)
    solutions = []
    for i in range(found.size()):
        solutions.append((<const char*>found[i].data())[:sizeof(Point) * found[i].size()])
    return solutions, met
