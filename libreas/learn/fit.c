/* The rates of a layer's generators, from the decays of its strings, by non-negative least squares.
 * Their errors come from solving for each part of the instances' pull on those decays. */
#include <math.h>

#include "estimate/counts.h"
#include "learn/decays.h"
#include "learn/equations.h"
#include "learn/model.h"

/* A string is far off if its residual is this part of its decay. */
#define FAR_OFF 0.25

typedef struct {
    const reas_learning_plan *plan;
    reas_decays decays;
    reas_equation_writer writer;
    /* One for each decay, in units of its error. */
    reas_sparse equations;
    double *side;
    reas_sides *side_pulls;
    reas_sparse single_decays; /* r(Q) for each Q on one site */
    double *rates;             /* by generator, as the next */
    reas_sides *rate_pulls;
} fitter;

static reas_local_pauli on_qubits(const reas_cycles *cycles, reas_local_pauli on_sites) {
    return (reas_local_pauli){
        {cycles->qubits.items[on_sites.qubits[0]], cycles->qubits.items[on_sites.qubits[1]]},
        on_sites.pair};
}

static reas_status write_equations(fitter *work) {
    REAS_TRY(REAS_NEW(work->side, work->decays.count));
    REAS_TRY(REAS_NEW(work->side_pulls, work->decays.count));
    for (size_t i = 0; i < work->decays.count; i++) {
        const reas_decay *decay = &work->decays.items[i];
        const double weight = 1 / sqrt(decay->variance);
        REAS_TRY(reas_write_echo_row(&work->writer, decay->string, weight, &work->equations));
        if (reas_local_weight(decay->string) == 1)
            REAS_TRY(reas_write_decay_row(&work->writer, decay->string, 1, &work->single_decays));
        work->side[i] = weight * decay->rate;
        for (unsigned part = 0; part < REAS_SIDES; part++)
            work->side_pulls[i].of[part] = weight * decay->pulls.of[part];
    }
    return REAS_OK;
}

/* No generator's rate is much above the fastest decay. As a prior that is too weak to matter, but
 * for what the data leave open. */
static double choose_ridge(const reas_decays *decays) {
    double widest = 0;
    for (size_t i = 0; i < decays->count; i++)
        widest = fmax(widest, decays->items[i].rate + sqrt(decays->items[i].variance));
    return widest > 0 ? pow(4 / widest, 2) : 1;
}

static double size_of(const reas_sides *pulls) {
    double squares = 0;
    for (unsigned part = 0; part < REAS_SIDES; part++)
        squares += pulls->of[part] * pulls->of[part];
    return sqrt(squares);
}

static double typical_decay_error(const fitter *work) {
    const reas_sparse *rows = &work->single_decays;
    double squares = 0;
    for (size_t row = 0, next = 0; row < rows->row_ends.count; row++) {
        reas_sides pulls = {{0}};
        for (; next < rows->row_ends.items[row]; next++)
            for (unsigned part = 0; part < REAS_SIDES; part++)
                pulls.of[part] += rows->entries.items[next].value *
                                  work->rate_pulls[rows->entries.items[next].column].of[part];
        squares += pow(size_of(&pulls), 2);
    }
    return sqrt(squares / (double)rows->row_ends.count);
}

static reas_fit_quality judge(const fitter *work) {
    const reas_cycles *cycles = &work->plan->cycles;
    reas_fit_quality quality = {.decay_error = typical_decay_error(work)};
    double chi_square = 0, freedom = 0, signal = 0;
    for (size_t i = 0; i < work->decays.count; i++) {
        const reas_decay *decay = &work->decays.items[i];
        if (decay->is_lost) {
            if (quality.num_lost++ == 0)
                quality.worst = on_qubits(cycles, decay->string);
            continue;
        }
        const double residual =
            fabs(reas_sparse_row_times(&work->equations, i, work->rates) - work->side[i]);
        chi_square += residual * residual + decay->chi_square;
        signal += work->side[i] * work->side[i];
        freedom += 2;
        if (residual > quality.outlier && residual > FAR_OFF * fabs(work->side[i])) {
            quality.outlier = residual;
            quality.worst = quality.num_lost ? quality.worst : on_qubits(cycles, decay->string);
        }
    }
    for (size_t i = 0; i < work->equations.num_columns; i++)
        freedom -= work->rates[i] > 0;
    quality.misfit = chi_square / fmax(freedom, 1);
    /* Strings share their shots, so χ² scatters by more than its usual √(2 freedom). */
    const double excess = chi_square - freedom - 4 * sqrt(fmax(freedom, 1));
    quality.unexplained = excess > 0 ? sqrt(excess / fmax(signal, excess)) : 0;
    return quality;
}

static reas_status fit_layer(fitter *work, const reas_counts *counts, uint32_t number,
                             reas_noisy_layer *layer) {
    const reas_cycles *cycles = &work->plan->cycles;
    const size_t count = reas_num_generators(cycles);
    work->equations.num_columns = work->single_decays.num_columns = count;
    REAS_TRY(reas_measure_decays(work->plan, counts, number, &work->decays));
    REAS_TRY(reas_equation_writer_start(&work->writer, work->plan, number));
    REAS_TRY(write_equations(work));
    REAS_TRY(REAS_NEW(work->rates, count));
    REAS_TRY(REAS_NEW(work->rate_pulls, count));
    const double ridge = choose_ridge(&work->decays);
    REAS_TRY(reas_solve_nonnegative(&work->equations, ridge, work->side, work->rates));
    /* Without the bound at 0, or a rate that rests on it would seem exact. */
    REAS_TRY(reas_solve_sides(&work->equations, ridge, work->side_pulls, work->rate_pulls));
    for (size_t i = 0; i < count; i++)
        REAS_TRY(reas_noisy_layer_add(layer, on_qubits(cycles, reas_generator_at(cycles, i)),
                                      work->rates[i], size_of(&work->rate_pulls[i])));
    layer->uses = work->plan->angles[number].uses;
    layer->quality = judge(work);
    return REAS_OK;
}

static reas_status add_layer(const reas_learning_plan *plan, const reas_counts *counts,
                             uint32_t number, reas_layer_noise *noise) {
    reas_noisy_layer *layer = NULL;
    REAS_TRY(
        reas_layer_noise_open(noise, reas_distinct_gates(&plan->cycles.layers, number), &layer));
    fitter work = {.plan = plan};
    const reas_status status = fit_layer(&work, counts, number, layer);
    free(work.decays.items);
    reas_equation_writer_release(&work.writer);
    reas_sparse_release(&work.equations);
    reas_sparse_release(&work.single_decays);
    free(work.side);
    free(work.side_pulls);
    free(work.rates);
    free(work.rate_pulls);
    return status;
}

reas_status reas_learning_plan_fit(const reas_learning_plan *plan, const reas_counts *counts,
                                   reas_layer_noise **out) {
    REAS_REQUIRE(plan);
    REAS_REQUIRE(counts);
    REAS_REQUIRE(out);
    REAS_TRY(reas_counts_check_shape(counts, "learning plan", reas_num_sites(&plan->cycles),
                                     reas_learning_num_groups(plan) * plan->instances));
    reas_layer_noise *noise = NULL;
    reas_status status = reas_layer_noise_new(&noise);
    for (uint32_t layer = 0; status == REAS_OK && layer < reas_num_layers(&plan->cycles); layer++)
        status = add_layer(plan, counts, layer, noise);
    return REAS_HAND_OUT(status, noise, out, reas_layer_noise_free);
}
