/* The Pauli strings whose expectation values a simulation needs: the terms of its observables, and
 * then every string on the qubits of its reduced state. */
#ifndef REAS_SIM_COMPILE_EXPECTATIONS_H
#define REAS_SIM_COMPILE_EXPECTATIONS_H

#include "estimate/observables.h"
#include "sim/compile/partition.h"
#include "sim/options.h"
#include "sim/result/result.h"

/* A string's value is the product of those of its pieces, one in each subsystem that it touches. */
typedef struct reas_expectations {
    reas_pauli_sum strings;       /* on the circuit's qubits */
    REAS_VECTOR(size_t) starts;   /* by string, and one more: its range of `pieces` */
    REAS_VECTOR(uint32_t) pieces; /* each an index into `paulis`; REAS_NOTHING for a value of 0 */
    /* Subsystem by subsystem; those of each start with the identity. */
    REAS_VECTOR(reas_subsystem_pauli) paulis;
    size_t *first_pauli;  /* by subsystem, and one more */
    reas_factors factors; /* what `paulis` point into */
} reas_expectations;

/* Fills `strings`. The caller releases the zeroed `expectations` either way. */
reas_status reas_expectations_list(reas_expectations *expectations,
                                   const reas_observables *observables,
                                   const reas_sim_options *options);
/* Fills the rest. */
reas_status reas_expectations_split(reas_expectations *expectations,
                                    const reas_partition *partition);
void reas_expectations_release(reas_expectations *expectations);

/* Adds the value of string `index` to a row of the result. */
void reas_expectations_record(const reas_observables *observables, size_t index, double value,
                              reas_result *result, size_t row);

#endif
