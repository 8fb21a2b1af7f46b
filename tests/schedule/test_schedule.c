#include "base/text.h"
#include "reas/qasm.h"
#include "schedule/final.h"
#include "schedule/waits.h"
#include "support/test.h"

static reas_circuit *parse(const char *body) {
    char text[512];
    const int length = snprintf(text, sizeof text, "qubit[4] q; bit[2] c; %s", body);
    reas_circuit *circuit;
    EXPECT_OK(reas_circuit_from_qasm(text, (uint64_t)length, &circuit));
    return circuit;
}

TEST(a_measurement_is_final_if_nothing_follows_on_its_qubit_and_bit) {
    /* A letter an operation: m for mid-circuit, F for final, R for repeated. */
    static const char *const cases[][2] = {
        {"c[0] = measure q[0]; h q[1]; barrier q;", "Fmm"},
        {"c[0] = measure q[0]; h q[0];", "mm"},
        {"delay[1us] q[0]; c[0] = measure q[0]; delay[1us] q[0];", "mFF"},
        {"c[0] = measure q[0]; if (c[0]) x q[1];", "mm"},
        {"c[0] = measure q[0]; if (c[1]) x q[1];", "Fm"},
        {"if (c[1]) c[0] = measure q[0];", "m"},
        {"c[0] = measure q[0]; if (c[1]) delay[1us] q[0];", "mm"},
        {"c[0] = measure q[0]; c[1] = measure q[0];", "RF"},
        {"c[0] = measure q[0]; c[0] = measure q[1];", "RF"},
        {"c[0] = measure q[0]; delay[1us] q[0]; c[1] = measure q[0];", "mmF"},
        {"c[0] = measure q[0]; c[0] = measure q[1]; x q[1];", "mmm"}};
    for (size_t i = 0; i < REAS_COUNT(cases); i++) {
        reas_circuit *circuit = parse(cases[i][0]);
        const reas_sequence sequence = reas_circuit_sequence(circuit);
        uint8_t *finality;
        EXPECT_OK(reas_find_final_measurements(&sequence, &finality));
        char found[8] = {0};
        for (size_t k = 0; k < sequence.count; k++)
            found[k] = "mFR"[finality[k]];
        EXPECT(strcmp(found, cases[i][1]) == 0, "%s gives %s", cases[i][0], found);
        free(finality);
        reas_circuit_free(circuit);
    }
}

static reas_status note_operation(void *log, uint32_t position, const reas_op *op) {
    reas_text_format(log, "%u:%s ", position, reas_gates[op->gate].name);
    return REAS_OK;
}

static reas_status note_wait(void *log, uint32_t position, uint32_t qubit, uint32_t layers) {
    reas_text_format(log, "%u:q%u+%u ", position, qubit, layers);
    return REAS_OK;
}

TEST(a_qubit_in_use_waits_for_layers_of_two_qubit_gates) {
    reas_circuit *circuit = parse("cx q[0], q[1]; h q[0]; cz q[0], q[1]; c[0] = measure q[0];"
                                  "cx q[1], q[2];");
    const reas_sequence sequence = reas_circuit_sequence(circuit);
    const reas_schedule_visitor visitor = {note_operation, note_wait, note_operation};
    reas_text log = {0};
    EXPECT_OK(reas_schedule_walk(&sequence, &visitor, &log));
    ck_assert_str_eq(log.items, "0:cx 1:h 2:cz 4:q2+2 4:cx 5:q0+1 3:measure ");
    reas_text_release(&log);
    reas_circuit_free(circuit);
}
