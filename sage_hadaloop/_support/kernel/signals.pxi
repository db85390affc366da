cdef extern from *:
    """
    /* A raised signal stays pending in this thread, and wins over the C++ exception. */
    static int hadaloop_should_stop() {
        PyGILState_STATE state = PyGILState_Ensure();
        int stop = PyErr_CheckSignals() != 0;
        PyGILState_Release(state);
        return stop;
    }
    """
    int hadaloop_should_stop() noexcept nogil
