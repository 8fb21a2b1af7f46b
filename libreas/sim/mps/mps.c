#include "sim/mps/mps.h"

#include "sim/mps/gates.h"
#include "sim/mps/measure.h"

const reas_engine reas_engine_mps = {.open = reas_mps_open,
                                     .close = reas_mps_close,
                                     .reset = reas_mps_reset,
                                     .apply = reas_mps_apply,
                                     .expect = reas_mps_expect,
                                     .start_sampling = reas_mps_start_sampling,
                                     .sample = reas_mps_sample};
