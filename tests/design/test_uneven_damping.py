"""Linear methods where the damping is far from proportional to the stiffness."""

import math
import re

import pytest
from pytest import approx

import isobridge as ib

G = 9.80665
AASHTO = {"type": "aashto", "a_s": "0.4 g", "s_ds": "1 g", "s_d1": "0.55 g"}
ALONG = "P3.bearings.displacement.along"


def stated_excess(design):
    found = re.search(r"may move about (\d+)% more", " ".join(design.warnings))
    return int(found[1]) / 100 if found else None


def two_frames(period, tie=None):
    """The first has a period of 2 s and 25 % damping, and the second has 3 %."""

    def spring(weight, period, ratio):
        stiffness = weight / G * (math.tau / period) ** 2
        keys = {"stiffness": stiffness, "damping_ratio": ratio, "period": period}
        return {"type": "viscoelastic", **keys}

    return ib.Bridge(
        devices={"a": spring(12e6, 2, 0.25), "b": spring(8e6, period, 0.03)}
        | ({"tie": {"type": "elastic", "stiffness": tie}} if tie else {}),
        deck={
            "weight_per_length": 2e5,
            "joints": {"P2": {"tie": {"device": "tie"}} if tie else None},
        },
        supports={
            name: {"station": station, "bearings": {"device": device, "count": count}}
            for name, station, device, count in [
                ("A1", 0, "guided", 1),
                ("P1", 30, "a", 1),
                ("P2", 60, "guided", 2),
                ("P3", 80, "b", 1),
                ("A2", 100, "guided", 1),
            ]
        },
    )


def by_modes(model):
    return ib.design.solve(
        model=model, method="aashto_multimode", spectrum=AASHTO, limits={ALONG: 1}
    )


@pytest.mark.parametrize("period", [2.0, 2.2])
def test_a_frame_does_not_borrow_its_neighbours_damping(response_of, period):
    design = by_modes(two_frames(period))
    expected = 0.55 * G * period / math.tau**2 * (0.05 / 0.03) ** 0.3
    assert response_of(design, ALONG).predicted == approx(expected)
    assert stated_excess(design) is None


def test_frames_that_a_weak_tie_joins_in_one_mode_are_warned_of(response_of):
    design = by_modes(two_frames(2.0, tie=1e5))
    alone = 0.55 * G * 2 / math.tau**2 * (0.05 / 0.03) ** 0.3
    predicted = response_of(design, ALONG).predicted
    assert predicted < 0.7 * alone
    assert predicted * (1 + stated_excess(design)) == approx(alone, rel=0.1)


@pytest.mark.parametrize(
    ("method", "under", "warns"),
    [
        ("displacement_based", "soil", True),
        ("displacement_based", 10e6, True),
        ("aashto_multimode", 10e6, True),
        ("aashto_multimode", 200e6, False),
    ],
)
def test_a_dashpot_that_locks_is_warned_of_as_a_time_history_shows(
    bridge_on, short_suite, response_of, method, under, warns
):
    support = {"pier": {"device": "column", "weight": 0}}
    bearing = {"type": "viscoelastic", "stiffness": 6e6, "coefficient": 6e6}
    if under == "soil":
        support["foundation"] = {"stiffness": 10e6, "damping": 10e6}
        bearing, under = {"type": "elastic", "stiffness": 8e6}, 100e6
    model = bridge_on(
        bearing,
        support,
        devices={"column": {"type": "elastic", "stiffness": under}},
        analysis={"time_step": 0.01},
    )
    design = ib.design.solve(
        model=model, method=method, suite=short_suite, direction_share=0
    )
    ratio = response_of(design, "deck.displacement").ratio
    excess = stated_excess(design)
    assert (ratio > 1.1, excess is not None) == (warns, warns)
    # The estimate is for steady random shaking, and these are seven short records.
    assert 1 + (excess or 0) == approx(ratio, rel=0.2)
