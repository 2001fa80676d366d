cdef struct BilinearParameters:
    real hysteretic_stiffness   # initial less post-yield stiffness
    real post_yield_stiffness
    real characteristic_strength

cdef struct BilinearState:
    Pair hysteretic_force


cdef inline Vec2 return_to_circle(
    Vec2 elastic_force, real stiffness, real strength, Mat2* tangent
) noexcept nogil:
    """The force of an elastic-plastic spring with a circular yield surface."""
    cdef real per_force = inverse_length(elastic_force)
    cdef real shrink = smaller(strength * per_force, 1.0)
    cdef Vec2 normal = select(shrink < 1.0, per_force, <real>0.0) * elastic_force
    cdef real secant = shrink * stiffness
    tangent[0] = secant - outer(secant * normal, normal)
    return shrink * elastic_force


cdef void bilinear(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """Plasticity with kinematic hardening (Grant et al. 2005, §3.2.1)."""
    cdef const BilinearParameters* p = <const BilinearParameters*>parameters
    cdef const BilinearState* before = <const BilinearState*>committed
    cdef Mat2 tangent
    cdef Vec2 hysteretic = return_to_circle(
        vector(before.hysteretic_force) + p.hysteretic_stiffness * demand.increment,
        p.hysteretic_stiffness,
        p.characteristic_strength,
        &tangent,
    )
    store(&(<BilinearState*>trial).hysteretic_force, hysteretic)
    response.force = p.post_yield_stiffness * demand.deformation + hysteretic
    if not demand.force_only:
        response.stiffness = p.post_yield_stiffness + tangent


cdef BilinearParameters bilinear_parameters
cdef BilinearState bilinear_state
register("bilinear", bilinear, bilinear_parameters, bilinear_state)
force_only_laws.add("bilinear")
