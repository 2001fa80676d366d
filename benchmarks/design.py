"""A design by time history over ten pairs, timed beside two analyses in OpenSeesPy.

OMP_NUM_THREADS=1 python benchmarks/design.py [--model FILE --suite FILE] [--rounds N]

The default is the rubber pier on the Los Angeles suite, if ../shared holds them, and
else the same pier on ten of the shipped pairs. Each side is timed with its files read
and its libraries loaded. The peer's analyses have the suite's mean number of steps.
"""

import argparse
import sys
import time
from pathlib import Path

from peer import Peer

import isobridge as ib

ROOT = Path(__file__).parents[1]
PUBLISHED = [
    ROOT.parent / "shared" / name
    for name in ("cases/pier_hdr.yaml", "records/sac/la.csv")
]
SHIPPED = [ROOT / "models/configuration_1.yaml", ROOT / "ground_motions/far_field.csv"]
PAIRS, STRAIN, PEER_ANALYSES = 10, 1.5, 2
OUTPUT = "P1.bearings.shear_strain"


def design(model, suite):
    address = f"devices.{model.supports['P1'].bearings.device}.size_factor"
    return ib.design.solve(
        model=model,
        suite=suite,
        method="time_history",
        find={address: [3, 10]},
        target={OUTPUT: STRAIN},
    )


def main():
    files = PUBLISHED if all(each.exists() for each in PUBLISHED) else SHIPPED
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--model", type=Path, default=files[0])
    parser.add_argument("--suite", type=Path, default=files[1])
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    model = ib.load_model(options.model).replace({"analysis.time_step": 0.005})
    suite = dict(list(ib.load_suite(options.suite).items())[:PAIRS])

    found = design(model, suite)
    results = [ib.run(found.model, motion) for motion in suite.values()]
    steps = sum(len(result.time) - 1 for result in results) / len(results)
    strain = sum(result.peaks[OUTPUT] for result in results) / len(results)
    peer = Peer(found.model, next(iter(suite.values())))
    ours, theirs = [], []
    for _ in range(options.rounds):
        start = time.perf_counter()
        design(model, suite)
        ours.append(time.perf_counter() - start)
        theirs.append(PEER_ANALYSES * steps * peer.time_per_step())

    ((address, value),) = found.found.items()
    ratio = min(ours) / min(theirs)
    print(f"{options.model.name} on {len(suite)} pairs of {options.suite.name}")
    print(f"{address} = {value:.4f}, at which the mean peak strain is {strain:.2%}")
    print(f"The design, {found.step('trials')} trials with checks: {min(ours):.3f} s")
    print(f"OpenSeesPy, {PEER_ANALYSES} analyses: {min(theirs):.3f} s")
    print(f"The design takes {ratio:.2f} of the peer's time (the aim is under 1)")
    return 0 if ratio < 1 and abs(strain / STRAIN - 1) < 1e-3 else 1


if __name__ == "__main__":
    sys.exit(main())
