/* The dialects, read back and held against dense matrices. The Python tests give them to Braket and
 * pytket themselves. */
#include "support/dense.h"
#include "support/qasm.h"

static char written[1 << 16];

static reas_status write_in(const reas_circuit *circuit, const char *dialect) {
    return reas_circuit_to_dialect(circuit, dialect, 0, written, sizeof written, &(uint64_t){0});
}

static void expect_same_unitary(const reas_circuit *circuit, const char *dialect) {
    EXPECT_OK(write_in(circuit, dialect));
    reas_circuit *read = qasm_read(written);
    EXPECT(dense_circuit_distance(circuit, read) < 1e-10, "%.2000s", written);
    reas_circuit_free(read);
}

TEST(dialects_keep_the_unitary) {
    for (uint64_t seed = 0; seed < 10; seed++) {
        reas_random random = test_random(seed);
        reas_circuit *circuit = dense_random_circuit(&random, 3, 0, 60);
        expect_same_unitary(circuit, "braket");
        expect_same_unitary(circuit, "braket-verbatim");
        expect_same_unitary(circuit, "tket");
        reas_circuit_free(circuit);
    }
    reas_circuit *ions =
        qasm_read("qubit[2] q; h q; s q[0]; y q[1]; rxy(0.3) q[0], q[1]; sxdg q; barrier q; id q;"
                  "rz(1e6) q[0]; rx(0) q; ry(-2) q[1]; rzz(-1) q[0], q[1]; rx(-pi) q[0]; t q;");
    expect_same_unitary(ions, "braket-ionq");
    reas_circuit_free(ions);
}

static void expect_same_outcomes(const char *text, const char *dialect) {
    reas_circuit *circuit = qasm_read(text);
    EXPECT_OK(write_in(circuit, dialect));
    reas_circuit *read = qasm_read(written);
    double *wanted = dense_outcomes(circuit), *got = dense_outcomes(read);
    /* A reset for Braket has a bit of its own, after the others. */
    const size_t num_outcomes = (size_t)1 << circuit->num_clbits;
    for (size_t i = num_outcomes; i < (size_t)1 << read->num_clbits; i++)
        got[i % num_outcomes] += got[i];
    for (size_t i = 0; i < num_outcomes; i++)
        EXPECT(fabs(got[i] - wanted[i]) < 1e-12, "%.2000s", written);
    free(wanted), free(got), reas_circuit_free(circuit), reas_circuit_free(read);
}

TEST(conditions_in_dialects_hold_for_the_same_bits) {
    static const char *const signs[] = {"==", "!=", "<", "<=", ">", ">="};
    char text[256];
    for (size_t sign = 0; sign < REAS_COUNT(signs); sign++)
        for (unsigned value = 0; value < 9; value++) {
            snprintf(text, sizeof text,
                     "qubit[3] q; bit[3] c; bit d; ry(1) q; c[0:1] = measure q[0:1];"
                     "if (c %s %u) reset q[2]; else x q[2]; d = measure q[2];",
                     signs[sign], value);
            expect_same_outcomes(text, "braket");
            if (value > 0 && value < 7)
                expect_same_outcomes(text, "tket");
        }
    expect_same_outcomes("qubit[3] q; bit[3] c; ry(1) q; c[0:1] = measure q[0:1];"
                         "if (!(c[0] ^ c[1]) || c[0] && c[2]) x q[2]; c[2] = measure q[2];",
                         "braket");
}

TEST(dialects_name_what_they_lack) {
    static const char *const cases[][3] = {
        {"tket", "input float a; qubit q; rx(a) q;", "bind"},
        {"tket", "qubit q; bit[2] c; c[0] = measure q; c[1] = measure q; if (c[0] ^ c[1]) x q;",
         "one test"},
        {"braket", "qubit q; reset_2 q;", "no `reset_2`"},
        {"braket-verbatim", "qubit q; x q; reset q;", "`reset` on qubit 0"},
        {"braket-ionq", "rzx(1) $0, $1;", "no `rzx`"},
        {"braket-ionq", "rxx(2) $0, $1;", "positive"},
        {"braket-ionq", "delay[1ns] $0;", "no `delay`"},
        {"braket-ionq", "input float a; rx(a) $0;", "bind"},
    };
    for (size_t i = 0; i < REAS_COUNT(cases); i++) {
        reas_circuit *circuit = qasm_read(cases[i][1]);
        EXPECT_ERROR(write_in(circuit, cases[i][0]), REAS_ERROR_UNSUPPORTED, cases[i][2]);
        reas_circuit_free(circuit);
    }
}

TEST(ionq_gates_are_read_in_a_known_unit) {
    static const char turns[] = "qubit[2] q; gpi2(0.25) q[0]; ms(0, 0.5) q[0], q[1];";
    reas_circuit *circuit = NULL,
                 *plain = qasm_read("qubit[2] q; ry(pi/2) q[0]; rxx(-pi/2) q[0], q[1];");
    EXPECT_OK(reas_circuit_from_ionq_qasm(turns, strlen(turns), REAS_ANGLES_TURNS, &circuit));
    EXPECT_NEAR(dense_circuit_distance(circuit, plain), 0, 1e-12);
    qasm_expect_refused(turns, REAS_ERROR_UNSUPPORTED, "unit of the angles of `gpi2`");
    reas_circuit_free(circuit), reas_circuit_free(plain);
    /* Under a control the phase of gpi2 shows: its square is -i times gpi. */
    circuit = qasm_read("bit[2] b; qubit[2] q; ctrl @ pow(2) @ gpi2(0.4) q[0], q[1];");
    plain = qasm_read("qubit[2] q; sdg q[0]; ctrl @ gpi(0.4) q[0], q[1];\n#pragma braket result x");
    EXPECT_NEAR(dense_circuit_distance(circuit, plain), 0, 1e-12);
    reas_circuit_free(circuit), reas_circuit_free(plain);
}
