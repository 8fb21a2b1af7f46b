/* Checks on a list of doubts. Each frees the list. */
#ifndef TESTS_SUPPORT_DIAGNOSTICS_H
#define TESTS_SUPPORT_DIAGNOSTICS_H

#include "reas/diagnostics.h"

void expect_no_doubt(reas_diagnostics *doubts);
/* One of them has this code, these words in its place and its cause, and a remedy. */
void expect_doubt(reas_diagnostics *doubts, uint32_t code, const char *place, const char *cause);

#endif
