// The server's names for layers and commands, so that the console keeps no list of its own.
import { own, useZone, words } from "./format.js";

let layers = {};
let commands = new Set();

export function learnNames(session) {
  layers = session.layers;
  useZone(session.time_zone);
  commands = new Set(session.all_commands);
}

export const layerName = (layer) => own(layers, layer) ?? words(layer);

/** A message as the console says it: a command by its form's title, and a field by its label. */
export const retitled = (text) => text
  .replace(/(\bgive )?(?<![\w`-])([a-z][a-z0-9]*(?:_[a-z0-9]+)+)(?![\w`-])/g, (all, give, name) =>
    (commands.has(name) ? `${give ? "use " : ""}“${words(name)}”` : all))
  .replace(/`([a-z][a-z0-9_]*)`/g, (_, name) => `“${words(name)}”`);
