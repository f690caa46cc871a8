"""A log's local time, for reading what a caller typed before anything is replayed."""

from consumers.log.aggregates import Aggregates
from consumers.log.read_models import stored_views
from consumers.log.store import Store
from domain.core.times import LocalTime
from domain.model.clearing_house import ClearingHouse
from projections.local_time import local_time


def local_time_of(store: Store) -> LocalTime:
    with store.reading():
        if views := stored_views(store):
            return local_time(views)
        house = Aggregates(store).load(ClearingHouse.id_of())
    return house.local if isinstance(house, ClearingHouse) else LocalTime()
