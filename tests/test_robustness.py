"""What must hold for any valid model, any array and any use of threads."""

import gc
import signal
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import isobridge as ib


def between(low, high):
    """Spread evenly over the orders of magnitude."""
    return st.floats(0, 1).map(lambda share: low * (high / low) ** share)


def record(**keys):
    return st.fixed_dictionaries(
        {
            k: v if isinstance(v, st.SearchStrategy) else st.just(v)
            for k, v in keys.items()
        }
    )


def backbone(kind, scale, **more):
    return record(
        type=kind,
        stiffness=between(1e6 * scale, 1e8 * scale),
        yield_force=between(2e4 * scale, 1e6 * scale),
        post_yield_ratio=st.sampled_from([0, 0.01, 0.2]),
        **more,
    )


ISOLATORS = st.one_of(
    backbone("bilinear", 1, coupled=st.booleans()),
    record(type="friction_pendulum", radius=between(1, 6), friction=between(0.01, 0.2)),
    record(
        type="high_damping_rubber",
        a1=between(5e5, 3e6),
        a2=0,
        a3=between(1e3, 1e6),
        b1=between(3e4, 3e5),
        b2=between(1e5, 3e6),
        b3=between(3, 300),
        c1=between(0.01, 2),
        c2=between(0.01, 5),
        c3=st.floats(0.5, 1),
        c4=between(0.01, 1),
    ),
)
COLUMNS = st.one_of(
    record(type="elastic", stiffness=between(1e7, 1e10)),
    backbone("takeda", 10, alpha=st.floats(0, 0.7), beta=st.floats(0, 0.6)),
)
ACCESSORIES = st.one_of(
    record(
        type="gap",
        gap=between(1e-3, 0.1),
        stiffness=between(1e7, 1e10),
        restitution=st.floats(0.3, 1),
    ),
    record(type="backfill", gap=0.02, stiffness=between(1e7, 1e9), ultimate_force=3e6),
    record(
        type="viscous_damper",
        force=between(1e5, 3e6),
        velocity=1,
        exponent=between(0.1, 2),
        stiffness=between(1e7, 1e10),
    ),
)
FOUNDATION = {"stiffness": 1e9, "damping": 1e7, "rocking_stiffness": 3e10}
SUPPORTS = record(
    skew=st.floats(-1, 1),
    bearings=record(
        device="isolator", count=4, offsets=st.sampled_from([[0], [-3, 3]])
    ),
    attachments=st.sampled_from([{}, {"extra": {"device": "accessory"}}]),
)
SUBSTRUCTURES = st.sampled_from(
    [
        {},
        {"pier": {"device": "column", "weight": 1e6}},
        {"pier": {"device": "column", "weight": 0}},
        {
            "pier": {"device": "column", "weight": 1e6, "height": 8},
            "foundation": FOUNDATION,
        },
    ]
)


@st.composite
def bridges(draw):
    count = draw(st.integers(1, 4))
    deck = {"weight": 8e6 * count, "width": 10}
    if count > 1:
        deck["section"] = draw(st.none() | record(EA=2e11, EI=between(1e10, 1e13)))
        deck["radius"] = draw(st.sampled_from([None, 150, -400]))
    return ib.Bridge(
        devices=draw(record(isolator=ISOLATORS, column=COLUMNS, accessory=ACCESSORIES)),
        deck=deck,
        supports={
            f"S{i}": {"station": 35 * i, **draw(SUPPORTS), **draw(SUBSTRUCTURES)}
            for i in range(count)
        },
        damping=draw(
            st.none()
            | record(
                type="stiffness",
                ratio=0.03,
                periods=0.5,
                stiffness=st.sampled_from(["initial", "tangent"]),
            )
        ),
        analysis={"time_step": 0.01},
    )


@pytest.mark.filterwarnings("ignore::UserWarning")
@settings(max_examples=60)
@given(bridges(), between(0.05, 4))
def test_a_random_bridge_balances_its_energy_or_fails_cleanly(quake, bridge, scale):
    (row,) = ib.sweep(bridge, quake, scale=scale, workers=1).to_dict("records")
    try:
        result = ib.run(bridge, quake, scale=scale)
    except ib.ConvergenceError as error:
        assert str(error).startswith("no convergence at")
        return
    assert result.energy_error < 1e-3
    assert np.isfinite(list(result.peaks.values())).all()
    assert row["status"] == result.status == "ok"


def test_strided_and_read_only_arrays_give_the_same_result(example, quake):
    bridge = example("configuration_1")
    table = np.asfortranarray(np.repeat(np.column_stack([quake.x, quake.y]), 2, axis=0))
    table.flags.writeable = False
    strided = ib.GroundMotion(table[::2, 0], table[::2, 1], time_step=quake.time_step)
    assert ib.run(bridge, strided).peaks == ib.run(bridge, quake).peaks
    rubber, path = bridge.devices["rubber"], table[::2] / 20
    assert np.array_equal(rubber.drive(path), rubber.drive(path.tolist()))
    assert rubber.drive(np.zeros((0, 2))).shape == (0, 2)


@pytest.mark.parametrize(
    "values",
    [
        [],
        [np.nan, 1],
        [np.inf, 1],
        [[1, 2, 3]],
        ["a", "b"],
        [1j, 2],
        None,
        [[1], [2, 3]],
    ],
    ids=str,
)
def test_a_bad_array_raises_input_error(example, values):
    bridge = example("configuration_1")
    calls = [
        lambda: ib.GroundMotion(values, time_step=0.01),
        lambda: ib.ForceHistory({"deck.x": values}, time_step=0.01),
        lambda: bridge.devices["rubber"].drive(
            [0, 1], time=[] if values is None else values
        ),
        lambda: ib.push(bridge, values),
        lambda: ib.run(bridge, values),
        lambda: ib.run(values, None),
    ]
    for call in calls:
        with pytest.raises(ib.InputError):
            call()


def test_an_overflowing_motion_fails_cleanly(example):
    huge = ib.GroundMotion([0, 1e300, -1e300], time_step=0.01)
    for name in ("configuration_1", "curved_viaduct", "tohoku_building"):
        with pytest.raises(ib.ConvergenceError):
            ib.run(example(name), huge)


def test_runs_in_several_threads_do_not_disturb_each_other(example, quake):
    bridge, scales = example("curved_viaduct"), [0.5, 1, 2, 3] * 2

    def peaks(scale):
        return ib.run(bridge, quake, scale=scale).peaks

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(peaks, scales)) == [peaks(scale) for scale in scales]


def test_runs_leave_no_memory_behind(example):
    bridge, jolt = (
        example("configuration_1"),
        ib.GroundMotion([0, 1, 0], time_step=0.01),
    )

    def held_after(runs):
        for index in range(runs):
            ib.run(bridge.replace({"deck.weight": 1e7 + index}), jolt)
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        before = held_after(20)
        assert held_after(100) - before < 20_000
    finally:
        tracemalloc.stop()


LONG_ANALYSIS = """
import isobridge as ib, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
bridge = ib.load_model("models/curved_viaduct.yaml")
bridge = bridge.replace({"analysis.time_step": 1e-6})
suite = ib.load_suite("ground_motions/far_field.csv", only=["Friuli-Tolmezzo"])
signal.signal(signal.SIGALRM, lambda *_: signal.raise_signal(signal.SIGINT))
sweep = ib.sweep
signal.alarm(1)
sweep(bridge, suite, scale=range(1, 200), workers=int(sys.argv[1]))
"""


@pytest.mark.parametrize("workers", ["1", "2"])
def test_ctrl_c_ends_a_sweep_that_would_take_hours(root, workers):
    command = [sys.executable, "-c", LONG_ANALYSIS, workers]
    ended = subprocess.run(
        command, cwd=root, capture_output=True, text=True, timeout=120
    )
    assert ended.returncode == -signal.SIGINT
    assert "KeyboardInterrupt" in ended.stderr
