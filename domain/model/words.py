"""A share as it reads in a sentence."""

from fractions import Fraction


def percent(share: Fraction) -> str:
    """Rounded down, so that a share just under a trigger never reads as the trigger."""
    whole, hundredths = divmod(int(share * 10_000), 100)
    return f"{whole}.{hundredths:02d}".rstrip("0").rstrip(".") + "%"
