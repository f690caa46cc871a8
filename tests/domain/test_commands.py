"""A command's content is encoded once, and a copy never has another's."""

from hashlib import sha256

from domain.core.times import always_in
from domain.parsing import parse_command

CAP = {"type": "set_capped_amount", "fund": "é", "amount": 5}


def test_the_digest_is_of_sorted_ascii_json_without_the_id_or_conditions():
    hashed = '{"amount":"5.00","fund":"\\u00e9","type":"set_capped_amount"}'
    command = parse_command(CAP | {"id": "c1", "confirm": ["old_date"]})
    for each in (command, command.named("c2")):
        assert each.encoded().digest == sha256(hashed.encode()).hexdigest()
        assert each.encoded().json.decode() == (
            '{"type":"set_capped_amount","fund":"é","amount":"5.00"}'
        )
    assert (command.id, command.named("c2").id) == ("c1", "c2")


def test_a_copy_is_encoded_afresh():
    command = parse_command(CAP | {"at": "2025-06-02T09:00"})
    assert b'"2025-06-02T08:00:00+00:00"' in command.encoded().json
    assert b'"2025-06-02T00:00:00+00:00"' in command.placed(always_in("Asia/Tokyo")).encoded().json
    assert b'"7.00"' in command.model_copy(update={"amount": 700}).encoded().json
    assert (command.amount, command.model_fields_set) == (500, {*CAP, "at"})
