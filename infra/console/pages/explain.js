// A member's figures, each opening down through its rules and arithmetic to the events.
import { link } from "../address.js";
import { read } from "../api.js";
import { empty, h, heading, notice, rule, soft, spaced } from "../dom.js";
import { day, money } from "../format.js";

const MOST_LINES = 40;
const MOST_DRAWN = 400;

/** Many steps are folded into a few runs, each of which opens in turn. */
function inRuns(steps) {
  if (steps.length <= MOST_LINES) return steps;
  const size = Math.max(MOST_LINES / 2, Math.ceil(steps.length / (MOST_LINES / 2)));
  return [...Map.groupBy(steps, (_, at) => at - (at % size))].map(([first, its]) =>
    ({ says: `Lines ${first + 1} to ${first + its.length} of ${steps.length}`, time: its[0].time, steps: its }));
}

export async function explain({ id: member, query, session }) {
  const explanation = await read(["explanations", member]);
  const isAsked = (x) => (!query.figure || x.name === query.figure) &&
    ["default", "fund", "service"].every((name) => !query[name] || !x[name] || x[name] === query[name]);
  const figures = explanation.figures.filter(isAsked);

  const lines = (steps) => steps.reduce((count, step) => count + 1 + lines(step.steps), 0);
  // A short one is drawn whole, so that the browser's own search finds what is folded.
  const isShort = lines(figures.flatMap((x) => x.movements)) <= MOST_DRAWN;

  const node = (name, { says, working, amount, position, steps, ...more }, open = false) => {
    const line = [
      h("span.says", {}, spaced(more.time && soft(day(more.time)), says, rule(more.rule)), working && h("code", {}, working)),
      h("span.sum", {}, money(amount)),
      h("span.where", {}, position && (session.member ? soft(`event ${position}`) : link(`event ${position}`, "log", String(position)))),
    ];
    if (!steps.length) return h("div.leaf", {}, line);
    const details = h("details", { open, "data-name": name }, h("summary", {}, line));
    const draw = () => details.childElementCount === 1 &&
      details.append(...inRuns(steps).map((step, at) => h("div", {}, node(`${name}/${step.position ?? ""}/${at}`, step))));
    details.addEventListener("toggle", draw);
    if (open || isShort) draw();
    return details;
  };
  return [
    heading(query.figure ? "Why this figure?" : "Every figure, explained",
      spaced(link(member, "members", member), `at position ${explanation.position} ·`, h("code", { title: explanation.hash }, explanation.hash.slice(0, 16))),
      query.figure && link("Explain every figure", "explain", member)),
    explanation.corrections.map((x) => notice("", "Corrected on ", day(x.recorded), x.by && ` by ${x.by}`, x.approver && `, approved by ${x.approver}`, x.reason && `: ${x.reason}`, ". ",
      x.figures.filter((each) => isAsked({ ...each, name: each.figure })).map((each) => [`${each.title} went from `, money(each.before), " to ", money(each.after), ". "]))),
    figures.length
      ? figures.map((x) => h("div.card.working", {},
        node(x.title, { says: `${x.title} (${x.currency})`, amount: x.amount, steps: x.movements }, figures.length === 1)))
      : empty(`${member} has no such figure at this point.`),
  ];
}
