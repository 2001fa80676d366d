"""Robinson (1982), and the heating of Kalpakidis and Constantinou (2009)."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import isobridge as ib


def bearing(**keys):
    usual = {
        "diameter": 0.65,
        "layer_thickness": 0.01,
        "layers": 20,
        "shear_stiffness": 1e6,
        "plug_diameter": 0.1,
        "plug_height": 0.25,
    }
    return ib.device("lead_rubber", **{**usual, **keys})


def lead_stress(device, path, time):
    force = device.drive(path, time=time) - device.shear_stiffness * path
    return force / (np.pi * device.plug_diameter**2 / 4)


@pytest.mark.parametrize(
    ("plug", "stiffness", "reach", "force", "energy", "damping"),
    [
        (0.170, 1.75e6, 0.091, 397.58, 72.33, 0.3182),
        (0.105, 1.70e6, 0.110, 277.92, 37.84, 0.1970),
        (0.075, 0.55e6, 0.093, 97.54, 15.52, 0.2723),
        (0.075, 0.50e6, 0.083, 87.89, 13.49, 0.2943),
    ],
)
def test_the_bearings_of_table_1(plug, stiffness, reach, force, energy, damping):
    device = bearing(plug_diameter=plug, shear_stiffness=stiffness)
    effective = device.effective_properties(reach)
    assert device.drive([reach]) == pytest.approx(1e3 * force, abs=5)
    assert effective.energy == pytest.approx(1e3 * energy, abs=5)
    assert effective.damping == pytest.approx(damping, abs=5e-5)


@pytest.mark.parametrize(
    ("strain_rate", "stress"),
    [
        (1, 10.5),
        (10, 10.5 * 1.0839),
        (3e-4, 7.905),
        (3e-5, 7.905 / 1.4125),
        (3e-6, 10.5 * 0.3773),
        (1 / 140 / 3600, 3.724),
    ],
)
def test_stress_at_a_steady_strain_rate(strain_rate, stress):
    path = np.linspace(0, 0.2, 200)
    time = path / (0.25 * strain_rate)
    reached = lead_stress(bearing(rate_dependent=True), path, time)[-1]
    assert reached == pytest.approx(1e6 * stress, rel=2e-4)


@pytest.mark.parametrize(
    ("temperature", "factor"),
    [("-35 degC", 1.4), ("-25 degC", 1.3), ("5 degF", 1.2), ("45 degC", 0.9)],
)
def test_temperature_scales_the_whole_force(temperature, factor):
    path = [0.002, 0.1, -0.05]
    expected = factor * bearing().drive(path)
    assert bearing(temperature=temperature).drive(path) == pytest.approx(expected)


HOT = {
    "heating": True,
    "shim_thickness": 0.003,
    "lead_yield_stress": 10e6,
    "stiffness_ratio": 1000,
}


def test_heating_too_fast_for_conduction():
    path = np.linspace(0, 3.6, 5001)
    stress = lead_stress(bearing(**HOT), path, path * 1e-9)
    assert stress[-1] == pytest.approx(5.944e6, rel=2e-4)


@pytest.mark.parametrize("duration", [20, 400])
def test_heating_with_conduction_follows_its_differential_equation(duration):
    def warming(time, rise):
        tau = 1.41e-5 * time / 0.05**2
        if tau < 0.6:
            q = tau / 4
            f = 2 * np.sqrt(tau / np.pi) - tau / np.pi * (2 - q - q**2 - 3.75 * q**3)
        else:
            series = (
                1
                - 1 / (12 * tau)
                + 1 / (6 * (4 * tau) ** 2)
                - 1 / (12 * (4 * tau) ** 3)
            )
            f = 8 / (3 * np.pi) - series / (2 * np.sqrt(np.pi * tau))
        loss = 50 * rise / 0.05 * (1 / f + 1.274 * 0.057 / 0.05 * tau ** (-1 / 3))
        return (10e6 * np.exp(-0.0069 * rise) * 5 / duration - loss) / (
            11200 * 130 * 0.25
        )

    time = np.linspace(0, duration, 5001)
    rise = solve_ivp(warming, (1e-9, duration), [0], rtol=1e-8).y[0, -1]
    stress = lead_stress(bearing(**HOT), 5 * time / duration, time)
    assert stress[-1] == pytest.approx(10e6 * np.exp(-0.0069 * rise), rel=3e-4)


def test_a_squat_plug_is_reported():
    assert not bearing()._range_warnings(0.1, None)
    squat = bearing(plug_diameter=0.17, plug_height=0.197)
    assert "1.16 times its diameter" in squat._range_warnings(0.1, None)[0]
