// What a person sees before recording or approving: who pays what, the warnings, and the date.
import { get } from "./api.js";
import { empty, h, headline, notice, soft, spaced } from "./dom.js";
import { effects, fold } from "./facts.js";
import { minor, moment, money, own, plural, price, sum, words } from "./format.js";
import { longTable } from "./list.js";
import { layerName, retitled } from "./names.js";

// A member's figures, the most telling first: each one's title, and what a rise and a fall mean.
const OF_MEMBERS = {
  borne: ["Contributions lost", "lose", "are relieved of"],
  haircuts: ["Haircuts and charges", "give up", "get back"],
  recovered: ["Recovered", "recover", "give back"],
  cash: ["Cash paid in", "pay", "are paid"],
  voluntary: ["Voluntary payments", "pay", "get back"],
  charges_due: ["Charges unpaid", "are charged", "are relieved of"],
  final_net_sum: ["Final net sum, owed to the member", "are owed", "owe"],
  due: ["Due from the member", "are called for", "are credited"],
  determined: ["Contribution determined"], funded: ["Funded contribution held"], unfunded: ["Unfunded contribution held"],
};
const OF_FUNDS = { amount: "Size of the fund", capped_amount: "Capped Amount left", surplus: "Margin Cover unused" };

const change = (x) => minor(x.after) - minor(x.before);
const size = (amount) => (amount < 0n ? -amount : amount);
const signed = (amount) => [amount > 0n && "+", money(amount)];
const figures = (x) => [money(x.before), money(x.after), h("b", {}, signed(change(x)))];
const HEADINGS = [">Before", ">After", ">Change"];
const where = (x) => [x.default, (x.service ?? x.fund) && words(x.service ?? x.fund), x.currency].filter(Boolean).join(" · ");

/** Members' movements of one figure in one place, in the order of OF_MEMBERS. */
function groups(movements) {
  const rank = (x) => Object.keys(OF_MEMBERS).indexOf(x.figure);
  const all = movements.filter((x) => x.member).toSorted((one, other) => rank(one) - rank(other));
  return [...Map.groupBy(all, (x) => `${x.figure} ${where(x)}`).values()];
}

function headlines(movements, leading) {
  const told = leading.flatMap((its) => [1n, -1n].map((way, at) => {
    const these = its.filter((x) => change(x) * way > 0n);
    const verb = OF_MEMBERS[its[0].figure]?.[at + 1];
    const who = these.length === 1 ? `${these[0].member} ${verb?.replace(/^are /, "is ").replace(/^(?!is )\w+/, "$&s")}` : `${these.length} members ${verb}`;
    return verb && these.length > 0 && [leading.length > 1 ? `${who} (${where(its[0])})` : who, money(size(sum(these.map(change))), its[0].currency)];
  }));
  const left = movements.filter((x) => x.figure === "uncovered")
    .map((x) => ["Left uncovered", money(x.after, x.currency), minor(x.after) ? "bad" : ""]);
  return [...told, ...left].some(Boolean) && headline(...told, ...left);
}

function byMember(its, isLeading) {
  const title = spaced(h("b", {}, OF_MEMBERS[its[0].figure]?.[0] ?? words(its[0].figure)), soft(`${where(its[0])} · ${plural(its.length, "member")}`));
  const total = { before: sum(its.map((x) => x.before)), after: sum(its.map((x) => x.after)) };
  const rows = () => longTable(["Member", ...HEADINGS],
    its.toSorted((one, other) => Number(size(change(other)) - size(change(one)))).map((x) => [x.member, ...figures(x)]),
    { size: 10, total: its.length > 1 && ["Total", ...figures(total)] });
  return isLeading ? h("div.part", {}, h("div", {}, title), rows()) : h("div.part", {}, fold(title, rows));
}

function ofFunds(movements) {
  const name = (x) => (x.figure.startsWith("applied.") ? `Met by: ${layerName(x.figure.slice(8))}` : OF_FUNDS[x.figure] ?? words(x.figure));
  return h("div.part", {}, longTable(["Figure", ...HEADINGS], movements.map((x) => [[name(x), soft(" ", h("small", {}, where(x)))], ...figures(x)])));
}

export function whoPays(movements) {
  const members = groups(movements);
  const leading = members.filter((its) => its[0].figure === members[0][0].figure).slice(0, 4);
  const funds = movements.filter((x) => !x.member);
  return [
    headlines(movements, leading),
    leading.map((its) => byMember(its, true)),
    funds.length > 0 && ofFunds(funds),
    members.filter((its) => !leading.includes(its)).map((its) => byMember(its, false)),
  ];
}

/** What a correction does to each member, with what it must now pay or be paid. */
export function correctedMembers(members) {
  const owing = (way) => members.filter((x) => minor(x.falls_due) * way > 0n);
  const totals = (way, verb) => [...Map.groupBy(owing(way), (x) => x.currency)].map(([currency, its]) =>
    [`${plural(its.length, "member")} ${verb}`, money(size(sum(its.map((x) => x.falls_due))), currency)]);
  const hasOthers = members.some((x) => x.figures.some((each) => minor(each.other_reasons)));
  const rows = members.flatMap((x) => x.figures.map((each) => [
    x.member, [each.title, soft(` (${x.currency})`)], ...figures(each), ...(hasOthers ? [money(each.other_reasons)] : []),
  ]));
  const due = [...totals(1n, "must pay"), ...totals(-1n, "must be paid")];
  return [
    due.length ? headline(...due) : empty("Nothing falls due."),
    hasOthers && notice("warn", "Some of the change is not this correction's doing: a later release decides these commands differently. That part is shown apart."),
    longTable(["Member", "Figure", ...HEADINGS, ...(hasOthers ? [">Of which, other reasons"] : [])], rows, { size: 12 }),
  ];
}

function corrected({ members, restated }, movements) {
  const funds = movements.filter((x) => !x.member);
  return [
    members.length ? correctedMembers(members) : empty("No member's figure changes."),
    funds.length > 0 && ofFunds(funds), empty(`${plural(restated, "command")} will be decided afresh.`),
  ];
}

export const warnings = (all = []) => all.map((x) => notice("warn", h("b", {}, "Warning: "), retitled(x.message)));

/** What matters most in a step whose figures do not show it. */
const IN_WORDS = {
  async issue_default_notice(x) {
    const [{ grounds }, { name }] = await Promise.all([get("choices"), get(["members", x.member]).catch(() => ({}))]);
    return [h("b", {}, `${x.member}${name ? ` (${name})` : ""} is declared in default`), ` on the ground ${x.ground}. `, own(grounds, x.ground)];
  },
  submit_bid: (x) => [h("b", {}, price(x.price, null, `${x.member} will pay`, `${x.member} will be paid`)), " if it wins."],
  close_auction: (x) => h("b", {}, `The auction ${x.auction} goes to ${x.winner ?? Object.keys(x.winners).join(", ")}.`),
};

/** The event that a command is named for, such as `auction_opened` for `open_auction`. */
function chief(type, events) {
  const likeness = (x) => type.split("_").filter((word) => x.type.includes(word.slice(0, 4))).length;
  return events.reduce((best, each) => (likeness(each) > likeness(best) ? each : best));
}

/** `impact` and `warnings` are a preview's or a pending proposal's. The `controls` act on it. */
export async function decision(command, { impact, correction, warnings: its }, events, controls) {
  const isQuiet = !impact.movements.length && !correction;
  const said = await own(IN_WORDS, command.type)?.(command);
  return [
    said && h("p.lead", {}, said),
    isQuiet ? [!events.some((x) => x.data.postings?.length) && empty("No money moves."), effects([chief(command.type, events)])] : correction ? corrected(correction, impact.movements) : whoPays(impact.movements),
    h("div.part", {}, warnings(its), h("p", {}, soft("Dated "), h("b", {}, moment(impact.time)))),
    controls,
    (!isQuiet || events.length > 1) && h("div.part", {}, fold(soft("The events, in full"), () => effects(events))),
  ];
}

/** A box that must be ticked before a form with warnings can be sent. */
export const acknowledgement = (all) => all?.length > 0 &&
  h("p", {}, h("label", {}, h("input", { type: "checkbox", required: true }), ` I have read the ${all.length > 1 ? "warnings" : "warning"}, and this is right`));

export const codes = (all) => (all?.length ? [...new Set(all.map((x) => x.code))] : undefined);
