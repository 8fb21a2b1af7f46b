/* Takes terms through a layer of branching gates, class by class. */
#ifndef REAS_SIM_PAULI_MIXER_H
#define REAS_SIM_PAULI_MIXER_H

#include "base/parallel.h"
#include "sim/pauli/digits.h"
#include "sim/pauli/layer.h"

/* A gate that touches a class, and the block that the class has there. */
typedef struct reas_class_gate {
    const reas_table_gate *gate;
    const reas_pauli_block *block;
} reas_class_gate;

/* What one thread needs. */
typedef struct reas_mixer {
    const reas_pauli_layer *layer;
    reas_watch *watch;
    reas_keyed_sum keyed;
    reas_pooled_array slots, links; /* of uint32_t: a hash table of lists of terms */
    /* The class at hand. */
    reas_class_gate *mixing; /* the gates that have a digit, the lowest digit first */
    size_t num_mixing;
    double factor;     /* from the other gates */
    uint64_t *varying; /* a string with both bits on the sites of `mixing` */
    uint64_t *image;   /* the string that comes out */
} reas_mixer;

/* Fills the zeroed `mixer`, which the caller releases either way. It drops terms below `cutoff`
 * after each gate. */
reas_status reas_mixer_start(reas_mixer *mixer, const reas_pauli_layer *layer,
                             reas_memory_pool *pool, double cutoff, reas_watch *watch);
void reas_mixer_release(reas_mixer *mixer);

/* Appends to `out` what becomes of classified terms, but for those below `cutoff`. Adds what it
 * drops to `keyed.dropped`. */
reas_status reas_mixer_run(reas_mixer *mixer, reas_terms terms, double cutoff,
                           reas_pooled_array *out);

#endif
