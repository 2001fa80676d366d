"""``isobridge check``"""

import math
import textwrap
from typing import Any

from isobridge.bridge.bridge import Bridge
from isobridge.cli import model_options as options
from isobridge.cli.output import JsonFlag, print_json, print_table, print_warnings
from isobridge.cli.report_options import PlotFile
from isobridge.devices.device import initial_stiffness
from isobridge.inputs.display import DisplayUnits
from isobridge.inputs.schema import quantities_of
from isobridge.inputs.units import GRAVITY
from isobridge.motions.ground_motion import GroundMotion
from isobridge.solver.assembly import Assembly, assemble
from isobridge.solver.model import Model

_FAMILIAR_UNITS = ("m", "N", "N/m", "m/s", "Pa")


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
    equations, lines = assembly.equations, {}
    for name, link in equations.links.items():
        device = link.device
        values = (
            f"{key} {display.text(value, quantity.unit)}"
            for key, quantity in quantities_of(type(device)).items()
            if quantity.unit in _FAMILIAR_UNITS
            and isinstance(value := getattr(device, key), float)
        )
        lines[equations.structure.links[name].device] = ", ".join(values)
    print("\nEach device, at full size:")
    for name, line in lines.items():
        if line:
            print(textwrap.fill(f"  {name}: {line}", 88, subsequent_indent="    "))


def _deck_line(bridge: Bridge) -> str:
    framing, display = bridge._framing(), bridge._display()
    spans, frames = framing.alignment.spans, len(framing.deck.frames)
    kind = "a beam" if framing.deck.beams else "rigid"
    weight = display.text(bridge.deck.weight or sum(s.weight for s in spans), "N")
    unit = "ft" if display.length in ("in", "ft") else "m"
    lengths = (f"{s.length * DisplayUnits(unit).factor('m'):g}" for s in spans)
    extent = f"spans of {' + '.join(lengths)} {unit}" if spans else "on one support"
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
