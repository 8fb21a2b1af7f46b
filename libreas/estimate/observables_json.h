/* Observables inside a document: each is a list of [Pauli text, weight]. */
#ifndef REAS_ESTIMATE_OBSERVABLES_JSON_H
#define REAS_ESTIMATE_OBSERVABLES_JSON_H

#include "base/json.h"
#include "estimate/observables.h"

json_t *reas_observables_write(const reas_observables *observables);
/* Adds those of `list`. */
reas_status reas_observables_read(const json_t *list, reas_observables *observables);

#endif
