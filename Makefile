# `make help` lists the targets. Written for GNU make 3.81 and later.

VERSION := 1.2.0
BUILD ?= build
OUT ?= out
CFLAGS ?= -O2 -g
INSTALL_PACKAGES ?= yes

# Without contraction into fused multiply-adds, results do not depend on the optimiser. Their last
# digits still differ between machines, whose maths libraries do.
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -I. -ffp-contract=off -pthread
# Structs grow at the end, where a zero keeps the old meaning; so an initialiser may stop short.
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes \
            -Wno-missing-field-initializers $(if $(WERROR),-Werror)
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS)
LINK = $(CC) -pthread $(CFLAGS) $(LDFLAGS)
GSL_LIBS ?= -lgsl -lgslcblas -lm
LIBS = -lcsv $(GSL_LIBS) $(LDLIBS)

# macOS hides the count of cores under _XOPEN_SOURCE, keeps iconv apart, and does not search Homebrew.
ifeq ($(shell uname -s),Darwin)
HOMEBREW_PREFIX ?= $(shell brew --prefix 2>/dev/null || echo /opt/homebrew)
LANGUAGE += -D_DARWIN_C_SOURCE
override CPPFLAGS += -isystem $(HOMEBREW_PREFIX)/include
override LDFLAGS += -L$(HOMEBREW_PREFIX)/lib
override LDLIBS += -liconv
endif

objects = $(patsubst %.c,$(BUILD)/%.o,$(1))
quote = '$(subst ','\'',$(1))'

# $(call sources,FOLDERS) lists their C files, at any depth.
sources = $(sort $(shell find $(1) -name '*.c'))

# The library leaves out core/results, which only the command and the report use.
CORE_SOURCES := $(filter-out core/examples/% core/results/%,$(call sources,core))
PAPER_SOURCES := $(call sources,papers)
MAIN_SOURCE := verification/command/main.c
HARNESS_SOURCES := $(filter-out $(MAIN_SOURCE),$(call sources,core/results report/weave report/article \
                       $(addprefix verification/,io ledger pipeline analyse command)))
UNIT_SOURCES := $(sort $(wildcard tests/*.c)) \
                $(call sources,$(addprefix tests/,core papers verification report))
LIBRARY := $(BUILD)/libpredprey.a
PAPER_OBJECTS := $(call objects,$(PAPER_SOURCES)) $(BUILD)/registry.o
HARNESS_OBJECTS := $(call objects,$(HARNESS_SOURCES)) $(BUILD)/build_facts.o
PREDPREY := $(BUILD)/predprey

.PHONY: all reproduce help clean packages always
.DELETE_ON_ERROR:
.SUFFIXES:

all: $(PREDPREY) ## build the command, build/predprey

reproduce: $(PREDPREY) ## recompute, check, plot and weave the report; PAPER=NAME for one paper
	@$(PREDPREY) reproduce $(PAPER) --out $(call quote,$(OUT)) $(if $(JOBS),-j $(JOBS))

help: ## list these targets
	@sed -n 's/^\([a-z-]*\):.*## /\1|/p' $(filter-out %.d,$(MAKEFILE_LIST)) | \
	    awk -F'|' '{ printf "  make %-13s %s\n", $$1, $$2 }'
	@echo 'Variables: OUT=DIR JOBS=N PREFIX=DIR DESTDIR=DIR INSTALL_PACKAGES=no WERROR=1 GSL_LIBS=FLAGS'

clean: ## remove build/; results in out/ stay
	rm -rf build

# One check for all goals, so that a parallel make never runs two installations.
packages:
	@CC=$(call quote,$(CC)) CPPFLAGS=$(call quote,$(CPPFLAGS)) INSTALL_PACKAGES=$(INSTALL_PACKAGES) \
	    sh verification/build/packages.sh $(or $(MAKECMDGOALS),all)

# $(call refresh,COMMAND) writes its output to the target, which keeps its date if nothing changed.
refresh = mkdir -p $(@D) && { $(1); } >$@.new && { cmp -s $@.new $@ && rm $@.new || mv $@.new $@; }

$(BUILD)/flags: always | packages
	@$(call refresh,echo $(call quote,$(filter-out -Werror,$(COMPILE)) $(LDFLAGS) $(WERROR)))

$(BUILD)/registry.c: always
	@$(call refresh,sh verification/build/registry.sh $(PAPER_SOURCES))

$(BUILD)/build_facts.c: always
	@$(call refresh,sh verification/build/build_facts.sh $(VERSION) $(call quote,$(CFLAGS) -ffp-contract=off))

$(BUILD)/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	@echo "  CC $<"
	@$(COMPILE) $(EXTRA_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/registry.o $(BUILD)/build_facts.o: %.o: %.c $(BUILD)/flags
	@$(COMPILE) -MMD -MP -c $< -o $@

# The methods are compiled without the includes that only programs for version 1.0 need.
$(BUILD)/core/%.o: EXTRA_FLAGS += -DPP_OWN_INCLUDES_ONLY

$(LIBRARY): $(call objects,$(CORE_SOURCES))
	@rm -f $@ && $(AR) qcs $@ $^

$(PREDPREY): $(call objects,$(MAIN_SOURCE)) $(HARNESS_OBJECTS) $(PAPER_OBJECTS) $(LIBRARY)
	@echo "  LD $@"
	@$(LINK) $^ $(LIBS) -o $@

# Each part keeps its own targets.
include $(sort $(wildcard tests/*.mk tests/*/*.mk verification/*.mk verification/*/*.mk report/*/*.mk))

-include $(wildcard $(addprefix $(BUILD)/,*.d \
             $(foreach top,core papers report verification tests,$(addprefix $(top)/,*.d */*.d */*/*.d */*/*/*.d))))
