/* The rules by which a job shares out its shots. */
#ifndef REAS_JOB_SHARES_H
#define REAS_JOB_SHARES_H

#include "job/job.h"

/* The gain that is measured beside 1, unless the signal dies before it. */
#define REAS_USUAL_GAIN 3.0
/* The parts of all shots that go to the calibration, and to learning the noise. */
#define REAS_CALIBRATION_SHARE 0.12
#define REAS_LEARNING_SHARE 0.25
/* The part of the measurements that goes to the readout's reference. */
#define REAS_REFERENCE_SHARE 0.08
/* Below this forecast of the decay, noise cannot have wiped a signal out. */
#define REAS_SHALLOW_DECAY 0.3
/* Past this part of an observable's range, an error bar says little. */
#define REAS_HOPELESS_ERROR 0.2
/* Folding amplifies a device's true noise only roughly as its published figures say, and a small
 * value may be the difference of large parts that decay unalike. Two gains show neither. They may
 * put a value off by about this part of its correction, or of that which a large value would get.
 */
#define REAS_UNSEEN_ERROR 0.04
/* The same for what echoes cannot tell: where in its cycle the noise acts, and which of two errors
 * that a layer exchanges is the true one. */
#define REAS_UNMODELLED_ERROR 0.015
/* Of each basis at each gain: the fewest groups that show a spread. */
enum { REAS_FEWEST_SETS = 2 };
/* With fewer, a circuit costs more to send than to run. */
enum { REAS_WORTHWHILE_SHOTS = 32 };

/* Whether a method that uses a model of the noise would have to learn one. */
bool reas_job_has_to_learn(const reas_job *job);
/* The part of all shots that is left for measurements. */
double reas_measured_share(const reas_job *job, reas_job_method method);
/* Over how many instances `shots` are spread, if those insert Paulis. */
double reas_inserting_instances(double shots);

/* Whether its circuit has a pulse that folding would repeat. */
bool reas_job_has_pulse(const reas_job *job);
/* Whether it measures a second gain. */
bool reas_job_extrapolates(const reas_job *job);
/* For a signal that goes as e^(-decay × gain), the second gain that tells the most. */
double reas_best_gain(double decay);
/* The part of the shots that is best spent at that gain, if one there scatters so many times more.
 */
double reas_share_of_gain(double decay, double gain, double scatter);

#endif
