# The Python package: its tests and linters, in a virtual environment of their own.

# Runs Python on the package in this checkout, with the library that was just built.
RUN_PYTHON = PYTHONPATH='$(CURDIR)/bindings/python' REAS_LIBRARY='$(abspath $(SHARED))' \
	$(VENV)/bin/python

# Installs into the environment $(1). uv is several times faster than pip but does not read its
# settings, so it takes USE_UV=1.
pip_install = $(1)/bin/python -m pip install --quiet --disable-pip-version-check
uv_install = $(VENV)/bin/uv pip install --quiet --python $(1)/bin/python
install_into = $(if $(USE_UV),$(uv_install),$(pip_install))

$(VENV_READY): bindings/python/requirements.txt
	$(call announce,VENV,$(VENV))
	$(PYTHON) -m venv $(VENV)
	$(call pip_install,$(VENV)) uv
	$(call install_into,$(VENV)) -r $<
	touch $@

.PHONY: test-python test-slow lint-python
test: test-python
test-python: $(SHARED) $(VENV_READY) ## the Python tests; PYTEST='-k qasm' runs some
	$(RUN_PYTHON) -m pytest -q $(PYTEST)

test-slow: $(SHARED) $(VENV_READY) ## the Python tests that take minutes, packaging among them
	$(RUN_PYTHON) -m pytest -q -m slow $(PYTEST)

# The lowest versions that pyproject.toml allows. Cirq's needs a later numpy and matplotlib than
# the package does, so it has an environment of its own.
lowest = $(shell sed -n 's/.*"$(1)>=\([0-9.]*\)".*/$(1)==\1/p' pyproject.toml)
LOWEST_PACKAGES_qiskit = $(call lowest,numpy) $(call lowest,matplotlib) $(call lowest,qiskit) \
	qiskit-aer
LOWEST_PACKAGES_cirq = $(call lowest,cirq-core) $(call lowest,qiskit)
LOWEST_TESTS_qiskit := test_inputs.py test_qiskit_inputs.py test_qiskit_bulk.py \
	test_calibration.py::test_plots_show_the_data_and_the_table
LOWEST_TESTS_cirq := test_cirq.py test_cirq_conditions.py test_cirq_gates.py test_whole_route.py
LOWEST := test-lowest-qiskit test-lowest-cirq

.PRECIOUS: $(BUILD)/lowest-%/.ready
$(BUILD)/lowest-%/.ready: pyproject.toml | $(VENV_READY)
	$(call announce,VENV,$(@D))
	$(PYTHON) -m venv --clear $(if $(USE_UV),--without-pip) $(@D)
	$(call install_into,$(@D)) --no-compile pytest $(LOWEST_PACKAGES_$*)
	touch $@

.PHONY: test-lowest $(LOWEST)
test-lowest: $(LOWEST) ## Python tests on the lowest numpy, matplotlib, Qiskit and Cirq allowed
$(LOWEST): test-lowest-%: $(SHARED) $(BUILD)/lowest-%/.ready
	REAS_LIBRARY='$(abspath $(SHARED))' $(BUILD)/lowest-$*/bin/python -m pytest -q \
		$(addprefix bindings/python/tests/,$(LOWEST_TESTS_$*))

# Braket brings a compiler and AWS's client with it, so it too has an environment of its own.
$(BUILD)/braket/.ready: | $(VENV_READY)
	$(call announce,VENV,$(@D))
	$(PYTHON) -m venv --clear $(if $(USE_UV),--without-pip) $(@D)
	$(call install_into,$(@D)) --no-compile pytest amazon-braket-sdk
	touch $@

.PHONY: test-braket
test-braket: $(SHARED) $(BUILD)/braket/.ready ## Braket's dialects and example, on its local simulator
	REAS_LIBRARY='$(abspath $(SHARED))' $(BUILD)/braket/bin/python -m pytest -q tests/braket

lint-python: $(VENV_READY) ## ruff on all Python, and mypy on the package
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
