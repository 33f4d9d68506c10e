// What whytype recorded, as `src/render/html/data.rs` packs it. All typing was done there.

import { fromColumn } from "./columns.js";
import { all, make } from "./dom.js";

/**
 * @typedef {number} Line An index into the lines of the data.
 * @typedef {number[]} Passage Indices into the texts of the data.
 * @typedef {number[]} Atoms The first atom of a span of the source, and the one after its last.
 * @typedef {{lines: Line[], more: number}} Listed Some lines, and how many more were left out.
 * @typedef {{rule: string, failed: boolean, constraint: Line, result: Line, emitter: number | null}} Taken
 * @typedef {{constraints: Listed, substitution: Listed, taken: Taken | null}} Solver
 * @typedef {{event: number, node: number, atoms: Atoms, narration: Line, solver: Solver | null}} Step
 * @typedef {{from: number, status: string, judgment: Line, values: {name: Line, value: Line}[]}} Phase
 * @typedef {{id: number, rule: string | null, condition: boolean, atoms: Atoms, closed: number, sentence: Line | null,
 *   phases: Phase[]}} RuleUse
 * @typedef {{text: string, unknown: boolean, from: number, meaning: Line | null, origin: number | null}} Name
 * @typedef {{fragment: Passage, preamble: Passage, document: Passage}} Latex
 * @typedef {{evaluation: boolean, solved: boolean, markup: Passage, rules: Passage, latex: Latex | null,
 *   opening: number, steps: Step[], nodes: RuleUse[], names: Name[]}} View
 * @typedef {{runs: string[], lines: number[][], texts: string[], views: View[]}} Data
 */

/**
 * @param {string} base64
 * @returns {Promise<Data>}
 */
export async function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const data = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
  return { ...data, views: fromColumn(data.views) };
}

/**
 * @param {Data} data
 * @param {Passage} passage
 */
export function textOf(data, passage) {
  return passage.map((line) => data.texts[line]).join("");
}

/** The elements that hold unknowns and the names of contexts and constraints. */
export const NAMES = "u, abbr";

/** One view in the document, with its data. */
export class Stage {
  /** The event after which the run is shown. */
  now = Infinity;
  /** @type {Map<number, HTMLElement[]>} */
  #statements = new Map();
  #atoms;
  #data;

  /**
   * @param {HTMLElement} root
   * @param {Data} data
   * @param {View} view
   */
  constructor(root, data, view) {
    this.root = root;
    this.view = view;
    /** @type {Record<string, RuleUse>} */
    this.nodes = Object.fromEntries(view.nodes.map((node) => [node.id, node]));
    this.names = new Map(view.names.map((name) => [name.text, name]));
    this.#data = data;
    this.#atoms = all(root, ".source .line > span");
    for (const statement of all(root, "[data-node]")) {
      const node = Number(statement.dataset.node);
      // The place where a node is derived comes first, before those that only refer to it.
      const places = this.statements(node);
      this.#statements.set(node, statement.matches(".bar") ? [statement, ...places] : [...places, statement]);
    }
  }

  /** @param {number} node */
  statements(node) {
    return this.#statements.get(node) ?? [];
  }

  /** @param {Atoms} range */
  atoms([start, end]) {
    return this.#atoms.slice(start, end);
  }

  /** @param {HTMLElement} atom */
  indexOf(atom) {
    return this.#atoms.indexOf(atom);
  }

  /**
   * How a node stands now. Nothing if the run has not reached it.
   * @param {number} node
   */
  phase(node) {
    return this.nodes[node]?.phases.findLast((phase) => phase.from <= this.now);
  }

  /**
   * A line in a new element. Its markup was written, and the program's text in it escaped, by whytype.
   * @param {Line} line
   */
  element(line, tag = "span", className = "") {
    const element = make(tag, className);
    element.innerHTML = this.#data.lines[line].map((run) => this.#data.runs[run]).join("");
    return element;
  }
}
