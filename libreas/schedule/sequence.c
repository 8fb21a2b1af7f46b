#include "schedule/sequence.h"

static const reas_op *circuit_op_at(const void *source, size_t position) {
    const reas_circuit *circuit = source;
    return &circuit->ops.items[position];
}

reas_sequence reas_circuit_sequence(const reas_circuit *circuit) {
    return (reas_sequence){circuit, circuit->ops.count, circuit_op_at, circuit};
}
