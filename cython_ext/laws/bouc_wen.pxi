cdef struct BoucWenShape:
    real inverse_yield_displacement
    real exponent
    real reversal           # the weight of |z . du|; that of z . du is one less this

cdef struct BoucWenParameters:
    BoucWenShape shape
    real post_yield_stiffness
    real characteristic_strength

cdef struct BoucWenState:
    Pair z


cdef inline Vec2 advance_bouc_wen(
    const BoucWenShape* p, Vec2 start, Vec2 increment, Mat2* tangent
) noexcept nogil:
    """z after a backward Euler step, and its derivative by the increment.

    z keeps the direction of its elastic trial, so only its length r is unknown:
    r + m r^n = |trial|. That is a quadratic for n = 2.
    """
    cdef Vec2 step = p.inverse_yield_displacement * increment
    cdef Vec2 elastic = start + step
    cdef real per_reach = inverse_length(elastic)
    cdef real reach = dot(elastic, elastic) * per_reach
    cdef Vec2 n = per_reach * elastic
    cdef real outward = dot(n, step)
    cdef real weight = select(outward < 0.0, 1.0 - 2.0 * p.reversal, <real>1.0)
    cdef real m = weight * outward

    cdef real discriminant = larger(1.0 + 4.0 * m * reach, 1e-12)
    cdef real softening = inverse_sqrt(discriminant)    # d r / d |trial|
    cdef real shrink = 2.0 * softening / (1.0 + softening)
    cdef real lower_power = shrink * reach              # r^(n - 1)

    # Newton's method approaches the root from one side, whatever the sign of m.
    cdef mask general = absolute(p.exponent - 2.0) > 0.0
    cdef mask refining = general
    cdef real r, raised, slope, change
    if some(general):
        r = smaller(reach, 1.0)
        for _ in range(60):
            raised = power(r, p.exponent - 1.0)
            slope = larger(1.0 + p.exponent * m * raised, 1e-6)
            change = (r + m * raised * r - reach) / slope
            refining = refining & (absolute(change) > 1e-14)
            if not some(refining):
                break
            r -= select(refining, change, <real>0.0)
        lower_power = select(general, raised, lower_power)
        softening = select(general, 1.0 / slope, softening)
        shrink = select(general, 1.0 / (1.0 + m * raised), shrink)

    cdef real drag = weight * lower_power * shrink
    cdef Vec2 length_gradient = softening * (
        (1.0 - drag * (reach - outward)) * n - drag * step
    )
    tangent[0] = p.inverse_yield_displacement * (
        shrink + outer(n, length_gradient - shrink * n)
    )
    return shrink * elastic


cdef void bouc_wen(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """Smooth hysteresis (Bouc 1967; Wen 1976), in a form that has no preferred axes."""
    cdef const BoucWenParameters* p = <const BoucWenParameters*>parameters
    cdef const BoucWenState* before = <const BoucWenState*>committed
    cdef Mat2 tangent
    cdef Vec2 z = advance_bouc_wen(
        &p.shape, vector(before.z), demand.increment, &tangent
    )
    store(&(<BoucWenState*>trial).z, z)
    response.force = (
        p.post_yield_stiffness * demand.deformation + p.characteristic_strength * z
    )
    response.stiffness = p.post_yield_stiffness + p.characteristic_strength * tangent


cdef BoucWenParameters bouc_wen_parameters
cdef BoucWenState bouc_wen_state
register("bouc_wen", bouc_wen, bouc_wen_parameters, bouc_wen_state)
