#include "qasm/write/braket.h"

#include "qasm/write/bit_tests.h"
#include "qasm/write/writer.h"
#include "schedule/final.h"

typedef struct {
    const reas_circuit *circuit;
    bool verbatim;
    reas_box_writer *fill_box; /* NULL for Braket's usual gates */
    void *context;
    reas_circuit *declarations; /* the circuit's, but with the registers `b` and `q` alone */
    reas_qasm_writer *writer;
    uint8_t *finality;
    bool *is_used, *is_measured; /* by qubit and by bit, so far */
    uint32_t num_resets;
} program;

static const char *name_of(reas_gate gate) {
    static const char *const names[REAS_NUM_GATES] = {
        [REAS_GATE_ID] = "i",    [REAS_GATE_SDG] = "si",  [REAS_GATE_SX] = "v",
        [REAS_GATE_SXDG] = "vi", [REAS_GATE_CX] = "cnot", [REAS_GATE_RXX] = "xx",
        [REAS_GATE_RYY] = "yy",  [REAS_GATE_RZZ] = "zz",
    };
    return names[gate] ? names[gate] : reas_gates[gate].name;
}

static reas_status join_registers(reas_circuit *circuit) {
    const uint32_t num_qubits = circuit->num_qubits, num_clbits = circuit->num_clbits;
    reas_keys_release(&circuit->register_names);
    circuit->registers.count = circuit->classical_registers.count = 0;
    circuit->num_clbits = 0;
    REAS_TRY(reas_circuit_declare_register(circuit, "b", 1, true, num_clbits));
    /* An empty `q` is not written, but keeps a parameter from taking that name. */
    circuit->num_qubits = circuit->physical ? num_qubits : 0;
    return reas_circuit_declare_register(circuit, "q", 1, false,
                                         circuit->physical ? 0 : num_qubits);
}

static reas_status prepare(program *work) {
    const reas_circuit *circuit = work->circuit;
    const reas_sequence sequence = reas_circuit_sequence(circuit);
    REAS_TRY(reas_circuit_copy_declarations(circuit, &work->declarations));
    work->declarations->physical |= work->verbatim;
    REAS_TRY(join_registers(work->declarations));
    REAS_TRY(reas_qasm_writer_new(work->declarations, 3, 0, &work->writer));
    REAS_TRY(REAS_NEW(work->is_used, circuit->num_qubits));
    REAS_TRY(REAS_NEW(work->is_measured, circuit->num_clbits));
    return reas_find_final_measurements(&sequence, &work->finality);
}

/* Braket's Circuit drops a `reset` without a word, so this is its own feedback instead. */
static void write_reset(program *work, const reas_op *op, reas_text *text) {
    const uint32_t key = work->num_resets++;
    reas_text_format(text, "%smeasure_ff(%u) ", op->condition ? "{ " : "", key);
    reas_qasm_write_qubit(work->writer, op->qubits[0], text);
    reas_text_format(text, "; cc_prx(pi, 0.0, %u) ", key);
    reas_qasm_write_qubit(work->writer, op->qubits[0], text);
    reas_text_add(text, op->condition ? "; }\n" : ";\n");
}

static reas_status write_op(program *work, const reas_op *op, reas_text *text) {
    if (op->gate == REAS_GATE_RESET && !work->is_used[op->qubits[0]])
        return REAS_OK;
    if (work->verbatim && (op->condition || reas_gate_is(op->gate, REAS_IS_FENCE)))
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                         "a verbatim box cannot hold the %s`%s` on qubit %u in mid-circuit",
                         op->condition ? "conditioned " : "", reas_gates[op->gate].name,
                         op->qubits[0]);
    for (unsigned end = 0; end < reas_working_qubits(op); end++)
        work->is_used[op->qubits[end]] = true;
    if (work->fill_box)
        return work->fill_box(work->context, op, text);
    if (op->condition) {
        reas_text_add(text, "if ");
        reas_write_bit_tests(work->circuit, op->condition, work->is_measured, text);
        reas_text_add(text, " ");
    }
    if (op->gate == REAS_GATE_MEASURE)
        work->is_measured[op->clbit] = true;
    if (op->gate != REAS_GATE_RESET)
        return reas_qasm_write_call(work->writer, name_of(op->gate), op, text);
    write_reset(work, op, text);
    return text->status;
}

static reas_status write_program(program *work, reas_text *text) {
    const reas_circuit *circuit = work->circuit;
    reas_text_add(text, "OPENQASM 3.0;\n");
    reas_qasm_write_declarations(work->writer, text);
    reas_text_add(text, work->verbatim ? "#pragma braket verbatim\nbox{\n" : "");
    for (size_t i = 0; i < circuit->ops.count; i++)
        if (work->finality[i] != REAS_FINAL)
            REAS_TRY(write_op(work, &circuit->ops.items[i], text));
    if (work->fill_box)
        REAS_TRY(work->fill_box(work->context, NULL, text));
    reas_text_add(text, work->verbatim ? "}\n" : "");
    /* Braket allows nothing after them, so the delays that pad them are left out. */
    for (size_t i = 0; i < circuit->ops.count; i++)
        if (work->finality[i] == REAS_FINAL && circuit->ops.items[i].gate == REAS_GATE_MEASURE)
            REAS_TRY(reas_qasm_write_call(work->writer, "measure", &circuit->ops.items[i], text));
    return text->status;
}

static reas_status write_and_release(program work, reas_text *text) {
    reas_status status = prepare(&work);
    if (status == REAS_OK)
        status = write_program(&work, text);
    reas_qasm_writer_free(work.writer);
    reas_circuit_free(work.declarations);
    free(work.finality);
    free(work.is_used);
    free(work.is_measured);
    return status;
}

reas_status reas_write_braket(const reas_circuit *circuit, reas_text *text) {
    return write_and_release((program){.circuit = circuit}, text);
}

reas_status reas_write_braket_verbatim(const reas_circuit *circuit, reas_text *text) {
    return write_and_release((program){.circuit = circuit, .verbatim = true}, text);
}

reas_status reas_write_braket_box(const reas_circuit *circuit, reas_box_writer *write,
                                  void *context, reas_text *text) {
    return write_and_release(
        (program){.circuit = circuit, .verbatim = true, .fill_box = write, .context = context},
        text);
}
