# The proofs are a program of their own, so that no other target needs Arb.

PROVER := $(BUILD)/certify
PROVER_TESTS := $(BUILD)/certify-tests
PROOF_OBJECTS := $(call objects,$(filter-out %/main.c,$(sort $(wildcard verification/certify/*.c))))

# FLINT 3 took Arb in. ball.h makes the same choice for the headers.
FLINT_MAJOR = $(shell echo __FLINT_VERSION | $(CC) $(CPPFLAGS) -include flint/flint.h -E -P -x c - | tail -n 1)
ARB_LIBS ?= $(if $(filter 2,$(FLINT_MAJOR)),-lflint-arb) -lflint -lgmp -lm

.PHONY: certify

$(PROVER): $(BUILD)/verification/certify/main.o $(PROOF_OBJECTS)
	@echo "  LD $@"
	@$(LINK) $^ $(ARB_LIBS) $(LDLIBS) -o $@

$(PROVER_TESTS): $(call objects,$(sort $(wildcard tests/*.c tests/certify/*.c))) $(PROOF_OBJECTS) \
                 $(HARNESS_OBJECTS) $(PAPER_OBJECTS) $(LIBRARY)
	@echo "  LD $@"
	@$(LINK) $^ -lcunit $(ARB_LIBS) $(LIBS) -o $@

certify: $(PROVER) $(PROVER_TESTS) ## prove the main results in ball arithmetic (needs Arb or FLINT 3)
	@rm -f -- $(call quote,$(OUT)/certificates.stamp)
	@$(PROVER_TESTS) $(ONLY)
	@sh tests/certify/test_command.sh $(PROVER)
	@sh verification/certify/run.sh $(call quote,$(OUT)) $(PROVER)
