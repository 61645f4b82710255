# Benchmarks. ONLY=TEXT keeps the jobs whose name contains TEXT; RUNS=N sets the runs of each;
# RECORD=yes puts the results into the manual page.

BENCH_TOOLS := $(BUILD)/bench/stopwatch $(BUILD)/bench/delay_reference

# The source of the installed SUNDIALS, and the parts of it that CVODE needs without linear solvers.
SUNDIALS_SOURCE ?= $(BUILD)/bench/sundials
CVODE_PARTS := cvode/cvode.c cvode/cvode_io.c cvode/cvode_nls.c cvode/cvode_proj.c \
               nvector/serial/nvector_serial.c sunnonlinsol/newton/sunnonlinsol_newton.c \
               sunnonlinsol/fixedpoint/sunnonlinsol_fixedpoint.c \
               $(patsubst %,sundials/sundials_%.c,context logger math nonlinearsolver nvector \
                   nvector_senswrapper)

# Debian has no heyoka. Without micromamba its rows are skipped.
HEYOKA_PYTHON ?= $(abspath $(BUILD))/bench/heyoka/bin/python

.PHONY: bench lint-python

$(abspath $(BUILD))/bench/heyoka/bin/python:
	@[ '$(INSTALL_PACKAGES)' != yes ] || ! command -v micromamba >/dev/null || \
	    micromamba create -q -y -p $(call quote,$(dir $(@D))) -c conda-forge heyoka.py >/dev/null || :

lint-python: | packages ## flake8 and mypy on the script for heyoka
	@flake8 --max-line-length 100 tests/bench/heyoka_peer.py
	@mypy --strict --ignore-missing-imports --cache-dir /dev/null tests/bench/heyoka_peer.py

$(BENCH_TOOLS): $(BUILD)/bench/%: tests/bench/%.c $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(COMPILE) $(LDFLAGS) $< -lm -o $@

$(BUILD)/bench/sundials/src/cvode/cvode.c: | packages
	@sh verification/build/fetch.sh $(BUILD)/bench source sundials

# Debian 12 compiles its library without optimisation, which would flatter us.
$(BUILD)/bench/cvode: verification/peers/cvode/kirillov2025.c $(SUNDIALS_SOURCE)/src/cvode/cvode.c
	@mkdir -p $(@D)
	@echo "  CC CVODE, with -O2"
	@$(CC) $(CPPFLAGS) $(SUNDIALS_FLAGS) -O2 -DNDEBUG -w -I$(SUNDIALS_SOURCE)/src/sundials \
	    -idirafter $(SUNDIALS_SOURCE)/include $(LDFLAGS) $< \
	    $(addprefix $(SUNDIALS_SOURCE)/src/,$(CVODE_PARTS)) -lm -o $@

bench: $(PREDPREY) $(BENCH_TOOLS) $(BUILD)/bench/cvode $(filter /%,$(HEYOKA_PYTHON)) ## time each job beside its peer; RECORD=yes updates the manual
	@HEYOKA_PYTHON=$(call quote,$(HEYOKA_PYTHON)) MAKE=$(call quote,$(MAKE_COMMAND)) ONLY=$(call quote,$(ONLY)) RUNS=$(call quote,$(RUNS)) RECORD=$(call quote,$(RECORD)) \
	    BUILT_BY="$$($(CC) --version | sed 1q), "$(call quote,$(CFLAGS)) \
	    sh tests/bench/bench.sh $(BUILD) $(call quote,$(OUT))
