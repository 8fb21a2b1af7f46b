/* What becomes of one rotation: reduced, corrected, and offered in each direction. */
#ifndef REAS_TWIRL_ROTATION_H
#define REAS_TWIRL_ROTATION_H

#include "shifts/reduce.h"
#include "twirl/twirl.h"

/* The rotation's description before the table is asked. It has no uses yet. */
reas_rotation reas_rotation_describe(const reas_twirl_options *options, const reas_op *op);
/* Asks the table, unless the description rules that out. */
void reas_rotation_correct(const reas_twirl_options *options, reas_rotation *rotation);

/* Fills the variants of an unconditioned `op` with a numeric angle, whose size is to be
 * `commanded`. Returns their number, and gives the step's rule. */
unsigned reas_rotation_variants(const reas_twirl_options *options, const reas_op *op,
                                double commanded, reas_op variants[2], reas_rule_spec *spec);

/* The frames that make `op` turn in the positive direction. */
reas_frame_goal reas_rotation_goal(const reas_op *op);

/* A conditioned rotation in the range of `positive`. No frame can pass a condition, so the pairs of
 * Paulis before and after it, which fold its angle, run under that condition too. */
typedef struct reas_folded_rotation {
    reas_op gate;
    unsigned before, after;
} reas_folded_rotation;

reas_status reas_fold_conditioned(const reas_op *op, reas_folded_rotation *folded);

/* Files round π to some nine digits, and still mean it. Closer than this, no device can tell. */
static inline bool reas_is_same_turn(double size, double other) {
    return fabs(size - other) < REAS_SAME_ANGLE;
}

#endif
