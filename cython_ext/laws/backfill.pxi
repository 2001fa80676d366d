cdef struct BackfillParameters:
    real gap
    real stiffness
    real softening      # failure ratio over ultimate force

cdef struct BackfillState:
    real widening       # of the gap, by the soil's permanent set


cdef void backfill(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """Hyperbolic passive resistance in compression, with linear unloading."""
    cdef const BackfillParameters* p = <const BackfillParameters*>parameters
    cdef const BackfillState* before = <const BackfillState*>committed
    cdef real push = -demand.deformation.x - p.gap
    cdef real ratio = 1.0 / (1.0 + p.stiffness * p.softening * larger(push, 0.0))
    cdef real virgin_widening = larger(push, 0.0) * (1.0 - ratio)
    cdef real widening = larger(virgin_widening, before.widening)
    cdef real stiffness = select(
        virgin_widening > before.widening, p.stiffness * ratio * ratio, p.stiffness
    )
    (<BackfillState*>trial).widening = widening
    respond_axially(
        response,
        -p.stiffness * larger(push - widening, 0.0),
        select(push < widening, <real>0.0, stiffness),
    )


cdef BackfillParameters backfill_parameters
cdef BackfillState backfill_state
register("backfill", backfill, backfill_parameters, backfill_state)
