# Sparse matrices.
#
# Rows are a few entries long, so a loop for each would cost more than its arithmetic.
# They are taken in slices of four instead.

cdef extern from "slices.h" namespace "lanes" nogil:
    cdef cppclass Sums:
        Vec2 first, second

    ctypedef struct Slice:
        int row[4]

    ctypedef struct Sparse:
        int slice_count, entry_count, column_count
        const Slice* slices
        const int* offset
        const int* slot
        const int* column
        real* value
        double* shared
        bint is_shared

    Sums slice_sums(const Sparse* a, const Slice* rows, const real* x)


cdef void share_values(Sparse* a) noexcept nogil:
    """Call when the values have changed."""
    cdef real first
    cdef int i
    a.is_shared = False
    for i in range(a.entry_count):
        first = a.shared[i] = get(a.value[i], 0)
        if some(not ((a.value[i] <= first) & (a.value[i] >= first))):
            return
    a.is_shared = True


cdef inline void subtract_product(
    real* y, const Sparse* a, const real* x
) noexcept nogil:
    """With `y` as `x`, this is substitution in a triangle whose slices are in order."""
    cdef const int* row
    cdef Sums sums
    cdef int i
    for i in range(a.slice_count):
        sums = slice_sums(a, a.slices + i, x)
        row = &a.slices[i].row[0]
        y[row[0]] -= sums.first.x
        y[row[1]] -= sums.first.y
        y[row[2]] -= sums.second.x
        y[row[3]] -= sums.second.y


cdef inline real form(const real* y, const Sparse* a, const real* x) noexcept nogil:
    """y' A x."""
    cdef real total = 0.0
    cdef const int* row
    cdef Sums sums
    cdef int i
    for i in range(a.slice_count):
        sums = slice_sums(a, a.slices + i, x)
        row = &a.slices[i].row[0]
        total += (
            dot(vec(y[row[0]], y[row[1]]), sums.first)
            + dot(vec(y[row[2]], y[row[3]]), sums.second)
        )
    return total
