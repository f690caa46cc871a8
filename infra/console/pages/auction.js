// One auction, for staff: its terms, its participants, and the bids from which a winner is chosen.
import { button, defaultLink, link, memberLink, stepLink } from "../address.js";
import { read, send } from "../api.js";
import { card, empty, fill, h, heading, headline, notice, soft, spaced, tag, trouble } from "../dom.js";
import { minor, moment, money, plural, price, share, words, written } from "../format.js";
import { kept } from "../kept.js";
import { list, longTable } from "../list.js";

const standing = (x) => tag(words(x.status), { open: "warn", closed: "good", failed: "bad" }[x.status]);
export const bidderClass = (name) => words(name).replace(/s$/, "").replace("Non ", "Non-");

export const auctionList = (name) => list("auctions", { default: name }, [
  ["Auction", "auction", (x) => link(x.auction, "auction", x.auction, { default: name })], ["Portfolio", "portfolio"],
  ["Standing", "status", (x) => spaced(standing(x), x.status === "open" && x.closes_at && soft("until ", moment(x.closes_at)))],
  ["Bids", "bids_received", (x) => String(x.bids_received)], ["Won by?", "winners", (x) => spaced(x.winners.map(memberLink))],
  [">Loss?", "loss", (x) => money(x.loss, x.currency)], [">Gain?", "gain"],
], { totals: true });

export async function auction(view) {
  const which = { default: view.query.default, auction: view.id };
  const [{ auction: x, participants, winning_price, reserve_price }, rows] = await Promise.all([read("auction", which), participantList(which)]);
  const mayClose = x.status === "open" && !view.isPast && view.session.commands.includes("close_auction");
  return [
    heading(`Auction ${x.auction}`, spaced(standing(x), "in the default", defaultLink(which.default), `· ${words(x.service)} · portfolio ${x.portfolio}`),
      mayClose && [button("Enter a bid", "steps", "submit_bid", which), button("End with no sale", "steps", "fail_auction", which)]),
    card("Terms", x.currency, x.description && h("p", {}, x.description), headline(
      ["Opened", moment(x.opened_at)], x.closes_at && ["Bids close", moment(x.closes_at)], ["Bids received", String(x.bids_received)],
      winning_price && ["Winning price", money(winning_price)], reserve_price && ["Reserve Price", money(reserve_price)],
      minor(x.loss) > 0n && ["Auction Loss", money(x.loss), "bad"], minor(x.gain) > 0n && ["Gain", money(x.gain)])),
    mayClose && bids(which, x, view),
    card("Participants", x.status === "closed" ? plural(participants, "participant") : "Bids are sealed until the auction is won", rows),
  ];
}

const participantList = (which) => list("participants", which, [
  ["Member", "member", (x) => memberLink(x.member)], ["Standing?", "standing", (x) => words(x.standing ?? "")],
  [">AIP Ratio?", "aip_ratio", (x) => share(x.aip_ratio)], [">At stake?", "at_stake"], [">Bid?", "price"], [">For?", "share", (x) => share(x.share)],
  ["Outcome?", "outcome", (x) => (x.outcome === "won" ? tag("Winner", "good") : x.outcome === "winners" ? "Ranks with the winner" : bidderClass(x.outcome ?? ""))],
  [">Has lost?", "borne"],
], { size: 25, none: "No member has a stake in it." });

/** The bids are asked for only when the operator says so, since each look goes in the log. */
function bids(which, x, { refresh }) {
  const [look, outcome] = [kept("look", {}), h("div")];
  const show = (text) => h("button.primary", {
    onclick: () => send("bid-views", which).then((shown) => (Object.assign(look, shown, { of: x.bids_received }), refresh()), (problem) => fill(outcome, trouble(problem))),
  }, text);
  const isEarly = x.closes_at && new Date(x.closes_at) > new Date();
  return card("Choose the winner", look.bids && ["Your look is recorded at ", link(`position ${look.position}`, "log", String(look.position))], outcome,
    isEarly && notice("warn", "Members have been told that they can bid until ", moment(x.closes_at), "."),
    !look.bids
      ? x.bids_received ? h("p.actions", {}, show("Show the bids"), soft("The log will record that you looked.")) : empty("No bid has been received.")
      : [x.bids_received > look.of && notice("warn", `${plural(x.bids_received - look.of, "more bid")} came after you looked. `, show("Show the bids again")),
        ranking(which, look, x.currency)]);
}

function ranking(which, look, currency) {
  const accept = (bid) => {
    const paid = minor(bid.price);
    return stepLink("Accept this bid", "close_auction", { ...which, winner: bid.member, [paid > 0n ? "gain" : "loss"]: written(paid > 0n ? paid : -paid) });
  };
  return [
    h("p.soft", {}, "The best bid is first. Accepting one suggests its price as the loss or gain: add any change in the portfolio's value since the last margin run.",
      look.reserve_price && [" The Reserve Price is ", money(look.reserve_price, currency), "."]),
    longTable(["Rank", "Bidder", "The bidder", ">For", ">Price of the whole", ""], look.bids.map((bid) => [
      String(bid.rank), spaced(bid.member, bid.submitted_by && soft(`by ${bid.submitted_by}`), bid.meets_reserve === false && tag("Below the reserve", "bad")),
      price(bid.price, currency, "pays", "is paid"), share(bid.share), money(bid.for_the_whole), accept(bid),
    ]), { name: "ranking" }),
  ];
}
