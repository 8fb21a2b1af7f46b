/* All that the reader knows at a point in the text. This is data only: each file above it owns a
 * part. */
#ifndef REAS_QASM_READ_STATE_H
#define REAS_QASM_READ_STATE_H

#include "base/text.h"
#include "circuit/standard.h"
#include "qasm/read/keyword.h"
#include "qasm/read/lexer.h"
#include "qasm/read/value.h"

/* What a name can mean. Variables and gates do not hide each other, and both hide keywords. */
typedef struct qasm_name {
    uint32_t variable, definition, feedback_register; /* each 0, or one plus an index */
    qasm_keyword keyword;
    const reas_standard_gate *standard;
} qasm_name;

typedef struct qasm_variable {
    qasm_value value;
    uint32_t name, shadowed; /* `shadowed` is what the name meant before */
    qasm_keyword base;       /* with `size`, its type or that of its items */
    uint32_t size;
    uint32_t branch_depth; /* how many run-time branches were open at its declaration */
    bool constant;
    uint64_t assigned_at;
} qasm_variable;

typedef struct qasm_definition {
    qasm_keyword kind; /* KEYWORD_GATE, KEYWORD_OPAQUE or KEYWORD_DEF */
    uint32_t name, num_angles, num_qubits;
    uint32_t num_globals; /* it sees this many variables, and the definitions before it */
    reas_lexer signature;
    size_t length; /* of its text */
    double cost;   /* about how many operations a call makes */
    bool tried_compiling;
    reas_circuit *compiled; /* a small gate's operations, with its angles as parameters */
    reas_angle phase;
} qasm_definition;

/* Registers join the circuit at the end, since the bits of a subroutine move into those that its
 * result is assigned to. */
typedef struct qasm_register {
    uint32_t name, first, size;
    bool classical, scalar, local;
    uint32_t moved_to;     /* 0, or one plus the bit that took the place of its first */
    uint32_t branch_depth; /* at its declaration */
    uint64_t made_at, used_at, written_at; /* by the reader's clock */
} qasm_register;

enum { NEVER_MEASURED, MAYBE_MEASURED, MEASURED };

typedef struct qasm_clbit {
    uint8_t state;
    uint32_t assigned; /* 0, or one plus an index */
    uint64_t measured_at;
} qasm_clbit;

/* What was last assigned to a bit: 0, 1 or a test; VALUE_NONE once the bit itself is right. */
typedef struct qasm_assigned_bit {
    qasm_value value;
    uint32_t register_index;
    uint64_t made_at;
    const char *at;
} qasm_assigned_bit;

/* An open branch on a measurement. */
typedef struct qasm_branch {
    const struct qasm_branch *outer;
    qasm_value test;
    uint64_t made_at;
    bool in_else;
} qasm_branch;

typedef struct qasm_modifier {
    qasm_keyword kind;
    uint32_t num_controls;
    reas_angle exponent;
} qasm_modifier;

typedef struct qasm_source {
    char *path; /* NULL for text given as a string */
    reas_text text;
} qasm_source;

/* Where the variables of the innermost block and call begin, and what that call can see. */
typedef struct qasm_scope {
    size_t first_variable, first_cell, first_of_call;
    uint32_t definition; /* being run: 0, or one plus an index */
    bool nested, in_loop;
} qasm_scope;

typedef struct qasm_reader qasm_reader;

struct qasm_reader {
    /* The grammar is recursive in two places, and these are its only calls upward: a block holds
     * statements, and an expression can call a subroutine. */
    reas_status (*run_statement)(qasm_reader *reader);
    reas_status (*call_subroutine)(qasm_reader *reader, const qasm_definition *subroutine,
                                   qasm_value *result);

    reas_lexer lexer;
    reas_circuit *circuit;
    reas_builder builder; /* on `circuit`, unless a gate is being compiled */
    uint32_t version;
    bool version_stated, has_include;
    bool is_braket;     /* as far as is known */
    uint32_t ionq_unit; /* 0, or the REAS_ANGLES_ that the caller gave */
    const char *fault;  /* where in the text a failure lies */
    REAS_VECTOR(qasm_source) sources;
    size_t source_bytes, included_bytes;

    reas_keys spellings;
    REAS_VECTOR(qasm_name) names;
    REAS_VECTOR(qasm_variable) variables;
    REAS_VECTOR(qasm_value) cells; /* the items of arrays, words and lists of qubits or bits */
    REAS_VECTOR(qasm_definition) definitions;
    reas_keys lengths; /* of the durations that depend on stretches */
    qasm_scope scope;

    REAS_VECTOR(qasm_register) registers;
    REAS_VECTOR(qasm_clbit) clbits;
    REAS_VECTOR(qasm_assigned_bit) assigned_bits;
    uint32_t num_qubits;
    bool physical, has_qubit_register, has_bare_barrier;
    uint64_t clock, measured_at; /* the clock orders what happens to classical bits */

    /* Stacks, for the calls in progress. */
    REAS_VECTOR(qasm_modifier) modifiers;
    REAS_VECTOR(qasm_value) arguments;
    REAS_VECTOR(reas_angle) angles;
    REAS_VECTOR(uint16_t) qubits;

    qasm_keyword jump; /* a break, continue, return or end on its way out */
    qasm_value result;
    uint32_t depth;            /* of nesting */
    uint32_t box_depth;        /* how many boxes are open */
    uint32_t branch_depth;     /* how many run-time branches are open */
    const qasm_branch *branch; /* the innermost */
    bool checking, compiling;  /* a gate's body: without running it, or for all its calls */
    double cost;               /* of the body being checked */
    double repeats;            /* the product of the lengths of the loops in progress */
    /* When the text's pace points past the limit, operations are only counted. If they do fit, the
     * text is read once more. */
    bool known_to_fit;
    uint64_t discarded;
    uint64_t work; /* bytes read again */
};

static inline const char *qasm_spelling(const qasm_reader *reader, uint32_t name) {
    return reas_keys_at(&reader->spellings, name);
}

static inline bool qasm_in_gate(const qasm_reader *reader) {
    return reader->scope.definition &&
           reader->definitions.items[reader->scope.definition - 1].kind == KEYWORD_GATE;
}

#endif
