/* The distinct transfer matrices of a noisy program. Each is made once, and known by its number.
 *
 * A site is a qubit, or holds two random bits of the twirl: a frame, or a step's choice. Letter k
 * on such a site stands for the sign (-1)^(k · bits), so that a string is a Pauli operator times a
 * function of the twirl's state. The mean over a step's random digit is then a transfer matrix like
 * any other. */
#ifndef REAS_SIM_PAULI_LIBRARY_H
#define REAS_SIM_PAULI_LIBRARY_H

#include "base/keys.h"
#include "sim/compile/noisy_program.h"
#include "sim/compile/transfer.h"

/* A transfer matrix on some sites. */
typedef struct reas_placed_transfer {
    uint32_t transfer;
    unsigned width;
    uint32_t sites[REAS_MAX_TRANSFER_WIDTH];
} reas_placed_transfer;

/* The value of each letter on a site, before the first gate. */
typedef struct reas_site_state {
    double values[4];
} reas_site_state;

/* Start from zeros and `memory_limit`. */
typedef struct reas_transfer_library {
    uint64_t memory_limit, bytes;
    REAS_VECTOR(reas_transfer) transfers;
    reas_keys recipes; /* by transfer: what it was made from */
    reas_column_sum sums[2];
} reas_transfer_library;

void reas_library_release(reas_transfer_library *library);

reas_status reas_library_kraus(reas_transfer_library *library, const reas_complex *kraus,
                               unsigned count, unsigned width, uint32_t *number);
/* Where a gate's sites are in these `states` before it, makes it the one that takes each pattern
 * to the identity, times its value. */
reas_status reas_library_evaluate(reas_transfer_library *library, const reas_site_state *states,
                                  reas_placed_transfer *gate);
/* One of four transfers on `width` sites, or nothing for REAS_NOTHING, by the choice on one more.
 */
reas_status reas_library_chosen(reas_transfer_library *library,
                                const uint32_t variants[REAS_MAX_VARIANTS], unsigned width,
                                uint32_t *number);
/* The mean over the digit of a rule, on one or two frames. With `keeps_choice` it writes the choice
 * to one more site. */
reas_status reas_library_draw(reas_transfer_library *library, const reas_frame_rule *rule,
                              unsigned num_frames, bool keeps_choice, uint32_t *number);
/* Makes `whole->transfer` the product of the `parts`, which are in the order of time. Beside the
 * sites of `whole` they may have one that they write first, and that nothing reads afterwards. */
reas_status reas_library_product(reas_transfer_library *library, const reas_placed_transfer *parts,
                                 size_t count, reas_placed_transfer *whole);

#endif
