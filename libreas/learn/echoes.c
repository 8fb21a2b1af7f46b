#include "learn/echoes.h"

#include "circuit/prune.h"
#include "estimate/readout.h"
#include "learn/writer.h"
#include "twirl/batch.h"

static reas_status write_echoes(const reas_learning_plan *plan, reas_echo_group group,
                                reas_cycle_writer writer, reas_su2 *slot) {
    const uint32_t num_sites = reas_num_sites(&plan->cycles);
    const reas_angle_sets *sets = &plan->angles[group.layer];
    for (uint32_t site = 0; site < num_sites; site++) {
        const reas_gate to_z = reas_gate_to_z(reas_basis_letter(plan, group.basis, site));
        slot[site] = reas_su2_then_gate(REAS_SU2_IDENTITY, reas_gates[to_z].inverse);
    }
    for (uint32_t cycle = 0; cycle < 2 * reas_echo_depth(plan, group.depth_index); cycle++) {
        const reas_gate_layer gates =
            reas_cycle_gates(&plan->cycles.layers, sets->cycles[cycle / 2 % sets->count]);
        REAS_TRY(reas_write_cycle(writer, slot, gates, cycle % 2));
        for (uint32_t site = 0; site < num_sites; site++)
            slot[site] = REAS_SU2_IDENTITY;
    }
    for (uint32_t site = 0; site < num_sites; site++)
        slot[site] = reas_su2_then_gate(REAS_SU2_IDENTITY,
                                        reas_gate_to_z(reas_basis_letter(plan, group.basis, site)));
    return REAS_OK;
}

static reas_status write_group(const reas_learning_plan *plan, uint64_t group,
                               reas_circuit *circuit, reas_su2 *slot) {
    const reas_cycle_writer writer = {&plan->cycles, plan->options.target, circuit};
    const uint32_t num_sites = reas_num_sites(&plan->cycles);
    const uint16_t *qubits = plan->cycles.qubits.items;
    REAS_TRY(reas_drop_clbits(circuit));
    REAS_TRY(reas_add_readout_register(circuit, num_sites));
    if (group > 0)
        REAS_TRY(write_echoes(plan, reas_echo_group_at(plan, group), writer, slot));
    for (uint32_t site = 0; site < num_sites; site++)
        REAS_TRY(
            reas_write_last_slot(writer, qubits[site], group ? slot[site] : REAS_SU2_IDENTITY));
    for (uint32_t site = 0; site < num_sites; site++)
        REAS_TRY(reas_circuit_push(circuit, reas_op_measure(qubits[site], site)));
    return REAS_OK;
}

reas_status reas_learning_twirl(const reas_learning_plan *plan, uint64_t group, reas_twirl **out) {
    reas_circuit *circuit = NULL;
    reas_su2 *slot;
    REAS_TRY(REAS_NEW(slot, reas_num_sites(&plan->cycles)));
    reas_status status = reas_circuit_copy_declarations(plan->circuit, &circuit);
    if (status == REAS_OK)
        status = write_group(plan, group, circuit, slot);
    if (status == REAS_OK)
        status = reas_twirl_new(circuit, &plan->options,
                                reas_derive_seed(plan->seed, REAS_FOR_LEARNING, group), out);
    reas_circuit_free(circuit);
    free(slot);
    return status;
}

static reas_status make_twirl(const void *plan, uint64_t group, reas_twirl **out) {
    return reas_learning_twirl(plan, group, out);
}

static void release_plan(void *plan) {
    reas_learning_plan_free(plan);
}

reas_status reas_learning_plan_batch(const reas_learning_plan *plan, reas_batch **out) {
    REAS_REQUIRE(plan);
    REAS_REQUIRE(out);
    reas_learning_plan *copy = NULL;
    REAS_TRY(reas_learning_plan_new(plan->circuit, &plan->options, plan->depth, plan->instances,
                                    plan->seed, &copy));
    const reas_batch_shape shape = {reas_learning_num_groups(plan), plan->instances,
                                    reas_num_sites(&plan->cycles)};
    return reas_batch_of_source(shape, (reas_twirl_source){copy, make_twirl, release_plan}, out);
}

reas_status reas_learning_plan_cycles(const reas_learning_plan *plan, reas_circuit **out) {
    REAS_REQUIRE(plan);
    REAS_REQUIRE(out);
    return reas_circuit_of_cycles(&plan->cycles, plan->circuit, plan->options.target, out);
}
