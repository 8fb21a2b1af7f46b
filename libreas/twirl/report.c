/* What a twirl costs, and what it leaves uncorrected. */
#include "schedule/layers.h"
#include "twirl/twirl.h"

typedef struct {
    uint64_t gates;
    reas_layering layering;
} tally;

static void count_op(tally *sum, const reas_op *op) {
    if (op->gate == REAS_GATE_NONE)
        return;
    const bool is_gate = reas_gate_is(op->gate, REAS_IS_UNITARY);
    reas_layering_occupy(&sum->layering, op, reas_layering_earliest(&sum->layering, op), is_gate);
    sum->gates += is_gate;
}

reas_status reas_twirl_cost(const reas_twirl *twirl, uint64_t *circuit_gates,
                            uint64_t *circuit_depth, uint64_t *instance_gates,
                            uint64_t *instance_depth) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(circuit_gates);
    REAS_REQUIRE(circuit_depth);
    REAS_REQUIRE(instance_gates);
    REAS_REQUIRE(instance_depth);
    const reas_circuit *circuit = twirl->circuit;
    const reas_program *program = &twirl->program;
    tally before = {0}, after = {0};
    reas_status status = reas_layering_start(&before.layering, circuit);
    if (status == REAS_OK)
        status = reas_layering_start(&after.layering, circuit);
    if (status == REAS_OK) {
        for (size_t i = 0; i < circuit->ops.count; i++)
            count_op(&before, &circuit->ops.items[i]);
        /* Of an inserted Pauli's variants, only the first does nothing. */
        for (size_t i = 0; i < program->steps.count; i++)
            count_op(&after,
                     reas_step_variant(program, i, program->steps.items[i].num_variants - 1U));
        *circuit_gates = before.gates;
        *circuit_depth = before.layering.num_layers;
        *instance_gates = after.gates;
        *instance_depth = after.layering.num_layers;
    }
    reas_layering_release(&before.layering);
    reas_layering_release(&after.layering);
    return status;
}

reas_status reas_twirl_num_pulses(const reas_twirl *twirl, reas_pulse_origin origin,
                                  uint64_t *count) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(count);
    REAS_TRY(reas_check_index("origin", origin, REAS_COUNT(twirl->pulses_by_origin)));
    *count = twirl->pulses_by_origin[origin];
    return REAS_OK;
}

uint64_t reas_twirl_num_rotations(const reas_twirl *twirl) {
    return twirl ? twirl->rotations.count : 0;
}

reas_status reas_twirl_rotation(const reas_twirl *twirl, uint64_t index, reas_gate *gate,
                                uint32_t *qubits, double *angle, double *commanded, uint64_t *uses,
                                reas_correction *correction) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(gate);
    REAS_REQUIRE(qubits);
    REAS_REQUIRE(angle);
    REAS_REQUIRE(commanded);
    REAS_REQUIRE(uses);
    REAS_REQUIRE(correction);
    REAS_TRY(reas_check_index("rotation", index, twirl->rotations.count));
    const reas_rotation *rotation = &twirl->rotations.items[index];
    reas_site_hand_out(rotation->site, gate, qubits);
    *angle = rotation->angle;
    *commanded = rotation->commanded;
    *uses = rotation->uses;
    *correction = rotation->correction;
    return REAS_OK;
}
