#include "support/twirling.h"

#include <stdio.h>

static uint32_t list_gates(uint64_t set, reas_gate *gates) {
    uint32_t count = 0;
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++)
        if (reas_gate_in(set, gate))
            gates[count++] = gate;
    return count;
}

reas_twirl_options *options_of(twirl_mix mix) {
    static const uint32_t chain[] = {0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7};
    reas_twirl_options *options = NULL;
    reas_gate gates[REAS_NUM_GATES];
    EXPECT_OK(reas_twirl_options_new(&options));
    EXPECT_OK(reas_twirl_options_set_block(options, mix.block ? mix.block : 1));
    EXPECT_OK(reas_twirl_options_set_idle(options, !mix.no_idle));
    EXPECT_OK(reas_twirl_options_set_merge(options, mix.merge));
    EXPECT_OK(reas_twirl_options_set_spt(options, mix.spt));
    EXPECT_OK(reas_twirl_options_set_coupling(options, chain, mix.spt ? REAS_COUNT(chain) / 2 : 0));
    EXPECT_OK(reas_twirl_options_set_readout(options, mix.readout));
    EXPECT_OK(reas_twirl_options_set_positive(options, gates, list_gates(mix.positive, gates)));
    EXPECT_OK(reas_twirl_options_set_exempt(options, gates, list_gates(mix.exempt, gates)));
    EXPECT_OK(reas_twirl_options_set_calibration(options, mix.table));
    EXPECT_OK(reas_twirl_options_set_virtual(options, mix.is_virtual));
    EXPECT_OK(reas_twirl_options_set_target(options, mix.target));
    EXPECT_OK(reas_twirl_options_set_balance(options, mix.balance));
    return options;
}

twirl_mix random_mix(reas_random *random) {
    const uint64_t rotations = 2 * GATE_BIT(RZZ) - GATE_BIT(RX), bits = reas_random_word(random);
    twirl_mix mix = {.block = 1 + test_below(random, 3),
                     .no_idle = bits & 1,
                     .merge = (bits & 6) == 2,
                     .spt = (bits & 6) == 4,
                     .readout = bits & 8,
                     .positive = bits & 16 ? reas_random_word(random) & rotations : 0,
                     .exempt = bits & 32 ? GATE_BIT(RZ) : 0};
    if (mix.merge)
        mix.positive &= ~GATE_BIT(RZ);
    return mix;
}

reas_twirl *twirl_of(const reas_circuit *circuit, twirl_mix mix, uint64_t seed) {
    reas_twirl_options *options = options_of(mix);
    reas_twirl *twirl = NULL;
    EXPECT_OK(reas_twirl_new(circuit, options, seed, &twirl));
    reas_twirl_options_free(options);
    return twirl;
}

reas_circuit *instance_of(const reas_twirl *twirl, uint64_t index) {
    reas_circuit *instance = NULL;
    EXPECT_OK(reas_twirl_instance(twirl, index, &instance));
    return instance;
}

reas_circuit *circuit_of(const char *statements) {
    char text[2048];
    const int length =
        snprintf(text, sizeof text, "OPENQASM 3; include \"stdgates.inc\"; %s", statements);
    reas_circuit *circuit = NULL;
    EXPECT_OK(reas_circuit_from_qasm(text, (uint64_t)length, &circuit));
    return circuit;
}

reas_circuit *ising_chain(uint32_t num_qubits, uint32_t steps) {
    reas_circuit *circuit = NULL;
    EXPECT_OK(reas_circuit_new(num_qubits, 0, &circuit));
    for (uint32_t step = 0; step < steps; step++) {
        for (uint32_t qubit = 0; qubit < num_qubits; qubit++)
            EXPECT_OK(
                reas_circuit_push(circuit, reas_op_gate(REAS_GATE_RX, qubit, 0, 0.1 * REAS_PI)));
        for (uint32_t parity = 0; parity < 2; parity++)
            for (uint32_t left = parity; left + 1 < num_qubits; left += 2)
                EXPECT_OK(reas_circuit_push(
                    circuit, reas_op_gate(REAS_GATE_RZZ, left, left + 1, 0.5 + 0.005 * left)));
    }
    return circuit;
}

uint64_t draw_plus(reas_random *random, uint64_t shots, double mean) {
    uint64_t plus = 0;
    for (uint64_t shot = 0; shot < shots; shot++)
        plus += reas_random_uniform(random) < (1 + mean) / 2;
    return plus;
}

double draw_normal(reas_random *random) {
    const double radius = sqrt(-2 * log(1 - reas_random_uniform(random)));
    return radius * cos(2 * REAS_PI * reas_random_uniform(random));
}

char *replaced(const char *text, const char *old, const char *new) {
    const char *place = strstr(text, old);
    EXPECT(place, "no %s in %s", old, text);
    const size_t size = strlen(text) + strlen(new) + 1;
    char *result = malloc(size);
    snprintf(result, size, "%.*s%s%s", (int)(place - text), text, new, place + strlen(old));
    return result;
}

reas_circuit *random_dynamic_circuit(reas_random *random, uint32_t width) {
    reas_circuit *circuit = dense_random_circuit(random, width, width, 30);
    for (size_t i = 0; i < circuit->ops.count; i++) {
        reas_op *op = &circuit->ops.items[i];
        const uint32_t roll = test_below(random, 20), qubit = test_below(random, width);
        if (roll < 2)
            *op = reas_op_measure(qubit, test_below(random, width));
        else if (roll == 2)
            *op = reas_op_gate(REAS_GATE_RESET, qubit, 0, 0);
        if (test_below(random, 6) == 0 && op->gate != REAS_GATE_BARRIER) {
            uint32_t condition = 0;
            EXPECT_OK(
                reas_circuit_add_condition(circuit, REAS_IF_EQUAL, qubit, 1, roll % 2, &condition));
            if (roll % 3 == 0)
                EXPECT_OK(
                    reas_circuit_add_condition(circuit, REAS_IF_OR, condition, 1, 0, &condition));
            op->condition = condition;
        }
    }
    for (uint32_t qubit = 0; qubit < width; qubit++)
        if (test_below(random, 4))
            EXPECT_OK(reas_circuit_measure(circuit, qubit, test_below(random, width)));
    return circuit;
}

reas_target *chain_target(uint32_t num_qubits, uint64_t gates, double pulse,
                          double two_qubit_gate) {
    reas_target *target = NULL;
    EXPECT_OK(reas_target_new(num_qubits, &target));
    EXPECT_OK(reas_target_set_figure(target, REAS_FIGURE_DT, 1e-9));
    EXPECT_OK(reas_target_set_figure(target, REAS_FIGURE_ALIGNMENT, 4));
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_RZ, NULL, 0, 0, 0));
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_MEASURE, NULL, 0, 1e-6, 0.01));
    EXPECT_OK(reas_target_add_gate(target, REAS_GATE_RESET, NULL, 0, 1e-6, NAN));
    for (uint32_t qubit = 0; qubit < num_qubits; qubit++) {
        EXPECT_OK(reas_target_set_lifetimes(target, qubit, 2e-4, 1.5e-4));
        for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++) {
            const uint32_t width = reas_gate_num_qubits(gate);
            if (reas_gate_in(gates, gate) && qubit + width <= num_qubits)
                EXPECT_OK(reas_target_add_gate(target, gate, (uint32_t[]){qubit, qubit + 1}, width,
                                               width == 1 ? pulse : two_qubit_gate,
                                               width == 1 ? 3e-4 : 5e-3));
        }
    }
    return target;
}

uint64_t count_pulses(const reas_twirl *twirl, reas_pulse_origin origin) {
    uint64_t count = 0;
    EXPECT_OK(reas_twirl_num_pulses(twirl, origin, &count));
    return count;
}
