// The time bar: a position in the log, a business day and a recording day, in any mix.
import { NOW, address, here } from "./address.js";
import { fill, h, soft } from "./dom.js";
import { localText, moment } from "./format.js";

const DRAG_MILLISECONDS = 120;
const element = (id) => document.getElementById(id);
const slider = element("slider");
let place = null;
let dragging = null;
let isHeld = false;

function moveTo(point) {
  const { page, id, query } = here();
  location.replace(address(page, id, { ...query, ...point }));
}

const toPosition = (position) => moveTo({ position: position < place.head ? position : null });

export const earlier = () => place?.position && toPosition(place.position - 1);
export const later = () => place?.next && moveTo({ ...NOW, position: place.next < place.head ? place.next : null });
export const now = () => moveTo(NOW);

export function showPlace(shown) {
  place = shown;
  element("time").hidden = !place;
  if (!place) return;
  const { point, isPast } = here();
  element("time").classList.toggle("past", isPast);
  slider.max = place.head;
  if (!isHeld && !dragging) slider.value = place.position;
  fill(element("when"), h("b", {}, isPast ? "Past" : "Now"),
    soft(` · position ${place.position}${isPast ? ` of ${place.head}` : ""}`), place.time && [" · ", moment(place.time)]);
  slider.setAttribute("aria-valuetext", element("when").textContent);
  const [as_of, as_of_time] = dayAndTime(point.as_of);
  for (const [name, value] of Object.entries({ as_of, as_of_time, known_at: dayAndTime(point.known_at)[0] })) {
    if (document.activeElement !== element(name)) element(name).value = value ?? "";
  }
  element("as_of_time").disabled = !as_of;
}

/** A point's day and time of day. One with no offset is local already. */
function dayAndTime(text = "") {
  const hasOffset = /T.*(Z|[-+]\d\d:\d\d)$/.test(text) && !Number.isNaN(Date.parse(text));
  const local = hasOffset ? localText(new Date(text)) : text;
  return [local.slice(0, 10), local.slice(11, 16)];
}

slider.addEventListener("input", () => {
  dragging ??= setTimeout(() => {
    dragging = null;
    toPosition(slider.valueAsNumber);
  }, DRAG_MILLISECONDS);
});
slider.addEventListener("pointerdown", () => (isHeld = true));
addEventListener("pointerup", () => (isHeld = false));
// A state holds whole commands, so the arrows step by command and not by event.
slider.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: earlier, ArrowDown: earlier, ArrowRight: later, ArrowUp: later }[event.key];
  if (step) event.preventDefault();
  step?.();
});
for (const [id, step] of Object.entries({ earlier, later, now })) element(id).addEventListener("click", step);
function asOf() {
  const [day, time] = [element("as_of").value, element("as_of_time").value];
  // The whole of that minute, since a command's time is shown without its seconds.
  return { as_of: day && time ? `${day}T${time}:59.999999` : day };
}
for (const [id, point] of Object.entries({ as_of: asOf, as_of_time: asOf, known_at: () => ({ known_at: element("known_at").value }) })) {
  element(id).addEventListener("change", ({ target }) => target.validity.valid && moveTo(point()));
}
