// Marks under the text of the program, where the diagnostics point.

import { make } from "../dom.js";

/** @typedef {{ message: string, line: number, column: number, end_line: number, end_column: number }} Diagnostic */

/**
 * @param {HTMLElement} layer Lies under the text area, and gets a copy of its text.
 * @param {string} text
 * @param {Diagnostic[]} diagnostics
 */
export function mark(layer, text, diagnostics) {
  const lines = text.split("\n");
  /**
   * Columns count characters, and a string counts UTF-16 units.
   * @param {number} line
   * @param {number} column
   */
  const offset = (line, column) =>
    [...lines.slice(0, line - 1), [...(lines[line - 1] ?? "")].slice(0, column - 1).join("")].join("\n").length;
  const spans = diagnostics.map((at) => [offset(at.line, at.column), offset(at.end_line, at.end_column)]);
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
