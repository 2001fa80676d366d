cdef struct TakedaParameters:
    real stiffness
    real yield_force
    real post_yield_stiffness
    real alpha
    real beta

# One side of the loop, measured in that side's own direction.
cdef struct TakedaSide:
    real peak
    real unloading_stiffness
    real reloading_origin
    real reloading_stiffness
    real reloading_end          # where the reloading line meets the backbone

cdef struct TakedaState:
    real force
    TakedaSide positive
    TakedaSide negative


cdef inline void choose_side(
    TakedaSide* target, mask where, const TakedaSide* yes, const TakedaSide* no
) noexcept nogil:
    cdef size_t i
    for i in range(sizeof(TakedaSide) // sizeof(real)):
        (<real*>target)[i] = select(where, (<const real*>yes)[i], (<const real*>no)[i])


cdef void takeda(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """The modified Takeda rule (Otani and Sozen 1972; Grant et al. 2005, Eq. 6.2).

    Everything is mirrored so that the step moves forward. Each branch is a straight
    line in closed form, so one large step equals many small ones.
    """
    cdef const TakedaParameters* p = <const TakedaParameters*>parameters
    cdef const TakedaState* before = <const TakedaState*>committed
    cdef TakedaState* after = <TakedaState*>trial
    cdef real heading = sign(demand.increment.x)
    cdef mask forward = heading > 0.0
    cdef real u = heading * demand.deformation.x
    cdef real travel = heading * demand.increment.x
    cdef real start_force = heading * before.force
    cdef real yield_displacement = p.yield_force / p.stiffness
    cdef real intercept = p.yield_force - p.post_yield_stiffness * yield_displacement
    cdef TakedaSide ahead, behind
    choose_side(&ahead, forward, &before.positive, &before.negative)
    choose_side(&behind, forward, &before.negative, &before.positive)

    # unloading from the side behind; past zero force, aim at the side ahead
    cdef real unloaded = start_force + behind.unloading_stiffness * travel
    cdef mask unloading = unloaded < 0.0
    cdef mask crosses = (start_force <= 0.0) & (not unloading)
    cdef real origin, target, target_force, slope
    if some(crosses):
        origin = u - unloaded / behind.unloading_stiffness
        target = ahead.peak - p.beta * (ahead.peak - yield_displacement)
        target_force = intercept + p.post_yield_stiffness * target
        # Reloading is never stiffer than unloading, or small loops would gain energy.
        slope = target_force / larger(
            target - origin, target_force / ahead.unloading_stiffness
        )
        target = select(
            slope * (target - origin) < target_force * (1.0 - 1e-9),
            (intercept + slope * origin) / (slope - p.post_yield_stiffness),
            target,
        )
        ahead.reloading_origin = select(crosses, origin, ahead.reloading_origin)
        ahead.reloading_stiffness = select(crosses, slope, ahead.reloading_stiffness)
        ahead.reloading_end = select(crosses, target, ahead.reloading_end)

    cdef mask on_backbone = u > ahead.reloading_end
    cdef real force = select(
        on_backbone,
        intercept + p.post_yield_stiffness * u,
        ahead.reloading_stiffness * (u - ahead.reloading_origin),
    )
    cdef real stiffness = select(
        on_backbone, p.post_yield_stiffness, ahead.reloading_stiffness
    )
    cdef real climbed = start_force + ahead.unloading_stiffness * travel
    cdef mask climbing = (start_force > 0.0) & (climbed < force)
    force = select(unloading, unloaded, select(climbing, climbed, force))
    stiffness = select(
        unloading,
        behind.unloading_stiffness,
        select(climbing, ahead.unloading_stiffness, stiffness),
    )

    # Unloading is never softer than the secant, or it would pass the origin.
    cdef mask new_peak = (u > ahead.peak) & (not unloading)
    if some(new_peak):
        slope = larger(
            p.stiffness * power(u / yield_displacement, -p.alpha),
            p.post_yield_stiffness + intercept / u,
        )
        ahead.peak = select(new_peak, u, ahead.peak)
        ahead.unloading_stiffness = select(new_peak, slope, ahead.unloading_stiffness)

    after.force = heading * force
    choose_side(&after.positive, forward, &ahead, &behind)
    choose_side(&after.negative, forward, &behind, &ahead)
    respond_axially(response, heading * force, stiffness)


cdef TakedaParameters takeda_parameters
cdef TakedaState takeda_state
register("takeda", takeda, takeda_parameters, takeda_state)
