/* The kinds of channel: their parameters and their Kraus operators. */
#ifndef REAS_NOISE_CHANNELS_H
#define REAS_NOISE_CHANNELS_H

#include "pauli/masks.h"
#include "reas/noise.h"

enum { REAS_MAX_KRAUS = 64 };

/* The name in a document; NULL for an unknown kind. */
const char *reas_channel_name(reas_channel channel);
/* Whether it acts on each of its qubits alone. */
bool reas_channel_is_local(reas_channel channel);
reas_status reas_check_probability(const char *name, double value);
reas_status reas_channel_check(reas_channel channel, unsigned width, bool on_delay,
                               const double *parameters, size_t count);

/* The string whose chance is parameter `index` of a Pauli channel. */
reas_masks reas_channel_pauli(size_t index);

/* Appends the Kraus operators on `width` qubits, the likeliest first, and none that is 0. Thermal
 * relaxation needs all three parameters. */
reas_status reas_channel_kraus(reas_channel channel, unsigned width, const double *parameters,
                               size_t count, reas_entries *entries);

/* The process fidelity that a qubit keeps when it relaxes for `seconds`. */
double reas_relaxation_fidelity(double t1, double t2, double seconds);
/* The depolarizing chance that takes a gate from the process fidelity `fidelity` to the average
 * infidelity `error`; 0 if it is there already. */
double reas_depolarizing_up_to(double error, double fidelity, unsigned width);

#endif
