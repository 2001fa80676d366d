# A queue of analyses of one layout. A lane that finishes takes the next in the queue.

cdef enum:
    BLOCK = 32      # steps whose excitation is prepared at a time

# The solver fills an array of these, and reads the outcome from it.
cdef packed struct Job:
    long long variant
    long long record
    long long substeps      # to each step of the record
    long long steps
    double time_step
    double scale
    double mix_xx           # from the record's first two channels to x and y
    double mix_xy
    double mix_yx
    double mix_yy
    long long steps_done
    long long blamed_link   # if it failed, or -1 when the response overflowed
    double energy_error     # if it kept a history

cdef struct Record:
    const double* samples   # a row for each instant, a column for each channel
    long long length


cdef inline double sample_at(
    const Record* record, int channels, long long sample, int channel
) noexcept nogil:
    if sample >= record.length:
        return 0.0
    return record.samples[sample * channels + channel]


cdef void interpolate(
    real* target, int lane, const Job* job, const Record* record, int channels,
    long long first, int count,
) noexcept nogil:
    """A lane's excitation at `count` steps from `first`; zero past the record."""
    cdef int substeps = job.substeps
    cdef double per_part = 1.0 / substeps
    cdef double start, end, rise
    cdef int sample, part, channel, i
    for channel in range(channels):
        sample, part = <int>first // substeps, <int>first % substeps
        start = sample_at(record, channels, sample, channel)
        end = sample_at(record, channels, sample + 1, channel)
        rise = (end - start) * per_part
        for i in range(count):
            put(target + i * channels + channel, lane, start + part * rise)
            part += 1
            if part == substeps:
                sample, part, start = sample + 1, 0, end
                end = sample_at(record, channels, sample + 1, channel)
                rise = (end - start) * per_part


cdef inline bint in_step(const Job* a, const Job* b) noexcept nogil:
    """Whether two jobs are at the same place in the same record."""
    return (
        a.record == b.record and a.substeps == b.substeps
        and a.steps_done == b.steps_done
    )


cdef struct Lanes:
    Mat2 mix
    real scale
    real step
    real fresh      # positive in a lane that has just taken a job
    real busy       # positive in a lane that has one


cdef class Batch:
    """Runs `jobs`, writing each one's peaks, or the history of a single one."""

    cdef Binder binder
    cdef System* system
    cdef Lanes* lanes
    cdef Record* records
    cdef real* excitations
    cdef real* scratch
    cdef int* job_of
    cdef int* blamed
    cdef int taken
    cdef object kept_records
    cdef const double[:, ::1] constants
    cdef Job[::1] jobs
    cdef double[:, ::1] peaks
    cdef double[:, ::1] history
    cdef readonly int finished

    def __cinit__(self, layout, constants, records, jobs, peaks, history=None):
        self.binder = Binder(layout, history is not None)
        self.system = self.binder.system
        self.constants, self.jobs, self.peaks = constants, jobs, peaks
        self.history = history
        self.kept_records = list(records)
        cdef Arena arena = self.binder.arena
        cdef const double[:, ::1] samples
        cdef int index
        self.lanes = <Lanes*>arena.allocate(sizeof(Lanes))
        self.records = <Record*>arena.allocate(len(records) * sizeof(Record))
        self.excitations = arena.reals(BLOCK * self.system.channel_count)
        self.scratch = arena.reals(2 * self.system.channel_count)
        self.job_of = arena.integers([-1] * LANES)
        self.blamed = arena.integers([-1] * LANES)
        for index, samples in enumerate(self.kept_records):
            self.records[index].samples = &samples[0, 0]
            self.records[index].length = samples.shape[0]

    def advance(self, long long steps):
        """Take about `steps` more steps; return whether any job is left."""
        cdef unsigned mode
        with nogil:
            mode = flush_denormals()
            while steps > 0 and self.finished < self.jobs.shape[0]:
                self.fill_idle_lanes()
                steps -= self.run_block()
            restore_denormals(mode)
        raise_law_failure()
        return self.finished < self.jobs.shape[0]

    cdef void load(self, int lane, const Job* job) noexcept nogil:
        cdef System* s = self.system
        fill_lane(s.constants, lane, &self.constants[job.variant, 0], s.constant_count)
        put(&self.lanes.mix.xx, lane, job.scale * job.mix_xx)
        put(&self.lanes.mix.xy, lane, job.scale * job.mix_xy)
        put(&self.lanes.mix.yx, lane, job.scale * job.mix_yx)
        put(&self.lanes.mix.yy, lane, job.scale * job.mix_yy)
        put(&self.lanes.scale, lane, job.scale)
        put(&self.lanes.step, lane, job.time_step)
        put(&self.lanes.fresh, lane, 1.0)

    cdef void fill_idle_lanes(self) noexcept nogil:
        cdef System* s = self.system
        cdef bint starting = self.taken == 0
        cdef int lane, i
        self.lanes.fresh = 0.0
        for lane in range(LANES):
            if self.job_of[lane] < 0 and self.taken < self.jobs.shape[0]:
                self.job_of[lane] = self.taken
                self.load(lane, &self.jobs[self.taken])
                put(&self.lanes.busy, lane, 1.0)
                self.taken += 1
            elif starting:
                # A spare lane still computes, so it needs parameters that make sense.
                self.load(lane, &self.jobs[0])
        cdef mask fresh = self.lanes.fresh > 0.0
        if some(fresh):
            share_constants(s)
            set_step(s, self.lanes.step)
            self.prepare_excitations(0, 1)
            begin(s, self.excitations, fresh)
            for i in range(s.peak_count):
                s.peaks[i] = select(fresh, <real>0.0, s.peaks[i])
            observe(s, self.history_row(0), 0, True)

    cdef void prepare_excitations(self, int ahead, int count) noexcept nogil:
        cdef int channels = self.system.channel_count
        cdef real* row = self.excitations
        cdef const Job* job
        cdef const Job* leader = NULL
        cdef int lane, channel, i, leading_lane = 0
        for lane in range(LANES):
            if self.job_of[lane] < 0:
                continue
            job = &self.jobs[self.job_of[lane]]
            if leader and in_step(job, leader):
                for i in range(count * channels):
                    put(row + i, lane, get(row[i], leading_lane))
                continue
            leader, leading_lane = job, lane
            interpolate(
                row, lane, job, self.records + job.record, channels,
                job.steps_done + ahead, count,
            )
        cdef mask busy = self.lanes.busy > 0.0
        for _ in range(count):
            (<Vec2*>row)[0] = select(
                busy, self.lanes.mix * (<Vec2*>row)[0], vec(0.0, 0.0)
            )
            for channel in range(2, channels):
                row[channel] = select(busy, self.lanes.scale * row[channel], <real>0.0)
            row += channels

    cdef double* history_row(self, long long step) noexcept nogil:
        return &self.history[step, 0] if self.system.tracks_energy else NULL

    cdef int run_block(self) noexcept nogil:
        """Step until the block ends or a lane finishes; return the steps taken."""
        cdef System* s = self.system
        cdef long long count = BLOCK
        cdef Job* job
        cdef int lane
        for lane in range(LANES):
            if self.job_of[lane] >= 0:
                job = &self.jobs[self.job_of[lane]]
                count = min(count, job.steps - job.steps_done)
        self.prepare_excitations(1, count)

        cdef mask busy = self.lanes.busy > 0.0
        cdef mask failed = False
        cdef Block block
        block.busy = busy
        block.stalled = failed
        block.count = count
        block.excitations = self.excitations
        block.history = self.history_row(self.jobs[0].steps_done + 1)
        count = take_block(s, &block)
        if some(block.stalled):
            excitation = self.excitations + (count - 1) * s.channel_count
            failed = advance_in_parts(
                s, excitation, self.scratch, block.stalled, self.blamed
            )
            observe(s, block.history, count - 1, False)
        self.retire_lanes(count, failed)
        # A stall counts as a whole block, so that a slow stretch can be interrupted.
        return count if not some(block.stalled) else BLOCK

    cdef void retire_lanes(self, int steps, mask failed) noexcept nogil:
        cdef System* s = self.system
        cdef real size = 0.0
        cdef Job* job
        cdef int lane, i
        for i in range(s.size):
            size += absolute(s.displacement[i])
        cdef mask overflowed = not (size < 1e30)
        cdef bint trouble = some(failed | overflowed)
        for lane in range(LANES):
            if self.job_of[lane] < 0:
                continue
            job = &self.jobs[self.job_of[lane]]
            job.steps_done += steps
            if trouble and is_set(failed | overflowed, lane):
                job.steps_done -= 1
                job.blamed_link = -1 if is_set(overflowed, lane) else self.blamed[lane]
            elif job.steps_done < job.steps:
                continue
            read_lane(&self.peaks[self.job_of[lane], 0], s.peaks, lane, s.peak_count)
            job.energy_error = get(energy_error(s.balance), lane)
            self.job_of[lane] = -1
            put(&self.lanes.busy, lane, 0.0)
            self.finished += 1
