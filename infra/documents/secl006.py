"""A member's contributions as an ISO 20022 Default Fund Contribution Report, secl.006.001.02."""

from hashlib import sha256
from xml.etree.ElementTree import Element, indent, tostring

from consumers.log.replay import Point
from consumers.log.store import Store
from domain.core.errors import Malformed
from domain.core.money import readable, written
from enquiries.past import NOW, past
from projections.funds import FUNDS, FundRow, Holding, MemberRow, holdings

NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:secl.006.001.02"
ISSUER = "BACKSTOP"
# The schema's limits: Max35Text, Max34Text, and the digits of an amount.
MAX_ID, MAX_ACCOUNT, MAX_DIGITS = 35, 34, 18
_DIGEST = 10


def contribution_report(store: Store, member: str, point: Point = NOW) -> str:
    """One `RptDtls` for each fund. The same log and point always give the same bytes."""
    with past(store, point) as then:
        row = then.member(member, discreet=True)
        funds = [
            (name, fund, own)
            for name, fund in then.views.scan(FUNDS)
            if (own := _own(member, {x: holdings(then.views, name, x) for x in fund.services}))
        ]
        time = point.as_of or then.latest()
    if not funds or time is None:
        raise Malformed(f"{member} is in no fund, so it has no contribution to report")
    parameters = _node(
        "RptParams",
        _text("RptId", _fitted(f"{then.head.position}-{then.head.hash[:8]}-{member}", MAX_ID)),
        _node("RptDtAndTm", _text("DtTm", time.isoformat(timespec="seconds"))),
        _text("Frqcy", "ONDE"),
        _text("RptCcy", funds[0][1].currency),
    )
    report = _node(
        "DfltFndCntrbtnRpt", parameters, _member(member, row), *(_details(*x) for x in funds)
    )
    document = _node("Document", report)
    document.set("xmlns", NAMESPACE)
    indent(document)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(document, encoding="unicode")}\n'


def _own(member: str, services: dict[str, dict[str, Holding]]) -> dict[str, Holding]:
    return {service: members[member] for service, members in services.items() if member in members}


def _member(member: str, row: MemberRow) -> Element:
    """The schema has no element for an LEI, so it goes as a proprietary identifier."""
    id, issuer, scheme = (row.lei, "GLEIF", "LEI") if row.lei else (member, ISSUER, "MEMBER")
    names = _text("Id", _fitted(id, MAX_ID)), _text("Issr", issuer), _text("SchmeNm", scheme)
    return _node("ClrMmb", _node("PrtryId", *names))


def _details(name: str, fund: FundRow, own: dict[str, Holding]) -> Element:
    """What is required of a member is what it holds and what it has been called for."""
    currency = fund.currency
    held = sum(each.funded + each.unfunded for each in own.values())
    due = sum(each.due for each in own.values())
    required = {x: each.funded + each.unfunded + each.due for x, each in own.items()}
    contributions = (
        _node(
            "Cntrbtn",
            _account("Acct", service),
            _amount("ReqrdAmt", amount, currency),
        )
        for service, amount in required.items()
    )
    direction = [_text("CdtDbtInd", "DBIT" if due > 0 else "CRDT")] if due else []
    return _node(
        "RptDtls",
        _node(
            "DfltFndClctn",
            _account("DfltFndAcct", name),
            # Despite its name, ISO 20022 defines this as the one member's total.
            _amount("TtlDfltFndAmt", sum(required.values()), currency),
            *contributions,
        ),
        # Contributions are held as cash in the fund's currency, so there is no haircut.
        _node(
            "CollDesc",
            _amount("PstHrcutVal", held, currency),
            _amount("MktVal", held, currency),
            _text("CollTp", "CASH"),
        ),
        _node("NetXcssOrDfcit", _amount("Amt", abs(due), currency), *direction),
    )


def _fitted(name: str, most: int) -> str:
    """A name that is too long, or is not XML, ends with a digest, so that two stay apart."""
    kept = "".join(filter(str.isprintable, name))
    if kept == name and len(name) <= most:
        return name
    return f"{kept[: most - _DIGEST - 1]}~{sha256(name.encode()).hexdigest()[:_DIGEST]}"


def _account(tag: str, name: str) -> Element:
    return _node(tag, _node("Othr", _text("Id", _fitted(name, MAX_ACCOUNT))))


def _amount(tag: str, amount: int, currency: str) -> Element:
    if not 0 <= amount < 10**MAX_DIGITS:
        raise Malformed(f"secl.006 cannot hold the amount {currency} {readable(amount)}")
    element = _text(tag, written(amount))
    element.set("Ccy", currency)
    return element


def _text(tag: str, text: str) -> Element:
    element = Element(tag)
    element.text = text
    return element


def _node(tag: str, *children: Element) -> Element:
    element = Element(tag)
    element.extend(children)
    return element
