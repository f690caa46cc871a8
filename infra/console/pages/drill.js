// The fire drill: how deep each default would go, and each survivor's worst loss and call.
import { button, link, memberLink } from "../address.js";
import { read } from "../api.js";
import { card, columns, empty, heading, notice, soft, table } from "../dom.js";
import { day, minor, money, plural, words } from "../format.js";
import { longTable } from "../list.js";
import { layerName } from "../names.js";

const CASES_SHOWN = 25;

export async function drill({ query }) {
  const [pairs, settled] = [query.pairs === "true", query.settled === "true"];
  const report = await read("drill", { pairs, settled });
  const worst = (x) => [money(x?.amount ?? 0n), soft(x?.defaulters.join(", "))];
  return [
    heading("Fire drill", `Every member${pairs ? " and every pair" : ""} defaults, with any affiliates, under the latest stress scenarios${settled ? ", with every call paid" : ""}. Nothing is recorded.`,
      !pairs && button("Add every pair", "drill", null, { ...query, pairs: "true" })),
    Object.entries(report.left_out).map(([fund, why]) => notice("", `${words(fund)} is left out: ${why}`)),
    report.funds.map((x) => {
      const survivors = Object.entries(x.survivors).map(([member, its]) => [memberLink(member), ...worst(its.loss), ...worst(its.call)]);
      return columns(
        card(`${words(x.fund)}: the deepest of ${plural(x.cases.length, "case")}`,
          [`${plural(x.scenarios, "scenario")} on `, day(x.days.at(-1)), ` · ${x.currency}`],
          !settled && minor(x.unpaid) > 0n && notice("warn", money(x.unpaid), " is called and unpaid, and the drill does not count on it. ",
            link("Take it as paid", "drill", null, { ...query, settled: "true" })),
          table(["Defaulters", "Scenario", "Reaches", ">Loss", ">Uncovered"], x.cases.slice(0, CASES_SHOWN).map((each) =>
            [each.defaulters.join(", "), each.scenario, layerName(each.depth), money(each.loss), money(each.uncovered)]))),
        card("Each survivor's worst", x.currency, survivors.length ? longTable(["Member", ">Loss", "From", ">Call", "From"], survivors) : empty("There are none.")),
        "even");
    }),
  ];
}
