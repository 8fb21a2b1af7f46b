/** @file
 *  Running circuits, twirls and calibration plans on a simulated noisy device.
 *
 *  Qubits that nothing touches are dropped, and parts that neither gates nor noise connect run
 *  apart. A result depends neither on the number of threads nor on how instances are split between
 *  calls. Threads are started and joined inside the call.
 */
#ifndef REAS_SIMULATE_H
#define REAS_SIMULATE_H

#include "batch.h"
#include "job.h"
#include "noise.h"
#include "observables.h"
#include "plan.h"
#include "result.h"

/** How to simulate. Wherever it is an argument, NULL stands for the defaults. */
typedef struct reas_sim_options reas_sim_options;

/** A method. */
enum {
    REAS_METHOD_AUTO = 0,        /**< for each part, `statevector` if it fits, else `mps` */
    REAS_METHOD_STATEVECTOR = 1, /**< up to about 28 connected qubits, environment included */
    REAS_METHOD_AVERAGE = 2,     /**< the exact mean over all instances, for a few qubits */
    REAS_METHOD_MPS = 3,         /**< a matrix product state, for chains of any length */
    REAS_METHOD_PAULI = 4 /**< the mean over all instances by Pauli propagation, on any map */
};

/** A build of the kernels. All give the same values, but for rounding. */
enum {
    REAS_VECTORS_BEST = 0,
    REAS_VECTORS_SCALAR = 1,
    REAS_VECTORS_BASELINE = 2, /**< two lanes: SSE2 or NEON */
    REAS_VECTORS_AVX2 = 3,
    REAS_VECTORS_AVX512 = 4
};

/** How a state vector holds its amplitudes. */
enum {
    REAS_PRECISION_DOUBLE = 0, /**< 16 bytes each */
    REAS_PRECISION_SINGLE = 1  /**< 8 bytes each */
};

/** 1 if this processor can run the REAS_VECTORS_ build `vectors`; else 0. */
REAS_API int32_t reas_vectors_available(uint32_t vectors);

/** Makes the default options. */
REAS_API reas_status reas_sim_options_new(reas_sim_options **out);

/** Releases `options`. */
REAS_API void reas_sim_options_free(reas_sim_options *options);

/** Chooses a REAS_METHOD_. Default: `auto`. */
REAS_API reas_status reas_sim_options_set_method(reas_sim_options *options, uint32_t method);

/** Runs `count` instances from `first` on. Those of a plain circuit are independent runs of it.
 *  Default: instance 0 alone. */
REAS_API reas_status reas_sim_options_set_instances(reas_sim_options *options, uint64_t first,
                                                    uint64_t count);

/** Sets the shots of each instance. Default: 0, for values only. */
REAS_API reas_status reas_sim_options_set_shots(reas_sim_options *options, uint64_t shots);

/** Sets how often an instance is run when channels or mid-circuit measurements make it random. Its
 *  values are the mean over these runs, which share its shots. Default: 0, for one run a shot as on
 *  a device, or one in all without shots. */
REAS_API reas_status reas_sim_options_set_trajectories(reas_sim_options *options, uint64_t count);

/** Seeds shots and trajectories. The twirl has a seed of its own. Default: 0. */
REAS_API reas_status reas_sim_options_set_seed(reas_sim_options *options, uint64_t seed);

/** Sets the most threads to use. Default: 0, for one on each processor. */
REAS_API reas_status reas_sim_options_set_threads(reas_sim_options *options, uint32_t threads);

/** Sets the most memory to take, in bytes. Default: 0, for half of the machine's. */
REAS_API reas_status reas_sim_options_set_memory_limit(reas_sim_options *options, uint64_t bytes);

/** Sets the largest bond dimension of `mps`. Default: 256. */
REAS_API reas_status reas_sim_options_set_bond_limit(reas_sim_options *options, uint32_t limit);

/** Sets what may be left out, from 0 to below 1. For `mps` it is the weight that each cut may
 *  discard, by default 1e-12. `pauli` drops the terms whose coefficients are smaller, in units of
 *  the observable's largest; by default it picks as fine a cutoff as takes it a second or so. */
REAS_API reas_status reas_sim_options_set_cutoff(reas_sim_options *options, double cutoff);

/** Has `pauli` drop the terms that act on more than `weight` qubits. Default: no limit. */
REAS_API reas_status reas_sim_options_set_max_weight(reas_sim_options *options, uint32_t weight);

/** Has `pauli` take only `count` observables from number `first` on, so that several machines can
 *  share a run; reas_result_merge() joins their results. The reduced state goes with observable 0.
 *  Default: all. */
REAS_API reas_status reas_sim_options_set_observable_range(reas_sim_options *options,
                                                           uint64_t first, uint64_t count);

/** Chooses the REAS_PRECISION_ of state vectors. Single precision halves their memory, and about
 *  halves the time of large ones. A Pauli string's value is then off by up to about 1e-6, plus 5e-8
 *  for each gate: where gates repeat, their rounding errors add up. Matrices are still made, and
 *  sums taken, in double. The other methods (`mps`, also where `auto` picks it, `average` and
 *  `pauli`) ignore it and work in double. Results of different precision do not merge.
 *  Default: double. */
REAS_API reas_status reas_sim_options_set_precision(reas_sim_options *options, uint32_t precision);

/** Forces a REAS_VECTORS_ build, which must be available. Default: the best. */
REAS_API reas_status reas_sim_options_set_vectors(reas_sim_options *options, uint32_t vectors);

/** Keeps each instance's reduced state on up to 8 `qubits`. Default: none. */
REAS_API reas_status reas_sim_options_set_state_qubits(reas_sim_options *options,
                                                       const uint32_t *qubits, uint32_t count);

/** Has `progress` called with the instances done, or under `pauli` the observables: at the
 *  start, about ten times a second, and at the end. The options keep `user` as it is. Default:
 * NULL, for no calls. */
REAS_API reas_status reas_sim_options_set_progress(reas_sim_options *options,
                                                   reas_progress progress, void *user);

/** Simulates instances of `twirl`, each as an ordinary circuit would run. `noise` and `observables`
 *  may be NULL for none. */
REAS_API reas_status reas_simulate(const reas_twirl *twirl, const reas_noise *noise,
                                   const reas_observables *observables,
                                   const reas_sim_options *options, reas_result **out);

/** Simulates `circuit` as it is. */
REAS_API reas_status reas_simulate_circuit(const reas_circuit *circuit, const reas_noise *noise,
                                           const reas_observables *observables,
                                           const reas_sim_options *options, reas_result **out);

/** A seed for part `part` of the work that `seed` names, such as one of several jobs. Unlike
 *  `seed` + `part`, it shares no draws with the parts of a neighbouring seed. */
REAS_API uint64_t reas_sim_part_seed(uint64_t seed, uint64_t part);

/** Runs `batch` as a device would, each circuit for the options' shots, which must be set. Group g
 *  takes the seed reas_sim_part_seed(seed, g). If the options name instances, it runs only the
 *  circuits with those indices, and leaves the others without shots. Since counts carry no
 *  diagnostics, a run that would be REAS_DIAGNOSTIC_TRUNCATED fails with REAS_ERROR_LIMIT. */
REAS_API reas_status reas_simulate_batch(const reas_batch *batch, const reas_noise *noise,
                                         const reas_sim_options *options, reas_counts **out);

/** Runs the circuits of `plan`, each for the plan's own shots. If the options name instances, it
 *  runs only the circuits with those indices, and leaves the others without shots. It fails with
 * REAS_ERROR_LIMIT if `mps` discards a weight of more than 0.01. */
REAS_API reas_status reas_simulate_plan(const reas_plan *plan, const reas_noise *noise,
                                        const reas_sim_options *options, reas_counts **out);

/** Calibrates on the simulator: reas_simulate_plan(), then reas_plan_fit(). */
REAS_API reas_status reas_calibrate(const reas_plan *plan, const reas_noise *noise,
                                    const reas_sim_options *options, reas_calibration **out);

/** Runs the remaining stages of `job` with the simulator as its device, and gives the answer. Stage
 *  k is reas_simulate_batch() with the seed reas_sim_part_seed(seed, k). The options must set
 *  neither shots nor instances. After a failure the job keeps the stages before. */
REAS_API reas_status reas_simulate_job(reas_job *job, const reas_noise *noise,
                                       const reas_sim_options *options, reas_answer **out);

#endif
