cdef struct RestrainedBraceParameters:
    real inverse_yield_displacement
    real post_yield_stiffness
    real characteristic_strength
    real beta

cdef struct RestrainedBraceState:
    real z


cdef void restrained_brace(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """Bonessio, Lomiento and Benzoni (2011), Eq. 4-1 and 4-2, integrated exactly."""
    cdef const RestrainedBraceParameters* p
    p = <const RestrainedBraceParameters*>parameters
    cdef real heading = sign(demand.increment.x)
    cdef real start = heading * (<const RestrainedBraceState*>committed).z
    cdef real travel = heading * demand.increment.x * p.inverse_yield_displacement

    # elastic as far as z = 0, and along the smooth curve from there
    cdef real unloaded = start + travel
    cdef real base = power(1.0 - larger(start, 0.0), -1.0 / p.beta) + (
        larger(smaller(travel, unloaded), 0.0) / p.beta
    )
    cdef real reserve = power(base, -p.beta)
    cdef real z = heading * select(unloaded < 0.0, unloaded, 1.0 - reserve)
    cdef real slope = select(unloaded < 0.0, <real>1.0, reserve / base)
    (<RestrainedBraceState*>trial).z = z
    respond_axially(
        response,
        p.post_yield_stiffness * demand.deformation.x + p.characteristic_strength * z,
        p.post_yield_stiffness
        + p.characteristic_strength * p.inverse_yield_displacement * slope,
    )


cdef RestrainedBraceParameters brace_parameters
cdef RestrainedBraceState brace_state
register("restrained_brace", restrained_brace, brace_parameters, brace_state)
