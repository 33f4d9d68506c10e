// Starts the page. `whytype.start(element)` does the same for markup that is inserted later.

import { all } from "./dom.js";
import { followAddress, startExplanation, stepByKey } from "./explanation.js";
import { typeset } from "./typeset.js";

/** @param {HTMLElement} root An explanation, or anything that holds explanations or rules. */
async function start(root) {
  // Asking for a size makes the browser fetch the fonts that the text needs.
  root.getBoundingClientRect();
  // Text that is hidden for now is measured too, and may need others.
  const forFormulas = [...document.fonts].filter((font) => /text|signs|greek/.test(font.family));
  await Promise.allSettled([document.fonts.ready, ...forFormulas.map((font) => font.load())]);
  typeset(all(root, ".rule .tree").filter((tree) => !tree.closest(".explanation")));
  // For the modules that not every page has.
  root.dispatchEvent(new Event("whytype-start", { bubbles: true }));
  await Promise.all((root.matches(".explanation") ? [root] : all(root, ".explanation")).map(startExplanation));
}

Object.assign(window, { whytype: { start } });
document.documentElement.classList.add("has-script");
document.addEventListener("DOMContentLoaded", () => start(document.body));
document.addEventListener("keydown", stepByKey);
window.addEventListener("hashchange", followAddress);
