/* The public constructors of a job, which lend it Pauli propagation to rehearse with. */
#include "job/create.h"
#include "sim/options.h"
#include "sim/result/result.h"

/* Some tens of milliseconds for each term. */
#define MOST_WORK 200000
/* A value is most often off by less than the weight that was dropped. */
#define MOST_DISCARDED 0.1

static reas_status rehearse(const reas_circuit *circuit, const reas_noise *noise,
                            const reas_observables *observables, double *values) {
    reas_sim_options options = reas_sim_options_resolve(NULL);
    options.method = REAS_METHOD_PAULI;
    options.threads = 1;
    options.work_limit = MOST_WORK;
    REAS_TRY(reas_sim_options_set_cutoff(&options, REAS_REHEARSAL_CUTOFF));
    reas_result *result = NULL;
    REAS_TRY(reas_simulate_circuit(circuit, noise, observables, &options, &result));
    const reas_status status =
        reas_result_discarded_weight(result) > MOST_DISCARDED
            ? REAS_FAIL(REAS_ERROR_LIMIT, "the circuit is too hard to rehearse")
            : reas_result_values(result, values, observables->count);
    reas_result_free(result);
    return status;
}

reas_status reas_job_new_with_noise(const reas_circuit *circuit,
                                    const reas_observables *observables,
                                    const reas_twirl_options *options,
                                    const reas_layer_noise *layer_noise, uint64_t budget,
                                    double precision, reas_job_method method, uint64_t seed,
                                    reas_job **out) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(observables);
    REAS_REQUIRE(out);
    const reas_job_inputs inputs = {.circuit = circuit,
                                    .observables = observables,
                                    .options = options,
                                    .layer_noise = layer_noise,
                                    .budget = budget,
                                    .seed = seed,
                                    .precision = precision,
                                    .method = method,
                                    .chosen = method,
                                    .rehearser = rehearse};
    return reas_job_make(&inputs, out);
}

reas_status reas_job_new(const reas_circuit *circuit, const reas_observables *observables,
                         const reas_twirl_options *options, uint64_t budget, double precision,
                         reas_job_method method, uint64_t seed, reas_job **out) {
    return reas_job_new_with_noise(circuit, observables, options, NULL, budget, precision, method,
                                   seed, out);
}
