/* The Paulis that a twirl inserts, as version 3 of reas-twirl holds them. */
#ifndef REAS_TWIRL_INSERTIONS_JSON_H
#define REAS_TWIRL_INSERTIONS_JSON_H

#include "base/json.h"
#include "program/insertions.h"

json_t *reas_insertions_write(const reas_insertions *insertions);
/* Fills the empty `insertions`, which the caller releases either way. */
reas_status reas_insertions_read(const json_t *object, reas_insertions *insertions);

#endif
