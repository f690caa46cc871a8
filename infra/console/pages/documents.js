// Notices, certificates and statements to print, and the exports.
import { here } from "../address.js";
import { request, url } from "../api.js";
import { h, heading, spaced, tag, trouble } from "../dom.js";
import { day } from "../format.js";
import { list } from "../list.js";

/** A link cannot carry the token, so the file is fetched first and then handed to the browser. */
async function fetched(target, path, query, properties) {
  target.closest("main").querySelector(".notice.bad")?.remove();
  try {
    const href = URL.createObjectURL(await (await request(url(path, query))).blob());
    h("a", { href, ...properties }).click();
  } catch (problem) {
    target.closest("main").querySelector(".heading").after(trouble(problem));
  }
}

export const download = (text, path, name) =>
  h("button", { onclick: ({ target }) => fetched(target, path, here().point, { download: name }) }, text);

const opener = (x) =>
  h("button.plain", { onclick: ({ target }) => fetched(target, ["documents", x.reference], here().point, { target: "_blank" }) }, x.title);

export const documents = async ({ session, query }) => [
  heading(["Documents", query.member ?? query.default].filter(Boolean).join(": "),
    "Each opens as a page to print, with the position and hash that prove it", !session.member && disclosure()),
  h("div.card", {}, await list("documents", { member: query.member, default: query.default }, [
    ["Document", "title", (x) => spaced(opener(x), x.overtaken && tag(x.overtaken.successor ? "Overtaken by a correction" : "Withdrawn by a correction", "warn"))], ["Member", "member"], ["Default?", "default"], ["Day", "time", (x) => day(x.time)],
    [">Position", "position", (x) => String(x.position)],
  ], { size: 25, none: "There is no document at this point." })),
];

function disclosure() {
  const quarter = h("input", { "aria-label": "Quarter", placeholder: "2025-Q2", pattern: "\\d{4}-Q[1-4]", required: true, size: 8 });
  const onsubmit = (event) => {
    event.preventDefault();
    fetched(quarter, ["disclosures", quarter.value], {}, { download: `disclosure-${quarter.value}.csv` });
  };
  return h("form.actions", { onsubmit }, quarter, h("button", {}, "Export CPMI-IOSCO disclosure"));
}
