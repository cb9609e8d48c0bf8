/* The LibraryLink entry points that Kernel/Varifact.wl loads.
 *
 * Each of those that compute takes its strings, then the same six settings: its mode, the method,
 * threads, digits, whether to insist on a proof and, as a real, seconds. It returns the job's text,
 * or "" after a failure, whose message `varifact_error` then returns. */

#include "library_link.h"

#include <varifact.h>

LibraryFunction varifact_solve, varifact_text, varifact_over, varifact_recover, varifact_points;
LibraryFunction varifact_within, varifact_warnings, varifact_proved, varifact_error;

enum { MODE, METHOD, THREADS, DIGITS, PROVE, SECONDS, SETTINGS };
enum { POLL_MILLISECONDS = 20 };

typedef vf_job *Start(MArgument *strings, int32_t mode, vf_options *options);
typedef const char *Take(const vf_job *job, vf_syntax syntax);

/* Owns the last result, which the kernel copies after the entry point has returned. */
static vf_job *last_job;

static void keep(vf_job *job) {
    vf_job_free(last_job);
    last_job = job;
}

mint WolframLibrary_getVersion(void) { return LIBRARY_LINK_VERSION; }

int WolframLibrary_initialize(WolframLibraryData kernel) {
    (void)kernel;
    return LIBRARY_NO_ERROR;
}

void WolframLibrary_uninitialize(WolframLibraryData kernel) {
    (void)kernel;
    keep(NULL);
}

static bool fit_32_bits(const MArgument *settings) {
    for (int i = 0; i < SECONDS; i++)
        if (*settings[i].integer < 0 || *settings[i].integer > INT32_MAX) return false;
    return true;
}

/* NULL if the library refuses a setting. */
static vf_job *start_with(Start *start, MArgument *strings, const MArgument *settings) {
    vf_options *options = vf_options_new();
    bool refused = vf_options_set_method(options, (vf_method)*settings[METHOD].integer) ||
                   vf_options_set_threads(options, (uint32_t)*settings[THREADS].integer) ||
                   vf_options_set_digits(options, (uint32_t)*settings[DIGITS].integer) ||
                   vf_options_set_prove(options, *settings[PROVE].integer != 0) ||
                   vf_options_set_time_limit(options, *settings[SECONDS].real);
    vf_job *job = refused ? NULL : start(strings, (int32_t)*settings[MODE].integer, options);
    vf_options_free(options);
    return job;
}

/* AbortQ may run a preemptive evaluation that calls an entry point again, so a job is kept only
 * once it has ended. */
static const char *finish(WolframLibraryData kernel, vf_job *job, Take *take) {
    while (vf_job_wait(job, POLL_MILLISECONDS) == VF_PENDING)
        if (kernel->AbortQ()) vf_job_cancel(job);
    keep(job);
    return take(job, VF_SYNTAX_WOLFRAM);
}

static int run(Start *start, Take *take, mint strings, WolframLibraryData kernel, mint count,
               MArgument *arguments, MArgument result) {
    if (count != strings + SETTINGS) return LIBRARY_TYPE_ERROR;
    bool fits = fit_32_bits(arguments + strings);
    vf_job *job = fits ? start_with(start, arguments, arguments + strings) : NULL;
    for (mint i = 0; i < strings; i++) kernel->UTF8String_disown(*arguments[i].utf8string);
    if (!fits) return LIBRARY_TYPE_ERROR;
    *result.utf8string = (char *)(job ? finish(kernel, job, take) : "");
    return LIBRARY_NO_ERROR;
}

static vf_job *start_solve(MArgument *strings, vf_goal goal, vf_options *options) {
    const char *extensions = *strings[2].utf8string;
    bool refused = vf_options_set_modulus(options, *strings[1].utf8string) ||
                   (*extensions && vf_options_add_extension(options, extensions));
    return refused ? NULL : vf_job_start_expr(*strings[0].utf8string, goal, options);
}

static vf_job *start_text(MArgument *strings, vf_notation notation, vf_options *options) {
    if (vf_options_set_notation(options, notation)) return NULL;
    return start_solve(strings, VF_GOAL_FACTOR, options);
}

static vf_job *start_over(MArgument *strings, vf_over over, vf_options *options) {
    return vf_job_start_split(*strings[0].utf8string, VF_GOAL_FACTOR, over, options);
}

static vf_job *start_within(MArgument *strings, int32_t mode, vf_options *options) {
    const char *bound = *strings[2].utf8string;
    bool refused = vf_options_set_tolerance_text(options, *strings[1].utf8string) ||
                   (*bound && vf_options_set_max_denominator(options, bound));
    return refused ? NULL : vf_job_start_split(*strings[0].utf8string, mode / 10, mode % 10, options);
}

static vf_job *start_recover(MArgument *strings, int32_t mode, vf_options *options) {
    (void)mode;
    return vf_job_start_recover(*strings[0].utf8string, *strings[1].utf8string, options);
}

static vf_job *start_points(MArgument *strings, int32_t mode, vf_options *options) {
    (void)mode;
    return vf_job_start_points(*strings[0].utf8string, *strings[1].utf8string,
                               *strings[2].utf8string, options);
}

/* The strings are the expression, the modulus, and a list of extensions or "". The mode is the
 * goal. */
int varifact_solve(WolframLibraryData kernel, mint count, MArgument *arguments, MArgument result) {
    return run(start_solve, vf_job_result, 3, kernel, count, arguments, result);
}

/* The same for the user's own text, whose notation is the mode. It gives the factored statement. */
int varifact_text(WolframLibraryData kernel, mint count, MArgument *arguments, MArgument result) {
    return run(start_text, vf_job_statement, 3, kernel, count, arguments, result);
}

/* The string is the expression, and the mode is what to factor over. */
int varifact_over(WolframLibraryData kernel, mint count, MArgument *arguments, MArgument result) {
    return run(start_over, vf_job_result, 1, kernel, count, arguments, result);
}

/* The strings are the expression, the tolerance, and a bound on the denominators or "". The mode is ten
 * times the goal, plus what to factor over. */
int varifact_within(WolframLibraryData kernel, mint count, MArgument *arguments, MArgument result) {
    return run(start_within, vf_job_result, 3, kernel, count, arguments, result);
}

/* "True" or "False", for the last result. */
int varifact_proved(WolframLibraryData kernel, mint count, MArgument *arguments, MArgument result) {
    (void)kernel, (void)count, (void)arguments;
    *result.utf8string = (char *)(vf_job_proved(last_job) ? "True" : "False");
    return LIBRARY_NO_ERROR;
}

/* Those of the last text. */
int varifact_warnings(WolframLibraryData kernel, mint count, MArgument *arguments,
                      MArgument result) {
    (void)kernel, (void)count, (void)arguments;
    *result.utf8string = (char *)vf_job_warnings(last_job);
    return LIBRARY_NO_ERROR;
}

/* The strings are the decimal and the bound on the denominator. */
int varifact_recover(WolframLibraryData kernel, mint count, MArgument *arguments,
                     MArgument result) {
    return run(start_recover, vf_job_result, 2, kernel, count, arguments, result);
}

/* The strings are the pattern, the points, and the bound or "". */
int varifact_points(WolframLibraryData kernel, mint count, MArgument *arguments, MArgument result) {
    return run(start_points, vf_job_result, 3, kernel, count, arguments, result);
}

int varifact_error(WolframLibraryData kernel, mint count, MArgument *arguments, MArgument result) {
    (void)kernel, (void)count, (void)arguments;
    *result.utf8string = (char *)vf_last_error();
    return LIBRARY_NO_ERROR;
}
