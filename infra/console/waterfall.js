// One fund's loss, drawn as the layers that have met it, in the order that the server gives.
import { figure, memberLink } from "./address.js";
import { bar, card, empty, h, headline, rule, soft, table } from "./dom.js";
import { minor, money, percent, words } from "./format.js";
import { list } from "./list.js";

export async function waterfall(name, x) {
  const [loss, uncovered] = [minor(x.loss), minor(x.uncovered)];
  return card(`${words(x.fund)} waterfall`, x.currency,
    (loss > 0n || minor(x.surplus) > 0n) && headline(
      ["Loss", money(loss)], ["Met", money(loss - uncovered)], ["Uncovered", money(uncovered), uncovered ? "bad" : ""],
      minor(x.surplus) > 0n && ["Margin unused", money(x.surplus)]),
    loss ? [drawing(x), h("h3", {}, "Who bears it"), await bearers(name, x.fund)] : empty("No loss has been recorded."));
}

function drawing(x) {
  const loss = minor(x.loss);
  let reached = 0n;
  const row = (title, kind, amount, rules = []) => [
    amount ? title : soft(title),
    rules.length > 0 && Object.assign(rule(rules.length > 1 ? `${rules[0]} …` : rules[0]), { title: rules.join("; ") }),
    bar(kind, (reached += amount) - amount, amount, loss), money(amount), soft(amount > 0n && percent(amount, loss)),
  ];
  const rows = x.layers.map((each) => row(each.label, each.side, minor(each.amount), each.rules));
  if (minor(x.uncovered)) rows.push(row("Uncovered", "uncovered", minor(x.uncovered)));
  return h("div.waterfall", {}, table(["Layer", "Rule", "", ">Applied", ">Share"], rows));
}

function bearers(name, fund) {
  const explained = (heading, field, which = field) =>
    [`>${heading}?`, field, (x) => figure(x[field], x.member, { figure: which, default: name, fund })];
  return list("bearers", { default: name, fund }, [
    ["Member", "member", (x) => memberLink(x.member)], explained("Contributions", "borne"), explained("Haircuts", "haircuts"),
    explained("Voluntary", "voluntary"), explained("At closure", "closure", "final_net_sum"), explained("Recovered", "recovered"),
  ], { totals: true, none: "No other member has lost anything." });
}
