"""Long loops keep a count for whoever watches."""

import pytest

from stm.base.progress import task, tracked, watching


def test_a_watcher_sees_each_open_task_with_its_count():
    with watching() as tasks, task("Reading"):
        seen = [[(item.description, item.done, item.total) for item in tasks] for _ in tracked("ab", "Rows")]
    assert seen == [[("Reading", 0, None), ("Rows", done, 2)] for done in (0, 1)]
    assert tasks == []


def test_a_task_ends_with_an_error():
    with watching() as tasks, pytest.raises(KeyError), task("Reading"):
        raise KeyError
    assert tasks == []


def test_a_loop_that_nobody_watches_is_not_wrapped():
    steps = iter("ab")
    assert tracked(steps, "Rows") is steps
