"""Time for each analysis step, beside OpenSees at its fastest, on a pier and a viaduct.

pip install openseespy    # and xara, here or in the Python named by XARA_PYTHON
OMP_NUM_THREADS=1 python benchmarks/speed.py [--rounds N] [--motions N] [--shipped]

Ours is the whole Python call. The programs take turns, and the best of each counts.
"""

import argparse
import math
import os
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from peer import Peer, PeerFailed, installed_engines, strong_part

import isobridge as ib
from isobridge._core import available_widths
from isobridge.solver.saving import whole_outputs

ROOT = Path(__file__).resolve().parents[1]
REFERENCE = ROOT.parent / "shared"
SCALES = np.arange(1, 25) / 10
# OpenSees, and `run`, take the first motion at the middle scale.
MIDDLE_SCALE = 1.2
SECONDS_FOR_A_TURN = 2
TOLERANCE = 0.01
LANE_TOLERANCE = 1e-5
# Times OpenSeesPy: the least that is accepted, and the aim.
TARGETS = {"sweep, 8 lanes": (400, 800), "sweep, 4 lanes": (300, 600), "run": (60, 120)}
LEAST_GAIN_FROM_TWO_THREADS = 1.7


def cases(shipped):
    if shipped or not REFERENCE.is_dir():
        files = [ROOT / f"models/configuration_{number}.yaml" for number in (1, 3)]
        suite = ROOT / "ground_motions/far_field.csv"
    else:
        files = [REFERENCE / f"cases/{name}.yaml" for name in ("pier_hdr", "viaduct")]
        suite = REFERENCE / "records/sac/la.csv"
    return files, suite


def step_count(model, motion):
    substeps = math.ceil(motion.time_step / model.analysis.time_step - 1e-9)
    return (len(motion.x) - 1) * substeps


class Ours:
    """Keeps the last answer of a call, and gives its time for each analysis step."""

    def __init__(self, file, call, steps):
        self.file, self.call, self.steps = file, call, steps

    def time_per_step(self):
        # A fresh model, so that its assembly is not already cached by an earlier round.
        model = load(self.file)
        start = time.perf_counter()
        self.answer = self.call(model)
        return (time.perf_counter() - start) / self.steps


def load(file):
    model = ib.load_model(file)
    return model.replace({"analysis.time_step": model.analysis.time_step or 0.005})


def sweep(suite, width, workers, model):
    os.environ["ISOBRIDGE_LANES"] = str(width)
    return ib.sweep(model, suite, scale=SCALES, workers=workers)


def lanes(width):
    return f"sweep, {width} lane{'s' * (width > 1)}"


def contestants(file, suite, engines):
    model, motion = load(file), next(iter(suite.values()))
    steps = len(SCALES) * sum(step_count(model, each) for each in suite.values())
    run = partial(ib.run, motion=motion, scale=MIDDLE_SCALE)
    entries = {e: Peer(model, motion, scale=MIDDLE_SCALE, engine=e) for e in engines}
    entries["run"] = Ours(file, run, step_count(model, motion))
    # As in a loop over records, where one model is assembled once.
    entries["run, again"] = Ours(file, lambda _: run(model), step_count(model, motion))
    for width in available_widths():
        entries[lanes(width)] = Ours(file, partial(sweep, suite, width, 1), steps)
    widest = partial(sweep, suite, available_widths()[-1], 2)
    alone = partial(sweep, suite, available_widths()[-1], 1)
    return entries | {
        "two threads": Ours(file, widest, steps),
        "two at once": Ours(file, partial(twice_at_once, alone), 2 * steps),
    }


def twice_at_once(call, model):
    """Two whole sweeps that share nothing: the most that the machine's cores give."""
    with ThreadPoolExecutor(2) as pool:
        first, _ = pool.map(call, [model, model])
    return first


def race(entries, rounds):
    best = dict.fromkeys(entries, math.inf)
    for _ in range(rounds):
        for name in list(best):
            try:
                # Each gets about the same time, in which a quick call runs many times.
                end = time.perf_counter() + SECONDS_FOR_A_TURN
                while time.perf_counter() < end:
                    best[name] = min(best[name], entries[name].time_per_step())
            except PeerFailed as failure:
                if name == "OpenSeesPy":
                    raise
                print(f"  left out: {failure}")
                del best[name]
    return best


def difference(entry, peaks):
    """The largest relative difference from the peaks of `run`."""
    if isinstance(entry, Peer) and entry.engine == "xara":
        # It answers queries so slowly that only the strong part can be compared.
        case = entry.model, strong_part(entry.motion)
        theirs = Peer(*case, scale=MIDDLE_SCALE, engine="xara").peaks()
        peaks = ib.run(*case, scale=MIDDLE_SCALE).peaks
    elif isinstance(entry, Peer):
        theirs = entry.peaks()
    elif isinstance(entry.answer, ib.Result):
        theirs = entry.answer.peaks
    else:
        table = entry.answer
        if table["status"].str.startswith("no convergence").any():
            return math.inf
        theirs = table[np.isclose(table["scale"], MIDDLE_SCALE)].iloc[0]
    # A symmetric deck's twist, and the like, are rounding.
    names = [name for name in whole_outputs(peaks) if peaks[name] > 1e-7]
    return max(abs(theirs[name] / peaks[name] - 1) for name in names)


def report(entries, best):
    """Print the table, and return whether everything agreed and was fast enough."""
    engines = [name for name in best if isinstance(entries[name], Peer)]
    print(
        f"  {'':16}{'ns/step':>9}", *(f"{'x ' + e:>13}" for e in engines), "  differs"
    )
    passed = True
    for name, seconds in best.items():
        entry, remark = entries[name], ""
        gap = difference(entry, entries["run"].answer.peaks)
        good = gap <= (TOLERANCE if name in engines else LANE_TOLERANCE)
        if name in engines:
            remark = ", ".join(entry.settings)
        elif name in TARGETS:
            remark = "needs {}, aim {}".format(*TARGETS[name])
            good &= best["OpenSeesPy"] / seconds >= TARGETS[name][0]
        elif name == "two threads":
            gain = best[lanes(available_widths()[-1])] / seconds
            remark = f"{gain:.2f} times one, needs {LEAST_GAIN_FROM_TWO_THREADS}"
            good &= gain >= LEAST_GAIN_FROM_TWO_THREADS
        elif name == "two at once":
            remark = f"{best[lanes(available_widths()[-1])] / seconds:.2f} times one"
        ratios = (f"{best[engine] / seconds:13.1f}" for engine in engines)
        verdict = remark + "  FAILS" * (not good)
        print(f"  {name:16}{seconds * 1e9:9.1f}", *ratios, f"{gap:9.0e} ", verdict)
        passed &= good
    return passed


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--motions", type=int, default=10)
    parser.add_argument("--shipped", action="store_true", help="use models/ alone")
    options = parser.parse_args()
    engines = installed_engines()
    if "OpenSeesPy" not in engines:
        sys.exit("This needs OpenSeesPy: pip install openseespy")
    warnings.simplefilter("ignore", ib.studies.StudyWarning)
    files, suite_file = cases(options.shipped)
    suite = dict(list(ib.load_suite(suite_file).items())[: options.motions])
    passed = True
    for file in files:
        print(f"{file.name}: {len(suite)} of {suite_file.name}, {len(SCALES)} scales")
        entries = contestants(file, suite, engines)
        passed &= report(entries, race(entries, options.rounds))
    sys.exit(not passed)


if __name__ == "__main__":
    main()
