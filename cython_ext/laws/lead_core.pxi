# A lead-rubber bearing whose lead creeps, or heats, or both.

cdef struct LeadRateLaw:
    real height             # of the plug; zero where the rate has no effect
    real fast_order         # strain rate = (force / strength)^fast_order, in 1/s
    real slow_order         # or exp(slow_offset) (force / strength)^slow_order,
    real slow_offset        # whichever is larger

cdef struct LeadHeating:
    real softening          # of the strength, for each kelvin; zero for no heating
    real inverse_heat_capacity
    real conductance        # k_s A / a
    real shim_share         # 1.274 t_s / a
    real diffusion_rate     # alpha_s / a^2

cdef struct LeadCoreParameters:
    BilinearParameters cold
    LeadRateLaw rate
    LeadHeating heat

cdef struct LeadCoreState:
    Pair lead_force
    real temperature_rise
    real time


cdef inline Vec2 creeping_lead_force(
    const LeadRateLaw* p,
    Vec2 elastic_force,
    real stiffness,
    real strength,
    real time_step,
    Mat2* tangent,
) noexcept nogil:
    """Robinson's (1982) Eq. 3 in series with a spring, by backward Euler.

    The elastic force splits into what stays and what the flow relieves. That equation
    is convex in the logarithm of the first, so Newton's method falls on it from above.
    """
    cdef real per_force = inverse_length(elastic_force)
    cdef real log_stress = -log(strength * per_force)
    cdef real offset = log(stiffness * p.height * time_step * per_force + TINY)
    cdef real fast = offset + p.fast_order * log_stress
    cdef real slow = offset + p.slow_offset + p.slow_order * log_stress
    cdef real log_share = smaller(
        0.0, smaller(-fast / p.fast_order, -slow / p.slow_order)
    )
    cdef real share, relieved, by_fast, by_slow, slope, excess
    cdef mask refining = True
    for _ in range(40):
        by_fast = fast + p.fast_order * log_share
        by_slow = slow + p.slow_order * log_share
        share = exp(log_share)
        relieved = exp(larger(by_fast, by_slow))
        slope = share + select(by_fast > by_slow, p.fast_order, p.slow_order) * relieved
        excess = share + relieved - 1.0
        refining = refining & (excess > 1e-10)
        if not some(refining):
            break
        log_share -= select(refining, excess / slope, <real>0.0)
    share = share * (1.0 - excess / slope)
    cdef Vec2 n = per_force * elastic_force
    cdef real secant = share * stiffness
    tangent[0] = secant - outer((secant * (1.0 - 1.0 / slope)) * n, n)
    return share * elastic_force


cdef inline real cooling_factor(const LeadHeating* p, real time) noexcept nogil:
    """1/F + 1.274 (t_s/a) tau^(-1/3), of Kalpakidis and Constantinou (2009)."""
    cdef real tau = larger(p.diffusion_rate * time, 1e-30)
    cdef real per_root = inverse_sqrt(M_PI * tau)
    cdef real q = 0.25 * tau
    cdef real plates = tau * (
        2.0 * per_root - (2.0 - q * (1.0 + q * (1.0 + 3.75 * q))) * (1.0 / M_PI)
    )
    cdef mask late = tau >= 0.6
    if some(late):
        q = 0.25 / tau
        q = 1.0 - q * (1.0 / 3.0 - q * (1.0 / 6.0 - q * (1.0 / 12.0)))
        plates = select(late, 8.0 / (3.0 * M_PI) - 0.5 * q * per_root, plates)
    return 1.0 / plates + p.shim_share * power(tau, -1.0 / 3.0)


cdef void lead_core(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """The strength is that of the temperature at the start of the step."""
    cdef const LeadCoreParameters* p = <const LeadCoreParameters*>parameters
    cdef const LeadCoreState* before = <const LeadCoreState*>committed
    cdef LeadCoreState* after = <LeadCoreState*>trial
    cdef real stiffness = p.cold.hysteretic_stiffness
    cdef real strength = p.cold.characteristic_strength
    cdef mask heats = p.heat.softening > 0.0
    cdef mask creeps = p.rate.height > 0.0
    if some(heats):
        strength = strength * exp(-p.heat.softening * before.temperature_rise)

    cdef Vec2 elastic = vector(before.lead_force) + stiffness * demand.increment
    cdef Mat2 tangent, creeping_tangent
    cdef Vec2 lead = return_to_circle(elastic, stiffness, strength, &tangent)
    cdef Vec2 creeping
    if some(creeps):
        creeping = creeping_lead_force(
            &p.rate, elastic, stiffness, strength, demand.time_step, &creeping_tangent
        )
        lead = select(creeps, creeping, lead)
        tangent = select(creeps, creeping_tangent, tangent)

    store(&after.lead_force, lead)
    after.time = before.time + demand.time_step
    after.temperature_rise = 0.0
    cdef real work, loss
    if some(heats):
        work = dot(lead, elastic - lead) / stiffness
        loss = p.heat.conductance * cooling_factor(&p.heat, after.time)
        after.temperature_rise = (
            before.temperature_rise + p.heat.inverse_heat_capacity * work
        ) / (1.0 + p.heat.inverse_heat_capacity * loss * demand.time_step)
    response.force = p.cold.post_yield_stiffness * demand.deformation + lead
    response.stiffness = p.cold.post_yield_stiffness + tangent


cdef LeadCoreParameters lead_core_parameters
cdef LeadCoreState lead_core_state
register("lead_core", lead_core, lead_core_parameters, lead_core_state)
