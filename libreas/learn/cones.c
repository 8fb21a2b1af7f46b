#include "learn/cones.h"

#include <math.h>

/* A part of a Pauli that a gate turns by less than this is rounding. */
#define ROUNDING 1e-12
#define MOST_BYTES 0x1p30
enum { NUM_LETTERS = 3 };

/* The sets of one site, by letter less 1. */
static uint64_t *sets_at(const reas_cones *cones, size_t cycle, size_t site) {
    return cones->sets + (cycle * cones->num_sites + site) * NUM_LETTERS * cones->words;
}

/* Whether `gates` turn part of the letter `before` into the letter `after`. */
static bool turns_into(reas_su2 gates, unsigned before, unsigned after) {
    /* The rotation matrix of a unit quaternion, whose axes are in the order of the letters. */
    const double w = creal(gates.top), x = -cimag(gates.bottom), y = creal(gates.bottom),
                 z = -cimag(gates.top);
    const double matrix[NUM_LETTERS][NUM_LETTERS] = {
        {w * w + x * x - y * y - z * z, 2 * (x * z + w * y), 2 * (x * y - w * z)},
        {2 * (x * z - w * y), w * w - x * x - y * y + z * z, 2 * (y * z + w * x)},
        {2 * (x * y + w * z), 2 * (y * z - w * x), w * w - x * x + y * y - z * z}};
    return fabs(matrix[after - 1][before - 1]) > ROUNDING;
}

static void undo_slot(const reas_cones *cones, reas_su2 gates, uint64_t *sets) {
    bool turns[NUM_LETTERS][NUM_LETTERS];
    for (unsigned before = 0; before < NUM_LETTERS; before++)
        for (unsigned after = 0; after < NUM_LETTERS; after++)
            turns[before][after] = turns_into(gates, before + 1, after + 1);
    for (size_t word = 0; word < cones->words; word++) {
        uint64_t earlier[NUM_LETTERS] = {0};
        for (unsigned before = 0; before < NUM_LETTERS; before++)
            for (unsigned after = 0; after < NUM_LETTERS; after++)
                earlier[before] |= turns[before][after] ? sets[after * cones->words + word] : 0;
        for (unsigned letter = 0; letter < NUM_LETTERS; letter++)
            sets[letter * cones->words + word] = earlier[letter];
    }
}

/* Any string may have the identity anywhere. */
static uint64_t may_have(const reas_cones *cones, uint64_t *const ends[2], unsigned pair,
                         size_t word) {
    uint64_t strings = UINT64_MAX;
    for (unsigned end = 0; end < 2; end++)
        if (reas_pair_letter(pair, end) != REAS_I)
            strings &= ends[end][(reas_pair_letter(pair, end) - 1) * cones->words + word];
    return strings;
}

static void undo_gate(const reas_cones *cones, const reas_op *op, uint64_t *const ends[2]) {
    const unsigned axis = reas_gates[op->gate].axis;
    const bool is_rotation = reas_gate_is(op->gate, REAS_IS_ROTATION);
    for (size_t word = 0; word < cones->words; word++) {
        uint64_t earlier[2][1 + NUM_LETTERS] = {{0}};
        for (unsigned pair = 1; pair < 16; pair++) {
            const unsigned image = is_rotation ? pair : reas_gate_conjugate(op->gate, pair);
            uint64_t strings = may_have(cones, ends, image, word);
            if (is_rotation && reas_pairs_anticommute(pair, axis))
                strings |= may_have(cones, ends, pair ^ axis, word);
            for (unsigned end = 0; end < 2; end++)
                earlier[end][reas_pair_letter(pair, end)] |= strings;
        }
        for (unsigned end = 0; end < 2; end++)
            for (unsigned letter = 0; letter < NUM_LETTERS; letter++)
                ends[end][letter * cones->words + word] = earlier[end][letter + 1];
    }
}

static void start_at_the_end(const reas_cones *cones, const reas_cycles *cycles,
                             const reas_pauli_sum *strings) {
    const size_t last = reas_num_cycles(cycles) - 1;
    for (size_t i = 0; i < strings->terms.count; i++)
        for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(strings, i));
             reas_next_factor(&walk);) {
            const uint32_t site = cycles->site_of[walk.factor.qubit];
            if (site != REAS_NO_SITE)
                sets_at(cones, last, site)[(walk.factor.letter - 1) * cones->words + i / 64] |=
                    UINT64_C(1) << i % 64;
        }
    for (uint32_t site = 0; site < reas_num_sites(cycles); site++)
        undo_slot(cones, cycles->last_slot[cycles->qubits.items[site]], sets_at(cones, last, site));
}

reas_status reas_cones_make(const reas_cycles *cycles, const reas_pauli_sum *strings,
                            reas_cones *cones) {
    *cones = (reas_cones){cycles->site_of, reas_num_sites(cycles), strings->terms.count,
                          (strings->terms.count + 63) / 64, NULL};
    const size_t num_cycles = reas_num_cycles(cycles);
    const size_t each = (size_t)reas_num_sites(cycles) * NUM_LETTERS * cones->words;
    if ((double)num_cycles * (double)each * sizeof *cones->sets > MOST_BYTES)
        return REAS_FAIL(REAS_ERROR_LIMIT, "the light cones of %zu terms pass the limit of 1 GiB",
                         strings->terms.count);
    REAS_TRY(REAS_NEW(cones->sets, num_cycles * each));
    if (num_cycles == 0)
        return REAS_OK;
    start_at_the_end(cones, cycles, strings);
    for (size_t cycle = num_cycles - 1; cycle > 0; cycle--) {
        memcpy(sets_at(cones, cycle - 1, 0), sets_at(cones, cycle, 0), each * sizeof *cones->sets);
        const reas_gate_layer layer = reas_cycle_gates(&cycles->layers, cycle);
        for (size_t i = 0; i < layer.count; i++) {
            const uint16_t *qubits = layer.gates[i].qubits;
            uint64_t *const ends[] = {sets_at(cones, cycle - 1, cycles->site_of[qubits[0]]),
                                      sets_at(cones, cycle - 1, cycles->site_of[qubits[1]])};
            undo_gate(cones, &layer.gates[i], ends);
        }
        for (uint32_t site = 0; site < reas_num_sites(cycles); site++)
            undo_slot(cones, reas_cycle_slot(cycles, cycle)[site], sets_at(cones, cycle - 1, site));
    }
    return REAS_OK;
}

void reas_cones_release(reas_cones *cones) {
    free(cones->sets);
    *cones = (reas_cones){0};
}

uint64_t reas_cones_reached(const reas_cones *cones, size_t cycle, reas_local_pauli error,
                            size_t word) {
    uint64_t reached = 0;
    for (unsigned end = 0; end < reas_local_weight(error); end++) {
        const uint64_t *sets = sets_at(cones, cycle, cones->site_of[error.qubits[end]]);
        for (unsigned letter = 1; letter <= NUM_LETTERS; letter++)
            if (letter != reas_pair_letter(error.pair, end))
                reached |= sets[(letter - 1) * cones->words + word];
    }
    return reached;
}

void reas_cones_rates(const reas_cones *cones, const reas_insertions *insertions, double *rates) {
    memset(rates, 0, cones->num_strings * sizeof *rates);
    for (size_t cycle = 0; cycle < insertions->cycle_layers.count; cycle++) {
        const uint32_t layer = insertions->cycle_layers.items[cycle];
        double before = 0;
        for (size_t i = reas_insertions_start(insertions, layer);
             i < insertions->layer_ends.items[layer]; i++) {
            const reas_insertion *choice = &insertions->choices.items[i];
            for (size_t word = 0; word < cones->words; word++)
                for (uint64_t left = reas_cones_reached(cones, cycle, choice->pauli, word); left;
                     left &= left - 1)
                    rates[64 * word + (size_t)__builtin_ctzll(left)] +=
                        choice->running_rate - before;
            before = choice->running_rate;
        }
    }
}
