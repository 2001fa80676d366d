"""The checks of a bridge's bearings and piers."""

from collections.abc import Iterator, Mapping
from copy import copy
from dataclasses import replace

from isobridge.bridge.bridge import Bridge
from isobridge.bridge.kit import Connection
from isobridge.bridge.piers import Pier
from isobridge.design.criteria import Criteria
from isobridge.design.frame_checks import frame_checks
from isobridge.design.linearisation import LEAST_AMPLITUDE
from isobridge.design.result import Check, Step
from isobridge.design.rubber_checks import RubberAssessment, partly_known
from isobridge.design.suite_response import SuiteResponse
from isobridge.devices.laminated_rubber import LaminatedBearing, LaminatedRubber
from isobridge.devices.parallel import Parallel
from isobridge.inputs.errors import InputError, Problem, suggest
from isobridge.solver.assembly import assemble
from isobridge.solver.equations import PlacedLink
from isobridge.solver.gauges import LARGEST_DRIFT_RATIO
from isobridge.solver.model import Model

Peaks = Mapping[str, float]

_RUBBER_CHECKS = "shear strains, overlap, stress, rotation, shims and buckling"


def require_known_names(bridge: Bridge, criteria: Criteria) -> None:
    problems = [
        Problem(f"there is no '{name}'", suggest(name, known), address=f"{at}.{name}")
        for at, given, known in (
            ("checks.supports", criteria.supports, bridge.supports),
            ("checks.geometry", criteria.geometry, bridge.devices),
        )
        for name in given
        if name not in known
    ]
    problems += [
        Problem(
            "applies only to one rubber device that has a thickness but no geometry",
            "Remove it, or give the device its 'rubber_thickness'.",
            address=f"checks.geometry.{name}",
        )
        for name, device in bridge.devices.items()
        if name in criteria.geometry
        and (
            isinstance(device, LaminatedBearing | Parallel)
            or not device._rubber_height()
        )
    ]
    if problems:
        raise InputError.of(problems)


class BridgeAssessment:
    """A bridge at one bound. ``factor`` multiplies its bearings' displacements."""

    def __init__(
        self, bridge: Bridge, peaks: Peaks, criteria: Criteria, factor: float
    ) -> None:
        self.bridge, self.peaks = bridge, peaks
        self.criteria, self.factor = criteria, factor
        self.links = assemble(bridge).equations.links
        self.isolators = {
            name: self._links_of(support.bearings)
            for name, support in bridge._framing().supports.items()
            if support.description.bearings.device in bridge.devices
        }
        self.rubbers = {
            name: rubber for name in self.isolators if (rubber := self._rubber(name))
        }

    def steps(self, case: str) -> list[Step]:
        return [
            step
            for name, rubber in self.rubbers.items()
            for step in rubber.steps(f"{case}, one bearing of {name}")
        ]

    def checks(self, design_peaks: Peaks) -> list[Check]:
        """The restoring force is judged at ``design_peaks``, which may be smaller."""
        found = list(self.capacities())
        for name, links in self.isolators.items():
            if name in self.rubbers:
                own = self.rubbers[name].checks()
                found += [replace(each, name=f"{name}: {each.name}") for each in own]
            elif links[0].device._rubber_height():
                device = self.bridge.supports[name].bearings.device
                why = f"needs checks.geometry.{device}"
                if isinstance(links[0].device, Parallel):
                    why = "the members of a parallel device are not checked"
                found.append(Check(f"{name}: {_RUBBER_CHECKS}", note=why))
        found += self._piers()
        return [*found, *frame_checks(self.bridge, design_peaks, self.criteria)]

    def capacities(self) -> Iterator[Check]:
        """Of every isolator, and of whatever else states a capacity."""
        framing = self.bridge._framing()
        for name, support in framing.supports.items():
            own = self.criteria._at(name)
            if name in self.isolators:
                reach = self._displacement(f"{name}.bearings")
                yield self._capacity(name, self.isolators[name], reach, own)
            for key, group in support.attachments.items():
                yield from self._stated_capacity(f"{name}.{key}", group, own)
            pier = self._links_of([support.substructure.pier])
            yield from _seismic_capacity(f"{name}.pier", pier, self.peaks)
            yield from self._drift(name, support.description.pier)
        for name, connection in framing.tuned_masses.items():
            yield from _seismic_capacity(name, self._links_of([connection]), self.peaks)
        for name, joint in self.bridge.deck.joints.items():
            own = self.criteria._at(name)
            for label in (f"{name}.joint.{key}" for key in joint or ()):
                yield from self._stated_capacity(label, framing.joints[label], own)

    def capacities_at(self, peaks: Peaks) -> Iterator[Check]:
        """The same rules for other peaks, such as those of one motion."""
        other = copy(self)
        other.peaks = peaks
        return other.capacities()

    def _drift(self, name: str, pier: Pier | None) -> Iterator[Check]:
        """The limit that an analysis puts on a pier with P-delta."""
        if pier and pier.p_delta and pier.height:
            drift = self.peaks[f"{name}.pier.displacement"] / pier.height
            drift += self.peaks.get(f"{name}.foundation.rotation", 0.0)
            note = "with the footing's tilt, over the height"
            yield Check(f"{name}.pier: drift", drift, LARGEST_DRIFT_RATIO, "%", note)

    def _stated_capacity(
        self, name: str, group: list[Connection], own: Criteria
    ) -> Iterator[Check]:
        if _least_capacity(links := self._links_of(group)):
            yield self._capacity(name, links, self._displacement(name), own)

    def _capacity(
        self, name: str, links: list[PlacedLink], seismic: float, own: Criteria
    ) -> Check:
        label, capacity = f"{name}: displacement capacity", _least_capacity(links)
        if capacity is None:
            return Check(label, note="needs the device's displacement_capacity")
        demand = seismic + (own.creep_displacement or 0.0)
        demand += own.thermal_share * (own.thermal_displacement or 0.0)
        rule = f"{self.factor:g} × seismic + creep + {own.thermal_share:g} × thermal"
        return partly_known(Check(label, demand, capacity, "m", rule), own._offsets())

    def _links_of(self, group: list[Connection]) -> list[PlacedLink]:
        return [self.links[link] for connection in group for link in connection]

    def _displacement(self, group: str) -> float:
        return self.factor * self.peaks[f"{group}.displacement"]

    def _rubber(self, support: str) -> RubberAssessment | None:
        link = max(self.isolators[support], key=lambda each: each.load or 0.0)
        name, own = self.bridge.supports[support].bearings.device, self.criteria
        bearing, reach = link.device, self._displacement(f"{support}.bearings")
        if outline := own.geometry.get(name):
            size = self.bridge.devices[name].size_factor
            # At the design displacement, the secant stands for the rubber's modulus.
            cycle = max(reach / self.factor, LEAST_AMPLITUDE)
            secant = bearing.effective_properties(cycle, load=link.load).stiffness
            try:
                bearing = LaminatedRubber(
                    **{key: size * value for key, value in outline},
                    rubber_thickness=bearing._rubber_height(),
                    shear_stiffness=secant,
                )
            except InputError as error:
                place = f"checks.geometry.{name}"
                raise InputError.of(
                    replace(each, address=f"{place}.{each.address}")
                    for each in error.problems
                ) from None
        if not isinstance(bearing, LaminatedBearing):
            return None
        shim = getattr(bearing, "shim_thickness", None) or own.shim_thickness
        limits = own._at(support).model_copy(update={"shim_thickness": shim})
        load = bearing._rubber_load(link.load or 0.0)
        return RubberAssessment(bearing.pad, load, reach, limits)

    def _piers(self) -> Iterator[Check]:
        limit = self.criteria.most_pier_ductility
        for name, support in self.bridge.supports.items():
            if support.pier:
                ductility = self.peaks.get(f"{name}.pier.ductility")
                note = "needs its strength" if ductility is None else "its ductility"
                yield Check(f"{name}: pier stays elastic", ductility, limit, "", note)


def link_capacities(model: Model, peaks: Peaks) -> Iterator[Check]:
    """Of the links that a model lists one by one."""
    links = assemble(model).equations.links
    for name in model.links:
        yield from _seismic_capacity(name, [links[name]], peaks)


def column_drifts(model: Model, run: SuiteResponse | None) -> Iterator[Check]:
    """Listed gravity columns have no output to average, so every motion must pass."""
    for name in model.gravity_columns:
        label = f"{name}: drift"
        if run is None:
            yield Check(label, note="needs a suite")
        else:
            count = sum(name in each for each in run.exceeded.values())
            note = f"the motions in which it passes {100 * LARGEST_DRIFT_RATIO:g} %"
            yield Check(label, count, 0, "", note)


def _seismic_capacity(
    name: str, links: list[PlacedLink], peaks: Peaks
) -> Iterator[Check]:
    if capacity := _least_capacity(links):
        label, reach = f"{name}: displacement capacity", peaks[f"{name}.displacement"]
        yield Check(label, reach, capacity, "m", "seismic alone")


def _least_capacity(links: list[PlacedLink]) -> float | None:
    stated = (link.device.displacement_capacity for link in links)
    return min(filter(None, stated), default=None)
