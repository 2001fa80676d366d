"""``isobridge check``"""

import math
import textwrap
from collections.abc import Iterator
from typing import Any

from isobridge.bridge.bridge import Bridge
from isobridge.cli import model_options as options
from isobridge.cli.output import JsonFlag, print_json, print_table, print_warnings
from isobridge.cli.report_options import PlotFile
from isobridge.devices.device import Device, initial_stiffness
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.schema import quantities_of
from isobridge.inputs.units import GRAVITY
from isobridge.motions.ground_motion import GroundMotion
from isobridge.solver.assembly import Assembly, assemble
from isobridge.solver.equations import PlacedLink
from isobridge.solver.model import Model

_FAMILIAR_UNITS = ("m", "N", "N/m", "m/s", "Pa")
_APPLIED = ("type", "size_factor")
# At which isolators are described: 0.2 m, or 8 in.
_TYPICAL_AMPLITUDES = {False: 0.2, True: 0.2032}


def command(
    model_file: options.ModelFile,
    changes: options.Changes = None,
    plot: PlotFile = None,
    as_json: JsonFlag = False,
) -> None:
    """Validate a model and its records, and say what was understood."""
    model = options.changed_model(model_file, changes)
    assembly = assemble(model)
    with model._located_errors():
        motion = model.ground_motion._load()
    warnings = [*assembly.warnings, *(motion.warnings if motion else ())]
    structure, links = assembly.equations.structure, _links(assembly)
    weight = GRAVITY * sum(node._mass() for node in structure.nodes.values())
    if as_json:
        print_json(
            {
                "status": "ok",
                "warnings": warnings,
                "weight": weight,
                "degrees_of_freedom": assembly.layout.size,
                "links": links,
                "outputs": list(assembly.gauges.outputs),
                "model": model.as_data(),
            }
        )
    else:
        print(f"{model_file} is valid. {model.title}".strip())
        _print_model(model, weight, motion)
        print_warnings(warnings)
    if plot:
        from isobridge.reports.pages.layout import drawing

        drawing(model).sheet.save(plot)


def _print_model(model: Model, weight: float, motion: GroundMotion | None) -> None:
    assembly = assemble(model)
    structure = assembly.equations.structure
    display = model._display()
    if isinstance(model, Bridge):
        print(_deck_line(model))
    print(
        f"Total weight {display.text(weight, 'N')}; {len(structure.nodes)} nodes, "
        f"{assembly.layout.size} degrees of freedom\n"
    )
    if isinstance(model, Bridge):
        _print_supports(model)
    _print_links(_links(assembly), display)
    _print_devices(assembly, display)
    print(f"\n{_damping_line(model)}\n{_analysis_line(model)}")
    if motion:
        settings = model.ground_motion
        print(
            f"Motion: {motion.name}, {motion.duration:g} s, at scale "
            f"{settings.scale:g} and {math.degrees(settings.angle):g} deg"
        )


def _links(assembly: Assembly) -> dict[str, dict[str, Any]]:
    return {
        name: {
            "type": link.device.type,
            "count": link.count,
            "load": link.load and link.load * link.count,
            "initial_stiffness": link.count
            * sum(
                initial_stiffness(p)
                for p in link.device._parts(link.load)
                if not p.axis
            ),
            "displacement_capacity": link.device.displacement_capacity,
        }
        for name, link in assembly.equations.links.items()
    }


def _print_links(links: dict[str, dict[str, Any]], display: DisplayUnits) -> None:
    units = {"load": "N", "initial_stiffness": "N/m", "displacement_capacity": "m"}
    rows = (
        [name, link["type"], str(link["count"])]
        + [
            display.text(link[key], unit) if link[key] else ""
            for key, unit in units.items()
        ]
        for name, link in links.items()
    )
    header = ["Link", "Type", "Count", "Load", "Initial stiffness", "Capacity"]
    print_table(header, rows, left=2)


def _print_devices(assembly: Assembly, display: DisplayUnits) -> None:
    """Each device once, as the analysis uses it: at full size, and at its bound."""
    equations = assembly.equations
    nonlinear = {placed.link for placed in equations.laws}
    lines: dict[str, list[str]] = {}
    for name, link in equations.links.items():
        device = equations.structure.links[name].device
        if device not in lines:
            lines[device] = list(_parameters(link.device, display))
            if link.role == "bearing" and name in nonlinear:
                lines[device].append(_typical_cycle(link, display))
    print("\nEach device, at full size:")
    for name, items in lines.items():
        # Lines break only between items.
        line = f"  {name}: " + ", ".join(item.replace(" ", "\0") for item in items)
        if items:
            wrapped = textwrap.fill(line, 88, subsequent_indent="    ")
            print(wrapped.replace("\0", " "))


def _parameters(device: Device, display: DisplayUnits) -> Iterator[str]:
    """Every length, force and the like, and whatever else was stated."""
    quantities = quantities_of(type(device))
    for key, value in device:
        is_stated = key in device.model_fields_set and key not in _APPLIED
        unit = quantities[key].unit if key in quantities else ""
        if isinstance(value, float) and unit and (is_stated or unit in _FAMILIAR_UNITS):
            yield f"{key} {display.text(value, unit)}"
        elif is_stated and isinstance(value, float | int | str):
            yield f"{key} {value:.4g}" if isinstance(value, float) else f"{key} {value}"


def _typical_cycle(link: PlacedLink, display: DisplayUnits) -> str:
    """A slip in the unit of any parameter shows here."""
    amplitude = _TYPICAL_AMPLITUDES[display.is_us]
    cycle = link.device.effective_properties(amplitude, load=link.load)
    return (
        f"at ±{display.text(amplitude, 'm')} an effective stiffness of "
        f"{display.text(cycle.stiffness, 'N/m')} with {cycle.damping:.1%} damping"
    )


def _print_supports(bridge: Bridge) -> None:
    site, rows = bridge._display().for_site(), []
    for name, station in bridge._stations().items():
        support = bridge.supports[name]
        height = support.pier and support.pier.height
        skew = f"{math.degrees(support.skew):g} deg" if support.skew else ""
        lengths = site.text(station, "m"), site.text(height, "m") if height else ""
        rows.append([name, *lengths, skew])
    print_table(["Support", "Station", "Pier height", "Skew"], rows)
    print()


def _deck_line(bridge: Bridge) -> str:
    framing, display = bridge._framing(), bridge._display()
    spans, frames = framing.alignment.spans, len(framing.deck.frames)
    kind = "a beam" if framing.deck.beams else "rigid"
    weight = display.text(bridge.deck.weight or sum(s.weight for s in spans), "N")
    site = display.for_site()
    lengths = (f"{s.length * site.factor('m'):g}" for s in spans)
    extent = (
        f"spans of {' + '.join(lengths)} {site.length}" if spans else "on one support"
    )
    return f"Deck: {kind}, {weight}, {extent}" + f", in {frames} frames" * (frames > 1)


def _damping_line(model: Model) -> str:
    damping = model.damping
    if not damping:
        return "Damping: none besides that of the devices"
    periods = " and ".join(f"{period:g} s" for period in damping.periods)
    line = f"Damping: {damping.type}, {damping.ratio:.1%} at {periods}"
    if damping.type == "mass":
        return line
    scope = "with" if damping.bearings else "without"
    return f"{line}, on the {damping.stiffness} stiffness {scope} the bearings"


def _analysis_line(model: Model) -> str:
    analysis = model.analysis
    beta, gamma, alpha = analysis._coefficients()
    scheme = f"Newmark, beta {beta:.4g}, gamma {gamma:.4g}"
    scheme = f"HHT, alpha {alpha:.4g}" if analysis.integrator == "hht" else scheme
    step = analysis.time_step
    pace = f"steps of at most {step:g} s" if step else "step halved until peaks settle"
    return f"Analysis: {scheme}; {pace}; {analysis.bound} properties"
