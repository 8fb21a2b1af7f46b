/* The layout of a calibration table. */
#ifndef REAS_SHIFTS_TABLE_H
#define REAS_SHIFTS_TABLE_H

#include "base/text.h"
#include "circuit/circuit.h"
#include "reas/twirl.h"

/* Angles closer than this are one entry. */
#define REAS_SAME_ANGLE 1e-9

/* A gate on its qubits, ordered as a number. */
typedef uint64_t reas_site;

static inline reas_site reas_site_of(reas_gate gate, uint32_t first, uint32_t second) {
    const bool swap = reas_gate_is(gate, REAS_IS_SYMMETRIC) && first > second;
    return (uint64_t)gate << 32 | (swap ? second << 16 | first : first << 16 | second);
}

static inline reas_op reas_site_op(reas_site site, double angle) {
    return reas_op_gate((reas_gate)(site >> 32), site >> 16 & 0xFFFF, site & 0xFFFF, angle);
}

/* Splits a site for the caller of a public function. */
static inline void reas_site_hand_out(reas_site site, reas_gate *gate, uint32_t *qubits) {
    const reas_op op = reas_site_op(site, 0);
    *gate = op.gate;
    qubits[0] = op.qubits[0];
    qubits[1] = op.qubits[1];
}

/* Adds "rzz(0.3) on qubits 0, 1". */
void reas_site_write(reas_site site, double angle, reas_text *text);

typedef struct reas_shift_entry {
    reas_site site;
    double angle, shift, error;
    uint32_t flags;
} reas_shift_entry;

/* The options that a shift depends on. */
typedef struct reas_shift_settings {
    uint64_t positive;
    bool merge, idle, twirled;
} reas_shift_settings;

struct reas_calibration {
    reas_shift_settings settings;
    REAS_VECTOR(reas_shift_entry) entries; /* by site, then angle */
};

reas_status reas_calibration_make(reas_shift_settings settings, reas_calibration **out);
/* Refuses settings under which an entry of the table does not hold. */
reas_status reas_calibration_check_settings(const reas_calibration *table,
                                            const reas_shift_settings *settings);
/* Sorts entries that were pushed in any order, and refuses two that are the same. */
reas_status reas_calibration_sort(reas_calibration *table);
/* Where an entry for this site and angle is, or would go. */
size_t reas_calibration_locate(const reas_calibration *table, reas_site site, double angle);
/* Checks a caller's rotation, and gives its site. */
reas_status reas_check_rotation(reas_gate gate, const uint32_t *qubits, uint32_t num_qubits,
                                double angle, reas_site *site);

#endif
