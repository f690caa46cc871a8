// The frame: who is signed in, which page is shown, and keeping it up to date.
import { NOW, POINT, address, here, link } from "./address.js";
import { follow, forgetToken, get, hasToken, read } from "./api.js";
import { empty, fill, h, notice, soft, spaced, tag, trouble } from "./dom.js";
import { prose, words } from "./format.js";
import { forgetPage } from "./kept.js";
import { learnNames } from "./names.js";
import { approvals } from "./pages/approvals.js";
import { auction } from "./pages/auction.js";
import { calls } from "./pages/calls.js";
import { changes } from "./pages/changes.js";
import { correct } from "./pages/correct.js";
import { defaults } from "./pages/defaults.js";
import { documents } from "./pages/documents.js";
import { drill } from "./pages/drill.js";
import { explain } from "./pages/explain.js";
import { funds } from "./pages/funds.js";
import { history as commands } from "./pages/history.js";
import { invitations } from "./pages/invitations.js";
import { log } from "./pages/log.js";
import { members } from "./pages/members.js";
import { reference } from "./pages/reference.js";
import { signIn } from "./pages/sign-in.js";
import { steps } from "./pages/steps.js";
import { tables } from "./pages/tables.js";
import { whatIf } from "./pages/what-if.js";
import { earlier, later, now, showPlace } from "./slider.js";

const PAGES = new Map(Object.entries({
  funds, defaults, members, calls, approvals, steps, documents, changes, log, explain, drill, tables, reference,
  auction, invitations, history: commands, correct, "what-if": whatIf,
}));
const SETTLE_MILLISECONDS = 200;
const main = document.querySelector("main");
const liveness = h("span", { role: "status" });
let session = null;
let listening = null;
let turn = 0;
let clicks = 0;
let shownKey = null;
let refreshing = null;
let isStale = false;
let isBehind = false;

function menu() {
  if (!session) return [];
  if (session.member) {
    return [["members", "Position"], ["calls", "Calls and deadlines"], ["invitations", "Bids and votes"], ["documents", "Documents"]];
  }
  return [
    ["funds", "Funds"], ["defaults", "Defaults"], ["members", "Members"], ["calls", "Calls and deadlines"],
    ["approvals", "Approvals"], session.roles.includes("operator") && ["steps", "Steps"],
    ["documents", "Documents"], ["history", "History"], ["log", "Log"],
  ].filter(Boolean);
}

function showFrame(page, place, pending = 0) {
  fill(document.querySelector("nav"), menu().map(([name, title]) =>
    h("a", { href: address(name), "aria-current": name === page && "page" },
      spaced(title, name === "approvals" && pending > 0 && tag(String(pending), "warn")))));
  fill(document.getElementById("who"), session && [
    liveness,
    place && !session.member && (place.four_eyes ? tag("Four eyes on", "good") : tag("Four eyes off")),
    session.name
      ? [h("span", {}, session.name, soft(` · ${session.member ?? session.roles.join(", ")}`)),
        h("button.plain", { onclick: () => signOut() }, "Sign out")]
      : tag("Read-only", "warn"),
  ]);
  const keys = (names, what) => h("span", {}, spaced(names.map((name) => h("kbd", {}, name)), what));
  fill(document.querySelector("footer"),
    session && [keys([`1–${menu().length}`], "pages"), keys(["[", "]"], "through time"), keys(["n"], "now")],
    session && !session.member && [link("Changes", "changes"), link("Read models", "tables")], link("API reference", "reference"),
    session?.notice && h("span", {}, prose(session.notice.replace(/^n/, "N"))));
  showPlace(place);
}

async function content(page, view) {
  try {
    return await (PAGES.get(page) ?? (() => empty("There is no such page.")))(view);
  } catch (problem) {
    if (!problem.code || problem.status === 401) throw problem;
    return problem.status === 404 ? notice("warn", trouble(problem).textContent) : trouble(problem);
  }
}

/** Show the page that the address names. A `quiet` showing is the log's doing, not the user's. */
async function show({ quiet = false } = {}) {
  const [mine, clicked] = [quiet ? turn : ++turn, clicks];
  const view = { ...here(), session, refresh: show };
  const page = view.page || menu()[0]?.[0];
  if (!session && page !== "reference") return showSignIn();
  if (!quiet) main.setAttribute("aria-busy", "true");
  try {
    // Neither the log nor the slider may wipe what someone is typing.
    const key = JSON.stringify([page, view.id, Object.entries(view.query).filter(([name]) => !POINT.includes(name))]);
    if (key !== shownKey && !quiet) forgetPage();
    const isKept = () => quiet && (page === "drill" || main.querySelector("[data-keep]") || main.querySelector("input:focus"));
    const [place, proposals, body] = await Promise.all([
      session && read("point"),
      session && !session.member ? read("lists/proposals", { pending: true, limit: 1 }) : {},
      isKept() || (key === shownKey && (page === "correct" || page === "what-if" || (page === "steps" && view.id))) ? null : content(page, view),
    ]);
    if (mine !== turn) return;
    // This drawing knows nothing of a fold opened, or a page turned, since it began.
    if (quiet && clicks !== clicked) return refreshSoon();
    keepingFocus(() => {
      showFrame(page, place, proposals.count);
      isBehind = !body || Boolean(isKept());
      if (!isBehind) replaceMain(body, key);
    });
    document.title = `${view.id ?? words(page)} · Backstop`;
  } catch (problem) {
    if (mine !== turn) return;
    if (problem.status === 401) return signOut(problem);
    if (!quiet) replaceMain([trouble(problem), link("Return to the present", page, view.id, NOW)]);
    if (!problem.code) throw problem;
  } finally {
    if (mine === turn && !quiet) main.removeAttribute("aria-busy");
  }
}

/** On the same page at another point, what was opened stays open. */
function replaceMain(body, key) {
  const folds = () => [...main.querySelectorAll("details[data-name]")];
  const was = new Map(folds().map((each) => [each.dataset.name, each.open]));
  fill(main, body);
  if (key === shownKey) {
    // Opening a fold may draw others inside it.
    for (let closed; (closed = folds().filter((each) => !each.open && was.get(each.dataset.name))).length; ) {
      for (const each of closed) Object.assign(each, { open: true }).dispatchEvent(new Event("toggle"));
    }
    for (const each of folds()) each.open = was.get(each.dataset.name) ?? each.open;
  } else {
    scrollTo(0, 0);
    (main.querySelector("[autofocus], [data-first]") ?? main).focus({ preventScroll: true });
  }
  shownKey = key;
}

function keepingFocus(change) {
  const controls = () => [...document.querySelectorAll("a, button, summary")];
  const focused = document.activeElement;
  const alike = () => controls().filter((each) => each.textContent === focused.textContent);
  const at = alike().indexOf(focused);
  change();
  if (document.activeElement === document.body && at >= 0) (alike()[at] ?? main).focus({ preventScroll: true });
}

function refreshSoon() {
  isStale = true;
  refreshing ??= setTimeout(async () => {
    isStale = false;
    await show({ quiet: true }).finally(() => (refreshing = null));
    if (isStale) refreshSoon();
  }, SETTLE_MILLISECONDS);
}

function showSignIn(problem) {
  showFrame();
  replaceMain(signIn(problem, start), "sign-in");
  main.removeAttribute("aria-busy");
}

function signOut(problem) {
  forgetToken();
  forgetPage();
  listening?.abort();
  session = null;
  turn++;
  if (!problem) history.replaceState(null, "", "#/");
  showSignIn(problem);
}

async function start() {
  try {
    session = await get("session");
    learnNames(session);
  } catch (problem) {
    return hasToken() || problem.status !== 401 ? signOut(problem) : show();
  }
  listening?.abort();
  listening = new AbortController();
  await show();
  follow(listening.signal, refreshSoon, (isLive) => fill(liveness, !isLive && tag("Not live: reconnecting", "bad")));
}

addEventListener("hashchange", () => show());
for (const type of ["pointerdown", "click"]) main.addEventListener(type, () => clicks++, { capture: true });
// What came while someone was typing a search is shown once they stop.
main.addEventListener("focusout", ({ target }) => isBehind && target.type === "search" && refreshSoon());
addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input:not([type=range]), select")) return;
  const page = menu()[Number(event.key) - 1];
  if (page) location.assign(address(page[0]));
  else if (session) ({ "[": earlier, "]": later, n: now })[event.key]?.();
});
document.getElementById("skip").addEventListener("click", () => main.focus());
start();
