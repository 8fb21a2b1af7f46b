// What the C++ tests share. They are one program, so that the wrapper is compiled once.
#ifndef REAS_TESTS_CPP_EXPECT_HPP
#define REAS_TESTS_CPP_EXPECT_HPP

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <unistd.h>

#include <reas/reas.hpp>

inline int passed, failed;

inline void expect(bool holds, const char *what, int line) {
    (holds ? passed : failed)++;
    if (!holds)
        std::printf("line %d: %s\n", line, what);
}
#define EXPECT(...) expect(__VA_ARGS__, #__VA_ARGS__, __LINE__)

template <typename Call> bool throws(reas_status status, std::string_view words, Call call) {
    try {
        call();
    } catch (const reas::Error &error) {
        return error.status() == status &&
               std::string_view(error.what()).find(words) != std::string_view::npos;
    }
    return false;
}

inline bool near(double found, double expected, double tolerance = 1e-12) {
    return std::abs(found - expected) <= tolerance;
}

/** The name of a new, empty file, which is removed at the end of the scope. */
struct ScratchFile {
    ScratchFile() {
        close(mkstemp(path.data()));
    }
    ScratchFile(const ScratchFile &) = delete;
    ~ScratchFile() {
        std::remove(path.c_str());
    }
    std::string path = P_tmpdir "/reas-XXXXXX";
};

#endif
