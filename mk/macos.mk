# Building for macOS with Zig's compiler, which carries that system's headers. Nothing is run.

ZIG := $(BUILD)/zig/ziglang/zig
$(ZIG): | $(VENV_READY)
	$(call announce,FETCH,ziglang)
	$(call install_into,$(VENV)) --target $(BUILD)/zig ziglang

# This system's headers of GSL and Jansson, without its others.
$(BUILD)/macos/include:
	mkdir -p $@
	ln -s $(addprefix /usr/include/,gsl jansson.h jansson_config.h) $@

MACOS_CC = $(abspath $(ZIG)) cc -target aarch64-macos
.PHONY: test-macos
test-macos: export ZIG_GLOBAL_CACHE_DIR = $(abspath $(BUILD))/zig/cache
test-macos: $(ZIG) $(BUILD)/macos/include ## compile, link and install for macOS, from Linux
	$(MAKE) BUILD=$(BUILD)/macos CC='$(MACOS_CC)' AR='$(abspath $(ZIG)) ar' \
		CFLAGS='-O0 -g0 -fno-sanitize=undefined' DEPENDENCY_CFLAGS='-isystem $(BUILD)/macos/include' \
		DEPENDENCY_LIBS=-Wl,-undefined,dynamic_lookup PREFIX='$(abspath $(BUILD))/macos/prefix' install
	ZIG='$(ZIG)' sh tests/abi/macos.sh $(BUILD)/macos
