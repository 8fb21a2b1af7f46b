/* The order in which a mean over all twirls draws the steps' choices and applies the actions.
 *
 * Choices follow from frames, in the order of the steps. Under a model that keeps time, actions
 * come in the order of time. Where the two disagree, a choice is drawn ahead and kept in a spare
 * frame until its actions are due. */
#ifndef REAS_SIM_COMPILE_MOVES_H
#define REAS_SIM_COMPILE_MOVES_H

#include "sim/compile/noisy_program.h"

typedef enum reas_move_kind {
    REAS_MOVE_DRAW,       /* draws the step's choice, and applies the actions */
    REAS_MOVE_DRAW_AHEAD, /* draws it into the spare frame */
    REAS_MOVE_RECALL,     /* takes it out of there, and applies the actions */
    REAS_MOVE_APPLY       /* applies actions that need no choice */
} reas_move_kind;

typedef struct reas_move {
    reas_move_kind kind;
    uint32_t step, spare;
    uint32_t first_action, num_actions;
} reas_move;

typedef struct reas_moves {
    REAS_VECTOR(reas_move) list; /* without the readout steps */
    uint32_t num_frames;         /* the program's, and the spare ones after them */
} reas_moves;

/* A step that needs no frame names one all the same. */
bool reas_step_uses_frames(const reas_program *program, uint32_t index);

/* Fills the zeroed `moves`, whose list the caller frees either way. */
reas_status reas_moves_plan(const reas_noisy_program *noisy, reas_moves *moves);

#endif
