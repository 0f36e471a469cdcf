"""A table of results that arrives in parts. The parts wait in a temporary file until all their headers are known."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from stm.base.progress import tracked
from stm.io.tables.records import ReadOnlyColumns, flattened, merged_headers

_MAX_BYTES_IN_MEMORY = 20_000_000


class Spooled(NamedTuple):
    """A table whose headers are all known, ready to be written once.

    Args:
        headers: The headers of all the parts.
        parts: Each part's columns, one for each header. A column that the part lacks is filled with None.
    """

    headers: list[str]
    parts: Iterator[list[Sequence[object]]]


@contextmanager
def spooled(parts: Iterable[ReadOnlyColumns]) -> Iterator[Spooled]:
    """Collect all the parts of a table without holding them in memory together.

    Args:
        parts: The results, a run of rows at a time. Their columns may differ.

    Yields:
        The flattened table, which can be read only inside the block.
    """
    headers: list[str] = []
    part_count = 0
    with tempfile.SpooledTemporaryFile(_MAX_BYTES_IN_MEMORY) as file:
        for part in map(flattened, parts):
            headers = merged_headers([headers, part])
            part_count += 1
            pickle.dump(part, file, pickle.HIGHEST_PROTOCOL)
        file.seek(0)

        def read_back() -> Iterator[list[Sequence[object]]]:
            for _ in tracked(range(part_count), "Writing the results", part_count):
                part: ReadOnlyColumns = pickle.load(file)
                empty_column = [None] * len(next(iter(part.values())))
                yield [part.get(name, empty_column) for name in headers]

        yield Spooled(headers, read_back())
