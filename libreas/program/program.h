/* A compiled twirl: a flat list of steps. Instances, text, the parameter table and the simulator
 * all read this one form.
 *
 * A step offers one, two or four variants of an operation, and an instance is one choice for each
 * step. The choices come from a small machine whose state is the Pauli frame: so far the instance
 * has done what the circuit does, followed by the frame. A step looks at the frame on at most two
 * qubits and at a fresh random digit from 0 to 3; its rule then gives the choice and the new frame.
 * Every option is a matter of which rules the compiler picks. Each rule is affine over GF(2). */
#ifndef REAS_PROGRAM_PROGRAM_H
#define REAS_PROGRAM_PROGRAM_H

#include "program/insertions.h"
#include "schedule/sequence.h"

/* The gate of a variant that does nothing, such as the identity in a Pauli layer. It has no row in
 * the gate table. */
enum { REAS_GATE_NONE = 63, REAS_MAX_VARIANTS = 4 };

/* Indexed by first frame | second frame << 2 | digit << 4. An entry has the two new frames in the
 * same places, and the choice in the digit's. */
typedef struct reas_frame_rule {
    uint8_t entries[64];
} reas_frame_rule;

/* The numbers count in the digest that stored results keep. */
typedef enum reas_step_kind {
    REAS_STEP_FIXED = 0,    /* one variant: a Clifford, an idle, a fence or a fixed rotation */
    REAS_STEP_PAULI = 1,    /* inserted; the choice is its letter */
    REAS_STEP_ROTATION = 2, /* the circuit's own; variant 0 is for a frame that commutes with it */
    REAS_STEP_EULER = 3,    /* an rz of a merged run, or of a virtual twirl */
    REAS_STEP_READOUT =
        4 /* a final measurement, four times over: the choice is the frame left on it */
} reas_step_kind;

typedef struct reas_step {
    uint32_t variants;  /* where its variants start in the program's list */
    uint16_t frames[2]; /* the same twice if it needs one; the first is written last */
    uint16_t rule;
    uint8_t num_variants;
    uint8_t kind;
} reas_step;

/* Steps with one rule on consecutive frames, or pairs of them, which the sampler takes a word at a
 * time. */
typedef struct reas_step_row {
    uint32_t first, count;
} reas_step_row;

enum { REAS_STEPS_PER_WORD = 8, REAS_STEPS_PER_BUNDLE = 4 };

/* Consecutive steps outside the rows, on at most two frames, which the sampler takes at once. */
typedef struct reas_bundle {
    uint16_t frames[2]; /* as a step's */
    uint16_t table, count;
} reas_bundle;

/* What a bundle does is the sum of three entries: by its frames as a pair, and by the digits of its
 * first and its last two steps. An entry has a byte for each choice, and then for each frame. */
typedef struct reas_bundle_table {
    uint64_t by_frames[16], by_digits[2][16];
} reas_bundle_table;

/* A step whose angle is, or was until it was bound, an expression. */
typedef struct reas_symbolic_step {
    reas_op op; /* as the circuit has it */
    uint32_t step;
} reas_symbolic_step;

typedef struct reas_program {
    /* The declarations of every instance. Its operations are the variants, which steps share: what
     * is costly for a gate (its text, its noisy matrix) can be made once for each. The variants of
     * a step are on the same qubits, and a symbolic one is left only in an unbound twirl. */
    reas_circuit *variants;
    REAS_VECTOR(reas_step) steps;
    REAS_VECTOR(reas_frame_rule) rules;
    REAS_VECTOR(reas_step_row) rows;
    REAS_VECTOR(reas_bundle) bundles;
    REAS_VECTOR(reas_bundle_table) tables;
    REAS_VECTOR(reas_symbolic_step) symbolic; /* by step */
    /* The qubit of each frame, ascending. All frames start as the identity. A step that needs none
     * names frame 0 and leaves it alone, even if this list is empty. */
    REAS_VECTOR(uint16_t) frame_qubits;
    uint64_t seed;
    /* For balanced sets (balance.h); else 0 and empty. The code has a row for each bit of an
     * instance's place in its set, laid out as the random stream is. */
    uint32_t set_size;
    REAS_VECTOR(uint64_t) code;
    /* Their steps take the Paulis in place of random digits. */
    reas_insertions insertions;
} reas_program;

/* Fills the empty `copy`, which the caller releases either way. Not for one with insertions. */
reas_status reas_program_copy(const reas_program *program, reas_program *copy);
void reas_program_release(reas_program *program);

/* For each step, a variant that does something. All instances have this one's schedule. */
reas_sequence reas_program_sequence(const reas_program *program);

/* The frame of a qubit, or the number of frames if it has none. */
size_t reas_program_frame_of(const reas_program *program, uint16_t qubit);

/* After the last row comes an empty one, at the end of the steps. */
static inline reas_step_row reas_program_row(const reas_program *program, size_t index) {
    return index < program->rows.count ? program->rows.items[index]
                                       : (reas_step_row){(uint32_t)program->steps.count, 0};
}

/* Runs one step on `frames`, a letter a byte, and returns its choice. */
static inline unsigned reas_step_advance(const reas_frame_rule *rules, reas_step step,
                                         unsigned digit, uint8_t *frames) {
    const unsigned entry =
        rules[step.rule].entries[frames[step.frames[0]] | frames[step.frames[1]] << 2 | digit << 4];
    frames[step.frames[1]] = entry >> 2 & 3;
    frames[step.frames[0]] = entry & 3;
    return entry >> 4;
}

static inline const reas_op *reas_step_variant(const reas_program *program, size_t step,
                                               unsigned choice) {
    return &program->variants->ops.items[program->steps.items[step].variants + choice];
}

#endif
