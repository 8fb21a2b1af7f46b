/** @file
 *  Removing the stochastic error that a twirl leaves: run the circuit at several *gains* of its
 *  noise, and extrapolate to a gain of 0. That needs Pauli noise, so twirl and calibrate each run.
 */
#ifndef REAS_MITIGATE_H
#define REAS_MITIGATE_H

#include "circuit.h"
#include "twirl.h"

/** Makes a circuit that does the same with about `gain` times the gates, for any gain from 1 up.
 *  Pieces P of six layers become P P† P, or longer. Unless the gain is odd, `seed` picks the pieces
 *  that are folded once more, evenly spread and each with the same chance, and a short circuit has
 *  smaller pieces. Measurements, resets and conditioned gates end a piece, and are not folded. No
 *  new kind of pulse appears, but for an angle's sign. Final measurements come last. */
REAS_API reas_status reas_circuit_fold(const reas_circuit *circuit, double gain, uint64_t seed,
                                       reas_circuit **out);

/** Gives how many times the noise of `twirl` that of `folded` is, without the readout. With a
 *  target it goes by the published errors of all pulses and waits. Without those, a two-qubit gate
 * counts as ten one-qubit pulses. */
REAS_API reas_status reas_twirl_gain(const reas_twirl *twirl, const reas_twirl *folded,
                                     double *gain);

/** Extrapolates observables to a gain of 0. `means` and their independent `errors` have a row for
 *  each observable and a column for each of 2 to 32 `gains`. Each curve is taken for a sum of
 *  decays, at rates that the observables roughly share, so pass those of one circuit together.
 *  `value_errors` include the model's own. `bounds` has the largest size that each observable can
 *  have, such as 1 for a Pauli string, and its value is cut to that; NULL means that none is known.
 */
REAS_API reas_status reas_extrapolate(const double *gains, uint32_t num_gains, const double *means,
                                      const double *errors, const double *bounds,
                                      uint64_t num_observables, double *values,
                                      double *value_errors);

#endif
