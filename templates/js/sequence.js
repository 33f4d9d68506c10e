// The steps of a reduction sequence, each of which opens its derivation.

import { all } from "./dom.js";
import { typeset } from "./typeset.js";

/** @type {WeakSet<HTMLElement>} Those that the stepper opened, and so may close again. */
const borrowed = new WeakSet();

/** @param {HTMLElement} derivation A tree can be measured only when it is in sight. */
export function startSequence(derivation) {
  for (const step of all(derivation, "details.step")) {
    step.addEventListener("toggle", () => typeset(all(step, "details[open] > .part > .tree")));
  }
}

/**
 * Opens the step that `subject` is in. One that the reader opened stays open.
 * @param {HTMLElement} root
 * @param {HTMLElement | undefined} subject
 */
export function openStep(root, subject) {
  for (const step of all(root, "details.step")) {
    if (!step.contains(subject ?? null)) {
      if (borrowed.delete(step)) step.removeAttribute("open");
    } else if (!step.hasAttribute("open")) {
      borrowed.add(step);
      step.setAttribute("open", "");
    }
  }
}
