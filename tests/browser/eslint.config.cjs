module.exports = [
  require("@eslint/js").configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: { document: "readonly", window: "readonly" } } },
];
