#include "schedule/target.h"

#include <math.h>

#include "base/number.h"
#include "schedule/times.h"

/* Devices state π/2 with few digits. */
#define RANGE_ROUNDING 1e-6

static const struct {
    const char *name;
    bool whole, may_be_zero;
} figures[REAS_NUM_FIGURES] = {
    {"dt", false, false},          {"alignment", true, false}, {"repetition_delay", false, true},
    {"max_circuits", true, false}, {"max_shots", true, false}, {"zz", false, true},
    {"detuning", false, true}};

reas_status reas_target_new(uint32_t num_qubits, reas_target **out) {
    REAS_REQUIRE(out);
    if (num_qubits > REAS_MAX_QUBITS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "a target has at most %d qubits, not %u",
                         REAS_MAX_QUBITS, num_qubits);
    reas_target *target;
    REAS_TRY(REAS_NEW(target, 1));
    target->num_qubits = num_qubits;
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++)
        target->ranges[gate] = (reas_angle_range){-INFINITY, INFINITY};
    for (reas_figure figure = 0; figure < REAS_NUM_FIGURES; figure++)
        target->figures[figure] = NAN;
    const reas_status status = REAS_NEW(target->lifetimes, num_qubits);
    for (uint32_t qubit = 0; status == REAS_OK && qubit < num_qubits; qubit++)
        target->lifetimes[qubit] = (reas_lifetimes){NAN, NAN};
    return REAS_HAND_OUT(status, target, out, reas_target_free);
}

reas_status reas_target_copy(const reas_target *target, reas_target **out) {
    REAS_REQUIRE(target);
    REAS_REQUIRE(out);
    reas_target *copy = NULL;
    REAS_TRY(reas_target_new(target->num_qubits, &copy));
    memcpy(copy->lifetimes, target->lifetimes, target->num_qubits * sizeof *copy->lifetimes);
    memcpy(copy->ranges, target->ranges, sizeof copy->ranges);
    memcpy(copy->figures, target->figures, sizeof copy->figures);
    reas_status status = REAS_APPEND(copy->offers, target->offers.items, target->offers.count);
    if (status == REAS_OK)
        status = reas_keys_copy(&target->offer_keys, &copy->offer_keys);
    return REAS_HAND_OUT(status, copy, out, reas_target_free);
}

void reas_target_free(reas_target *target) {
    if (!target)
        return;
    free(target->offers.items);
    reas_keys_release(&target->offer_keys);
    free(target->lifetimes);
    free(target);
}

uint32_t reas_target_num_qubits(const reas_target *target) {
    return target ? target->num_qubits : 0;
}

/* NaN stands for a missing figure, and passes. */
static reas_status check_size(const char *name, double value, bool may_be_zero) {
    if (isinf(value) || value < 0 || (value == 0 && !may_be_zero))
        return REAS_INVALID("`%s` must be finite and %s, not %g", name,
                            may_be_zero ? "at least 0" : "above 0", value);
    return REAS_OK;
}

reas_status reas_target_add_gate(reas_target *target, reas_gate gate, const uint32_t *qubits,
                                 uint32_t num_qubits, double duration, double error) {
    REAS_REQUIRE(target);
    REAS_TRY(reas_gate_check(gate));
    if (reas_gate_is(gate, REAS_IS_IDLE))
        return REAS_INVALID("every target has `%s`, with no figures", reas_gates[gate].name);
    if (num_qubits > 0)
        REAS_TRY(reas_gate_check_qubits(gate, qubits, num_qubits, target->num_qubits));
    REAS_TRY(check_size("duration", duration, true));
    if (error < 0 || error > 1)
        return REAS_INVALID("the error of `%s` must be from 0 to 1, not %g", reas_gates[gate].name,
                            error);
    reas_offer offer = {
        .gate = gate, .num_qubits = num_qubits, .duration = duration, .error = error};
    for (uint32_t i = 0; i < num_qubits; i++)
        offer.qubits[i] = qubits[i];
    REAS_TRY(REAS_RESERVE(target->offers, 1));
    uint32_t number;
    REAS_TRY(reas_keys_add(&target->offer_keys, &offer, offsetof(reas_offer, duration), &number));
    target->offers.items[number] = offer;
    target->offers.count = reas_keys_count(&target->offer_keys);
    return REAS_OK;
}

uint64_t reas_target_num_gates(const reas_target *target) {
    return target ? target->offers.count : 0;
}

reas_status reas_target_gate(const reas_target *target, uint64_t index, reas_gate *gate,
                             uint32_t *qubits, uint32_t *num_qubits, double *duration,
                             double *error) {
    REAS_REQUIRE(target);
    REAS_REQUIRE(gate);
    REAS_REQUIRE(qubits);
    REAS_REQUIRE(num_qubits);
    REAS_REQUIRE(duration);
    REAS_REQUIRE(error);
    REAS_TRY(reas_check_index("gate", index, target->offers.count));
    const reas_offer *offer = &target->offers.items[index];
    *gate = offer->gate;
    memcpy(qubits, offer->qubits, sizeof offer->qubits);
    *num_qubits = offer->num_qubits;
    *duration = offer->duration;
    *error = offer->error;
    return REAS_OK;
}

reas_status reas_target_set_range(reas_target *target, reas_gate gate, double low, double high) {
    REAS_REQUIRE(target);
    uint64_t rotation;
    REAS_TRY(reas_rotation_set(&gate, 1, &rotation));
    if (!(low <= 0 && high >= REAS_PI / 2 - RANGE_ROUNDING))
        return REAS_INVALID("the range of `%s` must hold 0 to π/2, not just %g to %g",
                            reas_gates[gate].name, low, high);
    target->ranges[gate] = (reas_angle_range){low, high};
    return REAS_OK;
}

reas_status reas_target_range(const reas_target *target, reas_gate gate, double *low,
                              double *high) {
    REAS_REQUIRE(target);
    REAS_REQUIRE(low);
    REAS_REQUIRE(high);
    uint64_t rotation;
    REAS_TRY(reas_rotation_set(&gate, 1, &rotation));
    *low = target->ranges[gate].low;
    *high = target->ranges[gate].high;
    return REAS_OK;
}

reas_status reas_target_set_lifetimes(reas_target *target, uint32_t qubit, double t1, double t2) {
    REAS_REQUIRE(target);
    REAS_TRY(reas_check_index("qubit", qubit, target->num_qubits));
    REAS_TRY(check_size("t1", t1, false));
    REAS_TRY(check_size("t2", t2, false));
    target->lifetimes[qubit] = (reas_lifetimes){t1, t2};
    return REAS_OK;
}

reas_status reas_target_lifetimes(const reas_target *target, uint32_t qubit, double *t1,
                                  double *t2) {
    REAS_REQUIRE(target);
    REAS_REQUIRE(t1);
    REAS_REQUIRE(t2);
    REAS_TRY(reas_check_index("qubit", qubit, target->num_qubits));
    *t1 = target->lifetimes[qubit].t1;
    *t2 = target->lifetimes[qubit].t2;
    return REAS_OK;
}

const char *reas_figure_name(reas_figure figure) {
    return figure < REAS_NUM_FIGURES ? figures[figure].name : NULL;
}

reas_status reas_target_set_figure(reas_target *target, reas_figure figure, double value) {
    REAS_REQUIRE(target);
    REAS_TRY(reas_check_index("figure", figure, REAS_NUM_FIGURES));
    REAS_TRY(check_size(figures[figure].name, value, figures[figure].may_be_zero));
    if (figures[figure].whole && value > floor(value))
        return REAS_INVALID("`%s` must be a whole number, not %g", figures[figure].name, value);
    target->figures[figure] = value;
    return REAS_OK;
}

reas_status reas_target_figure(const reas_target *target, reas_figure figure, double *value) {
    REAS_REQUIRE(target);
    REAS_REQUIRE(value);
    REAS_TRY(reas_check_index("figure", figure, REAS_NUM_FIGURES));
    *value = target->figures[figure];
    return REAS_OK;
}

static bool has_fixed_couplers(const reas_target *target) {
    const double slow = 200e-9;
    size_t slow_gates = 0, gates = 0;
    for (size_t i = 0; i < target->offers.count; i++) {
        const reas_offer *offer = &target->offers.items[i];
        if (reas_gates[offer->gate].num_qubits == 2) {
            gates++;
            slow_gates += offer->duration > slow;
        }
    }
    return 2 * slow_gates > gates;
}

reas_status reas_target_static_errors(const reas_target *target, double *zz, double *detuning) {
    REAS_REQUIRE(target);
    REAS_REQUIRE(zz);
    REAS_REQUIRE(detuning);
    const bool fixed = has_fixed_couplers(target);
    *zz = target->figures[REAS_FIGURE_ZZ];
    *detuning = target->figures[REAS_FIGURE_DETUNING];
    if (isnan(*zz))
        *zz = fixed ? 50e3 : 5e3;
    if (isnan(*detuning))
        *detuning = fixed ? 20e3 : 10e3;
    return REAS_OK;
}

static const reas_offer *find(const reas_target *target, reas_offer key) {
    const uint32_t number =
        reas_keys_find(&target->offer_keys, &key, offsetof(reas_offer, duration));
    return number == REAS_NO_KEY ? NULL : &target->offers.items[number];
}

const reas_offer *reas_target_offer(const reas_target *target, const reas_op *op) {
    if (!reas_gate_is(op->gate, REAS_IS_UNITARY | REAS_IS_FENCE))
        return NULL;
    const uint32_t count = reas_gates[op->gate].num_qubits;
    const uint32_t first = op->qubits[0], second = count == 2 ? op->qubits[1] : 0;
    if (first >= target->num_qubits || second >= target->num_qubits)
        return NULL;
    const reas_offer *offer = find(target, (reas_offer){op->gate, count, {first, second}, 0, 0});
    if (!offer && reas_gate_is(op->gate, REAS_IS_SYMMETRIC))
        offer = find(target, (reas_offer){op->gate, count, {second, first}, 0, 0});
    return offer ? offer : find(target, (reas_offer){.gate = op->gate});
}

uint64_t reas_target_positive_gates(const reas_target *target) {
    uint64_t set = 0;
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++)
        if (fmin(-target->ranges[gate].low, target->ranges[gate].high) < REAS_PI - RANGE_ROUNDING)
            set |= UINT64_C(1) << gate;
    return set;
}

static double or_zero(double figure) {
    return isnan(figure) ? 0 : figure;
}

double reas_target_duration(const reas_target *target, const reas_op *op) {
    if (op->gate == REAS_GATE_DELAY)
        return or_zero(reas_delay_seconds(op, target->figures[REAS_FIGURE_DT]));
    const reas_offer *offer = reas_target_offer(target, op);
    return offer ? or_zero(offer->duration) : 0;
}

double reas_target_error_chance(const reas_target *target, const reas_op *op) {
    const reas_offer *offer = reas_target_offer(target, op);
    if (!offer || !reas_gate_is(op->gate, REAS_IS_UNITARY))
        return offer ? or_zero(offer->error) : 0;
    const double dimension = 1 << reas_gates[op->gate].num_qubits;
    return fmin(or_zero(offer->error) * (dimension + 1) / dimension, 1);
}

double reas_target_decay_rate(const reas_target *target, uint32_t qubit) {
    if (qubit >= target->num_qubits)
        return 0;
    const reas_lifetimes lifetimes = target->lifetimes[qubit];
    const double t2 = fmin(lifetimes.t2, 2 * lifetimes.t1);
    return (or_zero(1 / lifetimes.t1) + or_zero(2 / t2)) / 4;
}
