import pytest

import isobridge as ib


@pytest.fixture(scope="session")
def far_field(root):
    return ib.load_suite(root / "ground_motions/far_field.csv")


@pytest.fixture
def save(tmp_path):
    """Write a file, and return its path."""

    def write(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    return write


@pytest.fixture
def save_at2(save):
    def write(name, values, direction="090", step=0.01, station="Takatori"):
        return save(
            name,
            "PEER NGA STRONG MOTION DATABASE RECORD\n"
            f"Kobe, 1/16/1995, {station}, {direction}\n"
            "ACCELERATION TIME SERIES IN UNITS OF G\n"
            f"NPTS= {len(values)}, DT= {step} SEC\n"
            + "".join(f"{each:15.7E}" for each in values)
            + "\n",
        )

    return write
