/* Batches and calibration plans, run on the simulator. */
#include "sim/result/result.h"
#include "sim/simulate.h"
#include "twirl/twirl.h"

/* A phase is fitted from signals that decay anyway, so a plan can bear more truncation. */
#define PLAN_WEIGHT 0.01

typedef struct batch_call {
    const reas_batch *batch;
    const reas_noise *noise;
    reas_sim_options options;
    double tolerated_weight; /* of what `mps` discards */
    reas_watch watch;
    reas_counts *counts;
} batch_call;

uint64_t reas_sim_part_seed(uint64_t seed, uint64_t part) {
    return reas_derive_seed(seed, REAS_FOR_SHOTS, part);
}

/* Counts cannot carry a doubt. */
static reas_status refuse_truncation(const reas_result *result, uint64_t group, double tolerated) {
    if (reas_result_discarded_weight(result) <= tolerated)
        return REAS_OK;
    return REAS_FAIL(REAS_ERROR_LIMIT,
                     "group %" PRIu64 ": `mps` discarded a weight of %.2g: raise `bond_limit`, "
                     "lower `cutoff`, or simulate the group's twirl to have its counts even so",
                     group, reas_result_discarded_weight(result));
}

/* Runs `count` circuits of one group, from circuit `first` on. */
static reas_status run_group(batch_call *c, uint64_t first, uint64_t count) {
    const uint64_t size = reas_batch_group_size(c->batch), group = first / size;
    reas_sim_options options = c->options;
    options.first = first % size;
    options.count = count;
    options.seed = reas_sim_part_seed(options.seed, group);
    reas_twirl *twirl = NULL;
    reas_result *result = NULL;
    REAS_TRY(reas_batch_twirl(c->batch, group, &twirl));
    reas_status status = reas_twirl_check_instances(twirl);
    if (status == REAS_OK)
        status = reas_simulate_program(&twirl->program, NULL, c->noise, NULL, &options, &c->watch,
                                       &result);
    if (status == REAS_OK)
        status = refuse_truncation(result, group, c->tolerated_weight);
    for (uint64_t i = 0; status == REAS_OK && i < count; i++) {
        c->counts->circuits[first + i] = result->counts->circuits[i];
        result->counts->circuits[i] = (reas_histogram){0};
    }
    reas_result_free(result);
    reas_twirl_free(twirl);
    return status;
}

static reas_status run_groups(void *context) {
    batch_call *c = context;
    const uint64_t size = reas_batch_group_size(c->batch);
    const uint64_t end = c->options.first + c->options.count;
    for (uint64_t first = c->options.first, count; first < end; first += count) {
        count = REAS_MIN(size - first % size, end - first);
        REAS_TRY(run_group(c, first, count));
    }
    return REAS_OK;
}

static reas_status run_batch(batch_call *c, reas_counts **out) {
    const uint64_t num_circuits = reas_batch_num_circuits(c->batch);
    if (c->options.count)
        REAS_TRY(
            reas_check_index("circuit", c->options.first + c->options.count - 1, num_circuits));
    else
        c->options.count = num_circuits;
    c->options.num_state_qubits = 0;
    c->watch.total = c->options.count;
    REAS_TRY(reas_counts_new(reas_batch_num_clbits(c->batch), num_circuits, &c->counts));
    const reas_status status =
        reas_supervise(&c->watch, c->options.progress, c->options.user, run_groups, c);
    return REAS_HAND_OUT(status, c->counts, out, reas_counts_free);
}

reas_status reas_simulate_batch(const reas_batch *batch, const reas_noise *noise,
                                const reas_sim_options *options, reas_counts **out) {
    REAS_REQUIRE(batch);
    REAS_REQUIRE(out);
    batch_call c = {batch, noise, reas_sim_options_resolve(options),
                    .tolerated_weight = REAS_NOTABLE_WEIGHT};
    if (c.options.shots == 0)
        return REAS_INVALID("there must be at least one shot: set `shots` in the options");
    return run_batch(&c, out);
}

reas_status reas_simulate_plan(const reas_plan *plan, const reas_noise *noise,
                               const reas_sim_options *options, reas_counts **out) {
    REAS_REQUIRE(plan);
    REAS_REQUIRE(out);
    reas_batch *batch = NULL;
    REAS_TRY(reas_plan_batch(plan, &batch));
    batch_call c = {batch, noise, .options = reas_sim_options_resolve(options),
                    .tolerated_weight = PLAN_WEIGHT};
    c.options.shots = reas_plan_shots(plan);
    const reas_status status = run_batch(&c, out);
    reas_batch_free(batch);
    return status;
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
