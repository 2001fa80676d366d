# A law along an imposed path, for many sets of parameters at once.

cdef inline Vec2 point_of(const double[:, ::1] points, Py_ssize_t row) noexcept nogil:
    return vec(points[row, 0], points[row, 1])


def drive(
    str name,
    const double[:, ::1] parameters,
    double[:, ::1] states,
    const double[:, ::1] path,
    const double[:, ::1] rates,
    const double[::1] time_steps,
    const double[::1] load_factors,
    double[:, :, ::1] responses,
):
    """Step from `path[0]` through the other points, once for each row of parameters.

    `rates`, `time_steps` and `load_factors` have a row for each step. `states` is
    updated in place. `responses[set, step]` receives as many of the numbers of a
    `Response` as it has room for.
    """
    cdef Law law = find_law(name)
    cdef int parameter_count = parameters.shape[1], state_count = states.shape[1]
    cdef int wanted = min(<size_t>responses.shape[2], sizeof(Response) // sizeof(real))
    cdef Arena arena = Arena()
    cdef real* lane_parameters = arena.reals(parameter_count)
    cdef real* committed = arena.reals(state_count)
    cdef real* trial = arena.reals(state_count)
    cdef Demand* demand = <Demand*>arena.allocate(sizeof(Demand))
    cdef Response* response = <Response*>arena.allocate(sizeof(Response))
    cdef Py_ssize_t batch, first, row, step, sets = parameters.shape[0]
    cdef int lane, used
    with nogil:
        for batch in range((sets + LANES - 1) // LANES):
            first = batch * LANES
            used = min(LANES, sets - first)
            for lane in range(LANES):
                row = first + min(lane, used - 1)
                fill_lane(lane_parameters, lane, &parameters[row, 0], parameter_count)
                if state_count:
                    fill_lane(committed, lane, &states[row, 0], state_count)
            for step in range(path.shape[0] - 1):
                demand.deformation = point_of(path, step + 1)
                demand.increment = demand.deformation - point_of(path, step)
                demand.rate = point_of(rates, step)
                demand.time_step = time_steps[step]
                demand.load_factor = load_factors[step]
                law(lane_parameters, committed, trial, demand, response)
                committed, trial = trial, committed
                for lane in range(used):
                    read_lane(
                        &responses[first + lane, step, 0], <real*>response, lane, wanted
                    )
            for lane in range(used if state_count else 0):
                read_lane(&states[first + lane, 0], committed, lane, state_count)
    raise_law_failure()
