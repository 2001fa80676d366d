# A law written in Python, called lane by lane with the interpreter's lock.

cdef struct PythonLawParameters:
    real token              # its key in PYTHON_LAWS of the 1-lane core
    real state_count

cdef enum:
    DEMAND_SIZE = 8
    RESPONSE_SIZE = 10

# Each takes the numbers of a state and a `Demand`, and returns those of a `Response`
# and the trial state.
PYTHON_LAWS = {}


cdef call_python_law(
    const PythonLawParameters* p,
    const real* committed,
    real* trial,
    const real* demand,
    real* response,
    int lane,
):
    cdef int i, state_count = <int>get(p.state_count, lane)
    laws = sys.modules["isobridge._core.lanes1"].PYTHON_LAWS
    numbers, state = laws[get(p.token, lane)](
        [get(committed[i], lane) for i in range(state_count)],
        [get(demand[i], lane) for i in range(DEMAND_SIZE)],
    )
    for i in range(RESPONSE_SIZE):
        put(response + i, lane, numbers[i])
    for i in range(state_count):
        put(trial + i, lane, state[i])


cdef void python_law(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept with gil:
    """After one exception no more calls are made, until the caller has raised it."""
    cdef const PythonLawParameters* p = <const PythonLawParameters*>parameters
    cdef int i, lane
    for i in range(RESPONSE_SIZE):
        (<real*>response)[i] = NAN
    if hasattr(law_failure, "error"):
        return
    try:
        for lane in range(LANES):
            if get(p.token, lane) > 0.0:
                call_python_law(
                    p, committed, trial, <const real*>demand, <real*>response, lane
                )
    except BaseException as error:
        law_failure.error = error


cdef PythonLawParameters python_parameters
register("python", python_law, python_parameters, {}, True)
