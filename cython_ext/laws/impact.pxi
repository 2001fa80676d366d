cdef struct ImpactParameters:
    real gap
    real stiffness
    real rebound_stiffness
    real closing_sign       # -1 closes in compression, +1 in tension

cdef struct ImpactState:
    real contact_force


cdef void impact(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """A gap whose contact spring unloads more stiffly than it loads.

    After Walton and Braun (1986). The force is continuous, and the coefficient of
    restitution is sqrt(stiffness / rebound_stiffness) whatever the masses.
    """
    cdef const ImpactParameters* p = <const ImpactParameters*>parameters
    cdef const ImpactState* before = <const ImpactState*>committed
    cdef real loading = p.stiffness * (p.closing_sign * demand.deformation.x - p.gap)
    cdef real rebound = (
        before.contact_force + p.rebound_stiffness * p.closing_sign * demand.increment.x
    )
    cdef real force = smaller(loading, rebound)
    cdef real stiffness = select(rebound < loading, p.rebound_stiffness, p.stiffness)
    stiffness = select(force < 0.0, <real>0.0, stiffness)
    force = larger(force, 0.0)
    (<ImpactState*>trial).contact_force = force
    respond_axially(response, p.closing_sign * force, stiffness)


cdef ImpactParameters impact_parameters
cdef ImpactState impact_state
register("impact", impact, impact_parameters, impact_state)
