/* The layout of a twirl. */
#ifndef REAS_TWIRL_TWIRL_H
#define REAS_TWIRL_TWIRL_H

#include "program/builder.h"
#include "program/text.h"
#include "shifts/table.h"
#include "twirl/options.h"

#define REAS_NO_STEP UINT32_MAX

/* A distinct rotation that instances run. */
typedef struct reas_rotation {
    reas_site site;
    double angle, commanded; /* sizes */
    uint64_t uses;
    reas_correction correction;
} reas_rotation;

/* What binding needs to know of a symbolic step. */
typedef struct reas_binding {
    uint32_t rotation;
    /* Under `positive`, the one or two steps that draw the frame for its direction. */
    uint32_t draws[2];
    reas_rule_spec draw_specs[2];
} reas_binding;

struct reas_twirl {
    reas_program program;
    reas_circuit *circuit;
    reas_twirl_options options;
    reas_keys rule_specs;
    REAS_VECTOR(reas_rotation) rotations;
    REAS_VECTOR(reas_binding) bindings; /* one for each of the program's symbolic steps */
    REAS_VECTOR(double) values;
    bool bound;
    uint64_t pulses_by_origin[REAS_ORIGIN_DECOUPLING + 1];
    reas_text_cache text_cache;
    atomic_size_t further_owners;
};

/* Adds an owner, who releases it with reas_twirl_free(). A twirl never changes, so that is as good
 * as a copy. */
reas_twirl *reas_twirl_share(const reas_twirl *twirl);
/* Refuses a twirl that has no instances until it is bound. */
reas_status reas_twirl_check_instances(const reas_twirl *twirl);

#endif
