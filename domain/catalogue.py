"""Every command, event and aggregate. Each registers itself when its module is imported."""

from importlib import import_module
from pkgutil import iter_modules, walk_packages
from types import ModuleType

import domain
from domain.core.aggregate import blank
from domain.core.command import COMMAND_TYPES
from domain.core.event import EVENT_TYPES

__all__ = ["COMMAND_TYPES", "EVENT_TYPES", "blank", "import_all"]


def import_all(package: ModuleType, *, deep: bool = True) -> list[ModuleType]:
    found = (walk_packages if deep else iter_modules)(package.__path__, f"{package.__name__}.")
    return [import_module(module.name) for module in found]


import_all(domain)
