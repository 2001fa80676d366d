import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from isobridge import InputError
from isobridge.inputs.display import DisplayUnits, figures, units_written_in
from isobridge.inputs.quantities import BareUnits, to_si
from isobridge.inputs.units import NAMED_UNITS

KIP, INCH = 4448.2216152605, 0.0254


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("71.5 MN/m", "N/m", 71.5e6),
        ("71.5MN/m", "N/m", 71.5e6),
        ("11 KN / MM", "N/m", 11e6),
        ("1 000 kN", "N", 1e6),
        ("1\u202f000.5 kN", "N", 1000.5e3),
        ("2 kips", "N", 2 * KIP),
        ("0.3 g", "m/s^2", 0.3 * 9.80665),
        ("981 cm/s/s", "m/s^2", 9.81),
        ("2 m s-2", "m/s^2", 2),
        ("2e7 kNm^2", "N*m^2", 2e10),
        ("2e7 kN·m²", "N*m^2", 2e10),
        ("2E+7 kN.m2", "N*m^2", 2e10),
        ("3 kip-ft", "N*m", 36 * KIP * INCH),
        ("1.9431 /in", "1/m", 1.9431 / INCH),
        ("1.9431 1/in", "1/m", 1.9431 / INCH),
        ("0.0018 in⁻³", "1/m^3", 0.0018 / INCH**3),
        ("−0.017 kip/in**3", "N/m^3", -0.017 * KIP / INCH**3),
        ("5 kN/(m/s)", "N*s/m", 5e3),
        ("4 kN*m/rad", "N*m", 4e3),
        ("1 kN*m/deg", "N*m", 180e3 / math.pi),
        ("250 %", "", 2.5),
        ("1e6", "", 1e6),
        ("010", "", 10),
        ("1D3", "", 1000),
        ("-1/3", "", -1 / 3),
        ("30°", "rad", math.pi / 6),
        ("20 degC", "K", 293.15),
        ("68 °F", "K", 293.15),
    ],
)
def test_values_are_read_as_engineers_type_them(text, unit, value):
    assert to_si(text, unit) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        ("71,5 MN/m", "N/m", "comma"),
        ("1,000 kN", "N", "comma"),
        ("10", "N", "needs a unit"),
        ("30", "rad", "needs a unit"),
        ("10 kN", "N/m", "not a unit of"),
        ("10 t", "N", "not a unit of force"),
        ("10 mN", "N", "unknown unit"),
        ("10 tons", "N", "ambiguous"),
        ("6 rad/s", "Hz", "not a unit of"),
        ("5 m", "", "pure number"),
        ("2 1/2 in", "m", "cannot read"),
        ("10 00 kN", "N", "cannot read"),
        ("1.000.000 N", "N", "cannot read"),
        ("1 m^9^9^9", "m", "cannot read"),
        ("1 m^999", "m", "out of range"),
        ("nan", "", "not a number"),
        ("1e999 m", "m", "not finite"),
        (float("nan"), "m", "not finite"),
        (True, "", "expected a number"),
    ],
)
def test_doubtful_values_are_refused(text, unit, cause):
    with pytest.raises(InputError, match=cause):
        to_si(text, unit)


def test_bare_numbers_take_the_units_of_their_file():
    units = BareUnits("in", "kip")
    assert to_si("2", "N/m^3", units) == pytest.approx(2 * KIP / INCH**3)
    assert to_si("2", "kg", units) == pytest.approx(2 * KIP / INCH)
    assert to_si(2, "N", units) == 2
    with pytest.raises(InputError, match="angle needs a unit"):
        to_si("30", "rad", units)


def test_every_named_unit_agrees_with_pint():
    registry = pytest.importorskip("pint").UnitRegistry()
    in_pint = {
        **dict.fromkeys(("lb", "lbs"), "lbf"),
        **dict.fromkeys(("tf", "tonf"), "force_metric_ton"),
        **dict.fromkeys(("degC", "°C"), "delta_degC"),
        **dict.fromkeys(("degF", "°F"), "delta_degF"),
        "g": "standard_gravity",
        "gal": "galileo",
        "lbm": "lb",
        "psf": "lbf/ft^2",
        "ksf": "kip/ft^2",
        "klf": "kip/ft",
        "pcf": "lbf/ft^3",
    }
    for name, unit in NAMED_UNITS.items():
        ours = registry.Quantity(unit.factor)
        for base, power in zip(("m", "N", "s", "K"), unit.dimension, strict=False):
            ours *= registry(base) ** power
        theirs = registry(f"1 {in_pint.get(name, name)}")
        assert (theirs / ours).m_as("") == pytest.approx(1, rel=1e-12), name


@given(st.text("0123456789 .,eE+-/*^()%°kNmsgint²", max_size=24))
def test_any_text_gives_a_finite_number_or_an_input_error(text):
    try:
        value = to_si(text, "N/m")
    except InputError:
        return
    assert math.isfinite(value)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_written_value_reads_back_exactly(value):
    assert to_si(f"{value!r} N/m^3", "N/m^3") == value


def test_results_are_shown_in_the_units_of_the_deck():
    devices = {"a1": "1.3 kip/in", "b1": "0.7 kip", "k": "71 MN/m"}
    assert units_written_in({"weight": "10 MN"}, devices) == DisplayUnits("m", "MN")
    assert units_written_in({"weight": "2000 kips"}, devices) == DisplayUnits(
        "in", "kip"
    )
    assert DisplayUnits("in", "kip").text(KIP * 12 * INCH, "N*m") == "1.000 kip*ft"
    assert [figures(v) for v in (0.0123456, 99.999, 123456.7)] == [
        "0.01235",
        "100.0",
        "123457",
    ]
