/* The layout of an audit. */
#ifndef REAS_AUDIT_AUDIT_H
#define REAS_AUDIT_AUDIT_H

#include "noise/noise.h"
#include "reas/audit.h"

/* What tells findings apart, beside their terms. It has no padding. */
typedef struct reas_finding_source {
    uint32_t kind, remedy;
    reas_pattern pattern;
    double angle;
} reas_finding_source;

typedef struct reas_finding {
    reas_finding_source source;
    uint32_t term; /* its number among the audit's terms */
    uint64_t count;
    double total; /* of the sizes */
} reas_finding;

struct reas_audit {
    REAS_VECTOR(reas_finding) findings;
    reas_keys terms;
    double own_errors, inserted_errors;
    bool corrected; /* the twirl has a table of shifts */
};

#endif
