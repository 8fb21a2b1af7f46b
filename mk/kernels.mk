# The simulator's kernels: one source, built for each instruction set and precision.

KERNELS := $(BUILD)/libreas/sim/statevector/kernels

# Unlike a written angle, a simulated value may differ by rounding between processors.
$(KERNELS)/%.o: INTERNAL_CFLAGS += -ffp-contract=fast
$(KERNELS)/scalar.o $(KERNELS)/scalar_single.o: INTERNAL_CFLAGS += \
	-fno-tree-vectorize -fno-tree-slp-vectorize

ifneq ($(filter x86_64-%,$(TARGET)),)
$(KERNELS)/avx2.o $(KERNELS)/avx2_single.o: INTERNAL_CFLAGS += -mavx2 -mfma
$(KERNELS)/avx512.o $(KERNELS)/avx512_single.o: INTERNAL_CFLAGS += -mavx512f -mfma
endif

# Instrumented kernels are slow to compile. Only those that most tests run stay unrolled.
ifneq ($(filter -fsanitize=% --coverage,$(CFLAGS)),)
$(KERNELS)/%_single.o: INTERNAL_CFLAGS += -DQUICK_BUILD
$(KERNELS)/scalar.o $(KERNELS)/baseline.o: INTERNAL_CFLAGS += -DQUICK_BUILD
endif

# The tests build the widest kernels for a narrower instruction set.
$(BUILD)/tests/support/wide_kernel%.o: INTERNAL_CFLAGS += -Wno-psabi
