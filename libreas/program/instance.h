/* An instance as a circuit, and what it does to the counts. */
#ifndef REAS_PROGRAM_INSTANCE_H
#define REAS_PROGRAM_INSTANCE_H

#include "program/program.h"

reas_status reas_program_instance(const reas_program *program, uint64_t index, reas_circuit **out);
/* Fills `words` with a mask of the classical bits that instance `index` reads inverted. */
reas_status reas_program_flips(const reas_program *program, uint64_t index, uint64_t *words,
                               size_t num_words);

#endif
