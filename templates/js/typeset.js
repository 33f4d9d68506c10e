// Sets trees to the measured width of their text. A page comes with estimates, which serve without a
// script; the geometry is that of `src/view/layout.rs`. All lengths are in ems.

import { all, around } from "./dom.js";

const PREMISE_GAP = 1.6;
const LABEL_GAP = 0.35;
/** How far a bar reaches beyond its text, on both sides together. */
const OVERHANG = 0.4;

/**
 * @typedef {{item: HTMLElement, text: number, label: number, bar: boolean, rows: Measured[][]}} Measured
 * @typedef {{width: number, start: number, end: number}} Extent The width, and where the conclusions lie in it.
 */

/** @param {Element} element */
export function isOutline(element) {
  return getComputedStyle(element.closest(".derivation") ?? element).containerName === "outline";
}

/**
 * Everything is measured before anything is moved, so that the browser lays the page out once.
 * @param {HTMLElement[]} trees
 */
export function typeset(trees) {
  const feet = trees.filter((tree) => !isOutline(tree)).flatMap((tree) => all(tree, ":scope > ul > li"));
  const measured = feet.map((foot) => measure(foot, parseFloat(getComputedStyle(foot).fontSize)));
  /** @type {Set<HTMLElement>} */
  const derivations = new Set();
  for (const foot of measured.filter((foot) => foot.text > 0)) {
    const [width, derivation] = [place(foot).width, around(foot.item, ".derivation")];
    if (derivation) derivations.add(derivation);
    else foot.item.parentElement?.style.setProperty("--fit", width.toFixed(2));
  }
  // All trees of a derivation are set at one size, at which the widest fits.
  for (const derivation of derivations) {
    const widths = all(derivation, ".tree > ul > li").map((foot) => Number(foot.style.getPropertyValue("--w")));
    setLength(derivation, "--fit", Math.max(...widths));
  }
}

/** @param {Element} text */
function widthOf(text) {
  return text.getBoundingClientRect().width;
}

/**
 * @param {HTMLElement} item
 * @param {number} em In pixels.
 * @returns {Measured}
 */
function measure(item, em) {
  /** @param {string} selector */
  const widest = (selector) => Math.max(0, ...all(item, selector).map(widthOf)) / em;
  const rows = item.matches(".folded") ? [] : all(item, ":scope > ul");
  return {
    item,
    text: widest(":scope > p > :is(.claim, .above)") + OVERHANG,
    label: widest(":scope > p > .label") + LABEL_GAP,
    bar: item.firstElementChild?.matches(".bar") ?? false,
    rows: rows.map((row) => all(row, ":scope > li").map((premise) => measure(premise, em))),
  };
}

/**
 * A bar spans the wider of its conclusion and its premises' conclusions, and its label hangs outside.
 * @param {Measured} tree
 * @returns {Extent}
 */
function place({ item, text, label, bar, rows }) {
  const extents = rows.map(placeRow);
  /** @param {Extent} row */
  const middle = (row) => (row.start + row.end) / 2;
  const length = extents.reduce((most, row) => Math.max(most, row.end - row.start), text);
  const axis = extents.reduce((most, row) => Math.max(most, middle(row)), length / 2);
  const right = extents.reduce((most, row) => Math.max(most, row.width - middle(row)), length / 2 + (bar ? label : 0));
  rows.forEach((row, index) => setLength(row[0].item, "--x", axis - middle(extents[index])));
  setLength(item, "--w", axis + right);
  setLength(item, "--l", axis - length / 2);
  setLength(item, "--b", length);
  return { width: axis + right, start: axis - text / 2, end: axis + text / 2 };
}

/**
 * @param {Measured[]} row
 * @returns {Extent}
 */
function placeRow(row) {
  return row.map(place).reduce((before, next, index) => {
    const offset = before.width + PREMISE_GAP;
    setLength(row[index].item, "--x", PREMISE_GAP);
    return { width: offset + next.width, start: before.start, end: offset + next.end };
  });
}

/**
 * @param {HTMLElement} item
 * @param {string} name
 * @param {number} ems
 */
function setLength(item, name, ems) {
  item.style.setProperty(name, ems.toFixed(2));
}
