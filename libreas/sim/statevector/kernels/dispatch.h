/* Chooses a build of the kernels at run time. */
#ifndef REAS_SIM_STATEVECTOR_KERNELS_DISPATCH_H
#define REAS_SIM_STATEVECTOR_KERNELS_DISPATCH_H

#include "sim/statevector/kernels/kernels.h"

/* The build with this REAS_VECTORS_ code, or NULL if the processor cannot run it. */
const reas_kernels *reas_kernels_find(uint32_t vectors);

#endif
