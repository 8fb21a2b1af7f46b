/** @file
 *  From a circuit to the ideal values of its observables, for a price that is known beforehand.
 *
 *  A job calibrates, twirls, removes readout error and then the stochastic noise. It goes in
 *  stages, each planned from the counts before it: take the next batch, run it, add their
 *  counts. reas_job_run() is that loop.
 */
#ifndef REAS_JOB_H
#define REAS_JOB_H

#include "batch.h"
#include "counts.h"
#include "diagnostics.h"
#include "learn.h"
#include "observables.h"

/** A job, with all its counts so far. Only one thread at a time may use it. */
typedef struct reas_job reas_job;

/** What a job has found. It never changes. */
typedef struct reas_answer reas_answer;

/** What a job does about stochastic noise. */
typedef uint32_t reas_job_method;
enum {
    REAS_JOB_AUTO = 0,     /**< whichever of the last three should leave the least error */
    REAS_JOB_SUPPRESS = 1, /**< nothing: it stays, and is not in the error bar */
    REAS_JOB_FOLD = 2,     /**< amplify it by folding, and extrapolate */
    REAS_JOB_INJECT = 3,   /**< learn it, amplify it by inserting Paulis, and extrapolate */
    REAS_JOB_CANCEL = 4    /**< learn it, and cancel it by inserting Paulis with signs */
};

/** The name of a method, such as "fold", as static text; NULL for an unknown one. */
REAS_API const char *reas_job_method_name(reas_job_method method);

/** Plans a job that takes at most `budget` shots in all. With a `precision` above 0 it takes only
 *  as many as its largest error bar needs, and `budget` may be 0 for four times the forecast.
 *  `options` may be NULL. They give the target, `positive` and `exempt`, and a table that then
 * takes the place of the calibration; the job chooses `virtual`, `readout` and `balance` itself. */
REAS_API reas_status reas_job_new(const reas_circuit *circuit, const reas_observables *observables,
                                  const reas_twirl_options *options, uint64_t budget,
                                  double precision, reas_job_method method, uint64_t seed,
                                  reas_job **out);

/** The same with a model of the noise of the circuit's layers, which takes the place of learning
 *  one. It may be NULL. */
REAS_API reas_status reas_job_new_with_noise(const reas_circuit *circuit,
                                             const reas_observables *observables,
                                             const reas_twirl_options *options,
                                             const reas_layer_noise *layer_noise, uint64_t budget,
                                             double precision, reas_job_method method,
                                             uint64_t seed, reas_job **out);

/** Before its first request, lets `job` take over the readout calibration that `earlier` has, and
 *  measure none. That needs terms on the same qubits, and not much more precision; `*reused` says
 *  whether it did. Whether the device has drifted since is for you to judge. */
REAS_API reas_status reas_job_reuse_readout(reas_job *job, const reas_job *earlier,
                                            int32_t *reused);

/** The method that it uses. After learning, REAS_JOB_AUTO may change between the two that learn. */
REAS_API reas_job_method reas_job_chosen_method(const reas_job *job);

/** Releases `job`. */
REAS_API void reas_job_free(reas_job *job);

/** Gives the forecast that was made before any shot: the shots, circuits and device seconds, and
 *  the largest error to expect. The seconds are NaN without a target that has its repetition delay.
 */
REAS_API reas_status reas_job_price(const reas_job *job, uint64_t *shots, uint64_t *circuits,
                                    double *seconds, double *error);

/** Writes the stages, the price and a verdict, for a person to read. */
REAS_API reas_status reas_job_text(const reas_job *job, char *buffer, uint64_t capacity,
                                   uint64_t *length);

/** Gives the doubts so far, such as a circuit that may be too deep to rescue. Ask again after each
 *  stage: a model that does not fit shows before the measurements are paid for. */
REAS_API reas_status reas_job_diagnostics(const reas_job *job, reas_diagnostics **out);

/** The number of stages that have their counts. */
REAS_API uint32_t reas_job_num_stages_done(const reas_job *job);

/** The shots of all counts so far. */
REAS_API uint64_t reas_job_shots_spent(const reas_job *job);

/** Plans the next stage, and gives the `shots` to run each of its circuits for: 0 if the job is
 * done. That stage stays the next until its counts are added. It fails with REAS_ERROR_LIMIT if
 *  the learned noise costs more to cancel than the budget can pay, for every observable, or if the
 *  learning showed no signal. */
REAS_API reas_status reas_job_next_shots(reas_job *job, uint64_t *shots);

/** Gives the circuits of that stage. */
REAS_API reas_status reas_job_next_batch(reas_job *job, reas_batch **out);

/** Adds a copy of the raw `counts` of the circuits of `stage`, which is the number of stages done.
 *  Circuits without shots, or with unequal ones, only widen the error bar. After a failure the job
 *  is as it was. */
REAS_API reas_status reas_job_add(reas_job *job, uint32_t stage, const reas_counts *counts);

/** If there is a file at `path`, takes over its counts; else checks that one can be saved there. It
 *  refuses the file of a job with other inputs, and never changes it. */
REAS_API reas_status reas_job_resume(reas_job *job, const char *path);

/** Runs each of `circuits` for `shots`, and adds the outcomes to the empty `counts`. Returns 0, or
 *  anything else to stop the job. */
typedef int32_t (*reas_device)(void *user, const reas_batch *circuits, uint64_t shots,
                               reas_counts *counts);

/** Runs all remaining stages on `device`, and gives the answer. With a `checkpoint`, which may be
 *  NULL, it resumes from that file and saves there after each stage. If the device stops the job it
 *  fails with REAS_ERROR_CANCELLED, and the job keeps the stages before. */
REAS_API reas_status reas_job_run(reas_job *job, reas_device device, void *user,
                                  const char *checkpoint, reas_answer **out);

/** The table that the job measured or was given, borrowed, to use in another job; or NULL. */
REAS_API const reas_calibration *reas_job_calibration(const reas_job *job);

/** The model of the noise that the job learned or was given, borrowed, to use in another; or NULL.
 */
REAS_API const reas_layer_noise *reas_job_layer_noise(const reas_job *job);

/** Makes the answer from the counts so far. It needs those of a stage of measurements. */
REAS_API reas_status reas_job_answer(const reas_job *job, reas_answer **out);

/** Reads a `reas-job` document. */
REAS_API reas_status reas_job_from_json(const char *text, uint64_t length, reas_job **out);

/** Writes a `reas-job` document, with all counts so far. */
REAS_API reas_status reas_job_to_json(const reas_job *job, char *buffer, uint64_t capacity,
                                      uint64_t *length);

/** Reads a `reas-job` file. */
REAS_API reas_status reas_job_load(const char *path, reas_job **out);

/** Writes a `reas-job` file. After a failure an older file at `path` is whole. */
REAS_API reas_status reas_job_save(const reas_job *job, const char *path);

/** Releases `answer`. */
REAS_API void reas_answer_free(reas_answer *answer);

/** The number of observables. */
REAS_API uint64_t reas_answer_num_observables(const reas_answer *answer);

/** Gives each observable's value and error bar; 1.96 bars to either side are a 95 % interval for
 *  the ideal value. `capacity` is what each array holds. */
REAS_API reas_status reas_answer_mean(const reas_answer *answer, double *mean, double *error,
                                      uint64_t capacity);

/** Gives the parts of those bars, which add in squares: that of the shots, instances and models;
 * that of the readout; and that of the table of shifts. */
REAS_API reas_status reas_answer_error_sources(const reas_answer *answer, double *fit,
                                               double *readout, double *calibration,
                                               uint64_t capacity);

/** The number of gains that were measured. */
REAS_API uint32_t reas_answer_num_gains(const reas_answer *answer);

/** Gives gain `index`, and each observable's value and error there. The first gain is 1, but
 *  cancelling has 0 and 2. */
REAS_API reas_status reas_answer_point(const reas_answer *answer, uint32_t index, double *gain,
                                       double *mean, double *error, uint64_t capacity);

/** Writes what was done, the values with their errors' parts, and the doubts. */
REAS_API reas_status reas_answer_text(const reas_answer *answer, char *buffer, uint64_t capacity,
                                      uint64_t *length);

/** Gives the doubts about the answer, and those of its job. */
REAS_API reas_status reas_answer_diagnostics(const reas_answer *answer, reas_diagnostics **out);

#endif
