from libc.stdint cimport int8_t

cdef extern from "kernel/planes.hpp" namespace "hadaloop" nogil:
    cdef cppclass Shape:
        size_t outer, middle, inner
        int isa
        double seconds
        int (*should_stop)() noexcept nogil
    void c_pack_signs "hadaloop::pack_signs"(
        const int8_t*, const Shape&, uint64_t*) except +hadaloop_raise
    bint c_are_orthogonal "hadaloop::are_orthogonal"(
        const uint64_t*, const Shape&, uint64_t) except +hadaloop_raise


cdef Shape shape_of(sides, seconds, isa) except *:
    cdef Shape shape
    shape.outer, shape.middle, shape.inner = sides
    shape.isa = isa_number(isa)
    shape.seconds = min(seconds, FOREVER)
    shape.should_stop = hadaloop_should_stop
    return shape


def pack_signs(signs, seconds, isa=None):
    """Return the minus signs as bits, packed along the middle one of three axes."""
    cdef const int8_t[:, :, ::1] entries = signs
    cdef Shape shape = shape_of(signs.shape, seconds, isa)
    words = np.zeros((shape.outer, (shape.middle + 63) // 64, shape.inner), dtype=np.uint64)
    cdef uint64_t[:, :, ::1] out = words
    with nogil:
        c_pack_signs(&entries[0, 0, 0], shape, &out[0, 0, 0])
    return words


def are_orthogonal(words, uint64_t half, seconds, isa=None):
    """Return whether any two lines ``words[plane, :, line]`` of a plane differ in ``half`` bits."""
    cdef const uint64_t[:, :, ::1] lines = words
    cdef Shape shape = shape_of(words.shape, seconds, isa)
    cdef bint result
    with nogil:
        result = c_are_orthogonal(&lines[0, 0, 0], shape, half)
    return result
