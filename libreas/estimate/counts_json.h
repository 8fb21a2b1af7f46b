/* One circuit's counts inside a document: an object from bit strings to shots. */
#ifndef REAS_ESTIMATE_COUNTS_JSON_H
#define REAS_ESTIMATE_COUNTS_JSON_H

#include "base/json.h"
#include "estimate/counts.h"

json_t *reas_histogram_write(const reas_counts *counts, size_t circuit);
reas_status reas_histogram_read(json_t *object, reas_counts *counts, size_t circuit);

#endif
