"""Each named output as an expression in what OpenSees reports."""

import math
from dataclasses import dataclass

from isobridge.reports.opensees.domain import NODE_STATES, literal
from isobridge.reports.opensees.translation import Translation
from isobridge.solver.elements import FREEDOMS
from isobridge.solver.saving import components_of, whole_outputs
from isobridge.solver.signals import Output, Signal, Terms, Variable


@dataclass(frozen=True)
class Reading:
    """The largest of some places, each a scalar or a vector with these ``axes``."""

    name: str
    axes: tuple[str, ...]
    places: list[str]


def readings(translation: Translation, outputs: dict[str, Output]) -> list[Reading]:
    formulas = _Formulas(translation)
    return [
        Reading(
            name,
            tuple(each.rpartition(".")[2] for each in components_of(name, outputs)),
            list(dict.fromkeys(formulas.place(*at) for at in outputs[name].readings)),
        )
        for name in whole_outputs(outputs)
    ]


class _Formulas:
    """Asks an element wherever one has the answer, and else its nodes."""

    def __init__(self, translation: Translation) -> None:
        self._equations, self._nodes = translation.equations, translation.domain.nodes
        self._freedoms = list(self._equations.freedoms.numbers)
        self._law_forces = translation.law_forces
        self._equal: dict[frozenset[tuple[Variable, float]], str] = {}
        for signal, texts in translation.formulas:
            for index, text in enumerate(texts):
                if text and signal.factor and signal.components[index]:
                    self._equal[frozenset(signal.terms(index).items())] = text

    def place(self, signal: Signal, component: int | None) -> str:
        every = range(len(signal.components)) if component is None else [component]
        return f"[{', '.join(self._component(signal, index) for index in every)}]"

    def _component(self, signal: Signal, index: int) -> str:
        for factor, terms in (
            (1.0, signal.terms(index)),
            (signal.factor, signal.components[index]),
        ):
            if text := self._equal.get(frozenset(terms.items())):
                return _times(factor, f"({text})" if " + " in text else text)
        return self._sum(signal.terms(index))

    def _sum(self, terms: Terms) -> str:
        products = (_times(value, self._variable(*key)) for key, value in terms.items())
        return " + ".join(products).replace("+ -", "- ") or "0.0"

    def _variable(self, section: str, index: int) -> str:
        if section == "ground":
            return f"ground({index + 1})"
        if section == "link_force":
            return self._law_forces[index]
        node, freedom = self._freedoms[index]
        place = f"{self._nodes[node]}, {FREEDOMS.index(freedom) + 1}"
        return f"ops.node{NODE_STATES[section]}({place})"


def _times(factor: float, text: str) -> str:
    if math.isclose(abs(factor), 1, rel_tol=1e-12):
        return text if factor > 0 else f"-{text}"
    return f"{literal(float(factor))} * {text}"
