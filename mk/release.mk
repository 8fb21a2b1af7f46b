# Programs written against release 1.0.0, which must print what it printed.

RELEASE := $(BUILD)/release
# Runs the command $(2), and compares its output with that of the released program $(1).
as_released = mkdir -p $(RELEASE) && $(2) > $(RELEASE)/$(1).txt && \
	diff -u tests/release/expected/$(1).txt $(RELEASE)/$(1).txt && \
	echo "$(1) prints what release 1.0.0 printed."
LINK_SHARED = $(LDFLAGS) -L$(BUILD) -Wl,-rpath,'$(abspath $(BUILD))' -lreas

$(BUILD)/release-c: tests/release/program.c $(wildcard include/reas/*) | $(SHARED)
	$(call announce,LINK)
	$(CC) $(PUBLIC_CFLAGS) $(CFLAGS) $< $(LINK_SHARED) -o $@
$(BUILD)/release-cpp: tests/release/program.cpp $(wildcard include/reas/* include/reas/cpp/*) | $(SHARED)
	$(call announce,LINK)
	$(CXX) $(PUBLIC_CXXFLAGS) $(CXXFLAGS) $< $(LINK_SHARED) -o $@

.PHONY: test-release
test: test-release
test-release: ## programs and files of release 1.0.0, in every language
test-release: $(SHARED) $(BUILD)/release-c $(BUILD)/release-cpp $(VENV_READY)
	$(call as_released,program.c,$(BUILD)/release-c)
	$(call as_released,program.cpp,$(BUILD)/release-cpp)
	$(call as_released,program.py,$(RUN_PYTHON) tests/release/program.py)
	$(call as_released,resume.py,$(RUN_PYTHON) tests/release/resume.py)
	$(call with_julia,$(call as_released,program.jl,$(RUN_JULIA) tests/release/program.jl))
