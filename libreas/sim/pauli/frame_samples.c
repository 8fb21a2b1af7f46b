#include "sim/pauli/frame_samples.h"

reas_status reas_frame_samples_start(reas_frame_samples *samples, uint32_t num_frames) {
    samples->random = reas_random_stream(0, REAS_FOR_FRAMES, 0, 0);
    return REAS_NEW(samples->frames, num_frames);
}

static uint64_t in_all_if(unsigned condition) {
    return condition ? UINT64_MAX : 0;
}

void reas_frame_samples_advance(reas_frame_samples *samples, const reas_program *program,
                                reas_step step) {
    const uint8_t *entries = program->rules.items[step.rule].entries;
    reas_masks *first = &samples->frames[step.frames[0]];
    reas_masks *second = &samples->frames[step.frames[1]];
    uint64_t inputs[6] = {first->x, first->z, second->x, second->z}, outputs[4];
    inputs[4] = reas_random_word(&samples->random);
    inputs[5] = reas_random_word(&samples->random);
    for (unsigned out = 0; out < REAS_COUNT(outputs); out++) {
        outputs[out] = in_all_if(entries[0] >> out & 1);
        for (unsigned in = 0; in < REAS_COUNT(inputs); in++)
            outputs[out] ^= inputs[in] & in_all_if((entries[0] ^ entries[1U << in]) >> out & 1);
    }
    *second = (reas_masks){outputs[2], outputs[3]};
    *first = (reas_masks){outputs[0], outputs[1]};
}

uint64_t reas_frame_samples_anticommute(const reas_frame_samples *samples, reas_step step,
                                        unsigned pair) {
    uint64_t odd = 0;
    for (unsigned end = 0; end < 2; end++) {
        const reas_masks frame = samples->frames[step.frames[end]];
        const unsigned letter = reas_pair_letter(pair, end);
        odd ^= (frame.x & in_all_if(letter & REAS_Z)) ^ (frame.z & in_all_if(letter & REAS_X));
    }
    return odd;
}
