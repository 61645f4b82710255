# The results must not depend on the number of jobs, the compiler or its optimisation.
# PAPER=NAME keeps one paper.

OTHER_BUILDS ?= gcc-O0 gcc-O2 clang-O0 clang-O2
OTHER_PROGRAMS := $(foreach name,$(OTHER_BUILDS),$(BUILD)/$(name)/predprey)

.PHONY: compilers

# A build is named COMPILER-OLEVEL.
$(OTHER_PROGRAMS): $(BUILD)/%/predprey: always | packages
	@echo "  building $*"
	@$(MAKE) --no-print-directory all BUILD=$(BUILD)/$* CC=$(firstword $(subst -O, ,$*)) \
	    CFLAGS=-O$(lastword $(subst -O, ,$*)) >/dev/null

compilers: $(PREDPREY) $(OTHER_PROGRAMS) ## compare one job with two, and gcc with clang at -O0 and -O2
	@sh tests/determinism/test_check.sh
	@sh tests/determinism/run.sh $(BUILD)/determinism $(call quote,$(PAPER)) $(PREDPREY) $(OTHER_PROGRAMS)
