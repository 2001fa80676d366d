import errno
import json
import os
import signal
import subprocess
import sys
import time

import pytest
from pandas.testing import assert_frame_equal

import isobridge as ib
from isobridge.studies import Study, load_result, plan

STIFFNESS = "devices.column.stiffness"


@pytest.fixture
def study(rubber_pier, suite, monkeypatch):
    monkeypatch.setattr(plan, "_MOST_IN_A_SHARE", 8)
    scales = [*range(12), 1e30]
    return Study(rubber_pier, suite, scale=scales, vary={STIFFNESS: [4e7, 7e7]})


def files(folder):
    return {f.name: f.read_bytes() for f in folder.iterdir() if f.is_file()}


def interrupt(study, out):
    def stop(done, _):
        if done > 20:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        study.run(out=out, workers=1, progress=stop)


def test_a_stored_result_is_the_result_in_memory(study, tmp_path):
    expected = study.run()
    for found in (study.run(out=tmp_path), load_result(tmp_path)):
        assert_frame_equal(found.table, expected.table, check_exact=True)
        assert found.model.as_data() == expected.model.as_data()
        for name in ("title", "axes", "units", "failed", "warnings", "time_steps"):
            assert getattr(found, name) == getattr(expected, name)
    assert expected.failed == 6 and expected.warnings


def test_names_stay_text(pier, suite, tmp_path):
    names = ["=1+1", "007", "NA", 'a,"b"\nc', "Düzce", "'-x"]
    motions = dict.fromkeys(names, suite["c"])
    table = ib.sweep(pier, motions, cases={"1": {}, "": {}}, out=tmp_path)
    assert list(table.motion) == names * 2 and set(table.case) == {"1", ""}
    for file in tmp_path.glob("*.csv"):
        assert "\n=" not in file.read_text("utf-8")


def test_a_resumed_study_repeats_nothing_and_ends_the_same(study, tmp_path):
    study.run(out=tmp_path / "whole", workers=2)
    interrupt(study, tmp_path / "cut")
    assert not (tmp_path / "cut/peaks.csv").exists()
    with pytest.raises(ib.InputError, match="has not finished"):
        load_result(tmp_path / "cut")
    with (tmp_path / "cut/peaks.partial.csv").open("a") as stream:
        stream.write("a,1.0,half a ro")
    seen = []
    study.run(out=tmp_path / "cut", workers=3, progress=lambda n, _: seen.append(n))
    assert seen[0] > 20
    assert files(tmp_path / "cut") == files(tmp_path / "whole")


def test_damaged_rows_are_computed_again(study, tmp_path):
    study.run(out=tmp_path / "whole")
    interrupt(study, tmp_path / "cut")
    partial = tmp_path / "cut/peaks.partial.csv"
    partial.write_bytes(partial.read_bytes().replace(b"3", b"4"))
    study.run(out=tmp_path / "cut")
    assert files(tmp_path / "cut") == files(tmp_path / "whole")


def test_a_disk_that_fills_at_any_write_loses_nothing(
    pier, suite, tmp_path, monkeypatch
):
    study = Study(pier, suite, scale=[1, 2], bound="lower")
    monkeypatch.setattr(plan, "_MOST_IN_A_SHARE", 3)
    room = [1000]

    def fsync(_):
        room[0] -= 1
        if room[0] < 0:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fsync)
    study.run(out=tmp_path / "whole", workers=1)
    for writes in range(1000 - room[0]):
        room[0], out = writes, tmp_path / str(writes)
        with pytest.raises(ib.InputError, match="No space left"):
            study.run(out=out, workers=1)
        room[0] = 1000
        study.run(out=out, workers=1)
        assert files(out) == files(tmp_path / "whole")


@pytest.mark.parametrize("part", ["model", "records", "study"])
def test_other_results_are_neither_mixed_nor_overwritten(pier, suite, tmp_path, part):
    Study(pier, suite, scale=[1, 2]).run(out=tmp_path)
    before = files(tmp_path)
    changed = Study(
        pier.replace({STIFFNESS: 7e7}) if part == "model" else pier,
        suite | {"c": suite["c"].scaled(1.001)} if part == "records" else suite,
        scale=[1] if part == "study" else [1, 2],
    )
    with pytest.raises(ib.InputError, match=f"other results: the {part} changed"):
        changed.run(out=tmp_path)
    assert files(tmp_path) == before
    replaced = changed.run(out=tmp_path, overwrite=True)
    assert_frame_equal(replaced.table, changed.run().table, check_exact=True)
    assert (tmp_path / "ida_curves.csv").exists() == (part != "study")


@pytest.mark.parametrize("name", ["peaks.csv", "study.json"])
@pytest.mark.parametrize("ours", [True, False])
def test_a_users_file_is_kept(pier, suite, tmp_path, name, ours):
    if ours:
        ib.sweep(pier, suite, out=tmp_path)
    (tmp_path / name).write_text("my own work")
    with pytest.raises(ib.InputError, match="--overwrite"):
        ib.sweep(pier, suite, out=tmp_path)
    assert (tmp_path / name).read_text() == "my own work"


def test_two_runs_cannot_share_a_folder(pier, suite, tmp_path):
    def intrude(*_):
        ib.sweep(pier, suite, out=tmp_path, overwrite=True)

    with pytest.raises(ib.InputError, match="in use by another run"):
        ib.sweep(pier, suite, out=tmp_path, progress=intrude)


@pytest.mark.skipif(os.name != "posix", reason="sends POSIX signals")
def test_the_command_resumes_after_ctrl_c_and_a_kill(cli, study_file, root):
    file = study_file(
        "set: {analysis.time_step: 0.0005 s}\nscale: {from: 0, to: 1, step: 0.0015}"
    )
    cut, whole = file.parent / "cut", file.parent / "whole"
    command = [sys.executable, "-m", "isobridge", "sweep", file, "--out", cut]

    def finished():
        summary = cut / "study.json"
        return summary.exists() and json.loads(summary.read_text())["finished"]

    for sent, status in ((signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL)):
        before = finished()
        with subprocess.Popen(
            [*command, "--workers=1"],
            cwd=root,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process:
            while process.poll() is None and finished() == before:
                time.sleep(0.005)
            process.send_signal(sent)
        assert process.returncode == status and finished() > before
    assert not (cut / "peaks.csv").exists()
    assert "Resuming" in cli("sweep", file, "--out", cut).err
    assert cli("sweep", file, "--out", whole).status == 0
    assert files(cut) == files(whole)


def test_a_result_says_if_it_is_given_another_model(pier, suite, tmp_path):
    ib.sweep(pier, suite, out=tmp_path)
    assert load_result(tmp_path, model=pier).warnings == ()
    (warning,) = load_result(tmp_path, model=pier.replace({STIFFNESS: 7e7})).warnings
    assert "not the one that was run" in warning
