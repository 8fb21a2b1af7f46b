#include <stdio.h>

#include "support/test.h"

enum { MAX_TESTS = 2048, NAME_SIZE = 64, TIMEOUT_SECONDS = 300 };

static struct {
    const char *file;
    const TTest *test;
    bool is_long;
    char suite[NAME_SIZE], group[NAME_SIZE];
} tests[MAX_TESTS];
static size_t num_tests;

void test_register(const char *file, const TTest *test, bool is_long) {
    if (num_tests == MAX_TESTS || sscanf(file, "tests/%63[^/]", tests[num_tests].suite) != 1 ||
        sscanf(strrchr(file, '/'), "/test_%63[^.]", tests[num_tests].group) != 1)
        abort();
    tests[num_tests].file = file;
    tests[num_tests].is_long = is_long;
    tests[num_tests++].test = test;
}

/* Each test runs in a child process, so its skips come back through a file. */
static FILE *skips;

void test_skip(test_lack lack, const char *reason) {
    const char *ci = getenv("CI");
    EXPECT(lack == TEST_LACKS_PROCESSOR || !ci || strcmp(ci, "true") != 0,
           "nothing may be skipped in CI: %s", reason);
    fprintf(skips, "SKIPPED %s: %s\n", tcase_name(), reason);
    fflush(skips);
}

static void print_skips(void) {
    rewind(skips);
    for (int character; (character = fgetc(skips)) != EOF;)
        putchar(character);
    fclose(skips);
}

int main(void) {
    skips = tmpfile();
    if (!skips) {
        perror("a file for the list of skipped tests");
        return EXIT_FAILURE;
    }
    SRunner *runner = srunner_create(NULL);
    Suite *suite = NULL;
    TCase *group = NULL;
    for (size_t i = 0; i < num_tests; i++) {
        if (i == 0 || strcmp(tests[i].suite, tests[i - 1].suite) != 0) {
            suite = suite_create(tests[i].suite);
            srunner_add_suite(runner, suite);
        }
        if (i == 0 || strcmp(tests[i].file, tests[i - 1].file) != 0 ||
            tests[i].is_long != tests[i - 1].is_long) {
            char tags[NAME_SIZE + sizeof " long"];
            snprintf(tags, sizeof tags, "%s%s", tests[i].group, tests[i].is_long ? " long" : "");
            group = tcase_create(tests[i].group);
            tcase_set_timeout(group, TIMEOUT_SECONDS);
            tcase_set_tags(group, tags);
            suite_add_tcase(suite, group);
        }
        tcase_add_test(group, tests[i].test);
    }
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner), run = srunner_ntests_run(runner);
    srunner_free(runner);
    print_skips();
    return failed == 0 && run > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
