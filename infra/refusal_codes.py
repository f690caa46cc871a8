"""The codes of refusals. Each is named only where it is raised, so the source is the full list."""

import re
from functools import cache
from pathlib import Path
from types import ModuleType

_REFUSAL = re.compile(r'Refusal\(\s*"(\w+)"(?: if [^"]+ else "(\w+)")?')


@cache
def refusal_codes(package: ModuleType) -> frozenset[str]:
    files = (file for folder in package.__path__ for file in Path(folder).rglob("*.py"))
    found = (x for file in files for x in _REFUSAL.findall(file.read_text(encoding="utf-8")))
    return frozenset(code for codes in found for code in codes if code)
