import shutil

import numpy as np
import pytest

from isobridge import InputError, load_suite
from isobridge.motions.suite import list_suite
from isobridge.motions.suite_file import write_suite_file

G = 9.80665
SEARCH_RESULTS = """PEER Ground Motion Database
Scale Factor Max:, 5.0

 -- Summary of Metadata of Selected Records --
Result ID, Scale Factor, Station Name, Initial-search Scale Factor, \
Horizontal-1 Acc. Filename, Horizontal-2 Acc. Filename, Vertical Acc. Filename
1, 2.5, "Takatori, JR", 9, RSN1_TAK090.AT2, RSN1_TAK000.AT2 , ------

 -- Scaled Spectra --
Period (sec), pSa (g)
1, 0.5
"""


def test_the_shipped_suite_has_the_peaks_and_factors_of_fema_p695(far_field):
    assert len(far_field) == 22
    assert not any(motion.warnings for motion in far_field.values())
    published = {
        "Northridge-BeverlyHills": (0.52, 0.65),
        "Duzce-Bolu": (0.82, 0.63),
        "SanFernando-Hollywood": (0.21, 2.10),
    }
    for name, (peak, factor) in published.items():
        motion = far_field[name]
        assert motion.scale == factor
        recorded = np.abs([motion.x, motion.y]).max() / factor / G
        assert recorded == pytest.approx(peak, abs=0.005)


@pytest.mark.parametrize(
    "text",
    [
        "name,x,y,time_step,units,scale\n007,r/a.txt,r/b.txt,0.02,cm/s^2,1.5\n",
        "Suite;;\n\nName;X;Y;Time step (ms);Units;Scale;\n"
        "007;r\\a.txt;r\\b.txt;20;gal;1,5;\n;;;\n",
        "scale\tdt\tunits\tx\ty\tname\tnotes\n"
        "150 %\t0.02 s\tgal\tr/a.txt\tr/b.txt\t007\tsoft\n",
    ],
)
def test_a_suite_file_reads_alike_as_spreadsheets_save_it(save, text):
    save("r/a.txt", "100\n200\n")
    save("r/b.txt", "-100\n0\n50\n")
    ((name, motion),) = load_suite(save("suite.csv", text)).items()
    assert (name, motion.name, motion.time_step, motion.scale) == (
        "007",
        "007",
        0.02,
        1.5,
    )
    assert (motion.x.tolist(), motion.y.tolist()) == ([1.5, 3, 0], [-1.5, 0, 0.75])
    assert motion.warnings == ()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,x,scael\nA,a.AT2,2", "Did you mean 'scale'"),
        ("name,x\nA,a.AT2\nA,a.AT2", "line 3: two motions"),
        ("name,x,scale\nA,a.AT2,two", "line 2: scale"),
        ("name,x,scale\nA,a.AT2,1,5", "line 2: this row has 4 cells"),
        ("name,x,y\nA,,a.AT2", "line 2: x: no file"),
        (
            "name,x\nA,b.AT2\nB,c.AT2",
            r"(?s)b\.AT2: no such.*line 2.*c\.AT2: no such.*line 3",
        ),
        ("name,x,dt\nA,a.AT2,0.02", "states a time step of 0.01 s"),
        ("name,x\n", "no ground motions"),
    ],
)
def test_faults_in_a_suite_file_are_located(save, save_at2, text, message):
    save_at2("a.AT2", [0.1, 0.2])
    with pytest.raises(InputError, match=message):
        load_suite(save("suite.csv", text))


def test_only_the_named_motions_are_read(save, save_at2):
    save_at2("a.AT2", [0.1, 0.2])
    path = save("suite.csv", "name,x,z\nKobe,a.AT2,a.AT2\nLost,b.AT2,")
    assert load_suite(path, only=["Kobe"])["Kobe"].z[0] == 0.1 * G
    with pytest.raises(InputError, match="Did you mean 'Kobe'"):
        load_suite(path, only=["Koba"])


def test_a_folder_pairs_by_header_before_name(save, save_at2, tmp_path):
    save_at2("first.AT2", [0.1, 0], "000")
    save_at2("other.AT2", [0.9, 0], "UP")
    save_at2("third.AT2", [0.2, 0], "090")
    save_at2("second.AT2", [0.3, 0], station="Port Island")
    save("notes.md", "1 2 3")
    suite = load_suite(tmp_path)
    assert [(each.x[0] / G, each.y[0] / G) for each in suite.values()] == [
        (0.1, 0.2),
        (0.3, 0),
    ]
    assert "no second horizontal" in suite["second"].warnings[0]


def test_plain_files_pair_only_where_names_show_components(save, tmp_path):
    for name in "kobe_x kobe_y kobe_z tak000 tak090 gm001 gm002 eq1_H1 eq1_H2".split():  # noqa: SIM905
        save(f"{name}.txt", f"0.1\n{len(name) / 100}\n")
    suite = load_suite(tmp_path, time_step=0.01, units="g")
    sizes = {name: len(motion.sources) for name, motion in suite.items()}
    assert sizes == {"eq1": 2, "gm001": 1, "gm002": 1, "kobe": 2, "tak": 2}


@pytest.mark.parametrize("row", ["A,a.AT2,1,5", "A,,1.5"])
def test_a_faulty_list_in_a_folder_does_not_lose_its_scales(save, save_at2, row):
    save_at2("a.AT2", [0.1, 0.2])
    with pytest.raises(InputError, match=r"suite\.csv, line 2"):
        load_suite(save("suite.csv", f"name,x,scale\n{row}\n").parent)


def test_a_damaged_record_in_a_folder_is_not_passed_over(save_at2, tmp_path):
    save_at2("a000.AT2", [0.1, 0.2], "000")
    damaged = save_at2("a090.AT2", [0.1, 0.2])
    damaged.write_text(damaged.read_text().replace("NPTS= 2", "NPTS= 9"))
    with pytest.raises(InputError, match="cut short"):
        load_suite(tmp_path)


@pytest.mark.parametrize(
    "form", ["download", "download/_SearchResults.csv", "download.zip"]
)
def test_a_peer_download_takes_its_factors_and_can_be_rewritten(
    save, save_at2, tmp_path, form
):
    save("download/_SearchResults.csv", SEARCH_RESULTS)
    save_at2("download/RSN1_TAK090.AT2", [0.1, 0])
    save_at2("download/RSN1_TAK000.AT2", [0.2, 0], "000")
    shutil.make_archive(tmp_path / "download", "zip", tmp_path, "download")
    write_suite_file(tmp_path / "out/suite.csv", list_suite(tmp_path / form))
    for path in (form, "out/suite.csv"):
        motion = load_suite(tmp_path / path)["RSN1_TAK"]
        assert [motion.x[0], motion.y[0]] == pytest.approx([0.25 * G, 0.5 * G])


def test_a_column_without_a_name_is_not_dropped_in_silence(save, save_at2):
    save_at2("a.AT2", [0.1, 0.2])
    suite = load_suite(save("suite.csv", "x,,scale\na.AT2,b.AT2,2\n"))
    assert "number 2, which has no name" in suite["a"].warnings[0]


def test_a_pair_named_like_verticals_is_not_dropped_in_silence(tmp_path):
    for peak, name in enumerate(("a_u", "a_v", "b_x", "b_y", "b_z"), 1):
        (tmp_path / f"{name}.txt").write_text(f"0\n{peak}\n0\n")
    (motion,) = load_suite(tmp_path, time_step=0.01, units="m/s^2").values()
    assert motion.warnings == (
        "left out, as verticals by their names alone: a_u.txt, a_v.txt",
    )


def test_bare_velocities_in_a_folder_are_not_taken_for_a_motion(tmp_path):
    names = ("Kobe_acc_x", "Kobe_acc_y", "Kobe_vel_x", "Kobe_vel_y", "Kobe_x_Disp")
    for peak, name in enumerate((*names, "Velino_x", "Velino_y"), 1):
        (tmp_path / f"{name}.txt").write_text(f"0\n{peak}\n0\n")
    suite = load_suite(tmp_path, time_step=0.01, units="m/s^2")
    assert list(suite) == ["Kobe_acc", "Velino"]
    (warning,) = suite["Velino"].warnings
    assert warning.endswith("Kobe_vel_x.txt, Kobe_vel_y.txt, Kobe_x_Disp.txt")
