// The search page. Its index is part of it, since a page from `file://` cannot fetch one.

import { make, one } from "./dom.js";

const MOST_RESULTS = 40;
const EXCERPT = 180;

/** @typedef {{title: string, place: string, address: string, text: string}} Entry */

/**
 * The entries that have every word, those with the words in their title first.
 * @param {Entry[]} entries
 * @param {string[]} words In lower case.
 */
function findEntries(entries, words) {
  const scored = entries.map((entry) => {
    const [title, text] = [entry.title.toLowerCase(), `${entry.place} ${entry.text}`.toLowerCase()];
    const scores = words.map(
      (word) => 20 * Number(title === word) + 10 * Number(title.includes(word)) + text.split(word, 6).length - 1,
    );
    return { entry, score: scores.includes(0) ? 0 : scores.reduce((sum, score) => sum + score, 0) };
  });
  return scored.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score).map(({ entry }) => entry);
}

/**
 * @param {string} text
 * @param {string[]} words
 * @returns {(Node | string)[]} The stretch around the first word found, with that word marked.
 */
function excerpt(text, words) {
  const lower = text.toLowerCase();
  const word = words.find((word) => lower.includes(word)) ?? "";
  const [at, after] = [lower.indexOf(word), lower.indexOf(word) + word.length];
  const start = at < EXCERPT / 3 ? 0 : text.lastIndexOf(" ", at - EXCERPT / 3) + 1;
  const end = text.indexOf(" ", Math.max(after, start + EXCERPT));
  return [
    (start > 0 ? "… " : "") + text.slice(start, at),
    make("mark", "", text.slice(at, after)),
    end < 0 ? text.slice(after) : `${text.slice(after, end)} …`,
  ];
}

/** @param {HTMLElement} page */
function startSearch(page) {
  /** @type {Entry[]} */
  const entries = JSON.parse(one(page, ".index").textContent ?? "[]");
  const input = /** @type {HTMLInputElement} */ (one(page, "input"));
  const update = () => {
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    const found = findEntries(entries, words);
    const items = found.slice(0, MOST_RESULTS).map(({ title, place, address, text }) => {
      const link = Object.assign(make("a", "", title), { href: address });
      return make("li", "", link, " ", make("span", "rubric", place), make("p", "", ...excerpt(text, words)));
    });
    const count = found.length === 1 ? "One result." : `${found.length || "No"} results.`;
    const shown = found.length > MOST_RESULTS ? ` These are the best ${MOST_RESULTS}.` : "";
    one(page, "output").textContent = words.length > 0 ? count + shown : "";
    one(page, ".results").replaceChildren(...items);
  };
  input.value = new URLSearchParams(location.search).get("q") ?? "";
  input.addEventListener("input", update);
  update();
}

document.addEventListener("DOMContentLoaded", () => {
  if (document.querySelector(".search")) startSearch(one(document, ".search"));
});
