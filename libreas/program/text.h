/* An instance as OpenQASM, copied together from lines that are rendered once. */
#ifndef REAS_PROGRAM_TEXT_H
#define REAS_PROGRAM_TEXT_H

#include <stdatomic.h>

#include "program/program.h"

typedef struct reas_lines reas_lines;

/* A program's variants as OpenQASM 2 and 3, made on first use. All zeros is empty, and threads may
 * share it. */
typedef struct reas_text_cache {
    _Atomic(reas_lines *) by_version[2];
} reas_text_cache;

void reas_text_cache_release(reas_text_cache *cache);

/* Writes instance `index` by the public rule for text out. */
reas_status reas_program_qasm(const reas_program *program, reas_text_cache *cache, uint64_t index,
                              uint32_t version, char *buffer, uint64_t capacity, uint64_t *length);

#endif
