"""One analysis with its full histories."""

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity
from isobridge.inputs.kinds import check_kind
from isobridge.motions.ground_motion import GroundMotion
from isobridge.solver import verdicts
from isobridge.solver.assembly import assemble
from isobridge.solver.excitation import (
    Excitation,
    ForceHistory,
    channels_of,
    require_turnable,
    samples_of,
)
from isobridge.solver.jobs import Cases, make_jobs, run_jobs
from isobridge.solver.model import Model
from isobridge.solver.peaks import compute_peaks
from isobridge.solver.result import ConvergenceError, Result
from isobridge.solver.settings import SCALE
from isobridge.solver.time_step import FIRST_STEP, first_substeps

LARGEST_HISTORY = 4 * 2**30
_LARGEST_ENERGY_ERROR = 0.01


def run(
    model: Model,
    motion: Excitation | None = None,
    *,
    scale: float | None = None,
    angle: float | str | None = None,
) -> Result:
    """Shake a model with a motion, or with the one that its file names.

    ``scale`` and ``angle`` replace those of the model's ``ground_motion``. Without
    any motion, a model with initial conditions vibrates freely. Raises
    `ConvergenceError` if a step cannot be solved.
    """
    if motion is None:
        assemble(model)
        motion = _own_motion(model)
    check_kind(motion, (GroundMotion, ForceHistory), "one motion, such as suite[NAME]")
    assembly = assemble(model, channels_of([motion]))
    record = samples_of(motion, assembly.channels)
    scale, angle = _scale_and_angle(model, motion, scale, angle)
    first = np.zeros(1, np.int64)
    case = Cases(first, first, np.array([scale]), np.array([angle]), np.ones((1, 2)))
    with model._located_errors():
        if model.analysis.time_step:
            substeps, remarks = first_substeps([assembly], [record], case), None
        else:
            trial = compute_peaks([assembly], [record], case, width=1)
            substeps, remarks = trial.substeps, trial.warnings.get(0, [])
        jobs = make_jobs([assembly], [record], case, substeps)
        history = _empty_history(jobs["steps"][0], assembly.layout.recorded_count)
    peaks = run_jobs([assembly], [record], jobs, width=1, history=history)[0]

    job, names = jobs[0], assembly.reduction.names
    deformations = peaks[len(names) :]
    failed = job["steps_done"] < job["steps"]
    history = history[: job["steps_done"] + 1]
    if remarks is None:
        remarks = verdicts.range_warnings(assembly, deformations) if not failed else []
        remarks += verdicts.shaking_warnings(assembly, record, case)
    energy_error = float(job["energy_error"])
    if energy_error > _LARGEST_ENERGY_ERROR and not failed:
        remarks.append(
            f"the energy balance is out by {energy_error:.1%}. A shorter "
            "'analysis.time_step' will reduce that."
        )
    result = Result(
        model=model,
        motion=motion,
        scale=scale,
        angle=angle,
        status=verdicts.failure_status(assembly, job)
        if failed
        else verdicts.capacity_status(assembly, deformations),
        peaks=dict(zip(names, peaks.tolist(), strict=False)),
        time_step=float(job["time_step"]),
        energy_error=energy_error,
        warnings=(*getattr(motion, "warnings", ()), *assembly.warnings, *remarks),
        _states=history,
    )
    if failed:
        raise ConvergenceError(result)
    return result


def _own_motion(model: Model) -> GroundMotion:
    with model._located_errors():
        motion = model.ground_motion._load()
        if motion is not None:
            return motion
        nodes = model.nodes.values()
        started = any(n.initial_displacement or n.initial_velocity for n in nodes)
        if not started or not model.analysis.free_vibration:
            raise InputError(
                "there is no motion to run",
                "Give one: with --x or --suite, as an argument, or in 'ground_motion'. "
                "Free vibration needs initial conditions and "
                "'analysis.free_vibration'.",
            )
    step = model.analysis.time_step or FIRST_STEP
    return GroundMotion([0.0, 0.0], time_step=step, name="free vibration")


def _scale_and_angle(
    model: Model, motion: Excitation, scale: float | None, angle: float | str | None
) -> tuple[float, float]:
    settings = model.ground_motion
    try:
        scale = settings.scale if scale is None else SCALE.read(scale)
    except InputError as error:
        raise error.at(address="scale") from None
    angle = settings.angle if angle is None else Quantity("rad").read(angle)
    require_turnable(channels_of([motion]), [angle])
    return scale, angle


def _empty_history(steps: int, columns: int) -> Floats:
    size = 8 * (int(steps) + 1) * columns
    if size > LARGEST_HISTORY:
        raise InputError(
            f"the histories would take {size / 2**30:.1f} GiB, over the limit of "
            f"{LARGEST_HISTORY / 2**30:g} GiB",
            "Lengthen 'analysis.time_step', or use a sweep, which keeps only peaks.",
        )
    return np.empty((steps + 1, columns))
