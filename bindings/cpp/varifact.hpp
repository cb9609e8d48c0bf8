// varifact for C++17: a header-only wrapper over varifact.h, which has the details of each call.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef VARIFACT_HPP
#define VARIFACT_HPP

#include <varifact.h>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace varifact {

enum class Method : vf_method {
    automatic = VF_METHOD_AUTO,
    interpolation = VF_METHOD_INTERPOLATION,
    symbolic = VF_METHOD_SYMBOLIC,
};

enum class Syntax : vf_syntax {
    plain = VF_SYNTAX_PLAIN,
    maple = VF_SYNTAX_MAPLE,
    wolfram = VF_SYNTAX_WOLFRAM,
    python = VF_SYNTAX_PYTHON,
    latex = VF_SYNTAX_LATEX,
};

enum class Notation : vf_notation {
    automatic = VF_NOTATION_AUTO,
    letters = VF_NOTATION_LETTERS,
    singular = VF_NOTATION_SINGULAR,
    latex = VF_NOTATION_LATEX,
};

enum class Engine : vf_engine {
    interpolation = VF_ENGINE_INTERPOLATION,
    symbolic = VF_ENGINE_SYMBOLIC,
};

enum class Over : vf_over {
    real = VF_OVER_REAL,
    complex = VF_OVER_COMPLEX,
    algebraic = VF_OVER_ALGEBRAIC,
};

/// What every failure throws.
class Error : public std::runtime_error {
public:
    Error(vf_status status, const std::string &message, std::size_t line = 0,
          std::size_t column = 0)
        : std::runtime_error(message), status_(status), line_(line), column_(column) {}

    /// One of the VF_ERROR_ values.
    vf_status status() const noexcept { return status_; }
    /// The place in the parsed text, counted from 1; 0 if there is none.
    std::size_t line() const noexcept { return line_; }
    std::size_t column() const noexcept { return column_; }

private:
    vf_status status_;
    std::size_t line_, column_;
};

namespace detail {

struct Free {
    void operator()(char *string) const noexcept { vf_string_free(string); }
    void operator()(vf_poly *poly) const noexcept { vf_poly_free(poly); }
    void operator()(vf_factors *factors) const noexcept { vf_factors_free(factors); }
    void operator()(vf_expr *expr) const noexcept { vf_expr_free(expr); }
    void operator()(vf_factored *factored) const noexcept { vf_factored_free(factored); }
    void operator()(vf_splitting *splitting) const noexcept { vf_splitting_free(splitting); }
    void operator()(vf_options *options) const noexcept { vf_options_free(options); }
    void operator()(vf_cancel *cancel) const noexcept { vf_cancel_free(cancel); }
};

template <class T> using Owned = std::unique_ptr<T, Free>;

inline void check(vf_status status) {
    if (status != VF_OK)
        throw Error(status, vf_last_error(), vf_last_error_line(), vf_last_error_column());
}

inline void require(bool holds, const char *message) {
    if (!holds) throw Error(VF_ERROR_ARGUMENT, message);
}

/// Calls a function whose last parameter is `char **out`.
template <class Function, class... Arguments>
std::string text(Function function, Arguments... arguments) {
    char *out = nullptr;
    check(function(arguments..., &out));
    return Owned<char>(out).get();
}

inline std::vector<std::string> lines(const std::string &text) {
    std::vector<std::string> result;
    for (std::size_t start = 0; start < text.size(); start += result.back().size() + 1)
        result.push_back(text.substr(start, text.find('\n', start) - start));
    return result;
}

inline const char *c_string(const std::string &string) {
    require(string.find('\0') == std::string::npos, "a string holds a NUL character");
    return string.c_str();
}

inline std::vector<const char *> c_strings(const std::vector<std::string> &strings) {
    std::vector<const char *> pointers;
    pointers.reserve(strings.size());
    for (const std::string &string : strings) pointers.push_back(c_string(string));
    return pointers;
}

/// NULL for "all integers".
inline const std::int64_t *denominators(const std::vector<std::int64_t> &values,
                                        std::size_t terms) {
    require(values.empty() || values.size() == terms, "each term needs one denominator");
    return values.empty() ? nullptr : values.data();
}

}  // namespace detail

/// Stops the calls whose options hold it. Copies share one flag.
class CancelToken {
public:
    /// Safe from any thread and from a signal handler.
    void cancel() const noexcept { vf_cancel_request(handle_.get()); }
    void reset() const noexcept { vf_cancel_reset(handle_.get()); }
    const vf_cancel *handle() const noexcept { return handle_.get(); }

private:
    std::shared_ptr<vf_cancel> handle_{vf_cancel_new(), detail::Free{}};
};

class Polynomial;

/// The settings of a call.
struct Options {
    Method method = Method::automatic;
    /// 0 means all cores.
    std::uint32_t threads = 1;
    std::uint64_t seed = 0;
    /// 0 means no limit.
    std::chrono::duration<double> time_limit{0};
    /// In bytes; 0 means no limit.
    std::uint64_t memory_limit = 0;
    std::optional<CancelToken> cancel;
    /// Gets a VF_PHASE_ value and the seconds since the call began, and returns whether to go on.
    /// If it throws, the call stops and throws the same.
    std::function<bool(vf_phase, double)> progress;
    /// A hint: the largest total degree of a factor; 0 means none.
    std::uint32_t degree_bound = 0;
    /// Hints: polynomials whose monomials may be those of a factor.
    std::vector<Polynomial> patterns;
    bool portable = false;
    /// The significant digits of decimal coefficients.
    std::uint32_t digits = 15;
    /// How the letters and digits of a text are read.
    Notation notation = Notation::automatic;
    /// A prime in decimal digits; "0" means none.
    std::string modulus = "0";
    /// Each a minimal polynomial in one new variable, "I", or a radical such as "sqrt(2)".
    std::vector<std::string> extensions = {};
    /// Insists on an exact proof of the product for an input that is not expanded.
    bool prove = false;
    /// The variable that comes first in results, which are printed by its powers; "" means none.
    std::string main_variable = {};
    /// Declares the coefficients inexact, for the calls that take an Over; 0 means exact.
    double tolerance = 0;
    /// Under a tolerance, asks for exact factors with at most this denominator; "" means decimals.
    std::string max_denominator = {};
};

/// Inside a progress callback: the share of the current step that is done, if it is known.
inline std::optional<double> progress_share() noexcept {
    const double share = vf_progress_share();
    return share < 0 ? std::nullopt : std::optional<double>(share);
}

namespace detail {

/// No exception may pass through the library, so one waits here until the call has returned.
inline thread_local std::exception_ptr thrown;

/// Runs a callback that returns whether to go on, and gives the answer that the library wants.
template <class Callback> std::int32_t guarded(Callback callback) noexcept {
    try {
        if (!thrown && callback()) return 0;
    } catch (...) {
        thrown = std::current_exception();
    }
    return 1;
}

/// One call under some options.
class Call {
public:
    explicit Call(const Options &options);
    Call(const Call &) = delete;
    Call &operator=(const Call &) = delete;

    /// Calls a function whose last parameters are the options and `T **out`.
    template <class T, class Function, class... Arguments>
    T *run(Function function, Arguments... arguments) {
        T *out = nullptr;
        thrown = nullptr;
        const vf_status status = function(arguments..., handle_.get(), &out);
        Owned<T> owned(out);
        if (thrown) std::rethrow_exception(std::exchange(thrown, nullptr));
        check(status);
        return owned.release();
    }

private:
    static std::int32_t report(void *call, vf_phase phase, double elapsed) noexcept {
        return guarded([=] { return static_cast<Call *>(call)->options_.progress(phase, elapsed); });
    }

    const Options &options_;
    Owned<vf_options> handle_{vf_options_new()};
};

}  // namespace detail

/// The variables, and for each term in turn the exponent of each variable.
struct Monomials {
    std::vector<std::string> variables;
    std::vector<std::uint32_t> exponents;
};

/// Coefficients that fit 64 bits. No denominators means that all are integers.
struct Int64Coefficients {
    std::vector<std::int64_t> numerators;
    std::vector<std::int64_t> denominators = {};
};

/// Coefficients of any size, as vf_poly_from_limbs describes them. No denominator sizes means that
/// all are integers.
struct LimbCoefficients {
    std::vector<std::int64_t> numerator_sizes;
    std::vector<std::int64_t> denominator_sizes;
    std::vector<std::uint64_t> limbs;
};

/// An expanded polynomial over Q. It never changes, and copies share its terms.
class Polynomial {
public:
    /// Takes over a handle from the C interface.
    static Polynomial adopt(vf_poly *handle) { return Polynomial(handle); }

    static Polynomial parse(const std::string &text, const Options &options = {}) {
        return adopt(
            detail::Call(options).run<vf_poly>(vf_poly_parse_with, detail::c_string(text)));
    }

    static Polynomial from_int64(const Monomials &monomials, const Int64Coefficients &values,
                                 const Options &options = {}) {
        const std::size_t terms = values.numerators.size();
        return build(options, vf_poly_from_int64, monomials, terms, values.numerators.data(),
                     detail::denominators(values.denominators, terms));
    }

    /// Each coefficient is a decimal integer or fraction, such as "12" or "-3/4".
    static Polynomial from_strings(const Monomials &monomials,
                                   const std::vector<std::string> &values,
                                   const Options &options = {}) {
        return build(options, vf_poly_from_strings, monomials, values.size(),
                     detail::c_strings(values).data());
    }

    static Polynomial from_limbs(const Monomials &monomials, const LimbCoefficients &values,
                                 const Options &options = {}) {
        const std::size_t terms = values.numerator_sizes.size();
        return build(options, vf_poly_from_limbs, monomials, terms, values.numerator_sizes.data(),
                     detail::denominators(values.denominator_sizes, terms), values.limbs.data(),
                     values.limbs.size());
    }

    /// Where its text was probably meant otherwise than it was read.
    std::vector<std::string> warnings() const {
        return detail::lines(detail::text(vf_poly_warnings, handle()));
    }

    std::size_t term_count() const noexcept { return vf_poly_term_count(handle()); }
    std::uint64_t total_degree() const noexcept { return vf_poly_total_degree(handle()); }

    std::vector<std::string> variables() const {
        std::vector<std::string> names(vf_poly_variable_count(handle()));
        for (std::size_t v = 0; v < names.size(); ++v)
            names[v] = detail::text(vf_poly_variable_name, handle(), v);
        return names;
    }

    std::vector<std::uint32_t> degrees() const {
        std::vector<std::uint32_t> result(vf_poly_variable_count(handle()));
        detail::check(vf_poly_get_degrees(handle(), result.data(), result.size()));
        return result;
    }

    /// The terms descend in lexicographic order, here and in the lists of coefficients.
    Monomials monomials() const {
        Monomials result{variables(), {}};
        auto &exponents = result.exponents;
        exponents.resize(term_count() * result.variables.size());
        detail::check(vf_poly_get_exponents(handle(), exponents.data(), exponents.size()));
        return result;
    }

    /// Throws VF_ERROR_RANGE if one does not fit.
    Int64Coefficients int64_coefficients() const {
        const std::vector<std::int64_t> room(term_count());
        Int64Coefficients result{room, room};
        detail::check(vf_poly_get_int64(handle(), result.numerators.data(),
                                        result.denominators.data(), room.size()));
        return result;
    }

    std::vector<std::string> string_coefficients() const {
        std::vector<char *> raw(term_count());
        std::vector<detail::Owned<char>> owned(raw.size());
        detail::check(vf_poly_get_strings(handle(), raw.data(), raw.size()));
        for (std::size_t t = 0; t < raw.size(); ++t) owned[t].reset(raw[t]);
        return {raw.begin(), raw.end()};
    }

    /// Unused limbs may follow the last coefficient's.
    LimbCoefficients limb_coefficients() const {
        const std::vector<std::int64_t> room(term_count());
        LimbCoefficients result{room, room,
                                std::vector<std::uint64_t>(vf_poly_limb_capacity(handle()))};
        detail::check(vf_poly_get_limbs(handle(), result.numerator_sizes.data(),
                                        result.denominator_sizes.data(), room.size(),
                                        result.limbs.data(), result.limbs.size()));
        return result;
    }

    std::string to_string(Syntax syntax = Syntax::plain) const {
        return detail::text(vf_poly_to_string, handle(), static_cast<vf_syntax>(syntax));
    }

    /// Borrowed, for the C interface.
    const vf_poly *handle() const noexcept { return handle_.get(); }

private:
    explicit Polynomial(vf_poly *owned) : handle_(owned, detail::Free{}) {}

    template <class Constructor, class... Coefficients>
    static Polynomial build(const Options &options, Constructor constructor,
                            const Monomials &monomials, std::size_t terms, Coefficients... values) {
        const auto names = detail::c_strings(monomials.variables);
        detail::require(monomials.exponents.size() == terms * names.size(),
                        "each term needs one exponent for each variable");
        return adopt(detail::Call(options).run<vf_poly>(
            constructor, names.data(), names.size(), terms, monomials.exponents.data(), values...));
    }

    std::shared_ptr<const vf_poly> handle_;
};

inline detail::Call::Call(const Options &options) : options_(options) {
    vf_options *const handle = handle_.get();
    check(vf_options_set_method(handle, static_cast<vf_method>(options.method)));
    check(vf_options_set_threads(handle, options.threads));
    check(vf_options_set_seed(handle, options.seed));
    check(vf_options_set_time_limit(handle, options.time_limit.count()));
    check(vf_options_set_memory_limit(handle, options.memory_limit));
    check(vf_options_set_degree_bound(handle, options.degree_bound));
    check(vf_options_set_portable(handle, options.portable));
    check(vf_options_set_digits(handle, options.digits));
    check(vf_options_set_notation(handle, static_cast<vf_notation>(options.notation)));
    check(vf_options_set_modulus(handle, c_string(options.modulus)));
    check(vf_options_set_prove(handle, options.prove));
    check(vf_options_set_tolerance(handle, options.tolerance));
    if (!options.max_denominator.empty())
        check(vf_options_set_max_denominator(handle, c_string(options.max_denominator)));
    if (!options.main_variable.empty())
        check(vf_options_set_main_variable(handle, c_string(options.main_variable)));
    for (const std::string &extension : options.extensions)
        check(vf_options_add_extension(handle, c_string(extension)));
    if (options.cancel) check(vf_options_set_cancel(handle, options.cancel->handle()));
    if (options.progress) check(vf_options_set_progress(handle, &report, this));
    for (const Polynomial &pattern : options.patterns)
        check(vf_options_add_pattern(handle, pattern.handle()));
}

struct Factor {
    Polynomial polynomial;
    std::uint64_t multiplicity;
    Engine found_by;
};

/// A unit times powers of factors; a range of Factor.
class Factorization {
public:
    /// Takes over a handle from the C interface.
    static Factorization adopt(vf_factors *handle) { return Factorization(handle); }

    /// A polynomial in no variables but the generators of the ground field.
    Polynomial unit() const {
        vf_poly *poly = nullptr;
        detail::check(vf_factors_unit_poly(handle(), &poly));
        return Polynomial::adopt(poly);
    }

    std::size_t size() const noexcept { return factors_.size(); }
    bool empty() const noexcept { return factors_.empty(); }
    const Factor &operator[](std::size_t index) const { return factors_[index]; }
    std::vector<Factor>::const_iterator begin() const noexcept { return factors_.begin(); }
    std::vector<Factor>::const_iterator end() const noexcept { return factors_.end(); }

    std::string to_string(Syntax syntax = Syntax::plain) const {
        return detail::text(vf_factors_to_string, handle(), static_cast<vf_syntax>(syntax));
    }

    std::string to_json(Syntax syntax = Syntax::plain) const {
        return detail::text(vf_factors_to_json, handle(), static_cast<vf_syntax>(syntax));
    }

    /// Borrowed, for the C interface.
    const vf_factors *handle() const noexcept { return handle_.get(); }

private:
    explicit Factorization(vf_factors *owned) : handle_(owned, detail::Free{}) {
        for (std::size_t index = 0; index < vf_factors_len(handle()); ++index) {
            vf_poly *poly = nullptr;
            std::uint64_t multiplicity = 0;
            vf_engine engine = 0;
            detail::check(vf_factors_found_by(handle(), index, &engine));
            detail::check(vf_factors_get(handle(), index, &poly, &multiplicity));
            factors_.push_back(
                {Polynomial::adopt(poly), multiplicity, static_cast<Engine>(engine)});
        }
    }

    std::shared_ptr<const vf_factors> handle_;
    std::vector<Factor> factors_;
};

/// The proved factorization into irreducible polynomials over the ground field.
inline Factorization factor(const Polynomial &poly, const Options &options = {}) {
    return Factorization::adopt(detail::Call(options).run<vf_factors>(vf_factor, poly.handle()));
}

/// One square-free factor for each multiplicity, in ascending order.
inline Factorization square_free(const Polynomial &poly, const Options &options = {}) {
    return Factorization::adopt(
        detail::Call(options).run<vf_factors>(vf_square_free, poly.handle()));
}

/// Gets a prime and some points end to end, each with a residue for every variable. It sets the
/// residue of the value at each point, or leaves it empty to decline that point, and returns whether
/// to go on. If it throws, the call stops and throws the same.
using Function = std::function<bool(std::uint64_t prime, const std::vector<std::uint64_t> &points,
                                    std::vector<std::optional<std::uint64_t>> &values)>;

namespace detail {

struct BoundFunction {
    Function function;
    std::size_t variables;

    static std::int32_t evaluate(void *data, std::uint64_t prime, const std::uint64_t *points,
                                 std::size_t count, std::uint64_t *out) noexcept {
        return guarded([=] {
            const auto &bound = *static_cast<const BoundFunction *>(data);
            std::vector<std::optional<std::uint64_t>> values(count);
            if (!bound.function(prime, {points, points + count * bound.variables}, values))
                return false;
            require(values.size() == count, "each point needs one value");
            for (std::size_t i = 0; i < count; ++i)
                if (values[i]) out[i] = *values[i] % prime;
            return true;
        });
    }
};

}  // namespace detail

/// A rational function of variables and atoms, perhaps with determinants and resultants, that is not
/// expanded yet. It may have a name, or be an equation or a list. Copies share it.
class Expression {
public:
    /// Takes over a handle from the C interface.
    static Expression adopt(vf_expr *handle) { return Expression(handle); }

    static Expression parse(const std::string &text, const Options &options = {}) {
        return adopt(detail::Call(options).run<vf_expr>(vf_expr_parse, detail::c_string(text)));
    }

    static Expression of(const Polynomial &poly) {
        vf_expr *expr = nullptr;
        detail::check(vf_expr_from_poly(poly.handle(), &expr));
        return adopt(expr);
    }

    static Expression determinant(const std::vector<std::vector<Expression>> &rows) {
        return of_matrix(rows, nullptr);
    }

    /// The characteristic polynomial det(variable*I - rows).
    static Expression charpoly(const std::vector<std::vector<Expression>> &rows,
                               const std::string &variable) {
        return of_matrix(rows, detail::c_string(variable));
    }

    /// A polynomial over Q that is known only by its values, which the factoring thread asks for.
    /// `degree` bounds its total degree; 0 has that discovered.
    static Expression function(const std::vector<std::string> &variables, Function values,
                               std::uint32_t degree = 0) {
        detail::require(static_cast<bool>(values), "the function is empty");
        const auto bound = std::make_shared<detail::BoundFunction>(
            detail::BoundFunction{std::move(values), variables.size()});
        Functions functions{bound};
        vf_expr *expr = nullptr;
        detail::check(vf_expr_from_function(detail::c_strings(variables).data(), variables.size(),
                                            degree, &bound->evaluate, bound.get(), &expr));
        return Expression(expr, std::move(functions));
    }

    /// Borrowed, for the C interface.
    const vf_expr *handle() const noexcept { return handle_.get(); }

private:
    using Functions = std::vector<std::shared_ptr<detail::BoundFunction>>;

    explicit Expression(vf_expr *owned, Functions functions = {})
        : handle_(owned, detail::Free{}), functions_(std::move(functions)) {}

    std::shared_ptr<const vf_expr> handle_;
    /// What the library calls through the handle.
    Functions functions_;

    static Expression of_matrix(const std::vector<std::vector<Expression>> &rows,
                                const char *variable) {
        std::vector<const vf_expr *> entries;
        Functions functions;
        for (const auto &row : rows) {
            detail::require(row.size() == rows.size(), "the matrix is not square");
            for (const Expression &entry : row) {
                entries.push_back(entry.handle());
                functions.insert(functions.end(), entry.functions_.begin(), entry.functions_.end());
            }
        }
        vf_expr *expr = nullptr;
        detail::check(variable ? vf_expr_charpoly(entries.data(), rows.size(), variable, &expr)
                               : vf_expr_determinant(entries.data(), rows.size(), &expr));
        return Expression(expr, std::move(functions));
    }
};

struct Power {
    /// An atom is a variable whose name is its plain text, such as "sin(a)".
    Polynomial polynomial;
    /// Negative for a factor of the denominator.
    std::int64_t multiplicity;
};

/// One value of an expression, as a unit times powers of coprime factors.
struct Entry {
    Polynomial unit;
    std::vector<Power> factors;
};

/// What an Expression is turned into: an Entry for each of its values.
class Factored {
public:
    /// Takes over a handle from the C interface.
    static Factored adopt(vf_factored *handle) { return Factored(handle); }

    const std::vector<Entry> &entries() const noexcept { return entries_; }

    /// False if an input was never expanded, and its product is only checked at random points.
    bool proved() const {
        bool result = false;
        detail::check(vf_factored_proved(handle(), &result));
        return result;
    }

    /// Where the text was probably meant otherwise than it was read, and last one if not proved.
    std::vector<std::string> warnings() const {
        return detail::lines(detail::text(vf_factored_warnings, handle()));
    }

    std::string to_string(Syntax syntax = Syntax::plain) const {
        return detail::text(vf_factored_to_string, handle(), static_cast<vf_syntax>(syntax));
    }

    std::string to_json(Syntax syntax = Syntax::plain) const {
        return detail::text(vf_factored_to_json, handle(), static_cast<vf_syntax>(syntax));
    }

    /// Borrowed, for the C interface.
    const vf_factored *handle() const noexcept { return handle_.get(); }

private:
    explicit Factored(vf_factored *owned) : handle_(owned, detail::Free{}) {
        for (std::size_t entry = 0; entry < vf_factored_entries(handle()); ++entry) {
            vf_poly *poly = nullptr;
            detail::check(vf_factored_unit(handle(), entry, &poly));
            entries_.push_back({Polynomial::adopt(poly), {}});
            for (std::size_t index = 0; index < vf_factored_len(handle(), entry); ++index) {
                std::int64_t multiplicity = 0;
                detail::check(vf_factored_get(handle(), entry, index, &poly, &multiplicity));
                entries_.back().factors.push_back({Polynomial::adopt(poly), multiplicity});
            }
        }
    }

    std::shared_ptr<const vf_factored> handle_;
    std::vector<Entry> entries_;
};

namespace detail {

inline Factored solve(const Expression &expr, vf_goal goal, const Options &options) {
    return Factored::adopt(Call(options).run<vf_factored>(vf_expr_factor, expr.handle(), goal));
}

}  // namespace detail

/// Each value in lowest terms, and factored into irreducible polynomials.
inline Factored factor(const Expression &expr, const Options &options = {}) {
    return detail::solve(expr, VF_GOAL_FACTOR, options);
}

/// Each value in lowest terms, with its numerator and its denominator expanded.
inline Factored cancel(const Expression &expr, const Options &options = {}) {
    return detail::solve(expr, VF_GOAL_CANCEL, options);
}

inline Factored square_free(const Expression &expr, const Options &options = {}) {
    return detail::solve(expr, VF_GOAL_SQUARE_FREE, options);
}

/// A factor over R, C or a number field, with leading coefficient 1.
struct SplitFactor {
    /// In the input's variables and the generator. Decimals are held as exact fractions.
    Polynomial polynomial;
    std::uint64_t multiplicity;
    Engine found_by;
    /// The index in Splitting::rational() of the factor that it divides; 0 under a tolerance.
    std::size_t divides;
    /// The generator's, for Over::algebraic.
    std::optional<Polynomial> minimal_polynomial;
    /// Whether it divides the denominator.
    bool is_pole = false;
};

/// A unit times powers of factors over more numbers than Q; a range of SplitFactor.
class Splitting {
public:
    /// Takes over a handle from the C interface, which was made with `over`.
    static Splitting adopt(vf_splitting *handle, Over over) { return Splitting(handle, over); }

    /// The input's leading coefficient, as a polynomial in no variables but radicals.
    Polynomial unit() const {
        vf_poly *poly = nullptr;
        detail::check(vf_splitting_unit_poly(handle(), &poly));
        return Polynomial::adopt(poly);
    }

    /// The variable that stands for the imaginary unit or for the generator of a number field.
    std::string generator() const { return detail::text(vf_splitting_generator, handle()); }

    /// Under a tolerance, a proved bound on the product's relative distance from the input.
    std::optional<double> distance() const {
        double bound = 0;
        if (vf_splitting_distance(handle(), &bound) != VF_OK) return std::nullopt;
        return bound;
    }

    /// Those of the text, and under a tolerance what is not proved.
    std::vector<std::string> warnings() const {
        return detail::lines(detail::text(vf_splitting_warnings, handle()));
    }

    Factorization rational() const {
        vf_factors *factors = nullptr;
        detail::check(vf_splitting_rational(handle(), &factors));
        return Factorization::adopt(factors);
    }

    std::size_t size() const noexcept { return factors_.size(); }
    bool empty() const noexcept { return factors_.empty(); }
    const SplitFactor &operator[](std::size_t index) const { return factors_[index]; }
    std::vector<SplitFactor>::const_iterator begin() const noexcept { return factors_.begin(); }
    std::vector<SplitFactor>::const_iterator end() const noexcept { return factors_.end(); }

    /// One factor, with decimals as decimals.
    std::string factor_string(std::size_t index, Syntax syntax = Syntax::plain) const {
        return detail::text(vf_splitting_get_string, handle(), index, static_cast<vf_syntax>(syntax));
    }

    std::string to_string(Syntax syntax = Syntax::plain) const {
        return detail::text(vf_splitting_to_string, handle(), static_cast<vf_syntax>(syntax));
    }

    std::string to_json(Syntax syntax = Syntax::plain) const {
        return detail::text(vf_splitting_to_json, handle(), static_cast<vf_syntax>(syntax));
    }

    /// Borrowed, for the C interface.
    const vf_splitting *handle() const noexcept { return handle_.get(); }

private:
    Splitting(vf_splitting *owned, Over over) : handle_(owned, detail::Free{}) {
        const bool is_exact = !distance();
        for (std::size_t index = 0; index < vf_splitting_len(handle()); ++index) {
            vf_poly *poly = nullptr;
            std::uint64_t multiplicity = 0;
            vf_engine engine = 0;
            std::size_t divides = 0;
            std::int64_t exponent = 0;
            detail::check(vf_splitting_found_by(handle(), index, &engine));
            if (is_exact) detail::check(vf_splitting_divides(handle(), index, &divides));
            detail::check(vf_splitting_exponent(handle(), index, &exponent));
            detail::check(vf_splitting_get(handle(), index, &poly, &multiplicity));
            factors_.push_back({Polynomial::adopt(poly), multiplicity, static_cast<Engine>(engine),
                                divides, {}, exponent < 0});
            if (over != Over::algebraic) continue;
            detail::check(vf_splitting_minimal_polynomial(handle(), index, &poly));
            factors_.back().minimal_polynomial = Polynomial::adopt(poly);
        }
    }

    std::shared_ptr<const vf_splitting> handle_;
    std::vector<SplitFactor> factors_;
};

/// The factors over R, C or number fields. Their number and their digits are proved.
inline Splitting factor_over(const Polynomial &poly, Over over, const Options &options = {}) {
    const auto code = static_cast<vf_over>(over);
    return Splitting::adopt(
        detail::Call(options).run<vf_splitting>(vf_factor_over, poly.handle(), code), over);
}

/// The same for an expression whose value is a polynomial. Over R and C it may hold radicals.
inline Splitting factor_over(const Expression &expr, Over over, const Options &options = {}) {
    const auto code = static_cast<vf_over>(over);
    return Splitting::adopt(
        detail::Call(options).run<vf_splitting>(vf_expr_factor_over, expr.handle(), code), over);
}

namespace detail {
inline Splitting split(const Expression &expr, vf_goal goal, Over over, const Options &options) {
    const auto code = static_cast<vf_over>(over);
    return Splitting::adopt(
        Call(options).run<vf_splitting>(vf_expr_split, expr.handle(), goal, code), over);
}
} // namespace detail

/// The same for a rational function. Under a tolerance, zeros and poles that agree within it cancel.
inline Splitting zeros_and_poles(const Expression &expr, Over over, const Options &options = {}) {
    return detail::split(expr, VF_GOAL_FACTOR, over, options);
}

/// Lowest terms within the tolerance that the options must have.
inline Splitting cancel_over(const Expression &expr, Over over, const Options &options) {
    return detail::split(expr, VF_GOAL_CANCEL, over, options);
}

/// One factor for each multiplicity, within the tolerance that the options must have.
inline Splitting square_free_over(const Expression &expr, Over over, const Options &options) {
    return detail::split(expr, VF_GOAL_SQUARE_FREE, over, options);
}

/// The GCD of the polynomials in a list, within the tolerance that the options must have.
inline Splitting gcd_over(const Expression &list, Over over, const Options &options) {
    return detail::split(list, VF_GOAL_GCD, over, options);
}

/// The fraction, such as "-355/113", that a decimal approximates. Throws VF_ERROR_UNDETERMINED if
/// the digits single out none within the bound.
inline std::string recover_rational(const std::string &decimal, const std::string &max_denominator,
                                    const Options &options = {}) {
    const detail::Owned<char> fraction(detail::Call(options).run<char>(
        vf_recover_rational, detail::c_string(decimal), detail::c_string(max_denominator)));
    return fraction.get();
}

/// The polynomial with the monomials of `pattern` through points such as "1.4142136, 0; 0, 1", as
/// vf_poly_through_points describes it.
inline Polynomial through_points(const Polynomial &pattern, const std::string &points,
                                 const std::string &max_denominator = "", const Options &options = {}) {
    return Polynomial::adopt(detail::Call(options).run<vf_poly>(
        vf_poly_through_points, pattern.handle(), detail::c_string(points),
        detail::c_string(max_denominator)));
}

inline Polynomial mul(const Polynomial &a, const Polynomial &b, const Options &options = {}) {
    return Polynomial::adopt(
        detail::Call(options).run<vf_poly>(vf_poly_mul, a.handle(), b.handle()));
}

inline Polynomial gcd(const Polynomial &a, const Polynomial &b, const Options &options = {}) {
    return Polynomial::adopt(
        detail::Call(options).run<vf_poly>(vf_poly_gcd, a.handle(), b.handle()));
}

/// a / b over the ground field, or nothing if that is no polynomial.
inline std::optional<Polynomial> div_exact(const Polynomial &a, const Polynomial &b,
                                           const Options &options = {}) {
    try {
        return Polynomial::adopt(
            detail::Call(options).run<vf_poly>(vf_poly_div_exact, a.handle(), b.handle()));
    } catch (const Error &error) {
        if (error.status() == VF_ERROR_NOT_DIVISIBLE) return std::nullopt;
        throw;
    }
}

inline Polynomial operator*(const Polynomial &a, const Polynomial &b) { return mul(a, b); }

inline bool operator==(const Polynomial &a, const Polynomial &b) {
    bool equal = false;
    detail::check(vf_poly_equal(a.handle(), b.handle(), &equal));
    return equal;
}

inline bool operator!=(const Polynomial &a, const Polynomial &b) { return !(a == b); }

inline std::ostream &operator<<(std::ostream &out, const Polynomial &poly) {
    return out << poly.to_string();
}

inline std::ostream &operator<<(std::ostream &out, const Factorization &result) {
    return out << result.to_string();
}

inline std::ostream &operator<<(std::ostream &out, const Splitting &result) {
    return out << result.to_string();
}

inline std::ostream &operator<<(std::ostream &out, const Factored &result) {
    return out << result.to_string();
}

inline std::string version() { return vf_version(); }

}  // namespace varifact

#endif  // VARIFACT_HPP
