// Steps tried on a copy of the books at the point that is shown. Nothing is recorded.
import { get, send } from "../api.js";
import { here } from "../address.js";
import { warnings, whoPays } from "../decision.js";
import { card, columns, empty, fill, h, heading, notice, soft, spaced, tag, trouble } from "../dom.js";
import { fieldsOf } from "../fields.js";
import { commandFields, unused } from "../form.js";
import { inBrief, minor, words } from "../format.js";
import { allForms } from "./steps.js";

const A_DEFAULT = {
  required: ["member", "service", "loss"],
  properties: {
    member: { type: "string" }, service: { type: "string" },
    loss: { type: "number", description: "What is left after its margin" },
  },
};
const AT = { description: "Now, or at the point that is shown, unless you give another" };

export async function whatIf({ session }) {
  if (!session.roles.includes("operator")) return empty("Only an operator tries steps, since a trial could show sealed bids.");
  // Each trial of a close would be recorded as a look at the bids, and this page tries often.
  const forms = (await allForms()).filter((each) => each.type !== "close_auction");
  const choices = await get("choices");
  const [steps, list, outcome] = [new Set(), h("div"), h("div", { "aria-live": "polite" })];
  // Each imagined default, by its Defaulter.
  const supposed = new Map();
  let turn = 0;
  const waiting = () => (turn++, fill(outcome, card("What would happen", null, empty("Suppose a default, or add steps and try them."))));
  const attempt = (action) => (event) => {
    event.preventDefault();
    action().catch((problem) => fill(outcome, trouble(problem)));
  };

  async function add(type, values = {}, open = false) {
    const fields = await commandFields(forms.find((each) => each.type === type), values, { time: AT });
    const [brief, standing] = [soft(inBrief(values)), h("span")];
    const remove = () => (steps.delete(step), element.remove(), waiting());
    const element = h("details.amendment", { open, oninput: () => (fill(brief), waiting()) },
      h("summary", {}, spaced(h("b", {}, words(type)), brief, standing)), fields.element,
      h("button.plain", { type: "button", onclick: remove }, "Remove"));
    // A file's rows cannot be sent with a trial, though they can be typed.
    element.querySelector("label:has([type=file])")?.remove();
    const step = { read: fields.read, standing, remove, default: values.default };
    steps.add(step);
    list.append(element);
  }

  async function tryThem() {
    if (!steps.size) return waiting();
    const [tried, mine] = [[...steps], ++turn];
    fill(outcome, card("What would happen", null, empty("Working it out…")));
    const commands = tried.map((step) => step.read());
    const found = await send(`what-if?${new URLSearchParams(here().point)}`, { commands });
    if (mine !== turn) return;
    tried.forEach((step, at) => fill(step.standing, found.outcomes[at]?.status === "refused" && tag("Refused", "bad")));
    const refused = found.outcomes.findIndex((each) => each.status === "refused");
    fill(outcome,
      refused >= 0 && [notice("warn", `Step ${refused + 1}, ${words(commands[refused].type)}, would be refused. The figures stop before it.`), trouble(found.outcomes[refused])],
      card("What would happen", `From position ${found.start}. Nothing is recorded.`,
        refused < 0 && offerOfCall(commands, found.movements),
        found.movements.length ? whoPays(found.movements) : empty("No figure would change."),
        warnings(found.outcomes.flatMap((each) => each.warnings ?? []))));
    outcome.scrollIntoView({ block: "nearest" });
  }

  function offerOfCall(commands, movements) {
    const loss = commands.findLast((each) => each.type === "record_loss");
    const isShort = movements.some((x) => x.figure === "uncovered" && x.default === loss?.default && minor(x.after));
    const call = async () => {
      await add("call_unfunded", { default: loss.default, service: loss.service });
      await add("settle_calls", { default: loss.default, service: loss.service });
      await add("attribute_losses", { default: loss.default });
      await tryThem();
    };
    return isShort && !commands.some((x) => x.type === "call_unfunded" && x.default === loss.default) &&
      h("p", {}, h("button", { type: "button", onclick: attempt(call) }, "Add an unfunded call, and its payment"));
  }

  const only = choices.names.services.filter((each) => choices.survivors[each]?.length);
  const aDefault = fieldsOf(A_DEFAULT, { choices }, { service: only.length === 1 ? only[0] : undefined });
  async function suppose() {
    const { member, service, loss } = aDefault.read();
    const name = supposed.get(member) ?? unused("D", [...choices.names.defaults, ...supposed.values()]);
    supposed.set(member, name);
    // To suppose a member's default again is to try it with another loss.
    for (const step of steps) if (step.default === name) step.remove();
    await add("issue_default_notice", { default: name, member, ground: Object.keys(choices.grounds)[0] });
    await add("record_loss", { default: name, service, amount: loss });
    for (const type of ["certify_default_loss", "issue_rule19_certificate", "attribute_losses"]) await add(type, { default: name });
    await tryThem();
  }

  const another = h("select", { "aria-label": "Add a step", onchange: attempt(async () => {
    if (another.value) await add(another.value, { default: [...supposed.values()].at(-1) }, true);
    another.value = "";
    waiting();
  }) }, h("option", { value: "" }, "Add a step…"), forms.map((each) => h("option", { value: each.type }, words(each.type))));
  const suggestions = ["members", "services"].map((kind) => h("datalist", { id: `known-${kind}` }, choices.names[kind].map((value) => h("option", { value }))));
  waiting();
  return [
    heading("What if", "Try steps on a copy of the books, with no second person. Nothing is recorded."),
    columns([
      card("Suppose a default", null, h("form", { "data-keep": true, onsubmit: attempt(suppose) },
        aDefault.element, suggestions, h("div.actions", {}, h("button.primary", {}, "Suppose it")))),
      // A step may be folded away, where the browser could not point at a blank field.
      card("Steps", null, h("form", { novalidate: true, onsubmit: attempt(tryThem) },
        list, h("div.actions", {}, another, h("button", {}, "Try these steps")))),
    ], outcome, "form"),
  ];
}
