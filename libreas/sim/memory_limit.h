/* Keeping a simulation within the memory that it was given. */
#ifndef REAS_SIM_MEMORY_LIMIT_H
#define REAS_SIM_MEMORY_LIMIT_H

#include "base/error.h"

/* Refuses to take `bytes` for `what`, if they pass the limit. */
reas_status reas_check_memory(const char *what, double bytes, uint64_t limit);

#endif
