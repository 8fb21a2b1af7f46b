/* A result's `run`: the digest of everything that a simulation depends on. */
#ifndef REAS_SIM_RUN_DIGEST_H
#define REAS_SIM_RUN_DIGEST_H

#include "estimate/observables.h"
#include "noise/noise.h"
#include "program/program.h"
#include "sim/options.h"

uint64_t reas_run_digest(const reas_program *program, const reas_noise *noise,
                         const reas_observables *observables, const reas_sim_options *options);

#endif
