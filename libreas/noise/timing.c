#include "noise/timing.h"

reas_status reas_timing_set(reas_timing *timing, reas_timed_figure figure) {
    uint32_t number = 0;
    REAS_TRY(REAS_RESERVE(timing->figures, 1));
    REAS_TRY(reas_keys_add(&timing->keys, &figure.key, sizeof figure.key, &number));
    timing->figures.items[number] = figure;
    timing->figures.count = reas_keys_count(&timing->keys);
    return REAS_OK;
}

void reas_timing_release(reas_timing *timing) {
    free(timing->figures.items);
    reas_keys_release(&timing->keys);
}

static const double *find(const reas_timing *timing, reas_timed_key key) {
    uint32_t number = reas_keys_find(&timing->keys, &key, sizeof key);
    key.qubits[0] = key.qubits[1] = REAS_ANY_QUBIT;
    if (number == REAS_NO_KEY)
        number = reas_keys_find(&timing->keys, &key, sizeof key);
    return number == REAS_NO_KEY ? NULL : timing->figures.items[number].values;
}

const double *reas_timing_of_qubit(const reas_timing *timing, reas_timed_kind kind,
                                   uint32_t qubit) {
    return find(timing, (reas_timed_key){kind, 0, {qubit, REAS_ANY_QUBIT}});
}

const double *reas_timing_duration(const reas_timing *timing, const reas_op *op) {
    const reas_pattern pattern = reas_pattern_key(reas_op_pattern(op));
    return find(timing, (reas_timed_key){
                            REAS_TIMED_DURATION, op->gate, {pattern.qubits[0], pattern.qubits[1]}});
}
