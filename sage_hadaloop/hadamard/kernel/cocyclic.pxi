# The bindings for cocyclic matrices, which are given by their tables and words.

cdef extern from "kernel/canonical.hpp" namespace "hadaloop" nogil:
    cdef cppclass Members:
        int order, limbs, isa
        const uint8_t* tables
        const uint8_t* bases
        const uint8_t* transposed
        const int32_t* table_of_base
        const int32_t* base_of
        const uint64_t* words
        size_t count
        bint have_loops
        int (*should_stop)() noexcept nogil
    cdef cppclass CanonicalForms:
        uint64_t* invariants
        uint64_t* stabilizers
        uint8_t* lines
    void c_canonical_forms "hadaloop::canonical_forms"(
        const Members&, const CanonicalForms&) except +hadaloop_raise
    void c_profiles "hadaloop::profiles"(const Members&, uint64_t*) except +hadaloop_raise
    void sort_buckets(const Members&, const vector[size_t]&, uint64_t, int64_t*,
                      uint64_t*) except +hadaloop_raise


cdef Members members_of(source, isa) except *:
    cdef Members members
    cdef const uint8_t[:, :, ::1] tables = source.tables
    cdef const uint8_t[:, ::1] bases = source.bases
    cdef const uint8_t[::1] transposed = source.transposed
    cdef const int32_t[::1] table_of_base = source.table_of_base, base_of = source.base_of
    cdef const uint64_t[:, ::1] words = source.words
    members.order = tables.shape[1]
    if members.order > 128:
        raise ValueError("the kernel takes matrices up to order 128")
    members.count = words.shape[0]
    members.have_loops = source.have_loops
    members.limbs = words.shape[1]
    members.isa = isa_number(isa)
    members.tables = &tables[0, 0, 0]
    members.bases = &bases[0, 0]
    members.transposed = &transposed[0]
    members.table_of_base = &table_of_base[0]
    members.base_of = &base_of[0]
    members.words = &words[0, 0]
    members.should_stop = hadaloop_should_stop
    return members


def profiles(source, isa=None):
    """Return an invariant of the rows and one of the columns, for each member."""
    cdef Members members = members_of(source, isa)
    found = np.zeros((members.count, 2), dtype=np.uint64)
    cdef uint64_t[:, ::1] out = found
    with nogil:
        c_profiles(members, &out[0, 0])
    return found


def walk(source, vector[size_t] ends, uint64_t seed, isa=None):
    """Return each member's leader in its bucket, and an invariant of each leader."""
    cdef Members members = members_of(source, isa)
    leaders = np.zeros(members.count, dtype=np.int64)
    invariants = np.zeros(members.count, dtype=np.uint64)
    cdef int64_t[::1] leaders_out = leaders
    cdef uint64_t[::1] invariants_out = invariants
    with nogil:
        sort_buckets(members, ends, seed, &leaders_out[0], &invariants_out[0])
    return leaders, invariants


def canonical_forms(source, isa=None):
    """
    Return for each member a hash of its canonical matrix, the number of automorphisms that fix a
    signed row, and its rows and columns in canonical order.
    """
    cdef Members members = members_of(source, isa)
    cdef CanonicalForms out
    numbers = np.zeros((2, members.count), dtype=np.uint64)
    lines = np.zeros((members.count, 2, members.order), dtype=np.uint8)
    cdef uint64_t[:, ::1] numbers_out = numbers
    cdef uint8_t[:, :, ::1] lines_out = lines
    out.invariants, out.stabilizers = &numbers_out[0, 0], &numbers_out[1, 0]
    out.lines = &lines_out[0, 0, 0]
    with nogil:
        c_canonical_forms(members, out)
    return numbers[0], numbers[1], lines
