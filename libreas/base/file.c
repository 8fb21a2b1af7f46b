#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_TEMPORARY_NAMES = 1000 };

static reas_status fail_with_errno(const char *action, const char *path) {
    const int code = errno;
    char reason[128] = "unknown error";
    strerror_r(code, reason, sizeof reason);
    return REAS_FAIL(code == ENOMEM ? REAS_ERROR_MEMORY : REAS_ERROR_FILE, "cannot %s %s: %s",
                     action, path, reason);
}

static reas_status read_all(int file, const char *path, reas_text *bytes) {
    struct stat about;
    if (fstat(file, &about) == 0 && about.st_size > REAS_MAX_TEXT_BYTES)
        return REAS_FAIL(REAS_ERROR_LIMIT, "%s is larger than the limit of 1 GiB", path);
    char chunk[16384];
    reas_text_add(bytes, "");
    while (bytes->status == REAS_OK) {
        const ssize_t length = read(file, chunk, sizeof chunk);
        if (length == 0)
            break;
        if (length > 0)
            reas_text_add_bytes(bytes, chunk, (size_t)length);
        else if (errno != EINTR)
            return fail_with_errno("read", path);
    }
    return bytes->status;
}

reas_status reas_file_read(const char *path, reas_text *bytes) {
    if (!path)
        return REAS_INVALID("`path` is NULL");
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return fail_with_errno("open", path);
    const reas_status status = read_all(file, path, bytes);
    close(file);
    return status;
}

static reas_status write_and_close(int file, const reas_text *text, const char *path) {
    bool whole = true;
    for (size_t done = 0; whole && done < text->count;) {
        const ssize_t length = write(file, text->items + done, text->count - done);
        whole = length >= 0 || errno == EINTR;
        done += length > 0 ? (size_t)length : 0;
    }
    /* Pipes and devices have nothing to sync. */
    whole = whole && (fsync(file) == 0 || errno == EINVAL || errno == ENOTSUP);
    const reas_status status = whole ? REAS_OK : fail_with_errno("write", path);
    return close(file) == 0 || !whole ? status : fail_with_errno("write", path);
}

/* A pipe whose reader has left raises SIGPIPE, which would end the host. */
#ifdef F_SETNOSIGPIPE
/* macOS may send it to any thread, but can turn it off for one file. */
static reas_status write_to_stream(int file, const reas_text *text, const char *path) {
    fcntl(file, F_SETNOSIGPIPE, 1);
    return write_and_close(file, text, path);
}
#else
/* This thread holds the signal back, and takes the one that it caused. */
static reas_status write_to_stream(int file, const reas_text *text, const char *path) {
    sigset_t broken_pipe, mask, pending;
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &broken_pipe, &mask);
    sigpending(&pending);
    const reas_status status = write_and_close(file, text, path);
    if (status != REAS_OK && !sigismember(&pending, SIGPIPE))
        sigtimedwait(&broken_pipe, NULL, &(struct timespec){0});
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    return status;
}
#endif

/* mkstemp() would ignore the umask, and reading the umask means changing it. */
static reas_status create_beside(const char *path, reas_text *name, int *file) {
    for (unsigned attempt = 0;; attempt++) {
        name->count = 0;
        reas_text_format(name, "%s.%ld-%u.tmp", path, (long)getpid(), attempt);
        REAS_TRY(name->status);
        *file = open(name->items, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (*file >= 0)
            return REAS_OK;
        if (errno != EEXIST || attempt == MAX_TEMPORARY_NAMES)
            return fail_with_errno("write", path);
    }
}

static reas_status replace(const reas_text *text, const char *path, const struct stat *old) {
    reas_text name = {0};
    int file = -1;
    reas_status status = create_beside(path, &name, &file);
    if (status == REAS_OK) {
        if (old)
            fchmod(file, old->st_mode & 0777);
        status = write_and_close(file, text, path);
        if (status == REAS_OK && rename(name.items, path) != 0)
            status = fail_with_errno("write", path);
        if (status != REAS_OK)
            unlink(name.items);
    }
    reas_text_release(&name);
    return status;
}

/* Renaming over a file asks only its folder, and root may write anywhere, so this asks the file. */
static reas_status check_writable(const char *path, const struct stat *file) {
    if (S_ISDIR(file->st_mode))
        return REAS_FAIL(REAS_ERROR_FILE, "cannot write %s: it is a directory", path);
    if (!(file->st_mode & (S_IWUSR | S_IWGRP | S_IWOTH)))
        return REAS_FAIL(REAS_ERROR_FILE, "cannot write %s: it is read-only", path);
    return faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) == 0 ? REAS_OK
                                                            : fail_with_errno("write", path);
}

static reas_status save(const reas_text *text, const char *path) {
    REAS_TRY(text->status);
    if (!path)
        return REAS_INVALID("`path` is NULL");
    struct stat old;
    if (stat(path, &old) != 0)
        return replace(text, path, NULL);
    REAS_TRY(check_writable(path, &old));
    if (!S_ISREG(old.st_mode)) {
        const int file = open(path, O_WRONLY | O_CLOEXEC);
        return file < 0 ? fail_with_errno("write", path) : write_to_stream(file, text, path);
    }
    /* A link stays a link: the file that it names is replaced. */
    char *target = realpath(path, NULL);
    const reas_status status =
        target ? replace(text, target, &old) : fail_with_errno("write", path);
    free(target);
    return status;
}

static reas_status try_creating_beside(const char *path) {
    reas_text name = {0};
    int file = -1;
    const reas_status status = create_beside(path, &name, &file);
    if (status == REAS_OK) {
        close(file);
        unlink(name.items);
    }
    reas_text_release(&name);
    return status;
}

reas_status reas_check_save_path(const char *path) {
    REAS_REQUIRE(path);
    if (!*path)
        return REAS_FAIL(REAS_ERROR_FILE, "cannot write a file with an empty name");
    struct stat old;
    if (stat(path, &old) != 0)
        return try_creating_beside(path);
    REAS_TRY(check_writable(path, &old));
    if (!S_ISREG(old.st_mode))
        return REAS_OK;
    char *target = realpath(path, NULL);
    const reas_status status =
        target ? try_creating_beside(target) : fail_with_errno("write", path);
    free(target);
    return status;
}

reas_status reas_file_save(reas_status status, reas_text *text, const char *path) {
    if (status == REAS_OK)
        status = save(text, path);
    reas_text_release(text);
    return status;
}
