"""A change of edition: funds that split, merge or change currency close, and new ones open."""

from copy import deepcopy
from dataclasses import dataclass, replace

from domain.core import ledger
from domain.core.errors import Refusal
from domain.core.ledger import POTS, Posting, parts_of, path
from domain.core.money import pro_rata
from domain.editions.records import require_interest_paid, transfer_records
from domain.house.capped_amount import set_capped_amount
from domain.model.books import Books
from domain.model.determinations import Determinations, DeterminationSetAside
from domain.model.fund.conversion import Conversion, in_transit, joined, payee, within
from domain.model.fund.state import Call, DefaultFund
from domain.model.fund.transfers import FundClosed, FundRetired, RetiredFund, ServiceTransferred
from domain.model.member import Member, ServicesChanged
from domain.rulebook.model import Rulebook
from domain.rulebook.succession import is_kept, successor


@dataclass(frozen=True)
class Estate:
    """A fund as it stood when it closed, and each of its services' names in the new edition."""

    fund: DefaultFund
    successors: dict[str, str | None]

    def service_of(self, account: str) -> str | None:
        """The service that an account goes with. The fund's own go with the first that goes on."""
        service = parts_of(account)[2]
        if service in self.successors:
            return service if self.successors[service] else None
        return next(
            (name for name, its_successor in self.successors.items() if its_successor), None
        )


def change_funds(books: Books, old: Rulebook, new: Rulebook) -> None:
    """Every fund closes before any opens, since a new one may have the name of one that closes."""
    changed = [books.get(DefaultFund, name) for name in old.funds if not is_kept(name, old, new)]
    estates = [
        Estate(
            deepcopy(fund), {service: successor(service, (old, new)) for service in fund.services}
        )
        for fund in changed
        if fund.services
    ]
    for estate in estates:
        _require_no_default_in_closing_service(estate, old)
        require_interest_paid(books, estate.fund)
        _close(books, estate)
    for estate in estates:
        for service, its_successor in estate.successors.items():
            if its_successor:
                _transfer(books, estate, service, its_successor)
    _rename_services(books, estates)
    if new.shared_capped_amount:
        _release_capped_amounts(books, new)


def _require_no_default_in_closing_service(estate: Estate, old: Rulebook) -> None:
    fund = estate.fund
    closing = [
        service for service, its_successor in estate.successors.items() if its_successor is None
    ]
    for name, default in fund.defaults.items():
        for service in closing:
            if default.completed_on is None and fund.services[service]:
                raise Refusal(
                    "default_in_progress",
                    f"{service} would close and its contributions be repaid, but they stand behind "
                    f"{name}; give complete_default_management for it first",
                    old.rules.indemnity,
                )


def _close(books: Books, estate: Estate) -> None:
    fund, currency = estate.fund, estate.fund.currency
    postings: list[Posting] = []
    repaid: dict[str, int] = {}
    for account, amount in sorted(fund.balances.items()):
        goes_on = estate.service_of(account)
        target = in_transit(account, currency) if goes_on else payee(account, currency)
        postings += ledger.move(amount, currency, account, target)
        _, _, *rest = parts_of(account)
        if not goes_on and rest[-1] in POTS:
            repaid[rest[1]] = repaid.get(rest[1], 0) + amount
    event = FundClosed(
        fund=fund.name,
        currency=currency,
        edition=books.rulebook.edition,
        heirs=estate.successors,
        repaid=repaid,
        calls=tuple(
            call.less(call.outstanding)
            for members in fund.services.values()
            for each in members.values()
            for call in each.calls.values()
        ),
        postings=tuple(postings),
    )
    books.emit(books.get(DefaultFund, fund.name), event)
    if fund.defaults:
        _retire(books, fund)
    if (determinations := books.get(Determinations, fund.name)).last:
        books.emit(determinations, DeterminationSetAside(fund=fund.name))


def _retire(books: Books, fund: DefaultFund) -> None:
    adoption = len(books.house.rulebooks) - 1
    event = FundRetired(
        fund=fund.name,
        adoption=adoption,
        currency=fund.currency,
        amount=fund.amount,
        services={
            service: {member: replace(each, calls={}) for member, each in members.items()}
            for service, members in fund.services.items()
        },
        defaults=fund.defaults,
        capped_settings=tuple(fund.capped_settings),
    )
    books.emit(books.get(RetiredFund, str(adoption), fund.name), event)


def _transfer(books: Books, estate: Estate, service: str, its_successor: str) -> None:
    old, new = estate.fund, books.fund_of(its_successor)
    convert = Conversion(books, old.currency, new.currency)
    members = old.services[service]
    calls = {member: _calls(old, service, member, its_successor, convert) for member in members}
    postings: list[Posting] = []
    for account, amount in sorted(old.balances.items()):
        if estate.service_of(account) == service:
            _, _, first, *rest = parts_of(account)
            target = path("fund", new.name, its_successor if first == service else first, *rest)
            # What is due must stay the sum of its calls, each of which has been rounded.
            is_due = first == service and rest[-1] == "due"
            received = sum(x.outstanding for x in calls[rest[0]]) if is_due else convert(amount)
            source = in_transit(account, old.currency)
            postings += ledger.exchange(
                amount, old.currency, source, received, new.currency, target
            )
    contributions = {
        member: replace(convert.contribution(each), determined_at=0)
        for member, each in members.items()
    }
    fund_amount = new.amount + convert(_parts_of_amount(old, books.unit(old.currency))[service])
    event = ServiceTransferred(
        fund=new.name,
        service=its_successor,
        currency=new.currency,
        from_fund=old.name,
        from_service=service,
        from_currency=old.currency,
        rate=convert.quoted,
        fund_amount=fund_amount,
        contributions=contributions,
        defaults={
            name: joined(
                convert.default(default, service, new, its_successor), new.defaults.get(name)
            )
            for name, default in old.defaults.items()
            if default.member in members or default.completed_on is None
        },
        calls=tuple(call for its_own in calls.values() for call in its_own),
        postings=tuple(postings),
    )
    books.emit(new, event)
    transfer_records(books, service, its_successor, convert)


def _calls(
    old: DefaultFund, service: str, member: str, its_successor: str, convert: Conversion
) -> list[Call]:
    calls = [
        convert.call(call, its_successor) for call in old.services[service][member].calls.values()
    ]
    held = {pot: convert(old.held(service, member, pot)) for pot in POTS}
    # The new fund numbers its own calls from 1, and these are older than any of them.
    return [
        call.model_copy(update={"number": number})
        for number, call in enumerate(within(calls, held), -len(calls))
        if call.outstanding
    ]


def _parts_of_amount(fund: DefaultFund, unit: int) -> dict[str, int]:
    """The fund's size, divided between its services by the contributions determined in each."""
    determined = {
        service: sum(each.determined for each in members.values() if each.counted)
        for service, members in fund.services.items()
    }
    return pro_rata(fund.amount if any(determined.values()) else 0, determined, unit)


def _rename_services(books: Books, estates: list[Estate]) -> None:
    successors = {
        name: its_successor
        for estate in estates
        for name, its_successor in estate.successors.items()
    }
    names = {
        member
        for estate in estates
        for service, members in estate.fund.services.items()
        if successors[service] != service
        for member in members
    }
    for name in sorted(names):
        member = books.get(Member, name)
        services = tuple(filter(None, (successors.get(each, each) for each in member.services)))
        books.emit(member, ServicesChanged(member=name, services=services))


def _release_capped_amounts(books: Books, new: Rulebook) -> None:
    """The funds' own give way to the shared one, unless a default may still need them."""
    for name in new.funds:
        fund = books.peek(DefaultFund, name)
        if fund.capped_amount and all(each.completed_on for each in fund.defaults.values()):
            set_capped_amount(books, fund, 0)
