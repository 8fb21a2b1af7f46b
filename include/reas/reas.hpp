/** @file
 *  reas for C++17: move-only owners of the C handles, which throw reas::Error.
 *
 *  Each class mirrors the C type of its name, whose header has the details. For a C function that
 *  has no method here, pass `get()` and wrap the call in reas::check().
 */
#ifndef REAS_REAS_HPP
#define REAS_REAS_HPP

#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "reas.h"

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

/** A Pauli string with a phase. */
class Pauli : public Owner<reas_pauli, reas_pauli_free> {
  public:
    using Owner::Owner;
    explicit Pauli(const std::string &text, uint32_t num_qubits = 0)
        : Owner(make(reas_pauli_from_text, detail::c_str(text), num_qubits)) {}
    Pauli copy() const { return Pauli(make(reas_pauli_copy, get())); }
    std::string text() const { return detail::text(reas_pauli_to_text, get()); }
    uint32_t num_qubits() const { return reas_pauli_num_qubits(get()); }
    uint32_t weight() const { return reas_pauli_weight(get()); }
    uint32_t phase() const { return reas_pauli_phase(get()); }
    bool commutes(const Pauli &other) const { return reas_pauli_commutes(get(), other.get()); }
    bool operator==(const Pauli &other) const { return reas_pauli_equal(get(), other.get()); }
    bool operator!=(const Pauli &other) const { return !(*this == other); }
    Pauli &operator*=(const Pauli &other) {
        check(reas_pauli_multiply(get(), other.get()));
        return *this;
    }
    Pauli operator*(const Pauli &other) const { return std::move(copy() *= other); }
    void conjugate(reas_gate gate, const std::vector<uint32_t> &qubits) {
        check(reas_pauli_conjugate(get(), gate, qubits.data(), detail::size32(qubits)));
    }
};

/** A circuit. */
class Circuit : public Owner<reas_circuit, reas_circuit_free> {
  public:
    /** Takes `handle` over. */
    static Circuit adopt(reas_circuit *handle) noexcept { return Circuit(Owner(handle)); }
    explicit Circuit(uint32_t num_qubits, uint32_t num_clbits = 0)
        : Owner(make(reas_circuit_new, num_qubits, num_clbits)) {}
    /** Makes a circuit by a C function whose last argument is `out`. */
    template <typename Function, typename... Arguments>
    static Circuit made_by(Function function, Arguments... arguments) {
        return adopt(make(function, arguments...));
    }
    static Circuit from_qasm(std::string_view text) {
        return made_by(reas_circuit_from_qasm, text.data(), text.size());
    }
    static Circuit load(const std::string &path) {
        return made_by(reas_circuit_load, detail::c_str(path));
    }
    Circuit copy() const { return made_by(reas_circuit_copy, get()); }
    Circuit bind(const std::vector<double> &values) const {
        return made_by(reas_circuit_bind, get(), values.data(), detail::size32(values));
    }
    Circuit inverse() const { return made_by(reas_circuit_inverse, get()); }
    /** Does the same with about `gain` times the gates. */
    Circuit fold(double gain, uint64_t seed = 0) const {
        return made_by(reas_circuit_fold, get(), gain, seed);
    }
    /** A copy with `other` after it, on `qubits` and `clbits`. An empty list keeps the numbers. */
    Circuit compose(const Circuit &other, const std::vector<uint32_t> &qubits = {},
                    const std::vector<uint32_t> &clbits = {}) const {
        return made_by(reas_circuit_compose, get(), other.get(),
                       qubits.empty() ? nullptr : qubits.data(), detail::size32(qubits),
                       clbits.empty() ? nullptr : clbits.data(), detail::size32(clbits));
    }

    Circuit &append(const std::string &gate, const std::vector<uint32_t> &qubits,
                    const std::vector<double> &angles = {}) {
        check(reas_circuit_append(get(), detail::c_str(gate), qubits.data(), detail::size32(qubits),
                                  angles.data(), detail::size32(angles)));
        return *this;
    }
    Circuit &measure(uint32_t qubit, uint32_t clbit) {
        check(reas_circuit_measure(get(), qubit, clbit));
        return *this;
    }
    Circuit &reset(uint32_t qubit) {
        check(reas_circuit_reset(get(), qubit));
        return *this;
    }
    Circuit &barrier(const std::vector<uint32_t> &qubits = {}) {
        check(reas_circuit_barrier(get(), qubits.data(), detail::size32(qubits)));
        return *this;
    }

    uint32_t num_qubits() const { return reas_circuit_num_qubits(get()); }
    uint32_t num_clbits() const { return reas_circuit_num_clbits(get()); }
    uint32_t num_parameters() const { return reas_circuit_num_parameters(get()); }
    uint64_t num_operations() const { return reas_circuit_num_operations(get()); }
    uint64_t count(reas_gate gate) const { return reas_circuit_count(get(), gate); }
    bool operator==(const Circuit &other) const { return reas_circuit_equal(get(), other.get()); }
    bool operator!=(const Circuit &other) const { return !(*this == other); }
    /** Version 0 is the lowest that can express the circuit. */
    std::string qasm(uint32_t version = 0) const {
        return detail::text(reas_circuit_to_qasm, get(),
                            version ? version : reas_circuit_qasm_version(get()));
    }
    /** The text for another tool, such as "braket" or "tket": see reas_circuit_to_dialect(). */
    std::string to_dialect(const std::string &dialect) const {
        return detail::text(reas_circuit_to_dialect, get(), dialect.c_str(), uint32_t{0});
    }

  private:
    explicit Circuit(Owner owner) noexcept : Owner(std::move(owner)) {}
};

/** Circuits `first` to `first + count - 1` of a handle, made one at a time. It must outlive them.
 */
template <typename Handle, reas_status (*Make)(const Handle *, uint64_t, reas_circuit **)>
class Circuits {
  public:
    struct iterator {
        using iterator_category = std::input_iterator_tag;
        using value_type = Circuit;
        using reference = Circuit;
        using pointer = void;
        using difference_type = std::ptrdiff_t;
        const Handle *source;
        uint64_t index;
        Circuit operator*() const { return Circuit::made_by(Make, source, index); }
        iterator &operator++() { return ++index, *this; }
        iterator operator++(int) { return {source, index++}; }
        bool operator==(const iterator &other) const { return index == other.index; }
        bool operator!=(const iterator &other) const { return index != other.index; }
    };
    Circuits(const Handle *source, uint64_t first, uint64_t count)
        : source_(source), first_(first), count_(count) {}
    iterator begin() const { return {source_, first_}; }
    iterator end() const { return {source_, first_ + count_}; }
    uint64_t size() const { return count_; }

  private:
    const Handle *source_;
    uint64_t first_, count_;
};

/** One circuit's outcomes, with classical bit 0 on the right, and their shots. */
using Histogram = std::map<std::string, uint64_t>;

namespace detail {

inline Histogram histogram(const reas_counts *counts, uint64_t circuit) {
    const size_t bits = reas_counts_num_clbits(counts), words = bits ? (bits + 63) / 64 : 1;
    std::vector<uint64_t> shots(reas_counts_num_rows(counts, circuit)),
        outcomes(shots.size() * words);
    check(reas_counts_rows(counts, circuit, outcomes.data(), shots.data(), shots.size()));
    Histogram result;
    for (size_t row = 0; row < shots.size(); row++) {
        std::string key(bits, '0');
        for (size_t bit = 0; bit < bits; bit++)
            key[bits - 1 - bit] = outcomes[row * words + bit / 64] >> bit % 64 & 1 ? '1' : '0';
        result[key] += shots[row];
    }
    return result;
}

} // namespace detail

/** The outcomes of a batch of circuits. */
class Counts : public Owner<reas_counts, reas_counts_free> {
  public:
    using Owner::Owner;
    Counts(uint32_t num_clbits, const std::vector<Histogram> &circuits)
        : Owner(make(reas_counts_new, num_clbits, circuits.size())) {
        for (size_t circuit = 0; circuit < circuits.size(); circuit++)
            for (const auto &[key, shots] : circuits[circuit])
                check(reas_counts_add(get(), circuit, detail::c_str(key), shots));
    }
    uint64_t size() const { return reas_counts_num_circuits(get()); }
    Histogram operator[](uint64_t circuit) const { return detail::histogram(get(), circuit); }
};

/** Pauli strings and weighted sums of them. */
class Observables : public Owner<reas_observables, reas_observables_free> {
  public:
    Observables(std::initializer_list<std::string> paulis = {})
        : Owner(make(reas_observables_new)) {
        for (const std::string &pauli : paulis)
            add(pauli);
    }
    Observables &add(const std::string &pauli) { return add_sum({{pauli, 1}}); }
    Observables &add_sum(const PauliSum &sum) {
        const detail::SplitSum split(sum);
        check(
            reas_observables_add_sum(get(), split.terms.data(), split.weights.data(), sum.size()));
        return *this;
    }
    uint64_t size() const { return reas_observables_count(get()); }
};

/** Means with error bars that hold every source, and the doubts about them. */
class Estimates : public Owner<reas_estimates, reas_estimates_free> {
  public:
    /** The bars that an experiment's own sampling, and its table of shifts, would give alone. */
    struct ErrorSources {
        std::vector<double> sampling, calibration;
    };
    using Owner::Owner;
    uint64_t size() const { return reas_estimates_num_observables(get()); }
    std::vector<Estimate> mean() const {
        return detail::estimates(size(), reas_estimates_mean, get());
    }
    ErrorSources error_sources() const {
        ErrorSources sources{std::vector<double>(size()), std::vector<double>(size())};
        check(reas_estimates_error_sources(get(), sources.sampling.data(),
                                           sources.calibration.data(), size()));
        return sources;
    }
    /** A row of observables for each instance. */
    std::vector<double> values() const {
        std::vector<double> table(reas_estimates_num_instances(get()) * size());
        check(reas_estimates_values(get(), table.data(), table.size()));
        return table;
    }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_estimates_diagnostics, get());
    }
};

/** A table of angle shifts. */
class Calibration : public REAS_STORED(Calibration, reas_calibration) {
  public:
    struct Entry {
        reas_gate gate;
        std::vector<uint32_t> qubits;
        double angle;
        Estimate shift;
        uint32_t flags;
    };
    using Stored::Stored;
    Estimate shift(reas_gate gate, const std::vector<uint32_t> &qubits, double angle) const {
        Estimate shift{};
        check(reas_calibration_shift(get(), gate, qubits.data(), detail::size32(qubits), angle,
                                     &shift.value, &shift.error));
        return shift;
    }
    std::vector<Entry> entries() const {
        std::vector<Entry> entries(reas_calibration_num_entries(get()), Entry{0, {0, 0}, 0, {}, 0});
        for (size_t i = 0; i < entries.size(); i++) {
            Entry &entry = entries[i];
            check(reas_calibration_entry(get(), i, &entry.gate, entry.qubits.data(), &entry.angle,
                                         &entry.shift.value, &entry.shift.error, &entry.flags));
            entry.qubits.resize(reas_gate_num_qubits(entry.gate));
        }
        return entries;
    }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_calibration_diagnostics, get());
    }
    void update(const Calibration &newer) { check(reas_calibration_update(get(), newer.get())); }
};

/** What a device publishes. A missing figure is Target::missing. */
class Target : public REAS_STORED(Target, reas_target) {
  public:
    static constexpr double missing = std::numeric_limits<double>::quiet_NaN();
    struct Gate {
        reas_gate gate;
        std::vector<uint32_t> qubits; /**< none if it is offered everywhere */
        double duration, error;
    };
    using Stored::Stored;
    explicit Target(uint32_t num_qubits) : Stored(make(reas_target_new, num_qubits)) {}
    Target copy() const { return Target(make(reas_target_copy, get())); }
    Target &add_gate(reas_gate gate, const std::vector<uint32_t> &qubits = {},
                     double duration = missing, double error = missing) {
        check(reas_target_add_gate(get(), gate, qubits.data(), detail::size32(qubits), duration,
                                   error));
        return *this;
    }
    Target &set_range(reas_gate gate, double low, double high) {
        check(reas_target_set_range(get(), gate, low, high));
        return *this;
    }
    Target &set_lifetimes(uint32_t qubit, double t1, double t2) {
        check(reas_target_set_lifetimes(get(), qubit, t1, t2));
        return *this;
    }
    Target &set(reas_figure figure, double value) {
        check(reas_target_set_figure(get(), figure, value));
        return *this;
    }
    uint32_t num_qubits() const { return reas_target_num_qubits(get()); }
    std::vector<Gate> gates() const {
        std::vector<Gate> gates(reas_target_num_gates(get()));
        for (size_t i = 0; i < gates.size(); i++) {
            uint32_t qubits[2], count = 0;
            check(reas_target_gate(get(), i, &gates[i].gate, qubits, &count, &gates[i].duration,
                                   &gates[i].error));
            gates[i].qubits.assign(qubits, qubits + count);
        }
        return gates;
    }
    /** The lowest and the highest angle. */
    std::pair<double, double> range(reas_gate gate) const { return both(reas_target_range, gate); }
    /** T1 and T2. */
    std::pair<double, double> lifetimes(uint32_t qubit) const {
        return both(reas_target_lifetimes, qubit);
    }
    /** The ZZ and the detuning that reas assumes. */
    std::pair<double, double> static_errors() const { return both(reas_target_static_errors); }
    double figure(reas_figure figure) const {
        double value = missing;
        check(reas_target_figure(get(), figure, &value));
        return value;
    }

  private:
    template <typename Function, typename... Arguments>
    std::pair<double, double> both(Function function, Arguments... arguments) const {
        std::pair<double, double> values;
        check(function(get(), arguments..., &values.first, &values.second));
        return values;
    }
};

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

/** How to twirl. */
class TwirlOptions : public Options<TwirlOptions, reas_twirl_options, reas_twirl_options_free,
                                    reas_twirl_options_new> {
  public:
    TwirlOptions &block(uint32_t layers) { return set(reas_twirl_options_set_block, layers); }
    TwirlOptions &idle(bool on) { return set(reas_twirl_options_set_idle, on); }
    TwirlOptions &merge(bool on = true) { return set(reas_twirl_options_set_merge, on); }
    TwirlOptions &spt(bool on = true) { return set(reas_twirl_options_set_spt, on); }
    TwirlOptions &readout(bool on = true) { return set(reas_twirl_options_set_readout, on); }
    /** The option `virtual`, which is a keyword here. */
    TwirlOptions &virtual_twirl(bool on = true) { return set(reas_twirl_options_set_virtual, on); }
    TwirlOptions &target(const Target &device) {
        return set(reas_twirl_options_set_target, device.get());
    }
    TwirlOptions &balance(uint32_t set_size) {
        return set(reas_twirl_options_set_balance, set_size);
    }
    TwirlOptions &positive(const std::vector<reas_gate> &gates) {
        return set(reas_twirl_options_set_positive, gates.data(), detail::size32(gates));
    }
    TwirlOptions &exempt(const std::vector<reas_gate> &gates) {
        return set(reas_twirl_options_set_exempt, gates.data(), detail::size32(gates));
    }
    TwirlOptions &coupling(const std::vector<std::pair<uint32_t, uint32_t>> &links) {
        std::vector<uint32_t> ends;
        for (const auto &[a, b] : links)
            ends.insert(ends.end(), {a, b});
        return set(reas_twirl_options_set_coupling, ends.data(), links.size());
    }
    TwirlOptions &calibration(const Calibration &table) {
        return set(reas_twirl_options_set_calibration, table.get());
    }
};

/** What a twirl costs, what it gains, and whether it pays. */
class Report : public Owner<reas_report, reas_report_free> {
  public:
    Report(const reas_twirl *twirl, const reas_target *target)
        : Owner(make(reas_report_new, twirl, target)) {}
    /** NaN if it is not known. */
    double figure(reas_report_item item) const {
        double value = 0;
        check(reas_report_figure(get(), item, &value));
        return value;
    }
    reas_verdict verdict() const { return reas_report_verdict(get()); }
    std::string text() const { return detail::text(reas_report_text, get()); }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_report_diagnostics, get());
    }
};

/** A circuit compiled for twirling. */
class Twirl : public REAS_STORED(Twirl, reas_twirl) {
  public:
    using Stored::Stored;
    Twirl(const Circuit &circuit, uint64_t seed, const TwirlOptions &options = {})
        : Stored(make(reas_twirl_new, circuit.get(), options.get(), seed)) {}
    Twirl bind(const std::vector<double> &values) const {
        return Twirl(make(reas_twirl_bind, get(), values.data(), detail::size32(values)));
    }
    Circuit operator[](uint64_t index) const {
        return Circuit::made_by(reas_twirl_instance, get(), index);
    }
    Circuits<reas_twirl, reas_twirl_instance> instances(uint64_t first, uint64_t count) const & {
        return {get(), first, count};
    }
    void instances(uint64_t, uint64_t) const && = delete;
    /** Version 0 is the lowest that can express the circuit. */
    std::string qasm(uint64_t index, uint32_t version = 0) const {
        return detail::text(reas_twirl_qasm, get(), index,
                            version ? version
                                    : reas_circuit_qasm_version(reas_twirl_circuit(get())));
    }
    Circuit template_circuit() const { return Circuit::made_by(reas_twirl_template, get()); }
    uint64_t num_parameters() const { return reas_twirl_num_parameters(get()); }
    /** A row of num_parameters() for each instance. */
    std::vector<double> parameters(uint64_t first, uint64_t count) const {
        std::vector<double> table(count * num_parameters());
        check(reas_twirl_parameters(get(), first, count, table.data(), table.size()));
        return table;
    }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_twirl_diagnostics, get());
    }
    /** Its cost, and with a target of its own its errors and a verdict. */
    Report report() const { return Report(get(), nullptr); }
    Report report(const Target &target) const { return Report(get(), target.get()); }
    /** Diagonal observables, from the raw counts of the instances from `first` on. */
    Estimates analyze(uint64_t first, const Counts &counts, const Observables &observables) const {
        return detail::made<Estimates, reas_estimates>(reas_twirl_analyze, get(), first,
                                                       counts.get(), observables.get());
    }
    Counts decode(uint64_t first, const Counts &counts) const {
        return detail::made<Counts, reas_counts>(reas_twirl_decode, get(), first, counts.get());
    }
};

/** Circuits to run on a device, made as they are asked for. It may outlive what it came from. */
class Batch : public Owner<reas_batch, reas_batch_free> {
    using Range = Circuits<reas_batch, reas_batch_circuit>;

  public:
    using Owner::Owner;
    /** The first `instances` of a twirl. */
    Batch(const Twirl &twirl, uint64_t instances)
        : Owner(make(reas_twirl_batch, twirl.get(), instances)) {}
    uint64_t size() const { return reas_batch_num_circuits(get()); }
    uint64_t num_groups() const { return reas_batch_num_groups(get()); }
    uint64_t group_size() const { return reas_batch_group_size(get()); }
    uint32_t num_clbits() const { return reas_batch_num_clbits(get()); }
    Circuit operator[](uint64_t index) const {
        return Circuit::made_by(reas_batch_circuit, get(), index);
    }
    Range::iterator begin() const { return {get(), 0}; }
    Range::iterator end() const { return {get(), size()}; }
    /** Version 0 is the lowest that can express the circuit. */
    std::string qasm(uint64_t index, uint32_t version = 0) const {
        return detail::text(reas_batch_qasm, get(), index, version);
    }
    Twirl twirl(uint64_t group) const {
        return detail::made<Twirl, reas_twirl>(reas_batch_twirl, get(), group);
    }
};

/** Data for robust phase estimation. */
class PhaseData : public Owner<reas_rpe, reas_rpe_free> {
  public:
    struct Fit {
        Estimate angle;
        double amplitude, decay;
        uint32_t flags;
        std::vector<Diagnostic> diagnostics() const {
            return detail::diagnostics(reas_flags_diagnostics, flags, "the fit");
        }
    };
    PhaseData() : Owner(make(reas_rpe_new)) {}
    void add(uint32_t depth, uint32_t setting, uint64_t plus, uint64_t minus) {
        check(reas_rpe_add(get(), depth, setting, &plus, &minus, 1));
    }
    Fit fit(double guess) const {
        Fit fit{};
        check(reas_rpe_fit(get(), guess, &fit.angle.value, &fit.angle.error, &fit.amplitude,
                           &fit.decay, &fit.flags));
        return fit;
    }
};

/** How to calibrate. */
class PlanOptions : public Options<PlanOptions, reas_plan_options, reas_plan_options_free,
                                   reas_plan_options_new> {
  public:
    PlanOptions &depths(uint32_t first, uint32_t max) {
        return set(reas_plan_options_set_depths, first, max);
    }
    PlanOptions &sampling(uint32_t instances, uint32_t shots) {
        return set(reas_plan_options_set_sampling, instances, shots);
    }
    PlanOptions &precision(double error) { return set(reas_plan_options_set_precision, error); }
    PlanOptions &budget(uint64_t shots) { return set(reas_plan_options_set_budget, shots); }
    PlanOptions &decay_length(double repeats) {
        return set(reas_plan_options_set_decay_length, repeats);
    }
    PlanOptions &angles(uint32_t max, double symbolic_range) {
        return set(reas_plan_options_set_angles, max, symbolic_range);
    }
    PlanOptions &twirled(bool on) { return set(reas_plan_options_set_twirled, on); }
    PlanOptions &textbook(bool on = true) { return set(reas_plan_options_set_textbook, on); }
};

/** The experiments that calibrate a circuit. */
class Plan : public REAS_STORED(Plan, reas_plan) {
  public:
    using Stored::Stored;
    Plan(const Circuit &circuit, uint64_t seed, const TwirlOptions &twirl = {},
         const PlanOptions &options = {})
        : Stored(make(reas_plan_new, circuit.get(), twirl.get(), options.get(), seed)) {}
    Circuits<reas_plan, reas_plan_circuit> circuits() const & {
        return {get(), 0, reas_plan_num_circuits(get())};
    }
    void circuits() const && = delete;
    Batch batch() const { return detail::made<Batch, reas_batch>(reas_plan_batch, get()); }
    uint64_t shots() const { return reas_plan_shots(get()); }
    uint32_t num_clbits() const { return reas_plan_num_clbits(get()); }
    Calibration fit(const Counts &counts) const {
        return detail::made<Calibration, reas_calibration>(reas_plan_fit, get(), counts.get());
    }
};

/** The circuits that estimate some observables on a device. */
class Experiment : public REAS_STORED(Experiment, reas_experiment) {
  public:
    using Stored::Stored;
    Experiment(const Circuit &circuit, const Observables &observables, uint64_t seed,
               uint32_t instances, bool mitigate, const TwirlOptions &options = {})
        : Stored(make(reas_experiment_new, circuit.get(), observables.get(), options.get(), seed,
                      instances, mitigate)) {}
    Circuits<reas_experiment, reas_experiment_circuit> circuits() const & {
        return {get(), 0, reas_experiment_num_circuits(get())};
    }
    void circuits() const && = delete;
    Batch batch() const { return detail::made<Batch, reas_batch>(reas_experiment_batch, get()); }
    uint32_t num_clbits() const { return reas_experiment_num_clbits(get()); }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_experiment_diagnostics, get());
    }
    Estimates analyze(const Counts &counts) const {
        return detail::made<Estimates, reas_estimates>(reas_experiment_analyze, get(),
                                                       counts.get());
    }
    /** The means of analyze(), without its diagnostics. */
    std::vector<Estimate> estimate(const Counts &counts) const {
        return detail::estimates(reas_experiment_num_observables(get()), reas_experiment_estimate,
                                 get(), counts.get());
    }
};

/** What a job has found. */
class Answer : public Owner<reas_answer, reas_answer_free> {
  public:
    /** The parts of the error bars, which add in squares. */
    struct ErrorSources {
        std::vector<double> fit, readout, calibration;
    };
    /** The observables as measured at one gain of the noise. */
    struct Point {
        double gain;
        std::vector<Estimate> mean;
    };
    using Owner::Owner;
    uint64_t size() const { return reas_answer_num_observables(get()); }
    std::vector<Estimate> mean() const {
        return detail::estimates(size(), reas_answer_mean, get());
    }
    ErrorSources error_sources() const {
        const std::vector<double> zeros(size());
        ErrorSources sources{zeros, zeros, zeros};
        check(reas_answer_error_sources(get(), sources.fit.data(), sources.readout.data(),
                                        sources.calibration.data(), size()));
        return sources;
    }
    std::vector<Point> points() const {
        std::vector<Point> points(reas_answer_num_gains(get()));
        for (uint32_t i = 0; i < points.size(); i++)
            points[i].mean =
                detail::estimates(size(), reas_answer_point, get(), i, &points[i].gain);
        return points;
    }
    std::string text() const { return detail::text(reas_answer_text, get()); }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_answer_diagnostics, get());
    }
};

/** A sparse Pauli-Lindblad model for each distinct layer of a circuit. */
class LayerNoise : public REAS_STORED(LayerNoise, reas_layer_noise) {
  public:
    struct Generator {
        std::string pauli;
        double rate, error;
    };
    struct Layer {
        Circuit gates;
        std::vector<Generator> generators;
        double gamma;  /**< cancelling the layer once costs its square in shots */
        double misfit; /**< χ² for each degree of freedom */
    };
    using Stored::Stored;
    LayerNoise() : Stored(make(reas_layer_noise_new)) {}
    /** Adds two-qubit `gates`, at any angles, with the rate of each generator. */
    LayerNoise &add_layer(const Circuit &gates, const PauliSum &rates) {
        const detail::SplitSum split(rates);
        check(reas_layer_noise_add(get(), gates.get(), split.terms.data(), split.weights.data(),
                                   split.terms.size()));
        return *this;
    }
    uint32_t num_layers() const { return reas_layer_noise_num_layers(get()); }
    Layer layer(uint32_t index) const {
        Layer found{Circuit::made_by(reas_layer_noise_gates, get(), index), {}, 0, 0};
        uint64_t count = 0;
        check(reas_layer_noise_layer(get(), index, &count, &found.gamma, &found.misfit));
        std::vector<double> rates(count), errors(count);
        check(reas_layer_noise_rates(get(), index, rates.data(), errors.data(), count));
        for (uint64_t i = 0; i < count; i++)
            found.generators.push_back(
                {reas_layer_noise_generator(get(), index, i), rates[i], errors[i]});
        return found;
    }
    /** The factor by which a layer's noise shrinks a Pauli string. */
    double fidelity(uint32_t index, const std::string &pauli) const {
        double found = 0;
        check(reas_layer_noise_fidelity(get(), index, detail::c_str(pauli), &found));
        return found;
    }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_layer_noise_diagnostics, get());
    }
};

/** The circuits that learn the noise of each distinct layer of a circuit, at any angle. */
class LearningPlan : public REAS_STORED(LearningPlan, reas_learning_plan) {
  public:
    using Stored::Stored;
    /** A `depth` of 0 is chosen from the target's errors. */
    explicit LearningPlan(const Circuit &circuit, const TwirlOptions &options = {},
                          uint64_t seed = 0, uint32_t depth = 0, uint32_t instances = 32)
        : Stored(
              make(reas_learning_plan_new, circuit.get(), options.get(), depth, instances, seed)) {}
    uint32_t num_layers() const { return reas_learning_plan_num_layers(get()); }
    uint32_t depth() const { return reas_learning_plan_depth(get()); }
    /** The circuit in the form whose noise is learned. */
    Circuit cycles() const { return Circuit::made_by(reas_learning_plan_cycles, get()); }
    Batch circuits() const {
        return detail::made<Batch, reas_batch>(reas_learning_plan_batch, get());
    }
    LayerNoise fit(const Counts &counts) const {
        return detail::made<LayerNoise, reas_layer_noise>(reas_learning_plan_fit, get(),
                                                          counts.get());
    }
};

/** What a job may spend, and on which device. */
struct JobOptions {
    /** The most shots in all. Default: a million, unless there is a `precision`. */
    std::optional<uint64_t> budget;
    double precision = 0; /**< the largest error bar wanted, or 0 to spend the budget */
    reas_job_method method = REAS_JOB_AUTO;
    uint64_t seed = 0;
    TwirlOptions twirl; /**< the target, `positive`, `exempt`, and an earlier job's table */
    const LayerNoise *layer_noise = nullptr; /**< an earlier job's model, which the job copies */
};

/** Calibrates, twirls, removes readout error and then the stochastic noise, in stages. */
class Job : public REAS_STORED(Job, reas_job) {
  public:
    struct Price {
        uint64_t shots, circuits;
        double seconds; /**< NaN without a target that has its repetition delay */
        double error;
    };
    /** The circuits of one stage, and the shots to run each for. */
    struct Request {
        Batch circuits;
        uint64_t shots;
        uint32_t stage;
    };
    using Stored::Stored;
    Job(const Circuit &circuit, const Observables &observables, const JobOptions &options = {})
        : Stored(make(reas_job_new_with_noise, circuit.get(), observables.get(),
                      options.twirl.get(),
                      options.layer_noise ? options.layer_noise->get() : nullptr,
                      options.budget.value_or(options.precision > 0 ? 0 : default_budget),
                      options.precision, options.method, options.seed)) {}
    /** The forecast that was made before any shot. */
    Price price() const {
        Price price{};
        check(reas_job_price(get(), &price.shots, &price.circuits, &price.seconds, &price.error));
        return price;
    }
    std::string text() const { return detail::text(reas_job_text, get()); }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_job_diagnostics, get());
    }
    uint64_t shots_spent() const { return reas_job_shots_spent(get()); }
    /** The table that it measured or was given, to use in another job. */
    std::optional<Calibration> calibration() const {
        const reas_calibration *table = reas_job_calibration(get());
        if (!table)
            return std::nullopt;
        return detail::made<Calibration, reas_calibration>(reas_calibration_copy, table);
    }
    /** The model of the noise that it learned or was given, to use in another job. */
    std::optional<LayerNoise> layer_noise() const {
        const reas_layer_noise *model = reas_job_layer_noise(get());
        if (!model)
            return std::nullopt;
        return detail::made<LayerNoise, reas_layer_noise>(reas_layer_noise_copy, model);
    }
    /** The one that it uses, which for REAS_JOB_AUTO is the one that it chose. */
    reas_job_method method() const { return reas_job_chosen_method(get()); }
    /** The stage that needs its counts, or none if the job is done. */
    std::optional<Request> next() {
        uint64_t shots = 0;
        check(reas_job_next_shots(get(), &shots));
        if (shots == 0)
            return std::nullopt;
        return Request{detail::made<Batch, reas_batch>(reas_job_next_batch, get()), shots,
                       reas_job_num_stages_done(get())};
    }
    void add(const Request &request, const Counts &counts) {
        check(reas_job_add(get(), request.stage, counts.get()));
    }
    /** The answer from the counts so far. */
    Answer answer() const { return detail::made<Answer, reas_answer>(reas_job_answer, get()); }
    /** Runs the remaining stages. `device(const Batch &, uint64_t shots)` gives their Counts. What
     *  it throws crosses no C frame, and the job keeps the stages before. With a `checkpoint` the
     *  job resumes from that file, and saves there after each stage. */
    template <typename Device> Answer run(Device &&device, const std::string &checkpoint = {}) {
        if (!checkpoint.empty())
            check(reas_job_resume(get(), detail::c_str(checkpoint)));
        while (const std::optional<Request> request = next()) {
            add(*request, device(request->circuits, request->shots));
            if (!checkpoint.empty())
                save(checkpoint);
        }
        return answer();
    }

  private:
    static constexpr uint64_t default_budget = 1000000;
};

/** The ideal value of each observable, from `device`; see Job::run(). Without a `checkpoint`, an
 *  exception loses the counts so far. */
template <typename Device>
Answer estimate(const Circuit &circuit, const Observables &observables, Device &&device,
                const JobOptions &options = {}, const std::string &checkpoint = {}) {
    return Job(circuit, observables, options).run(std::forward<Device>(device), checkpoint);
}

/** What a simulated device does besides its gates. */
class NoiseModel : public REAS_STORED(NoiseModel, reas_noise) {
  public:
    using Stored::Stored;
    NoiseModel(uint32_t num_qubits, uint32_t num_environment)
        : Stored(make(reas_noise_new, num_qubits, num_environment)) {}
    NoiseModel() : NoiseModel(0, 0) {}
    /** It keeps time. With `coherent` 1 it has typical coherent errors too. */
    static NoiseModel from_target(const Target &target, double coherent = 0, uint64_t seed = 0) {
        return NoiseModel(make(reas_noise_new_from_target, target.get(), coherent, seed));
    }
    static NoiseModel from_layers(const LayerNoise &layers) {
        return NoiseModel(make(reas_noise_new_from_layers, layers.get()));
    }
    /** With no `qubits`, this figure and the next two hold for any. */
    NoiseModel &set_duration(reas_gate gate, const std::vector<uint32_t> &qubits, double seconds) {
        check(reas_noise_set_duration(get(), gate, qubits.data(), detail::size32(qubits), seconds));
        return *this;
    }
    NoiseModel &set_lifetimes(const std::vector<uint32_t> &qubits, double t1, double t2) {
        check(reas_noise_set_lifetimes(get(), qubits.data(), detail::size32(qubits), t1, t2));
        return *this;
    }
    NoiseModel &set_detuning(const std::vector<uint32_t> &qubits, double frequency) {
        check(reas_noise_set_detuning(get(), qubits.data(), detail::size32(qubits), frequency));
        return *this;
    }
    NoiseModel &set_zz(uint32_t first, uint32_t second, double frequency) {
        check(reas_noise_set_zz(get(), first, second, frequency));
        return *this;
    }
    /** With no `qubits` the rule matches the gate on any. */
    NoiseModel &add_hamiltonian(reas_gate gate, const std::vector<uint32_t> &qubits,
                                const PauliSum &sum, uint32_t flags = 0,
                                uint32_t direction = REAS_DIRECTION_ANY) {
        const detail::SplitSum split(sum);
        check(reas_noise_add_hamiltonian(get(), gate, qubits.data(), detail::size32(qubits),
                                         direction, split.terms.data(), split.weights.data(),
                                         sum.size(), flags));
        return *this;
    }
};

/** How to simulate. */
class SimOptions
    : public Options<SimOptions, reas_sim_options, reas_sim_options_free, reas_sim_options_new> {
  public:
    SimOptions &method(uint32_t method) { return set(reas_sim_options_set_method, method); }
    SimOptions &instances(uint64_t first, uint64_t count) {
        return set(reas_sim_options_set_instances, first, count);
    }
    SimOptions &shots(uint64_t shots) { return set(reas_sim_options_set_shots, shots); }
    SimOptions &seed(uint64_t seed) { return set(reas_sim_options_set_seed, seed); }
    SimOptions &threads(uint32_t threads) { return set(reas_sim_options_set_threads, threads); }
    SimOptions &trajectories(uint64_t count) {
        return set(reas_sim_options_set_trajectories, count);
    }
    SimOptions &bond_limit(uint32_t limit) { return set(reas_sim_options_set_bond_limit, limit); }
    SimOptions &cutoff(double weight) { return set(reas_sim_options_set_cutoff, weight); }
    SimOptions &max_weight(uint32_t qubits) { return set(reas_sim_options_set_max_weight, qubits); }
    SimOptions &precision(uint32_t code) { return set(reas_sim_options_set_precision, code); }
    SimOptions &memory_limit(uint64_t bytes) {
        return set(reas_sim_options_set_memory_limit, bytes);
    }
};

/** What a simulation gives. */
class Result : public REAS_STORED(Result, reas_result) {
  public:
    using Stored::Stored;
    std::vector<Estimate> mean() const {
        return detail::estimates(reas_result_num_observables(get()), reas_result_mean, get());
    }
    /** A row of observables for each instance. */
    std::vector<double> values() const {
        std::vector<double> table(reas_result_num_instances(get()) *
                                  reas_result_num_observables(get()));
        check(reas_result_values(get(), table.data(), table.size()));
        return table;
    }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_result_diagnostics, get());
    }
    Histogram counts(uint64_t row) const {
        return detail::histogram(reas_result_counts(get()), row);
    }
};
#undef REAS_STORED

/** Simulates instances of a twirl. */
inline Result simulate(const Twirl &twirl, const NoiseModel &noise, const Observables &observables,
                       const SimOptions &options = {}) {
    return detail::made<Result, reas_result>(reas_simulate, twirl.get(), noise.get(),
                                             observables.get(), options.get());
}

/** Simulates a circuit as it is. */
inline Result simulate(const Circuit &circuit, const NoiseModel &noise,
                       const Observables &observables, const SimOptions &options = {}) {
    return detail::made<Result, reas_result>(reas_simulate_circuit, circuit.get(), noise.get(),
                                             observables.get(), options.get());
}

/** Runs a batch as a device would. The options must set the shots. */
inline Counts simulate(const Batch &batch, const NoiseModel &noise, const SimOptions &options) {
    return detail::made<Counts, reas_counts>(reas_simulate_batch, batch.get(), noise.get(),
                                             options.get());
}

/** Runs a plan on the simulator, and fits it. */
inline Calibration calibrate(const Plan &plan, const NoiseModel &noise,
                             const SimOptions &options = {}) {
    return detail::made<Calibration, reas_calibration>(reas_calibrate, plan.get(), noise.get(),
                                                       options.get());
}

/** How many times the noise of `twirl` that of `folded` is. */
inline double noise_gain(const Twirl &twirl, const Twirl &folded) {
    double gain = 0;
    check(reas_twirl_gain(twirl.get(), folded.get(), &gain));
    return gain;
}

/** Each observable at a gain of 0. `runs` has, for each gain, the estimate of every observable.
 *  `bounds` has one for each observable, or is empty for Pauli strings. */
inline std::vector<Estimate> extrapolate(const std::vector<double> &gains,
                                         const std::vector<std::vector<Estimate>> &runs,
                                         std::vector<double> bounds = {}) {
    const size_t count = runs.empty() ? 0 : runs[0].size();
    if (bounds.empty())
        bounds.assign(count, 1);
    if (runs.size() != gains.size() || bounds.size() != count)
        throw Error(REAS_ERROR_ARGUMENT,
                    "give a run for each gain, and a bound for each observable");
    std::vector<double> means(count * runs.size()), errors(means.size());
    for (size_t gain = 0; gain < runs.size(); gain++) {
        if (runs[gain].size() != count)
            throw Error(REAS_ERROR_ARGUMENT, "the runs differ in their number of observables");
        for (size_t i = 0; i < count; i++) {
            means[i * runs.size() + gain] = runs[gain][i].value;
            errors[i * runs.size() + gain] = runs[gain][i].error;
        }
    }
    return detail::estimates(count, [&](double *values, double *bars, uint64_t) {
        return reas_extrapolate(gains.data(), detail::size32(gains), means.data(), errors.data(),
                                bounds.data(), count, values, bars);
    });
}

} // namespace reas

#endif
