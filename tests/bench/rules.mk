# Benchmarks. ONLY=TEXT keeps the jobs whose name contains TEXT; RUNS=N sets the runs of each;
# RECORD=yes puts the results into the manual page.

BENCH_TOOLS := $(BUILD)/bench/stopwatch $(BUILD)/bench/delay_reference

.PHONY: bench

$(BENCH_TOOLS): $(BUILD)/bench/%: tests/bench/%.c $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(COMPILE) $(LDFLAGS) $< -lm -o $@

# The rules of the peers are read later, so their program is named here as they name it.
bench: $(PREDPREY) $(BENCH_TOOLS) $(BUILD)/cvode-kirillov2025 ## time each job beside its peer; RECORD=yes updates the manual
	@MAKE=$(call quote,$(MAKE_COMMAND)) ONLY=$(call quote,$(ONLY)) RUNS=$(call quote,$(RUNS)) RECORD=$(call quote,$(RECORD)) \
	    BUILT_BY="$$($(CC) --version | sed 1q), "$(call quote,$(CFLAGS)) \
	    sh tests/bench/bench.sh $(BUILD) $(call quote,$(OUT))
