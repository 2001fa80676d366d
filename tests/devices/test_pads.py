"""Kelly and Lai (2011)."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import solve_banded

import isobridge as ib

RIGID = 1e20


def bearing(**keys):
    usual = {"layer_thickness": 0.01, "layers": 20, "shear_modulus": 1e6}
    return ib.device("laminated_rubber", **{**usual, **keys})


@pytest.mark.parametrize(
    ("hole", "share"), [(0, 0.40890), (0.01, 0.37442), (0.05, 0.34855), (0.1, 0.32362)]
)
def test_compression_modulus_of_a_compressible_ring(hole, share):
    pad = bearing(
        diameter=0.8, hole_diameter=0.8 * hole, shear_modulus=0.9375e6, bulk_modulus=2e9
    ).pad
    assert pad.compression_modulus / (6 * 0.9375e6 * 20**2) == pytest.approx(
        share, abs=1e-5
    )


@pytest.mark.parametrize(
    ("hole", "share"), [(0, 1), (0.01, 0.7989), (0.1, 0.7161), (0.5, 0.6719)]
)
def test_compression_modulus_of_an_incompressible_ring(hole, share):
    pad = bearing(diameter=1, hole_diameter=hole, bulk_modulus=RIGID).pad
    assert pad.shape_factor == pytest.approx((1 - hole) / 0.04)
    assert pad.compression_modulus / (6e6 * pad.shape_factor**2) == pytest.approx(
        share, abs=2e-4
    )


def test_limits_of_a_rectangle():
    square = bearing(length=0.4, width=0.4, bulk_modulus=RIGID).pad
    assert square.compression_modulus == pytest.approx(6.748e6 * 10**2, rel=2e-4)
    assert square.bending_rigidity == pytest.approx(
        2.228e6 * 10**2 * 0.4**4 / 12, rel=5e-4
    )
    strip = bearing(length=0.4, width=4000, bulk_modulus=RIGID).pad
    assert strip.compression_modulus == pytest.approx(4e6 * 20**2, rel=5e-4)
    assert strip.bending_rigidity == pytest.approx(
        0.8e6 * 20**2 * 4000 * 0.4**3 / 12, rel=5e-4
    )
    thin = bearing(length=1, width=2, layer_thickness=1e-4, bulk_modulus=1e8).pad
    assert thin.compression_modulus == pytest.approx(1e8, rel=2e-3)


@pytest.mark.parametrize(
    ("diameter", "shear", "bulk", "horizontal", "vertical"),
    [(0.9, 0.39880, 2361.7, 0.877, 1947.35), (0.85, 0.42693, 2258.4, 0.837, 1635.39)],
)
def test_stiffnesses_of_the_tested_bearings(
    diameter, shear, bulk, horizontal, vertical
):
    pad = bearing(
        diameter=diameter,
        cover=0.02,
        hole_diameter=0.06,
        layer_thickness=0.006,
        layers=48,
        shear_modulus=1e6 * shear,
        bulk_modulus=1e6 * bulk,
    ).pad
    assert pad.shear_stiffness == pytest.approx(1e6 * horizontal, rel=1e-4)
    assert pad.vertical_stiffness == pytest.approx(1e6 * vertical, rel=1e-4)


@pytest.mark.parametrize(
    ("diameter", "cover", "bulk", "pressure"),
    [
        (0.9, 0, RIGID, 52.07),
        (0.85, 0, RIGID, 46.44),
        (0.9, 0, 2e9, 38.74),
        (0.85, 0, 2e9, 35.39),
        (0.9, 0.02, 2e9, 36.05),
        (0.85, 0.02, 2e9, 32.75),
    ],
)
def test_buckling_pressure(diameter, cover, bulk, pressure):
    pad = bearing(
        diameter=diameter,
        cover=cover,
        layer_thickness=0.006,
        layers=48,
        shear_modulus=0.4e6,
        bulk_modulus=bulk,
    ).pad
    assert pad.buckling_load / pad._bonded.area == pytest.approx(
        1e6 * pressure, abs=1e4
    )


@given(st.floats(0.05, 0.9), st.floats(0.002, 0.2), st.sampled_from([1e8, 2e9, 1e13]))
def test_a_ring_agrees_with_finite_differences_of_the_pressure(hole, layer, bulk):
    pad = bearing(
        diameter=2, hole_diameter=2 * hole, layer_thickness=layer, bulk_modulus=bulk
    ).pad
    r, step = np.linspace(hole, 1, 6001, retstep=True)
    r, decay = r[1:-1], 12e6 / (bulk * layer**2)
    rigidities = (pad.vertical_stiffness * pad.rubber_thickness, pad.bending_rigidity)
    for order, rigidity in enumerate(rigidities):
        bands = [
            np.roll(1 / step**2 + 0.5 / (r * step), 1),
            -2 / step**2 - order / r**2 - decay,
            np.roll(1 / step**2 - 0.5 / (r * step), -1),
        ]
        pressure = solve_banded((1, 1), bands, -bulk * decay * r**order)
        expected = (2 - order) * np.pi * (pressure * r ** (order + 1)).sum() * step
        assert rigidity == pytest.approx(expected, rel=3e-4)


def test_load_softens_the_bearing_until_it_buckles():
    device = bearing(diameter=0.3, size_factor=2)
    pad = device.pad
    assert pad.shear_stiffness == pytest.approx(1e6 * np.pi * 0.3**2 / 0.4)
    force = device.drive([1.0], load=pad.buckling_load / 2)
    assert force == pytest.approx(0.75 * pad.shear_stiffness)
    with pytest.raises(ib.InputError, match="buckles at"):
        device.drive([1.0], load=1.01 * pad.buckling_load)


def test_a_small_overlap_under_load_is_reported():
    device = bearing(length=0.8, width=0.5)
    load = 0.3 * device.pad.buckling_load
    assert not device._range_warnings(0.34, load)
    assert "may be unstable" in device._range_warnings(0.36, load)[0]
    assert "width of the shims" in device._range_warnings(0.5, None)[0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"diameter": "1e29 mm"}, "layer_thickness: is less than a millionth"),
        ({"hole_diameter": 1e-200}, "hole_diameter: is less than a millionth"),
        ({"bulk_modulus": "2.3 kPa"}, "not below its bulk modulus"),
    ],
)
def test_impossible_proportions_are_refused(change, message):
    usual = {"diameter": 0.8, "layer_thickness": 0.01, "shear_modulus": 6e5}
    with pytest.raises(ib.InputError, match=message):
        ib.device("laminated_rubber", layers=20, **(usual | change))
