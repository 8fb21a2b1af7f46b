/** @file
 *  Errors, diagnostics, and the owners that all classes build on.
 */
#ifndef REAS_CPP_BASE_HPP
#define REAS_CPP_BASE_HPP

#include <cstddef>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "../reas.h"

namespace reas {

/** A failed call: its status, and its message as what(). */
class Error : public std::runtime_error {
  public:
    Error(reas_status status, const char *message) : std::runtime_error(message), status_(status) {}
    reas_status status() const noexcept { return status_; }

  private:
    reas_status status_;
};

/** Throws unless `status` is REAS_OK. */
inline void check(reas_status status) {
    if (status != REAS_OK)
        throw Error(status, reas_last_error());
}

/** The one owner of a C handle. */
template <typename Handle, void (*Free)(Handle *)> class Owner {
  public:
    /** Takes `handle` over. */
    explicit Owner(Handle *handle) noexcept : handle_(handle) {}
    Handle *get() noexcept { return handle_.get(); }
    const Handle *get() const noexcept { return handle_.get(); }
    /** Gives the handle up. */
    Handle *release() noexcept { return handle_.release(); }

  protected:
    template <typename Function, typename... Arguments>
    static Handle *make(Function function, Arguments... arguments) {
        Handle *handle = nullptr;
        check(function(arguments..., &handle));
        return handle;
    }

  private:
    struct Deleter {
        void operator()(Handle *handle) const noexcept { Free(handle); }
    };
    std::unique_ptr<Handle, Deleter> handle_;
};

/** A number and its standard error. */
struct Estimate {
    double value, error;
};

/** Terms and their weights, such as {{"Z0 Z1", 0.5}, {"X0", -1}}. */
using PauliSum = std::vector<std::pair<std::string, double>>;

/** A doubt about a number that was still handed out. Nothing is printed: show these to your user.
 */
struct Diagnostic {
    uint32_t code; /**< a REAS_DIAGNOSTIC_ */
    std::string place, cause, remedy;
    /** The name of the code, such as "lost_term". */
    std::string name() const { return reas_diagnostic_name(code); }
    std::string text() const { return place + ": " + cause + ". Remedy: " + remedy + "."; }
};

namespace detail {

template <typename Function, typename... Arguments>
std::string text(Function function, Arguments... arguments) {
    uint64_t length = 0;
    check(function(arguments..., nullptr, 0, &length));
    std::string result(length, '\0');
    check(function(arguments..., result.data(), length + 1, &length));
    return result;
}

/** Calls a function whose last argument is `out`, and gives the handle to a new `Result`. */
template <typename Result, typename Handle, typename Function, typename... Arguments>
Result made(Function function, Arguments... arguments) {
    Handle *handle = nullptr;
    check(function(arguments..., &handle));
    return Result(handle);
}

template <typename Function, typename... Arguments>
std::vector<Diagnostic> diagnostics(Function function, Arguments... arguments) {
    using List = Owner<reas_diagnostics, reas_diagnostics_free>;
    const List list = made<List, reas_diagnostics>(function, arguments...);
    std::vector<Diagnostic> result;
    for (uint64_t i = 0; i < reas_diagnostics_count(list.get()); i++)
        result.push_back(
            {reas_diagnostics_code(list.get(), i), reas_diagnostics_place(list.get(), i),
             reas_diagnostics_cause(list.get(), i), reas_diagnostics_remedy(list.get(), i)});
    return result;
}

/** A NUL inside would silently cut the text short. */
inline const char *c_str(const std::string &text) {
    if (text.find('\0') != std::string::npos)
        throw Error(REAS_ERROR_ARGUMENT, "a NUL byte inside the text");
    return text.c_str();
}

template <typename Item> uint32_t size32(const std::vector<Item> &items) {
    if (items.size() > UINT32_MAX)
        throw Error(REAS_ERROR_LIMIT, "a list passes the limit of 2^32 - 1 items");
    return static_cast<uint32_t>(items.size());
}

template <typename Function, typename... Arguments>
std::vector<Estimate> estimates(uint64_t count, Function function, Arguments... arguments) {
    std::vector<double> means(count), errors(count);
    check(function(arguments..., means.data(), errors.data(), count));
    std::vector<Estimate> result(count);
    for (size_t i = 0; i < count; i++)
        result[i] = {means[i], errors[i]};
    return result;
}

/** Calls a function whose last arguments are an array of `count` items and its capacity. */
template <typename Item, typename Function, typename... Arguments>
std::vector<Item> array(uint64_t count, Function function, Arguments... arguments) {
    std::vector<Item> items(count);
    check(function(arguments..., items.data(), count));
    return items;
}

/** Calls a function whose last argument receives one value. */
template <typename Value, typename Function, typename... Arguments>
Value value(Function function, Arguments... arguments) {
    Value found{};
    check(function(arguments..., &found));
    return found;
}

/** The C constant of an enumerator. */
template <typename Enumeration> constexpr uint32_t code(Enumeration item) {
    return static_cast<uint32_t>(item);
}

/** The name that `function` has for an enumerator. */
template <typename Enumeration>
std::string name(const char *(*function)(uint32_t), Enumeration item) {
    const char *found = function(code(item));
    return found ? found : "unknown";
}

struct SplitSum {
    explicit SplitSum(const PauliSum &sum) {
        for (const auto &[term, weight] : sum) {
            terms.push_back(c_str(term));
            weights.push_back(weight);
        }
    }
    std::vector<const char *> terms;
    std::vector<double> weights;
};

} // namespace detail

/** The version of the loaded library: major * 10000 + minor * 100 + patch. */
inline uint32_t version() {
    return reas_version();
}

/** Throws as saving to `path` would. Ask before the work whose result is to go there. */
inline void check_save_path(const std::string &path) {
    check(reas_check_save_path(detail::c_str(path)));
}

/** An owner whose handle has a JSON format. */
template <typename Self, typename Handle, void (*Free)(Handle *), auto FromJson, auto ToJson,
          auto Load, auto Save>
class Stored : public Owner<Handle, Free> {
  public:
    explicit Stored(Handle *handle) noexcept : Owner<Handle, Free>(handle) {}
    static Self from_json(std::string_view text) {
        return Self(Stored::make(FromJson, text.data(), text.size()));
    }
    static Self load(const std::string &path) {
        return Self(Stored::make(Load, detail::c_str(path)));
    }
    std::string to_json() const { return detail::text(ToJson, this->get()); }
    void save(const std::string &path) const { check(Save(this->get(), detail::c_str(path))); }
};
#define REAS_STORED(Self, type)                                                                    \
    Stored<Self, type, type##_free, type##_from_json, type##_to_json, type##_load, type##_save>

/** An owner of options, whose setters chain. */
template <typename Self, typename Handle, void (*Free)(Handle *), auto New>
class Options : public Owner<Handle, Free> {
  public:
    Options() : Owner<Handle, Free>(Options::make(New)) {}

  protected:
    template <typename Function, typename... Arguments>
    Self &set(Function function, Arguments... arguments) {
        check(function(this->get(), arguments...));
        return static_cast<Self &>(*this);
    }
};

} // namespace reas

#endif
