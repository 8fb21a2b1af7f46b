#include "audit/survivors.h"

#include <math.h>

/* Relative to a term's weights. */
#define ROUNDING 1e-10

static reas_status record(reas_survivors *survivors, reas_finding_source source,
                          const reas_step_term *term, double size) {
    reas_finding finding = {.source = source};
    reas_text *text = &survivors->text;
    text->count = 0;
    reas_places_write_term(term->string, text);
    REAS_TRY(text->status);
    REAS_TRY(reas_keys_add(&survivors->terms, text->items, text->count, &finding.term));
    uint32_t number = 0;
    REAS_TRY(
        reas_keys_add(&survivors->known, &finding, sizeof source + sizeof finding.term, &number));
    if (number == survivors->findings.count)
        REAS_TRY(REAS_PUSH(survivors->findings, finding));
    survivors->findings.items[number].count++;
    survivors->findings.items[number].total += size;
    return REAS_OK;
}

/* Variants come in pairs of one size: an rx of a virtual twirl has two, each with its own shift. */
static reas_status record_shifts(reas_survivors *survivors, reas_finding_source source,
                                 const reas_event *event, const reas_step_term *term) {
    for (unsigned first = 0; first < event->num_variants; first += 2) {
        double shift = 0, chance = 0;
        for (unsigned c = first; c < REAS_MIN(first + 2, event->num_variants); c++) {
            shift += (event->variants[c].angle < 0 ? -2 : 2) * event->chances[c] * term->weights[c];
            chance += event->chances[c];
        }
        source.angle = fabs(event->variants[first].angle);
        if (chance > 0 && (shift != 0 || event->num_variants <= 2))
            REAS_TRY(record(survivors, source, term, shift / chance));
    }
    return REAS_OK;
}

reas_status reas_survivors_consider(reas_survivors *survivors, const reas_twirl_options *options,
                                    const reas_event *event, const reas_step_term *term,
                                    reas_streams sign) {
    double means[REAS_MAX_VARIANTS], mean = 0, scale = 0;
    reas_weigh_choices(event->choice, sign, means);
    for (unsigned c = 0; c < event->num_variants; c++) {
        mean += means[c] * term->weights[c];
        scale += fabs(term->weights[c]);
    }
    if (!(fabs(mean) > ROUNDING * scale))
        return REAS_OK;

    const reas_op *op = &event->variants[0];
    reas_finding_source source = {.kind = REAS_FINDING_COHERENT, .pattern = event->pattern};
    source.pattern.direction = REAS_DIRECTION_ANY;
    if (event->kind == REAS_STEP_PAULI)
        source.pattern.gate = REAS_GATE_ID;
    else if (event->kind != REAS_STEP_EULER && reas_gate_is(op->gate, REAS_IS_ROTATION))
        source.angle = fabs(op->angle);
    const bool on_axis = event->kind == REAS_STEP_ROTATION && reas_is_axis(op, term->string);
    const bool exempt = on_axis && reas_is_exempt(options, op->gate);
    if (event->at_edge && !on_axis) {
        source.kind = REAS_FINDING_EDGE;
    } else if (reas_names_environment(term->string)) {
        source.kind = REAS_FINDING_COUPLING;
        if (on_axis && reas_gates[op->gate].num_qubits == 1 && !exempt && !options->spt)
            source.remedy = REAS_REMEDY_SPT;
    } else if (on_axis) {
        source.kind = REAS_FINDING_SHIFT;
        source.remedy = exempt ? REAS_REMEDY_NONE : REAS_REMEDY_CALIBRATION;
        return record_shifts(survivors, source, event, term);
    }
    return record(survivors, source, term, fabs(mean));
}

static int compare_findings(const void *left, const void *right) {
    const reas_finding *first = left, *second = right;
    if (first->source.kind != second->source.kind)
        return first->source.kind < second->source.kind ? -1 : 1;
    if (fabs(first->total) != fabs(second->total))
        return fabs(first->total) > fabs(second->total) ? -1 : 1;
    return memcmp(first, second, sizeof first->source + sizeof first->term);
}

void reas_survivors_sort(reas_survivors *survivors) {
    if (survivors->findings.count > 1)
        qsort(survivors->findings.items, survivors->findings.count, sizeof(reas_finding),
              compare_findings);
}

void reas_survivors_release(reas_survivors *survivors) {
    free(survivors->findings.items);
    reas_keys_release(&survivors->terms);
    reas_keys_release(&survivors->known);
    reas_text_release(&survivors->text);
}
