/* Turning any name into an identifier that every reader of a version accepts. */
#ifndef REAS_QASM_WRITE_IDENTIFIER_H
#define REAS_QASM_WRITE_IDENTIFIER_H

#include "base/keys.h"

/* Chooses a distinct identifier for each name of the `num_sets` sets, and adds them to the empty
 * `identifiers` in that order. A name that is one already stays as it is. */
reas_status reas_qasm_identifiers(const reas_keys *const *sets, size_t num_sets, uint32_t version,
                                  reas_keys *identifiers);

#endif
