# A block of steps of every lane: the innermost loop.

cdef extern from "lanes.h" nogil:
    int flattened "LANES_FLATTENED"(int call)

cdef enum:
    PIER_EQUATIONS = 4      # of a deck and a pier's top, each in x and y

cdef struct Block:
    mask busy
    mask stalled            # in the last step, which those lanes have yet to take
    int count
    const real* excitations
    double* history         # the row of its first step, if one is kept


cdef inline void observe(
    System* s, double* history, int row, bint at_start
) noexcept nogil:
    update_peaks(s)
    if s.tracks_energy:
        measure_stored_energy(s)
        check_balance(s, at_start)
        read_lane(history + row * s.recorded_count, s.state, 0, s.recorded_count)


cdef inline int take_steps(System* s, Block* block) noexcept nogil:
    """Step until the block ends or a lane stalls; return the steps tried."""
    cdef const real* excitation
    cdef mask stalled
    cdef int step
    for step in range(block.count):
        excitation = block.excitations + step * s.channel_count
        stalled = attempt(s, excitation, block.busy)
        # One call commits either way, so a lane rounds alike whatever the others do.
        if some(stalled):
            save_state(s)
        commit(s, excitation)
        if some(stalled):
            restore_state_except(s, not stalled)
            block.stalled = stalled
            return step + 1
        observe(s, block.history, step, False)
    return block.count


cdef inline int take_pier_steps(const System* s, Block* block) noexcept nogil:
    """The same steps on a copy whose sizes the compiler knows, and can unroll."""
    cdef System pier = s[0]
    pier.has_lone_link = True
    pier.link_count = 1
    pier.size = pier.factors.linear_count = PIER_EQUATIONS
    pier.channel_count = 2
    return take_steps(&pier, block)


cdef inline int take_block(System* s, Block* block) noexcept nogil:
    if s.has_lone_link and s.size == PIER_EQUATIONS and s.channel_count == 2:
        return flattened(take_pier_steps(s, block))
    return take_steps(s, block)
