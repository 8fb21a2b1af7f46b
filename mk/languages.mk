# The tests of the C++ header and of the Julia package.

CXXFLAGS ?= -O1 -g
PUBLIC_CXXFLAGS = -std=c++17 -Iinclude -Wall -Wextra -Wpedantic $(if $(WERROR),-Werror)
JULIA ?= julia

$(BUILD)/test-cpp: tests/cpp/wrapper.cpp include/reas/reas.hpp $(STATIC)
	$(call announce,LINK)
	$(CXX) $(PUBLIC_CXXFLAGS) $(CXXFLAGS) $(LDFLAGS) $< $(STATIC) $(DEPENDENCY_LIBS) -o $@

.PHONY: test-cpp test-julia
test: test-cpp test-julia
test-cpp: $(BUILD)/test-cpp ## the C++ tests
	$<

test-julia: $(SHARED) ## the Julia tests, if JULIA is found
	if command -v $(JULIA) > /dev/null; then \
		cd bindings/julia && REAS_LIBRARY='$(abspath $(SHARED))' $(JULIA) --project test/runtests.jl; \
	else echo "Julia was not found, so its tests are skipped. Set JULIA=path/to/julia to run them."; fi
