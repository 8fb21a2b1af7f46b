/* Changing the frame: by inserted Paulis, or inside merged runs. */
#ifndef REAS_TWIRL_FRAMES_H
#define REAS_TWIRL_FRAMES_H

#include "twirl/compiler.h"

static inline void reas_request_frame(reas_compiler *compiler, uint16_t qubit,
                                      reas_frame_goal goal) {
    compiler->changes.items[compiler->changes.count++] = (reas_frame_change){qubit, (uint8_t)goal};
}

/* Emits the requested changes as one layer of Paulis, or of merged runs. */
reas_status reas_emit_frames(reas_compiler *compiler);

#endif
