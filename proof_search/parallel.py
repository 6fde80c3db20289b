"""Runs jobs in threads and hands over their results as they come.

A few threads take the jobs in order. Whenever a while passes in which no job ends, one more thread joins, so that a
slow job starves no other. Closing the stream cancels whatever still runs.
"""

from __future__ import annotations

import os
import queue
import threading
from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from hol.deadline import Deadline, Expired

J = TypeVar("J")
R = TypeVar("R")

CORES = min(os.cpu_count() or 1, 8)
_MOST_THREADS = 64
_PATIENCE = 0.1


@dataclass(frozen=True, slots=True)
class _Found(Generic[R]):
    result: R


# `Expired` itself is not passed on: its traceback would hold the queue, and so keep the whole search in a cycle.
_JOB_ENDED, _THREAD_ENDED, _EXPIRED = object(), object(), object()


def in_parallel(
    jobs: Callable[[Deadline], Iterable[J]],
    work: Callable[[J, Deadline], Iterable[R]],
    deadline: Deadline,
    threads: int = CORES,
) -> Generator[R, None, None]:
    news: queue.SimpleQueue[object] = queue.SimpleQueue()
    taking, no_more_jobs = threading.Lock(), threading.Event()
    with deadline.within() as inner, deadline.on_cancel(lambda: news.put(_EXPIRED)):
        supply = iter(jobs(inner))

        def worker() -> None:
            try:
                while True:
                    with taking:
                        taken = [job for _, job in zip(range(1), supply, strict=False)]
                    if not taken:
                        no_more_jobs.set()
                        return
                    for result in work(taken[0], inner):
                        news.put(_Found(result))
                        inner.check()
                    news.put(_JOB_ENDED)
            except Expired:
                news.put(_EXPIRED)
            except BaseException as error:  # raised again by the reader
                news.put(error)
            finally:
                news.put(_THREAD_ENDED)

        running = 0
        while running or not no_more_jobs.is_set():
            while running < threads and not no_more_jobs.is_set():
                threading.Thread(target=worker, name="branch", daemon=True).start()
                running += 1
            try:
                item = news.get(timeout=min(_PATIENCE, deadline.remaining))
            except queue.Empty:
                deadline.check()
                threads = min(threads + (not taking.locked()), _MOST_THREADS)
                continue
            if item is _EXPIRED:
                raise Expired
            if isinstance(item, BaseException):
                raise item
            if isinstance(item, _Found):
                yield item.result
            running -= item is _THREAD_ENDED
