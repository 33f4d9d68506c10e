// Folding away the premises of a rule.

import { all, around, make } from "./dom.js";
import { typeset } from "./typeset.js";

/** @param {HTMLElement} derivation */
export function startFolding(derivation) {
  for (const bar of all(derivation, ".bar").filter((bar) => bar.nextElementSibling)) {
    const button = make("button", "fold");
    Object.assign(button, { type: "button", tabIndex: -1, ariaLabel: "Premises", ariaExpanded: "true" });
    bar.append(button);
  }
  derivation.addEventListener("click", (event) => toggleFold(around(around(event.target, ".fold"), "li")));
  derivation.addEventListener("keydown", (event) => {
    if (event.key === " " && event.target === around(event.target, ".bar")) {
      event.preventDefault();
      toggleFold(around(event.target, "li"));
    }
  });
}

/** @param {HTMLElement} statement Opens the folds that hide it. */
export function unfoldTo(statement) {
  for (let fold; (fold = around(around(statement, "ul"), ".folded")); ) toggleFold(fold);
}

/** @param {HTMLElement | null} item */
function toggleFold(item) {
  const [button, tree] = [item?.querySelector(":scope > p > .fold"), around(item, ".tree")];
  if (!item || !button || !tree) return;
  button.ariaExpanded = String(!item.classList.toggle("folded"));
  typeset([tree]);
}
