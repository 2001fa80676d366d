"""How cost grows with the number of spans, and memory with the number of runs."""

import gc
import resource
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path

import isobridge as ib

ROOT = Path(__file__).resolve().parents[1]
SCALES = [0.1 * step for step in range(1, 17)]
ROUNDS = 5


def viaduct(spans: int, rigid: bool) -> ib.Bridge:
    lead = {"stiffness": "14 kN/mm", "post_yield_ratio": 0.1, "yield_force": "220 kN"}
    column = {"stiffness": "90 MN/m", "post_yield_ratio": 0.05, "yield_force": "2.6 MN"}
    return ib.Bridge(
        devices={
            "lead": {"type": "bilinear", **lead},
            "column": {"type": "bilinear", **column},
        },
        deck={
            "weight_per_length": "210 kN/m",
            "section": None if rigid else {"EA": "2.4e8 kN", "EI": "1.9e9 kN*m^2"},
        },
        supports={
            f"P{index}": {
                "station": 45.0 * index,
                "pier": {"device": "column", "weight": 1e6 + 2e5 * (index % 3)},
                "bearings": {"device": "lead", "count": 4},
            }
            for index in range(spans + 1)
        },
        damping={"type": "stiffness", "ratio": 0.02, "periods": 0.5},
        analysis={"time_step": 0.005},
    )


def seconds(call: Callable[[ib.Bridge], object], bridge: ib.Bridge) -> float:
    start = time.perf_counter()
    call(bridge)
    return time.perf_counter() - start


def peak_memory(call: Callable[[ib.Bridge], object], bridge: ib.Bridge) -> int:
    gc.collect()
    tracemalloc.start()
    call(bridge)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def spans_against_cost(motion: ib.GroundMotion) -> None:
    calls: dict[str, Callable[[ib.Bridge], object]] = {
        "run": lambda bridge: ib.run(bridge, motion),
        "sweep": lambda bridge: ib.sweep(bridge, motion, scale=SCALES, workers=1),
    }
    print("Fifty spans over five (whole call, best of five):")
    for rigid in (False, True):
        for name, call in calls.items():
            pair = [viaduct(spans, rigid) for spans in (5, 50)]
            rounds = [[seconds(call, each) for each in pair] for _ in range(ROUNDS)]
            short, long = map(min, zip(*rounds, strict=True))
            small, large = (peak_memory(call, viaduct(n, rigid)) for n in (5, 50))
            print(
                f"  {'rigid' if rigid else 'beam':5} deck, {name:5}  "
                f"time {long / short:5.1f} times, memory {large / small:5.1f} times"
            )


def runs_against_memory(motion: ib.GroundMotion) -> None:
    pier = ib.load_model(ROOT / "models/configuration_1.yaml")
    opening = ib.GroundMotion(motion.x[:200], motion.y[:200], time_step=0.01)
    marks = {}
    for count in range(1, 10_001):
        ib.run(pier.replace({"deck.weight": 1e7 + count}), opening)
        marks[count] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    growth = marks[10_000] / marks[500]
    print(f"Peak memory after 10,000 runs over that after 500: {growth:.3f}")


if __name__ == "__main__":
    name = "Kobe-NishiAkashi"
    kobe = ib.load_suite(ROOT / "ground_motions/far_field.csv", only=[name])[name]
    runs_against_memory(kobe)
    spans_against_cost(kobe)
