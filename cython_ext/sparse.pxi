# Sparse matrices, and Gaussian elimination on a schedule that Python has prepared.

cdef struct Sparse:
    int entries
    const int* start        # of each row
    const int* column
    const int* slot         # of each entry among the factors
    const real* value

# Equations are numbered in the order of their elimination. Each keeps, side by side
# in `value`: its pivot, its row of U, and its column of L.
cdef struct Factors:
    const int* start        # of each equation's neighbours
    const int* neighbour
    const int* target_start
    const int* target       # the slots that eliminating an equation updates
    real* value


cdef inline real row_times(const Sparse* a, int row, const real* x) noexcept nogil:
    cdef real total = 0.0
    cdef int i
    for i in range(a.start[row], a.start[row + 1]):
        total += a.value[i] * x[a.column[i]]
    return total


cdef inline int pivot_slot(const Factors* a, int equation) noexcept nogil:
    return equation + 2 * a.start[equation]


cdef inline void add_entries(Factors* a, const Sparse* b, real weight) noexcept nogil:
    cdef int i
    for i in range(b.entries):
        a.value[b.slot[i]] += weight * b.value[i]


cdef void eliminate(const Factors* a, int first, int end) noexcept nogil:
    """Factorise equations `first` to `end`, leaving each pivot inverted."""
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


cdef void substitute_forward(
    const Factors* a, int first, int end, real* x
) noexcept nogil:
    cdef const real* lower
    cdef const int* neighbour
    cdef real known
    cdef int equation, count, i
    for equation in range(first, end):
        count = a.start[equation + 1] - a.start[equation]
        neighbour = a.neighbour + a.start[equation]
        lower = a.value + pivot_slot(a, equation) + 1 + count
        known = x[equation]
        for i in range(count):
            x[neighbour[i]] -= lower[i] * known


cdef void substitute_back(const Factors* a, int first, int end, real* x) noexcept nogil:
    cdef const real* upper
    cdef const int* neighbour
    cdef real total
    cdef int equation, count, i
    for equation in range(end - 1, first - 1, -1):
        count = a.start[equation + 1] - a.start[equation]
        neighbour = a.neighbour + a.start[equation]
        upper = a.value + pivot_slot(a, equation) + 1
        total = x[equation]
        # the value found last is used last, so the rest need not wait for it
        for i in range(count - 1, -1, -1):
            total -= upper[i] * x[neighbour[i]]
        x[equation] = total * a.value[pivot_slot(a, equation)]
