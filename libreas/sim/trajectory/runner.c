#include "sim/trajectory/runner.h"

#include <math.h>

#include "base/cpu.h"
#include "estimate/counts.h"

enum { MAX_CHANNEL_ENTRIES = 16, ALIGNMENT = 64 };

/* The sizes of a runner's arrays, each a whole number of cache lines. */
typedef struct layout {
    size_t matrix, draws, clbits, made, total;
} layout;

static size_t aligned(size_t bytes) {
    return (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

static size_t clbit_bytes(const reas_partition *partition) {
    return reas_outcome_words(partition->noisy->program->variants->num_clbits) * sizeof(uint64_t);
}

static layout lay_out(const reas_partition *partition, const reas_kernels *kernels) {
    layout sizes = {.clbits = aligned(clbit_bytes(partition)),
                    .made = aligned(partition->num_slots)};
    for (uint32_t i = 0; i < partition->count; i++) {
        const reas_subsystem *subsystem = &partition->subsystems[i];
        sizes.matrix = REAS_MAX(sizes.matrix, reas_prepared_size(kernels, subsystem->widest));
        sizes.draws = REAS_MAX(sizes.draws, aligned(subsystem->num_draws * sizeof(double)));
    }
    sizes.total = partition->cache_size + sizes.made + sizes.matrix +
                  ((sizes.matrix + sizes.draws + sizes.clbits) << kernels->lane_bits);
    return sizes;
}

size_t reas_runner_bytes(const reas_partition *partition, const reas_kernels *kernels) {
    return lay_out(partition, kernels).total;
}

static void *take(char **next, size_t bytes) {
    *next += bytes;
    return *next - bytes;
}

reas_status reas_runner_start(reas_runner *runner, const reas_partition *partition,
                              const reas_kernels *kernels) {
    const layout sizes = lay_out(partition, kernels);
    *runner = (reas_runner){.partition = partition, .kernels = kernels};
    char *next = reas_cpu_allocate(sizes.total, &runner->block);
    if (!next)
        return REAS_OUT_OF_MEMORY();
    runner->cache = take(&next, partition->cache_size);
    runner->made = take(&next, sizes.made);
    runner->plain = take(&next, sizes.matrix);
    for (unsigned i = 0; i < 1U << kernels->lane_bits; i++) {
        runner->lanes[i].matrix = take(&next, sizes.matrix);
        runner->lanes[i].draws = take(&next, sizes.draws);
        runner->lanes[i].clbits = take(&next, sizes.clbits);
    }
    return REAS_OK;
}

void reas_runner_load(reas_runner *runner, unsigned lane, const reas_subsystem *subsystem,
                      const uint8_t *choices, reas_random random) {
    reas_lane *l = &runner->lanes[lane];
    l->choices = choices;
    for (uint32_t i = 0; i < subsystem->num_draws; i++)
        l->draws[i] = reas_random_uniform(&random);
    if (subsystem->classical)
        memset(l->clbits, 0, clbit_bytes(runner->partition));
}

static uint32_t chosen_operator(const reas_action *action, const reas_lane *lane) {
    return action->operators[action->choice_bits ? lane->choices[action->step] : 0];
}

/* Walks `*draw` down the chances. Gives `count`, and leaves the rest, if it falls past them all. */
static unsigned pick(const double *probabilities, unsigned count, double *draw) {
    unsigned which = 0;
    for (; which < count && *draw >= probabilities[which]; which++)
        *draw -= probabilities[which];
    return which;
}

static const double *min_probabilities_of(const reas_noisy_program *noisy, uint32_t number) {
    return noisy->min_probabilities.items + noisy->kraus_info[number].first;
}

/* Which unitary of a mixture the lane drew. */
static unsigned drawn_unitary(const reas_noisy_program *noisy, uint32_t number, double draw) {
    const unsigned count = noisy->operators.list.items[number].count;
    return pick(min_probabilities_of(noisy, number), count, &draw) % count;
}

/* Whether each of the fused gate's channels drew its first unitary, which is the one in the table.
 */
static bool drew_the_usual(const reas_noisy_program *noisy, const reas_member *members,
                           uint32_t count, const reas_lane *lane) {
    for (uint32_t i = 0; i < count; i++) {
        const reas_action *action = &noisy->actions.items[members[i].action];
        const uint32_t number = action->random ? chosen_operator(action, lane) : REAS_NOTHING;
        if (number != REAS_NOTHING &&
            lane->draws[members[i].draw] >= *min_probabilities_of(noisy, number))
            return false;
    }
    return true;
}

static void copy_scaled(const reas_complex *kraus, unsigned width, double chance,
                        reas_complex *out) {
    const double factor = 1 / sqrt(chance);
    for (size_t i = 0; i < reas_matrix_entries(width); i++)
        out[i] = factor * kraus[i];
}

static void compose(const reas_partition *partition, const reas_member *members,
                    const reas_fused_gate *gate, const reas_lane *lane, reas_complex *product) {
    const reas_noisy_program *noisy = partition->noisy;
    bool started = false;
    for (uint32_t i = 0; i < gate->num_members; i++) {
        const uint32_t number = chosen_operator(&noisy->actions.items[members[i].action], lane);
        if (number == REAS_NOTHING)
            continue;
        const reas_operator *op = &noisy->operators.list.items[number];
        const reas_complex *matrix = reas_noisy_matrix(noisy, op, 0);
        reas_complex unitary[MAX_CHANNEL_ENTRIES];
        if (op->count > 1) {
            const unsigned which = drawn_unitary(noisy, number, lane->draws[members[i].draw]);
            copy_scaled(reas_noisy_matrix(noisy, op, which), op->width,
                        min_probabilities_of(noisy, number)[which], unitary);
            matrix = unitary;
        }
        if (!started && op->width == gate->support.width) {
            memcpy(product, matrix, reas_matrix_entries(op->width) * sizeof *product);
        } else {
            if (!started)
                reas_matrix_identity(product, gate->support.width);
            reas_matrix_compose(product, gate->support.qubits, gate->support.width, matrix,
                                reas_partition_support(partition, op).qubits, op->width);
        }
        started = true;
    }
    if (!started)
        reas_matrix_identity(product, gate->support.width);
}

static void make_matrix(const reas_runner *r, const reas_subsystem *subsystem,
                        const reas_fused_gate *gate, const reas_lane *lane, void *out) {
    const reas_member *members = subsystem->members.items + gate->first_member;
    compose(r->partition, members, gate, lane, subsystem->engine->prepare ? r->plain : out);
    if (subsystem->engine->prepare)
        subsystem->engine->prepare(r->kernels, &gate->support, r->plain, out);
}

static const void *gate_matrix(const reas_runner *r, const reas_subsystem *subsystem,
                               const reas_fused_gate *gate, const reas_lane *lane) {
    if (gate->first_slot == REAS_NOTHING ||
        (gate->random && !gate->state_dependent &&
         !drew_the_usual(r->partition->noisy, subsystem->members.items + gate->first_member,
                         gate->num_members, lane))) {
        make_matrix(r, subsystem, gate, lane, lane->matrix);
        return lane->matrix;
    }
    size_t slot = 0;
    for (uint32_t i = 0; i < gate->num_selectors; i++) {
        const reas_selector selector = subsystem->selectors.items[gate->first_selector + i];
        slot |= (size_t)lane->choices[selector.step] << selector.shift;
    }
    void *matrix = r->cache + gate->table + slot * gate->slot_size;
    if (!r->made[gate->first_slot + slot]) {
        make_matrix(r, subsystem, gate, lane, matrix);
        r->made[gate->first_slot + slot] = true;
    }
    return matrix;
}

/* A fence being run. */
typedef struct kraus_draw {
    const reas_noisy_program *noisy;
    const reas_subsystem *subsystem;
    reas_state *state;
    reas_support support;
    bool probed;
    double pauli_values[MAX_CHANNEL_ENTRIES * REAS_MAX_LANES]; /* the state on its qubits */
} kraus_draw;

static reas_status probe(kraus_draw *f) {
    const size_t count = reas_matrix_entries(f->support.width);
    reas_factor factors[MAX_CHANNEL_ENTRIES][2];
    reas_local_pauli paulis[MAX_CHANNEL_ENTRIES];
    for (size_t i = 0; i < count; i++) {
        paulis[i] = (reas_local_pauli){factors[i], 0};
        for (unsigned bit = 0; bit < f->support.width; bit++) {
            const unsigned letter =
                reas_masks_letter(reas_masks_numbered(i, f->support.width), bit);
            if (letter)
                factors[i][paulis[i].count++] = (reas_factor){f->support.qubits[bit], letter};
        }
    }
    f->probed = true;
    return f->subsystem->engine->expect(f->state, paulis, count, f->pauli_values);
}

/* The squared norm that the Kraus operator leaves of a lane. */
static double weight_after(const kraus_draw *f, unsigned lane, const reas_complex *kraus) {
    const unsigned width = f->support.width;
    reas_complex gram[MAX_CHANNEL_ENTRIES] = {0};
    reas_matrix_add_gram(kraus, width, gram);
    double sum = 0;
    for (size_t i = 0; i < reas_matrix_entries(width); i++)
        sum += reas_matrix_pauli_trace(gram, width, reas_masks_numbered(i, width)) *
               f->pauli_values[i * f->state->lanes + lane];
    return sum / (1 << width);
}

/* Draws one of an operator's matrices for a lane, and scales it to keep the state's norm near 1. */
static reas_status draw_kraus(kraus_draw *f, unsigned lane, uint32_t number, double draw,
                              unsigned *which, reas_complex *out) {
    const reas_operator *op = &f->noisy->operators.list.items[number];
    const double *min_probabilities = min_probabilities_of(f->noisy, number);
    *which = pick(min_probabilities, op->count, &draw);
    double weight = *which < op->count ? min_probabilities[*which] : 0;
    if (*which == op->count) {
        if (!f->probed)
            REAS_TRY(probe(f));
        double weights[REAS_MAX_KRAUS] = {0}, excess[REAS_MAX_KRAUS];
        unsigned likeliest = 0;
        for (unsigned k = 0; k < op->count; k++) {
            weights[k] = weight_after(f, lane, reas_noisy_matrix(f->noisy, op, k));
            excess[k] = fmax(0, weights[k] / f->pauli_values[lane] - min_probabilities[k]);
            likeliest = weights[k] > weights[likeliest] ? k : likeliest;
        }
        *which = pick(excess, op->count, &draw);
        *which = *which < op->count ? *which : likeliest; /* only by rounding */
        weight = weights[*which];
    }
    if (!f->noisy->kraus_info[number].mixed_unitary)
        f->support.unitarity = REAS_MAX(
            f->support.unitarity, f->probed || *which ? REAS_COLLAPSING : REAS_NEARLY_UNITARY);
    copy_scaled(reas_noisy_matrix(f->noisy, op, *which), op->width, weight, out);
    return REAS_OK;
}

static void record(const reas_noise *noise, const reas_op *measure, unsigned outcome, double draw,
                   uint64_t *clbits) {
    outcome ^= draw < reas_noise_readout(noise, measure->qubits[0])->flip[outcome];
    uint64_t *word = &clbits[measure->clbit / 64];
    *word = (*word & ~(UINT64_C(1) << measure->clbit % 64)) | (uint64_t)outcome
                                                                  << measure->clbit % 64;
}

static reas_status fence_matrix(reas_runner *r, kraus_draw *f, reas_member member, unsigned index,
                                reas_complex *out) {
    const reas_lane *lane = &r->lanes[index];
    const reas_program *program = f->noisy->program;
    const reas_action *action = &f->noisy->actions.items[member.action];
    const uint32_t number = chosen_operator(action, lane);
    const bool met =
        !action->conditioned ||
        reas_condition_holds(program->variants,
                             reas_step_variant(program, action->step, 0)->condition, lane->clbits);
    if (number == REAS_NOTHING || !met) {
        reas_matrix_identity(out, f->support.width);
        return REAS_OK;
    }
    unsigned which = 0;
    REAS_TRY(
        draw_kraus(f, index, number, action->random ? lane->draws[member.draw] : 0, &which, out));
    if (action->measures)
        record(f->noisy->noise, reas_step_variant(program, action->step, 0), which,
               lane->draws[member.draw + 1], lane->clbits);
    return REAS_OK;
}

static reas_status apply(const reas_subsystem *subsystem, reas_state *state,
                         const reas_support *support, const void **matrices, unsigned used) {
    for (unsigned lane = used; lane < state->lanes; lane++)
        matrices[lane] = matrices[0];
    return subsystem->engine->apply(state, support, matrices);
}

static reas_status run_fence(reas_runner *r, const reas_subsystem *subsystem,
                             const reas_fused_gate *gate, reas_state *state, unsigned used) {
    kraus_draw f;
    f.noisy = r->partition->noisy;
    f.subsystem = subsystem;
    f.state = state;
    f.support = gate->support;
    f.support.unitarity = REAS_UNITARY;
    f.probed = false;
    const void *matrices[REAS_MAX_LANES] = {0};
    for (unsigned lane = 0; lane < used; lane++) {
        void *out = r->lanes[lane].matrix;
        REAS_TRY(fence_matrix(r, &f, subsystem->members.items[gate->first_member], lane,
                              subsystem->engine->prepare ? r->plain : out));
        if (subsystem->engine->prepare)
            subsystem->engine->prepare(r->kernels, &f.support, r->plain, out);
        matrices[lane] = out;
    }
    return apply(subsystem, state, &f.support, matrices, used);
}

/* A weak channel most often draws its first Kraus operator, and then runs like any gate. */
static bool needs_care(const reas_runner *r, const reas_subsystem *subsystem,
                       const reas_fused_gate *gate, unsigned used) {
    const reas_member *member = &subsystem->members.items[gate->first_member];
    bool usual = !r->partition->noisy->actions.items[member->action].conditioned;
    for (unsigned lane = 0; usual && lane < used; lane++)
        usual = drew_the_usual(r->partition->noisy, member, 1, &r->lanes[lane]);
    return !usual;
}

reas_status reas_runner_run(reas_runner *runner, const reas_subsystem *subsystem, reas_state *state,
                            unsigned used) {
    const void *matrices[REAS_MAX_LANES] = {0};
    for (size_t i = 0; i < subsystem->gates.count; i++) {
        const reas_fused_gate *gate = &subsystem->gates.items[i];
        REAS_TRY(reas_watch_check(state->setup.watch));
        if (gate->state_dependent && needs_care(runner, subsystem, gate, used)) {
            REAS_TRY(run_fence(runner, subsystem, gate, state, used));
            continue;
        }
        for (unsigned lane = 0; lane < used; lane++)
            matrices[lane] = gate_matrix(runner, subsystem, gate, &runner->lanes[lane]);
        REAS_TRY(apply(subsystem, state, &gate->support, matrices, used));
    }
    return REAS_OK;
}
