import pickle
import traceback

import numpy as np
import pytest

import isobridge as ib

K1, K2, STRENGTH = 12e6, 1.2e6, 180e3
COMPILED = {
    "stiffness": K1,
    "post_yield_stiffness": K2,
    "characteristic_strength": STRENGTH,
}
PATH = 0.2 * np.sin(np.outer(np.linspace(0, 9, 60), [1, 1.7]))
MOTION = ib.GroundMotion(
    *(4 * np.sin(np.outer([5, 3], np.arange(120) * 0.02))), time_step=0.02
)


class Plastic(ib.devices.PythonLaw):
    strength: float = STRENGTH

    def initial_state(self):
        return 0.0, 0.0

    def respond(self, state, step):
        force = state + (K1 - K2) * step.increment
        force *= self.strength / max(np.hypot(*force), self.strength)
        return K2 * step.deformation + force, force


class Uncoupled(ib.devices.PythonLaw):
    acts = "along and across"

    def initial_state(self):
        return [0]

    def respond(self, state, step):
        force = np.clip(state[0] + (K1 - K2) * step.increment, -STRENGTH, STRENGTH)
        stiffness = K1 if abs(force) < STRENGTH else K2
        return K2 * step.deformation + force, [force], stiffness


class Kelvin(ib.devices.PythonLaw):
    uses_rate = True

    def respond(self, state, step):
        return K2 * step.deformation + 3e7 * step.rate, state


class Friction(ib.devices.PythonLaw):
    acts = "along a line"
    uses_load = True

    def respond(self, state, step):
        return 0.1 * step.load * np.tanh(1e3 * step.deformation), state


class Snapped(Exception):
    pass


class Brittle(Plastic):
    def respond(self, state, step):
        if step.deformation[0] < -0.05:
            raise Snapped("at", 0.05)
        return super().respond(state, step)


@pytest.fixture(scope="module")
def pier(root):
    model = ib.load_model(root / "models/devices/bilinear.yaml")
    model = model.replace({"analysis.time_step": 0.02, "ground_motion": None})
    return lambda device: model.replace({"devices.bearing": device})


@pytest.mark.parametrize(
    ("law", "compiled"),
    [
        (Plastic(), {"type": "bilinear", **COMPILED}),
        (Uncoupled(), {"type": "bilinear", **COMPILED, "coupled": False}),
        (Kelvin(), {"type": "viscoelastic", "stiffness": K2, "coefficient": 3e7}),
    ],
)
def test_it_gives_the_results_of_the_compiled_law(pier, law, compiled):
    expected = ib.run(pier(ib.device(**compiled)), MOTION).peaks
    assert ib.run(pier(law), MOTION).peaks == pytest.approx(expected, rel=1e-5)


def test_its_parameters_can_be_swept_and_it_pickles(pier):
    model = pickle.loads(pickle.dumps(pier(Plastic())))
    strengths = [1e5, 2e5, 3e5]
    table = ib.sweep(
        model, {"a": MOTION}, vary={"devices.bearing.strength": strengths}, workers=2
    )
    expected = ib.sweep(
        pier(ib.device("bilinear", **COMPILED)),
        {"a": MOTION},
        vary={"devices.bearing.characteristic_strength": strengths},
    )
    column = "P1.bearings.displacement"
    assert list(table[column]) == pytest.approx(list(expected[column]), rel=1e-5)


def test_saved_results_can_tell_one_law_from_another():
    plastic, brittle = Plastic().as_data(), Brittle().as_data()
    assert plastic["law"].endswith("Plastic")
    assert plastic["source_sha256"] != brittle["source_sha256"]


def test_size_factor_and_bounds_apply_to_it():
    keys = {
        "size_factor": 0.7,
        "bounds": {"upper": {"strength": 1.5, "stiffness": 1.2}},
    }
    for bound in ("nominal", "upper"):
        expected = (
            ib.device("bilinear", **COMPILED, **keys)._at_bound(bound).drive(PATH)
        )
        assert Plastic(**keys)._at_bound(bound).drive(PATH) == pytest.approx(expected)


def test_it_sees_the_load_and_combines_in_parallel():
    pair = ib.device(
        "parallel",
        devices=[Friction(size_factor=2), ib.device("elastic", stiffness=10)],
    )
    assert pair.drive([(1, 1)], load=50)[0] == pytest.approx([15, 10])


@pytest.mark.parametrize("how", ["drive", "run", "sweep"])
def test_its_exception_reaches_the_caller_intact(pier, how):
    calls = {
        "drive": lambda: Brittle().drive(PATH),
        "run": lambda: ib.run(pier(Brittle()), MOTION),
        "sweep": lambda: ib.sweep(pier(Brittle()), {"a": MOTION}, scale=[1, 2]),
    }
    with pytest.raises(Snapped) as caught:
        calls[how]()
    assert caught.value.args == ("at", 0.05)
    assert traceback.extract_tb(caught.tb)[-1].name == "respond"
    assert np.isfinite(Plastic().drive(PATH)).all()


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (np.zeros(2), "did not return a pair"),
        ((1.0, ()), "returned the force 1.0"),
        (((0, np.nan), ()), "returned the force"),
        (((0, 0), (1,)), "returned the state"),
        (((0, 0), (), 5), "returned the stiffness"),
    ],
)
def test_a_malformed_answer_is_named(answer, words):
    class Careless(ib.devices.PythonLaw):
        def respond(self, state, step):
            return answer

    with pytest.raises(ib.InputError, match=words):
        Careless().drive(PATH)
