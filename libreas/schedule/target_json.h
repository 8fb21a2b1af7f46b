/* A target inside another document. */
#ifndef REAS_SCHEDULE_TARGET_JSON_H
#define REAS_SCHEDULE_TARGET_JSON_H

#include "base/json.h"
#include "schedule/target.h"

json_t *reas_target_write(const reas_target *target);
reas_status reas_target_read(const json_t *root, reas_target **out);

#endif
