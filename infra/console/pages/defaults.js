// The defaults, and one default from its notice onwards.
import { NOW, button, defaultLink, link, memberLink } from "../address.js";
import { read } from "../api.js";
import { author } from "../authors.js";
import { card, columns, h, heading, notice, rule, soft, spaced, tag } from "../dom.js";
import { closure, distribution, recoveries, voluntary } from "../endgame.js";
import { facts, isBlank } from "../facts.js";
import { day, minor, moment, money, words } from "../format.js";
import { list, section, together } from "../list.js";
import { layerName } from "../names.js";
import { waterfall } from "../waterfall.js";
import { auctionList } from "./auction.js";
import { whatNext } from "./calls.js";

// A section with more rows than this starts folded.
const UNFOLDED = 10;

export const defaults = (view) => (view.id ? oneDefault(view) : allDefaults(view));

const mayAct = ({ session, isPast }) => session.roles.includes("operator") && !isPast;
const inCurrency = (heading, field) => [heading, field, (x) => money(x[field], x.currency)];
const named = (heading, field) => [heading, field, (x) => words(x[field] ?? "")];

const allDefaults = async (view) => [
  heading("Defaults", null, mayAct(view) && button("Issue default notice", "steps", "issue_default_notice")),
  h("div.card", {}, await list("defaults", {}, [
    ["Default", "default", (x) => defaultLink(x.default)], ["Defaulter", "member", (x) => memberLink(x.member)], named("Fund", "fund"),
    ["Currency", "currency"], [">Loss", "loss"], [">Borne by members", "borne"], [">Uncovered", "uncovered"],
  ], { size: 25, none: "No member is in default at this point." })),
];

async function oneDefault(view) {
  const name = view.id;
  const [x, pending] = await Promise.all([read(["overviews", name]), read("lists/proposals", { default: name, pending: true, limit: 10 })]);
  const hasLoss = (fund) => minor(fund.loss) > 0n;
  const step = (type) => button(words(type), "steps", type, { default: name });
  const completed = x.funds.filter((each) => each.completed_on).map((each) => tag([`${words(each.fund)} completed `, day(each.completed_on)], "good"));
  const counted = (title, noun, body, open = x.counts[title.toLowerCase()] <= UNFOLDED) => {
    const count = x.counts[title.toLowerCase()];
    return count > 0 && section(title, count === 1 ? `1 ${noun}` : `${count.toLocaleString("en-GB")} ${title.toLowerCase()}`, () => body(name), { open });
  };
  const insurance = Object.fromEntries(x.funds.filter((each) => each.insurance).map((each) => [each.fund, each.insurance]));
  const [left, right] = await Promise.all([
    together(
      x.funds.toSorted((one, other) => hasLoss(other) - hasLoss(one)).map((fund) => waterfall(name, fund)),
      counted("Auctions", "auction", auctionList, completed.length < x.funds.length),
      x.funds.map((fund) => [distribution, voluntary, closure].map((part) => part(name, fund))),
      counted("Losses", "loss", losses), counted("Accounts", "account", accounts), counted("Portfolios", "portfolio", portfolios, false),
      counted("Certificates", "certificate", certificates, false), counted("Recoveries", "recovery", recoveries, false),
      !isBlank(x.agents) && section("Agents", null, () => facts(x.agents)),
      !isBlank(insurance) && section("Insurance", null, () => facts(insurance)),
      x.funds.some(hasLoss) && section("Waterfall, step by step", null, () => applications(name))),
    together(whatNext({ default: name }, view, pending.rows), timeline(name)),
  ]);
  return [
    heading(`Default ${name}`,
      spaced(memberLink(x.member), "· notice of", day(x.noticed_on), Object.assign(rule(x.ground), { title: x.ground_means ?? "" }), `· edition ${x.edition}`, completed),
      mayAct(view) && [step("record_margin_cover"), step("record_loss"), button("Other steps", "steps", null, { default: name })],
      button("Documents", "documents", null, { default: name }), button("Log", "log", null, { default: name }), button("History", "history", null, { default: name })),
    pending.rows.map((each) => notice("warn", link(words(each.type), "approvals", each.proposal), ` is waiting for approval. ${each.proposer} proposed it.`)),
    columns(left, right),
  ];
}

async function timeline(name) {
  const what = (x) => {
    const { fund, service, layer, ...about } = x.about;
    const events = Object.entries(x.events).map(([event, count]) => `${words(event)}${count > 1 ? ` ×${count.toLocaleString("en-GB")}` : ""}`);
    const names = [layer && events.length === 1 && layerName(layer), ...Object.values(about).filter((each) => each !== "house"), (service ?? fund) && words(service ?? fund)];
    const who = author(x.author);
    return [
      spaced(x.commands > 1
        ? link(events[0], "log", null, { default: name, type: Object.keys(x.events)[0], until: x.last })
        : link(events.join(", "), "log", String(x.position)), soft(spaced(names)), rule(x.rule)),
      h("div.soft.small", {}, link(moment(x.time), "defaults", name, { ...NOW, as_of: x.time }), who && [" · ", who]),
    ];
  };
  return h("div.timeline", {}, card("Timeline", "The latest first. A time shows the page as it then stood.",
    await list("timeline", { default: name }, [["", null, what], inCurrency(">", "amount")], { size: 12 })));
}

const losses = (name) => list("losses", { default: name }, [
  ["No.", "number", (x) => String(x.number)], named("Service", "service"), ["Account", "account"], named("Kind", "kind"),
  inCurrency(">Amount", "amount"), [">Outstanding", "outstanding"],
], { totals: true });

const accounts = (name) => list("accounts", { default: name }, [
  ["Account", "account"], ["Kind", "kind", (x) => words(x.kind ?? "house")], named("Standing", "status"),
  ["Backup?", "backup", (x) => x.backup && memberLink(x.backup)], [">Ported?", "ported"], inCurrency(">Cover left?", "cover"), inCurrency(">Net sum?", "net_sum"),
]);

const portfolios = (name) => list("portfolios", { default: name }, [
  ["Portfolio", "portfolio"], named("Service", "service"), named("Holds", "holds"), named("Standing", "status"),
  [">Hedging?", "hedging_costs"], inCurrency(">Loss", "loss"), [">Gain?", "gain"],
], { totals: true });

const atPosition = (x) => spaced(link(String(x.position), "log", String(x.position)), rule(x.rule));

const certificates = async (name) => [h("p.soft", {}, "Figures are cumulative."), await list("certificates", { default: name }, [
  ["Position", "position", atPosition], named("Fund", "fund"),
  [">Contribution applied", "contribution_applied"], inCurrency(">Net sum", "net_sum"), [">Insurance", "insurance"],
])];

const applications = (name) => list("applications", { default: name }, [
  ["Position", "position", atPosition], ["Day", "time", (x) => day(x.time)], named("Fund", "fund"), ["Loss", "loss", (x) => String(x.loss)],
  ["Layer", "layer", (x) => layerName(x.layer)], inCurrency(">Applied", "amount"),
], { totals: true });
