"""The schema is not in the repository. These are its demands on the elements that are used.

With `SECL006_XSD` set to the path of ISO's schema, `xmllint` validates each report as well.
"""

import os
import re
import subprocess
from xml.etree import ElementTree

import pytest

from domain.core.errors import Malformed
from infra.api import point
from infra.documents.secl006 import contribution_report
from tests.enquiring import ROOT, store_of

NS = "{urn:iso:std:iso:20022:tech:xsd:secl.006.001.02}"
AMOUNT = r"[0-9]{1,16}\.[0-9]{2}"
# Each element's children in order, as a pattern over their names.
CHILDREN = {
    "Document": "DfltFndCntrbtnRpt ",
    "DfltFndCntrbtnRpt": "RptParams ClrMmb (RptDtls )+",
    "RptParams": "RptId RptDtAndTm Frqcy RptCcy ",
    "RptDtAndTm": "DtTm ",
    "ClrMmb": "PrtryId ",
    "PrtryId": "Id Issr (SchmeNm )?",
    "RptDtls": "(DfltFndClctn )+(CollDesc )+NetXcssOrDfcit ",
    "DfltFndClctn": "DfltFndAcct TtlDfltFndAmt (Cntrbtn )*",
    "DfltFndAcct": "Othr ",
    "Cntrbtn": "(Acct )?ReqrdAmt ",
    "Acct": "Othr ",
    "Othr": "Id ",
    "CollDesc": "PstHrcutVal MktVal CollTp ",
    "NetXcssOrDfcit": "Amt (CdtDbtInd )?",
}
TEXTS = {
    **dict.fromkeys(("RptId", "Id", "Issr", "SchmeNm"), ".{1,35}"),
    **dict.fromkeys(("TtlDfltFndAmt", "ReqrdAmt", "PstHrcutVal", "MktVal", "Amt"), AMOUNT),
    "DtTm": r"[0-9-]{10}T[0-9:]{8}\+00:00",
    "Frqcy": "DAIL|INDA|ONDE",
    "RptCcy": "[A-Z]{3}",
    "CollTp": "CASH|SECU",
    "CdtDbtInd": "CRDT|DBIT",
}


def check(element):
    assert element.tag.startswith(NS)
    element.tag = name = element.tag.removeprefix(NS)
    for child in element:
        check(child)
    if name in TEXTS:
        assert len(element) == 0 and re.fullmatch(TEXTS[name], element.text), name
    else:
        assert re.fullmatch(CHILDREN[name], "".join(f"{child.tag} " for child in element)), name
    assert list(element.attrib) == (["Ccy"] if TEXTS.get(name) == AMOUNT else [])
    assert name != "Othr" or len(element[0].text) <= 34


def report(house, member, *at):
    text = contribution_report(store_of(house), member, *at)
    if schema := os.environ.get("SECL006_XSD"):
        subprocess.run(
            ["xmllint", "--noout", "--schema", schema, "-"], input=text.encode(), check=True
        )
    root = ElementTree.fromstring(text)
    check(root)
    return root


def texts(root, path):
    return [each.text for each in root.iterfind(f".//{path}")]


def test_each_fund_has_its_requirement_its_collateral_and_the_difference(house):
    house.backstop.run(ROOT / "tests/cases/waterfall/two-funds.yaml")
    root = report(house, "ALDER")
    assert texts(root, "DfltFndAcct/Othr/Id") == ["forexclear", "repoclear"]
    assert [each.get("Ccy") for each in root.iterfind(".//ReqrdAmt")] == ["USD", "GBP"]
    # In ForexClear it holds 40m and has been called for 24m.
    assert texts(root, "ReqrdAmt") == ["64000000.00", "496000000.00"]
    assert texts(root, "TtlDfltFndAmt") == ["64000000.00", "496000000.00"]
    assert texts(root, "MktVal") == ["40000000.00", "496000000.00"]
    assert texts(root, "Amt") == ["24000000.00", "0.00"]
    assert texts(root, "CdtDbtInd") == ["DBIT"]
    assert texts(report(house, "ALDER", point(as_of="2025-06-09")), "MktVal")[0] == "60000000.00"


def test_two_services_net_and_an_excess_is_a_credit(house):
    house.join("swapclear", A=100)
    house.join("listed_rates", A=50)
    house.do("set_contribution", service="swapclear", member="A", amount=70)
    house.do("set_contribution", service="listed_rates", member="A", amount=60)
    root = report(house, "A")
    assert dict(zip(texts(root, "Acct/Othr/Id"), texts(root, "ReqrdAmt"), strict=True)) == {
        "swapclear": "70.00",
        "listed_rates": "60.00",
    }
    assert texts(root, "TtlDfltFndAmt") == ["130.00"]
    assert texts(root, "NetXcssOrDfcit/*") == ["20.00", "CRDT"]


def test_an_lei_goes_as_a_proprietary_id_and_nothing_held_is_still_described(house):
    house.do("admit_member", member="A", services=["equities"], lei="5493001KJTIIGC8Y1R12")
    root = report(house, "A")
    assert texts(root, "PrtryId/*") == ["5493001KJTIIGC8Y1R12", "GLEIF", "LEI"]
    assert texts(root, "CollDesc/*") == ["0.00", "0.00", "CASH"]


def test_long_and_odd_ids_fit_and_stay_apart(house):
    names = ["<&>" + "x" * 100 + end for end in "12"] + ["A\uffff", "A"]
    house.join("equities", **dict.fromkeys(names, 1))
    for path in ("RptId", "PrtryId/Id"):
        assert len({texts(report(house, name), path)[0] for name in names}) == 4


def test_an_unknown_member_is_refused(house):
    house.join("equities", ALDER=1)
    with pytest.raises(Malformed, match=r"no member 'ALDE'$"):
        report(house, "ALDE")
