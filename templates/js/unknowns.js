// A list of the unknowns and where each came from, for a reader who cannot point at them.

import { NAMES } from "./data.js";
import { all, make } from "./dom.js";

/** @param {import("./data.js").Stage} stage */
export function listUnknowns(stage) {
  for (const section of all(stage.root, ".derivation > section")) {
    const names = [...new Set(all(section, NAMES).map((mention) => stage.names.get(mention.textContent ?? "")))];
    const unknowns = names.flatMap((name) => (name?.unknown ? [name] : [])).sort((a, b) => a.from - b.from);
    const items = unknowns.flatMap(({ meaning }) => (meaning === null ? [] : [stage.element(meaning, "li")]));
    if (items.length === 0) continue;
    const list = make("details", "unknowns", make("summary", "", "Where the unknowns come from"), make("ul", ""));
    for (const item of items) list.lastElementChild?.append(item);
    list.dataset.from = String(unknowns[0].from);
    section.insertBefore(list, section.querySelector(".solving, .closing"));
  }
}
