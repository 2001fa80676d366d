"""The answers that a study file asks for."""

from collections.abc import Mapping
from typing import Annotated, Any

from isobridge.inputs.fields import Quantity, Several
from isobridge.inputs.schema import Spec
from isobridge.solver.model import Model
from isobridge.studies import statistics
from isobridge.studies.groups import chosen
from isobridge.studies.levels import inside


def read_limit(limit: object, unit: str | None) -> float:
    """In SI, for an output whose column has this unit."""
    return Quantity((unit or "").replace("%", ""), above=0).read(limit)


class LimitState(Spec):
    """With neither key, the limit state is that any capacity is exceeded."""

    output: str | None = None
    limit: Any = None


class Answers(Spec):
    outputs: Several[str] = ()
    percentiles: Several[Annotated[float, statistics.PERCENTILE]] = (16.0, 84.0)
    fragility: Several[LimitState] = ()

    def limits(
        self, model: Model, units: Mapping[str, str | None]
    ) -> list[tuple[str | None, float | None]]:
        """Each limit state in SI, once all that is named is known to exist."""
        names = list(units)
        outputs = names[names.index("status") + 1 :]
        with inside("answers.outputs"):
            chosen(self.outputs, outputs, "output")
        limits: list[tuple[str | None, float | None]] = []
        for index, state in enumerate(self.fragility):
            if state.output is None and state.limit is None:
                limits.append((None, None))
                continue
            with inside(f"answers.fragility.{index}.output"):
                output = chosen(state.output or "", outputs, "output")[0]
            with (
                inside(f"answers.fragility.{index}.limit"),
                model._own_units(),
            ):
                limits.append((output, read_limit(state.limit, units[output])))
        return limits
