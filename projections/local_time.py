"""The clearing house's time zones, by which every day in a read model is counted."""

from domain.core.times import LocalTime, ZoneChange
from domain.model.clearing_house import RulebookAdopted
from domain.record import Record
from projections.views import Table, Views, on

# One row, once the house has left London.
ZONES: Table[list[ZoneChange]] = Table("time_zones", list[ZoneChange])
_ALL = "all"


def local_time(views: Views) -> LocalTime:
    return LocalTime(tuple(views.get(ZONES, _ALL) or ()))


@on(RulebookAdopted)
def _adopt(views: Views, record: Record[RulebookAdopted]) -> None:
    if changes := local_time(views).moved(record.time, record.data.rulebook.time_zone).changes:
        views.put(ZONES, _ALL, list(changes))
