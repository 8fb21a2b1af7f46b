# The simulator's kernels: one source, built for each instruction set and chosen at run time.

KERNELS := $(BUILD)/libreas/sim/statevector/kernels

# Unlike a written angle, a simulated value may differ by rounding between processors.
$(KERNELS)/%.o: INTERNAL_CFLAGS += -ffp-contract=fast
$(KERNELS)/scalar.o: INTERNAL_CFLAGS += -fno-tree-vectorize -fno-tree-slp-vectorize

ifneq ($(filter x86_64-%,$(shell $(CC) -dumpmachine)),)
$(KERNELS)/avx2.o: INTERNAL_CFLAGS += -mavx2 -mfma
$(KERNELS)/avx512.o: INTERNAL_CFLAGS += -mavx512f -mfma
endif

# A test builds the eight-lane kernels for a narrower instruction set.
$(BUILD)/tests/sim/statevector/test_kernels.o: INTERNAL_CFLAGS += -Wno-psabi
