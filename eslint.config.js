import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target", "public", "templates/html"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "max-len": ["error", 120] } },
  { files: ["templates/js/**"], languageOptions: { globals: globals.browser } },
  { files: ["tests/browser/**", "benches/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
