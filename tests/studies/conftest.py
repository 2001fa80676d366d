import numpy as np
import pytest
import yaml

import isobridge as ib

PIER = {
    "title": "Pier",
    "devices": {
        "lead": {
            "type": "bilinear",
            "stiffness": "11 kN/mm",
            "post_yield_stiffness": "1.1 kN/mm",
            "yield_force": "200 kN",
            "bounds": {"lower": {"strength": 0.8}, "upper": {"strength": 1.5}},
        },
        "column": {"type": "elastic", "stiffness": "71.5 MN/m"},
    },
    "deck": {"weight": "10 MN"},
    "supports": {
        "P1": {
            "pier": {"device": "column", "weight": "1 MN"},
            "bearings": {"device": "lead", "count": 4},
        }
    },
    "analysis": {"time_step": "0.01 s"},
}


@pytest.fixture(scope="session")
def pier():
    return ib.Bridge(**PIER)


@pytest.fixture(scope="session")
def rubber_pier(root):
    model = ib.load_model(root / "models/configuration_1.yaml")
    return model.replace({"analysis.time_step": 0.01, "ground_motion": None})


@pytest.fixture(scope="session")
def suite():
    """Three short motions that differ in length and in step."""
    motions = {}
    for name, duration, step in (("a", 3, 0.01), ("b", 5, 0.02), ("c", 2, 0.005)):
        time = np.arange(0, duration, step)
        x, y = 3 * np.sin(duration * time), 2 * np.sin(4.3 * time + time**2)
        motions[name] = ib.GroundMotion(x, y, time_step=step, name=name)
    return motions


@pytest.fixture
def study_file(tmp_path, suite):
    """Write a study of the pier under the suite, from the lines that follow those."""
    (tmp_path / "pier.yaml").write_text(yaml.safe_dump(PIER))
    lines = ["name,x,y,time_step,units"]
    for name, motion in suite.items():
        np.savetxt(tmp_path / f"{name}x.txt", motion.x)
        np.savetxt(tmp_path / f"{name}y.txt", motion.y)
        lines.append(f"{name},{name}x.txt,{name}y.txt,{motion.time_step},m/s^2")
    (tmp_path / "suite.csv").write_text("\n".join(lines))

    def write(text, heading="model: pier.yaml\nsuite: suite.csv\n"):
        (tmp_path / "study.yaml").write_text(heading + text)
        return tmp_path / "study.yaml"

    return write
