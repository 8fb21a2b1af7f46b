# The programs that use the public API alone.

LINK_PROGRAM = $(CC) $(PUBLIC_CFLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) $< $(STATIC) \
	$(DEPENDENCY_LIBS) -o $@

$(BUILD)/demo: examples/demo.c $(STATIC)
	$(call announce,LINK)
	$(LINK_PROGRAM)

# The demo is most people's first command, so one line stands for the whole build.
.PHONY: demo announce-build
announce-build:
	$(if $(wildcard $(STATIC)),,echo "Building the library, which takes about a minute.")
demo: SILENT := yes
demo: announce-build $(BUILD)/demo ## from a circuit to its ideal values on a simulated device; takes CIRCUIT= and NOISE=
	mkdir -p $(BUILD)/instances
	$(BUILD)/demo $(BUILD)/instances "$${CIRCUIT:-examples/chain.qasm}" $${NOISE:+"$$NOISE"}

$(BUILD)/study-%: tests/study/%.c $(STATIC)
	$(call announce,LINK)
	$(LINK_PROGRAM)

TRIALS ?= 36000
REPEATS ?= 1000
.PHONY: study study-calibration study-coverage
study: study-calibration study-coverage ## how good calibrations and error bars are; takes TRIALS= and REPEATS=
study-calibration: $(BUILD)/study-calibration ## the first half of that
	$< $(TRIALS)
study-coverage: $(BUILD)/study-coverage ## the second half
	$< $(REPEATS)

TRAJECTORIES ?= 4
.PHONY: study-job
study-job: $(SHARED) $(VENV_READY) ## each method beside the bare circuit and IBM's recipe; takes TRAJECTORIES=
	OPENBLAS_NUM_THREADS=1 MPLBACKEND=Agg $(RUN_PYTHON) tests/study/job.py $(TRAJECTORIES) $(BUILD)/gains.png

.PHONY: study-echoes
study-echoes: $(SHARED) $(VENV_READY) ## what the assumptions of learned noise can cost
	$(RUN_PYTHON) tests/study/echoes.py

.PHONY: study-wide
study-wide: $(SHARED) $(VENV_READY) ## a job on 50 qubits beside the bare circuit; takes minutes
	OPENBLAS_NUM_THREADS=1 $(RUN_PYTHON) tests/study/wide.py
