"""Analyses shared among the workers of a Dask cluster."""

import pickle
import uuid
from collections import deque
from collections.abc import Generator, Iterable
from contextlib import ExitStack, suppress
from typing import Any

from isobridge._version import __version__
from isobridge.inputs.errors import InputError
from isobridge.solver.peaks import Outcomes, compute_peaks
from isobridge.studies.plan import Plan

try:
    from distributed import Client, KilledWorker, WorkerPlugin, get_worker
    from distributed.client import FutureCancelledError
except ImportError:
    raise InputError(
        "running on a cluster needs Dask, which is not installed",
        "Install the extra: pip install '.[cluster]', in a clone.",
    ) from None

_CONNECT_SECONDS = 15
_QUEUED_FOR_A_THREAD = 4


class _Delivery(WorkerPlugin):
    """The model and records, which Dask hands once to each worker, however late."""

    def __init__(self, content: bytes) -> None:
        self.version, self.content = __version__, content

    def setup(self, worker: Any) -> None:
        if self.version == __version__:
            self.grid, self.own = pickle.loads(self.content)
        del self.content


def _run_block(delivery: str, start: int, stop: int) -> Outcomes:
    study: Any = get_worker().plugins[delivery]
    if study.version != __version__:
        raise InputError(
            f"a worker has isobridge {__version__}, and this machine {study.version}",
            "Install the same version everywhere.",
        )
    return compute_peaks(*study.grid.batch(range(start, stop), {}, study.own))


def on_cluster(
    plan: Plan, blocks: Iterable[range], scheduler: Any
) -> Generator[Outcomes, None, None]:
    """The outcomes of each block in turn, from a Dask client or its address."""
    plan.kept.clear()
    name = f"isobridge-{uuid.uuid4().hex}"
    started = deque[Any]()
    with ExitStack() as stack:
        client = scheduler
        if not isinstance(scheduler, Client):
            client = stack.enter_context(_connected(scheduler))
        stack.callback(_withdraw, client, name, started)
        try:
            content = pickle.dumps((plan.grid, plan.own))
            client.register_plugin(_Delivery(content), name=name)
            window = 1
            for index, rows in enumerate(blocks):
                started.append(
                    client.submit(
                        _run_block, name, rows.start, rows.stop, priority=-index
                    )
                )
                if len(started) >= window:
                    threads = sum(client.nthreads().values())
                    window = _QUEUED_FOR_A_THREAD * max(threads, 1)
                while len(started) >= window:
                    yield started.popleft().result()
            while started:
                yield started.popleft().result()
        except (OSError, ImportError, KilledWorker, FutureCancelledError) as error:
            raise InputError(
                f"the cluster failed: {error}",
                "Check that the scheduler and its workers run and have isobridge. "
                "A study with an output folder resumes where it stopped.",
            ) from error


def _connected(address: Any) -> Client:
    remedy = "Give the address that 'dask scheduler' prints: tcp://HOST:8786."
    if not isinstance(address, str) or not address.strip():
        raise InputError("the scheduler is neither an address nor a client", remedy)
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        cause = f"cannot reach a scheduler at '{address}' ({error})"
        raise InputError(cause, remedy) from None


def _withdraw(client: Client, name: str, started: Iterable[Any]) -> None:
    # The cluster may be gone, and then there is nothing left to tidy.
    with suppress(Exception):
        if client.status == "running":
            client.cancel(list(started))
            client.unregister_worker_plugin(name)
