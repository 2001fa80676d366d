"""Impossible parameters are refused by name."""

import pytest

import isobridge as ib

SLIDER = {"type": "flat_slider", "friction": 0.1}


@pytest.mark.parametrize(
    ("kind", "changes", "words"),
    [
        (
            "bilinear",
            {"post_yield_stiffness": "20 MN/m"},
            "post_yield_stiffness: is not",
        ),
        ("bilinear", {"yield_force": "1 kN"}, "both 'yield_force' and"),
        ("bilinear", {"bounds": {"lower": {"strength": 1.2}}}, "bounds.lower.strength"),
        ("bilinear", {"bounds": {"upper": {"strenght": 1.2}}}, "mean 'strength'"),
        ("bouc_wen", {"beta": 0}, "beta: 0 is out of range"),
        ("viscoelastic", {"period": None}, "period must be given"),
        ("laminated_rubber", {"hole_diameter": "1 m"}, "hole_diameter: is not below"),
        ("laminated_rubber", {"cover": "0.4 m"}, "cover: is not below"),
        ("laminated_rubber", {"diameter": None, "length": "1 m"}, "'width' is missing"),
        ("laminated_rubber", {"shear_modulus": "0.6 GPa"}, "shear_modulus: 0.6 GPa"),
        ("laminated_rubber", {"layers": 2.5}, "layers: 2.5"),
        ("lead_rubber", {"plug_diameter": "840 mm"}, "plug_diameter: is not below"),
        ("lead_rubber", {"temperature": "-40 degC"}, "temperature: -40 °C"),
        ("lead_rubber", {"temperature": 20}, "temperature: -253"),
        ("lead_rubber", {"heating": True, "shim_thickness": None}, "shim_thickness"),
        ("ball_rubber", {"hole_diameter": "100 mm"}, "hole_diameter: gives D/d = 9.5"),
        ("high_damping_rubber", {"preset": "kl300"}, "mean 'kl301'"),
        ("high_damping_rubber", {"preset": None}, "a1: is missing"),
        ("high_damping_rubber", {"maxwell": [{"stiffness": 1}]}, "maxwell.0.viscosity"),
        ("kikuchi_aiken", {"compound": "x0.5"}, "compound: 'x0.5' is not a choice"),
        ("hwang", {"a9": "0.1 /kJ"}, "a9"),
        ("tsai", {"stiffness": [1, 2]}, "stiffness: has 2 values for 4 points"),
        ("tsai", {"displacements": [0, 2, 1, 3]}, "displacements: does not rise"),
        ("bounding_surface", {"yield_radius": "3 kip"}, "yield_radius: is not below"),
        ("flat_slider", {"friction": 6}, "add '%'"),
        ("flat_slider", {"rate_parameter": "30 s/m"}, "slow_friction_ratio must"),
        ("friction_pendulum", {"bounds": {"upper": {"stiffness": 2}}}, "no stiffness"),
        ("triple_pendulum", {"radius_1": "3 m"}, "radius_1: is not below"),
        ("triple_pendulum", {"friction_1": 0.08}, "friction_1: is above"),
        (
            "triple_pendulum",
            {"yield_displacement": "1 cm"},
            "yield_displacement: is not",
        ),
        ("buckling_restrained_brace", {"beta": 1}, "beta: 1 is out of range"),
        ("rubber_brace", {"rubber_area": None}, "rubber_area must be given"),
        ("parallel", {"devices": []}, "devices: has 0 members"),
        ("parallel", {"devices": [SLIDER, SLIDER]}, "Give 'load_shares'"),
        ("parallel", {"load_shares": [0.5, 0.3]}, "load_shares: does not divide"),
        ("parallel", {"load_shares": [0, 1]}, "load_shares.0: leaves"),
        ("parallel", {"devices": [{"type": "parallel"}]}, "cannot hold another"),
        ("parallel", {"devices": [{**SLIDER, "friction": -1}]}, "devices.0.friction"),
    ],
)
def test_refused_by_name(example_keys, kind, changes, words):
    with pytest.raises(ib.InputError) as refusal:
        ib.device(**{**example_keys[kind], **changes})
    assert words in str(refusal.value)


def test_driving_asks_for_what_the_law_needs(example_keys):
    with pytest.raises(ib.InputError, match="Give 'load'"):
        ib.device(**SLIDER).drive([0.1])
    with pytest.raises(ib.InputError, match="Give the time"):
        ib.device(**example_keys["hwang"]).drive([0.1])
