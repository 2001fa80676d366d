from dataclasses import replace

import numpy as np
import pytest

import isobridge as ib


@pytest.fixture(scope="session")
def kobe(root):
    """The strong three seconds of a record. It starts far from rest."""
    whole = ib.load_motion(
        *(root / f"ground_motions/far_field/RSN1111_NIS{n}.AT2" for n in ("000", "090"))
    )
    return whole.replace(x=whole.x[650:950], y=whole.y[650:950], name="Kobe")


@pytest.fixture(scope="session")
def title():
    return r"<script>console.error(1)</script> $\x$ & <img src=missing.png> 橋"


@pytest.fixture(scope="session")
def bridge(title):
    def support(station, **keys):
        return {"station": f"{station} ft", "bearings": {"device": "lead"}, **keys}

    return ib.Bridge(
        title=title,
        units={"length": "in", "force": "kip"},
        devices={
            "lead": {
                "type": "bilinear",
                "stiffness": "200 kip/in",
                "post_yield_ratio": 0.1,
                "yield_force": "100 kip",
                "displacement_capacity": "20 in",
            }
        },
        deck={"weight": "3000 kip"},
        supports={
            "A2": support(200),
            "P1": support(80, skew="30 deg"),
            "A1": support(0),
        },
        analysis={"time_step": "0.01 s"},
    ).replace({"supports.P1.bearings.offsets": ["-10 ft", "10 ft"]})


@pytest.fixture(scope="session")
def result(bridge, kobe, title):
    return ib.run(bridge, kobe.replace(name=title))


@pytest.fixture(scope="session")
def study(bridge, kobe, title):
    suite = {title: kobe, "_weak": kobe.scaled(0.45), "$strong$": kobe.scaled(2.2)}
    return ib.studies.Study(
        bridge, suite, scale=[0.5, 1, 2, 4], angle=["0 deg", "60 deg"]
    ).run(workers=1)


@pytest.fixture(scope="session")
def failed_study(study):
    table = study.table.copy()
    table.loc[2, list(study.outputs)] = np.nan
    table.loc[2, "status"] = "no convergence at 1 s in A1.bearings"
    return replace(study, table=table, failed=1)


@pytest.fixture(scope="session")
def design(root, title):
    return replace(ib.design.solve(root / "models/designs/pendulums.yaml"), title=title)


@pytest.fixture(scope="session")
def fit(bridge, title):
    path = 0.1 * np.sin(np.linspace(0, 14, 200))
    test = ib.lab.Measurement(path, bridge.devices["lead"].drive(path), name=title)
    return ib.lab.calibrate(test, "bilinear")
