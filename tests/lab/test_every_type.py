import pytest

from isobridge.devices.registry import DEVICE_TYPES, device
from isobridge.inputs.document import parse_yaml
from isobridge.lab import calibrate, cycle, sine_cycles
from isobridge.lab.guesses import Outline, guesses_for, with_values

LOAD = 1e6
PAD = {"diameter": "600 mm", "layer_thickness": "10 mm", "layers": 15}
# What a test cannot determine.
KNOWN = {
    "laminated_rubber": PAD,
    "lead_rubber": {**PAD, "plug_diameter": "100 mm"},
    "ball_rubber": {**PAD, "hole_diameter": "200 mm", "shear_modulus": "0.5 MPa"},
    "viscous_damper": {"velocity": "0.5 m/s"},
    "kikuchi_aiken": {
        "compound": "X0.6",
        "rubber_area": "0.3 m^2",
        "rubber_thickness": "150 mm",
    },
    "triple_pendulum": {"capacity_1": "50 mm", "capacity_2": "300 mm"},
    "parallel": {"devices": [{"type": "bilinear"}, {"type": "dashpot"}]},
}


def fitted_to_itself(kind, known, periods):
    """The specimen is not the first guess, which comes from its loop."""
    guesses = guesses_for(kind, known, Outline(1e6, 6e4, 1.2e7, 0.07, 0.5), LOAD)
    values = {name: guess for name, (guess, _) in guesses.items() if guess is not None}
    off = {
        name: value * (0.8, 1.1)[index % 2]
        for index, (name, value) in enumerate(values.items())
    }
    specimen = device(kind, **with_values(known, off))
    paths = [
        sine_cycles([0.04, 0.12], cycles=1, period=each, points=15) for each in periods
    ]
    tests = cycle(specimen, paths, load=LOAD).tests
    return calibrate(tests, kind, fixed=known, load=LOAD)


@pytest.mark.parametrize("kind", DEVICE_TYPES)
def test_every_type_calibrates_to_a_test_of_itself(kind):
    result = fitted_to_itself(kind, KNOWN.get(kind, {}), [2.0])
    assert result.parameters
    assert result.residual < 0.005
    assert device(**parse_yaml(result.block)[0]["devices"]["fitted"]) == result.device


def test_a_maxwell_term_is_fitted_to_slow_and_rapid_tests():
    known = {"degradation": "none", "maxwell": [{}]}
    result = fitted_to_itself("high_damping_rubber", known, [100.0, 1.0])
    assert result.residual < 0.001
    assert not {"maxwell.0.stiffness", "maxwell.0.viscosity"} - result.parameters.keys()
    assert "maxwell.0.viscosity" not in result.undetermined
