#include <pthread.h>

#include "support/qasm.h"

#define Q "qubit[4] q; bit[4] c;\n"

static void expect_all(const char *const (*cases)[2], size_t count, reas_status status) {
    for (size_t i = 0; i < count; i++)
        qasm_expect_refused(cases[i][0], status, cases[i][1]);
}

// clang-format off
TEST(malformed_text_is_refused_with_its_place) {
    static const char *const cases[][2] = {
        {" // nothing", "line 1, column 12: expected an OpenQASM program"},
        {Q "h q[0]\nx q[1];", "line 3, column 1: expected `,` or `;`, not `x`"},
        {Q "/* é */ h r;", "line 2, column 11: `r` is not declared"},
        {"qubit q;\r\rfoo q;", "line 3, column 1: gate `foo` is not defined"},
        {Q "gate g a {\n h a; bar a; }", "line 3, column 7: gate `bar`"},
        {Q "rx(1/0.0) q[0];", "column 4: an angle must be finite"},
        {Q "rx(1e999) q[0];", "finite"}, {Q "pow(1e999) @ x q[0];", "finite"},
        {"input float t; qubit q; rx(t * 1e999) q;", "finite"},
        {Q "rx(1/0) q[0];", "division by zero"}, {Q "rx(1 << -1) q[0];", "shift"},
        {Q "rx(pi^2) q[0];", "`**`"}, {Q "rx(1 2) q[0];", "`,` or `)`"}, {Q "rx(,) q[0];", "a value"},
        {Q "rx(1.5 & 1) q[0];", "an integer"}, {Q "rx(~1.5) q[0];", "an integer"},
        {Q "rx(sin(1, 2)) q[0];", "one argument"}, {Q "rx(rotl(1, 1)) q[0];", "width"},
        {Q "rx(popcount(0.5)) q[0];", "an integer"}, {Q "rx(sizeof(q, 1)) q[0];", "dimension"},
        {Q "rx(q) q[0];", "not qubits"}, {Q "rx(\"12\") q[0];", "0 and 1"}, {Q "if (q) x q;", "a condition"},
        {Q "h q[4];", "index 4 is out of range"}, {"OPENQASM 2.0; qreg q[2]; h q[-1];", "out of range"},
        {Q "h q[1.0];", "an integer"}, {Q "h q[2:1];", "empty"}, {Q "h q[{}];", "empty"},
        {Q "h q[0:0:1];", "step"}, {Q "h c;", "expected a qubit"}, {Q "h 1;", "a qubit"},
        {Q "cx q[0], q[0];", "twice"}, {Q "cx q, q[1];", "twice"}, {Q "cx q, q[0:1];", "sizes"},
        {"qubit[9] q; mcx q[0], q[1], q[2], q[3], q[4], q[5], q[6], q[7], q[8], q[0];", "twice"},
        {Q "cx q[0];", "2 qubit(s)"}, {Q "rx q[0];", "1 angle(s)"}, {Q "h;", "1 qubit(s)"},
        {Q "gate g(t) a { } g q[0];", "1 angle(s)"}, {Q "ctrl(3) @ x q[0];", "control"},
        {Q "ctrl(0) @ x q[0];", "controls"}, {Q "inv x q[0];", "`@`"}, {Q "reset;", "a qubit"},
        {Q "c = measure q[0];", "1 qubit(s) for 4"}, {Q "d[0] = measure q[0];", "`d` is not declared"},
        {Q "qubit q;", "declared twice"}, {Q "gate g a, a { }", "declared twice"},
        {Q "gate g a { } gate g a { }", "`g` is defined twice"},
        {Q "gate g a { h q; }", "not an argument"}, {"gate g a { h $0; }", "its own"},
        {Q "gate g a { reset a; }", "cannot reset"}, {Q "gate g a { measure a; }", "register"},
        {Q "gate g a { measure a -> a; }", "cannot measure"}, {Q "gate g a { measure_ff(0) a; }", "feedback"},
        {Q "gate g a;", "`{`"}, {Q "gate g a { h a;", "`}`"}, {Q "{ gate g a { } }", "inside a block"},
        {Q "{ qubit r; }", "cannot be declared"}, {Q "{ input float t; }", "`input`"},
        {Q "{ include \"stdgates.inc\"; }", "inside a block"}, {"include qelib1;", "in quotes"},
        {"include \"qelib1.inc;", "in quotes"}, {"OPENQASM;", "version"}, {"OPENQASM 2; OPENQASM 3;", "before"},
        {Q "/* open", "never closed"}, {Q "\x01", "0x01"}, {Q "else x q;", "cannot start"},
        {Q "break;", "nothing"}, {Q "return;", "nothing"}, {Q "if (0) { x q;", "closing"},
        {Q "if (0) x q }", "`;`"}, {Q "for int i [0:1] x q;", "`in`"}, {Q "for int i in [0:] x q;", "end"},
        {Q "const int n = 1; n = 2;", "cannot be assigned"}, {Q "int n = 1.5;", "an integer"},
        {Q "int n; n[0];", "`=`"}, {Q "qubit[-1] r;", "negative"}, {Q "const foo n;", "a type"},
        {Q "array[qubit, 2] a;", "items"}, {Q "array[int, 2] a = {1};", "2 items"}, {Q "let a = {q[0], c[0]};", "qubits"},
        {Q "let a = q ++ c;", "one kind"}, {Q "duration d = 1;", "a duration"}, {Q "delay[1] q;", "a duration"},
        {Q "delay[-1ns] q;", "negative"}, {Q "delay[1ns * 1ns] q;", "duration"}, {"delay[1ns];", "a qubit"},
        {Q "def f(qubit a) { } f(q);", "1 qubit(s)"}, {Q "def f(qubit a) { } f(1);", "qubits"},
        {Q "def f(int a) { } f();", "0 argument(s)"}, {Q "def f() { } int n = f();", "a value"},
        {Q "def f() { return 1; } f();", "signature"}, {Q "def f(readonly array[int, 1] a) { } f(1);", "an array"},
        {Q "def f { }", "`(`"}, {Q "def f() { ", "`}`"}, {"cc_prx(1, 0, 3) $0;", "key 3"}};
    expect_all(cases, REAS_COUNT(cases), REAS_ERROR_PARSE);
}

TEST(what_cannot_be_twirled_is_refused_by_name) {
    static const char *const cases[][2] = {
        {Q "while (c[0]) { }", "line 2, column 1: a `while`"}, {Q "int n = 0; while (n < 1) { c += 1; }", "`while`"},
        {Q "defcal x $0 { }", "`defcal`"}, {Q "extern f(int) -> int;", "`extern`"},
        {Q "const complex z = 1;", "`complex`"}, {Q "delay[durationof({x q;})] q;", "`durationof`"},
        {Q "opaque magic a; magic q[0];", "`magic` is opaque"}, {Q "ms(0, 0) q[0], q[1];", "`ms`"},
        {Q "#pragma braket unitary([[0, 1], [1, 0]]) q[0]", "unitary"}, {Q "#pragma  braket noise bit_flip(0.1) q[0]", "noise"},
        {"OPENQASM 4.0;", "4"}, {"include \"mine.inc\";", "opens no file"},
        {Q "rx(1/2*pi) q[0];", "division"}, {Q "float t = -(1/2) + 1;", "division"}, {Q "rx(2^3) q[0];", "`**`"},
        {Q "x $0;", "mixed"}, {"x $0; qubit q;", "mixed"}, {Q "c = 3;", "classical assignment"},
        {Q "c = measure q; c = 0;", "classical assignment"}, {Q "c += 1;", "classical arithmetic"},
        {Q "c ^= 1;", "line 2, column 7: `c` ends"}, {Q "if (c[0]) c[1] = 1;", "`c` ends"}, {Q "stretch s; delay[s * s] q;", "`stretch`"},
        {Q "c[0] = measure q[0]; c[1] = c[0]; c[0] = measure q[0]; if (c[1]) x q;", "measured again"},
        {Q "if (c[0]) { c[0] = measure q[0]; c[1] = 1; }", "measured again"},
        {Q "c = 1; if (c[1] ^ c[2]) c[0] = measure q[0];", "under a condition"},
        {Q "int n = c & 3;", "measurement"}, {Q "if ((c & -2) == 2) x q;", "`uint`"},
        {Q "bit b = 1; measure q[0] -> b;", "start as 0"}, {Q "rx(c[0]) q[0];", "measurement"},
        {Q "if (c + 1 == 2) x q;", "classical arithmetic"}, {Q "if (c[0:2:2] < 1) x q;", "neighbours"},
        {Q "if (int[4](c) < 1) x q;", "`uint`"}, {Q "int n; if (c[0]) n = 1;", "`n`"},
        {Q "for int i in [0:1] if (c[0]) break;", "`break`"},
        {Q "if (c[0]) { c[0] = measure q[0]; x q[0]; }", "its own condition"},
        {Q "bool b = c[0]; c[0] = measure q[0]; if (b) x q;", "measured again"},
        {Q "def f(qubit a) -> bit { bit b = measure a; if (c[0]) x a; return b; } c[0] = f(q[0]);", "assignment"},
        {Q "def f(qubit a) -> bit { bit b; return b; } c = measure q; c[0] = f(q[0]);", "assignment"},
        {Q "def f() { f(); } f();", "recursion"}, {Q "def f() { } gate g a { f(); }", "subroutine"},
        {Q "input int n; h q[n];", "`input`"}, {Q "input float t; if (t > 0) x q;", "`input`"},
        {Q "input float t; rx(floor(t)) q;", "`input`"}, {Q "input float t; delay[t * 1ns] q;", "`input`"},
        {Q "input duration d;", "duration"}, {Q "delay[1dt + 1ns] q;", "`dt`"},
        {Q "angle[4] a; measure q[0] -> a[0];", "`angle`"}, {Q "array[int, 1] a; a = {1};", "one item"},
        {Q "array[int, 1] a = {c};", "measurement"}, {Q "array[int, 1] a; a[0] = c;", "measurement"},
        {Q "array[int, 2, 2] a; int n = a[0:1, 0];", "last"}, {Q "int n; n = n[{0}];", "index or a range"},
        {Q "gate g a { g a; }", "recursion"}, {Q "pow(0.5) @ ecr q[0], q[1];", "whole exponent"}};
    expect_all(cases, REAS_COUNT(cases), REAS_ERROR_UNSUPPORTED);
}

TEST(sizes_past_a_limit_are_refused) {
    static const char *const cases[][2] = {
        {"qubit[65537] q;", "65536 qubits"}, {"qreg q[99999999999];", "65536 qubits"}, {"x $65536;", "65536"},
        {"bit[1048577] c;", "1048576"}, {"qreg q[99999999999999999999999];", "63 bits"},
        {Q "for int i in [0:1000000000000] { }", "50 million"},
        {Q "for int i in [0:9999] for int j in [0:9999] x q[0];", "50 million"},
        {Q "for int i in [1:2] for int j in [1:10000000] x q;", "50 million"},
        {Q "pow(1e30) @ h q[0];", "50 million"}, {Q "while (true) x q;", "`while`"},
        {Q "array[int, 9999, 9999] a;", "items"}, {Q "array[int, 1, 1, 1, 1, 1, 1, 1, 1] a;", "dimensions"},
        {Q "uint[65] n;", "64"}, {Q "if (c < 99999999999999999999) x q;", "64 bits"},
        {"qubit[65536] q; gate g a { } for int i in [1:9999999] g q;", "work"},
        {Q "input float t; float u = t; for int i in [1:99] u *= u;", "terms"},
        {Q "input float t; float u = t; for int i in [1:999] u += 1;", "nesting"},
        {Q "bool b = c[0]; for int i in [1:99] b = b && b;", "terms"},
        {Q "bool b = c[0]; for int i in [1:999] b = b && c[1];", "nesting"}};
    expect_all(cases, REAS_COUNT(cases), REAS_ERROR_LIMIT);
}
// clang-format on

static void expect_repeats_refused(const char *start, const char *part, const char *words) {
    reas_text text = {0};
    reas_text_add(&text, start);
    for (unsigned i = 0; i < 100000; i++)
        reas_text_add(&text, part);
    qasm_expect_refused(text.items, REAS_ERROR_LIMIT, words);
    reas_text_release(&text);
}

/* Each of `count` definitions calls the one before it `calls` times. */
static char *chain(bool subroutines, const char *base, unsigned count, unsigned calls) {
    reas_text text = {0};
    reas_text_add(&text, Q);
    for (unsigned i = 0; i <= count; i++) {
        reas_text_format(&text, subroutines ? "def g%u(qubit a) { %s" : "gate g%u a { %s", i,
                         i ? "" : base);
        for (unsigned k = 0; i > 0 && k < calls; k++)
            reas_text_format(&text, subroutines ? "g%u(a);" : "g%u a;", i - 1);
        reas_text_add(&text, "}\n");
    }
    reas_text_format(&text, subroutines ? "g%u(q[0]);" : "g%u q[0];", count);
    return text.items;
}

static void *refuse_deep_input(void *unused) {
    const char *const parts[][2] = {{Q "rx(", "("},         {Q "rx(", "-"},
                                    {Q "rx(", "+"},         {Q "rx(", "2**"},
                                    {Q "rx(", "sin("},      {Q "h ", "q["},
                                    {Q "int n = ", "{"},    {Q, "{"},
                                    {Q, "if (c[0]) "},      {Q, "if (0) "},
                                    {Q, "inv @ "},          {Q "rx(", "int["},
                                    {Q, "for i in [0:0] "}, {Q "switch (c) {", "case 1 { }"}};
    for (size_t i = 0; i < REAS_COUNT(parts); i++)
        expect_repeats_refused(parts[i][0], parts[i][1], "nesting");
    expect_repeats_refused(Q "if (c == ", "9", "12800 bits");
    for (unsigned subroutines = 0; subroutines < 2; subroutines++) {
        char *deep = chain(subroutines, "h a; t a;", 1000, 1),
             *wide = chain(subroutines, "h a;", 60, 2);
        qasm_expect_refused(deep, REAS_ERROR_LIMIT, "nesting");
        qasm_expect_refused(wide, REAS_ERROR_LIMIT, "50 million");
        free(deep);
        free(wide);
    }
    return unused;
}

/* There only under AddressSanitizer, whose frames are several times larger. */
extern void __asan_init(void) __attribute__((weak));

TEST(deep_input_is_refused_on_a_small_stack) {
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, __asan_init ? 2 << 20 : 256 << 10);
    ck_assert_int_eq(pthread_create(&thread, &attributes, refuse_deep_input, NULL), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
}

TEST(input_just_within_the_limits_is_read) {
    char *deep = chain(false, "h a; t a;", 190, 1),
         *wide = chain(false, "h a; t a; barrier a;", 12, 2);
    reas_circuit *circuit = qasm_read(wide);
    ck_assert_uint_eq(reas_circuit_num_operations(circuit), 3 << 12);
    qasm_expect_same(deep, Q "h q[0]; t q[0];");
    reas_circuit_free(circuit);
    free(deep);
    free(wide);
}

TEST(a_fast_start_is_counted_before_it_is_kept) {
    reas_text text = {0};
    expect_repeats_refused("qubit[65536] q;", "reset q;", "50 million");
    reas_text_format(&text, "qubit[65536] q; for i in [1:9] h q; x q; /* %9000s */ y q[0];", "");
    reas_circuit *circuit = qasm_read(text.items);
    ck_assert_uint_eq(reas_circuit_count(circuit, REAS_GATE_H), 9 << 16);
    ck_assert_uint_eq(reas_circuit_num_operations(circuit), (10 << 16) + 1);
    reas_circuit_free(circuit);
    reas_text_release(&text);
}

TEST(definitions_under_ever_more_controls_are_refused) {
    reas_text text = {0}, names = {0};
    reas_text_add(&text, "qubit a0; gate g0 a0 { h a0; }");
    reas_text_add(&names, "a0");
    for (unsigned i = 1; i <= 30; i++) {
        reas_text_format(&names, ", a%u", i);
        reas_text_format(&text, "qubit a%u; gate g%u %s { ctrl @ g%u %s; }", i, i, names.items,
                         i - 1, names.items);
    }
    reas_text_format(&text, "\ng30 %s;", names.items);
    qasm_expect_refused(text.items, REAS_ERROR_LIMIT, "line 2, column 1: the circuit passes");
    reas_text_release(&text);
    reas_text_release(&names);
}

TEST(no_prefix_of_a_program_does_harm) {
    const char text[] =
        "OPENQASM 3; input float t; " Q "gate g(k) a, b { ctrl @ pow(2) @ rx(k/2) a, b; }"
        "def f(qubit[2] r) -> bit { for int i in {0, 1} { g(t) r[i], r[1 - i]; } return measure "
        "r[0]; }"
        "c[0] = f(q[1:2]); if (c == \"0001\") { delay[1.5e1ns] q; } else { /* */ reset q; } // "
        "\xCF\x80";
    size_t read = 0;
    for (size_t length = 0; length < sizeof text; length++) {
        reas_circuit *circuit = NULL;
        const reas_status status = reas_circuit_from_qasm(text, length, &circuit);
        EXPECT(status == REAS_OK || strstr(reas_last_error(), "column"), "%s", reas_last_error());
        read += status == REAS_OK;
        reas_circuit_free(circuit);
    }
    ck_assert(read > 10 && read < 30);
}
