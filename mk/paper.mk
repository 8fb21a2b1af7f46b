# The paper's results, rebuilt on the simulator through the public API.

PAPER_FOLDER ?= $(BUILD)/paper

.PHONY: paper paper-experiment
paper: ## the paper's numerical results, as plots and a table in build/paper
paper-experiment: ## its 100-qubit experiment, simulated; takes minutes
paper: PAPER_PART := numerics
paper-experiment: PAPER_PART := experiment
paper paper-experiment: $(SHARED)
	$(MAKE) --silent $(VENV_READY)
	OPENBLAS_NUM_THREADS=1 $(RUN_PYTHON) examples/paper/rebuild.py $(PAPER_PART) $(PAPER_FOLDER)
