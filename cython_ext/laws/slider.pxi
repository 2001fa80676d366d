cdef struct FrictionVariation:
    real slow_loss          # 1 - mu_slow / mu_fast
    real rate_parameter
    real pressure_loss      # of log mu, when the normal force doubles

cdef struct SliderParameters:
    real sticking_stiffness
    real pendulum_stiffness     # W / R
    real friction_force         # when fast, under the static load
    FrictionVariation variation

cdef struct SliderState:
    Pair friction


cdef inline real friction_factor(
    const FrictionVariation* p, const Demand* demand, Vec2* rate_gradient
) noexcept nogil:
    """mu over its fast value under the static load, and its derivative by the rate."""
    cdef real factor = 1.0
    cdef real per_speed, loss
    rate_gradient[0] = vec(0.0, 0.0)
    if some(p.pressure_loss > 0.0):
        factor = exp(p.pressure_loss * (1.0 - demand.load_factor))
    if some(p.slow_loss > 0.0):
        per_speed = inverse_length(demand.rate)
        loss = factor * p.slow_loss * exp(
            -p.rate_parameter * dot(demand.rate, demand.rate) * per_speed
        )
        rate_gradient[0] = (loss * p.rate_parameter * per_speed) * demand.rate
        factor = factor - loss
    return factor


cdef void slider(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """Friction on a flat or spherical surface. Both forces follow the normal force."""
    cdef const SliderParameters* p = <const SliderParameters*>parameters
    cdef const SliderState* before = <const SliderState*>committed
    cdef Vec2 rate_gradient
    cdef real fast = demand.load_factor * p.friction_force
    cdef real strength = fast * friction_factor(&p.variation, demand, &rate_gradient)
    cdef real pendulum = demand.load_factor * p.pendulum_stiffness
    cdef Vec2 stuck = vector(before.friction) + p.sticking_stiffness * demand.increment
    cdef Mat2 tangent
    cdef Vec2 friction = return_to_circle(
        stuck, p.sticking_stiffness, strength, &tangent
    )
    store(&(<SliderState*>trial).friction, friction)
    response.force = pendulum * demand.deformation + friction
    response.stiffness = pendulum + tangent
    response.damping = diagonal(0.0, 0.0)
    cdef mask slides
    if some(p.variation.slow_loss > 0.0):
        slides = dot(stuck, stuck) > strength * strength
        response.damping = outer(
            select(slides, fast * inverse_length(stuck), <real>0.0) * stuck,
            rate_gradient,
        )


cdef SliderParameters slider_parameters
cdef SliderState slider_state
register("slider", slider, slider_parameters, slider_state)
register("rate_slider", slider, slider_parameters, slider_state, True)
