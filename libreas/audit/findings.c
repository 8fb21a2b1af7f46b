/* Reading an audit. */
#include "audit/audit.h"
#include "audit/verdict.h"

enum { MOST_LINES = 12 };

uint64_t reas_audit_num_findings(const reas_audit *audit) {
    return audit ? audit->survivors.findings.count : 0;
}

reas_status reas_audit_finding(const reas_audit *audit, uint64_t index, uint32_t *kind,
                               uint32_t *remedy, double *size, uint64_t *count) {
    REAS_REQUIRE(audit);
    REAS_REQUIRE(kind);
    REAS_REQUIRE(remedy);
    REAS_REQUIRE(size);
    REAS_REQUIRE(count);
    REAS_TRY(reas_check_index("finding", index, audit->survivors.findings.count));
    const reas_finding *finding = &audit->survivors.findings.items[index];
    *kind = finding->source.kind;
    *remedy = finding->source.remedy;
    *size = finding->total / (double)finding->count;
    *count = finding->count;
    return REAS_OK;
}

reas_status reas_audit_gate(const reas_audit *audit, uint64_t index, reas_gate *gate,
                            uint32_t *qubits, double *angle) {
    REAS_REQUIRE(audit);
    REAS_REQUIRE(gate);
    REAS_REQUIRE(qubits);
    REAS_REQUIRE(angle);
    REAS_TRY(reas_check_index("finding", index, audit->survivors.findings.count));
    const reas_finding_source *source = &audit->survivors.findings.items[index].source;
    *gate = source->pattern.gate;
    qubits[0] = source->pattern.qubits[0];
    qubits[1] = source->pattern.qubits[1] == REAS_ANY_QUBIT ? 0 : source->pattern.qubits[1];
    *angle = source->angle;
    return REAS_OK;
}

const char *reas_audit_term(const reas_audit *audit, uint64_t index) {
    return audit && index < audit->survivors.findings.count
               ? reas_keys_at(&audit->survivors.terms, audit->survivors.findings.items[index].term)
               : NULL;
}

reas_status reas_audit_stochastic(const reas_audit *audit, double *own, double *inserted) {
    REAS_REQUIRE(audit);
    REAS_REQUIRE(own);
    REAS_REQUIRE(inserted);
    *own = audit->summary.own_errors;
    *inserted = audit->summary.inserted_errors;
    return REAS_OK;
}

static void write_finding(const reas_audit *audit, const reas_finding *finding, reas_text *text) {
    const reas_finding_source *source = &finding->source;
    reas_text_add(text, "  ");
    if (source->pattern.gate == REAS_GATE_ID)
        reas_text_format(text, "Paulis on qubit %u", source->pattern.qubits[0]);
    else
        reas_pattern_write(source->pattern, text);
    if (source->angle != 0)
        reas_text_format(text, " by %.4g", source->angle);
    reas_text_add(text, ": ");
    const double size = finding->total / (double)finding->count;
    if (source->kind == REAS_FINDING_SHIFT) {
        reas_text_format(text, "%+.3g", size);
    } else {
        reas_text_format(text, "%.3g ", size);
        reas_text_add(text, reas_keys_at(&audit->survivors.terms, finding->term));
    }
    if (finding->count > 1)
        reas_text_format(text, ", %" PRIu64 " times", finding->count);
    if (source->remedy == REAS_REMEDY_SPT)
        reas_text_add(text, "; `spt` would remove it");
    else if (source->kind == REAS_FINDING_COUPLING)
        reas_text_add(text, "; `spt` would not remove it");
    else if (source->kind == REAS_FINDING_SHIFT && source->remedy == REAS_REMEDY_NONE)
        reas_text_add(text, "; the gate is exempt from calibration");
    reas_text_add(text, "\n");
}

static void write_kind(const reas_audit *audit, uint32_t kind, const char *title, reas_text *text) {
    size_t count = 0;
    for (size_t i = 0; i < audit->survivors.findings.count; i++) {
        if (audit->survivors.findings.items[i].source.kind != kind)
            continue;
        reas_text_add(text, count ? "" : title);
        if (count++ < MOST_LINES)
            write_finding(audit, &audit->survivors.findings.items[i], text);
    }
    if (count > MOST_LINES)
        reas_text_format(text, "  and %zu smaller ones\n", count - MOST_LINES);
}

/* Follows the other findings, if there are any. */
static void write_edges(const reas_audit *audit, reas_text *text) {
    size_t edges = 0;
    for (size_t i = 0; i < audit->survivors.findings.count; i++)
        edges += audit->survivors.findings.items[i].source.kind == REAS_FINDING_EDGE;
    const bool no_others = text->count == 0;
    if (edges && audit->summary.is_virtual) {
        /* A stretch may be as long as the circuit, so these are shown in full. */
        write_kind(audit, REAS_FINDING_EDGE,
                   "Errors on a qubit's first or last stretch, which a virtual twirl cannot flip; "
                   "they add up along that stretch only:\n",
                   text);
        reas_text_add(text, no_others ? "No other coherent error survives at first order.\n" : "");
        return;
    }
    if (no_others)
        reas_text_add(text, "No coherent error grows with depth at first order.\n");
    if (edges)
        reas_text_format(text,
                         "Terms of the first and last Paulis, which do not grow with depth: %zu.\n",
                         edges);
}

reas_status reas_audit_report(const reas_audit *audit, char *buffer, uint64_t capacity,
                              uint64_t *length) {
    REAS_REQUIRE(audit);
    reas_text text = {0};
    write_kind(audit, REAS_FINDING_SHIFT,
               audit->corrected ? "Angle shifts, which the table corrects where it has an entry:\n"
                                : "Angle shifts, which add up unless you calibrate:\n",
               &text);
    write_kind(audit, REAS_FINDING_COUPLING, "Couplings to the environment that stay:\n", &text);
    write_kind(audit, REAS_FINDING_COHERENT, "Other coherent errors that stay:\n", &text);
    write_edges(audit, &text);
    reas_report_write(&audit->summary, &text);
    return reas_text_hand_out(REAS_OK, &text, buffer, capacity, length);
}
