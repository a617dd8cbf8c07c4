import js from "@eslint/js";

export default [
  js.configs.recommended,
  // TypeScript checks names, and knows which ones the scripts of a page share.
  { rules: { "no-undef": "off", "no-unused-vars": ["error", { vars: "local" }] } },
  { files: ["**/Reports/Assets/*.js"], languageOptions: { sourceType: "script" } },
  { ignores: ["**/bin/", "**/obj/"] },
];
