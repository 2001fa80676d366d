"""What holds for every type in the registry. Exceptions are listed, with reasons."""

import pickle
from itertools import pairwise

import numpy as np
import pytest

import isobridge as ib
from isobridge._core import available_widths
from isobridge.devices.device import initial_stiffness
from isobridge.devices.driving import WITH_TANGENTS, Path, drive_parts, path_from_rest
from isobridge.devices.parts import Law, uses_rate
from isobridge.devices.registry import DEVICE_TYPES

ACT_ALONG_AND_ACROSS = {
    "takeda",
    "hwang",
    "tsai",
    "kikuchi_aiken",
    "bilinear/uncoupled",
}
CREATE_ENERGY = {
    "stiffening_surface": "its modulus returns to zero at each reversal",
    "stiffening_surface/mixed": "its modulus returns to zero at each reversal",
}
CONVERGE_SLOWLY = dict.fromkeys(
    ("bounding_surface", "stiffening_surface"),
    "as the path turns, the step decides when the published rule detects unloading",
)
BREAK_SIMILITUDE = {
    "lead_rubber/heating": "a larger plug loses its heat more slowly",
    "lead_rubber/both": "a larger plug loses its heat more slowly",
}


def expect_failure(request, specimen, reasons):
    if specimen.name in reasons:
        marker = pytest.mark.xfail(reason=reasons[specimen.name], strict=True)
        request.applymarker(marker)


def assert_same_forces(actual, expected, tolerance):
    scale = np.abs(expected).max()
    assert scale > 0
    np.testing.assert_allclose(actual, expected, rtol=0, atol=tolerance * scale)


def one_step(parts, start, end, rate, load_factor=1.0):
    path = Path(
        np.array([start, end]), np.array([rate]), *np.array([[0.02], [load_factor]])
    )
    responses, after = drive_parts([parts], path, WITH_TANGENTS)
    return responses[0, 0], after[0]


def test_every_type_has_an_example(example_keys):
    assert example_keys.keys() == DEVICE_TYPES.keys()


def slopes(parts, start, end, rate, load, by_rate):
    """The derivative of the force, by central differences."""
    columns = []
    for nudge in 1e-8 * np.eye(2):
        move, speed = (0, nudge) if by_rate else (nudge, 0)
        more = one_step(parts, start, end + move, rate + speed, load)[0]
        less = one_step(parts, start, end - move, rate - speed, load)[0]
        columns.append((more - less)[:2] / 2e-8)
    return np.transpose(columns).ravel()


def test_tangents_equal_finite_differences(specimen):
    device, points = specimen.device(), specimen.orbit(28)[0]
    parts = device._parts(specimen.load)
    for index, (start, end) in enumerate(pairwise(points)):
        rate, load = end - start, 1 + 0.4 * np.sin(index)
        # A short trial reaches the branches that a long one skips.
        trial = start + (1, 0.001, 0.05)[index % 3] * (end - start)
        response = one_step(parts, start, trial, rate, load)[0]
        rounding = 1e-5 * np.abs(response[:2]).max()
        for by_rate in range(1 + device._depends_on_rate):
            expected = slopes(parts, start, trial, rate, load, by_rate)
            given = response[6:] if by_rate else response[2:6]
            tolerance = 1e-4 * np.abs(expected).max() + rounding
            assert given == pytest.approx(expected, abs=tolerance)
        parts = one_step(parts, start, end, rate, load)[1]


def test_force_is_continuous_in_the_trial(specimen):
    """Each short stretch of trials changes the force as its end tangents say."""
    points, time = specimen.orbit(40)
    path = path_from_rest(points[:22], time[:22])
    parts = drive_parts([specimen.device()._parts(specimen.load)], path)[1][0]
    start, heading = points[21], np.array([0.8, 0.6])
    reaches, scale = np.linspace(-0.6, 0.6, 20), 0.0
    for _ in range(10):
        trials = np.array(
            [one_step(parts, start, start + r * heading, heading)[0] for r in reaches]
        )
        along = trials[:, 2:6].reshape(-1, 2, 2) @ heading
        foreseen = (along[1:] + along[:-1]) / 2 * np.diff(reaches)[:, None]
        jumps = np.abs(np.diff(trials[:, :2], axis=0) - foreseen).max(axis=1)
        scale = scale or np.abs(trials[:, :2]).max()
        reaches = np.linspace(*reaches[jumps.argmax() :][:2], 6)
    assert jumps.max() < 1e-4 * scale


def test_repeating_a_trial_changes_nothing(specimen):
    points, time = specimen.orbit(50)
    path = path_from_rest(points[:30], time[:30])
    parts = drive_parts([specimen.device()._parts(specimen.load)], path)[1][0]
    first = one_step(parts, points[29], points[30], points[31])
    one_step(parts, points[29], -points[40], points[5])
    again = one_step(parts, points[29], points[30], points[31])
    assert np.array_equal(first[0], again[0]) and first[1] == again[1]


def test_closed_cycles_dissipate(specimen, request):
    expect_failure(request, specimen, CREATE_ENERGY)
    device, phase = specimen.device(), np.linspace(0, 6 * np.pi, 601)
    sine, circle = np.sin(phase), 1 - np.cos(phase)
    ramp = np.linspace(0, 1, 50, endpoint=False)[:, None]
    for centre, size in ((0, 1.8), (0, 1), (0, 0.05), (0.8, 0.3), (-0.7, 0.02)):
        for across in (0 * sine, circle / 2, np.sin(2 * phase)):
            loop = [centre, 0] + size * np.column_stack([sine, across])
            path = specimen.amplitude * np.vstack([ramp * loop[0], loop])
            time = np.arange(len(path)) * 0.012
            force = device.drive(path, time=time, load=specimen.load)
            work = np.trapezoid(force[-202:-1], path[-202:-1], axis=0).sum()
            assert work >= -1e-6 * np.abs(force).max() * size * specimen.amplitude


@pytest.mark.parametrize("across", [0, 1], ids=["along a line", "in plan"])
def test_forces_converge_as_steps_shrink(specimen, across, request):
    if across:
        expect_failure(request, specimen, CONVERGE_SLOWLY)
    device = specimen.device()

    def forces(division):
        path, time = specimen.orbit(100 * division + 1, duration=4)
        return device.drive(path * [1, across], time=time, load=specimen.load)[
            ::division
        ]

    finest = forces(160)
    coarse, fine = (
        np.linalg.norm(forces(division) - finest) / np.linalg.norm(finest)
        for division in (4, 40)
    )
    # Ten times the steps; first order would leave a tenth of the error.
    assert fine < max(coarse / 5, 1e-7)
    assert fine < 0.01


def test_turning_the_path_turns_the_force_only_if_isotropic(specimen):
    device, (path, time) = specimen.device(), specimen.orbit(400)
    turn = np.array([[np.cos(0.5), np.sin(0.5)], [-np.sin(0.5), np.cos(0.5)]])
    force = device.drive(path, time=time, load=specimen.load)
    turned = device.drive(path @ turn, time=time, load=specimen.load)
    if device._axial or {specimen.name, specimen.type} & ACT_ALONG_AND_ACROSS:
        assert np.abs(turned - force @ turn).max() > 0.01 * np.abs(force).max()
    else:
        assert_same_forces(turned, force @ turn, 1e-7)


@pytest.mark.parametrize("width", available_widths()[1:])
def test_lanes_equal_scalar_whatever_their_neighbours(specimen, width, monkeypatch):
    monkeypatch.setenv("ISOBRIDGE_LANES", str(width))
    path = path_from_rest(*specimen.orbit(300))
    variants = [
        specimen.device(size_factor=size * specimen.device().size_factor)._parts(
            specimen.load * size**2
        )
        for size in (0.5, 0.7, 1, 1.15, 1.3)
    ]
    together = drive_parts(variants, path)[0]
    for parts, forces in zip(variants, together, strict=True):
        assert_same_forces(forces, drive_parts([parts], path)[0][0], 1e-8)
        assert np.array_equal(forces, drive_parts([parts] * 2, path)[0][0])


def test_size_factor_obeys_similitude(specimen, request):
    expect_failure(request, specimen, BREAK_SIMILITUDE)
    device, (path, time) = specimen.device(), specimen.orbit(400)
    larger = specimen.device(size_factor=3 * device.size_factor)
    assert_same_forces(
        larger.drive(3 * path, time=time, load=9 * specimen.load),
        9 * device.drive(path, time=time, load=specimen.load),
        1e-7,
    )


def test_initial_stiffness_is_the_slope_of_a_small_push(specimen):
    parts = specimen.device()._parts(specimen.load)
    stiffness = sum(initial_stiffness(part) for part in parts if part.axis != 1)
    if specimen.type == "viscous_damper":
        assert stiffness == 0
        return
    # Modes leave out what relaxes, so give that time.
    relaxes = any(getattr(part, "name", "") == "maxwell" for part in parts)
    duration = np.array([1e9 if relaxes else 0.01])
    path = Path(np.array([[0, 0], [1e-9, 0]]), np.zeros((1, 2)), duration, np.ones(1))
    slope = drive_parts([parts], path)[0][0, 0, 0] / 1e-9
    assert slope == pytest.approx(stiffness, rel=1e-4)


def test_closed_forms_describe_the_driven_loop(specimen):
    changes = {}
    if specimen.type == "high_damping_rubber":
        changes = {"degradation": "none"}
    device = specimen.device(**changes)._at_full_size()
    # The brace's formulas are of its first reversal, which differs in small cycles.
    small = 0.15 if specimen.type == "buckling_restrained_brace" else 0.02
    for amplitude in (small, specimen.amplitude):
        given = device.effective_properties(amplitude, period=2.0, load=specimen.load)
        driven = device._driven_cycle(amplitude, 2.0, specimen.load)
        peak = driven.stiffness * amplitude + driven.energy / amplitude
        assert given.stiffness == pytest.approx(
            driven.stiffness, abs=0.01 * peak / amplitude
        )
        assert given.energy == pytest.approx(
            driven.energy, abs=0.015 * peak * amplitude
        )


def test_a_device_says_whether_rate_and_load_matter(specimen):
    device, (points, time) = specimen.device(), specimen.orbit(100)
    parts, path = device._parts(specimen.load), path_from_rest(points, time)
    force = drive_parts([parts], path)[0]
    slower = drive_parts([parts], path_from_rest(points, 3 * time))[0]
    heavier = Path(path.points, path.rates, path.time_steps, 1.3 * path.load_factors)
    assert device._depends_on_rate == (not np.array_equal(force, slower))
    assert device._feels_vertical_load() == (
        not np.array_equal(force, drive_parts([parts], heavier)[0])
    )
    assert device._uses_load() == (parts != device._parts(1.1 * specimen.load))
    for law in (part for part in parts if isinstance(part, Law)):
        damping = drive_parts([[law]], path, WITH_TANGENTS)[0][..., 6:]
        assert uses_rate(law.name) or not damping.any()


@pytest.mark.parametrize("kind", ["strength", "stiffness"])
def test_a_bound_changes_the_force_or_is_refused(specimen, kind):
    path, time = specimen.orbit(200)
    try:
        device = specimen.device(bounds={"lower": {kind: 0.8}, "upper": {kind: 1.3}})
    except ib.InputError as error:
        assert f"bounds.lower.{kind}" in str(error)
        return
    assert device._has_bounds()
    lower, nominal, upper = (
        np.abs(
            device._at_bound(bound).drive(path, time=time, load=specimen.load)
        ).mean()
        for bound in ("lower", "nominal", "upper")
    )
    assert lower != nominal != upper


def test_a_device_survives_pickling_and_its_own_data(specimen):
    device = specimen.device()
    assert pickle.loads(pickle.dumps(device)) == device
    assert ib.device(**device.as_data())._parts(specimen.load) == device._parts(
        specimen.load
    )


GIVEN_IN_OTHER_WAYS = {
    "post_yield_ratio", "yield_force", "shear_modulus", "damping_ratio", "period",
    "design_displacement", "displacements", "rubber_area",
}  # fmt: skip


def test_calibration_starts_from_a_valid_device(example_keys):
    kept = {"ball_rubber": {"shear_modulus"}, "kikuchi_aiken": {"rubber_area"}}
    for kind, cls in DEVICE_TYPES.items():
        start = cls._calibration_start(1e6, 1.5e5, 2e7, 0.3, 0.7, 2.5e6)
        dropped = GIVEN_IN_OTHER_WAYS - kept.get(kind, set()) | {"size_factor"}
        fixed = {k: v for k, v in example_keys[kind].items() if k not in dropped}
        device = ib.device(**{**fixed, **start})
        assert bool(start) == (kind != "parallel")
        assert np.abs(device.drive([0.3, -0.3], time=[0, 1], load=2.5e6)).max() > 1e4
