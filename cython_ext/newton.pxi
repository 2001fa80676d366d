# Equilibrium at the end of a step: Newton-Raphson, with a line search when it stalls.
#
# Each linear solve balances the structure exactly against an assumed force in every
# link. The whole residual is then the links' true forces less the assumed ones, so
# convergence is judged link by link, against the largest force that each has carried.

cdef extern from *:
    const double TOLERANCE "1e-7"

cdef enum:
    PLAIN_ITERATIONS = 3
    MOST_ITERATIONS = 30
    MOST_BISECTIONS = 24


cdef inline void evaluate(const System* s, int index, bint force_only) noexcept nogil:
    """A link's force at its trial acceleration, and its tangent unless `force_only`."""
    cdef Link* link = s.links + index
    cdef Demand* demand = &link.demand
    cdef Mat2 viscosity
    demand.increment = link.predicted_increment + s.to_displacement * link.acceleration
    demand.deformation = s.link_deformation[index] + demand.increment
    demand.rate = link.predicted_rate + s.to_velocity * link.acceleration
    demand.force_only = force_only
    link.law(link.parameters, link.committed, link.trial, demand, &link.response)
    cdef real count = link.count[0]
    link.restoring_force = count * link.response.force
    link.force = link.restoring_force
    if force_only:
        return
    link.tangent = (count * s.to_displacement) * link.response.stiffness
    if link.uses_rate:
        link.tangent = link.tangent + (count * s.to_velocity) * link.response.damping
    if link.tangent_damped:
        viscosity = (count * s.settings.damping_time) * link.memory.stiffness
        link.force = link.force + viscosity * demand.rate
        link.tangent = link.tangent + s.to_velocity * viscosity


cdef inline real allowance(const Link* link) noexcept nogil:
    """The largest acceptable square of a link's residual force."""
    return (TOLERANCE * TOLERANCE) * larger(
        link.memory.largest_force_squared, dot(link.force, link.force)
    )


cdef inline mask balanced(const Link* link) noexcept nogil:
    cdef Vec2 residual = link.force - link.assumed_force
    # Written as a difference, so that an overflow counts as a failure.
    return dot(residual, residual) - allowance(link) <= 0.0


cdef real take_newton_step(System* s, mask pending, int iteration) noexcept nogil:
    """Move the pending lanes to the solution.

    Before a line search, keep the move, and return the residual's work on it.
    """
    cdef bint searching = iteration >= PLAIN_ITERATIONS
    cdef real work = 0.0
    cdef real moved
    cdef Link* link
    cdef Vec2 acceleration, assumed
    cdef int i
    for i in range(s.factors.linear_count, s.size):
        moved = select(pending, s.solution[i], s.trial_acceleration[i])
        if searching:
            s.acceleration_change[i] = moved - s.trial_acceleration[i]
        s.trial_acceleration[i] = moved
    for i in range(s.link_count):
        link = s.links + i
        acceleration = select(pending, solved_acceleration(s, link), link.acceleration)
        assumed = select(
            pending,
            link.force + link.tangent * (acceleration - link.acceleration),
            link.assumed_force,
        )
        if searching:
            link.acceleration_change = acceleration - link.acceleration
            link.assumed_change = assumed - link.assumed_force
            work += dot(link.acceleration_change, link.force - link.assumed_force)
        link.acceleration = acceleration
        link.assumed_force = assumed
        # One iteration is nearly always enough, and then no new tangent is needed.
        evaluate(s, i, iteration == 0 and link.saves_tangent)
    return work


cdef void search_line(System* s, real start_work, mask pending) noexcept nogil:
    """Where a Newton step overshot, bisect it until the residual's work is small."""
    cdef real stride = 0.5
    cdef real work, shift
    cdef Link* link
    cdef int bisection, i
    for bisection in range(MOST_BISECTIONS):
        work = 0.0
        for i in range(s.link_count):
            link = s.links + i
            work += dot(link.acceleration_change, link.force - link.assumed_force)
        work = -sign(start_work) * work
        pending = pending & (absolute(work) > 0.25 * absolute(start_work))
        if bisection == 0:
            pending = pending & (work > 0.0)
        if not some(pending):
            return
        shift = select(pending, -sign(work) * stride, <real>0.0)
        stride = 0.5 * stride
        for i in range(s.factors.linear_count, s.size):
            s.trial_acceleration[i] += shift * s.acceleration_change[i]
        for i in range(s.link_count):
            link = s.links + i
            link.acceleration = link.acceleration + shift * link.acceleration_change
            link.assumed_force = link.assumed_force + shift * link.assumed_change
            evaluate(s, i, False)


cdef mask find_equilibrium(System* s, mask pending) noexcept nogil:
    """Iterate the pending lanes, and return those that did not converge.

    A lane that has converged keeps its accelerations, and so its forces.
    """
    cdef mask converged
    cdef real start_work
    cdef int iteration, i
    for i in range(s.link_count):
        evaluate(s, i, False)
    for iteration in range(MOST_ITERATIONS):
        for i in range(s.link_count if iteration == 1 else 0):
            if s.links[i].demand.force_only:
                evaluate(s, i, False)
        if not s.has_lone_link:
            solve_sparse(s)
        start_work = take_newton_step(s, pending, iteration)
        if iteration >= PLAIN_ITERATIONS:
            search_line(s, start_work, pending)
        converged = True
        for i in range(s.link_count):
            converged = converged & balanced(s.links + i)
        pending = pending & (not converged)
        if not some(pending):
            break
    return pending


cdef int worst_link(const System* s, int lane) noexcept nogil:
    """The link that is furthest from balance, or -1 if none is finite."""
    cdef double excess, largest = -1.0
    cdef Vec2 residual
    cdef int i, worst = -1
    for i in range(s.link_count):
        residual = s.links[i].force - s.links[i].assumed_force
        excess = get(dot(residual, residual) / (allowance(s.links + i) + TINY), lane)
        if excess > largest:
            worst, largest = i, excess
    return worst
