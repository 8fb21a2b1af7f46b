#include "audit/verdict.h"

#include <math.h>

#include "base/diagnostics.h"

/* The coherent figures are estimates, so a smaller relative difference decides nothing. */
#define MARGIN 0.1
/* Fewer added errors in a shot than this are not worth a warning. */
#define NOTICEABLE 0.01
/* With more errors than this, under one shot in twenty has none. */
#define OVERWHELMING 3
/* Fewer than this are rounding. */
#define NO_ERROR 1e-20

static const char virtual_remedy[] =
    "twirl with `virtual=True` or `target=`, which keep the circuit's own pulses";

static double errors_before(const reas_report *report) {
    return report->own_errors + report->circuit_coherent;
}

static double errors_after(const reas_report *report) {
    return report->own_errors + report->inserted_errors + report->instance_coherent;
}

const char *reas_verdict_name(reas_verdict verdict) {
    static const char *const names[] = {"unknown", "helps", "neutral", "harms"};
    return verdict < REAS_COUNT(names) ? names[verdict] : NULL;
}

reas_verdict reas_report_verdict(const reas_report *report) {
    if (!report || isnan(errors_before(report) + errors_after(report)))
        return REAS_VERDICT_UNKNOWN;
    const double gain = errors_before(report) - errors_after(report);
    if (fabs(gain) <= MARGIN * errors_before(report) + NO_ERROR)
        return REAS_VERDICT_NEUTRAL;
    return gain > 0 ? REAS_VERDICT_HELPS : REAS_VERDICT_HARMS;
}

static void write_cost(const reas_report *report, reas_text *text) {
    reas_text_format(text, "Pulses: %.0f in the circuit; the twirl ", report->circuit_pulses);
    if (report->added_pulses == 0)
        reas_text_add(text, "adds none.\n");
    else if (report->added_pulses < 0)
        reas_text_format(text, "saves %.0f.\n", -report->added_pulses);
    else
        reas_text_format(text, "adds %s%.0f.\n", report->is_virtual ? "" : "up to ",
                         report->added_pulses);
    static const char *const reasons[] = {
        [REAS_ORIGIN_POSITIVE] = "keep rotations in their one direction",
        [REAS_ORIGIN_READOUT] = "flip measurements that no pulse of the circuit can flip",
        [REAS_ORIGIN_REDRAW] = "redraw frames, where static phases would cost more than the pulses",
        [REAS_ORIGIN_DECOUPLING] = "decouple waits, where drift would cost more than the pulses"};
    for (unsigned origin = REAS_ORIGIN_POSITIVE; origin < REAS_COUNT(reasons); origin++)
        if (report->pulses_by_origin[origin])
            reas_text_format(text, "  %" PRIu64 " to %s\n", report->pulses_by_origin[origin],
                             reasons[origin]);
    if (report->chooses_pulses && !report->pulses_by_origin[REAS_ORIGIN_REDRAW] &&
        !report->pulses_by_origin[REAS_ORIGIN_DECOUPLING])
        reas_text_add(text, "  by the target's figures, no redraw or decoupling would pay\n");
    if (!isnan(report->instance_seconds))
        reas_text_format(text, "Time: %.4g us for the circuit, %.4g us for an instance.\n",
                         report->circuit_seconds * 1e6, report->instance_seconds * 1e6);
    if (report->undoes_echo)
        reas_text_add(text, "The twirl undoes a spin echo: it flips the qubit at random between "
                            "the delays.\n");
}

static void write_errors(const reas_report *report, reas_text *text) {
    if (report->own_errors + report->inserted_errors > 0)
        reas_text_format(text,
                         "Stochastic noise stays: expect %.3g errors in an instance from the "
                         "circuit's gates, and %.3g more from the inserted ones.\n",
                         report->own_errors, report->inserted_errors);
    if (report->circuit_coherent + report->instance_coherent > NO_ERROR)
        reas_text_format(text,
                         "Coherent errors add up to about %.2g in the circuit, and %.2g in an "
                         "instance.\n",
                         report->circuit_coherent > NO_ERROR ? report->circuit_coherent : 0,
                         report->instance_coherent > NO_ERROR ? report->instance_coherent : 0);
}

static void write_assumptions(const reas_report *report, reas_text *text) {
    if (report->unweighed.gate != REAS_GATE_NONE) {
        reas_pattern pulse = reas_op_pattern(&report->unweighed);
        pulse.direction = REAS_DIRECTION_ANY;
        reas_text_add(text, "Missing durations and errors count as 0, such as for ");
        reas_pattern_write(pulse, text);
        reas_text_add(text, ".\n");
    }
    if (!report->is_guess && !report->chooses_pulses)
        return;
    reas_text_format(text,
                     "%s ZZ of %.3g kHz and detuning of %.3g kHz; set the target's `zz` and "
                     "`detuning` if you know better.\n",
                     report->is_guess ? "This assumes no over-rotation, but" : "The twirl assumes",
                     report->zz / 1e3, report->detuning / 1e3);
}

static void write_verdict(const reas_report *report, reas_text *text) {
    const reas_verdict verdict = reas_report_verdict(report);
    if (verdict == REAS_VERDICT_UNKNOWN) {
        reas_text_add(text, report->is_symbolic
                                ? "No verdict: it needs a bound twirl, and a target.\n"
                                : "No verdict: it needs a target with error rates and times.\n");
        return;
    }
    static const char *const words[] = {[REAS_VERDICT_HELPS] = "helps",
                                        [REAS_VERDICT_NEUTRAL] = "changes little",
                                        [REAS_VERDICT_HARMS] = "harms"};
    reas_text_format(text, "Verdict: the twirl %s, with %.3g errors in a shot against %.3g.\n",
                     words[verdict], errors_after(report),
                     errors_before(report) > NO_ERROR ? errors_before(report) : 0);
    const bool overwhelmed = errors_after(report) > OVERWHELMING;
    if (overwhelmed)
        reas_text_add(text, "Hardly a shot is free of errors, so only observables that depend on a "
                            "small part of the circuit can be trusted.\n");
    if ((verdict == REAS_VERDICT_HARMS || overwhelmed) && !report->is_virtual)
        reas_text_format(text, "Remedy: %s.\n", virtual_remedy);
}

void reas_report_write(const reas_report *report, reas_text *text) {
    write_cost(report, text);
    write_errors(report, text);
    write_assumptions(report, text);
    write_verdict(report, text);
}

reas_status reas_report_text(const reas_report *report, char *buffer, uint64_t capacity,
                             uint64_t *length) {
    REAS_REQUIRE(report);
    reas_text text = {0};
    reas_report_write(report, &text);
    return reas_text_hand_out(REAS_OK, &text, buffer, capacity, length);
}

reas_status reas_report_diagnostics(const reas_report *report, reas_diagnostics **out) {
    REAS_REQUIRE(report);
    REAS_REQUIRE(out);
    reas_diagnostics found = {0};
    reas_doubt_places places = {0};
    if (!report->is_virtual && report->inserted_errors > fmax(errors_before(report), NOTICEABLE))
        reas_doubt_add_place(&places, "the twirl's own pulses");
    const reas_status status = reas_doubt_voice(
        REAS_OK, &found, REAS_DIAGNOSTIC_COSTLY_TWIRL, &places, virtual_remedy,
        "they add %.2g errors to a shot, and the whole circuit has only %.2g without them",
        report->inserted_errors, errors_before(report));
    return reas_diagnostics_hand_out(status, &found, out);
}
