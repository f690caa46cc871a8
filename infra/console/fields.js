// Form controls made from a command's JSON Schema. Each is { element, read }, and `read` gives
// undefined for one left blank. Numbers stay text, so that no amount passes through a float.
import { h, soft } from "./dom.js";
import { prose, words } from "./format.js";
import { retitled } from "./names.js";

// The datalist that suggests values for a field, or keys for a mapping, of each name.
const SUGGESTIONS = new Map(Object.entries({
  members: ["member", "members", "winner", "winners", "backup", "agent", "agents", "participants", "not_accepted",
    "affiliates", "opted_in", "dfam", "risks", "first_defaulters", "continuing_members"],
  services: ["service", "services"], funds: ["fund", "insurance"], defaults: ["default"],
  auctions: ["auction"], portfolios: ["portfolio", "portfolios"], accounts: ["account", "accounts"],
}).flatMap(([list, names]) => names.map((name) => [name, list])));
const GROUPED = /^-?\d{1,3}(,\d{3})+(\.\d+)?$/;
const MOST_ROWS = 200;
let controls = 0;

function resolved(schema, root) {
  if (schema.$ref) return resolved({ ...root.$defs[schema.$ref.split("/").pop()], ...schema, $ref: null }, root);
  const choice = schema.anyOf?.find((each) => each.type !== "null");
  return choice ? resolved({ ...schema, anyOf: null, ...choice, description: schema.description }, root) : schema;
}

/** Labelled fields for an object's properties. `values` fills some in, and `root.choices` has the names to offer. */
export function fieldsOf(schema, root, values = {}) {
  const fields = Object.entries(schema.properties).map(([name, property]) => {
    const its = resolved(property, root);
    // A null is a figure that is asked for, whatever its default.
    const required = values[name] === null || (schema.required?.includes(name) ?? false);
    const made = control(its, root, name, { required, value: values[name] });
    const id = `field-${++controls}`;
    const isSingle = made.element.matches("input, select");
    made.element.id = id;
    if (!isSingle) Object.assign(made.element, { role: "group", ariaLabel: words(name) });
    if (its.description) made.element.title = its.description;
    if (its.description) made.element.setAttribute("aria-describedby", `${id}-help`);
    const row = h("div.field", {},
      h(isSingle ? "label" : "span", { for: isSingle && id }, required ? its.label ?? words(name) : soft(its.label ?? words(name))),
      made.element,
      its.description && h("small", { id: `${id}-help` }, prose(retitled(its.description))));
    return { name, row, read: made.read };
  });
  return {
    element: h("div", {}, fields.map((each) => each.row)),
    read: () => unlessEmpty(Object.fromEntries(fields.filter((x) => !x.row.hidden).map((x) => [x.name, x.read()]).filter(([, x]) => x !== undefined))),
    leaveOut(names) {
      for (const { name, row } of fields) {
        row.hidden = names.includes(name);
        for (const each of row.querySelectorAll("input, select")) each.disabled = row.hidden;
      }
    },
  };
}

const unlessEmpty = (value) => (Object.keys(value).length ? value : undefined);

function control(schema, root, name, options = {}) {
  if (schema.properties) return fieldsOf(schema, root, options.value ?? {});
  if (schema.type === "array") return listOf(schema, root, name, options.value);
  if (schema.type === "object") return mappingOf(schema, root, name, options.value);
  if (name === "ground") {
    return choice(schema, name, Object.entries(root.choices.grounds).map(([each, means]) => [each, means ? `${each} ${means}` : each]), options);
  }
  if (schema.type === "boolean") return choice(schema, name, [[true, "Yes"], [false, "No"]], options);
  if (schema.enum) return choice(schema, name, schema.enum.map((each) => [each, words(String(each))]), options);
  const isNumber = [schema.type].flat().some((type) => type === "number" || type === "integer");
  const element = h("input", {
    ...options, value: options.value?.toString(), name, type: schema.format === "date" ? "date" : "text", autocomplete: "off", spellcheck: "false",
    list: !isNumber && SUGGESTIONS.has(name) && `known-${SUGGESTIONS.get(name)}`, placeholder: !options.required && schema.default,
  });
  const read = () => {
    const text = element.value.trim();
    return (isNumber && GROUPED.test(text) ? text.replaceAll(",", "") : text) || undefined;
  };
  return { element, read };
}

function choice(schema, name, choices, { value, ...options }) {
  const usual = choices.find(([each]) => each === schema.default);
  const element = h("select", { ...options, name },
    h("option", { value: "" }, usual && `${usual[1]} (the default)`),
    choices.map(([each, text], at) => h("option", { value: at, selected: String(each) === String(value) }, text)));
  return { element, read: () => choices[element.value]?.[0] };
}

/** Rows that can be added and removed. `make` gives a row's controls, for a value or blank. */
function repeated(name, make, values) {
  const rows = new Set();
  const items = h("div.items");
  const changed = () => add.dispatchEvent(new Event("input", { bubbles: true }));
  const append = (value) => {
    const parts = make(value);
    const remove = () => {
      rows.delete(parts);
      row.remove();
      add.focus();
      changed();
    };
    const row = h("div.item", {}, parts.map((part) => part.element),
      h("button", { type: "button", "aria-label": "Remove", onclick: remove }, "×"));
    rows.add(parts);
    return items.appendChild(row);
  };
  const add = h("button.plain", {
    type: "button", "aria-label": `Add to ${words(name).toLowerCase()}`,
    onclick: () => (append().querySelector("input, select, button").focus(), changed()),
  }, "+ Add");
  values.forEach(append);
  return { element: h("div", {}, items, add), rows };
}

/** So many values that they are sent back as they came, and not laid out. */
const unchanged = (value, count) => ({ element: h("div", {}, soft(`${count.toLocaleString("en-GB")} entries, kept as they are`)), read: () => value });

function listOf(schema, root, name, values) {
  if (!Array.isArray(values)) values = [];
  if (values.length > MOST_ROWS) return unchanged(values, values.length);
  const options = { required: true, "aria-label": words(name) };
  const { element, rows } = repeated(name, (value) => [control(resolved(schema.items ?? {}, root), root, name, { ...options, value })], values);
  return { element, read: () => unlessEmpty([...rows].map(([item]) => item.read() ?? {})) };
}

function mappingOf(schema, root, name, values) {
  const given = Object.entries(typeof values === "object" ? values ?? {} : {});
  if (given.length > MOST_ROWS) return unchanged(values, given.length);
  const { element, rows } = repeated(name, ([key, value] = []) => [
    control({ type: "string", ...resolved(schema.propertyNames ?? {}, root) }, root, name, { required: true, value: key, "aria-label": `${words(name)}: name` }),
    control(resolved(schema.additionalProperties ?? {}, root), root, "value", { required: true, value, "aria-label": `${words(name)}: value` }),
  ], given);
  const read = () => {
    const entries = [...rows].map(([key, value]) => [key.read(), value.read() ?? {}]);
    const twice = entries.find(([key], at) => entries.findIndex(([other]) => other === key) < at);
    if (twice) throw new Error(`${words(name)}: ${twice[0]} is given twice`);
    return unlessEmpty(Object.fromEntries(entries));
  };
  return { element, read };
}
