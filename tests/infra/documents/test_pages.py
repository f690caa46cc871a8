import re
from collections import Counter
from html import unescape

import pytest

from domain.core.errors import Malformed
from enquiries.documents import all_documents, find_document, list_documents
from infra.api import point
from infra.documents.pages import page
from tests.endgame import Spent
from tests.enquiring import ROOT, SWAPCLEAR, store_of
from tests.house import House
from tests.test_cases import CASES


def last(house, kind, member=None):
    listed = [x for x in list_documents(store_of(house), member=member) if x.kind == kind]
    return find_document(store_of(house), listed[-1].reference)


def words(document):
    body = page(document).partition("<body>")[2]
    return " ".join(unescape(re.sub("<[^>]*>", " ", body)).split())


@pytest.fixture
def defaulted(house):
    house.backstop.run(SWAPCLEAR)
    return house


def test_a_default_leaves_its_papers(defaulted):
    kinds = Counter(x.kind for x in list_documents(store_of(defaulted), default="D1"))
    assert kinds == {
        "default-notice": 1,
        "loss-certificate": 1,
        "certificate": 1,
        "call-notice": 3,
        "loss-notice": 6,
    }


def test_what_each_says(defaulted):
    for kind, member, expected in (
        ("default-notice", None, "DAMSON to be a Defaulter from 2025-06-10 09:00:00 BST"),
        ("default-notice", None, "under Rule 3, on ground 5(a)"),
        ("loss-certificate", None, "rates GBP 1,700,000,000.00 500,000,000.00 1,200,000,000.00"),
        ("certificate", None, "Rule 19 Certificate To DAMSON"),
        ("certificate", None, "rates GBP 200,000,000.00 1,000,000,000.00 0.00"),
        ("call-notice", "BIRCH", "BIRCH is to pay GBP 250,000,000.00, by 2025-06-12"),
        ("call-notice", "BIRCH", "The proportion called is 100%"),
        ("loss-notice", "BIRCH", "GBP 50,000,000.00 fell due from BIRCH"),
        ("statement", "BIRCH", "Contributions applied in D1, rates fund GBP 300,000,000.00"),
        ("statement", "BIRCH", "Unfunded contribution held in swapclear GBP 200,000,000.00"),
    ):
        assert expected in words(last(defaulted, kind, member))


def lose_in_two_services(house):
    """A and B bear 60 and 20 in one service, and 15 and 5 in the other, by one command."""
    for member, amount in (("A", 300), ("B", 100), ("X", 0)):
        house.do("admit_member", member=member, services=["swapclear", "equities"])
        for service in ("swapclear", "equities"):
            house.do("set_contribution", service=service, member=member, amount=amount, paid=True)
    house.default("X")
    house.do("record_loss", default="D1", service="swapclear", amount=80, id="first")
    house.lose("equities", 20)
    return [x for x in list_documents(store_of(house), member="A") if x.kind == "loss-notice"]


def test_a_member_gets_one_notice_for_a_command_and_each_event_still_opens_alone(house):
    [notice] = lose_in_two_services(house)
    whole = words(find_document(store_of(house), notice.reference, member="A"))
    assert "In all, GBP 75.00 has been applied" in whole
    alone = [f"loss-notice-{position}-A" for position in (notice.first, notice.position)]
    sums = [
        re.findall(r"GBP (\S+) fell due", words(find_document(store_of(house), x))) for x in alone
    ]
    assert sorted(sums) == [["15.00"], ["60.00"]]
    assert re.findall(r"GBP (\S+) fell due", whole) == sums[0] + sums[1]
    with pytest.raises(Malformed, match="there is no document"):
        find_document(store_of(house), notice.reference, member="B")


def test_a_correction_overtakes_a_combined_notice_and_each_of_its_parts(house):
    [old] = lose_in_two_services(house)
    loss = {"type": "record_loss", "default": "D1", "service": "swapclear", "amount": 40}
    house.do("correct", reason="Keyed twice too high", replace={"first": loss})
    store = store_of(house)
    was, new = (x for x in list_documents(store, member="A") if x.kind == "loss-notice")
    assert (was.reference, was.overtaken.successor) == (old.reference, new.reference)
    assert "In all, GBP 45.00" in words(find_document(store, new.reference))
    assert "In all, GBP 75.00" in words(find_document(store, old.reference))
    for name in (old.reference, f"loss-notice-{old.first}-A"):
        assert f"Its successor is {new.reference}" in words(find_document(store, name))


def test_each_has_a_position_and_hash_that_verify(defaulted):
    hashes = {int(event["sequence"]): event["hash"] for event in defaulted.backstop.events()}
    for document in all_documents(store_of(defaulted)):
        position = document.heading.position
        assert f"Position {position} Hash {hashes[position]}" in words(document)
    assert defaulted.backstop.verify(last(defaulted, "certificate").proof.hash).sound


def test_a_notice_reads_the_same_whatever_has_happened_since(defaulted):
    store, day = store_of(defaulted), point(as_of="2025-06-11")
    for then in all_documents(store, day, default="D1"):
        assert page(then) == page(find_document(store, then.heading.reference))
    with pytest.raises(Malformed, match="there is no document"):
        find_document(store, last(defaulted, "loss-notice").heading.reference, day)


def test_a_member_reaches_only_its_own(defaulted):
    store = store_of(defaulted)
    for listed in list_documents(store):
        if listed.member == "CEDAR":
            text = words(find_document(store, listed.reference, member="CEDAR"))
            assert not re.search("ALDER|BIRCH|400,000,000|250,000,000|500,000,000", text)
        else:
            with pytest.raises(Malformed, match="there is no document"):
                find_document(store, listed.reference, member="CEDAR")


def test_repayments_and_charges_have_notices(house):
    house.join("equities", E=10)
    house.do("set_contribution", service="equities", member="E", amount=4, due_on="2025-06-04")
    assert "E is to be repaid GBP 6.00, by 2025-06-04" in words(last(house, "call-notice", "E"))
    Spent(house, "repoclear").start().day(11, A=260)
    assert "B is to pay GBP 12,000,000.00 for 2025-06-11" in words(last(house, "call-notice", "B"))


def test_a_determinations_call_shows_how_the_contribution_was_sized(house):
    house.backstop.run(ROOT / "tests/cases/sizing/june-2025/june-2025.yaml")
    text = words(last(house, "call-notice", "SWAP"))
    assert "SWAP is to pay GBP 23,942,000.00" in text
    assert re.search("the contribution was worked out.*Tolerance Contribution.*the sum due", text)
    assert not re.search("M0[0-9]|Combined Loss", text)


def test_names_stay_text(house):
    house.do("admit_member", member="<b>", services=["equities"], name="<script>x</script> & Co")
    house.do("issue_default_notice", default="<i>", member="<b>", ground="5(a)", by="<u>")
    html = page(last(house, "default-notice"))
    assert not re.search("<(b|i|u|script)>|src=|href=", html)
    assert "&lt;script&gt;x&lt;/script&gt; &amp; Co" in html


@pytest.mark.parametrize("name", ["", "certificate-1", "certificate-" + "9" * 30, "statement-ELM"])
def test_an_unknown_reference_is_refused(defaulted, name):
    with pytest.raises(Malformed, match="there is no document"):
        find_document(store_of(defaulted), name)


@pytest.mark.parametrize(
    "case", [*CASES[::9], ROOT / "examples/editions/2012-to-2025.yaml"], ids=lambda path: path.name
)
def test_every_listed_document_can_be_printed(case):
    house = House()
    with house.backstop:
        house.backstop.run(case)
        printed = {x.heading.reference: words(x) for x in all_documents(store_of(house))}
        assert sorted(printed) == sorted(x.reference for x in list_documents(store_of(house)))
    assert not [text for text in printed.values() if "None" in text]
