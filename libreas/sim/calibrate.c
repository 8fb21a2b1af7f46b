/* A calibration plan, run on the simulator. */
#include "sim/simulate.h"
#include "twirl/twirl.h"

typedef struct plan_call {
    const reas_plan *plan;
    const reas_noise *noise;
    reas_sim_options options;
    reas_watch watch;
    reas_counts *counts;
} plan_call;

/* Runs `count` circuits of one group, from circuit `first` on. */
static reas_status run_group(plan_call *c, uint64_t first, uint64_t count) {
    const uint64_t size = reas_plan_group_size(c->plan);
    reas_sim_options options = c->options;
    options.first = first % size;
    options.count = count;
    options.seed = reas_derive_seed(options.seed, REAS_FOR_SHOTS, first / size);
    reas_twirl *twirl = NULL;
    reas_result *result = NULL;
    REAS_TRY(reas_plan_twirl(c->plan, first / size, &twirl));
    const reas_status status =
        reas_simulate_program(&twirl->program, c->noise, NULL, &options, &c->watch, &result);
    for (uint64_t i = 0; status == REAS_OK && i < count; i++) {
        c->counts->circuits[first + i] = result->counts->circuits[i];
        result->counts->circuits[i] = (reas_histogram){0};
    }
    reas_result_free(result);
    reas_twirl_free(twirl);
    return status;
}

static reas_status run_groups(void *context) {
    plan_call *c = context;
    const uint64_t size = reas_plan_group_size(c->plan), end = c->options.first + c->options.count;
    for (uint64_t first = c->options.first, count; first < end; first += count) {
        count = REAS_MIN(size - first % size, end - first);
        REAS_TRY(run_group(c, first, count));
    }
    return REAS_OK;
}

reas_status reas_simulate_plan(const reas_plan *plan, const reas_noise *noise,
                               const reas_sim_options *options, reas_counts **out) {
    REAS_REQUIRE(plan);
    REAS_REQUIRE(out);
    const uint64_t num_circuits = reas_plan_num_circuits(plan);
    plan_call c = {plan, noise, .options = reas_sim_options_resolve(options)};
    if (c.options.count)
        REAS_TRY(reas_check_index("circuit", c.options.first + c.options.count - 1, num_circuits));
    else
        c.options.count = num_circuits;
    c.options.shots = reas_plan_shots(plan);
    c.options.num_state_qubits = 0;
    c.watch.total = c.options.count;
    REAS_TRY(reas_counts_new(reas_plan_num_clbits(plan), num_circuits, &c.counts));
    const reas_status status =
        reas_supervise(&c.watch, c.options.progress, c.options.user, run_groups, &c);
    return REAS_HAND_OUT(status, c.counts, out, reas_counts_free);
}

reas_status reas_calibrate(const reas_plan *plan, const reas_noise *noise,
                           const reas_sim_options *options, reas_calibration **out) {
    REAS_REQUIRE(out);
    reas_counts *counts = NULL;
    REAS_TRY(reas_simulate_plan(plan, noise, options, &counts));
    const reas_status status = reas_plan_fit(plan, counts, out);
    reas_counts_free(counts);
    return status;
}
