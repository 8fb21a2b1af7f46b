/* Judging a report, and putting it in words. */
#ifndef REAS_AUDIT_VERDICT_H
#define REAS_AUDIT_VERDICT_H

#include "audit/weigh.h"

void reas_report_write(const reas_report *report, reas_text *text);

#endif
