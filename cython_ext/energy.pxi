# The energy balance in relative motion. Work is summed by the trapezoidal rule, and
# each term is found apart from the others, so that their sum is a check.

cdef void add_work(System* s, const real* excitation, const real* a) noexcept nogil:
    """Add the work done in a converged step that is about to be committed."""
    cdef real* velocity_sum = s.solution
    cdef real* half_move = s.acceleration_change
    cdef real* excitation_sum = s.operand
    cdef const Link* link
    cdef Vec2 half_increment
    cdef int i
    for i in range(s.size):
        velocity_sum[i] = 2.0 * s.velocity[i] + velocity_change(s, i, a[i])
        half_move[i] = 0.5 * displacement_change(s, i, a[i])
    for i in range(s.channel_count):
        excitation_sum[i] = s.excitation[i] + excitation[i]
    s.energy.input -= form(half_move, &s.resistance, excitation_sum)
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


cdef void check_balance(System* s, bint at_start) noexcept nogil:
    cdef const Energy* e = s.energy
    cdef Balance* balance = s.balance
    cdef real total = e.kinetic + e.damping + e.strain - e.input
    cdef real largest = larger(
        larger(e.kinetic, absolute(e.damping)),
        larger(absolute(e.strain), absolute(e.input)),
    )
    cdef int i
    for i in range(s.link_count):
        total += s.link_work[i]
        largest = larger(largest, absolute(s.link_work[i]))
    if at_start:
        balance.initial_total = total
    balance.energy = larger(largest, balance.energy)
    total -= balance.initial_total
    balance.imbalance = larger(absolute(total), balance.imbalance)


cdef inline real energy_error(const Balance* balance) noexcept nogil:
    return balance.imbalance / (balance.energy + TINY)
