/* A noise model that keeps time, from what a device publishes. */
#include "noise/from_target.h"

#include <math.h>

#include "base/number.h"
#include "base/random.h"
#include "noise/channels.h"
#include "noise/noise.h"

/* Typical sizes: over-rotations as fractions of the angle, and a static phase in radians. */
#define PULSE_OVER_ROTATION 0.005
#define PAIR_OVER_ROTATION 0.03
#define PAIR_PHASE 0.02

/* A gate that is offered on all pairs gets rules for each. */
enum { MAX_ALL_TO_ALL_QUBITS = 512 };

/* Each has a random stream of its own on each qubit or link. */
typedef enum { OVER_ROTATION, PHASES, DETUNING, STATIC_ZZ } error_source;

typedef struct {
    const reas_target *target;
    reas_noise *noise;
    double coherent, zz, detuning;
    uint64_t seed;
    reas_keys gates_done;
} converter;

/* Twirls and measurement bases bring these gates. Each is one pulse, up to turns about Z, and so
 * takes the figures of another where it has none. */
static const struct {
    reas_gate gate, like;
} stand_ins[] = {
    {REAS_GATE_Y, REAS_GATE_X},   {REAS_GATE_H, REAS_GATE_SX}, {REAS_GATE_SXDG, REAS_GATE_SX},
    {REAS_GATE_SX, REAS_GATE_RX}, {REAS_GATE_X, REAS_GATE_RX}, {REAS_GATE_RY, REAS_GATE_RX},
    {REAS_GATE_Z, REAS_GATE_RZ},  {REAS_GATE_S, REAS_GATE_RZ}, {REAS_GATE_SDG, REAS_GATE_RZ}};

const reas_offer *reas_offer_or_stand_in(const reas_target *target, reas_op op) {
    const reas_offer *offer = reas_target_offer(target, &op);
    for (size_t i = 0; !offer && i < REAS_COUNT(stand_ins); i++)
        if (stand_ins[i].gate == op.gate)
            return reas_offer_or_stand_in(target,
                                          reas_op_gate(stand_ins[i].like, op.qubits[0], 0, 0));
    return offer;
}

static reas_random stream_of(const converter *c, error_source source, const uint32_t *qubits) {
    const uint64_t low = REAS_MIN(qubits[0], qubits[1]), high = REAS_MAX(qubits[0], qubits[1]);
    return reas_random_stream(c->seed, REAS_FOR_NOISE_MODELS, UINT64_C(1) << 48 | source,
                              high << 32 | low);
}

/* From half to one and a half times `size`, with either sign. */
static double draw_about(const converter *c, reas_random *random, double size) {
    const double sign = reas_random_word(random) & 1 ? -1 : 1;
    return sign * c->coherent * size * (0.5 + reas_random_uniform(random));
}

static reas_status add_over_rotation(const converter *c, reas_pattern on) {
    const reas_gate_info *info = &reas_gates[on.gate];
    const bool is_rotation = reas_gate_is(on.gate, REAS_IS_ROTATION);
    if (reas_gate_is(on.gate, REAS_IS_VIRTUAL) || (!is_rotation && info->quarter_turns == 0))
        return REAS_OK;
    char axis[] = "?a ?b";
    axis[0] = REAS_LETTER_NAMES[reas_pair_letter(info->axis, 0)];
    axis[3] = REAS_LETTER_NAMES[reas_pair_letter(info->axis, 1)];
    axis[2] = info->num_qubits == 2 ? ' ' : '\0';
    reas_random random = stream_of(c, OVER_ROTATION, on.qubits);
    const double fraction =
        draw_about(c, &random, info->num_qubits == 2 ? PAIR_OVER_ROTATION : PULSE_OVER_ROTATION);
    /* A term h on the axis turns it by 2h. */
    const double weight = fraction / 2 * (is_rotation ? 1 : info->quarter_turns * REAS_PI / 2);
    return reas_noise_add_hamiltonian(c->noise, on.gate, on.qubits, info->num_qubits,
                                      REAS_DIRECTION_ANY, (const char *const[]){axis}, &weight, 1,
                                      is_rotation ? REAS_SCALE_BY_ANGLE : 0);
}

static reas_status add_link_errors(const converter *c, reas_pattern on) {
    static const char *const terms[] = {"Za", "Zb", "Za Zb"};
    double weights[REAS_COUNT(terms)];
    reas_random random = stream_of(c, PHASES, on.qubits);
    for (size_t i = 0; i < REAS_COUNT(terms); i++)
        weights[i] = draw_about(c, &random, PAIR_PHASE) / 2;
    return reas_noise_add_hamiltonian(c->noise, on.gate, on.qubits, 2, REAS_DIRECTION_ANY, terms,
                                      weights, REAS_COUNT(terms), 0);
}

/* The published error includes the relaxation during the gate, which time brings by itself. */
static reas_status add_depolarizing(const converter *c, reas_pattern on, const reas_offer *offer) {
    const unsigned width = reas_gates[on.gate].num_qubits;
    double fidelity = 1;
    for (unsigned i = 0; i < width && offer->duration > 0; i++) {
        const double *lifetimes =
            reas_timing_of_qubit(&c->noise->timing, REAS_TIMED_LIFETIMES, on.qubits[i]);
        if (lifetimes)
            fidelity *= reas_relaxation_fidelity(lifetimes[0], lifetimes[1], offer->duration);
    }
    const double p = reas_depolarizing_up_to(offer->error, fidelity, width);
    if (p == 0)
        return REAS_OK;
    return reas_noise_add_channel(c->noise, on.gate, on.qubits, width, REAS_DIRECTION_ANY,
                                  REAS_CHANNEL_DEPOLARIZING, NULL, &p, 1);
}

static reas_status add_published_error(const converter *c, reas_pattern on,
                                       const reas_offer *offer) {
    if (!(offer->error > 0))
        return REAS_OK;
    if (on.gate == REAS_GATE_MEASURE)
        return reas_noise_set_readout(c->noise, on.qubits, 1, offer->error, offer->error);
    if (on.gate == REAS_GATE_RESET)
        return reas_noise_add_channel(c->noise, on.gate, on.qubits, 1, REAS_DIRECTION_ANY,
                                      REAS_CHANNEL_PAULI, NULL, (double[]){offer->error, 0, 0}, 3);
    return add_depolarizing(c, on, offer);
}

/* Gives `op` its duration and its errors, if the target has it and it has none yet. */
static reas_status add_gate(converter *c, reas_op op) {
    const reas_offer *offer = reas_offer_or_stand_in(c->target, op);
    const reas_pattern on = reas_pattern_key(reas_op_pattern(&op));
    const unsigned width = reas_gates[op.gate].num_qubits;
    if (!offer || reas_keys_find(&c->gates_done, &on, sizeof on) != REAS_NO_KEY)
        return REAS_OK;
    uint32_t number;
    REAS_TRY(reas_keys_add(&c->gates_done, &on, sizeof on, &number));
    if (!isnan(offer->duration))
        REAS_TRY(reas_noise_set_duration(c->noise, on.gate, on.qubits, width, offer->duration));
    if (op.gate == REAS_GATE_ID) /* it only waits */
        return REAS_OK;
    if (c->coherent > 0)
        REAS_TRY(add_over_rotation(c, on));
    if (c->coherent > 0 && width == 2)
        REAS_TRY(add_link_errors(c, on));
    return add_published_error(c, on, offer);
}

static reas_status add_qubit(converter *c, uint32_t qubit) {
    const reas_lifetimes own = c->target->lifetimes[qubit];
    const double t1 = isnan(own.t1) ? INFINITY : own.t1;
    const double t2 = fmin(own.t2, 2 * t1); /* measured at another time, T2 can pass its limit */
    if (isfinite(t2))
        REAS_TRY(reas_noise_set_lifetimes(c->noise, &qubit, 1, t1, t2));
    if (c->coherent > 0) {
        reas_random random = stream_of(c, DETUNING, (uint32_t[]){qubit, qubit});
        REAS_TRY(reas_noise_set_detuning(c->noise, &qubit, 1, draw_about(c, &random, c->detuning)));
    }
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++)
        if (reas_gates[gate].num_qubits == 1)
            REAS_TRY(add_gate(c, reas_op_gate(gate, qubit, 0, 0)));
    return REAS_OK;
}

static reas_status add_link(converter *c, const reas_offer *offer) {
    const uint32_t *qubits = offer->qubits;
    REAS_TRY(add_gate(c, reas_op_gate(offer->gate, qubits[0], qubits[1], 0)));
    if (c->coherent == 0)
        return REAS_OK;
    reas_random random = stream_of(c, STATIC_ZZ, qubits);
    return reas_noise_set_zz(c->noise, qubits[0], qubits[1], fabs(draw_about(c, &random, c->zz)));
}

/* Such a device has no fixed couplings, and so no static ZZ. */
static reas_status add_on_all_pairs(converter *c, reas_gate gate) {
    const uint32_t count = c->target->num_qubits;
    if (count > MAX_ALL_TO_ALL_QUBITS)
        return REAS_FAIL(REAS_ERROR_LIMIT,
                         "`%s` is offered on all pairs of %u qubits, past the limit of %d for a "
                         "noise model: name the pairs",
                         reas_gates[gate].name, count, MAX_ALL_TO_ALL_QUBITS);
    for (uint32_t first = 0; first < count; first++)
        for (uint32_t second = 0; second < count; second++)
            if (first != second)
                REAS_TRY(add_gate(c, reas_op_gate(gate, first, second, 0)));
    return REAS_OK;
}

static reas_status convert(converter *c) {
    const reas_target *target = c->target;
    REAS_TRY(reas_noise_new(target->num_qubits, 0, &c->noise));
    REAS_TRY(reas_target_static_errors(target, &c->zz, &c->detuning));
    if (!isnan(target->figures[REAS_FIGURE_DT]))
        REAS_TRY(reas_noise_set_dt(c->noise, target->figures[REAS_FIGURE_DT]));
    for (uint32_t qubit = 0; qubit < target->num_qubits; qubit++)
        REAS_TRY(add_qubit(c, qubit));
    for (size_t i = 0; i < target->offers.count; i++) {
        const reas_offer *offer = &target->offers.items[i];
        if (reas_gates[offer->gate].num_qubits == 2)
            REAS_TRY(offer->num_qubits ? add_link(c, offer) : add_on_all_pairs(c, offer->gate));
    }
    return REAS_OK;
}

reas_status reas_noise_new_from_target(const reas_target *target, double coherent, uint64_t seed,
                                       reas_noise **out) {
    REAS_REQUIRE(target);
    REAS_REQUIRE(out);
    if (!(coherent >= 0 && coherent <= 100))
        return REAS_INVALID("`coherent` is %g, outside [0, 100]", coherent);
    converter c = {.target = target, .coherent = coherent, .seed = seed};
    const reas_status status = convert(&c);
    reas_keys_release(&c.gates_done);
    return REAS_HAND_OUT(status, c.noise, out, reas_noise_free);
}
