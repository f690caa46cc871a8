"""A history with a slip, once corrected, is the history without it. For every type of command.

The fuzzer's target `corrected_slip` draws more of them.
"""

from collections import defaultdict
from functools import cache
from pathlib import Path
from random import Random

import pytest
import yaml

from domain.catalogue import COMMAND_TYPES
from tests.slips import CONTROLS, check_slip
from tests.test_cases import CASES

HISTORIES = [*CASES, *sorted(Path(__file__).parent.glob("histories/*.yaml"))]


@cache
def places():
    """Where each type of command is found, in the shortest histories first."""
    found = defaultdict(list)
    loaded = {x: yaml.safe_load(x.read_text(encoding="utf-8"))["commands"] for x in HISTORIES}
    for path in sorted(loaded, key=lambda each: len(loaded[each])):
        if "at" in loaded[path][0] and not CONTROLS & {each["type"] for each in loaded[path]}:
            for number, command in enumerate(loaded[path]):
                found[command["type"]].append((path, number))
    return found


@pytest.mark.parametrize("type", sorted(set(COMMAND_TYPES) - CONTROLS))
def test_a_corrected_history_is_the_history_without_the_slip(type):
    found, random = places()[type], Random(type)
    assert found, f"add a case that has {type}, or a history beside this file"
    # A slip that is simply refused leaves nothing to correct.
    assert any(check_slip(*random.choice(found[:8]), random) for _ in range(20))
