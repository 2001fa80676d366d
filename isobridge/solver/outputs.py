"""The outputs of nodes and elements."""

from isobridge.solver.elements import Point
from isobridge.solver.equations import Equations, PlacedLink
from isobridge.solver.kinematics import between
from isobridge.solver.model import Model
from isobridge.solver.signals import (
    Output,
    Signal,
    Terms,
    largest_of,
    with_components,
)

LINK_AXES = ("along", "across")
PLAN_AXES = ("x", "y")


def node_terms(
    equations: Equations, node: str, section: str, **weights: float
) -> Terms:
    """A weighted sum of those of a node's freedoms that exist."""
    numbers: dict[tuple[str, str], int] = equations.freedoms.numbers  # type: ignore[assignment]
    return {
        (section, numbers[node, freedom]): weight
        for freedom, weight in weights.items()
        if weight and (node, freedom) in numbers
    }


def plan_motion(
    equations: Equations, node: str, section: str, at: Point | None = None
) -> Signal:
    """Of a node, or a point attached to it. Only acceleration includes the ground's."""
    x, y, _ = between(equations.structure.nodes[node], at) if at else (0, 0, 0)
    components = (
        node_terms(equations, node, section, x=1.0, rz=-y),
        node_terms(equations, node, section, y=1.0, rz=x),
    )
    if section == "acceleration":
        for channel, terms in enumerate(components):
            terms["ground", channel] = 1.0
    return Signal(components)


def strain_outputs(name: str, links: list[PlacedLink]) -> dict[str, Output]:
    strains = [
        link.deformation.scaled(1 / height)
        for link in links
        if (height := link.device._rubber_height())
    ]
    return {f"{name}.shear_strain": largest_of("%", strains)} if strains else {}


def link_outputs(name: str, link: PlacedLink) -> dict[str, Output]:
    outputs = {
        **with_components(f"{name}.displacement", "m", [link.deformation], LINK_AXES),
        **with_components(f"{name}.force", "N", [link.force], LINK_AXES),
        **strain_outputs(name, [link]),
    }
    if link.role != "bearing" and (yield_at := link.device._yield_displacement()):
        ductility = link.deformation.scaled(1 / yield_at)
        outputs[f"{name}.ductility"] = largest_of("", [ductility])
    return outputs


def _node_outputs(equations: Equations, name: str) -> dict[str, Output]:
    outputs: dict[str, Output] = {}
    sections = {"displacement": "m"}
    if equations.structure.nodes[name]._mass():
        sections |= {"velocity": "m/s", "acceleration": "m/s^2"}
    if node_terms(equations, name, "displacement", x=1, y=1):
        for section, unit in sections.items():
            signal = plan_motion(equations, name, section)
            outputs |= with_components(f"{name}.{section}", unit, [signal], PLAN_AXES)
    for quantity, unit, terms in (
        (
            "vertical_displacement",
            "m",
            node_terms(equations, name, "displacement", z=1),
        ),
        ("rotation", "rad", node_terms(equations, name, "displacement", rz=1)),
    ):
        if terms:
            outputs[f"{name}.{quantity}"] = largest_of(unit, [Signal((terms,))])
    return outputs


def beam_outputs(
    name: str, equations: Equations, beams: list[str]
) -> dict[str, Output]:
    """The largest forces in any of these beams."""
    forces = [equations.beams[beam].axial_and_shear for beam in beams]
    moments = [equations.beams[beam].end_moments for beam in beams]
    return {
        f"{name}.axial_force": largest_of("N", forces, 0),
        f"{name}.shear": largest_of("N", forces, 1),
        f"{name}.moment": largest_of("N*m", moments, 0, 1),
    }


def outputs_of_listed_parts(model: Model, equations: Equations) -> dict[str, Output]:
    """The outputs of the nodes and elements that a model lists by name."""
    outputs: dict[str, Output] = {}
    for name in model.nodes:
        outputs |= _node_outputs(equations, name)
    for name in model.links:
        outputs |= link_outputs(name, equations.links[name])
    for name in model.beams:
        outputs |= beam_outputs(name, equations, [name])
    for name in model.rotational_springs:
        rotation, moment = equations.rotations[name]
        outputs[f"{name}.rotation"] = largest_of("rad", [rotation])
        outputs[f"{name}.moment"] = largest_of("N*m", [moment])
    return outputs
