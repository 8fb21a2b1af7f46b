#include "sim/pauli/table.h"

#include <math.h>

#include "base/sets.h"

bool reas_transfer_branches(const reas_transfer *transfer) {
    for (uint32_t pattern = 0; pattern < reas_num_patterns(transfer->width); pattern++)
        if (reas_transfer_of(transfer, pattern).count > 1)
            return true;
    return false;
}

/* `changes` has room for a number for each pattern. */
static reas_status make_relabelling(reas_pauli_relabelling *relabelling,
                                    const reas_transfer *transfer, uint32_t *changes) {
    const uint32_t count = reas_num_patterns(transfer->width), sign_bit = count;
    REAS_TRY(REAS_NEW(relabelling->sizes, count));
    bool damps = false;
    for (uint32_t pattern = 0; pattern < count; pattern++) {
        const reas_transfer_column column = reas_transfer_of(transfer, pattern);
        const reas_transfer_entry image =
            column.count ? *column.entries : (reas_transfer_entry){pattern, 0};
        changes[pattern] = (image.pattern ^ pattern) | (image.weight < 0 ? sign_bit : 0);
        relabelling->sizes[pattern] = fabs(image.weight);
        damps |= fabs(image.weight) != 1;
    }
    if (!damps) {
        free(relabelling->sizes);
        relabelling->sizes = NULL;
    }
    /* The Möbius transform turns a table of values into the products that sum to it. */
    for (uint32_t bit = 1; bit < count; bit *= 2)
        for (uint32_t pattern = 0; pattern < count; pattern++)
            if (pattern & bit)
                changes[pattern] ^= changes[pattern ^ bit];
    for (uint32_t inputs = 1; inputs < count; inputs++)
        if (changes[inputs])
            REAS_TRY(REAS_PUSH(relabelling->products,
                               (reas_bit_product){(uint16_t)inputs, (uint16_t)changes[inputs]}));
    return REAS_OK;
}

/* Inputs with an output in common share a block. The identity does not count, or relaxation would
 * put all strings in one class; what arrives there is added up a layer later. */
static void join_inputs(const reas_transfer *transfer, uint32_t *parents, uint32_t *source_of) {
    reas_sets_separate(parents, reas_num_patterns(transfer->width));
    for (uint32_t input = 1; input < reas_num_patterns(transfer->width); input++) {
        const reas_transfer_column column = reas_transfer_of(transfer, input);
        for (size_t i = 0; i < column.count; i++) {
            const uint32_t output = column.entries[i].pattern;
            if (output && source_of[output])
                reas_sets_join(parents, source_of[output], input);
            source_of[output] = input;
        }
    }
}

typedef struct block_maker {
    reas_pauli_mixing *mixing;
    const reas_transfer *transfer;
    uint32_t *parents;
    uint32_t *digits; /* by output pattern: one plus its digit in the block at hand, or 0 */
    size_t num_outputs, num_columns, num_entries; /* that blocks have taken so far */
} block_maker;

static void add_input(block_maker *m, uint32_t input, reas_pauli_block *block) {
    reas_pauli_mixing *mixing = m->mixing;
    const reas_transfer_column column = reas_transfer_of(m->transfer, input);
    const unsigned digit = block->num_inputs++;
    mixing->places[input] = (reas_block_place){(uint16_t)mixing->blocks.count, (uint16_t)digit};
    mixing->columns[m->num_columns++] =
        (reas_transfer_column){mixing->entries + m->num_entries, column.count};
    for (size_t i = 0; i < column.count; i++) {
        reas_transfer_entry entry = column.entries[i];
        if (m->digits[entry.pattern] == 0) {
            m->digits[entry.pattern] = ++block->num_outputs;
            mixing->outputs[m->num_outputs++] = entry.pattern;
        }
        entry.pattern = m->digits[entry.pattern] - 1;
        mixing->entries[m->num_entries++] = entry;
        if (entry.pattern < 2 && digit < 2)
            block->small[entry.pattern][digit] = entry.weight;
    }
}

static reas_status add_block(block_maker *m, uint32_t root) {
    reas_pauli_block block = {.outputs = m->mixing->outputs + m->num_outputs,
                              .columns = m->mixing->columns + m->num_columns};
    m->digits[0] = 0;
    for (uint32_t input = root; input < reas_num_patterns(m->transfer->width); input++)
        if (reas_sets_root(m->parents, input) == root)
            add_input(m, input, &block);
    while (1U << block.digit_bits < REAS_MAX(block.num_inputs, block.num_outputs))
        block.digit_bits++;
    return REAS_PUSH(m->mixing->blocks, block);
}

/* `parents` and the zeroed `scratch` have room for a number for each pattern. */
static reas_status make_mixing(reas_pauli_mixing *mixing, const reas_transfer *transfer,
                               uint32_t *parents, uint32_t *scratch) {
    const uint32_t count = reas_num_patterns(transfer->width);
    REAS_TRY(REAS_NEW(mixing->places, count));
    /* Each pattern comes out of one block, but the identity may come out of all. */
    REAS_TRY(REAS_NEW(mixing->outputs, 2 * count));
    REAS_TRY(REAS_NEW(mixing->columns, count));
    REAS_TRY(REAS_NEW(mixing->entries, transfer->entries.count));
    join_inputs(transfer, parents, scratch);
    memset(scratch, 0, count * sizeof *scratch);
    block_maker m = {.mixing = mixing, .transfer = transfer, .parents = parents, .digits = scratch};
    for (uint32_t pattern = 0; pattern < count; pattern++)
        if (reas_sets_root(parents, pattern) == pattern)
            REAS_TRY(add_block(&m, pattern));
    return REAS_OK;
}

reas_status reas_pauli_table_make(reas_pauli_table *table, const reas_transfer *transfer) {
    table->width = transfer->width;
    table->branches = reas_transfer_branches(transfer);
    uint32_t *scratch = NULL, *parents = NULL;
    reas_status status = REAS_NEW(scratch, reas_num_patterns(transfer->width));
    if (status == REAS_OK)
        status = REAS_NEW(parents, reas_num_patterns(transfer->width));
    if (status == REAS_OK)
        status = table->branches ? make_mixing(&table->mixing, transfer, parents, scratch)
                                 : make_relabelling(&table->relabelling, transfer, scratch);
    free(scratch);
    free(parents);
    return status;
}

void reas_pauli_table_release(reas_pauli_table *table) {
    free(table->relabelling.products.items);
    free(table->relabelling.sizes);
    free(table->mixing.places);
    free(table->mixing.blocks.items);
    free(table->mixing.outputs);
    free(table->mixing.columns);
    free(table->mixing.entries);
}
