/* How much a folded circuit amplifies the noise. */
#ifndef REAS_MITIGATE_GAIN_H
#define REAS_MITIGATE_GAIN_H

#include "twirl/twirl.h"

/* Two measures of the noise in an instance. */
typedef struct reas_noise_amount {
    double errors; /* by the twirl's target; 0 or NaN if there are no figures to go by */
    double pulses; /* on average over the variants, in one-qubit pulses */
} reas_noise_amount;

reas_status reas_noise_amount_of(const reas_twirl *twirl, reas_noise_amount *amount);
/* As reas_twirl_gain(), for a caller that compares many folded twirls with one plain one. */
reas_status reas_gain_over(reas_noise_amount plain, const reas_twirl *folded, double *gain);

#endif
