/* Text, arithmetic, factoring and options: every function, with each way in which it fails. */

#include "check.h"

#include <math.h>

static void errors_have_a_place(void) {
    CHECK(same_text(vf_last_error(), ""));
    FAILS_OUT(vf_poly, vf_poly_parse("x +\n  y * )", &out), VF_ERROR_SYNTAX, "line 2, column 7");
    CHECK(vf_last_error_line() == 2 && vf_last_error_column() == 7);
    vf_poly_free(parse("x"));
    CHECK(vf_last_error_line() == 2);

    FAILS_OUT(vf_poly, vf_poly_parse("x + \xff", &out), VF_ERROR_UTF8, "offset 4");
    CHECK(vf_last_error_line() == 0 && vf_last_error_column() == 0);
    FAILS_OUT(vf_poly, vf_poly_parse(NULL, &out), VF_ERROR_NULL, "utf8");
    FAILS_OUT(vf_poly, vf_poly_parse("x^99999999999", &out), VF_ERROR_SIZE_LIMIT, "exponent");
    FAILS(vf_poly_parse("x", NULL), VF_ERROR_NULL, "out");
}

static void printing(void) {
    vf_poly *poly = parse("7 - z/2 + 3 y x^2");
    PRINTS(vf_poly_to_string(poly, VF_SYNTAX_PLAIN, &out), "3*x^2*y - 1/2*z + 7");
    for (vf_syntax syntax = VF_SYNTAX_PLAIN; syntax <= VF_SYNTAX_LATEX; syntax++) {
        char *text = NULL;
        OK(vf_poly_to_string(poly, syntax, &text));
        CHECK(syntax == VF_SYNTAX_LATEX ? strstr(text, "\\frac") != NULL : has_value(poly, text));
        CHECK((syntax == VF_SYNTAX_PYTHON) == (strstr(text, "**") != NULL));
        text[1] = '\0'; /* The caller may change a string that it owns. */
        vf_string_free(text);
    }
    FAILS_OUT(char, vf_poly_to_string(poly, 5, &out), VF_ERROR_ARGUMENT, "vf_syntax");
    FAILS_OUT(char, vf_poly_to_string(poly, -1, &out), VF_ERROR_ARGUMENT, "vf_syntax");
    FAILS_OUT(char, vf_poly_to_string(NULL, 0, &out), VF_ERROR_NULL, "poly");
    FAILS(vf_poly_to_string(poly, 0, NULL), VF_ERROR_NULL, "out");
    vf_poly_free(poly);
}

static void arithmetic(void) {
    vf_poly *a = parse("(x^2 - z^2)/2"), *b = parse("3*y*(x + z)"), *c = parse("-4*x - 4*z");
    vf_poly *zero = parse("0");
    GIVES(vf_poly_mul(a, b, NULL, &out), "3/2*y*(x + z)^2*(x - z)");
    GIVES(vf_poly_gcd(a, b, NULL, &out), "(x + z)/2");
    GIVES(vf_poly_div_exact(a, c, NULL, &out), "(z - x)/8");
    FAILS_OUT(vf_poly, vf_poly_div_exact(a, b, NULL, &out), VF_ERROR_NOT_DIVISIBLE, "remainder");
    FAILS_OUT(vf_poly, vf_poly_div_exact(a, zero, NULL, &out), VF_ERROR_ARGUMENT, "zero");

    vf_status (*const operations[])(const vf_poly *, const vf_poly *, const vf_options *,
                                    vf_poly **) = {vf_poly_mul, vf_poly_gcd, vf_poly_div_exact};
    for (size_t i = 0; i < LENGTH(operations); i++) {
        FAILS_OUT(vf_poly, operations[i](NULL, b, NULL, &out), VF_ERROR_NULL, "`a`");
        FAILS_OUT(vf_poly, operations[i](a, NULL, NULL, &out), VF_ERROR_NULL, "`b`");
        FAILS(operations[i](a, b, NULL, NULL), VF_ERROR_NULL, "out");
    }

    vf_poly *gcd, *over_a, *over_b;
    OK(vf_poly_cofactors(a, b, NULL, &gcd, &over_a, &over_b));
    CHECK(has_value(gcd, "(x + z)/2") && has_value(over_a, "x - z") && has_value(over_b, "6*y"));
    vf_poly_free(gcd), vf_poly_free(over_a), vf_poly_free(over_b);
    OK(vf_poly_cofactors(zero, c, NULL, &gcd, &over_a, &over_b));
    CHECK(has_value(gcd, "4*x + 4*z") && has_value(over_a, "0") && has_value(over_b, "-1"));
    vf_poly_free(gcd), vf_poly_free(over_a), vf_poly_free(over_b);
    OK(vf_poly_cofactors(zero, zero, NULL, &gcd, &over_a, &over_b));
    CHECK(equal(gcd, zero) && equal(over_a, zero) && equal(over_b, zero));
    vf_poly_free(gcd), vf_poly_free(over_a), vf_poly_free(over_b);
    FAILS(vf_poly_cofactors(a, NULL, NULL, &gcd, &over_a, &over_b), VF_ERROR_NULL, "`b`");
    CHECK(!gcd && !over_a && !over_b);
    FAILS_OUT(vf_poly, vf_poly_cofactors(a, b, NULL, &gcd, NULL, &out), VF_ERROR_NULL, "a_cofactor");

    bool same = true;
    CHECK(equal(a, a) && !equal(a, b));
    FAILS(vf_poly_equal(NULL, a, &same), VF_ERROR_NULL, "`a`");
    FAILS(vf_poly_equal(a, NULL, &same), VF_ERROR_NULL, "`b`");
    FAILS(vf_poly_equal(a, a, NULL), VF_ERROR_NULL, "out");
    CHECK(!same);
    vf_poly_free(a);
    vf_poly_free(b);
    vf_poly_free(c);
    vf_poly_free(zero);
}

static void reading_a_factorization(void) {
    vf_poly *poly = parse("-3/4*(x + 1)^2"), *kept = NULL;
    vf_factors *factors = NULL;
    uint64_t multiplicity = 0;
    vf_engine engine = 0;
    OK(vf_factor(poly, NULL, &factors));
    vf_poly_free(poly);

    CHECK(vf_factors_len(factors) == 1);
    PRINTS(vf_factors_unit(factors, &out), "-3/4");
    GIVES(vf_factors_unit_poly(factors, &out), "-3/4");
    PRINTS(vf_factors_to_string(factors, VF_SYNTAX_PLAIN, &out), "-3/4*(x + 1)^2");
    PRINTS(vf_factors_to_json(factors, VF_SYNTAX_PLAIN, &out),
           "{\"unit\": \"-3/4\", \"factors\": "
           "[{\"factor\": \"x + 1\", \"multiplicity\": 2, \"found_by\": \"symbolic\"}]}");
    OK(vf_factors_get(factors, 0, &kept, &multiplicity));
    OK(vf_factors_found_by(factors, 0, &engine));
    CHECK(multiplicity == 2 && engine == VF_ENGINE_SYMBOLIC);

    FAILS_OUT(vf_poly, vf_factors_get(factors, 1, &out, &multiplicity), VF_ERROR_INDEX, "index 1");
    CHECK(multiplicity == 0);
    FAILS_OUT(vf_poly, vf_factors_get(factors, 0, &out, NULL), VF_ERROR_NULL, "multiplicity");
    FAILS(vf_factors_get(factors, 0, NULL, &multiplicity), VF_ERROR_NULL, "out");
    FAILS(vf_factors_found_by(factors, SIZE_MAX, &engine), VF_ERROR_INDEX, "index");
    FAILS(vf_factors_found_by(factors, 0, NULL), VF_ERROR_NULL, "out");
    FAILS_OUT(char, vf_factors_to_string(factors, 9, &out), VF_ERROR_ARGUMENT, "vf_syntax");
    FAILS_OUT(char, vf_factors_to_json(factors, 9, &out), VF_ERROR_ARGUMENT, "vf_syntax");

    vf_factors_free(factors);
    CHECK(has_value(kept, "x + 1"));
    vf_poly_free(kept);
}

static void constants_have_no_factors(void) {
    const char *const constants[] = {"0", "1", "-22/7"};
    for (size_t i = 0; i < LENGTH(constants); i++) {
        vf_poly *poly = parse(constants[i]);
        vf_factors *factors = NULL;
        check_factors(poly, NULL, 0);
        OK(vf_square_free(poly, NULL, &factors));
        PRINTS(vf_factors_unit(factors, &out), constants[i]);
        check_and_free(factors, poly, 0);
        vf_poly_free(poly);
    }
}

static void square_free_parts(void) {
    vf_poly *poly = parse("-(x^2 - y^2)^3*(x*y + 1)*x/5");
    vf_factors *parts = NULL;
    uint64_t multiplicity = 0;
    OK(vf_square_free(poly, NULL, &parts));
    GIVES(vf_factors_get(parts, 1, &out, &multiplicity), "x^2 - y^2");
    CHECK(multiplicity == 3);
    check_and_free(parts, poly, 2);
    vf_poly_free(poly);
}

static void options_leave_the_result_alone(void) {
    vf_poly *poly = dense_product(3, 2, 3), *wrong_pattern = parse("a*b + q + c^7 + 1");
    vf_options *options = vf_options_new();
    vf_factors *factors = NULL;
    char *expected = NULL;
    OK(vf_factor(poly, NULL, &factors));
    OK(vf_factors_to_string(factors, VF_SYNTAX_PLAIN, &expected));
    check_and_free(factors, poly, 3);

    OK(vf_options_add_pattern(options, wrong_pattern));
    vf_poly_free(wrong_pattern);
    OK(vf_options_set_time_limit(options, INFINITY));
    for (uint32_t round = 0; round < 6; round++) {
        vf_method method = (vf_method)(round % 3);
        vf_engine engine = 0;
        OK(vf_options_set_method(options, method));
        OK(vf_options_set_threads(options, round));
        OK(vf_options_set_seed(options, UINT64_MAX - round));
        OK(vf_options_set_degree_bound(options, round));
        OK(vf_options_set_portable(options, round % 2));
        OK(vf_factor(poly, options, &factors));
        PRINTS(vf_factors_to_string(factors, VF_SYNTAX_PLAIN, &out), expected);
        OK(vf_factors_found_by(factors, 0, &engine));
        CHECK(method != VF_METHOD_INTERPOLATION || engine == VF_ENGINE_INTERPOLATION);
        CHECK(method != VF_METHOD_SYMBOLIC || engine == VF_ENGINE_SYMBOLIC);
        vf_factors_free(factors);
    }

    FAILS(vf_options_set_method(options, 3), VF_ERROR_ARGUMENT, "vf_method");
    FAILS(vf_options_set_method(options, INT32_MIN), VF_ERROR_ARGUMENT, "vf_method");
    FAILS(vf_options_set_time_limit(options, -1), VF_ERROR_ARGUMENT, "time limit");
    FAILS(vf_options_set_time_limit(options, NAN), VF_ERROR_ARGUMENT, "time limit");
    FAILS(vf_options_add_pattern(options, NULL), VF_ERROR_NULL, "pattern");
    FAILS(vf_options_add_pattern(NULL, poly), VF_ERROR_NULL, "options");
    vf_string_free(expected);
    vf_options_free(options);
    vf_poly_free(poly);
}

static void null_handles(void) {
    uint64_t multiplicity = 0;
    vf_engine engine = 0;
    FAILS_OUT(vf_factors, vf_factor(NULL, NULL, &out), VF_ERROR_NULL, "poly");
    FAILS_OUT(vf_factors, vf_square_free(NULL, NULL, &out), VF_ERROR_NULL, "poly");
    FAILS(vf_factors_len(NULL), 0, "factors");
    FAILS_OUT(char, vf_factors_unit(NULL, &out), VF_ERROR_NULL, "factors");
    FAILS_OUT(char, vf_factors_to_string(NULL, 0, &out), VF_ERROR_NULL, "factors");
    FAILS_OUT(char, vf_factors_to_json(NULL, 0, &out), VF_ERROR_NULL, "factors");
    FAILS_OUT(vf_poly, vf_factors_unit_poly(NULL, &out), VF_ERROR_NULL, "factors");
    FAILS_OUT(vf_poly, vf_factors_get(NULL, 0, &out, &multiplicity), VF_ERROR_NULL, "factors");
    FAILS(vf_factors_found_by(NULL, 0, &engine), VF_ERROR_NULL, "factors");

    FAILS(vf_options_set_method(NULL, 0), VF_ERROR_NULL, "options");
    FAILS(vf_options_set_threads(NULL, 0), VF_ERROR_NULL, "options");
    FAILS(vf_options_set_seed(NULL, 0), VF_ERROR_NULL, "options");
    FAILS(vf_options_set_time_limit(NULL, 0), VF_ERROR_NULL, "options");
    FAILS(vf_options_set_memory_limit(NULL, 0), VF_ERROR_NULL, "options");
    FAILS(vf_options_set_cancel(NULL, NULL), VF_ERROR_NULL, "options");
    FAILS(vf_options_set_progress(NULL, NULL, NULL), VF_ERROR_NULL, "options");
    FAILS(vf_options_set_degree_bound(NULL, 0), VF_ERROR_NULL, "options");
    FAILS(vf_options_set_portable(NULL, true), VF_ERROR_NULL, "options");

    vf_cancel_request(NULL);
    vf_cancel_reset(NULL);
    vf_cancel_free(NULL);
    vf_string_free(NULL);
    vf_poly_free(NULL);
    vf_factors_free(NULL);
    vf_options_free(NULL);
}

int main(void) {
    CHECK(same_text(vf_version(), PACKAGE_VERSION));
    errors_have_a_place();
    printing();
    arithmetic();
    reading_a_factorization();
    constants_have_no_factors();
    square_free_parts();
    options_leave_the_result_alone();
    null_handles();
    return 0;
}
