# The MPI example. Only it links MPI; the library does not.

MPICC ?= mpicc
# On this machine alone, through shared memory. Containers often have one core, and run as root.
MPIRUN ?= mpirun --host localhost:2 --mca btl self,vader --mca pml ob1 \
	--mca btl_vader_single_copy_mechanism none --mca oob_tcp_if_include lo \
	--bind-to none --allow-run-as-root
MPI_INPUT := tests/data/reference/deep.qasm tests/data/reference/deep.noise.json

$(BUILD)/mpi: examples/mpi.c $(STATIC)
	$(call announce,LINK)
	$(MPICC) $(PUBLIC_CFLAGS) $(CFLAGS) $(LDFLAGS) $^ $(DEPENDENCY_LIBS) -o $@

.PHONY: test-mpi
test-mpi: $(BUILD)/mpi ## the MPI example: two ranks must give the bits of one
	$(MPIRUN) -n 1 $< $(MPI_INPUT) $(BUILD)/mpi-1.json
	$(MPIRUN) -n 2 $< $(MPI_INPUT) $(BUILD)/mpi-2.json
	cmp $(BUILD)/mpi-1.json $(BUILD)/mpi-2.json
