"""The linear methods: what each assumes, and the peaks that it predicts."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from isobridge.bridge.bridge import Bridge
from isobridge.design.hazard import Hazard
from isobridge.design.linearisation import LinearBridge, Shaking
from isobridge.design.multimode import shake_modes
from isobridge.design.single_mode import shake_rigid_deck
from isobridge.devices.backfill import Backfill
from isobridge.devices.gap import Gap
from isobridge.devices.parallel import Parallel
from isobridge.inputs.errors import InputError, Problem
from isobridge.motions.design_spectra import DesignSpectrum
from isobridge.solver.model import Model

_ANGLES = np.radians(np.arange(0, 180, 0.25))
_DIRECTIONS = np.array([np.cos(_ANGLES), np.sin(_ANGLES)])
NOTABLE_MODAL_MASS = 0.01


@dataclass(frozen=True)
class LinearMethod:
    """``correction`` is its rule for damping, where a design spectrum states none.

    ``share`` of the response to one axis's spectrum joins all of the other's. With no
    share, the spectrum acts in the direction that is worst for each output.
    """

    shake: Callable[[LinearBridge, Hazard, str], Shaking]
    correction: dict[str, Any]
    is_code: bool = True
    share: float = 0.0

    @property
    def has_rigid_deck(self) -> bool:
        return self.shake is shake_rigid_deck


_AASHTO = {"damping_correction": "aashto"}
LINEAR_METHODS = {
    "displacement_based": LinearMethod(shake_rigid_deck, {}, is_code=False),
    "aashto_simplified": LinearMethod(shake_rigid_deck, _AASHTO),
    "aashto_multimode": LinearMethod(shake_modes, _AASHTO, share=0.3),
    "en1998_fundamental_mode": LinearMethod(
        shake_rigid_deck,
        {"damping_correction": "eurocode8", "least_damping_factor": 0.4},
    ),
}


@dataclass(frozen=True)
class Prediction:
    """The response along x and along y, and the ``peaks`` of the two combined."""

    method: LinearMethod
    linear: LinearBridge
    hazard: Hazard
    shakings: dict[str, Shaking]
    peaks: dict[str, float]


def require_linearisable(model: Model, name: str) -> Bridge:
    """Refuse what a linear method would get wrong, and not merely leave out."""
    instead = "Use 'method: time_history'."
    if not isinstance(model, Bridge):
        raise InputError(f"{name} needs a deck and supports", instead, address="method")
    problems = [
        Problem(f"{name} cannot represent the tuned mass '{mass}'", instead)
        for mass in model.tuned_masses
    ]
    problems += [
        Problem(
            f"{name} cannot linearise '{key}', whose members act in different ways",
            "List its gap, damper or brace under 'attachments', or use time_history.",
        )
        for key, device in model.devices.items()
        if isinstance(device, Parallel) and _is_mixed(device)
    ]
    if LINEAR_METHODS[name].has_rigid_deck:
        problems += [
            Problem(
                f"{name} moves the deck as one body, but it has a joint at {support}",
                "Use aashto_multimode or time_history, or design each frame alone.",
            )
            for support in model.deck.joints
        ]
    if problems:
        raise InputError.of(replace(each, address="method") for each in problems)
    return model


def _is_mixed(device: Parallel) -> bool:
    """Whether one secant stiffness would not hold both ways and along both axes."""
    return any(
        isinstance(member, Gap | Backfill) or member._axial != device._axial
        for member in device.devices
    )


def predict(
    bridge: Bridge,
    method: LinearMethod,
    hazard: Hazard,
    *,
    piers_yield: bool,
    share: float | None,
    only: Collection[str] = (),
) -> Prediction:
    """The peaks of every output that the method gives, or of ``only`` those."""
    linear = LinearBridge(
        bridge,
        piers_yield=piers_yield and not method.is_code,
        structural_damping=not method.is_code,
    )
    hazard = _corrected(hazard, method)
    shakings = {axis: method.shake(linear, hazard, axis) for axis in "xy"}
    share = method.share if share is None else share
    peaks = {}
    known = shakings["x"].modes._outputs
    require_given(only, known)
    for output in only or known:
        x, y = (_reach(shaking, output) for shaking in shakings.values())
        # Along either axis alone, a stop at a skew of 45° would see 0.71 of the motion.
        both = np.maximum(x + share * y, y + share * x) if share else np.hypot(x, y)
        peaks[output] = float(both.max())
    return Prediction(method, linear, hazard, shakings, peaks)


def require_given(outputs: Collection[str], known: Collection[str]) -> None:
    if missing := sorted(set(outputs) - set(known)):
        raise InputError(
            f"this method holds the deck rigid, and so does not give {missing[0]}",
            "Use aashto_multimode or time_history.",
            address="method",
        )


def require_covered(prediction: Prediction) -> None:
    """Refuse a spectrum that does not reach the period of a mode that matters."""
    for axis, shaking in prediction.shakings.items():
        notable = shaking.modes.mass_ratios[:, "xy".index(axis)] >= NOTABLE_MODAL_MASS
        for period in (shaking.period, *shaking.modes.periods[notable].tolist()):
            prediction.hazard.require(period)


def peak_of(shaking: Shaking, output: str) -> float:
    """An output under the spectrum along one axis alone."""
    return float(_reach(shaking, output).max())


def _reach(shaking: Shaking, output: str) -> Any:
    """(places, directions): the CQC peak of an output's component in each direction.

    Combining the axes direction by direction, and not along and across, keeps the
    peak of a vector independent of its support's skew.
    """
    modal = shaking.modes.response(output) * shaking.factors[:, None]
    products = modal.transpose(0, 2, 1) @ shaking.correlation @ modal
    directions = _DIRECTIONS if modal.shape[2] == 2 else np.ones((1, 1))
    squares = (directions * (products @ directions)).sum(axis=1)
    return np.sqrt(np.maximum(squares, 0))


def _corrected(hazard: Hazard, method: LinearMethod) -> Hazard:
    spectrum = hazard.spectrum
    if not isinstance(spectrum, DesignSpectrum):
        return hazard
    stated = spectrum.model_fields_set
    rule = method.correction.get("damping_correction")
    if "damping_correction" in stated and spectrum.damping_correction != rule:
        return hazard
    defaults = {k: v for k, v in method.correction.items() if k not in stated}
    return replace(hazard, spectrum=spectrum.model_copy(update=defaults))
