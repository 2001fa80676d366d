"""The answers that a study file asks for."""

from collections.abc import Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, model_validator

from isobridge.inputs.errors import InputError
from isobridge.inputs.fields import Quantity, Several
from isobridge.inputs.schema import Spec
from isobridge.solver.model import Model
from isobridge.studies.fragility_fit import require_together
from isobridge.studies.groups import chosen
from isobridge.studies.levels import inside, is_percentage
from isobridge.studies.statistics import read_percentiles

# No strain or drift of 2,000 % is a limit: the sign has been left out.
_LARGEST_RATIO = 20


def read_limit(limit: object, unit: str | None) -> float:
    """In SI, for an output whose column has this unit."""
    value = Quantity((unit or "").replace("%", ""), above=0).read(limit)
    if unit == "%" and value >= _LARGEST_RATIO and not is_percentage(limit):
        raise InputError(f"{limit} means {value:,.0%}", "For a percentage, add '%'.")
    return value


class LimitState(Spec):
    """With neither key, the limit state is that any capacity is exceeded."""

    output: str | None = None
    limit: Any = None

    @model_validator(mode="after")
    def _both_or_neither(self) -> Self:
        require_together(self.output, self.limit)
        return self


class Answers(Spec):
    outputs: Several[str] = ()
    percentiles: Annotated[tuple[float, ...], BeforeValidator(read_percentiles)] = (
        16.0,
        84.0,
    )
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
            if state.output is None:
                limits.append((None, None))
                continue
            with inside(f"answers.fragility.{index}.output"):
                output = chosen(state.output, outputs, "output")[0]
            with (
                inside(f"answers.fragility.{index}.limit"),
                model._own_units(),
            ):
                limits.append((output, read_limit(state.limit, units[output])))
        return limits
