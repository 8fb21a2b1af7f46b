/* The actions on which some Pauli strings depend.
 *
 * Going backwards, each qubit has the set of letters that the strings may have come to hold there.
 * An action that leaves all such strings alone is outside the cone. So a layer of commuting gates,
 * or of Pauli channels, widens the cone by one link and not along its whole length. */
#ifndef REAS_SIM_CONES_LIGHT_CONE_H
#define REAS_SIM_CONES_LIGHT_CONE_H

#include "sim/compile/noisy_program.h"
#include "sim/compile/transfer.h"

/* Two sets of bits. More actions do a cone no harm, so the union of two serves both. */
typedef struct reas_cone {
    uint64_t *actions, *qubits;
} reas_cone;

static inline size_t reas_set_words(size_t count) {
    return count / 64 + 1;
}

static inline bool reas_set_has(const uint64_t *set, size_t member) {
    return set[member / 64] >> member % 64 & 1;
}

static inline void reas_set_add(uint64_t *set, size_t member) {
    set[member / 64] |= UINT64_C(1) << member % 64;
}

/* Makes `cone` empty. The caller releases it either way. */
reas_status reas_cone_start(reas_cone *cone, const reas_noisy_program *noisy);
void reas_cone_release(reas_cone *cone);

typedef struct reas_cone_finder {
    const reas_noisy_program *noisy;
    reas_transfer *transfers; /* by operator, as they are needed */
    reas_letter_set *letters; /* by qubit */
} reas_cone_finder;

/* Fills the zeroed `finder`, which the caller releases either way. */
reas_status reas_cone_finder_start(reas_cone_finder *finder, const reas_noisy_program *noisy);
void reas_cone_finder_release(reas_cone_finder *finder);

/* Notes that a string has this letter at `place`. */
void reas_cone_finder_observe(reas_cone_finder *finder, uint32_t place, unsigned letter);
/* Makes `cone` that of the letters observed since the last call and, with `clbits`, of what the
 * measurements in mid-circuit write. */
reas_status reas_cone_find(reas_cone_finder *finder, bool clbits, reas_cone *cone);

#endif
