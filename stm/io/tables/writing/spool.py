"""A table of results that arrives in parts. It waits on disk until every part has shown which columns it has."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from stm.io.tables.records import Columns, flat, merged_headers

_IN_MEMORY = 20_000_000


class Spooled(NamedTuple):
    headers: list[str]
    parts: Iterator[list[list[object]]]
    """Each part's cells, in a list for each header."""


@contextmanager
def spooled(parts: Iterable[Columns]) -> Iterator[Spooled]:
    headers: list[str] = []
    count = 0
    with tempfile.SpooledTemporaryFile(_IN_MEMORY) as file:
        for part in map(flat, parts):
            headers, count = merged_headers([headers, part]), count + 1
            pickle.dump(part, file, pickle.HIGHEST_PROTOCOL)
        file.seek(0)

        def again() -> Iterator[list[list[object]]]:
            for _ in range(count):
                part = pickle.load(file)
                empty = [None] * len(next(iter(part.values())))
                yield [part.get(name, empty) for name in headers]

        yield Spooled(headers, again())
