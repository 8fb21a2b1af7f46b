/* One parametrised circuit for all instances, and the table of its parameters. */
#ifndef REAS_PROGRAM_TEMPLATE_H
#define REAS_PROGRAM_TEMPLATE_H

#include "program/program.h"

/* Two rotations about different axes. By 0 or π each, they make any inserted Pauli. */
typedef struct reas_pauli_rotations {
    reas_gate gates[2];
} reas_pauli_rotations;

uint64_t reas_program_num_parameters(const reas_program *program);
reas_status reas_program_template(const reas_program *program, reas_pauli_rotations paulis,
                                  reas_circuit **out);
/* Fills a row of `table` for each of `count` instances from `first` on. */
reas_status reas_program_parameters(const reas_program *program, reas_pauli_rotations paulis,
                                    uint64_t first, uint64_t count, double *table);

#endif
