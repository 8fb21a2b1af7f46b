/** @file
 *  Status codes, the version, and the rules that every function follows.
 *
 *  - **Failure.** A function that can fail returns a reas_status. It then leaves its outputs and
 *    handles as they were, and reas_last_error() says why. One that returns a plain value gives 0
 *    (or NULL) for a NULL handle or an index out of range.
 *  - **Ownership.** A handle that arrives through an `out` argument is yours: release it with its
 *    `_free`, which accepts NULL. No function keeps a pointer to an argument. A returned `const`
 *    pointer is borrowed, and lives until its handle is changed or freed.
 *  - **Order.** The handle comes first, then inputs, then outputs. An array precedes its length.
 *  - **Text in.** Names end with a NUL. Documents come as bytes and a length, in UTF-8 or UTF-16.
 *  - **Text out** is `buffer, capacity, length`. `*length` receives the size without the final
 *    NUL. Pass NULL and 0 to get only that. Otherwise `capacity` must exceed it, or the call
 *    returns REAS_ERROR_BUFFER, sets `*length` and writes nothing.
 *  - **Arrays out** are `array, capacity`, counted in items; too small gives REAS_ERROR_BUFFER.
 *  - **Threads** may share a handle as long as all of them pass it as `const`.
 */
#ifndef REAS_BASE_H
#define REAS_BASE_H

#include <stdint.h>

#define REAS_VERSION_MAJOR 1
#define REAS_VERSION_MINOR 1
#define REAS_VERSION_PATCH 0
/** The version of these headers, in the form that reas_version() returns. */
#define REAS_VERSION (REAS_VERSION_MAJOR * 10000 + REAS_VERSION_MINOR * 100 + REAS_VERSION_PATCH)

#if defined(__GNUC__)
#define REAS_VISIBLE __attribute__((visibility("default")))
#else
#define REAS_VISIBLE
#endif
#ifdef __cplusplus
#define REAS_API extern "C" REAS_VISIBLE
#else
#define REAS_API REAS_VISIBLE
#endif

/** What a call came to: REAS_OK or one of the errors below. */
typedef int32_t reas_status;
enum {
    REAS_OK = 0,
    REAS_ERROR_ARGUMENT = 1,    /**< a value makes no sense, or does not fit the others */
    REAS_ERROR_PARSE = 2,       /**< malformed text; the message gives the place */
    REAS_ERROR_UNSUPPORTED = 3, /**< valid input that reas cannot handle */
    REAS_ERROR_LIMIT = 4,       /**< past one of the limits below, or the memory limit */
    REAS_ERROR_MEMORY = 5,      /**< the system refused memory or a thread */
    REAS_ERROR_BUFFER = 6,      /**< the caller's buffer is too small */
    REAS_ERROR_FILE = 7,        /**< a file could not be read or written */
    REAS_ERROR_NUMERIC = 8,     /**< a numerical method did not converge */
    REAS_ERROR_CANCELLED = 9    /**< the progress callback asked to stop */
};

/** Limits on input. */
enum {
    REAS_MAX_QUBITS = 65536,
    REAS_MAX_CLBITS = 1048576,
    REAS_MAX_OPERATIONS = 50000000, /**< after expansion, and in one instance */
    REAS_MAX_NESTING = 200,
    REAS_MAX_TEXT_BYTES = 1073741824
};

/** Hears how far a long call is, on the thread that made the call. Return nonzero to cancel. */
typedef int32_t (*reas_progress)(void *user, uint64_t done, uint64_t total);

/** Why this thread's latest failed call failed, in UTF-8. Never NULL. */
REAS_API const char *reas_last_error(void);

/** Fails as saving to `path` would, for a missing folder, a directory or a read-only file, and
 *  leaves everything as it was. Ask before the work whose result is to go there. */
REAS_API reas_status reas_check_save_path(const char *path);

/** The version of the loaded library: major * 10000 + minor * 100 + patch. A program works with
 *  any library of the same major version that is no older than its headers. */
REAS_API uint32_t reas_version(void);

#endif
