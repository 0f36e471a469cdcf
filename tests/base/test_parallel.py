import itertools
import multiprocessing
import os

import pytest

from stm.base.errors import StmError
from stm.base.parallel import ordered_map, worker_count


def test_an_endless_input_is_taken_in_order_and_closing_ends_the_processes():
    outputs = ordered_map(abs, itertools.count(0, -1), 2)
    assert list(itertools.islice(outputs, 100)) == list(range(100))
    outputs.close()
    assert multiprocessing.active_children() == []


def test_a_process_that_dies_is_an_error():
    with pytest.raises(StmError, match="ended before"):
        list(ordered_map(os._exit, [1], 2))


def test_a_short_list_starts_no_process():
    assert worker_count(5) == 1
