# Gaussian elimination on a schedule that Python has prepared.

# A triangle of the factors, entry by entry in the order of substitution.
cdef struct Triangle:
    int entry_count
    const int* row
    const int* column
    const int* slot

# L D U, with equations numbered in the order of their elimination. Each keeps, side
# by side in `value`: its pivot, its row of U, and its column of L. A zero follows.
cdef struct Factors:
    int size
    int linear_count        # the first equations, which are eliminated once
    const int* start        # of each equation's neighbours
    const int* target_start
    const int* target       # the slots that eliminating an equation updates
    real* value
    Sparse linear_lower     # copies of their factors, in slices
    Sparse linear_upper
    Triangle lower          # of the rest, which are eliminated in each iteration
    Triangle upper


cdef inline int pivot_slot(const Factors* a, int equation) noexcept nogil:
    return equation + 2 * a.start[equation]


cdef inline void add_entries(Factors* a, const Sparse* b, real weight) noexcept nogil:
    cdef int i
    for i in range(b.entry_count):
        a.value[b.slot[i]] += weight * b.value[i]


cdef void eliminate(const Factors* a, int first, int end) noexcept nogil:
    """Factorise a range of equations, leaving each pivot inverted."""
    cdef real* value = a.value
    cdef const int* target = a.target + a.target_start[first]
    cdef real* pivot
    cdef real* upper
    cdef real per_pivot, multiplier
    cdef int equation, count, i, j
    for equation in range(first, end):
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


cdef void copy_factors(const Factors* a, Sparse* triangle) noexcept nogil:
    cdef int i
    for i in range(triangle.entry_count):
        triangle.value[i] = a.value[triangle.slot[i]]
    share_values(triangle)


cdef void eliminate_linear(Factors* a) noexcept nogil:
    eliminate(a, 0, a.linear_count)
    a.value[pivot_slot(a, a.size)] = 0.0
    copy_factors(a, &a.linear_lower)
    copy_factors(a, &a.linear_upper)


cdef inline void divide_by_pivots(
    const Factors* a, int first, int end, real* x
) noexcept nogil:
    cdef int i
    for i in range(first, end):
        x[i] *= a.value[pivot_slot(a, i)]


cdef inline void substitute_linear_forward(const Factors* a, real* x) noexcept nogil:
    subtract_product(x, &a.linear_lower, x)


cdef inline void substitute_linear_back(const Factors* a, real* x) noexcept nogil:
    """Finish the linear equations of `x`, once the rest of it is solved."""
    divide_by_pivots(a, 0, a.linear_count, x)
    subtract_product(x, &a.linear_upper, x)


cdef inline void substitute(
    const Factors* a, const Triangle* triangle, real* x
) noexcept nogil:
    cdef const int* row = triangle.row
    cdef const int* column = triangle.column
    cdef const int* slot = triangle.slot
    cdef const real* value = a.value
    cdef int i
    for i in range(triangle.entry_count):
        x[row[i]] -= value[slot[i]] * x[column[i]]


cdef inline void solve_rest(const Factors* a, real* x) noexcept nogil:
    """Factorise and solve the equations that follow the linear ones."""
    eliminate(a, a.linear_count, a.size)
    substitute(a, &a.lower, x)
    divide_by_pivots(a, a.linear_count, a.size, x)
    substitute(a, &a.upper, x)
