"""Measures of how strong a record is, and of its direction."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from isobridge.inputs.units import GRAVITY
from isobridge.motions.ground_motion import GroundMotion, check_motion
from isobridge.motions.processing import integrate


@dataclass(frozen=True)
class IntensityMeasures:
    """Peaks in m/s², m/s and m; Arias intensity in m/s; durations in s.

    ``significant_duration`` runs from 5 to 95 % of the Arias intensity.
    """

    peak_acceleration: float
    peak_velocity: float
    peak_displacement: float
    arias_intensity: float
    significant_duration: float


def intensity_measures(
    acceleration: ArrayLike, time_step: float | str
) -> IntensityMeasures:
    """The measures of one component in m/s², integrated from rest as it stands."""
    motion = GroundMotion(acceleration, time_step=time_step)
    step = motion.time_step
    velocity = integrate(motion.x, step)
    arias = math.pi / (2 * GRAVITY) * integrate(motion.x**2, step)
    start, end = np.interp(arias[-1] * np.array([0.05, 0.95]), arias, motion.time)
    return IntensityMeasures(
        peak_acceleration=float(np.abs(motion.x).max()),
        peak_velocity=float(np.abs(velocity).max()),
        peak_displacement=float(np.abs(integrate(velocity, step)).max()),
        arias_intensity=float(arias[-1]),
        significant_duration=float(end - start),
    )


def principal_angle(motion: GroundMotion) -> float:
    """The direction of strongest shaking, in radians anticlockwise from x.

    In ``motion.rotated(-angle)`` the components are uncorrelated, and x has the
    greater Arias intensity (Penzien and Watabe 1975).
    """
    check_motion(motion)
    x, y = motion.x, motion.y
    return math.atan2(2 * (x @ y), x @ x - y @ y) / 2
