/* The errors whose mean over all instances is not zero. */
#ifndef REAS_AUDIT_SURVIVORS_H
#define REAS_AUDIT_SURVIVORS_H

#include "audit/frames.h"
#include "audit/profiles.h"
#include "reas/audit.h"
#include "twirl/options.h"

/* What tells findings apart, beside their terms. It has no padding. */
typedef struct reas_finding_source {
    uint32_t kind, remedy;
    reas_pattern pattern;
    double angle;
} reas_finding_source;

typedef struct reas_finding {
    reas_finding_source source;
    uint32_t term; /* its number among the terms */
    uint64_t count;
    double total; /* of the sizes */
} reas_finding;

/* All zeros is empty. */
typedef struct reas_survivors {
    REAS_VECTOR(reas_finding) findings;
    reas_keys terms;
    reas_keys known; /* numbered like the findings, until they are sorted */
    reas_text text;  /* scratch */
} reas_survivors;

/* Something that brings errors: a step, a wait, or the drift of passing time. */
typedef struct reas_event {
    reas_step_kind kind;
    const reas_op *variants;
    unsigned num_variants;
    reas_pattern pattern;
    reas_two_bits choice;
    double chances[REAS_MAX_VARIANTS];
    bool at_edge; /* the frame before or after it is one that the twirl cannot draw */
} reas_event;

/* Records `term`, if it survives. It acts in the circuit as itself or, where `sign` is set, as its
 * negative. */
reas_status reas_survivors_consider(reas_survivors *survivors, const reas_twirl_options *options,
                                    const reas_event *event, const reas_step_term *term,
                                    reas_streams sign);
/* By kind, and then with the largest total first. Nothing may be recorded afterwards. */
void reas_survivors_sort(reas_survivors *survivors);
void reas_survivors_release(reas_survivors *survivors);

#endif
