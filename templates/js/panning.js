// Dragging a tree that is wider than its box. A finger does this by itself.

import { around } from "./dom.js";

/** @param {HTMLElement} derivation */
export function startPanning(derivation) {
  derivation.addEventListener("pointermove", (event) => {
    const tree = around(event.target, ".tree");
    if (!tree || event.pointerType !== "mouse") return;
    const pans = tree.classList.toggle("pans", tree.scrollWidth > tree.clientWidth);
    if (pans && event.buttons === 1) tree.scrollLeft -= event.movementX;
  });
}
