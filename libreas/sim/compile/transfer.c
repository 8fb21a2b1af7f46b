#include "sim/compile/transfer.h"

#include <math.h>

#include "pauli/masks.h"

#define ROUNDING 1e-14

reas_status reas_column_sum_start(reas_column_sum *sum, unsigned width) {
    REAS_TRY(REAS_NEW(sum->weights, reas_num_patterns(width)));
    REAS_TRY(REAS_NEW(sum->listed, reas_num_patterns(width)));
    return REAS_NEW(sum->patterns, reas_num_patterns(width));
}

void reas_column_sum_release(reas_column_sum *sum) {
    free(sum->weights);
    free(sum->listed);
    free(sum->patterns);
}

reas_status reas_transfer_push_column(reas_transfer *transfer, reas_column_sum *sum) {
    REAS_TRY(REAS_RESERVE(transfer->entries, sum->count + 1));
    for (size_t i = 0; i < sum->count; i++) {
        const uint32_t pattern = sum->patterns[i];
        double weight = sum->weights[pattern];
        if (fabs(fabs(weight) - 1) < ROUNDING)
            weight = copysign(1, weight);
        if (fabs(weight) >= ROUNDING)
            transfer->entries.items[transfer->entries.count++] =
                (reas_transfer_entry){pattern, weight};
        sum->weights[pattern] = 0;
        sum->listed[pattern] = false;
    }
    sum->count = 0;
    return REAS_PUSH(transfer->ends, (uint32_t)transfer->entries.count);
}

void reas_transfer_release(reas_transfer *transfer) {
    free(transfer->ends.items);
    free(transfer->entries.items);
    *transfer = (reas_transfer){0};
}

static reas_masks masks_of(uint32_t pattern, unsigned width) {
    reas_masks masks = {0};
    for (unsigned site = 0; site < width; site++)
        reas_masks_add(&masks, site, reas_pattern_letter(pattern, site));
    return masks;
}

static uint32_t pattern_of(reas_masks masks, unsigned width) {
    uint32_t pattern = 0;
    for (unsigned site = 0; site < width; site++)
        pattern |= reas_masks_letter(masks, site) << 2 * site;
    return pattern;
}

/* Adds K† P K to `image`. Most Kraus matrices are sparse. */
static void add_conjugate(const reas_complex *kraus, unsigned width, reas_masks string,
                          reas_complex *image) {
    const size_t side = (size_t)1 << width;
    for (size_t inner = 0; inner < side; inner++) {
        const reas_complex *left = kraus + (inner ^ string.x) * side, *right = kraus + inner * side;
        const reas_complex entry = reas_masks_entry(string, inner);
        for (size_t row = 0; row < side; row++) {
            if (left[row] == 0)
                continue;
            const reas_complex factor = reas_times(conj(left[row]), entry);
            for (size_t column = 0; column < side; column++)
                image[row * side + column] += reas_times(factor, right[column]);
        }
    }
}

static void walsh_hadamard(reas_complex *values, size_t count) {
    for (size_t half = 1; half < count; half *= 2)
        for (size_t i = 0; i < count; i++)
            if (!(i & half)) {
                const reas_complex even = values[i], odd = values[i | half];
                values[i] = even + odd;
                values[i | half] = even - odd;
            }
}

/* Adds the Pauli components of a Hermitian matrix. Strings with the same X bits read the same
 * entries, with signs that one Walsh-Hadamard transform tries all at once. */
static void add_components(const reas_complex *image, unsigned width, reas_column_sum *sum) {
    const size_t side = (size_t)1 << width;
    reas_complex traces[1 << REAS_MAX_TRANSFER_WIDTH];
    for (size_t x = 0; x < side; x++) {
        bool any = false;
        for (size_t row = 0; row < side; row++) {
            traces[row] = image[row * side + (row ^ x)];
            any |= traces[row] != 0;
        }
        if (!any)
            continue;
        walsh_hadamard(traces, side);
        for (size_t z = 0; z < side; z++) {
            const reas_masks masks = {x, z};
            const double trace = creal(reas_times(reas_masks_entry(masks, 0), traces[z]));
            reas_column_sum_add(sum, pattern_of(masks, width), trace / (double)side);
        }
    }
}

static reas_status fill_columns(const reas_complex *kraus, unsigned count, reas_complex *image,
                                reas_column_sum *sum, reas_transfer *transfer) {
    const unsigned width = transfer->width;
    const size_t entries = reas_matrix_entries(width);
    REAS_TRY(reas_column_sum_start(sum, width));
    reas_column_sum_add(sum, 0, 1);
    REAS_TRY(reas_transfer_push_column(transfer, sum));
    for (uint32_t pattern = 1; pattern < reas_num_patterns(width); pattern++) {
        memset(image, 0, entries * sizeof *image);
        for (unsigned k = 0; k < count; k++)
            add_conjugate(kraus + k * entries, width, masks_of(pattern, width), image);
        add_components(image, width, sum);
        REAS_TRY(reas_transfer_push_column(transfer, sum));
    }
    return REAS_OK;
}

reas_status reas_transfer_from_kraus(const reas_complex *kraus, unsigned count, unsigned width,
                                     reas_transfer *transfer) {
    reas_complex *image;
    REAS_TRY(REAS_NEW(image, reas_matrix_entries(width)));
    reas_column_sum sum = {0};
    transfer->width = width;
    const reas_status status = fill_columns(kraus, count, image, &sum, transfer);
    reas_column_sum_release(&sum);
    free(image);
    return status;
}

static bool is_allowed(uint32_t pattern, const reas_letter_set *sets, unsigned width) {
    for (unsigned site = 0; site < width; site++)
        if (!(sets[site] >> reas_pattern_letter(pattern, site) & 1))
            return false;
    return true;
}

bool reas_transfer_spread(const reas_transfer *transfer, const reas_letter_set *after,
                          reas_letter_set *before) {
    bool changes = false;
    for (uint32_t pattern = 0; pattern < reas_num_patterns(transfer->width); pattern++) {
        if (!is_allowed(pattern, after, transfer->width))
            continue;
        const reas_transfer_column column = reas_transfer_of(transfer, pattern);
        changes |=
            column.count != 1 || column.entries->pattern != pattern || column.entries->weight != 1;
        for (size_t i = 0; i < column.count; i++)
            for (unsigned site = 0; site < transfer->width; site++)
                before[site] |= 1U << reas_pattern_letter(column.entries[i].pattern, site);
    }
    return changes;
}
