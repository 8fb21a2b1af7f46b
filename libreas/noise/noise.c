/* Building a noise model by calls. */
#include "noise/noise.h"

#include <math.h>

#include "noise/channels.h"

reas_status reas_noise_new(uint32_t num_qubits, uint32_t num_environment, reas_noise **out) {
    REAS_REQUIRE(out);
    if (num_qubits > REAS_MAX_QUBITS || num_environment > REAS_MAX_QUBITS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "%u qubits pass the limit of %d",
                         REAS_MAX(num_qubits, num_environment), REAS_MAX_QUBITS);
    reas_noise *noise;
    REAS_TRY(REAS_NEW(noise, 1));
    noise->num_qubits = num_qubits;
    noise->num_environment = num_environment;
    *out = noise;
    return REAS_OK;
}

void reas_noise_free(reas_noise *noise) {
    if (!noise)
        return;
    free(noise->rules.items);
    reas_sum_release(&noise->terms);
    free(noise->parameters.items);
    reas_keys_release(&noise->patterns);
    free(noise->latest.items);
    free(noise->readouts.items);
    reas_sum_release(&noise->environment_hamiltonian);
    reas_sum_release(&noise->environment_state);
    reas_timing_release(&noise->timing);
    free(noise);
}

reas_status reas_noise_make_pattern(const reas_noise *noise, const reas_rule_request *request,
                                    reas_pattern *pattern) {
    const reas_gate gate = request->gate;
    const uint32_t *qubits = request->qubits;
    REAS_REQUIRE_ARRAY(qubits, request->num_qubits);
    if (gate != REAS_NOISE_IDLE)
        REAS_TRY(reas_gate_check(gate));
    const char *name = reas_noise_gate_name(gate);
    if (gate == REAS_GATE_BARRIER || gate == REAS_GATE_MEASURE)
        return REAS_INVALID("a `%s` takes no rule; a measurement's errors are `readout` errors",
                            name);
    if (request->num_qubits != 0 && request->num_qubits != reas_noise_gate_width(gate))
        return REAS_INVALID("`%s` is on %u qubits, not %u", name, reas_noise_gate_width(gate),
                            request->num_qubits);
    if (request->direction > REAS_DIRECTION_NEGATIVE)
        return REAS_INVALID("%u is not a direction", request->direction);
    if (request->direction != REAS_DIRECTION_ANY && !reas_gate_is_rotation(gate))
        return REAS_INVALID("`%s` is not a rotation, so it has no direction", name);

    *pattern = (reas_pattern){gate, {REAS_ANY_QUBIT, REAS_ANY_QUBIT}, request->direction};
    for (uint32_t i = 0; i < request->num_qubits; i++) {
        REAS_TRY(reas_check_index("qubit", qubits[i], reas_noise_qubit_limit(noise)));
        pattern->qubits[i] = qubits[i];
    }
    if (request->num_qubits == 2 && qubits[0] == qubits[1])
        return REAS_INVALID("`%s` has qubit %u twice", name, qubits[0]);
    return REAS_OK;
}

static reas_status check_flags(reas_gate gate, uint32_t flags) {
    if (flags & ~(uint32_t)(REAS_SCALE_BY_ANGLE | REAS_SCALE_BY_DURATION | REAS_DURING_GATE))
        return REAS_INVALID("the flags %#x have an unknown bit", flags);
    const char *name = reas_noise_gate_name(gate);
    if (flags & REAS_SCALE_BY_ANGLE && !reas_gate_is_rotation(gate))
        return REAS_INVALID("`%s` has no angle to scale by", name);
    if (flags & REAS_SCALE_BY_DURATION && gate != REAS_GATE_DELAY)
        return REAS_INVALID("`%s` has no duration to scale by", name);
    if (flags & REAS_DURING_GATE && gate == REAS_GATE_RESET)
        return REAS_INVALID("a `reset` has no pulse to act during");
    return REAS_OK;
}

static reas_status check_channel(const reas_rule_request *request, reas_place_scope scope,
                                 reas_noise_rule *rule) {
    if (request->on) {
        const reas_status status =
            reas_places_parse(request->on, scope, rule->targets, &rule->num_targets);
        if (status != REAS_OK) {
            reas_error_prefix("on \"%.80s\"", request->on);
            return status;
        }
    }
    return reas_channel_check(request->channel, rule->num_targets ? rule->num_targets : scope.own,
                              request->gate == REAS_GATE_DELAY, request->parameters,
                              request->num_parameters);
}

/* The head of the pattern's list of rules. A list may stay empty. */
static reas_status find_list(reas_noise *noise, reas_pattern pattern, uint32_t **latest) {
    const reas_pattern key = reas_pattern_key(pattern);
    uint32_t number = 0;
    REAS_TRY(REAS_RESERVE(noise->latest, 1));
    REAS_TRY(reas_keys_add(&noise->patterns, &key, sizeof key, &number));
    if (number == noise->latest.count)
        noise->latest.items[noise->latest.count++] = 0;
    *latest = &noise->latest.items[number];
    return REAS_OK;
}

reas_status reas_noise_add_rule(reas_noise *noise, const reas_rule_request *request) {
    reas_noise_rule rule = {.flags = request->flags,
                            .channel = request->channel,
                            .first_term = noise->terms.terms.count,
                            .first_parameter = noise->parameters.count,
                            .num_parameters = request->num_parameters};
    REAS_TRY(reas_noise_make_pattern(noise, request, &rule.pattern));
    REAS_TRY(check_flags(request->gate, request->flags));
    const reas_place_scope scope = {reas_noise_qubit_limit(noise), noise->num_environment,
                                    reas_noise_gate_width(request->gate)};
    if (request->channel)
        REAS_TRY(check_channel(request, scope, &rule));

    uint32_t *latest = NULL;
    REAS_TRY(find_list(noise, rule.pattern, &latest));
    REAS_TRY(REAS_RESERVE(noise->rules, 1));
    REAS_TRY(REAS_RESERVE(noise->parameters, rule.num_parameters));
    REAS_TRY(reas_places_parse_sum(&noise->terms, scope, request->terms, request->weights,
                                   request->num_terms));
    REAS_TRY(REAS_APPEND(noise->parameters, request->parameters, rule.num_parameters));
    rule.num_terms = noise->terms.terms.count - rule.first_term;
    rule.earlier = *latest;
    noise->rules.items[noise->rules.count++] = rule;
    *latest = (uint32_t)noise->rules.count;
    return REAS_OK;
}

void reas_noise_truncate(reas_noise *noise, size_t count) {
    while (noise->rules.count > count) {
        const reas_noise_rule *rule = &noise->rules.items[--noise->rules.count];
        const reas_pattern key = reas_pattern_key(rule->pattern);
        noise->latest.items[reas_keys_find(&noise->patterns, &key, sizeof key)] = rule->earlier;
    }
}

reas_status reas_noise_add_hamiltonian(reas_noise *noise, reas_gate gate, const uint32_t *qubits,
                                       uint32_t num_qubits, uint32_t direction,
                                       const char *const *terms, const double *weights,
                                       uint64_t count, uint32_t flags) {
    REAS_REQUIRE(noise);
    return reas_noise_add_rule(noise, &(reas_rule_request){.gate = gate,
                                                           .qubits = qubits,
                                                           .num_qubits = num_qubits,
                                                           .direction = direction,
                                                           .flags = flags,
                                                           .terms = terms,
                                                           .weights = weights,
                                                           .num_terms = count});
}

reas_status reas_noise_add_channel(reas_noise *noise, reas_gate gate, const uint32_t *qubits,
                                   uint32_t num_qubits, uint32_t direction, reas_channel channel,
                                   const char *on, const double *parameters, uint64_t count) {
    REAS_REQUIRE(noise);
    if (channel == 0)
        return REAS_INVALID("0 is not a kind of channel");
    return reas_noise_add_rule(noise, &(reas_rule_request){.gate = gate,
                                                           .qubits = qubits,
                                                           .num_qubits = num_qubits,
                                                           .direction = direction,
                                                           .channel = channel,
                                                           .on = on,
                                                           .parameters = parameters,
                                                           .num_parameters = count});
}

reas_status reas_noise_set_readout(reas_noise *noise, const uint32_t *qubits, uint32_t num_qubits,
                                   double p01, double p10) {
    REAS_REQUIRE(noise);
    REAS_REQUIRE_ARRAY(qubits, num_qubits);
    REAS_TRY(reas_check_probability("p01", p01));
    REAS_TRY(reas_check_probability("p10", p10));
    size_t needed = noise->readouts.count;
    for (uint32_t i = 0; i < num_qubits; i++) {
        REAS_TRY(reas_check_index("qubit", qubits[i], reas_noise_qubit_limit(noise)));
        needed = REAS_MAX(needed, (size_t)qubits[i] + 1);
    }
    REAS_TRY(REAS_RESERVE(noise->readouts, needed - noise->readouts.count));
    while (noise->readouts.count < needed)
        noise->readouts.items[noise->readouts.count++] = (reas_readout){0};

    const reas_readout readout = {{p01, p10}, true};
    for (uint32_t i = 0; i < num_qubits; i++)
        noise->readouts.items[qubits[i]] = readout;
    if (num_qubits == 0)
        noise->common_readout = readout;
    return REAS_OK;
}

static reas_status replace_sum(reas_status status, reas_pauli_sum *fresh, reas_pauli_sum *kept) {
    reas_sum_release(status == REAS_OK ? kept : fresh);
    if (status == REAS_OK)
        *kept = *fresh;
    return status;
}

reas_status reas_noise_set_environment_hamiltonian(reas_noise *noise, const char *const *terms,
                                                   const double *weights, uint64_t count) {
    REAS_REQUIRE(noise);
    const reas_place_scope scope = {.environment = noise->num_environment};
    reas_pauli_sum sum = {0};
    return replace_sum(reas_places_parse_sum(&sum, scope, terms, weights, count), &sum,
                       &noise->environment_hamiltonian);
}

reas_status reas_noise_environment_spectrum(const reas_pauli_sum *state, unsigned width,
                                            reas_complex *vectors, double *weights) {
    uint32_t places[REAS_MAX_MIXED_ENVIRONMENT] = {0};
    for (unsigned i = 0; i < width; i++)
        places[i] = REAS_ENVIRONMENT + i;
    reas_matrix_identity(vectors, width);
    for (size_t i = 0; i < state->terms.count; i++) {
        if (fabs(state->terms.items[i].weight) > 1)
            return REAS_INVALID("the environment's state has the expectation value %g, outside "
                                "[-1, 1]",
                                state->terms.items[i].weight);
        reas_sum_to_matrix(state, i, places, width, vectors);
    }
    REAS_TRY(reas_matrix_diagonalize(vectors, width, weights));
    for (unsigned i = 0; i < 1U << width; i++)
        weights[i] /= 1 << width;
    if (weights[0] < -1e-9)
        return REAS_INVALID("the environment's state is no density matrix: it has the "
                            "eigenvalue %g",
                            weights[0]);
    return REAS_OK;
}

reas_status reas_noise_set_environment_state(reas_noise *noise, const char *const *terms,
                                             const double *values, uint64_t count) {
    enum { SIZE = 1 << REAS_MAX_MIXED_ENVIRONMENT };
    REAS_REQUIRE(noise);
    if (noise->num_environment == 0 || noise->num_environment > REAS_MAX_MIXED_ENVIRONMENT)
        return REAS_FAIL(REAS_ERROR_LIMIT,
                         "an initial state needs an environment of 1 to %d qubits, not %u",
                         REAS_MAX_MIXED_ENVIRONMENT, noise->num_environment);
    const reas_place_scope scope = {.environment = noise->num_environment};
    reas_pauli_sum sum = {0};
    reas_complex vectors[SIZE * SIZE];
    double weights[SIZE];
    reas_status status = reas_places_parse_sum(&sum, scope, terms, values, count);
    if (status == REAS_OK)
        status = reas_noise_environment_spectrum(&sum, noise->num_environment, vectors, weights);
    noise->has_environment_state |= status == REAS_OK;
    return replace_sum(status, &sum, &noise->environment_state);
}

reas_status reas_noise_set_dt(reas_noise *noise, double seconds) {
    REAS_REQUIRE(noise);
    if (!(seconds > 0 && isfinite(seconds)))
        return REAS_INVALID("dt must be positive and finite, not %g", seconds);
    noise->dt = seconds;
    return REAS_OK;
}

double reas_noise_layer_seconds(const reas_noise *noise) {
    double seconds = 0;
    bool delays_relax = false;
    for (size_t i = 0; i < noise->rules.count; i++) {
        const reas_noise_rule *rule = &noise->rules.items[i];
        if (rule->channel != REAS_CHANNEL_THERMAL_RELAXATION)
            continue;
        if (rule->pattern.gate == REAS_NOISE_IDLE)
            seconds = fmax(seconds, noise->parameters.items[rule->first_parameter + 2]);
        delays_relax |= rule->num_parameters == 2;
    }
    return delays_relax ? seconds : 0;
}

uint32_t reas_noise_num_qubits(const reas_noise *noise) {
    return noise ? noise->num_qubits : 0;
}

uint32_t reas_noise_num_environment(const reas_noise *noise) {
    return noise ? noise->num_environment : 0;
}

uint64_t reas_noise_num_rules(const reas_noise *noise) {
    return noise ? noise->rules.count : 0;
}
