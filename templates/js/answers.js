// Whether a typed answer is right. There is no grammar here: the text is matched against the structure
// of the expected answer, which `src/derivation/gap.rs` describes.

/**
 * @typedef {{kind: "rule", of: [string, number]} | {kind: "text", of: string} | {kind: "unknown" | "bound", of: string}
 *   | {kind: "sequence", of: Pattern[]} | {kind: "set", of: Pattern[]} | {kind: "term", of: Pattern}} Pattern
 * @typedef {Map<string, string>} Naming From the names in the key to those that the reader chose.
 * @typedef {{at: number, unknown: Naming, bound: Naming}} Progress
 */

const TOKEN = /"(?:\\.|[^"\\])*"|\|->|:=|[-=]>|[<>!]=|(?:\._|['?])?[\p{L}\p{N}_]+(?:['′](?!\p{L}))*|\S/gu;
/** Signs that are hard to type, or that textbooks write differently. */
const SPELLINGS = new Map(Object.entries({
  "->": "→", "=>": "→", "⇒": "→", "|->": "↦", ":=": "↦", "~": "=", "∼": "=", "×": "*", "∀": "forall", "∅": "{ }",
  "⟨": "<", "⟩": ">", "≤": "<=", "≥": ">=", "≠": "!=", "∧": "&", "∨": "|", "−": "-", "Λ": "Lambda",
}));
/** What cannot be taken for the name of a type. */
const VARIABLE = /^(?:(?:\._|['?_]).+|(?:\p{L}|alpha|beta|gamma|delta|tau)_?\d*['′]*)$/u;
/** Parentheses and sets are matched by trial, which a contrived answer could make slow. */
const MOST_TRIALS = 200_000;

/** @param {string} text */
function plainSpelling(text) {
  return text.replace(/[‘’]/g, "'").replace(/[“”]/g, '"').normalize("NFKC");
}

/** @param {string} text */
function tokensOf(text) {
  return (plainSpelling(text).match(TOKEN) ?? []).flatMap((token) => SPELLINGS.get(token)?.split(" ") ?? token);
}

/**
 * @param {Pattern} pattern
 * @param {"text" | "unknown"} kind
 * @returns {string[]}
 */
function leavesOf(pattern, kind) {
  if (pattern.kind === "term") return leavesOf(pattern.of, kind);
  if (pattern.kind === "sequence" || pattern.kind === "set") return pattern.of.flatMap((part) => leavesOf(part, kind));
  return pattern.kind === kind ? [pattern.of] : [];
}

/**
 * The naming of unknowns under which `text` is right. It extends `naming`.
 * @param {Pattern} pattern
 * @param {string} text
 * @param {Naming} naming
 * @returns {Naming | null}
 */
export function accept(pattern, text, naming) {
  if (pattern.kind === "rule") {
    const [given, wanted] = [text, pattern.of[0]].map((name) => name.toLowerCase().replace(/[\s\p{Pd}_]/gu, ""));
    return given === wanted ? naming : null;
  }
  const reading = new Reading(text, pattern);
  for (const end of reading.match(pattern, { at: 0, unknown: naming, bound: new Map() })) {
    if (end.at === reading.tokens.length) return end.unknown;
  }
  return null;
}

/**
 * The naming in which variables keep their names.
 * @param {string[]} variables
 * @returns {Naming}
 */
export function keeping(variables) {
  return new Map(variables.map((variable) => [variable, plainSpelling(variable)]));
}

/**
 * `answer` with the reader's names for its unknowns. One that has none yet gets a name that is free.
 * @param {Pattern} pattern
 * @param {string} answer
 * @param {Naming} naming
 */
export function inNaming(pattern, answer, naming) {
  const names = new Map(naming);
  for (const unknown of leavesOf(pattern, "unknown").filter((unknown) => !naming.has(unknown))) {
    let name = unknown;
    while ([...naming.values()].includes(plainSpelling(name))) name += "′";
    names.set(unknown, name);
  }
  return answer.replace(TOKEN, (token) => names.get(token) ?? token);
}

class Reading {
  #constants;
  #unknowns;
  #trials = 0;

  /**
   * @param {string} text
   * @param {Pattern} whole
   */
  constructor(text, whole) {
    this.tokens = tokensOf(text);
    this.#constants = leavesOf(whole, "text").flatMap(tokensOf);
    this.#unknowns = leavesOf(whole, "unknown");
  }

  /**
   * Every way in which `pattern` can be read next.
   * @param {Pattern} pattern
   * @param {Progress} from
   * @returns {Generator<Progress>}
   */
  *match(pattern, from) {
    if (++this.#trials > MOST_TRIALS) return;
    if (pattern.kind === "text") yield* this.#text(pattern.of, from);
    else if (pattern.kind === "sequence") yield* this.#sequence(pattern.of, from);
    else if (pattern.kind === "set") yield* this.#set(pattern.of, from);
    else if (pattern.kind === "term") yield* this.#term(pattern.of, from);
    else if (pattern.kind !== "rule") yield* this.#variable(pattern.kind, pattern.of, from);
  }

  /**
   * `pattern` in any number of parentheses.
   * @param {Pattern} pattern
   * @param {Progress} from
   * @returns {Generator<Progress>}
   */
  *#term(pattern, from) {
    for (let depth = 0; depth === 0 || this.tokens[from.at + depth - 1] === "("; depth++) {
      const inside = { ...from, at: from.at + depth };
      for (const end of this.match(pattern, inside)) yield* this.#text(")".repeat(depth), end);
    }
  }

  /**
   * @param {string} text
   * @param {Progress} from
   */
  *#text(text, from) {
    const wanted = tokensOf(text);
    const isNext = wanted.every((token, index) => this.tokens[from.at + index] === token);
    if (isNext) yield { ...from, at: from.at + wanted.length };
  }

  /**
   * @param {Pattern[]} parts
   * @param {Progress} from
   * @returns {Generator<Progress>}
   */
  *#sequence(parts, from) {
    if (parts.length === 0) yield from;
    else for (const next of this.match(parts[0], from)) yield* this.#sequence(parts.slice(1), next);
  }

  /**
   * @param {Pattern[]} items
   * @param {Progress} from
   * @returns {Generator<Progress>}
   */
  *#set(items, from) {
    if (items.length === 0) yield from;
    for (const [index, item] of items.entries()) {
      const others = items.filter((_, other) => other !== index);
      for (const end of this.match(item, from)) {
        for (const next of this.#text(others.length > 0 ? "," : "", end)) yield* this.#set(others, next);
      }
    }
  }

  /**
   * One variable has one name, and no two share one.
   * @param {"unknown" | "bound"} kind
   * @param {string} variable
   * @param {Progress} from
   */
  *#variable(kind, variable, from) {
    const [name, known] = [this.tokens[from.at] ?? "", from[kind].get(variable)];
    const isName = name === plainSpelling(variable) || (VARIABLE.test(name) && !this.#constants.includes(name));
    if (known === undefined ? isName && ![...from[kind].values()].includes(name) : known === name) {
      const next = { ...from, at: from.at + 1, [kind]: new Map(from[kind]).set(variable, name) };
      if (!this.#captures(next)) yield next;
    }
  }

  /**
   * Whether a bound variable has the name of an unknown of the same answer.
   * @param {Progress} progress
   */
  #captures({ unknown, bound }) {
    const boundNames = [...bound.values()];
    return this.#unknowns.some((variable) => boundNames.includes(unknown.get(variable) ?? ""));
  }
}
