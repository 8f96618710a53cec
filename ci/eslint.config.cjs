// For the scripts in pages/, in their own files or within HTML.
module.exports = [{
  files: ["**/*.js", "**/*.html"],
  plugins: {html: require("eslint-plugin-html")},
  languageOptions: {globals: require("globals").browser},
  rules: require("@eslint/js").configs.recommended.rules,
}];
