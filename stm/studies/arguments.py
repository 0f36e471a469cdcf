"""The types of the arguments that the studies and the public functions have in common."""

from os import PathLike
from typing import Protocol, TypeAlias

from stm.beam import Beam
from stm.io.tables.table import Table


class Frame(Protocol):
    """A pandas DataFrame, which a type checker can tell from a `Beam` without pandas' stubs."""

    @property
    def iloc(self) -> object: ...


TableSource: TypeAlias = str | PathLike[str] | Frame | Beam | Table
"""Anything that can be read as a table of beams. A string is a path, or the name of a shipped set of tests."""
