// The solver's panel: the constraints left, the step taken, and the substitution so far.

import { make, one } from "./dom.js";

/**
 * @param {import("./data.js").Stage} stage
 * @param {import("./data.js").Solver | null} solver
 */
export function showSolver(stage, solver) {
  const panel = one(stage.root, ".solver");
  panel.hidden = !(solver?.taken || solver?.constraints.lines.length || solver?.substitution.lines.length);
  if (!solver) return;
  // A checker that unifies as it goes keeps no list of constraints.
  panel.classList.toggle("store", !solver.taken && solver.constraints.lines.length === 0);

  /** @param {number} line */
  const item = (line) => stage.element(line, "li");
  /** @param {string} text */
  const remark = (text) => make("li", "note", text);
  /**
   * @param {string} list
   * @param {HTMLElement[]} items
   */
  const fill = (list, items) => one(panel, list).replaceChildren(...(items.length > 0 ? items : [remark("—")]));

  const { constraints: { lines: left, more: later }, substitution: { lines: bound, more: earlier }, taken } = solver;
  fill(".left", [...left.map(item), ...(later > 0 ? [remark(`and ${later} more`)] : [])]);
  fill(".bound", [...(earlier > 0 ? [remark(`${earlier} earlier, then`)] : []), ...bound.map(item)]);
  fill(".taken", taken ? [item(taken.constraint), make("li", "label", `↓ ${taken.rule}`), item(taken.result)] : []);
  one(panel, ".taken").classList.toggle("failed", taken?.failed ?? false);
}
