// The log, newest first, and one event with the hashes that fix its place.
import { NOW, address, button, given, link } from "../address.js";
import { get, read } from "../api.js";
import { author } from "../authors.js";
import { card, columns, empty, h, heading, rule, soft, spaced, table } from "../dom.js";
import { eventFacts } from "../facts.js";
import { moment, words } from "../format.js";

const FILTERS = ["member", "default", "type", "person"];

export const log = (view) => (view.id ? oneEvent(view.id) : allEvents(view));

async function allEvents({ query }) {
  const filter = given(Object.fromEntries(FILTERS.map((name) => [name, query[name]])));
  const isFiltered = Object.keys(filter).length > 0;
  const { entries, older } = await read("lists/events", { ...filter, until: query.until });
  const rows = entries.map((x) => [
    String(x.position), spaced(link(words(x.type), "log", String(x.position)), rule(x.rule)), x.subject, author(x.author), moment(x.time), soft(moment(x.recorded)),
  ]);
  const onsubmit = (event) => {
    event.preventDefault();
    location.assign(address("log", null, Object.fromEntries([...new FormData(event.target)].map(([name, text]) => [name, text.trim()]))));
  };
  return [
    heading("Log", "Every event, in the order recorded",
      query.until && button("Newest", "log", null, filter), older && button("Older", "log", null, { ...filter, until: older })),
    h("div.card", {},
      h("form.actions.filters", { onsubmit }, FILTERS.map((name) => h("label", {}, `${words(name)} `, h("input", { name, value: query[name], maxlength: 200 }))),
        h("button", {}, "Filter"), isFiltered && link("Clear", "log")),
      rows.length ? table([">Position", "Event", "Subject", "By", "Business time", "Recorded"], rows)
        : empty(older ? `Nothing matches after position ${older}. Choose Older to search on.` : isFiltered ? "Nothing matches." : "The log is empty at this point.")),
  ];
}

async function oneEvent(position) {
  const event = await get(["events", position]);
  const its = await get("authors", { event: position });
  const place = {
    Type: h("code", {}, event.type), Subject: event.subject, "Business time": moment(event.time), Recorded: moment(event.recordedtime),
    By: author(its), Command: h("code", {}, event.commandid), Hash: h("code", {}, event.hash), "Hash before": h("code", {}, event.previoushash),
  };
  const before = Number(event.previous);
  return [
    heading(words(event.type), spaced(`Position ${position}`, rule(event.data.rule)),
      before > 0 && button("The event before", "log", String(before)),
      event.endscommand && button("What its command changed", "changes", null, { ...NOW, position })),
    columns(
      card("Figures", null, eventFacts(event.data)),
      card("Its place in the log", null,
        h("dl", {}, Object.entries(place).map(([name, value]) => value && [h("dt", {}, name), h("dd", {}, value)])))),
  ];
}
