"""A gain that follows a loss reimburses the members who bear it (Rates Annex 2.10)."""

from collections.abc import Mapping
from dataclasses import replace

from domain.core.ledger import HOUSE_ACCOUNT
from domain.core.money import share_within
from domain.core.tallies import minus, plus
from domain.model.default.payments import Payer, Payment, PaymentKey
from domain.model.default.state import Gain, Loss
from domain.rulebook.auctions import Reimbursement
from domain.waterfall.facts import Holding
from domain.waterfall.sheet import Sheet


def reimburse_before(sheet: Sheet, fund: str, loss: int | None) -> None:
    """Give back the gains that were kept back and came before a loss, or else all that are left."""
    for gain in [x for x in sheet.gains if x.fund == fund and (loss is None or x.after < loss)]:
        cover = sheet.gains.pop(gain)
        sheet.withheld[cover.payer] -= gain.amount
        if sheet.available(cover) < gain.amount:
            continue
        # A Defaulter has only what the others leave of it, as it would of any other cover.
        barred = dict.fromkeys(gain.defaulters, sum(sheet.facts.amounts.values()))
        left = gain.amount - reimburse(sheet, gain, cover, barred)
        if not left or reimburse(sheet, replace(gain, amount=left), cover, {}) == left:
            sheet.reimbursed.add(gain)


def reimburse(sheet: Sheet, gain: Gain, cover: Holding, barred: Mapping[str, int]) -> int:
    """Put a gain in the place of contributions. Returns how much of it that takes.

    `barred` is how much of what each member bears is not to be reimbursed.
    """
    left = gain.amount
    for paragraph in sheet.facts.reimbursement[gain.fund]:
        met = _met_under(sheet, gain, paragraph)
        borne = plus(*(shares for _, _, _, shares in met))
        in_fund = (x.shares for key, x in sheet.payments.items() if key.fund == gain.fund)
        unpaid = minus(plus(*in_fund), barred)
        limits = {member: min(x, unpaid.get(member, 0)) for member, x in borne.items()}
        back = share_within(left, limits, borne, sheet.unit(gain.fund))
        left -= sum(back.values())
        for key, payment, losses, shares in reversed(met):
            part = plus({member: min(back.get(member, 0), x) for member, x in shares.items()})
            back, payment.shares = minus(back, part), minus(payment.shares, part)
            for member, share in part.items():
                sheet.taken[Payer(key.name, str(key.service), member)] -= share
            amount = sum(part.values())
            for loss in reversed(losses):
                if its := min(amount, payment.parts[loss.number]):
                    amount -= its
                    payment.take_off(loss.number, its)
                    sheet.open[loss.number] += its
                    sheet.pay(cover, paragraph.rule, loss, its)
    return gain.amount - left


def _met_under(
    sheet: Sheet, gain: Gain, paragraph: Reimbursement
) -> list[tuple[PaymentKey, Payment, list[Loss], dict[str, int]]]:
    """A client's gain is its own, and so reimburses only what is borne for that client."""
    met = []
    for key, payment in sheet.payments.items():
        if (key.fund, key.name) == (gain.fund, paragraph.pot) and paragraph.service in (
            None,
            key.service,
        ):
            losses = [
                loss
                for loss in sheet.facts.losses[: gain.after]
                if loss.number in payment.parts
                and gain.account in (HOUSE_ACCOUNT, loss.account)
                and (loss.kind == "auction") == (paragraph.losses == "auction")
            ]
            amount = sum(payment.parts[loss.number] for loss in losses)
            shares = share_within(amount, payment.shares, unit=sheet.unit(gain.fund))
            met.append((key, payment, losses, shares))
    return met
