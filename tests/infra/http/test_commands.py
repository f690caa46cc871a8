import gzip
from concurrent.futures import ThreadPoolExecutor

import pytest

from domain.catalogue import COMMAND_TYPES
from infra.files.rulebooks import EDITIONS
from tests.house import M
from tests.infra.http.site import NOTICE, problem

ADMIT = {"type": "admit_member", "member": "ELM", "services": ["swapclear"]}
JSON = {"Content-Type": "application/json"}
MARGINS = {"type": "record_margins", "service": "swapclear"}
CSV = b"day,member,end_of_day,peak\n2025-06-02,ALDER,100,120\n"


@pytest.fixture
def olive(site):
    return site.with_members().person("olive", "operator")


def test_a_command_happens_once_and_is_signed_by_its_credential(site, olive):
    first = olive.post("/api/commands", json=ADMIT | {"id": "c1"})
    again = olive.post("/api/commands", json=ADMIT, headers={"Idempotency-Key": "c1"})
    position = site.house.state()["position"]
    assert (first.status_code, again.status_code) == (201, 200)
    assert first.json() == {"id": "c1", "status": "accepted", "position": position}
    assert again.json() == {"id": "c1", "status": "duplicate", "position": position}
    assert olive.read(f"events/{position}")["commandby"] == "olive"
    problem(olive.give(**ADMIT | {"member": "FIR"}, id="c1"), 409, "id_conflict")
    problem(olive.give(**ADMIT, by="arthur"), 403, "not_allowed")


def test_callers_at_once_each_read_their_own_writes(site, olive):
    def admit_and_read(number):
        written = olive.give(**ADMIT | {"member": f"M{number}"}).json()["position"]
        state = olive.get("/api/state")
        assert int(state.headers["Backstop-Position"]) >= written
        return f"M{number}" in state.json()["services"]["swapclear"]["members"]

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(admit_and_read, range(18))) == [True] * 18


def test_a_json_number_never_passes_through_a_float(site, olive):
    body = '{"type":"set_capped_amount","id":"c","fund":"rates","amount":900719925474099.31}'
    olive.post("/api/commands", content=body, headers=JSON)
    assert olive.read("state")["funds"]["rates"]["capped_amount"] == "900719925474099.31"


def test_a_refusal_has_its_code_and_rule(olive):
    olive.give(**NOTICE)
    refused = olive.give("call_unfunded", id="c9", default="D1", service="swapclear")
    document = problem(refused, 409, "trigger_not_met")
    assert document["id"] == "c9"
    assert document["rule"].startswith("S8")


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"", "not valid JSON"),
        (b"\xff\xfe\xfd", "not UTF-8"),
        (b"[]", "must be a mapping"),
        (b"[" * 10_000, "nested"),
        (b'{"type":"settle_calls","service":"swapclear"}', "'id': is missing"),
        (b'{"type":"settle_cals","id":"c"}', "did you mean settle_calls?"),
        (b'{"type":"settle_calls","id":"c","id":"d"}', "repeated"),
        (b'{"type":"settle_calls","id":"c","service":"x","\\ud800":1}', "unicode"),
        (b'{"type":"adopt_rulebook","id":"c","file":"rules.yaml"}', "reads no paths"),
        (b'{"type":"propose","command":{"type":"adopt_rulebook","file":"a"}}', "reads no paths"),
    ],
)
def test_a_malformed_command_is_told_why(olive, body, cause):
    response = olive.post("/api/commands", content=body, headers=JSON)
    assert cause in problem(response, 400, "malformed")["detail"]


def test_each_fault_points_at_its_field(olive):
    response = olive.give("set_capped_amount", amount="1.005")
    errors = problem(response, 400, "malformed")["errors"]
    assert [each["pointer"] for each in errors] == ["/fund", "/amount"]


def test_a_command_must_say_that_it_is_json(olive):
    problem(olive.post("/api/commands", content="{}"), 415, "unsupported_media_type")


def test_an_upload_is_the_same_command_however_it_is_packed(site, olive):
    command = MARGINS | {"id": "u1"}
    assert olive.upload(command, "../../margins.csv", CSV).status_code == 201
    assert olive.upload(command, "m.csv.gz", gzip.compress(CSV)).json()["status"] == "duplicate"


def test_an_upload_says_what_was_read_under_the_senders_name(olive):
    answer = olive.upload(MARGINS | {"id": "u1"}, "margins.csv", CSV).json()
    assert (answer["read"]["tables"], answer["read"]["rows"]) == (["margins.csv"], 1)


def test_a_bad_upload_names_the_senders_file_and_line(olive):
    bad = olive.upload(MARGINS, "june.csv", CSV + b"2025-06-02,BIRCH,lots,1\n")
    assert problem(bad, 400, "malformed")["detail"].startswith("june.csv, line 3")
    unknown = olive.upload(MARGINS, "june.csv", CSV.replace(b"ALDER", b"ALDR"))
    assert problem(unknown, 409, "unknown_member")["detail"].startswith("june.csv, line 2")
    assert "goes only with" in problem(olive.upload(ADMIT, "a", b""), 400, "malformed")["detail"]


def test_an_uploaded_rulebook_goes_through_four_eyes(site, olive):
    text = (EDITIONS / "2025-01.yaml").read_text(encoding="utf-8")
    olive.give("set_four_eyes", required=True)
    adopt = {"type": "adopt_rulebook"}
    problem(olive.upload(adopt, "ours.yaml", text), 409, "approval_required")
    olive.upload({"type": "propose", "proposal": "P1", "command": adopt}, "ours.yaml", text)
    figures = olive.read("proposals/P1")["proposal"]["figures"]
    approved = site.person("arthur", "approver").give("approve", proposal="P1", figures=figures)
    assert approved.status_code == 201


def test_a_preview_gives_the_figures_and_writes_nothing(site, olive):
    before = site.house.state()
    command = {"type": "set_contribution", "service": "swapclear", "member": "BIRCH"}
    preview = olive.post("/api/previews", json=command | {"amount": 300 * M}).json()
    assert preview["effects"][0]["data"]["calls"][0]["amount"] == "50000000.00"
    assert (preview["step"], preview["needs_approval"]) == ("a call", False)
    problem(olive.post("/api/previews", json=NOTICE | {"member": "X"}), 409, "unknown_member")
    assert site.house.state() == before
    assert olive.give(**command, amount=1).status_code == 201


def test_a_step_is_proposed_shown_and_approved_by_another(site, olive):
    arthur = site.person("arthur", "approver")
    olive.give("set_four_eyes", required=True)
    problem(olive.give(**NOTICE), 409, "approval_required")
    olive.give("propose", proposal="P/1", command=NOTICE | {"at": "2025-06-10"})
    shown = arthur.read("proposals/P%2F1")
    assert (shown["lapsed"], shown["proposal"]["proposer"]) == (None, "olive")
    approval = {"proposal": "P/1", "figures": shown["proposal"]["figures"]}
    problem(olive.give("approve", **approval), 403, "not_allowed")
    both = site.person("olive", "operator", "approver")
    problem(both.give("approve", **approval), 409, "own_proposal")
    assert arthur.give("approve", **approval).status_code == 201
    assert olive.read("state", as_of="2025-06-10")["defaults"]["D1"]["member"] == "DAMSON"
    assert [x["closed_by"] for x in arthur.read("proposals")] == ["arthur"]


def test_a_proposal_shows_that_it_has_lapsed(site, olive):
    olive.give(**NOTICE)
    olive.give("record_loss", default="D1", service="swapclear", amount=M)
    olive.give("propose", proposal="P1", command={"type": "certify_default_loss", "default": "D1"})
    olive.give("record_loss", default="D1", service="swapclear", amount=1)
    assert "figures have changed" in olive.read("proposals/P1")["lapsed"]


def test_every_command_has_a_form_and_a_place_in_the_openapi_document(site):
    both = site.person("olive", "operator", "approver")
    forms = both.read("commands")
    assert [form["type"] for form in forms] == sorted(COMMAND_TYPES)
    assert [form["type"] for form in forms if not form["description"]] == []
    response = site.client().get("/openapi.json")
    schemas = response.json()["components"]["schemas"]
    assert schemas["AnyCommand"]["discriminator"]["mapping"].keys() == COMMAND_TYPES.keys()
    named = {each.split('"')[0] for each in response.text.split("#/components/schemas/")[1:]}
    assert named <= schemas.keys()


def test_a_warning_is_in_the_preview_the_answer_and_a_strict_refusal(olive):
    future = ADMIT | {"at": "2152-06-02"}
    preview = olive.post("/api/previews", json=future).json()
    assert [each["code"] for each in preview["warnings"]] == ["future_date"]
    olive.give(type="set_strict", required=True)
    refusal = olive.give(**future)
    problem(refusal, 409, "confirmation_required")
    answer = olive.give(**future, confirm=["future_date"], expected_figures=preview["figures"])
    assert answer.json()["warnings"] == refusal.json()["warnings"] == preview["warnings"]
