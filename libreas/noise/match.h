/* Which rules match a gate, and which match none. */
#ifndef REAS_NOISE_MATCH_H
#define REAS_NOISE_MATCH_H

#include "noise/noise.h"

typedef REAS_VECTOR(uint32_t) reas_matches;
/* Replaces `matches` by the rules that match `op`, in order. */
reas_status reas_noise_match(const reas_noise *noise, const reas_op *op, reas_matches *matches);

/* Adds a line for each rule that matches no gate of the circuit. */
reas_status reas_noise_write_unused(const reas_noise *noise, const reas_circuit *circuit,
                                    reas_text *text);

#endif
