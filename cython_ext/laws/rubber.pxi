# High-damping rubber: Grant, Fenves and Auricchio (2005), chapter 4.

cdef struct RubberParameters:
    real a1
    real a2
    real a3
    real b1
    real b2
    real b3

cdef struct RubberState:
    Pair hysteretic_force
    real radius_growth      # of the bounding surface, beyond b1

cdef struct DegradingRubberParameters:
    RubberParameters virgin
    real c1
    real c2
    real c3
    real c4

cdef struct DegradingRubberState:
    RubberState rubber
    real scragging          # D_S
    real largest            # D_S+. The lower threshold D_S- is always D_S+ - D_S.
    real mullins            # D_M


cdef inline Vec2 rubber_elastic_force(
    const RubberParameters* p, Vec2 u, Mat2* tangent
) noexcept nogil:
    """Eq. 4.11, undamaged."""
    cdef real square = dot(u, u)
    cdef real secant = p.a1 + square * (p.a2 + square * p.a3)
    tangent[0] = secant + outer((2.0 * p.a2 + 4.0 * p.a3 * square) * u, u)
    return secant * u


cdef inline Vec2 rubber_hysteretic_force(
    const RubberParameters* p,
    const RubberState* before,
    RubberState* after,
    Vec2 increment,
    real radius_growth,
    Vec2 radius_gradient,
    Mat2* tangent,
) noexcept nogil:
    """Eq. 4.18 and 4.23 to 4.28, with the exact derivative."""
    cdef Vec2 start = vector(before.hysteretic_force)
    cdef real radius = p.b1 + radius_growth
    cdef real start_radius = p.b1 + before.radius_growth
    cdef real per_travel = inverse_length(increment)
    cdef real travel = dot(increment, increment) * per_travel
    cdef Vec2 n = per_travel * increment

    # the distance to the image force at the start of the step, and what is left of it
    cdef Vec2 start_gap = start_radius * n - start
    cdef real per_start_gap = inverse_length(start_gap)
    cdef real decay = 1.0 / (1.0 + p.b3 * travel)
    cdef real delta = dot(start_gap, start_gap) * per_start_gap * decay
    cdef Vec2 gap = radius * n - start
    cdef real per_gap = inverse_length(gap)
    cdef Vec2 mu = per_gap * gap

    cdef Mat2 turning = per_travel - outer(per_travel * n, n)
    cdef Mat2 image_tangent = outer(n, radius_gradient) + radius * turning
    cdef Vec2 delta_gradient = decay * (
        (start_radius * per_start_gap) * (turning * start_gap) - (p.b3 * delta) * n
    )
    cdef real ratio = delta * per_gap
    tangent[0] = (1.0 - ratio) * image_tangent + outer(
        mu, ratio * (transposed(image_tangent) * mu) - delta_gradient
    )

    # Terms in 1/travel cancel, so a step below rounding has no usable direction. The
    # force then stays, and the tangent is its mean over all directions.
    cdef mask still = p.b3 * travel < 1e-12
    cdef Vec2 force = select(still, start, radius * n - delta * mu)
    if some(still):
        tangent[0] = select(still, diagonal(p.b3 * radius, p.b3 * radius), tangent[0])
    store(&after.hysteretic_force, force)
    after.radius_growth = radius_growth
    return force


cdef void rubber(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """The model with its damage held constant, and folded into the parameters."""
    cdef const RubberParameters* p = <const RubberParameters*>parameters
    cdef Vec2 u = demand.deformation
    cdef Mat2 elastic_tangent, hysteretic_tangent
    cdef Vec2 hysteretic = rubber_hysteretic_force(
        p,
        <const RubberState*>committed,
        <RubberState*>trial,
        demand.increment,
        p.b2 * dot(u, u),
        (2.0 * p.b2) * u,
        &hysteretic_tangent,
    )
    response.force = rubber_elastic_force(p, u, &elastic_tangent) + hysteretic
    response.stiffness = elastic_tangent + hysteretic_tangent


cdef void degrading_rubber(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """The model with scragging and Mullins' effect (Eq. 4.20, 4.22 and 4.29)."""
    cdef const DegradingRubberParameters* p
    p = <const DegradingRubberParameters*>parameters
    cdef const DegradingRubberState* before = <const DegradingRubberState*>committed
    cdef DegradingRubberState* after = <DegradingRubberState*>trial
    cdef Vec2 u = demand.deformation
    cdef Vec2 step = demand.increment
    cdef Vec2 start = u - step

    # A step unloads as far as its point nearest the origin, and loads from there.
    cdef real unloading = -dot(start, step) / (dot(step, step) + TINY)
    unloading = smaller(larger(unloading, 0.0), 1.0)
    cdef Vec2 nearest = start + unloading * step
    cdef real per_distance = inverse_length(nearest)
    cdef real distance = dot(nearest, nearest) * per_distance
    cdef Vec2 damage_gradient = (-unloading * per_distance) * nearest
    cdef real square = dot(u, u)
    cdef mask scrags = before.largest - distance > before.scragging
    cdef real scragging = select(scrags, before.largest - distance, before.scragging)
    cdef real mullins = before.mullins + (
        dot(start, start) * inverse_length(start) - distance
    )
    after.largest = larger(before.largest, square * inverse_length(u))
    after.scragging = scragging
    after.mullins = mullins

    # reduction factors, and their slopes against the damage
    cdef real cube = scragging * scragging * scragging
    cdef real cube_slope = select(scrags, 3.0 * scragging * scragging, <real>0.0)
    cdef real k_s1 = exp(-p.c1 * cube)
    cdef real b2 = p.virgin.b2 * exp(-p.c2 * cube)
    cdef real fading = (1.0 - p.c3) * exp(-p.c4 * mullins * mullins * mullins)
    cdef real reduction = k_s1 * (p.c3 + fading)
    cdef real reduction_slope = (
        -p.c1 * cube_slope * reduction - 3.0 * p.c4 * mullins * mullins * k_s1 * fading
    )

    cdef Mat2 elastic_tangent, hysteretic_tangent
    cdef Vec2 hysteretic = rubber_hysteretic_force(
        &p.virgin,
        &before.rubber,
        &after.rubber,
        step,
        b2 * square,
        (2.0 * b2) * u - (p.c2 * cube_slope * b2 * square) * damage_gradient,
        &hysteretic_tangent,
    )
    cdef Vec2 elastic = rubber_elastic_force(&p.virgin, u, &elastic_tangent)
    response.force = reduction * elastic + hysteretic
    response.stiffness = (
        reduction * elastic_tangent
        + outer(elastic, reduction_slope * damage_gradient)
        + hysteretic_tangent
    )


cdef DegradingRubberParameters rubber_parameters
cdef DegradingRubberState rubber_state
register("rubber", rubber, rubber_parameters.virgin, rubber_state.rubber)
register("degrading_rubber", degrading_rubber, rubber_parameters, rubber_state)
