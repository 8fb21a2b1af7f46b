/* A virtual twirl and folding keep a whole gate in one piece, at its own angles. */
#include "circuit/whole.h"
#include "support/twirling.h"

#define WHOLE "id q[0]; rxx(0.4) q[0], q[1]; ryy(0.4) q[0], q[1]; rzz(-0.1) q[0], q[1]; id q[1];"

/* A random circuit, with a whole gate in place of each two-qubit rotation but rzz. */
static reas_circuit *random_with_whole_gates(reas_random *random, uint32_t width) {
    reas_circuit *plain = dense_random_circuit(random, width, 0, 30), *circuit = NULL;
    EXPECT_OK(reas_circuit_copy_declarations(plain, &circuit));
    for (size_t i = 0; i < plain->ops.count; i++) {
        const reas_op op = plain->ops.items[i];
        if (!reas_gate_is_rotation(op.gate) || reas_gate_num_qubits(op.gate) < 2 ||
            op.gate == REAS_GATE_RZZ) {
            EXPECT_OK(reas_circuit_push(circuit, op));
            continue;
        }
        const uint16_t a = op.qubits[0], b = op.qubits[1];
        const reas_op parts[] = {
            reas_op_gate(REAS_GATE_ID, a, 0, 0), reas_op_gate(REAS_GATE_RXX, a, b, op.angle),
            reas_op_gate(REAS_GATE_RYY, a, b, op.angle), reas_op_gate(REAS_GATE_RZZ, a, b, -0.1),
            reas_op_gate(REAS_GATE_ID, b, 0, 0)};
        EXPECT_OK(REAS_APPEND(circuit->ops, parts, REAS_COUNT(parts)));
    }
    reas_circuit_free(plain);
    return circuit;
}

/* `*sum` depends on each angle and its place. */
static unsigned count_whole_gates(const reas_circuit *circuit, double *sum) {
    unsigned count = 0;
    *sum = 0;
    for (size_t i = 0; i < circuit->ops.count; i++) {
        if (!reas_whole_gate_at(circuit, i))
            continue;
        count++;
        for (unsigned part = 1; part < 4; part++)
            *sum += count * part * circuit->ops.items[i + part].angle;
    }
    return count;
}

static reas_target *target_with_every_link(uint32_t width) {
    reas_target *target = chain_target(width, GATE_BIT(SX) | GATE_BIT(X), 40e-9, 0);
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++)
        if (reas_gate_num_qubits(gate) == 2 && gate != REAS_GATE_RXX)
            EXPECT_OK(reas_target_add_gate(target, gate, NULL, 0, 800e-9, 0.005));
    return target;
}

TEST(whole_gates_stay_as_they_are_in_instances_of_folded_circuits) {
    reas_random random = test_random(1);
    unsigned total = 0;
    for (unsigned trial = 0; trial < 300; trial++) {
        const uint32_t width = 2 + trial % 3, gain = trial & 8 ? 3 : 1;
        reas_circuit *circuit = random_with_whole_gates(&random, width), *folded = NULL;
        EXPECT_OK(reas_circuit_fold(circuit, gain, trial, &folded));
        reas_target *target = trial & 1 ? target_with_every_link(width) : NULL;
        const twirl_mix mix = {.is_virtual = true,
                               .positive = trial & 2 ? GATE_BIT(RZZ) : 0,
                               .balance = trial & 4 ? 16 : 0,
                               .target = target};
        reas_twirl *twirl = twirl_of(folded, mix, trial);
        reas_circuit *instance = instance_of(twirl, reas_random_word(&random));
        EXPECT(dense_circuit_distance(circuit, instance) < 1e-11, "trial %u", trial);
        double wanted, found;
        const unsigned count = count_whole_gates(circuit, &wanted);
        ck_assert_uint_eq(count_whole_gates(folded, &wanted), gain * count);
        ck_assert_uint_eq(count_whole_gates(instance, &found), gain * count);
        EXPECT(found == wanted, "trial %u", trial);
        total += count;
        reas_circuit_free(instance), reas_circuit_free(folded), reas_circuit_free(circuit);
        reas_twirl_free(twirl), reas_target_free(target);
    }
    ck_assert_uint_gt(total, 300);
}

TEST(a_plan_does_not_calibrate_the_parts_of_a_whole_gate) {
    reas_circuit *circuit = circuit_of("qubit[2] q; " WHOLE);
    reas_twirl_options *options = options_of((twirl_mix){.is_virtual = true});
    reas_plan *plan = NULL;
    EXPECT_OK(reas_plan_new(circuit, options, NULL, 1, &plan));
    ck_assert_uint_eq(reas_plan_num_circuits(plan), 0);
    reas_plan_free(plan), reas_twirl_options_free(options), reas_circuit_free(circuit);
}

TEST(a_target_lists_a_whole_gate_as_ryy) {
    reas_circuit *circuit = circuit_of("qubit[2] q; " WHOLE);
    reas_target *target = chain_target(2, GATE_BIT(RX) | GATE_BIT(CZ), 40e-9, 80e-9);
    reas_twirl_options *options = options_of((twirl_mix){.target = target});
    reas_twirl *twirl = NULL;
    EXPECT_ERROR(reas_twirl_new(circuit, options, 0, &twirl), REAS_ERROR_UNSUPPORTED, "fSim");
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_RYY, NULL, 0, 80e-9, 0.005));
    twirl = twirl_of(circuit, (twirl_mix){.target = target}, 0);
    reas_report *report = NULL;
    double seconds = 0;
    EXPECT_OK(reas_report_new(twirl, NULL, &report));
    EXPECT_OK(reas_report_figure(report, REAS_REPORT_CIRCUIT_SECONDS, &seconds));
    ck_assert_double_eq_tol(seconds, 80e-9, 1e-12);
    reas_report_free(report), reas_twirl_free(twirl), reas_twirl_options_free(options);
    reas_target_free(target), reas_circuit_free(circuit);
}
