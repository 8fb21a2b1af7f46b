#include "sim/trajectory/kraus.h"

#include <math.h>

/* Walks `*draw` down the probabilities. Gives `count`, and leaves the rest, if it falls past them
 * all. */
static unsigned pick(const double *probabilities, unsigned count, double *draw) {
    unsigned which = 0;
    for (; which < count && *draw >= probabilities[which]; which++)
        *draw -= probabilities[which];
    return which;
}

static void copy_scaled(const reas_complex *kraus, unsigned width, double probability,
                        reas_complex *out) {
    const double factor = 1 / sqrt(probability);
    for (size_t i = 0; i < reas_matrix_entries(width); i++)
        out[i] = factor * kraus[i];
}

void reas_draw_unitary(const reas_noisy_program *noisy, uint32_t number, double draw,
                       reas_complex *out) {
    const reas_operator *op = &noisy->operators.list.items[number];
    const double *probabilities = reas_min_probabilities(noisy, number);
    unsigned which = pick(probabilities, op->count, &draw);
    if (which == op->count) /* only by rounding */
        which = 0;
    copy_scaled(reas_noisy_matrix(noisy, op, which), op->width, probabilities[which], out);
}

/* A state-dependent action, while its Kraus operators are drawn. */
typedef struct kraus_draw {
    const reas_noisy_program *noisy;
    const reas_subsystem *subsystem;
    reas_state *state;
    reas_support support;
    bool measured;
    double pauli_values[REAS_MAX_CHANNEL_ENTRIES * REAS_MAX_LANES]; /* the state on its qubits */
} kraus_draw;

static reas_status measure_reduced_state(kraus_draw *d) {
    const size_t count = reas_matrix_entries(d->support.width);
    reas_factor factors[REAS_MAX_CHANNEL_ENTRIES][2];
    reas_subsystem_pauli paulis[REAS_MAX_CHANNEL_ENTRIES];
    for (size_t i = 0; i < count; i++) {
        paulis[i] = (reas_subsystem_pauli){factors[i], 0};
        for (unsigned bit = 0; bit < d->support.width; bit++) {
            const unsigned letter =
                reas_masks_letter(reas_masks_numbered(i, d->support.width), bit);
            if (letter)
                factors[i][paulis[i].count++] = (reas_factor){d->support.qubits[bit], letter};
        }
    }
    d->measured = true;
    return d->subsystem->engine->expect(d->state, paulis, count, d->pauli_values);
}

/* The squared norm that the Kraus operator leaves of a lane. */
static double weight_after(const kraus_draw *d, unsigned lane, const reas_complex *kraus) {
    const unsigned width = d->support.width;
    reas_complex gram[REAS_MAX_CHANNEL_ENTRIES] = {0};
    reas_matrix_add_gram(kraus, width, gram);
    double sum = 0;
    for (size_t i = 0; i < reas_matrix_entries(width); i++)
        sum += reas_matrix_pauli_trace(gram, width, reas_masks_numbered(i, width)) *
               d->pauli_values[i * d->state->lanes + lane];
    return sum / (1 << width);
}

/* Draws one of an operator's matrices for a lane, and scales it to keep the state's norm near 1. */
static reas_status draw_kraus(kraus_draw *d, unsigned lane, uint32_t number, double draw,
                              unsigned *which, reas_complex *out) {
    const reas_operator *op = &d->noisy->operators.list.items[number];
    const double *min_probabilities = reas_min_probabilities(d->noisy, number);
    *which = pick(min_probabilities, op->count, &draw);
    double weight = *which < op->count ? min_probabilities[*which] : 0;
    if (*which == op->count) {
        if (!d->measured)
            REAS_TRY(measure_reduced_state(d));
        double weights[REAS_MAX_KRAUS] = {0}, excess[REAS_MAX_KRAUS];
        unsigned likeliest = 0;
        for (unsigned k = 0; k < op->count; k++) {
            weights[k] = weight_after(d, lane, reas_noisy_matrix(d->noisy, op, k));
            excess[k] = fmax(0, weights[k] / d->pauli_values[lane] - min_probabilities[k]);
            likeliest = weights[k] > weights[likeliest] ? k : likeliest;
        }
        *which = pick(excess, op->count, &draw);
        *which = *which < op->count ? *which : likeliest; /* only by rounding */
        weight = weights[*which];
    }
    if (!d->noisy->kraus_info[number].mixed_unitary)
        d->support.unitarity = REAS_MAX(
            d->support.unitarity, d->measured || *which ? REAS_COLLAPSING : REAS_NEARLY_UNITARY);
    copy_scaled(reas_noisy_matrix(d->noisy, op, *which), op->width, weight, out);
    return REAS_OK;
}

static void record_outcome(const reas_noise *noise, const reas_op *measure, unsigned outcome,
                           double draw, uint64_t *clbits) {
    const bool misread = draw < reas_noise_readout(noise, measure->qubits[0])->flip[outcome];
    const uint64_t bit = UINT64_C(1) << measure->clbit % 64;
    uint64_t *word = &clbits[measure->clbit / 64];
    *word = outcome != misread ? *word | bit : *word & ~bit;
}

static reas_status draw_matrix(reas_runner *r, kraus_draw *d, reas_member member, unsigned index,
                               reas_complex *out) {
    const reas_lane *lane = &r->lanes[index];
    const reas_program *program = d->noisy->program;
    const reas_action *action = &d->noisy->actions.items[member.action];
    const uint32_t number = reas_chosen_operator(action, lane);
    const bool met =
        !action->conditioned ||
        reas_condition_holds(program->variants,
                             reas_step_variant(program, action->step, 0)->condition, lane->clbits);
    if (number == REAS_NOTHING || !met) {
        reas_matrix_identity(out, d->support.width);
        return REAS_OK;
    }
    unsigned which = 0;
    REAS_TRY(
        draw_kraus(d, index, number, action->random ? lane->draws[member.draw] : 0, &which, out));
    if (action->measures)
        record_outcome(d->noisy->noise, reas_step_variant(program, action->step, 0), which,
                       lane->draws[member.draw + 1], lane->clbits);
    return REAS_OK;
}

reas_status reas_draw_kraus(reas_runner *runner, const reas_subsystem *subsystem,
                            const reas_fused_gate *gate, reas_state *state, unsigned used,
                            reas_unitarity *unitarity) {
    kraus_draw d; /* not zeroed: most draws never fill its large array */
    d.noisy = runner->partition->noisy;
    d.subsystem = subsystem;
    d.state = state;
    d.support = gate->support;
    d.support.unitarity = REAS_UNITARY;
    d.measured = false;
    for (unsigned lane = 0; lane < used; lane++) {
        void *out = runner->lanes[lane].matrix;
        REAS_TRY(draw_matrix(runner, &d, subsystem->members.items[gate->first_member], lane,
                             subsystem->engine->prepare ? runner->plain : out));
        if (subsystem->engine->prepare)
            subsystem->engine->prepare(subsystem->kernels, &d.support, runner->plain, out);
        runner->matrices[lane] = out;
    }
    *unitarity = d.support.unitarity;
    return REAS_OK;
}
