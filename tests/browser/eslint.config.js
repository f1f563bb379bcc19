import js from "@eslint/js";
import globals from "globals";

export default [
  // The `.js` files in these are Source programs, which Sitta reads.
  {
    ignores: [
      "target/",
      "examples/",
      "walks/",
      "benches/programs/",
      "tests/programs/",
      "tests/diagnostics/",
    ],
  },
  js.configs.recommended,
  {files: ["src/**/*.js"], languageOptions: {globals: globals.browser}},
  {files: ["tests/**/*.js"], languageOptions: {globals: {...globals.node, ...globals.browser}}},
  {
    files: ["benches/*.{cjs,mjs}"],
    languageOptions: {globals: {...globals.node, ...globals.browser}},
  },
];
