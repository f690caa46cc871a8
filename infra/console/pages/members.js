// The members, and one member's position and statement. This is a member's own home page.
import { button, defaultLink, figure, link, memberLink } from "../address.js";
import { read } from "../api.js";
import { card, columns, h, heading, notice, rule, soft, spaced, table, tag } from "../dom.js";
import { day, minor, money, plural, words } from "../format.js";
import { list, together } from "../list.js";
import { whatNext } from "./calls.js";
import { download } from "./documents.js";
import { exposure } from "./exposure.js";
import { HOLDING } from "./funds.js";
import { auctionsOf, isOver } from "./invitations.js";

const MOVED = ["funded", "unfunded", "due"];
// Each cost's key, its title, and the figure that explains it.
const COSTS = [
  ["borne", "Contributions", "borne"], ["haircut", "Haircuts", "haircuts"], ["voluntary", "Voluntary", "voluntary"],
  ["closure", "At closure", "final_net_sum"], ["recovered", "Recovered", "recovered"],
];

export function members(view) {
  const member = view.id ?? view.session.member;
  return member ? oneMember(member, view) : allMembers();
}

const allMembers = async () => [
  heading("Members"),
  h("div.card", {}, await list("members", {}, [
    ["Member", "member", (x) => memberLink(x.member)], ["Name?", "name"], ["Services", "services", (x) => x.services.map(words).join(", ")],
    ["Standing", "default", (x) => x.default && spaced(tag("In default", "bad"), defaultLink(x.default))],
  ], { size: 25, none: "No member has been admitted at this point." })),
];

async function oneMember(member, view) {
  const [position, ballots, next, auctions, atStake] = await Promise.all([
    read(["members", member]), read(["ballots", member]), whatNext({ member }, view), auctionsOf(member, view, { size: 5, none: "There has been none." }),
    exposure(member),
  ]);
  const isStaff = !view.session.member;
  const awaited = (what) => !isStaff && !view.isPast && notice("warn", what, " ", link("Go to bids and votes", "invitations"));
  return [
    heading(member, spaced(position.name, position.lei, position.default && tag("In default", "bad")),
      button("Explain every figure", "explain", member), button("Documents", "documents", null, { member }),
      isStaff && button("Log", "log", null, { member }),
      download("ISO 20022 report", ["contribution-reports", member], `${member}.secl.006.xml`)),
    ballots.some((x) => x.vote == null && !isOver(x)) && awaited("Your vote is asked for."),
    position.auctions.length > 0 && awaited(`${plural(position.auctions.length, "auction")} open for your bid.`),
    columns(
      [
        card("Contributions", null, table(["Service", "Currency", ...HOLDING.map((column) => `>${words(column)}`)],
          position.services.map(({ service, currency, holding }) =>
            [words(service), currency, ...HOLDING.map((column) => figure(holding[column], member, { figure: column, service }))]))),
        atStake,
        costs(position, isStaff),
        auctions.querySelector("table") && card("Auctions", null, auctions),
      ],
      next),
    await together(position.services.map((each) => statement(member, each, isStaff))),
  ];
}

function costs({ member, defaults }, isStaff) {
  const shown = COSTS.filter(([key]) => key === "borne" || defaults.some((each) => minor(each[key])));
  const rows = defaults.filter((each) => each.defaulter !== member).map((x) => {
    const cells = shown.map(([key, , name]) => figure(x[key], member, { figure: name, default: x.default, fund: x.fund }));
    return [spaced(isStaff ? defaultLink(x.default) : x.default, soft(x.defaulter)), `${words(x.fund)} (${x.currency})`, ...cells];
  });
  return rows.length > 0 && card("Cost of defaults", null, table(["Default", "Fund", ...shown.map(([, title]) => `>${title}`)], rows));
}

const statement = async (member, { service, currency }, isStaff) => h("div.statement", {}, card(`Statement: ${words(service)} (${currency})`, "The latest first",
  await list("statement", { member, service }, [
    ["Day", "position", (x) => day(x.time)],
    ["Event", "event", (x) => spaced(isStaff ? link(words(x.event), "log", String(x.position)) : words(x.event), x.default, rule(x.rule),
      x.currency !== currency && tag(x.currency))],
    ...MOVED.map((column) => [`>${words(column)}`, column, (x) => minor(x[column]) !== 0n && money(x[column])]),
  ], { totals: "Sum", none: "Nothing has moved." })));
