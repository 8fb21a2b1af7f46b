/* What an expression stands for, and the numbers in it. */
#ifndef REAS_QASM_READ_VALUE_H
#define REAS_QASM_READ_VALUE_H

#include "circuit/builder.h"
#include "qasm/read/keyword.h"

typedef enum qasm_value_type {
    VALUE_NONE,
    VALUE_INTEGER, /* also a bool, or bits that are known now */
    VALUE_REAL,
    VALUE_DURATION,
    VALUE_STRETCH, /* a duration that depends on stretches */
    VALUE_TEST,    /* a condition, known at run time */
    VALUE_WORD,    /* the result of logic on registers; it lasts for one statement */
    /* These have members. */
    VALUE_QUBITS,
    VALUE_CLBITS,
    VALUE_ARRAY
} qasm_value_type;

/* Member i is first + i * step: a qubit, a classical bit or a cell. */
typedef struct qasm_member_range {
    uint32_t first, count;
    int32_t step;
    uint32_t register_index; /* of classical bits */
} qasm_member_range;

typedef struct qasm_value {
    uint8_t type;
    uint8_t width; /* of an integer or an `angle`, or 0 */
    uint8_t unit;  /* of a duration */
    /* The `/` or `^` that made this integer, if tools disagree on its value as an angle. */
    uint8_t ambiguous_operator;
    bool is_signed : 1;
    bool periodic : 1; /* of type `angle`: it means its value modulo 2 pi */
    bool is_bits : 1;  /* an integer of type `bit[n]` */
    bool is_whole : 1; /* a real that depends on an `input`, and is an integer by its type */
    /* An unsigned result that does not fit its `width`. It means something only once it is stored
     * in that many bits or fewer. */
    bool overflowed : 1;
    bool listed : 1;    /* the range is of cells, which hold the members */
    bool anonymous : 1; /* bits that a call has just made, and that nothing else can name */
    union {
        int64_t integer; /* if not `is_signed`, to be read as a uint64_t */
        reas_angle real;
        uint32_t condition;
        uint32_t length; /* its number among the reader's */
        qasm_member_range range;
    };
    /* The bits of a known `angle[n]`. Its `real` is the same angle, but for whole turns. */
    uint64_t pattern;
} qasm_value;

enum { QASM_MAX_DIMENSIONS = 7 };

typedef struct qasm_type {
    qasm_keyword base;
    bool sized;
    uint8_t num_dimensions;
    uint32_t size, dimensions[QASM_MAX_DIMENSIONS];
} qasm_type;

static inline qasm_value qasm_integer(int64_t integer) {
    return (qasm_value){.type = VALUE_INTEGER, .is_signed = true, .integer = integer};
}

static inline qasm_value qasm_real(reas_angle real) {
    return (qasm_value){.type = VALUE_REAL, .real = real};
}

static inline qasm_value qasm_members(qasm_value_type type, uint32_t first, uint32_t count) {
    return (qasm_value){.type = type, .range = {.first = first, .count = count, .step = 1}};
}

static inline uint64_t qasm_low_bits(uint64_t bits, unsigned width) {
    return width < 64 ? bits & ((UINT64_C(1) << width) - 1) : bits;
}

static inline bool qasm_is_known_angle(const qasm_value *value) {
    return value->periodic && !value->real.symbol;
}

static inline bool qasm_has_pattern(const qasm_value *value) {
    return qasm_is_known_angle(value) && value->width > 0;
}

static inline bool qasm_is_contiguous(const qasm_value *bits) {
    return !bits->listed && (bits->range.step == 1 || bits->range.count == 1);
}

static inline bool qasm_is_run_time(const qasm_value *value) {
    return value->type == VALUE_CLBITS || value->type == VALUE_TEST || value->type == VALUE_WORD;
}

static inline bool qasm_has_members(const qasm_value *value) {
    return value->type == VALUE_QUBITS || value->type == VALUE_CLBITS || value->type == VALUE_ARRAY;
}

/* Sets the message for qasm_mistyped(). */
reas_status reas_qasm_report_type(const qasm_value *value, const char *expected);

/* Fails, saying that `value` is not what was `expected`. Inline, so that compilers see it fail. */
static inline reas_status qasm_mistyped(const qasm_value *value, const char *expected) {
    return reas_qasm_report_type(value, expected) == REAS_ERROR_PARSE ? REAS_ERROR_PARSE
                                                                      : REAS_ERROR_UNSUPPORTED;
}

reas_status reas_qasm_refuse_overflow(const qasm_value *value);
reas_status reas_qasm_to_integer(const qasm_value *value, int64_t *integer);
reas_status reas_qasm_to_real(const qasm_value *value, reas_angle *real);

#endif
