/* Rows of outcomes are turned into planes, a bit for each row, so that a parity of 256 rows is one
 * exclusive or for each factor. The rows' shots become planes too, one for each binary place. */
#include "estimate/parity.h"

#include "base/words.h"

enum { BLOCK_ROWS = 64 * REAS_WIDE_WORDS, MAX_BLOCKS = 8 };

typedef reas_wide plane[MAX_BLOCKS];

/* Transposes 64 x 64 bits, in each lane apart. */
static inline void transpose(reas_wide *rows) {
    uint64_t mask = UINT64_C(0x00000000FFFFFFFF);
    for (unsigned width = 32; width > 0; width /= 2, mask ^= mask << width)
        for (unsigned row = 0; row < 64; row = (row + width + 1) & ~width) {
            const reas_wide moved = (rows[row] >> width ^ rows[row + width]) & mask;
            rows[row] ^= moved << width;
            rows[row + width] ^= moved;
        }
}

/* Fills 64 planes from one word of each of `count` rows, which lie `stride` words apart. */
REAS_CLONED static void fill_planes(const uint64_t *words, size_t stride, size_t count,
                                    plane *planes) {
    for (size_t block = 0; block * BLOCK_ROWS < count; block++) {
        reas_wide rows[64] = {0};
        const size_t first = block * BLOCK_ROWS, taken = REAS_MIN(count - first, BLOCK_ROWS);
        for (size_t row = 0; row < taken; row++)
            rows[row / REAS_WIDE_WORDS][row % REAS_WIDE_WORDS] = words[(first + row) * stride];
        transpose(rows);
        for (unsigned bit = 0; bit < 64; bit++)
            planes[bit][block] = rows[bit];
    }
}

typedef struct {
    plane *bits, *shots;
    size_t blocks;
    uint64_t places; /* the binary places that some row's shots have */
} row_planes;

/* Takes as many rows from `first` on as the planes hold. */
static void load_rows(const reas_histogram *histogram, size_t words, size_t first,
                      row_planes *rows) {
    const size_t taken = REAS_MIN(histogram->shots.count - first, MAX_BLOCKS * BLOCK_ROWS);
    rows->blocks = (taken + BLOCK_ROWS - 1) / BLOCK_ROWS;
    rows->places = 0;
    for (size_t row = first; row < first + taken; row++)
        rows->places |= histogram->shots.items[row];
    fill_planes(histogram->shots.items + first, 1, taken, rows->shots);
    for (size_t word = 0; word < words; word++)
        fill_planes(histogram->outcomes.items + first * words + word, words, taken,
                    rows->bits + 64 * word);
}

/* The bits of each term in turn, which the inner loop reads faster than their masks. */
typedef struct {
    REAS_VECTOR(uint32_t) bits;
    REAS_VECTOR(size_t) ends;
} term_bits;

static reas_status list_bits(const reas_pauli_sum *sum, size_t first, size_t count,
                             term_bits *terms) {
    for (size_t term = first; term < first + count; term++) {
        for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(sum, term));
             reas_next_factor(&walk);)
            REAS_TRY(REAS_PUSH(terms->bits, walk.factor.qubit));
        REAS_TRY(REAS_PUSH(terms->ends, terms->bits.count));
    }
    return REAS_OK;
}

REAS_CLONED static void add_odd_shots(const row_planes *rows, const term_bits *terms, double *odd) {
    for (size_t term = 0, next = 0; term < terms->ends.count; term++) {
        plane parity = {0};
        for (; next < terms->ends.items[term]; next++) {
            const reas_wide *bits = rows->bits[terms->bits.items[next]];
#pragma GCC unroll 8
            for (unsigned block = 0; block < MAX_BLOCKS; block++)
                parity[block] ^= bits[block];
        }
        uint64_t sum = 0;
        for (uint64_t places = rows->places; places; places &= places - 1) {
            const int place = __builtin_ctzll(places);
            for (size_t block = 0; block < rows->blocks; block++) {
                const reas_wide counted = parity[block] & rows->shots[place][block];
                sum += reas_wide_popcount(&counted) << place;
            }
        }
        odd[term] += (double)sum;
    }
}

reas_status reas_parity_means(const reas_counts *counts, uint64_t circuit,
                              const reas_pauli_sum *sum, size_t first, size_t count,
                              double *means) {
    const reas_histogram *histogram = &counts->circuits[circuit];
    if (histogram->total == 0)
        return REAS_INVALID("circuit %" PRIu64 " has no shots", circuit);
    row_planes rows = {.bits = reas_allocate(64 * (size_t)counts->words, sizeof(plane)),
                       .shots = reas_allocate(64, sizeof(plane))};
    term_bits terms = {0};
    const reas_status status =
        rows.bits && rows.shots ? list_bits(sum, first, count, &terms) : REAS_OUT_OF_MEMORY();
    if (status == REAS_OK) {
        memset(means, 0, count * sizeof *means);
        for (size_t row = 0; row < histogram->shots.count; row += MAX_BLOCKS * BLOCK_ROWS) {
            load_rows(histogram, counts->words, row, &rows);
            add_odd_shots(&rows, &terms, means);
        }
        for (size_t term = 0; term < count; term++)
            means[term] = 1 - 2 * means[term] / (double)histogram->total;
    }
    free(terms.bits.items);
    free(terms.ends.items);
    free(rows.bits);
    free(rows.shots);
    return status;
}
