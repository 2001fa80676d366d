import pytest

import isobridge as ib


@pytest.fixture(scope="session")
def kobe(root):
    """The strong three seconds of a record. It starts far from rest."""
    whole = ib.load_motion(
        *(root / f"ground_motions/far_field/RSN1111_NIS{n}.AT2" for n in ("000", "090"))
    )
    return whole.replace(x=whole.x[650:950], y=whole.y[650:950], name="Kobe")
