/* A program under a noise model: the flat list of matrices and channels that every method runs.
 *
 * Only the qubits that something acts on are in it. They are numbered in the order of their places,
 * and operators name them by those numbers. */
#ifndef REAS_SIM_COMPILE_NOISY_PROGRAM_H
#define REAS_SIM_COMPILE_NOISY_PROGRAM_H

#include "base/parallel.h"
#include "noise/effect.h"
#include "program/program.h"

#define REAS_NOTHING UINT32_MAX

/* What a step does on some qubits. */
typedef struct reas_action {
    uint32_t step;
    uint32_t operators[REAS_MAX_VARIANTS]; /* by choice, on the same qubits; or REAS_NOTHING */
    uint32_t choice_bits : 2;              /* 0 if it is the same for every choice */
    uint32_t conditioned : 1;              /* by the step's condition */
    uint32_t measures : 1;                 /* into the step's classical bit */
    uint32_t random : 1;                   /* it has a channel */
    uint32_t state_dependent : 1; /* or dependent on classical bits; so it cannot be fused */
    uint32_t diagonal : 1;
} reas_action;

/* How to draw from a channel. A Kraus operator has some minimum probability in any state, so most
 * draws of a weak channel need no look at the state, and none do for a mixture of unitaries. */
typedef struct reas_kraus_info {
    size_t first;       /* where its `min_probabilities` start */
    bool mixed_unitary; /* its minimum probabilities add up to 1 */
    bool diagonal;
} reas_kraus_info;

/* A measurement with nothing after it. These all happen at the end. */
typedef struct reas_final_measurement {
    uint32_t step, place;
    uint32_t clbit; /* REAS_NOTHING if a later one overwrites it */
} reas_final_measurement;

typedef struct reas_noisy_program {
    const reas_program *program;
    const reas_noise *noise;
    reas_operators operators;
    reas_kraus_info *kraus_info; /* by operator */
    REAS_VECTOR(double) min_probabilities;
    REAS_VECTOR(reas_action) actions; /* by step, or by time if the model keeps it */
    REAS_VECTOR(reas_final_measurement) finals;
    REAS_VECTOR(uint32_t) places; /* by qubit, ascending */
    bool measures;
    /* Only in a light cone. By qubit, its stream of random numbers in the whole program; by action,
     * the first that it takes from there. */
    REAS_VECTOR(uint32_t) streams, draws;
} reas_noisy_program;

/* Fills the zeroed `noisy`, which the caller releases either way. */
reas_status reas_noisy_program_compile(reas_noisy_program *noisy, const reas_program *program,
                                       const reas_noise *noise, uint64_t memory_limit,
                                       reas_watch *watch);
void reas_noisy_program_release(reas_noisy_program *noisy);

/* The qubit at `place`, or REAS_NOTHING if it stays in |0>. */
uint32_t reas_noisy_qubit(const reas_noisy_program *noisy, uint32_t place);

/* One of the action's operators, for its qubits. */
static inline const reas_operator *reas_action_any_operator(const reas_noisy_program *noisy,
                                                            const reas_action *action) {
    const uint32_t *number = action->operators;
    while (*number == REAS_NOTHING)
        number++;
    return &noisy->operators.list.items[*number];
}

static inline const reas_complex *reas_noisy_matrix(const reas_noisy_program *noisy,
                                                    const reas_operator *op, unsigned which) {
    return noisy->operators.entries.items + op->first + which * reas_matrix_entries(op->width);
}

static inline const double *reas_min_probabilities(const reas_noisy_program *noisy,
                                                   uint32_t number) {
    return noisy->min_probabilities.items + noisy->kraus_info[number].first;
}

#endif
