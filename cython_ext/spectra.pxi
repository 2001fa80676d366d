# Peak responses of linear oscillators to a pair of accelerations, one period a lane.
#
# The caller supplies the exact recurrence (motions/oscillators.py). An oscillator's
# state is a complex number, held as a Vec2 whose y is the pseudo-acceleration.

from cpython.exc cimport PyErr_CheckSignals


cdef struct Recurrence:
    Mat2 carry
    Vec2 from_start
    Vec2 from_end


# Each step is `parts` recurrences from its start, the last of which reaches its end.
cdef struct Oscillators:
    Recurrence* recurrences
    int parts
    const double* ground_x
    const double* ground_y
    Py_ssize_t points


# The points of the orbit that reach furthest towards 0, 45, 90 and 135 degrees.
cdef struct Corners:
    Vec2 point[4]
    real reach[4]


# Peak projections of each lane's orbit. Here the lanes of a `real` hold directions.
cdef struct Fan:
    real* cosines
    real* sines
    real* peaks
    int blocks


cdef inline Vec2 oscillate(
    const Recurrence* recurrence, Vec2 state, const double* ground
) noexcept nogil:
    return (
        <real>ground[0] * recurrence.from_start + <real>ground[1] * recurrence.from_end
    ) + recurrence.carry * state


cdef inline Vec2 corner_direction(int corner) noexcept nogil:
    return vec(
        <real>(1.0 if corner < 2 else 2.0 - corner), <real>(1.0 if corner else 0.0)
    )


cdef inline void push_corners(Corners* corners, Vec2 point) noexcept nogil:
    cdef int k
    cdef real reach
    for k in range(4):
        reach = absolute(dot(corner_direction(k), point))
        corners.point[k] = select(reach > corners.reach[k], point, corners.point[k])
        corners.reach[k] = larger(reach, corners.reach[k])


cdef void trace_peaks(
    const Oscillators* group, real* peaks, Corners* corners
) noexcept nogil:
    """Peaks of x, of y and of the vector; and rough corners, unless that is NULL."""
    cdef Vec2 state_x = vec(0.0, 0.0), state_y = state_x, end_x, end_y, point
    cdef real peak_x = 0.0, peak_y = 0.0, peak_square = 0.0
    cdef Py_ssize_t i
    cdef int part
    end_x = end_y = point = state_x
    for i in range(group.points - 1):
        for part in range(group.parts):
            end_x = oscillate(group.recurrences + part, state_x, group.ground_x + i)
            end_y = oscillate(group.recurrences + part, state_y, group.ground_y + i)
            point = vec(end_x.y, end_y.y)
            peak_x = larger(peak_x, absolute(point.x))
            peak_y = larger(peak_y, absolute(point.y))
            peak_square = larger(peak_square, dot(point, point))
        state_x = end_x
        state_y = end_y
        if corners != NULL and i % 4 == 0:
            push_corners(corners, point)
    peaks[0] = peak_x
    peaks[1] = peak_y
    peaks[2] = sqrt(peak_square)


cdef void spread_fan(Fan* fan, Vec2 point, mask where) noexcept nogil:
    cdef real chosen = select(where, <real>1.0, <real>0.0), x, y
    cdef real* peaks
    cdef int lane, k
    for lane in range(LANES):
        if get(chosen, lane) > 0.0:
            x = get(point.x, lane)
            y = get(point.y, lane)
            peaks = fan.peaks + lane * fan.blocks
            for k in range(fan.blocks):
                peaks[k] = larger(
                    peaks[k], absolute(x * fan.cosines[k] + y * fan.sines[k])
                )


cdef void trace_fan(
    const Oscillators* group, Corners* corners, Fan* fan
) noexcept nogil:
    """Peak projections. The corners and their opposites span an octagon inside the
    orbit's convex hull, and no point in that can be the peak in any direction."""
    cdef Vec2 state_x = vec(0.0, 0.0), state_y = state_x, end_x, end_y, point, edge
    cdef Vec2 vertex[5]
    cdef Vec2 normal[4]
    cdef real distance[4]
    cdef real radius_square = 0.0, excess
    cdef Py_ssize_t i
    cdef int part, k
    for k in range(4):
        point = corners.point[k]
        vertex[k] = sign(dot(corner_direction(k), point)) * point
        radius_square = larger(radius_square, dot(point, point))
        spread_fan(fan, point, radius_square >= 0.0)
    vertex[4] = <real>-1.0 * vertex[0]
    for k in range(4):
        edge = vertex[k + 1] - vertex[k]
        normal[k] = vec(edge.y, -edge.x)
        # The margin keeps rounding from pushing a straight orbit outside.
        distance[k] = absolute(dot(normal[k], vertex[k])) + 1e-13 * radius_square
    end_x = end_y = state_x
    for i in range(group.points - 1):
        for part in range(group.parts):
            end_x = oscillate(group.recurrences + part, state_x, group.ground_x + i)
            end_y = oscillate(group.recurrences + part, state_y, group.ground_y + i)
            point = vec(end_x.y, end_y.y)
            # An octagon that is flat has no edge to close its ends.
            excess = dot(point, point) - radius_square
            for k in range(4):
                excess = larger(excess, absolute(dot(normal[k], point)) - distance[k])
            if some(excess > 0.0):
                spread_fan(fan, point, excess > 0.0)
        state_x = end_x
        state_y = end_y


def oscillator_peaks(
    const double[:, :, ::1] recurrences,
    const int[::1] parts,
    const double[::1] ground_x,
    const double[::1] ground_y,
    const double[:, ::1] directions,
):
    """For each oscillator: the peaks of x, of y, of the vector, and in each direction.

    `recurrences[i]` ends with the whole step, and only its last `parts[i]` rows are
    needed. A direction is a cosine and a sine.
    """
    cdef int count = recurrences.shape[0], most_parts = recurrences.shape[1]
    cdef int angles = directions.shape[0], first, lane, filled, k
    cdef int terms = sizeof(Recurrence) // sizeof(real)
    cdef double[:, ::1] peaks = np.zeros((count, 3 + angles))
    cdef Arena arena = Arena()
    cdef real* table = arena.reals(most_parts * terms)
    cdef real* found = arena.reals(3)
    cdef Corners* corners = <Corners*>arena.allocate(sizeof(Corners))
    cdef Oscillators group
    cdef Fan fan
    cdef unsigned flags
    if recurrences.shape[2] != terms or ground_x.shape[0] != ground_y.shape[0]:
        raise ValueError("the arrays do not match")
    group.ground_x = &ground_x[0]
    group.ground_y = &ground_y[0]
    group.points = ground_x.shape[0]
    fan.blocks = (angles + LANES - 1) // LANES
    fan.cosines = arena.reals(fan.blocks)
    fan.sines = arena.reals(fan.blocks)
    fan.peaks = arena.reals(LANES * fan.blocks)
    for k in range(angles):
        put(fan.cosines + k // LANES, k % LANES, directions[k, 0])
        put(fan.sines + k // LANES, k % LANES, directions[k, 1])

    for first in range(0, count, LANES):
        with nogil:
            flags = flush_denormals()
            filled = min(LANES, count - first)
            group.parts = 1
            clear(table, most_parts * terms)
            for lane in range(filled):
                fill_lane(
                    table, lane, &recurrences[first + lane, 0, 0], most_parts * terms
                )
                group.parts = max(group.parts, parts[first + lane])
            group.recurrences = <Recurrence*>table + (most_parts - group.parts)
            clear(<real*>corners, sizeof(Corners) // sizeof(real))
            trace_peaks(&group, found, corners if angles else NULL)
            if angles:
                clear(fan.peaks, LANES * fan.blocks)
                trace_fan(&group, corners, &fan)
            for lane in range(filled):
                read_lane(&peaks[first + lane, 0], found, lane, 3)
                for k in range(angles):
                    peaks[first + lane, 3 + k] = get(
                        fan.peaks[lane * fan.blocks + k // LANES], k % LANES
                    )
            restore_denormals(flags)
        PyErr_CheckSignals()
    return np.asarray(peaks)
