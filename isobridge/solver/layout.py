"""Where each number of a structure lives in the core's arrays.

A layout depends only on which entries exist, so variants that differ in numbers share
one, and can share lanes.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from isobridge.solver.elimination import plan_elimination
from isobridge.solver.signals import Variable
from isobridge.solver.slices import PADDING, Sliced, by_length, sliced

# Of each gauge the core keeps the largest |x|, |y| and x² + y².
PEAKS_PER_GAUGE = 3
ENERGIES = ("input", "kinetic", "damping", "strain")
_FACTORED = ("stiffness", "damped_stiffness", "damping")
_NODAL = ("displacement", "velocity", "acceleration")


class LinkPattern(NamedTuple):
    law: str
    tangent_damped: bool
    parameter_count: int
    state_count: int
    equations: tuple[int, ...]


class Pattern(NamedTuple):
    """The places of a structure's numbers, in the order in which they are listed."""

    size: int
    all_have_mass: bool
    channel_count: int
    vertical_channel: int
    stiffness: tuple[tuple[int, int], ...]
    damped_stiffness: tuple[tuple[int, int], ...]
    damping: tuple[tuple[int, int], ...]
    resistance: tuple[tuple[int, int], ...]
    gauges: tuple[tuple[Variable, ...], ...]
    peak_slots: tuple[int, ...]
    links: tuple[LinkPattern, ...]


def _sections(sizes: dict[str, int]) -> dict[str, range]:
    ends = accumulate(sizes.values())
    return {
        name: range(end - size, end)
        for (name, size), end in zip(sizes.items(), ends, strict=True)
    }


class Layout:
    """``constant_order`` takes constants from a pattern's order to the core's.

    The constants must end with a zero, which pads the matrices.
    """

    def __init__(self, pattern: Pattern) -> None:
        self.size = size = pattern.size
        self.channel_count = pattern.channel_count
        self.vertical_channel = pattern.vertical_channel
        self.peak_count = max(pattern.peak_slots) + 1
        # Without its link the matrix is then still regular, and can be factorised once.
        self.has_lone_link = len(pattern.links) == 1 and pattern.all_have_mass
        iterated = () if self.has_lone_link else pattern.links
        self.elimination = plan_elimination(
            size,
            [*pattern.stiffness, *pattern.damped_stiffness, *pattern.damping]
            + [(i, j) for k in iterated for i in k.equations for j in k.equations],
            {freedom for link in iterated for freedom in link.equations},
        )
        position, slots = self.elimination.position, self.elimination.slots
        self.links = [
            link._replace(equations=tuple(position[each] for each in link.equations))
            for link in pattern.links
        ]
        self.link_slots = [
            [slots[i, j] for j in link.equations for i in link.equations]
            if iterated
            else []
            for link in self.links
        ]
        self.state = _sections(
            {
                **dict.fromkeys(_NODAL, size),
                "excitation": pattern.channel_count,
                "link_deformation": 2 * len(self.links),
                "link_force": 2 * len(self.links),
                "link_work": len(self.links),
                "energy": len(ENERGIES),
            }
        )
        self.recorded_count = self.state["energy"].stop
        self._place_constants(pattern)

    def index(self, variable: Variable) -> int:
        """Where the state holds a variable."""
        section, index = variable
        if section in _NODAL:
            index = self.elimination.position[index]
        return self.state[section][index]

    def _place_constants(self, pattern: Pattern) -> None:
        position = self.elimination.position
        entries = {
            **{
                name: [(position[i], position[j]) for i, j in getattr(pattern, name)]
                for name in _FACTORED
            },
            "resistance": [(position[i], channel) for i, channel in pattern.resistance],
            "gauges": [
                (row, self.index(variable))
                for row, variables in enumerate(pattern.gauges)
                for variable in variables
            ],
        }
        by_equation = sorted(range(self.size), key=position.__getitem__)
        link_numbers = (
            1 + 2 * len(k.equations) + k.parameter_count for k in self.links
        )
        orders: dict[str, Sequence[int]] = {
            "settings": range(4),
            "mass": by_equation,
            "initial_displacement": by_equation,
            "initial_velocity": by_equation,
            "law_states": range(sum(link.state_count for link in self.links)),
            "links": range(sum(link_numbers)),
        }
        slots = self.elimination.slots
        self.matrices: dict[str, Sliced] = {
            **{name: sliced(entries[name], slots) for name in _FACTORED},
            "resistance": sliced(entries["resistance"]),
            "gauges": sliced(entries["gauges"], groups=[_gauge_rows(pattern)]),
        }
        self.peak_slots = [
            pattern.peak_slots[PEAKS_PER_GAUGE * (row // 2) + part]
            for _, _, first, _, second, _ in self.matrices["gauges"].slices
            for row in (first, second)
            for part in range(PEAKS_PER_GAUGE)
        ]
        listed = _sections(
            {name: len(each) for name, each in (orders | entries).items()}
        )
        orders |= {name: matrix.source for name, matrix in self.matrices.items()}
        self.constants = _sections({name: len(each) for name, each in orders.items()})
        self.constant_order = np.array(
            [
                -1 if index == PADDING else listed[name][index]
                for name, order in orders.items()
                for index in order
            ]
        )


def _gauge_rows(pattern: Pattern) -> list[int]:
    """The two rows of each gauge stay together."""
    pairs = zip(pattern.gauges[::2], pattern.gauges[1::2], strict=True)
    lengths = {gauge: max(map(len, pair)) for gauge, pair in enumerate(pairs)}
    return [2 * gauge + axis for gauge in by_length(lengths) for axis in (0, 1)]


@lru_cache(maxsize=32)
def layout_of(pattern: Pattern) -> Layout:
    return Layout(pattern)
