/* Which of a target's figures a gate gets in a model that is made from it. */
#ifndef REAS_NOISE_FROM_TARGET_H
#define REAS_NOISE_FROM_TARGET_H

#include "schedule/target.h"

/* What runs `op`, or a gate that is the same pulse up to turns about Z; NULL if there is neither.
 */
const reas_offer *reas_offer_or_stand_in(const reas_target *target, reas_op op);

#endif
