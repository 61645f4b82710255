# Every experiment near its defaults, and the seeded ones on other seeds. ONLY=TEXT picks some.

NEARBY := $(BUILD)/nearby
DRAWS ?= 15
SEEDS ?= 200

.PHONY: nearby seeds

$(NEARBY): $(BUILD)/tests/nearby/survey.o $(BUILD)/core/results/text.o $(PAPER_OBJECTS) $(LIBRARY)
	@echo "  LD $@"
	@$(LINK) $^ $(LIBS) -o $@

nearby: $(NEARBY) ## run every experiment within 25% of its defaults, DRAWS times
	@$(NEARBY) parameters $(DRAWS) $(ONLY)

seeds: $(NEARBY) $(BUILD)/unit-tests ## run every seeded experiment and theorem on SEEDS other seeds; slow
	@$(if $(ONLY),,PREDPREY_SEEDS=$(SEEDS) $(BUILD)/unit-tests theorems_that)
	@$(NEARBY) seeds $(SEEDS) $(ONLY)
