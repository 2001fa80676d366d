# Kikuchi and Aiken (1997), as in Grant et al. (2005), Eq. 3.4 to 3.6. The law works in
# strains and stresses.

cdef enum:
    REVERSALS_KEPT = 16

cdef struct Cubic:
    real terms[4]           # constant first

cdef struct KikuchiAikenParameters:
    real inverse_thickness
    real elastic_area       # the area, times the factor on each part of the stress
    real hysteretic_area
    real elastic_strain
    real last_strain        # beyond which the compound's formulas are held
    real low_modulus        # G_eq = low_modulus strain^low_power, or else `modulus`
    real low_power
    real modulus_from
    Cubic modulus
    Cubic damping
    Cubic share             # u, the hysteretic part of the peak stress
    real exponent_from
    Cubic exponent
    real hump_from
    real largest_a
    real c

cdef struct Reversal:
    real strain
    real stress             # the hysteretic part
    real hump               # b, of the branch that starts here

cdef struct KikuchiAikenLoop:
    real peak_strain
    real elastic_stress     # at the peak
    real exponent
    real a

cdef struct KikuchiAikenState:
    real heading
    real stress             # the hysteretic part
    KikuchiAikenLoop loop
    real depth              # of `reversals`, newest first; under 2 on the backbone
    Reversal reversals[REVERSALS_KEPT]


cdef inline real cubic(const Cubic* p, real x) noexcept nogil:
    return p.terms[0] + x * (p.terms[1] + x * (p.terms[2] + x * p.terms[3]))


cdef inline real cubic_slope(const Cubic* p, real x) noexcept nogil:
    return p.terms[1] + x * (2.0 * p.terms[2] + 3.0 * x * p.terms[3])


cdef inline real equivalent_modulus(
    const KikuchiAikenParameters* p, real strain, real* slope
) noexcept nogil:
    cdef real low = p.low_modulus * power(strain, p.low_power)
    cdef mask is_low = strain < p.modulus_from
    slope[0] = select(
        is_low, p.low_power * low / strain, cubic_slope(&p.modulus, strain)
    )
    return select(is_low, low, cubic(&p.modulus, strain))


cdef inline real hump_at(const KikuchiAikenParameters* p, real peak) noexcept nogil:
    """b, which gives a loop the area that the largest a cannot."""
    cdef real strain = smaller(peak, p.last_strain)
    cdef real fullness = M_PI * cubic(&p.damping, strain) / cubic(&p.share, strain)
    cdef real corners = 2.0 * (1.0 - exp(-2.0 * p.largest_a)) / p.largest_a
    return select(
        strain < p.hump_from, <real>0.0, p.c * p.c * (fullness - 2.0 + corners)
    )


cdef void shape_loop(
    const KikuchiAikenParameters* p, real peak, mask lanes, KikuchiAikenLoop* loop
) noexcept nogil:
    """The loop through a new peak, with the area that the compound's damping gives."""
    cdef real strain = smaller(larger(peak, p.elastic_strain), p.last_strain)
    cdef real unused
    cdef real share = cubic(&p.share, strain)
    cdef real stress = equivalent_modulus(p, strain, &unused) * peak
    cdef real fullness = M_PI * cubic(&p.damping, strain) / share
    cdef real a = p.largest_a
    for _ in range(16):
        a = (1.0 - exp(-2.0 * a)) / larger(1.0 - 0.5 * fullness, 1e-9)
    a = select(strain < p.hump_from, smaller(a, p.largest_a), p.largest_a)
    cdef real n = cubic(&p.exponent, strain)
    n = select(strain < p.exponent_from, <real>1.0, n)
    loop.peak_strain = select(lanes, peak, loop.peak_strain)
    loop.elastic_stress = select(lanes, (1.0 - share) * stress, loop.elastic_stress)
    loop.exponent = select(lanes, n, loop.exponent)
    loop.a = select(lanes, a, loop.a)


cdef inline void choose_reversal(
    Reversal* target, mask where, const Reversal* source
) noexcept nogil:
    target.strain = select(where, source.strain, target.strain)
    target.stress = select(where, source.stress, target.stress)
    target.hump = select(where, source.hump, target.hump)


cdef void remember(KikuchiAikenState* s, mask lanes, Reversal point) noexcept nogil:
    cdef int i
    for i in range(REVERSALS_KEPT - 1, 0, -1):
        choose_reversal(&s.reversals[i], lanes, &s.reversals[i - 1])
    choose_reversal(&s.reversals[0], lanes, &point)
    s.depth += select(lanes, <real>1.0, <real>0.0)


cdef void forget_loop(KikuchiAikenState* s, mask lanes) noexcept nogil:
    cdef int i
    for i in range(REVERSALS_KEPT - 2):
        choose_reversal(&s.reversals[i], lanes, &s.reversals[i + 2])
    s.depth -= select(lanes, <real>2.0, <real>0.0)


cdef void start_branch(
    const KikuchiAikenParameters* p, KikuchiAikenState* s, real strain, mask lanes
) noexcept nogil:
    """Note a reversal. One from the backbone aims at its own mirror image."""
    cdef mask from_backbone = lanes & (s.depth < 1.5)
    cdef Reversal point
    point.hump = hump_at(p, absolute(strain))
    if some(from_backbone):
        shape_loop(p, absolute(strain), from_backbone, &s.loop)
        s.depth = select(from_backbone, <real>0.0, s.depth)
        point.strain = -strain
        point.stress = -s.stress
        remember(s, from_backbone, point)
    cdef mask full = lanes & (s.depth > <double>REVERSALS_KEPT - 0.5)
    if some(full):
        forget_loop(s, full)
    point.strain = strain
    point.stress = s.stress
    # Only a branch that crosses the origin, inside one that has a hump, has a hump.
    point.hump = select(
        (strain * s.reversals[0].strain < 0.0) & (absolute(s.reversals[0].hump) > 0.0),
        point.hump,
        <real>0.0,
    )
    remember(s, lanes, point)


cdef inline real branch_rise(
    real a, real b, real c, real travel, real* slope
) noexcept nogil:
    cdef real corner = 2.0 * exp(-a * travel)
    cdef real hump = b * exp(-c * travel)
    slope[0] = a * corner + hump * (1.0 - c * travel)
    return 2.0 - corner + hump * travel


cdef void kikuchi_aiken(
    const real* parameters,
    const real* committed,
    real* trial,
    const Demand* demand,
    Response* response,
) noexcept nogil:
    """Each branch is scaled to end on the reversal before it (Masing's rule)."""
    cdef const KikuchiAikenParameters* p = <const KikuchiAikenParameters*>parameters
    cdef KikuchiAikenState* s = <KikuchiAikenState*>trial
    copy(trial, committed, sizeof(KikuchiAikenState) // sizeof(real))
    cdef real strain = demand.deformation.x * p.inverse_thickness
    cdef real step = demand.increment.x * p.inverse_thickness
    cdef mask reverses = (step * s.heading < 0.0) & (
        (s.depth > 1.5) | (absolute(strain - step) > p.elastic_strain)
    )
    s.heading = select(absolute(step) > 0.0, sign(step), s.heading)
    if some(reverses):
        start_branch(p, s, strain - step, reverses)
    cdef mask closed
    for _ in range(REVERSALS_KEPT // 2):
        closed = (s.depth > 1.5) & ((strain - s.reversals[1].strain) * s.heading > 0.0)
        if not some(closed):
            break
        forget_loop(s, closed)

    # the backbone
    cdef real held = smaller(larger(absolute(strain), p.elastic_strain), p.last_strain)
    cdef real growth = select(
        absolute(absolute(strain) - held) > 0.0, <real>0.0, held
    )
    cdef real modulus_slope
    cdef real modulus = equivalent_modulus(p, held, &modulus_slope)
    cdef real share = cubic(&p.share, held)
    cdef real total_slope = modulus + growth * modulus_slope
    cdef real stress = share * modulus * strain
    cdef real share_slope = growth * cubic_slope(&p.share, held)
    cdef real slope = share * total_slope + share_slope * modulus
    cdef real elastic = modulus * strain - stress
    cdef real elastic_slope = total_slope - slope

    cdef mask inside = s.depth > 1.5
    cdef const Reversal* start = &s.reversals[0]
    cdef const Reversal* end = &s.reversals[1]
    cdef real per_peak, x, bend, span, rise, rise_slope, scale
    if some(inside):
        per_peak = 1.0 / larger(s.loop.peak_strain, p.elastic_strain)
        x = strain * per_peak
        bend = power(absolute(x), s.loop.exponent - 1.0)
        scale = 0.5 * s.loop.elastic_stress
        elastic = select(inside, scale * x * (1.0 + bend), elastic)
        elastic_slope = select(
            inside, scale * per_peak * (1.0 + s.loop.exponent * bend), elastic_slope
        )
        span = larger(absolute(end.strain - start.strain) * per_peak, 1e-9)
        scale = (end.stress - start.stress) / (
            branch_rise(s.loop.a, start.hump, p.c, span, &rise_slope) + TINY
        )
        span = absolute(strain - start.strain) * per_peak
        rise = branch_rise(s.loop.a, start.hump, p.c, span, &rise_slope)
        stress = select(inside, start.stress + scale * rise, stress)
        slope = select(inside, s.heading * scale * rise_slope * per_peak, slope)
    s.stress = stress
    respond_axially(
        response,
        p.elastic_area * elastic + p.hysteretic_area * stress,
        (p.elastic_area * elastic_slope + p.hysteretic_area * slope)
        * p.inverse_thickness,
    )


cdef KikuchiAikenParameters kikuchi_parameters
cdef KikuchiAikenState kikuchi_state
register("kikuchi_aiken", kikuchi_aiken, kikuchi_parameters, kikuchi_state)
