# The only place where a layout's names become pointers.

from itertools import chain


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
        s.has_lone_link = layout.has_lone_link
        s.channel_count = layout.channel_count
        s.vertical_channel = layout.vertical_channel
        s.link_count = len(layout.links)
        s.peak_count = layout.peak_count
        s.tracks_energy = tracks_energy
        self.bind_constants()
        self.bind_state()
        self.bind_factors(&s.factors, layout.elimination)
        self.bind_working_space()
        self.bind_links()

    cdef real* constant(self, str name) except NULL:
        return self.system.constants + <int>self.layout.constants[name].start

    cdef real* variable(self, str name) except NULL:
        return self.system.state + <int>self.layout.state[name].start

    cdef bind_slices(self, Sparse* target, matrix):
        columns = sorted(set(matrix.column))
        target.slice_count, target.entry_count = len(matrix.slices), len(matrix.column)
        target.slices = <Slice*>self.arena.integers(chain.from_iterable(matrix.slices))
        target.offset = self.arena.integers([i * sizeof(real) for i in matrix.column])
        target.slot = self.arena.integers(matrix.slot)
        target.column_count, target.column = len(columns), self.arena.integers(columns)
        target.shared = <double*>self.arena.allocate(
            target.entry_count * sizeof(double)
        )

    cdef bind_sparse(self, Sparse* target, str name):
        self.bind_slices(target, self.layout.matrices[name])
        target.value = self.constant(name)

    cdef bind_triangle(self, Triangle* target, triangle):
        target.entry_count = len(triangle.row)
        target.row = self.arena.integers(triangle.row)
        target.column = self.arena.integers(triangle.column)
        target.slot = self.arena.integers(triangle.slot)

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
        self.bind_sparse(&s.damped_stiffness, "damped_stiffness")
        self.bind_sparse(&s.resistance, "resistance")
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

    cdef bind_factors(self, Factors* a, elimination):
        a.size, a.linear_count = self.layout.size, elimination.linear_count
        a.start = self.arena.integers(elimination.start)
        a.target_start = self.arena.integers(elimination.target_start)
        a.target = self.arena.integers(elimination.target)
        a.value = self.arena.reals(pivot_slot(a, a.size) + 1)
        self.bind_slices(&a.linear_lower, elimination.linear_lower)
        self.bind_slices(&a.linear_upper, elimination.linear_upper)
        a.linear_lower.value = self.arena.reals(a.linear_lower.entry_count)
        a.linear_upper.value = self.arena.reals(a.linear_upper.entry_count)
        self.bind_triangle(&a.lower, elimination.lower)
        self.bind_triangle(&a.upper, elimination.upper)

    cdef bind_working_space(self):
        cdef System* s = self.system
        cdef Factors* a = &s.factors
        s.condensed = self.arena.reals(
            pivot_slot(a, a.size) - pivot_slot(a, a.linear_count)
        )
        s.operand = self.arena.reals(max(s.size, s.channel_count))
        s.influence = self.arena.reals(2 * s.size if s.has_lone_link else 0)
        s.balance = <Balance*>self.arena.allocate(sizeof(Balance))
        s.right_side = self.arena.reals(s.size)
        s.solution = self.arena.reals(s.size)
        s.trial_acceleration = self.arena.reals(s.size)
        s.acceleration_change = self.arena.reals(s.size)
        s.saved_state = self.arena.reals(s.state_count)
        s.peaks = self.arena.reals(s.peak_count)
        s.peak_slot = self.arena.integers(self.layout.peak_slots)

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
            link.saves_tangent = (
                described.law in force_only_laws and not link.tangent_damped
            )
            link.state_count = described.state_count
            link.term_count = len(described.equations)
            link.equation = self.arena.integers(described.equations)
            link.slot = self.arena.integers(self.layout.link_slots[index])
            link.count = constants
            link.direction = <Vec2*>(constants + 1)
            link.parameters = <real*>(link.direction + link.term_count)
            constants = link.parameters + <int>described.parameter_count
            link.committed = committed
            committed += link.state_count
            link.trial = self.arena.reals(link.state_count)
            link.memory = memories + index
