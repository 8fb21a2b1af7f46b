#include "sim/compile/moves.h"

typedef struct step_state {
    uint32_t before[2]; /* for each of its frames, one plus the last earlier step on it, or 0 */
    uint32_t spare;     /* one plus the frame that keeps its choice, or 0 */
    bool drawn;
    bool awaited; /* actions that depend on its choice are still to come */
} step_state;

typedef struct planner {
    const reas_noisy_program *noisy;
    reas_moves *moves;
    step_state *steps;
    uint32_t num_steps, first_undrawn;
    REAS_VECTOR(uint32_t) free_spares, stack;
} planner;

bool reas_step_uses_frames(const reas_program *program, uint32_t index) {
    const reas_step step = program->steps.items[index];
    const reas_frame_rule *rule = &program->rules.items[step.rule];
    bool uses = step.num_variants > 1;
    for (unsigned input = 0; !uses && input < REAS_COUNT(rule->entries); input++)
        uses = (rule->entries[input] & 15) != (input & 15);
    return uses;
}

static reas_status link_steps(planner *p) {
    const reas_program *program = p->noisy->program;
    uint32_t *latest;
    REAS_TRY(REAS_NEW(latest, p->moves->num_frames));
    for (uint32_t index = 0; index < p->num_steps; index++) {
        const reas_step step = program->steps.items[index];
        p->steps[index].drawn = step.kind == REAS_STEP_READOUT;
        if (p->steps[index].drawn || !reas_step_uses_frames(program, index))
            continue;
        for (unsigned end = 0; end < 2; end++)
            p->steps[index].before[end] = latest[step.frames[end]];
        latest[step.frames[0]] = latest[step.frames[1]] = index + 1;
    }
    free(latest);
    for (size_t i = 0; i < p->noisy->actions.count; i++)
        if (p->noisy->actions.items[i].choice_bits)
            p->steps[p->noisy->actions.items[i].step].awaited = true;
    return REAS_OK;
}

static reas_status draw_without_actions(planner *p, uint32_t index) {
    step_state *step = &p->steps[index];
    reas_move move = {.kind = REAS_MOVE_DRAW, .step = index};
    if (step->awaited) {
        move.kind = REAS_MOVE_DRAW_AHEAD;
        move.spare = p->free_spares.count ? p->free_spares.items[--p->free_spares.count]
                                          : p->moves->num_frames++;
        step->spare = move.spare + 1;
    }
    step->drawn = true;
    return REAS_PUSH(p->moves->list, move);
}

/* Draws steps in order, up to `end` or to one whose choice would have to be kept. */
static reas_status draw_in_order(planner *p, uint32_t end) {
    for (; p->first_undrawn < end; p->first_undrawn++) {
        const step_state *step = &p->steps[p->first_undrawn];
        if (!step->drawn && step->awaited)
            break;
        if (!step->drawn)
            REAS_TRY(draw_without_actions(p, p->first_undrawn));
    }
    return REAS_OK;
}

/* One plus a step that must be drawn before step `index` can be, or 0. */
static uint32_t hindrance(const planner *p, uint32_t index) {
    for (unsigned end = 0; end < 2; end++) {
        const uint32_t before = p->steps[index].before[end];
        if (before && !p->steps[before - 1].drawn)
            return before;
    }
    return 0;
}

static reas_status draw_all_before(planner *p, uint32_t index) {
    for (uint32_t current = index;;) {
        const uint32_t before = hindrance(p, current);
        if (before) {
            REAS_TRY(REAS_PUSH(p->stack, current));
            current = before - 1;
        } else if (current == index) {
            return REAS_OK;
        } else {
            REAS_TRY(draw_without_actions(p, current));
            current = p->stack.items[--p->stack.count];
        }
    }
}

/* `move` has actions of one step. */
static reas_status add_actions(planner *p, reas_move move, bool need_choice) {
    REAS_TRY(draw_in_order(p, move.step));
    move.kind = REAS_MOVE_APPLY;
    if (move.step == p->num_steps)
        return REAS_PUSH(p->moves->list, move);
    step_state *step = &p->steps[move.step];
    const bool is_next = move.step == p->first_undrawn && !step->drawn && !step->awaited;
    if (need_choice && step->spare) {
        move.kind = REAS_MOVE_RECALL;
        move.spare = step->spare - 1;
        REAS_TRY(REAS_PUSH(p->free_spares, move.spare));
    } else if (need_choice || is_next) {
        REAS_TRY(draw_all_before(p, move.step));
        move.kind = REAS_MOVE_DRAW;
        step->drawn = true;
    }
    return REAS_PUSH(p->moves->list, move);
}

static reas_status plan(planner *p) {
    const reas_action *actions = p->noisy->actions.items;
    const size_t count = p->noisy->actions.count;
    REAS_TRY(REAS_NEW(p->steps, p->num_steps));
    REAS_TRY(link_steps(p));
    for (uint32_t next = 0; next < count;) {
        reas_move move = {.step = actions[next].step, .first_action = next};
        bool need_choice = false;
        for (; next < count && actions[next].step == move.step; next++)
            need_choice |= actions[next].choice_bits != 0;
        move.num_actions = next - move.first_action;
        REAS_TRY(add_actions(p, move, need_choice));
    }
    return draw_in_order(p, p->num_steps);
}

reas_status reas_moves_plan(const reas_noisy_program *noisy, reas_moves *moves) {
    planner p = {
        .noisy = noisy, .moves = moves, .num_steps = (uint32_t)noisy->program->steps.count};
    moves->num_frames = (uint32_t)REAS_MAX(1, noisy->program->frame_qubits.count);
    const reas_status status = plan(&p);
    free(p.steps);
    free(p.free_spares.items);
    free(p.stack.items);
    return status;
}
