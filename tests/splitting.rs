//! Factors over R, C and number fields, through the public interface.

use varifact::{ErrorKind, Options, Over, Polynomial, Splitting, Syntax, recover_rational};

fn poly(text: &str) -> Polynomial {
    text.parse().unwrap()
}

fn split(text: &str, over: Over, digits: u32) -> Splitting {
    let [first, second] = [0, 1].map(|seed| {
        let options =
            Options::new().digits(digits).seed(seed).portable(seed == 1).threads(1 + seed as usize);
        poly(text).factor_over(over, &options).unwrap()
    });
    assert_eq!(first.to_string(), second.to_string());
    first
}

fn shown(text: &str, over: Over, digits: u32) -> String {
    split(text, over, digits).to_string()
}

#[test]
fn complex_factors_leave_out_zero_parts() {
    assert_eq!(shown("x^2+y^2", Over::Complex, 30), "(x - I*y)*(x + I*y)");
    assert_eq!(
        shown("3*x^3*(x^2+x+1)^2", Over::Complex, 4),
        "3*x^3*(x + (0.5 - 0.866*I))^2*(x + (0.5 + 0.866*I))^2"
    );
    assert_eq!(
        shown("(x+z)^2+2*(y-1)^2", Over::Complex, 5),
        "(x - 1.4142*I*y + z + 1.4142*I)*(x + 1.4142*I*y + z - 1.4142*I)"
    );
    assert_eq!(shown("0", Over::Complex, 5), "0");
    assert_eq!(shown("-3/4", Over::Real, 5), "-3/4");
}

#[test]
fn real_factors_multiply_conjugates() {
    assert_eq!(shown("x^4+1", Over::Real, 6), "(x^2 - 1.41421*x + 1)*(x^2 + 1.41421*x + 1)");
    // The terms in y*z cancel between the real and the imaginary parts.
    assert_eq!(shown("(x+y+z)^2+(y-z)^2", Over::Real, 6), "x^2 + 2*x*y + 2*x*z + 2*y^2 + 2*z^2");
    assert_eq!(split("x^4-2*y^4", Over::Real, 15).factors().len(), 3);
}

#[test]
fn no_tolerance_decides_a_count_or_a_zero() {
    assert_eq!(shown("x^2-y^2+1/10^40", Over::Complex, 15), "x^2 - y^2 + 1e-40");
    assert_eq!(
        shown("(x-1/10^50)^2+y^2", Over::Complex, 15),
        "(x - I*y - 1e-50)*(x + I*y - 1e-50)"
    );
    assert_eq!(
        shown("(x-1)^2+1/10^80", Over::Complex, 3),
        "(x + (-1 - 1e-40*I))*(x + (-1 + 1e-40*I))"
    );
    assert_eq!(split("(x-1)^2-2/10^80", Over::Real, 3).factors().len(), 2);
}

#[test]
fn a_thousand_digits_are_right() {
    let result = split("x^2-2*y^2", Over::Real, 1000);
    let root = result.factors()[1].polynomial.terms().nth(1).unwrap().coefficient;
    let scale = num_bigint::BigInt::from(10).pow(999);
    let rounded = ((&scale * &scale * 8u8).sqrt() + 1) / 2;
    assert_eq!(root, num_rational::BigRational::new(rounded, scale));
}

#[test]
fn roots_of_unity_are_those_of_any_other_polynomial() {
    // Doubling the variable hides that a polynomial is cyclotomic, and halves its roots.
    for (order, digits) in [(4, 1), (97, 15), (105, 60), (360, 15)] {
        let [own, halved] =
            [1, 2].map(|c| split(&format!("({c}*x)^{order} - 1"), Over::Complex, digits));
        assert_eq!((own.factors().len(), halved.factors().len()), (order, order));
        let root = |factor: &varifact::SplitFactor| {
            let part = |imaginary| {
                let mut terms = factor.polynomial.terms();
                terms
                    .find(|term| term.exponents == [imaginary, 0])
                    .map(|term| term.coefficient)
                    .unwrap_or_default()
            };
            [part(0), part(1)]
        };
        let [mut own, mut halved] =
            [own, halved].map(|all| Vec::from_iter(all.factors().iter().map(root)));
        own.sort();
        halved.sort();
        let unit =
            num_rational::BigRational::new(2.into(), num_bigint::BigInt::from(10).pow(digits));
        for (whole, half) in own.iter().flatten().zip(halved.iter().flatten()) {
            let gap = whole - half - half;
            assert!(-&unit <= gap && gap <= unit, "order {order}: {whole} and {half}");
        }
    }
}

#[test]
fn counts_of_known_constructions() {
    let cases = [
        ("x^6+y^6+1", 1),
        ("x^40+y^40+z^40", 1),
        ("x^6-2*y^6", 6),
        ("(x^2+y^3+z)^3-2*(x*y+1)^3", 3),
        ("(x*y*z+1)^2+(u*v+x)^2", 2),
        ("x^4*y^4-3", 4),
        ("(x^3+y^3+1)^4+(x*y)^4", 4),
        // The product of x ± sqrt(y) ± sqrt(z), whose roots on a line are linearly dependent.
        ("x^4-2*x^2*(y^2+z^2+2)+(y^2-z^2)^2", 1),
        ("(x^2-2*y^2-3*z^2)^2-24*y^2*z^2", 4),
    ];
    for (text, count) in cases {
        let exact = split(text, Over::Algebraic, 15);
        let [factor] = exact.factors() else { panic!("{text} is irreducible over Q") };
        assert_eq!(factor.minimal_polynomial.as_ref().unwrap().total_degree(), count, "{text}");
        assert_eq!(split(text, Over::Complex, 15).factors().len() as u64, count, "{text}");
    }
}

#[test]
fn forms_in_two_monomials_cost_only_their_roots() {
    let exact = |text| shown(text, Over::Algebraic, 15);
    assert_eq!(exact("x^100*y^100 - 2"), "resultant(a^100 - 2, x*y - a, a)");
    assert_eq!(
        exact("x^900 - x^450*z^300 + 3*z^600"),
        "resultant(a^300 - a^150 + 3, x^3 - a*z^2, a)"
    );
}

#[test]
fn sparse_factors_do_not_cost_all_monomials() {
    let product = |name: char| (1..=15).map(|i| format!("{name}{i}")).collect::<Vec<_>>().join("*");
    let (x, y) = (product('x'), product('y'));
    assert_eq!(
        shown(&format!("3*({x} + 5)^2 + ({y})^2"), Over::Algebraic, 15),
        format!("3*resultant(a^2 + 1/3, {x} - a*{y} + 5, a)")
    );
    let real = shown("(u^9*v + w^7)^3 - 2*10^30*(x^4*y*z - 1)^3", Over::Real, 3);
    assert!(real.starts_with("(u^9*v + w^7 - 1.26e10*x^4*y*z + 1.26e10)*("), "{real}");
}

#[test]
fn the_exact_form_names_its_field() {
    assert_eq!(shown("2*x^2+2*y^2", Over::Algebraic, 15), "2*resultant(a^2 + 1, x - a*y, a)");
    assert_eq!(
        shown("(2*a+1)*(3*a^2-(b+2)^2)", Over::Algebraic, 15),
        "6*(a + 1/2)*resultant(a1^2 - 1/3, a - a1*b - 2*a1, a1)"
    );
    assert_eq!(
        split("x^2+y^2", Over::Algebraic, 15).to_json(Syntax::Plain).unwrap(),
        r#"{"unit": "1", "factors": [{"factor": "x - a*y", "multiplicity": 1, "found_by": "symbolic", "divides": "x^2 + y^2", "minimal_polynomial": "a^2 + 1", "generator": "a"}]}"#
    );
}

#[test]
fn a_variable_named_i_stays_apart_from_the_unit() {
    let result = split("I^2+x^2", Over::Complex, 15);
    assert_eq!(result.to_string(), "(I - sqrt(-1)*x)*(I + sqrt(-1)*x)");
    assert_eq!(result.format(Syntax::Wolfram).unwrap(), r#"("I" - I*x)*("I" + I*x)"#);
    assert_eq!(result.generator(), "I1");
    assert_eq!(result.factors()[0].polynomial, poly("I - I1*x"));
}

#[test]
fn digits_have_limits() {
    let kind = |digits| {
        poly("x^2+1").factor_over(Over::Real, &Options::new().digits(digits)).unwrap_err().kind()
    };
    assert_eq!((kind(0), kind(u32::MAX)), (ErrorKind::InvalidArgument, ErrorKind::SizeLimit));
}

#[test]
fn decimals_give_their_fractions() {
    let recover = |text: &str, bound: i64| {
        recover_rational(text, &bound.into(), &Options::new())
            .map(|q| q.to_string())
            .map_err(|e| e.kind())
    };
    assert_eq!(recover("0.33333", 1000), Ok("1/3".into()));
    assert_eq!(recover("0.333", 1000), Ok("333/1000".into()));
    assert_eq!(recover("-6.66666666666666629659e-1", 10), Ok("-2/3".into()));
    assert_eq!(recover("1.9999", 1), Ok("2".into()));
    assert_eq!(recover("0.30000", 3), Err(ErrorKind::Undetermined));
    assert_eq!(recover("0.5", 0), Err(ErrorKind::InvalidArgument));
    assert_eq!(recover("0,5", 9), Err(ErrorKind::Syntax));
}

#[test]
fn points_give_their_polynomial_or_a_reason() {
    let fit = |pattern: &str, points: &[[&str; 2]], bound: Option<i64>| {
        let bound = bound.map(Into::into);
        Polynomial::through_points(
            &poly(pattern),
            points,
            bound.as_ref(),
            &Options::new().digits(6),
        )
        .map_err(|e| e.kind())
    };
    let on_circle = [["3", "4"], ["5", "0"], ["0", "-5"], ["-4", "3"], ["4", "3"], ["-3", "-4"]];
    assert_eq!(fit("(x+y+1)^2", &on_circle, Some(10)), Ok(poly("x^2+y^2-25")));
    assert_eq!(fit("(x+y+1)^2", &on_circle[..4], Some(10)), Err(ErrorKind::Undetermined));
    assert_eq!(fit("x+y+1", &on_circle, Some(10)), Err(ErrorKind::Undetermined));
    assert_eq!(fit("x^3+x^2+y^2+1", &on_circle, None), Ok(poly("x^2+y^2-25")));

    let irrational = [["1.4142135624", "1"], ["0", "0"]];
    assert_eq!(fit("x+y+1", &irrational, None), Ok(poly("x-1.41421*y")));
    assert_eq!(fit("x+y+1", &irrational, Some(100)), Err(ErrorKind::Undetermined));
    assert_eq!(
        fit("x^2+y^2+1", &[["1.4142135624*I", "1"], ["2", "-2.2360679775j"]], Some(10)),
        Ok(poly("x^2+y^2+1"))
    );
}

#[test]
fn sparse_inputs_of_high_degree_stay_whole_unless_they_split() {
    for text in
        ["x^1000 + y^1000 + 1", "x^600*y^300 + y^900 + z^300 + 2", "x^90 + x*y + x + y^90 + 1"]
    {
        assert_eq!(shown(text, Over::Complex, 5), text);
    }
    // The same kinds of polytope, with two and three conjugates.
    let count = |text| split(text, Over::Complex, 5).factors().len();
    assert_eq!(count("(x^20 + y^20)^2 - 2"), 2);
    assert_eq!(count("(x^15 + y)^2 + (y^15 + x + 1)^2"), 2);
    assert_eq!(count("(x^10 + y^10 + 1)^3 - 2*x^3*y^3"), 3);
}
