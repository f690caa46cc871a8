"""Every command, event and aggregate."""

import domain
from domain.core.aggregate import blank
from domain.core.command import COMMAND_TYPES
from domain.core.event import EVENT_TYPES
from domain.core.importing import import_all

__all__ = ["COMMAND_TYPES", "EVENT_TYPES", "blank"]

import_all(domain)
