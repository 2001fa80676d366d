cdef struct ViscousDamperParameters:
    real coefficient
    real exponent
    real stiffness

cdef struct ViscousDamperState:
    real force
    real piston_velocity
    real relaxation_time    # the slope of force against velocity, over the stiffness


cdef void viscous_damper(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """A dashpot, F = c |v|^exponent sgn v, in series with a spring.

    The piston moves at a weighted mean of its old and new velocity. Equal weights, the
    trapezoidal rule, would ring when the step is longer than the relaxation time, so
    the old one's weight then fades. That gives F + k h weight v(F) = the force with
    the piston held, which is convex in log F: Newton's method falls on it from above.
    """
    cdef const ViscousDamperParameters* p = <const ViscousDamperParameters*>parameters
    cdef const ViscousDamperState* before = <const ViscousDamperState*>committed
    cdef ViscousDamperState* after = <ViscousDamperState*>trial
    cdef real memory = smaller(before.relaxation_time / demand.time_step, 1e6)
    cdef real lag = memory * (1.0 + 2.0 * memory)
    cdef real old_weight = lag / (1.0 + 2.0 * lag)
    cdef real relief = (1.0 - old_weight) * p.stiffness * demand.time_step
    cdef real held = (
        before.force + p.stiffness * demand.increment.x
        - old_weight * p.stiffness * demand.time_step * before.piston_velocity
    )
    cdef real total = larger(absolute(held), 1e-30 * p.coefficient)

    # the shares of the total that the force and the piston's movement take
    cdef real order = 1.0 / p.exponent
    cdef real offset = log(relief / total) + order * log(total / p.coefficient)
    cdef real log_share = smaller(0.0, -p.exponent * offset)
    cdef real share, moved, excess
    cdef mask refining
    for _ in range(30):
        share = exp(log_share)
        moved = exp(offset + order * log_share)
        excess = share + moved
        refining = excess > 1.0 + 1e-13
        if not some(refining):
            break
        log_share -= select(
            refining, log(excess) * excess / (share + order * moved), <real>0.0
        )

    after.force = share * held
    after.piston_velocity = moved * held / relief
    after.relaxation_time = share * relief / (p.stiffness * order * moved + TINY)
    respond_axially(
        response, share * held, p.stiffness * share / (share + order * moved)
    )


cdef ViscousDamperParameters viscous_damper_parameters
cdef ViscousDamperState viscous_damper_state
register(
    "viscous_damper", viscous_damper, viscous_damper_parameters, viscous_damper_state
)
