import pytest
from hypothesis import given
from hypothesis import strategies as st

from isobridge.devices.registry import device
from isobridge.inputs.errors import InputError
from isobridge.lab import identify_moduli

LAYERS = {"cover": 0.02, "hole_diameter": 0.06, "layers": 48, "layer_thickness": 0.006}


@pytest.mark.parametrize(
    ("diameter", "shear", "vertical", "shear_modulus", "bulk_modulus"),
    [(0.9, 0.877, 1947.35, 0.39880, 2361.7), (0.85, 0.837, 1635.39, 0.42693, 2258.4)],
)
def test_the_bearings_of_kelly_and_lai(
    diameter, shear, vertical, shear_modulus, bulk_modulus
):
    found = identify_moduli(
        f"{shear} MN/m", f"{vertical} MN/m", diameter=diameter, **LAYERS
    )
    assert found.shear_modulus == pytest.approx(shear_modulus * 1e6, rel=1e-4)
    assert found.bulk_modulus == pytest.approx(bulk_modulus * 1e6, rel=1e-4)
    assert found.sensitivity == pytest.approx(2, abs=0.2)
    assert not found.warnings


@given(shear=st.floats(0.3e6, 1.5e6), bulk=st.floats(1e9, 4e9))
def test_it_inverts_the_stiffnesses_of_a_rectangular_bearing(shear, bulk):
    geometry = {"length": 0.6, "width": 0.4, "layers": 10, "layer_thickness": 0.01}
    moduli = {"shear_modulus": shear, "bulk_modulus": bulk}
    pad = device("laminated_rubber", **moduli, **geometry).pad
    found = identify_moduli(pad.shear_stiffness, pad.vertical_stiffness, **geometry)
    assert (found.shear_modulus, found.bulk_modulus) == pytest.approx((shear, bulk))


def test_a_bearing_stiffer_than_incompressible_rubber_is_refused():
    with pytest.raises(InputError, match="incompressible"):
        identify_moduli("0.877 MN/m", "5000 MN/m", diameter=0.9, **LAYERS)


def test_a_bulk_modulus_given_with_the_geometry_is_not_ignored():
    with pytest.raises(InputError, match="no part of the geometry"):
        identify_moduli(8e5, 2e9, diameter=0.9, bulk_modulus=2e9, **LAYERS)
