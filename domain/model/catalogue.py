"""Every event and aggregate. To read the log takes these, and none of the commands."""

from domain import model
from domain.core.aggregate import blank
from domain.core.event import EVENT_TYPES
from domain.core.importing import import_all

__all__ = ["EVENT_TYPES", "blank"]

import_all(model)
