# One time step of every lane: predict, find equilibrium, commit; halve where it fails.

cdef extern from *:
    const double SMALLEST_FRACTION "(1.0 / 1024)"
    const double GRAVITY "9.80665"


cdef void share_constants(System* s) noexcept nogil:
    share_values(&s.stiffness)
    share_values(&s.damped_stiffness)
    share_values(&s.damping)
    share_values(&s.resistance)
    share_values(&s.gauges)


cdef void set_step(System* s, real step) noexcept nogil:
    """Form the linear part of the step's matrix, and condense it onto the links."""
    cdef int i
    s.step = step
    s.to_displacement = s.settings.beta * step * step
    s.to_velocity = s.settings.gamma * step
    s.carried_displacement = 0.5 * step * step - s.to_displacement
    s.carried_velocity = step - s.to_velocity
    s.inertia_weight = 1.0 / (1.0 + s.settings.alpha)
    s.history_weight = s.settings.alpha * s.inertia_weight
    s.uses_hht = some(s.settings.alpha < 0.0)
    clear(s.factors.value, pivot_slot(&s.factors, s.size))
    for i in range(s.size):
        s.factors.value[pivot_slot(&s.factors, i)] = s.inertia_weight * s.mass[i]
    add_entries(&s.factors, &s.damping, s.to_velocity)
    add_entries(&s.factors, &s.stiffness, s.to_displacement)
    add_entries(
        &s.factors,
        &s.damped_stiffness,
        s.to_displacement + s.settings.damping_time * s.to_velocity,
    )
    condense_matrix(s)
    for i in range(s.link_count):
        s.links[i].demand.time_step = step


cdef inline real load_factor(const System* s, const real* excitation) noexcept nogil:
    if s.vertical_channel < 0:
        return 1.0
    return larger(0.0, 1.0 + excitation[s.vertical_channel] * (1.0 / GRAVITY))


cdef inline void subtract_response(
    System* s, real* total, const Sparse* matrix, real on_u, real on_v, real on_a
) noexcept nogil:
    """Subtract a matrix times a combination of displacement, velocity, acceleration."""
    cdef int index, i
    for index in range(matrix.column_count):
        i = matrix.column[index]
        s.operand[i] = (
            on_u * s.displacement[i] + on_v * s.velocity[i] + on_a * s.acceleration[i]
        )
    subtract_product(total, matrix, s.operand)


cdef inline void add_linear_forces(
    System* s, real* total, const real* excitation, real ahead
) noexcept nogil:
    """Add p - C v* - K u*, predicted for a time `ahead`: the step, or zero."""
    cdef real lag = s.settings.damping_time
    subtract_product(total, &s.resistance, excitation)
    if s.stiffness.slice_count:
        subtract_response(s, total, &s.stiffness, 1.0, ahead, s.carried_displacement)
    if s.damping.slice_count:
        subtract_response(s, total, &s.damping, 0.0, 1.0, s.carried_velocity)
    if s.damped_stiffness.slice_count:
        subtract_response(
            s, total, &s.damped_stiffness,
            1.0, ahead + lag, s.carried_displacement + lag * s.carried_velocity,
        )


cdef mask attempt(System* s, const real* excitation, mask lanes) noexcept nogil:
    """Try a step to the given excitation; return the lanes that did not converge."""
    cdef real load = load_factor(s, excitation)
    cdef Link* link
    cdef Vec2 rate, acceleration
    cdef int i
    for i in range(s.link_count):
        link = s.links + i
        rate, acceleration = link.memory.rate, link.memory.acceleration
        link.acceleration = acceleration
        link.predicted_increment = s.step * rate + s.carried_displacement * acceleration
        link.predicted_rate = rate + s.carried_velocity * acceleration
        link.demand.load_factor = load
    if s.uses_hht:
        for i in range(s.size):
            s.right_side[i] = -s.history_weight * s.unbalance[i]
    else:
        clear(s.right_side, s.size)
    add_linear_forces(s, s.right_side, excitation, s.step)
    condense_right_side(s)
    return find_equilibrium(s, lanes)


cdef inline void commit_link(System* s, int index) noexcept nogil:
    cdef Link* link = s.links + index
    cdef LinkMemory* memory = link.memory
    s.link_deformation[index] = link.demand.deformation
    s.link_force[index] = link.restoring_force
    memory.rate = link.demand.rate
    memory.acceleration = link.acceleration
    memory.largest_force_squared = larger(
        memory.largest_force_squared, dot(link.force, link.force)
    )
    if link.tangent_damped:
        memory.damping_force = link.force - link.restoring_force
        memory.stiffness = link.response.stiffness
    copy(link.committed, link.trial, link.state_count)


cdef void commit(System* s, const real* excitation) noexcept nogil:
    cdef const real* solved = recover_accelerations(s)
    cdef real a, u, v
    cdef int i
    if s.tracks_energy:
        add_work(s, excitation, solved)
    for i in range(s.size):
        a = solved[i]
        u = s.displacement[i] + displacement_change(s, i, a)
        v = s.velocity[i] + velocity_change(s, i, a)
        s.displacement[i], s.velocity[i], s.acceleration[i] = u, v, a
        if s.uses_hht:
            s.unbalance[i] = (
                s.inertia_weight * s.mass[i] * a + s.history_weight * s.unbalance[i]
            )
    copy(s.excitation, excitation, s.channel_count)
    for i in range(s.link_count):
        commit_link(s, i)


cdef inline void save_state(System* s) noexcept nogil:
    copy(s.saved_state, s.state, s.state_count)


cdef void restore_state_except(System* s, mask lanes) noexcept nogil:
    cdef int i
    for i in range(s.state_count):
        s.state[i] = select(lanes, s.state[i], s.saved_state[i])


cdef void commit_lanes(System* s, const real* excitation, mask lanes) noexcept nogil:
    save_state(s)
    commit(s, excitation)
    restore_state_except(s, lanes)


cdef void begin(System* s, const real* excitation, mask lanes) noexcept nogil:
    """Put lanes in their initial state, with the acceleration that balances it."""
    cdef Link* link
    cdef int i
    save_state(s)
    clear(s.state, s.state_count)
    copy(s.displacement, s.initial_displacement, s.size)
    copy(s.velocity, s.initial_velocity, s.size)
    copy(s.law_states, s.initial_law_states, s.law_state_count)
    copy(s.excitation, excitation, s.channel_count)
    add_linear_forces(s, s.unbalance, excitation, 0.0)
    for i in range(s.link_count):
        link = s.links + i
        link.acceleration = vec(0.0, 0.0)
        link.predicted_increment = gather(link, s.displacement)
        link.predicted_rate = gather(link, s.velocity)
        link.demand.load_factor = load_factor(s, excitation)
        evaluate(s, i, False)
        commit_link(s, i)
        subtract_force(link, link.force, s.unbalance)
    for i in range(s.size):
        s.unbalance[i] = select(s.mass[i] > 0.0, s.unbalance[i], <real>0.0)
        s.acceleration[i] = s.unbalance[i] / (s.mass[i] + TINY)
    for i in range(s.link_count):
        s.links[i].memory.acceleration = gather(s.links + i, s.acceleration)
    restore_state_except(s, lanes)


cdef mask advance_in_parts(
    System* s, const real* end, real* scratch, mask lanes, int* blamed
) noexcept nogil:
    """Repeat a failed step in ever smaller parts; return the lanes that still fail.

    `scratch` has room for two excitations. `blamed` receives each failure's link.
    """
    cdef real* start = scratch + s.channel_count
    cdef real whole = s.step
    cdef real reached = 0.0
    cdef real fraction = 0.5
    cdef mask failed = False
    cdef mask stalled, hopeless
    cdef int i
    copy(start, s.excitation, s.channel_count)
    while some(lanes):
        set_step(s, fraction * whole)
        for i in range(s.channel_count):
            scratch[i] = start[i] + (reached + fraction) * (end[i] - start[i])
        stalled = attempt(s, scratch, lanes)
        hopeless = stalled & (fraction <= SMALLEST_FRACTION)
        for i in range(LANES):
            if is_set(hopeless, i):
                blamed[i] = worst_link(s, i)
        commit_lanes(s, scratch, lanes & (not stalled))
        reached = select(lanes & (not stalled), reached + fraction, reached)
        fraction = select(stalled, 0.5 * fraction, fraction)
        failed = failed | hopeless
        lanes = lanes & (reached < 1.0) & (not hopeless)
    set_step(s, whole)
    return failed


cdef inline void raise_peaks(real* peak, const int* slot, Vec2 reading) noexcept nogil:
    peak[slot[0]] = larger(peak[slot[0]], absolute(reading.x))
    peak[slot[1]] = larger(peak[slot[1]], absolute(reading.y))
    peak[slot[2]] = larger(peak[slot[2]], dot(reading, reading))


cdef inline void update_peaks(System* s) noexcept nogil:
    cdef const Slice* rows
    cdef Sums readings
    cdef int i
    for i in range(s.gauges.slice_count):
        rows = s.gauges.slices + i
        readings = slice_sums(&s.gauges, rows, s.state)
        raise_peaks(s.peaks, s.peak_slot + 6 * i, readings.first)
        raise_peaks(s.peaks, s.peak_slot + 6 * i + 3, readings.second)
