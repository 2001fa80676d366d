"""The cost of an analysis step with each device type, beside that of the rubber.

python benchmarks/devices.py [TYPE ...] [--pairs N] [--repeats N] [--suite FILE]

Each example in models/devices is swept on one core, at a step of 0.005 s, in turn with
models/configuration_1.yaml (the same pier on steady high-damping rubber). The best
time of each is kept.
"""

import argparse
import sys
import time
import warnings
from pathlib import Path

import numpy as np

import isobridge as ib
from isobridge._core import lane_width

ROOT = Path(__file__).resolve().parents[1]
TIME_STEP = 0.005
SETTINGS = {"analysis.time_step": TIME_STEP, "ground_motion.scale": 1}
SCALES = np.linspace(0.5, 2, 16)
MOST_COST = 3
HELD_TO_IT = {
    "bouc_wen",
    "lead_rubber",
    "flat_slider",
    "friction_pendulum",
    "triple_pendulum",
    "high_damping_rubber",
}
OPTIONS = {
    "bouc_wen": {"exponent 5": {"exponent": 5}},
    "lead_rubber": {"heating": {"heating": True}, "rate": {"rate_dependent": True}},
    "friction_pendulum": {"rate": {"slow_friction_ratio": 0.5, "rate_parameter": 30}},
    "high_damping_rubber": {
        "Maxwell": {"maxwell": [{"stiffness": 5e4, "viscosity": 2e4}]}
    },
}


def cases(kinds):
    for kind in kinds:
        model = ib.load_model(ROOT / f"models/devices/{kind}.yaml").replace(SETTINGS)
        model = model.replace({"damping": None})
        yield kind, model
        for option, keys in OPTIONS.get(kind, {}).items():
            changes = {f"devices.bearing.{key}": value for key, value in keys.items()}
            yield f"{kind}, {option}", model.replace(changes)


def timed(model, suite):
    start = time.process_time()
    table = ib.sweep(model, suite, scale=SCALES, workers=1)
    return time.process_time() - start, int((table["status"] != "ok").sum())


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("types", nargs="*", default=list(ib.devices.device_types()))
    parser.add_argument("--pairs", type=int, default=10)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--suite", default=ROOT / "ground_motions/far_field.csv")
    options = parser.parse_args()
    warnings.simplefilter("ignore", ib.studies.StudyWarning)
    suite = dict(list(ib.load_suite(options.suite).items())[: options.pairs])
    steps = len(SCALES) * sum(
        (len(each.x) - 1) * np.ceil(each.time_step / TIME_STEP - 1e-9)
        for each in suite.values()
    )
    rubber = ib.load_model(ROOT / "models/configuration_1.yaml").replace(SETTINGS)
    print(f"{len(suite)} pairs at {len(SCALES)} scales, {lane_width()} lanes")
    print(f"{'':<32}{'ns a step':>10}{'/ rubber':>10}{'failed':>8}")
    missed = False
    for name, model in cases(options.types):
        rounds = [
            (*timed(model, suite), timed(rubber, suite)[0])
            for _ in range(options.repeats)
        ]
        seconds, failed, reference = np.min(rounds, axis=0)
        ratio, verdict = seconds / reference, ""
        if name in HELD_TO_IT:
            verdict = f"  aim: at most {MOST_COST}" + "  MISSED" * int(
                ratio > MOST_COST
            )
            missed |= ratio > MOST_COST
        cost = 1e9 * seconds / steps
        print(f"{name:<32}{cost:>10.1f}{ratio:>10.2f}{failed:>8.0f}{verdict}")
    sys.exit(int(missed))


if __name__ == "__main__":
    main()
