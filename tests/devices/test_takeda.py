"""The modified Takeda rules, with K = 1 and F_y = 1."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import isobridge as ib

corners = st.lists(st.floats(-8, 8), min_size=1, max_size=12)
shares = st.floats(0, 1)


def pier(alpha=0.5, beta=0.0, ratio=0.1):
    return ib.device(
        "takeda",
        stiffness=1,
        yield_force=1,
        post_yield_ratio=ratio,
        alpha=alpha,
        beta=beta,
    )


def test_each_rule_in_turn():
    # At a ductility of 4 the force is 1.3, and unloading at slope 1/2 ends at 1.4.
    path, forces = zip(
        (0.5, 0.5),
        (4, 1.3),
        (3, 0.8),
        (3.5, 1.05),
        (1.4, 0),
        (0.2, -0.5),  # half way to the other side's yield point
        (-1, -1),
        (-4, -1.3),
        (-1.4, 0),
        (1.3, 0.65),  # half way to the old peak
        (1, 0.5),
        (2.65, 0.975),  # back on the reloading line
        (5, 1.4),
        strict=True,
    )
    assert pier().drive(path) == pytest.approx(forces, abs=1e-12)


def test_beta_brings_the_target_of_reloading_nearer():
    # It aims at 4 − 0.5 × 3 = 2.5, where the backbone has 1.15.
    forces = pier(beta=0.5).drive([4, -4, 0.55, 2.5, 3])
    assert forces[2:] == pytest.approx([0.575, 1.15, 1.2])


def test_directions_are_independent():
    x, y = [4, -2, 1], [0.5, 3, -3]
    both = pier().drive(np.column_stack([x, y]))
    assert np.transpose(both) == pytest.approx(
        np.array([pier().drive(x), pier().drive(y)])
    )


@given(corners, shares, shares, st.floats(0, 0.5))
def test_one_large_step_equals_many_small(legs, corners, alpha, beta, ratio):
    device = pier(alpha, beta, ratio)
    fine = device.drive(legs(corners, 23))[22::23]
    assert device.drive(corners) == pytest.approx(fine, abs=1e-7)


@given(corners, shares, shares, st.floats(0, 0.5))
def test_force_has_no_jumps_and_never_gives_back_more_work_than_it_took(
    legs, corners, alpha, beta, ratio
):
    path = np.concatenate([[0], legs(corners, 300)])
    force = pier(alpha, beta, ratio).drive(path)
    assert (np.abs(np.diff(force)) <= np.abs(np.diff(path)) + 1e-7).all()
    assert np.cumsum(np.diff(path) * (force[1:] + force[:-1]) / 2).min() > -1e-3


def test_equation_6_15():
    effective = pier().effective_properties(4)
    assert effective.stiffness == pytest.approx(1.3 / 4)
    assert effective.damping == pytest.approx((1 - 4**-0.5 * (1 + 0.4 - 0.1)) / np.pi)
