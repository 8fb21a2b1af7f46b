/* Keeping the entries of a calibration table. */
#include "shifts/table.h"

#include "shifts/reduce.h"

const char *reas_flag_name(uint32_t flag) {
    static const char *const names[] = {"no signal",   "ambiguous",  "misfit",
                                        "small angle", "incomplete", "inconsistent"};
    for (unsigned bit = 0; bit < REAS_COUNT(names); bit++)
        if (flag == 1U << bit)
            return names[bit];
    return NULL;
}

void reas_site_write(reas_site site, double angle, reas_text *text) {
    const reas_op op = reas_site_op(site, angle);
    reas_text_format(text, "%s(%.10g) on ", reas_gates[op.gate].name, angle);
    if (reas_gates[op.gate].num_qubits == 1)
        reas_text_format(text, "qubit %u", op.qubits[0]);
    else
        reas_text_format(text, "qubits %u, %u", op.qubits[0], op.qubits[1]);
}

reas_status reas_calibration_make(reas_shift_settings settings, reas_calibration **out) {
    reas_calibration *table;
    REAS_TRY(REAS_NEW(table, 1));
    table->settings = settings;
    *out = table;
    return REAS_OK;
}

reas_status reas_calibration_copy(const reas_calibration *table, reas_calibration **out) {
    REAS_REQUIRE(table);
    REAS_REQUIRE(out);
    reas_calibration *copy;
    REAS_TRY(REAS_NEW(copy, 1));
    copy->settings = table->settings;
    const reas_status status =
        REAS_APPEND(copy->entries, table->entries.items, table->entries.count);
    return REAS_HAND_OUT(status, copy, out, reas_calibration_free);
}

void reas_calibration_free(reas_calibration *table) {
    if (table)
        free(table->entries.items);
    free(table);
}

/* With both directions, only the gate's own error shifts it. With one, so does whatever else falls
 * on its axis, and that depends on which gates are inserted around it. */
reas_status reas_calibration_check_settings(const reas_calibration *table,
                                            const reas_shift_settings *settings) {
    const reas_shift_settings *own = &table->settings;
    for (size_t i = 0; i < table->entries.count; i++) {
        const reas_gate gate = reas_site_op(table->entries.items[i].site, 0).gate;
        const bool positive = reas_gate_in(own->positive, gate);
        const char *option = positive != reas_gate_in(settings->positive, gate) ? "positive"
                             : positive && own->merge != settings->merge        ? "merge"
                             : positive && own->idle != settings->idle          ? "idle"
                                                                                : NULL;
        if (option)
            return REAS_INVALID(
                "the table's `%s` was measured under another setting of `%s`, which "
                "changes its shift: calibrate with the options of the run",
                reas_gates[gate].name, option);
    }
    return REAS_OK;
}

static int compare_exactly(const void *left, const void *right) {
    const reas_shift_entry *a = left, *b = right;
    if (a->site != b->site)
        return a->site < b->site ? -1 : 1;
    return (a->angle > b->angle) - (a->angle < b->angle);
}

static bool same_key(const reas_shift_entry *a, const reas_shift_entry *b) {
    return a->site == b->site && fabs(a->angle - b->angle) <= REAS_SAME_ANGLE;
}

reas_status reas_calibration_sort(reas_calibration *table) {
    reas_shift_entry *entries = table->entries.items;
    if (table->entries.count > 1)
        qsort(entries, table->entries.count, sizeof *entries, compare_exactly);
    for (size_t i = 1; i < table->entries.count; i++) {
        const reas_op op = reas_site_op(entries[i].site, entries[i].angle);
        if (same_key(&entries[i - 1], &entries[i]))
            return REAS_FAIL(REAS_ERROR_PARSE, "`%s(%g)` on qubit %u is there twice",
                             reas_gates[op.gate].name, op.angle, op.qubits[0]);
    }
    return REAS_OK;
}

size_t reas_calibration_locate(const reas_calibration *table, reas_site site, double angle) {
    const reas_shift_entry wanted = {.site = site, .angle = angle - REAS_SAME_ANGLE};
    size_t low = 0, high = table->entries.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (compare_exactly(&table->entries.items[middle], &wanted) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

reas_status reas_check_rotation(reas_gate gate, const uint32_t *qubits, uint32_t num_qubits,
                                double angle, reas_site *site) {
    uint64_t set;
    REAS_TRY(reas_rotation_set(&gate, 1, &set));
    REAS_TRY(reas_gate_check_qubits(gate, qubits, num_qubits, REAS_MAX_QUBITS));
    if (!isfinite(angle))
        return REAS_INVALID("the angle is %g", angle);
    *site = reas_site_of(gate, qubits[0], num_qubits == 2 ? qubits[1] : 0);
    return REAS_OK;
}

reas_status reas_calibration_set(reas_calibration *table, reas_gate gate, const uint32_t *qubits,
                                 uint32_t num_qubits, double angle, double shift, double error) {
    REAS_REQUIRE(table);
    reas_site site = 0;
    REAS_TRY(reas_check_rotation(gate, qubits, num_qubits, angle, &site));
    const reas_reduced_angle reduced =
        reas_reduce_angle(angle, reas_gate_in(table->settings.positive, gate));
    if (reduced.size == 0)
        return REAS_INVALID("a rotation that comes to an angle of 0 has no shift");
    if (!(fabs(shift) <= REAS_PI) || !isfinite(error) || error < 0)
        return REAS_INVALID("a shift lies within ±π and its error is 0 or more, not %g and %g",
                            shift, error);
    const reas_shift_entry entry = {site, reduced.size, reduced.negative ? -shift : shift, error,
                                    0};
    REAS_TRY(REAS_RESERVE(table->entries, 1));
    const size_t at = reas_calibration_locate(table, site, entry.angle);
    reas_shift_entry *place = &table->entries.items[at];
    if (at == table->entries.count || !same_key(place, &entry))
        memmove(place + 1, place, (table->entries.count++ - at) * sizeof *place);
    *place = entry;
    return REAS_OK;
}

static reas_shift_entry preferred(reas_shift_entry older, reas_shift_entry newer) {
    return (newer.flags & REAS_FLAGS_UNUSABLE) && !(older.flags & REAS_FLAGS_UNUSABLE) ? older
                                                                                       : newer;
}

reas_status reas_calibration_update(reas_calibration *table, const reas_calibration *newer) {
    REAS_REQUIRE(table);
    REAS_REQUIRE(newer);
    if (table->settings.twirled != newer->settings.twirled)
        return REAS_INVALID("a twirled table and a conventional one cannot be joined");
    REAS_TRY(reas_calibration_check_settings(newer, &table->settings));
    const size_t num_old = table->entries.count, num_new = newer->entries.count;
    const reas_shift_entry *old = table->entries.items, *new = newer->entries.items;
    reas_shift_entry *joined;
    REAS_TRY(REAS_NEW(joined, num_old + num_new));
    size_t i = 0, j = 0, count = 0;
    while (i < num_old || j < num_new) {
        reas_shift_entry next;
        if (i < num_old && j < num_new && same_key(&old[i], &new[j]))
            next = preferred(old[i++], new[j++]);
        else if (j == num_new || (i < num_old && compare_exactly(&old[i], &new[j]) < 0))
            next = old[i++];
        else
            next = new[j++];
        /* Sameness is not transitive: a third angle may be near the one just taken. */
        if (count == 0 || !same_key(&joined[count - 1], &next))
            joined[count++] = next;
    }
    free(table->entries.items);
    table->entries.items = joined;
    table->entries.count = table->entries.capacity = count;
    return REAS_OK;
}

uint64_t reas_calibration_num_entries(const reas_calibration *table) {
    return table ? table->entries.count : 0;
}

reas_status reas_calibration_entry(const reas_calibration *table, uint64_t index, reas_gate *gate,
                                   uint32_t *qubits, double *angle, double *shift, double *error,
                                   uint32_t *flags) {
    REAS_REQUIRE(table);
    REAS_REQUIRE(gate);
    REAS_REQUIRE(qubits);
    REAS_REQUIRE(angle);
    REAS_REQUIRE(shift);
    REAS_REQUIRE(error);
    REAS_REQUIRE(flags);
    REAS_TRY(reas_check_index("entry", index, table->entries.count));
    const reas_shift_entry *entry = &table->entries.items[index];
    reas_site_hand_out(entry->site, gate, qubits);
    *angle = entry->angle;
    *shift = entry->shift;
    *error = entry->error;
    *flags = entry->flags;
    return REAS_OK;
}
