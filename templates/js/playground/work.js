// What a reader has done in a `derive` block: the choices, their history, and their place in the browser's storage.

/**
 * @typedef {object} Step
 * @property {string} [rule]
 * @property {Record<string, string>} gaps What was typed for each letter that the rule leaves open.
 * @property {Step[]} premises
 * @typedef {{ gaps: Record<string, string>, root: Step }} State The gaps are those of the goal.
 */

/** How many changes can be undone. */
const HISTORY = 100;

/** @returns {Step} */
const open = () => ({ gaps: {}, premises: [] });
/** @returns {State} */
const untouched = () => ({ gaps: {}, root: open() });

export class Work {
  /** The oldest first. */
  #states = [untouched()];
  #key;

  /** @param {string} key */
  constructor(key) {
    this.#key = key;
    try {
      const stored = JSON.parse(localStorage.getItem(key) ?? "");
      if (stored.at(-1).root.premises) this.#states = stored;
    } catch {
      // There is no earlier work, or the browser keeps none.
    }
  }

  get present() {
    return this.#states[this.#states.length - 1];
  }

  get canUndo() {
    return this.#states.length > 1;
  }

  /**
   * @param {number[]} path
   * @returns {Step | undefined}
   */
  at(path) {
    return path.reduce((step, place) => step?.premises[place], this.present.root);
  }

  /**
   * @param {number[] | null} owner
   * @param {string} name
   */
  gap(owner, name) {
    return (owner ? this.at(owner) : this.present)?.gaps[name] ?? "";
  }

  /**
   * Another rule has other premises, so those of the former one go.
   * @param {number[]} path
   * @param {string} rule Empty to leave the goal open.
   */
  choose(path, rule) {
    this.#edit((state) => Object.assign(reach(state, path), open(), { rule: rule || undefined }));
  }

  /**
   * @param {number[] | null} owner
   * @param {string} name
   * @param {string} text
   */
  fill(owner, name, text) {
    this.#edit((state) => ((owner ? reach(state, owner) : state).gaps[name] = text));
  }

  clear() {
    this.#edit((state) => Object.assign(state, untouched()));
  }

  undo() {
    if (this.canUndo) this.#states.pop();
    this.#store();
  }

  /** @param {(state: State) => unknown} change */
  #edit(change) {
    const next = structuredClone(this.present);
    change(next);
    if (JSON.stringify(next) === JSON.stringify(this.present)) return;
    this.#states = [...this.#states.slice(-HISTORY), next];
    this.#store();
  }

  #store() {
    try {
      localStorage.setItem(this.#key, JSON.stringify(this.#states));
    } catch {
      // The work then lasts as long as the page.
    }
  }
}

/**
 * The step at `path`, which is made if it has not been touched before.
 * @param {State} state
 * @param {number[]} path
 */
function reach(state, path) {
  return path.reduce((step, place) => {
    while (step.premises.length <= place) step.premises.push(open());
    return step.premises[place];
  }, state.root);
}
