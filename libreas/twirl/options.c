#include "twirl/options.h"

#include "program/balance.h"
#include "schedule/target.h"
#include "shifts/table.h"
#include "spt/spt.h"

const reas_twirl_options reas_default_twirl_options = {.block = 1, .idle = true};

reas_status reas_twirl_options_new(reas_twirl_options **out) {
    REAS_REQUIRE(out);
    reas_twirl_options *options;
    REAS_TRY(REAS_NEW(options, 1));
    *options = reas_default_twirl_options;
    *out = options;
    return REAS_OK;
}

void reas_twirl_options_release(reas_twirl_options *options) {
    free(options->coupling.items);
    reas_calibration_free(options->calibration);
    reas_target_free(options->target);
    *options = reas_default_twirl_options;
}

void reas_twirl_options_free(reas_twirl_options *options) {
    if (options)
        reas_twirl_options_release(options);
    free(options);
}

static reas_twirl_options spelled_out(const reas_twirl_options *options) {
    reas_twirl_options all = *options;
    if (all.target) {
        all.is_virtual = true;
        /* Phases are always written from -π to π. */
        all.positive |= reas_target_positive_gates(all.target) & ~(UINT64_C(1) << REAS_GATE_RZ);
    }
    return all;
}

reas_status reas_twirl_options_copy(const reas_twirl_options *options, reas_twirl_options *copy) {
    if (!options)
        options = &reas_default_twirl_options;
    *copy = spelled_out(options);
    copy->coupling = reas_default_twirl_options.coupling;
    copy->calibration = NULL;
    copy->target = NULL;
    REAS_TRY(reas_twirl_options_set_target(copy, options->target));
    REAS_TRY(REAS_APPEND(copy->coupling, options->coupling.items, options->coupling.count));
    return reas_twirl_options_set_calibration(copy, options->calibration);
}

static reas_shift_settings shift_settings_of(const reas_twirl_options *options) {
    const reas_twirl_options all = spelled_out(options);
    return (reas_shift_settings){all.positive, reas_has_free_phases(&all), all.idle,
                                 !all.untwirled};
}

reas_status reas_calibration_new(const reas_twirl_options *options, reas_calibration **out) {
    REAS_REQUIRE(out);
    return reas_calibration_make(shift_settings_of(options ? options : &reas_default_twirl_options),
                                 out);
}

static reas_status check_virtual(const reas_twirl_options *options) {
    const char *own = options->target ? "target" : "virtual";
    const char *other = options->merge       ? "merge"
                        : options->spt       ? "spt"
                        : options->block > 1 ? "block"
                                             : NULL;
    if (other)
        return REAS_INVALID("`%s` cannot go with `%s`, which keeps the circuit's own pulses", other,
                            own);
    if (reas_gate_in(options->positive, REAS_GATE_RZ))
        return REAS_INVALID("`positive` cannot name `rz` with `%s`, which needs its whole range",
                            own);
    return REAS_OK;
}

reas_status reas_twirl_options_check(const reas_twirl_options *options) {
    if (options->is_virtual)
        REAS_TRY(check_virtual(options));
    if (options->merge && options->spt)
        return REAS_INVALID("`spt` cannot go with `merge`, which removes the rotations it acts on");
    if (options->merge && reas_gate_in(options->positive, REAS_GATE_RZ))
        return REAS_INVALID(
            "`positive` cannot name `rz` with `merge`, which needs its whole range");
    if (!options->calibration)
        return REAS_OK;
    const reas_shift_settings settings = shift_settings_of(options);
    return reas_calibration_check_settings(options->calibration, &settings);
}

reas_status reas_twirl_options_set_block(reas_twirl_options *options, uint32_t layers) {
    REAS_REQUIRE(options);
    if (layers == 0)
        return REAS_INVALID("a block must have at least one layer");
    options->block = layers;
    return REAS_OK;
}

reas_status reas_twirl_options_set_idle(reas_twirl_options *options, int32_t on) {
    REAS_REQUIRE(options);
    options->idle = on;
    return REAS_OK;
}

reas_status reas_twirl_options_set_merge(reas_twirl_options *options, int32_t on) {
    REAS_REQUIRE(options);
    options->merge = on;
    return REAS_OK;
}

reas_status reas_twirl_options_set_spt(reas_twirl_options *options, int32_t on) {
    REAS_REQUIRE(options);
    options->spt = on;
    return REAS_OK;
}

reas_status reas_twirl_options_set_readout(reas_twirl_options *options, int32_t on) {
    REAS_REQUIRE(options);
    options->readout = on;
    return REAS_OK;
}

reas_status reas_twirl_options_set_positive(reas_twirl_options *options, const reas_gate *gates,
                                            uint32_t num_gates) {
    REAS_REQUIRE(options);
    return reas_rotation_set(gates, num_gates, &options->positive);
}

reas_status reas_twirl_options_set_exempt(reas_twirl_options *options, const reas_gate *gates,
                                          uint32_t num_gates) {
    REAS_REQUIRE(options);
    return reas_rotation_set(gates, num_gates, &options->exempt);
}

reas_status reas_twirl_options_set_coupling(reas_twirl_options *options, const uint32_t *coupling,
                                            uint64_t num_links) {
    REAS_REQUIRE(options);
    REAS_TRY(reas_check_coupling(coupling, num_links));
    REAS_TRY(REAS_RESERVE(options->coupling, 2 * num_links));
    options->coupling.count = 0;
    return REAS_APPEND(options->coupling, coupling, 2 * num_links);
}

reas_status reas_twirl_options_set_calibration(reas_twirl_options *options,
                                               const reas_calibration *table) {
    REAS_REQUIRE(options);
    reas_calibration *copy = NULL;
    if (table)
        REAS_TRY(reas_calibration_copy(table, &copy));
    reas_calibration_free(options->calibration);
    options->calibration = copy;
    return REAS_OK;
}

reas_status reas_twirl_options_set_virtual(reas_twirl_options *options, int32_t on) {
    REAS_REQUIRE(options);
    options->is_virtual = on;
    return REAS_OK;
}

reas_status reas_twirl_options_set_target(reas_twirl_options *options, const reas_target *target) {
    REAS_REQUIRE(options);
    reas_target *copy = NULL;
    if (target)
        REAS_TRY(reas_target_copy(target, &copy));
    reas_target_free(options->target);
    options->target = copy;
    return REAS_OK;
}

const reas_target *reas_twirl_options_target(const reas_twirl_options *options) {
    return options ? options->target : NULL;
}

reas_status reas_twirl_options_set_balance(reas_twirl_options *options, uint32_t set_size) {
    REAS_REQUIRE(options);
    if (set_size > REAS_MAX_SET_SIZE || (set_size & (set_size - 1)) != 0)
        return REAS_INVALID("`balance` must be a power of two up to %d, not %u", REAS_MAX_SET_SIZE,
                            set_size);
    options->balance = set_size > 1 ? set_size : 0;
    return REAS_OK;
}
