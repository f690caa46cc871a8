// Every command with its standing, and one command with its corrections and the means to correct it.
import { NOW, button, link } from "../address.js";
import { read } from "../api.js";
import { correctedMembers } from "../decision.js";
import { card, columns, empty, h, heading, notice, soft, spaced, table, tag } from "../dom.js";
import { eventFacts, fold } from "../facts.js";
import { filters } from "../filters.js";
import { inBrief, moment, words } from "../format.js";
import { longTable } from "../list.js";

export const history = (view) => (view.id ? oneCommand(view) : allCommands(view));

const mayCorrect = ({ session, isPast }) => !isPast && session.commands.includes("correct");
const standing = (x) => x.standing !== "stands" && tag(words(x.standing), x.standing === "voided" ? "bad" : "warn");
const who = (x) => [x.by, x.approver && `approved by ${x.approver}`].filter(Boolean).join(", ");
const fieldsOf = ({ type, by, at, ...fields }) => eventFacts(fields);

const HEADINGS = [">Position", "Command", "Dated", "By", "Standing"];
const row = (x) => [
  String(x.position), spaced(link(words(x.type), "history", x.id), soft(inBrief(x.command))), moment(x.at), who(x), standing(x),
];

async function allCommands(view) {
  const { filter, form, turning, nothing } = filters("history", ["type", "member", "default"], view.query);
  const type = filter.type?.toLowerCase().replaceAll(" ", "_");
  const { commands, ...more } = await read("history", { ...filter, type, corrected: view.query.corrected });
  return [
    heading("History", "Every command. Open one to void or replace it.", turning(more),
      view.query.corrected ? button("All commands", "history") : button("Corrections only", "history", null, { corrected: "true" }),
      mayCorrect(view) && button("Insert a missed step", "correct", null, { insert: "true" })),
    h("div.card", {}, form, commands.length ? longTable(HEADINGS, commands.map(row), { size: 60 }) : nothing(more)),
  ];
}

async function oneCommand(view) {
  const { command: x, changed, members } = await read(["history", view.id]);
  const correct = (text, query) => button(text, "correct", null, { ...NOW, ...query });
  const isCorrection = x.type === "correct";
  const corrections = x.corrections.map((each) => [
    link(words(each.action), "history", each.correction), [each.reason, each.was && fold(soft("What it said before"), () => fieldsOf(each.was))], who(each), moment(each.recorded),
  ]);
  const place = { Id: h("code", {}, x.id), Dated: moment(x.at), Recorded: moment(x.recorded), By: who(x) };
  return [
    heading(isCorrection ? "Correction" : words(x.type), spaced(standing(x), link(`position ${x.position}`, "log", String(x.position))),
      mayCorrect(view) && x.correctable && x.standing !== "voided" && [
        !isCorrection && correct("Replace", { replace: x.id }), correct(isCorrection ? "Undo" : "Void", { void: x.id }),
        !isCorrection && correct("Insert a step before it", { insert: "true", before: x.id }),
      ]),
    !x.correctable && notice("", "This is a control, or a part of four eyes, so it cannot be corrected."),
    columns(
      [
        card("What it says", x.sealed && "Its other fields are sealed", fieldsOf(x.command)),
        corrections.length > 0 && card("How it has been corrected", null, table(["Action", "Reason", "By", "Recorded"], corrections)),
        isCorrection && card("What it changed", null, longTable(HEADINGS, changed.map(row))),
        isCorrection && card("Members' figures", null, members.length ? correctedMembers(members) : empty("No member's figure changed.")),
      ],
      card("Its record", null, h("dl", {}, Object.entries(place).map(([name, value]) => value && [h("dt", {}, name), h("dd", {}, value)])))),
  ];
}
