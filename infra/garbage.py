"""Python's garbage collector, told to wait while much is made and little of it is in cycles.

At its usual pace it takes a tenth to a quarter of the time to load the rules or to read a log.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

OBJECTS_BETWEEN_COLLECTIONS = 200_000
MOST_OBJECTS_BETWEEN_COLLECTIONS = 1_600_000


@contextmanager
def seldom_collected() -> Iterator[None]:
    usual = gc.get_threshold()
    # Zero means never. A high one is the program's own choice, or another thread's to put back.
    is_ours = 0 < usual[0] < OBJECTS_BETWEEN_COLLECTIONS
    if is_ours:
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
        gc.callbacks.append(_set_pace)
    try:
        yield
    finally:
        if is_ours:
            gc.callbacks.remove(_set_pace)
            gc.set_threshold(*usual)


def _set_pace(phase: str, found: dict[str, int]) -> None:
    """One step of a large default makes and frees more objects than the first wait allows.

    So the wait grows while collections find little, and is short again once one finds much.
    """
    if phase == "stop":
        waited = gc.get_threshold()[0]
        longer = min(4 * waited, MOST_OBJECTS_BETWEEN_COLLECTIONS)
        was_wasted = found["collected"] < waited // 4
        gc.set_threshold(longer if was_wasted else OBJECTS_BETWEEN_COLLECTIONS)
