/* Choosing a dialect, and the rewriting that all of them share. */
#include "base/file.h"
#include "circuit/labels.h"
#include "qasm/write/braket.h"
#include "qasm/write/ionq.h"
#include "qasm/write/tket.h"
#include "reas/qasm.h"

typedef struct {
    const char *name;
    uint32_t version;
    bool takes_any_rotation; /* else those about two letters reach it as `rzz` */
    reas_status (*write)(const reas_circuit *circuit, reas_text *text);
} dialect_info;

static const dialect_info dialects[] = {
    {"braket", 3, false, reas_write_braket},
    {"braket-verbatim", 3, false, reas_write_braket_verbatim},
    {"braket-ionq", 3, true, reas_write_ionq},
    {"tket", 2, false, reas_write_tket},
};

/* Such as rzx. Neither Braket nor pytket has a name for these. */
static bool turns_about_two_letters(reas_gate gate) {
    return reas_gate_is(gate, REAS_IS_ROTATION) && reas_gates[gate].num_qubits == 2 &&
           !reas_gate_is(gate, REAS_IS_SYMMETRIC);
}

/* Turns each letter of the rotation `op` into Z, or back. */
static reas_status change_basis(reas_circuit *circuit, const reas_op *op, bool back) {
    for (unsigned end = 0; end < 2; end++) {
        const unsigned letter = reas_pair_letter(reas_gates[op->gate].axis, end);
        const reas_gate from_y = back ? REAS_GATE_SXDG : REAS_GATE_SX;
        reas_op turn = reas_op_gate(letter == REAS_X ? REAS_GATE_H : from_y, op->qubits[end], 0, 0);
        turn.condition = op->condition;
        if (letter != REAS_Z)
            REAS_TRY(reas_circuit_push(circuit, turn));
    }
    return REAS_OK;
}

static reas_status append_around_rzz(reas_circuit *circuit, const reas_op *op) {
    reas_op rzz = *op;
    rzz.gate = REAS_GATE_RZZ;
    REAS_TRY(change_basis(circuit, op, false));
    REAS_TRY(reas_circuit_push(circuit, rzz));
    return change_basis(circuit, op, true);
}

static reas_status write_rewritten(const dialect_info *dialect, const reas_circuit *circuit,
                                   reas_text *text) {
    reas_circuit *rewritten = NULL;
    reas_status status = reas_circuit_copy_declarations(circuit, &rewritten);
    for (size_t i = 0; i < circuit->ops.count && status == REAS_OK; i++) {
        const reas_op *op = &circuit->ops.items[i];
        status = turns_about_two_letters(op->gate) ? append_around_rzz(rewritten, op)
                                                   : reas_circuit_push(rewritten, *op);
    }
    if (status == REAS_OK)
        status = dialect->write(rewritten, text);
    reas_circuit_free(rewritten);
    return status;
}

static reas_status write_dialect(const reas_circuit *circuit, const char *name, uint32_t version,
                                 reas_text *text) {
    const dialect_info *dialect = dialects;
    while (strcmp(dialect->name, name) != 0)
        if (++dialect == dialects + REAS_COUNT(dialects))
            return REAS_INVALID("the dialect must be \"braket\", \"braket-verbatim\", "
                                "\"braket-ionq\" or \"tket\", not \"%.80s\"",
                                name);
    if (version != 0 && version != dialect->version)
        return REAS_INVALID("the dialect \"%s\" is OpenQASM %u, not %u", name, dialect->version,
                            version);
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (reas_op_is_named(op) || reas_op_is_stretched(op))
            return REAS_FAIL(REAS_ERROR_UNSUPPORTED, "the dialect \"%s\" has no `%s`", name,
                             reas_op_is_named(op) ? reas_op_name(circuit, op) : "stretch");
    }
    return dialect->takes_any_rotation ? dialect->write(circuit, text)
                                       : write_rewritten(dialect, circuit, text);
}

reas_status reas_circuit_to_dialect(const reas_circuit *circuit, const char *dialect,
                                    uint32_t version, char *buffer, uint64_t capacity,
                                    uint64_t *length) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(dialect);
    reas_text text = {0};
    const reas_status status = write_dialect(circuit, dialect, version, &text);
    return reas_text_hand_out(status, &text, buffer, capacity, length);
}

reas_status reas_circuit_save_dialect(const reas_circuit *circuit, const char *dialect,
                                      uint32_t version, const char *path) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(dialect);
    reas_text text = {0};
    const reas_status status = write_dialect(circuit, dialect, version, &text);
    return reas_file_save(status, &text, path);
}
