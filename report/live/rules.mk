# The live page; README.md describes it. GSL_SOURCE and CSV_SOURCE name unpacked sources.

LIVE := $(BUILD)/live
LIVE_LIBRARIES := $(LIVE)/libraries
LIVE_MODULES := $(LIVE)/npm/node_modules
WASM_CC ?= sh report/live/make/clang.sh
WASM_COMPILE = $(WASM_CC) -O2 -ffp-contract=off -Ireport/live/engine/include -I$(LIVE_LIBRARIES)/include
WASM_LINK = $(WASM_CC) -mexec-model=reactor \
            -Wl,--export=live_serve,--strip-all,--stack-first,-z,stack-size=8388608

# All of the command that needs no operating system; engine/system.c stands in for the rest.
LIVE_SOURCES := $(filter-out core/base/parallel.c \
                    $(patsubst %,verification/io/%.c,files interrupt output process progress_line), \
                    $(CORE_SOURCES) $(PAPER_SOURCES) $(HARNESS_SOURCES)) \
                $(call sources,report/live/engine) \
                $(BUILD)/registry.c $(BUILD)/build_facts.c $(LIVE_LIBRARIES)/libcsv/libcsv.c
LIVE_OBJECTS := $(patsubst %.c,$(LIVE)/objects/%.o,$(LIVE_SOURCES))

.PHONY: live

# The report is woven after the page is in place, so that it links to it. It shows those links only
# where it finds live.css beside it.
live: $(LIVE)/live.html $(PREDPREY) ## out/live.html, which runs the C code in a browser, and the report
	@mkdir -p $(call quote,$(OUT)) && cp $< $(call quote,$(OUT)/live.html)
	@echo '@media screen { main .live { display: revert; } }' >$(call quote,$(OUT)/live.css)
	@$(MAKE) --no-print-directory reproduce
	@echo Live page: $(call quote,$(OUT)/live.html)

$(LIVE)/flags: always | packages
	@$(call refresh,echo $(call quote,$(WASM_COMPILE) $(WASM_LINK) $(GSL_SOURCE) $(CSV_SOURCE)))

$(LIVE)/libraries.ok: $(LIVE)/flags report/live/make/libraries.sh report/live/engine/include/config.h
	@GSL_SOURCE=$(call quote,$(GSL_SOURCE)) CSV_SOURCE=$(call quote,$(CSV_SOURCE)) \
	    sh report/live/make/libraries.sh $(LIVE_LIBRARIES)
	@touch $@

$(LIVE_LIBRARIES)/libcsv/libcsv.c: $(LIVE)/libraries.ok ;

# Outside the methods, the page's size matters more than speed.
$(LIVE)/objects/%.o: %.c $(LIVE)/libraries.ok
	@mkdir -p $(@D)
	@echo "  WASM $<"
	@$(WASM_COMPILE) $(filter-out -pthread,$(LANGUAGE)) $(if $(filter core/% papers/%,$<),,-Oz) \
	    -include unreached.h -MMD -MP -c $< -o $@

-include $(wildcard $(LIVE_OBJECTS:.o=.d))

$(LIVE)/engine.wasm: $(LIVE_OBJECTS) report/live/make/link.sh
	@echo "  LD $@"
	@WASM_COMPILE=$(call quote,$(WASM_COMPILE)) WASM_LINK=$(call quote,$(WASM_LINK)) \
	    sh report/live/make/link.sh $@ $(LIVE_LIBRARIES) $(LIVE_OBJECTS)

$(LIVE)/npm.ok: report/live/package.json report/live/package-lock.json | packages
	@mkdir -p $(LIVE)/npm && cp $^ $(LIVE)/npm
	@cd $(LIVE)/npm && npm ci --loglevel=error --ignore-scripts --no-audit --no-fund >/dev/null
	@touch $@

$(LIVE)/live.html: $(LIVE)/engine.wasm $(LIVE)/npm.ok always
	@sh report/live/make/page.sh $(LIVE) >$@
