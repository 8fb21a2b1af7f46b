#include "circuit/labels.h"

#include <math.h>

/* Their numbers have to fit where an operation has its second qubit. */
enum { MAX_LABELS = 65000 };

static reas_status add_label(reas_keys *table, const char *what, const void *key, size_t size,
                             uint32_t *number) {
    if (reas_keys_count(table) >= MAX_LABELS && reas_keys_find(table, key, size) == REAS_NO_KEY)
        return REAS_FAIL(REAS_ERROR_LIMIT, "the circuit passes the limit of %d different %s",
                         MAX_LABELS, what);
    return reas_keys_add(table, key, size, number);
}

reas_status reas_length_add(reas_length *length, uint64_t unit, double factor) {
    reas_length_term *terms = length->terms;
    uint32_t at = 0;
    while (at < length->count && terms[at].unit < unit)
        at++;
    if (at < length->count && terms[at].unit == unit) {
        factor += terms[at].factor;
        memmove(terms + at, terms + at + 1, (--length->count - at) * sizeof *terms);
    }
    if (!isfinite(factor))
        return REAS_INVALID("the terms of a delay must be finite, not %g", factor);
    if (factor == 0)
        return REAS_OK;
    if (length->count == REAS_MAX_LENGTH_TERMS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "a delay passes the limit of %d terms",
                         REAS_MAX_LENGTH_TERMS);
    memmove(terms + at + 1, terms + at, (length->count++ - at) * sizeof *terms);
    terms[at] = (reas_length_term){unit, factor};
    return REAS_OK;
}

reas_status reas_length_store(reas_keys *table, const reas_length *length, uint32_t *number) {
    return reas_keys_add(table, length->terms, length->count * sizeof *length->terms, number);
}

reas_length reas_length_at(const reas_keys *table, uint32_t number) {
    const size_t size = table->entries.items[number].length;
    reas_length length = {.count = (uint32_t)(size / sizeof(reas_length_term))};
    memcpy(length.terms, reas_keys_at(table, number), size);
    return length;
}

reas_status reas_circuit_delay_of(reas_circuit *circuit, const reas_length *length,
                                  reas_op *delay) {
    if (!reas_length_has_stretch(length)) {
        const reas_length_term only = length->count ? length->terms[0] : (reas_length_term){0};
        if (length->count > 1 || only.factor < 0)
            return REAS_INVALID("a delay with no stretch has one unit, and is not negative");
        *delay = reas_op_gate(REAS_GATE_DELAY, 0, (uint32_t)only.unit, only.factor);
        return REAS_OK;
    }
    uint32_t number;
    REAS_TRY(reas_check_index("stretch", length->terms[length->count - 1].unit - REAS_UNIT_STRETCH,
                              reas_circuit_num_stretches(circuit)));
    REAS_TRY(add_label(&circuit->lengths, "delays in stretches", length->terms,
                       length->count * sizeof *length->terms, &number));
    *delay = reas_op_gate(REAS_GATE_DELAY, 0, REAS_UNIT_STRETCH + number, 1);
    return REAS_OK;
}

reas_status reas_circuit_stretched_delay(reas_circuit *circuit, uint32_t qubit,
                                         const uint32_t *units, const double *factors,
                                         uint32_t num_terms) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE_ARRAY(units, num_terms);
    REAS_REQUIRE_ARRAY(factors, num_terms);
    REAS_TRY(reas_check_index("qubit", qubit, circuit->num_qubits));
    reas_length length = {0};
    for (uint32_t i = 0; i < num_terms; i++)
        REAS_TRY(reas_length_add(&length, units[i], factors[i]));
    reas_op delay;
    REAS_TRY(reas_circuit_delay_of(circuit, &length, &delay));
    delay.qubits[0] = (uint16_t)qubit;
    return reas_circuit_push(circuit, delay);
}

uint32_t reas_circuit_num_stretches(const reas_circuit *circuit) {
    return circuit ? reas_keys_count(&circuit->stretch_names) : 0;
}

const char *reas_circuit_stretch_name(const reas_circuit *circuit, uint32_t index) {
    return index < reas_circuit_num_stretches(circuit)
               ? reas_keys_at(&circuit->stretch_names, index)
               : NULL;
}

uint32_t reas_circuit_num_delay_terms(const reas_circuit *circuit, uint64_t index) {
    if (index >= reas_circuit_num_operations(circuit))
        return 0;
    const reas_op *op = &circuit->ops.items[index];
    return reas_op_is_stretched(op) ? reas_op_length(circuit, op).count : 0;
}

reas_status reas_circuit_delay_terms(const reas_circuit *circuit, uint64_t index, uint32_t *units,
                                     double *factors, uint64_t capacity) {
    REAS_REQUIRE(circuit);
    REAS_TRY(reas_check_index("operation", index, circuit->ops.count));
    const reas_op *op = &circuit->ops.items[index];
    const reas_length length =
        reas_op_is_stretched(op) ? reas_op_length(circuit, op) : (reas_length){0};
    REAS_TRY(reas_check_capacity(units, capacity, length.count, 1));
    REAS_REQUIRE_ARRAY(factors, length.count);
    for (uint32_t i = 0; i < length.count; i++) {
        units[i] = (uint32_t)length.terms[i].unit;
        factors[i] = length.terms[i].factor;
    }
    return REAS_OK;
}

static bool starts_with(const char *name, const char *stem) {
    return strncmp(name, stem, strlen(stem)) == 0;
}

reas_status reas_circuit_name_op(reas_circuit *circuit, const char *name, reas_op *op) {
    static const char allowed[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    const char *stem = op->gate == REAS_GATE_MEASURE ? "measure_" : "reset_";
    if (!starts_with(name, stem) || name[strspn(name, allowed)] != '\0')
        return REAS_INVALID("the name must be `%s` and then letters, digits or `_`, not `%.80s`",
                            stem, name);
    uint32_t number;
    REAS_TRY(add_label(&circuit->op_names, "names of operations", name, strlen(name), &number));
    op->qubits[1] = (uint16_t)(number + 1);
    return REAS_OK;
}

reas_status reas_circuit_push_named(reas_circuit *circuit, const char *name, reas_op op) {
    if (!name)
        return reas_circuit_push(circuit, op);
    /* The twirl and the simulators have to see the reset that such a measurement ends with. */
    const bool resets = starts_with(name, "measure_reset");
    REAS_TRY(reas_check_num_operations(circuit->ops.count + 1 + resets));
    REAS_TRY(REAS_RESERVE(circuit->ops, 2));
    REAS_TRY(reas_circuit_name_op(circuit, name, &op));
    REAS_TRY(reas_circuit_push(circuit, op));
    return resets ? reas_circuit_push(circuit, reas_op_gate(REAS_GATE_RESET, op.qubits[0], 0, 0))
                  : REAS_OK;
}

reas_status reas_circuit_named_measure(reas_circuit *circuit, const char *name, uint32_t qubit,
                                       uint32_t clbit) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(name);
    REAS_TRY(reas_check_index("qubit", qubit, circuit->num_qubits));
    REAS_TRY(reas_check_index("classical bit", clbit, circuit->num_clbits));
    return reas_circuit_push_named(circuit, name, reas_op_measure(qubit, clbit));
}

reas_status reas_circuit_named_reset(reas_circuit *circuit, const char *name, uint32_t qubit) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(name);
    REAS_TRY(reas_check_index("qubit", qubit, circuit->num_qubits));
    return reas_circuit_push_named(circuit, name, reas_op_gate(REAS_GATE_RESET, qubit, 0, 0));
}

const char *reas_circuit_operation_name(const reas_circuit *circuit, uint64_t index) {
    return index < reas_circuit_num_operations(circuit)
               ? reas_op_name(circuit, &circuit->ops.items[index])
               : NULL;
}

reas_status reas_translate_label(const reas_circuit *source, reas_circuit *target, reas_op *op) {
    if (reas_op_is_named(op))
        return reas_circuit_name_op(target, reas_op_name(source, op), op);
    if (!reas_op_is_stretched(op))
        return REAS_OK;
    const reas_length given = reas_op_length(source, op);
    reas_length length = {0};
    for (uint32_t i = 0; i < given.count; i++) {
        uint32_t unit = (uint32_t)given.terms[i].unit;
        if (unit >= REAS_UNIT_STRETCH) {
            const char *name = reas_keys_at(&source->stretch_names, unit - REAS_UNIT_STRETCH);
            REAS_TRY(reas_keys_add(&target->stretch_names, name, strlen(name), &unit));
            unit += REAS_UNIT_STRETCH;
        }
        REAS_TRY(reas_length_add(&length, unit, given.terms[i].factor));
    }
    reas_op delay;
    REAS_TRY(reas_circuit_delay_of(target, &length, &delay));
    op->qubits[1] = delay.qubits[1];
    return REAS_OK;
}
