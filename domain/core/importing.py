"""Commands, events, aggregates and folds each register themselves when their module is imported."""

from importlib import import_module
from pkgutil import iter_modules, walk_packages
from types import ModuleType


def import_all(package: ModuleType, *, deep: bool = True) -> list[ModuleType]:
    found = (walk_packages if deep else iter_modules)(package.__path__, f"{package.__name__}.")
    return [import_module(module.name) for module in found]
