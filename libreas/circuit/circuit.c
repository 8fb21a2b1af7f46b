#include "circuit/circuit.h"

#include "base/utf8.h"

const char *const reas_unit_names[] = {"dt", "ns", "us", "ms", "s"};

static reas_status check_name(const reas_keys *taken, const char *what, const char *name,
                              size_t length) {
    bool plain = length > 0 && reas_utf8_valid_prefix(name, length) == length;
    for (size_t at = 0; plain && at < length; at++)
        plain = (unsigned char)name[at] >= ' ';
    if (!plain)
        return REAS_INVALID("a %s's name must be UTF-8, not empty and free of control characters",
                            what);
    if (reas_keys_find(taken, name, length) != REAS_NO_KEY)
        return REAS_INVALID("there is already a %s called `%.*s`", what, (int)length, name);
    return REAS_OK;
}

reas_status reas_circuit_declare_register(reas_circuit *circuit, const char *name, size_t length,
                                          bool classical, uint64_t size) {
    REAS_TRY(check_name(&circuit->register_names, "register", name, length));
    uint32_t *total = classical ? &circuit->num_clbits : &circuit->num_qubits;
    const uint32_t limit = classical ? REAS_MAX_CLBITS : REAS_MAX_QUBITS;
    if (size > limit - *total)
        return REAS_FAIL(REAS_ERROR_LIMIT, "register `%.*s` passes the limit of %u %s", (int)length,
                         name, limit, classical ? "classical bits" : "qubits");
    uint32_t number;
    REAS_TRY(REAS_RESERVE(circuit->registers, 1));
    REAS_TRY(REAS_RESERVE(circuit->classical_registers, 1));
    REAS_TRY(reas_keys_add(&circuit->register_names, name, length, &number));
    if (classical)
        circuit->classical_registers.items[circuit->classical_registers.count++] = number;
    circuit->registers.items[circuit->registers.count++] =
        (reas_register){.classical = classical, .first = *total, .size = (uint32_t)size};
    *total += (uint32_t)size;
    return REAS_OK;
}

reas_status reas_circuit_declare_parameter(reas_circuit *circuit, const char *name, size_t length,
                                           uint32_t *number) {
    REAS_TRY(check_name(&circuit->parameter_names, "parameter", name, length));
    return reas_keys_add(&circuit->parameter_names, name, length, number);
}

reas_status reas_circuit_add_stretch(reas_circuit *circuit, const char *name) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(name);
    REAS_TRY(check_name(&circuit->stretch_names, "stretch", name, strlen(name)));
    return reas_keys_add(&circuit->stretch_names, name, strlen(name), &(uint32_t){0});
}

reas_status reas_circuit_new(uint32_t num_qubits, uint32_t num_clbits, reas_circuit **out) {
    REAS_REQUIRE(out);
    reas_circuit *circuit;
    reas_status status = REAS_NEW(circuit, 1);
    if (status == REAS_OK && num_qubits)
        status = reas_circuit_declare_register(circuit, "q", 1, false, num_qubits);
    if (status == REAS_OK && num_clbits)
        status = reas_circuit_declare_register(circuit, "c", 1, true, num_clbits);
    return REAS_HAND_OUT(status, circuit, out, reas_circuit_free);
}

reas_status reas_circuit_new_physical(uint32_t num_qubits, uint32_t num_clbits,
                                      reas_circuit **out) {
    if (num_qubits > REAS_MAX_QUBITS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "%u qubits pass the limit of %d qubits", num_qubits,
                         REAS_MAX_QUBITS);
    REAS_TRY(reas_circuit_new(0, num_clbits, out));
    (*out)->physical = true;
    (*out)->num_qubits = num_qubits;
    return REAS_OK;
}

reas_status reas_circuit_add_register(reas_circuit *circuit, uint32_t kind, const char *name,
                                      uint32_t size) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(name);
    REAS_TRY(reas_check_index("register kind", kind, REAS_REGISTER_CLBITS + 1));
    if (kind == REAS_REGISTER_QUBITS && circuit->physical)
        return REAS_INVALID("a circuit on physical qubits has no registers of qubits");
    return reas_circuit_declare_register(circuit, name, strlen(name), kind == REAS_REGISTER_CLBITS,
                                         size);
}

uint32_t reas_circuit_register_of(const reas_circuit *circuit, uint32_t clbit) {
    const uint32_t *indices = circuit->classical_registers.items;
    size_t low = 0, high = circuit->classical_registers.count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (circuit->registers.items[indices[middle]].first <= clbit)
            low = middle;
        else
            high = middle;
    }
    return indices[low];
}

static reas_status fill_copy(const reas_circuit *circuit, size_t num_ops, reas_circuit *copy) {
    copy->num_qubits = circuit->num_qubits;
    copy->num_clbits = circuit->num_clbits;
    copy->physical = circuit->physical;
    REAS_TRY(REAS_APPEND(copy->registers, circuit->registers.items, circuit->registers.count));
    REAS_TRY(REAS_APPEND(copy->classical_registers, circuit->classical_registers.items,
                         circuit->classical_registers.count));
    REAS_TRY(reas_keys_copy(&circuit->register_names, &copy->register_names));
    REAS_TRY(reas_keys_copy(&circuit->parameter_names, &copy->parameter_names));
    REAS_TRY(reas_keys_copy(&circuit->stretch_names, &copy->stretch_names));
    REAS_TRY(reas_keys_copy(&circuit->lengths, &copy->lengths));
    REAS_TRY(reas_keys_copy(&circuit->op_names, &copy->op_names));
    REAS_TRY(REAS_APPEND(copy->nodes, circuit->nodes.items, circuit->nodes.count));
    REAS_TRY(REAS_APPEND(copy->conditions, circuit->conditions.items, circuit->conditions.count));
    REAS_TRY(REAS_APPEND(copy->barrier_qubits, circuit->barrier_qubits.items,
                         circuit->barrier_qubits.count));
    return REAS_APPEND(copy->ops, circuit->ops.items, num_ops);
}

static reas_status copy_with_ops(const reas_circuit *circuit, size_t num_ops, reas_circuit **out) {
    reas_circuit *copy;
    REAS_TRY(REAS_NEW(copy, 1));
    const reas_status status = fill_copy(circuit, num_ops, copy);
    return REAS_HAND_OUT(status, copy, out, reas_circuit_free);
}

reas_status reas_circuit_copy_declarations(const reas_circuit *circuit, reas_circuit **out) {
    return copy_with_ops(circuit, 0, out);
}

reas_status reas_circuit_copy(const reas_circuit *circuit, reas_circuit **out) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(out);
    return copy_with_ops(circuit, circuit->ops.count, out);
}

reas_status reas_circuit_slice(const reas_circuit *circuit, uint64_t first, uint64_t count,
                               reas_circuit **out) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(out);
    if (first > circuit->ops.count || count > circuit->ops.count - first)
        return REAS_INVALID("%" PRIu64 " operations from %" PRIu64
                            " on are out of range: there are %zu",
                            count, first, circuit->ops.count);
    reas_circuit *slice = NULL;
    REAS_TRY(reas_circuit_copy_declarations(circuit, &slice));
    const reas_status status =
        count ? REAS_APPEND(slice->ops, circuit->ops.items + first, count) : REAS_OK;
    return REAS_HAND_OUT(status, slice, out, reas_circuit_free);
}

void reas_circuit_free(reas_circuit *circuit) {
    if (!circuit)
        return;
    free(circuit->registers.items);
    free(circuit->classical_registers.items);
    reas_keys_release(&circuit->register_names);
    reas_keys_release(&circuit->parameter_names);
    reas_keys_release(&circuit->stretch_names);
    reas_keys_release(&circuit->lengths);
    reas_keys_release(&circuit->op_names);
    free(circuit->nodes.items);
    free(circuit->conditions.items);
    free(circuit->barrier_qubits.items);
    free(circuit->ops.items);
    free(circuit);
}

reas_status reas_check_num_operations(uint64_t count) {
    if (count <= REAS_MAX_OPERATIONS)
        return REAS_OK;
    return REAS_FAIL(REAS_ERROR_LIMIT, "the circuit passes the limit of 50 million operations");
}

reas_status reas_circuit_push(reas_circuit *circuit, reas_op op) {
    REAS_TRY(reas_check_num_operations(circuit->ops.count + 1));
    return REAS_PUSH(circuit->ops, op);
}

reas_status reas_circuit_push_barrier(reas_circuit *circuit, const uint16_t *qubits, size_t count) {
    const size_t stored = circuit->barrier_qubits.count;
    /* Most barriers repeat the one before, and can share its list. */
    const bool repeats =
        count > 0 && stored >= count &&
        memcmp(circuit->barrier_qubits.items + stored - count, qubits, count * sizeof *qubits) == 0;
    if (!repeats) {
        REAS_TRY(reas_check_num_operations(stored + count));
        REAS_TRY(REAS_APPEND(circuit->barrier_qubits, qubits, count));
    }
    reas_op op = {.gate = REAS_GATE_BARRIER};
    op.span.first = (uint32_t)(circuit->barrier_qubits.count - count);
    op.span.count = (uint32_t)count;
    return reas_circuit_push(circuit, op);
}
