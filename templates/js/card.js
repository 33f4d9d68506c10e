// The rule card: a rule's schema and explanation, and what its metavariables are at one node.

import { all, make, one } from "./dom.js";
import { typeset } from "./typeset.js";

export class Card {
  #stage;
  #box;
  #values = make("dl", "values");
  /** @type {string | null} */
  #rule = null;

  /** @param {import("./data.js").Stage} stage */
  constructor(stage) {
    this.#stage = stage;
    this.#box = all(stage.root, ".card").at(0);
  }

  /** A figure has no card, and on a narrow page it comes far below. */
  get isBeside() {
    return this.#box !== undefined && getComputedStyle(one(this.#stage.root, ".program")).position === "sticky";
  }

  /**
   * @param {number} node
   * @param {HTMLElement} [sentence] What this use of the rule says.
   */
  showNode(node, sentence) {
    this.show(this.#stage.nodes[node].rule, this.#stage.phase(node)?.values);
    if (sentence) this.#values.after(sentence);
  }

  /**
   * @param {string | null} rule
   * @param {{name: number, value: number}[]} values
   */
  show(rule, values = []) {
    const [stage, box] = [this.#stage, this.#box];
    if (!box) return;
    const original = all(stage.root, ".rules .rule").find((card) => card.id === rule);
    box.hidden = !original;
    box.querySelector(".sentence")?.remove();
    if (original && rule !== this.#rule) {
      this.#rule = rule;
      box.replaceChildren(...original.cloneNode(true).childNodes);
      one(box, ".tree").after(this.#values);
      typeset([one(box, ".tree")]);
    }
    const pairs = values.map(({ name, value }) =>
      make("div", "", stage.element(name, "dt"), stage.element(value, "dd")),
    );
    this.#values.replaceChildren(...pairs);
    this.#values.hidden = pairs.length === 0;
  }
}
