// The button for light or dark. Until it is pressed, the site follows the system.

import { one } from "./dom.js";

const THEME_KEY = "whytype-theme";

/**
 * Storage may be forbidden; the choice then lasts for this page.
 * @param {(storage: Storage) => void} use
 */
function withStorage(use) {
  try {
    use(localStorage);
  } catch (error) {
    if (!(error instanceof DOMException)) throw error;
  }
}

function isDark() {
  const chosen = document.documentElement.style.colorScheme;
  return chosen ? chosen === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
}

withStorage((storage) => (document.documentElement.style.colorScheme = storage.getItem(THEME_KEY) ?? ""));

document.addEventListener("DOMContentLoaded", () => {
  const button = one(document, ".theme");
  button.ariaPressed = String(isDark());
  button.addEventListener("click", () => {
    const theme = isDark() ? "light" : "dark";
    document.documentElement.style.colorScheme = theme;
    button.ariaPressed = String(isDark());
    withStorage((storage) => storage.setItem(THEME_KEY, theme));
  });
});
