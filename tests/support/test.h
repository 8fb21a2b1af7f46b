/* Check tests that register themselves: the module's folder is the suite, and the file is the case.
 */
#ifndef TESTS_SUPPORT_TEST_H
#define TESTS_SUPPORT_TEST_H

#include <check.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "reas/base.h"

void test_register(const char *file, const TTest *test, bool is_long);

/* Notes for the run's summary that the current test leaves something out. Under CI=true the test
 * fails instead, unless what is missing is a kind of processor, which no script can install. */
typedef enum test_lack { TEST_LACKS_SOFTWARE, TEST_LACKS_PROCESSOR } test_lack;
void test_skip(test_lack lack, const char *reason);

#define TEST(name) REGISTERED_TEST(name, false)
/* A test that repeats the same arithmetic for long. CK_EXCLUDE_TAGS=long leaves these out. */
#define LONG_TEST(name) REGISTERED_TEST(name, true)

#define REGISTERED_TEST(name, is_long)                                                             \
    static void name##_body(void);                                                                 \
    START_TEST(name) {                                                                             \
        name##_body();                                                                             \
    }                                                                                              \
    END_TEST                                                                                       \
    __attribute__((constructor)) static void name##_register(void) {                               \
        test_register(__FILE__, name, is_long);                                                    \
    }                                                                                              \
    static void name##_body(void)

/* Check's own macros write to a file on every success, which is slow inside a loop. */
#define EXPECT(condition, ...) ((condition) ? (void)0 : (void)ck_abort_msg(__VA_ARGS__))

#define EXPECT_OK(call) EXPECT((call) == REAS_OK, "%s failed: %s", #call, reas_last_error())

/* The call must give `status`, with `words` in its message. */
#define EXPECT_ERROR(call, status, words)                                                          \
    do {                                                                                           \
        const reas_status given = (call);                                                          \
        EXPECT(given == (status) && strstr(reas_last_error(), words),                              \
               "%s gave %d (%s), not %s with \"%s\"", #call, given,                                \
               given == REAS_OK ? "success" : reas_last_error(), #status, words);                  \
    } while (0)

#define EXPECT_NEAR(value, expected, tolerance)                                                    \
    do {                                                                                           \
        const double seen = (value), wanted = (expected);                                          \
        EXPECT(fabs(seen - wanted) <= (tolerance), "%s is %.15g, not %.15g within %g", #value,     \
               seen, wanted, (double)(tolerance));                                                 \
    } while (0)

/* Prints a measured figure when REAS_TEST_REPORT is set. */
#define REPORT(...)                                                                                \
    (getenv("REAS_TEST_REPORT") ? (void)(printf(__VA_ARGS__), puts(""), fflush(stdout)) : (void)0)

static inline reas_random test_random(uint64_t seed) {
    return reas_random_stream(seed, REAS_FOR_TESTS, 0, 0);
}

static inline uint32_t test_below(reas_random *random, uint32_t bound) {
    return (uint32_t)(reas_random_word(random) % bound);
}

#endif
