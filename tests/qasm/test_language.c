/* Each construct against the plain circuit that it stands for. */
#include "circuit/circuit.h"
#include "support/qasm.h"

#define Q "qubit[4] q; bit[4] c; "
#define OLD "OPENQASM 2.0; include \"qelib1.inc\"; qreg q[4]; creg c[4]; "
#define SAME(text, plain) qasm_expect_same(Q text, Q plain)

TEST(registers_broadcast) {
    qasm_expect_same(
        OLD "h q; measure q -> c; reset q[1]; barrier q[2], q, q[0];",
        Q "h q[0]; h q[1]; h q[2]; h q[3]; c[0] = measure q[0]; c[1] = measure q[1];"
          "c[2] = measure q[2]; c[3] = measure q[3]; reset q[1]; barrier q[2], q[0], q[1], q[3];");
    SAME("cx q[0], q[2:3]; cz q[0:1], q[{3, 2}];",
         "cx q[0], q[2]; cx q[0], q[3]; cz q[0], q[3]; cz q[1], q[2];");
    SAME("x q[-1]; y q[:1]; z q[2:]; h q[:-2:]; s q[0:3:3][1];",
         "x q[3]; y q[0]; y q[1]; z q[2]; z q[3]; h q[3]; h q[1]; s q[3];");
    SAME("let r = q[3] ++ q[0:1]; let d = c[{2, 0}]; x r[1]; d = measure r[0:2:2]; if (d[0]) x "
         "r[2];",
         "x q[0]; c[2] = measure q[3]; c[0] = measure q[1]; if (c[2]) x q[1];");
    qasm_expect_same("barrier; x $2; barrier $0;", "barrier $0, $1, $2; x $2; barrier $0;");
    SAME("barrier q[1], c[0], q[0]; barrier c;", "barrier q[1], q[0];");
    qasm_expect_same("barrier; bit c;", "bit c;");
    qasm_expect_same("qubit q[2]; qubit[0] none; x none; barrier none;",
                     "qubit[2] q; qubit[0] none;");
}

TEST(arithmetic_follows_each_version) {
    qasm_expect_same(
        OLD "rx(3/2) q[0]; rx(-2^2) q[0]; rx(2^3^2) q[0]; rx(2^-1) q[0]; rx(1++ln(1)) q[0];",
        Q "rx(1.5) q[0]; rx(-4) q[0]; rx(512) q[0]; rx(0.5) q[0]; rx(1) q[0];");
    const char *const pairs[][2] = {{"1 - 2 - 3 * 4 / 2", "-7"},
                                    {"int(7/2) + 7 % 4", "6"},
                                    {"mod(7.5, 2)", "1.5"},
                                    {"pow(2, 10) + 2**0.5*0", "1024"},
                                    {"τ - 2*π + log(ℇ)", "1"},
                                    {"0x1F + 0o7 + 0b1_0", "40"},
                                    {"1_000.5e-3", "1.0005"},
                                    {"floor(-1.5) + ceiling(.2)", "-1"},
                                    {"int(-2.9)", "-2"},
                                    {"1 << 4 >> 1 | 3 & 6", "10"},
                                    {"int(5 ^ 1) + ~1", "2"},
                                    {"uint[3](-1)", "7"},
                                    {"int[3](7)", "-1"},
                                    {"~\"0110\" ^ \"0001\"", "8"},
                                    {"popcount(\"1_011\")", "3"},
                                    {"rotl(\"1001\", 1) + rotr(\"0011\", -7)", "12"},
                                    {"(2 < 3) + (2.5 >= 3) + !0 + bool(0.5)", "3"},
                                    {"true && 1 != 1 || 2 <= 2", "1"},
                                    {"false && q[9] || true || q[(9)]", "1"},
                                    {"3037000500 * 3037000500", "9223372037000250000.0"},
                                    {"2 ** 64", "18446744073709551616"},
                                    {"-12368271525133936640", "-1.2368271525133937e19"},
                                    {"1236827152513393664.0", "1.2368271525133937e18"},
                                    {"1.5us / 500ns + (1s > 1ms)", "4"},
                                    {"sizeof(q) + \"0110\"[1:2]", "7"},
                                    {"angle(-pi/2) / 2", "3*pi/4"},
                                    {"angle(-0.5) * 2 + 0.25", "-0.75"},
                                    {"angle[2](1.5)", "pi/2"},
                                    {"\xE2\x88\x92\xC2\xA0"
                                     "1",
                                     "-1"}};
    for (size_t i = 0; i < REAS_COUNT(pairs); i++) {
        reas_text text = {0}, plain = {0};
        reas_text_format(&text, Q "rx(%s) q[0];", pairs[i][0]);
        reas_text_format(&plain, Q "rx(%s) q[0];", pairs[i][1]);
        qasm_expect_same(text.items, plain.items);
        reas_text_release(&text);
        reas_text_release(&plain);
    }
    SAME("angle a = -pi/2; crz(a) q[0], q[1];", "crz(3*pi/2) q[0], q[1];");
}

TEST(numbers_of_every_length_read_as_strtod_reads_them) {
    reas_random random = test_random(1);
    for (unsigned trial = 0; trial < 5000; trial++) {
        char digits[24], number[40], program[80];
        snprintf(digits, sizeof digits, "%020" PRIu64,
                 reas_random_word(&random) >> (trial % 2 ? 0 : trial % 64));
        const int point = 1 + (int)test_below(&random, 20);
        snprintf(number, sizeof number, "%.*s.%se%d", point, digits, digits + point,
                 trial % 3 ? 0 : (int)test_below(&random, 60) - 30);
        const int length = snprintf(program, sizeof program, "qreg q[1]; rx(%s) q;", number);
        reas_circuit *circuit = NULL;
        EXPECT_OK(reas_circuit_from_qasm(program, (uint64_t)length, &circuit));
        EXPECT(circuit->ops.items[0].angle == strtod(number, NULL), "%s", number);
        reas_circuit_free(circuit);
    }
}

TEST(a_long_number_rounds_by_its_last_digit) {
    reas_text text = {0};
    /* Halfway between two doubles, but for a digit far beyond those that are kept. */
    reas_text_format(&text, Q "rx(9007199254740993.%01000d) q[0];", 1);
    qasm_expect_same(text.items, Q "rx(9007199254740994) q[0];");
    reas_text_release(&text);
}

TEST(variables_and_arrays_are_worked_out) {
    SAME("const int n = 7/2; float t; t += 0.5; t *= n; uint[2] k = 3; k <<= 1; k[0] = 1; rx(t) "
         "q[k];",
         "rx(1.5) q[3];");
    SAME("array[float, 2, 2] a = {{1, 2}, {3, 4},}; a[1][0] -= 1; array[int, 2] z;"
         "for float t in (a[1, :] ++ {5}) rx(t) q[z[1] + sizeof(a, 1)];",
         "rx(2) q[2]; rx(4) q[2]; rx(5) q[2];");
    SAME("bit[3] secret = \"110\"; int i = -1; for bit b in secret { i += 1; if (b) x q[i]; }",
         "x q[1]; x q[2];");
    SAME("int n = 1; { int n = 2; x q[n]; } x q[n]; c = 0; c[1] = false;", "x q[2]; x q[1];");
    SAME("duration d = 1us; duration none; delay[2*d + 500ns + none] q[0]; delay[d/4] q[1:2]; "
         "delay[3µs];",
         "delay[2500ns] q[0]; delay[0.25us] q[1], q[2]; delay[3 us] q;");
    qasm_expect_same("input array[angle, 2] w; qubit q; for angle t in w rx(t) q;",
                     "input array[float, 2] w; qubit q; rx(w[0]) q; rx(w[1]) q;");
}

TEST(loops_are_unrolled) {
    SAME("for int i in [3:-2:0] for j in {0, 2} cx q[i], q[j]; for int i in [1:0] { bad; }",
         "cx q[3], q[0]; cx q[3], q[2]; cx q[1], q[0]; cx q[1], q[2];");
    SAME("for uint i in [0:3] { if (i == 1) continue; if (i == 3) break; x q[i]; } h q[0];",
         "x q[0]; x q[2]; h q[0];");
    SAME("int i = 0; while (i < 9) { x q[i]; i += 1; if (i == 2) break; } while (false) x q[0];",
         "x q[0]; x q[1];");
    SAME("if (0) for i in q[0:1] if (1) x q[0]; else while (1) box { } else if (1) y q[0]; else z "
         "q[0];"
         "end; x q[0];",
         "y q[0];");
    SAME("for int i in [0:3] switch (i) { case 0, 3 { x q[i]; } case 1 { continue; } default { y "
         "q[i]; } }",
         "x q[0]; y q[2]; x q[3];");
    SAME("#pragma braket verbatim\n box[1us] { x q[0]; } pragma anything (\n @note a b\n ; nop "
         "q[1]; gphase(1) q;",
         "x q[0];");
}

TEST(subroutines_are_inlined) {
    SAME("def half(float t) -> float { if (t > 1) return t / 2; return t; }"
         "def turn(qubit[2] r, readonly array[float, #dim = 1] a) { rzz(half(a[0])) r[0], r[1]; "
         "return; x r; }"
         "array[float, 1] angles = {3}; turn(q[2:3], angles);",
         "rzz(1.5) q[2], q[3];");
    SAME("int n = 1; def f(mutable array[int, 1] a) { a[0] = n; } def g(int n) { array[int, 1] a; "
         "f(a); x q[a[0]]; } g(3);",
         "x q[1];");
    SAME("def one(qubit a) -> bit { return measure a; }"
         "def two(qubit[2] r) -> bit[2] { bit[2] b; b[0] = one(r[0]); if (b[0]) x r[1]; b[1] = "
         "one(r[1]); return b; }"
         "c[2:3] = two(q[0:1]); c[2] = one(q[3]);",
         "c[2] = measure q[0]; if (c[2]) x q[1]; c[3] = measure q[1]; c[2] = measure q[3];");
    SAME("def fix(bit b, qubit a) { if (b) x a; } fix(c[1], q[0]); fix(1, q[1]); fix(0, q[2]);",
         "if (c[1]) x q[0]; x q[1];");
    SAME("for int i in [0:1] { bit c = measure q[i]; if (c) x q[i]; }",
         "bit c_2; bit c_3; c_2 = measure q[0]; if (c_2) x q[0]; c_3 = measure q[1]; if (c_3) x "
         "q[1];");
}

TEST(branches_become_conditions) {
    SAME("if (c == 5) { x q[0]; barrier q; } else y q[0];",
         "if (5 == c) x q[0]; barrier q; if (c != 5) y q[0];");
    SAME("if (c[0]) if (!c[1]) x q[0];", "if (c[0] == true && ~c[1]) x q[0];");
    SAME("if (3 < uint[4](c)) x q[0]; if (!(c[1:2] <= \"10\")) x q[0];",
         "if (c > 3) x q[0]; if (c[1:2] > 2) x q[0];");
    SAME("if (c[0] != c[1]) x q[0]; if (c[0] == c[1]) x q[0]; if (!!(c[0] | c[1])) x q[0];",
         "if (c[0] ^ c[1]) x q[0]; if (!(c[0] ^ c[1])) x q[0]; if (c[0] || c[1]) x q[0];");
    SAME("if (c[0] & 0) x q[0]; if (1 | c[0]) y q[0]; if (c[0] ^ 1) z q[0]; if (c == -1) h q[0];",
         "y q[0]; if (!c[0]) z q[0];");
    SAME("if (int[2](c[0:1]) == -1) x q[0]; if (c) x q[0];",
         "if (c[0:1] == 3) x q[0]; if (c != 0) x q[0];");
    SAME("int copy; copy = c; bool set = c[1]; if (set) h q[0]; switch (copy) { case 1, 2 { x "
         "q[0]; } case 3 { y q[0]; } }",
         "if (c[1]) h q[0]; if (c == 1 || c == 2) x q[0]; else if (c == 3) y q[0];");
    qasm_expect_same(
        "OPENQASM 2.0; qreg q[1]; creg c[64]; if(c==18446744073709551615) measure q[0] -> c[0];",
        "qubit[1] q; bit[64] c; if (c == 0xFFFFFFFFFFFFFFFF) c[0] = measure q[0];");
}

TEST(wide_and_scattered_bits_are_compared_in_pieces) {
    /* 2^129 + 3 * 2^64 + 5 */
    qasm_expect_same("OPENQASM 2.0; qreg q[1]; creg c[130]; "
                     "if(c==680564733841876926982089447084665077765) x q[0];",
                     "qubit[1] q; bit[130] c; if (c[0:63] == 5) if (c[64:127] == 3) if (c[128:129] "
                     "== 2) x q[0];");
    SAME("if (c == 18446744073709551616) x q[0]; if (c[{3, 0}] == 4) x q[0];", "");
    SAME("let r = {q[3], q[1]}; let d = {c[2], c[0]}; if (d != 1) x r[0];",
         "if (!(c[2] && !c[0])) x q[3];");
}

TEST(a_definition_that_is_one_operation_stays_whole) {
    SAME("gate a(t) l, r { h r; cx l, r; rz(t) r; cx l, r; h r; } gate b l, r { a(pi/4) l, r; x l; "
         "a(-pi/4) l, r; }"
         "gate back l, r { b r, l; } a(-7.5) q[1], q[0]; b q[0], q[1]; back q[0], q[1];",
         "rzx(-7.5) q[1], q[0]; ecr q[0], q[1]; ecr q[1], q[0];");
    SAME("gate a(s, t) l, r { cx l, r; p(-t*pi) r; cx l, r; } a(1, 0.25) q[0], q[1];",
         "rzz(-pi/4) q[0], q[1];");
    SAME("gate a(t) l { rx(t) l; rx(t) l; } gate b(t) l { h l; rz(t/2) l; rz(t/2) l; h l; } a(0.5) "
         "q[0]; b(1) q[0];",
         "rx(1) q[0]; rx(1) q[0];");
    SAME("gate cz l, r { h l; h r; cx l, r; h l; h r; } gate s l { p(pi/2) l; } gate mine l { "
         "p(pi/2) l; }"
         "cz q[0], q[1]; s q[0]; mine q[0];",
         "cx q[1], q[0]; s q[0]; rz(pi/2) q[0];");
}

TEST(any_other_definition_is_its_body) {
    SAME("gate echo l { x l; x l; } gate none l { } echo q[0]; none q;", "x q[0]; x q[0];");
    SAME("gate rzz(t) l, r { rzz(t) l, r; rz(1e-9) l; } rzz(1) q[0], q[1];",
         "zz(1) q[0], q[1]; rz(1e-9) q[0];");
    SAME("gate a l { h l; barrier l; delay[1dt] l; s l; } inv @ a q[1];",
         "sdg q[1]; delay[1dt] q[1]; barrier q[1]; h q[1];");
    SAME("gate a(t) l { if (t > 0) x l; pow(t) @ h l; } a(2) q[0]; a(-1) q[0];",
         "x q[0]; h q[0]; h q[0]; h q[0];");
    SAME("float t = 1; const float u = 3; gate a l { rx(t) l; } gate b l { rx(u) l; } a q[0]; t = "
         "2; a q[0]; b q[0];",
         "rx(1) q[0]; rx(2) q[0]; rx(3) q[0];");
    SAME("gate a l { t l; } gate t l { h l; } a q[0]; t q[0];", "rz(pi/4) q[0]; h q[0];");
    SAME("gate a(t) l { gphase(t); } ctrl @ a(0.5) q[0], q[1];", "rz(0.5) q[0];");
}

TEST(dialects_are_read) {
    qasm_expect_same(
        "include \"hqslib1.inc\"; qreg q[2]; opaque ZZ() a, b; opaque unused a; opaque "
        "delay_140(t) a;"
        "ZZ q[0], q[1]; rxy(1/2, 0) q[0]; sleep(2) q[0]; delay_140(16) q[1];",
        "qubit[2] q; rzz(pi/2) q[0], q[1]; rx(0.5) q[0]; delay[2s] q[0]; delay[16dt] q[1];");
    qasm_expect_same("include \"lib/qelib1.inc\"; qreg q[2]; order2 q[0], q[1];",
                     "qubit[2] q; barrier q;");
    qasm_expect_same("measure_ff(7) $1; cc_prx(1, 0, 7) $0;",
                     "bit[1] feedback_7; feedback_7 = measure $1; if (feedback_7) rx(1) $0;");
    qasm_expect_same("OPENQASM 2.0; qreg input[1]; creg z[1]; gate box end { h end; s end; } box "
                     "input; z input;",
                     "qubit[1] input; bit[1] z; h input; s input; z input;");
}

TEST(encodings_and_line_ends_do_not_matter) {
    qasm_expect_same("\xEF\xBB\xBFqubit größe; // ü\r x größe; /* a\r\n*/ h größe;\x1A",
                     "qubit größe; x größe; h größe;");
    reas_circuit *wide, *plain = qasm_read("x $0;");
    EXPECT_OK(reas_circuit_from_qasm("\xFF\xFEx\0 \0$\0"
                                     "0\0;\0",
                                     12, &wide));
    ck_assert(reas_circuit_equal(wide, plain));
    reas_circuit_free(wide);
    reas_circuit_free(plain);
}

TEST(a_delay_on_several_qubits_synchronises_them) {
    qasm_expect_same("qubit[3] q; delay[5ns] q[2], q[0];",
                     "qubit[3] q; barrier q[2], q[0]; delay[5ns] q[2]; delay[5ns] q[0]; "
                     "barrier q[2], q[0];");
    qasm_expect_refused("qubit[2] q; delay[5ns] q[0], q;", REAS_ERROR_PARSE, "a qubit twice");
}
