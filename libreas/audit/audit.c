#include "audit/audit.h"

reas_status reas_audit_new(const reas_twirl *twirl, const reas_noise *noise, reas_audit **out) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(noise);
    REAS_REQUIRE(out);
    reas_audit *audit;
    REAS_TRY(REAS_NEW(audit, 1));
    audit->corrected = twirl->options.calibration != NULL;
    const reas_status status =
        reas_weigh((reas_weighing){twirl, twirl->options.target, noise, &audit->survivors, false},
                   &audit->summary);
    reas_survivors_sort(&audit->survivors);
    return REAS_HAND_OUT(status, audit, out, reas_audit_free);
}

void reas_audit_free(reas_audit *audit) {
    if (!audit)
        return;
    reas_survivors_release(&audit->survivors);
    free(audit);
}

const reas_report *reas_audit_summary(const reas_audit *audit) {
    return audit ? &audit->summary : NULL;
}
