// Any event or row, laid out by its shape, so that a new one needs no code here.
import { h, rule, soft, spaced } from "./dom.js";
import { day, isAmount, moment, money, own, plural, share, words } from "./format.js";
import { longTable as table } from "./list.js";

const FOLDED_FROM = 25;
const UNFOLDED_EVENTS = 3;
const FRACTION = /^\d+\/\d+$/;
const isObject = (value) => value !== null && typeof value === "object" && !Array.isArray(value);
const isAmounts = (value) => isObject(value) && Object.values(value).every(isAmount);
export const isBlank = (value) => value == null || (typeof value === "object" && !Object.keys(value).length);

export function facts(value, name = "") {
  if (isBlank(value)) return null;
  if (typeof value !== "object") return single(value, name);
  const count = Object.keys(value).length;
  const body = () => (Array.isArray(value) ? list(value) : mapping(value, name));
  return count < FOLDED_FROM ? body() : fold(plural(count, "item"), body);
}

/** Its body is made when it is first opened. */
export function fold(summary, body, name) {
  const details = h("details", { "data-name": name }, h("summary", {}, summary));
  details.addEventListener("toggle", async () => details.append(h("div", {}, await body())), { once: true });
  return details;
}

function single(value, name = "") {
  if (FRACTION.test(value) && /share|ratio|weight|fraction|factor|scale|haircut/.test(name)) return h("span", { title: value }, share(value));
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (isAmount(value)) return money(value);
  const isTime = /^\d{4}-\d\d-\d\d(T[\d:.]+(Z|[-+][\d:]+))?$/.test(value) && !Number.isNaN(Date.parse(value));
  return isTime ? (value.length > 10 ? moment : day)(value) : String(value);
}

function list(values) {
  if (values.every(isObject)) return rows(values);
  if (values.length > 4 * FOLDED_FROM || values.some((each) => typeof each === "object")) return table([""], values.map((each) => [facts(each)]));
  return values.flatMap((each, at) => [at > 0 && ", ", single(each)]);
}

function mapping(object, name) {
  const entries = Object.entries(object).filter(([, value]) => !isBlank(value));
  const values = entries.map(([, value]) => value);
  const shape = (value) => isObject(value) && Object.keys(value).join();
  const isFlat = (value) => Object.values(value).every((each) => typeof each !== "object" || isBlank(each));
  if (values.length && values.every((each) => shape(each) && shape(each) === shape(values[0]) && isFlat(each))) {
    return rows(values, entries.map(([key]) => key));
  }
  if (values.length && values.every(isAmount)) {
    return table(["", ">"], entries.map(([key, value]) => [words(key), money(value)]));
  }
  const named = ([key, value]) => facts(value, `${name} ${key}`);
  if (entries.length >= FOLDED_FROM) return table(["", ""], entries.map((entry) => [entry[0], named(entry)]));
  return h("dl", {}, entries.map((entry) => [h("dt", {}, words(entry[0])), h("dd", {}, named(entry))]));
}

/** Amounts by member go down the page, since there may be a hundred members. */
function sideBySide(entries) {
  const keys = [...new Set(entries.flatMap(([, amounts]) => Object.keys(amounts)))];
  return table(["", ...entries.map(([name]) => `>${words(name)}`)], keys.map((key) => [key, ...entries.map(([, amounts]) => money(own(amounts, key)))]));
}

function rows(objects, keys) {
  const names = [...new Set(objects.flatMap(Object.keys))].filter((x) => objects.some((each) => !isBlank(each[x])));
  const headings = names.map((name) => `${objects.some((each) => isAmount(each[name])) ? ">" : ""}${words(name)}`);
  const cells = objects.map((each) => names.map((name) => facts(each[name], name)));
  return keys ? table(["", ...headings], cells.map((row, at) => [keys[at], ...row])) : table(headings, cells);
}

const CALL = ["member", "service", "reason", "amount", "outstanding", "due_on"];

/** An event's data: its figures first, and its postings folded away. */
export function eventFacts({ postings, rule: _, ...data }) {
  if (data.calls) data.calls = data.calls.map((call) => Object.fromEntries(CALL.map((name) => [name, call[name]])));
  const { rulebook, application, effects: proposed, ...rest } = data;
  const { shares, rule: __, ...applied } = application ?? {};
  const entries = Object.entries({ ...applied, ...rest }).filter(([, value]) => !isBlank(value));
  const isBrief = ([, value]) => typeof value !== "object" && !isAmount(value);
  return [
    h("div.brief", {}, entries.filter(isBrief).map(([name, value]) => h("span", {}, soft(words(name)), " ", single(value, name)))),
    facts(Object.fromEntries(entries.filter((entry) => !isBrief(entry) && !isAmounts(entry[1])))),
    entries.some(([, value]) => isAmounts(value)) && sideBySide(entries.filter(([, value]) => isAmounts(value))),
    !isBlank(shares) && fold(soft(plural(Object.keys(shares).length, "share")), () => sideBySide([["share", shares]])),
    proposed?.length > 0 && fold(soft(plural(proposed.length, "effect")), () => effects(proposed)),
    rulebook && fold(`The rulebook, edition ${rulebook.edition}`, () => facts(rulebook)),
    postings?.length > 0 && fold(soft(plural(postings.length, "posting")), () => rows(postings)),
  ];
}

/** What a command would do. Of more than a few events, each is folded. */
export function effects(all) {
  const title = ({ type, data }) => spaced(words(type), rule(data.rule));
  if (all.length <= UNFOLDED_EVENTS) return all.map((x) => h("div.effect", {}, h("h3", {}, title(x)), eventFacts(x.data)));
  return table([""], all.map((x) => [fold(spaced(title(x), soft(x.data.member ?? x.data.account)), () => eventFacts(x.data))]));
}
