// The address holds the page and the point in time, so any view can be bookmarked or sent on.
import { h } from "./dom.js";
import { minor, money } from "./format.js";

export const POINT = ["position", "as_of", "known_at"];
export const NOW = { position: null, as_of: null, known_at: null };

export const given = (values) => Object.fromEntries(Object.entries(values).filter(([, x]) => x != null && x !== ""));

export function here() {
  const [path, search] = location.hash.replace(/^#\/?/, "").split("?");
  // An id is the rest of the path, escaped as a query's value is, which cannot fail to be read.
  const [page, id] = path.split("/").map((part) => new URLSearchParams(`x=${part}`).get("x"));
  const query = Object.fromEntries(new URLSearchParams(search));
  const point = given(Object.fromEntries(POINT.map((name) => [name, query[name]])));
  return { page, id, query, point, isPast: Object.keys(point).length > 0 };
}

/** The address of a page, at the point that is being shown unless `query` says otherwise. */
export function address(page, id, query = {}) {
  const search = String(new URLSearchParams(given({ ...here().point, ...query })));
  return `#/${page}${id ? `/${encodeURIComponent(id)}` : ""}${search && `?${search}`}`;
}

export const link = (text, ...where) => h("a", { href: address(...where) }, text);
export const button = (text, ...where) => h("a.button", { href: address(...where) }, text);
export const memberLink = (member) => link(member, "members", member);
export const defaultLink = (name) => name && link(name, "defaults", name);

/** A step's form, with the `fields` that are known filled in. */
export function stepLink(text, command, fields, query = {}) {
  const { true: nested, false: plain = [] } = Object.groupBy(Object.entries(fields), ([, value]) => value !== null && typeof value === "object");
  return link(text, "steps", command, { ...Object.fromEntries(plain), with: nested && JSON.stringify(Object.fromEntries(nested)), ...query });
}

/** An amount that opens its own explanation. */
export function figure(amount, member, which) {
  if (!minor(amount)) return money(amount ?? 0n);
  return h("a.figure", { href: address("explain", member, which), title: "Why this figure?" }, money(amount));
}
