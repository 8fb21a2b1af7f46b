#include "sim/memory_limit.h"

reas_status reas_check_memory(const char *what, double bytes, uint64_t limit) {
    if (bytes <= (double)limit)
        return REAS_OK;
    return REAS_FAIL(REAS_ERROR_LIMIT, "%s would take %.4g MiB; the memory limit leaves %.4g MiB",
                     what, bytes / 0x1p20, (double)limit / 0x1p20);
}
