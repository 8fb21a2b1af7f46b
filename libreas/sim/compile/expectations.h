/* The Pauli strings that a simulation has to measure: the terms of its observables, and then every
 * string on the qubits of its reduced state. */
#ifndef REAS_SIM_COMPILE_EXPECTATIONS_H
#define REAS_SIM_COMPILE_EXPECTATIONS_H

#include "estimate/observables.h"
#include "sim/compile/partition.h"
#include "sim/result/result.h"

/* A string's value is the product of those of its pieces, one in each part that it touches. */
typedef struct reas_questions {
    reas_pauli_sum strings;         /* on the circuit's qubits */
    REAS_VECTOR(size_t) starts;     /* by string, and one more: its stretch of `pieces` */
    REAS_VECTOR(uint32_t) pieces;   /* each a probe; REAS_NOTHING is a piece whose value is 0 */
    REAS_VECTOR(reas_probe) probes; /* part by part; those of a part start with the identity */
    size_t *first_probe;            /* by part, and one more */
    reas_factors factors;
} reas_questions;

/* Fills `strings`. The caller releases the zeroed `questions` either way. */
reas_status reas_questions_list(reas_questions *questions, const reas_observables *observables,
                                const reas_sim_options *options);
/* Fills the rest. */
reas_status reas_questions_split(reas_questions *questions, const reas_parts *parts);
void reas_questions_release(reas_questions *questions);

/* Adds the value of string `index` to a row of the result. */
void reas_questions_answer(const reas_observables *observables, size_t index, double value,
                           reas_result *result, size_t row);

#endif
