"""What is served on a Defaulter: its notice, and the certificates of Rules 16 and 19."""

from typing import Any

from domain.core.errors import Inconsistent
from domain.core.money import readable
from domain.core.times import LocalTime
from domain.model.default.certificates import DefaultLossCertified, Rule19CertificateIssued
from domain.model.default.close_out import DefaultNoticeIssued
from domain.record import Record
from projections.defaults import DEFAULTS
from projections.documents.document import Kind, Listed, Row, Schedule, reference
from projections.explanations.context import rule_name
from projections.views import Views

KINDS: dict[str, Kind] = {
    DefaultNoticeIssued.topic: "default-notice",
    DefaultLossCertified.topic: "loss-certificate",
    Rule19CertificateIssued.topic: "certificate",
}
_CUMULATIVE = "The figures are cumulative, and take the place of those in any earlier certificate."


def heading(record: Record[Any], views: Views) -> Listed:
    event, kind = record.data, KINDS[record.type]
    rule = rule_name(event.rule)
    title = {
        "default-notice": "Default Notice",
        "loss-certificate": f"Certificate of Default Loss under {rule}",
        "certificate": f"Certificate under {rule}" if rule == event.rule else f"{rule} Certificate",
    }[kind]
    default = views.get(DEFAULTS, event.default)
    if not default:
        raise Inconsistent("a document names no default")
    name = reference(kind, record.position)
    return Listed(name, kind, title, record.time, record.position, default.member, event.default)


def content(record: Record[Any], member: str, local: LocalTime) -> tuple[list[str], list[Schedule]]:
    match event := record.data:
        case DefaultNoticeIssued():
            return _notice(event, local)
        case DefaultLossCertified():
            return _default_loss(event, member)
    return _net_sums(event, member)


def _notice(event: DefaultNoticeIssued, local: LocalTime) -> tuple[list[str], list[Schedule]]:
    rows = [Row([service, fund, event.funds[fund]]) for service, fund in event.services.items()]
    return [
        f"The clearing house declares {event.member} to be a Defaulter from "
        f"{local.readable(event.at)}, under {rule_name(str(event.rule))}, "
        f"on ground {event.ground}.",
        f"The default is known as {event.default}. Edition {event.edition} governs it.",
    ], [Schedule("The business affected", ["Service", "Fund", "Currency"], 0, rows)]


def _default_loss(event: DefaultLossCertified, member: str) -> tuple[list[str], list[Schedule]]:
    rows = [
        Row([fund, x.currency, *map(readable, (x.loss, x.margin_cover, x.default_loss))])
        for fund, x in event.funds.items()
    ]
    headings = ["Fund", "Currency", "Loss", "Margin Cover applied", "Default Loss"]
    return [
        f"The clearing house certifies the loss that remains from the default of {member} after "
        "its Margin Cover, and before any contribution is applied.",
        _CUMULATIVE,
    ], [Schedule("Default Loss", headings, 3, rows)]


def _net_sums(event: Rule19CertificateIssued, member: str) -> tuple[list[str], list[Schedule]]:
    rows = [
        Row([fund, x.currency, *map(readable, (x.contribution_applied, x.net_sum, x.insurance))])
        for fund, x in event.funds.items()
    ]
    headings = ["Fund", "Currency", "Contribution applied", "Net sum payable", "Insured"]
    return [
        f"The clearing house certifies how much of the contributions of {member} it has applied, "
        f"the net sum that {member} must now pay, and how much of that sum it may claim from an "
        "insurer.",
        _CUMULATIVE,
    ], [Schedule("Sums certified", headings, 3, rows)]
