# The tables are sums of ramps in |U|. `ramp_count` of these follow the parameters.
cdef struct TsaiRamp:
    real start
    real elastic_slope
    real strength_slope

cdef struct TsaiParameters:
    BoucWenShape shape
    real elastic_stiffness  # alpha K, at U = 0
    real strength           # (1 - alpha) K u_y, at U = 0
    real ramp_count

cdef struct TsaiState:
    real z
    real hysteretic_force


cdef void tsai(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """Tsai et al. (2003), as in Grant et al. (2005), Eq. 3.9 and 3.10.

    Together they say dF = alpha K dU + (1 - alpha) K u_y dZ. The first term is
    integrated exactly, and the second with the tables at the middle of the step.
    """
    cdef const TsaiParameters* p = <const TsaiParameters*>parameters
    cdef const TsaiRamp* ramp = <const TsaiRamp*>(p + 1)
    cdef const TsaiState* before = <const TsaiState*>committed
    cdef TsaiState* after = <TsaiState*>trial
    cdef real u = demand.deformation.x
    cdef real middle = u - 0.5 * demand.increment.x
    cdef real elastic = p.elastic_stiffness * absolute(u)
    cdef real stiffness = p.elastic_stiffness
    cdef real strength = p.strength
    cdef real strength_slope = 0.0
    cdef real beyond
    cdef real done = 0.5
    while some(done < p.ramp_count):
        beyond = larger(absolute(u) - ramp.start, 0.0)
        elastic += 0.5 * ramp.elastic_slope * beyond * beyond
        stiffness += ramp.elastic_slope * beyond
        beyond = larger(absolute(middle) - ramp.start, 0.0)
        strength += ramp.strength_slope * beyond
        strength_slope += select(beyond > 0.0, ramp.strength_slope, <real>0.0)
        ramp += 1
        done += 1.0

    cdef Mat2 tangent
    after.z = advance_bouc_wen(
        &p.shape, vec(before.z, 0.0), vec(demand.increment.x, 0.0), &tangent
    ).x
    after.hysteretic_force = before.hysteretic_force + strength * (after.z - before.z)
    respond_axially(
        response,
        sign(u) * elastic + after.hysteretic_force,
        stiffness + strength * tangent.xx
        + 0.5 * sign(middle) * strength_slope * (after.z - before.z),
    )


cdef TsaiParameters tsai_parameters
cdef TsaiState tsai_state
register("tsai", tsai, tsai_parameters, tsai_state)
