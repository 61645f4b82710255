FUZZ_SECONDS ?= 30

.PHONY: fuzz

$(BUILD)/fuzzer: $(call objects,tests/fuzz/fuzzer.c tests/verification/hostile_input.c \
                 tests/verification/fixture.c tests/core/formula/hostile_model.c) \
                 $(HARNESS_OBJECTS) $(PAPER_OBJECTS) $(LIBRARY)
	@$(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@

fuzz: | packages ## fuzz the parsers under ASan and UBSan, for FUZZ_SECONDS
	@$(MAKE) --no-print-directory $(BUILD)/fuzz/fuzzer BUILD=$(BUILD)/fuzz CC=clang \
	    CFLAGS='-O1 -g -fsanitize=fuzzer-no-link $(SANITIZERS)'
	@mkdir -p $(BUILD)/fuzz/corpus
	$(BUILD)/fuzz/fuzzer -seed=1 -max_total_time=$(FUZZ_SECONDS) -timeout=10 -max_len=2048 -verbosity=0 \
	    -dict=tests/fuzz/words.dict -print_final_stats=1 -artifact_prefix=$(BUILD)/fuzz/ $(BUILD)/fuzz/corpus tests/fuzz/corpus
