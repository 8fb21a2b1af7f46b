/* The circuits of a plan. A gate's first qubit is its probe; the second is in the +1 state of its
 * own letter, so that the gate turns the probe alone. */
#include "base/random.h"
#include "calibrate/plan.h"
#include "calibrate/probe.h"
#include "twirl/batch.h"

typedef struct {
    const reas_plan *plan;
    uint64_t number;
    reas_plan_point group;
    reas_circuit *circuit;
    reas_op *gates; /* of one repeat */
    uint32_t num_gates;
    uint16_t *qubits; /* all that are twirled */
    bool *prepared;
} sequence;

static reas_status list_gates(sequence *work) {
    const reas_plan *plan = work->plan;
    const uint32_t first = work->group.layer ? plan->layer_ends.items[work->group.layer - 1] : 0;
    work->num_gates = plan->layer_ends.items[work->group.layer] - first;
    /* Each repeat has a barrier, which costs a step on every qubit, and at most as many gates. */
    const size_t num_qubits = plan->skeleton->ops.count;
    if (((uint64_t)num_qubits + 1) * work->group.depth > REAS_MAX_OPERATIONS)
        return REAS_FAIL(REAS_ERROR_LIMIT,
                         "%u repeats on %zu qubits pass the limit of 50 million operations",
                         work->group.depth, num_qubits);
    REAS_TRY(REAS_NEW(work->gates, work->num_gates));
    for (uint32_t i = 0; i < work->num_gates; i++) {
        reas_op *op = &work->gates[i];
        *op = plan->rotations.items[plan->members.items[first + i]].op;
        op->angle = work->group.reversed ? -op->angle : op->angle;
        if (!plan->options.merge || plan->options.untwirled || reas_gates[op->gate].num_qubits == 2)
            continue;
        /* `merge` keeps a one-qubit rotation whole only while it is symbolic, as in the real run.
         */
        const reas_node constant = {.kind = REAS_NODE_CONSTANT, .value = op->angle};
        op->angle = 0;
        op->symbolic = 1;
        REAS_TRY(reas_circuit_push_node(work->circuit, constant, &op->expression));
    }
    return REAS_OK;
}

static reas_status prepare(sequence *work, bool native) {
    for (uint32_t i = 0; i < work->num_gates; i++) {
        const reas_op *op = &work->gates[i];
        const unsigned axis = reas_gates[op->gate].axis;
        for (unsigned j = 0; j < reas_gates[op->gate].num_qubits; j++) {
            work->prepared[op->qubits[j]] = true;
            REAS_TRY(reas_probe_prepare(work->circuit, op->qubits[j],
                                        j ? reas_pair_letter(axis, 1)
                                          : reas_next_letter(reas_pair_letter(axis, 0)),
                                        native));
        }
    }
    /* Left untwirled, a spectator's crosstalk would count as a shift that the real run lacks. */
    const reas_circuit *skeleton = work->plan->skeleton;
    for (size_t i = 0; i < skeleton->ops.count; i++) {
        work->qubits[i] = skeleton->ops.items[i].qubits[0];
        if (!work->prepared[work->qubits[i]] && !work->plan->options.untwirled)
            REAS_TRY(reas_circuit_push(work->circuit, skeleton->ops.items[i]));
    }
    return REAS_OK;
}

static reas_status build(sequence *work) {
    const reas_circuit *skeleton = work->plan->skeleton;
    /* A twirl with `merge` writes the device's gates itself. */
    const reas_twirl_options *options = &work->plan->options;
    const bool native = options->is_virtual || (options->merge && options->untwirled);
    REAS_TRY(reas_circuit_copy_declarations(skeleton, &work->circuit));
    REAS_TRY(REAS_NEW(work->qubits, skeleton->ops.count));
    REAS_TRY(REAS_NEW(work->prepared, skeleton->num_qubits));
    REAS_TRY(list_gates(work));
    REAS_TRY(prepare(work, native));
    /* Barriers keep a device's compiler from joining the repeats. */
    for (uint32_t repeat = 0; repeat < work->group.depth; repeat++) {
        REAS_TRY(reas_circuit_push_barrier(work->circuit, work->qubits, skeleton->ops.count));
        REAS_TRY(REAS_APPEND(work->circuit->ops, work->gates, work->num_gates));
    }
    REAS_TRY(reas_circuit_push_barrier(work->circuit, work->qubits, skeleton->ops.count));
    for (uint32_t i = 0; i < work->num_gates; i++)
        REAS_TRY(reas_probe_measure(work->circuit, work->gates[i].qubits[0],
                                    reas_pair_letter(reas_gates[work->gates[i].gate].axis, 0),
                                    work->group.setting,
                                    reas_plan_flips(work->plan, work->number, i), native, i));
    return REAS_OK;
}

reas_status reas_plan_twirl(const reas_plan *plan, uint64_t group, reas_twirl **out) {
    REAS_REQUIRE(plan);
    REAS_REQUIRE(out);
    REAS_TRY(reas_check_index("group", group,
                              plan->layer_ends.count * reas_plan_groups_per_layer(plan)));
    sequence work = {.plan = plan, .number = group, .group = reas_plan_group(plan, group)};
    reas_twirl *unbound = NULL;
    reas_status status = build(&work);
    if (status == REAS_OK)
        status = reas_twirl_new(work.circuit, &plan->options,
                                reas_derive_seed(plan->seed, REAS_FOR_PLAN, group),
                                work.circuit->nodes.count ? &unbound : out);
    if (unbound)
        status = reas_twirl_bind(unbound, NULL, 0, out);
    reas_twirl_free(unbound);
    reas_circuit_free(work.circuit);
    free(work.gates);
    free(work.qubits);
    free(work.prepared);
    return status;
}

reas_status reas_plan_circuit(const reas_plan *plan, uint64_t index, reas_circuit **out) {
    REAS_REQUIRE(plan);
    REAS_TRY(reas_check_index("circuit", index, reas_plan_num_circuits(plan)));
    reas_twirl *twirl = NULL;
    REAS_TRY(reas_plan_twirl(plan, index / reas_plan_group_size(plan), &twirl));
    const reas_status status = reas_twirl_instance(twirl, index % reas_plan_group_size(plan), out);
    reas_twirl_free(twirl);
    return status;
}

static reas_status make_twirl(const void *plan, uint64_t group, reas_twirl **out) {
    return reas_plan_twirl(plan, group, out);
}

static void release_plan(void *plan) {
    reas_plan_free(plan);
}

reas_status reas_plan_batch(const reas_plan *plan, reas_batch **out) {
    REAS_REQUIRE(plan);
    REAS_REQUIRE(out);
    reas_plan *copy = NULL;
    REAS_TRY(reas_plan_copy(plan, &copy));
    const reas_batch_shape shape = {plan->layer_ends.count * reas_plan_groups_per_layer(plan),
                                    reas_plan_group_size(plan), reas_plan_num_clbits(plan)};
    return reas_batch_of_source(shape, (reas_twirl_source){copy, make_twirl, release_plan}, out);
}
