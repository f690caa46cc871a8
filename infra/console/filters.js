// The filters of a page that searches through the log, from either end. They are kept in its address.
import { address, button, given, link } from "./address.js";
import { empty, h } from "./dom.js";
import { words } from "./format.js";

export function filters(page, names, query) {
  const filter = given(Object.fromEntries(names.map((name) => [name, query[name]])));
  const isFiltered = Object.keys(filter).length > 0;
  const { until, after, ...rest } = query;
  // To be given a position to start after, even 0, is what turns the order.
  const isOldestFirst = after !== undefined;
  const first = isOldestFirst ? { ...rest, after: 0 } : rest;
  const onsubmit = (event) => {
    event.preventDefault();
    const typed = [...new FormData(event.target)].map(([name, text]) => [name, text.trim()]);
    location.assign(address(page, null, { ...first, ...Object.fromEntries(typed) }));
  };
  return {
    filter: { ...filter, until, after },
    form: h("form.actions.filters", { onsubmit }, names.map((name) => h("label", {}, `${words(name)} `, h("input", { name, value: query[name], maxlength: 200 }))),
      h("button", {}, "Filter"), isFiltered && link("Clear", page, null, { after: first.after })),
    turning: ({ older, newer }) => [
      (until || after > 0) && button("First page", page, null, first),
      older && button("Older", page, null, { ...rest, until: older }),
      newer && button("Newer", page, null, { ...rest, after: newer }),
      isOldestFirst ? button("Newest first", page, null, rest) : button("Oldest first", page, null, { ...rest, after: 0 }),
    ],
    nothing: ({ older, newer }) => empty(
      older ? `Nothing matches after position ${older}. Choose Older to search on.`
        : newer ? `Nothing matches up to position ${newer}. Choose Newer to search on.`
          : isFiltered ? "Nothing matches." : "There is nothing at this point."),
  };
}
