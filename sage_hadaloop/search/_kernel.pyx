# distutils: language = c++
# cython: language_level = 3
"""
Thin bindings for ``kernel/``. Every call releases the GIL and answers Ctrl-C.

A list of affine maps is a ``uint64`` array with one row per map: the images of the unit vectors,
then the offset.
"""
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libcpp.pair cimport pair
from libcpp.vector cimport vector

ctypedef vector[pair[uint64_t, uint64_t]] Orbits

cdef extern from "kernel/join.hpp" namespace "hadaloop" nogil:
    cdef cppclass MapList:
        const uint64_t* data
        int count, bits
    cdef cppclass Job:
        MapList rows, shifts, moves
        int width, isa
        uint64_t part, parts
        size_t bytes
        int (*should_stop)() noexcept nogil
    cdef cppclass Splitting:
        MapList translations, key_rows, placements
        const int64_t* bounds
        int bound_count
    bint supports(int isa)
    Orbits c_join "hadaloop::join"(const Job&, const Splitting&, size_t) except +
    vector[uint64_t] orbit_members(const Job&, uint64_t) except +

cdef extern from "kernel/scan.hpp" namespace "hadaloop" nogil:
    Orbits c_scan "hadaloop::scan"(const Job&, const vector[uint64_t]&) except +

include "../_support/kernel/signals.pxi"

_NAMES = ("portable", "avx2", "avx512")


def instruction_sets():
    """Return the instruction sets that this processor runs, the fastest last."""
    return [name for number, name in enumerate(_NAMES) if supports(number)]


cdef MapList map_list(const uint64_t[:, ::1] maps):
    cdef MapList result
    result.count = maps.shape[0]
    result.bits = maps.shape[1] - 1
    if result.count:
        result.data = &maps[0, 0]
    return result


cdef int fill(Job& job, problem, part, parts, memory, isa) except -1:
    available = instruction_sets()
    if isa is not None and isa not in available:
        raise ValueError(f"this processor runs {', '.join(available)}, not {isa!r}")
    job.isa = _NAMES.index(isa or available[-1])
    job.rows = map_list(problem.rows)
    job.shifts = map_list(problem.shifts)
    job.moves = map_list(problem.moves)
    job.width = problem.width
    job.part = part
    job.parts = parts
    job.bytes = memory
    job.should_stop = hadaloop_should_stop
    return 0


def scan(problem, directions, memory, part=0, parts=1, isa=None):
    """Return ``(least word, size)`` for each orbit of solutions in the span of ``directions``."""
    cdef Job job
    cdef vector[uint64_t] span = directions
    cdef Orbits orbits
    fill(job, problem, part, parts, memory, isa)
    with nogil:
        orbits = c_scan(job, span)
    return orbits


def join(problem, splitting, memory, size_t piece_memory, part=0, parts=1, isa=None):
    """Return the same as :func:`scan`, by meeting in the middle."""
    cdef Job job
    cdef Splitting pieces
    cdef Orbits orbits
    cdef const int64_t[:, ::1] bounds = splitting.bounds
    fill(job, problem, part, parts, memory, isa)
    pieces.translations = map_list(splitting.translations)
    pieces.key_rows = map_list(splitting.key_rows)
    pieces.placements = map_list(splitting.placements)
    pieces.bound_count = bounds.shape[0]
    if pieces.bound_count:
        pieces.bounds = &bounds[0, 0]
    with nogil:
        orbits = c_join(job, pieces, piece_memory)
    return orbits


def members(problem, uint64_t word, memory):
    """Return the orbit of ``word``, in increasing order."""
    cdef Job job
    cdef vector[uint64_t] words
    fill(job, problem, 0, 1, memory, None)
    with nogil:
        words = orbit_members(job, word)
    return words
