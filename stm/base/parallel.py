"""Running one function over many inputs on several cores, in order and in flat memory."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing.process import BaseProcess
from typing import TypeVar

from stm.base.errors import StmError

_Input = TypeVar("_Input")
_Output = TypeVar("_Output")

_MAX_WORKERS = 8
_INPUTS_PER_WORKER = 12
"""Starting a process takes about as long as checking this many members."""
_QUEUED_PER_WORKER = 16
"""The number of inputs that wait for each process. One slow input holds up the others only after this many."""
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS")


def worker_count(input_count: int) -> int:
    """Choose how many processes to use.

    Args:
        input_count: The number of inputs.

    Returns:
        One for each core that this process may use, but fewer for a short list. It is at least 1.
    """
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return max(1, min(cores, _MAX_WORKERS, input_count // _INPUTS_PER_WORKER))


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


@contextmanager
def _starting_workers() -> Iterator[None]:
    """Hold back Ctrl-C while a process may start, and limit its numerical libraries to one thread.

    The new process inherits the blocked signal, so that it prints no traceback while it is still importing.
    """
    unset = [name for name in _THREAD_LIMITS if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    can_block = hasattr(signal, "pthread_sigmask") and threading.current_thread() is threading.main_thread()
    interrupts: list[int] = []
    if can_block:
        handler = signal.signal(signal.SIGINT, lambda number, _: interrupts.append(number))
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        for name in unset:
            del os.environ[name]
        if can_block:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
            signal.signal(signal.SIGINT, handler)
    if interrupts:
        signal.raise_signal(signal.SIGINT)


def _run_in_worker(function: Callable[[_Input], None], argument: _Input) -> None:
    _start_worker()
    function(argument)


def start_process(function: Callable[[_Input], None], argument: _Input) -> BaseProcess:
    """Call a function in a new process, which ignores Ctrl-C and does not outlive this one.

    Args:
        function: It must be importable.
        argument: It must be picklable.

    Returns:
        The running process.
    """
    process = multiprocessing.get_context("spawn").Process(
        target=_run_in_worker, args=(function, argument), daemon=True
    )
    with _starting_workers():
        process.start()
    return process


def ordered_map(
    function: Callable[[_Input], _Output], inputs: Iterable[_Input], workers: int
) -> Generator[_Output, None, None]:
    """Apply a function to each input. Closing the generator, or Ctrl-C, stops the processes at once.

    Args:
        function: It must be importable, and its inputs and outputs must be picklable.
        inputs: They are taken only a few ahead of the outputs.
        workers: The number of processes. With 1, or on a system that cannot start them, this process does the work.

    Yields:
        The outputs, in the order of the inputs.

    Raises:
        StmError: A process was ended from outside, as when the system runs out of memory.
    """
    # Processes are spawned on every system, since a fork is unsafe beside the thread of a progress bar.
    context = multiprocessing.get_context("spawn")
    try:
        pool = ProcessPoolExecutor(workers, context, _start_worker) if workers > 1 else None
    except (OSError, NotImplementedError):
        pool = None
    if pool is None:
        yield from map(function, inputs)
        return
    other_children = set(multiprocessing.active_children())
    pending: deque[Future[_Output]] = deque()
    try:
        for argument in inputs:
            with _starting_workers():
                pending.append(pool.submit(function, argument))
            if len(pending) >= workers * _QUEUED_PER_WORKER:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BrokenProcessPool:
        raise StmError("A process ended before its work was done. There may not be enough memory.") from None
    except BaseException:
        for child in set(multiprocessing.active_children()) - other_children:
            child.terminate()
        raise
    finally:
        pool.shutdown()
