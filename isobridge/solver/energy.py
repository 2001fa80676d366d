"""The energy balance of an analysis, in motion relative to the ground."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from isobridge.inputs.arrays import Floats
from isobridge.solver.equations import Equations, Linear
from isobridge.solver.layout import ENERGIES
from isobridge.solver.signals import Signal, Variable, terms_on


@dataclass(frozen=True)
class Energy:
    """Histories in joules. All the others add up to ``input`` and the initial energy.

    ``links`` is the work done on each link, stored or dissipated. ``damping`` is that
    of the model's ``damping`` section and of rotational dashpots, and ``strain`` is
    stored in beams, rotational springs and P-delta.
    """

    input: Floats
    kinetic: Floats
    damping: Floats
    strain: Floats
    links: dict[str, Floats]


def energy_histories(
    equations: Equations, column: Callable[[Variable], Floats], count: int
) -> Energy:
    def along(section: str, term: Linear) -> Floats:
        return Signal((terms_on(section, term.row),)).values(column, count)[:, 0]

    totals = {name: column(("energy", i)).copy() for i, name in enumerate(ENERGIES)}
    links = {name: np.zeros(count) for name in equations.links}
    for index, placed in enumerate(equations.laws):
        links[placed.link] += column(("link_work", index))
    # The core counts a link's linear parts with the matrices that they belong to.
    for name, link in equations.links.items():
        for spring in link.springs:
            stored = spring.value * along("displacement", spring) ** 2 / 2
            links[name] += stored
            totals["strain"] -= stored
        for dashpot in link.dashpots:
            force = dashpot.value * along("velocity", dashpot)
            moves = np.diff(along("displacement", dashpot))
            lost = np.cumsum(np.append(0.0, moves * (force[1:] + force[:-1]) / 2))
            links[name] += lost
            totals["damping"] -= lost
    return Energy(**totals, links=links)
