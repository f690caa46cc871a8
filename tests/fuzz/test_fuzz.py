import pytest

from tests.fuzz.targets import TARGETS, Failure, fuzz

SLOW = {
    "commands_in_a_case": 10,
    "cases_mixed": 5,
    "corrected_slip": 5,
    "corrections_mixed": 4,
    "forged_bundle": 10,
    "damaged_bundle": 20,
    "rulebook": 20,
}


@pytest.mark.parametrize("target", TARGETS)
def test_no_input_gives_a_traceback_or_a_wrong_reading(target):
    for seed in range(SLOW.get(target, 60)):
        fuzz(target, seed)


def test_a_parser_that_lets_an_error_out_is_caught_with_its_seed(monkeypatch):
    monkeypatch.setattr("tests.fuzz.targets.decode", lambda content, name: content.decode())
    with pytest.raises(Failure, match=r"UnicodeDecodeError(.|\n)*--first \d+"):
        for seed in range(200):
            fuzz("json_message", seed)
