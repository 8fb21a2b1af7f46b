#include "noise/effect.h"

#include <math.h>

#include "base/number.h"
#include "noise/clusters.h"
#include "schedule/times.h"

void reas_errors_release(reas_errors *errors) {
    free(errors->matches.items);
    reas_sum_release(&errors->during);
    reas_sum_release(&errors->after);
}

static uint32_t resolve(const reas_op *op, uint32_t place) {
    return place >= REAS_OWN_FIRST ? op->qubits[place - REAS_OWN_FIRST] : place;
}

bool reas_is_axis(const reas_op *op, reas_pauli_view string) {
    if (!reas_gate_is(op->gate, REAS_IS_ROTATION))
        return false;
    const reas_gate_info *info = &reas_gates[op->gate];
    bool equal = reas_view_num_factors(reas_system_part(string)) == info->num_qubits;
    for (unsigned end = 0; equal && end < info->num_qubits; end++)
        equal = reas_view_letter(string, op->qubits[end]) == reas_pair_letter(info->axis, end);
    return equal;
}

static reas_status delay_seconds(const reas_errors *errors, double *seconds) {
    if (!errors->noise->skips_stretches)
        REAS_TRY(reas_check_has_length(&errors->op));
    if (errors->op.qubits[1] == REAS_UNIT_DT && errors->noise->dt == 0)
        return REAS_INVALID("the delay is in units of dt, and the noise model has no \"dt\"");
    *seconds = reas_delay_seconds(&errors->op, errors->noise->dt);
    return REAS_OK;
}

/* Adds a term with the qubits of `op` for its own places. A term that then names a qubit twice,
 * such as crosstalk onto a qubit that is the gate's own, does not apply. */
static reas_status add_resolved(reas_pauli_sum *sum, const reas_op *op,
                                const reas_pauli_sum *source, size_t index, double scale) {
    const double weight = reas_sum_weight(source, index) * scale;
    if (weight == 0)
        return REAS_OK;
    const size_t added = sum->terms.count;
    REAS_TRY(reas_sum_start_term(sum, weight));
    for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(source, index));
         reas_next_factor(&walk);) {
        const reas_factor factor = {resolve(op, walk.factor.qubit), walk.factor.letter};
        if (reas_view_letter(reas_sum_string(sum, added), factor.qubit) != REAS_I) {
            reas_sum_truncate(sum, added);
            break;
        }
        REAS_TRY(reas_sum_multiply_last(sum, factor));
    }
    return REAS_OK;
}

reas_status reas_errors_find(reas_errors *errors, const reas_op *op) {
    const reas_noise *noise = errors->noise;
    errors->op = *op;
    reas_sum_truncate(&errors->during, 0);
    reas_sum_truncate(&errors->after, 0);
    for (unsigned i = 0; noise->num_qubits && i < reas_noise_gate_width(op->gate); i++)
        if (op->qubits[i] >= noise->num_qubits)
            return REAS_INVALID("the circuit uses qubit %u, and the noise model has %u qubits",
                                op->qubits[i], noise->num_qubits);
    REAS_TRY(reas_noise_match(noise, op, &errors->matches));
    for (size_t i = 0; i < errors->matches.count; i++) {
        const reas_noise_rule *rule = &noise->rules.items[errors->matches.items[i]];
        double scale = rule->flags & REAS_SCALE_BY_ANGLE ? op->angle : 1;
        if (rule->flags & REAS_SCALE_BY_DURATION)
            REAS_TRY(delay_seconds(errors, &scale));
        reas_pauli_sum *sum = rule->flags & REAS_DURING_GATE ? &errors->during : &errors->after;
        for (size_t k = 0; k < rule->num_terms; k++)
            REAS_TRY(add_resolved(sum, op, &noise->terms, rule->first_term + k, scale));
    }
    return REAS_OK;
}

/* Adds the K with G = exp(-i K), up to a phase. A named Clifford has G^4 = 1, so K is a polynomial
 * in G; it takes the eigenvalues 1, i, -1, -i to 0, -pi/2, -pi, pi/2, which makes `x` rx(pi). */
static reas_status add_generator(reas_pauli_sum *sum, const reas_op *op) {
    const reas_gate_info *info = &reas_gates[op->gate];
    const uint32_t qubits[2] = {op->qubits[0], op->qubits[1]};
    if (reas_gate_is(op->gate, REAS_IS_ROTATION)) {
        const reas_factor axis[2] = {{qubits[0], reas_pair_letter(info->axis, 0)},
                                     {qubits[1], reas_pair_letter(info->axis, 1)}};
        return reas_sum_add_factors(sum, op->angle / 2, axis, info->num_qubits);
    }
    const reas_complex coefficients[3] = {1 + I, -1, 1 - I};
    reas_complex generator[16] = {0}, power[16], next[16];
    reas_matrix_identity(power, info->num_qubits);
    for (size_t order = 0; order < 3; order++) {
        reas_matrix_product(info->matrix, power, info->num_qubits, next);
        for (size_t i = 0; i < reas_matrix_entries(info->num_qubits); i++) {
            power[i] = next[i];
            generator[i] += reas_times(REAS_PI / 4 * coefficients[order], power[i]);
        }
    }
    return reas_sum_add_matrix(sum, generator, qubits, info->num_qubits, 1e-12);
}

/* Adds to `during` what runs without error: the environment's own motion, and perhaps the gate. */
static reas_status add_background(reas_errors *errors, bool with_gate) {
    const reas_pauli_sum *own = &errors->noise->environment_hamiltonian;
    if (with_gate && reas_gate_is(errors->op.gate, REAS_IS_UNITARY))
        REAS_TRY(add_generator(&errors->during, &errors->op));
    for (size_t i = 0; errors->op.gate != REAS_NOISE_IDLE && i < own->terms.count; i++)
        REAS_TRY(add_resolved(&errors->during, &errors->op, own, i, 1));
    return REAS_OK;
}

typedef struct evolution {
    const reas_pauli_sum *sum;
    reas_operators *operators;
    size_t first; /* the operators before this one belong to other gates */
} evolution;

/* Makes the last two operators one, if the qubits of either include the other's. */
static reas_status absorb_last(const evolution *step) {
    reas_operators *operators = step->operators;
    if (operators->list.count < step->first + 2)
        return REAS_OK;
    const reas_operator *both = &operators->list.items[operators->list.count - 2];
    reas_operator joint = both[0];
    if (joint.count > 1 || !reas_qubits_join(joint.qubits, &joint.width, both[1].qubits,
                                             both[1].width, REAS_MAX(both[0].width, both[1].width)))
        return REAS_OK;
    if (joint.width ==
        both[0].width) { /* most often an error follows its gate on the same qubits */
        reas_matrix_compose(operators->entries.items + both[0].first, joint.qubits, joint.width,
                            operators->entries.items + both[1].first, both[1].qubits,
                            both[1].width);
        operators->entries.count = both[1].first;
        operators->list.count--;
        return REAS_OK;
    }
    reas_complex *matrix;
    REAS_TRY(REAS_NEW(matrix, reas_matrix_entries(joint.width)));
    reas_matrix_identity(matrix, joint.width);
    for (size_t i = 0; i < 2; i++)
        reas_matrix_compose(matrix, joint.qubits, joint.width,
                            operators->entries.items + both[i].first, both[i].qubits,
                            both[i].width);
    operators->list.count -= 2;
    operators->entries.count = joint.first;
    const reas_status status = reas_operators_add(operators, joint.qubits, joint.width, matrix, 1);
    free(matrix);
    return status;
}

static reas_status evolve_cluster(void *context, const reas_cluster *cluster) {
    const evolution *step = context;
    reas_complex *matrix;
    REAS_TRY(REAS_NEW(matrix, reas_matrix_entries(cluster->width)));
    for (size_t i = 0; i < cluster->count; i++)
        reas_sum_to_matrix(step->sum, cluster->terms[i], cluster->places, cluster->width, matrix);
    reas_status status = reas_matrix_evolve(matrix, cluster->width);
    if (status == REAS_OK)
        status = reas_operators_add(step->operators, cluster->places, cluster->width, matrix, 1);
    free(matrix);
    return status == REAS_OK ? absorb_last(step) : status;
}

reas_status reas_errors_add_coherent(reas_errors *errors, reas_operators *operators) {
    static const reas_complex reset[] = {1, 0, 0, 0, 0, 1, 0, 0};
    const reas_op *op = &errors->op;
    const uint32_t qubits[2] = {op->qubits[0], op->qubits[1]};
    const bool pulsed = errors->during.terms.count > 0;
    evolution step = {&errors->during, operators, operators->list.count};
    if (op->gate == REAS_GATE_RESET) {
        REAS_TRY(reas_operators_add(operators, qubits, 1, reset, 2));
    } else if (!pulsed && reas_gate_is(op->gate, REAS_IS_UNITARY)) {
        reas_complex matrix[16];
        reas_gate_matrix(op->gate, op->angle, matrix);
        REAS_TRY(reas_operators_add(operators, qubits, reas_gates[op->gate].num_qubits, matrix, 1));
    }
    REAS_TRY(add_background(errors, pulsed));
    REAS_TRY(reas_sum_each_cluster(step.sum, evolve_cluster, &step));
    step.sum = &errors->after;
    return reas_sum_each_cluster(step.sum, evolve_cluster, &step);
}

static reas_status check_relaxes_once(const reas_noise *noise, uint32_t place) {
    if (place >= REAS_ENVIRONMENT ||
        !reas_timing_of_qubit(&noise->timing, REAS_TIMED_LIFETIMES, place))
        return REAS_OK;
    return REAS_INVALID("qubit %u would relax twice, by its lifetimes and by a "
                        "`thermal_relaxation` rule: keep one of them",
                        place);
}

static reas_status add_channel(const reas_errors *errors, const reas_noise_rule *rule,
                               reas_entries *kraus, reas_operators *operators) {
    const reas_op *op = &errors->op;
    const unsigned count = rule->num_targets ? rule->num_targets : reas_noise_gate_width(op->gate);
    uint32_t targets[2] = {0};
    for (unsigned i = 0; i < count; i++)
        targets[i] = rule->num_targets ? resolve(op, rule->targets[i]) : op->qubits[i];
    if (count == 2 && targets[0] == targets[1])
        return REAS_OK;
    for (unsigned i = 0; rule->channel == REAS_CHANNEL_THERMAL_RELAXATION && i < count; i++)
        REAS_TRY(check_relaxes_once(errors->noise, targets[i]));

    const double *parameters = errors->noise->parameters.items + rule->first_parameter;
    double timed[3];
    if (rule->channel == REAS_CHANNEL_THERMAL_RELAXATION && rule->num_parameters == 2) {
        memcpy(timed, parameters, 2 * sizeof *timed);
        REAS_TRY(delay_seconds(errors, &timed[2]));
        parameters = timed;
    }
    const unsigned width = reas_channel_is_local(rule->channel) ? 1 : count;
    kraus->count = 0;
    REAS_TRY(reas_channel_kraus(rule->channel, width, parameters, rule->num_parameters, kraus));
    for (unsigned i = 0; i < count; i += width)
        REAS_TRY(reas_operators_add(operators, targets + i, width, kraus->items,
                                    (unsigned)(kraus->count / reas_matrix_entries(width))));
    return REAS_OK;
}

reas_status reas_errors_add_channels(const reas_errors *errors, reas_operators *operators) {
    reas_entries kraus = {0};
    reas_status status = REAS_OK;
    for (size_t i = 0; status == REAS_OK && i < errors->matches.count; i++) {
        const reas_noise_rule *rule = &errors->noise->rules.items[errors->matches.items[i]];
        if (rule->channel)
            status = add_channel(errors, rule, &kraus, operators);
    }
    free(kraus.items);
    return status;
}

typedef struct averaging {
    reas_errors *errors;
    size_t num_errors; /* the terms of `during` from here on are the background */
} averaging;

typedef struct {
    reas_complex *background, *error; /* K and H */
    reas_complex *inverse, *product;  /* scratch */
} pulse_matrices;

/* Replaces H by the mean of exp(-iKt) H exp(iKt) over t in [0, 1], from the eigenvalues of K. */
static reas_status average_over_pulse(pulse_matrices matrices, unsigned width) {
    const size_t entries = reas_matrix_entries(width), size = (size_t)1 << width;
    reas_complex *basis = matrices.background, *error = matrices.error;
    double energies[1 << REAS_MAX_WIDTH];
    REAS_TRY(reas_matrix_diagonalize(basis, width, energies));
    reas_matrix_adjoint(basis, width, matrices.inverse);
    reas_matrix_product(basis, error, width, matrices.product);
    reas_matrix_product(matrices.product, matrices.inverse, width, error);
    for (size_t i = 0; i < entries; i++) {
        const double half = (energies[i / size] - energies[i % size]) / 2;
        error[i] = reas_times(error[i], cexp(-I * half) * (half == 0 ? 1 : sin(half) / half));
    }
    reas_matrix_product(matrices.inverse, error, width, matrices.product);
    reas_matrix_product(matrices.product, basis, width, error);
    return REAS_OK;
}

static reas_status add_averaged(const averaging *work, const reas_cluster *cluster,
                                pulse_matrices matrices) {
    const reas_pauli_sum *during = &work->errors->during;
    double largest = 0;
    for (size_t i = 0; i < cluster->count; i++) {
        const uint32_t term = cluster->terms[i];
        const bool is_error = term < work->num_errors;
        reas_sum_to_matrix(during, term, cluster->places, cluster->width,
                           is_error ? matrices.error : matrices.background);
        if (is_error)
            largest = fmax(largest, fabs(reas_sum_weight(during, term)));
    }
    REAS_TRY(average_over_pulse(matrices, cluster->width));
    return reas_sum_add_matrix(&work->errors->after, matrices.error, cluster->places,
                               cluster->width, 1e-12 * largest);
}

static reas_status average_cluster(void *context, const reas_cluster *cluster) {
    const pulse_matrices matrices = {
        reas_matrix_new(cluster->width), reas_matrix_new(cluster->width),
        reas_matrix_new(cluster->width), reas_matrix_new(cluster->width)};
    const reas_status status =
        matrices.background && matrices.error && matrices.inverse && matrices.product
            ? add_averaged(context, cluster, matrices)
            : REAS_OUT_OF_MEMORY();
    free(matrices.background);
    free(matrices.error);
    free(matrices.inverse);
    free(matrices.product);
    return status;
}

reas_status reas_errors_to_first_order(reas_errors *errors) {
    averaging work = {errors, errors->during.terms.count};
    if (work.num_errors == 0)
        return REAS_OK;
    REAS_TRY(add_background(errors, true));
    return reas_sum_each_cluster(&errors->during, average_cluster, &work);
}

reas_status reas_noise_add_preparation(const reas_noise *noise, reas_operators *operators) {
    enum { MOST = 1 << REAS_MAX_MIXED_ENVIRONMENT };
    if (!noise->has_environment_state)
        return REAS_OK;
    const unsigned size = 1U << noise->num_environment;
    reas_complex vectors[MOST * MOST];
    double weights[MOST];
    REAS_TRY(reas_noise_environment_spectrum(&noise->environment_state, noise->num_environment,
                                             vectors, weights));
    unsigned rank = 1, width = noise->num_environment;
    while (rank < size && weights[size - 1 - rank] > 1e-14)
        rank++;
    while (1U << (width - noise->num_environment) < rank)
        width++;

    reas_complex *matrix;
    REAS_TRY(REAS_NEW(matrix, reas_matrix_entries(width)));
    for (size_t row = 0; row < (size_t)rank * size; row++) {
        const size_t which = size - 1 - row / size;
        matrix[row << width] = sqrt(weights[which]) * conj(vectors[which * size + row % size]);
    }
    uint32_t places[REAS_MAX_WIDTH];
    for (unsigned i = 0; i < width; i++)
        places[i] = REAS_ENVIRONMENT + i;
    const reas_status status = reas_operators_add(operators, places, width, matrix, 1);
    free(matrix);
    return status;
}
