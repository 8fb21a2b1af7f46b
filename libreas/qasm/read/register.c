#include "qasm/read/register.h"

#include "qasm/read/assigned.h"
#include "qasm/read/refusal.h"

static reas_status mixed_qubits(void) {
    return QASM_UNSUPPORTED("physical qubits such as $0 cannot be mixed with declared ones");
}

reas_status reas_qasm_new_register(qasm_reader *reader, uint32_t name, bool classical, bool scalar,
                                   uint32_t size, qasm_value *value) {
    if (qasm_in_gate(reader) || (!classical && reader->scope.nested))
        return QASM_MALFORMED("a register cannot be declared here");
    if (!classical && reader->physical)
        return mixed_qubits();
    const uint32_t first = classical ? (uint32_t)reader->clbits.count : reader->num_qubits;
    const uint32_t limit = classical ? REAS_MAX_CLBITS : REAS_MAX_QUBITS;
    if (size > limit - first || reader->registers.count > REAS_MAX_CLBITS + REAS_MAX_QUBITS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "register `%s` passes the limit of %u %s",
                         qasm_spelling(reader, name), limit,
                         classical ? "classical bits" : "qubits");
    if (classical) {
        REAS_TRY(REAS_RESERVE(reader->clbits, size));
        for (uint32_t i = 0; i < size; i++)
            reader->clbits.items[first + i] = (qasm_clbit){.state = NEVER_MEASURED};
        reader->clbits.count += size;
    } else {
        reader->num_qubits += size;
        reader->has_qubit_register = true;
    }
    *value = qasm_members(classical ? VALUE_CLBITS : VALUE_QUBITS, first, size);
    value->range.register_index = (uint32_t)reader->registers.count;
    return REAS_PUSH(reader->registers, (qasm_register){.name = name,
                                                        .first = first,
                                                        .size = size,
                                                        .classical = classical,
                                                        .scalar = scalar,
                                                        .local = reader->scope.nested,
                                                        .branch_depth = reader->branch_depth,
                                                        .made_at = ++reader->clock});
}

reas_status reas_qasm_physical_qubit(qasm_reader *reader, qasm_value *value) {
    const uint64_t qubit = reader->lexer.integer;
    if (qasm_in_gate(reader))
        return QASM_MALFORMED("a gate can only use its own qubits");
    if (reader->has_qubit_register)
        return mixed_qubits();
    if (qubit >= REAS_MAX_QUBITS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "this qubit passes the limit of %d qubits",
                         REAS_MAX_QUBITS);
    reader->physical = true;
    reader->num_qubits = REAS_MAX(reader->num_qubits, (uint32_t)qubit + 1);
    *value = qasm_members(VALUE_QUBITS, (uint32_t)qubit, 1);
    reas_lexer_advance(&reader->lexer);
    return REAS_OK;
}

/* A local register takes a number after its name if it needs one. */
static reas_status declare_register(qasm_reader *reader, size_t index, reas_text *name) {
    const qasm_register *found = &reader->registers.items[index];
    reas_circuit *circuit = reader->circuit;
    name->count = 0;
    reas_text_add(name, qasm_spelling(reader, found->name));
    while (found->local && name->status == REAS_OK) {
        const uint32_t known = reas_keys_find(&reader->spellings, name->items, name->count);
        if ((known == REAS_NO_KEY || !reader->names.items[known].variable) &&
            reas_keys_find(&circuit->register_names, name->items, name->count) == REAS_NO_KEY)
            break;
        reas_text_format(name, "_%zu", circuit->registers.count);
    }
    REAS_TRY(name->status);
    REAS_TRY(reas_circuit_declare_register(circuit, name->items, name->count, found->classical,
                                           found->size));
    circuit->registers.items[circuit->registers.count - 1].scalar = found->scalar;
    return REAS_OK;
}

/* Fills in where each of the reader's bits ends up. Bits only move to older registers. */
static reas_status declare_registers(qasm_reader *reader, uint32_t *places, reas_text *name) {
    for (size_t i = 0; i < reader->registers.count; i++) {
        const qasm_register *found = &reader->registers.items[i];
        for (uint32_t k = 0; found->classical && k < found->size; k++)
            places[found->first + k] =
                found->moved_to ? places[found->moved_to - 1 + k] : reader->circuit->num_clbits + k;
        if (!found->moved_to)
            REAS_TRY(declare_register(reader, i, name));
    }
    return REAS_OK;
}

static void renumber_clbits(reas_circuit *circuit, const uint32_t *places) {
    for (size_t i = 0; i < circuit->ops.count; i++)
        if (circuit->ops.items[i].gate == REAS_GATE_MEASURE)
            circuit->ops.items[i].clbit = places[circuit->ops.items[i].clbit];
    for (size_t i = 0; i < circuit->conditions.count; i++)
        if (reas_is_comparison(circuit->conditions.items[i].kind))
            circuit->conditions.items[i].left = places[circuit->conditions.items[i].left];
}

/* A bare `barrier;` covers all qubits, and only now are the physical ones known. */
static reas_status widen_bare_barriers(reas_circuit *circuit) {
    REAS_TRY(reas_circuit_barrier(circuit, NULL, 0));
    const reas_op all =
        circuit->num_qubits ? circuit->ops.items[--circuit->ops.count] : (reas_op){0};
    for (size_t i = 0; i < circuit->ops.count; i++)
        if (circuit->ops.items[i].gate == REAS_GATE_BARRIER &&
            circuit->ops.items[i].span.count == 0)
            circuit->ops.items[i] = all;
    /* Without qubits there is nothing else. */
    circuit->ops.count = circuit->num_qubits ? circuit->ops.count : 0;
    return REAS_OK;
}

reas_status reas_qasm_finish_registers(qasm_reader *reader) {
    reas_circuit *circuit = reader->circuit;
    REAS_TRY(reas_qasm_check_assignments(reader));
    circuit->physical = reader->physical;
    circuit->num_qubits = reader->physical ? reader->num_qubits : 0;
    uint32_t *places;
    reas_text name = {0};
    REAS_TRY(REAS_NEW(places, reader->clbits.count));
    const reas_status status = declare_registers(reader, places, &name);
    if (status == REAS_OK && circuit->num_clbits != reader->clbits.count)
        renumber_clbits(circuit, places);
    reas_text_release(&name);
    free(places);
    return status == REAS_OK && reader->has_bare_barrier ? widen_bare_barriers(circuit) : status;
}
