"""Analyses shared among the threads of this machine."""

import os
import threading
from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from isobridge.inputs.fields import whole_number
from isobridge.solver.jobs import Integers
from isobridge.solver.peaks import Outcomes, compute_peaks
from isobridge.studies.grid import Batch
from isobridge.studies.levels import inside

MOST_THREADS = 4096
# A thread takes as long over fewer analyses than fill its lanes.
_FEWEST_FOR_A_THREAD = 8
_VARIANTS_FOR_A_THREAD = 8

_Shares = list[tuple[Integers, Future[Outcomes]]]


def thread_count(workers: int | None) -> int:
    """As asked, or else one for each core that this process may use."""
    if workers is not None:
        with inside("workers"):
            return whole_number(workers, 1, MOST_THREADS)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def on_threads(
    batches: Iterable[Batch], threads: int
) -> Generator[Outcomes, None, None]:
    """The outcomes of each batch in turn. Closing the generator stops the threads."""
    if threads == 1:
        yield from (compute_peaks(*batch) for batch in batches)
        return
    stop, started = threading.Event(), deque[_Shares]()
    pool = ThreadPoolExecutor(threads, thread_name_prefix="isobridge")
    try:
        for batch in batches:
            shares = _shares(batch, threads)
            started.append([(r, pool.submit(_run, batch, r, stop)) for r in shares])
            # With batches queued behind the one awaited, no thread falls idle.
            if len(started) > 2:
                yield _joined(started.popleft())
        while started:
            yield _joined(started.popleft())
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def _shares(batch: Batch, threads: int) -> list[Integers]:
    """Rows of about equal work for each thread."""
    count = len(batch.cases)
    threads = max(1, min(threads, count // _FEWEST_FOR_A_THREAD))
    if len(batch.assemblies) >= _VARIANTS_FOR_A_THREAD * threads:
        return np.array_split(np.argsort(batch.cases.variant, kind="stable"), threads)
    durations = np.array([len(each.values) * each.time_step for each in batch.records])
    longest_first = np.argsort(-durations[batch.cases.record], kind="stable")
    return [longest_first[first::threads] for first in range(threads)]


def _run(batch: Batch, rows: Integers, stop: threading.Event) -> Outcomes:
    cases = batch.cases[rows]
    used, variant = np.unique(cases.variant, return_inverse=True)
    assemblies = [batch.assemblies[index] for index in used]
    cases = replace(cases, variant=variant)
    return compute_peaks(assemblies, batch.records, cases, stop=stop)


def _joined(shares: _Shares) -> Outcomes:
    count = sum(len(rows) for rows, _ in shares)
    whole = Outcomes({}, [], np.zeros(count, np.int64), {})
    status = np.empty(count, dtype=object)
    for rows, future in shares:
        part = future.result()
        for name, peaks in part.peaks.items():
            whole.peaks.setdefault(name, np.full(count, np.nan))[rows] = peaks
        status[rows], whole.substeps[rows] = part.status, part.substeps
        whole.warnings.update({int(rows[k]): v for k, v in part.warnings.items()})
    whole.status.extend(status)
    return whole
