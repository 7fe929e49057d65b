import js from "@eslint/js";
import globals from "globals";

// Text from a card, a file name or a link must stay text, so nothing may be written into the page as markup.
const markup = ["innerHTML", "insertAdjacentHTML", "srcdoc"].map((property) => ({ property }));

export default [
  js.configs.recommended,
  {
    files: ["hp67/web/static/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-new-func": "error",
      "no-restricted-properties": ["error", ...markup, { object: "document", property: "write" }],
      "no-var": "error",
      "prefer-const": "error",
    },
  },
  { files: ["hp67/web/*.mjs"], languageOptions: { globals: globals.node } },
];
