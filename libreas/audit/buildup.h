/* How far coherent errors add up along a circuit, in several instances side by side.
 *
 * To first order, all errors so far are one exp(-iH), and the chance of an error is the sum of the
 * squares of H's coefficients. Each gate turns H, and then adds its own terms, which may pile up on
 * those already there or cancel them, as in an echo. Terms are followed on one qubit and on pairs.
 * What spreads further is *settled*: its square is counted, as if independent of all that follows.
 * So the result is exact on two qubits, and an estimate on more. */
#ifndef REAS_AUDIT_BUILDUP_H
#define REAS_AUDIT_BUILDUP_H

#include "circuit/circuit.h"
#include "pauli/sum.h"

enum { REAS_NUM_PAIRS = 16 };

/* The terms on exactly these places. */
typedef struct reas_support {
    uint32_t places[2];                     /* ascending; the same twice for one */
    uint32_t next[2];                       /* one plus the next support of each place, or 0 */
    double (*coefficients)[REAS_NUM_PAIRS]; /* by instance, and by pair of letters */
} reas_support;

/* Start from zeros and `num_instances`. */
typedef struct reas_buildup {
    unsigned num_instances;
    reas_keys known; /* the places of each support; that of one place heads its list */
    REAS_VECTOR(reas_support) supports;
    double settled; /* summed over the instances */
} reas_buildup;

/* Runs a step, of whose `variants` each instance has one of the `choices`. */
reas_status reas_buildup_pass(reas_buildup *buildup, const reas_op *variants, unsigned num_variants,
                              const uint8_t *choices);
/* Adds the product of `count` factors, with the one of `weights` that each instance chose. Past
 * two, factors are not read. */
reas_status reas_buildup_add(reas_buildup *buildup, const reas_factor *factors, size_t count,
                             const double *weights, const uint8_t *choices);
/* The expected number of errors, on average over the instances. */
double reas_buildup_total(const reas_buildup *buildup);
void reas_buildup_release(reas_buildup *buildup);

#endif
