"""The usual course of a default: the steps that are worth trying, in their order.

The read models say which have a purpose now. Only the domain says which are allowed.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

from domain.core.aggregate import Change
from domain.core.errors import Refusal
from domain.core.money import written
from domain.distribution.process import Process
from domain.model.auctions.state import DefaultManagement
from domain.model.business_days import BusinessDays
from domain.model.default.state import DefaultEvent
from domain.model.distribution.state import Period
from domain.model.voluntary import volunteered
from enquiries.next_steps.trial import Trial
from projections.accounts import ACCOUNTS
from projections.auctions import AUCTIONS, PORTFOLIOS, of_default
from projections.calls import outstanding_calls
from projections.closure import CLOSURES
from projections.deadlines import Deadline
from projections.defaults import DefaultRow, waterfall

Steps = Iterator[Deadline]

AUCTIONS_OFFERED = 3


class Course:
    def __init__(self, trial: Trial, name: str, row: DefaultRow) -> None:
        self._trial, self._views, self._name, self._row = trial, trial.views, name, row
        default = trial.books.peek(DefaultEvent, name)
        self._services = dict(default.services)
        self._rulebook = trial.books.rulebook_of(default)
        self._rules = self._rulebook.rules
        self._figures = {x: waterfall(self._views, name, x, ccy) for x, ccy in row.funds.items()}
        self._portfolios = of_default(self._views, PORTFOLIOS, name)
        self._managed = [fund for fund in row.funds if fund not in row.completed_on]

    def steps(self, *, is_waiting: bool) -> list[Deadline]:
        """`is_waiting` says that something else is still owed in this default."""
        steps = [*self._close_out(), *self._auctions()]
        attribution = list(self._attribution())
        steps += attribution or [x for fund in self._managed for x in self._shortfall(fund)]
        for fund, figures in self._figures.items():
            # Charges go on after completion, while a loss is uncovered.
            steps += self._flows(fund) if fund in self._managed or figures.uncovered else ()
        if not attribution:
            steps += self._net_sums()
            is_waiting |= any(map(self._running, self._managed))
            if not is_waiting and all(each.optional for each in steps):
                steps += self._completion()
            steps += self._returns()
        return steps

    def _offer(self, what: str, command: str, *, optional: bool = False, **fields: Any) -> Steps:
        """The step, if the domain would accept it."""
        fields = {"default": self._name, **fields}
        changes = self._trial.alone(command, fields)
        if not isinstance(changes, Refusal):
            yield self._step(what, command, changes, fields, optional=optional)

    def _step(
        self, what: str, command: str, changes: list[Change], fields: Any, *, optional: bool = False
    ) -> Deadline:
        return Deadline(
            what=what,
            rule=next((x.event.rule for x in reversed(changes) if x.event.rule), None),
            default=self._name,
            fund=fields.get("fund") or self._services.get(fields.get("service")),
            command=command,
            fields=fields,
            optional=optional,
        )

    def _services_of(self, fund: str) -> list[str]:
        return [service for service, its_fund in self._services.items() if its_fund == fund]

    def _called_in(self, fund: str) -> list[str]:
        """The Defaulter's services, unless the fund's own waterfall says whose calls it takes."""
        rules = self._rulebook.fund(fund)
        calls = (x for tier in rules.waterfall for x in tier.sources if x.pot == "unfunded")
        named = [its for x in calls for its in ([x.service] if x.service else rules.services)]
        return list(dict.fromkeys(named)) or self._services_of(fund)

    def _close_out(self) -> Steps:
        """Until a fund's loss begins to be met. A Defaulter need have no loss in every fund."""
        for fund in self._managed:
            figures = self._figures[fund]
            for service in () if any(figures.applied.values()) else self._services_of(fund):
                if not figures.surplus:
                    what = f"Record the Margin Cover realised ({service})"
                    yield from self._offer(
                        what, "record_margin_cover", optional=True, service=service
                    )
                if any(each.terms.fund == fund for each in self._portfolios.values()):
                    continue
                what = f"Auction the Defaulter's contracts ({service})"
                yield from self._auction(what, service, None)
                if not figures.loss:
                    what = f"Record a loss on closing out ({service})"
                    yield from self._offer(what, "record_loss", optional=True, service=service)

    def _auctions(self) -> Steps:
        """In the order in which the portfolios were formed."""
        formed = self._trial.books.peek(DefaultManagement, self._name).portfolios.items()
        unsold = [(name, each.terms.service) for name, each in formed if each.status == "unsold"]
        for name, service in unsold[:AUCTIONS_OFFERED]:
            yield from self._auction(f"Auction the portfolio {name}", service, name)

    def _auction(self, what: str, service: str, portfolio: str | None) -> Steps:
        """With the participants that the domain finds. Failing that, with the service's members."""
        taken = {*of_default(self._views, AUCTIONS, self._name), *self._portfolios}
        auction = next(name for n in count(1) if (name := f"A{n}") not in taken)
        # All of a member's risk is of the portfolio's kind, if there is no other portfolio.
        stake = {"aip_ratio": "1"} if len(self._portfolios) <= 1 else {}
        everyone = dict.fromkeys(self._trial.survivors(service), stake)
        fields = {"default": self._name, "service": service, "auction": auction}
        fields |= {"portfolio": portfolio} if portfolio else {}
        for participants in (None, everyone, dict(list(everyone.items())[:1])):
            known = fields | {"participants": participants}
            changes = self._trial.alone("open_auction", known)
            if not isinstance(changes, Refusal):
                yield self._step(what, "open_auction", changes, known, optional=not portfolio)
                return

    def _attribution(self) -> Steps:
        """An attribution's refusal names the certificate that must come first."""
        if not any(each.loss for each in self._figures.values()):
            return
        fields = {"default": self._name}
        tried = self._trial.alone("attribute_losses", fields)
        if not isinstance(tried, Refusal):
            if any(change.event.postings for change in tried):
                is_short = any(each.uncovered for each in self._figures.values())
                what = "Meet the uncovered loss" if is_short else "Repay those who bore too much"
                yield from self._for_each_shortfall(
                    self._step(what, "attribute_losses", tried, fields)
                )
        elif tried.code == "loss_not_certified":
            for step in self._offer("Certify the Default Loss", "certify_default_loss"):
                yield replace(step, rule=self._rules.default_loss)
        elif tried.code == "certificate_required":
            what = f"Issue the Rule {self._rules.certificate} Certificate"
            for step in self._offer(what, "issue_rule19_certificate"):
                yield from self._for_each_shortfall(step)

    def _for_each_shortfall(self, step: Deadline) -> list[Deadline]:
        return [
            replace(step, fund=fund, currency=each.currency, amount=each.uncovered)
            for fund, each in self._figures.items()
            if each.uncovered
        ] or [step]

    def _shortfall(self, fund: str) -> Steps:
        """Calls come first. What lies beyond them waits until they are made."""
        uncovered = self._figures[fund].uncovered
        unpaid = sum(
            max(0, each.call.outstanding)
            for each in outstanding_calls(self._views)
            if each.call.default == self._name
            and (each.fund == fund or each.call.service in self._called_in(fund))
        )
        calls = [x for its in self._called_in(fund) for x in self._call(its, uncovered - unpaid)]
        yield from (replace(each, optional=uncovered <= unpaid) for each in calls)
        is_closing = self._views.get(CLOSURES, fund) is not None
        if calls or is_closing or uncovered <= unpaid:
            return
        what = f"Start loss distribution ({fund})"
        yield from self._offer(what, "start_loss_distribution", fund=fund)
        books = self._trial.books
        if not volunteered(books, books.peek(DefaultEvent, self._name), fund).payments.due_on:
            what = f"Invite voluntary payments ({fund})"
            yield from self._offer(what, "invite_voluntary_payments", optional=True, fund=fund)
        what = f"Determine that resources are insufficient ({fund})"
        yield from self._offer(what, "determine_insufficient_resources", optional=True, fund=fund)

    def _call(self, service: str, lacking: int) -> list[Deadline]:
        """Where the rules leave the sum open, it is what is lacking, if that much can be called."""
        what = f"Call Unfunded Contributions ({service})"
        offer = partial(self._offer, what, "call_unfunded", service=service)
        if (sized := list(offer())) or lacking <= 0:
            return sized
        return list(offer(amount=written(lacking))) or [
            replace(step, fields=step.fields | {"amount": None}) for step in offer(amount=1)
        ]

    def _running(self, fund: str) -> Period | None:
        books = self._trial.books
        with suppress(Refusal):  # The fund holds something later, so no step can be taken in it.
            if (process := Process.find(books, self._name, fund)) and process.runs_on(books.today):
                return process.period
        return None

    def _flows(self, fund: str) -> Steps:
        books = self._trial.books
        if not (period := self._running(fund)):
            return
        days = BusinessDays(books)
        day = days.after(period.last_day, 1) if period.last_day else period.started_on
        day = day if day in days else days.after(day, 1)
        if day <= books.today:
            what = f"Record the cash flows of {day} ({fund})"
            for step in self._offer(what, "record_cash_flows", fund=fund, day=str(day)):
                yield replace(step, due_on=day, others=("end_loss_distribution",))

    def _net_sums(self) -> Steps:
        accounts = of_default(self._views, ACCOUNTS, self._name).values()
        if any(each.status == "closed_out" and not each.net_sums for each in accounts):
            yield from self._offer("Certify the accounts' net sums", "certify_net_sums")

    def _completion(self) -> Steps:
        """Once something has been closed out, and its loss is met or the service has closed."""
        if self._portfolios or any(x.loss or x.surplus for x in self._figures.values()):
            for fund in self._managed:
                closure = self._views.get(CLOSURES, fund)
                if not self._figures[fund].uncovered or (closure and closure.closed_on):
                    what = f"Complete the default's management ({fund})"
                    yield from self._offer(what, "complete_default_management", fund=fund)

    def _returns(self) -> Steps:
        for fund in (x for x in self._row.completed_on if x in self._row.funds):
            for service in self._called_in(fund):
                what = f"Return the unused Unfunded Contributions ({service})"
                yield from self._offer(what, "return_unfunded", service=service)
            what = f"Return what loss distribution did not need ({fund})"
            yield from self._offer(what, "return_distribution_surplus", fund=fund)
            what = f"Credit the unused voluntary payments ({fund})"
            yield from self._offer(what, "credit_voluntary_payments", fund=fund)
        if not self._managed:
            yield from self._offer("Return the Defaulter's surplus", "return_surplus")
