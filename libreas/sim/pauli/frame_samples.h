/* The frames of 64 random instances side by side. Rules are affine, so a relation between frames
 * that holds in all of them holds in every instance, but for a chance of 2^-63. */
#ifndef REAS_SIM_PAULI_FRAME_SAMPLES_H
#define REAS_SIM_PAULI_FRAME_SAMPLES_H

#include "pauli/masks.h"
#include "program/program.h"

typedef struct reas_frame_samples {
    reas_masks *frames; /* bit i is that of instance i */
    reas_random random;
} reas_frame_samples;

/* The caller frees `frames`. */
reas_status reas_frame_samples_start(reas_frame_samples *samples, uint32_t num_frames);
void reas_frame_samples_advance(reas_frame_samples *samples, const reas_program *program,
                                reas_step step);
/* Has a bit for each instance in which these frames anticommute with `pair`. */
uint64_t reas_frame_samples_anticommute(const reas_frame_samples *samples, reas_step step,
                                        unsigned pair);

#endif
