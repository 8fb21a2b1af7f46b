#include "shifts/doubts.h"

#include <math.h>

/* No working gate is off by this much, in radians and as a part of its angle. */
#define LARGE_SHIFT 0.05
#define LARGE_PART 0.1
/* With enough shots no device follows the fitted curve. A misfit whose widened error is below this
 * many radians is of no concern to those who use the shift, since their bars hold that error. */
#define HARMLESS_ERROR 1e-3

static const struct {
    uint32_t flag;
    const char *cause, *remedy;
} meanings[] = {
    {REAS_FLAG_NO_SIGNAL, "the counts show no rotation, so they give no angle",
     "check that they are of these circuits, in order and with bit 0 on the right; else lower "
     "`first_depth` or take more shots"},
    {REAS_FLAG_AMBIGUOUS, "another angle fits the counts as well, so this one corrects nothing",
     "lower `first_depth`, or take more instances"},
    {REAS_FLAG_MISFIT, "the counts do not follow a decaying rotation, so the error bar was widened",
     "lower `max_depth`, and check the device for drift"},
    {REAS_FLAG_SMALL_ANGLE,
     "for so fast a decay the angle is too near a multiple of π, which can bias its calibration",
     "calibrate the gate at two larger angles, from which the table extrapolates"},
    {REAS_FLAG_INCOMPLETE, "some circuits of the calibration have no shots",
     "run them too, and fit again"},
    {REAS_FLAG_INCONSISTENT, "the textbook estimator stopped before the last depth",
     "lower `max_depth`, or use the fit"}};

static uint32_t code_of(uint32_t flag) {
    return flag & REAS_FLAGS_UNUSABLE ? REAS_DIAGNOSTIC_UNUSABLE_SHIFT
                                      : REAS_DIAGNOSTIC_DOUBTFUL_SHIFT;
}

/* An estimate that is of no use needs no lesser doubts. */
static uint32_t worst_flags(uint32_t flags) {
    return flags & REAS_FLAGS_UNUSABLE ? flags & (REAS_FLAGS_UNUSABLE | REAS_FLAG_INCOMPLETE)
                                       : flags;
}

reas_status reas_flags_diagnostics(uint32_t flags, const char *place, reas_diagnostics **out) {
    REAS_REQUIRE(place);
    REAS_REQUIRE(out);
    reas_diagnostics found = {0};
    reas_status status = REAS_OK;
    for (size_t i = 0; status == REAS_OK && i < REAS_COUNT(meanings); i++)
        if (worst_flags(flags) & meanings[i].flag)
            status = reas_diagnose(&found, code_of(meanings[i].flag), place, meanings[i].cause,
                                   meanings[i].remedy);
    return reas_diagnostics_hand_out(status, &found, out);
}

static bool is_large(const reas_shift_entry *entry) {
    /* An entry with no error was set by hand, and can be no alias. */
    return !(entry->flags & REAS_FLAGS_UNUSABLE) && entry->error > 0 &&
           fabs(entry->shift) > fmax(LARGE_SHIFT, LARGE_PART * entry->angle) + 2 * entry->error;
}

static uint32_t flags_in_use(const reas_shift_entry *entry) {
    return entry->error < HARMLESS_ERROR ? entry->flags & ~(uint32_t)REAS_FLAG_MISFIT
                                         : entry->flags;
}

reas_status reas_calibration_doubts(const reas_calibration *table, const bool *wanted,
                                    reas_diagnostics *diagnostics) {
    reas_doubt_places flagged[REAS_COUNT(meanings)] = {0}, large = {0};
    for (size_t i = 0; i < table->entries.count; i++) {
        const reas_shift_entry *entry = &table->entries.items[i];
        if (wanted && !wanted[i])
            continue;
        const uint32_t flags = worst_flags(wanted ? flags_in_use(entry) : entry->flags);
        for (size_t k = 0; k < REAS_COUNT(meanings); k++) {
            const bool applies = flags & meanings[k].flag;
            reas_text *place = applies ? reas_doubt_next_place(&flagged[k]) : NULL;
            if (place)
                reas_site_write(entry->site, entry->angle, place);
        }
        reas_text *place = is_large(entry) ? reas_doubt_next_place(&large) : NULL;
        if (place) {
            reas_site_write(entry->site, entry->angle, place);
            reas_text_format(place, ", off by %+.3g", entry->shift);
        }
    }
    reas_status status = REAS_OK;
    for (size_t k = 0; k < REAS_COUNT(meanings); k++)
        status = reas_doubt_voice(status, diagnostics, code_of(meanings[k].flag), &flagged[k],
                                  meanings[k].remedy, "%s", meanings[k].cause);
    return reas_doubt_voice(status, diagnostics, REAS_DIAGNOSTIC_LARGE_SHIFT, &large,
                            "check that bit 0 is on the right of each outcome, and calibrate with "
                            "`first_depth` 1",
                            "the shift is too large to trust: depths from K on cannot tell shifts "
                            "apart that differ by 2π/K, and the counts of another gate look alike");
}

reas_status reas_calibration_diagnostics(const reas_calibration *table, reas_diagnostics **out) {
    REAS_REQUIRE(table);
    REAS_REQUIRE(out);
    reas_diagnostics found = {0};
    return reas_diagnostics_hand_out(reas_calibration_doubts(table, NULL, &found), &found, out);
}
