// Tables that are searched, sorted and paged: by the server, or here for rows that are in hand.
import { read } from "./api.js";
import { empty, fill, h, soft, table, trouble } from "./dom.js";
import { minor, money } from "./format.js";
import { kept } from "./kept.js";

const TYPING_MILLISECONDS = 200;
const WAIT_MILLISECONDS = 700;
const count = (number) => number.toLocaleString("en-GB");

/**
 * One of the server's lists. A column is [heading, field, cell]. As in `table`, a heading that
 * starts with ">" is a number's; one that ends with "?" is left out if no row has a value for it.
 */
export function list(name, query, columns, { size = 10, none = "There are none.", totals = false } = {}) {
  const state = kept(JSON.stringify([name, query]), { search: "", sort: "", offset: 0 });
  const turn = async () => {
    const page = await read(`lists/${name}`, { ...query, ...state, limit: size });
    const shown = columns.filter(([heading, field]) => !heading.endsWith("?") || page.used.includes(field));
    const cell = (row, [heading, field, draw]) => (draw ? draw(row) : heading.startsWith(">") ? money(row[field]) : row[field]);
    return {
      ...page,
      headings: shown.map(([heading]) => heading.replace(/\?$/, "")),
      fields: shown.map(([, field]) => field),
      rows: page.rows.map((row) => shown.map((column) => cell(row, column))),
      total: totals && page.count > 1 && Object.keys(page.totals).length > 0 &&
        shown.map(([, field], at) => (at ? money(page.totals[field]) : totals === true ? "Total" : totals)),
    };
  };
  const { element, draw } = paged(state, size, turn, none);
  return turn().then(draw).then(() => element);
}

/** A `table` that may be long. Its rows came in one answer, such as a preview or an event. */
export function longTable(headings, rows, { size = 15, total, name } = {}) {
  if (rows.length <= size) return table(headings, rows, total);
  const fresh = { search: "", sort: "", offset: 0 };
  const state = name ? kept(name, fresh) : fresh;
  const text = (cell) => [cell].flat(Infinity).map((each) => each?.textContent ?? (each || "")).join("").toLowerCase().replaceAll(",", "");
  const turn = () => {
    const words = text(state.search).split(" ");
    const found = rows.filter((row) => words.every((word) => row.some((cell) => text(cell).includes(word))));
    if (state.sort) {
      const [at, way] = [Number(state.sort.replace("-", "")), state.sort.startsWith("-") ? -1 : 1];
      const amount = (row) => minor(text(row[at]).replace("−", "-").match(/-?\d+\.\d\d/)?.[0]);
      const order = headings[at].startsWith(">")
        ? (one, other) => Number(amount(one) - amount(other))
        : (one, other) => text(one[at]).localeCompare(text(other[at]), "en", { numeric: true });
      found.sort((one, other) => way * order(one, other));
    }
    const offset = state.offset < found.length ? state.offset : 0;
    const fields = headings.map((_, at) => String(at));
    return { headings, fields, rows: found.slice(offset, offset + size), count: found.length, offset, total: !state.search && total };
  };
  const { element, draw } = paged(state, size, turn);
  draw(turn());
  return element;
}

function paged(state, size, turn, none) {
  const [body, place] = [h("div"), h("span.soft", { role: "status" })];
  let [latest, typing] = [0, null];
  const move = async (change) => {
    Object.assign(state, { offset: 0 }, change);
    const mine = ++latest;
    const page = await Promise.resolve(turn()).catch((problem) => ({ problem }));
    if (mine !== latest) return;
    if (page.problem) return void fill(body, trouble(page.problem));
    draw(page);
    if (change.sort) body.querySelector("[aria-sort] button")?.focus();
  };
  const search = h("input", {
    type: "search", "aria-label": "Search", placeholder: "Search", value: state.search, maxlength: 200,
    oninput: () => (clearTimeout(typing), (typing = setTimeout(() => move({ search: search.value.trim() }), TYPING_MILLISECONDS))),
  });
  const step = (label, sign, way) =>
    h("button", { type: "button", "aria-label": label, onclick: () => move({ offset: state.offset + way * size }) }, sign);
  const [back, on] = [step("Previous page", "‹", -1), step("Next page", "›", 1)];
  const controls = h("div.pager", {}, search, place, back, on);

  const sortable = (th, field, isNumber) => {
    const way = { [field]: "ascending", [`-${field}`]: "descending" }[state.sort];
    // The greatest amount is the one that is looked for, and the first name.
    const sort = (way ? way === "ascending" : isNumber) ? `-${field}` : field;
    if (way) th.setAttribute("aria-sort", way);
    fill(th, h("button.sort", { type: "button", onclick: () => move({ sort }) }, th.textContent));
  };
  function draw(page) {
    state.offset = page.offset;
    controls.hidden = page.count <= size && !state.search && document.activeElement !== search;
    back.disabled = page.offset === 0;
    on.disabled = page.offset + size >= page.count;
    fill(place, page.count > 0 && `${count(page.offset + 1)}–${count(page.offset + page.rows.length)} of ${count(page.count)}`);
    if (!page.count) return void fill(body, empty(state.search ? "Nothing matches." : none));
    fill(body, table(page.headings, page.rows, page.total));
    body.querySelectorAll(":scope > table > thead th").forEach((th, at) =>
      page.count > 1 && page.fields[at] && th.textContent && sortable(th, page.fields[at], page.headings[at].startsWith(">")));
  }
  return { element: h("div.list", {}, body, controls), draw };
}

/** A card that can be folded. Its body is not made, or fetched, until it is open. */
export async function section(title, aside, body, { open = false } = {}) {
  const state = kept(`section/${title}`, {});
  const isOpen = state.open ?? open;
  const content = h("div", {}, isOpen && (await body()));
  const details = h("details.card.section", { open: isOpen, role: "region", "aria-label": title },
    h("summary.title", {}, h("h2", {}, title), soft(aside)), content);
  details.addEventListener("toggle", async () => {
    if (details.open !== (state.open ?? open)) state.open = details.open;
    if (details.open && !content.hasChildNodes()) fill(content, await Promise.resolve(body()).catch(trouble));
  });
  return details;
}

/** A part that can be slow. The page waits for it briefly, and is then drawn without it. */
export async function soon(part, meanwhile) {
  const element = h("div", {}, empty(meanwhile));
  await Promise.race([part.catch(trouble).then((made) => fill(element, made)), new Promise((go) => setTimeout(go, WAIT_MILLISECONDS))]);
  return element;
}

/** Children of which some are still being fetched, at any depth. */
export const together = (...parts) => Promise.all(parts.flat(Infinity));
