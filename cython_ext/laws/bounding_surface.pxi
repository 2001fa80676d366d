# Grant et al. (2005), §3.2.2 and, where k4 is not zero, §3.2.3.

cdef struct BoundingSurfaceParameters:
    real k1
    real k2
    real k3
    real k4
    real yield_radius
    real bounding_radius
    real eta1
    real eta2
    real kinematic_share
    real stiffening_radius      # at the start

cdef struct BoundingSurfaceState:
    Pair plastic
    Pair back_force             # of the yield surface
    Pair centre_gap             # from there to the centre of the bounding surface
    Pair initial_distance       # delta_in
    Pair stiffening_force
    Pair stiffening_centre
    real stiffening_growth

# A plastic step splits the distance to the bounding surface, delta . n, in two.
cdef struct Approach:
    real closed
    real left
    real flow                   # lambda


cdef inline void approach_bound(
    const BoundingSurfaceParameters* p,
    real overshoot,
    real stiffness,
    real distance,
    real covered,
    mask yielding,
    Approach* a,
) noexcept nogil:
    """Solve Eq. 3.49 and 3.36 together: stiffness flow + closed = overshoot.

    In logarithms, against log(closed / left), the equation is nearly straight.
    """
    cdef real low = -300.0
    cdef real high = 300.0
    cdef real t = smaller(log(overshoot / distance), 0.0)
    cdef real total, error, closing, flow_growth, guess
    cdef mask refining = yielding
    for _ in range(100):
        a.closed = distance / (1.0 + exp(-t))
        a.left = distance / (1.0 + exp(t))
        a.flow = a.closed / p.k3 * exp(
            smaller(p.eta1 * log((covered + a.closed) / a.left), 300.0)
        )
        total = stiffness * a.flow + a.closed
        error = log(total / overshoot)
        refining = refining & (absolute(error) > 1e-12)
        if not some(refining):
            break
        low = select(error < 0.0, t, low)
        high = select(error < 0.0, high, t)
        closing = a.closed * a.left / distance
        flow_growth = closing * (
            1.0 / a.closed + p.eta1 / (covered + a.closed) + p.eta1 / a.left
        )
        guess = t - error * total / (stiffness * a.flow * flow_growth + closing)
        guess = select((guess > low) & (guess < high), guess, 0.5 * (low + high))
        t = select(refining, guess, t)


cdef inline real stiffening_share(
    real exponent, real position, real* slope
) noexcept nogil:
    """Eq. 3.64 over K4, at a normalised position epsilon . n."""
    cdef real x = smaller(larger(position, 1e-12), 1.0 - 1e-12)
    cdef real share = 1.0 / (1.0 + power((1.0 - x) / x, exponent))
    slope[0] = select(
        absolute(x - position) > 0.0,
        <real>0.0,
        exponent * share * (1.0 - share) / (x * (1.0 - x)),
    )
    return share


cdef void bounding_surface(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """Backward Euler, but with the stiffening surface where the step found it."""
    cdef const BoundingSurfaceParameters* p
    p = <const BoundingSurfaceParameters*>parameters
    cdef const BoundingSurfaceState* before = <const BoundingSurfaceState*>committed
    cdef BoundingSurfaceState* after = <BoundingSurfaceState*>trial
    copy(trial, committed, sizeof(BoundingSurfaceState) // sizeof(real))
    cdef Vec2 elastic = p.k1 * (demand.deformation - vector(before.plastic))
    cdef Vec2 relative = (
        elastic - vector(before.stiffening_force) - vector(before.back_force)
    )
    cdef real per_relative = inverse_length(relative)
    cdef real overshoot = dot(relative, relative) * per_relative - p.yield_radius
    cdef real least = 1e-12 * p.yield_radius
    cdef mask yielding = overshoot > least
    response.force = elastic
    response.stiffness = diagonal(p.k1, p.k1)
    if not some(yielding):
        return

    # Eq. 3.44 to 3.47: the distance to the image force, and the check for unloading
    cdef Vec2 n = per_relative * relative
    cdef Vec2 gap = vector(before.centre_gap)
    cdef Vec2 delta = gap + (p.bounding_radius - p.yield_radius) * n
    cdef real distance = larger(dot(delta, n), least)
    cdef mask reverses = yielding & (dot(vector(before.initial_distance), n) < distance)
    cdef Vec2 initial = select(reverses, delta, vector(before.initial_distance))
    cdef real covered = larger(dot(initial - delta, n), 0.0)

    cdef real radius = p.stiffening_radius + before.stiffening_growth
    cdef Vec2 epsilon = (1.0 / larger(radius, 1e-6 * p.stiffening_radius)) * (
        vector(before.plastic) - vector(before.stiffening_centre)
    )
    cdef real share_slope
    cdef real share = stiffening_share(p.eta2, dot(epsilon, n), &share_slope)
    cdef real stiffness = p.k1 + p.k2 + p.k4 * share
    cdef Approach a
    approach_bound(
        p, larger(overshoot, least), stiffness, distance, covered, yielding, &a
    )

    # the flow's derivative, through the overshoot and through the turning of n
    cdef Mat2 turning = (p.k1 * per_relative) * (<real>1.0 - outer(n, n))
    cdef real by_covered = p.eta1 / (covered + a.closed)
    cdef real by_distance = p.eta1 / a.left
    cdef real per_sum = 1.0 / (1.0 / a.closed + by_covered + by_distance)
    cdef Vec2 by_normal = (
        (per_sum * by_covered) * select(reverses, vec(0.0, 0.0), initial - gap)
        - (per_sum * by_distance) * gap
        - (p.k4 * share_slope * a.flow) * epsilon
    )
    cdef Vec2 flow_gradient = (a.flow / (stiffness * a.flow + per_sum)) * (
        p.k1 * n + turning * by_normal
    )
    cdef real flow = select(yielding, a.flow, <real>0.0)
    cdef real closed = select(yielding, a.closed, <real>0.0)
    response.force = elastic - (p.k1 * flow) * n
    response.stiffness = select(
        yielding,
        p.k1 - p.k1 * (outer(n, flow_gradient) + flow * turning),
        response.stiffness,
    )

    cdef Vec2 stiffening = vector(before.stiffening_force) + (p.k4 * share * flow) * n
    store(&after.plastic, vector(before.plastic) + flow * n)
    store(&after.back_force, vector(before.back_force) + (p.k2 * flow + closed) * n)
    store(&after.centre_gap, gap - (closed / distance) * delta)
    store(&after.initial_distance, initial)
    store(&after.stiffening_force, stiffening)
    store(
        &after.stiffening_centre,
        vector(before.stiffening_centre) + (p.kinematic_share * share * flow) * n,
    )
    after.stiffening_growth += (1.0 - p.kinematic_share) * share * flow * (
        dot(stiffening, n) * inverse_length(stiffening)
    )


cdef BoundingSurfaceParameters bounding_parameters
cdef BoundingSurfaceState bounding_state
register("bounding_surface", bounding_surface, bounding_parameters, bounding_state)
