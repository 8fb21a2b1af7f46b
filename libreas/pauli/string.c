#include "reas/pauli.h"

#include "base/words.h"
#include "pauli/sparse.h"

/* 256 qubits. Bits past the end of the string are 0. */
typedef struct {
    reas_wide x, z;
} chunk;

enum { CHUNK_QUBITS = 64 * REAS_WIDE_WORDS };

struct reas_pauli {
    uint32_t num_qubits, phase;
    size_t num_chunks;
    chunk *chunks;
};

static reas_status lengthen(reas_pauli *pauli, uint32_t num_qubits) {
    const size_t count = (size_t)num_qubits / CHUNK_QUBITS + 1;
    if (!pauli->chunks || count > pauli->num_chunks) {
        /* One cache line each, so that no load straddles two. */
        chunk *chunks = aligned_alloc(sizeof *chunks, count * sizeof *chunks);
        if (!chunks)
            return REAS_OUT_OF_MEMORY();
        memset(chunks, 0, count * sizeof *chunks);
        if (pauli->chunks)
            memcpy(chunks, pauli->chunks, pauli->num_chunks * sizeof *chunks);
        free(pauli->chunks);
        pauli->chunks = chunks;
        pauli->num_chunks = count;
    }
    pauli->num_qubits = REAS_MAX(pauli->num_qubits, num_qubits);
    return REAS_OK;
}

static unsigned letter_at(const reas_pauli *pauli, uint32_t qubit) {
    const chunk *holder = &pauli->chunks[qubit / CHUNK_QUBITS];
    const unsigned word = qubit % CHUNK_QUBITS / 64, bit = qubit % 64;
    return (unsigned)(holder->x[word] >> bit & 1) | (unsigned)(holder->z[word] >> bit & 1) << 1;
}

static void toggle(reas_pauli *pauli, uint32_t qubit, unsigned letter) {
    chunk *holder = &pauli->chunks[qubit / CHUNK_QUBITS];
    const unsigned word = qubit % CHUNK_QUBITS / 64, bit = qubit % 64;
    holder->x[word] ^= (uint64_t)(letter & 1) << bit;
    holder->z[word] ^= (uint64_t)(letter >> 1 & 1) << bit;
}

static size_t num_words(uint32_t num_qubits) {
    return ((size_t)num_qubits + 63) / 64;
}

reas_status reas_pauli_new(uint32_t num_qubits, reas_pauli **out) {
    REAS_REQUIRE(out);
    reas_pauli *pauli;
    REAS_TRY(REAS_NEW(pauli, 1));
    const reas_status status = lengthen(pauli, num_qubits);
    return REAS_HAND_OUT(status, pauli, out, reas_pauli_free);
}

reas_status reas_pauli_from_text(const char *text, uint32_t num_qubits, reas_pauli **out) {
    REAS_REQUIRE(text);
    REAS_REQUIRE(out);
    reas_factors factors = {0};
    unsigned phase = 0;
    reas_status status =
        reas_factors_parse(text, num_qubits ? num_qubits : UINT32_MAX, &factors, &phase);
    if (status == REAS_OK && num_qubits == 0 && factors.count)
        num_qubits = factors.items[factors.count - 1].qubit + 1;
    if (status == REAS_OK)
        status = reas_pauli_new(num_qubits, out);
    if (status == REAS_OK) {
        (*out)->phase = phase;
        for (size_t i = 0; i < factors.count; i++)
            toggle(*out, factors.items[i].qubit, factors.items[i].letter);
    }
    free(factors.items);
    return status;
}

reas_status reas_pauli_from_masks(const uint64_t *x, const uint64_t *z, uint32_t num_qubits,
                                  uint32_t phase, reas_pauli **out) {
    REAS_REQUIRE_ARRAY(x, num_qubits);
    REAS_REQUIRE_ARRAY(z, num_qubits);
    REAS_TRY(reas_check_index("phase", phase, 4));
    const size_t words = num_qubits ? num_words(num_qubits) : 0;
    if (num_qubits % 64 && (x[words - 1] | z[words - 1]) >> num_qubits % 64)
        return REAS_INVALID("a mask has a bit beyond its %u qubits", num_qubits);
    REAS_TRY(reas_pauli_new(num_qubits, out));
    (*out)->phase = phase;
    for (size_t i = 0; i < words; i++) {
        (*out)->chunks[i / REAS_WIDE_WORDS].x[i % REAS_WIDE_WORDS] = x[i];
        (*out)->chunks[i / REAS_WIDE_WORDS].z[i % REAS_WIDE_WORDS] = z[i];
    }
    return REAS_OK;
}

reas_status reas_pauli_copy(const reas_pauli *pauli, reas_pauli **out) {
    REAS_REQUIRE(pauli);
    REAS_TRY(reas_pauli_new(pauli->num_qubits, out));
    (*out)->phase = pauli->phase;
    memcpy((*out)->chunks, pauli->chunks, pauli->num_chunks * sizeof(chunk));
    return REAS_OK;
}

void reas_pauli_free(reas_pauli *pauli) {
    if (pauli)
        free(pauli->chunks);
    free(pauli);
}

static reas_status list_factors(const reas_pauli *pauli, reas_factors *factors) {
    for (size_t i = 0; i < num_words(pauli->num_qubits); i++) {
        const chunk *holder = &pauli->chunks[i / REAS_WIDE_WORDS];
        uint64_t support = holder->x[i % REAS_WIDE_WORDS] | holder->z[i % REAS_WIDE_WORDS];
        for (; support; support &= support - 1) {
            const uint32_t qubit = (uint32_t)(64 * i) + (uint32_t)__builtin_ctzll(support);
            REAS_TRY(REAS_PUSH(*factors, (reas_factor){qubit, letter_at(pauli, qubit)}));
        }
    }
    return REAS_OK;
}

reas_status reas_pauli_to_text(const reas_pauli *pauli, char *buffer, uint64_t capacity,
                               uint64_t *length) {
    REAS_REQUIRE(pauli);
    static const char *const phases[] = {"", "i ", "-", "-i "};
    reas_factors factors = {0};
    reas_text text = {0};
    const reas_status status = list_factors(pauli, &factors);
    reas_text_add(&text, phases[pauli->phase]);
    reas_factors_write(factors.items, factors.count, &text);
    free(factors.items);
    return reas_text_hand_out(status, &text, buffer, capacity, length);
}

reas_status reas_pauli_masks(const reas_pauli *pauli, uint64_t *x, uint64_t *z, uint64_t capacity) {
    REAS_REQUIRE(pauli);
    const size_t words = num_words(pauli->num_qubits);
    REAS_TRY(reas_check_capacity(x, capacity, words, 1));
    REAS_TRY(reas_check_capacity(z, capacity, words, 1));
    for (size_t i = 0; i < words; i++) {
        x[i] = pauli->chunks[i / REAS_WIDE_WORDS].x[i % REAS_WIDE_WORDS];
        z[i] = pauli->chunks[i / REAS_WIDE_WORDS].z[i % REAS_WIDE_WORDS];
    }
    return REAS_OK;
}

uint32_t reas_pauli_num_qubits(const reas_pauli *pauli) {
    return pauli ? pauli->num_qubits : 0;
}

uint32_t reas_pauli_phase(const reas_pauli *pauli) {
    return pauli ? pauli->phase : 0;
}

uint32_t reas_pauli_weight(const reas_pauli *pauli) {
    uint64_t weight = 0;
    for (size_t i = 0; pauli && i < pauli->num_chunks; i++) {
        const reas_wide support = pauli->chunks[i].x | pauli->chunks[i].z;
        weight += reas_wide_popcount(&support);
    }
    return (uint32_t)weight;
}

int32_t reas_pauli_equal(const reas_pauli *left, const reas_pauli *right) {
    if (!left || !right || left->phase != right->phase)
        return 0;
    const size_t shared = REAS_MIN(left->num_chunks, right->num_chunks);
    return memcmp(left->chunks, right->chunks, shared * sizeof(chunk)) == 0 &&
           reas_pauli_weight(left) == reas_pauli_weight(right);
}

REAS_CLONED static bool chunks_commute(const chunk *left, const chunk *right, size_t count) {
    reas_wide clashes = {0};
    for (size_t i = 0; i < count; i++)
        clashes ^= (left[i].x & right[i].z) ^ (left[i].z & right[i].x);
    return reas_wide_popcount(&clashes) % 2 == 0;
}

int32_t reas_pauli_commutes(const reas_pauli *left, const reas_pauli *right) {
    return left && right &&
           chunks_commute(left->chunks, right->chunks,
                          REAS_MIN(left->num_chunks, right->num_chunks));
}

/* Returns the power of i that the factors give. Where two letters clash their product has i or -i:
 * each bit position counts its clashes modulo 4, and 2 more for each -i. */
REAS_CLONED static unsigned multiply_chunks(chunk *left, const chunk *right, size_t count) {
    reas_wide ones = {0}, twos = {0};
    for (size_t i = 0; i < count; i++) {
        const reas_wide x = left[i].x ^ right[i].x, z = left[i].z ^ right[i].z;
        const reas_wide z_past_x = left[i].z & right[i].x;
        const reas_wide clashes = z_past_x ^ (left[i].x & right[i].z);
        const reas_wide forwards = x ^ z ^ z_past_x; /* XY, YZ and ZX, among the clashes */
        twos ^= clashes & (ones ^ ~forwards);
        ones ^= clashes;
        left[i] = (chunk){x, z};
    }
    return (unsigned)(reas_wide_popcount(&ones) + 2 * reas_wide_popcount(&twos));
}

reas_status reas_pauli_multiply(reas_pauli *left, const reas_pauli *right) {
    REAS_REQUIRE(left);
    REAS_REQUIRE(right);
    if (right->num_qubits > left->num_qubits)
        REAS_TRY(lengthen(left, right->num_qubits));
    const unsigned power = multiply_chunks(left->chunks, right->chunks, right->num_chunks);
    left->phase = (left->phase + right->phase + power) % 4;
    return REAS_OK;
}

reas_status reas_pauli_conjugate(reas_pauli *pauli, reas_gate gate, const uint32_t *qubits,
                                 uint32_t num_qubits) {
    REAS_REQUIRE(pauli);
    REAS_TRY(reas_gate_check_qubits(gate, qubits, num_qubits, pauli->num_qubits));
    if (!reas_gate_is(gate, REAS_IS_CLIFFORD))
        return REAS_INVALID("`%s` is not a named Clifford", reas_gates[gate].name);
    unsigned pair = 0;
    for (uint32_t i = 0; i < num_qubits; i++)
        pair |= letter_at(pauli, qubits[i]) << 2 * i;
    const unsigned image = reas_gate_conjugate(gate, pair);
    for (uint32_t i = 0; i < num_qubits; i++)
        toggle(pauli, qubits[i], (pair ^ image) >> 2 * i & 3);
    pauli->phase ^= image & REAS_MINUS ? 2 : 0;
    return REAS_OK;
}
