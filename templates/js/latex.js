// The dialog that offers a view as LaTeX, to copy or to download.

import { textOf } from "./data.js";
import { make, one } from "./dom.js";

/**
 * @param {HTMLElement} explanation
 * @param {import("./data.js").Data} data
 * @param {import("./data.js").Latex | null} latex
 */
export function offerLatex(explanation, data, latex) {
  const dialog = /** @type {HTMLDialogElement} */ (one(explanation, "dialog"));
  const text = /** @type {HTMLTextAreaElement} */ (one(dialog, "textarea"));
  const [open, output] = [one(explanation, "[name=latex]"), one(dialog, "output")];
  open.hidden = !latex;
  if (!latex) return;

  open.onclick = () => {
    text.value = textOf(data, latex.fragment);
    text.setSelectionRange(0, 0);
    output.textContent = "";
    dialog.showModal();
  };
  one(dialog, "[name=copy]").onclick = async () => {
    try {
      await navigator.clipboard.writeText(text.value);
      output.textContent = "Copied.";
    } catch {
      text.select();
      output.textContent = "This browser does not let a page copy. The text is selected for you.";
    }
  };
  for (const file of /** @type {const} */ (["preamble", "document"])) {
    const button = one(dialog, `[name=${file}]`);
    button.onclick = () => {
      const href = `data:application/x-tex;charset=utf-8,${encodeURIComponent(textOf(data, latex[file]))}`;
      Object.assign(make("a", ""), { href, download: button.getAttribute("value") }).click();
    };
  }
}
