#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/json.h"
#include "support/test.h"

static reas_status save(const char *content, const char *path) {
    reas_text text = {0};
    reas_text_add(&text, content);
    return reas_file_save(REAS_OK, &text, path);
}

static void expect_content(const char *path, const char *content) {
    reas_text text = {0};
    EXPECT_OK(reas_file_read(path, &text));
    ck_assert_str_eq(text.items, content);
    reas_text_release(&text);
}

TEST(a_failed_write_leaves_the_old_file_whole) {
    char folder[] = "/tmp/reas-test-XXXXXX", path[64], link[64];
    ck_assert_ptr_nonnull(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/table", folder);
    snprintf(link, sizeof link, "%s/link", folder);
    EXPECT_OK(save("old", path));

    /* A limit on file size fails a write half way, as a full disk does. */
    struct rlimit before;
    getrlimit(RLIMIT_FSIZE, &before);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){8, before.rlim_max});
    const reas_status status = save("a text that is too long", path);
    setrlimit(RLIMIT_FSIZE, &before);
    EXPECT_ERROR(status, REAS_ERROR_FILE, "cannot write");
    expect_content(path, "old");

    ck_assert_int_eq(chmod(path, 0640) + symlink(path, link), 0);
    EXPECT_OK(save("new", link));
    expect_content(path, "new");
    struct stat about;
    ck_assert(stat(path, &about) == 0 && (about.st_mode & 0777) == 0640);
    /* The folder goes only if no temporary file was left in it. */
    ck_assert_int_eq(unlink(path) + unlink(link) + rmdir(folder), 0);
}

TEST(a_path_that_cannot_be_saved_to_is_refused_and_can_be_found_early) {
    char folder[] = "/tmp/reas-test-XXXXXX", path[64], link[64];
    ck_assert_ptr_nonnull(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/table", folder);
    snprintf(link, sizeof link, "%s/link", folder);
    EXPECT_OK(reas_check_save_path(path));
    ck_assert_int_ne(access(path, F_OK), 0);
    EXPECT_OK(save("old", path));
    EXPECT_OK(reas_check_save_path(path));

    ck_assert_int_eq(chmod(path, 0444) + symlink(path, link), 0);
    EXPECT_ERROR(save("new", path), REAS_ERROR_FILE, "table: it is read-only");
    EXPECT_ERROR(save("new", link), REAS_ERROR_FILE, "link: it is read-only");
    EXPECT_ERROR(reas_check_save_path(link), REAS_ERROR_FILE, "read-only");
    EXPECT_ERROR(reas_check_save_path(folder), REAS_ERROR_FILE, "directory");
    EXPECT_ERROR(reas_check_save_path("no/such/file"), REAS_ERROR_FILE, "No such");
    EXPECT_ERROR(reas_check_save_path(""), REAS_ERROR_FILE, "empty");
    expect_content(path, "old");
    ck_assert_int_eq(unlink(path) + unlink(link) + rmdir(folder), 0);
}

TEST(file_errors_name_the_path_and_cause) {
    reas_text text = {0};
    EXPECT_ERROR(reas_file_read("no/such/file", &text), REAS_ERROR_FILE, "no/such/file: No such");
    EXPECT_ERROR(reas_file_read("tests", &text), REAS_ERROR_FILE, "directory");
    reas_text_release(&text);
    EXPECT_ERROR(save("x", "no/such/file"), REAS_ERROR_FILE, "cannot write no/such/file");
    if (access("/dev/full", W_OK) == 0)
        EXPECT_ERROR(save("x", "/dev/full"), REAS_ERROR_FILE, "No space");
}

static void *read_one_byte(void *path) {
    FILE *reader = fopen(path, "r");
    fgetc(reader);
    fclose(reader);
    return NULL;
}

TEST(a_reader_that_leaves_a_pipe_does_not_end_the_host) {
    char folder[] = "/tmp/reas-test-XXXXXX", path[64];
    ck_assert_ptr_nonnull(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/pipe", folder);
    ck_assert_int_eq(mkfifo(path, 0600), 0);
    enum { MORE_THAN_A_PIPE_HOLDS = 1 << 22 };
    char *content = calloc(MORE_THAN_A_PIPE_HOLDS + 1, 1);
    memset(content, 'x', MORE_THAN_A_PIPE_HOLDS);
    signal(SIGPIPE, SIG_DFL);
    pthread_t reader;
    ck_assert_int_eq(pthread_create(&reader, NULL, read_one_byte, path), 0);
    EXPECT_ERROR(save(content, path), REAS_ERROR_FILE, "Broken pipe");
    pthread_join(reader, NULL);
    sigset_t mask;
    pthread_sigmask(SIG_BLOCK, NULL, &mask);
    ck_assert(!sigismember(&mask, SIGPIPE));
    ck_assert_int_eq(unlink(path) + rmdir(folder), 0);
    free(content);
}

static void expect_refused(const char *text, reas_status status, const char *words) {
    json_t *root = NULL;
    EXPECT_ERROR(reas_json_parse(text, strlen(text), "reas-test", 2, &root), status, words);
}

TEST(json_documents_are_checked) {
    expect_refused("{\"format\": \"reas-test\",\n \"format\": 1}", REAS_ERROR_PARSE, "line 2");
    expect_refused("[]", REAS_ERROR_PARSE, "expected an object");
    expect_refused("{\"format\": \"reas-plan\"}", REAS_ERROR_PARSE, "\"reas-plan\", not");
    expect_refused("{\"format\": \"reas-test\"}", REAS_ERROR_PARSE, "\"version\" is missing");
    expect_refused("{\"format\": \"reas-test\", \"version\": 3}", REAS_ERROR_UNSUPPORTED,
                   "version 3");
    char deep[300] = {0};
    memset(deep, '[', sizeof deep - 1);
    expect_refused(deep, REAS_ERROR_LIMIT, "limit of 200");
}
