/* What only a device's compiler can give a meaning to: the name of one of its own measurements or
 * resets, and the length of a delay in stretches. An operation holds the number of either in its
 * second qubit, so whatever copies the operation keeps it. */
#ifndef REAS_CIRCUIT_LABELS_H
#define REAS_CIRCUIT_LABELS_H

#include "circuit/circuit.h"

/* `factor` times a REAS_UNIT_, or times stretch `unit` - REAS_UNIT_STRETCH. It has no padding. */
typedef struct reas_length_term {
    uint64_t unit;
    double factor;
} reas_length_term;

enum { REAS_MAX_LENGTH_TERMS = 16 };

/* A sum of terms, with ascending units and no factor of 0. All zeros is no time at all. */
typedef struct reas_length {
    uint32_t count;
    reas_length_term terms[REAS_MAX_LENGTH_TERMS];
} reas_length;

reas_status reas_length_add(reas_length *length, uint64_t unit, double factor);
/* A table of lengths has the terms of each as its key. */
reas_status reas_length_store(reas_keys *table, const reas_length *length, uint32_t *number);
reas_length reas_length_at(const reas_keys *table, uint32_t number);

static inline bool reas_length_has_stretch(const reas_length *length) {
    return length->count > 0 && length->terms[length->count - 1].unit >= REAS_UNIT_STRETCH;
}

/* Checks `length`, and makes a delay on qubit 0 that lasts so long. */
reas_status reas_circuit_delay_of(reas_circuit *circuit, const reas_length *length, reas_op *delay);

/* Of a delay that is stretched. */
static inline reas_length reas_op_length(const reas_circuit *circuit, const reas_op *delay) {
    return reas_length_at(&circuit->lengths, delay->qubits[1] - REAS_UNIT_STRETCH);
}

/* Checks `name`, and gives it to `op`, a measurement or a reset. */
reas_status reas_circuit_name_op(reas_circuit *circuit, const char *name, reas_op *op);
/* Appends a measurement or a reset under `name`, or plainly for NULL. Trusts the rest of `op`. */
reas_status reas_circuit_push_named(reas_circuit *circuit, const char *name, reas_op op);

/* The name of its gate, unless it has one of its own. */
static inline const char *reas_op_name(const reas_circuit *circuit, const reas_op *op) {
    return reas_op_is_named(op) ? reas_keys_at(&circuit->op_names, op->qubits[1] - 1U)
                                : reas_gates[op->gate].name;
}

/* Renumbers the name or the length in `op`, an operation of `source`, for `target`. Stretches of
 * the same name are the same. */
reas_status reas_translate_label(const reas_circuit *source, reas_circuit *target, reas_op *op);

#endif
