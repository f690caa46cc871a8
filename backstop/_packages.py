"""Backstop's own packages have common names, so another program's can hide them."""

import sys
from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("consumers", "domain", "enquiries", "infra", "projections")


def require_own_packages() -> None:
    """Without running any of the other program's code."""
    home = Path(__file__).parent.parent
    for name in PACKAGES:
        found = _place_of(name)
        if found is not None and found.resolve() != (home / name).resolve():
            raise ImportError(
                f"Backstop's package `{name}` is hidden by another of that name. Rename that one, "
                f"or give Backstop an environment of its own (pipx, uv tool). It is {found}",
                name=name,
                path=str(found),
            )


def _place_of(name: str) -> Path | None:
    spec = getattr(sys.modules[name], "__spec__", None) if name in sys.modules else find_spec(name)
    if spec is None:
        return None
    place = next(iter(spec.submodule_search_locations or ()), spec.origin)
    return Path(place) if place else None
