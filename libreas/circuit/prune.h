/* Taking declarations out of a circuit whose operations no longer use them. */
#ifndef REAS_CIRCUIT_PRUNE_H
#define REAS_CIRCUIT_PRUNE_H

#include "circuit/circuit.h"

/* The parameters and their expressions. */
void reas_drop_parameters(reas_circuit *circuit);
/* The classical registers and conditions. */
reas_status reas_drop_clbits(reas_circuit *circuit);

#endif
