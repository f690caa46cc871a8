// The proposals, and one proposal's figures with the means to approve or reject them.
import { NOW, defaultLink, link } from "../address.js";
import { get, newId, read, send } from "../api.js";
import { acknowledgement, codes, decision } from "../decision.js";
import { card, columns, empty, fill, h, heading, notice, soft, spaced, tag, trouble } from "../dom.js";
import { effects, eventFacts, fold } from "../facts.js";
import { inBrief, moment, words } from "../format.js";
import { list, longTable } from "../list.js";

const MOST_DESCRIBED = 10;

const standing = (name) => tag(words(name), { pending: "warn", approved: "good", lapsed: "bad" }[name]);

export const approvals = (view) => (view.id ? oneProposal(view) : allProposals(view));

async function allProposals({ session, isPast }) {
  const proposals = (pending, last, none) => list("proposals", { pending }, [
    ["Step", "type", (x) => link(words(x.type), "approvals", x.proposal)], ["For", "default", (x) => spaced(x.default, x.about.map(words))],
    ["Proposed by", "proposer"], ["Dated", "time", (x) => moment(x.time)], last,
  ], { size: 20, none });
  const [place, waiting, closed] = await Promise.all([
    read("point"), proposals(true, ["Note", "reason"], "Nothing is waiting."),
    proposals(false, ["Outcome", "standing", (x) => spaced(standing(x.standing), `by ${x.closed_by}`)], "No proposal has been closed."),
  ]);
  return [
    heading("Approvals", "Notices, certificates, attributions and calls take effect when a second person approves their figures"),
    !place.four_eyes && notice("warn", "Four eyes are off, so one operator can take any step alone. ",
      !isPast && session.commands.includes("set_four_eyes") && link("Switch them on", "steps", "set_four_eyes", { required: "true" })),
    card("Waiting", null, waiting), card("Closed", null, closed),
  ];
}

async function oneProposal(view) {
  const now = await read(["proposals", view.id]);
  const { proposal, lapsed } = now;
  const { type, ...fields } = proposal.command;
  const isPending = proposal.standing === "pending";
  const controls = isPending && !view.isPast && choice(now, view);
  const abridged = proposal.summary?.abridged && (now.impact
    ? fold(soft("Those are the first of each type. Show them all"), async () => effects((await get(["proposals", view.id], { whole: true })).proposal.effects))
    : empty("The proposal keeps only the first events of each type."));
  return [
    heading(type === "correct" ? "Correction" : words(type), spaced(standing(lapsed ? "lapsed" : proposal.standing), fields.default && type !== "issue_default_notice" && [defaultLink(fields.default), "·"],
      `proposed by ${proposal.proposer} ·`, link(`position ${proposal.position}`, "log", String(proposal.position)))),
    lapsed && trouble({ message: lapsed }),
    !isPending && notice(proposal.standing === "approved" ? "good" : "", spaced(
      `${words(proposal.standing)} by ${proposal.closed_by} at`,
      link(`position ${proposal.closed_position}`, "log", String(proposal.closed_position), NOW),
      proposal.closing_reason && `· ${proposal.closing_reason}`,
      proposal.standing === "approved" && ["·", link(type === "correct" ? "see what it changed" : "see it in the history", "history", `step-of:${proposal.proposal}`, NOW)],
      proposal.standing === "approved" && fields.default && ["· see the default", defaultLink(fields.default)])),
    columns(
      card("The figures", h("code", { title: proposal.figures }, proposal.figures.slice(0, 16)), now.impact
        ? await decision(proposal.command, now, proposal.effects, controls)
        : [h("p", {}, soft("Dated "), moment(proposal.time)), controls, type === "correct" ? fold(soft("The events"), () => effects(proposal.effects)) : effects(proposal.effects)], abridged),
      card("The step", `This is ${proposal.step}`, proposal.reason && notice("", `${proposal.proposer}: ${proposal.reason}`), type === "correct" ? await amendments(proposal.proposal, fields) : eventFacts(fields))),
  ];
}

async function amendments(name, { reason, void: voided = [], replace = {}, insert = [] }) {
  const ids = [...voided, ...Object.keys(replace)].slice(0, MOST_DESCRIBED);
  const found = new Map(await Promise.all(ids.map(async (id) => [id, await get(["history", id]).then((x) => x.command, () => null)])));
  const brief = (x) => `${words(x.type)}: ${inBrief(x)}`;
  const was = (x) => x.corrections.find((each) => each.correction === `step-of:${name}`)?.was ?? x.command;
  const its = (id) => link(found.get(id) ? brief(was(found.get(id))) : id, "history", id);
  const step = ({ type, ...fields }) => [h("b", {}, words(type)), eventFacts(fields)];
  const rows = [
    ...voided.map((id) => ["Void", its(id)]), ...Object.entries(replace).map(([id, x]) => ["Replace", [h("div", {}, its(id)), soft("with "), step(x)]]),
    ...insert.map((x) => ["Insert", step(x)]),
  ];
  return [reason && h("p", {}, reason), rows.length ? longTable(["", ""], rows, { size: 5 }) : empty("Its wording is sealed, since it holds a bid.")];
}

function choice({ proposal, lapsed, warnings }, { session, refresh }) {
  if (!session.commands.includes("reject")) return null;
  const isOwn = session.name === proposal.proposer;
  const mayApprove = session.commands.includes("approve") && !isOwn && !lapsed;
  const reason = h("input", { "aria-label": "Reason", placeholder: "Reason (optional)", maxlength: 500 });
  const outcome = h("div");
  const give = (type, fields) => {
    const id = newId(); // One id for each button, so that a second click is a duplicate.
    return (event) => {
      event.preventDefault();
      send("commands", { type, id, proposal: proposal.proposal, ...fields() }).then(() => refresh(), (problem) => fill(outcome, trouble(problem)));
    };
  };
  return h("div.part", {}, outcome,
    mayApprove
      ? h("form", { onsubmit: give("approve", () => ({ figures: proposal.figures, confirm: codes(warnings) })) }, acknowledgement(warnings),
        h("p.actions", {}, h("button.primary", {}, "Approve these figures"), soft("It takes effect at once, unless a figure has changed.")))
      : !lapsed && empty(isOwn ? "Another person must approve this." : "An approver must approve this."),
    h("p.actions", {}, reason,
      h("button", { onclick: give("reject", () => ({ reason: reason.value.trim() || undefined })) }, isOwn ? "Withdraw" : "Reject")));
}
