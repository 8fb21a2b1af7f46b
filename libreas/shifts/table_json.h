/* The reas-calibration format, and the parts of it that other formats use. */
#ifndef REAS_SHIFTS_TABLE_JSON_H
#define REAS_SHIFTS_TABLE_JSON_H

#include "base/json.h"
#include "shifts/table.h"

json_t *reas_calibration_write(const reas_calibration *table);
reas_status reas_calibration_read(const json_t *root, reas_calibration **out);
/* The "gate", "qubits" and "angle" keys of an object. */
json_t *reas_rotation_write(reas_op op);
reas_status reas_rotation_read(const json_t *object, reas_op *op);

/* A set of rotations, as a list of their names. */
json_t *reas_gate_names_write(uint64_t set);
reas_status reas_gate_names_read(const json_t *list, const char *name, uint64_t *set);

#endif
