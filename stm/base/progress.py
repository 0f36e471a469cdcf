"""How long work reports its progress. It only keeps a count, and whoever watches decides when and how to show it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from operator import length_hint
from typing import TypeVar

_Step = TypeVar("_Step")


@dataclass(eq=False)
class Task:
    """A piece of work that is under way.

    Args:
        description: What is being done, such as "Reading the rows".
        total: The number of steps in all, or None if it is not known.
        done: The number of steps that are finished.
    """

    description: str
    total: int | None = None
    done: int = 0

    def advance(self, total: int | None = None) -> None:
        """Count one more step as finished.

        Args:
            total: The number of steps in all, if it has become known.
        """
        self.total = total or self.total
        self.done += 1


_OPEN_TASKS: ContextVar[list[Task] | None] = ContextVar("open_tasks", default=None)


@contextmanager
def watching() -> Iterator[list[Task]]:
    """Watch the work that this thread does within the block.

    Yields:
        The tasks that are under way, outermost first. The list is kept up to date, and another thread may read it.
    """
    tasks: list[Task] = []
    token = _OPEN_TASKS.set(tasks)
    try:
        yield tasks
    finally:
        _OPEN_TASKS.reset(token)


@contextmanager
def task(description: str, total: int | None = None) -> Iterator[Task]:
    """Report the work within a block.

    Args:
        description: What is being done.
        total: The number of steps, or None if there are none to count.

    Yields:
        The task, whose `done` the block may raise as it goes.
    """
    current = Task(description, total)
    tasks = _OPEN_TASKS.get()
    if tasks is None:
        tasks = []
    tasks.append(current)
    try:
        yield current
    finally:
        tasks.remove(current)


def _counted(steps: Iterable[_Step], description: str, total: int | None) -> Iterator[_Step]:
    with task(description, total) as current:
        for step in steps:
            yield step
            current.done += 1


def tracked(steps: Iterable[_Step], description: str, total: int | None = None) -> Iterator[_Step]:
    """Report the progress of a loop. It costs nothing when nobody watches.

    Args:
        steps: What the loop runs over.
        description: What is being done.
        total: The number of steps. Default: the length of `steps`, if it has one.

    Returns:
        The steps, unchanged.
    """
    if _OPEN_TASKS.get() is None:
        return iter(steps)
    return _counted(steps, description, total or length_hint(steps) or None)
