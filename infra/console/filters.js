// The filters of a page that searches back through the log. They are kept in its address.
import { address, button, given, link } from "./address.js";
import { empty, h } from "./dom.js";
import { words } from "./format.js";

export function filters(page, names, query) {
  const filter = given(Object.fromEntries(names.map((name) => [name, query[name]])));
  const isFiltered = Object.keys(filter).length > 0;
  const { until, ...first } = query;
  const onsubmit = (event) => {
    event.preventDefault();
    const typed = [...new FormData(event.target)].map(([name, text]) => [name, text.trim()]);
    location.assign(address(page, null, { ...first, ...Object.fromEntries(typed) }));
  };
  return {
    filter,
    form: h("form.actions.filters", { onsubmit }, names.map((name) => h("label", {}, `${words(name)} `, h("input", { name, value: query[name], maxlength: 200 }))),
      h("button", {}, "Filter"), isFiltered && link("Clear", page)),
    turning: (older) => [until && button("Newest", page, null, first), older && button("Older", page, null, { ...first, until: older })],
    nothing: (older) => empty(older ? `Nothing matches after position ${older}. Choose Older to search on.` : isFiltered ? "Nothing matches." : "There is nothing at this point."),
  };
}
