/* Ready-made models and rules. */
#include <math.h>
#include <stdio.h>

#include <gsl/gsl_cdf.h>

#include "base/random.h"
#include "noise/channels.h"
#include "noise/noise.h"

enum { MAX_RANDOM_QUBITS = 3, MAX_TERMS = 15 * MAX_RANDOM_QUBITS + 1, TERM_SIZE = 16 };

/* A Hamiltonian in the making. */
typedef struct hamiltonian_draft {
    reas_random random;
    char texts[MAX_TERMS][TERM_SIZE];
    const char *terms[MAX_TERMS];
    double weights[MAX_TERMS];
    size_t count;
} hamiltonian_draft;

/* Each pattern has a stream of its own, so a gate's errors do not depend on the other gates. */
static void start_draft(hamiltonian_draft *draft, uint64_t seed, reas_pattern pattern) {
    draft->random = reas_random_stream(seed, REAS_FOR_NOISE_MODELS,
                                       (uint64_t)pattern.direction << 32 | pattern.gate,
                                       (uint64_t)pattern.qubits[1] << 32 | pattern.qubits[0]);
    draft->count = 0;
}

static double draw_normal(hamiltonian_draft *draft) {
    return gsl_cdf_ugaussian_Pinv(fmax(reas_random_uniform(&draft->random), 0x1p-54));
}

/* Adds the term that has the letters of `pair` on two named places. */
static void add_term(hamiltonian_draft *draft, unsigned pair, const char *first, const char *second,
                     double weight) {
    const char *names = REAS_LETTER_NAMES;
    char *text = draft->texts[draft->count];
    int length = 0;
    if (reas_pair_letter(pair, 0))
        length = snprintf(text, TERM_SIZE, "%c%.3s ", names[reas_pair_letter(pair, 0)], first);
    if (reas_pair_letter(pair, 1))
        snprintf(text + length, TERM_SIZE - (size_t)length, "%c%.3s",
                 names[reas_pair_letter(pair, 1)], second);
    draft->terms[draft->count] = text;
    draft->weights[draft->count++] = weight;
}

static reas_status add_draft(reas_noise *noise, reas_pattern pattern,
                             const hamiltonian_draft *draft, uint32_t flags) {
    return reas_noise_add_hamiltonian(noise, pattern.gate, pattern.qubits,
                                      reas_gates[pattern.gate].num_qubits, pattern.direction,
                                      draft->terms, draft->weights, draft->count, flags);
}

static const char *const qubit_names[] = {"0", "1", "2"}, *const partner_names[] = {"e0", "e1",
                                                                                    "e2"};

static reas_status spectral_norm(const hamiltonian_draft *draft, uint32_t num_qubits,
                                 double *norm) {
    const unsigned width = 2 * num_qubits;
    uint32_t places[2 * MAX_RANDOM_QUBITS];
    for (uint32_t i = 0; i < width; i++)
        places[i] = i / 2 + (i % 2 ? REAS_ENVIRONMENT : 0);
    reas_complex *matrix;
    REAS_TRY(REAS_NEW(matrix, reas_matrix_entries(width)));
    reas_pauli_sum sum = {0};
    reas_status status = reas_places_parse_sum(&sum, (reas_place_scope){num_qubits, num_qubits, 0},
                                               draft->terms, draft->weights, draft->count);
    for (size_t i = 0; i < sum.terms.count; i++)
        reas_sum_to_matrix(&sum, i, places, width, matrix);
    double energies[1 << 2 * MAX_RANDOM_QUBITS];
    if (status == REAS_OK)
        status = reas_matrix_diagonalize(matrix, width, energies);
    if (status == REAS_OK)
        *norm = fmax(-energies[0], energies[(1 << width) - 1]);
    reas_sum_release(&sum);
    free(matrix);
    return status;
}

static reas_status add_random_rule(reas_noise *noise, reas_pattern pattern, double gamma,
                                   double bias, uint64_t seed) {
    const reas_gate_info *info = &reas_gates[pattern.gate];
    const bool is_rotation = reas_gate_is(pattern.gate, REAS_IS_ROTATION);
    hamiltonian_draft draft;
    start_draft(&draft, seed, pattern);
    for (uint32_t qubit = 0; qubit < noise->num_qubits; qubit++)
        for (unsigned pair = 1; pair < 16; pair++) {
            /* The bias alone sets the error on a rotation's own axis. */
            const bool on_axis = is_rotation && info->num_qubits == 1 &&
                                 qubit == pattern.qubits[0] && pair == info->axis;
            if (!on_axis)
                add_term(&draft, pair, qubit_names[qubit], partner_names[qubit],
                         draw_normal(&draft));
        }
    if (is_rotation && bias != 0)
        add_term(&draft, info->axis, qubit_names[pattern.qubits[0]],
                 info->num_qubits == 2 ? qubit_names[pattern.qubits[1]] : "",
                 pattern.direction == REAS_DIRECTION_NEGATIVE ? -bias : bias);
    double norm = 1;
    REAS_TRY(spectral_norm(&draft, noise->num_qubits, &norm));
    for (size_t i = 0; i < draft.count; i++)
        draft.weights[i] = draft.weights[i] / norm * gamma;
    return add_draft(noise, pattern, &draft, 0);
}

/* A rotation gets a rule for each direction. */
static reas_status add_random_gate(reas_noise *noise, reas_pattern pattern, double gamma,
                                   double bias, uint64_t seed) {
    if (!reas_gate_is(pattern.gate, REAS_IS_ROTATION))
        return add_random_rule(noise, pattern, gamma, bias, seed);
    pattern.direction = REAS_DIRECTION_POSITIVE;
    REAS_TRY(add_random_rule(noise, pattern, gamma, bias, seed));
    pattern.direction = REAS_DIRECTION_NEGATIVE;
    return add_random_rule(noise, pattern, gamma, bias, seed);
}

/* Whether the qubits are a way to place the gate, and the first such way if it is symmetric. A
 * one-qubit gate has its qubit twice. */
static bool is_placement(reas_gate gate, uint32_t first, uint32_t second) {
    if (reas_gates[gate].num_qubits == 1)
        return first == second;
    return reas_gate_is(gate, REAS_IS_SYMMETRIC) ? first < second : first != second;
}

static reas_status add_random_rules(reas_noise *noise, double gamma, double bias, uint64_t seed) {
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++) {
        if (!reas_gate_is(gate, REAS_IS_UNITARY) || gate == REAS_GATE_ID)
            continue;
        for (uint32_t first = 0; first < noise->num_qubits; first++)
            for (uint32_t second = 0; second < noise->num_qubits; second++) {
                const reas_pattern pattern = {gate, {first, second}, REAS_DIRECTION_ANY};
                if (is_placement(gate, first, second))
                    REAS_TRY(add_random_gate(noise, pattern, gamma, bias, seed));
            }
    }
    return REAS_OK;
}

reas_status reas_noise_new_random(uint32_t num_qubits, double gamma, double bias, uint64_t seed,
                                  reas_noise **out) {
    REAS_REQUIRE(out);
    if (num_qubits == 0 || num_qubits > MAX_RANDOM_QUBITS)
        return REAS_INVALID("the random model is for 1 to %d qubits, not %u", MAX_RANDOM_QUBITS,
                            num_qubits);
    if (!(gamma >= 0 && isfinite(gamma) && fabs(bias) <= 1e6))
        return REAS_INVALID("gamma must be finite and 0 or more, and the bias within 1e6 of 0, not "
                            "%g and %g",
                            gamma, bias);
    reas_noise *noise = NULL;
    REAS_TRY(reas_noise_new(num_qubits, num_qubits, &noise));
    const reas_status status = add_random_rules(noise, gamma, bias, seed);
    return REAS_HAND_OUT(status, noise, out, reas_noise_free);
}

/* Gives the gate its errors, unless it has them already. */
static reas_status add_plausible_rules(reas_noise *noise, reas_op op, double strength,
                                       uint64_t seed) {
    const reas_gate_info *info = &reas_gates[op.gate];
    const reas_pattern pattern = reas_pattern_key(reas_op_pattern(&op));
    if (reas_keys_find(&noise->patterns, &pattern, sizeof pattern) != REAS_NO_KEY)
        return REAS_OK;
    hamiltonian_draft draft;
    start_draft(&draft, seed, pattern);
    if (reas_gate_is(op.gate, REAS_IS_ROTATION)) {
        /* A term h on the axis turns it by 2h. */
        add_term(&draft, info->axis, "a", "b",
                 strength * (0.5 + reas_random_uniform(&draft.random)) / 2);
        REAS_TRY(add_draft(noise, pattern, &draft, REAS_SCALE_BY_ANGLE));
        draft.count = 0;
    }
    /* Two-qubit gates are the slow ones, and err the most. */
    const double size = strength / (info->num_qubits == 2 ? 8 : 40);
    for (unsigned letter = 1; letter < 4; letter++)
        for (unsigned own = 0; own < info->num_qubits; own++)
            add_term(&draft, letter << 2 * own, "a", "b", size * draw_normal(&draft));
    if (info->num_qubits == 2)
        add_term(&draft, reas_pair(REAS_Z, REAS_Z), "a", "b", size * draw_normal(&draft));
    return add_draft(noise, pattern, &draft, 0);
}

static reas_status add_plausible_model(reas_noise *noise, const reas_circuit *circuit,
                                       double strength, uint64_t seed) {
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        const reas_gate_info *info = &reas_gates[op->gate];
        if (reas_gate_is(op->gate, REAS_IS_UNITARY))
            REAS_TRY(add_plausible_rules(noise, *op, strength, seed));
        /* A twirl inserts these. */
        for (unsigned k = 0; k < info->num_qubits; k++)
            for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++)
                if (reas_gate_is(gate, REAS_IS_PAULI))
                    REAS_TRY(add_plausible_rules(noise, reas_op_gate(gate, op->qubits[k], 0, 0),
                                                 strength, seed));
    }
    return REAS_OK;
}

reas_status reas_noise_new_plausible(const reas_circuit *circuit, double strength, uint64_t seed,
                                     reas_noise **out) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(out);
    if (!(strength >= 0 && strength <= 1))
        return REAS_INVALID("the strength is %g, outside [0, 1]", strength);
    reas_noise *noise = NULL;
    REAS_TRY(reas_noise_new(circuit->num_qubits, 0, &noise));
    const reas_status status = add_plausible_model(noise, circuit, strength, seed);
    return REAS_HAND_OUT(status, noise, out, reas_noise_free);
}

reas_status reas_noise_add_dilation(reas_noise *noise, reas_gate gate, const uint32_t *qubits,
                                    uint32_t num_qubits, reas_channel channel, double p,
                                    uint32_t environment) {
    REAS_TRY(reas_check_probability("p", p));
    /* Which of XX, YY and ZZ couple the two qubits. */
    size_t first = 0, count = 3;
    double weight = asin(sqrt(p)) / 2;
    if (channel == REAS_CHANNEL_AMPLITUDE_DAMPING) {
        count = 2;
    } else if (channel == REAS_CHANNEL_DEPHASING) {
        first = 2;
        count = 1;
        weight *= 2;
    } else if (channel != REAS_CHANNEL_DEPOLARIZING) {
        return REAS_INVALID("only depolarizing, dephasing and amplitude damping have a dilation");
    }
    char texts[3][24];
    for (size_t i = 0; i < 3; i++)
        snprintf(texts[i], sizeof texts[i], "%ca %ce%u", "XYZ"[i], "XYZ"[i], environment);
    const char *const terms[] = {texts[0], texts[1], texts[2]};
    return reas_noise_add_hamiltonian(noise, gate, qubits, num_qubits, REAS_DIRECTION_ANY,
                                      terms + first, (double[]){weight, weight, weight}, count, 0);
}

static reas_status add_gate_error(reas_noise *noise, reas_pattern pattern, uint32_t num_qubits,
                                  double error, double time, const double *t1, const double *t2) {
    const unsigned width = reas_noise_gate_width(pattern.gate) == 2 ? 2 : 1;
    double fidelity = 1; /* the process fidelity that relaxation leaves */
    for (unsigned i = 0; i < width; i++) {
        REAS_TRY(reas_noise_add_channel(noise, pattern.gate, pattern.qubits, num_qubits,
                                        REAS_DIRECTION_ANY, REAS_CHANNEL_THERMAL_RELAXATION,
                                        i ? "b" : "a", (double[]){t1[i], t2[i], time}, 3));
        fidelity *= reas_relaxation_fidelity(t1[i], t2[i], time);
    }
    const double p = reas_depolarizing_up_to(error, fidelity, width);
    if (p == 0)
        return REAS_OK;
    return reas_noise_add_channel(noise, pattern.gate, pattern.qubits, num_qubits,
                                  REAS_DIRECTION_ANY, REAS_CHANNEL_DEPOLARIZING, NULL, &p, 1);
}

reas_status reas_noise_add_gate_error(reas_noise *noise, reas_gate gate, const uint32_t *qubits,
                                      uint32_t num_qubits, double error, double time,
                                      const double *t1, const double *t2) {
    REAS_REQUIRE(noise);
    REAS_REQUIRE(t1);
    REAS_REQUIRE(t2);
    REAS_TRY(reas_check_probability("of a gate error", error));
    const reas_rule_request request = {.gate = gate, .qubits = qubits, .num_qubits = num_qubits};
    reas_pattern pattern;
    REAS_TRY(reas_noise_make_pattern(noise, &request, &pattern));
    const size_t before = noise->rules.count;
    const reas_status status = add_gate_error(noise, pattern, num_qubits, error, time, t1, t2);
    if (status != REAS_OK)
        reas_noise_truncate(noise, before);
    return status;
}

static reas_status add_device_rules(reas_noise *noise, double t1, double t2, const double *times,
                                    const double *errors) {
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++) {
        const unsigned kind = reas_gates[gate].num_qubits - 1U;
        if (reas_gate_is(gate, REAS_IS_UNITARY) && !reas_gate_is(gate, REAS_IS_VIRTUAL))
            REAS_TRY(reas_noise_add_gate_error(noise, gate, NULL, 0, errors[kind], times[kind],
                                               (double[]){t1, t1}, (double[]){t2, t2}));
    }
    const double relaxation[] = {t1, t2, times[1]};
    REAS_TRY(reas_noise_add_channel(noise, REAS_GATE_DELAY, NULL, 0, REAS_DIRECTION_ANY,
                                    REAS_CHANNEL_THERMAL_RELAXATION, NULL, relaxation, 2));
    return reas_noise_add_channel(noise, REAS_NOISE_IDLE, NULL, 0, REAS_DIRECTION_ANY,
                                  REAS_CHANNEL_THERMAL_RELAXATION, NULL, relaxation, 3);
}

reas_status reas_noise_new_device(double t1, double t2, const double *times, const double *errors,
                                  double readout, reas_noise **out) {
    REAS_REQUIRE(times);
    REAS_REQUIRE(errors);
    REAS_REQUIRE(out);
    reas_noise *noise = NULL;
    REAS_TRY(reas_noise_new(0, 0, &noise));
    reas_status status = add_device_rules(noise, t1, t2, times, errors);
    if (status == REAS_OK)
        status = reas_noise_set_readout(noise, NULL, 0, readout, readout);
    return REAS_HAND_OUT(status, noise, out, reas_noise_free);
}
