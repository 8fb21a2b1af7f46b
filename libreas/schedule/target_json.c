/* The format reas-target. A missing figure is left out, or null. */
#include "schedule/target_json.h"

#include <math.h>

#include "base/document.h"

#define FORMAT "reas-target"
enum { VERSION = 1 };

static json_t *set_figure(json_t *object, const char *key, double value) {
    return isfinite(value) ? reas_json_set(object, key, json_real(value)) : object;
}

static json_t *write_offer(const reas_offer *offer) {
    json_t *object =
        reas_json_set(json_object(), "gate", json_string(reas_gates[offer->gate].name));
    if (offer->num_qubits > 0) {
        json_t *qubits = json_array();
        for (uint32_t i = 0; i < offer->num_qubits; i++)
            qubits = reas_json_append(qubits, json_integer(offer->qubits[i]));
        object = reas_json_set(object, "qubits", qubits);
    }
    return set_figure(set_figure(object, "duration", offer->duration), "error", offer->error);
}

json_t *reas_target_write(const reas_target *target) {
    json_t *root = reas_document_new(FORMAT, VERSION);
    root = reas_json_set(root, "num_qubits", json_integer(target->num_qubits));
    for (reas_figure figure = 0; figure < REAS_NUM_FIGURES; figure++)
        root = set_figure(root, reas_figure_name(figure), target->figures[figure]);
    json_t *ranges = json_array(), *lifetimes = json_array(), *gates = json_array();
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++) {
        const reas_angle_range range = target->ranges[gate];
        if (isinf(range.low) && isinf(range.high))
            continue;
        json_t *object = reas_json_set(json_object(), "gate", json_string(reas_gates[gate].name));
        object = set_figure(set_figure(object, "low", range.low), "high", range.high);
        ranges = reas_json_append(ranges, object);
    }
    for (uint32_t qubit = 0; qubit < target->num_qubits; qubit++) {
        const reas_lifetimes own = target->lifetimes[qubit];
        if (isnan(own.t1) && isnan(own.t2))
            continue;
        json_t *object = reas_json_set(json_object(), "qubit", json_integer(qubit));
        object = set_figure(set_figure(object, "t1", own.t1), "t2", own.t2);
        lifetimes = reas_json_append(lifetimes, object);
    }
    for (size_t i = 0; i < target->offers.count; i++)
        gates = reas_json_append(gates, write_offer(&target->offers.items[i]));
    root = reas_json_set(reas_json_set(root, "ranges", ranges), "lifetimes", lifetimes);
    return reas_json_set(root, "gates", gates);
}

/* Leaves `*out` alone if the figure is missing. */
static reas_status read_figure(const json_t *value, const char *name, double *out) {
    return !value || json_is_null(value) ? REAS_OK : reas_json_double(value, name, out);
}

static reas_status read_gate(const json_t *object, reas_gate *gate) {
    const char *name = NULL;
    REAS_TRY(reas_json_string(REAS_FIELD(object, "gate"), &name));
    return reas_gate_from_name(name, gate);
}

static reas_status read_offer(const json_t *object, reas_target *target) {
    REAS_TRY(reas_json_check_keys(object, REAS_KEYS("gate", "qubits", "duration", "error")));
    reas_offer offer = {.duration = NAN, .error = NAN};
    REAS_TRY(read_gate(object, &offer.gate));
    const json_t *qubits = json_object_get(object, "qubits");
    const size_t count = reas_gates[offer.gate].num_qubits;
    if (qubits && json_array_size(qubits) != count)
        return REAS_FAIL(REAS_ERROR_PARSE, "\"qubits\" must be a list of %zu for `%s`", count,
                         reas_gates[offer.gate].name);
    for (; offer.num_qubits < json_array_size(qubits); offer.num_qubits++)
        REAS_TRY(reas_json_uint32(json_array_get(qubits, offer.num_qubits), "qubits", UINT32_MAX,
                                  &offer.qubits[offer.num_qubits]));
    REAS_TRY(read_figure(REAS_FIELD(object, "duration"), &offer.duration));
    REAS_TRY(read_figure(REAS_FIELD(object, "error"), &offer.error));
    const size_t before = target->offers.count;
    REAS_TRY(reas_target_add_gate(target, offer.gate, offer.qubits, offer.num_qubits,
                                  offer.duration, offer.error));
    if (target->offers.count == before)
        return REAS_FAIL(REAS_ERROR_PARSE, "`%s` is listed twice on these qubits",
                         reas_gates[offer.gate].name);
    return REAS_OK;
}

static reas_status read_range(const json_t *object, reas_target *target) {
    REAS_TRY(reas_json_check_keys(object, REAS_KEYS("gate", "low", "high")));
    reas_gate gate = 0;
    reas_angle_range range = {-INFINITY, INFINITY};
    REAS_TRY(read_gate(object, &gate));
    REAS_TRY(read_figure(REAS_FIELD(object, "low"), &range.low));
    REAS_TRY(read_figure(REAS_FIELD(object, "high"), &range.high));
    if (isfinite(target->ranges[gate].low) || isfinite(target->ranges[gate].high))
        return REAS_FAIL(REAS_ERROR_PARSE, "`%s` is listed twice", reas_gates[gate].name);
    return reas_target_set_range(target, gate, range.low, range.high);
}

static reas_status read_lifetimes(const json_t *object, reas_target *target) {
    REAS_TRY(reas_json_check_keys(object, REAS_KEYS("qubit", "t1", "t2")));
    uint32_t qubit = 0;
    reas_lifetimes own;
    REAS_TRY(reas_json_uint32(REAS_FIELD(object, "qubit"), UINT32_MAX, &qubit));
    REAS_TRY(reas_target_lifetimes(target, qubit, &own.t1, &own.t2));
    if (!isnan(own.t1) || !isnan(own.t2))
        return REAS_FAIL(REAS_ERROR_PARSE, "qubit %u is listed twice", qubit);
    REAS_TRY(read_figure(REAS_FIELD(object, "t1"), &own.t1));
    REAS_TRY(read_figure(REAS_FIELD(object, "t2"), &own.t2));
    return reas_target_set_lifetimes(target, qubit, own.t1, own.t2);
}

static reas_status read_list(const json_t *list, const char *name, reas_target *target,
                             reas_status (*read_item)(const json_t *, reas_target *)) {
    if (list)
        REAS_TRY(reas_json_list(list, name));
    for (size_t i = 0; i < json_array_size(list); i++)
        REAS_TRY(reas_within_item(read_item(json_array_get(list, i), target), name, i));
    return REAS_OK;
}

static reas_status fill(const json_t *root, reas_target *target) {
    for (reas_figure figure = 0; figure < REAS_NUM_FIGURES; figure++) {
        double value = NAN;
        REAS_TRY(read_figure(REAS_FIELD(root, reas_figure_name(figure)), &value));
        REAS_TRY(reas_target_set_figure(target, figure, value));
    }
    REAS_TRY(read_list(REAS_FIELD(root, "ranges"), target, read_range));
    REAS_TRY(read_list(REAS_FIELD(root, "lifetimes"), target, read_lifetimes));
    return read_list(REAS_FIELD(root, "gates"), target, read_offer);
}

reas_status reas_target_read(const json_t *root, reas_target **out) {
    REAS_TRY(reas_json_check_format(root, FORMAT, VERSION));
    REAS_TRY(
        reas_json_check_keys(root, REAS_KEYS("format", "version", "num_qubits", "dt", "alignment",
                                             "repetition_delay", "max_circuits", "max_shots", "zz",
                                             "detuning", "ranges", "lifetimes", "gates")));
    uint32_t num_qubits = 0;
    REAS_TRY(reas_json_uint32(REAS_FIELD(root, "num_qubits"), UINT32_MAX, &num_qubits));
    reas_target *target = NULL;
    REAS_TRY(reas_target_new(num_qubits, &target));
    const reas_status status = fill(root, target);
    return REAS_HAND_OUT(status, target, out, reas_target_free);
}

REAS_DEFINE_DOCUMENT(reas_target, target, FORMAT, VERSION, reas_target_read, reas_target_write)
