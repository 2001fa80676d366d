"""Linear methods where the damping is far from proportional to the stiffness."""

import math
import re

import pytest
from pytest import approx
from scipy.integrate import quad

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


@pytest.fixture
def in_series(bridge_on):
    """A spring beside a dashpot, as the bearing or the soil, and a plain spring."""

    def build(place, spring, dashpot, plain):
        support = {"pier": {"device": "column", "weight": 0}}
        bearing = {"type": "viscoelastic", "stiffness": spring, "coefficient": dashpot}
        if place == "soil":
            support["foundation"] = {"stiffness": spring, "damping": dashpot}
            plain *= 2
            bearing = {"type": "elastic", "stiffness": plain}
        column = {"type": "elastic", "stiffness": plain}
        keys = {"devices": {"column": column}, "analysis": {"time_step": 0.01}}
        return bridge_on(bearing, support, **keys)

    return build


def excess_under_white_noise(spring, dashpot, plain):
    """Of the true RMS over one oscillator's, from 1/4 to 4 times its frequency."""
    mass, share = 10e6 / G, plain / (spring + plain)
    natural = math.sqrt(spring * share / mass)
    # Spectra stop short of critical damping.
    counted = min(dashpot * share**2, 0.99 * 2 * mass * natural)

    def rms(stiffness):
        def gain(omega):
            inertia = mass * (2j * 0.05 * natural * omega - omega**2)
            return abs(stiffness(omega) + inertia) ** -2

        return math.sqrt(quad(gain, natural / 4, 4 * natural, epsabs=0)[0])

    true = rms(lambda omega: 1 / (1 / plain + 1 / (spring + 1j * omega * dashpot)))
    return true / rms(lambda omega: spring * share + 1j * omega * counted) - 1


@pytest.mark.parametrize(
    ("method", "place", "values"),
    [
        ("displacement_based", "soil", (10e6, 10e6, 7.5e6)),
        ("displacement_based", "bearing", (6e6, 3e6, 10e6)),
        ("displacement_based", "bearing", (6e6, 12e6, 10e6)),
        ("aashto_multimode", "bearing", (6e6, 6e6, 10e6)),
    ],
)
def test_the_excess_is_that_of_two_springs_and_a_dashpot(
    in_series, method, place, values
):
    # White noise has Sa ∝ 1/√T.
    white = {"type": "table", "periods": [0.01, 100], "accelerations": [20, 0.2]}
    model = in_series(place, *values)
    design = ib.design.solve(model=model, method=method, spectrum=white)
    stated, expected = stated_excess(design), excess_under_white_noise(*values)
    if expected < 0.1:
        assert stated is None
    else:
        # Whole percents lose 0.5 %, and the half steps at the sum's ends as much.
        assert 1 + stated == approx(1 + expected, rel=0.01)


@pytest.mark.parametrize(
    ("method", "place", "values", "warns"),
    [
        ("displacement_based", "soil", (10e6, 10e6, 7.5e6), True),
        ("displacement_based", "bearing", (6e6, 6e6, 10e6), True),
        ("aashto_multimode", "bearing", (6e6, 6e6, 10e6), True),
        ("aashto_multimode", "bearing", (6e6, 6e6, 200e6), False),
    ],
)
def test_a_dashpot_that_locks_is_warned_of_as_a_time_history_shows(
    in_series, short_suite, response_of, method, place, values, warns
):
    model = in_series(place, *values)
    design = ib.design.solve(
        model=model, method=method, suite=short_suite, direction_share=0
    )
    ratio = response_of(design, "deck.displacement").ratio
    assert (ratio > 1.1, stated_excess(design) is not None) == (warns, warns)
