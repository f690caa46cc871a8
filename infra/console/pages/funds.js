// Each fund: what stands behind it, how it was sized, and what each member holds.
import { button, defaultLink, figure, memberLink } from "../address.js";
import { read } from "../api.js";
import { bar, card, columns, empty, h, heading, headline, notice, rule, soft, spaced, table, tag } from "../dom.js";
import { day, minor, money, percent, plural, sum, words } from "../format.js";
import { list, together } from "../list.js";
import { layerName } from "../names.js";
import { reverseDrill } from "./reverse-drill.js";

export const HOLDING = ["determined", "funded", "unfunded", "due"];

export async function funds(view) {
  const [all, sizings, short] = await Promise.all([read("funds"), read("determinations"), read("lists/defaults", { sort: "-uncovered", limit: 5 })]);
  const cards = await together(all.map(async (fund) => [columns(
    cover(fund, sizings.find((each) => each.determination.fund === fund.fund)),
    await together(Object.entries(fund.services).map(([service, count]) => holdings(service, count, fund.currency))),
    "reversed"), reverseDrill(fund, view)]));
  return [
    heading("Funds", "What would meet the next default, after the Defaulter's own resources",
      all.length > 0 && button("Fire drill", "drill"), view.session.roles.includes("operator") && button("What if", "what-if")),
    short.rows.filter((x) => minor(x.uncovered)).map((x) =>
      notice("warn", "The default of ", x.member, " (", defaultLink(x.default), ") leaves ", money(x.uncovered, x.currency), ` uncovered in ${words(x.fund)}.`)),
    cards.length ? cards : empty("No fund has a member at this point."),
  ];
}

function cover(fund, sizing) {
  const layers = [
    ...Object.entries(Object.keys(fund.pools).length && !minor(fund.capped_amount) ? fund.pools : { capped_amount: fund.capped_amount, ...fund.pools })
      .map(([layer, amount]) => [layerName(layer), "house", minor(amount)]),
    ["Funded", "members", minor(fund.funded)],
    ["Unfunded, paid in", "members", minor(fund.unfunded)],
  ];
  const held = sum(layers.map(([, , amount]) => amount));
  layers.push(["Called, not yet paid", "due", minor(fund.called)]);
  const whole = sum(layers.map(([, , amount]) => amount));
  const worst = sizing?.determination.combined_loss;
  const coverTwo = worst && sum(Object.values(worst.members));
  let reached = 0n;
  return card(`${words(fund.fund)} fund`, fund.currency,
    headline(["Size", money(fund.amount)], ["Resources held", money(held)],
      coverTwo > 0n && ["Against cover two", percent(held, coverTwo), held < coverTwo ? "bad" : ""]),
    h("div.waterfall", {}, table(["", "", ">"], layers.map(([title, kind, amount]) =>
      [title, bar(kind, (reached += amount) - amount, amount, whole), money(amount)]))),
    sizing && sized(sizing, worst, coverTwo));
}

const sized = ({ determination, comparison }, worst, coverTwo) => [
  h("h3", {}, "Sized on ", day(determination.day),
    comparison.previous_day && soft(` · ${comparison.amount.percent ?? "0.00"}% on `, day(comparison.previous_day))),
  worst && h("p.soft", {}, `Cover two: ${Object.keys(worst.members).join(" and ")} lose `, money(coverTwo), ` in ${worst.scenario} on `, day(worst.day), "."),
  table(["", "", ">"], determination.steps.map((step) => [words(step.name), rule(step.rule), money(step.amount)])),
];

const holdings = async (service, count, currency) => card(words(service), `${plural(count, "member")} · ${currency}`,
  await list("holdings", { service }, [
    ["Member", "member", (x) => spaced(memberLink(x.member), x.in_default && tag("In default", "bad"))],
    ...HOLDING.map((column) => [`>${words(column)}`, column, (x) => figure(x[column], x.member, { figure: column, service })]),
  ], { totals: true }));
