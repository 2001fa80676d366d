# The energy balance in relative motion. Work is summed by the trapezoidal rule, and
# each term is found apart from the others, so that their sum is a check.

cdef void add_work(System* s, const real* excitation) noexcept nogil:
    """Add the work done in a converged step that is about to be committed."""
    cdef const real* a = s.trial_acceleration
    cdef real* velocity_sum = s.solution
    cdef real* half_move = s.acceleration_change
    cdef const Link* link
    cdef Vec2 half_increment
    cdef int i
    for i in range(s.size):
        velocity_sum[i] = s.velocity[i] + s.predicted_velocity[i] + s.to_velocity * a[i]
        half_move[i] = 0.5 * (
            s.predicted_displacement[i] + s.to_displacement * a[i] - s.displacement[i]
        )
    s.energy.input -= (
        form(half_move, &s.resistance, s.excitation)
        + form(half_move, &s.resistance, excitation)
    )
    s.energy.damping += (
        form(half_move, &s.damping, velocity_sum)
        + s.settings.damping_time * form(half_move, &s.damped_stiffness, velocity_sum)
    )
    for i in range(s.link_count):
        link = s.links + i
        half_increment = <real>0.5 * link.demand.increment
        s.link_work[i] += dot(half_increment, s.link_force[i] + link.restoring_force)
        s.energy.damping += dot(
            half_increment,
            link.memory.damping_force + link.force - link.restoring_force,
        )


cdef void measure_stored_energy(System* s) noexcept nogil:
    cdef const real* u = s.displacement
    cdef real kinetic = 0.0
    cdef int i
    for i in range(s.size):
        kinetic += s.mass[i] * s.velocity[i] * s.velocity[i]
    s.energy.kinetic = 0.5 * kinetic
    s.energy.strain = 0.5 * (form(u, &s.stiffness, u) + form(u, &s.damped_stiffness, u))
