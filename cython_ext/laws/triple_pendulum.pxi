# Three pendulums with stops, and a stiff spring, in series (Fenz and Constantinou
# 2008). Forces here are divided by the static normal force.
#
# A pendulum's position follows from the force, so the force is the one unknown, and
# the equation for it is the gradient of a convex function.

cdef struct Pendulum:
    real radius
    real curvature
    real friction
    real travel             # to the stop

cdef struct TriplePendulumParameters:
    Pendulum pendulums[3]
    real weight
    real elastic_flexibility
    real stop_stiffness
    FrictionVariation variation

cdef struct TriplePendulumState:
    Pair positions[3]
    Pair force
    Pair tangent_x          # the rows of the last tangent, for a first guess
    Pair tangent_y

cdef struct Slide:
    Vec2 position
    Vec2 direction
    Mat2 flexibility
    real stop_curvature     # from the last pass, where the next one starts


cdef inline void slide_freely(
    real radius, real curvature, real friction, Vec2 start, Vec2 force, Slide* slide
) noexcept nogil:
    cdef Vec2 drive = force - curvature * start
    cdef real per_drive = inverse_length(drive)
    cdef real held = friction * per_drive
    cdef real reach = select(held < 1.0, radius, <real>0.0)
    cdef real across = reach * (1.0 - held)
    slide.direction = per_drive * drive
    slide.position = start + across * drive
    slide.flexibility = across + outer(
        (reach * held) * slide.direction, slide.direction
    )


cdef void slide_against_stop(
    const Pendulum* p,
    real stop_stiffness,
    Vec2 start,
    Vec2 force,
    mask touching,
    Slide* slide,
) noexcept nogil:
    """The stop's reaction is radial, so it acts as added curvature: find how much."""
    cdef real low = 0.0
    cdef real high = stop_stiffness
    cdef real added = select(
        slide.stop_curvature > 0.0,
        slide.stop_curvature,
        larger(stop_stiffness * (1.0 - p.travel * inverse_length(start)), 0.0),
    )
    cdef real curvature, per_distance, distance, kept, give, excess, guess
    cdef Vec2 outward, yielding
    cdef Slide s
    cdef mask refining = touching
    for _ in range(100):
        curvature = p.curvature + added
        slide_freely(1.0 / curvature, curvature, p.friction, start, force, &s)
        per_distance = inverse_length(s.position)
        distance = dot(s.position, s.position) * per_distance
        outward = per_distance * s.position
        yielding = s.flexibility * outward
        give = dot(outward, yielding)
        kept = 1.0 - added / stop_stiffness
        excess = distance * kept - p.travel
        refining = refining & (absolute(excess) > 1e-12 * p.travel)
        refining = refining & ((excess > 0.0) | (added > 0.0))
        if not some(refining):
            break
        low = select(excess > 0.0, added, low)
        high = select(excess > 0.0, high, added)
        guess = added + excess / (distance * (kept * give + 1.0 / stop_stiffness))
        guess = select((guess > low) & (guess < high), guess, 0.5 * (low + high))
        added = select(refining, guess, added)
    kept = select(added > 0.0, stop_stiffness * kept, <real>0.0)
    s.flexibility = s.flexibility - outer(
        (kept / (1.0 + kept * give)) * yielding, yielding
    )
    slide.stop_curvature = select(touching, added, slide.stop_curvature)
    slide.position = select(touching, s.position, slide.position)
    slide.direction = select(touching, s.direction, slide.direction)
    slide.flexibility = select(touching, s.flexibility, slide.flexibility)


cdef inline Vec2 guess_force(
    const TriplePendulumParameters* p,
    const Pendulum* loaded,
    const TriplePendulumState* before,
    const Demand* demand,
) noexcept nogil:
    """Newton's method as if there were no stops, at the least cost for each pass."""
    cdef Vec2 force = vector(before.force) + vec(
        dot(vector(before.tangent_x), demand.increment),
        dot(vector(before.tangent_y), demand.increment),
    )
    cdef real near = 1e-3 * p.elastic_flexibility * p.pendulums[0].friction
    cdef Vec2 unslid = demand.deformation
    cdef Vec2 centres[3]
    cdef Vec2 start, drive, excess
    cdef real per_drive, held, reach, across, along, xx, xy, yy
    cdef mask refining = True
    cdef int i
    for i in range(3):
        start = vector(before.positions[i])
        unslid = unslid - start
        centres[i] = loaded[i].curvature * start
        reach = loaded[i].travel
        refining = refining & (dot(start, start) < reach * reach)
    for _ in range(8):
        excess = p.elastic_flexibility * force - unslid
        xx = p.elastic_flexibility
        yy = xx
        xy = 0.0
        for i in range(3):
            drive = force - centres[i]
            per_drive = inverse_length(drive)
            held = loaded[i].friction * per_drive
            reach = select(held < 1.0, loaded[i].radius, <real>0.0)
            across = reach - reach * held
            along = (reach * held) * (per_drive * per_drive)
            excess = excess + across * drive
            xx += across + along * drive.x * drive.x
            xy += along * drive.x * drive.y
            yy += across + along * drive.y * drive.y
        force = force - select(refining, 1.0 / (xx * yy - xy * xy), <real>0.0) * vec(
            yy * excess.x - xy * excess.y, xx * excess.y - xy * excess.x
        )
        refining = refining & (dot(excess, excess) > near * near)
        if not some(refining):
            break
    return force


cdef void triple_pendulum(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """Newton's method on the force; after six passes, halve a step that overshoots."""
    cdef const TriplePendulumParameters* p = <const TriplePendulumParameters*>parameters
    cdef const TriplePendulumState* before = <const TriplePendulumState*>committed
    cdef TriplePendulumState* after = <TriplePendulumState*>trial
    cdef Vec2 rate_gradient
    cdef real factor = friction_factor(&p.variation, demand, &rate_gradient)
    cdef real allowed = 1e-6 * p.elastic_flexibility * p.pendulums[0].friction

    # The normal force scales the pendulums, but not the stops. Without any, their
    # positions would have no solution, so a trace of it remains.
    cdef real load = larger(demand.load_factor, 1e-4)
    cdef real per_load = 1.0 / load
    cdef Pendulum loaded[3]
    cdef Slide slides[3]
    cdef int iteration, i
    for i in range(3):
        loaded[i].radius = per_load * p.pendulums[i].radius
        loaded[i].curvature = load * p.pendulums[i].curvature
        loaded[i].friction = load * factor * p.pendulums[i].friction
        loaded[i].travel = p.pendulums[i].travel
        slides[i].stop_curvature = 0.0

    cdef Vec2 force = guess_force(p, loaded, before, demand)
    cdef Vec2 move = vec(0.0, 0.0)
    cdef real start_work = 0.0
    cdef const Pendulum* each
    cdef Vec2 start, excess, newton
    cdef Mat2 flexibility, tangent
    cdef mask touching, overshot, pending = True
    for iteration in range(300):
        excess = p.elastic_flexibility * force - demand.deformation
        flexibility = diagonal(p.elastic_flexibility, p.elastic_flexibility)
        for i in range(3):
            each = &loaded[i]
            start = vector(before.positions[i])
            slide_freely(
                each.radius, each.curvature, each.friction, start, force, &slides[i]
            )
            touching = dot(slides[i].position, slides[i].position) > (
                each.travel * each.travel
            )
            if some(touching):
                slide_against_stop(
                    each, p.stop_stiffness, start, force, touching, &slides[i]
                )
            excess = excess + slides[i].position
            flexibility = flexibility + slides[i].flexibility
        tangent = inverse(flexibility)
        newton = (<real>-1.0) * (tangent * excess)
        pending = pending & (dot(excess, excess) > allowed * allowed)
        if not some(pending):
            break
        if iteration < 6:
            force = select(pending, force + newton, force)
            continue
        overshot = dot(excess, move) > 0.25 * start_work
        move = select(overshot, (<real>0.5) * move, newton)
        start_work = select(overshot, 0.5 * start_work, -dot(excess, newton))
        force = select(pending, select(overshot, force - move, force + move), force)

    # A lane without a solution answers NaN, which makes the time loop halve its step.
    force = select(pending, vec(NAN, NAN), force + newton)
    cdef Vec2 by_friction = vec(0.0, 0.0)
    for i in range(3):
        store(&after.positions[i], slides[i].position + slides[i].flexibility * newton)
    store(&after.force, force)
    store(&after.tangent_x, vec(tangent.xx, tangent.xy))
    store(&after.tangent_y, vec(tangent.yx, tangent.yy))
    tangent = p.weight * tangent
    response.force = p.weight * force
    response.stiffness = tangent
    if some(p.variation.slow_loss > 0.0):
        for i in range(3):
            by_friction = by_friction + (load * p.pendulums[i].friction) * (
                slides[i].flexibility * slides[i].direction
            )
    response.damping = outer(tangent * by_friction, rate_gradient)


cdef TriplePendulumParameters triple_parameters
cdef TriplePendulumState triple_state
register("triple_pendulum", triple_pendulum, triple_parameters, triple_state, True)
