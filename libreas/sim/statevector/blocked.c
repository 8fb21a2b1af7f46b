#include "sim/statevector/blocked.h"

#include "sim/statevector/pauli_expectation.h"
#include "sim/statevector/sampling.h"
#include "sim/statevector/sweep.h"

/* Gates wait in the queue until it is full, or the state is asked for. */
typedef struct blocked {
    reas_statevector vector;
    reas_gate_queue queue;
    reas_sweeper sweeper;
} blocked;

static reas_status open_blocked(const reas_engine_setup *setup, reas_state **state) {
    REAS_TRY(reas_statevector_open(setup, false, 1, sizeof(blocked), state));
    blocked *b = (blocked *)*state;
    return reas_sweeper_start(&b->sweeper, &b->vector);
}

static void close_blocked(reas_state *state) {
    blocked *b = (blocked *)state;
    reas_gate_queue_release(&b->queue);
    reas_sweeper_release(&b->sweeper);
    reas_statevector_close(state);
}

static void reset(reas_state *state) {
    blocked *b = (blocked *)state;
    reas_gate_queue_clear(&b->queue);
    b->sweeper.touched = 0;
    reas_statevector_reset(state);
}

static reas_status flush(blocked *b) {
    while (b->queue.waiting.count) {
        REAS_TRY(
            reas_gate_queue_take_stage(&b->queue, b->sweeper.touched, b->sweeper.block_qubits));
        REAS_TRY(reas_sweeper_run_stage(&b->sweeper, &b->queue));
    }
    reas_gate_queue_clear(&b->queue);
    return REAS_OK;
}

static reas_status apply(reas_state *state, const reas_support *support,
                         const void *const *matrices) {
    blocked *b = (blocked *)state;
    REAS_TRY(reas_gate_queue_add(&b->queue, b->vector.kernels, support, matrices[0]));
    return reas_gate_queue_is_full(&b->queue) ? flush(b) : REAS_OK;
}

static reas_status expect(reas_state *state, const reas_subsystem_pauli *paulis, size_t count,
                          double *values) {
    REAS_TRY(flush((blocked *)state));
    return reas_statevector_expect(state, paulis, count, values);
}

static reas_status start_sampling(reas_state *state, unsigned lane) {
    REAS_TRY(flush((blocked *)state));
    return reas_statevector_start_sampling(state, lane);
}

const reas_engine reas_engine_blocked = {.open = open_blocked,
                                         .close = close_blocked,
                                         .reset = reset,
                                         .apply = apply,
                                         .expect = expect,
                                         .start_sampling = start_sampling,
                                         .sample = reas_statevector_sample};
