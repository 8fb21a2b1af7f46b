# The benchmarks. The peers get an environment of their own.

PEERS ?= $(BUILD)/peers
RUN_PEERS = PYTHONPATH=bindings/python REAS_LIBRARY='$(abspath $(SHARED))' $(PEERS)/bin/python

$(PEERS)/bin/python:
	$(call announce,VENV,$(PEERS))
	$(PYTHON) -m venv $(PEERS)
	$@ -m pip install --quiet --disable-pip-version-check -r tests/bench/requirements.txt \
		|| { $(RM) -r $(PEERS); false; }

.PHONY: bench bench-sampling limits
bench: ## every benchmark, one after another
	$(MAKE) -j1 bench-kernels bench-sampling bench-qasm bench-rpe bench-learning bench-simulators \
		bench-pauli bench-molecule bench-device bench-cirq

bench-sampling: $(SHARED) $(PEERS)/bin/python ## twirls, estimates and Pauli strings beside their peers
	QISKIT_PARALLEL=FALSE RAYON_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 \
		$(RUN_PEERS) tests/bench/sampling.py $(ROWS)

limits: $(SHARED) $(VENV_READY) ## input past each limit; GROWTH=1 adds time and memory below them
	$(RUN_PYTHON) tests/bench/limits.py $(if $(GROWTH),growth)

$(BUILD)/bench-kernels: tests/bench/kernels.c $(STATIC)
	$(call announce,LINK)
	$(LINK_PROGRAM) -ffp-contract=fast

.PHONY: bench-kernels bench-simulators bench-qasm bench-rpe
bench-kernels: $(BUILD)/bench-kernels ## the simulator on each build of its kernels
	$<

THREADS ?= 1 2
bench-simulators: $(BUILD)/bench-kernels $(SHARED) $(PEERS)/bin/python ## the simulators beside Aer, qsim and Qulacs
	for threads in $(THREADS); do \
		OMP_NUM_THREADS=$$threads QULACS_NUM_THREADS=$$threads OPENBLAS_NUM_THREADS=1 \
		$(RUN_PEERS) tests/bench/simulators.py $$threads $$($< limits) $(ROWS) || exit; done

bench-qasm: $(SHARED) $(PEERS)/bin/python ## reading OpenQASM beside Qiskit, and at the limits
	$(RUN_PEERS) tests/bench/qasm_reading.py

bench-rpe: $(SHARED) $(PEERS)/bin/python ## phase estimation beside pyGSTi
	$(RUN_PEERS) tests/bench/phase_estimation.py

.PHONY: bench-learning
bench-learning: $(SHARED) $(VENV_READY) ## planning and fitting the noise of layers, by the width
	OPENBLAS_NUM_THREADS=1 $(RUN_PYTHON) tests/bench/learning.py $(ROWS)

.PHONY: bench-molecule bench-device
bench-molecule: $(SHARED) $(PEERS)/bin/python ## the shots of one energy of LiH, beside those of `run`
	$(RUN_PEERS) tests/bench/molecule.py

bench-device: $(SHARED) $(VENV_READY) ## the classical work of one `estimate` on 156 qubits
	OPENBLAS_NUM_THREADS=1 $(RUN_PYTHON) tests/bench/whole_device.py $(METHOD)

.PHONY: bench-cirq
bench-cirq: $(SHARED) $(VENV_READY) ## a Cirq sweep beside its table of parameters
	OPENBLAS_NUM_THREADS=1 $(RUN_PYTHON) tests/bench/cirq_sweeps.py

.PHONY: bench-pauli
bench-pauli: $(SHARED) $(PEERS)/bin/python ## Pauli propagation beside monoprop
	OPENBLAS_NUM_THREADS=1 $(RUN_PEERS) tests/bench/propagation.py $(ROWS)
