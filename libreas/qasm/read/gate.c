#include "qasm/read/gate.h"

#include "circuit/unitary.h"
#include "qasm/read/block.h"
#include "qasm/read/budget.h"
#include "qasm/read/expect.h"
#include "qasm/read/scope.h"

enum { MAX_COMPILED_COST = 256, MAX_COMPILED_SIZE = 4096 };
/* Copying this many nodes is about the work of reading one byte. */
enum { NODES_PER_BYTE = 8 };

/* Counts the names of a gate's angles or qubits. */
static reas_status count_names(qasm_reader *reader, uint32_t *count) {
    do {
        uint32_t name;
        REAS_TRY(reas_qasm_read_name(reader, &name));
        ++*count;
    } while (qasm_accept(reader, ',') && reader->lexer.token == TOKEN_NAME);
    return REAS_OK;
}

reas_status reas_qasm_read_gate_signature(qasm_reader *reader, qasm_definition *gate) {
    if (qasm_accept(reader, '(')) {
        if (reader->lexer.token != ')')
            REAS_TRY(count_names(reader, &gate->num_angles));
        REAS_TRY(qasm_expect(reader, ')'));
    }
    REAS_TRY(count_names(reader, &gate->num_qubits));
    if (gate->num_qubits > REAS_MAX_QUBITS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "a gate passes the limit of %d qubits", REAS_MAX_QUBITS);
    return REAS_OK;
}

/* The signature has been checked, so its names are simply the next ones. It is kept out of its
 * caller, whose frame is on the stack once for each level of nesting. */
__attribute__((noinline)) static reas_status bind_gate_arguments(qasm_reader *reader,
                                                                 const qasm_definition *gate) {
    const size_t angles = reader->angles.count - gate->num_angles;
    const size_t qubits = reader->qubits.count - gate->num_qubits;
    for (uint32_t i = 0; reader->lexer.token != '{';) {
        if (reader->lexer.token != TOKEN_NAME) {
            reas_lexer_advance(&reader->lexer);
            continue;
        }
        qasm_variable variable = {.constant = true};
        REAS_TRY(reas_qasm_read_name(reader, &variable.name));
        variable.value = i < gate->num_angles
                             ? qasm_real(reader->angles.items[angles + i])
                             : qasm_members(VALUE_QUBITS,
                                            reader->qubits.items[qubits + i - gate->num_angles], 1);
        REAS_TRY(reas_qasm_declare(reader, variable));
        i++;
    }
    return REAS_OK;
}

/* Leaves the lexer after the body. */
static reas_status run_gate_body(qasm_reader *reader, const qasm_definition *gate) {
    REAS_TRY(reas_qasm_count_work(reader, gate->length));
    const qasm_scope outer = reas_qasm_enter_scope(reader, qasm_definition_number(reader, gate));
    reader->lexer = gate->signature;
    reas_status status = bind_gate_arguments(reader, gate);
    if (status == REAS_OK) {
        reas_lexer_advance(&reader->lexer);
        status = reas_qasm_statements(reader, '}');
    }
    reas_qasm_leave_scope(reader, outer);
    return status;
}

/* Runs the body on qubits 0, 1, …, with the circuit's first nodes as angles, or any numbers. */
static reas_status run_on_placeholders(qasm_reader *reader, const qasm_definition *gate,
                                       bool symbolic) {
    const size_t num_angles = reader->angles.count, num_qubits = reader->qubits.count;
    for (uint32_t i = 0; i < gate->num_angles; i++) {
        uint32_t node = 0;
        if (symbolic)
            REAS_TRY(reas_circuit_push_node(reader->builder.circuit,
                                            (reas_node){.kind = REAS_NODE_PARAMETER, .left = i},
                                            &node));
        REAS_TRY(REAS_PUSH(reader->angles,
                           symbolic ? (reas_angle){.symbol = node + 1} : reas_angle_of(1)));
    }
    for (uint32_t i = 0; i < gate->num_qubits; i++)
        REAS_TRY(REAS_PUSH(reader->qubits, (uint16_t)i));
    const reas_status status = run_gate_body(reader, gate);
    reader->angles.count = num_angles;
    reader->qubits.count = num_qubits;
    return status;
}

static bool is_worth_keeping(const reas_builder *builder) {
    const reas_circuit *circuit = builder->circuit;
    size_t size = builder->phase.symbol ? circuit->nodes.items[builder->phase.symbol - 1].size : 0;
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (!reas_gate_is(op->gate, REAS_IS_UNITARY))
            return false;
        size += op->symbolic ? circuit->nodes.items[op->expression].size : 1;
    }
    return size <= MAX_COMPILED_SIZE;
}

/* What cannot be done for all angles at once is left for each call to read, or to refuse. */
__attribute__((noinline)) static reas_status compile(qasm_reader *reader, qasm_definition *gate) {
    const reas_builder outer = reader->builder;
    const bool was_compiling = reader->compiling;
    const size_t num_modifiers = reader->modifiers.count, num_arguments = reader->arguments.count;
    reas_builder *builder = &reader->builder;
    reas_circuit *compiled;
    REAS_TRY(reas_circuit_new(0, 0, &compiled));
    *builder = (reas_builder){.circuit = compiled, .exact = true};
    reader->compiling = true;
    /* Compiling takes about as much stack again as the call itself, so it counts as a level. */
    const uint32_t depth = reader->depth;
    reader->depth = REAS_MIN(depth + 1, REAS_MAX_NESTING);
    reas_status status = run_on_placeholders(reader, gate, true);
    reader->depth = depth;
    const bool keep = status == REAS_OK && is_worth_keeping(builder);
    if (keep && gate->num_qubits <= 2) {
        const char *name = qasm_spelling(reader, gate->name);
        reas_collapse_to_one_gate(builder, gate->num_qubits, gate->num_angles,
                                  reas_gate_find(name, strlen(name)));
        status = builder->status;
    }
    if (keep && status == REAS_OK) {
        gate->compiled = compiled;
        gate->phase = builder->phase;
    } else {
        reas_circuit_free(compiled);
    }
    *builder = outer;
    reader->compiling = was_compiling;
    reader->modifiers.count = num_modifiers;
    reader->arguments.count = num_arguments;
    reader->fault = NULL;
    return status == REAS_ERROR_MEMORY ? status : REAS_OK;
}

static reas_status instantiate(qasm_reader *reader, const qasm_definition *gate) {
    reas_builder *builder = &reader->builder;
    const reas_circuit *compiled = gate->compiled;
    const reas_angle *angles =
        gate->num_angles ? reader->angles.items + reader->angles.count - gate->num_angles : NULL;
    const uint16_t *qubits = reader->qubits.items + reader->qubits.count - gate->num_qubits;
    for (size_t i = 0; i < compiled->ops.count; i++) {
        const reas_op *op = &compiled->ops.items[i];
        reas_build_gate(builder, op->gate, qubits[op->qubits[0]], qubits[op->qubits[1]],
                        reas_angle_substitute(builder, compiled, reas_op_angle(op), angles));
    }
    if (builder->exact)
        reas_build_phase(builder, reas_angle_substitute(builder, compiled, gate->phase, angles));
    REAS_TRY(builder->status);
    return reas_qasm_count_work(reader, 1 + compiled->nodes.count / NODES_PER_BYTE);
}

reas_status reas_qasm_run_gate(qasm_reader *reader, qasm_definition *gate) {
    if (gate->compiled)
        return instantiate(reader, gate);
    const reas_lexer after = reader->lexer;
    if (!gate->tried_compiling && gate->cost <= MAX_COMPILED_COST) {
        gate->tried_compiling = true;
        REAS_TRY(compile(reader, gate));
    }
    REAS_TRY(gate->compiled ? instantiate(reader, gate) : run_gate_body(reader, gate));
    reader->lexer = after;
    return REAS_OK;
}

reas_status reas_qasm_check_gate(qasm_reader *reader, qasm_definition *gate) {
    if (reader->lexer.token != '{')
        return qasm_unexpected(reader, "`{`");
    reader->checking = true;
    reader->cost = 0;
    REAS_TRY(run_on_placeholders(reader, gate, false));
    reader->checking = false;
    gate->cost = REAS_MAX(reader->cost, 1);
    return REAS_OK;
}
