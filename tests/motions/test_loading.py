"""Small made-up files in the agencies' layouts, and how channels become a motion."""

import numpy as np
import pytest

from isobridge import GroundMotion, InputError, load_motion
from isobridge.motions import load_record, save_motion

G = 9.80665


def volume_2(*channels):
    return "".join(
        f"Corrected accelerogram   1-A-2    Chan  {number}: {label} from\n"
        f"Chan  {number}: {label}\n"
        " 3 points of accel data equally spaced at  .010 sec, in cm/sec2. (8f10.6)\n"
        f"{peak:10.6f}{peak:10.6f}{-1:10.6f}\n"
        " 3 points of veloc data equally spaced at  .010 sec, in cm/sec.  (8f10.7)\n"
        "  1.000000  2.000000  3.000000\n/&\n"
        for number, (label, peak) in enumerate(channels, 1)
    )


@pytest.fixture
def three_channels(save):
    return save("a.V2", volume_2(("Up", 100), ("90 Deg", 200), ("360 Deg", 300)))


def test_three_channels_give_their_horizontals(three_channels):
    motion = load_motion(three_channels)
    assert (motion.x[1], motion.y[1], motion.z) == (2, 3, None)
    assert motion.sources == (str(three_channels),)
    assert motion == load_motion(three_channels, three_channels)


def test_channels_are_chosen_by_name_or_number(three_channels):
    motion = load_motion(
        f"{three_channels}#360", f"{three_channels}#2", z=three_channels
    )
    assert (motion.x[1], motion.y[1], motion.z[1]) == (3, 2, 1)
    assert not load_motion(f"{three_channels}#090").y.any()
    with pytest.raises(InputError, match=r"1 \(Up\), 2 \(90 Deg\), 3 \(360 Deg\)"):
        load_motion(f"{three_channels}#east")


def test_a_structures_many_channels_need_a_choice(save):
    path = save("a.V2", volume_2(("90 Deg", 1), ("0 Deg", 2), ("90 Deg", 3)))
    with pytest.raises(InputError, match="3 channels"):
        load_motion(path)
    with pytest.raises(InputError, match="2 channels named '90'"):
        load_motion(f"{path}#90")


def test_joined_volume_2_files_lose_no_channel(save):
    first, second = volume_2(("90 Deg", 100)), volume_2(("0 Deg", 200))
    assert load_motion(save("a.V2", f"{first}\x1a{second}")).y[0] == 2
    with pytest.raises(InputError, match="lost its header"):
        load_motion(save("a.V2", first + second.partition("\n")[2]))


def test_an_uncorrected_geonet_file_is_read_with_a_warning(save):
    text = (
        "Uncorrected accelerogram 1_A GNS Science\n"
        + "-\n" * 8
        + "Number of points  3\nRaw readings in units of 1.00 mm/s/s  at intervals of "
        "0.005 s\n-\nComponent N10E\nAcceleration:  Peak   2000.0 mm/s/s\n-\n-\n"
        + "3 0 0 3 0 0 0 0 2 0\n" * 10
        + "  1000.0 -2000.0     0.0\n"
    )
    motion = load_motion(save("a.V1A", text))
    assert (motion.x.tolist(), motion.time_step) == ([1, -2, 0], 0.005)
    assert "uncorrected" in motion.warnings[0]


def test_a_saved_motion_comes_back_exactly(tmp_path):
    x, y, z = np.random.default_rng(0).normal(size=(3, 500))
    save_motion(GroundMotion(x, y, z=z, time_step=1 / 256), tmp_path / "a.csv")
    motion = load_motion(tmp_path / "a.csv", z=tmp_path / "a.csv")
    np.testing.assert_array_equal([motion.x, motion.y, motion.z], [x, y, z])
    assert (motion.time_step, motion.warnings) == (1 / 256, ())


def test_kik_net_counts_lose_their_offset(save):
    text = (
        "Origin Time       2011/03/11 14:46:00\nStation Code      IWTH01\n"
        "Sampling Freq(Hz) 2Hz\nDuration Time(s)  2\nDir.              6\n"
        "Scale Factor      2000(gal)/8000\nMemo.\n  1400  600  1000  1000\n"
    )
    (channel,) = load_record(save("a.UD2", text)).channels
    assert channel.acceleration.tolist() == [1, -1, 0, 0]
    assert channel.is_vertical
    with pytest.raises(InputError, match="raw counts"):
        load_record(save("a.UD2", text.replace("Scale", "")))


def test_an_esm_file_is_read_only_if_it_holds_acceleration(save):
    text = (
        "EVENT_NAME: A\nSTATION_CODE: B\nSAMPLING_INTERVAL_S: 0.005\nNDATA: 2\n"
        "STREAM: HNZ\nUNITS: cm/s^2\nDATA_TYPE: ACCELERATION\nUSER5: \n50.0\n-25.0\n"
    )
    assert load_motion(save("a.asc", text)).x.tolist() == [0.5, -0.25]
    with pytest.raises(InputError, match="spectrum"):
        load_record(save("a.asc", text.replace("ATION\n", "ATION RESPONSE SPECTRUM\n")))


def test_components_of_other_steps_and_lengths_are_brought_together(save_at2):
    coarse = save_at2("a.AT2", [0, 0.2, 0.1], "000", step=0.02)
    motion = load_motion(coarse, save_at2("b.AT2", [0.1] * 6))
    assert motion.x / G == pytest.approx([0, 0.1, 0.2, 0.15, 0.1, 0])
    assert motion.time_step == 0.01
    assert "interpolated" in motion.warnings[0]


@pytest.mark.parametrize(
    ("direction", "values", "warning"),
    [
        ("UP", [0.3, 0], "not horizontal"),
        ("N45E", [0.3, 0], "45° apart"),
        ("0", [0.1, 0], "same"),
    ],
)
def test_a_doubtful_pair_is_warned_of(save_at2, direction, values, warning):
    motion = load_motion(
        save_at2("a.AT2", [0.1, 0]), save_at2("b.AT2", values, direction)
    )
    assert warning in " ".join(motion.warnings)


def test_a_downward_vertical_is_turned_up(save_at2):
    motion = load_motion(
        save_at2("a.AT2", [0.1, 0]), z=save_at2("b.AT2", [1, 0], "DWN")
    )
    assert motion.z[0] == -G


@pytest.mark.parametrize("lost", [2, 3, 5, 16])
def test_a_record_cut_anywhere_is_refused(save_at2, lost):
    path = save_at2("a.AT2", np.linspace(0.001, 0.002, 10))
    path.write_text(path.read_text()[:-lost])
    with pytest.raises(InputError, match="cut short"):
        load_motion(path)


def test_values_beyond_the_stated_count_are_never_dropped_silently(save_at2):
    path = save_at2("a.AT2", [0.1] * 40)
    text = path.read_text()
    path.write_text(text.replace("NPTS= 40", "NPTS= 38"))
    assert "left out" in load_motion(path).warnings[0]
    path.write_text(text.replace("NPTS= 40", "NPTS= 4"))
    with pytest.raises(InputError, match="states 4 values"):
        load_motion(path)
