import gc

import pytest

from infra.garbage import OBJECTS_BETWEEN_COLLECTIONS, seldom_collected


def test_the_programs_own_pace_comes_back_when_work_overlaps_or_fails():
    usual = gc.get_threshold()
    first, second = seldom_collected(), seldom_collected()
    first.__enter__()
    second.__enter__()
    assert gc.get_threshold()[0] > usual[0]
    first.__exit__(None, None, None)
    second.__exit__(None, None, None)
    with pytest.raises(KeyError), seldom_collected():
        raise KeyError
    assert gc.get_threshold() == usual


def test_the_wait_grows_only_while_collections_find_little():
    gc.collect()
    callbacks = list(gc.callbacks)
    with seldom_collected():
        gc.collect(0)
        longer = gc.get_threshold()[0]
        for _ in range(longer // 2):
            cycle = []
            cycle.append(cycle)
        gc.collect(0)
        assert gc.get_threshold()[0] == OBJECTS_BETWEEN_COLLECTIONS < longer
    assert gc.callbacks == callbacks
