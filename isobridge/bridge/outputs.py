"""The named results of a bridge, from the signals of its structure."""

import math

from isobridge.bridge.framing import FramedSupport, Framing
from isobridge.bridge.kit import Connection
from isobridge.inputs.units import GRAVITY
from isobridge.solver.equations import Equations
from isobridge.solver.outputs import (
    LINK_AXES,
    PLAN_AXES,
    beam_outputs,
    node_terms,
    plan_motion,
    strain_outputs,
)
from isobridge.solver.signals import (
    Output,
    Signal,
    add_signals,
    combine,
    largest_of,
    with_components,
)

Outputs = dict[str, Output]


def bridge_outputs(framing: Framing, equations: Equations) -> Outputs:
    outputs: Outputs = {}
    for name, support in framing.supports.items():
        outputs |= _support_outputs(name, support, equations)
    for name, group in framing.joints.items():
        outputs |= _group_outputs(name, group, equations)
    for name, connection in framing.tuned_masses.items():
        outputs |= _group_outputs(name, [connection], equations)
    return outputs | _deck_outputs(framing, equations)


def _joined(signals: list[Signal]) -> Signal:
    """A lone signal as it is, or a vector from a signal along and one across."""
    if len(signals) == 1:
        return signals[0]
    return Signal(tuple(signal.terms(0) for signal in signals))


def _deformation(connection: Connection, equations: Equations) -> Signal:
    return _joined([equations.links[link].deformation for link in connection])


def _force(connection: Connection, equations: Equations) -> Signal:
    return _joined([equations.links[link].force for link in connection])


def _vector(name: str, unit: str, *signals: Signal) -> Outputs:
    return with_components(name, unit, list(signals), LINK_AXES)


def _group_outputs(name: str, group: list[Connection], equations: Equations) -> Outputs:
    """The largest deformation of any connection, and the total force."""
    deformations = [_deformation(each, equations) for each in group]
    force = add_signals([_force(each, equations) for each in group])
    links = [equations.links[link] for each in group for link in each]
    return {
        **_vector(f"{name}.displacement", "m", *deformations),
        **_vector(f"{name}.force", "N", force),
        **strain_outputs(name, links),
    }


def _support_outputs(
    name: str, support: FramedSupport, equations: Equations
) -> Outputs:
    below = support.substructure
    outputs = _group_outputs(f"{name}.bearings", support.bearings, equations)
    outputs[f"{name}.single_bearing.force"] = largest_of(
        "N",
        (
            _force(each, equations).scaled(1 / equations.links[each[0]].count)
            for each in support.bearings
        ),
    )
    for key, group in support.attachments.items():
        outputs |= _group_outputs(f"{name}.{key}", group, equations)
    if below.pier:
        outputs |= _group_outputs(f"{name}.pier", [below.pier], equations)
        outputs |= _ductility(f"{name}.pier", below.pier, equations)
    if below.sway:
        sway = _deformation(below.sway, equations)
        outputs |= _vector(f"{name}.foundation.displacement", "m", sway)
    if below.rocking:
        tilt = _joined([equations.rotations[each][0] for each in below.rocking])
        outputs |= _vector(f"{name}.foundation.rotation", "rad", tilt)
    outputs |= _vector(f"{name}.base_shear", "N", _base_shear(support, equations))
    if moment := _base_moment(support, equations):
        outputs |= _vector(f"{name}.base_moment", "N*m", moment)
    return outputs


def _ductility(name: str, pier: Connection, equations: Equations) -> Outputs:
    links = [equations.links[each] for each in pier]
    limits = [link.device._yield_displacement() for link in links]
    if not any(limits):
        return {}
    ratios = [
        link.deformation.scaled(1 / limit if limit else 0.0)
        for link, limit in zip(links, limits, strict=True)
    ]
    return {f"{name}.ductility": largest_of("", [_joined(ratios)])}


def _in_axes(signal: Signal, turn: float) -> Signal:
    """In the support's axes, a signal whose own are turned so far from them."""
    cosine, sine = (round(part(turn), 15) for part in (math.cos, math.sin))
    x, y = (*map(signal.terms, range(len(signal.components))), {})[:2]
    return Signal(
        (combine([(cosine, x), (-sine, y)]), combine([(sine, x), (cosine, y)]))
    )


def _base_shear(support: FramedSupport, equations: Equations) -> Signal:
    """The horizontal force that the support puts into the ground."""
    below, heading = support.substructure, support.place.heading
    structure = equations.structure
    if below.sway:
        return _force(below.sway, equations)
    if below.pier:
        forces = [_force(below.pier, equations)]
        foundation = support.description.foundation
        if foundation and foundation.weight:
            ground = Signal(({("ground", 0): 1.0}, {("ground", 1): 1.0}))
            forces.append(
                _in_axes(ground.scaled(-foundation.weight / GRAVITY), -heading)
            )
        if below.gravity_column:
            drift, height = equations.drifts[below.gravity_column]
            load = structure.gravity_columns[below.gravity_column].load
            forces.append(_in_axes(drift.scaled(-load / height), -heading))
        return add_signals(forces)
    attached = [
        _in_axes(equations.links[link].force, structure.links[link].angle - heading)
        for group in support.attachments.values()
        for (link,) in group
    ]
    return add_signals(
        [_force(each, equations) for each in support.bearings] + attached
    )


def _base_moment(support: FramedSupport, equations: Equations) -> Signal | None:
    """From sway along and from sway across. The pier's force includes P-delta."""
    below, pier = support.substructure, support.description.pier
    if not pier or not pier.height:
        return None
    if below.rocking:
        moments = [equations.rotations[each][1] for each in below.rocking]
    else:
        moments = [
            equations.links[link].force.scaled(pier._shear_span(across=index == 1))
            for index, link in enumerate(below.pier)
        ]
    if not support.description.bearings.moment_share:
        return _joined(moments)
    # What holds a fixed head against rotation takes any moment applied there.
    reaches = [not pier._has_fixed_head(across) for across in (False, True)]
    eccentric = _eccentric_moment(support, equations)
    taken = (eccentric.terms(axis) if reaches[axis] else {} for axis in (0, 1))
    return add_signals([_joined(moments), Signal(tuple(taken))])


def _eccentric_moment(support: FramedSupport, equations: Equations) -> Signal:
    """The pier's share of each bearing's load times its displacement."""
    share, links = support.description.bearings.moment_share, equations.structure.links
    return add_signals(
        [
            _deformation(each, equations).scaled(share * (links[each[0]].load or 0.0))
            for each in support.bearings
        ]
    )


def _deck_outputs(framing: Framing, equations: Equations) -> Outputs:
    """The largest at any node of a beam deck, or over any support of a rigid one."""
    deck = framing.deck
    points = [
        (
            point.node,
            None if deck.beams else framing.alignment.place(point.station).point(),
        )
        for frame in deck.frames
        for point in frame
    ]
    outputs: Outputs = {}
    for section, unit in (("displacement", "m"), ("acceleration", "m/s^2")):
        signals = [plan_motion(equations, node, section, at) for node, at in points]
        outputs |= with_components(f"deck.{section}", unit, signals, PLAN_AXES)
    if deck.beams:
        every_beam = [beam for beams in deck.beams.values() for beam in beams]
        for name, beams in {"deck": every_beam, **deck.beams}.items():
            outputs |= beam_outputs(name, equations, beams)
        return outputs
    twists = [
        node_terms(equations, f[0].node, "displacement", rz=1) for f in deck.frames
    ]
    if any(twists):
        outputs["deck.rotation"] = largest_of("rad", (Signal((t,)) for t in twists))
    return outputs
