// What follows the funds: loss distribution, voluntary payments, a service's closure, and recoveries.
import { link, memberLink } from "./address.js";
import { h, headline, rule, soft, spaced, table, tag } from "./dom.js";
import { day, minor, money, words } from "./format.js";
import { list, longTable, section } from "./list.js";

const MEMBER = ["Member", "member", (x) => memberLink(x.member)];

export const distribution = (name, { fund, currency, distribution: x }) => x && section(`Loss distribution in ${words(fund)}`,
  spaced(x.ended_on ? ["ended ", day(x.ended_on)] : tag("Running", "warn"), `· ${currency}`), async () => [
    h("p.soft", {}, spaced(words(x.method), rule(x.rule), "· from", day(x.started_on),
      !x.ended_on && x.cut_off && h("span", {}, "until ", day(x.cut_off), " at the latest"),
      x.limit_reached_on && tag(["Limit reached ", day(x.limit_reached_on)], "warn"))),
    x.days.length > 0 && longTable(["Day", ">Uncovered loss", ">Cash gains", ">Taken that day"],
      x.days.map((each) => [day(each.day), money(each.uncovered_loss), money(each.cash_gains), money(each.taken)]), { name: `days/${fund}` }),
    await list("limits", { default: name, fund },
      [MEMBER, [">Limit", "limit"], [">Counted towards it", "counted"], [">Charges paid?", "paid"], [">Charges unpaid?", "unpaid"]], { totals: true }),
    x.ballots.length > 0 && table(["Ballot", ">Votes for", ">Against", "Result"], x.ballots.map((ballot) => [
      spaced(String(ballot.number), rule(ballot.rule)), String(ballot.in_favour), String(ballot.against),
      ballot.carried == null ? tag("Open", "warn") : ballot.carried ? tag("Carried", "good") : spaced(tag("Lost", "bad"), soft(ballot.why_lost)),
    ])),
  ], { open: !x.ended_on });

export const voluntary = (_, { fund, currency, voluntary: x, closure: closing }) => x &&
  section(`Voluntary payments in ${words(fund)}`, ["due by ", day(x.due_on), ` · ${currency}`], () => [
    rule(x.rule), headline(["Shortfall", money(x.shortfall)], ["Accepted", money(x.accepted)],
      minor(x.declined) > 0n && ["Declined", money(x.declined)], minor(x.released) > 0n && ["Given back", money(x.released)]),
  ], { open: !closing });

export const closure = (_, { fund, currency, completed_on, closure: x }) => x &&
  section(`Closure of ${words(fund)}`, [x.closed_on ? "final account of " : "contracts close out on ", day(x.closed_on ?? x.close_out_on), ` · ${currency}`], async () => [
    h("p.soft", {}, spaced(rule(x.rule), x.closed_on && h("span", {}, "Shortfall ", money(x.shortfall), " · a positive sum is owed to the member"))),
    await list("final-accounts", { fund }, [
      MEMBER, [">Share of shortfall", "share_of_shortfall"], [">Final net sum", "net_sum"], [">Redetermined by?", "redetermined"], [">Not yet settled?", "unsettled"],
    ], { totals: true, none: "The final account has not been taken." }),
  ], { open: !completed_on });

export const recoveries = (name) => list("recoveries", { default: name }, [
  ["Day", "position", (x) => link(day(x.day), "log", String(x.position))], ["Fund", "fund", (x) => words(x.fund)],
  ["For", "stake", (x) => spaced(x.stake === "retained" ? "Kept by the clearing house" : words(x.stake), rule(x.rule))],
  ["To", "payee"], [">Repaid", "amount", (x) => money(x.amount, x.currency)],
], { totals: true });
