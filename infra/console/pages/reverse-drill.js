// The reverse drill, on a fund's page: how far beyond the recorded stresses each layer lasts.
import { read } from "../api.js";
import { bar, card, empty, fill, h, notice, soft, table, trouble } from "../dom.js";
import { day, minor, money, plural, words } from "../format.js";
import { kept } from "../kept.js";
import { layerName } from "../names.js";

// A larger fund's takes seconds of the server's time, and so waits to be asked for.
const MOST_MEMBERS_UNASKED = 40;
const MOST_NAMES = 4;
const AS_RECORDED = 100n;

/** The answer is kept while the page is open, and says which position it holds for. */
export function reverseDrill({ fund, services }, { isPast, point }) {
  const state = kept(JSON.stringify(["reverse drill", fund, point]), {});
  const body = h("div", { "aria-live": "polite" });
  const ask = (settled) => {
    Object.assign(state, { settled, answer: read("reverse-drill", { fund, settled }).catch((problem) => ({ problem })), found: null });
    show();
  };
  const button = (text, settled) => h("button.plain", { type: "button", onclick: () => ask(settled) }, text);
  async function show() {
    if (!state.found) fill(body, empty("Working it out…"));
    const { problem, ...report } = state.found ?? (state.found = await state.answer);
    if (problem?.code === "nothing_to_drill") return fill(body, empty("It needs a whole day of stress losses, and a member that could default."), button("Try again", false));
    if (problem) return fill(body, trouble(problem), button("Try again", state.settled));
    const basis = report.basis[fund];
    fill(body,
      minor(basis.unpaid) > 0n && notice("warn", money(basis.unpaid), " is called and unpaid, and is not counted on. ", button("Take it as paid", true)),
      basis.without_data.length > 0 && notice("warn", `No stress losses are recorded for ${basis.without_data.map(words).join(", ")}.`),
      drawing(report.reverse[fund], basis),
      h("p.soft", {}, `The upright line is the stress as recorded: ${plural(basis.scenarios, "scenario")} on `, day(basis.days.at(-1)),
        `. Affiliates default together, and count as one. At position ${report.position}${state.settled ? ", with every call paid" : ""}. `,
        !isPast && button("Work it out again", state.settled)));
  }
  if (state.answer) show();
  else if (!isPast && Math.max(...Object.values(services)) <= MOST_MEMBERS_UNASKED) ask(false);
  else fill(body, button("Work it out", false));
  return card(`${words(fund)} reverse drill`, "What would exhaust each layer", body);
}

const names = (all) => h("span", { title: all.join(", ") },
  all.length > MOST_NAMES ? `${all.slice(0, MOST_NAMES - 1).join(", ")} and ${all.length - MOST_NAMES + 1} more` : all.join(", "));
const behind = (x) => [names(x.defaulters), soft(` in ${x.scenario}`)];

function drawing(layers, { most_defaulters }) {
  const longest = Object.values(layers).map((x) => minor(x.factor)).reduce((one, other) => (one > other ? one : other), AS_RECORDED);
  const whole = (longest * 11n) / 10n;
  const track = (layer, factor) => {
    const drawn = bar(["funded", "unfunded"].includes(layer) ? "members" : "house", 0n, factor === null ? whole : minor(factor), whole);
    drawn.append(h("i.mark", { style: { left: `${Number((AS_RECORDED * 10000n) / whole) / 100}%` } }));
    return drawn;
  };
  return h("div.reverse", {}, table(["Layer", "", ">Stress multiple", "By the default of", ">Defaulters needed at 1 ×", "Who"],
    Object.entries(layers).map(([layer, x]) => [
      layerName(layer), track(layer, x.factor), x.factor === null ? soft("None") : h("b", {}, `${x.factor} ×`), x.factor !== null && behind(x),
      x.fewest ? h("b", {}, String(x.fewest.count)) : soft(most_defaulters ? `More than ${most_defaulters}` : "No number does"), x.fewest && behind(x.fewest),
    ])));
}
