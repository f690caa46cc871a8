// What is due: the calls, and every deadline with the step that meets it.
import { defaultLink, figure, link, memberLink, stepLink } from "../address.js";
import { card, h, heading, rule, soft, spaced, tag } from "../dom.js";
import { day, moment, money, words } from "../format.js";
import { list, soon } from "../list.js";
import { retitled } from "../names.js";

export async function calls(view) {
  const itsDefault = ["Default?", "default", (x) => (view.session.member ? x.default : defaultLink(x.default))];
  const [deadlines, outstanding] = await Promise.all([
    list("deadlines", {}, [
      ["Due", "due_on", (x) => when(x) ?? soft("No fixed day")], ["From", "member", who], ["What", "what", (x) => what(x, view)], itsDefault,
      [">Amount", "amount", (x) => money(x.amount, x.currency)],
    ], { size: 15, none: "Nothing is due." }),
    list("calls", {}, [
      ["Member", "member", (x) => memberLink(x.member)], ["Service", "service", (x) => words(x.service)],
      ["For", "reason", (x) => spaced(words(x.reason), rule(x.rule))], itsDefault,
      ["Made", "made_on", (x) => day(x.made_on)], ["Due", "due_on", (x) => day(x.due_on)], ["Currency", "currency"], [">Called", "amount"],
      [">Outstanding", "outstanding", (x) => figure(x.outstanding, x.member, { figure: "due", service: x.service })],
    ], { size: 15, totals: true, none: "No call is outstanding." }),
  ]);
  return [
    heading("Calls and deadlines"),
    card("Deadlines", null, deadlines),
    card("Outstanding calls", "A negative sum is owed to the member", outstanding),
  ];
}

const when = (x) => (x.due_on ? spaced(x.until ? moment(x.until) : day(x.due_on), x.overdue && tag("Overdue", "bad")) : null);
const who = (x) => x.member ?? [x.party ? words(x.party) : "Clearing house", x.payee && ` to ${x.payee}`];

/** A step is a link only if this person may take it, and the server would accept it. */
function what(x, { session, isPast }, pending = [], about = null) {
  const may = (command) => !isPast && session.commands.includes(command);
  const waiting = pending.find((each) => each.type === x.command && each.about.every((name) => Object.values(x.fields).includes(name)));
  const text = x.what.replace(/\((\w+)\)$/, (_, name) => `(${words(name)})`);
  const known = { default: x.default, ...x.fields };
  const title = () => {
    if (x.fields.auction && x.command !== "open_auction") return link(text, "auction", x.fields.auction, { default: x.default });
    if (waiting || x.blocked || !may(x.command)) return text;
    if (session.member) return link(text, "invitations");
    return x.alike > 1 && x.member ? link(text, "calls") : stepLink(text, x.command, known);
  };
  const others = x.others.filter(may).map((command) => stepLink(words(command), command, known));
  return [
    h(x.optional || !x.command ? "span" : "b", {}, title()), " ", spaced(rule(x.rule), waiting && link(tag("Waiting for approval", "warn"), "approvals", waiting.proposal)),
    about && h("div.soft.small", {}, about),
    x.blocked && may(x.command) && h("div.soft.small", {}, `Not yet: ${retitled(x.blocked)}`),
    others.length > 0 && h("div.small", {}, soft("Or: "), others.flatMap((each, at) => [at > 0 && soft(" · "), each])),
  ];
}

/** `whose` is a default or a member. `pending` are the proposals that wait. */
export async function whatNext(whose, view, pending) {
  const about = (x) => [
    x.alike > 1 ? link(`and ${(x.alike - 1).toLocaleString("en-GB")} more like it`, "calls") : (x.member || x.party || x.payee) && who(x), when(x),
  ].filter(Boolean).flatMap((each, at) => [at > 0 && " · ", each]);
  return card("What next", null, await soon(list("deadlines", { ...whose, grouped: true }, [
    ["", null, (x) => what(x, view, pending, about(x))], [">", "amount", (x) => money(x.amount, x.currency)],
  ], { size: 8, none: "Nothing is due." }), "Trying each step…"));
}
