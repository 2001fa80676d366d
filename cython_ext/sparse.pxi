# Sparse matrices, and Gaussian elimination on a schedule that Python has prepared.
#
# Rows are a few entries long, so a loop for each row would cost more than its
# arithmetic. Products and substitutions are flat lists instead, in an order that keeps
# dependent entries apart.

cdef struct Sparse:
    int entries
    const int* row
    const int* column
    const int* slot         # of each entry among the factors
    const real* value
    const double* shared    # the values again if every lane has the same, else NULL

# A range of equations, and its share of the substitutions. The values of `lower` and
# `upper` are among the factors.
cdef struct Stage:
    int first
    int end
    Sparse lower
    Sparse upper

# L D U, with equations numbered in the order of their elimination. Each keeps, side
# by side in `value`: its pivot, its row of U, and its column of L.
cdef struct Factors:
    const int* start        # of each equation's neighbours
    const int* target_start
    const int* target       # the slots that eliminating an equation updates
    real* value


cdef inline void subtract_product(
    real* y, const Sparse* a, const real* x
) noexcept nogil:
    cdef const int* row = a.row
    cdef const int* column = a.column
    cdef const real* value = a.value
    cdef const double* shared = a.shared
    cdef int i
    if LANES > 1 and shared:
        # A long bridge waits on memory, and these are a small fraction of the size.
        for i in range(a.entries):
            y[row[i]] -= <real>shared[i] * x[column[i]]
    else:
        for i in range(a.entries):
            y[row[i]] -= value[i] * x[column[i]]


cdef inline real form(const real* y, const Sparse* a, const real* x) noexcept nogil:
    """y' A x, as two sums that need not wait for each other."""
    cdef real even = 0.0
    cdef real odd = 0.0
    cdef int i
    if a.entries % 2:
        even = y[a.row[0]] * a.value[0] * x[a.column[0]]
    for i in range(a.entries % 2, a.entries, 2):
        odd += y[a.row[i]] * a.value[i] * x[a.column[i]]
        even += y[a.row[i + 1]] * a.value[i + 1] * x[a.column[i + 1]]
    return even + odd


cdef inline int pivot_slot(const Factors* a, int equation) noexcept nogil:
    return equation + 2 * a.start[equation]


cdef inline void add_entries(Factors* a, const Sparse* b, real weight) noexcept nogil:
    cdef int i
    for i in range(b.entries):
        a.value[b.slot[i]] += weight * b.value[i]


cdef void eliminate(const Factors* a, const Stage* stage) noexcept nogil:
    """Factorise a stage's equations, leaving each pivot inverted."""
    cdef real* value = a.value
    cdef const int* target = a.target + a.target_start[stage.first]
    cdef real* pivot
    cdef real* upper
    cdef real per_pivot, multiplier
    cdef int equation, count, i, j
    for equation in range(stage.first, stage.end):
        count = a.start[equation + 1] - a.start[equation]
        pivot = value + pivot_slot(a, equation)
        upper = pivot + 1
        per_pivot = 1.0 / pivot[0]
        pivot[0] = per_pivot
        for i in range(count):
            multiplier = upper[count + i] * per_pivot
            upper[count + i] = multiplier
            for j in range(count):
                value[target[j]] -= multiplier * upper[j]
            target += count
        for j in range(count):
            upper[j] *= per_pivot


cdef inline void substitute(
    const Factors* a, const Sparse* triangle, real* x
) noexcept nogil:
    cdef const int* row = triangle.row
    cdef const int* column = triangle.column
    cdef const int* slot = triangle.slot
    cdef const real* value = a.value
    cdef int i
    for i in range(triangle.entries):
        x[row[i]] -= value[slot[i]] * x[column[i]]


cdef inline void substitute_back(
    const Factors* a, const Stage* stage, const real* forward, real* x
) noexcept nogil:
    """Finish a stage's part of `x`, from its part of the forward substitution."""
    cdef int i
    for i in range(stage.first, stage.end):
        x[i] = forward[i] * a.value[pivot_slot(a, i)]
    substitute(a, &stage.upper, x)
