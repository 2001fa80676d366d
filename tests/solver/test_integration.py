"""The integrators and damping against closed forms."""

import math

import numpy as np
import pytest

import isobridge as ib

RELEASED = {"initial_displacement": {"x": 1.0}}


def free_decay(model, duration, step, **analysis):
    settings = {"free_vibration": duration, "time_step": step, **analysis}
    result = ib.run(model.replace({"analysis": settings}))
    return result.time, result.history("m.displacement.x")


@pytest.mark.parametrize(
    ("analysis", "order"),
    [
        ({}, 2),
        ({"beta": "1/6"}, 2),
        ({"beta": 0}, 2),
        ({"integrator": "hht", "alpha": -0.2}, 2),
        ({"gamma": 0.7}, 1),
    ],
)
def test_order_of_accuracy(oscillator, analysis, order):
    ratio, omega = 0.05, 2 * math.pi
    damped = omega * math.sqrt(1 - ratio**2)
    errors = []
    for step in (0.002, 0.001):
        t, u = free_decay(oscillator(1, ratio, node=RELEASED), 2, step, **analysis)
        wave = np.cos(damped * t) + ratio * omega / damped * np.sin(damped * t)
        errors.append(np.abs(u - np.exp(-ratio * omega * t) * wave).max())
    assert math.log2(errors[0] / errors[1]) == pytest.approx(order, abs=0.03)


@pytest.mark.parametrize("alpha", [-0.05, -0.1, -0.3])
@pytest.mark.parametrize("step", [0.1, 0.4])
def test_hht_decays_at_its_spectral_radius(oscillator, alpha, step):
    # The characteristic equation of Hilber, Hughes and Taylor (1977).
    beta, gamma, w2 = (1 - alpha) ** 2 / 4, 0.5 - alpha, (2 * math.pi * step) ** 2
    d = 1 + (1 + alpha) * beta * w2
    a1 = 1 - w2 * ((1 + alpha) * (gamma + 0.5) - alpha * beta) / (2 * d)
    a2 = 1 - w2 * (gamma - 0.5 + 2 * alpha * (gamma - beta)) / d
    a3 = alpha * w2 * (beta - gamma + 0.5) / d
    radius = np.abs(np.roots([1, -2 * a1, a2, -a3])).max()
    model = oscillator(node=RELEASED)
    _, u = free_decay(model, 60 * step, step, integrator="hht", alpha=alpha)
    # For a decaying sinusoid, u[n]² − u[n−1] u[n+1] falls by the radius squared.
    invariant = u[1:-1] ** 2 - u[:-2] * u[2:]
    assert radius < 1
    assert math.sqrt(invariant[41] / invariant[40]) == pytest.approx(radius, rel=1e-6)


@pytest.mark.parametrize("basis", ["initial", "tangent"])
@pytest.mark.parametrize(
    "device", [None, {"type": "bilinear", "yield_force": 1e9, "post_yield_ratio": 0}]
)
@pytest.mark.parametrize(
    ("kind", "periods", "ratio"),
    [
        ("mass", [0.5], 0.04),
        ("stiffness", [0.5], 0.01),
        ("rayleigh", [1, 0.2], 0.02),
        ("rayleigh", [2, 0.5], 0.016),
    ],
)
def test_damping_gives_its_ratio(oscillator, basis, device, kind, periods, ratio):
    damping = {"type": kind, "ratio": 0.02, "periods": periods, "stiffness": basis}
    model = oscillator(device=device, node=RELEASED).replace({"damping": damping})
    _, u = free_decay(model, 1.5, 0.0005)
    decrement = -math.log(u[1500:].max())
    assert decrement / math.hypot(2 * math.pi, decrement) == pytest.approx(
        ratio, rel=1e-3
    )


def test_tangent_damping_vanishes_while_a_spring_flows(oscillator):
    device = {"type": "bilinear", "yield_force": 1.0, "post_yield_ratio": 0}
    model = oscillator(device=device, analysis={"time_step": 0.001})
    load = ib.ForceHistory({"m.x": [3.0, 3.0]}, time_step=2)
    late = {}
    for basis in ("tangent", "initial"):
        damping = {"type": "stiffness", "ratio": 0.05, "periods": 1, "stiffness": basis}
        result = ib.run(model.replace({"damping": damping}), load)
        late[basis] = result.history("m.acceleration.x")[-1]
    assert late["tangent"] == pytest.approx(2.0)
    assert late["initial"] < 1.0


def test_stiffness_damping_stays_off_bearings_unless_asked(example, quake):
    damping = {"type": "stiffness", "ratio": 0.05, "periods": 2.5}
    bridge = example("configuration_1").replace({"supports.P1.pier": None})
    assert not ib.run(bridge.replace({"damping": damping}), quake).energy.damping.any()
    asked = bridge.replace({"damping": {**damping, "bearings": True}})
    assert ib.run(asked, quake).energy.damping[-1] > 1e4


@pytest.mark.parametrize(("period", "warns"), [(0.75, True), (2.6, False)])
def test_mass_damping_that_swells_at_the_isolated_period_warns(
    example, quake, period, warns
):
    damping = {"type": "mass", "ratio": 0.05, "periods": period}
    result = ib.run(example("configuration_1").replace({"damping": damping}), quake)
    assert any("mass damping puts" in each for each in result.warnings) == warns


def test_an_unstable_step_is_refused_or_avoided(oscillator, quake):
    stiff = oscillator(0.004, 0.02, analysis={"beta": 0})
    with pytest.raises(ib.InputError, match="unstable"):
        ib.run(stiff.replace({"analysis.time_step": 0.005}), quake)
    result = ib.run(stiff, quake)
    assert result.time_step < 0.004 / math.pi
    assert result.peaks["m.acceleration.x"] == pytest.approx(
        abs(quake.x).max(), rel=0.05
    )


def test_each_record_step_is_divided_evenly(oscillator, quake):
    result = ib.run(oscillator(analysis={"time_step": 0.003}), quake)
    assert result.time_step == pytest.approx(0.0025)
    assert result.time[-1] == pytest.approx(quake.duration)


def test_free_vibration_gives_the_residual_displacement(oscillator):
    # Launched at v, an elastoplastic mass keeps (m v²/2 − F u_y/2)/F, and then rings.
    device = {"type": "bilinear", "yield_force": 2.0, "post_yield_ratio": 0}
    model = oscillator(
        device=device,
        node={"initial_velocity": {"x": 1.0}},
        analysis={"free_vibration": 20, "time_step": 0.001},
    )
    kept = 1 / 4 - 1 / (2 * math.pi) ** 2
    assert ib.run(model).residuals["m.displacement"] == pytest.approx(kept, rel=1e-3)


def test_an_impact_has_its_coefficient_of_restitution():
    bodies = ib.Structure(
        devices={
            "soft": {"type": "elastic", "stiffness": 1e-4},
            "gap": {"type": "gap", "gap": 0.01, "stiffness": 1e4, "restitution": 0.6},
        },
        nodes={
            "a": {"mass": 1, "initial_velocity": {"x": 1}},
            "b": {"x": 1, "mass": 3},
        },
        links={
            "hold_a": {"nodes": "a", "device": "soft", "direction": "x"},
            "hold_b": {"nodes": "b", "device": "soft", "direction": "x"},
            "joint": {"nodes": ["a", "b"], "device": "gap"},
        },
        analysis={"free_vibration": 0.2, "time_step": 1e-4},
    )
    result = ib.run(bodies)
    a, b = (result.history(f"{node}.velocity.x")[-1] for node in "ab")
    assert (b - a, a + 3 * b) == pytest.approx((0.6, 1.0), rel=1e-3)
    assert result.energy.links["joint"][-1] == pytest.approx(0.375 * 0.64, rel=1e-3)


def test_a_vertical_record_moves_a_vertical_spring(oscillator, quake):
    level = oscillator(0.3, 0.05, analysis={"time_step": 0.005})
    upright = level.replace({"links.spring.direction": "z"})
    motion = ib.GroundMotion(0 * quake.x, z=quake.x, time_step=quake.time_step)
    assert ib.run(upright, motion).peaks["m.vertical_displacement"] == pytest.approx(
        ib.run(level, quake).peaks["m.displacement"]
    )
    assert "responds to the vertical" in ib.run(level, motion).warnings[0]


def test_a_step_that_alone_succeeds_is_not_taken_as_settled(oscillator):
    # At ω = 4500 rad/s, only the last of the halved steps has ω h under 2.
    locked = {"type": "viscous_damper", "force": 1e9, "velocity": 1, "stiffness": 2e7}
    model = oscillator(analysis={"beta": 0}).replace(
        {
            "devices.locked": locked,
            "links.damper": {"nodes": "m", "device": "locked", "direction": "x"},
        }
    )
    result = ib.run(model, ib.GroundMotion([0, 1, 0] * 20, time_step=0.01))
    assert result.time_step == pytest.approx(0.005 / 16)
    assert "is unchecked" in result.warnings[0]


def test_a_pier_gives_the_same_in_the_general_loop_as_in_its_own(example, quake):
    """A vertical record, even of zeros, takes it out of the loop of fixed sizes."""
    pier = example("configuration_1")
    own = ib.run(pier, quake)
    general = ib.run(pier, quake.replace(z=0 * quake.x))
    assert own.peaks == pytest.approx(general.peaks, rel=1e-9)
    assert own.energy.input == pytest.approx(general.energy.input, rel=1e-9)
