# Checks an installed varifact in Maple:  maple -q PREFIX/share/varifact/selftest.mpl
# In a release's Maple folder, start Maple in that folder.
# It ends with "varifact: all checks passed", or with an error that names the checks that failed.

read "@SCRIPTS@/Varifact.mpl":

VarifactSelfTest := proc()
    local x, y, z, failed, Expect, Same, Near, Agrees, Refuses, p, points, result, r, M, i, j;
    Digits := 60;
    failed := [];

    Expect := proc(what, holds)
        if holds <> true then failed := [op(failed), what]; end if;
    end proc;

    Same := proc(a, b)
        return evalb(normal(a - b) = 0);
    end proc;

    Near := proc(a, b, places)
        return evalb(abs(evalf(a - b)) < 10^(-places));
    end proc;

    # The same product and the same multiplicities as Maple's own.
    Agrees := proc(f, ours)
        local row;
        return evalb(Same(f, ours[1] * mul(row[1]^row[2], row = ours[2])) and
            sort([seq(row[2], row = ours[2])]) = sort([seq(row[2], row = factors(f)[2])]));
    end proc;

    # The call fails, and for the reason that these words give.
    Refuses := proc(words, f, inputs)
        try
            f(op(inputs));
        catch:
            return evalb(SearchText(words, StringTools:-FormatMessage(lastexception[2 .. -1])) > 0);
        end try;
        return false;
    end proc;

    for p in [expand(-3/4 * (x - y)^2 * (x^2 + y*z + 1)), (x^2 - y^2) / (2*x + 2*y)^3 / z,
            expand((x[1] + 10^40 * x[2]) * (x[1] - y)), 1/x - x, 5/7] do
        Expect(p, Agrees(p, Varifact:-Factors(p)));
        Expect(p, Same(p, Varifact:-Factor(p)));
    end do;
    result := Varifact:-Factors(sin(x)^2 - Pi^2);
    Expect("sin and Pi", evalb(nops(result[2]) = 2 and
        Same(result[1] * result[2][1][1] * result[2][2][1], sin(x)^2 - Pi^2)));
    Expect("a root", evalb(Varifact:-Factors(x - 2*x^(1/2)*z + z^2)[2][1][2] = 2));
    Expect("exp", evalb(nops(Varifact:-Factors(exp(2*x) - 1)[2]) = 2));
    Expect("text", evalb(Varifact:-FactorText("F := xy^2 - x", 'notation' = "letters") =
        "F := (y - 1)*(y + 1)*x"));
    Expect("zero", evalb(Varifact:-Factors(0) = [0, []]));
    Expect("a list", evalb(Varifact:-Factor([x^2 - 1, x^2 = x^2 + 2*x + 1]) =
        [(x - 1) * (x + 1), x^2 = (x + 1)^2]));

    p := expand((x^2 + y*z + 1) * (x*y + z^2 + x + 3));
    Expect("symbolic", Agrees(p, Varifact:-Factors(p, 'method' = "symbolic", 'threads' = 2)));
    Expect("interpolation", Agrees(p, Varifact:-Factors(p, 'method' = "interpolation")));
    Expect("a time limit",
        Refuses("time limit", Varifact:-Factors, [x^40000 + x^39999 + 3*x^17 + x + 1,
            'timelimit' = 0.05]));
    Expect("a float", Refuses("rational", Varifact:-Factors, [x^2 - 0.5]));
    Expect("an unknown option", Refuses("invalid input", Varifact:-Factors, [x, 'colour' = 5]));
    Expect("another reason", not Refuses("time limit", Varifact:-Factors, [x^2 - 0.5]));

    Expect("a modulus", evalb(Varifact:-Factors(3*x^2 + 3*y^2, 'modulus' = 5) =
        [3, [[x + 2*y, 1], [x + 3*y, 1]]]));
    Expect("residues", evalb(Varifact:-Factor(3*x + 7, 'modulus' = 5) = 3*x + 2));
    Expect("no prime", Refuses("not a prime", Varifact:-Factor, [x, 'modulus' = 6]));
    r := RootOf(y^2 + y + 1, y);
    Expect("four elements", evalb(Varifact:-Factor(x^2 + x + 1, r, 'modulus' = 2) =
        (x + r) * (x + r + 1)));
    Expect("RootOf", evalb(Varifact:-Factors(r * (x^3 - 1)) =
        [r, [[x - 1, 1], [x - r, 1], [x + r + 1, 1]]]));
    r := RootOf(y^2 - RootOf(z^2 - 2, z), y);
    Expect("a tower", evalb(nops(Varifact:-Factors(x^4 - 2, r)[2]) = 3));
    for r in [RootOf(y^2 - 2, y, 1.41), RootOf(y^2 - 2, y, 'index' = 1)] do
        Expect(r, evalb(Varifact:-Factor(x^2 - 2, r) = (x - r) * (x + r)));
    end do;
    Expect("I", evalb(Varifact:-Factors(I*x^2 + I) = [I, [[x - I, 1], [x + I, 1]]]));
    Expect("radicals", evalb(Varifact:-Factor(x^4 - 4, {2^(1/2), I}) =
        (x - 2^(1/2)) * (x + 2^(1/2)) * (x - I*2^(1/2)) * (x + I*2^(1/2))));
    Expect("no extension", Refuses("extension must", Varifact:-Factor, [x, y]));
    Expect("lowest terms", evalb(Varifact:-Cancel((x^2 - 2) / (x + 2^(1/2))) = x - 2^(1/2)));
    Expect("a GCD", evalb(Varifact:-Gcd([x^2 + 1, x + 2], 'modulus' = 5) = x + 2));
    Expect("square-free", evalb(Varifact:-SquareFree(x^2 + y^2, 'modulus' = 2) = [1, [[x + y, 2]]]));

    Expect("Det", evalb(Varifact:-Factor(Det(Matrix([[x, y], [y, x]]))) = (x - y) * (x + y)));
    Expect("Charpoly", Same(Varifact:-Factor(Charpoly(Matrix([[y]]), x)), x - y));
    Expect("main", evalb(Varifact:-Factors(x - y, 'main' = y) = [-1, [[y - x, 1]]]));
    Expect("Resultant", Same(Varifact:-Factor(Resultant(x^2 - y^2, x - z, x)), z^2 - y^2));
    Expect("Discrim", Same(Varifact:-Factor(Discrim(x^2 - y*z, x)), 4*y*z));
    M := Matrix([seq([seq(x[i]^j, j = 0 .. 6)], i = 1 .. 7)]);
    result := Varifact:-Factors(Det(M), 'prove' = true);
    Expect("a proof", Varifact:-Proved() and nops(result[2]) = 21);

    result := Varifact:-FactorsOver(2^(1/2) * x^2 - 2, "real");
    Expect("real radicals", evalb(result[1] = 2^(1/2) and nops(result[2]) = 2));
    result := Varifact:-FactorsOver(x^4 - 2*y^4, "real");
    Expect("real", evalb(nops(result[2]) = 3 and Same(result[2][1][3], x^4 - 2*y^4)));
    result := Varifact:-FactorsOver(3 * (x^2 + 2)^2, "complex", 'digits' = 40);
    Expect("complex", evalb(result[1] = 3 and nops(result[2]) = 2 and result[2][1][2] = 2));
    Expect("digits", Near(abs(Im(subs(x = 0, result[2][1][1]))), 2^(1/2), 38));
    result := Varifact:-FactorsOver(x^2 - 2, "algebraic");
    Expect("algebraic", Same(evala(subs(x = 0, result[2][1][1])^2), 2));
    result := Varifact:-FactorsOver(x / (x^2 - 2), "real");
    Expect("poles", evalb(nops(result[2]) = 3 and result[2][3][2] = -1));

    result := Varifact:-FactorsWithin(x^2 + 0.66667*x*y + 0.11111*y^2, 0.0001);
    Expect("a near square", evalb(result[2][1][2] = 2 and result[3] < 0.00001));
    Expect("its digits", Near(subs([x = 0, y = 1], result[2][1][1]), 1/3, 4));
    result := Varifact:-FactorsWithin([x^2 + 0.11111, x*y + 0.33333*I*y], 1/10^4, "complex",
        'goal' = "gcd", 'maxdenominator' = 9);
    Expect("a near GCD", Same(result[2][1][1], x + I/3));
    Expect("no tolerance", Refuses("tolerance", Varifact:-FactorsWithin, [x, 2]));

    Expect("a fraction", evalb(Varifact:-RecoverRational(-3.1415929, 1000) = -355/113));
    Expect("no fraction", Refuses("no fraction", Varifact:-RecoverRational, [1.41421356237, 1000]));
    p := [[x^2, y^2, 1], [x, y], [[1.41421356237, 0], [1, 1.73205080757]]];
    Expect("points", Same(Varifact:-PolynomialThrough(op(p), 100), x^2 + y^2/3 - 2));
    Expect("decimals", Near(subs([x = 0, y = 1], Varifact:-PolynomialThrough(op(p))), -5/3, 7));
    Expect("complex points",
        Same(Varifact:-PolynomialThrough([x^2, x, 1], [x], [[1/2 - I]], 9), x^2 - x + 5/4));
    Expect("too few points",
        Refuses("more than one", Varifact:-PolynomialThrough, [p[1], p[2], [[1, 2]]]));
    for points in [[[HFloat(evalf(2^(1/2))), 0], [1, HFloat(evalf(3^(1/2)))]],
            [[HFloat(1.41421356237), HFloat(0.0)], [HFloat(-1.0), HFloat(1.73205080757)]],
            [[2^(1/2), 0], [1/3, 2.38047614285], [2, I * 6^(1/2)]],
            [[2^(1/2), 0], [1/3, (17/3)^(1/2)], [0.5, 21^(1/2) / 2]]] do
        Expect(points,
            Same(Varifact:-PolynomialThrough(p[1], p[2], points, 100), x^2 + y^2/3 - 2));
    end do;
    Expect("a hardware float", evalb(Varifact:-RecoverRational(HFloat(evalf(1/3)), 10^6) = 1/3));
    Expect("a long fraction",
        Same(Varifact:-PolynomialThrough([x, 1], [x], [[3^(-200)]], 3^200), x - 3^(-200)));

    if failed <> [] then error "these checks failed: %1", failed; end if;
    printf("varifact: all checks passed\n");
end proc:

VarifactSelfTest():
