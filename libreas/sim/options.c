#include "sim/options.h"

#include "base/cpu.h"
#include "sim/statevector/kernels/dispatch.h"

enum { MAX_THREADS = 4096, MAX_BOND = 16384 };

static const reas_sim_options defaults = {.bond_limit = 256, .cutoff = 1e-12, .effort = 1e7};

reas_sim_options reas_sim_options_resolve(const reas_sim_options *options) {
    reas_sim_options resolved = options ? *options : defaults;
    if (resolved.threads == 0)
        resolved.threads = reas_cpu_count();
    if (resolved.memory_limit == 0)
        resolved.memory_limit = reas_cpu_memory() / 2;
    if (!resolved.kernels)
        resolved.kernels = reas_kernels_find(REAS_VECTORS_BEST);
    return resolved;
}

const char *reas_method_name(uint32_t method) {
    static const char *const names[] = {"auto", "statevector", "average", "mps", "pauli"};
    return method < REAS_COUNT(names) ? names[method] : NULL;
}

reas_status reas_sim_options_new(reas_sim_options **out) {
    REAS_REQUIRE(out);
    reas_sim_options *options;
    REAS_TRY(REAS_NEW(options, 1));
    *options = defaults;
    *out = options;
    return REAS_OK;
}

void reas_sim_options_free(reas_sim_options *options) {
    free(options);
}

reas_status reas_sim_options_set_method(reas_sim_options *options, uint32_t method) {
    REAS_REQUIRE(options);
    if (!reas_method_name(method))
        return REAS_INVALID("%u is not a method", method);
    options->method = method;
    return REAS_OK;
}

reas_status reas_sim_options_set_instances(reas_sim_options *options, uint64_t first,
                                           uint64_t count) {
    REAS_REQUIRE(options);
    if (count == 0 || count - 1 > UINT64_MAX - first)
        return REAS_INVALID("there must be at least one instance, and all must be below 2^64");
    options->first = first;
    options->count = count;
    return REAS_OK;
}

static reas_status set_repeats(uint64_t *field, const char *name, uint64_t count) {
    if (count >> REAS_TRAJECTORY_BITS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "%" PRIu64 " %s pass the limit of 2^%d - 1", count, name,
                         REAS_TRAJECTORY_BITS);
    *field = count;
    return REAS_OK;
}

reas_status reas_sim_options_set_shots(reas_sim_options *options, uint64_t shots) {
    REAS_REQUIRE(options);
    return set_repeats(&options->shots, "shots", shots);
}

reas_status reas_sim_options_set_trajectories(reas_sim_options *options, uint64_t count) {
    REAS_REQUIRE(options);
    return set_repeats(&options->trajectories, "trajectories", count);
}

reas_status reas_sim_options_set_seed(reas_sim_options *options, uint64_t seed) {
    REAS_REQUIRE(options);
    options->seed = seed;
    return REAS_OK;
}

reas_status reas_sim_options_set_threads(reas_sim_options *options, uint32_t threads) {
    REAS_REQUIRE(options);
    if (threads > MAX_THREADS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "%u threads pass the limit of %d", threads, MAX_THREADS);
    options->threads = threads;
    return REAS_OK;
}

reas_status reas_sim_options_set_memory_limit(reas_sim_options *options, uint64_t bytes) {
    REAS_REQUIRE(options);
    options->memory_limit = bytes;
    return REAS_OK;
}

reas_status reas_sim_options_set_bond_limit(reas_sim_options *options, uint32_t limit) {
    REAS_REQUIRE(options);
    if (limit == 0 || limit > MAX_BOND)
        return REAS_INVALID("the bond limit is %u, outside 1 to %d", limit, MAX_BOND);
    options->bond_limit = limit;
    return REAS_OK;
}

reas_status reas_sim_options_set_cutoff(reas_sim_options *options, double cutoff) {
    REAS_REQUIRE(options);
    if (!(cutoff >= 0 && cutoff < 1))
        return REAS_INVALID("the cutoff is %g, outside [0, 1)", cutoff);
    options->cutoff = cutoff;
    options->has_cutoff = true;
    return REAS_OK;
}

reas_status reas_sim_options_set_max_weight(reas_sim_options *options, uint32_t weight) {
    REAS_REQUIRE(options);
    if (weight == 0)
        return REAS_INVALID("`max_weight` must be at least 1");
    options->max_weight = weight;
    return REAS_OK;
}

reas_status reas_sim_options_set_observable_range(reas_sim_options *options, uint64_t first,
                                                  uint64_t count) {
    REAS_REQUIRE(options);
    if (count == 0 || count > UINT64_MAX - first)
        return REAS_INVALID("the range must have at least one observable, and end below 2^64");
    options->first_observable = first;
    options->num_observables = count;
    return REAS_OK;
}

reas_status reas_sim_options_set_precision(reas_sim_options *options, uint32_t precision) {
    REAS_REQUIRE(options);
    if (precision > REAS_PRECISION_SINGLE)
        return REAS_INVALID("%u is not a precision", precision);
    options->precision = precision;
    return REAS_OK;
}

reas_status reas_sim_options_set_vectors(reas_sim_options *options, uint32_t vectors) {
    REAS_REQUIRE(options);
    if (vectors > REAS_VECTORS_AVX512)
        return REAS_INVALID("%u is not a build of the kernels", vectors);
    if (!reas_kernels_find(vectors))
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED, "this processor cannot run the %s kernels",
                         vectors == REAS_VECTORS_AVX2 ? "AVX2" : "AVX-512");
    options->kernels = reas_kernels_find(vectors);
    return REAS_OK;
}

reas_status reas_sim_options_set_state_qubits(reas_sim_options *options, const uint32_t *qubits,
                                              uint32_t count) {
    REAS_REQUIRE(options);
    REAS_REQUIRE_ARRAY(qubits, count);
    if (count > REAS_MAX_STATE_QUBITS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "a reduced state on %u qubits passes the limit of %d",
                         count, REAS_MAX_STATE_QUBITS);
    for (uint32_t i = 0; i < count; i++)
        if (reas_position(qubits, i, qubits[i]) < i)
            return REAS_INVALID("the reduced state has qubit %u twice", qubits[i]);
    for (uint32_t i = 0; i < count; i++)
        options->state_qubits[i] = qubits[i];
    options->num_state_qubits = count;
    return REAS_OK;
}

reas_status reas_sim_options_set_progress(reas_sim_options *options, reas_progress progress,
                                          void *user) {
    REAS_REQUIRE(options);
    options->progress = progress;
    options->user = user;
    return REAS_OK;
}
