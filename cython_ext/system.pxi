# A structure in lanes: its constants, its state and its working space.
#
# The unknown of a step is the acceleration at its end. With Newmark's formulas,
#     u = u* + beta h^2 a,    v = v* + gamma h a,
# and HHT weighting, equilibrium reads
#     M a / (1 + alpha) + C v + K u + B' f(B u) = p - alpha / (1 + alpha) g,
# where g is p - C v - K u - B' f at the start of the step.

cdef struct Settings:
    real beta
    real gamma
    real alpha
    real damping_time           # damping over stiffness, in `damped_stiffness`

# What a link keeps between steps, besides its law's state and what is recorded.
cdef struct LinkMemory:
    Vec2 rate
    Vec2 acceleration
    Vec2 damping_force
    Mat2 stiffness
    real largest_force_squared

cdef struct Link:
    Demand demand
    Response response
    Vec2 predicted_increment    # at zero acceleration, as is the rate
    Vec2 predicted_rate
    Vec2 acceleration
    Vec2 restoring_force        # of all its devices
    Vec2 force                  # with the damping on its tangent stiffness
    Mat2 tangent                # d force / d acceleration
    Vec2 assumed_force          # with which the rest of the structure is in balance
    Vec2 acceleration_change    # in the last Newton iteration, as is the next
    Vec2 assumed_change
    Law law
    bint uses_rate
    bint tangent_damped
    bint saves_tangent          # gains by `force_only`, and needs no last tangent
    int state_count
    int term_count
    const int* equation         # of each term
    const int* slot             # among the factors, of each pair of terms
    const Vec2* direction       # of each term: its column of B
    const real* count           # of devices in parallel
    const real* parameters
    real* committed
    real* trial
    LinkMemory* memory

cdef struct Energy:
    real input
    real kinetic
    real damping
    real strain

# The largest of each over time.
cdef struct Balance:
    real imbalance
    real energy
    real initial_total

cdef struct System:
    # the step, and what follows from it
    real step
    real to_displacement        # beta h^2
    real to_velocity            # gamma h
    real carried_displacement   # of the last acceleration: (1/2 - beta) h^2
    real carried_velocity       # (1 - gamma) h
    real inertia_weight         # 1 / (1 + alpha)
    real history_weight         # alpha / (1 + alpha)
    Mat2 flexibility            # that a lone link sees
    Vec2 free_acceleration      # of a lone link, were it to carry no force

    int size
    int channel_count
    int vertical_channel        # or -1
    int link_count
    int peak_count
    int constant_count
    int state_count
    int recorded_count          # the part of the state that a history keeps
    bint tracks_energy
    bint has_lone_link
    bint uses_hht

    real* constants
    const Settings* settings
    const real* mass
    const real* initial_displacement
    const real* initial_velocity
    const real* initial_law_states
    Sparse stiffness
    Sparse damped_stiffness     # the part of K that is also in C
    Sparse damping
    Sparse resistance           # minus the load, for a unit value of each channel
    Sparse gauges               # two rows each, on the state

    real* state
    real* displacement
    real* velocity
    real* acceleration
    real* excitation
    Vec2* link_deformation
    Vec2* link_force
    real* link_work
    Energy* energy
    Balance* balance
    real* unbalance             # g
    real* law_states
    int law_state_count

    Link* links
    Factors factors
    real* influence             # accelerations under unit forces in a lone link
    real* condensed             # the factors' slots past the linear equations
    real* operand               # of a product
    real* right_side            # and at the end of a step, its accelerations
    real* solution
    real* trial_acceleration
    real* acceleration_change
    real* saved_state
    real* peaks
    const int* peak_slot        # for each gauge's |x|, |y| and x^2 + y^2


cdef inline real displacement_change(const System* s, int i, real a) noexcept nogil:
    """Of an equation, over a step that ends with the acceleration `a`."""
    return (
        s.step * s.velocity[i]
        + s.carried_displacement * s.acceleration[i]
        + s.to_displacement * a
    )


cdef inline real velocity_change(const System* s, int i, real a) noexcept nogil:
    return s.carried_velocity * s.acceleration[i] + s.to_velocity * a
