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

cdef struct LinkConstants:
    real count                  # of devices in parallel
    real damping_time           # damping over tangent stiffness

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
    int state_count
    int term_count
    const int* equation         # of each term
    const int* slot             # among the factors, of each pair of terms
    const Vec2* direction       # of each term: its column of B
    const LinkConstants* constants
    const real* parameters
    real* committed
    real* trial
    LinkMemory* memory

cdef struct Energy:
    real input
    real kinetic
    real damping
    real strain

cdef struct System:
    # the step, and what follows from it
    real step
    real to_displacement        # beta h^2
    real to_velocity            # gamma h
    real inertia_weight         # 1 / (1 + alpha)
    real history_weight         # alpha / (1 + alpha)

    int size
    int linear_size             # equations eliminated once, not in each iteration
    int channel_count
    int vertical_channel        # or -1
    int link_count
    int gauge_count
    int constant_count
    int state_count
    int recorded_count          # the part of the state that a history keeps
    bint tracks_energy

    real* constants
    const Settings* settings
    const real* mass
    const real* initial_displacement
    const real* initial_velocity
    const real* initial_law_states
    Sparse stiffness
    Sparse damping
    Sparse loading              # forces for a unit value of each channel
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
    real* unbalance             # g
    real* law_states
    int law_state_count

    Link* links
    Factors factors
    real* condensed             # the factors' slots past the linear equations
    real* predicted_displacement
    real* predicted_velocity
    real* right_side
    real* solution
    real* trial_acceleration
    real* acceleration_change
    real* saved_state
    real* peaks                 # of each gauge: |x|, |y| and x^2 + y^2


cdef class Binder:
    """Points a `System` at fresh memory, following a layout from the solver."""

    cdef Arena arena
    cdef System* system
    cdef object layout

    def __cinit__(self, layout, bint tracks_energy):
        self.arena = Arena()
        self.layout = layout
        cdef System* s = <System*>self.arena.allocate(sizeof(System))
        self.system = s
        s.size = layout.size
        s.linear_size = layout.elimination.linear_size
        s.channel_count = layout.channel_count
        s.vertical_channel = layout.vertical_channel
        s.link_count = len(layout.links)
        s.gauge_count = layout.gauge_count
        s.tracks_energy = tracks_energy
        self.bind_constants()
        self.bind_state()
        self.bind_working_space()
        self.bind_links()

    cdef real* constant(self, str name) except NULL:
        return self.system.constants + <int>self.layout.constants[name].start

    cdef real* variable(self, str name) except NULL:
        return self.system.state + <int>self.layout.state[name].start

    cdef bind_sparse(self, Sparse* target, str name):
        rows = self.layout.matrices[name]
        target.entries = len(rows.column)
        target.start = self.arena.integers(rows.start)
        target.column = self.arena.integers(rows.column)
        target.slot = self.arena.integers(rows.slot)
        target.value = self.constant(name)

    cdef bind_constants(self):
        cdef System* s = self.system
        s.constant_count = len(self.layout.constant_order)
        s.constants = self.arena.reals(s.constant_count)
        s.settings = <Settings*>self.constant("settings")
        s.mass = self.constant("mass")
        s.initial_displacement = self.constant("initial_displacement")
        s.initial_velocity = self.constant("initial_velocity")
        s.initial_law_states = self.constant("law_states")
        self.bind_sparse(&s.stiffness, "stiffness")
        self.bind_sparse(&s.damping, "damping")
        self.bind_sparse(&s.loading, "loading")
        self.bind_sparse(&s.gauges, "gauges")

    cdef bind_state(self):
        cdef System* s = self.system
        cdef int memory_count = s.link_count * (sizeof(LinkMemory) // sizeof(real))
        s.recorded_count = self.layout.recorded_count
        s.law_state_count = len(self.layout.constants["law_states"])
        s.state_count = s.recorded_count + s.size + s.law_state_count + memory_count
        s.state = self.arena.reals(s.state_count)
        s.displacement = self.variable("displacement")
        s.velocity = self.variable("velocity")
        s.acceleration = self.variable("acceleration")
        s.excitation = self.variable("excitation")
        s.link_deformation = <Vec2*>self.variable("link_deformation")
        s.link_force = <Vec2*>self.variable("link_force")
        s.link_work = self.variable("link_work")
        s.energy = <Energy*>self.variable("energy")
        s.unbalance = s.state + s.recorded_count
        s.law_states = s.unbalance + s.size

    cdef bind_working_space(self):
        cdef System* s = self.system
        elimination = self.layout.elimination
        s.factors.start = self.arena.integers(elimination.start)
        s.factors.neighbour = self.arena.integers(elimination.neighbour)
        s.factors.target_start = self.arena.integers(elimination.target_start)
        s.factors.target = self.arena.integers(elimination.target)
        cdef int slots = pivot_slot(&s.factors, s.size)
        s.factors.value = self.arena.reals(slots)
        s.condensed = self.arena.reals(slots - pivot_slot(&s.factors, s.linear_size))
        s.predicted_displacement = self.arena.reals(s.size)
        s.predicted_velocity = self.arena.reals(s.size)
        s.right_side = self.arena.reals(s.size)
        s.solution = self.arena.reals(s.size)
        s.trial_acceleration = self.arena.reals(s.size)
        s.acceleration_change = self.arena.reals(s.size)
        s.saved_state = self.arena.reals(s.state_count)
        s.peaks = self.arena.reals(3 * s.gauge_count)

    cdef bind_links(self):
        cdef System* s = self.system
        cdef LinkMemory* memories = <LinkMemory*>(s.law_states + s.law_state_count)
        cdef const real* constants = self.constant("links")
        cdef real* committed = s.law_states
        cdef Link* link
        cdef int index
        s.links = <Link*>self.arena.allocate(s.link_count * sizeof(Link))
        for index, described in enumerate(self.layout.links):
            link = s.links + index
            link.law = find_law(described.law)
            link.uses_rate = LAWS[described.law][2]
            link.tangent_damped = described.tangent_damped
            link.state_count = described.state_count
            link.term_count = len(described.equations)
            link.equation = self.arena.integers(described.equations)
            link.slot = self.arena.integers(self.layout.link_slots[index])
            link.constants = <LinkConstants*>constants
            link.direction = <Vec2*>(link.constants + 1)
            link.parameters = <real*>(link.direction + link.term_count)
            constants = link.parameters + <int>described.parameter_count
            link.committed = committed
            committed += link.state_count
            link.trial = self.arena.reals(link.state_count)
            link.memory = memories + index
