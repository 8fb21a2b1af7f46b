# The checks beyond `make test`. Each variant is built in a folder of its own.

C_FILES = $(sort $(shell find include libreas tests examples -name '*.[ch]' -o -name '*.[ch]pp'))
TIDY_FLAGS = $(INTERNAL_CFLAGS) $(TEST_CFLAGS) $(shell mpicc --showme:compile 2>/dev/null)
SANITIZE := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: lint lint-format lint-tidy lint-modules
lint: lint-format lint-tidy lint-modules lint-python ## every linter

lint-format:
	clang-format --dry-run --Werror $(C_FILES)

lint-tidy: $(addprefix tidy/,$(filter %.c %.cpp,$(C_FILES)))
# A test is one long path with an exit at every check, which the analyser would follow for minutes.
tidy/tests/%: TIDY_FLAGS += -Xclang -analyzer-config -Xclang max-nodes=20000
# The analyser chases pointers through a large heap, which is faster on huge pages.
tidy/%: export GLIBC_TUNABLES = glibc.malloc.hugetlb=1
tidy/%.c:
	$(call announce,TIDY,$*.c)
	clang-tidy --quiet $*.c -- $(TIDY_FLAGS) -fno-caret-diagnostics
tidy/%.cpp:
	$(call announce,TIDY,$*.cpp)
	clang-tidy --quiet $*.cpp -- $(PUBLIC_CXXFLAGS) -fno-caret-diagnostics

lint-modules: $(OBJECTS) ## dependencies point one way; MODULES='qasm sim' checks only those
	$(PYTHON) tests/lint/dependencies.py $(BUILD) $(MODULES)

$(BUILD)/arguments.c: tests/host/arguments.py $(wildcard include/reas/*.h)
	mkdir -p $(@D)
	$(call announce,GEN)
	$(PYTHON) $< $@
$(BUILD)/arguments: $(BUILD)/arguments.c tests/host/arguments.h $(STATIC)
	$(call announce,LINK)
	$(LINK_PROGRAM) -Itests -O0
$(BUILD)/allocation $(BUILD)/loading: $(BUILD)/%: tests/host/%.c $(STATIC)
	$(call announce,LINK)
	$(LINK_PROGRAM) -Wl,--as-needed

.PHONY: test-arguments test-sanitized test-threads test-valgrind test-host test-clang test-aarch64
test-arguments: $(BUILD)/arguments
	$<

test-sanitized: ## the C tests, and bad arguments to every function, under ASan and UBSan
	$(MAKE) BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZE)' test-c test-arguments

test-threads: ## shared handles under ThreadSanitizer
	OPENBLAS_NUM_THREADS=1 TSAN_OPTIONS='halt_on_error=1 die_after_fork=0' \
		$(MAKE) BUILD=$(BUILD)/threads CFLAGS='-O1 -g1 -fsanitize=thread' EMULATOR='setarch -R' \
		TEST_FOLDERS=tests/host test-c

# The sanitizers do not see inside OpenBLAS.
test-valgrind: $(BUILD)/tests/run ## every call of BLAS and LAPACK, under valgrind
	CK_RUN_CASE=lapack CK_FORK=no OPENBLAS_NUM_THREADS=1 valgrind --quiet --error-exitcode=1 $<

test-host: ## failing allocations, and dlopen in a loop
test-host: $(BUILD)/allocation $(BUILD)/loading $(SHARED)
	$(BUILD)/allocation
	GLIBC_TUNABLES=glibc.malloc.tcache_count=0 $(BUILD)/loading $(abspath $(SHARED))

test-clang: ## the C and C++ tests, built with clang
	$(MAKE) BUILD=$(BUILD)/clang CC=clang CXX=clang++ CFLAGS=-O2 CXXFLAGS=-O1 test-c test-cpp

AARCH64_ROOT = $(abspath $(BUILD))/aarch64/root
AARCH64_LIBS = $(AARCH64_ROOT)/usr/lib/aarch64-linux-gnu
$(BUILD)/aarch64/root: mk/fetch-aarch64.sh
	$(RM) -r $@
	sh $< $@
# Emulated arithmetic is some thirty times slower, so the longest tests are left out.
AARCH64_EXCLUDE ?= long audit cycles error_bars extrapolate inserting inverse job learning lowering \
	refusals virtual whole
test-aarch64: export CK_EXCLUDE_TAGS = $(AARCH64_EXCLUDE)
test-aarch64: $(BUILD)/aarch64/root ## the C tests on aarch64, under qemu-user
	OPENBLAS_NUM_THREADS=1 $(MAKE) BUILD=$(BUILD)/aarch64 CC=aarch64-linux-gnu-gcc AR=aarch64-linux-gnu-ar CFLAGS=-O2 \
		DEPENDENCY_CFLAGS='-isystem $(AARCH64_ROOT)/usr/include' \
		DEPENDENCY_LIBS='-L$(AARCH64_LIBS) -Wl,-rpath-link,$(AARCH64_LIBS) \
			-lopenblas -lgsl -ljansson -lm -pthread' TEST_LIBS='-lcheck_pic -lsubunit' \
		EMULATOR='qemu-aarch64 -cpu cortex-a72 -L /usr/aarch64-linux-gnu \
			-E LD_LIBRARY_PATH=$(AARCH64_LIBS) -E GCONV_PATH=$(AARCH64_LIBS)/gconv' \
		test-c

.PHONY: test-abi abi-baseline test-install
test-abi: all ## exports, headers and the ABI baseline
	CC='$(CC)' CXX='$(CXX)' sh tests/abi/check.sh $(BUILD)

abi-baseline: all ## record the ABI; only for a release
	abidw --headers-dir include/reas --drop-private-types --drop-undefined-syms --no-corpus-path \
		--no-comp-dir-path --no-show-locs --no-elf-needed --type-id-style hash $(SHARED) \
		> tests/abi/libreas.abi
	sh tests/abi/declarations.sh > tests/abi/declarations.txt

CONDA ?= $(BUILD)/conda
$(CONDA):
	$(call announce,FETCH,conda-forge)
	micromamba create --quiet --yes --prefix '$(abspath $@)' --channel conda-forge openblas gsl jansson

test-install: all $(VENV_READY) $(CONDA) ## the main job from each kind of install, in every language
	+PYTHON='$(abspath $(VENV))/bin/python' JULIA='$(JULIA)' CONDA='$(abspath $(CONDA))' \
		sh tests/abi/install.sh

.PHONY: coverage
# The long tests only repeat lines, which the atomic counters make slow.
coverage: export CK_EXCLUDE_TAGS = long
coverage: ## the share of libreas/ that the C tests run; fails below 95 %
	find $(BUILD)/coverage -name '*.gcda' -delete 2> /dev/null || true
	$(MAKE) BUILD=$(BUILD)/coverage CFLAGS='-O1 --coverage' test-c test-arguments
	$(PYTHON) tests/adequacy/coverage.py $(BUILD)/coverage/libreas 95

.PHONY: mutants
mutants: ## break lines of the numerics one at a time; a test must notice each
	$(PYTHON) tests/adequacy/mutants.py $(BUILD)/mutants
