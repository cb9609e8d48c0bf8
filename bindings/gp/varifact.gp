\\ varifact for PARI/GP: see docs/pari-gp.md. Installing fills in the library's path.
\\ The names that begin with vf_ are private.

\\ Installing a function a second time would print a warning.
{
if (type(vf_library) != "t_STR",
  vf_library = "@LIBRARY@";
  install("vf_last_error", "l", , vf_library);
  install("vf_options_new", "l", , vf_library);
  install("vf_options_set_method", "iLL", , vf_library);
  install("vf_options_set_threads", "iLL", , vf_library);
  install("vf_options_set_time_limit_ms", "iLL", , vf_library);
  install("vf_options_set_digits", "iLL", , vf_library);
  install("vf_options_free", "vL", , vf_library);
  install("vf_options_set_notation", "iLL", , vf_library);
  install("vf_options_set_modulus", "iLs", , vf_library);
  install("vf_options_add_extension", "iLs", , vf_library);
  install("vf_options_set_prove", "iLL", , vf_library);
  install("vf_job_start_expr", "lsLL", , vf_library);
  install("vf_options_set_tolerance_text", "iLs", , vf_library);
  install("vf_options_set_max_denominator", "iLs", , vf_library);
  install("vf_job_start_split", "lsLLL", , vf_library);
  install("vf_job_start_pari", "lLLL", , vf_library);
  install("vf_job_start_recover", "lssL", , vf_library);
  install("vf_job_start_points", "lsssL", , vf_library);
  install("vf_job_keep_alive", "vLL", , vf_library);
  install("vf_job_wait", "iLL", , vf_library);
  install("vf_job_result", "lLL", , vf_library);
  install("vf_job_statement", "lLL", , vf_library);
  install("vf_job_warnings", "lL", , vf_library);
  install("vf_job_proved", "iL", , vf_library);
  install("vf_job_free", "vL", , vf_library);
  install("strtoGENstr", "L", "vf_copy_string");
  install("copy_bin_canon", "lG", "vf_binary_copy");
  install("RgX_is_QX", "iG", "vf_is_over_q");
  install("pari_calloc", "lL", "vf_calloc");
  install("pari_free", "vL", "vf_free");
  vf_held = [0, 0];
  vf_has_signals = iferr(
    install("sigblock", "iL", "vf_sigblock");
    install("sigsetmask", "iL", "vf_sigsetmask");
    install("sigpending", "iL", "vf_sigpending");
    install("sigismember", "iLL", "vf_sigismember");
    1, missing, 0));
}

\\ ---- Running a job

vf_fail(message) = error("varifact: ", message);

\\ The place of a word among the choices, counted from 1.
vf_choice(word, choices, what) =
{
  for (i = 1, #choices, if (word === choices[i], return(i)));
  vf_fail(Str(what, " must be one of ", choices));
}

vf_count(n, least, what) =
{
  if (type(n) != "t_INT" || n < least || n >= 2^32,
    vf_fail(Str(what, " must be an integer from ", least, " to 2^32 - 1")));
  n;
}

vf_is_real(x) = type(x) == "t_INT" || type(x) == "t_FRAC" || type(x) == "t_REAL";

vf_settings(method, threads, seconds, figures = 15, prove = 1) =
{
  if (seconds === oo, seconds = 0);
  if (!vf_is_real(seconds) || seconds < 0, vf_fail("seconds must be a number, at least 0"));
  [vf_choice(method, ["auto", "interpolation", "symbolic"], "method") - 1,
   vf_count(threads, 0, "threads"), ceil(min(1000 * seconds, 2^62)),
   vf_count(figures, 1, "digits"), vf_choice(prove, [0, 1], "prove") - 1];
}

vf_check(status) = if (status, vf_fail(vf_copy_string(vf_last_error())));

vf_configure(options, settings) =
{
  vf_check(vf_options_set_method(options, settings[1]));
  vf_check(vf_options_set_threads(options, settings[2]));
  vf_check(vf_options_set_time_limit_ms(options, settings[3]));
  vf_check(vf_options_set_digits(options, settings[4]));
  vf_check(vf_options_set_prove(options, settings[5]));
}

vf_list(job) =
{
  my(VF_SYNTAX_PLAIN = 0, text = vf_copy_string(vf_job_result(job, VF_SYNTAX_PLAIN)));
  vf_check(text == "");
  text;
}

\\ What take gives for the job. watch() returns the job, and is called before each wait. The status
\\ `excused` gives 0.
vf_await(watch, excused, take) =
{
  my(VF_PENDING = -1, poll_ms = 20, job, status);
  until ((status = vf_job_wait(job = watch(), poll_ms)) != VF_PENDING, );
  if (status === excused, return(0));
  vf_check(status);
  take(job);
}

vf_unless_pending(signals, pending) =
{
  vf_sigpending(pending);
  foreach (signals, signal, if (vf_sigismember(pending, signal), vf_fail("interrupted")));
}

\\ gp's handlers for Ctrl-C and alarm() jump out of whatever is running, so both signals are held
\\ back until the job has stopped and all is freed.
vf_run_masked(start, settings, excused, take) =
{
  my(SIGINT = 2, SIGALRM = 14, sigset_bytes = 128, job = 0, outcome);
  my(mask = vf_sigblock(2^(SIGINT - 1) + 2^(SIGALRM - 1)));
  my(options = vf_options_new(), pending = vf_calloc(sigset_bytes));
  outcome = iferr(
    vf_configure(options, settings);
    job = start(options);
    vf_await(() -> vf_unless_pending([SIGINT, SIGALRM], pending); job, excused, take),
    failure, failure);
  vf_job_free(job);
  vf_options_free(options);
  vf_free(pending);
  vf_sigsetmask(mask);
  outcome;
}

\\ Forgets the job and its options before it frees them, so that none is ever freed twice.
vf_release() =
{
  my([job, options] = vf_held);
  \\ By entries, since after an interrupt gp drops a variable that was assigned as a whole.
  vf_held[1] = vf_held[2] = 0;
  vf_job_free(job);
  vf_options_free(options);
}

\\ Without signal masks, as on Windows, an interrupt leaves no chance to clean up. The job stops by
\\ itself when it is no longer kept alive, and the next call frees it.
vf_run_leased(start, settings, excused, take) =
{
  my(alive_ms = 2000, outcome);
  vf_release();
  vf_held[2] = vf_options_new();
  outcome = iferr(
    vf_configure(vf_held[2], settings);
    vf_held[1] = start(vf_held[2]);
    vf_await(() -> vf_job_keep_alive(vf_held[1], alive_ms); vf_held[1], excused, take),
    failure, failure);
  vf_release();
  outcome;
}

\\ Runs the job that start(options) makes.
vf_run(start, settings, excused = "none", take = vf_list) =
{
  my(runner = if (vf_has_signals, vf_run_masked, vf_run_leased));
  my(outcome = runner(start, settings, excused, take));
  if (type(outcome) == "t_ERROR", error(outcome));
  outcome;
}

\\ ---- The ground field. It is a List of the characteristic and then the extensions, each as
\\ [generator, text]. The generator in place i is called gi.

vf_characteristic(values) =
{
  \\ What has no characteristic is refused later, by name. Moduli that differ give their GCD.
  my(p = iferr(characteristic(values), failure, errname(failure) != "e_TYPE"));
  if (p == 1, vf_fail("the moduli differ"));
  p;
}

\\ Adjoins the generator of each t_POLMOD in p.
vf_gather(p, ~field) =
{
  my(kind = type(p));
  if (kind == "t_POLMOD",
    vf_adjoin(Mod(variable(p.mod), p.mod), p.mod, ~field);
    vf_gather(p.pol, ~field));
  if (kind == "t_RFRAC", for (i = 1, 2, vf_gather(component(p, i), ~field)));
  if (kind == "t_POL" || kind == "t_VEC", foreach (Vec(p), part, vf_gather(part, ~field)));
}

\\ The place of the t_POLMOD whose variable this is, or 0.
vf_place(v, field) =
{
  for (i = 2, #field,
    if (type(field[i][1]) == "t_POLMOD" && variable(field[i][1].mod) === v, return(i)));
  0;
}

vf_shares_variable(vars, field) = #[v | v <- vars, vf_place(v, field)] > 0;

\\ The field of a vector of values and of D. Writing the values adds their other generators.
vf_field(values, D = 0) =
{
  my(field = List([vf_characteristic([values, D])]), pieces = List());
  vf_write_number(~pieces, D, ~field);
  if (type(D) == "t_COMPLEX", listput(~field, [I, "sqrt(-1)"]));
  if (!(liftpol(values) === values), vf_gather(values, ~field));
  \\ The variable of a t_POLMOD is a number, which must not leave a polynomial without its own.
  if (vf_shares_variable(variables(values), field),
    my(polynomials = [p | p <- simplify(values), type(p) == "t_POL" || type(p) == "t_RFRAC"]);
    my(main = variables([variable(p) | p <- polynomials]));
    if (#main && vf_place(main[1], field),
      vf_fail(Str("the main variable ", main[1], " is that of the field"))));
  field;
}

vf_set_field(options, field) =
{
  vf_check(vf_options_set_modulus(options, Str(field[1])));
  for (i = 2, #field, vf_check(vf_options_add_extension(options, field[i][2])));
}

vf_generators(field) = vector(#field - 1, i, field[i + 1][1]);

vf_one(field) = if (field[1], Mod(1, field[1]), 1) * vecprod([g^0 | g <- vf_generators(field)]);

\\ Appends the polynomial in `name` with these numbers as coefficients, the highest first.
vf_write_powers(~pieces, coefficients, name, ~field) =
{
  listput(~pieces, "(0");
  for (i = 1, #coefficients,
    listput(~pieces, Str("+", name, "^", #coefficients - i, "*("));
    vf_write_number(~pieces, coefficients[i], ~field);
    listput(~pieces, ")"));
  listput(~pieces, ")");
}

\\ The name of a generator, which joins the field if it is new.
vf_adjoin(generator, minimal, ~field) =
{
  for (i = 2, #field,
    my(known = field[i][1]);
    if (type(known) != type(generator), next);
    if (type(known) == "t_POLMOD" && variable(known.mod) != variable(minimal), next);
    if (known === generator || known.mod == minimal && known^0 == generator^0, return(Str("g", i)));
    vf_fail("the moduli differ"));
  \\ The generators in its coefficients come first, so its own place is not known yet.
  my(pieces = List());
  vf_write_powers(~pieces, Vec(minimal), "?", ~field);
  my(name = Str("g", #field + 1));
  listput(~field, [generator, strjoin(strsplit(concat(pieces), "?"), name)]);
  name;
}

vf_write_number(~pieces, x, ~field) =
{
  my(kind = type(x), generator, coefficients);
  if (kind == "t_INT" || kind == "t_FRAC", listput(~pieces, Str(x)); return);
  if (kind == "t_INTMOD", listput(~pieces, Str(lift(x))); return);
  if (kind == "t_COMPLEX", return(vf_write_powers(~pieces, [imag(x), real(x)], "sqrt(-1)", ~field)));
  if (kind != "t_POLMOD" && kind != "t_FFELT",
    vf_fail(Str("a coefficient is a ", kind, ", not a rational number, a residue or algebraic")));
  generator = if (kind == "t_FFELT", ffgen(x), Mod(variable(x.mod), x.mod));
  coefficients = if (variable(x.pol) === variable(x.mod), Vec(x.pol), [simplify(x.pol)]);
  vf_write_powers(~pieces, coefficients, vf_adjoin(generator, x.mod, ~field), ~field);
}

\\ ---- From GP's values to the library, without text

vf_start_binary(p, vars, over, options) =
{
  my(binary = vf_binary_copy([p, vars]), job = vf_job_start_pari(binary, over, options));
  vf_free(binary);
  job;
}

\\ The result for p over its ground field (0) or over more numbers, or 0 if the library cannot read
\\ p as GP holds it.
vf_run_binary(p, vars, over, settings, field = List([0])) =
{
  my(VF_ERROR_ARGUMENT = 4, lifted = if (field[1] && type(p) == "t_POL", liftint(p), p));
  vf_run(o -> vf_set_field(o, field); vf_start_binary(lifted, vars, over, o), settings,
    VF_ERROR_ARGUMENT);
}

\\ ---- From GP's values to text, in which the ith variable is called vi

\\ As in factor, the variable of a t_POLMOD stands for the generator wherever it occurs.
vf_names(vars, field) =
{
  my(names = Map());
  for (i = 1, #vars,
    my(place = vf_place(vars[i], field));
    mapput(names, vars[i], if (place, Str("g", place), Str("v", i))));
  names;
}

\\ Appends p as a sum nested like GP's own form, a piece for each polynomial in one variable.
vf_write(~pieces, p, ~names, ~field) =
{
  if (type(p) == "t_RFRAC",
    foreach ([["(", 1], [")/(", 2]], side,
      listput(~pieces, side[1]);
      vf_write(~pieces, component(p, side[2]), ~names, ~field));
    listput(~pieces, ")");
    return);
  if (type(p) != "t_POL", return(vf_write_number(~pieces, p, ~field)));
  my(name, coefficients = Vec(p), degree = #coefficients - 1);
  if (!mapisdefined(names, variable(p), &name),
    vf_fail(Str(variable(p), " is not among the variables")));
  if (vf_is_over_q(p),
    listput(~pieces, strjoin(strsplit(Str(Pol(coefficients, 'x)), "x"), name));
    return);
  listput(~pieces, "(0");
  for (i = 0, degree,
    if (coefficients[i + 1] === 0, next);
    listput(~pieces, Str(")+", name, "^", degree - i, "*("));
    vf_write(~pieces, coefficients[i + 1], ~names, ~field));
  listput(~pieces, ")");
}

vf_text_in(p, ~names, ~field) =
{
  my(pieces = List());
  vf_write(~pieces, p, ~names, ~field);
  concat(pieces);
}

\\ With commas between them.
vf_texts(values, ~names, ~field) =
{
  my(texts = vector(#values));
  for (i = 1, #values, texts[i] = vf_text_in(values[i], ~names, ~field));
  strjoin(texts, ",");
}

\\ Of a polynomial over Q.
vf_text(p, vars) =
{
  my(field = vf_field([p]), names = vf_names(vars, field), text = vf_text_in(p, ~names, ~field));
  if (field[1] || #field > 1, vf_fail("a coefficient is not a rational number"));
  text;
}

\\ A t_REAL goes with this many bits, less its trailing zeros: 0.25 goes as it was typed.
vf_real_text(x, bits) =
{
  if (!vf_is_real(x), vf_fail(Str(x, " is not a real number")));
  if (type(x) != "t_REAL", return(Str(x)));
  if (!x, return("0"));
  my(noisy_bits = 8, places = floor((bits - noisy_bits - exponent(x)) * log(2) / log(10)));
  my(mantissa = round(x * 10^places), zeros = valuation(mantissa, 10));
  Str(mantissa / 10^zeros, "e", zeros - places);
}

vf_coordinate(x, bits) =
{
  if (type(x) != "t_COMPLEX", return(vf_real_text(x, bits)));
  my(between = if (imag(x) < 0, "-", "+"));
  Str(vf_real_text(real(x), bits), between, vf_real_text(abs(imag(x)), bits), "*I");
}

vf_bits(x) = if (bitprecision(x) == oo, getlocalbitprec(), bitprecision(x));

vf_bound(bound) =
{
  if (type(bound) != "t_INT" || bound < 1, vf_fail("the bound must be a positive integer"));
  Str(bound);
}

\\ ---- And back

\\ strsplit leaves eight bytes on the stack for each character, which a function's return clears.
vf_split(text, separator) = strsplit(text, separator);

\\ The head of a closure whose parameters are the text's names, and the values to call it with.
vf_scope(vars, generator = 0, field = List([0])) =
{
  my(names = concat([vector(#vars, i, Str("v", i)), ["a"], vector(#field - 1, i, Str("g", i + 1))]));
  [Str("(", strjoin(names, ","), ")->"), concat([vars, [generator], vf_generators(field)])];
}

\\ gp's parser recurses on each plus sign, and each addition copies its result, so a long sum is
\\ halved. A piece that holds a variable does not end inside a bracketed coefficient.
vf_sum(pieces, ~scope) =
{
  my(short_sum = 64, cut = #pieces \ 2 + 1);
  while (cut < #pieces && #vf_split(pieces[cut], "v") == 1, cut++);
  if (#pieces <= short_sum || cut == #pieces,
    return(call(eval(Str(scope[1], strjoin(pieces, " + "))), scope[2])));
  vf_sum(pieces[1..cut], ~scope) + vf_sum(pieces[cut + 1..#pieces], ~scope);
}

\\ A polynomial, or nested lists of them.
vf_value(text, scope) =
{
  my(items = vf_split(text, ", "), values = vector(#items));
  for (i = 1, #items,
    my(opened = vf_split(items[i], "["), closed = vf_split(opened[#opened], "]"));
    if (closed[1] == "", next);
    values[i] = vf_sum(vf_split(strjoin(vf_split(closed[1], " - "), " + -"), " + "), ~scope);
    closed[1] = Str("values[", i, "]");
    opened[#opened] = strjoin(closed, "]");
    items[i] = strjoin(opened, "["));
  eval(strjoin(items, ","));
}

\\ ---- Factoring

\\ Text is the way for a rational function, for generators and for a PARI of another layout, and
\\ writing it names a coefficient that is wrong.
vf_answer(p, vars, over, settings, ~field) =
{
  my(answer = if (vf_shares_variable(vars, field), 0, vf_run_binary(p, vars, over, settings, field)));
  if (!(answer === 0), return(answer));
  my(VF_GOAL_FACTOR = 0, names = vf_names(vars, field), text = vf_text_in(p, ~names, ~field));
  if (!over, return(vf_solve(text, VF_GOAL_FACTOR, field, settings)));
  vf_run(o -> vf_set_field(o, field); vf_job_start_split(text, VF_GOAL_FACTOR, over, o), settings);
}

vf_solve(text, goal, field, settings, take = vf_list) =
{
  vf_run(o -> vf_set_field(o, field); vf_job_start_expr(text, goal, o), settings, "none", take);
}

vf_matrix(rows, columns) = matrix(#rows, columns, i, j, rows[i][j]);

\\ [unit, factor matrix], with coefficients in the field.
vf_product(answer, vars, field) =
{
  my([unit, rows] = vf_value(answer, vf_scope(vars, 0, field)), one = vf_one(field));
  if (!(one === 1), rows = [[one * row[1], row[2]] | row <- rows]);
  [one * unit, vf_matrix(rows, 2)];
}

\\ The second argument of most functions is a method or else, as for factor, a field's element.
vf_method(D) = if (type(D) == "t_STR", D, "auto");
vf_element(D) = if (type(D) == "t_STR", 0, D);

varifact(p, D = "auto", threads = 1, seconds = 0) =
{
  my(vars = variables(p), field = vf_field([p], vf_element(D)));
  my(answer = vf_answer(p, vars, 0, vf_settings(vf_method(D), threads, seconds), ~field));
  my([unit, factors] = vf_product(answer, vars, field));
  if (unit, matreduce(factors), Mat([if (p, unit, p), 1]));
}

\\ [unit, factor matrix, whether it is proved] for rows of values. frame(texts) makes one
\\ expression from the texts of the rows.
vf_compute(rows, frame, goal, D, threads, seconds, prove = 1) =
{
  my(vars = variables(rows), field = vf_field(concat(rows), vf_element(D)));
  my(names = vf_names(vars, field), texts = vector(#rows));
  my(settings = vf_settings(vf_method(D), threads, seconds, , prove));
  for (i = 1, #rows, texts[i] = vf_texts(rows[i], ~names, ~field));
  my([answer, proved] =
    vf_solve(frame(texts), goal, field, settings, job -> [vf_list(job), vf_job_proved(job)]));
  concat(vf_product(answer, vars, field), [proved]);
}

vf_rows(M) =
{
  if (type(M) != "t_MAT" || !#M || #M != #M~, vf_fail("the matrix must be square, and not empty"));
  vector(#M, i, M[i, ]);
}

varifact_det(M, D = "auto", threads = 1, seconds = 0, prove = 0) =
{
  my(VF_GOAL_FACTOR = 0, frame = rows -> Str("det([[", strjoin(rows, "],["), "]])"));
  vf_compute(vf_rows(M), frame, VF_GOAL_FACTOR, D, threads, seconds, prove);
}

\\ The variable travels as one more row, so that it gets its name like the others.
varifact_charpoly(M, v = 'x, D = "auto", threads = 1, seconds = 0, prove = 0) =
{
  my(VF_GOAL_FACTOR = 0, rows = concat(vf_rows(M), [[v]]), vars = variables(rows));
  my(places = [i | i <- [1..#vars], vars[i] === v]);
  if (!#places || vf_place(v, vf_field(concat(rows), vf_element(D))),
    vf_fail("the second argument must be a variable"));
  my(frame = texts -> Str("charpoly([[", strjoin(texts[^#texts], "],["), "]],v", places[1], ")"));
  vf_compute(rows, frame, VF_GOAL_FACTOR, D, threads, seconds, prove);
}

varifact_squarefree(p, D = "auto", threads = 1, seconds = 0) =
{
  my(VF_GOAL_SQUARE_FREE = 2);
  my([unit, parts] = vf_compute([[p]], concat, VF_GOAL_SQUARE_FREE, D, threads, seconds));
  if (unit, parts, Mat([unit, 1]));
}

\\ The product of the factors with this multiplicity.
vf_side(factors, sign) = vecprod([factors[i, 1] | i <- [1..#factors~], factors[i, 2] == sign]);

varifact_gcd(a, b, D = "auto", threads = 1, seconds = 0) =
{
  my(VF_GOAL_GCD = 3, frame = rows -> Str("[", rows[1], "]"));
  my([unit, factors] = vf_compute([[a, b]], frame, VF_GOAL_GCD, D, threads, seconds));
  unit * vf_side(factors, 1);
}

varifact_cancel(a, b, D = "auto", threads = 1, seconds = 0) =
{
  my(VF_GOAL_CANCEL = 1, frame = rows -> Str("(", rows[1], ")/(", rows[2], ")"));
  my([unit, factors] = vf_compute([[a], [b]], frame, VF_GOAL_CANCEL, D, threads, seconds));
  [unit * vf_side(factors, 1), vf_side(factors, -1)];
}

vf_statement(job) =
{
  my(VF_SYNTAX_PLAIN = 0, warnings = vf_copy_string(vf_job_warnings(job)));
  if (warnings != "", foreach (strsplit(warnings, "\n"), line, warning("varifact: ", line)));
  vf_copy_string(vf_job_statement(job, VF_SYNTAX_PLAIN));
}

varifact_text(text, notation = "auto", seconds = 0, prove = 0) =
{
  my(VF_GOAL_FACTOR = 0);
  my(code = vf_choice(notation, ["auto", "letters", "singular", "latex"], "notation") - 1);
  if (type(text) != "t_STR", vf_fail("the text must be a string"));
  vf_run(o -> vf_check(vf_options_set_notation(o, code)); vf_job_start_expr(text, VF_GOAL_FACTOR, o),
    vf_settings("auto", 1, seconds, , prove), "none", vf_statement);
}

\\ Marks every coefficient but the leading 1 as approximate.
vf_inexact(f) =
{
  if (type(f) != "t_POL", return(f));
  my(power = variable(f)^poldegree(f));
  vf_inexact(pollead(f)) * power + 1.0 * (f - pollead(f) * power);
}

\\ The first of 'a, 'a1, 'a2, ... that is named like none of vars and is below them all, as a
\\ t_POLMOD coefficient needs. A name that GP has not seen yet always is.
vf_generator(vars) =
{
  my(taken = Set([Str(v) | v <- vars]));
  for (i = 0, oo,
    my(name = Str("a", if (i, i, "")), generator = eval(Str("'", name)));
    if (setsearch(taken, name), next);
    if (variables(concat(vars, [generator]))[#vars + 1] === generator, return(generator)));
}

vf_in_field(f, minimal) = if (poldegree(minimal) > 1, vf_reduce(f, minimal), f);

vf_reduce(f, minimal) =
{
  if (type(f) != "t_POL", return(f));
  if (variable(f) === variable(minimal), Mod(f, minimal), apply(c -> vf_reduce(c, minimal), f));
}

varifact_over(p, over, figures = getlocalprec(), method = "auto", threads = 1, seconds = 0) =
{
  \\ A t_REAL has whole words of digits. GP shows them all, so all must be right.
  localprec(vf_count(figures, 1, "digits"));
  my(guard_digits = 2);
  my(settings = vf_settings(method, threads, seconds, precision(1.) + guard_digits));
  my(code = vf_choice(over, ["real", "complex", "algebraic"], "over"), exact = over == "algebraic");
  my(vars = variables(p), field = vf_field([p]), answer = vf_answer(p, vars, code, settings, ~field));
  my([unit, rows, rational] = vf_value(answer, vf_scope(vars, if (exact, vf_generator(vars)))));
  my(typed = row -> if (exact, vf_in_field(row[1], row[4]), vf_inexact(row[1])));
  if (unit, vf_matrix([[typed(row), row[2], rational[row[3]]] | row <- rows], 3), Mat([0, 1, 0]));
}

\\ ---- Inexact coefficients

\\ Each t_REAL becomes the fraction that it stands for.
vf_exact(p) =
{
  my(kind = type(p));
  if (kind == "t_POL" || kind == "t_VEC", return(apply(vf_exact, p)));
  if (kind == "t_COMPLEX", return(vf_exact(real(p)) + I * vf_exact(imag(p))));
  if (kind != "t_REAL", return(p));
  my(places = if (p, bitprecision(p) - exponent(p)));
  if (p, round(shiftmul(bitprecision(p, bitprecision(p) + 64), places)) / 2^places);
}

vf_set_nearness(options, tolerance, bound) =
{
  vf_check(vf_options_set_tolerance_text(options, vf_real_text(1.0 * tolerance, 64)));
  if (!(bound === 0), vf_check(vf_options_set_max_denominator(options, vf_bound(bound))));
}

varifact_within(p, tolerance, over = "real", bound = 0, goal = "factor", seconds = 0) =
{
  my(code = vf_choice(over, ["real", "complex"], "over"));
  my(task = vf_choice(goal, ["factor", "cancel", "squarefree", "gcd"], "goal") - 1);
  my(parts = if (type(p) == "t_RFRAC", [component(p, 1), component(p, 2)], type(p) == "t_VEC", p, [p]));
  if (!#parts || goal != "gcd" && #parts > 2, vf_fail("a vector must be [numerator, denominator]"));
  if (!vf_is_real(tolerance), vf_fail("the tolerance must be a real number"));
  my(vars = variables(parts), values = vf_exact(parts), field = vf_field(values));
  my(names = vf_names(vars, field), texts = vector(#values));
  for (i = 1, #values, texts[i] = Str("(", vf_text_in(values[i], ~names, ~field), ")"));
  my(text = if (goal == "gcd", Str("[", strjoin(texts, ","), "]"), strjoin(texts, "/")));
  my(start = o -> vf_set_field(o, field); vf_set_nearness(o, tolerance, bound);
    vf_job_start_split(text, task, code, o));
  my(answer = vf_run(start, vf_settings("auto", 1, seconds, getlocalprec())));
  my([unit, rows, distance] = vf_value(answer, vf_scope(vars)));
  [unit, vf_matrix(rows, 2), distance];
}

\\ ---- Exact values from approximate ones

varifact_rational(x, bound, seconds = 0) =
{
  my(decimal = vf_real_text(x, vf_bits(x)), most = vf_bound(bound));
  eval(vf_run(o -> vf_job_start_recover(decimal, most, o), vf_settings("auto", 1, seconds)));
}

varifact_through(monomials, vars, points, bound = 0, seconds = 0) =
{
  my(pattern = vf_text(vecsum(monomials), vars), most = if (bound === 0, "", vf_bound(bound)));
  my(bits = vf_bits(points), settings = vf_settings("auto", 1, seconds, getlocalprec()));
  my(text = strjoin([strjoin([vf_coordinate(x, bits) | x <- point], ",") | point <- points], ";"));
  my(answer = vf_run(o -> vf_job_start_points(pattern, text, most, o), settings));
  vf_value(answer, vf_scope(vars)) * if (bound, 1, 1.0);
}

{
addhelp(varifact, Str("varifact(p, {D}, {threads = 1}, {seconds = 0}): the factor matrix of a ",
  "polynomial or rational function over the field of its coefficients. D is an element of a ",
  "larger field, or the method \"auto\", \"interpolation\" or \"symbolic\"."));
addhelp(varifact_det, Str("varifact_det(M, {D}, {threads}, {seconds}, {prove = 0}): [unit, factor ",
  "matrix, proved] for the determinant of M, which is not expanded."));
addhelp(varifact_charpoly, Str("varifact_charpoly(M, {v = 'x}, {D}, {threads}, {seconds}, {prove = 0}): ",
  "like varifact_det, for the characteristic polynomial det(v - M)."));
addhelp(varifact_squarefree, Str("varifact_squarefree(p, {D}, {threads}, {seconds}): like varifact, ",
  "with one square-free factor for each multiplicity."));
addhelp(varifact_gcd, "varifact_gcd(a, b, {D}, {threads}, {seconds}): the GCD of two polynomials.");
addhelp(varifact_cancel, Str("varifact_cancel(a, b, {D}, {threads}, {seconds}): [numerator, ",
  "denominator] of a/b in lowest terms."));
addhelp(varifact_text, Str("varifact_text(text, {notation = \"auto\"}, {seconds = 0}, {prove = 0}): ",
  "the factored form of pasted text, as a string. notation may be \"letters\", \"singular\" or ",
  "\"latex\"."));
addhelp(varifact_over, Str("varifact_over(p, over, {digits}, {method}, {threads}, ",
  "{seconds}): the factors of p over \"real\", \"complex\" or \"algebraic\" numbers, as rows ",
  "[factor, multiplicity, the rational factor that it divides]. digits is the current ",
  "precision by default."));
addhelp(varifact_within, Str("varifact_within(p, tolerance, {over = \"real\"}, {bound}, {goal = ",
  "\"factor\"}, {seconds}): [unit, factor matrix, distance] for a product within the tolerance of p, ",
  "which may have real coefficients. goal may be \"cancel\", \"squarefree\" or \"gcd\"."));
addhelp(varifact_rational, Str("varifact_rational(x, bound, {seconds}): the fraction with a ",
  "denominator up to bound that the real number x approximates."));
addhelp(varifact_through, Str("varifact_through(monomials, vars, points, {bound}, {seconds}): the ",
  "polynomial with these monomials that vanishes at the points. With a bound on their ",
  "denominators, its coefficients are fractions."));
}
