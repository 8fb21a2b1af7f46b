# The manual: running its code, and generating each language's reference from its comments.

.PHONY: test-docs reference
test-docs: $(SHARED) $(VENV_READY) ## run every code block of the README and docs/
	MPLBACKEND=Agg $(RUN_PYTHON) tests/docs/run_blocks.py $(BUILD)

reference: $(SHARED) $(VENV_READY) ## the C, C++ and Python reference, in build/reference
	mkdir -p $(BUILD)/reference
	OUTPUT=$(BUILD)/reference doxygen docs/Doxyfile
	$(call install_into,$(VENV)) pdoc
	$(RUN_PYTHON) -m pdoc --output-directory $(BUILD)/reference/python reas reas.qiskit reas.cirq
