"""Real files from each agency, against values worked out apart from our readers."""

import csv
from collections import defaultdict

import numpy as np
import pytest

import isobridge as ib
from isobridge.motions import load_record
from isobridge.motions.orientation import label_key

STATE_NO_STEP = (
    "tabasFN.txt",
    "elCentro.dat",
    "ARL360.g3",
    "BM68elc.acc",
    "el_centro.th",
)
STATE_UNITS = ("test_motion_avd.csv", "DIAM.ACC")


@pytest.fixture(scope="module")
def expected(shared):
    by_file = defaultdict(list)
    with (shared / "records/formats/expected.csv").open() as stream:
        for row in csv.DictReader(stream):
            by_file[shared / "records/formats" / row["file"]].append(row)
    return by_file


def test_every_channel_of_every_real_file(expected):
    for path, rows in expected.items():
        if not rows[0]["channel"]:
            continue
        given = {}
        if rows[0]["format"].startswith(("plain", "opensees")):
            if path.name not in STATE_UNITS:
                given["units"] = rows[0]["file_units"]
            if path.name in STATE_NO_STEP:
                given["time_step"] = float(rows[0]["dt_s"])
        channels = load_record(path, **given).channels
        for channel, row in zip(channels, rows, strict=True):
            assert channel.orientation == row["orientation"], path
            assert channel.time_step == float(row["dt_s"]), path
            assert len(channel.acceleration) == int(row["npts"]), path
            peak = np.abs(channel.acceleration).max()
            assert peak == pytest.approx(float(row["peak_abs_m_s2"]), rel=1e-6), path
            assert channel.warnings == (), path
            vertical = label_key(row["orientation"]) in ("UP", "V", "Z", "U", "UD")
            assert channel.is_vertical == vertical, path


def test_real_files_of_other_things_are_refused_by_name(expected):
    causes = {
        ".VT2": "velocity",
        ".DT2": "displacement",
        ".V0c": "raw counts",
        ".csv": "PEER search",
        ".txt": "spectrum",
    }
    refused = [path for path, rows in expected.items() if not rows[0]["channel"]]
    assert len(refused) == 7
    for path in refused:
        with pytest.raises(ib.InputError, match=causes[path.suffix]):
            load_record(path, units="g")


def test_real_files_that_state_their_length_are_refused_when_cut(expected, tmp_path):
    for path, rows in expected.items():
        if rows[0]["channel"] and not rows[0]["format"].startswith(
            ("plain", "opensees", "seismosoft")
        ):
            content = path.read_bytes()
            cut = tmp_path / path.name
            cut.write_bytes(content[: content.rfind(b"\n", 0, len(content) // 12) + 1])
            with pytest.raises(ib.InputError, match="cut short"):
                load_record(cut)


@pytest.mark.parametrize(
    ("file", "peaks"),
    [
        ("csmip_v2/ce36456p_CE36456.V2", (2.67957, 2.56231, 0.94805)),
        ("taiwan_cwb/2-EGF.dat", (0.04546, 0.05025, 0.07118)),
        ("geonet_v2a/20161113_110259_WTMC_20.V2A", (9.7331, 7.9664, 18.0219)),
    ],
)
def test_the_vertical_is_used_only_when_asked_for(shared, file, peaks):
    path = shared / "records/formats" / file
    assert ib.load_motion(path).z is None
    motion = ib.load_motion(path, z=path)
    assert np.abs([motion.x, motion.y, motion.z]).max(axis=1) == pytest.approx(peaks)


@pytest.mark.parametrize(
    ("folder", "names"),
    [
        ("peer_nga_west2", ["Rinaldi", "RSN763_LOMAP_GIL", "RSN1633_MANJIL_ABBAR"]),
        ("knet", ["AOM0081801241951"]),
        ("esm_itaca", ["16840_H1.cor", "IT.AMT.D.EMSC-20160824_0000006.ACC.MP"]),
    ],
)
def test_real_folders_pair_up(shared, folder, names):
    suite = ib.load_suite(shared / "records/formats" / folder)
    assert list(suite) == names
    assert len(suite[names[-1]].sources) == 2


@pytest.mark.parametrize(
    ("file", "first_scale"),
    [("as_downloaded", 1.0), ("resaved_by_spreadsheet", 1.4457)],
)
def test_real_search_results_give_their_factors(shared, tmp_path, file, first_scale):
    folder = shared / "records/formats"
    text = (folder / f"peer_search_results/{file}_SearchResults.csv").read_text()
    (tmp_path / "_SearchResults.csv").write_text(text)
    rows = [row for row in csv.reader(text.splitlines()) if ".AT2" in "".join(row)]
    for name in (cell.strip() for row in rows for cell in row[19:21]):
        (tmp_path / name).write_text("Acceleration in g\nNPTS= 2, DT= .01\n 0.1 0.2\n")
    scales = [motion.scale for motion in ib.load_suite(tmp_path).values()]
    assert scales == [float(row[4]) for row in rows]
    assert scales[0] == first_scale
