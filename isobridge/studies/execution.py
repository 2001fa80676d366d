"""Running a checked study, into memory or into a folder."""

from collections.abc import Callable, Generator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from isobridge.inputs.errors import FilePath
from isobridge.solver.peaks import Outcomes
from isobridge.studies import folder
from isobridge.studies.answer_files import save_answers
from isobridge.studies.plan import Columns, Plan
from isobridge.studies.result import StudyResult, result_of
from isobridge.studies.stored_result import read_table
from isobridge.studies.summary_file import summary_of
from isobridge.studies.tally import Tally
from isobridge.studies.threads import on_threads

Progress = Callable[[int, int], object]


@dataclass(frozen=True)
class Execution:
    """A plan, and where it runs: on ``threads``, unless there is a ``scheduler``."""

    plan: Plan
    threads: int
    scheduler: Any
    progress: Progress

    def in_memory(self, description: Mapping[str, Any]) -> StudyResult:
        tally = Tally()
        parts = [columns for columns, _ in self._blocks(tally)]
        table = pd.DataFrame(
            {k: np.concatenate([each[k] for each in parts]) for k in self.plan.units}
        )
        summary = summary_of(description, tally)
        return result_of(summary, table, self.plan.grid.model)

    def in_folder(
        self, description: Mapping[str, Any], out: FilePath, overwrite: bool
    ) -> StudyResult:
        with folder.opened(out, description, overwrite) as output:
            with closing(self._blocks(output.tally)) as blocks:
                for columns, warnings in blocks:
                    output.append(columns, warnings)
            summary = output.finish()
            table = read_table(output.path, summary)
            result = result_of(summary, table, self.plan.grid.model)
            save_answers(result, output.path)
        return result

    def _blocks(
        self, tally: Tally
    ) -> Generator[tuple[Columns, list[tuple[int, str]]], None, None]:
        """The columns and warnings of the rows that ``tally`` has yet to count."""
        plan, total = self.plan, self.plan.grid.size
        self.progress(tally.done, total)
        blocks = list(plan.blocks(tally.done, self.threads))
        with closing(self._outcomes(blocks)) as stream:
            for rows, outcomes in zip(blocks, stream, strict=True):
                yield plan.columns(rows, outcomes), tally.add(plan, rows, outcomes)
                self.progress(tally.done, total)

    def _outcomes(self, blocks: Sequence[range]) -> Generator[Outcomes, None, None]:
        if self.scheduler is None or not blocks:
            return on_threads(map(self.plan.batch, blocks), self.threads)
        from isobridge.studies.cluster import on_cluster

        return on_cluster(self.plan, blocks, self.scheduler)
