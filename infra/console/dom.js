// Elements, and the few shapes that pages share. Text is only ever added as text.
import { retitled } from "./names.js";

export function h(name, properties = {}, ...children) {
  const [tag, ...classes] = name.split(".");
  const element = document.createElement(tag);
  for (const each of classes) if (each) element.classList.add(each);
  for (const [key, value] of Object.entries(properties)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (key === "style") Object.assign(element.style, value);
    else if (value != null && value !== false) element.setAttribute(key, value === true ? "" : value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  const fragment = document.createDocumentFragment();
  for (const child of children.flat(Infinity)) if (child) fragment.append(child);
  element.replaceChildren(fragment);
  return element;
}

export const soft = (...children) => h("span.soft", {}, children);
export const tag = (text, tone = "") => h(`span.tag.${tone}`, {}, text);
// Only a number is called a Rule: a rulebook of one's own may say "step 4".
export const rule = (number) => number && h("span.rule", {}, /^[A-Z]{0,2}\d/.test(number) ? `Rule ${number}` : number);
export const empty = (text) => h("p.soft", {}, text);
export const spaced = (...parts) => parts.flat().filter(Boolean).flatMap((part, at) => (at ? [" ", part] : [part]));

export const notice = (tone, ...children) =>
  h(`p.notice.${tone}`, { role: tone === "bad" ? "alert" : "status" }, children);

const LONGEST_MESSAGE = 2000;
const shortened = (text) => (text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)} …` : text);

export const trouble = (problem) => notice("bad", spaced(sentence(retitled(shortened(problem.message))), rule(problem.rule)));

// A message may start with a name, whose case must stay as it is.
const sentence = (text) => text.replace(/^(the|there|a|an|no|only|send|those|other|bids|votes) /, (x) => x[0].toUpperCase() + x.slice(1));

export const heading = (title, about, ...actions) =>
  h("div.heading", {}, h("h1", {}, title), soft(about), h("span.actions", {}, actions));

export const card = (title, aside, ...children) =>
  h("section.card", { "aria-label": title }, h("div.title", {}, h("h2", {}, title), soft(aside)), children);

export const columns = (left, right, kind = "") =>
  h(`div.columns.${kind}`, {}, h("div", {}, left), h("div", {}, right));

export const headline = (...figures) =>
  h("div.headline", {}, figures.filter(Boolean).map(([name, value, tone = ""]) =>
    h("div", {}, soft(name), h(`b.${tone}`, {}, value))));

/** A heading that starts with ">" is that of a column of numbers. */
export function table(headings, rows, total) {
  const kind = (at) => (headings[at].startsWith(">") ? ".number" : "");
  const row = (cells) => h("tr", {}, cells.map((cell, at) => h(`td${kind(at)}`, {}, cell)));
  const titles = headings.map((text, at) => h(`th${kind(at)}`, { scope: "col" }, text.replace(/^>/, "")));
  return h("table", {},
    headings.some((text) => text.replace(/^>/, "")) && h("thead", {}, h("tr", {}, titles)),
    h("tbody", {}, rows.map(row)),
    total && h("tfoot", {}, row(total)));
}

/** A bar from `start`, `size` long, on a scale that ends at `whole`. All three are BigInts. */
export function bar(kind, start, size, whole) {
  const percent = (part) => `${Number((part * 10000n) / whole) / 100}%`;
  const drawn = size > 0n && h(`i.${kind}`, { style: { left: percent(start), width: percent(size) } });
  return h("span.track", { "aria-hidden": "true" }, drawn);
}
