# The tests of the C++ header and of the Julia package.

CXXFLAGS ?= -O1
PUBLIC_CXXFLAGS = -std=c++17 -Iinclude -Wall -Wextra -Wpedantic $(if $(WERROR),-Werror)
JULIA ?= julia
RUN_JULIA = REAS_LIBRARY='$(abspath $(SHARED))' $(JULIA) --project=bindings/julia
# Runs the command $(1) if there is a Julia. Else it is skipped, which under CI=true is a failure.
with_julia = if command -v $(JULIA) > /dev/null; then $(1); else \
	echo "SKIPPED Julia in $@: it was not found; set JULIA=path/to/julia"; [ "$$CI" != true ]; fi

$(BUILD)/test-cpp: tests/cpp/wrapper.cpp $(wildcard tests/cpp/*.hpp include/reas/*.hpp include/reas/cpp/*) \
		$(STATIC)
	$(call announce,LINK)
	$(CXX) $(PUBLIC_CXXFLAGS) $(CXXFLAGS) $(LDFLAGS) $< $(STATIC) $(DEPENDENCY_LIBS) -o $@

.PHONY: test-cpp test-julia
test: test-cpp test-julia
test-cpp: $(BUILD)/test-cpp ## the C++ tests
	$<

# Nearly all of their time goes to compiling, which -O1 shortens.
test-julia: $(SHARED) ## the Julia tests, if JULIA is found
	$(call with_julia,$(RUN_JULIA) -O1 bindings/julia/test/runtests.jl)
