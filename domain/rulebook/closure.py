"""A fund's voluntary payments and closure, as an edition of the rulebook sets them."""

from typing import Literal

from pydantic import NonNegativeInt

from domain.core.values import Cited, Frozen
from domain.rulebook.later import later

# reduce_claims    what the clearing house owes is cut pro rata
# by_contribution  every member pays a share of the shortfall, by contribution
# by_margin        every member pays a share by its initial margin, and no more than that margin
Method = Literal["reduce_claims", "by_contribution", "by_margin"]


class ClosureRules(Frozen):
    method: Cited[Method]
    # Business days from the invitation to pay. Without it, the fund has no voluntary payments.
    voluntary_days: Cited[NonNegativeInt] | None = None
    # Business days from the determination to the close-out. Without it, the day is chosen.
    close_out_days: Cited[NonNegativeInt] | None = None
    # Business days from the determination to the first day for the final account.
    account_days: Cited[NonNegativeInt] | None = later()
    # Whether the loss distribution must have run and ended first.
    after_distribution: Cited[bool] | None = None
    # Whether the final account gives members back what the loss distribution took.
    repays_distribution: Cited[bool] | None = None
    # Whether the clearing house bears what the members' payments leave.
    house_bears_rest: Cited[bool] | None = None
