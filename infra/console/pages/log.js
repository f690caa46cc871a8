// The log, from either end, and one event with the hashes that fix its place.
import { NOW, button, link } from "../address.js";
import { get, read } from "../api.js";
import { author } from "../authors.js";
import { card, columns, h, heading, notice, rule, soft, spaced, table, tag } from "../dom.js";
import { eventFacts } from "../facts.js";
import { filters } from "../filters.js";
import { moment, words } from "../format.js";

export const log = (view) => (view.id ? oneEvent(view.id) : allEvents(view));

async function allEvents({ query }) {
  const { filter, form, turning, nothing } = filters("log", ["member", "default", "type", "person"], query);
  const { entries, ...more } = await read("lists/events", filter);
  const rows = entries.map((x) => [
    String(x.position), spaced(link(words(x.type), "log", String(x.position)), rule(x.rule), x.superseded && tag("Superseded", "warn")),
    x.subject, author(x.author), moment(x.time), soft(moment(x.recorded)),
  ]);
  return [
    heading("Log", "Every event, in the order recorded", turning(more)),
    h("div.card", {}, form, rows.length ? table([">Position", "Event", "Subject", "By", "Business time", "Recorded"], rows) : nothing(more)),
  ];
}

async function oneEvent(position) {
  const event = await get(["events", position]);
  const its = await get("standing", { event: position });
  const place = {
    Type: h("code", {}, event.type), Subject: event.subject, "Business time": moment(event.time), Recorded: moment(event.recordedtime),
    By: author(its.author), Command: its.command ? link(h("code", {}, its.command), "history", its.command) : h("code", {}, event.commandid), Hash: h("code", {}, event.hash), "Hash before": h("code", {}, event.previoushash),
  };
  const before = Number(event.previous);
  return [
    heading(words(event.type), spaced(`Position ${position}`, rule(event.data.rule)),
      before > 0 && button("The event before", "log", String(before)),
      event.endscommand && button("What its command changed", "changes", null, { ...NOW, position })),
    its.superseded && notice("warn", "A correction has superseded this event, so it no longer counts."),
    columns(
      card("Figures", null, eventFacts(event.data)),
      card("Its place in the log", null,
        h("dl", {}, Object.entries(place).map(([name, value]) => value && [h("dt", {}, name), h("dd", {}, value)])))),
  ];
}
