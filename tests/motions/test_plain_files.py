import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from isobridge import InputError, load_motion
from isobridge.motions import load_record

G = 9.80665
TIME = np.arange(60) * 0.02
X = np.round(0.3 * np.sin(9 * TIME + 1), 5)
Y = np.round(0.2 * np.cos(14 * TIME), 5)
VELOCITY = -0.3 * G / 9 * np.cos(9 * TIME + 1)
BOTH = {"time_step": 0.02, "units": "g"}


def rows(*columns, between=" "):
    return "".join(
        between.join(f"{each:.6g}" for each in row) + "\n"
        for row in zip(*columns, strict=True)
    )


def wrapped(values, width):
    return "".join(
        rows(*values[at : at + width, None]) for at in range(0, len(values), width)
    )


ONE_COMPONENT = {
    "one column": (rows(X), BOTH),
    "two to a row": (wrapped(X, 2), BOTH),
    "eight to a row": (wrapped(X, 8) + "*** End Data ***", BOTH),
    "time column": (rows(TIME + 0.02, X), {"units": "g"}),
    "count and step": ("60 0.02\n" + rows(X), {"units": "g"}),
    "count and step above time": ("60 0.02\n" + rows(TIME, X), {"units": "g"}),
    "count and step on two rows": ("60\n0.02\n" + rows(X), {"units": "g"}),
    "row numbers": (rows(range(60), X), BOTH),
    "row numbers and time": (rows(range(60), TIME, X), {"units": "g"}),
    "pairs of time and value": (wrapped(np.c_[TIME, X].ravel(), 8), {"units": "g"}),
    "unlabelled velocity": (rows(TIME, X, VELOCITY), {"units": "g"}),
    "words": ("Kobe 1995\ndt = 20 ms\nUnits: cm/s/s\n" + rows(X * G * 100), {}),
    "a fraction": ("dt = 1/50 s\n" + rows(X), {"units": "g"}),
    "a unit in full": ("Time step: 20 milliseconds\n" + rows(X), {"units": "g"}),
    "a unit in brackets": ("Sampling period: 20 (ms)\n" + rows(X), {"units": "g"}),
    "a magnitude": ("dt=0.02 Ms=6.9\n" + rows(X), {"units": "g"}),
    "microseconds": ("dt [us] = 20000\n" + rows(X), {"units": "g"}),
    "other intervals": ("At intervals of 5 km\ndt=.02\n" + rows(X), {"units": "g"}),
    "a step called a rate": ("Sampling rate: 0.02\n" + rows(X), BOTH),
    "two steps, settled": ("Original dt = 0.005, now dt = 0.02\n" + rows(X), BOTH),
    "one unit twice": (
        "Acceleration in gal\nUnits: cm/s2\n" + rows(X * G * 100),
        {"time_step": 0.02},
    ),
    "rate": ("# Sampling rate: 50 Hz\n# acceleration in g\n" + rows(X), {}),
    "milliseconds": (
        "Time [ms],Acc [gal]\n" + rows(TIME * 1e3, X * G * 100, between=","),
        {},
    ),
    "units row": ("time\taccel\ns\tg\n" + rows(TIME, X, between="\t"), {}),
    "velocity first": (
        "t (s),vel (m/s),acc (g)\n" + rows(TIME, VELOCITY, X, between=","),
        {},
    ),
    "decimal commas": (
        "Zeit [s];a [g]\n" + rows(TIME, X, between=";").replace(".", ","),
        {},
    ),
    "one column of decimal commas": (rows(X).replace(".", ","), BOTH),
    "magnitude in the title": ("Accelerogram of Kobe (M 6.9)\n" + rows(X), BOTH),
    "another column": ("t,acc [g],Arias\n" + rows(TIME, X, Y, between=","), {}),
    "an empty last column": (
        "t,UD [g],NS [g],EW [g]\n" + rows(TIME, Y, X, between=",").replace("\n", ",\n"),
        {},
    ),
    "one line": (rows(*X[:, None], between=", "), BOTH),
    "count line above time": ("NPTS= 60, DT= .02\n" + rows(TIME, X), {"units": "g"}),
}
TWO_COMPONENTS = {
    "no headings": (rows(X, Y), BOTH),
    "time": (rows(TIME, X, Y, between=", "), {"units": "g"}),
    "headings": ("x y\n" + rows(X, Y), BOTH),
    "vertical first": (
        "time,UD (g),NS (g),EW (g)\n" + rows(TIME, X + Y, X, Y, between=","),
        {},
    ),
    "short names": (
        "t,az,ax,ay\n" + rows(TIME, X + Y, X, Y, between=","),
        {"units": "g"},
    ),
    "longitudinal and transverse": (
        "L [g],T [g]\n" + rows(X, Y, between=","),
        {"time_step": 0.02},
    ),
    "side by side": ("t,x,t,y\n" + rows(TIME, X, TIME, Y, between=","), {"units": "g"}),
    "compass": ("time acc_U acc_N acc_E\n" + rows(TIME, X + Y, X, Y), {"units": "g"}),
}
REFUSED = {
    "no time step and no units": (rows(X), {}),
    "line 31: time is uneven": (rows(np.delete(TIME, 30), X[1:]), {"units": "g"}),
    "time is uneven": (rows(np.round(TIME, 1), X), BOTH),
    "line 61: '0.0O1'": (rows(X) + "0.0O1\n", BOTH),
    "line 1: 'NaN'": ("NaN\n" + rows(X), BOTH),
    "line 61: this row has 1 values": (rows(TIME, X) + "1.2", BOTH),
    "line 3: a value is missing": ("0,0.1\n0.02,0.2\n0.04,\n0.06,\n0.08,0.3\n", BOTH),
    "states 80 values, but the file has 60": ("80 0.02\n" + rows(TIME, X), BOTH),
    "holds velocity": ("Time [s],Velocity [cm/s]\n" + rows(TIME, X, between=","), BOTH),
    "holds velocity in cm/s": ("Units: cm/s\n" + rows(X), BOTH),
    "holds displacement": ("Displacement time history\n" + rows(X), BOTH),
    "holds a spectrum": ("Period (s),Sa (g)\n" + rows(TIME, X, between=","), BOTH),
    "holds raw counts": ("Units: counts\n" + rows(X), BOTH),
    "states a time step of 0.01 s, but 0.02 s": (rows(TIME / 2, X), BOTH),
    "states units of m/s2, but g": ("acc [m/s2]\n" + rows(X), BOTH),
    "the time column has 0.02 s": ("dt=0.01\n" + rows(TIME, X), {"units": "g"}),
    "3 channels that could be": (rows(TIME, X, Y, X * Y), BOTH),
    "could be components": (
        rows(*np.random.default_rng(1).normal(size=(2, 400))),
        BOTH,
    ),
    "limit is 10,000,000": ("NPTS= 10000001, DT= .02\n 1 2 3 4 5", BOTH),
    "look like columns": (rows(*np.c_[TIME, X]), BOTH),
    "g x 100": ("acc [g x 100]\n" + rows(X), BOTH),
    "both 0.005 s and 0.02 s": ("Original dt = .005, now dt = .02\n" + rows(X), {}),
    "both g and m/s2": ("Original units: g\nUnits: m/s2\n" + rows(X), {}),
    "states no units": ("Kobe\nAcceleration (g) x 1000\ndt=.02\n" + rows(X), {}),
    "states no time step": ("dt = 0.2 x 10^-1\n" + rows(X), {"units": "g"}),
    "no rows of numbers": ("Dear colleague,\n", BOTH),
}


@pytest.mark.parametrize("layout", ONE_COMPONENT | TWO_COMPONENTS)
def test_every_layout_gives_the_same_motion(save, layout):
    text, stated = (ONE_COMPONENT | TWO_COMPONENTS)[layout]
    motion = load_motion(save("Düzce 1999 #2.txt", text), **stated)
    assert motion.time_step == pytest.approx(0.02, rel=1e-12)
    assert motion.x == pytest.approx(X * G, rel=1e-5)
    assert motion.y == pytest.approx(Y * G * (layout in TWO_COMPONENTS))


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(save, cause):
    text, stated = REFUSED[cause]
    with pytest.raises(InputError) as refusal:
        load_motion(save("record.txt", text), **stated)
    assert cause in str(refusal.value)
    assert "record.txt" in str(refusal.value)


@pytest.mark.parametrize("between", [",", "\t"])
def test_a_shorter_column_stays_in_its_place(save, between):
    late = rows(TIME[50:], Y[50:], between=between * 2)
    text = rows(TIME[:50], X[:50], Y[:50], between=between) + late
    motion = load_motion(save("pair.csv", text), units="g")
    assert motion.x == pytest.approx(np.pad(X[:50], (0, 10)) * G)
    assert motion.y == pytest.approx(Y * G)


def test_rounded_times_give_the_true_step(save):
    time = np.round(np.arange(3000) / 256, 3)
    record = load_record(save("a.txt", rows(time, np.sin(time))), units="g")
    assert record.channels[0].time_step == pytest.approx(1 / 256, rel=2e-5)


def test_a_first_row_with_a_stray_word_is_not_skipped_silently(save):
    (warning,) = load_motion(save("a.txt", "ca. " + rows(TIME, X)), **BOTH).warnings
    assert "line 1, 'ca. 0 0.25244', is taken as a title" in warning


def test_a_peak_over_five_g_questions_the_units(save):
    (warning,) = load_motion(save("a.txt", rows(X * 981)), **BOTH).warnings
    assert "units are not g" in warning


def test_a_step_of_seconds_is_questioned(save):
    (warning,) = load_motion(save("a.txt", rows(X)), time_step=5, units="g").warnings
    assert "not in ms" in warning


@given(st.text('0123456789.,;-eE \t\n"#tg[]', max_size=80))
def test_any_text_is_read_or_refused_without_a_crash(save, text):
    try:
        motion = load_motion(save("a.txt", text), **BOTH)
    except InputError as error:
        assert "a.txt" in str(error)
    else:
        assert np.isfinite(motion.x).all()


@pytest.mark.parametrize(
    "text",
    [
        "y [m/s^2],x [m/s^2],time [s]\n3,1,0\n4,2,0.01\n",
        "time [s],x [m/s^2],y [m/s^2]\ns,-,-\n0,1,3\n0.01,2,4\n",
        "time [s],x [m/s^2],y [m/s^2]\ns,m/s^2,m/s^2\n0,1,3\n0.01,2,4\n",
    ],
)
def test_the_headings_say_which_column_is_x(save, text):
    motion = load_motion(save("record.csv", text))
    assert (motion.x.tolist(), motion.y.tolist()) == ([1, 2], [3, 4])


def test_far_too_many_lines_are_refused_unread(save):
    path = save("record.txt", "1\n" * 20_002_000)
    with pytest.raises(InputError, match="20,002,000 lines"):
        load_motion(path, time_step=0.01, units="g")


def test_records_side_by_side_must_share_their_step(save):
    header = "time [s],x [g],time [s],y [g]\n"
    alike = save("alike.csv", header + rows(TIME, X, TIME, Y, between=","))
    assert load_motion(alike).y == pytest.approx(Y * G)
    unlike = save("unlike.csv", header + rows(TIME, X, TIME / 2, Y, between=","))
    with pytest.raises(InputError, match=r"steps of 0\.02 s and 0\.01 s"):
        load_motion(unlike)


def test_a_peak_below_the_last_time_is_not_taken_for_a_sample(save):
    text = "time [s],x [g]\n" + rows(TIME, X, between=",") + ",0.3\n"
    with pytest.raises(InputError, match=r"line 62.*no time"):
        load_motion(save("peak.csv", text))


@pytest.mark.parametrize(
    "names",
    ["AccX AccZ", "accx accz", "AccelerationH AccelerationV", "accNS accUD", "ah av",
     "GroundAccX GroundAccZ", "Xdir Zdir"],
)  # fmt: skip
def test_a_vertical_joined_to_its_heading_does_not_act_in_plan(save, names):
    headings = ",".join(f"{name} (g)" for name in names.split())
    file = save("record.csv", f"time (s),{headings}\n" + rows(TIME, X, Y, between=","))
    motion = load_motion(file, z=file)
    assert motion.x == pytest.approx(X * G)
    assert motion.z == pytest.approx(Y * G)
    assert not motion.y.any()


@pytest.mark.parametrize("names", ["AccY (g),AccX (g)", "Y-dir (g),X-dir (g)"])
def test_longer_headings_say_which_column_is_x_too(save, names):
    motion = load_motion(
        save("record.csv", f"time (s),{names}\n" + rows(TIME, Y, X, between=","))
    )
    assert motion.x == pytest.approx(X * G)
