// Every command that the caller may give, and the form of each, made from its schema.
import { NOW, link } from "../address.js";
import { get } from "../api.js";
import { card, empty, fill, h, heading, table } from "../dom.js";
import { commandFields, giving } from "../form.js";
import { prose, words } from "../format.js";
import { retitled } from "../names.js";
import { invitations } from "./invitations.js";

// In the order of a default. A subject that is not named here follows under its own name.
const SUBJECTS = {
  defaults: "Notice and close-out", accounts: "Client accounts", agents: "Agents", auctions: "Auctions",
  waterfall: "The waterfall", distribution: "Loss distribution",
  closure: "Voluntary payments and closure", recoveries: "Afterwards", contributions: "Contributions and calls", sizing: "Sizing",
};
// The usual course of a default, which leads each subject's list.
const USUAL = [
  "issue_default_notice", "record_margin_cover", "record_loss", "register_account", "set_porting_window", "appoint_backup_member",
  "port_account", "form_portfolio", "open_auction", "submit_bid", "close_auction", "certify_default_loss", "issue_rule19_certificate",
  "attribute_losses", "start_loss_distribution", "record_cash_flows", "open_ballot", "invite_voluntary_payments",
  "record_voluntary_payment", "determine_insufficient_resources", "close_service", "record_recovery",
];
// These have pages of their own.
const ELSEWHERE = ["propose", "approve", "reject", "view_bids", "correct"];

export const allForms = async () => (await get("commands")).filter((each) => !ELSEWHERE.includes(each.type));

export async function steps(view) {
  if (view.session.member) return invitations({ ...view, id: null });
  const forms = await allForms();
  if (!view.id) return catalogue(forms, view);
  const form = forms.find((each) => each.type === view.id);
  return form ? oneForm(form, view) : empty("That is not a step that you can take.");
}

function catalogue(forms, { query }) {
  const rank = ({ type }) => (USUAL.includes(type) ? USUAL.indexOf(type) : USUAL.length);
  const bySubject = Map.groupBy(forms.toSorted((one, other) => rank(one) - rank(other)), (form) => form.subject);
  const subjects = [...new Set([...Object.keys(SUBJECTS), ...bySubject.keys()])];
  const list = h("div.catalogue");
  const draw = (text) => fill(list, subjects.map((subject) => {
    const rows = (bySubject.get(subject) ?? [])
      .filter((form) => `${words(form.type)} ${form.description}`.toLowerCase().includes(text.toLowerCase()))
      .map((form) => [link(words(form.type), "steps", form.type, { ...query, ...NOW }), h("div.soft", {}, prose(retitled(form.description.split("\n\n")[0])))]);
    return rows.length > 0 && card(SUBJECTS[subject] ?? words(subject), null, table([""], rows.map((row) => [row])));
  }));
  const find = h("input", {
    type: "search", "aria-label": "Find a step", placeholder: "Find a step", autofocus: forms.length > 9,
    oninput: () => draw(find.value), onkeydown: (event) => event.key === "Enter" && list.querySelector("a")?.click(),
  });
  return [heading("Steps", query.default && `For the default ${query.default}`, find), draw("")];
}

/** A link gives plain fields as they are, and lists and mappings as JSON in `with`. */
function filledIn({ with: nested, ...plain }) {
  try {
    return { ...plain, ...JSON.parse(nested ?? "{}") };
  } catch {
    return plain;
  }
}

async function oneForm(form, { query }) {
  const fields = await commandFields(form, filledIn(query));
  return [
    heading(words(form.type), prose(retitled(form.description))),
    giving(fields.element, fields.read, { from: query.default }),
  ];
}
