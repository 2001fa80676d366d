"""The answers that a study file asks for, and the tables of them in its folder."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import pandas as pd

from isobridge.inputs.fields import Quantity, Several
from isobridge.inputs.schema import Spec
from isobridge.solver.model import Model
from isobridge.storage.spreadsheet import write_csv
from isobridge.studies import statistics
from isobridge.studies.design_rule import FEWEST_PAIRS
from isobridge.studies.fragility_fit import fragility
from isobridge.studies.groups import chosen, keys_of, outputs_of
from isobridge.studies.levels import inside
from isobridge.studies.result import StudyResult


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
            quantity = Quantity((units[output] or "").replace("%", ""), above=0)
            with (
                inside(f"answers.fragility.{index}.limit"),
                model._own_units(),
            ):
                limits.append((output, quantity.read(state.limit)))
        return limits

    def fragilities(self, result: StudyResult) -> Iterator[pd.DataFrame]:
        for output, limit in self.limits(result.model, result.units):
            fit = fragility(result.table, output, limit)
            place = list(fit.columns).index("analyses")
            fit.insert(place, "limit", np.nan if limit is None else limit)
            fit.insert(place, "output", output or "capacity")
            yield fit

    def save(self, result: StudyResult, folder: Path) -> None:
        """Write each table that has a meaning for this study, an output at a time."""
        table = result.table
        outputs = outputs_of(table, self.outputs)
        motions = table["motion"].nunique()

        def each(answer: Callable[..., pd.DataFrame], **settings: Any) -> Any:
            return (answer(table, output, **settings) for output in outputs)

        def varies(name: str) -> bool:
            unsampled = keys_of(table, without=["sample"])
            return name in unsampled and table[name].nunique() > 1

        def curves() -> Iterator[pd.DataFrame]:
            yield statistics.ida_curves(table, outputs)

        for name, wanted, frames in (
            (
                "statistics",
                motions > 1 or "sample" in table,
                each(statistics.suite_statistics, percentiles=self.percentiles),
            ),
            (
                "design_values",
                motions >= FEWEST_PAIRS,
                each(statistics.design_values),
            ),
            ("worst_angles", varies("angle"), each(statistics.worst_angles)),
            ("ida_curves", varies("scale"), curves()),
            ("fragility", bool(self.fragility), self.fragilities(result)),
        ):
            if wanted:
                _write(folder / f"{name}.csv", frames)
            else:
                (folder / f"{name}.csv").unlink(missing_ok=True)


def _write(path: Path, frames: Iterable[pd.DataFrame]) -> None:
    others = iter(frames)
    first = next(others)
    rows = (
        [cell if cell == cell else "" for cell in row]
        for frame in chain([first], others)
        for row in frame.itertuples(index=False, name=None)
    )
    write_csv(path, list(first.columns), rows)
