"""A lease runs out when its holder stops renewing it, and that holder can then write nothing."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from domain.core.errors import Unreachable
from infra.store import lease
from infra.store.opening import open_lease, open_store
from tests.sample_log import admit
from tests.services.process import wait_until


@pytest.fixture
def frozen(monkeypatch):
    """No lease is renewed unless its holder asks."""
    monkeypatch.setattr(lease, "LONGEST_STEP_SECONDS", 0)


def test_a_lease_is_kept_through_a_step_that_outlasts_it(db):
    with closing(open_lease(db, "job", 2)) as holder, closing(open_lease(db, "job", 2)) as standby:
        assert holder.is_held()
        time.sleep(3)
        assert not standby.is_held() and not standby.is_held()
        holder.check()


def test_a_silent_holder_is_replaced_and_fenced_off(db, frozen):
    store, old, new = open_store(db, create=True), *(open_lease(db, "job", 1) for _ in range(2))
    with closing(store), closing(old), closing(new):
        assert old.is_held()
        wait_until(new.is_held, "the lease to run out")
        with pytest.raises(Unreachable, match="lease ran out"), store.writing():
            old.fence(store)


def test_a_holder_that_froze_in_a_transaction_loses_the_write_lock_too(postgres_url, frozen):
    store = open_store(postgres_url, create=True)
    old, new = open_lease(postgres_url, "job", 1), open_lease(postgres_url, "job")
    with closing(store), closing(old), closing(new):
        with pytest.raises(Unreachable, match=r"terminat|closed"), store.writing():
            assert old.is_held()
            old.fence(store)
            store.put_note("kind", "key", b"too late")
            wait_until(new.is_held, "the lease to run out")
            with ThreadPoolExecutor() as pool:
                pool.submit(admit, postgres_url, "ALDER").result()
        assert store.note("kind", "key") is None
