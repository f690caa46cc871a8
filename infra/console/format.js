// Amounts, times and names as people read them. Amounts are added as BigInts, never as floats.
import { h } from "./dom.js";

export const isAmount = (value) => typeof value === "string" && /^-?\d+\.\d\d$/.test(value);
export const minor = (amount) => (typeof amount === "bigint" ? amount : BigInt((amount ?? "0").replace(".", "")));
export const sum = (amounts) => amounts.reduce((total, each) => total + minor(each), 0n);

/** A member's entry. An id such as `constructor` must not find what every object has. */
export const own = (mapping, key) => (Object.hasOwn(mapping, key) ? mapping[key] : undefined);

export function money(amount, currency) {
  if (amount == null) return null;
  const units = minor(amount);
  if (!units) return h("span.zero", {}, "0.00");
  const size = units < 0n ? -units : units;
  const digits = `${(size / 100n).toLocaleString("en-GB")}.${String(size % 100n).padStart(2, "0")}`;
  return h("span.amount", {}, currency && `${currency} `, units < 0n && "−", digits);
}

/** An amount as a command takes it. */
export const written = (units) => `${units / 100n}.${String(units % 100n).padStart(2, "0")}`;

/** A bid's price with its direction in words, since a sign is easily misread. */
export function price(text, currency, pays, isPaid) {
  const [whole, pence = ""] = text.replace(/^[-+]/, "").split(".");
  const size = /^\d*$/.test(whole + pence) && pence.length <= 2 ? money(`${whole}.${pence.padEnd(2, "0")}`, currency) : text.replace(/^-/, "");
  return [`${text.startsWith("-") ? isPaid : pays} `, size];
}

/** A ratio, such as `0.25` or `1/3`, as a percentage. It is only shown, so a float will do. */
export function share(text) {
  if (text == null) return null;
  const [part, whole = 1] = String(text).split("/").map(Number);
  return `${((100 * part) / whole).toLocaleString("en-GB", { maximumFractionDigits: 2 })}%`;
}

export const percent = (part, whole) => (whole ? `${(Number((part * 2000n + whole) / (2n * whole)) / 10).toFixed(1)}%` : "");

const DAY = { day: "numeric", month: "short", year: "numeric" };
const inZone = (timeZone, options) => new Intl.DateTimeFormat("en-GB", { timeZone, ...DAY, ...options });
const dates = inZone("UTC");
let zone, days, times;

/** Times are shown in the rulebook's zone, wherever the browser is. */
export function useZone(name) {
  [zone, days, times] = [name, inZone(name), inZone(name, { hour: "2-digit", minute: "2-digit", timeZoneName: "short" })];
}
useZone("Europe/London");

/** An instant as `2025-06-10 14:30:00`. */
export const localText = (instant) => instant.toLocaleString("sv", { timeZone: zone });

export const day = (text) => text && h("time", { datetime: text }, (text.length > 10 ? days : dates).format(new Date(text)));
export const moment = (text) => text && h("time", { datetime: text }, times.format(new Date(text)));

const TERMS = {
  swapclear: "SwapClear", forexclear: "ForexClear", repoclear: "RepoClear", rule19: "Rule 19",
  fx: "FX", aip: "AIP", dfam: "DFAM", lei: "LEI", fcm: "FCM",
};

/** One of Backstop's own names, or an event's type, as words. */
export function words(name) {
  const bare = name.replace(/^backstop\.(\w+)\.v\d+$/, "$1");
  if (bare === "listed_rates") return "Listed Rates";
  if (!/^[a-z][a-z0-9_]*$/.test(bare)) return name;
  const text = bare.split("_").map((word) => own(TERMS, word) ?? word).join(" ");
  return text[0].toUpperCase() + text.slice(1);
}

/** A command's plain fields in a few words, to tell it from others of its type. */
export const inBrief = ({ type, at, by, ...fields }) => Object.entries(fields).filter(([, value]) => typeof value === "string").slice(0, 5)
  .map(([name, value]) => (isAmount(value) ? money(value).textContent : ["service", "fund"].includes(name) ? words(value) : value.slice(0, 60))).join(" · ");

export const plural = (count, noun) => `${count.toLocaleString("en-GB")} ${noun}${count === 1 ? "" : "s"}`;

/** Documentation, in which backticks mark code. */
export const prose = (text) => text.split("`").map((part, at) => (at % 2 ? h("code", {}, part) : part));
