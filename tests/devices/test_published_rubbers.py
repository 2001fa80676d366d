"""The models of Grant et al. (2005), chapter 3, against their own equations."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

import isobridge as ib

SURFACES = {
    "k1": 3.29,
    "k2": 1.3,
    "k3": 0.35,
    "yield_radius": 0.7,
    "bounding_radius": 2.8,
}


def kikuchi_aiken(compound="x0.6"):
    return ib.device(
        "kikuchi_aiken", compound=compound, rubber_area=1, rubber_thickness=1
    )


@pytest.mark.parametrize(
    ("compound", "strain", "modulus", "damping"),
    [
        ("X0.6", 1.0, 0.68358, 0.2103),
        ("X0.6", 2.5, 0.58358, 0.1686),
        ("X0.4", 1.0, 0.38073, 0.2220),
        ("X0.4", 2.5, 0.26243, 0.2136),
        ("X0.3", 1.0, 0.32669, 0.1662),
        ("X0.3", 2.5, 0.24549, 0.1490),
    ],
)
def test_kikuchi_aiken_loops_have_their_compounds_properties(
    compound, strain, modulus, damping
):
    effective = kikuchi_aiken(compound).effective_properties(strain)
    assert effective.stiffness == pytest.approx(1e6 * modulus, rel=1e-4)
    assert effective.damping == pytest.approx(damping, abs=1e-4)


@given(st.lists(st.floats(-5, 5), min_size=1, max_size=12))
def test_kikuchi_aiken_takes_one_large_step_as_many_small(legs, corners):
    bearing = kikuchi_aiken()
    fine = bearing.drive(legs(corners, 13))[12::13]
    assert bearing.drive(corners) == pytest.approx(fine, rel=1e-6, abs=1.0)


def test_kikuchi_aiken_returns_to_its_loop_after_more_reversals_than_it_keeps(legs):
    shrinking = [2 * (-0.95) ** n for n in range(60)]
    forces = kikuchi_aiken().drive(legs([*shrinking, 2, -2.5], 400))
    plain = kikuchi_aiken().drive([2, -2.5])
    assert forces[[-401, -1]] == pytest.approx(plain)
    assert np.abs(np.diff(forces[400:])).max() < 0.05 * plain[0]


def test_hwang_follows_its_equations():
    a = [None, 1.2, -0.02, 0.001, 0.5, 0.3, 0.6, 0.05, 2.0, -0.02, -0.01]
    bearing = ib.device("hwang", **{f"a{n}": a[n] for n in range(1, 11)})

    def force(time, work):
        u, v = 4 * np.sin(2 * time), 8 * np.cos(2 * time)
        k = a[1] + a[2] * u**2 + a[3] * u**4
        k += a[4] * np.exp(a[9] * work) / np.cosh(a[5] * v) ** 2
        c = (a[6] + a[7] * u**2) / np.hypot(a[8], v) * (1 + np.exp(a[10] * work))
        return k * u + c * v

    time = np.linspace(0, 9, 9001)
    work = solve_ivp(
        lambda t, w: force(t, w) * 8 * np.cos(2 * t),
        (0, 9),
        [0],
        t_eval=time,
        rtol=1e-8,
    ).y[0]
    driven = bearing.drive(4 * np.sin(2 * time), time=time)
    assert driven == pytest.approx(force(time, work), abs=5e-3)


def test_tsai_follows_its_incremental_equation(legs):
    points, stiffness, ratio = [0, 1, 3], np.array([6, 4, 8]), np.array([0.2, 0.3, 0.4])
    bearing = ib.device(
        "tsai",
        displacements=points,
        stiffness=stiffness,
        post_yield_ratio=ratio,
        yield_displacement=0.3,
    )

    def slopes(u, state, heading):
        z = state[1]
        shape = 1 - (0.1 * np.sign(heading * z) + 0.9) * z**2
        elastic = np.interp(abs(u), points, ratio * stiffness)
        total = np.interp(abs(u), points, stiffness)
        return [elastic + (total - elastic) * shape, shape / 0.3]

    corners, state, expected = [0, 0.6, -0.5, 0.4, -4], [0, 0], []
    for span in pairwise(corners):
        heading = span[1] - span[0]
        state = solve_ivp(slopes, span, state, args=(heading,), rtol=1e-9).y[:, -1]
        expected.append(state[0])
    driven = bearing.drive(legs(corners[1:], 20000))[19999::20000]
    assert driven == pytest.approx(expected, abs=2e-3)


def test_bounding_surface_loads_along_the_integral_of_its_modulus():
    """From Eq. 3.36 with η₁ = 1: K₃ u_p = δ_in ln(δ_in/δ) − (δ_in − δ)."""
    left = np.array([1.5, 0.8, 0.2, 0.01])
    plastic = (2.1 * np.log(2.1 / left) - (2.1 - left)) / 0.35
    force = 2.8 - left + 1.3 * plastic
    path = np.linspace(0, 40, 100001)
    driven = ib.device("bounding_surface", **SURFACES).drive(path)
    assert np.interp(plastic + force / 3.29, path, driven) == pytest.approx(
        force, rel=5e-4
    )


def test_bounding_surface_ratchets_around_a_box_as_published(legs):
    box = [(1.8, 0), (1.8, 1.8), (-1.8, 1.8), (-1.8, -1.8), (1.8, -1.8)]
    classical = ib.device(
        "bilinear", stiffness=3.29, post_yield_ratio=0.34, yield_force=1.15
    )
    settled, drifting = (
        np.linalg.norm(
            np.diff(device.drive(legs(box * 6, 200))[2199::1000], axis=0), axis=1
        )
        for device in (classical, ib.device("bounding_surface", **SURFACES))
    )
    assert settled.max() < 1e-6 and drifting.min() > 1e-3


@pytest.mark.parametrize("kinematic", [1.0, 0.4])
def test_stiffening_surface_follows_its_rate_equations(kinematic):
    def slopes(plastic, state):
        _, centre, radius = state
        share = min((plastic - centre) / radius, 1)
        return [8 * share, kinematic * share, (1 - kinematic) * share]

    left = 0.9
    plastic = (2.1 * np.log(2.1 / left) - (2.1 - left)) / 0.35
    stiffening = solve_ivp(slopes, (0, plastic), [0, 0, 0.7], rtol=1e-9).y[0, -1]
    force = 2.8 - left + 1.3 * plastic + stiffening
    bearing = ib.device(
        "stiffening_surface",
        **SURFACES,
        k4=8,
        stiffening_radius=0.7,
        kinematic_share=kinematic,
    )
    path = np.linspace(0, plastic + force / 3.29, 20001)
    assert bearing.drive(path)[-1] == pytest.approx(force, rel=2e-4)


def test_bouc_wen_loads_along_its_closed_forms():
    keys = {"stiffness": 1, "post_yield_stiffness": 0, "yield_force": 1}
    path = np.linspace(0, 4, 40001)
    for exponent, curve in ((2, np.tanh(path)), (1, 1 - np.exp(-path))):
        driven = ib.device("bouc_wen", **keys, exponent=exponent).drive(path)
        assert np.abs(driven - curve).max() < 1e-4


@given(
    st.lists(st.tuples(st.floats(-50, 50), st.floats(-50, 50)), min_size=1, max_size=8),
    st.floats(1, 30),
    st.floats(0.01, 1),
)
def test_bouc_wen_stays_within_its_strength_at_any_step(path, exponent, beta):
    device = ib.device(
        "bouc_wen",
        stiffness=1,
        post_yield_stiffness=0,
        yield_force=1,
        exponent=exponent,
        beta=beta,
    )
    assert np.linalg.norm(device.drive(path), axis=1).max() <= 1 + 1e-9
