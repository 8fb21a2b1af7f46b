/* The places that a noise term can name (qubits, environment qubits, and a gate's own two), and
 * their text. In a Pauli sum, a place stands where a qubit would. */
#ifndef REAS_NOISE_PLACES_H
#define REAS_NOISE_PLACES_H

#include "pauli/sum.h"

/* A qubit's place is its number. */
enum { REAS_ENVIRONMENT = REAS_MAX_QUBITS, REAS_OWN_FIRST = 1 << 20, REAS_OWN_SECOND };

/* Which places a text may name. */
typedef struct reas_place_scope {
    uint32_t qubits, environment, own;
} reas_place_scope;

/* Adds the terms, each once however often it comes. On failure the sum stays as it was. */
reas_status reas_places_parse_sum(reas_pauli_sum *sum, reas_place_scope scope,
                                  const char *const *terms, const double *weights, uint64_t count);

/* The factors on qubits, without those on the environment. */
static inline reas_pauli_view reas_system_part(reas_pauli_view string) {
    _Static_assert(REAS_ENVIRONMENT % 64 == 0, "no word has both qubits and the environment");
    while (string.count > 0 && string.words[string.count - 1].index >= REAS_ENVIRONMENT / 64)
        string.count--;
    return string;
}

static inline bool reas_names_environment(reas_pauli_view string) {
    return reas_system_part(string).count < string.count;
}

/* Reads one or two different places, such as "a e0". */
reas_status reas_places_parse(const char *text, reas_place_scope scope, uint32_t places[2],
                              uint32_t *count);
void reas_place_write(uint32_t place, reas_text *text);
/* Adds "Z0 Xe1". */
void reas_places_write_term(reas_pauli_view string, reas_text *text);

#endif
