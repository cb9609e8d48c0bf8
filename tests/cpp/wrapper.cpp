// The C++ wrapper. Valgrind shows that it frees all it owns, also when it throws.

#undef NDEBUG
#include <cassert>
#include <sstream>
#include <type_traits>
#include <varifact.hpp>

using namespace varifact;
using Strings = std::vector<std::string>;

static_assert(std::is_nothrow_move_constructible_v<Polynomial>);
static_assert(std::is_nothrow_move_assignable_v<Factorization>);

static Polynomial parse(const std::string &text) { return Polynomial::parse(text); }

template <class Action> static Error error_of(Action action) {
    try {
        action();
    } catch (const Error &error) {
        return error;
    }
    return Error(VF_OK, "nothing was thrown");
}

static void factoring() {
    const Polynomial poly = parse("-(x^2 + y^2 + 1)^2*(x*y - 2)/3");
    Options options;
    options.method = Method::interpolation;
    options.threads = 2;
    options.patterns = {parse("x*y + 1")};
    const Factorization result = factor(poly, options);

    Polynomial product = result.unit();
    for (const auto &[polynomial, multiplicity, found_by] : result)
        for (std::uint64_t power = 0; power < multiplicity; ++power) product = product * polynomial;
    assert(result.size() == 2 && product == poly && result.unit() == parse("-1/3"));
    assert(factor(parse("x^2 - 4*(y^2 + 1)^2"), options)[0].found_by == Engine::interpolation);

    std::ostringstream printed;
    printed << result;
    assert(parse(printed.str()) == poly);
    assert(result.to_string(Syntax::python).find("**") != std::string::npos);
    assert(result.to_json().find("\"unit\": \"-1/3\"") != std::string::npos);
    assert(factor(parse("7")).empty());
    assert(square_free(parse("(x^2 - 1)^2"))[0].polynomial == parse("x^2 - 1"));
}

static void splitting() {
    Options options;
    options.digits = 3;
    const Polynomial poly = parse("y^2*(x^2 + 2*y^2)/3");
    const Splitting complex = factor_over(poly, Over::complex, options);
    assert(complex.to_string() == "1/3*y^2*(x - 1.41*I*y)*(x + 1.41*I*y)");
    assert(complex.size() == 3 && complex.unit() == parse("1/3") && complex.generator() == "I");
    assert(complex[0].multiplicity == 2 && !complex[0].minimal_polynomial);
    assert(complex[2].polynomial == parse("x + 1.41*I*y"));
    assert(complex.factor_string(2) == "x + 1.41*I*y");
    assert(complex.rational()[complex[2].divides].polynomial == parse("x^2 + 2*y^2"));
    assert(complex.to_json().find("\"divides\": \"y\"") != std::string::npos);
    assert(factor_over(poly, Over::algebraic)[1].minimal_polynomial == parse("a^2 + 2"));

    const Splitting poles = zeros_and_poles(Expression::parse("x/(x^2 - 4)"), Over::real);
    assert(!poles[0].is_pole && poles[2].is_pole && !poles.distance() && poles.warnings().empty());
    options.tolerance = 1e-4;
    options.max_denominator = "9";
    const Splitting square = factor_over(parse("x^2 + 0.66667*x + 0.11111"), Over::real, options);
    assert(square.to_string() == "(x + 1/3)^2" && square[0].multiplicity == 2);
    assert(*square.distance() < 1e-5 && square.warnings().size() == 1);
    const Expression quotient = Expression::parse("(x^2 - 0.11111)/(x^2 + 0.66667*x + 0.11111)");
    assert(cancel_over(quotient, Over::real, options).to_string() == "(x - 1/3)/(x + 1/3)");
    assert(square_free_over(quotient, Over::real, options).size() == 2);
    const Expression pair = Expression::parse("[x^2 - 0.11111, x*y + 0.33333*y]");
    assert(gcd_over(pair, Over::complex, options).to_string() == "x + 1/3");
    assert(error_of([&] { factor(poly, options); }).status() == VF_ERROR_ARGUMENT);

    assert(recover_rational("0.4285714", "10") == "3/7");
    assert(through_points(parse("x^2 + 1"), "0.57735027", "10") == parse("x^2 - 1/3"));
    assert(error_of([] { through_points(parse("x + y + 1"), "1, 2"); }).status() ==
           VF_ERROR_UNDETERMINED);
}

static void arithmetic() {
    const Polynomial a = parse("x^2 - y^2"), b = parse("z*(x + y)");
    assert(gcd(a, b) == parse("x + y") && a != b);
    assert(div_exact(a * b, b) == a && !div_exact(a, b));
    assert(error_of([&] { div_exact(a, parse("0")); }).status() == VF_ERROR_ARGUMENT);
}

static void arrays() {
    const Monomials monomials{{"y", "x"}, {0, 2, 3, 0}};
    const Polynomial poly = Polynomial::from_int64(monomials, {{2, -5}, {4, 1}});
    assert(poly == parse("x^2/2 - 5*y^3") && poly.variables() == (Strings{"x", "y"}));
    assert(poly.degrees() == (std::vector<std::uint32_t>{2, 3}) && poly.total_degree() == 3);
    assert(poly.string_coefficients() == (Strings{"1/2", "-5"}));
    assert(Polynomial::from_int64(monomials, {{2, -5}}) == parse("2*x^2 - 5*y^3"));
    assert(Polynomial::from_int64(poly.monomials(), poly.int64_coefficients()) == poly);

    for (const Polynomial &p : {parse("(x + 3^50/7)^2"), parse("0")}) {
        assert(Polynomial::from_strings(p.monomials(), p.string_coefficients()) == p);
        assert(Polynomial::from_limbs(p.monomials(), p.limb_coefficients()) == p);
    }
    assert(error_of([] { parse("2^70").int64_coefficients(); }).status() == VF_ERROR_RANGE);
    for (const Int64Coefficients &odd : {Int64Coefficients{{1}}, Int64Coefficients{{1, 1}, {1}}})
        assert(error_of([&] { Polynomial::from_int64(monomials, odd); }).status() ==
               VF_ERROR_ARGUMENT);
}

static void expressions() {
    const Expression diagonal = Expression::parse("sin(a)/2"), other = Expression::of(parse("y"));
    const Factored det = factor(Expression::determinant({{diagonal, other}, {other, diagonal}}));
    assert(det.to_string(Syntax::wolfram) == "1/4*(Sin[a] - 2*y)*(Sin[a] + 2*y)" && det.proved());
    Options in_z;
    in_z.main_variable = "z";
    const Expression charpoly = Expression::charpoly({{other, other}, {other, other}}, "z");
    assert(factor(charpoly, in_z).to_string() == "z*(z - 2*y)");
    assert(error_of([&] { Expression::charpoly({{other}}, "2"); }).status() == VF_ERROR_ARGUMENT);
    assert(error_of([&] { Expression::determinant({{other, other}}); }).status() ==
           VF_ERROR_ARGUMENT);

    const Expression list = Expression::parse("[3/(x^2 + 2x + 1), x + y + xy]");
    const Factored parts = square_free(list);
    const Entry &first = parts.entries().at(0);
    assert(first.unit == parse("3") && first.factors.at(0).multiplicity == -2);
    assert(parts.entries().size() == 2 && parts.warnings().size() == 1);
    assert(cancel(list).to_string() == "[3/(x^2 + 2*x + 1), x + xy + y]");

    Options letters;
    letters.notation = Notation::letters;
    assert(Polynomial::parse("xy", letters) == parse("x*y"));
    assert(parse("x + y + xy + I").warnings().size() == 2);
}

static void fields() {
    Options four, gaussian;
    four.modulus = "2";
    four.extensions = {"a^2 + a + 1"};
    const Factorization result = factor(parse("a*(x^2 + x + 1)"), four);
    assert(result.unit() == parse("a") && result.size() == 2);
    assert(div_exact(parse("x^2 + x + 1"), parse("x + a"), four) == parse("x + a + 1"));
    gaussian.extensions = {"I"};
    assert(gcd(parse("x^2 + 1"), parse("I*x + 1"), gaussian) == parse("x - I"));
    assert(cancel(Expression::parse("(x^2 - 2)/(x + sqrt(2))")).to_string() == "x - sqrt(2)");
    four.modulus = "4";
    assert(error_of([&] { factor(parse("x"), four); }).status() == VF_ERROR_ARGUMENT);

    Options rough;
    rough.digits = 3;
    const Splitting real = factor_over(Expression::parse("sqrt(2)*x^2 - 2"), Over::real, rough);
    assert(real.unit().to_string() == "sqrt(2)" && real.factor_string(1) == "x + 1.19");
}

static void unexpanded() {
    std::vector<std::vector<Expression>> vandermonde(7);
    for (std::size_t i = 0; i < 7; ++i)
        for (int j = 0; j < 7; ++j)
            vandermonde[i].push_back(
                Expression::parse("t" + std::to_string(i) + "^" + std::to_string(j)));
    const Expression det = Expression::determinant(vandermonde);
    Options options;
    options.progress = [](vf_phase, double) { return progress_share().value_or(0) <= 1; };
    const Factored checked = factor(det, options);
    assert(!checked.proved() && checked.warnings().size() == 1 && !progress_share());
    options.prove = true;
    const Factored proved = factor(det, options);
    assert(proved.proved() && proved.to_string() == checked.to_string());
}

static void functions() {
    // x - y, but not where x is odd.
    const auto difference = [](std::uint64_t prime, const auto &points, auto &values) {
        for (std::size_t i = 0; i < values.size(); ++i) {
            const std::uint64_t x = points[2 * i], y = points[2 * i + 1];
            if (x % 2 == 0) values[i] = x < y ? prime - (y - x) : x - y;
        }
        return true;
    };
    // The determinant outlives its entries.
    const Expression det = [&] {
        const Expression f = Expression::function({"x", "y"}, difference, 1);
        const Expression one = Expression::parse("1");
        return Expression::determinant({{f, one}, {one, f}});
    }();
    const Factored result = factor(det);
    assert(result.to_string() == "(x - y - 1)*(x - y + 1)" && !result.proved());

    const auto status = [](Function function) {
        return error_of([&] { factor(Expression::function({"x"}, function)); }).status();
    };
    assert(status([](auto &&...) { return false; }) == VF_ERROR_CANCELLED);
    assert(status([](auto &&...) -> bool { throw Error(1234, "from the function"); }) == 1234);
    assert(status([](auto, auto &, auto &values) { return values.clear(), true; }) ==
           VF_ERROR_ARGUMENT);
    assert(status(nullptr) == VF_ERROR_ARGUMENT);
}

static void moves() {
    Factorization first = factor(parse("x^2 + 2*x + 1"));
    std::optional<Factorization> second = std::move(first);
    const Polynomial kept = (*second)[0].polynomial;
    second.reset();
    assert(kept.to_string() == "x + 1");
    assert(error_of([&] { first.to_string(); }).status() == VF_ERROR_NULL);
}

static void errors() {
    const Error error = error_of([] { parse("x +\n)"); });
    assert(error.status() == VF_ERROR_SYNTAX && error.line() == 2 && error.column() == 1);
    assert(std::string(error.what()).find("line 2") == 0);
    assert(error_of([] { parse(std::string("x\0y", 3)); }).status() == VF_ERROR_ARGUMENT);
}

static void stops() {
    const auto status = [](const Options &options) {
        return error_of([&] { Polynomial::parse("(x + y + z + 1)^150", options); }).status();
    };
    Options timed, small, cancelled, watched;
    timed.time_limit = std::chrono::milliseconds(1);
    small.memory_limit = 1000;
    cancelled.cancel.emplace().cancel();
    watched.progress = [](vf_phase, double) { return false; };
    assert(status(timed) == VF_ERROR_TIME_LIMIT && status(small) == VF_ERROR_MEMORY_LIMIT);
    assert(status(cancelled) == VF_ERROR_CANCELLED && status(watched) == VF_ERROR_CANCELLED);
    cancelled.cancel->reset();
    assert(Polynomial::parse("x", cancelled) == parse("x"));

    watched.progress = [](vf_phase, double) -> bool { throw Error(1234, "from the callback"); };
    assert(status(watched) == 1234);
}

int main() {
    assert(version() == vf_version());
    factoring();
    splitting();
    arithmetic();
    arrays();
    expressions();
    fields();
    unexpanded();
    functions();
    moves();
    errors();
    stops();
}
