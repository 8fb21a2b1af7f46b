/* The layout of an audit. */
#ifndef REAS_AUDIT_AUDIT_H
#define REAS_AUDIT_AUDIT_H

#include "audit/weigh.h"

struct reas_audit {
    reas_survivors survivors;
    reas_report summary;
    bool corrected; /* the twirl has a table of shifts */
};

#endif
