/* The gates that stand for one rotation under the single Pauli transformation. */
#ifndef REAS_SPT_SPT_H
#define REAS_SPT_SPT_H

#include "spt/partners.h"

enum { REAS_SPT_MAX_GATES = 5 };

/* Fills `gates` and returns their number, 3 or 5. The one in the middle has the angle. */
unsigned reas_spt_sequence(const reas_op *rotation, uint16_t partner,
                           reas_op gates[REAS_SPT_MAX_GATES]);

#endif
