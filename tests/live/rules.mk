.PHONY: check-live lint-live

check-live: live ## test the live page in headless Chromium and Firefox, with every ledger value
	@NODE_PATH=$(abspath $(LIVE_MODULES)) PREDPREY=$(abspath $(PREDPREY)) \
	    node tests/live/run.cjs $(call quote,$(OUT)) $(call quote,$(ONLY))

CHECK_TYPES = $(JS_BIN)/tsc --noEmit --allowJs --checkJs --strict --target es2022 --module preserve

lint-js: lint-live

lint-live: $(JS_BIN)/tsc $(LIVE)/npm.ok
	@NODE_PATH=$(abspath $(BUILD))/js/node_modules $(JS_BIN)/eslint -c tests/live/eslint.config.cjs \
	    report/live/page tests/live
	@$(CHECK_TYPES) --skipLibCheck --baseUrl $(LIVE_MODULES) $(wildcard report/live/page/*)
	@$(CHECK_TYPES) --skipLibCheck --baseUrl $(LIVE_MODULES) --typeRoots $(LIVE_MODULES)/@types tests/live/run.cjs
