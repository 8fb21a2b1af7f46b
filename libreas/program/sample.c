/* Frames, digits and choices take a byte each, so that one word carries eight steps. */
#include "program/sample.h"

#include "base/random.h"
#include "program/bundles.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the stream is defined little-endian");

enum { STEPS_PER_WORD = REAS_STEPS_PER_WORD, DIGITS_PER_WORD = 32 };
#define EACH_BYTE UINT64_C(0x0101010101010101)
#define LOW_PAIRS (3 * EACH_BYTE)

static size_t padded_steps(const reas_program *program) {
    return (program->steps.count + DIGITS_PER_WORD - 1) / DIGITS_PER_WORD * DIGITS_PER_WORD;
}

/* A bundle reads and writes a few bytes past its own steps. */
static size_t buffer_size(const reas_program *program) {
    return padded_steps(program) + STEPS_PER_WORD;
}

/* The choices, the digits and the frames. */
size_t reas_program_choices_size(const reas_program *program) {
    return 2 * buffer_size(program) + program->frame_qubits.count + 1;
}

static uint64_t load(const uint8_t *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static void store(uint8_t *bytes, uint64_t word) {
    memcpy(bytes, &word, sizeof word);
}

static unsigned code_rows(const reas_program *program) {
    return program->set_size ? (unsigned)__builtin_ctz(program->set_size) : 0;
}

reas_status reas_program_start_code(reas_program *program) {
    const size_t count = padded_steps(program) / DIGITS_PER_WORD * code_rows(program);
    REAS_TRY(REAS_NEW(program->code.items, count));
    program->code.count = program->code.capacity = count;
    return REAS_OK;
}

/* Step s takes its digit from word s / 32 of the stream: byte s % 8, bits 2 (s / 8 % 4) and up. */
void reas_program_set_columns(reas_program *program, size_t step, const uint8_t columns[2]) {
    uint64_t *words = program->code.items + step / DIGITS_PER_WORD * code_rows(program);
    const size_t shift = 8 * (step % STEPS_PER_WORD) + 2 * (step / STEPS_PER_WORD % 4);
    for (unsigned row = 0; row < code_rows(program); row++)
        words[row] |= (uint64_t)((columns[0] >> row & 1) | (columns[1] >> row & 1) << 1) << shift;
}

static void draw_digits(const reas_program *program, uint64_t index, uint8_t *digits) {
    const unsigned rows = code_rows(program);
    reas_random random = reas_random_stream(program->seed, REAS_FOR_FRAMES, index >> rows, 0);
    for (size_t at = 0, end = padded_steps(program); at < end; at += DIGITS_PER_WORD) {
        uint64_t word = reas_random_word(&random);
        for (unsigned row = 0; row < rows; row++)
            word ^= program->code.items[at / DIGITS_PER_WORD * rows + row] & -(index >> row & 1);
#pragma GCC unroll 4
        for (unsigned part = 0; part < 4; part++)
            store(digits + at + STEPS_PER_WORD * part, word >> 2 * part & LOW_PAIRS);
    }
}

static void draw_insertions(const reas_program *program, uint64_t index, uint8_t *digits) {
    const uint32_t *first_steps = program->insertions.first_steps.items;
    for (size_t cycle = 0; cycle < program->insertions.first_steps.count; cycle++)
        memset(digits + first_steps[cycle], REAS_I, program->frame_qubits.count);
    reas_insertion_walk walk = reas_walk_insertions(&program->insertions, program->seed, index);
    while (reas_next_insertion(&walk))
        for (unsigned end = 0; end < reas_local_weight(walk.pauli); end++) {
            const size_t frame = reas_program_frame_of(program, walk.pauli.qubits[end]);
            digits[first_steps[walk.cycle] + frame] ^= reas_pair_letter(walk.pauli.pair, end);
        }
}

/* A rule is affine: its entry is `base`, plus one column for each input bit that is set. */
typedef struct {
    uint64_t base, first[2], second[2], digit[2];
} affine_rule;

static affine_rule columns_of(const reas_frame_rule *rule) {
    const uint8_t *entries = rule->entries;
    return (affine_rule){entries[0] * EACH_BYTE,
                         {entries[1] ^ entries[0], entries[2] ^ entries[0]},
                         {entries[4] ^ entries[0], entries[8] ^ entries[0]},
                         {entries[16] ^ entries[0], entries[32] ^ entries[0]}};
}

/* What the two low bits of each byte add to its entry. */
static uint64_t contribution(uint64_t inputs, const uint64_t columns[2]) {
    return (inputs & EACH_BYTE) * columns[0] ^ (inputs >> 1 & EACH_BYTE) * columns[1];
}

static void advance_singles(affine_rule rule, size_t count, const uint8_t *digits, uint8_t *frames,
                            uint8_t *choices) {
    const uint64_t both[] = {rule.first[0] ^ rule.second[0], rule.first[1] ^ rule.second[1]};
    for (size_t at = 0; at < count; at += STEPS_PER_WORD) {
        const uint64_t entries = rule.base ^ contribution(load(frames + at), both) ^
                                 contribution(load(digits + at), rule.digit);
        store(frames + at, entries & LOW_PAIRS);
        store(choices + at, entries >> 4 & LOW_PAIRS);
    }
}

static void advance_pairs(affine_rule rule, size_t count, const uint8_t *digits, uint8_t *frames,
                          uint8_t *choices) {
    typedef uint16_t pairs __attribute__((vector_size(16)));
    typedef uint8_t bytes __attribute__((vector_size(8)));
    for (size_t at = 0; at < count; at += STEPS_PER_WORD) {
        pairs both;
        memcpy(&both, frames + 2 * at, sizeof both);
        const uint64_t entries =
            rule.base ^ contribution(load(digits + at), rule.digit) ^
            contribution((uint64_t) __builtin_convertvector(both, bytes), rule.first) ^
            contribution((uint64_t) __builtin_convertvector(both >> 8, bytes), rule.second);
        const pairs widened = __builtin_convertvector((bytes)entries, pairs);
        both = (widened | widened << 6) & 0x0303;
        memcpy(frames + 2 * at, &both, sizeof both);
        store(choices + at, entries >> 4 & LOW_PAIRS);
    }
}

static void advance_bundle(const reas_bundle_table *table, reas_bundle bundle,
                           const uint8_t *digits, uint8_t *frames, uint8_t *choices) {
    uint32_t four;
    memcpy(&four, digits, sizeof four);
    four |= four >> 6;
    const uint64_t entry =
        table->by_frames[frames[bundle.frames[0]] | frames[bundle.frames[1]] << 2] ^
        table->by_digits[0][four & 15] ^ table->by_digits[1][four >> 16 & 15];
    memcpy(choices, &entry, sizeof four);
    frames[bundle.frames[1]] = (uint8_t)(entry >> 40);
    frames[bundle.frames[0]] = (uint8_t)(entry >> 32);
}

void reas_program_choose(const reas_program *program, uint64_t index, uint8_t *choices) {
    const reas_bundle *bundle = program->bundles.items;
    const reas_bundle_table *tables = program->tables.items;
    uint8_t *digits = choices + buffer_size(program), *frames = digits + buffer_size(program);
    memset(frames - STEPS_PER_WORD, 0, STEPS_PER_WORD + program->frame_qubits.count + 1);
    draw_digits(program, index, digits);
    if (program->insertions.first_steps.count > 0)
        draw_insertions(program, index, digits);
    for (size_t i = 0, at = 0; i <= program->rows.count; i++) {
        const reas_step_row row = reas_program_row(program, i);
        for (; at < row.first; at += bundle++->count)
            advance_bundle(&tables[bundle->table], *bundle, digits + at, frames, choices + at);
        if (row.count == 0)
            break;
        const reas_step *step = &program->steps.items[at];
        const affine_rule rule = columns_of(&program->rules.items[step->rule]);
        if (reas_row_width(step) == 1)
            advance_singles(rule, row.count, digits + at, frames + step->frames[0], choices + at);
        else
            advance_pairs(rule, row.count, digits + at, frames + step->frames[0], choices + at);
        at += row.count;
    }
}

reas_status reas_program_draw(const reas_program *program, uint64_t index, uint8_t **choices) {
    *choices = malloc(reas_program_choices_size(program));
    if (!*choices)
        return REAS_OUT_OF_MEMORY();
    reas_program_choose(program, index, *choices);
    return REAS_OK;
}
