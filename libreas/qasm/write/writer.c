#include "qasm/write/writer.h"

#include <math.h>

#include "base/file.h"
#include "circuit/labels.h"
#include "qasm/write/identifier.h"
#include "reas/qasm.h"

struct reas_qasm_writer {
    const reas_circuit *circuit;
    uint32_t version;
    uint64_t gates_used;
    /* Of the registers, the parameters, the stretches and the register that stands for a device. */
    reas_keys identifiers;
    uint32_t *qubit_registers;
};

static const char *identifier(const reas_qasm_writer *writer, size_t number) {
    return reas_keys_at(&writer->identifiers, (uint32_t)number);
}

const char *reas_qasm_register_identifier(const reas_qasm_writer *writer, uint32_t number) {
    return identifier(writer, number);
}

static const char *stretch_identifier(const reas_qasm_writer *writer, size_t number) {
    const reas_circuit *circuit = writer->circuit;
    return identifier(writer,
                      circuit->registers.count + reas_circuit_num_parameters(circuit) + number);
}

static const char *device_register(const reas_qasm_writer *writer) {
    return identifier(writer, reas_keys_count(&writer->identifiers) - 1);
}

static reas_status prepare(reas_qasm_writer *writer) {
    const reas_circuit *circuit = writer->circuit;
    REAS_TRY(REAS_NEW(writer->qubit_registers, circuit->physical ? 0 : circuit->num_qubits));
    for (uint32_t i = 0; i < circuit->registers.count; i++) {
        const reas_register *found = &circuit->registers.items[i];
        for (uint32_t k = 0; !found->classical && k < found->size; k++)
            writer->qubit_registers[found->first + k] = i;
    }
    reas_keys device = {0};
    uint32_t number;
    const reas_keys *const sets[] = {&circuit->register_names, &circuit->parameter_names,
                                     &circuit->stretch_names, &device};
    reas_status status = circuit->physical ? reas_keys_add(&device, "q", 1, &number) : REAS_OK;
    if (status == REAS_OK)
        status =
            reas_qasm_identifiers(sets, REAS_COUNT(sets), writer->version, &writer->identifiers);
    reas_keys_release(&device);
    return status;
}

reas_status reas_qasm_writer_new(const reas_circuit *circuit, uint32_t version, uint64_t gates_used,
                                 reas_qasm_writer **out) {
    if (version != 2 && version != 3)
        return REAS_INVALID("the OpenQASM version must be 2 or 3, not %u", version);
    reas_qasm_writer *writer;
    REAS_TRY(REAS_NEW(writer, 1));
    *writer = (reas_qasm_writer){.circuit = circuit, .version = version, .gates_used = gates_used};
    const reas_status status = prepare(writer);
    return REAS_HAND_OUT(status, writer, out, reas_qasm_writer_free);
}

void reas_qasm_writer_free(reas_qasm_writer *writer) {
    if (!writer)
        return;
    reas_keys_release(&writer->identifiers);
    free(writer->qubit_registers);
    free(writer);
}

static void write_definitions(const reas_qasm_writer *writer, reas_text *text) {
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++) {
        const reas_gate_info *info = &reas_gates[gate];
        const bool in_library =
            writer->version == 3 && (gate == REAS_GATE_SX || gate == REAS_GATE_SWAP);
        if (reas_gate_in(writer->gates_used, gate) && info->definition && !in_library)
            reas_text_format(text, "gate %s%s %s { %s }\n", info->name,
                             reas_gate_is(gate, REAS_IS_ROTATION) ? "(theta)" : "",
                             info->num_qubits == 2 ? "a, b" : "a", info->definition);
    }
    /* Version 2 has no delay. Qiskit's counts in dt; the others have their unit in the name. */
    if (writer->version == 2 && reas_gate_in(writer->gates_used, REAS_GATE_DELAY)) {
        reas_text_add(text, "opaque delay(duration) a;\n");
        for (unsigned unit = REAS_UNIT_NS; unit <= REAS_UNIT_S; unit++)
            reas_text_format(text, "opaque delay_%s(duration) a;\n", reas_unit_names[unit]);
    }
}

void reas_qasm_write_declarations(const reas_qasm_writer *writer, reas_text *text) {
    const reas_circuit *circuit = writer->circuit;
    const bool version_2 = writer->version == 2;
    for (uint32_t i = 0; !version_2 && i < reas_circuit_num_parameters(circuit); i++)
        reas_text_format(text, "input float[64] %s;\n",
                         identifier(writer, circuit->registers.count + i));
    if (version_2 && circuit->physical && circuit->num_qubits)
        reas_text_format(text, "qreg %s[%u];\n", device_register(writer), circuit->num_qubits);
    for (size_t i = 0; i < circuit->registers.count; i++) {
        const reas_register *found = &circuit->registers.items[i];
        const char *name = identifier(writer, i), *type = found->classical ? "bit" : "qubit";
        if (found->size == 0)
            continue;
        if (version_2)
            reas_text_format(text, "%creg %s[%u];\n", found->classical ? 'c' : 'q', name,
                             found->size);
        else if (found->scalar)
            reas_text_format(text, "%s %s;\n", type, name);
        else
            reas_text_format(text, "%s[%u] %s;\n", type, found->size, name);
    }
}

reas_status reas_qasm_write_header(const reas_qasm_writer *writer, reas_text *text) {
    reas_text_add(text, writer->version == 2 ? "OPENQASM 2.0;\ninclude \"qelib1.inc\";\n"
                                             : "OPENQASM 3.0;\ninclude \"stdgates.inc\";\n");
    write_definitions(writer, text);
    reas_qasm_write_declarations(writer, text);
    for (uint32_t i = 0; writer->version == 3 && i < reas_circuit_num_stretches(writer->circuit);
         i++)
        reas_text_format(text, "stretch %s;\n", stretch_identifier(writer, i));
    return text->status;
}

static void write_index(uint32_t index, reas_text *text) {
    reas_text_add(text, "[");
    reas_text_add_integer(text, index);
    reas_text_add(text, "]");
}

static void write_member(const reas_qasm_writer *writer, uint32_t register_index, uint32_t member,
                         reas_text *text) {
    const reas_register *found = &writer->circuit->registers.items[register_index];
    reas_text_add(text, identifier(writer, register_index));
    if (writer->version == 2 || !found->scalar)
        write_index(member - found->first, text);
}

void reas_qasm_write_qubit(const reas_qasm_writer *writer, uint32_t qubit, reas_text *text) {
    if (!writer->circuit->physical) {
        write_member(writer, writer->qubit_registers[qubit], qubit, text);
    } else if (writer->version == 2) {
        reas_text_add(text, device_register(writer));
        write_index(qubit, text);
    } else {
        reas_text_add(text, "$");
        reas_text_add_integer(text, qubit);
    }
}

static void write_clbit(const reas_qasm_writer *writer, uint32_t clbit, reas_text *text) {
    write_member(writer, reas_circuit_register_of(writer->circuit, clbit), clbit, text);
}

/* How tightly a node binds. A sign binds least, so that it never follows an operator. */
enum { BINDS_AS_SIGN, BINDS_AS_SUM, BINDS_AS_PRODUCT, BINDS_AS_POWER, BINDS_AS_ATOM };

static unsigned binding(const reas_node *node) {
    switch (node->kind) {
    case REAS_NODE_NEGATE:
        return BINDS_AS_SIGN;
    case REAS_NODE_CONSTANT:
        return signbit(node->value) ? BINDS_AS_SIGN : BINDS_AS_ATOM;
    case REAS_NODE_ADD:
    case REAS_NODE_SUBTRACT:
        return BINDS_AS_SUM;
    case REAS_NODE_MULTIPLY:
    case REAS_NODE_DIVIDE:
        return BINDS_AS_PRODUCT;
    case REAS_NODE_POWER:
        return BINDS_AS_POWER;
    default:
        return BINDS_AS_ATOM;
    }
}

/* In brackets, if the node binds less tightly than `least`. */
static void write_node(const reas_qasm_writer *writer, uint32_t index, unsigned least,
                       reas_text *text) {
    static const char *const spellings[] = {
        [REAS_NODE_ADD] = " + ",      [REAS_NODE_SUBTRACT] = " - ", [REAS_NODE_MULTIPLY] = "*",
        [REAS_NODE_DIVIDE] = "/",     [REAS_NODE_POWER] = "**",     [REAS_NODE_SIN] = "sin(",
        [REAS_NODE_COS] = "cos(",     [REAS_NODE_TAN] = "tan(",     [REAS_NODE_ASIN] = "arcsin(",
        [REAS_NODE_ACOS] = "arccos(", [REAS_NODE_ATAN] = "arctan(", [REAS_NODE_EXP] = "exp(",
        [REAS_NODE_LOG] = "log(",     [REAS_NODE_SQRT] = "sqrt(",
    };
    const reas_node *node = &writer->circuit->nodes.items[index];
    const unsigned own = binding(node);
    reas_text_add(text, own < least ? "(" : "");
    if (node->kind == REAS_NODE_CONSTANT) {
        reas_text_add_double(text, node->value);
    } else if (node->kind == REAS_NODE_PARAMETER) {
        reas_text_add(text, identifier(writer, writer->circuit->registers.count + node->left));
    } else if (node->kind == REAS_NODE_NEGATE) {
        reas_text_add(text, "-");
        write_node(writer, node->left, BINDS_AS_ATOM, text);
    } else if (reas_node_num_operands(node->kind) == 2) {
        write_node(writer, node->left, own + (node->kind == REAS_NODE_POWER), text);
        reas_text_add(text, spellings[node->kind]);
        write_node(writer, node->right, own + 1, text);
    } else {
        reas_text_add(text, spellings[node->kind]);
        write_node(writer, node->left, BINDS_AS_SIGN, text);
        reas_text_add(text, ")");
    }
    reas_text_add(text, own < least ? ")" : "");
}

static bool fits_version_2(const reas_circuit *circuit, const reas_condition *condition) {
    return condition->kind == REAS_IF_EQUAL &&
           circuit->registers.items[reas_circuit_register_of(circuit, condition->left)].size ==
               condition->right;
}

static void write_test(const reas_qasm_writer *writer, const reas_condition *condition,
                       reas_text *text) {
    static const char *const spellings[] = {
        [REAS_IF_EQUAL] = " == ",  [REAS_IF_NOT_EQUAL] = " != ",
        [REAS_IF_LESS] = " < ",    [REAS_IF_LESS_EQUAL] = " <= ",
        [REAS_IF_GREATER] = " > ", [REAS_IF_GREATER_EQUAL] = " >= ",
        [REAS_IF_NOT] = "",        [REAS_IF_AND] = ") && (",
        [REAS_IF_OR] = ") || (",   [REAS_IF_XOR] = ") ^ (",
    };
    const reas_condition *conditions = writer->circuit->conditions.items;
    if (!reas_is_comparison(condition->kind)) {
        reas_text_add(text, condition->kind == REAS_IF_NOT ? "!(" : "(");
        write_test(writer, &conditions[condition->left - 1], text);
        reas_text_add(text, spellings[condition->kind]);
        if (condition->kind != REAS_IF_NOT)
            write_test(writer, &conditions[condition->right - 1], text);
        reas_text_add(text, ")");
        return;
    }
    const uint32_t register_index = reas_circuit_register_of(writer->circuit, condition->left);
    const reas_register *found = &writer->circuit->registers.items[register_index];
    const bool whole = condition->right == found->size && (writer->version == 2 || !found->scalar);
    if (!whole && condition->right == 1 && condition->kind == REAS_IF_EQUAL &&
        condition->value <= 1) {
        reas_text_add(text, condition->value ? "" : "!");
        write_member(writer, register_index, condition->left, text);
        return;
    }
    const uint32_t first = condition->left - found->first;
    reas_text_add(text, identifier(writer, register_index));
    if (condition->right != found->size)
        reas_text_format(text, "[%u:%u]", first, first + condition->right - 1);
    reas_text_add(text, spellings[condition->kind]);
    reas_text_add_integer(text, condition->value);
}

/* Other readers know nested branches and `else` better than `&&` and `!=`, and not all take braces.
 */
static void write_branches(const reas_qasm_writer *writer, uint32_t number, reas_text *text) {
    const reas_condition *conditions = writer->circuit->conditions.items;
    while (number) {
        const reas_condition *whole = &conditions[number - 1];
        reas_condition test = whole->kind == REAS_IF_AND ? conditions[whole->left - 1] : *whole;
        const bool opposite = test.kind == REAS_IF_NOT_EQUAL;
        test.kind = opposite ? REAS_IF_EQUAL : test.kind;
        reas_text_add(text, "if (");
        write_test(writer, &test, text);
        reas_text_add(text, opposite ? ") { } else " : ") ");
        number = whole->kind == REAS_IF_AND ? whole->right : 0;
    }
}

static void write_amount(double amount, reas_text *text) {
    if (amount == floor(amount) && amount < 0x1p53)
        reas_text_add_integer(text, (uint64_t)amount);
    else
        reas_text_add_double(text, amount);
}

static void write_term(const reas_qasm_writer *writer, reas_length_term term, bool is_first,
                       reas_text *text) {
    const bool is_stretch = term.unit >= REAS_UNIT_STRETCH;
    if (term.factor < 0)
        reas_text_add(text, is_first ? "-" : " - ");
    else if (!is_first)
        reas_text_add(text, " + ");
    if (!is_stretch || fabs(term.factor) != 1) {
        write_amount(fabs(term.factor), text);
        reas_text_add(text, is_stretch ? "*" : reas_unit_names[term.unit]);
    }
    if (is_stretch)
        reas_text_add(text, stretch_identifier(writer, term.unit - REAS_UNIT_STRETCH));
}

/* The stretches come first, and then the fixed terms, which the length has before them. */
static void write_length(const reas_qasm_writer *writer, reas_length length, reas_text *text) {
    uint32_t num_fixed = 0;
    while (length.terms[num_fixed].unit < REAS_UNIT_STRETCH)
        num_fixed++;
    reas_text_add(text, "[");
    for (uint32_t i = 0; i < length.count; i++)
        write_term(writer, length.terms[(num_fixed + i) % length.count], i == 0, text);
    reas_text_add(text, "]");
}

static void write_delay(const reas_qasm_writer *writer, const reas_op *op, reas_text *text) {
    const char *unit = reas_unit_names[op->qubits[1]];
    if (writer->version == 2 && op->qubits[1] != REAS_UNIT_DT)
        reas_text_format(text, "_%s", unit);
    reas_text_add(text, writer->version == 2 ? "(" : "[");
    write_amount(op->duration, text);
    reas_text_add(text, writer->version == 2 ? "" : unit);
    reas_text_add(text, writer->version == 2 ? ")" : "]");
}

reas_status reas_qasm_write_op(const reas_qasm_writer *writer, const reas_op *op, reas_text *text) {
    const reas_circuit *circuit = writer->circuit;
    const bool version_2 = writer->version == 2;
    if (version_2 && op->symbolic)
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                         "OpenQASM 2 has no parameters: bind them, or write version 3");
    if (version_2 && op->condition &&
        !fits_version_2(circuit, &circuit->conditions.items[op->condition - 1]))
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED, "OpenQASM 2 can only test a whole register for "
                                                 "one value: write version 3");
    if (version_2 && (reas_op_is_named(op) || reas_op_is_stretched(op)))
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED, "OpenQASM 2 has no `%s`: write version 3",
                         reas_op_is_named(op) ? reas_op_name(circuit, op) : "stretch");
    write_branches(writer, op->condition, text);
    return reas_qasm_write_call(writer, reas_op_name(circuit, op), op, text);
}

reas_status reas_qasm_write_call(const reas_qasm_writer *writer, const char *name,
                                 const reas_op *op, reas_text *text) {
    const reas_circuit *circuit = writer->circuit;
    const bool version_2 = writer->version == 2, measure = op->gate == REAS_GATE_MEASURE;
    if (measure && !version_2) {
        write_clbit(writer, op->clbit, text);
        reas_text_add(text, " = ");
    }
    reas_text_add(text, name);
    if (reas_op_is_stretched(op)) {
        write_length(writer, reas_op_length(circuit, op), text);
    } else if (op->gate == REAS_GATE_DELAY) {
        write_delay(writer, op, text);
    } else if (reas_gate_is(op->gate, REAS_IS_ROTATION)) {
        reas_text_add(text, "(");
        if (op->symbolic)
            write_node(writer, op->expression, BINDS_AS_SIGN, text);
        else
            reas_text_add_double(text, op->angle);
        reas_text_add(text, ")");
    }
    uint32_t count;
    const uint16_t *qubits = reas_op_qubits(circuit, op, &count);
    for (uint32_t i = 0; i < count; i++) {
        reas_text_add(text, i ? ", " : " ");
        reas_qasm_write_qubit(writer, qubits[i], text);
    }
    if (measure && version_2) {
        reas_text_add(text, " -> ");
        write_clbit(writer, op->clbit, text);
    }
    reas_text_add(text, ";\n");
    return text->status;
}

uint32_t reas_circuit_qasm_version(const reas_circuit *circuit) {
    if (!circuit)
        return 0;
    if (circuit->physical || reas_circuit_num_parameters(circuit) ||
        reas_circuit_num_stretches(circuit))
        return 3;
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (op->symbolic || reas_op_is_named(op) ||
            (op->condition &&
             !fits_version_2(circuit, &circuit->conditions.items[op->condition - 1])))
            return 3;
    }
    return 2;
}

static reas_status write_circuit(const reas_circuit *circuit, uint32_t version, reas_text *text) {
    uint64_t gates_used = 0;
    for (size_t i = 0; i < circuit->ops.count; i++)
        gates_used |= UINT64_C(1) << circuit->ops.items[i].gate;
    reas_qasm_writer *writer;
    REAS_TRY(reas_qasm_writer_new(circuit, version, gates_used, &writer));
    reas_status status = reas_qasm_write_header(writer, text);
    for (size_t i = 0; i < circuit->ops.count && status == REAS_OK; i++)
        status = reas_qasm_write_op(writer, &circuit->ops.items[i], text);
    reas_qasm_writer_free(writer);
    return status;
}

reas_status reas_circuit_to_qasm(const reas_circuit *circuit, uint32_t version, char *buffer,
                                 uint64_t capacity, uint64_t *length) {
    REAS_REQUIRE(circuit);
    reas_text text = {0};
    const reas_status status = write_circuit(circuit, version, &text);
    return reas_text_hand_out(status, &text, buffer, capacity, length);
}

reas_status reas_circuit_save(const reas_circuit *circuit, uint32_t version, const char *path) {
    REAS_REQUIRE(circuit);
    reas_text text = {0};
    const reas_status status = write_circuit(circuit, version, &text);
    return reas_file_save(status, &text, path);
}
