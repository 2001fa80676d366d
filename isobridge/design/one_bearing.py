"""A designed rubber bearing under its own weight, analysed and checked as a bridge."""

from typing import Any

from isobridge.bridge.bridge import Bridge
from isobridge.design.bridge_brief import BridgeBrief
from isobridge.design.bridge_design import design_bridge
from isobridge.design.brief import DeviceBrief
from isobridge.design.criteria import Criteria
from isobridge.design.hazard import SpectrumField
from isobridge.devices.device import Device
from isobridge.inputs.fields import Distance, Force, Length, Stress

DEVICE, SUPPORT = "bearing", "S1"


class BearingBrief(DeviceBrief):
    weight: Force
    """The dead load on one bearing."""
    shear_modulus: Stress
    layer_thickness: Length
    cover: Distance = 0.0
    displacement_capacity: Length | None = None
    spectrum: SpectrumField | None = None
    checks: Criteria = Criteria()

    def _rubber(self) -> dict[str, Any]:
        """The keys that pass to the device as they are."""
        names = {"shear_modulus", "layer_thickness", "cover", "displacement_capacity"}
        return {name: value for name, value in self if name in names and value}

    def _bridge(self, device: Device) -> Bridge:
        return Bridge.model_validate(
            {
                "title": self.title,
                "devices": {DEVICE: device},
                "deck": {"weight": self.weight},
                "supports": {SUPPORT: {"bearings": {"device": DEVICE}}},
            }
        )

    def _evidence(
        self, bridge: Bridge, spectrum: SpectrumField | None
    ) -> dict[str, list[Any]]:
        """The steps, responses, checks, warnings and failures at both bounds."""
        shared = {"suite", "scale", "statistic", "checks"}
        keys = {name: value for name, value in self if name in shared}
        proof = design_bridge(
            BridgeBrief(
                method="displacement_based", model=bridge, spectrum=spectrum, **keys
            )
        )
        kinds = ("steps", "responses", "checks", "warnings", "failures")
        return {kind: list(getattr(proof, kind)) for kind in kinds}
