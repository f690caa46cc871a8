// One correction: any number of commands voided, replaced and inserted, previewed as a whole.
import { get } from "../api.js";
import { empty, fill, h, heading, notice, soft, spaced, tag, trouble } from "../dom.js";
import { commandFields, giving } from "../form.js";
import { day, inBrief, moment, words } from "../format.js";
import { allForms } from "./steps.js";

// How a refusal names each later command that the correction would upset.
const CONFLICT = /(?:^|; )([^;]+?) \((\w+), (\d{4}-\d\d-\d\d)\) would be refused/g;
const MOST_CONFLICTS_LISTED = 10;
const KEEPS_TIME = { description: "Leave it blank to keep the time and the place that it has" };
const NEEDS_TIME = { required: true, description: "When it happened: `2025-06-10` or `2025-06-10 14:30` (the clearing house's time)" };

export async function correct({ query, session }) {
  if (!session.commands.includes("correct")) return empty("Only an operator makes a correction.");
  const [forms, recent] = await Promise.all([allForms(), get("history", { limit: 200 })]);
  const [amendments, list, faults] = [new Map(), h("div"), h("div")];
  const changed = () => list.dispatchEvent(new Event("input", { bubbles: true }));

  /** `read` gives its part of the command. A second amendment of one id takes the first's place. */
  function add(key, title, body, read) {
    const remove = () => (amendments.delete(key), element.remove(), changed());
    const element = h("fieldset.amendment", {}, h("div.title", {}, h("span", {}, title), h("button.plain", { type: "button", onclick: remove }, "Remove")), body);
    amendments.get(key)?.element.remove();
    amendments.set(key, { element, read });
    list.append(element);
    changed();
  }
  const named = (action, x) => spaced(tag(action, "warn"), h("b", {}, words(x.type)), soft(spaced(inBrief(x.command), "·", moment(x.at))));
  const find = async (id) => (await get(["history", id])).command;

  const voiding = async (id) => add(id, named("Void", await find(id)), null, (all) => (all.void ??= []).push(id));
  async function replacing(id) {
    const x = await find(id);
    const form = forms.find((each) => each.type === x.type);
    if (!form) throw new Error(`${words(x.type)} can be voided, but not replaced here`);
    const { at, ...values } = x.command;
    const fields = await commandFields(form, values, { time: KEEPS_TIME, needsFile: x.withheld.length > 0 });
    const again = !form.takes_file && x.withheld.length > 0 &&
      notice("warn", `It also gave ${x.withheld.map(words).join(", ")}, which cannot be shown here. What you do not give again is dropped.`);
    add(id, named("Replace", x), [again, fields.element], (all) => ((all.replace ??= {})[id] = fields.read()));
  }
  async function inserting(before) {
    const later = before && (await find(before));
    const body = h("div");
    let fields = null;
    const choose = async ({ target }) => {
      const form = forms.find((each) => each.type === target.value);
      fields = form && (await commandFields(form, { default: later?.command.default, at: later?.at }, { time: NEEDS_TIME }));
      fill(body, fields?.element);
    };
    const step = h("select", { required: true, onchange: (event) => attempt(choose, event) },
      h("option"), forms.map((each) => h("option", { value: each.type }, words(each.type))));
    add(Symbol(), spaced(tag("Insert", "warn"), later && soft(`before ${words(later.type)} ${inBrief(later.command)}`)),
      [h("label.field", {}, "Step", step), body], (all) => (all.insert ??= []).push({ ...fields.read(), before }));
  }
  const attempt = (action, ...given) => action(...given).then(() => fill(faults), (problem) => fill(faults, trouble(problem)));
  const action = (text, what, id) => h("button", { type: "button", onclick: () => attempt(what, id?.()) }, text);

  const other = h("select", { "aria-label": "Another command" }, h("option", { value: "" }, "Another command…"),
    recent.commands.filter((x) => x.correctable && x.standing !== "voided")
      .map((x) => h("option", { value: x.id }, `${x.position} ${words(x.type)} ${inBrief(x.command)}`)));
  const ofOther = (what) => async () => other.value && what(other.value);
  const reason = h("input", { name: "reason", required: true, maxlength: 500, autocomplete: "off" });
  const read = () => {
    const command = { type: "correct", reason: reason.value.trim() };
    for (const each of amendments.values()) each.read(command);
    return command;
  };
  const conflicts = (problem) => {
    const upset = problem.code === "correction_conflicts" ? [...problem.message.matchAll(CONFLICT)] : [];
    const ids = upset.map(([, id]) => id);
    return ids.length > 0 && h("div.card", {},
      upset.slice(0, MOST_CONFLICTS_LISTED).map(([, id, type, on]) => h("p.actions", {}, h("b", { title: id }, words(type)), day(on),
        action("Void it too", voiding, () => id), action("Replace it too", replacing, () => id))),
      ids.length > 1 && h("p", {}, action(`Void all ${ids.length}`, async () => { for (const id of ids) await voiding(id); })));
  };

  await (query.void ? voiding(query.void) : query.replace ? replacing(query.replace) : inserting(query.before));
  return [
    heading("Make a correction", "Everything after it is decided again. Cash that has moved stays moved, and the difference falls due."),
    giving([
      h("label.field", {}, "Reason", reason), list, faults,
      h("p.actions", {}, other, action("Void", ofOther(voiding)), action("Replace", ofOther(replacing)), action("Insert a step", inserting)),
    ], read, { remedy: conflicts }),
  ];
}
