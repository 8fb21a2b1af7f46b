/* `angle[n]` and `uint[n]`, against arithmetic on their bits. */
#include "base/number.h"
#include "circuit/circuit.h"
#include "support/qasm.h"

#define ANGLES "qubit q; angle[4] a = 3 * pi / 8; angle[4] b = 13 * pi / 8; uint[4] n = 9; "

static double angle_in(const char *declarations, const char *expression) {
    char text[512];
    snprintf(text, sizeof text, "%s rz(%s) q;", declarations, expression);
    reas_circuit *circuit = qasm_read(text);
    const double angle = circuit->ops.items[0].angle;
    reas_circuit_free(circuit);
    return angle;
}

TEST(angles_act_as_their_bits) {
    reas_random random = test_random(3);
    for (unsigned trial = 0; trial < 200; trial++) {
        const unsigned width = 2 + test_below(&random, 63);
        const uint64_t all = UINT64_MAX >> (64 - width), top = all / 2 + 1;
        const uint64_t a = reas_random_word(&random) & all;
        const uint64_t b = (reas_random_word(&random) & all) | 1, n = 1 + test_below(&random, 3);
        char head[256];
        snprintf(head, sizeof head,
                 "qubit q; const int w = %u; angle[w] a = angle[w](bit[w](%" PRIu64 "));"
                 "angle[w] b = angle[w](bit[w](%" PRIu64 ")); uint[w] n = %" PRIu64 ";",
                 width, a, b, n);
        const struct {
            const char *text;
            uint64_t bits;
        } cases[] = {{"a / n", a / n},
                     {"(a + b) / n", ((a + b) & all) / n},
                     {"(a - b) / 2", ((a - b) & all) / 2},
                     {"-a / n", (-a & all) / n},
                     {"n * a / 3", (n * a & all) / 3},
                     {"a * 1000000007", a * 1000000007},
                     {"a / b * b", a / b * b},
                     {"a << n", a << n},
                     {"a >> n", a >> n},
                     {"~a & b | a ^ b", (~a & b) | (a ^ b)},
                     {"rotr(a, 1)", a >> 1 | (a & 1 ? top : 0)},
                     {"b * popcount(a)", b * (uint64_t)__builtin_popcountll(a)},
                     {"b * (a + b < a)", ((a + b) & all) < a ? b : 0},
                     {"b * (a + b - b == a)", b},
                     {"b * bool(a + -a)", 0}};
        for (size_t i = 0; i < REAS_COUNT(cases); i++) {
            char text[128];
            snprintf(text, sizeof text, "uint[w](bit[w](%s)) == %" PRIu64, cases[i].text,
                     cases[i].bits & all);
            EXPECT(angle_in(head, text) == 1, "%s %s", head, text);
            const double radians = REAS_PI * (double)(cases[i].bits & all) / (double)top;
            EXPECT_NEAR(remainder(angle_in(head, cases[i].text) - radians, 2 * REAS_PI), 0, 1e-11);
        }
    }
}

TEST(sized_types_give_the_values_of_the_specification) {
    const struct {
        const char *text;
        double value;
    } cases[] = {{"b / 2", 6 * REAS_PI / 8},
                 {"b / a", 4},
                 {"(a + pi / 4) / 2", 2 * REAS_PI / 8},
                 {"(a + angle[6](pi / 32)) / 2", 6 * REAS_PI / 32},
                 {"angle[4](\"0101\")", 5 * REAS_PI / 8},
                 {"angle[3](a)", REAS_PI / 2},
                 {"angle(2.5) / angle(1.0)", 2},
                 {"angle(0.3 * 3) / angle(0.3)", 3},
                 {"0.5 * a", 3 * REAS_PI / 16},
                 {"b == -3 * pi / 8", 1},
                 {"a < 2", 1},
                 {"bool(angle(2 * pi)) + bool(a + b)", 0},
                 {"uint[4](n + n)", 2},
                 {"n + 9", 18},
                 {"(-1) ** uint[32](3)", -1},
                 {"uint[32](1) - uint[32](2)", 4294967295.0},
                 {"uint[64](-1) % 10", 5},
                 {"uint[64](-1) >> 62", 3},
                 {"uint[64](-1) == uint[64](-2)", 0},
                 {"uint[64](uint[64](-1) * 3) % 8", 5}};
    for (size_t i = 0; i < REAS_COUNT(cases); i++)
        EXPECT(fabs(angle_in(ANGLES, cases[i].text) - cases[i].value) < 1e-12, "%s", cases[i].text);
    EXPECT_NEAR(angle_in(ANGLES "b /= 2; n *= n;", "n * b"), 6 * REAS_PI / 8, 1e-12);
}

TEST(what_the_specification_leaves_open_is_refused) {
    qasm_expect_refused(ANGLES "rz(n + n) q;", REAS_ERROR_UNSUPPORTED, "overflows `uint[4]`");
    qasm_expect_refused(ANGLES "int k = n * n;", REAS_ERROR_UNSUPPORTED, "overflows");
    qasm_expect_refused(ANGLES "n = (n + n) / 2;", REAS_ERROR_UNSUPPORTED, "overflows");
    qasm_expect_refused(ANGLES "if (uint[32](1) > -1) x q;", REAS_ERROR_UNSUPPORTED, "its sign");
    qasm_expect_refused(ANGLES "if (b < 2 * pi) x q;", REAS_ERROR_UNSUPPORTED, "wraps around");
    qasm_expect_refused(ANGLES "rz(int(a)) q;", REAS_ERROR_PARSE, "cannot become an integer");
    qasm_expect_refused(ANGLES "rz(angle[4](n)) q;", REAS_ERROR_PARSE, "cannot be cast");
    qasm_expect_refused(ANGLES "a = \"01\";", REAS_ERROR_PARSE, "of that size");
    qasm_expect_refused(ANGLES "rz(n / a) q;", REAS_ERROR_PARSE, "divided by an `angle`");
    qasm_expect_refused(ANGLES "rz(a / -2) q;", REAS_ERROR_PARSE, "without a sign");
    qasm_expect_refused(ANGLES "rz(a / (a + b)) q;", REAS_ERROR_PARSE, "zero");
    qasm_expect_refused("input angle[4] t; qubit q; rz(t / 2) q;", REAS_ERROR_UNSUPPORTED,
                        "rounds");
    qasm_expect_refused("input int k; qubit q; rz((k + 1) / 2) q;", REAS_ERROR_UNSUPPORTED,
                        "rounds");
}
