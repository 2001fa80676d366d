import csv
import json
import pickle

import numpy as np
import pytest

import isobridge as ib


@pytest.fixture(scope="module")
def result(example, quake):
    return ib.run(example("curved_viaduct"), quake, scale=3, angle="10 deg")


def test_each_peak_is_the_largest_magnitude_of_its_history(result):
    for name, peak in result.peaks.items():
        history = result.history(name).reshape(len(result.time), -1)
        assert np.linalg.norm(history, axis=1).max() == pytest.approx(peak), name


def test_values_at_a_peak_are_those_of_that_instant(result):
    step = round(result.peak_time("P1.bearings.force") / result.time_step)
    together = result.at_peak("P1.bearings.force")
    assert np.hypot(*together["P1.bearings.force"]) == pytest.approx(
        result.peaks["P1.bearings.force"]
    )
    assert together["P2.pier.force"] == pytest.approx(
        result.history("P2.pier.force")[step]
    )
    assert together["deck.moment"] == pytest.approx(result.history("deck.moment")[step])


def test_the_energies_add_up_and_each_link_does_its_own_work(result):
    energy = result.energy
    stored = (
        energy.kinetic + energy.damping + energy.strain + sum(energy.links.values())
    )
    assert np.abs(energy.input - stored).max() < 1e-5 * energy.input.max()
    force, move = (result.history(f"P1.pier.{q}") for q in ("force", "displacement"))
    work = np.trapezoid(force, move, axis=0).sum()
    assert energy.links["P1.pier"][-1] == pytest.approx(work, rel=1e-4)


def test_numerical_damping_shows_as_an_energy_error(example, quake):
    model = example("configuration_1").replace(
        {"analysis": {"gamma": 1, "time_step": 0.01}}
    )
    result = ib.run(model, quake)
    energy = result.energy
    kept = energy.kinetic + energy.damping + energy.strain + sum(energy.links.values())
    lost = np.abs(energy.input - kept).max() / energy.input.max()
    assert result.energy_error == pytest.approx(lost)
    assert lost > 0.01
    assert "energy balance is out" in result.warnings[0]


def test_a_pickle_in_another_order_keeps_its_peaks_and_refuses_histories(result):
    state = result.__getstate__()
    freedoms, position, *rest = state["_arrangement"]
    foreign = object.__new__(ib.Result)
    vars(foreign).update(state, _arrangement=(freedoms, position[::-1], *rest))
    copy = pickle.loads(pickle.dumps(foreign))
    assert copy.peaks == result.peaks
    with pytest.raises(ib.InputError, match="another version"):
        copy.history("deck.moment")


def test_models_and_results_pickle(result, quake):
    copy = pickle.loads(pickle.dumps(result))
    assert copy.model == result.model
    assert np.array_equal(copy.history("deck.moment"), result.history("deck.moment"))
    assert ib.run(copy.model, quake, scale=3, angle="10 deg").peaks == result.peaks


def test_saved_files_hold_the_histories_and_enough_to_repeat_the_run(
    result, quake, tmp_path
):
    result.save(tmp_path)
    with (tmp_path / "histories.csv").open() as stream:
        column = [float(row["P2.pier.force.across"]) for row in csv.DictReader(stream)]
    assert column == pytest.approx(result.history("P2.pier.force")[:, 1])
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (summary["format_version"], summary["version"]) == (1, ib.__version__)
    shaking = {key: summary["motion"][key] for key in ("scale", "angle")}
    again = ib.run(ib.Bridge(**summary["model"]["content"]), quake, **shaking)
    assert again.peaks == summary["peaks"]


def test_a_failure_names_the_time_and_the_element(example, quake):
    softening = example("configuration_1").replace(
        {"devices.rubber.a3": "-0.5 kip/in^5"}
    )
    with pytest.raises(
        ib.ConvergenceError, match=r"at [\d.]+ s in P1.bearings"
    ) as caught:
        ib.run(softening, quake, scale=5)
    partial = pickle.loads(pickle.dumps(caught.value)).result
    assert 0 < partial.time[-1] < quake.duration
    assert np.isfinite(partial.history("P1.bearings.force")).all()


def test_passing_a_capacity_is_a_status_and_no_failure(example, quake):
    bridge = example("configuration_1")
    peak = ib.run(bridge, quake).peaks["P1.bearings.displacement"]
    for margin, status in ((1.01, "ok"), (0.99, "capacity exceeded: P1.bearings")):
        capacity = {"devices.rubber.displacement_capacity": margin * peak}
        result = ib.run(bridge.replace(capacity), quake)
        assert result.status == status
        assert result.peaks["P1.bearings.displacement"] == peak


def test_the_chosen_step_gives_converged_peaks(example, quake):
    bridge = example("configuration_1")
    chosen = ib.run(bridge.replace({"analysis.time_step": None}), quake, scale=2)
    fine = ib.run(bridge.replace({"analysis.time_step": 0.0002}), quake, scale=2)
    assert chosen.peaks == pytest.approx(fine.peaks, rel=0.01)
    assert not chosen.warnings


def test_a_step_that_never_settles_warns(oscillator):
    ringing = ib.GroundMotion(np.resize([1.0, -1.0], 400), time_step=0.005)
    (warning,) = ib.run(oscillator(0.01), ringing).warnings
    assert "still changed by" in warning


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"analysis.time_step": 1e-9}, "limit of 50,000,000"),
        ({"analysis.time_step": 1e-6}, "GiB"),
    ],
)
def test_an_enormous_analysis_is_refused_at_once(example, quake, changes, message):
    with pytest.raises(ib.InputError, match=message):
        ib.run(example("curved_viaduct").replace(changes), quake)
