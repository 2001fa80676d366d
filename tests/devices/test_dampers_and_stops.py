import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.special import gamma

import isobridge as ib


@pytest.mark.parametrize("restitution", [1.0, 0.65, 0.2])
@pytest.mark.parametrize(("closes_in", "sign"), [("compression", -1), ("tension", 1)])
def test_an_impact_returns_the_square_of_its_restitution(
    legs, restitution, closes_in, sign
):
    gap = ib.device(
        "gap", gap=1, stiffness=10, restitution=restitution, closes_in=closes_in
    )
    path = sign * legs([1, 2, 0.5, -3], 5000)
    force = gap.drive(path)
    assert sign * force[9999] == pytest.approx(10)
    returned = -np.trapezoid(force[9999:], path[9999:])
    assert returned == pytest.approx(5 * restitution**2, rel=1e-4)
    assert not force[:5000].any() and not force[15000:].any()


@given(st.lists(st.floats(-4, 4), min_size=1, max_size=10))
def test_a_stop_on_both_sides_only_pushes_back_and_only_beyond_its_gap(path):
    stop = ib.device("gap", gap=1, stiffness=10, restitution=0.5, closes_in="both")
    force, overlap = stop.drive(path), np.maximum(np.abs(path) - 1, 0)
    assert (force * path >= 0).all() and (np.abs(force) <= 10 * overlap + 1e-9).all()


def test_backfill_follows_its_hyperbola_and_leaves_a_wider_gap():
    soil = ib.device(
        "backfill", gap=1, stiffness=10, ultimate_force=8, failure_ratio=0.8
    )
    # At 1 beyond the gap, F = 1/(1/10 + 1/10) = 5, which leaves a set of 0.5.
    path = [3, -1, -2, -1.75, -1.5, 0, -1.4, -1.75, -4]
    assert soil.drive(path) == pytest.approx([0, 0, -5, -2.5, 0, 0, 0, -2.5, -7.5])


def damper(exponent, stiffness):
    return ib.device(
        "viscous_damper", force=3, velocity=0.5, exponent=exponent, stiffness=stiffness
    )


@pytest.mark.parametrize("exponent", [0.15, 0.4, 1, 2])
def test_a_stiff_viscous_damper_dissipates_as_its_power_law(exponent):
    shape = 2 * np.sqrt(np.pi) * gamma(1 + exponent / 2) / gamma(1.5 + exponent / 2)
    expected = shape * 3 * (np.pi * 0.2 / 0.5) ** exponent * 0.2
    energy = damper(exponent, 1e5).effective_properties(0.2, period=2).energy
    assert energy == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("exponent", [0.3, 1, 1.5])
def test_a_viscous_damper_with_a_soft_spring_follows_its_differential_equation(
    exponent,
):
    def rate(time, force):
        piston = 0.5 * np.sign(force) * np.abs(force / 3) ** (1 / exponent)
        return 40 * (0.6 * np.cos(3 * time) - piston)

    time = np.linspace(0, 4, 2001)
    expected = solve_ivp(rate, (0, 4), [0], t_eval=time, rtol=1e-8, atol=1e-9).y[0]
    driven = damper(exponent, 40).drive(0.2 * np.sin(3 * time), time=time)
    assert driven == pytest.approx(expected, abs=2e-3)


@pytest.mark.parametrize("exponent", [0.3, 1, 2])
def test_a_viscous_damper_too_stiff_for_the_step_does_not_ring(exponent):
    time = np.arange(60) * 0.01
    force = damper(exponent, 1e6).drive(0.25 * time, time=time)
    assert force[10:] == pytest.approx(3 * 0.5**exponent, rel=1e-3)


def brace():
    return ib.device("buckling_restrained_brace", stiffness=1, yield_force=1)


@pytest.mark.parametrize(
    ("ductility", "first", "steady"),
    [
        (0.22, (0.9594, 0.0706), (0.9171, 0.0360)),
        (0.54, (0.8369, 0.1415), (0.7982, 0.0906)),
        (1.00, (0.6652, 0.2145), (0.6472, 0.1659)),
        (1.64, (0.4971, 0.2863), (0.4918, 0.2514)),
        (2.75, (0.3357, 0.3658), (0.3349, 0.3478)),
    ],
)
def test_restrained_brace_in_its_first_and_its_steady_cycles(
    legs, ductility, first, steady
):
    effective = brace().effective_properties(ductility)
    assert (effective.stiffness, effective.damping) == pytest.approx(first, abs=1e-4)
    path = legs([ductility, -ductility] * 40, 500)
    force = brace().drive(path)
    for leg, expected in ((slice(499, 1000), first), (slice(-501, None), steady)):
        stiffness = -force[leg][-1] / ductility
        damping = np.trapezoid(force[leg], path[leg]) / (
            np.pi * stiffness * ductility**2
        )
        assert (stiffness, damping) == pytest.approx(expected, abs=1e-4)


@given(st.lists(st.floats(-20, 20), min_size=1, max_size=10))
def test_restrained_brace_takes_one_large_step_as_many_small(legs, corners):
    fine = brace().drive(legs(corners, 11))[10::11]
    assert brace().drive(corners) == pytest.approx(fine, abs=1e-9)


def test_rubber_brace_of_the_first_storey_of_dall_asta_et_al():
    period = 2 * np.pi / 4.29
    device = ib.device(
        "rubber_brace",
        rubber_stiffness=2 * 5417.3e3,
        brace_stiffness=208062.6e3,
        damping_ratio=0.18,
        period=period,
    )
    driven = device._driven_cycle(0.02, period, None).at(0.02)
    for effective in (device.effective_properties(0.02, period=period), driven):
        assert effective.stiffness == pytest.approx(10361.2e3, rel=1e-4)
        assert effective.damping == pytest.approx(0.17, rel=1e-4)


def test_viscoelastic_has_its_damping_ratio_at_its_period_only():
    device = ib.device("viscoelastic", stiffness=4, damping_ratio=0.1, period=2)
    assert device._driven_cycle(1, 2, None).at(1).damping == pytest.approx(
        0.1, rel=1e-4
    )
    assert device.effective_properties(1, period=4).damping == pytest.approx(0.05)
