"""Chopra, Dynamics of Structures, through the public library."""

import math

import numpy as np
import pytest

import isobridge as ib

KIP, INCH = 4448.2216152605, 0.0254


def plastic(yield_force):
    return {"type": "bilinear", "yield_force": yield_force, "post_yield_ratio": 0}


@pytest.mark.parametrize(
    ("beta", "device", "inches"),
    [
        (
            "1/4",
            None,
            "0.0437 0.2326 0.6121 1.0825 1.4309 1.4231 0.9622 0.1908 -0.6044 -1.1442",
        ),
        (
            "1/6",
            None,
            "0.0300 0.2193 0.6166 1.1130 1.4782 1.4625 0.9514 0.1273 -0.6954 -1.2208",
        ),
        (
            "1/4",
            plastic("7.5 kip"),
            "0.0437 0.2326 0.6121 1.1143 1.6214 1.9891 2.0951 1.9240 1.5602 1.1416",
        ),
    ],
)
def test_examples_5_3_to_5_5(oscillator, beta, device, inches):
    period = 2 * math.pi * math.sqrt(0.2533 / 10)
    analysis = {"beta": beta, "time_step": 0.1}
    model = oscillator(period, 0.05, 0.2533 * KIP / INCH, device, analysis=analysis)
    time = np.arange(11) / 10
    load = np.where(time < 0.6, 10 * KIP * np.sin(np.pi * time / 0.6), 0)
    result = ib.run(model, ib.ForceHistory({"m.x": load}, time_step=0.1))
    expected = [0, *map(float, inches.split())]
    assert result.history("spring.displacement") / INCH == pytest.approx(
        expected, abs=2e-4
    )


@pytest.fixture(scope="module")
def el_centro(shared):
    file = shared / "records/formats/plain_time_accel/elcentro.dat"
    return ib.load_motion(file, units="g")


@pytest.mark.parametrize(
    ("period", "ratio", "inches"),
    [
        (0.5, 0.02, 2.674),
        (1, 0.02, 5.966),
        (2, 0.02, 7.465),
        (2, 0, 9.911),
        (2, 0.05, 5.371),
    ],
)
def test_linear_peaks_under_el_centro(oscillator, el_centro, period, ratio, inches):
    result = ib.run(oscillator(period, ratio, analysis={"time_step": 0.001}), el_centro)
    at_samples = result.history("spring.displacement")[::20]
    assert np.abs(at_samples).max() / INCH == pytest.approx(inches, rel=5e-4)


@pytest.mark.parametrize(
    ("strength", "inches", "ductility"),
    [(1, 2.246, 1), (0.5, 1.624, 1.446), (0.25, 1.745, 3.108), (0.125, 2.064, 7.351)],
)
def test_elastoplastic_peaks_under_el_centro(
    oscillator, el_centro, strength, inches, ductility
):
    analysis = {"time_step": 0.002}
    elastic = ib.run(oscillator(0.5, 0.05, analysis=analysis), el_centro)
    device = plastic(strength * elastic.peaks["spring.force"])
    result = ib.run(oscillator(0.5, 0.05, device=device, analysis=analysis), el_centro)
    assert result.peaks["spring.displacement"] / INCH == pytest.approx(inches, rel=1e-3)
    assert result.peaks["spring.ductility"] == pytest.approx(ductility, rel=1e-3)
