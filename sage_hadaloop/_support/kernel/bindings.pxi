# What the bindings of every kernel share: signals, exceptions and the instruction set.

cdef extern from "isa.hpp" namespace "hadaloop" nogil:
    bint supports(int isa)

cdef extern from "poll.hpp":
    """
    static int hadaloop_should_stop() {
        PyGILState_STATE state = PyGILState_Ensure();
        int stop = PyErr_CheckSignals() != 0;
        PyGILState_Release(state);
        return stop;
    }

    /* A raised signal stays pending in this thread, and wins over the C++ exception. */
    static void hadaloop_raise() {
        if (PyErr_Occurred()) return;
        try {
            throw;
        } catch (const hadaloop::OutOfTime& error) {
            PyErr_SetString(PyExc_TimeoutError, error.what());
        } catch (const std::bad_alloc&) {
            PyErr_NoMemory();
        } catch (const std::length_error& error) {
            PyErr_SetString(PyExc_OverflowError, error.what());
        } catch (const std::exception& error) {
            PyErr_SetString(PyExc_ArithmeticError, error.what());
        }
    }
    """
    int hadaloop_should_stop() noexcept nogil
    void hadaloop_raise()

_NAMES = ("portable", "avx2", "avx512", "neon")
cdef double FOREVER = 1e300


def instruction_sets():
    """Return the instruction sets that this processor runs, the fastest last."""
    return [name for number, name in enumerate(_NAMES) if supports(number)]


cdef int isa_number(isa) except -1:
    available = instruction_sets()
    if isa is not None and isa not in available:
        raise ValueError(f"this processor runs {', '.join(available)}, not {isa!r}")
    return _NAMES.index(isa or available[-1])
