/* From what an instance's subsystems gave to its row of the result. */
#ifndef REAS_SIM_TRAJECTORY_ROWS_H
#define REAS_SIM_TRAJECTORY_ROWS_H

#include "sim/trajectory/worker.h"

/* `instance` counts from the start of the chunk. */
reas_status reas_chunk_write_row(const reas_chunk *chunk, size_t instance);

#endif
