/* Expressions: their results piece by piece, warnings, matrices and jobs. */

#include "check.h"

/* Frees `expr`. */
static vf_factored *solve(vf_expr *expr, vf_goal goal) {
    vf_factored *result = NULL;
    OK(vf_expr_factor(expr, goal, NULL, &result));
    vf_expr_free(expr);
    return result;
}

static void prints(const char *text, vf_goal goal, const char *expected) {
    vf_factored *result = solve(expression(text), goal);
    PRINTS(vf_factored_to_string(result, VF_SYNTAX_PLAIN, &out), expected);
    vf_factored_free(result);
}

static void entries(void) {
    vf_factored *result = solve(expression("[sin(a), -3x/(2y + 2)^2]"), VF_GOAL_FACTOR);
    vf_poly *atom = NULL;
    int64_t multiplicity = 0;
    bool proved = false;
    CHECK(vf_factored_entries(result) == 2 && vf_factored_len(result, 1) == 2);
    GIVES(vf_factored_unit(result, 1, &out), "-3/4");
    GIVES(vf_factored_get(result, 1, 1, &out, &multiplicity), "y + 1");
    CHECK(multiplicity == -2);
    OK(vf_factored_get(result, 0, 0, &atom, &multiplicity));
    PRINTS(vf_poly_to_string(atom, VF_SYNTAX_WOLFRAM, &out), "Sin[a]");
    FAILS_OUT(vf_poly, vf_factored_get(result, 2, 0, &out, &multiplicity), VF_ERROR_INDEX, "2");
    OK(vf_factored_proved(result, &proved));
    CHECK(proved && multiplicity == 0 && vf_factored_len(NULL, 0) == 0);
    vf_poly_free(atom);
    vf_factored_free(result);
}

static void failures(void) {
    vf_expr *zero = expression("x +\n1/(y - y)");
    FAILS_OUT(vf_factored, vf_expr_factor(zero, VF_GOAL_CANCEL, NULL, &out), VF_ERROR_SYNTAX, "zero");
    CHECK(vf_last_error_line() == 2 && vf_last_error_column() == 2);
    FAILS_OUT(vf_factored, vf_expr_factor(zero, 9, NULL, &out), VF_ERROR_ARGUMENT, "vf_goal");
    FAILS_OUT(vf_poly, vf_poly_parse("1/x", &out), VF_ERROR_SYNTAX, "division");
    vf_expr_free(zero);
}

static void matrices(void) {
    vf_poly *poly = parse("a");
    vf_expr *a = NULL, *root = expression("sqrt(a)"), *det = NULL, *charpoly = NULL;
    OK(vf_expr_from_poly(poly, &a));
    const vf_expr *matrix[] = {a, root, root, root};
    OK(vf_expr_determinant(matrix, 2, &det));
    const vf_expr *all_alike[] = {a, a, a, a};
    OK(vf_expr_charpoly(all_alike, 2, "A", &charpoly));
    vf_factored *spectrum = solve(charpoly, VF_GOAL_FACTOR);
    PRINTS(vf_factored_to_string(spectrum, VF_SYNTAX_PLAIN, &out), "A*(A - 2*a)");
    vf_factored_free(spectrum);
    FAILS_OUT(vf_expr, vf_expr_determinant(matrix, 0, &out), VF_ERROR_ARGUMENT, "square");
    matrix[3] = NULL;
    FAILS_OUT(vf_expr, vf_expr_determinant(matrix, 2, &out), VF_ERROR_NULL, "entries");
    vf_poly_free(poly);
    vf_expr_free(a);
    vf_expr_free(root);
    vf_factored *result = solve(det, VF_GOAL_FACTOR);
    PRINTS(vf_factored_to_string(result, VF_SYNTAX_PLAIN, &out), "a*(sqrt(a) - 1)");
    PRINTS(vf_factored_warnings(result, &out), "");
    vf_factored_free(result);
}

static void notations_and_jobs(void) {
    vf_options *options = vf_options_new();
    vf_poly *doubtful = parse("x + y + xy");
    char *warnings = NULL;
    OK(vf_poly_warnings(doubtful, &warnings));
    CHECK(strstr(warnings, "column 9: 'xy'") != NULL);
    vf_job *job = vf_job_start_expr("x + y + xy", VF_GOAL_FACTOR, options);
    OK(vf_job_wait(job, 600000));
    CHECK(same_text(vf_job_warnings(job), warnings));
    vf_job_free(job);

    FAILS(vf_options_set_notation(options, 9), VF_ERROR_ARGUMENT, "vf_notation");
    OK(vf_options_set_notation(options, VF_NOTATION_SINGULAR));
    GIVES(vf_poly_parse_with("3x2y", options, &out), "3*x^2*y");
    job = vf_job_start_expr("F = 2x/y2", VF_GOAL_FACTOR, options);
    OK(vf_job_wait(job, 600000));
    CHECK(same_text(vf_job_result(job, VF_SYNTAX_PLAIN), "[2, [[x, 1], [y, -2]]]"));
    CHECK(same_text(vf_job_statement(job, VF_SYNTAX_PYTHON), "F = 2*x/y**2"));
    vf_job_free(job);
    vf_string_free(warnings);
    vf_poly_free(doubtful);
    vf_options_free(options);
}

int main(void) {
    prints("(x^3 - x)/(2x^2 + 2x*y)", VF_GOAL_CANCEL, "(x^2 - 1)/(2*x + 2*y)");
    prints("(x^2 - 1)^2/y", VF_GOAL_SQUARE_FREE, "(x^2 - 1)^2/y");
    prints("[x^2 - 1, x^3 - 1]", VF_GOAL_GCD, "x - 1");
    entries();
    failures();
    matrices();
    notations_and_jobs();
}
