// What a member is invited to do: bid in auctions and vote in ballots. Each is confirmed in words.
import { link } from "../address.js";
import { newId, read, send } from "../api.js";
import { codes, warnings } from "../decision.js";
import { card, empty, fill, h, heading, headline, notice, rule, soft, spaced, tag, trouble } from "../dom.js";
import { day, localText, minor, moment, money, price, share, words } from "../format.js";
import { kept } from "../kept.js";
import { list } from "../list.js";
import { bidderClass } from "./auction.js";

const SUM = String.raw`(\d{1,3}(,\d{3})+|\d+)(\.\d{1,2})?`;
const OPEN_SHOWN = 8;

export async function invitations(view) {
  const { member } = view.session;
  if (!member) return empty("This page is for members.");
  const [{ rows }, ballots, all] = await Promise.all([read("lists/bids", { member, limit: 200 }), read(["ballots", member]), auctionsOf(member, view)]);
  const open = rows.filter((x) => x.status === "open");
  const asked = view.id ? open.filter((x) => x.auction === view.id && x.default === view.query.default) : open.slice(0, OPEN_SHOWN);
  return [
    heading("Bids and votes", open.length > 0 && "Your bid is sealed: no other member sees it while the auction is open"),
    h("div.invitations", {}, ballots.map((x) => ballot(x, view)), asked.map((x) => bidding(x, view))),
    !ballots.length && !open.length && empty("No auction or ballot is open."),
    rows.length > 0 && card("Your auctions", null, all),
  ];
}

/** Whether the time for an auction's bids, or a ballot's votes, has passed. */
export const isOver = (x) => (x.closes_at ? new Date(x.closes_at) < new Date()
  : Boolean(x.closes_on) && x.closes_on < localText(new Date()).slice(0, 10));

function result(x) {
  if (x.status === "open") return tag("Open", "warn");
  if (x.status === "failed") return "No sale";
  return x.has_won ? tag("Won", "good") : spaced("Sold to another", x.bidder_class && x.bidder_class !== "winners" && tag(bidderClass(x.bidder_class)));
}

export const auctionsOf = (member, { session, isPast }, options) => list("bids", { member }, [
  ["Auction", "auction", (x) => [x.auction, soft(` · ${x.default} · ${words(x.service)}`)]],
  ["Result", "status", (x) => spaced(result(x), x.status === "open" && session.member && !isPast &&
    link(x.price ? "Change bid" : "Bid", "invitations", x.auction, { default: x.default }))],
  ["Own bid?", "price", (x) => x.price && price(x.price, x.currency, "To pay", "To be paid")],
  [">At stake?", "at_stake", (x) => money(x.at_stake, x.currency)], [">Lost?", "borne"],
], options);

/** Say what will be sent and wait to be told to. The receipt stays when the page is drawn again. */
function confirming(key, { refresh }) {
  const state = kept(key, {});
  const element = h("div", { "aria-live": "polite" }, state.receipt);
  const ask = (command, says, label, done, its) => {
    const id = newId();
    const onclick = () => send("commands", { ...command, id, confirm: codes(its) }).then((answer) => {
      state.receipt = [notice("good", h("b", {}, done), ` Your receipt is position ${answer.position} of the log.`), warnings(answer.warnings)];
      return refresh();
    }, (problem) => (problem.warnings ? ask(command, says, label, done, problem.warnings) : fill(element, trouble(problem))));
    fill(element, h("div.confirm", { "data-keep": true }, h("p", {}, says), warnings(its),
      h("p.actions", {}, h("button.primary", { type: "button", onclick }, label), h("button", { type: "button", onclick: () => fill(element) }, "Cancel"))));
    element.querySelector("button").focus();
  };
  return { element, ask };
}

function bidding(x, view) {
  const { element, ask } = confirming(`bid/${x.default}/${x.auction}`, view);
  const what = (part) => (Number(part) === 1 ? "the whole portfolio" : `${share(part)} of the portfolio`);
  const way = (value, text) => h("label", {}, h("input", { type: "radio", name: "way", value, required: true }), ` ${text}`);
  const onsubmit = (event) => {
    event.preventDefault();
    const { way: sign, amount, part } = Object.fromEntries(new FormData(event.target));
    const [whole, pence = ""] = amount.replaceAll(",", "").split(".");
    const bid = `${sign}${whole}.${pence.padEnd(2, "0")}`;
    ask({ type: "submit_bid", default: x.default, auction: x.auction, member: view.session.member, price: bid, share: part || undefined },
      [h("b", {}, price(bid, x.currency, "You will pay", "You will be paid")), ` to take ${what(part || x.for_sale)}, if you win.`, x.price && " This replaces your bid."],
      "Confirm the bid", "Your bid is received.");
  };
  const form = h("form", { onsubmit, oninput: () => (form.setAttribute("data-keep", ""), fill(element)) },
    h("p.actions", { role: "radiogroup", "aria-label": "Who pays" }, way("-", "I am to be paid"), way("", "I will pay")),
    h("p.actions", {},
      h("input", { name: "amount", required: true, pattern: SUM, title: "An amount with no sign, such as 1,250,000.00", inputmode: "decimal", autocomplete: "off",
        "aria-label": `Amount in ${x.currency}`, placeholder: `Amount in ${x.currency}` }),
      x.takes_parts && h("input", { name: "part", pattern: String.raw`0?\.\d+|1`, "aria-label": "Share", placeholder: "Share, such as 0.25 (optional)" }),
      h("button", {}, "Review the bid")));
  return card(`Auction ${x.auction}`, `${x.default} · ${words(x.service)}`,
    x.description && h("p", {}, x.description),
    headline(x.closes_at && ["Bids close", moment(x.closes_at)], minor(x.at_stake) > 0n && ["Your contributions at stake", money(x.at_stake, x.currency)]),
    minor(x.at_stake) > 0n && h("p.soft", {}, "If a loss reaches the members, it takes the stakes of those who did not bid first, then of those who bid below the winner."),
    x.price
      ? notice("", "Your bid: ", h("b", {}, price(x.price, x.currency, "you will pay", "you will be paid")), ` for ${what(x.share)}.`, x.received && [" Received ", moment(x.received), "."])
      : empty("You have not bid."),
    isOver(x) ? empty("The time for bids is over.") : !view.isPast && form, element);
}

function howCarried({ test, quorum, majority }) {
  if (test === "unanimous") return "It is carried only if every member votes for it.";
  if (test === "requisite") return `It is carried if more than ${share(quorum)} of the members vote, and those for it hold ${share(majority)} of the fund.`;
  return `It is carried if at least ${share(quorum)} of the members vote and none is against. The rule makes allowances in a small service.`;
}

function ballot(x, view) {
  const { element, ask } = confirming(`vote/${x.default}/${x.fund}`, view);
  const sum = (amount) => h("b", {}, money(amount, x.currency));
  const [name, taken] = [x.limit_effect === "trigger" ? "Trigger Amount" : "limit", x.method === "gains_haircut" ? "haircuts on your gains" : "charges"];
  const room = (limit, counted) => (minor(limit) > minor(counted) ? minor(limit) - minor(counted) : 0n);
  const until = (last) => last && [" It can run until ", day(last), "."];
  const ifCarried = () => [
    x.starts_afresh ? [`What you have paid stops counting, and your ${name} of `, sum(x.proposed_limit), " starts afresh. "]
      : [`Your ${name} rises from `, sum(x.limit), " to ", sum(x.proposed_limit), ". "],
    "You could lose a further ", sum(room(x.proposed_limit, x.starts_afresh ? 0n : x.counted)), ` in ${taken}`,
    x.limit_effect === "trigger" ? ", and more on the day that you pass it." : ".", until(x.proposed_cut_off),
  ];
  const ifLost = () => [
    `Your ${name} stays at `, sum(x.limit), ", of which ", sum(room(x.limit, x.counted)), " is left. ",
    x.limit_reached && x.limit_effect === "trigger" ? "Loss distribution ends at once, since a member has passed its own." : until(x.cut_off),
    " If a loss is still uncovered when it ends, the service may be closed and its contracts closed out.",
  ];
  const vote = (in_favour, side, means) => h("button", {
    onclick: () => ask({ type: "cast_vote", default: x.default, fund: x.fund, member: view.session.member, in_favour },
      [h("b", {}, `You vote ${side}.`), " A vote cannot be changed.", h("br"), `If the ballot is ${in_favour ? "carried" : "lost"}: `, means()], "Confirm the vote", "Your vote is received."),
  }, `Vote ${side}`);
  return card(`Ballot ${x.number} in ${words(x.fund)}`, spaced(x.default, rule(x.rule), x.closes_on && h("span", {}, "· vote by ", day(x.closes_on))),
    h("p", {}, h("b", {}, `Should loss distribution go on, with ${x.starts_afresh ? "every member's limit started afresh" : "higher limits for every member"}?`),
      " So far ", sum(x.counted), ` counts towards your ${name}.`),
    h("dl", {}, h("dt", {}, "If it is carried"), h("dd", {}, ifCarried()), h("dt", {}, "If it is lost"), h("dd", {}, ifLost())),
    h("p.soft", {}, howCarried(x), " The result binds you however you vote."),
    x.vote != null ? notice("", `You voted ${x.vote ? "for" : "against"}.`)
      : !view.isPast && (isOver(x) ? empty("The time for votes is over.") : h("p.actions", {}, vote(true, "for", ifCarried), vote(false, "against", ifLost))),
    element);
}
