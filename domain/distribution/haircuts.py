"""The gains haircut of F9(b) and CS4(b).

The rules give each day's adjustment as `PHG(t) - (CHG(t) * max(0, 1 - DH) - CAG(t-1))`. Summed
over the days, that leaves a gainer short by `CHG * min(1, DH)` and a loser by nothing. So the
cumulative haircut is worked out first, exact to the penny, and the adjustment is its change.
"""

from collections.abc import Mapping

from domain.core.errors import Inconsistent
from domain.core.money import share_within
from domain.model.distribution.standing import AccountToDate

# A member, and one of its accounts.
MarginAccount = tuple[str, str]


def cash_gains(accounts: Mapping[MarginAccount, AccountToDate]) -> dict[MarginAccount, int]:
    return {account: each.gains for account, each in accounts.items() if each.gains > 0}


def adjustments(
    accounts: Mapping[MarginAccount, AccountToDate], uncovered_loss: int, unit: int = 1
) -> dict[MarginAccount, int]:
    """What each account pays on a Loss Distribution Day. A refund is negative."""
    if uncovered_loss <= 0:
        raise Inconsistent("not a Loss Distribution Day")
    haircuts = share_within(uncovered_loss, cash_gains(accounts), unit=unit)
    return {account: haircuts.get(account, 0) - each.haircut for account, each in accounts.items()}
