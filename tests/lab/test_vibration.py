import numpy as np
import pytest
from scipy import signal

from isobridge import InputError, load_motion
from isobridge.lab import random_decrement, transfer_function


def oscillator(shaking, step, frequency, damping, absolute=False):
    omega = 2 * np.pi * frequency
    numerator = [2 * damping * omega, omega**2] if absolute else [1.0]
    system = (numerator, [1, 2 * damping * omega, omega**2])
    top, bottom, _ = signal.cont2discrete(system, step, "foh")
    return signal.lfilter(top.ravel(), bottom, shaking)


@pytest.mark.parametrize("seed", range(3))
def test_random_decrement_finds_the_bridge_mode_of_meinhardt(seed):
    wind = np.random.default_rng(seed).normal(size=180_000)
    response = oscillator(wind, 0.02, 1.69, 0.02)
    found = random_decrement(response, 0.02, (0.5 * 1.69, 1.5 * 1.69))
    assert found.frequency == pytest.approx(1.69, rel=0.005)
    assert found.damping == pytest.approx(0.02, rel=0.2)
    assert not found.warnings


def test_filtered_noise_is_not_passed_off_as_a_mode():
    noise = np.random.default_rng(0).normal(size=50_000)
    assert "band is narrow" in random_decrement(noise, 0.02, (1.5, 1.9)).warnings[-1]


def test_the_transfer_function_peaks_where_the_transmissibility_does():
    base = np.random.default_rng(0).normal(size=100_000)
    floor = oscillator(base, 0.02, 1 / 1.6, 0.1, absolute=True)
    found = transfer_function(base, floor, "0.02 s")
    assert found.period == pytest.approx(1.616, rel=0.01)
    assert found.amplification == pytest.approx(5.123, rel=0.01)
    assert found.peak_ratio == pytest.approx(
        np.abs(floor).max() / np.abs(base).max(), 0.01
    )
    assert not found.warnings


def test_an_earthquake_record_gives_the_isolated_period(root):
    motion = load_motion(root / "ground_motions/far_field/RSN169_H-DLT262.AT2")
    floor = oscillator(motion.x, motion.time_step, 1 / 1.6, 0.1, absolute=True)
    found = transfer_function(motion.x, floor, motion.time_step)
    assert found.period == pytest.approx(1.616, rel=0.03)
    assert found.amplification == pytest.approx(5.123, rel=0.15)


def test_unrelated_motions_are_reported():
    base, other = np.random.default_rng(0).normal(size=(2, 20_000))
    assert any(
        "coherence" in each for each in transfer_function(base, other, 0.02).warnings
    )


def test_bad_signals_are_refused():
    noise = np.random.default_rng(0).normal(size=500)
    with pytest.raises(InputError, match="lasts only"):
        random_decrement(noise, 0.02, (1, 2))
    with pytest.raises(InputError, match="under 25 Hz"):
        random_decrement(noise, 0.02, (1, 30))
    with pytest.raises(InputError, match="500 and 499"):
        transfer_function(noise, noise[1:], 0.02)
