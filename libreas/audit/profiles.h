/* The first-order errors of a step's variants. Steps that repeat share them. */
#ifndef REAS_AUDIT_PROFILES_H
#define REAS_AUDIT_PROFILES_H

#include "noise/effect.h"
#include "program/program.h"

/* One term of the error exp(-iH) after a step, under each choice. */
typedef struct reas_step_term {
    reas_pauli_view string;
    double weights[REAS_MAX_VARIANTS];
} reas_step_term;

typedef struct reas_profile {
    reas_pauli_sum strings; /* holds those of the terms */
    REAS_VECTOR(reas_step_term) terms;
    double stochastic[REAS_MAX_VARIANTS]; /* the chance that its channels do anything */
} reas_profile;

/* Start from zeros and `errors.noise`. */
typedef struct reas_profiles {
    reas_errors errors;
    reas_operators channels;
    reas_keys known;
    REAS_VECTOR(reas_profile) list;
} reas_profiles;

/* `*found` holds until the next call. */
reas_status reas_profiles_find(reas_profiles *profiles, const reas_op *variants, unsigned count,
                               const reas_profile **found);
void reas_profiles_release(reas_profiles *profiles);

#endif
