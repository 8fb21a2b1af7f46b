/* The gates that need no definition, lowered to the operations of the gate table. */
#ifndef REAS_CIRCUIT_STANDARD_H
#define REAS_CIRCUIT_STANDARD_H

#include "circuit/builder.h"

enum { REAS_MAX_ANGLES = 4, REAS_ANY_CONTROLS = UINT8_MAX };

typedef struct reas_standard_gate {
    const char *name;
    uint8_t num_angles, num_targets;
    uint8_t num_controls; /* or REAS_ANY_CONTROLS; they come before the targets */
    uint8_t gate;         /* what acts on the targets, unless there is a recipe */
    const struct reas_recipe_step *recipe;
} reas_standard_gate;

/* The first gate with this name, or NULL. */
const reas_standard_gate *reas_standard_find(const char *name, size_t length);
/* Moves on to the gate of that name which takes these operands, or says what they should be. */
reas_status reas_standard_select(const reas_standard_gate **gate, size_t num_angles,
                                 size_t num_qubits);
/* Appends what the gate does to its targets, leaving out its controls. */
void reas_build_targets(reas_builder *builder, const reas_standard_gate *gate,
                        const uint16_t *targets, const reas_angle *angles);
/* Appends the whole gate. */
void reas_build_standard(reas_builder *builder, const reas_standard_gate *gate,
                         const uint16_t *qubits, size_t num_qubits, const reas_angle *angles);

#endif
