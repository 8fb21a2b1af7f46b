/* From the counts of a plan's circuits to the table. */
#include <math.h>

#include "base/number.h"
#include "calibrate/plan.h"
#include "estimate/counts.h"
#include "rpe/data.h"

static reas_status check_counts(const reas_plan *plan, const reas_counts *counts) {
    REAS_REQUIRE(plan);
    REAS_REQUIRE(counts);
    return reas_counts_check_shape(counts, "plan", plan->skeleton->num_clbits,
                                   reas_plan_num_circuits(plan));
}

/* Undoes the balancing, so that the data are those of a turn by the angle's size. */
static reas_status gather(const reas_plan *plan, const reas_counts *counts,
                          const reas_probed_rotation *rotation, reas_rpe *data) {
    const uint64_t groups = reas_plan_groups_per_layer(plan), size = reas_plan_group_size(plan);
    for (uint64_t number = rotation->layer * groups; number < (rotation->layer + 1) * groups;
         number++) {
        const reas_plan_point group = reas_plan_group(plan, number);
        const bool backwards = group.reversed != (rotation->op.angle < 0);
        const bool inverted = reas_plan_flips(plan, number, rotation->bit) !=
                              (backwards && group.setting == REAS_RPE_SINE);
        for (uint64_t circuit = number * size; circuit < (number + 1) * size; circuit++) {
            const uint64_t ones = reas_counts_ones(counts, circuit, rotation->bit);
            const uint64_t zeros = counts->circuits[circuit].total - ones;
            REAS_TRY(reas_rpe_add(data, group.depth, group.setting, inverted ? &ones : &zeros,
                                  inverted ? &zeros : &ones, 1));
        }
    }
    return REAS_OK;
}

reas_status reas_plan_rpe(const reas_plan *plan, const reas_counts *counts, uint64_t index,
                          reas_rpe **out) {
    REAS_TRY(check_counts(plan, counts));
    REAS_REQUIRE(out);
    REAS_TRY(reas_check_index("rotation", index, plan->rotations.count));
    reas_rpe *data = NULL;
    REAS_TRY(reas_rpe_new(&data));
    const reas_status status = gather(plan, counts, &plan->rotations.items[index], data);
    return REAS_HAND_OUT(status, data, out, reas_rpe_free);
}

static reas_status estimate(const reas_plan *plan, const reas_rpe *data, reas_shift_entry *entry) {
    /* Whole turns change no count, and would cost the fit its digits. */
    const double guess = remainder(entry->angle, 2 * REAS_PI);
    double angle = 0, amplitude, decay, last_angle;
    uint32_t depth;
    REAS_TRY(plan->textbook ? reas_rpe_textbook(data, guess, &angle, &entry->error, &depth,
                                                &last_angle, &entry->flags)
                            : reas_rpe_fit(data, guess, &angle, &entry->error, &amplitude, &decay,
                                           &entry->flags));
    entry->shift = angle - guess;
    /* Only the first depth tells a shift from its aliases, and only one well within its range. */
    const bool has_first =
        data->levels.count > 0 && data->levels.items[0].depth == plan->first_depth;
    if (!(entry->flags & REAS_FLAG_NO_SIGNAL) &&
        (!has_first || fabs(entry->shift) * plan->first_depth > 2 * REAS_PI / 3))
        entry->flags |= REAS_FLAG_AMBIGUOUS;
    return REAS_OK;
}

static reas_status fill(const reas_plan *plan, const reas_counts *counts, reas_calibration *table) {
    for (size_t i = 0; i < plan->rotations.count; i++) {
        const reas_op *op = &plan->rotations.items[i].op;
        reas_shift_entry entry = {.site = reas_site_of(op->gate, op->qubits[0], op->qubits[1]),
                                  .angle = fabs(op->angle)};
        reas_rpe *data = NULL;
        REAS_TRY(reas_plan_rpe(plan, counts, i, &data));
        const reas_status status = estimate(plan, data, &entry);
        reas_rpe_free(data);
        REAS_TRY(status);
        REAS_TRY(REAS_PUSH(table->entries, entry));
    }
    return reas_calibration_sort(table);
}

reas_status reas_plan_fit(const reas_plan *plan, const reas_counts *counts,
                          reas_calibration **out) {
    REAS_TRY(check_counts(plan, counts));
    REAS_REQUIRE(out);
    reas_calibration *table = NULL;
    REAS_TRY(reas_calibration_new(&plan->options, &table));
    const reas_status status = fill(plan, counts, table);
    return REAS_HAND_OUT(status, table, out, reas_calibration_free);
}
