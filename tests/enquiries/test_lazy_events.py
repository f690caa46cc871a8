"""An event that is parsed on demand must read just as one that is parsed whole."""

from typing import get_args

import pytest
from pydantic import BaseModel

from benchmarks.stories import Size, story
from domain import parts
from domain.core.errors import Damaged
from domain.core.ledger import path
from domain.model.catalogue import event_types
from domain.model.fund.indemnities import ContributionsApplied
from enquiries import explain as explaining
from enquiries.past import NOW, past
from projections.explanations.lazy import each_of, lazy_record, naming
from tests.enquiring import store_of

AWKWARD = ['A"},{"source":"', "B/%2F", "Ç\\", "source", ":", "{", "[", "]", ","]


def played(house):
    for command in story("whole", Size(clients=6, portfolios=2, accounts=40, members=20, days=2)):
        assert house.backstop.submit(command).status == "accepted"
    return store_of(house)


def assert_alike(lazy, whole):
    if isinstance(whole, BaseModel):
        assert isinstance(lazy, type(whole))
        for name in type(whole).model_fields:
            assert_alike(getattr(lazy, name), getattr(whole, name))
    elif isinstance(whole, dict):
        assert list(lazy) == list(whole)
        for key, value in whole.items():
            assert_alike(lazy[key], value)
    elif isinstance(whole, tuple):
        for ours, theirs in zip(lazy, whole, strict=True):
            assert_alike(ours, theirs)
    else:
        assert (type(lazy), lazy) == (type(whole), whole)


def stored_application(house, members):
    house.join("equities", **dict.fromkeys(members, 10), D=0)
    house.default("D")
    house.lose("equities", 12)
    with past(store_of(house), NOW) as then:
        [row] = (x for x in then.rows() if x.topic == ContributionsApplied.topic)
        return row, then.record(row.position).data


def test_every_field_of_a_whole_default(house):
    with past(played(house), NOW) as then:
        for row in then.rows():
            lazy = lazy_record(event_types()[row.topic], [row.state])
            whole = then.record(row.position)
            assert (lazy.position, lazy.time, lazy.type) == (row.position, whole.time, row.topic)
            assert_alike(lazy.data, whole.data)
            assert tuple(each_of(lazy.data, "postings")) == whole.data.postings


@pytest.mark.parametrize("limit", [parts.MAX_DATA_BYTES, 2000])
@pytest.mark.parametrize("discreet", [False, True])
def test_an_explanation_is_that_of_the_whole_events(house, monkeypatch, limit, discreet):
    monkeypatch.setattr(parts, "MAX_DATA_BYTES", limit)
    store, members = played(house), ("BANK0000", "BANK0001", "BANK0019")
    with monkeypatch.context() as patch:
        patch.delattr(explaining, "read_whole")
        lazy = [explaining.explain(store, x, discreet=discreet) for x in members]
    monkeypatch.setattr(explaining, "lazy_record", lambda *_: None)
    assert lazy == [explaining.explain(store, x, discreet=discreet) for x in members]


def test_names_that_look_like_json(house):
    row, whole = stored_application(house, AWKWARD)
    lazy = lazy_record(ContributionsApplied, [row.state]).data
    for member in AWKWARD:
        [own] = (x for x in whole.postings if f"/{path(member)}/" in x.source)
        found = naming(lazy, "postings", member)
        assert found.count(own) == 1
        assert set(found) <= set(whole.postings)


def test_a_damaged_field_is_reported_when_it_is_read(house):
    row, _ = stored_application(house, "AB")
    spoilt = row.state.replace(b'"6.00"', b'"6.0"').replace(b'"pot":', b'"pit":')
    lazy = lazy_record(ContributionsApplied, [spoilt]).data
    for read in (lambda: lazy.shares, lambda: lazy.pot, lambda: naming(lazy, "postings", "A")):
        with pytest.raises(Damaged, match=f"position {row.position} cannot be read"):
            read()
    assert lazy_record(ContributionsApplied, [row.state[:-9]]) is None


def test_no_model_changes_what_it_reads():
    """A field is parsed by its own type, so a model's validators may only check."""
    seen, unseen = set(), list(event_types().values())
    while unseen:
        kind = unseen.pop()
        unseen += get_args(kind)
        if isinstance(kind, type) and issubclass(kind, BaseModel) and kind not in seen:
            seen.add(kind)
            decorators = kind.__pydantic_decorators__
            assert not decorators.field_validators, kind
            assert {x.info.mode for x in decorators.model_validators.values()} <= {"after"}, kind
            assert not any(x.validation_alias for x in kind.model_fields.values()), kind
            unseen += [field.annotation for field in kind.model_fields.values()]
