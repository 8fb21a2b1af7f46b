/* Opens, uses and closes the shared library again and again, from a host that has GSL's slow CBLAS.
 *
 *     loading LIBRARY
 *
 * Run it with glibc's per-thread cache off, since what that holds counts as in use. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

#include <reas/reas.h>

enum { WARM_UP = 20, ROUNDS = 200 };

#define CALL(function, ...)                                                                        \
    (*(__typeof__(function) **)&(void *){dlsym(library, #function)})(__VA_ARGS__)

static int use_once(const char *path) {
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (!library)
        return puts(dlerror()), 1;
    static const char latin1[] = "qubit caf\xE9;"; /* for iconv, which loads a module */
    reas_circuit *circuit = NULL;
    reas_twirl *twirl = NULL;
    reas_sim_options *how = NULL;
    reas_result *result = NULL;
    const int failed = CALL(reas_twirl_load, "missing", &twirl) != REAS_ERROR_FILE ||
                       CALL(reas_twirl_load, "tests/data/stored/twirl.json", &twirl) ||
                       CALL(reas_circuit_from_qasm, latin1, sizeof latin1 - 1, &circuit) ||
                       CALL(reas_sim_options_new, &how) ||
                       CALL(reas_sim_options_set_method, how, REAS_METHOD_MPS) ||
                       CALL(reas_sim_options_set_instances, how, 0, 4) ||
                       CALL(reas_simulate, twirl, NULL, NULL, how, &result);
    CALL(reas_result_free, result);
    CALL(reas_sim_options_free, how);
    CALL(reas_twirl_free, twirl);
    CALL(reas_circuit_free, circuit);
    return dlclose(library) || failed;
}

static long mapped_pages(void) {
    char line[128] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    if (!file)
        return 0;
    const long pages = fgets(line, sizeof line, file) ? strtol(line, NULL, 10) : 0;
    fclose(file);
    return pages;
}

int main(int argc, char **argv) {
    if (argc != 2 || !dlopen("libgslcblas.so.0", RTLD_NOW | RTLD_GLOBAL))
        return EXIT_FAILURE;
    long heap = 0, pages = 0;
    for (unsigned round = 0; round < WARM_UP + ROUNDS; round++) {
        if (round == WARM_UP) {
            pages = mapped_pages();
            heap = (long)mallinfo2().uordblks;
        }
        if (use_once(argv[1]))
            return EXIT_FAILURE;
    }
    heap = (long)mallinfo2().uordblks - heap;
    pages = mapped_pages() - pages;
    printf("After %d rounds the heap grew by %ld bytes, and the address space by %ld pages.\n",
           ROUNDS, heap, pages);
    /* A leak of the smallest block, or of one page, in each round would reach these. */
    return heap < 32 * ROUNDS && pages < ROUNDS ? EXIT_SUCCESS : EXIT_FAILURE;
}
