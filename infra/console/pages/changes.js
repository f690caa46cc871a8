// What changed between an earlier position and the point that is shown.
import { address, link } from "../address.js";
import { read } from "../api.js";
import { card, columns, h, heading, soft, spaced, tag } from "../dom.js";
import { facts } from "../facts.js";
import { day, words } from "../format.js";
import { list } from "../list.js";

/** Ids stay as they were given: a default's, and a member's under the keys that hold members. */
const placeName = (place) => place
  .map((part, at) => (["defaults", "members", "borne", "haircuts", "recovered"].includes(place[at - 1]) ? part : words(part)))
  .filter((_, at) => at > 0 && !["funds", "members"].includes(place[at])).join(" › ");

export async function changes({ query }) {
  const end = (await read("point")).position;
  const from = query.from ?? Math.max(0, end - 1);
  const start = h("input", { id: "from", type: "number", min: 0, value: query.from });
  const onsubmit = (event) => {
    event.preventDefault();
    location.assign(address("changes", null, { from: start.value }));
  };
  const [figures, commands] = await Promise.all([
    list("changes", { from_position: from }, [
      ["Figure", "place", (x) => placeName(x.place)], [">Before", null, (x) => facts(x.before, x.place.at(-1))], [">After", null, (x) => facts(x.after, x.place.at(-1))], [">Change", "by"],
    ], { size: 25, none: "No figure differs." }),
    list("commands-between", { from_position: from }, [
      ["Position", "position", (x) => link(String(x.position), "log", String(x.position))], ["Day", "time", (x) => day(x.time)],
      ["Events", "events", (x) => spaced(x.events.map(words).join(", "), x.by && soft(`by ${x.by}`), x.undone && tag("Undone", "warn"))],
    ], { size: 25, none: "No command lies between them." }),
  ]);
  return [
    heading("Changes", query.from ? `From position ${from} to ${end}` : `By the command that ends at position ${end}`,
      h("form.actions", { onsubmit }, h("label", { for: "from" }, "Since position"), start, h("button", {}, "Compare"))),
    columns(card("Figures", null, figures), card("Commands", query.from && "Up to the first 1,000", commands)),
  ];
}
