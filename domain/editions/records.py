"""What a change of edition does to the records that are kept by service, outside any fund."""

from domain.core.errors import Refusal
from domain.model.books import Books
from domain.model.fund.conversion import Conversion
from domain.model.fund.state import DefaultFund
from domain.model.risk_data import RiskData, RiskDataSetAside
from domain.model.tenure import Tenure, TenureTransferred


def require_interest_paid(books: Books, fund: DefaultFund) -> None:
    """Interest cannot be worked back past a service's end, or a change of its name or currency."""
    new = books.rulebook
    for service in fund.services:
        if service in new.services and new.fund(new.fund_of(service)).currency == fund.currency:
            continue
        tenure = books.peek(Tenure, service)
        unpaid_from = tenure.interest_gaps[0][0] if tenure.interest_gaps else tenure.interest_from
        if unpaid_from and unpaid_from < books.today:
            message = (
                f"{fund.name} would close with interest in {service} unpaid from {unpaid_from}; "
                "give pay_interest first"
            )
            raise Refusal("interest_unpaid", message)


def transfer_records(books: Books, service: str, its_successor: str, convert: Conversion) -> None:
    """What is kept by service needs nothing, unless the name or the currency changes."""
    in_new_currency = convert.source != convert.target
    tenure = books.peek(Tenure, service)
    if tenure.exists and (in_new_currency or its_successor != service):
        event = TenureTransferred(
            service=its_successor,
            notices=dict(tenure.notices),
            cover={
                default: {member: convert(amount) for member, amount in members.items()}
                for default, members in tenure.cover.items()
            },
            interest_from=tenure.interest_from,
            interest_gaps=tenure.interest_gaps,
        )
        books.emit(books.get(Tenure, its_successor), event)
    if in_new_currency and (data := books.peek(RiskData, its_successor)).hashes:
        books.emit(data, RiskDataSetAside(service=its_successor))
