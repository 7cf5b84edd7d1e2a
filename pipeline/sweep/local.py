"""Runs jobs in processes of this machine, and outlives any of them."""

import os
import signal
import warnings
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from typing import Any, TypeVar

from loky import BrokenProcessPool, ProcessPoolExecutor, cpu_count

from calc.errors import InputError
from pipeline.sweep.variant import WORKERS_VARIABLE

Tag = TypeVar("Tag")
Job = TypeVar("Job")
Answer = TypeVar("Answer")
DIED = "its process died, as it does when memory runs out or the CAD kernel faults"
_IDLE_SECONDS = 20  # after which a worker leaves, so that none stays behind a sweep that was killed
_ONE_THREAD = dict.fromkeys((WORKERS_VARIABLE, "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def default_workers() -> int:
    given = os.environ.get(WORKERS_VARIABLE, "").strip()
    if given and not (given.isdecimal() and int(given) > 0):
        raise InputError(f"{WORKERS_VARIABLE}: found {given!r}, expected a whole number from 1")
    return int(given or cpu_count())


def _new_worker() -> Any:
    """loky starts a fresh interpreter and leaves the user's script out of it. Ctrl+C is the parent's to handle."""
    deaf = signal.SIGINT, signal.SIG_IGN
    return ProcessPoolExecutor(1, timeout=_IDLE_SECONDS, initializer=signal.signal, initargs=deaf, env=_ONE_THREAD)


def in_processes(
    task: Callable[[Job], Answer], jobs: Iterable[tuple[Tag, Job]], workers: int
) -> Generator[tuple[Tag, Answer | None], None, None]:
    """Yields answers as they come, and None for a job whose process died. Jobs are drawn only as workers fall free.

    Each worker is a pool of its own with one job at a time, so a death breaks no other job and its cause is known.
    """
    # loky replaces a worker that has grown large, which is welcome.
    warnings.filterwarnings("ignore", "A worker stopped while some jobs were given", UserWarning)
    pools: list[Any] = []
    running: dict[Future[Answer], tuple[Tag, int]] = {}
    free: list[int] = []

    def start(tag: Tag, job: Job) -> None:
        if not free:
            free.append(len(pools))
            pools.append(_new_worker())
        slot = free.pop()
        try:
            future = pools[slot].submit(task, job)
        except BrokenProcessPool:
            pools[slot].shutdown()
            pools[slot] = _new_worker()
            future = pools[slot].submit(task, job)
        running[future] = tag, slot

    def finished() -> Generator[tuple[Tag, Answer | None], None, None]:
        # On Windows, a wait with no end is deaf to Ctrl+C.
        for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
            tag, slot = running.pop(future)
            free.append(slot)
            yield tag, None if isinstance(future.exception(), BrokenProcessPool) else future.result()

    try:
        for tag, job in jobs:
            start(tag, job)
            while len(running) >= workers:
                yield from finished()
        while running:
            yield from finished()
    finally:
        for slot, pool in enumerate(pools):
            pool.shutdown(kill_workers=slot not in free)
