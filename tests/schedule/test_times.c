/* Timetables, against times worked out by hand. */
#include "base/text.h"
#include "schedule/time_order.h"
#include "support/simulation.h"

/* In seconds: a pulse takes 1, a two-qubit gate 10 and a measurement 100. */
static double duration(const void *source, const reas_op *op) {
    (void)source;
    if (op->gate == REAS_GATE_DELAY)
        return reas_delay_seconds(op, 2);
    if (op->gate == REAS_GATE_MEASURE)
        return 100;
    return reas_gates[op->gate].num_qubits == 2 ? 10 : !reas_gate_is(op->gate, REAS_IS_VIRTUAL);
}

static reas_status note(void *log, uint32_t position, const reas_op *op) {
    (void)op;
    reas_text_format(log, "%u ", position);
    return REAS_OK;
}

TEST(operations_start_as_late_as_they_can) {
    /* The statements, their starts and then the end, and their positions in the order of time. */
    static const char *const cases[][3] = {
        {"x q[0]; x q[2]; cz q[0], q[1];", "0 10 1 11", "0 2 1 "},
        {"x q[2]; barrier q; cz q[0], q[1]; rz(1) q[0];", "0 1 1 11 11", "0 2 3 "},
        {"delay[3dt] q[0]; delay[2000ms] q[1]; x q[0];", "0 5 6 7", "0 1 2 "},
        {"c[0] = measure q[0]; delay[9s] q[0]; x q[1];", "1 1 0 1", "2 "},
        /* A condition waits for its bit, and the next measurement of that bit for the condition. */
        {"c[0] = measure q[0]; if (c[0]) x q[1];", "0 100 101", "0 1 "},
        {"if (c[0]) x q[1]; c[0] = measure q[0]; x q[0];", "0 1 101 102", "0 1 2 "},
        {"if (c[1]) x q[1]; c[0] = measure q[0]; x q[0];", "100 0 100 101", "1 0 2 "}};
    for (size_t i = 0; i < REAS_COUNT(cases); i++) {
        reas_circuit *circuit = sim_circuit(3, cases[i][0]);
        const reas_sequence sequence = reas_circuit_sequence(circuit);
        reas_timetable timetable = {0};
        reas_text starts = {0}, order = {0};
        EXPECT_OK(reas_timetable_make(&sequence, (reas_clock){duration, NULL}, &timetable));
        for (size_t position = 0; position < sequence.count; position++)
            reas_text_format(&starts, "%d ", (int)timetable.starts[position]);
        reas_text_format(&starts, "%d", (int)timetable.end);
        EXPECT_OK(reas_schedule_walk_in_time(&sequence, &timetable,
                                             &(reas_schedule_visitor){note, NULL, NULL}, &order));
        ck_assert_str_eq(starts.items, cases[i][1]);
        ck_assert_str_eq(order.items, cases[i][2]);
        reas_text_release(&starts);
        reas_text_release(&order);
        reas_timetable_release(&timetable);
        reas_circuit_free(circuit);
    }
}
