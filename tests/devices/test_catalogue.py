"""``isobridge devices``, and the page and schema that the registry makes."""

import jsonschema
import pytest
import yaml

import isobridge as ib
from isobridge.devices.catalogue import device_schema, parameter_rows


def test_the_reference_page_is_current(cli, root):
    page = (root / "docs" / "devices.md").read_text("utf-8")
    assert page == cli("devices", "--markdown").out, "write that command's output to it"


def test_every_type_and_parameter_is_described():
    for name, described in ib.devices.device_types().items():
        assert described["summary"].endswith("."), name
        for row in parameter_rows(described["parameters"]):
            assert row[-1], (name, row[0])


def test_the_listing_as_text_and_as_json(cli):
    types = cli("devices", "--json").json
    listed = [line.split()[0] for line in cli("devices").out.splitlines()[2:-2]]
    assert listed == list(types) == list(ib.devices.device_types())
    radius = types["friction_pendulum"]["parameters"]["radius"]
    assert (radius["unit"], radius["required"]) == ("m", True)
    assert list(cli("devices", "Lead_Rubber", "--json").json) == ["lead_rubber"]
    assert "Robinson 1982" in cli("devices", "lead_rubber").out


def test_an_unknown_type_gets_the_nearest(cli):
    outcome = cli("devices", "leadrubber")
    assert (outcome.status, outcome.out) == (2, "")
    assert "Did you mean 'lead_rubber'?" in outcome.err


def test_the_schema_accepts_every_example_model(cli, root):
    validator = jsonschema.Draft202012Validator(cli("devices", "--schema").json)
    files = [*root.glob("models/*.yaml"), *root.glob("models/devices/*.yaml")]
    models = [yaml.safe_load(file.read_text("utf-8")) for file in files]
    models = [model for model in models if model.keys() & {"supports", "nodes"}]
    assert len(models) > 24
    for model in models:
        validator.validate(model)
    assert not validator.is_valid({**models[0], "devices": {"a": {"type": "spring"}}})


@pytest.mark.parametrize(
    "device",
    [
        {"type": "elastic"},
        {"type": "elastic", "stiffness": 1, "stifness": 1},
        {"type": "high_damping_rubber", "a1": "1 kN/m"},
        {"type": "high_damping_rubber", "preset": "kl300"},
        {"type": "elastic", "stiffness": 1, "bounds": {"upper": {"force": 2}}},
        {"type": "parallel", "devices": [{"type": "flat_slider"}]},
    ],
)
def test_the_schema_refuses_what_the_program_does(device):
    assert not jsonschema.Draft202012Validator(device_schema()).is_valid(device)
    with pytest.raises(ib.InputError):
        ib.device(**device)
