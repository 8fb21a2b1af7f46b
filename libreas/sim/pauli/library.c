#include "sim/pauli/library.h"

#include "pauli/gates.h"
#include "sim/memory_limit.h"

/* The first word of a recipe. */
enum { FROM_KRAUS, EVALUATED, CHOSEN, DRAW, PRODUCT };
enum { NUM_DIGITS = 4 };

typedef REAS_VECTOR(uint32_t) recipe;

void reas_library_release(reas_transfer_library *library) {
    for (size_t i = 0; i < library->transfers.count; i++)
        reas_transfer_release(&library->transfers.items[i]);
    free(library->transfers.items);
    reas_keys_release(&library->recipes);
    for (size_t i = 0; i < REAS_COUNT(library->sums); i++)
        reas_column_sum_release(&library->sums[i]);
}

/* Gives the recipe's number. If it is new, points `fresh` at its empty transfer; else at NULL. */
static reas_status look_up(reas_transfer_library *library, const uint32_t *words, size_t count,
                           uint32_t *number, reas_transfer **fresh) {
    *fresh = NULL;
    REAS_TRY(reas_keys_add(&library->recipes, words, count * sizeof *words, number));
    if (*number < library->transfers.count)
        return REAS_OK;
    for (size_t i = 0; *number == 0 && i < REAS_COUNT(library->sums); i++)
        REAS_TRY(reas_column_sum_start(&library->sums[i], REAS_MAX_TRANSFER_WIDTH));
    REAS_TRY(REAS_PUSH(library->transfers, (reas_transfer){0}));
    library->bytes += count * sizeof *words;
    *fresh = &library->transfers.items[*number];
    return REAS_OK;
}

/* A transfer is held twice in the end: as it is here, and as the propagation applies it. */
static reas_status account(reas_transfer_library *library, size_t num_entries) {
    library->bytes += 2 * (num_entries + 1) * sizeof(reas_transfer_entry);
    return reas_check_memory("the Pauli transfer matrices", (double)library->bytes,
                             library->memory_limit);
}

static reas_status push_column(reas_transfer_library *library, reas_transfer *transfer,
                               reas_column_sum *sum) {
    REAS_TRY(account(library, sum->count));
    return reas_transfer_push_column(transfer, sum);
}

static reas_status find_kraus(reas_transfer_library *library, const reas_complex *kraus,
                              unsigned count, unsigned width, recipe *words, uint32_t *number) {
    const size_t num_words = count * reas_matrix_entries(width) * sizeof *kraus / sizeof(uint32_t);
    REAS_TRY(REAS_PUSH(*words, FROM_KRAUS));
    REAS_TRY(REAS_PUSH(*words, width));
    REAS_TRY(REAS_APPEND(*words, kraus, num_words));
    reas_transfer *fresh;
    REAS_TRY(look_up(library, words->items, words->count, number, &fresh));
    if (!fresh)
        return REAS_OK;
    REAS_TRY(reas_transfer_from_kraus(kraus, count, width, fresh));
    return account(library, fresh->entries.count);
}

reas_status reas_library_kraus(reas_transfer_library *library, const reas_complex *kraus,
                               unsigned count, unsigned width, uint32_t *number) {
    recipe words = {0};
    const reas_status status = find_kraus(library, kraus, count, width, &words, number);
    free(words.items);
    return status;
}

reas_status reas_library_evaluate(reas_transfer_library *library, const reas_site_state *states,
                                  reas_placed_transfer *gate) {
    enum { STATE_WORDS = sizeof *states / sizeof(uint32_t) };
    const uint32_t of = gate->transfer;
    uint32_t words[2 + REAS_MAX_TRANSFER_WIDTH * STATE_WORDS] = {EVALUATED, of};
    for (unsigned k = 0; k < gate->width; k++)
        memcpy(words + 2 + k * STATE_WORDS, &states[gate->sites[k]], sizeof *states);
    reas_transfer *fresh;
    REAS_TRY(look_up(library, words, 2 + gate->width * STATE_WORDS, &gate->transfer, &fresh));
    if (!fresh)
        return REAS_OK;
    fresh->width = gate->width;
    for (uint32_t pattern = 0; pattern < reas_num_patterns(gate->width); pattern++) {
        const reas_transfer_column column =
            reas_transfer_of(&library->transfers.items[of], pattern);
        for (size_t i = 0; i < column.count; i++) {
            double value = column.entries[i].weight;
            for (unsigned k = 0; k < gate->width; k++)
                value *= states[gate->sites[k]]
                             .values[reas_pattern_letter(column.entries[i].pattern, k)];
            reas_column_sum_add(library->sums, 0, value);
        }
        REAS_TRY(push_column(library, fresh, library->sums));
    }
    return REAS_OK;
}

/* The sign that `letters` stand for, where their sites hold `bits`. */
static double sign_of(unsigned letters, unsigned bits) {
    return __builtin_parity(letters & bits) ? -1 : 1;
}

/* Adds what becomes of `pattern` under one choice. That the choice is this one is itself a function
 * of it: the mean of its four signs, each times its value there. */
static void add_variant(const reas_transfer *variant, unsigned choice, uint32_t pattern,
                        unsigned width, reas_column_sum *sum) {
    const reas_transfer_entry same = {pattern % reas_num_patterns(width), 1};
    const reas_transfer_column column =
        variant ? reas_transfer_of(variant, same.pattern) : (reas_transfer_column){&same, 1};
    for (unsigned letter = 0; letter < REAS_MAX_VARIANTS; letter++) {
        const double share =
            sign_of(reas_pattern_letter(pattern, width) ^ letter, choice) / REAS_MAX_VARIANTS;
        for (size_t i = 0; i < column.count; i++)
            reas_column_sum_add(sum, column.entries[i].pattern | letter << 2 * width,
                                share * column.entries[i].weight);
    }
}

reas_status reas_library_chosen(reas_transfer_library *library,
                                const uint32_t variants[REAS_MAX_VARIANTS], unsigned width,
                                uint32_t *number) {
    const uint32_t words[] = {CHOSEN, width, variants[0], variants[1], variants[2], variants[3]};
    reas_transfer *fresh;
    REAS_TRY(look_up(library, words, REAS_COUNT(words), number, &fresh));
    if (!fresh)
        return REAS_OK;
    fresh->width = width + 1;
    for (uint32_t pattern = 0; pattern < reas_num_patterns(fresh->width); pattern++) {
        for (unsigned choice = 0; choice < REAS_MAX_VARIANTS; choice++) {
            const uint32_t variant = variants[choice];
            add_variant(variant == REAS_NOTHING ? NULL : &library->transfers.items[variant], choice,
                        pattern, width, library->sums);
        }
        REAS_TRY(push_column(library, fresh, library->sums));
    }
    return REAS_OK;
}

/* The frames that the rule leaves, and above them its choice. One frame is named twice. */
static unsigned outcome_of(const reas_frame_rule *rule, unsigned num_frames, unsigned frames,
                           unsigned digit) {
    if (num_frames == 2)
        return rule->entries[frames | digit << 4];
    const unsigned entry = rule->entries[frames | frames << 2 | digit << 4];
    return (entry & 3) | entry >> 4 << 2;
}

reas_status reas_library_draw(reas_transfer_library *library, const reas_frame_rule *rule,
                              unsigned num_frames, bool keeps_choice, uint32_t *number) {
    uint32_t words[3 + sizeof *rule / sizeof(uint32_t)] = {DRAW, num_frames, keeps_choice};
    memcpy(words + 3, rule, sizeof *rule);
    reas_transfer *fresh;
    REAS_TRY(look_up(library, words, REAS_COUNT(words), number, &fresh));
    if (!fresh)
        return REAS_OK;
    const unsigned num_states = reas_num_patterns(num_frames);
    fresh->width = num_frames + keeps_choice;
    for (uint32_t pattern = 0; pattern < reas_num_patterns(fresh->width); pattern++) {
        for (unsigned frames = 0; frames < num_states; frames++) {
            double mean = 0;
            for (unsigned digit = 0; digit < NUM_DIGITS; digit++)
                mean += sign_of(pattern, outcome_of(rule, num_frames, frames, digit)) / NUM_DIGITS;
            for (unsigned letters = 0; mean != 0 && letters < num_states; letters++)
                reas_column_sum_add(library->sums, letters,
                                    mean * sign_of(letters, frames) / num_states);
        }
        REAS_TRY(push_column(library, fresh, library->sums));
    }
    return REAS_OK;
}

/* Where a part's site is in the product; the one that the product lacks comes last. */
static unsigned position_in(const reas_placed_transfer *whole, uint32_t site) {
    return reas_position(whole->sites, whole->width, site);
}

/* Moves the sum `from` through a part, into `to`. */
static void apply_part(const reas_transfer *transfer, const unsigned *positions,
                       reas_column_sum *from, reas_column_sum *to) {
    for (size_t i = 0; i < from->count; i++) {
        const uint32_t pattern = from->patterns[i];
        uint32_t own = 0, rest = pattern;
        for (unsigned k = 0; k < transfer->width; k++) {
            own |= reas_pattern_letter(pattern, positions[k]) << 2 * k;
            rest &= ~(UINT32_C(3) << 2 * positions[k]);
        }
        const reas_transfer_column column = reas_transfer_of(transfer, own);
        for (const reas_transfer_entry *e = column.entries; e < column.entries + column.count;
             e++) {
            uint32_t image = rest;
            for (unsigned k = 0; k < transfer->width; k++)
                image |= reas_pattern_letter(e->pattern, k) << 2 * positions[k];
            reas_column_sum_add(to, image, e->weight * from->weights[pattern]);
        }
        from->weights[pattern] = 0;
        from->listed[pattern] = false;
    }
    from->count = 0;
}

static reas_status find_product(reas_transfer_library *library, const reas_placed_transfer *parts,
                                size_t count, recipe *words, reas_placed_transfer *whole) {
    REAS_TRY(REAS_PUSH(*words, PRODUCT));
    REAS_TRY(REAS_PUSH(*words, whole->width));
    for (const reas_placed_transfer *part = parts; part < parts + count; part++) {
        REAS_TRY(REAS_PUSH(*words, part->transfer));
        for (unsigned k = 0; k < part->width; k++)
            REAS_TRY(REAS_PUSH(*words, position_in(whole, part->sites[k])));
    }
    reas_transfer *fresh;
    REAS_TRY(look_up(library, words->items, words->count, &whole->transfer, &fresh));
    if (!fresh)
        return REAS_OK;
    fresh->width = whole->width;
    for (uint32_t pattern = 0; pattern < reas_num_patterns(whole->width); pattern++) {
        reas_column_sum_add(&library->sums[count % 2], pattern, 1);
        for (size_t i = count; i-- > 0;) {
            unsigned positions[REAS_MAX_TRANSFER_WIDTH] = {0};
            for (unsigned k = 0; k < parts[i].width; k++)
                positions[k] = position_in(whole, parts[i].sites[k]);
            apply_part(&library->transfers.items[parts[i].transfer], positions,
                       &library->sums[(i + 1) % 2], &library->sums[i % 2]);
        }
        REAS_TRY(push_column(library, fresh, &library->sums[0]));
    }
    return REAS_OK;
}

reas_status reas_library_product(reas_transfer_library *library, const reas_placed_transfer *parts,
                                 size_t count, reas_placed_transfer *whole) {
    recipe words = {0};
    const reas_status status = find_product(library, parts, count, &words, whole);
    free(words.items);
    return status;
}
