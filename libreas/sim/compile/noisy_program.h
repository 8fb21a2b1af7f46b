/* A program under a noise model: the flat list of matrices and channels that every method runs.
 *
 * Only the qubits that something acts on are in it. They are numbered in the order of their places,
 * and operators name them by those numbers. */
#ifndef REAS_SIM_SCRIPT_H
#define REAS_SIM_SCRIPT_H

#include "base/parallel.h"
#include "noise/effect.h"
#include "twirl/program.h"

#define REAS_NOTHING UINT32_MAX

/* What a step does on some qubits. */
typedef struct reas_action {
    uint32_t step;
    uint32_t operators[REAS_MAX_VARIANTS]; /* by choice, on the same qubits; or REAS_NOTHING */
    uint32_t choice_bits : 2;              /* 0 if it is the same for every choice */
    uint32_t conditioned : 1;              /* by the step's condition */
    uint32_t measures : 1;                 /* into the step's classical bit */
    uint32_t random : 1;                   /* it has a channel */
    uint32_t fence : 1;                    /* it may depend on the state, or on classical bits */
    uint32_t diagonal : 1;
} reas_action;

/* How to draw from a channel. A Kraus operator's chance is at least its floor in any state, so most
 * draws of a weak channel need no look at the state, and none do for a mixture of unitaries. */
typedef struct reas_odds {
    size_t first; /* its floors in `floors` */
    bool mixture, diagonal;
} reas_odds;

/* A measurement with nothing after it. These all happen at the end. */
typedef struct reas_final {
    uint32_t step, place;
    uint32_t clbit; /* REAS_NOTHING if a later one overwrites it */
} reas_final;

typedef struct reas_script {
    const reas_program *program;
    const reas_noise *noise;
    reas_operators operators;
    reas_odds *odds; /* by operator */
    REAS_VECTOR(double) floors;
    REAS_VECTOR(reas_action) actions; /* by ascending step */
    REAS_VECTOR(reas_final) finals;
    REAS_VECTOR(uint32_t) places; /* by qubit, ascending */
    bool measures;
} reas_script;

/* Fills the zeroed `script`, which the caller releases either way. */
reas_status reas_script_compile(reas_script *script, const reas_program *program,
                                const reas_noise *noise, uint64_t memory_limit, reas_watch *watch);
void reas_script_release(reas_script *script);

/* The qubit at `place`, or REAS_NOTHING if it stays in |0>. */
uint32_t reas_script_qubit(const reas_script *script, uint32_t place);

/* One of the action's operators, for its qubits. */
static inline const reas_operator *reas_action_shape(const reas_script *script,
                                                     const reas_action *action) {
    const uint32_t *number = action->operators;
    while (*number == REAS_NOTHING)
        number++;
    return &script->operators.list.items[*number];
}

static inline const reas_complex *reas_script_matrix(const reas_script *script,
                                                     const reas_operator *op, unsigned which) {
    return script->operators.entries.items + op->first + which * reas_matrix_entries(op->width);
}

#endif
