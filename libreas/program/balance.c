/* The columns are chosen step by step, so that the two of a frame are independent of each other and
 * of each neighbour's. Then every error on one qubit, or on two neighbours, cancels. Beyond that
 * they are random, or else errors at different times would be correlated. */
#include "program/balance.h"

#include "base/graph.h"
#include "base/random.h"
#include "program/sample.h"

enum { NUM_TRIES = 24, MOST_NEIGHBOURS = 8 };

/* The columns of a frame's X and Z bits, or of a digit's two. */
typedef struct {
    uint8_t bits[2];
} columns;

typedef struct {
    reas_program *program;
    reas_graph neighbours;
    columns *frames;
    reas_random random;
} coder;

/* A rule's inputs, in the order of its index. */
enum { FIRST_FRAME, SECOND_FRAME, DIGIT, NUM_INPUTS };

/* Follows the columns through the linear part of a rule. */
static columns image_of(const reas_frame_rule *rule, const columns inputs[NUM_INPUTS],
                        unsigned output) {
    columns image = {{0, 0}};
    for (unsigned input = 0; input < 2 * NUM_INPUTS; input++) {
        const unsigned reached = (rule->entries[1 << input] ^ rule->entries[0]) >> 2 * output;
        for (unsigned bit = 0; bit < 2; bit++)
            image.bits[bit] ^= reached >> bit & 1 ? inputs[input / 2].bits[input % 2] : 0;
    }
    return image;
}

/* The columns of the three Paulis, as a set. */
static uint64_t span_of(columns frame) {
    return UINT64_C(1) << frame.bits[0] | UINT64_C(1) << frame.bits[1] |
           UINT64_C(1) << (frame.bits[0] ^ frame.bits[1]);
}

/* The columns that a frame should keep clear of. */
typedef struct {
    uint64_t neighbours, their_x, own_last;
} surroundings;

static surroundings look_around(const coder *work, uint16_t frame) {
    surroundings around = {.own_last = span_of(work->frames[frame])};
    const uint32_t count = REAS_MIN(reas_graph_degree(&work->neighbours, frame), MOST_NEIGHBOURS);
    for (uint32_t i = 0; i < count; i++) {
        const columns other = work->frames[reas_graph_neighbour(&work->neighbours, frame, i)];
        around.neighbours |= span_of(other);
        around.their_x |= UINT64_C(1) << other.bits[0];
    }
    return around;
}

/* Worst is an error on one qubit that does not cancel; then ZZ, which devices have most of. */
static unsigned count_faults(columns frame, surroundings around) {
    const uint64_t span = span_of(frame);
    return 64 * (unsigned)(span & 1) + 16 * (unsigned)(around.their_x >> frame.bits[0] & 1) +
           2 * (unsigned)__builtin_popcountll(span & around.neighbours) + (span == around.own_last);
}

static columns choose_digit(coder *work, reas_step step, columns inputs[NUM_INPUTS]) {
    const reas_frame_rule *rule = &work->program->rules.items[step.rule];
    const bool draws =
        rule->entries[16] != rule->entries[0] || rule->entries[32] != rule->entries[0];
    columns best = {{0, 0}};
    if (!draws)
        return best;
    const surroundings around = look_around(work, step.frames[0]);
    const unsigned mask = work->program->set_size - 1;
    unsigned fewest = UINT32_MAX;
    for (unsigned tries = 0; tries < NUM_TRIES && fewest > 0; tries++) {
        const uint64_t word = reas_random_word(&work->random);
        inputs[DIGIT] = (columns){{(uint8_t)(word & mask), (uint8_t)(word >> 8 & mask)}};
        const unsigned faults = count_faults(image_of(rule, inputs, FIRST_FRAME), around);
        if (faults < fewest) {
            fewest = faults;
            best = inputs[DIGIT];
        }
    }
    return best;
}

static reas_status find_neighbours(coder *work) {
    const reas_program *program = work->program;
    for (size_t i = 0; i < program->steps.count; i++) {
        const reas_step *step = &program->steps.items[i];
        if (reas_working_qubits(reas_step_variant(program, i, 0)) == 2 &&
            step->frames[0] != step->frames[1])
            REAS_TRY(reas_graph_link(&work->neighbours, step->frames[0], step->frames[1]));
    }
    return reas_graph_finish(&work->neighbours, (uint32_t)program->frame_qubits.count + 1);
}

static reas_status choose_code(coder *work) {
    reas_program *program = work->program;
    REAS_TRY(find_neighbours(work));
    REAS_TRY(REAS_NEW(work->frames, program->frame_qubits.count + 1));
    REAS_TRY(reas_program_start_code(program));
    for (size_t i = 0; i < program->steps.count; i++) {
        const reas_step step = program->steps.items[i];
        const reas_frame_rule *rule = &program->rules.items[step.rule];
        columns inputs[NUM_INPUTS] = {work->frames[step.frames[0]], work->frames[step.frames[1]]};
        inputs[DIGIT] = choose_digit(work, step, inputs);
        reas_program_set_columns(program, i, inputs[DIGIT].bits);
        work->frames[step.frames[1]] = image_of(rule, inputs, SECOND_FRAME);
        work->frames[step.frames[0]] = image_of(rule, inputs, FIRST_FRAME);
    }
    return REAS_OK;
}

reas_status reas_program_balance(reas_program *program, uint32_t set_size) {
    program->set_size = set_size;
    coder work = {.program = program,
                  .random = reas_random_stream(program->seed, REAS_FOR_BALANCE, 0, 0)};
    const reas_status status = choose_code(&work);
    reas_graph_release(&work.neighbours);
    free(work.frames);
    return status;
}
