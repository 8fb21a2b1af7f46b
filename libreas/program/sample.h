/* Drawing the choices of one instance. */
#ifndef REAS_PROGRAM_SAMPLE_H
#define REAS_PROGRAM_SAMPLE_H

#include "program/program.h"

/* Makes the code for the program's `set_size`, as all zeros. */
reas_status reas_program_start_code(reas_program *program);
/* Sets the columns of the two bits of a step's digit. */
void reas_program_set_columns(reas_program *program, size_t step, const uint8_t columns[2]);

/* The bytes that reas_program_choose() needs. */
size_t reas_program_choices_size(const reas_program *program);
/* Sets `choices[s]` for each step s of instance `index`; the bytes after them are scratch. */
void reas_program_choose(const reas_program *program, uint64_t index, uint8_t *choices);
/* The same into new memory, which the caller frees. */
reas_status reas_program_draw(const reas_program *program, uint64_t index, uint8_t **choices);

static inline reas_status reas_check_instances(uint64_t first, uint64_t count) {
    if (count == 0 || count - 1 <= UINT64_MAX - first)
        return REAS_OK;
    return REAS_INVALID("the last instance is number 2^64 - 1");
}

#endif
