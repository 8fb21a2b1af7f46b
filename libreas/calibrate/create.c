/* Making the plan for a circuit. */
#include "calibrate/layers.h"
#include "calibrate/sampling.h"
#include "circuit/prune.h"
#include "estimate/readout.h"

static reas_status make_skeleton(reas_plan *plan, const reas_circuit *circuit, const bool *used) {
    REAS_TRY(reas_circuit_copy_declarations(circuit, &plan->skeleton));
    reas_drop_parameters(plan->skeleton);
    plan->skeleton->barrier_qubits.count = 0;
    REAS_TRY(reas_drop_clbits(plan->skeleton));
    REAS_TRY(reas_add_readout_register(plan->skeleton, reas_plan_locate_rotations(plan)));
    for (uint32_t qubit = 0; qubit < circuit->num_qubits; qubit++)
        if (used[qubit])
            REAS_TRY(reas_circuit_push(plan->skeleton, reas_op_gate(REAS_GATE_ID, qubit, 0, 0)));
    return REAS_OK;
}

static reas_status fill(reas_plan *plan, const reas_circuit *circuit,
                        const reas_twirl_options *twirl_options, const reas_plan_options *options,
                        bool *used) {
    REAS_TRY(reas_twirl_options_copy(twirl_options, &plan->options));
    REAS_TRY(reas_twirl_options_set_calibration(&plan->options, NULL));
    REAS_TRY(reas_twirl_options_check(&plan->options));
    plan->options.untwirled = !options->twirled;
    plan->textbook = options->textbook;
    REAS_TRY(reas_plan_choose_layers(plan, circuit, options, used));
    /* The rotations are already those of the transformed circuit, and the plan balances its own
     * readout flips. */
    plan->options.spt = plan->options.readout = false;
    plan->options.coupling.count = 0;
    /* The fit takes the scatter between instances for their error, so they must be independent. */
    plan->options.balance = 0;
    plan->options.probing = plan->options.is_virtual;
    REAS_TRY(reas_plan_choose_sampling(plan, options));
    REAS_TRY(reas_plan_check_size(plan));
    return make_skeleton(plan, circuit, used);
}

reas_status reas_plan_new(const reas_circuit *circuit, const reas_twirl_options *twirl_options,
                          const reas_plan_options *options, uint64_t seed, reas_plan **out) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(out);
    reas_plan *plan;
    REAS_TRY(REAS_NEW(plan, 1));
    plan->seed = seed;
    bool *used;
    reas_status status = REAS_NEW(used, circuit->num_qubits);
    if (status == REAS_OK)
        status = fill(plan, circuit, twirl_options, options ? options : &reas_default_plan_options,
                      used);
    free(used);
    return REAS_HAND_OUT(status, plan, out, reas_plan_free);
}
