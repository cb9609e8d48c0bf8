/* Zeros and poles, and factors within a tolerance. */

#include "check.h"

#include <math.h>

static vf_splitting *split(const char *text, vf_goal goal, const vf_options *options) {
    vf_expr *expr = NULL;
    vf_splitting *splitting = NULL;
    OK(vf_expr_parse(text, options, &expr));
    OK(vf_expr_split(expr, goal, VF_OVER_REAL, options, &splitting));
    vf_expr_free(expr);
    return splitting;
}

static void poles(void) {
    vf_splitting *exact = split("3*x/(2*x^2 - 8)", VF_GOAL_FACTOR, NULL);
    int64_t exponent = 0;
    size_t divides = 0;
    double distance = 1;
    PRINTS(vf_splitting_to_string(exact, VF_SYNTAX_PLAIN, &out), "3*x/(2*(x - 2)*(x + 2))");
    OK(vf_splitting_exponent(exact, 2, &exponent));
    OK(vf_splitting_divides(exact, 2, &divides));
    CHECK(exponent == -1 && divides == 2);
    FAILS(vf_splitting_distance(exact, &distance), VF_ERROR_ARGUMENT, "tolerance");
    vf_splitting_free(exact);

    vf_expr *expr = NULL;
    OK(vf_expr_parse("1/x", NULL, &expr));
    FAILS_OUT(vf_splitting, vf_expr_factor_over(expr, VF_OVER_REAL, NULL, &out), VF_ERROR_ARGUMENT,
              "denominator");
    FAILS_OUT(vf_splitting, vf_expr_split(expr, VF_GOAL_CANCEL, VF_OVER_REAL, NULL, &out),
              VF_ERROR_ARGUMENT, "tolerance");
    vf_expr_free(expr);
}

static void near_products(void) {
    vf_options *options = vf_options_new();
    OK(vf_options_set_tolerance(options, 1e-3));
    OK(vf_options_set_digits(options, 5));
    vf_poly *poly = parse("-1.5*x^2 - 1.00001*x*y - 0.16667*y^2");
    vf_splitting *near = NULL;
    double distance = 0;
    size_t divides = 0;
    OK(vf_factor_over(poly, VF_OVER_REAL, options, &near));
    PRINTS(vf_splitting_to_string(near, VF_SYNTAX_PLAIN, &out), "-1.5*(x + 0.33334*y)^2");
    PRINTS(vf_splitting_unit(near, &out), "-1.5");
    OK(vf_splitting_distance(near, &distance));
    CHECK(0 < distance && distance < 1e-5);
    FAILS(vf_splitting_divides(near, 0, &divides), VF_ERROR_ARGUMENT, "tolerance");
    vf_splitting_free(near);
    FAILS_OUT(vf_factors, vf_factor(poly, options, &out), VF_ERROR_ARGUMENT, "tolerance");
    FAILS_OUT(vf_splitting, vf_factor_over(poly, VF_OVER_ALGEBRAIC, options, &out),
              VF_ERROR_ARGUMENT, "tolerance");

    OK(vf_options_set_max_denominator(options, "9"));
    near = split("[x^2 - 0.1111, x^2 + 0.6667*x + 0.1111]", VF_GOAL_GCD, options);
    PRINTS(vf_splitting_to_string(near, VF_SYNTAX_PLAIN, &out), "x + 1/3");
    vf_splitting_free(near);
    vf_job *job = vf_job_start_split("(x - 0.5)/(x^2 - 0.25)", VF_GOAL_FACTOR, VF_OVER_REAL, options);
    OK(vf_job_wait(job, 600000));
    CHECK(!strcmp(vf_job_result(job, VF_SYNTAX_PLAIN), "[1, [[x + 1/2, -1]], 0]"));
    CHECK(strstr(vf_job_warnings(job), "not proved") && !vf_job_proved(job));
    vf_job_free(job);

    OK(vf_options_set_modulus(options, "7"));
    FAILS_OUT(vf_splitting, vf_factor_over(poly, VF_OVER_REAL, options, &out), VF_ERROR_ARGUMENT,
              "modulus");
    vf_poly_free(poly);
    vf_options_free(options);
}

static void bad_options(void) {
    vf_options *options = vf_options_new();
    const double refused[] = {-1e-3, 1, 2, 1e-310, INFINITY, NAN};
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
        FAILS(vf_options_set_tolerance(options, refused[i]), VF_ERROR_ARGUMENT, "tolerance");
    FAILS(vf_options_set_tolerance_text(options, "small"), VF_ERROR_ARGUMENT, "tolerance");
    FAILS(vf_options_set_tolerance_text(options, "1e-999"), VF_ERROR_ARGUMENT, "tolerance");
    FAILS(vf_options_set_max_denominator(options, "0"), VF_ERROR_ARGUMENT, "positive");
    OK(vf_options_set_tolerance_text(options, "1e-8"));
    OK(vf_options_set_tolerance(options, 0));
    vf_poly *poly = parse("x^2 - 1");
    vf_factors *factors = NULL;
    OK(vf_factor(poly, options, &factors));
    vf_factors_free(factors);
    vf_poly_free(poly);
    vf_options_free(options);
}

int main(void) {
    poles();
    near_products();
    bad_options();
    return 0;
}
