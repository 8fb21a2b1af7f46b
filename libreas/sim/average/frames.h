/* The frames of a twirl on which some of its actions depend. */
#ifndef REAS_SIM_AVERAGE_FRAMES_H
#define REAS_SIM_AVERAGE_FRAMES_H

#include "sim/compile/noisy_program.h"

/* Fills the zeroed `program` with the steps and rules of that of `noisy`, but without the frames
 * that neither an action nor a measured qubit of `noisy` depends on. Steps keep their numbers. It
 * has nothing else, and the caller releases it either way. */
reas_status reas_keep_needed_frames(const reas_noisy_program *noisy, reas_program *program);

#endif
