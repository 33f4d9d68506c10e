// Marks under the text of a program or a rule book, where the diagnostics point.

import { make } from "../dom.js";

/**
 * @typedef {{ line: number, column: number, end_line: number, end_column: number }} Place
 * @typedef {Place & { message: string, notes?: string[] }} Diagnostic
 */

/**
 * Columns count characters, and a string counts UTF-16 units.
 * @param {string} text
 * @param {number} line
 * @param {number} column
 */
export function offsetIn(text, line, column) {
  const lines = text.split("\n", line);
  return [...lines.slice(0, line - 1), [...(lines[line - 1] ?? "")].slice(0, column - 1).join("")].join("\n").length;
}

/**
 * A message as the children of an element. What stands between backquotes is code.
 * @param {string} message
 */
export function withCode(message) {
  return message.split("`").map((text, index) => (index % 2 ? make("code", "", text) : text));
}

/**
 * @param {HTMLElement} layer Lies under the text area, and gets a copy of its text.
 * @param {string} text
 * @param {Diagnostic[]} diagnostics
 */
export function mark(layer, text, diagnostics) {
  const spans = diagnostics.map((at) => [
    offsetIn(text, at.line, at.column),
    offsetIn(text, at.end_line, at.end_column),
  ]);
  const pieces = [];
  let done = 0;
  for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
    if (end < done) continue;
    pieces.push(text.slice(done, start), make("mark", "", text.slice(Math.max(start, done), end)));
    done = end;
  }
  // A last empty line has a height only if something follows it.
  layer.replaceChildren(...pieces, `${text.slice(done)}\n`);
}
