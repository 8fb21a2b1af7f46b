# libFuzzer targets, built with clang in a folder of their own.

FUZZ_SECONDS ?= 600
FUZZ_FORMATS := circuit twirl calibration plan experiment noise result target job \
	layer_noise learning_plan
FUZZ_TARGETS ?= qasm pauli counts $(FUZZ_FORMATS)
# A run of seconds is over sooner with -O0, since optimising takes longer than the run.
FUZZ_OPTIMISE ?= -O1
FUZZ_CFLAGS := $(FUZZ_OPTIMISE) -g1 -fsanitize=address,undefined,fuzzer-no-link \
	-fno-sanitize-recover=all
FUZZ_LINK = $(CC) $(PUBLIC_CFLAGS) -Itests $(CFLAGS) -fsanitize=fuzzer $^ $(DEPENDENCY_LIBS) -o $@

# A job with its counts is longer than the other samples.
fuzz_length = $(if $(filter job,$(1)),32768,4096)
fuzz_seeds = $(wildcard tests/fuzz/seeds/$(1)/* tests/data/stored/$(1)*.json \
	$(if $(filter qasm,$(1)),tests/data/*/*.qasm examples/*.qasm))

$(FUZZ_FORMATS:%=$(BUILD)/fuzz-%): $(BUILD)/fuzz-%: tests/fuzz/document.c $(STATIC)
	$(call announce,LINK)
	$(FUZZ_LINK) -DFORMAT=$*
$(BUILD)/fuzz-%: tests/fuzz/%.c $(STATIC)
	$(call announce,LINK)
	$(FUZZ_LINK)
.PRECIOUS: $(BUILD)/fuzz-%

# A legal loop of millions of gates takes minutes under the sanitizers. Such inputs are kept in the
# folder of findings, and the search goes on; a crash or a leak fails.
run-fuzz-%: $(BUILD)/fuzz-%
	$(RM) -r $(BUILD)/findings/$* && mkdir -p $(BUILD)/corpus/$* $(BUILD)/findings/$*
	cp $(call fuzz_seeds,$*) $(BUILD)/corpus/$*
	OPENBLAS_NUM_THREADS=1 $< -max_total_time=$(FUZZ_SECONDS) -max_len=$(call fuzz_length,$*) -timeout=10 -fork=1 \
		-artifact_prefix=$(BUILD)/findings/$*/ $(BUILD)/corpus/$* > $(BUILD)/$*.log 2>&1 || true
	! ls $(BUILD)/findings/$* | grep -E '^(crash|leak)' || { tail -n 60 $(BUILD)/$*.log; exit 1; }
	grep '^#[0-9]*: cov' $(BUILD)/$*.log | tail -n 1 | sed 's/^/fuzz $*: /' | grep .

.PHONY: fuzz
fuzz: ## fuzz each reader for FUZZ_SECONDS
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='$(FUZZ_CFLAGS)' $(FUZZ_TARGETS:%=run-fuzz-%)
