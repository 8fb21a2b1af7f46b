#include "sim/trajectory/rows.h"

static void write_values(const reas_chunk *chunk, size_t instance) {
    const reas_simulation *s = chunk->plan->simulation;
    const reas_expectations *expectations = &s->expectations;
    const reas_worker *w = chunk->worker;
    const uint8_t *choices = w->choices + instance * chunk->plan->choices_size;
    const double *means = w->means + instance * expectations->paulis.count;
    for (size_t i = 0; i < s->noisy.finals.count; i++) {
        const reas_final_measurement *final = &s->noisy.finals.items[i];
        if (s->noisy.program->steps.items[final->step].kind == REAS_STEP_READOUT)
            w->frames[final->place] = choices[final->step];
    }
    for (size_t i = 0; i < expectations->strings.terms.count; i++) {
        double value = 1;
        for (size_t k = expectations->starts.items[i]; k < expectations->starts.items[i + 1]; k++)
            value *= expectations->pieces.items[k] == REAS_NOTHING
                         ? 0
                         : means[expectations->pieces.items[k]];
        for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(&expectations->strings, i));
             reas_next_factor(&walk);) {
            const reas_factor factor = walk.factor;
            value = reas_pairs_anticommute(factor.letter, w->frames[factor.qubit]) ? -value : value;
        }
        reas_expectations_record(s->observables, i, value, s->result, chunk->first_row + instance);
    }
}

static void add_readout_errors(const reas_chunk *chunk, size_t instance) {
    const reas_simulation *s = chunk->plan->simulation;
    reas_random random = reas_random_stream(s->options.seed, REAS_FOR_READOUT,
                                            s->result->instances[chunk->first_row + instance], 0);
    for (size_t i = 0; i < s->noisy.finals.count; i++) {
        const reas_final_measurement *final = &s->noisy.finals.items[i];
        const double *flip = reas_noise_readout(s->noisy.noise, final->place)->flip;
        if (final->clbit == REAS_NOTHING || (flip[0] == 0 && flip[1] == 0))
            continue;
        for (uint64_t shot = 0; shot < s->options.shots; shot++) {
            uint64_t *word = reas_chunk_outcome(chunk, instance, shot) + final->clbit / 64;
            const bool wrong = reas_random_uniform(&random) < flip[*word >> final->clbit % 64 & 1];
            *word ^= (uint64_t)wrong << final->clbit % 64;
        }
    }
}

/* Adds each distinct outcome once, in the order in which they first came. */
static reas_status write_counts(const reas_chunk *chunk, size_t instance) {
    const reas_simulation *s = chunk->plan->simulation;
    const size_t size = chunk->plan->words * sizeof(uint64_t);
    reas_keys seen = {0};
    REAS_VECTOR(uint64_t) tallies = {0};
    reas_status status = REAS_OK;
    for (uint64_t shot = 0; status == REAS_OK && shot < s->options.shots; shot++) {
        uint32_t row = 0;
        status = reas_keys_add(&seen, reas_chunk_outcome(chunk, instance, shot), size, &row);
        if (status == REAS_OK && row < tallies.count) {
            tallies.items[row]++;
        } else if (status == REAS_OK) {
            memmove(reas_chunk_outcome(chunk, instance, row),
                    reas_chunk_outcome(chunk, instance, shot), size);
            status = REAS_PUSH(tallies, 1);
        }
    }
    if (status == REAS_OK)
        status = reas_counts_add_rows(s->result->counts, chunk->first_row + instance,
                                      reas_chunk_outcome(chunk, instance, 0), tallies.items,
                                      tallies.count);
    reas_keys_release(&seen);
    free(tallies.items);
    return status;
}

reas_status reas_chunk_write_row(const reas_chunk *chunk, size_t instance) {
    write_values(chunk, instance);
    if (chunk->plan->simulation->options.shots == 0)
        return REAS_OK;
    add_readout_errors(chunk, instance);
    return write_counts(chunk, instance);
}
