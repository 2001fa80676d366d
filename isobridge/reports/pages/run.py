"""The report of one analysis."""

import os
from collections.abc import Sequence
from functools import partial

from isobridge.bridge.bridge import Bridge
from isobridge.motions.elastic_spectra import response_spectra
from isobridge.motions.ground_motion import GroundMotion
from isobridge.reports.demands import (
    Demand,
    demands,
    isolated_periods,
    values_of,
    worst_of_each_group,
)
from isobridge.reports.pages.layout import (
    Block,
    Facts,
    Page,
    Picture,
    Verdict,
    drawing_if_extended,
    grid,
    model_inputs,
)
from isobridge.reports.plots import response
from isobridge.reports.plots.canvas import Panel, Sheet
from isobridge.reports.plots.records import plot_motion, plot_spectra
from isobridge.reports.table import Table
from isobridge.reports.wording import counted, measure, yielding_note
from isobridge.solver.gauges import LARGEST_DRIFT_RATIO
from isobridge.solver.result import Result
from isobridge.solver.saving import (
    components_of,
    identity_of,
    shaking_of,
    whole_outputs,
)
from isobridge.solver.verdicts import OK, OVER_CAPACITY

MOST_PANELS = 12
_ALONG_THE_BRIDGE = (
    "bearings.displacement",
    "bearings.force",
    "pier.displacement",
    "pier.ductility",
    "base_shear",
    "base_moment",
)
_HISTORIES = (
    "bearings.displacement",
    "pier.displacement",
    "base_shear",
    "acceleration",
)


def run_page(result: Result) -> Page:
    every = demands(result)
    groups = worst_of_each_group(result, every)
    periods = isolated_periods(result, every)
    title = "The bridge" if isinstance(result.model, Bridge) else "The structure"
    return Page(
        "Time-history analysis",
        result.model.title,
        run_verdict(result, every),
        {
            "": [_overview(result, periods)],
            title: drawing_if_extended(result.model),
            "Peaks against capacities": _capacities(result, groups),
            "Peaks along the bridge": _along_the_bridge(result),
            "Orbits": _orbits(result, groups),
            "Hysteresis loops": _loops(result, groups),
            "Time histories": _histories(result),
            "Energy": [_energy(result)],
            "Records and spectra": _records(result, max(periods.values(), default=0)),
            "All peaks": [peak_table(result)],
            "Inputs": [_motion_inputs(result), *model_inputs(result.model)],
        },
    )


def run_verdict(result: Result, every: list[Demand]) -> Verdict:
    verdict = partial(Verdict, warnings=result.warnings)
    if result.status != OK and not result.status.startswith(OVER_CAPACITY):
        detail = "All below stops at the last good step, and is not a design value."
        return verdict("bad", f"The analysis failed: {result.status}", detail)
    length = measure(result.model._display(), "m")
    rated = [each for each in every if each.capacity]
    unrated = sum(each.is_bearing and not each.capacity for each in every)
    yielding = yielding_note(result.peaks)
    if not rated:
        detail = "No device states a displacement_capacity, so none was checked."
        return verdict("caution", "The analysis converged", f"{detail} {yielding}")
    worst = max(rated, key=lambda each: each.severity)
    detail = (
        f"The most used is {worst.name}: {length.text(worst.peak)} of "
        f"{length.text(worst.capacity)}, or {worst.utilisation:.0%}."
    )
    if unrated:
        detail += f" No capacity is stated for {counted(unrated, 'link')} of bearings."
    detail += f" {yielding}"
    if result.status != OK:
        over = [each.name for each in rated if each.severity[0] > 1]
        places = ", ".join(over) if len(over) <= 3 else f"{len(over)} links"
        return verdict("bad", f"Capacity exceeded in {places}", detail)
    tone = "caution" if unrated or yielding or result.warnings else "good"
    return verdict(tone, "The analysis converged, within every stated capacity", detail)


def _overview(result: Result, isolated: dict[str, float]) -> Facts:
    chosen = "" if result.model.analysis.time_step else ", chosen by halving"
    facts = {
        "Motion": shaking_of(result),
        "Time": f"{result.time[-1]:g} s in steps of {result.time_step:g} s{chosen}",
        "Device properties": result.model.analysis.bound,
        "Energy balance": f"out by {result.energy_error:.3%} at most "
        "(this checks equilibrium, not the time step)",
    }
    periods = (f"{period:.2f} s along {axis}" for axis, period in isolated.items())
    return Facts(facts | ({"Isolated period": ", ".join(periods)} if isolated else {}))


def _capacities(result: Result, groups: list[Demand]) -> list[Block]:
    length = measure(result.model._display(), "m")
    listed = [each for each in groups if each.capacity or each.is_bearing]
    rows = [
        [
            each.name,
            f"{each.link.count} × {each.link.device.type}" if each.link else "drift",
            length.number(each.peak),
            length.number(each.capacity),
            "not stated" if each.utilisation is None else f"{each.utilisation:.0%}",
        ]
        for each in listed
    ]
    header = [
        "Link",
        "Devices",
        length.titled("Peak"),
        length.titled("Capacity"),
        "Used",
    ]
    over = [index for index, each in enumerate(listed) if each.severity[0] > 1]
    caption = "Peak displacements in any direction. Of a group, its worst link."
    if any(each.link is None for each in listed):
        share = f"{LARGEST_DRIFT_RATIO:.0%}"
        caption += f" Under P-delta, a drift may reach {share} of the height."
    return [Table(header, rows, (2, 3, 4), over, caption)] if rows else []


def _along_the_bridge(result: Result) -> list[Block]:
    supports = result.model.supports if isinstance(result.model, Bridge) else ()
    panels = [
        partial(response.plot_peaks, result, quantity)
        for quantity in _ALONG_THE_BRIDGE
        if len(supports) > 1
        and any(f"{s}.{quantity}" in result.peaks for s in supports)
    ]
    caption = "The peaks at each support. They are not simultaneous."
    return grid(panels, 2, 1.75, caption)


def _worst_few(found: list[Demand], note: str) -> tuple[list[str], str]:
    worst = sorted(found, key=lambda each: each.severity)[-MOST_PANELS:]
    if len(worst) < len(found):
        note += f" These are the {len(worst)} worst of {len(found)}."
    names = {each.name for each in worst}
    return [each.name for each in found if each.name in names], note


def _orbits(result: Result, groups: list[Demand]) -> list[Block]:
    bearings = [each for each in groups if each.is_bearing or each.is_rated_in_plan]
    note = "Displacement in plan, in each link's own axes. The dot is the peak."
    if any(each.capacity for each in bearings):
        note += " The circle is the capacity."
    names, note = _worst_few(bearings, note)
    panels = [partial(response.plot_orbit, result, name) for name in names]
    return _grid_of_links(panels, note)


def _loops(result: Result, groups: list[Demand]) -> list[Block]:
    nonlinear = {placed.link for placed in result._assembly.equations.laws}
    looping = [each for each in groups if each.name in nonlinear or each.is_bearing]
    links = result._assembly.equations.links
    loaded = [e for e in looping if values_of(result, links[e.name].force).any()]
    note = "The force is that of all the link's devices."
    note += " Links that never carried force are left out." * (
        len(loaded) < len(looping)
    )
    names, note = _worst_few(loaded, note)
    panels = [partial(response.plot_loop, result, name) for name in names]
    return _grid_of_links(panels, note)


def _grid_of_links(panels: Sequence[Panel], caption: str) -> list[Block]:
    columns, height = (2, 2.7) if len(panels) in (1, 2, 4) else (3, 2.3)
    return grid(panels, columns, height, caption)


def _histories(result: Result) -> list[Block]:
    wholes = whole_outputs(result.peaks)
    is_bridge = isinstance(result.model, Bridge)
    endings = _HISTORIES if is_bridge else ("displacement", "force", "acceleration")
    alike = ([n for n in wholes if n.endswith(f".{ending}")] for ending in endings)
    names = [max(each, key=result.peaks.__getitem__) for each in alike if each]
    panels = [partial(response.plot_history, result, name) for name in names]
    caption = "Of each kind of output, that with the largest peak."
    return grid(panels, 1, 1.7, f"{caption} A peak is the length of the vector.")


def _energy(result: Result) -> Picture:
    caption = (
        "Energy in motion relative to the ground. The layers add up to the input; "
        "a link's layer is the work done on it, stored or dissipated."
    )
    return Picture(Sheet([partial(response.plot_energy, result)], height=2.2), caption)


def _records(result: Result, period: float) -> list[Block]:
    if not isinstance(result.motion, GroundMotion):
        return []
    motion = result.motion.scaled(result.scale).rotated(result.angle)
    if not (motion.x.any() or motion.y.any()):
        return []
    longest = max(5.0, min(1.3 * period, 30))
    periods = [longest * (step / 150) ** 1.5 for step in range(151)]
    spectra = response_spectra(motion, periods, measures=("x", "y", "bidirectional"))
    draw = partial(
        plot_spectra, period=period, length_unit=result.model._display().length
    )
    panels = [partial(draw, spectra, each) for each in ("acceleration", "displacement")]
    caption = "Elastic spectra of the same motion." + bool(period) * (
        " T is the longer isolated period. Each is that of the mode with most mass, "
        "with every bearing at its effective stiffness at its peak displacement."
    )
    return [
        Picture(
            Sheet([partial(plot_motion, motion)], height=1.7),
            "The motion as applied: scaled, and turned into the model's axes.",
        ),
        Picture(Sheet(panels, 2), caption),
    ]


def peak_table(result: Result) -> Table:
    peaks, residuals, rows = result.peaks, result.residuals, []
    for name in whole_outputs(peaks):
        time = f"{result.peak_time(name):.2f}" if peaks[name] else ""
        shown = measure(result.model._display(), result._output(name).unit)
        parts = [shown.number(peaks[each]) for each in components_of(name, peaks)]
        cells = [shown.number(peaks[name]), *(parts or ["", ""])]
        if residuals:
            cells.append(shown.number(residuals[name]) if name in residuals else "")
        rows.append([name, shown.unit, *cells, time])
    header = ["Output", "Unit", "Peak", "Along or x", "Across or y"]
    header += ["Residual"] * bool(residuals) + ["At (s)"]
    caption = "Each component has its own peak, which may come at another time."
    return Table(header, rows, range(2, len(header)), caption=caption)


def _motion_inputs(result: Result) -> Facts:
    motion = identity_of(result.motion)
    files = map(os.path.normpath, motion["files"])
    return Facts(
        {
            **{f"Record {number}": file for number, file in enumerate(files, 1)},
            "Record step": f"{result.motion.time_step:g} s",
            "Scale": f"{result.scale:g}, on top of its own {motion['own_scale']:g}",
            "Samples' SHA-256": motion["sha256"],
        }
    )
