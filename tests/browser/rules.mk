# The versions that lint the browser test.
JS_TOOLS := eslint@9.9.1 @eslint/js@9.9.1 typescript@5.9.3
JS_BIN := $(BUILD)/js/node_modules/.bin

.PHONY: browser lint-js

browser: reproduce ## test the report in headless Chromium, at desktop and phone widths
	@sh tests/browser/run.sh $(call quote,$(OUT))

$(JS_BIN)/tsc: tests/browser/rules.mk | packages
	@npm install --silent --no-audit --no-fund --prefix $(BUILD)/js $(JS_TOOLS)
	@touch -c $@

lint-js: $(JS_BIN)/tsc ## ESLint and the TypeScript checker on the browser test
	@NODE_PATH=$(abspath $(BUILD))/js/node_modules $(JS_BIN)/eslint -c tests/browser/eslint.config.cjs tests/browser
	@$(JS_BIN)/tsc --noEmit --allowJs --checkJs --strict --target es2022 tests/browser/inspect.js
	@echo "lint-js: clean"
