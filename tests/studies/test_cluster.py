import os
import subprocess
import sys

import pytest
from pandas.testing import assert_frame_equal

import isobridge as ib
from isobridge.studies import plan

distributed = pytest.importorskip("distributed", reason="needs the cluster extra")
LOOPBACK = "127.0.0.1"


@pytest.fixture
def cluster(root, tmp_path):
    """A scheduler and two worker processes, which do not share our folder."""
    local = distributed.LocalCluster(
        n_workers=0,
        host=LOOPBACK,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"},
    )
    with local, distributed.Client(local, set_as_default=False) as client:
        assert local.scheduler.http_server.address == LOOPBACK
        command = [sys.executable, "-m", "dask", "worker", local.scheduler_address]
        command += ["--host", LOOPBACK, "--nthreads=1", "--no-nanny", "--no-dashboard"]
        command += [f"--dashboard-address={LOOPBACK}:0"]
        (tmp_path / "elsewhere").mkdir()
        workers = [
            subprocess.Popen(
                command,
                cwd=tmp_path / "elsewhere",
                env=os.environ | {"PYTHONPATH": str(root)},
            )
            for _ in range(2)
        ]
        try:
            client.wait_for_workers(2, timeout=120)
            yield client, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_that_loses_a_worker_gives_the_same_table(
    cluster, cli, study_file, monkeypatch
):
    monkeypatch.setattr(plan, "_MOST_IN_A_SHARE", 24)
    client, workers = cluster
    file = study_file(
        "scale: {from: 0, to: 2, step: 0.1}\n"
        "vary: {deck.weight: {from: 5 MN, to: 14 MN, step: 1 MN}}"
    )
    study, killed_at = ib.studies.load_study(file), []

    def kill_one(done, total):
        if done and not killed_at:
            killed_at.append(done / total)
            workers[0].kill()

    expected = study.run(out=file.parent / "threads")
    found = study.run(scheduler=client, progress=kill_one)
    assert killed_at[0] < 0.5 and len(client.nthreads()) == 1
    assert_frame_equal(found.table, expected.table, check_exact=True)

    out, address = file.parent / "cluster", client.scheduler.address
    assert cli("sweep", file, "--out", out, "--scheduler", address).status == 0
    on_threads = (file.parent / "threads/peaks.csv").read_bytes()
    assert (out / "peaks.csv").read_bytes() == on_threads
    left = client.run(lambda dask_worker: list(dask_worker.plugins))
    assert "isobridge" not in str(left)


def test_threads_and_a_scheduler_exclude_each_other(pier, suite):
    with pytest.raises(ib.InputError, match="both workers and a scheduler"):
        ib.sweep(pier, suite, workers=2, scheduler=object())
    with pytest.raises(ib.InputError, match="neither an address nor a client"):
        ib.sweep(pier, suite, scheduler=object())
