import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from isobridge import GroundMotion, InputError
from isobridge.motions import (
    band_pass,
    correct_baseline,
    intensity_measures,
    principal_angle,
    trim,
)

TIME = np.arange(4001) * 0.01


def test_components_are_copied_padded_and_read_only():
    x = np.array([1.0, 2.0])
    motion = GroundMotion(x, [1, 2, 3], time_step="20 ms")
    x[0] = 9
    assert motion.x.tolist() == [1, 2, 0]
    assert (motion.z, motion.duration) == (None, 0.04)
    with pytest.raises(ValueError, match="read-only"):
        motion.y[0] = 0
    with pytest.raises(AttributeError):
        motion.time_step = 1


def test_scale_accumulates_and_survives_turning_and_pickling():
    motion = GroundMotion([1, 0], time_step=0.01, z=[0, 1]).scaled(2).rotated("90 deg")
    copy = pickle.loads(pickle.dumps(motion.scaled(1.5)))
    assert copy == motion.scaled(1.5) != motion
    assert copy.scale == 3
    assert [copy.x[0], copy.y[0], copy.z[1]] == pytest.approx([0, 3, 3])
    assert not copy.x.flags.writeable


def test_the_scale_cannot_be_relabelled_without_scaling():
    with pytest.raises(InputError, match=r"scaled\(factor\)"):
        GroundMotion([1, 0], time_step=0.01).replace(scale=2)


@pytest.mark.parametrize(
    "x", [[1], [1, np.nan], [[1, 2], [3, 4]], [1j, 2], ["1", "2"], None, [1, [2]]]
)
def test_unusable_samples_are_refused(x):
    with pytest.raises(InputError, match=r"^x "):
        GroundMotion(x, time_step=0.01)


@pytest.mark.parametrize("step", [0, -0.01, np.inf, "0.01", "0.01 m", None])
def test_unusable_steps_are_refused(step):
    with pytest.raises(InputError, match="time_step"):
        GroundMotion([0, 1], time_step=step)


def test_intensity_of_a_cosine_has_its_closed_form():
    found = intensity_measures(3 * np.cos(np.pi * TIME), 0.01)
    assert found.peak_acceleration == 3
    assert found.peak_velocity == pytest.approx(3 / np.pi, rel=1e-3)
    assert found.peak_displacement == pytest.approx(6 / np.pi**2, rel=1e-3)
    assert found.arias_intensity == pytest.approx(np.pi / 2 / 9.80665 * 9 * 20)
    assert found.significant_duration == pytest.approx(36)


@given(st.floats(-1.5, 1.5))
def test_the_principal_angle_is_that_of_the_stronger_component(angle):
    motion = GroundMotion(
        2 * np.sin(np.pi * TIME), np.sin(3 * np.pi * TIME), time_step=0.01
    )
    assert principal_angle(motion.rotated(angle)) == pytest.approx(angle, abs=1e-9)


def test_trimming_keeps_both_ends():
    ramp = GroundMotion(TIME, time_step=0.01)
    assert trim(ramp, 0.07, "290 ms").x[[0, -1]] == pytest.approx([0.07, 0.29])
    with pytest.raises(InputError):
        trim(ramp, 1, 41)


def test_baseline_correction_removes_a_drift_and_little_else():
    wave = np.cos(4 * np.pi * TIME)
    drifting = GroundMotion(wave + 0.05 - 0.002 * TIME, time_step=0.01)
    assert correct_baseline(drifting).x == pytest.approx(wave, abs=1e-3)


@pytest.mark.parametrize(
    ("frequency", "gain"), [(0.25, 1 / 257), (0.5, 0.5), (2, 1), (10, 0.5)]
)
def test_the_filter_has_butterworths_gain_and_no_delay(frequency, gain):
    wave = np.sin(2 * np.pi * frequency * TIME)
    filtered = band_pass(GroundMotion(wave, time_step=0.01), 0.5, "10 Hz").x
    padding = (len(filtered) - len(wave)) // 2
    middle = slice(1500, 2500)
    assert filtered[padding:][middle] == pytest.approx(gain * wave[middle], abs=1e-4)
