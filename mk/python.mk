# The Python package: its tests and linters, in a virtual environment of their own.

# Runs Python on the package in this checkout, with the library that was just built.
RUN_PYTHON = PYTHONPATH='$(CURDIR)/bindings/python' REAS_LIBRARY='$(abspath $(SHARED))' \
	$(VENV)/bin/python

$(VENV_READY): bindings/python/requirements.txt
	$(call announce,VENV,$(VENV))
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python -m pip install --quiet --disable-pip-version-check -r $<
	touch $@

.PHONY: test-python test-slow lint-python
test: test-python
test-python: $(SHARED) $(VENV_READY) ## the Python tests; PYTEST='-k qasm' runs some
	$(RUN_PYTHON) -m pytest -q $(PYTEST)

test-slow: $(SHARED) $(VENV_READY) ## the Python tests that take minutes, packaging among them
	$(RUN_PYTHON) -m pytest -q -m slow $(PYTEST)

lint-python: $(VENV_READY) ## ruff on all Python, and mypy on the package
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
