"""Making, withdrawing and settling calls: each gives calls and postings for an event to carry."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from domain.core import ledger
from domain.core.ledger import Posting, Pot
from domain.model.fund.state import Call, DefaultFund


@dataclass
class CallBook:
    """The changes to a fund's calls that one event will make."""

    fund: DefaultFund
    today: date
    calls: tuple[Call, ...] = ()
    postings: tuple[Posting, ...] = ()

    def make(
        self,
        service: str,
        member: str,
        amount: int,
        *,
        pot: Pot,
        reason: str,
        rule: str | None,
        due_on: date | None = None,
        default: str | None = None,
        outright: bool = False,
    ) -> None:
        """Call for `amount`, or promise it if it is negative. One event makes one call of each."""
        if amount:
            call = Call(
                number=self.fund.version + 1,
                service=service,
                member=member,
                pot=pot,
                reason=reason,
                rule=rule,
                amount=amount,
                outstanding=amount,
                made_on=self.today,
                due_on=due_on,
                default=default,
                outright=outright,
            )
            self._note(call, amount, self._member(call), self._due(call))

    def withdraw(self, call: Call, amount: int) -> None:
        if not call.outright:  # Cash has moved, which no later determination can alter.
            self._note(call.less(amount), amount, self._due(call), self._member(call))

    def settle(self, call: Call, amount: int) -> None:
        pot = ledger.contribution(self.fund.name, call.service, call.member, call.pot)
        self._note(
            call.less(amount), amount, self._due(call), self._member(call) if call.outright else pot
        )

    def give_back(self, service: str, member: str, paid: int, pot: Pot | None) -> None:
        """Take in a sum that no call asked for, and owe it back. If it is negative, the reverse."""
        self.make(
            service,
            member,
            -paid,
            pot=pot or "funded",
            reason="correction",
            rule=None,
            outright=pot is None,
        )
        if pot:
            held = ledger.contribution(self.fund.name, service, member, pot)
            source = self._member(self.calls[-1])
            self.postings += ledger.move(paid, self.fund.currency, source, held)

    def call_up_to(
        self,
        service: str,
        member: str,
        amount: int,
        rule: str | None,
        due_on: date | None,
        kept: Collection[Call] = (),
    ) -> None:
        """Call for the difference from what is held, in place of any earlier call on that pot."""
        for call in self.fund.services[service][member].calls.values():
            if call.pot == "funded" and call not in kept:
                self.withdraw(call, call.outstanding)
        difference = amount - self.fund.held(service, member, "funded")
        self.make(
            service,
            member,
            difference,
            pot="funded",
            reason="contribution",
            rule=rule,
            due_on=due_on,
        )

    def take(self, service: str, member: str, pot: Pot, amount: int, left: int) -> int:
        """Withdraw the promises that taking `amount` overtakes, with `left` then held.

        Returns how much had been promised only because an earlier answer had restored it.
        """
        restored = 0
        for call in self.fund.services[service][member].calls.values():
            if call.paid_into == pot and call.outstanding < 0:
                again = (
                    min(amount - restored, -call.outstanding) if call.reason == "restored" else 0
                )
                kept = min(left, -call.outstanding - again)
                restored, left = restored + again, left - kept
                if call.outstanding + kept:
                    self.withdraw(call, call.outstanding + kept)
        return restored

    def claw_back(self, member: str, amount: int, rule: str) -> None:
        """Call for a recovery that the member has been paid, and should not have had."""
        service = next(name for name, members in self.fund.services.items() if member in members)
        self.make(
            service, member, amount, pot="funded", reason="recovery", rule=rule, outright=True
        )

    def forgive_claw_back(self, member: str, amount: int) -> None:
        """A recovery that it should have after all is set against what it has yet to pay back."""
        for members in self.fund.services.values():
            for call in members[member].calls.values() if member in members else ():
                if call.reason == "recovery" and (part := min(amount, call.outstanding)) > 0:
                    amount -= part
                    self.settle(call, part)

    def _note(self, call: Call, amount: int, source: str, target: str) -> None:
        self.calls += (call,)
        self.postings += ledger.move(amount, self.fund.currency, source, target)

    def _due(self, call: Call) -> str:
        return ledger.due(self.fund.name, call.service, call.member)

    def _member(self, call: Call) -> str:
        return ledger.outside(self.fund.currency, "member", call.member)
