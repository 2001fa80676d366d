"""The checks of a laminated rubber bearing.

They are those of Özkaya (2010), §3.7, after the AASHTO LRFD specifications of 2007 and
the isolation guide of 1999. Equation numbers are his.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from isobridge.design.criteria import RubberCriteria
from isobridge.design.result import FAIL, Check, Step
from isobridge.devices.pads import Pad, Ring


def partly_known(check: Check, data: Mapping[str, object]) -> Check:
    """A check whose missing ``data`` were taken as zero. It can fail, but not pass."""
    missing = [name for name, value in data.items() if value is None]
    if not missing:
        return check
    needs = " and ".join(f"checks.{name}" for name in missing)
    if check.verdict == FAIL:
        return replace(check, note=f"{check.note}; even without {needs}")
    return replace(check, demand=None, note=f"needs {needs}")


def overlap_area(pad: Pad, displacement: float, rule: str) -> float:
    """What the top and the bottom shim have in common, A_r (Eq. 3.15 to 3.17)."""
    bonded = pad._bonded
    if not isinstance(bonded, Ring):
        plan = bonded.length * bonded.width * bonded.overlap(displacement)
        holes = math.pi * bonded.hole**2 / 2 if rule == "annular" else 0.0
        return max(plan - holes, 0.0)
    outer, inner = bonded.diameter / 2, bonded.hole / 2
    area = _lens(outer, outer, displacement)
    if rule == "annular":
        area += _lens(inner, inner, displacement) - 2 * _lens(
            outer, inner, displacement
        )
    elif rule == "thesis" and area:
        angle = math.acos(displacement / bonded.diameter)
        area += (pad._outline.width**2 - bonded.diameter**2) * angle / 2
    return area


def _lens(first: float, second: float, apart: float) -> float:
    """The area common to two circles of these radii."""
    if apart >= first + second:
        return 0.0
    if apart <= abs(first - second) + 1e-12:
        return math.pi * min(first, second) ** 2
    area = 0.0
    for own, other in ((first, second), (second, first)):
        cosine = (apart**2 + (own - other) * (own + other)) / (2 * apart * own)
        angle = 2 * math.acos(min(max(cosine, -1.0), 1.0))
        area += own**2 * (angle - math.sin(angle)) / 2
    return area


class RubberAssessment:
    """A bearing whose rubber carries ``load``, at a seismic ``displacement``."""

    def __init__(
        self, pad: Pad, load: float, displacement: float, criteria: RubberCriteria
    ) -> None:
        self.pad, self.criteria = pad, criteria
        self.load, self.displacement = load, displacement
        outline, layer, height = pad._outline, pad.layer_thickness, pad.rubber_thickness
        self.shape = outline.area / (outline.perimeter * layer)
        self.stress = load / outline.area
        self.modulus = pad.shear_modulus * self.shape
        self.area = overlap_area(pad, displacement, criteria.overlap)
        self.compression = load / (self.area * self.modulus) if self.area else math.inf
        self.seismic = displacement / height
        self.offsets = criteria._offsets()
        self.service = sum(filter(None, self.offsets.values())) / height
        self.longer_side = getattr(outline, "length", outline.width)
        rotation = criteria.rotation or 0.0
        self.turning = self.longer_side**2 * rotation / (2 * layer * height)

    def steps(self, part: str) -> list[Step]:
        annular = overlap_area(self.pad, self.displacement, "annular")
        rows = [
            ("load on the rubber", self.load, "N", "P"),
            ("checked displacement", self.displacement, "m", "Δ"),
            ("shear modulus", self.pad.shear_modulus, "Pa", "G"),
            ("shape factor", self.shape, "", "S = loaded area/free area of a layer"),
            ("overlap area", self.area, "m^2", f"A_r, {self.criteria.overlap}"),
            ("overlap area less holes", annular, "m^2", "for comparison"),
            ("seismic shear", self.seismic, "%", "γ_eq = Δ/t_r"),
        ]
        if None not in self.offsets.values():
            rows.append(("service shear", self.service, "%", "γ_s = offsets/t_r"))
        if self.criteria.rotation is not None:
            rows.append(("rotation shear", self.turning, "%", "γ_r = D² θ/(2 t t_r)"))
        return [Step(part, *row) for row in rows]

    def checks(self) -> list[Check]:
        return [*self._strains(), *self._stresses(), *self._buckling(), self._shims()]

    def _strains(self) -> Iterator[Check]:
        limits, rotation = self.criteria, {"rotation": self.criteria.rotation}
        yield Check(
            "shear from compression",
            self.compression,
            limits.most_compression_shear,
            "%",
            "γ_c = P/(A_r G S), on the overlap area",
        )
        total = self.compression + self.service + self.turning
        rule = "γ_c + γ_s + γ_r"
        check = Check("shear in service", total, limits.most_service_shear, "%", rule)
        yield partly_known(check, self.offsets | rotation)
        total = self.compression + self.seismic + self.turning / 2
        rule = "γ_c + γ_eq + γ_r/2"
        check = Check(
            "shear in earthquake", total, limits.most_seismic_shear, "%", rule
        )
        yield partly_known(check, rotation)
        yield Check(
            "overlap area",
            self.area,
            self.load / (limits.most_compression_shear * self.modulus),
            "m^2",
            "the area at which γ_c reaches its limit",
            at_least=True,
        )

    def _stresses(self) -> Iterator[Check]:
        limits, pad = self.criteria, self.pad
        allowed = min(1.66 * self.modulus, limits.most_stress)
        yield Check("stress", self.stress, allowed, "Pa", "1.66 G S, or the cap")
        yield Check(
            "compressive strain",
            self.stress / (6 * self.modulus * self.shape),
            limits.most_compressive_strain,
            "%",
            "σ/(6 G S²)",
        )
        if limits.rotation is None or not isinstance(pad._outline, Ring):
            why = "the rule is for circular bearings"
            if isinstance(pad._outline, Ring):
                why = "needs checks.rotation"
            yield Check("no uplift under rotation", note=why)
            yield Check("stress with rotation", note=why)
            return
        # The thesis's numbers count one layer fewer than t_r/t.
        inner_layers = max(pad.rubber_thickness / pad.layer_thickness - 1, 1)
        tilt = limits.rotation / inner_layers
        tilt *= (self.longer_side / pad.layer_thickness) ** 2
        least, most = 0.75 * self.modulus * tilt, 2.5 * self.modulus * (1 - 0.15 * tilt)
        rule = "0.75 G S (θ/n)(D/t)²"
        yield Check("no uplift under rotation", self.stress, least, "Pa", rule, True)
        rule = "2.5 G S [1 − 0.15 (θ/n)(D/t)²]"
        yield Check("stress with rotation", self.stress, most, "Pa", rule)

    def _buckling(self) -> Iterator[Check]:
        pad = self.pad
        length, width = pad._outline.width, self.longer_side
        if isinstance(pad._outline, Ring):
            length = width = 0.8 * width
        a = 1.92 * pad.rubber_thickness / length / math.sqrt(1 + 2 * length / width)
        b = 2.67 / ((self.shape + 2) * (1 + length / (4 * width)))
        if 2 * a <= b:
            yield Check("stability at rest", 2 * a, b, "", "2a ≤ b: stable at any load")
        else:
            allowed = self.modulus / (2 * a - b)
            yield Check("stability at rest", self.stress, allowed, "Pa", "G S/(2a − b)")
        remaining = pad.buckling_load * pad._bonded.overlap(self.displacement)
        yield Check(
            "buckling when displaced",
            self.load,
            remaining / self.criteria.buckling_factor,
            "N",
            "Kelly and Lai's load, times the share that overlaps",
        )

    def _shims(self) -> Check:
        given, strength = self.criteria.shim_thickness, self.criteria.shim_yield_stress
        if not strength:
            note = "needs checks.shim_yield_stress"
            return Check("shim thickness", given, None, "m", note, at_least=True)
        least = 3 * self.pad.layer_thickness * self.stress / strength
        note = "3 t σ/F_y" if given else "needs checks.shim_thickness"
        return Check("shim thickness", given, least, "m", note, at_least=True)
