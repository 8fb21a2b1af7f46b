/* The frame machine, run on 128 streams of random digits at once, one in each bit.
 *
 * Frames and choices are affine functions of the digits, so the sign (-1)^f of a sum f of them is
 * either constant or has mean zero. One that is constant on all streams is constant, but for a
 * chance of 2^-127. */
#ifndef REAS_AUDIT_FRAMES_H
#define REAS_AUDIT_FRAMES_H

#include "base/random.h"
#include "program/program.h"

enum { REAS_NUM_STREAMS = 128 };

typedef uint64_t reas_streams __attribute__((vector_size(16), aligned(8)));

/* The two bits of a letter or a choice. */
typedef struct reas_two_bits {
    reas_streams bit[2];
} reas_two_bits;

/* What a step chose, and the frames that it left on its operation's qubits. */
typedef struct reas_step_outcome {
    reas_two_bits choice, frames[2];
} reas_step_outcome;

typedef struct reas_frame_streams {
    const reas_program *program;
    reas_random random;
    reas_two_bits *frames;
    uint32_t *frame_of; /* by qubit: one plus its frame, or 0 if it has none */
    size_t steps_taken;
    reas_step_outcome *outcomes; /* by step, if they may be asked for out of order; else NULL */
} reas_frame_streams;

/* Fills the zeroed `machine`, which the caller releases either way. */
reas_status reas_frame_streams_start(reas_frame_streams *machine, const reas_program *program,
                                     bool in_order);
void reas_frame_streams_release(reas_frame_streams *machine);
/* Steps that come before it, and were not asked for, run too. */
reas_step_outcome reas_frame_streams_step(reas_frame_streams *machine, size_t step);

/* Gives for each choice the mean of (-1)^`sign` where it is made, and of 0 where it is not. */
void reas_weigh_choices(reas_two_bits choice, reas_streams sign, double means[REAS_MAX_VARIANTS]);

/* 1 or -1 if the bits are 0, or 1, in every stream; else 0. This is the mean of (-1)^bit. */
static inline int reas_mean_sign(reas_streams bits) {
    return (bits[0] | bits[1]) == 0 ? 1 : (bits[0] & bits[1]) == UINT64_MAX ? -1 : 0;
}

static inline unsigned reas_value_in_stream(reas_two_bits bits, unsigned stream) {
    const unsigned word = stream / 64, place = stream % 64;
    return (unsigned)((bits.bit[0][word] >> place & 1) | (bits.bit[1][word] >> place & 1) << 1);
}

#endif
