// The dialog that offers a view as LaTeX, to copy or to download.

import { make, one } from "./dom.js";

/**
 * @param {HTMLElement} explanation
 * @param {{fragment: string, document: string} | null} latex
 */
export function offerLatex(explanation, latex) {
  const dialog = /** @type {HTMLDialogElement} */ (one(explanation, "dialog"));
  const text = /** @type {HTMLTextAreaElement} */ (one(dialog, "textarea"));
  const [open, download, output] = ["[name=latex]", "[name=download]", "output"].map((part) => one(explanation, part));
  open.hidden = !latex;
  if (!latex) return;

  open.onclick = () => {
    text.value = latex.fragment;
    text.setSelectionRange(0, 0);
    output.textContent = "";
    dialog.showModal();
  };
  one(dialog, "[name=copy]").onclick = async () => {
    try {
      await navigator.clipboard.writeText(latex.fragment);
      output.textContent = "Copied.";
    } catch {
      text.select();
      output.textContent = "This browser does not let a page copy. The text is selected for you.";
    }
  };
  download.onclick = () => {
    const href = `data:application/x-tex;charset=utf-8,${encodeURIComponent(latex.document)}`;
    Object.assign(make("a", ""), { href, download: download.getAttribute("value") }).click();
  };
}
