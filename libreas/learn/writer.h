/* Writing cycles out as a circuit. */
#ifndef REAS_LEARN_WRITER_H
#define REAS_LEARN_WRITER_H

#include "learn/cycles.h"

typedef struct reas_cycle_writer {
    const reas_cycles *cycles;
    const reas_target *target; /* or NULL */
    reas_circuit *circuit;
} reas_cycle_writer;

/* `slot` has the one-qubit gates of each site. The gates of `layer` may be inverted. */
reas_status reas_write_cycle(reas_cycle_writer writer, const reas_su2 *slot, reas_gate_layer layer,
                             bool inverted);
/* All the circuit's own cycles, but not its last slot. */
reas_status reas_write_all_cycles(reas_cycle_writer writer);
/* One qubit's part of the slot that comes before the measurements. */
reas_status reas_write_last_slot(reas_cycle_writer writer, uint16_t qubit, reas_su2 gates);

/* The whole of `source`, which the cycles were made from, with its final measurements. */
reas_status reas_circuit_of_cycles(const reas_cycles *cycles, const reas_circuit *source,
                                   const reas_target *target, reas_circuit **out);

/* `run`, and then the Clifford `gate`. */
static inline reas_su2 reas_su2_then_gate(reas_su2 run, reas_gate gate) {
    const reas_op op = reas_op_gate(gate, 0, 0, 0);
    return reas_su2_then(run, &op);
}

#endif
