\\ Tests of the installed varifact.gp, which gp has read before this file. They print only failures.

check(holds, what) = if (!holds, error("failed: ", what));
same(actual, expected) = check(actual === expected, Str(actual, " is not ", expected));
near(actual, expected, places) = check(abs(actual - expected) < 10^-places, Str(actual));

fails(work, words) =
{
  my(got = iferr(work(); "no error", failure, Str(failure)));
  foreach (["varifact: ", words], part, check(#strsplit(got, part) > 1, Str(got, " lacks ", part)));
}

lead(p) =
{
  if (type(p) == "t_RFRAC", return(lead(numerator(p)) / lead(denominator(p))));
  if (type(p) == "t_POL", lead(pollead(p)), p);
}

\\ GP's matrix leaves out the constant.
multiplies_back(p, M) = my(q = factorback(M)); check(q * lead(p) == p * lead(q), "the product");

install("getpid", "i");

\\ Read by gp itself, which blocks all signals for a moment when it starts another program.
process(field) =
{
  foreach (readstr("/proc/self/status"), line,
    my(parts = strsplit(line, ":\t"));
    if (parts[1] == field, return(eval(parts[2]))));
}

ctrl_c_soon() = system(Str("(sleep 1; kill -INT ", getpid(), ") &"));

\\ Far too slow to factor for a test to see the end of it.
endless() = (x^40000 + x^39999 + 3*x^17 + x + 1) * (x^40 + 7*x^11 + 5);

test_like_factor() =
{
  foreach ([0, 0*x, 0*y, 6 + 0*x, x, 6*x^2 - 6, x^12 - 1, -x/2 * (y - x)^2 * (x^2 + y) * (y + 1),
            (x + 10^50) * (3*x - 2) * (x - 7) * (x^2 - 3), (x^2 - y^2) / 2 / (x + 2*y)^2,
            x^2/y - y, -1 / (x^2 - 1), (x - 1) * (x^2 + 1) / (x + 3) / (x^3 + 2)], p,
    same(simplify(varifact(p)), matreduce(simplify(factor(p)))));
  same(varifact(6), matrix(0, 2));
  foreach ([(x^2 - y^2) / z / (x + y/z), x/y + 1/z/(y + 1) + x^2 * (y/z + 1),
            (x/y + 1/2) / (x/z + 1)], p,
    multiplies_back(p, varifact(p)));
  same(varifact((x/y + 1) / (x/y - 1)), [x - y, -1; x + y, 1]);
  same(varifact_text("F = x2/y-y", "singular"), "F = (x - y)*(x + y)/y");
  fails(() -> varifact_text("1/(x - x)"), "division by zero");
}

test_seeded() =
{
  my(piece = () -> sum(i = 1, 4, (random(19) - 9) * x^random(3) * y^random(2)) + 11);
  setrand(1);
  for (run = 1, 30,
    my(p = piece() * piece() * piece()^random(3) / (1 + random(5)), M = varifact(p));
    multiplies_back(p, M);
    same(vecsort(M[, 2]), vecsort(factor(p)[, 2]));
    same(varifact(p, "symbolic", 2, 600), M));
}

\\ The same monic factors, in any order.
same_factors(ours, theirs) =
{
  check(#ours~ == #theirs~, Str(ours, " is not like ", theirs));
  for (i = 1, #theirs~,
    my(row = [theirs[i, 1] / lead(theirs[i, 1]), theirs[i, 2]]);
    check(#[j | j <- [1..#ours~], ours[j, ] == row] == 1, Str(ours, " lacks ", row)));
}

field_elements() =
{
  [Mod(1, 2), Mod(3, 7), Mod(1, 2^89 - 1), ffgen(2^5, 'x), ffgen(7^2, 'g), ffgen(5, 'g), I,
   Mod('t, 't^3 - 2), Mod(Mod(1, 3) * 't, 't^2 + 1)];
}

test_fields() =
{
  setrand(1);
  foreach (field_elements(), D,
    my(piece = w -> x^2 + sum(i = 1, 3, random(9) * D^random(3) * x^random(2) * w^random(2)));
    my(p = D^0 * piece(1)^2 * piece(1) * piece(1), q = x^12 - 2 * x^6 + 4);
    same_factors(varifact(p * q), factor(p * q));
    same_factors(varifact(q, D), factor(q * D^0, D));
    my(f = piece(y), g = piece(y) * y + 1, M = varifact(f^2 * g));
    multiplies_back(f^2 * g, M);
    check(#M~ >= 2 && type(lead(M[1, 1])) == type(D^0), Str(M));
    check(varifact_gcd(f * g, f * y) == f && varifact_gcd(0, 0, D) == 0, "the GCD");
    check(varifact_cancel(f * g, f * y) == [g, y], "lowest terms");
    check(varifact_squarefree(y^2 * g, D) == [g / lead(g), 1; y, 2], "square-free parts"));
  foreach (['t^2 - 2, 't^3 - 't - 1, 't^4 + 1], T,
    my(p = subst(T, 't, x) * (x^4 - 4));
    same_factors(varifact(p, Mod('t, T)), nffactor(T, p)));
}

test_field_cases() =
{
  my(low = varlower("low"), root = Mod(low, low^2 - 2), fourth = Mod(y, y^2 - root));
  same(#varifact(x^4 - 2, fourth)~, 3);
  multiplies_back(x^4 - 2, varifact(x^4 - 2, fourth));
  same(#varifact((x^4 - 4) * root, I)~, 4);
  same(varifact(x^2 + y^2, Mod(1, 2)), Mat([Mod(1, 2) * (x + y), 2]));
  same(varifact(5 * x, Mod(1, 5)), Mat([Mod(0, 5), 1]));
  same(varifact(Mod(1, 5) / x^2), Mat([Mod(1, 5) * x, -2]));
  same(varifact_cancel(2 * x^2 - 2, 3 * x * y + 3 * y), [2/3 * (x - 1), y]);
  near(polcoef(varifact_over(I * x + 2, "complex")[1, 1], 0), -2 * I, 30);
  fails(() -> varifact(Mod(1, 6) * x), "not a prime");
  fails(() -> varifact(Mod(1, 3) * x, Mod(1, 5)), "moduli differ");
  fails(() -> varifact(x + root, Mod(low, low^2 - 3)), "moduli differ");
  fails(() -> varifact(x + ffgen(4), ffgen(8)), "moduli differ");
  fails(() -> varifact(x, Mod('t, 't^2 - 1)), "reducible");
  fails(() -> varifact(x, 0.5), "not a rational number");
  fails(() -> varifact_over(x + Mod(1, 3), "real"), "modulus");
  fails(() -> varifact_over(x + root, "real"), "which of its roots");
  fails(() -> varifact_cancel(x, 0), "division by zero");
}

\\ The variable of a t_POLMOD is a number also outside it.
test_field_variable() =
{
  my(i = Mod(y, y^2 + 1), low = varlower("lower"), root = Mod(low, low^2 - 2));
  same_factors(varifact(x^2 - 2*y, i), factor(x^2 - 2*y, i));
  same_factors(varifact(Pol([i^0, 0, -2*y])), factor(x^2 - 2*y, i));
  same_factors(varifact(Pol([y, 0, 2 * i^0])), factor(x^2 - 2*y, i));
  same(#varifact(x^2 - low, Mod(y, y^2 - root))~, 2);
  same(#varifact(x^2 + y, Mod(Mod(1, 3) * y, y^2 + 1))~, 2);
  same(#varifact(x^2 - y, ffgen(9, 'y))~, 1);
  check(varifact_gcd(x^2 + 1, x - y, i) == x - i, "the GCD");
  check(varifact_cancel(x^2 + 1, x - y, i) == [x + i, 1], "lowest terms");
  check(varifact_squarefree(x^2 + 2*x*y - 1, i) == Mat([x + i, 2]), "square-free parts");
  same(#varifact_det([x, y; y, -4*x*y^2], i)[2]~, 2);
  same(#varifact(i)~, 0);
  fails(() -> varifact(x / (y^2 + 1), i), "division by zero");
  my(cube = Mod(x, x^3 - 2));
  foreach ([() -> varifact(x^3 - 2, cube), () -> varifact(1 / (x + y), cube),
            () -> varifact_gcd(y, x, cube), () -> varifact_det([x, 1; 1, y], cube)],
           work, fails(work, "main variable x"));
}

test_determinants() =
{
  foreach ([1, 1/z, Mod(1, 5), ffgen(4, 'g), I, Mod('t, 't^2 - 2)], c,
    my(M = c * matrix(3, 3, i, j, [x, y, c][abs(i - j) + 1]), [unit, F, proved] = varifact_det(M));
    check(proved && unit * factorback(F) == matdet(M), Str(M)));
  same(varifact_det([x, y; -y, x], I), [1, [x - I*y, 1; x + I*y, 1], 1]);
  same(varifact_det([x, y; x, y])[1], 0);
  foreach ([[2, 1, 0; 1, 2, 0; 0, 0, 3/2], [y, 1, 0; 1, y, 2; I, 0, 3], Mod([1, 2; 3, 4], 5)], A,
    my([unit, F, proved] = varifact_charpoly(A));
    check(proved && unit * factorback(F) == charpoly(A), Str(A)));
  same(varifact_charpoly([0, x; x, 0], y), [-1, [x - y, 1; x + y, 1], 1]);
  fails(() -> varifact_charpoly([1, 2; 3, 4], x + 1), "must be a variable");
  my(nodes = vector(7, i, varlower(Str("n", i))), M = matrix(7, 7, i, j, nodes[i]^(j - 1)));
  my([unit, F, proved] = varifact_det(M));
  same([#F~, proved], [21, 0]);
  same(varifact_det(M, , , , 1), [unit, F, 1]);
  same(unit * factorback(substvec(F, nodes, primes(7))), matdet(substvec(M, nodes, primes(7))));
  foreach ([Mat([x, y]), [;], x], shape, fails(() -> varifact_det(shape), "square"));
  fails(() -> varifact_det(M, , , , 2), "prove must be");
}

test_names() =
{
  my(high = varhigher("x"), odd = varlower("1 + sin"));
  my(many = vector(300, i, varlower(Str("t", i))));
  foreach ([[high, x], [odd, 'v1], ['v2, 'a]], pair,
    my(p = pair[1]^2 - 4*pair[2]^2, M = varifact(p));
    same(M[, 2], [1, 1]~);
    multiplies_back(p, M));
  same(varifact(vecsum(many) * many[300]^2), [many[300], 2; vecsum(many), 1]);
  local(v1 = 5, a = 7, values = 9);
  same(varifact(x^2 - 1), [x - 1, 1; x + 1, 1]);
}

test_large() =
{
  my(quadrics = paper_factors(), p = vecprod(quadrics), M = varifact(p));
  same(terms(p), 46376);
  same(M[, 2], vectorv(15, i, 1));
  multiplies_back(p, M);
  \\ As large a factor has to come back, too.
  multiplies_back(p + 1, varifact(p + 1));
}

\\ The library reads GP's own form of p as it does the text.
test_binary() =
{
  my(settings = vf_settings("auto", 1, 0));
  foreach ([0, 0*y, -5/3, x, x^1000 * z - z, (x + 0*y) * (z^2 - 1/4), (2^64*x - y) * (x - 2^63),
            (x*w - 3^200/7^90) * (y^2 - 2^128 + 1), Pol([1, 0*y, 0, y^0])], p,
    my(vars = variables(p), text = vf_text(p, vars));
    same(vf_run_binary(p, vars, 0, settings), vf_run(o -> vf_job_start_expr(text, 0, o), settings)));
  foreach ([[x + 0.5, [x]], [x/y, [x, y]], [x + y, [x]], [x + y, [y, x]], [x, [2]], [x, x],
            [List([x]), [x]], ["x", []]], pair,
    same(vf_run_binary(pair[1], pair[2], 0, settings), 0));
  fails(() -> vf_run(o -> vf_job_start_pari(0, 0, o), settings), "NULL");
}

test_failures() =
{
  foreach ([x^2 - 0.5, x + 0.5*I*y, x + quadgen(5), [x], x + O(x^2), "x"], p,
    fails(() -> varifact(p), "not a rational number"));
  fails(() -> varifact(x, "fast"), "method must be one of");
  fails(() -> varifact((x^600 + y + 1) * (y^500 + x + 2), "interpolation"), "out of reach");
  fails(() -> varifact(x, , -1), "threads must be");
  fails(() -> varifact(x, , , -1), "seconds must be");
  fails(() -> varifact(endless(), , , 0.05), "0.05 s");
  fails(() -> varifact_over(x, "rational"), "over must be one of");
  fails(() -> varifact_over(x, "real", 10^6), "number of digits");
  fails(() -> varifact_over(x, "real", 0), "digits must be");
  fails(() -> varifact_rational(sqrt(2), 1000), "no fraction");
  fails(() -> varifact_through([x^2, y^2, 1], [x, y], [[1, 2]]), "more than one");
  fails(() -> varifact_through([x, y], [x], [[1]]), "y is not among");
}

test_within() =
{
  my(f = x + Pi * y - 1/3, g = x^2 + exp(1) * y + 2, [unit, M, distance] = varifact_within(2. * f^2 * g, 1e-30));
  same(M[, 2], [2, 1]~);
  check(distance < 1e-35, "the distance");
  near(norml2(unit * factorback(M) - 2 * f^2 * g), 0, 68);
  near(norml2(varifact_within([f * g, f * (x - y)], 1e-30, , , "gcd")[2][1, 1] - f), 0, 68);
  same(varifact_within([x^2 - 0.11111, x^2 + 0.66667*x + 0.11111], 1e-4, , 9)[1..2],
    [1, [x - 1/3, 1; x + 1/3, -1]]);
  same(varifact_within((x + 0.5*I)^2, 1/10^9, "complex", 9)[2], Mat([x + I/2, 2]));
  same(varifact_within((x - 1)^2 / (x + 0.25), 1e-9, , 9)[2], [x - 1, 2; x + 1/4, -1]);
  same(varifact_over(x / (x^2 - 2), "real")[, 2], [1, -1, -1]~);
  fails(() -> varifact_within(x, 2), "tolerance");
  fails(() -> varifact_within(x + Mod(1, 3), 0.1), "modulus");
  fails(() -> varifact_within(x + 1.5*I, 0.1), "not real");
}

test_over() =
{
  my(M = varifact_over(3 * (x^4 - 2*y^4)^2 * (x + 1), "real", 60));
  same(M[, 2..3], [1, x + 1; 2, x^4 - 2*y^4; 2, x^4 - 2*y^4; 2, x^4 - 2*y^4]);
  localprec(100);
  near(substvec(M[2, 1], [x, y], [0, 1]), -2^(1/4), 58);
  near(polcoef(varifact_over(x^2 + x + 1, "complex", 99)[1, 1], 0), (1 - sqrt(-3)) / 2, 98);
  same(#varifact_over(x^2 - y^2 + 1/10^40, "complex")~, 1);
  same(varifact_over(0, "real"), Mat([0, 1, 0]));
  same(#varifact_over(5, "algebraic")~, 0);

  \\ Long sums with bracketed coefficients.
  my(f = (x + y + z + 1)^7 + (1 - 2*I) * (x - 2*y + z + 3)^6, p = f * conj(f));
  check(Set(round(varifact_over(p, "complex")[, 1])) == Set([f, conj(f)]), "conjugates");
  foreach ([p, x^3 - 2 * 'a^3], g,
    my(exact = varifact_over(g, "algebraic")[1, 1]);
    my(field = substvec(exact, [x, y, z, 'a], [0, 1, 0, 1]).mod);
    check(polresultant(field, liftpol(exact), variable(field)) == g, "the norm"));
}

\\ Every digit that GP holds is right, and it holds as many as were asked for.
test_precision() =
{
  foreach ([5, 19, 38, 100, 1000], figures,
    my(given = varifact_over(x^2 - 2, "real", figures));
    localprec(figures);
    foreach ([given, varifact_over(x^2 - 2, "real")], M,
      my(root = polcoef(M[2, 1], 0));
      same(precision(root), precision(1.));
      check(abs(root - sqrt(2)) <= 2^(1 - bitprecision(root)), Str(root))));
}

test_generator() =
{
  my(exact = varifact_over(x^2 + y^2, "algebraic")[1, 1]);
  same(subst(lift(exact), 'a, I), x - I*y);
  \\ Here 'a is taken, and then it is above a variable.
  foreach ([['a, 'a1], ['newer, 'a2]], pair,
    exact = varifact_over(x^2 + pair[1]^2, "algebraic")[1, 1];
    check(subst(lift(exact), pair[2], I) == x - I * pair[1], Str(exact)));
}

test_approximate() =
{
  my(points = [[sqrt(2), 0], [1, sqrt(3)]]);
  same(varifact_rational(-3.1415929, 1000), -355/113);
  same(varifact_rational(1.0 * 10^5 / (10^9 + 7), 10^10), 10^5 / (10^9 + 7));
  same(varifact_rational(0.0, 5), 0);
  same(varifact_through([x^2, y^2, 1], [x, y], points, 100), x^2 + y^2/3 - 2);
  same(varifact_through([x^2, y^2, 1], [y, x], points, 100), x^2/3 + y^2 - 2);
  same(varifact_through([x^2, x, 1], [x], [[1/2 - I]], 9), x^2 - x + 5/4);
  same(varifact_through([x^2, y^2, 1], [x, y], [[1/3, 2.38047614285], [1, 1.73205080757]], 100),
    x^2 + y^2/3 - 2);
  same(varifact_through([x, 1], [x], [[1 / 3^100]], 3^100), x - 1 / 3^100);
  same(varifact_through([x, y, 1], [x, y], [[1.125, 0], [0, 1/1001]], 10^5), x + 9009/8*y - 9/8);
  near(substvec(varifact_through([x^2, y^2, 1], [x, y], points), [x, y], [0, 1]), -5/3, 30);
}

is_idle() = same([process("Threads"), process("SigBlk")], [1, 0]);

test_alarm_stops_the_job() =
{
  same(errname(alarm(1, varifact(endless()))), "e_ALARM");
  is_idle();
}

\\ After an interrupt, for a wrapper that has no signal masks.
test_abandoned_job() =
{
  check(!vf_has_signals && vf_held[1], "the job is still held");
  for (look = 1, 600, if (process("Threads") > 1, system("sleep 0.1")));
  is_idle();
  test_like_factor();
  test_failures();
  same(vf_held, [0, 0]);
}

run() =
{
  foreach ([test_generator, test_like_factor, test_seeded, test_fields, test_field_cases,
            test_field_variable, test_determinants, test_names, test_large, test_failures,
            test_binary, test_over, test_within, test_precision, test_approximate,
            test_alarm_stops_the_job],
           test, test());
  print("passed");
}
