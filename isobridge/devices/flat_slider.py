from typing import Literal

from isobridge.devices.sliding import SingleSlider


class FlatSlider(SingleSlider):
    """A slider on a flat surface: friction of at most μW, and no restoring force.

    Friction may depend on velocity and pressure, and W follows a vertical record.
    """

    type: Literal["flat_slider"] = "flat_slider"
