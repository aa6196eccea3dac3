"""Where a sweep's work is done: threads, an executor of the caller's, or a Dask cluster."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from wheelover.cores import usable_cores
from wheelover.errors import InputError, WheeloverError
from wheelover.trials.sweep.cases import whole_number

MAX_WORKERS = 4096
CONNECT_S = 5.0
FIRST_WORKER_S = 30.0
# Beyond this many threads, those that fly only wait for the one that is in Python.
_MOST_USEFUL_THREADS = 4


@contextmanager
def pool(workers: int | None, executor: Executor | None, scheduler: str | None) -> Iterator[tuple[Executor, int]]:
    """An executor, and how many workers to keep busy. The caller's own is left running."""
    workers = None if workers is None else whole_number("workers", workers, 1, MAX_WORKERS)
    cores = usable_cores()
    if executor is not None:
        if scheduler is not None:
            raise InputError("there is an executor as well. Give one or the other.", "scheduler")
        if not isinstance(executor, Executor):
            raise InputError(
                f"a {type(executor).__name__} is not a concurrent.futures.Executor. Give one, such as a Dask client's "
                "get_executor().",
                "executor",
            )
        yield executor, workers or cores
    elif scheduler is not None:
        with _client(scheduler) as client:
            yield client.get_executor(pure=False), workers or max(sum(client.nthreads().values()), 1)
    else:
        workers = workers or min(cores, _MOST_USEFUL_THREADS)
        with ThreadPoolExecutor(workers, "wheelover-sweep") as threads:
            yield threads, workers


def _client(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError("a cluster needs Dask. Install it: pip install 'wheelover[cluster]'.", "scheduler") from None
    connect: Any = distributed.Client
    # With no address Dask would start a cluster of its own, and with no port it would guess one.
    if not isinstance(address, str) or not (address.rpartition(":")[2].isdigit() and address.rpartition(":")[0]):
        raise InputError(f"{address!r} is not an address. Write it like tcp://HOST:8786.", "scheduler")
    try:
        client = connect(address, timeout=CONNECT_S, set_as_default=False)
    except OSError:
        raise InputError(
            f"no Dask scheduler answered at {address} within {CONNECT_S:g} s. Check the address, and that "
            "'dask scheduler' is running there.",
            "scheduler",
        ) from None
    except (ValueError, TypeError, RuntimeError, OverflowError) as error:
        raise InputError(f"cannot use {address}: {error}. Write it like tcp://HOST:8786.", "scheduler") from None
    try:
        client.wait_for_workers(1, timeout=FIRST_WORKER_S)
    except OSError:
        client.close()
        raise InputError(
            f"the scheduler at {address} had no worker within {FIRST_WORKER_S:g} s. Start one with 'dask worker'.",
            "scheduler",
        ) from None
    return client


def in_order(
    executor: Executor, work: Callable[..., str], tasks: Iterable[tuple[Any, ...]], most_in_flight: int
) -> Generator[str, None, None]:
    """Each task's result in turn, with only so many handed out.

    Those that are still waiting are cancelled at the end.
    """
    flying: deque[Future[str]] = deque()
    try:
        for task in tasks:
            flying.append(executor.submit(work, *task))
            if len(flying) >= most_in_flight:
                yield flying.popleft().result()
        while flying:
            yield flying.popleft().result()
    except WheeloverError:
        raise
    except Exception as error:
        raise WheeloverError(
            f"The sweep's workers stopped ({type(error).__name__}: {error}). Check that they are running and have this "
            "Wheelover, then run the same sweep again to resume it."
        ) from error
    finally:
        for future in flying:
            future.cancel()
