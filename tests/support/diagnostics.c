#include "support/diagnostics.h"

#include <stdbool.h>

#include "support/test.h"

void expect_no_doubt(reas_diagnostics *doubts) {
    EXPECT(reas_diagnostics_count(doubts) == 0, "%s: %s", reas_diagnostics_place(doubts, 0),
           reas_diagnostics_cause(doubts, 0));
    reas_diagnostics_free(doubts);
}

void expect_doubt(reas_diagnostics *doubts, uint32_t code, const char *place, const char *cause) {
    const uint64_t count = reas_diagnostics_count(doubts);
    bool found = false;
    for (uint64_t i = 0; i < count; i++)
        found |= reas_diagnostics_code(doubts, i) == code &&
                 strstr(reas_diagnostics_place(doubts, i), place) &&
                 strstr(reas_diagnostics_cause(doubts, i), cause) &&
                 *reas_diagnostics_remedy(doubts, i);
    EXPECT(found, "no %s at \"%s\" with \"%s\"; the first is %s: %s", reas_diagnostic_name(code),
           place, cause, count ? reas_diagnostics_place(doubts, 0) : "nowhere",
           count ? reas_diagnostics_cause(doubts, 0) : "none");
    reas_diagnostics_free(doubts);
}
