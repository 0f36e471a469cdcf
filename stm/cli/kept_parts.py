"""Results that wait in a temporary file, so that they can be written several times in flat memory."""

import pickle
from collections.abc import Iterator
from typing import IO, Generic, TypeVar

from stm.base.progress import tracked

_Part = TypeVar("_Part")


class KeptParts(Generic[_Part]):
    """The parts of a long result. Once they are all added, each loop over this reads them back in order.

    Args:
        file: An empty temporary file, which the caller closes.
    """

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._count = 0

    def add(self, part: _Part) -> _Part:
        """Keep a part.

        Args:
            part: Anything that can be pickled.

        Returns:
            The same part.
        """
        pickle.dump(part, self._file, pickle.HIGHEST_PROTOCOL)
        self._count += 1
        return part

    def __iter__(self) -> Iterator[_Part]:
        self._file.seek(0)
        for _ in tracked(range(self._count), "Writing the results"):
            yield pickle.load(self._file)
