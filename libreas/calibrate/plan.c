#include "calibrate/plan.h"

#include <math.h>

#include "base/random.h"

uint32_t reas_plan_locate_rotations(reas_plan *plan) {
    uint32_t largest = 0;
    for (uint32_t layer = (uint32_t)plan->layer_ends.count; layer-- > 0;) {
        const uint32_t first = layer ? plan->layer_ends.items[layer - 1] : 0;
        const uint32_t size = plan->layer_ends.items[layer] - first;
        largest = REAS_MAX(largest, size);
        for (uint32_t bit = 0; bit < size; bit++) {
            reas_probed_rotation *rotation =
                &plan->rotations.items[plan->members.items[first + bit]];
            rotation->layer = layer;
            rotation->bit = bit;
        }
    }
    return largest;
}

reas_status reas_plan_check_size(const reas_plan *plan) {
    if (reas_plan_num_circuits(plan) <= REAS_MAX_OPERATIONS)
        return REAS_OK;
    return REAS_FAIL(REAS_ERROR_LIMIT,
                     "%zu layers of %u instances make a plan past the limit of 50 million circuits",
                     plan->layer_ends.count, plan->instances);
}

static reas_status fill_copy(const reas_plan *plan, reas_plan *copy) {
    *copy = (reas_plan){.seed = plan->seed,
                        .shots = plan->shots,
                        .first_depth = plan->first_depth,
                        .num_depths = plan->num_depths,
                        .instances = plan->instances,
                        .decay_length = plan->decay_length,
                        .textbook = plan->textbook};
    REAS_TRY(reas_circuit_copy(plan->skeleton, &copy->skeleton));
    REAS_TRY(reas_twirl_options_copy(&plan->options, &copy->options));
    REAS_TRY(REAS_APPEND(copy->rotations, plan->rotations.items, plan->rotations.count));
    REAS_TRY(REAS_APPEND(copy->members, plan->members.items, plan->members.count));
    return REAS_APPEND(copy->layer_ends, plan->layer_ends.items, plan->layer_ends.count);
}

reas_status reas_plan_copy(const reas_plan *plan, reas_plan **out) {
    reas_plan *copy;
    REAS_TRY(REAS_NEW(copy, 1));
    const reas_status status = fill_copy(plan, copy);
    return REAS_HAND_OUT(status, copy, out, reas_plan_free);
}

void reas_plan_free(reas_plan *plan) {
    if (!plan)
        return;
    reas_circuit_free(plan->skeleton);
    reas_twirl_options_release(&plan->options);
    free(plan->rotations.items);
    free(plan->members.items);
    free(plan->layer_ends.items);
    free(plan);
}

reas_plan_point reas_plan_group(const reas_plan *plan, uint64_t number) {
    /* From the fastest: the readout flip, the sense of rotation, the setting, depth and layer. */
    const bool second_sense = number / 2 % 2;
    const uint64_t balanced = number / REAS_BALANCES, level = balanced / 2;
    return (reas_plan_point){.layer = (uint32_t)(level / plan->num_depths),
                             .depth = plan->first_depth << level % plan->num_depths,
                             .setting = balanced % 2,
                             .reversed = second_sense && !plan->options.untwirled};
}

/* Of two neighbouring groups one is flipped, and which is random for each bit. Counts of another
 * bit, layer or seed then follow no rotation, and are flagged instead of giving a wrong shift. */
bool reas_plan_flips(const reas_plan *plan, uint64_t number, uint32_t bit) {
    reas_random random =
        reas_random_stream(plan->seed, REAS_FOR_PLAN, number / REAS_BALANCES, 1 + (uint64_t)bit);
    return (number ^ reas_random_word(&random)) & 1;
}

uint64_t reas_plan_num_circuits(const reas_plan *plan) {
    return plan ? plan->layer_ends.count * reas_plan_groups_per_layer(plan) *
                      reas_plan_group_size(plan)
                : 0;
}

uint64_t reas_plan_shots(const reas_plan *plan) {
    return plan ? plan->shots : 0;
}

uint32_t reas_plan_num_clbits(const reas_plan *plan) {
    return plan ? plan->skeleton->num_clbits : 0;
}

uint64_t reas_plan_group_size(const reas_plan *plan) {
    return plan ? plan->instances / REAS_BALANCES : 0;
}

uint64_t reas_plan_num_layers(const reas_plan *plan) {
    return plan ? plan->layer_ends.count : 0;
}

uint64_t reas_plan_num_rotations(const reas_plan *plan) {
    return plan ? plan->rotations.count : 0;
}

reas_status reas_plan_rotation(const reas_plan *plan, uint64_t index, reas_gate *gate,
                               uint32_t *qubits, double *angle, uint64_t *layer) {
    REAS_REQUIRE(plan);
    REAS_REQUIRE(gate);
    REAS_REQUIRE(qubits);
    REAS_REQUIRE(angle);
    REAS_REQUIRE(layer);
    REAS_TRY(reas_check_index("rotation", index, plan->rotations.count));
    const reas_op *op = &plan->rotations.items[index].op;
    reas_site_hand_out(reas_site_of(op->gate, op->qubits[0], op->qubits[1]), gate, qubits);
    *angle = fabs(op->angle);
    *layer = plan->rotations.items[index].layer;
    return REAS_OK;
}
