"""How studies scale: with variants, with size, and on a cluster. Each is a ratio.

python benchmarks/studies.py [variants] [size] [cluster] [--fraction F]
                             [--model FILE] [--suite FILE]

The model must have a high-damping rubber bearing and an elastic 'column'.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import yaml

import isobridge as ib
from isobridge._core import lane_width

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}
STEP = {"analysis.time_step": "0.005 s"}
SETTINGS = STEP | {"ground_motion.scale": 1}
PAIRS = 10
LOOPBACK = "127.0.0.1"


def samples(model, count):
    (rubber,) = (k for k, v in model.devices.items() if v.type == "high_damping_rubber")
    size = {"distribution": "uniform", "from": 5.0, "to": 6.2}
    stiffness = {"distribution": "lognormal", "median": "71.5 MN/m", "dispersion": 0.2}
    vary = {
        f"devices.{rubber}.size_factor": size,
        "devices.column.stiffness": stiffness,
    }
    return {"count": count, "seed": 1, "vary": vary}


def timed(*arguments, **settings):
    start = time.perf_counter()
    table = ib.sweep(*arguments, **settings)
    return time.perf_counter() - start, table


def verdict(what, ratio, *, at_most=np.inf, at_least=0):
    aim = f"at least {at_least}" if at_least else f"at most {at_most}"
    met = at_least <= ratio <= at_most
    print(f"  {what}: {ratio:.2f} (aim: {aim}){'' if met else '  MISSED'}")
    return met


def variants(model, suite, options):
    """Both sweeps take the same steps, so the ratio of times is that for each step."""
    count, met = max(20, round(2000 * options.fraction)), []
    sweeps = {"scale": np.linspace(0.9, 1.1, count)}, {"samples": samples(model, count)}
    for workers in (1, 2):
        rounds = [
            [timed(model, suite, workers=workers, **each)[0] for each in sweeps]
            for _ in range(2)
        ]
        scales, sampled = np.min(rounds, axis=0)
        print(f"{workers} threads: variants {sampled:.2f} s, scales {scales:.2f} s")
        met.append(verdict("variants over scales", sampled / scales, at_most=1.5))
    return all(met)


def size(model, suite, options):
    met, base = [], max(20, round(1000 * options.fraction))
    studies = {
        "scales": lambda n: {"scale": {"from": 2 / n, "to": 2, "step": 2 / n}},
        "variants": lambda n: {"samples": samples(model, n)},
    }
    for name, study in studies.items():
        small, large = (command(study(n), suite, options) for n in (base, 10 * base))
        for count, (seconds, memory) in ((base, small), (10 * base, large)):
            print(
                f"{count * len(suite):,} by {name}: {seconds:.1f} s, {memory:.0f} MiB"
            )
        met.append(verdict("time", large[0] / small[0], at_most=11))
        met.append(verdict("memory", large[1] / small[1], at_most=1.5))
    return all(met)


def command(study, suite, options):
    """The seconds and the peak memory, in MiB, of `isobridge sweep`."""
    with tempfile.TemporaryDirectory() as scratch:
        folder, lines = Path(scratch), ["name,x,y,time_step,units"]
        for name, motion in suite.items():
            np.savetxt(folder / f"{name}.x.txt", motion.x)
            np.savetxt(folder / f"{name}.y.txt", motion.y)
            lines.append(f"{name},{name}.x.txt,{name}.y.txt,{motion.time_step},m/s^2")
        (folder / "suite.csv").write_text("\n".join(lines))
        files = {"model": str(options.model.resolve()), "suite": "suite.csv"}
        changes = {"set": STEP if "scale" in study else SETTINGS}
        (folder / "study.yaml").write_text(yaml.safe_dump(files | changes | study))
        start = time.perf_counter()
        done = subprocess.run(
            [sys.executable, "-c", MEASURED, "sweep", "study.yaml", "--out", "out"],
            cwd=folder,
            env=ENVIRONMENT,
            capture_output=True,
            text=True,
            check=True,
        )
        unit = 2**20 if sys.platform == "darwin" else 2**10
        return time.perf_counter() - start, int(done.stdout.split()[-1]) / unit


# A child's peak memory starts at its parent's, so a small process stands between.
MEASURED = """
import resource, subprocess, sys
subprocess.run([sys.executable, "-m", "isobridge", *sys.argv[1:]], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def cluster(model, suite, options):
    from distributed import Client, LocalCluster

    trial, _ = timed(model, suite, scale=np.linspace(0.1, 2, 200), workers=2)
    scales = np.linspace(0.1, 2, max(20, round(200 * 60 * options.fraction / trial)))
    on_threads, expected = timed(model, suite, scale=scales, workers=2)
    private = f"{LOOPBACK}:0"
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host=LOOPBACK,
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": private},
        ) as local,
        Client(local),
    ):
        on_dask, table = timed(
            model, suite, scale=scales, scheduler=local.scheduler_address
        )
    print(f"{len(table):,} analyses: threads {on_threads:.1f} s, Dask {on_dask:.1f} s")
    print(f"  the tables are {'the same' if table.equals(expected) else 'DIFFERENT'}")
    return verdict("speed", on_threads / on_dask, at_least=0.8) and table.equals(
        expected
    )


def main():
    parts = {each.__name__: each for each in (variants, size, cluster)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}")
    parser.add_argument("--fraction", type=float, default=1.0, help="of the full sizes")
    parser.add_argument(
        "--model", type=Path, default=ROOT / "models/configuration_1.yaml"
    )
    parser.add_argument(
        "--suite", type=Path, default=ROOT / "ground_motions/far_field.csv"
    )
    options = parser.parse_args()
    model = ib.load_model(options.model).replace(SETTINGS)
    suite = dict(list(ib.load_suite(options.suite).items())[:PAIRS])
    warnings.simplefilter("ignore", ib.studies.StudyWarning)
    ib.sweep(model, suite, samples=samples(model, 2))
    print(f"{len(suite)} pairs, {lane_width()} lanes")
    met = [parts[name](model, suite, options) for name in options.parts or parts]
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
