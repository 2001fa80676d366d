# The linear solve of a Newton iteration, with each link on its tangent.
#
# In general it is sparse elimination on the equations that links touch. With a lone
# link, every equation is eliminated beforehand, and the solve is 2 x 2: the link's
# acceleration y is its free one less G f, where G = B S^-1 B' is the flexibility of
# the structure that it sees.

cdef inline Vec2 gather(const Link* link, const real* x) noexcept nogil:
    """B x: the link's part of a motion of the structure."""
    cdef Vec2 total = vec(0.0, 0.0)
    cdef int i
    for i in range(link.term_count):
        total = total + x[link.equation[i]] * link.direction[i]
    return total


cdef inline void subtract_force(const Link* link, Vec2 force, real* x) noexcept nogil:
    cdef int i
    for i in range(link.term_count):
        x[link.equation[i]] -= dot(link.direction[i], force)


cdef void find_flexibility(System* s) noexcept nogil:
    """The structure's acceleration under unit forces in its lone link."""
    cdef real* x
    cdef Vec2 column[2]
    cdef int axis
    for axis in range(2):
        x = s.influence + axis * s.size
        clear(x, s.size)
        subtract_force(s.links, vec(axis - 1.0, -1.0 * axis), x)
        substitute_linear_forward(&s.factors, x)
        substitute_linear_back(&s.factors, x)
        column[axis] = gather(s.links, x)
    s.flexibility = outer(column[0], vec(1.0, 0.0)) + outer(column[1], vec(0.0, 1.0))


cdef void condense_matrix(System* s) noexcept nogil:
    """Eliminate the linear equations from the step's matrix, for all steps alike."""
    cdef int first = pivot_slot(&s.factors, s.factors.linear_count)
    eliminate_linear(&s.factors)
    copy(s.condensed, s.factors.value + first, pivot_slot(&s.factors, s.size) - first)
    if s.has_lone_link:
        find_flexibility(s)


cdef inline void condense_right_side(System* s) noexcept nogil:
    substitute_linear_forward(&s.factors, s.right_side)
    if s.has_lone_link:
        substitute_linear_back(&s.factors, s.right_side)
        s.free_acceleration = gather(s.links, s.right_side)


cdef void solve_sparse(System* s) noexcept nogil:
    cdef int first = pivot_slot(&s.factors, s.factors.linear_count)
    cdef real* value = s.factors.value
    cdef Link* link
    cdef const int* slot
    cdef Vec2 column
    cdef int index, i, j
    copy(value + first, s.condensed, pivot_slot(&s.factors, s.size) - first)
    for i in range(s.factors.linear_count, s.size):
        s.solution[i] = s.right_side[i]
    for index in range(s.link_count):
        link = s.links + index
        subtract_force(link, link.force - link.tangent * link.acceleration, s.solution)
        slot = link.slot
        for j in range(link.term_count):
            column = link.tangent * link.direction[j]
            for i in range(link.term_count):
                value[slot[i]] += dot(link.direction[i], column)
            slot += link.term_count
    solve_rest(&s.factors, s.solution)


cdef inline Vec2 solved_acceleration(const System* s, const Link* link) noexcept nogil:
    """A link's acceleration by the linear solve."""
    if not s.has_lone_link:
        return gather(link, s.solution)
    return link.acceleration + inverse(<real>1.0 + s.flexibility * link.tangent) * (
        s.free_acceleration - link.acceleration - s.flexibility * link.force
    )


cdef inline const real* recover_accelerations(System* s) noexcept nogil:
    """Those of all equations, in place of the right side."""
    cdef real* a = s.right_side
    cdef int i
    if s.has_lone_link:
        for i in range(s.size):
            a[i] -= dot(
                vec(s.influence[i], s.influence[s.size + i]), s.links.assumed_force
            )
        return a
    for i in range(s.factors.linear_count, s.size):
        a[i] = s.trial_acceleration[i]
    substitute_linear_back(&s.factors, a)
    return a
