// A command's form, made from its schema, and the two steps of giving it: check, then confirm.
import { NOW, address, defaultLink, link } from "./address.js";
import { get, newId, send } from "./api.js";
import { acknowledgement, codes, decision, warnings } from "./decision.js";
import { card, columns, empty, fill, h, notice, soft, spaced, trouble } from "./dom.js";
import { fieldsOf } from "./fields.js";

// What a file gives, where a command takes one.
const FROM_FILE = ["rows", "days", "places", "read", "rulebook"];
// What can be typed or else come in a file.
const OR_FROM_FILE = ["flows", "accounts"];
const TIME = { type: "string", label: "Business time", description: "Now, unless you give `2025-06-10` or `2025-06-10 14:30` (the clearing house's time)" };

/** The fields of a `form` from the server. `time` changes what is said of `at`. */
export async function commandFields(form, values, { time = {}, needsFile = false } = {}) {
  const { type, id, by, at, confirm, expected_figures, expected_currency, ...own } = form.fields.properties;
  for (const name of form.takes_file ? FROM_FILE : []) delete own[name];
  const choices = await get("choices", { default: values.default });
  const required = [...form.fields.required ?? [], ...(time.required ? ["at"] : [])];
  const schema = { ...form.fields, required, properties: { ...own, ...form.file_options, at: { ...TIME, ...time } } };
  const only = (kind) => (choices.names[`${kind}s`].length === 1 && required.includes(kind) ? choices.names[`${kind}s`][0] : undefined);
  const known = form.type === "issue_default_notice"
    ? { default: unused("D", choices.names.defaults) }
    : { default: only("default"), ...(values.default && { service: only("service"), fund: only("fund") }) };
  const fields = fieldsOf(schema, { ...form.fields, choices }, { ...known, ...values });
  const lists = Object.entries(choices.names).map(([kind, names]) => h("datalist", { id: `known-${kind}` }, names.map((value) => h("option", { value }))));
  const onchange = () => fields.leaveOut(file.files.length ? OR_FROM_FILE : []);
  const file = form.takes_file && h("input", { type: "file", required: needsFile, onchange });
  return {
    element: h("div", {}, file && h("label.field", {}, "File", file), fields.element, lists),
    read: () => ({ type: form.type, ...fields.read() }),
  };
}

export function unused(letter, taken) {
  let number = 1;
  while (taken.includes(`${letter}${number}`)) number++;
  return `${letter}${number}`;
}

/**
 * `read` gives the command. `remedy` adds to a refusal, and `from` is the default to return to.
 * Nothing is recorded but what was previewed: the same fields and figures.
 */
export function giving(controls, read, { remedy = () => null, from } = {}) {
  const outcome = h("div", { "aria-live": "polite" });
  const waiting = () => fill(outcome, card("What it would do", null, empty("Check the figures to see them here. Nothing is recorded until you confirm.")));
  let id = newId();

  const fail = (problem) => {
    for (const { pointer } of problem.errors ?? []) form.elements[pointer.split("/")[1]]?.setAttribute?.("aria-invalid", "true");
    fill(outcome, trouble(problem), remedy(problem));
    outcome.scrollIntoView({ block: "nearest" });
  };
  const record = async (command, upload) => {
    const answer = await send("commands", { ...command, id }, upload);
    if (command.type === "propose") return location.assign(address("approvals", command.proposal, NOW));
    const unseen = answer.warnings?.filter((each) => !command.confirm?.includes(each.code));
    fill(outcome, notice("good", spaced(`${answer.status === "duplicate" ? "Already recorded" : "Recorded"} at position ${answer.position}.`,
      command.type === "correct" && link("See the correction", "history", id, NOW),
      (command.default ?? from) && ["Return to the default", defaultLink(command.default ?? from)])), warnings(unseen));
    outcome.querySelector("a")?.focus();
  };
  const check = async (why) => {
    const [upload, ...others] = [...form.querySelectorAll("[type=file]")].flatMap((each) => [...each.files]);
    if (others.length) throw new Error("Only one file can be sent at a time.");
    const checked = id;
    fill(outcome, card("What it would do", null, empty("Working it out…")));
    const command = await read();
    const preview = await send("previews", command, upload);
    const give = (final) => record(final, upload).catch((problem) =>
      (["figures_changed", "confirmation_required"].includes(problem.code) && !why ? check("Nothing was recorded: the log has moved since you checked. Here is what it would do now.").catch(fail) : fail(problem)));
    const shown = await decision(command, preview, preview.effects, confirmation(preview, command, give));
    if (checked !== id) return;
    fill(outcome, why && notice("warn", why), card("What it would do", preview.needs_approval && `This is ${preview.step}, so it needs a second person`,
      preview.read_in_words.map((line) => h("p", {}, line)), shown));
    outcome.querySelector("form :is(input, button)").focus({ preventScroll: true });
    outcome.scrollIntoView({ block: "nearest" });
  };
  const form = h("form", {
    "data-keep": true,
    onsubmit: (event) => (event.preventDefault(), check().catch(fail)),
    oninput: ({ target }) => (target.removeAttribute("aria-invalid"), (id = newId()), waiting()),
  }, controls, h("div.actions", {}, h("button.primary", {}, "Check the figures"), soft("Grey fields are optional.")));
  ([...form.elements].find((each) => each.required && !each.value) ?? form.querySelector(".primary")).setAttribute("data-first", "");
  waiting();
  return columns(h("div.card", {}, form), outcome, "form");
}

function confirmation(preview, command, give) {
  const note = h("input", { "aria-label": "Note for the approver", placeholder: "Note for the approver (optional)", maxlength: 500 });
  const proposal = `${command.type}-${newId().slice(0, 8)}`;
  const onsubmit = (event) => {
    event.preventDefault();
    const step = preview.needs_approval ? { type: "propose", proposal, command, reason: note.value.trim() || undefined } : command;
    give({ ...step, expected_figures: preview.figures, confirm: codes(preview.warnings) });
  };
  return h("form", { onsubmit }, acknowledgement(preview.warnings), h("p.actions", {}, preview.needs_approval && note,
    h("button.primary", {}, preview.needs_approval ? "Propose for approval" : "Record")));
}
