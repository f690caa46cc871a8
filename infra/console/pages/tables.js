// Every read model, row by row.
import { button, link } from "../address.js";
import { get, read } from "../api.js";
import { card, empty, h, heading, table } from "../dom.js";
import { facts, fold } from "../facts.js";
import { words } from "../format.js";

const LONG_ROW = 250;

export async function tables({ id, query }) {
  if (!id) {
    const names = (await get("tables")).map((name) => h("div", {}, link(words(name), "tables", name)));
    return [heading("Read models", "The rows behind every page"), card("Tables", null, h("div", { style: { columns: "200px" } }, names))];
  }
  const page = await read(["tables", id], { after: query.after, limit: 15 });
  const rows = Object.entries(page.rows).map(([key, row]) => [h("code", {}, key), JSON.stringify(row).length > LONG_ROW ? fold("Show", () => facts(row)) : facts(row)]);
  return [
    heading(words(id), link("Read models", "tables"), page.next && button("Next page", "tables", id, { after: page.next })),
    rows.length ? h("div.card", {}, table(["Key", "Row"], rows)) : empty("It has no rows at this point."),
  ];
}
