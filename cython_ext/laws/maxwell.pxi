cdef struct MaxwellParameters:
    real stiffness
    real relaxation_rate    # stiffness over viscosity

cdef struct MaxwellState:
    Pair force


cdef void maxwell(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """A spring and a dashpot in series (Grant et al. 2005, Eq. 4.31).

    The update is exact for a step of constant velocity.
    """
    cdef const MaxwellParameters* p = <const MaxwellParameters*>parameters
    cdef const MaxwellState* before = <const MaxwellState*>committed
    cdef real age = p.relaxation_rate * demand.time_step
    cdef real remaining = exp(-age)
    cdef real stiffness = p.stiffness * select(
        age < 1e-4, 1.0 - age * (0.5 - age / 6.0), (1.0 - remaining) / (age + TINY)
    )
    response.force = remaining * vector(before.force) + stiffness * demand.increment
    response.stiffness = diagonal(stiffness, stiffness)
    store(&(<MaxwellState*>trial).force, response.force)


cdef MaxwellParameters maxwell_parameters
cdef MaxwellState maxwell_state
register("maxwell", maxwell, maxwell_parameters, maxwell_state)
