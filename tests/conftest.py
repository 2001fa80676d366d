import json
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import isobridge as ib
from isobridge.cli.app import main

ROOT = Path(__file__).resolve().parents[1]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("needs the reference data in ../shared, which is not distributed")
    return folder


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run a command in this process."""

    def call(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stopped:
            main([str(each) for each in arguments])
        return Outcome(stopped.value.code or 0, *capsys.readouterr())

    return call


@pytest.fixture(scope="session")
def far_field():
    return ib.load_suite(ROOT / "ground_motions" / "far_field.csv")


@pytest.fixture(scope="session")
def quake(far_field):
    """The ten strongest seconds of a real record."""
    motion = far_field["Kobe-NishiAkashi"]
    strong = slice(500, 1500)
    return ib.GroundMotion(motion.x[strong], motion.y[strong], time_step=0.01)


@pytest.fixture(scope="session")
def example():
    """Load a shipped model, with steps of a stated length."""

    def load(name):
        model = ib.load_model(ROOT / "models" / f"{name}.yaml")
        return model.replace({"analysis.time_step": 0.005, "ground_motion": None})

    return load
