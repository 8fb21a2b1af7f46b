#include "twirl/doubts.h"

#include <stdio.h>

#include "circuit/whole.h"
#include "shifts/doubts.h"
#include "shifts/interpolate.h"
#include "twirl/echoes.h"
#include "twirl/target_doubts.h"

static const struct {
    reas_correction correction;
    const char *reason, *remedy;
} uncorrected[] = {
    {REAS_CORRECTION_NO_ENTRY, "the table has no entry for the gate on these qubits",
     "calibrate this circuit, or name the gate in `exempt` if the device does it in software"},
    {REAS_CORRECTION_FLAGGED, "the table's entry is unusable", "calibrate it again"},
    {REAS_CORRECTION_OUT_OF_RANGE, "the angle is out of the table's range",
     "calibrate at this angle, or enter the table's angle with all its digits"},
    {REAS_CORRECTION_CUT_SHORT,
     "the correction was cut short at 0, or at the end of the gate's range",
     "split the rotation in two, or accept the rest of its shift"},
    {REAS_CORRECTION_CONDITIONED, "a conditioned gate is not twirled, so no table holds for it",
     "expect its whole coherent error"}};

static reas_status voice_uncorrected(const reas_twirl *twirl, reas_diagnostics *diagnostics) {
    for (size_t k = 0; k < REAS_COUNT(uncorrected); k++) {
        reas_doubt_places places = {0};
        reas_op example = {0};
        for (size_t i = 0; i < twirl->rotations.count; i++) {
            const reas_rotation *rotation = &twirl->rotations.items[i];
            const bool applies = rotation->correction == uncorrected[k].correction;
            reas_text *place = applies ? reas_doubt_next_place(&places) : NULL;
            if (!place)
                continue;
            if (places.count == 1)
                example = reas_site_op(rotation->site, 0);
            reas_site_write(rotation->site, rotation->angle, place);
            if (rotation->correction == REAS_CORRECTION_OUT_OF_RANGE)
                reas_text_format(place, " (the table has %.10g)",
                                 reas_calibration_nearest_angle(twirl->options.calibration,
                                                                rotation->site, rotation->angle));
        }
        const size_t count = places.count;
        char second[16] = "";
        if (reas_gates[example.gate].num_qubits == 2)
            snprintf(second, sizeof second, " %u", example.qubits[1]);
        REAS_TRY(reas_doubt_voice(REAS_OK, diagnostics, REAS_DIAGNOSTIC_UNCORRECTED_ROTATION,
                                  &places, uncorrected[k].remedy,
                                  "%zu rotations run uncorrected, such as %s on (%u,%s): %s", count,
                                  reas_gates[example.gate].name, example.qubits[0], second,
                                  uncorrected[k].reason));
    }
    return REAS_OK;
}

static reas_status voice_entries_in_use(const reas_twirl *twirl, reas_diagnostics *diagnostics) {
    const reas_calibration *table = twirl->options.calibration;
    bool *in_use;
    REAS_TRY(REAS_NEW(in_use, table->entries.count));
    for (size_t i = 0; i < twirl->rotations.count; i++) {
        const reas_rotation *rotation = &twirl->rotations.items[i];
        reas_shift_sources sources;
        if (rotation->correction == REAS_CORRECTION_APPLIED &&
            reas_calibration_sources(table, rotation->site, rotation->angle, &sources))
            for (unsigned k = 0; k < 2; k++)
                in_use[sources.entries[k] - table->entries.items] = true;
    }
    const reas_status status = reas_calibration_doubts(table, in_use, diagnostics);
    free(in_use);
    return status;
}

static reas_status voice_whole_gates(const reas_circuit *circuit, reas_diagnostics *diagnostics) {
    if (!reas_has_whole_gate(circuit))
        return REAS_OK;
    return reas_diagnose(diagnostics, REAS_DIAGNOSTIC_UNCORRECTED_ROTATION, "gates such as fSim",
                         "a gate is kept whole, so an error in its own angles is neither twirled "
                         "nor calibrated, and is not in the error bar",
                         "compile the circuit for the angles that the device really has");
}

reas_status reas_twirl_doubts(const reas_twirl *twirl, reas_diagnostics *diagnostics) {
    REAS_TRY(reas_target_doubts(twirl, diagnostics));
    REAS_TRY(reas_echo_doubts(twirl, diagnostics));
    /* With either of these the twirl is meant to give corrected numbers. */
    if (twirl->options.is_virtual && (twirl->options.readout || twirl->options.calibration))
        REAS_TRY(voice_whole_gates(twirl->circuit, diagnostics));
    if (!twirl->options.calibration)
        return REAS_OK;
    REAS_TRY(voice_uncorrected(twirl, diagnostics));
    return voice_entries_in_use(twirl, diagnostics);
}

reas_status reas_twirl_diagnostics(const reas_twirl *twirl, reas_diagnostics **out) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(out);
    reas_diagnostics found = {0};
    return reas_diagnostics_hand_out(reas_twirl_doubts(twirl, &found), &found, out);
}
