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


# The path of a step towards the bounding surface (Eq. 4.23 to 4.28).
cdef struct RubberPath:
    Vec2 n                  # the direction of travel
    Vec2 mu                 # from the last force to its image on the surface
    Vec2 start_gap          # that distance, on the surface as it was
    real radius
    real start_radius
    real delta              # what is left of it
    real decay
    real per_travel
    real per_gap
    real per_start_gap
    mask still


cdef inline real rubber_secant(const RubberParameters* p, real square) noexcept nogil:
    """Eq. 4.11, undamaged: the elastic force over the displacement."""
    return p.a1 + square * (p.a2 + square * p.a3)


cdef inline Mat2 rubber_elastic_tangent(
    const RubberParameters* p, Vec2 u
) noexcept nogil:
    cdef real square = dot(u, u)
    return rubber_secant(p, square) + outer((2.0 * p.a2 + 4.0 * p.a3 * square) * u, u)


cdef inline Vec2 rubber_hysteretic_force(
    const RubberParameters* p,
    const RubberState* before,
    RubberState* after,
    Vec2 increment,
    real radius_growth,
    RubberPath* a,
) noexcept nogil:
    """Eq. 4.18 and 4.23 to 4.28."""
    cdef Vec2 start = vector(before.hysteretic_force)
    a.radius = p.b1 + radius_growth
    a.start_radius = p.b1 + before.radius_growth
    a.per_travel = inverse_length(increment)
    a.n = a.per_travel * increment
    cdef real travel = dot(increment, increment) * a.per_travel

    a.start_gap = a.start_radius * a.n - start
    a.per_start_gap = inverse_length(a.start_gap)
    a.decay = 1.0 / (1.0 + p.b3 * travel)
    cdef real start_distance = dot(a.start_gap, a.start_gap) * a.per_start_gap
    a.delta = start_distance * a.decay
    cdef Vec2 gap = a.radius * a.n - start
    a.per_gap = inverse_length(gap)
    a.mu = a.per_gap * gap
    a.still = p.b3 * travel < 1e-12

    # The force is radius n - delta mu, which is start + (|gap| - delta) mu. Taken as a
    # change, it keeps its precision while far below b1, as at the start of a record.
    cdef real widening = (
        (radius_growth - before.radius_growth)
        * dot(a.n, gap + a.start_gap)
        / (dot(gap, gap) * a.per_gap + start_distance + TINY)
    )
    cdef Vec2 force = start + (widening + p.b3 * travel * a.delta) * a.mu
    store(&after.hysteretic_force, force)
    after.radius_growth = radius_growth
    return force


cdef inline Mat2 rubber_hysteretic_tangent(
    const RubberParameters* p, const RubberPath* a, Vec2 radius_gradient
) noexcept nogil:
    """The exact derivative of that force."""
    cdef Mat2 turning = a.per_travel - outer(a.per_travel * a.n, a.n)
    cdef Mat2 image_tangent = outer(a.n, radius_gradient) + a.radius * turning
    cdef Vec2 delta_gradient = a.decay * (
        (a.start_radius * a.per_start_gap) * (turning * a.start_gap)
        - (p.b3 * a.delta) * a.n
    )
    cdef real ratio = a.delta * a.per_gap
    cdef Mat2 tangent = (1.0 - ratio) * image_tangent + outer(
        a.mu, ratio * (transposed(image_tangent) * a.mu) - delta_gradient
    )
    # Terms in 1/travel cancel, so a step below rounding has no usable direction. The
    # tangent is then its mean over all directions.
    if some(a.still):
        return select(a.still, diagonal(p.b3 * a.radius, p.b3 * a.radius), tangent)
    return tangent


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
    cdef real square = dot(u, u)
    cdef RubberPath path
    response.force = rubber_secant(p, square) * u + rubber_hysteretic_force(
        p,
        <const RubberState*>committed,
        <RubberState*>trial,
        demand.increment,
        p.b2 * square,
        &path,
    )
    if not demand.force_only:
        response.stiffness = rubber_elastic_tangent(p, u) + rubber_hysteretic_tangent(
            p, &path, (2.0 * p.b2) * u
        )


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
    cdef real square = dot(u, u)
    cdef mask scrags = before.largest - distance > before.scragging
    cdef real scragging = select(scrags, before.largest - distance, before.scragging)
    cdef real mullins = before.mullins + (
        dot(start, start) * inverse_length(start) - distance
    )
    after.largest = larger(before.largest, square * inverse_length(u))
    after.scragging = scragging
    after.mullins = mullins

    # the reduction factors
    cdef real cube = scragging * scragging * scragging
    cdef real k_s1 = exp(-p.c1 * cube)
    cdef real b2 = p.virgin.b2 * exp(-p.c2 * cube)
    cdef real fading = (1.0 - p.c3) * exp(-p.c4 * mullins * mullins * mullins)
    cdef real reduction = k_s1 * (p.c3 + fading)

    cdef RubberPath path
    cdef Vec2 elastic = rubber_secant(&p.virgin, square) * u
    response.force = reduction * elastic + rubber_hysteretic_force(
        &p.virgin, &before.rubber, &after.rubber, step, b2 * square, &path
    )
    if demand.force_only:
        return

    # their slopes against the damage
    cdef Vec2 damage_gradient = (-unloading * per_distance) * nearest
    cdef real cube_slope = select(scrags, 3.0 * scragging * scragging, <real>0.0)
    cdef real reduction_slope = (
        -p.c1 * cube_slope * reduction - 3.0 * p.c4 * mullins * mullins * k_s1 * fading
    )
    response.stiffness = (
        reduction * rubber_elastic_tangent(&p.virgin, u)
        + outer(elastic, reduction_slope * damage_gradient)
        + rubber_hysteretic_tangent(
            &p.virgin,
            &path,
            (2.0 * b2) * u - (p.c2 * cube_slope * b2 * square) * damage_gradient,
        )
    )


cdef DegradingRubberParameters rubber_parameters
cdef DegradingRubberState rubber_state
register("rubber", rubber, rubber_parameters.virgin, rubber_state.rubber)
register("degrading_rubber", degrading_rubber, rubber_parameters, rubber_state)
force_only_laws.update(("rubber", "degrading_rubber"))
