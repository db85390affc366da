# distutils: language = c++
# cython: language_level = 3
"""
Thin bindings for ``kernel/``. Every search releases the GIL and answers Ctrl-C.

A word is one or two ``uint64`` limbs on the last axis of an array. A list of affine maps has one
row of words per map: the images of the unit vectors, then the offset.
"""
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint16_t, uint64_t
from libcpp.vector cimport vector

import numpy as np

include "../_support/kernel/bindings.pxi"

ctypedef vector[uint8_t] Permutation

cdef extern from "kernel/join.hpp" namespace "hadaloop" nogil:
    cdef cppclass MapList:
        const uint64_t* data
        int count, bits, limbs
    cdef cppclass Job:
        MapList rows, shifts, moves
        vector[int] layers
        int width, isa
        uint64_t part, parts
        size_t bytes
        bint first_only
        double seconds
        int (*should_stop)() noexcept nogil
    cdef cppclass Orbits:
        vector[uint64_t] limbs, sizes
    cdef cppclass Splitting:
        MapList translations, key_rows, moves, placements
        const int64_t* bounds
        int bound_count
    Orbits c_join "hadaloop::join"(const Job&, const Splitting&) except +hadaloop_raise
    Orbits orbits_of(const Job&, const MapList&) except +hadaloop_raise
    vector[uint64_t] orbit_members(const Job&, const MapList&) except +hadaloop_raise

cdef extern from "kernel/scan.hpp" namespace "hadaloop" nogil:
    Orbits c_scan "hadaloop::scan"(const Job&, const MapList&) except +hadaloop_raise

cdef extern from "kernel/lift.hpp" namespace "hadaloop" nogil:
    cdef cppclass Layout:
        vector[uint8_t] points
        vector[uint16_t] codes
    cdef cppclass Level:
        int cells, split, bound, norm, equations
        const int32_t* forms
        const int32_t* targets
        Layout layout
        vector[vector[uint8_t]] halvings
        vector[vector[int32_t]] bounds
    cdef cppclass Lifting:
        vector[Level] levels
        vector[Permutation] automorphisms, shifts
        vector[int8_t] depths
        double shared_step
    Orbits c_lift "hadaloop::lift"(const Job&, const Lifting&) except +hadaloop_raise
    vector[vector[Permutation]] c_transversals "hadaloop::transversals"(
        const vector[Permutation]&) except +hadaloop_raise


cdef MapList map_list(const uint64_t[:, :, ::1] maps):
    cdef MapList result
    result.count = maps.shape[0]
    result.bits = maps.shape[1] - 1
    result.limbs = maps.shape[2]
    if result.count:
        result.data = &maps[0, 0, 0]
    return result


cdef MapList word_list(words):
    return map_list(words.reshape(len(words), 1, words.shape[1]))


cdef int fill(Job& job, problem, settings) except -1:
    job.isa = isa_number(settings.isa)
    job.rows = map_list(problem.rows)
    job.shifts = map_list(problem.shifts)
    job.moves = map_list(problem.moves)
    job.layers = problem.layers
    job.width = problem.width
    job.part = settings.part
    job.parts = settings.parts
    job.bytes = settings.memory
    job.first_only = settings.first_only
    job.seconds = min(settings.seconds, FOREVER)
    job.should_stop = hadaloop_should_stop
    return 0


cdef as_array(const vector[uint64_t]& words):
    return np.frombuffer((<const char*>words.data())[:8 * words.size()], np.uint64)


cdef as_arrays(const Job& job, const Orbits& orbits):
    return as_array(orbits.limbs).reshape(-1, job.shifts.limbs), as_array(orbits.sizes)


def scan(problem, directions, settings):
    """Return the least word and the size of each orbit of solutions in a span of words."""
    cdef Job job
    cdef MapList span = word_list(directions)
    cdef Orbits orbits
    fill(job, problem, settings)
    with nogil:
        orbits = c_scan(job, span)
    return as_arrays(job, orbits)


def join(problem, splitting, settings):
    """Return the same as :func:`scan`, by meeting in the middle."""
    cdef Job job
    cdef Splitting pieces
    cdef Orbits orbits
    cdef const int64_t[:, ::1] bounds = splitting.bounds
    fill(job, problem, settings)
    job.bytes //= 2  # for the pieces, and for the orbits
    pieces.translations = map_list(splitting.translations)
    pieces.key_rows = map_list(splitting.key_rows)
    pieces.moves = map_list(splitting.moves)
    pieces.placements = map_list(splitting.placements)
    pieces.bound_count = bounds.shape[0]
    if pieces.bound_count:
        pieces.bounds = &bounds[0, 0]
    with nogil:
        orbits = c_join(job, pieces)
    return as_arrays(job, orbits)


cdef Level level_of(source) except *:
    cdef Level level
    cdef const int32_t[:, :, ::1] forms = source.forms
    cdef const int32_t[::1] targets = source.targets
    level.equations = forms.shape[0]
    level.cells = forms.shape[1]
    level.forms = &forms[0, 0, 0]
    level.targets = &targets[0]
    level.split = source.split
    level.bound = source.bound
    level.norm = source.norm
    level.layout.points = source.points.tolist()
    level.layout.codes = source.codes.tolist()
    level.halvings = source.halvings.tolist()
    level.bounds = [bounds.ravel().tolist() for bounds in source.bounds]
    return level


def lift(problem, lifting, settings):
    """Return the same as :func:`scan`, by lifting through the levels."""
    cdef Job job
    cdef Lifting data
    cdef Orbits orbits
    fill(job, problem, settings)
    job.bytes //= 2  # for the levels, and for the orbits
    for level in lifting.levels:
        data.levels.push_back(level_of(level))
    data.automorphisms = lifting.automorphisms.tolist()
    data.shifts = lifting.shifts.tolist()
    data.depths = lifting.depths.tolist()
    data.shared_step = lifting.shared_step
    with nogil:
        orbits = c_lift(job, data)
    return as_arrays(job, orbits)


def close(problem, words, settings):
    """Return the least word and the size of each orbit that the words meet."""
    cdef Job job
    cdef MapList given = word_list(words)
    cdef Orbits orbits
    fill(job, problem, settings)
    with nogil:
        orbits = orbits_of(job, given)
    return as_arrays(job, orbits)


def members(problem, word, settings):
    """Return the orbit of ``word``, in increasing order."""
    cdef Job job
    cdef MapList given = word_list(word[None])
    cdef vector[uint64_t] limbs
    fill(job, problem, settings)
    with nogil:
        limbs = orbit_members(job, given)
    return as_array(limbs).reshape(-1, job.shifts.limbs)


def transversals(generators):
    """Return the transversals of a stabilizer chain that are not trivial, without the identity."""
    cdef vector[Permutation] group = generators.tolist()
    cdef vector[vector[Permutation]] chain = c_transversals(group)
    return [np.array(chain[k], dtype=np.intp) for k in range(chain.size()) if chain[k].size()]
