"""Finding values, by formula and by time history."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import isobridge as ib
from isobridge.design.search import Score, Search, find_value
from isobridge.studies.statistics import design_values

NONE = np.empty(0)
FRICTION, RADIUS = "devices.bearing.friction", "devices.bearing.radius"
REACH, FORCE = "S1.bearings.displacement", "S1.bearings.force"
SLIDER = {
    "type": "friction_pendulum",
    "radius": 2.5,
    "friction": 0.05,
    "yield_displacement": 0.002,
    "bounds": {"lower": {"strength": 0.8}, "upper": {"strength": 1.3}},
}


def searching(ranges, score):
    return Search(ranges, lambda candidates: [score(*each) for each in candidates])


@given(st.floats(0.11, 99), st.floats(0.3, 3))
def test_a_root_is_found_anywhere_in_its_range(root, power):
    found = find_value(lambda x: (root / x) ** power - 1, 0.1, 100)
    assert found == approx(root, 1e-4)


def test_a_narrow_dip_between_scanned_points_is_found():
    assert find_value(lambda x: 30 * (x - 0.5) ** 2 - 0.012, 0, 1) == approx(0.48, 1e-4)


def test_a_jump_is_no_root_and_later_roots_are_reported():
    def miss(x):
        return Score(np.array([-1 if x < 0.2 else (x - 0.5) * (x - 0.8) * 9]), NONE)

    search = searching([(0, 1)], miss)
    assert search.meet_targets() == approx([0.5], 1e-4)
    assert search.other_roots == approx([0.8], abs=0.08)


def test_failed_trials_are_passed_over():
    found = find_value(lambda x: np.nan if x < 0.33 else 0.35 / x - 1, 0, 1)
    assert found == approx(0.35, 1e-4)


def test_the_least_perimeter_for_an_area_is_a_square():
    def score(a, b):
        return Score(NONE, np.array([1 - a * b / 9]), a + b)

    a, b = searching([(1, 20), (0.5, 7)], score).minimise()
    assert a * b >= 9
    assert a + b == approx(6, 1e-3)


def test_a_target_holds_while_minimising():
    def score(a, b):
        return Score(np.array([a * b / 8 - 1]), NONE, a + 2 * b)

    assert searching([(1, 20), (0.5, 7)], score).minimise() == approx([4, 2], 2e-2)


@pytest.fixture(scope="module")
def slider(bridge_on):
    return bridge_on(SLIDER, analysis={"time_step": 0.01}, ground_motion={"scale": 1.5})


@pytest.mark.parametrize("count", [4, 7])
def test_a_sweep_of_the_designed_model_meets_the_target(slider, short_suite, count):
    suite = dict(list(short_suite.items())[:count])
    design = ib.design.solve(
        model=slider,
        suite=suite,
        method="time_history",
        find={FRICTION: ["1 %", "20 %"]},
        target={REACH: "180 mm"},
    )
    table = ib.sweep(design.model, suite, bound=["lower", "upper"])
    assert design_values(table, [REACH])["design_value"].item() == approx(0.18, 1e-4)


@pytest.mark.filterwarnings("ignore:.*of the radius")
def test_the_minimum_beats_every_admissible_point_of_a_grid(slider, short_suite):
    suite = dict(list(short_suite.items())[:3])
    design = ib.design.solve(
        model=slider,
        suite=suite,
        method="time_history",
        find={RADIUS: [1.5, 5], FRICTION: [0.02, 0.15]},
        minimise=FORCE,
        limits={REACH: 0.2},
    )
    vary = {RADIUS: np.linspace(1.5, 5, 7), FRICTION: np.linspace(0.02, 0.15, 12)}
    grid = ib.sweep(slider, suite, bound=["lower", "upper"], vary=vary)
    worst = grid.groupby([RADIUS, FRICTION])[[REACH, FORCE]].max()
    own = ib.sweep(design.model, suite, bound=["lower", "upper"])[[REACH, FORCE]].max()
    assert not design.shortfall
    assert own[REACH] <= 0.2
    assert own[FORCE] <= worst[worst[REACH] <= 0.2][FORCE].min()


def test_the_least_unknown_within_a_limit_is_where_the_limit_binds(slider):
    keys = {
        "model": slider,
        "method": "aashto_simplified",
        "bound": "lower",
        "spectrum": {"type": "eurocode8", "a_g": "0.4 g", "ground": "B"},
        "find": {FRICTION: [0.01, 0.2]},
    }
    least = ib.design.solve(**keys, minimise=FRICTION, limits={REACH: 0.2})
    exact = ib.design.solve(**keys, target={REACH: 0.2})
    assert least.found == approx(exact.found, 2e-3)
    keys["find"] = {FRICTION: [0.01, 0.02]}
    hopeless = ib.design.solve(**keys, minimise=FRICTION, limits={REACH: 0.1})
    assert hopeless.verdict == "target not met"
    assert hopeless.found[FRICTION] == approx(0.02)


def test_a_stated_spectrum_puts_an_estimate_beside_a_time_history(
    slider, short_suite, response_of
):
    keys = {"model": slider, "suite": short_suite, "spectrum": "bidirectional"}
    by_history, by_spectrum = (
        response_of(ib.design.solve(**keys, method=method), REACH, "lower")
        for method in ("time_history", "displacement_based")
    )
    assert by_history == by_spectrum
    assert by_history.ratio == approx(1, abs=0.3)


def test_a_failed_analysis_is_never_averaged_away(bridge_on, short_suite):
    toppling = {
        "pier": {"device": "column", "weight": 1e5, "height": 1, "p_delta": True}
    }
    column = {"type": "bilinear", "stiffness": 2e8, "yield_force": 1e5}
    model = bridge_on(
        {"type": "elastic", "stiffness": 1e9},
        toppling,
        devices={"column": column | {"post_yield_ratio": 0}},
        analysis={"time_step": 0.01, "free_vibration": 300},
    )
    suite = dict(list(short_suite.items())[:3])
    design = ib.design.solve(model=model, suite=suite, method="time_history")
    assert design.verdict == "an analysis failed"
    assert all(response.nonlinear is None for response in design.responses)
