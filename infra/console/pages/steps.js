// Every command that the caller may give, and the form of each, made from its schema.
import { NOW, address, defaultLink, link } from "../address.js";
import { get, newId, send } from "../api.js";
import { card, columns, empty, fill, h, heading, notice, soft, spaced, table, trouble } from "../dom.js";
import { effects } from "../facts.js";
import { fieldsOf } from "../fields.js";
import { prose, words } from "../format.js";

// In the order of a default. A subject that is not named here follows under its own name.
const SUBJECTS = {
  defaults: "Notice and close-out", accounts: "Client accounts", agents: "Agents", auctions: "Auctions",
  waterfall: "The waterfall", funds: "Calls and payments", distribution: "Loss distribution",
  closure: "Voluntary payments and closure", recoveries: "Afterwards", sizing: "Sizing", contributions: "Contributions",
};
// The usual course of a default, which leads each subject's list.
const USUAL = [
  "issue_default_notice", "record_margin_cover", "record_loss", "register_account", "set_porting_window", "appoint_backup_member",
  "port_account", "form_portfolio", "open_auction", "submit_bid", "close_auction", "certify_default_loss", "issue_rule19_certificate",
  "attribute_losses", "start_loss_distribution", "record_cash_flows", "open_ballot", "invite_voluntary_payments",
  "record_voluntary_payment", "determine_insufficient_resources", "close_service", "record_recovery",
];
// These have pages of their own, under Approvals.
const SIGNED = ["propose", "approve", "reject"];
// What a file gives, where a command takes one.
const FROM_FILE = ["rows", "days", "places", "read", "rulebook"];

export async function steps(view) {
  const forms = (await get("commands")).filter((each) => !SIGNED.includes(each.type));
  if (!view.id) return catalogue(forms, view);
  const form = forms.find((each) => each.type === view.id);
  return form ? oneForm(form, view) : empty("That is not a step that you can take.");
}

function catalogue(forms, { query }) {
  const rank = ({ type }) => (USUAL.includes(type) ? USUAL.indexOf(type) : USUAL.length);
  const bySubject = Map.groupBy(forms.toSorted((one, other) => rank(one) - rank(other)), (form) => form.subject);
  const subjects = [...new Set([...Object.keys(SUBJECTS), ...bySubject.keys()])];
  const list = h("div.catalogue");
  const draw = (text) => fill(list, subjects.map((subject) => {
    const rows = (bySubject.get(subject) ?? [])
      .filter((form) => `${words(form.type)} ${form.description}`.toLowerCase().includes(text.toLowerCase()))
      .map((form) => [link(words(form.type), "steps", form.type, { ...query, ...NOW }), h("div.soft", {}, prose(form.description.split("\n\n")[0]))]);
    return rows.length > 0 && card(SUBJECTS[subject] ?? words(subject), null, table([""], rows.map((row) => [row])));
  }));
  const find = h("input", {
    type: "search", "aria-label": "Find a step", placeholder: "Find a step", autofocus: forms.length > 9,
    oninput: () => draw(find.value), onkeydown: (event) => event.key === "Enter" && list.querySelector("a")?.click(),
  });
  return [heading("Steps", query.default && `For the default ${query.default}`, find), draw("")];
}

async function suggestions(member) {
  if (member) return [];
  const [state, members] = await Promise.all([get("state"), get("members")]);
  const inDefaults = (part) => Object.values(state.defaults).flatMap((each) => Object.keys(each[part]));
  const lists = {
    members: members.map((each) => each.member), services: Object.keys(state.services), funds: Object.keys(state.funds),
    defaults: Object.keys(state.defaults), auctions: inDefaults("auctions"), portfolios: inDefaults("portfolios"), accounts: inDefaults("accounts"),
  };
  return Object.entries(lists).map(([name, values]) =>
    h("datalist", { id: `known-${name}` }, [...new Set(values)].map((value) => h("option", { value }))));
}

function schemaOf(form) {
  const { type, id, by, at, ...own } = form.fields.properties;
  for (const name of form.takes_file ? FROM_FILE : []) delete own[name];
  const time = { type: "string", label: "Business time", description: "Now, unless you give `2025-06-10` or `2025-06-10 14:30` (London)" };
  return { ...form.fields, properties: { ...own, ...form.file_options, ...(at && { at: time }) } };
}

async function oneForm(form, { query, session }) {
  const fields = fieldsOf(schemaOf(form), form.fields, { ...query, ...(session.member && { member: session.member }) });
  const file = form.takes_file && h("input", { id: "file", type: "file" });
  const outcome = h("div", { "aria-live": "polite" });
  const waiting = () => fill(outcome, !session.member && card("What it would do", null, empty("Check the figures to see them here. Nothing is recorded until you confirm.")));
  let id = newId();

  const fail = (problem) => {
    for (const { pointer } of problem.errors ?? []) element.elements[pointer.split("/")[1]]?.setAttribute?.("aria-invalid", "true");
    fill(outcome, trouble(problem));
  };
  const record = async (command, upload) => {
    const { position, status } = await send("commands", { ...command, id }, upload);
    if (command.type === "propose") return location.assign(address("approvals", command.proposal, NOW));
    fill(outcome, notice("good", spaced(`${status === "duplicate" ? "Already recorded" : "Recorded"} at position ${position}.`,
      command.default && !session.member && ["Return to the default", defaultLink(command.default)])));
    outcome.querySelector("a")?.focus();
  };
  const check = async () => {
    // What is confirmed is what was checked, whatever is typed meanwhile.
    const [command, upload, checked] = [{ type: form.type, ...fields.read() }, file?.files?.[0], id];
    if (session.member) return record(command);
    const preview = await send("previews", command, upload);
    if (checked !== id) return;
    fill(outcome, confirmation(preview, command, (final) => record(final, upload).catch(fail)));
    outcome.querySelector("input, button").focus();
  };
  const element = h("form", {
    "data-keep": true,
    onsubmit: (event) => (event.preventDefault(), check().catch(fail)),
    oninput: ({ target }) => (target.removeAttribute("aria-invalid"), (id = newId()), waiting()),
  },
  file && h("div.field", {}, h("label", { for: "file" }, "File"), file), fields.element,
  h("div.actions", {}, h("button.primary", {}, session.member ? "Send" : "Check the figures"), soft("Grey fields are optional.")));
  ([...element.elements].find((each) => each.required && !each.value) ?? element.querySelector(".primary")).autofocus = true;
  waiting();
  return [
    heading(words(form.type), prose(form.description)),
    columns(h("div.card", {}, element), outcome, "even"),
    await suggestions(session.member),
  ];
}

function confirmation(preview, command, give) {
  const note = h("input", { "aria-label": "Note for the approver", placeholder: "Note for the approver (optional)", maxlength: 500 });
  const proposal = `${command.type}-${newId().slice(0, 8)}`;
  const onsubmit = (event) => {
    event.preventDefault();
    give(preview.needs_approval ? { type: "propose", proposal, command, reason: note.value.trim() || undefined } : command);
  };
  return card("What it would do", preview.needs_approval && `This is ${preview.step}, so it needs a second person`,
    h("form", { onsubmit }, h("p.actions", {}, preview.needs_approval && note,
      h("button.primary", {}, preview.needs_approval ? "Propose for approval" : "Record"))),
    effects(preview.effects));
}
