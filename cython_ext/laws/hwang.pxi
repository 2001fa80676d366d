cdef struct HwangParameters:
    real a1
    real a2
    real a3
    real a4
    real a5
    real a6
    real a7
    real a8
    real a9
    real a10

cdef struct HwangState:
    real force
    real work


cdef void hwang(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """Hwang et al. (2002), as in Grant et al. (2005), Eq. 3.1 to 3.3.

    The degradation is that of the work done before the step.
    """
    cdef const HwangParameters* p = <const HwangParameters*>parameters
    cdef const HwangState* before = <const HwangState*>committed
    cdef HwangState* after = <HwangState*>trial
    cdef real u = demand.deformation.x
    cdef real v = demand.rate.x
    cdef real work = larger(before.work, 0.0)

    # 1/cosh^2 and tanh, through an exponential that cannot overflow
    cdef real decay = exp(-2.0 * p.a5 * absolute(v))
    cdef real per_sum = 1.0 / (1.0 + decay)
    cdef real slow_stiffness = 4.0 * decay * per_sum * per_sum * p.a4 * exp(p.a9 * work)
    cdef real tanh = sign(v) * (1.0 - decay) * per_sum

    cdef real per_speed = inverse_sqrt(p.a8 * p.a8 + v * v)
    cdef real fluidity = (1.0 + exp(p.a10 * work)) * per_speed
    cdef real viscosity = (p.a6 + p.a7 * u * u) * fluidity
    cdef real force = (
        (p.a1 + u * u * (p.a2 + p.a3 * u * u) + slow_stiffness) * u + viscosity * v
    )
    respond_axially(
        response,
        force,
        p.a1 + u * u * (3.0 * p.a2 + 5.0 * p.a3 * u * u) + slow_stiffness
        + 2.0 * p.a7 * u * fluidity * v,
    )
    response.damping = diagonal(
        viscosity * p.a8 * p.a8 * per_speed * per_speed
        - 2.0 * p.a5 * tanh * slow_stiffness * u,
        0.0,
    )
    after.force = force
    after.work = before.work + 0.5 * (before.force + force) * demand.increment.x


cdef HwangParameters hwang_parameters
cdef HwangState hwang_state
register("hwang", hwang, hwang_parameters, hwang_state, True)
