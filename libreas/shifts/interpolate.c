#include "shifts/interpolate.h"

#include "shifts/reduce.h"

/* A slope between closer angles would be mostly the noise of the two shifts. */
#define SLOPE_BASELINE 0.05

typedef struct {
    double shift, error, slope;
    reas_shift_sources sources;
} local_shift;

/* The first usable entry of the site from `at` on, in steps of `direction`; or NULL. */
static const reas_shift_entry *usable_from(const reas_calibration *table, reas_site site,
                                           ptrdiff_t at, ptrdiff_t direction) {
    for (; at >= 0 && (size_t)at < table->entries.count; at += direction) {
        const reas_shift_entry *entry = &table->entries.items[at];
        if (entry->site != site)
            break;
        if (!(entry->flags & REAS_FLAGS_UNUSABLE))
            return entry;
    }
    return NULL;
}

static const reas_shift_entry *usable_above(const reas_calibration *table, reas_site site,
                                            double angle) {
    return usable_from(table, site, (ptrdiff_t)reas_calibration_locate(table, site, angle), 1);
}

static const reas_shift_entry *usable_below(const reas_calibration *table, reas_site site,
                                            double angle) {
    const size_t past = reas_calibration_locate(table, site, angle + 2 * REAS_SAME_ANGLE);
    return usable_from(table, site, (ptrdiff_t)past - 1, -1);
}

bool reas_calibration_has_site(const reas_calibration *table, reas_site site) {
    const size_t at = reas_calibration_locate(table, site, 0);
    return at < table->entries.count && table->entries.items[at].site == site;
}

static local_shift along_line(const reas_shift_entry *low, const reas_shift_entry *high,
                              double angle) {
    if (low == high)
        return (local_shift){low->shift, low->error, 0, {{low, low}, {1, 0}, 0}};
    const double span = high->angle - low->angle, part = (angle - low->angle) / span;
    return (local_shift){low->shift + part * (high->shift - low->shift),
                         hypot((1 - part) * low->error, part * high->error),
                         span >= SLOPE_BASELINE ? (high->shift - low->shift) / span : 0,
                         {{low, high}, {1 - part, part}, 0}};
}

static reas_correction look_up(const reas_calibration *table, reas_site site, double angle,
                               local_shift *found) {
    if (!table || !reas_calibration_has_site(table, site))
        return REAS_CORRECTION_NO_ENTRY;
    const reas_shift_entry *first = usable_above(table, site, 0);
    const reas_shift_entry *last = usable_below(table, site, INFINITY);
    const size_t at = reas_calibration_locate(table, site, angle);
    const reas_shift_entry *own = at < table->entries.count ? &table->entries.items[at] : NULL;
    if (own && (own->site != site || own->angle > angle + REAS_SAME_ANGLE))
        own = NULL;
    if (!first || !last || (own && (own->flags & REAS_FLAGS_UNUSABLE)))
        return REAS_CORRECTION_FLAGGED;

    const double reach = (last->angle - first->angle) / 2 + REAS_SAME_ANGLE;
    if (angle < first->angle - reach || angle > last->angle + reach)
        return REAS_CORRECTION_OUT_OF_RANGE;
    const reas_shift_entry *low = own ? own : usable_below(table, site, angle);
    const reas_shift_entry *high = own ? own : usable_above(table, site, angle);
    *found = low && high ? along_line(low, high, angle) : along_line(first, last, angle);

    low = usable_below(table, site, angle - SLOPE_BASELINE);
    high = usable_above(table, site, angle + SLOPE_BASELINE);
    found->slope = along_line(low && high ? low : first, low && high ? high : last, angle).slope;
    /* With no slope the shift can only be subtracted. If it is an over-rotation, that leaves its
     * square. */
    if (last->angle - first->angle < SLOPE_BASELINE)
        found->sources.remainder = -found->shift * found->shift / angle;
    return REAS_CORRECTION_APPLIED;
}

bool reas_calibration_sources(const reas_calibration *table, reas_site site, double size,
                              reas_shift_sources *sources) {
    local_shift found = {0};
    const bool covered = look_up(table, site, size, &found) == REAS_CORRECTION_APPLIED;
    *sources = found.sources;
    return covered;
}

double reas_calibration_nearest_angle(const reas_calibration *table, reas_site site, double size) {
    const reas_shift_entry *below = usable_below(table, site, size);
    const reas_shift_entry *above = usable_above(table, site, size);
    if (below && above)
        return size - below->angle < above->angle - size ? below->angle : above->angle;
    return below ? below->angle : above ? above->angle : NAN;
}

reas_correction reas_calibration_correct(const reas_calibration *table, reas_site site,
                                         double largest, double *size) {
    local_shift found = {0};
    const reas_correction correction = look_up(table, site, *size, &found);
    if (correction != REAS_CORRECTION_APPLIED)
        return correction;
    /* The shift is that of the commanded angle, so solve commanded + shift(commanded) = size. No
     * gate that is worth calibrating turns less than half as far as it is told to. */
    const double commanded = *size - found.shift / fmax(1 + found.slope, 0.5);
    *size = fmin(fmax(commanded, 0), largest);
    return *size == commanded ? REAS_CORRECTION_APPLIED : REAS_CORRECTION_CUT_SHORT;
}

const char *reas_correction_name(reas_correction correction) {
    static const char *const names[] = {"applied",      "not needed", "no entry",    "flagged",
                                        "out of range", "cut short",  "conditioned", "unbound"};
    return correction < REAS_COUNT(names) ? names[correction] : NULL;
}

reas_status reas_calibration_shift(const reas_calibration *table, reas_gate gate,
                                   const uint32_t *qubits, uint32_t num_qubits, double angle,
                                   double *shift, double *error) {
    REAS_REQUIRE(table);
    REAS_REQUIRE(shift);
    REAS_REQUIRE(error);
    reas_site site = 0;
    REAS_TRY(reas_check_rotation(gate, qubits, num_qubits, angle, &site));
    const reas_reduced_angle reduced =
        reas_reduce_angle(angle, reas_gate_in(table->settings.positive, gate));
    local_shift found = {0};
    const reas_correction correction =
        reduced.size == 0 ? REAS_CORRECTION_APPLIED : look_up(table, site, reduced.size, &found);
    if (correction != REAS_CORRECTION_APPLIED) {
        const char *name = reas_gates[gate].name, *reason = reas_correction_name(correction);
        if (num_qubits == 1)
            return REAS_INVALID("the table does not cover %s(%g) on qubit %u: %s", name, angle,
                                qubits[0], reason);
        return REAS_INVALID("the table does not cover %s(%g) on qubits %u, %u: %s", name, angle,
                            qubits[0], qubits[1], reason);
    }
    *shift = reduced.negative ? -found.shift : found.shift;
    *error = found.error;
    return REAS_OK;
}
