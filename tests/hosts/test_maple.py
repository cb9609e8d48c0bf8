"""The installed Varifact.mpl against the installed library and header, under maple_model."""

import re

import pytest
import sympy
from installed import PREFIX, examples
from maple_library import MapleError
from maple_model import Interrupt, Maple
from waiting import ENDLESS, thread_count, wait_until

HEADER = re.sub(r"/\*.*?\*/", "", (PREFIX / "include/varifact.h").read_text(), flags=re.DOTALL)
CONSTANTS = {name: int(value) for name, value in re.findall(r"#define (VF_\w+) (-?\d+)", HEADER)}


@pytest.fixture
def maple():
    session = Maple()
    session(f'read "{PREFIX}/share/varifact/Varifact.mpl":')
    yield session
    assert_all_freed_once(session.calls)


def assert_all_freed_once(calls):
    live = set()
    for name, *values in calls:
        if name == "vf_options_new" or name.startswith("vf_job_start"):
            live.add(values[-1])
        elif name.endswith("_free"):
            live.remove(values[0])
        elif name != "vf_last_error":
            assert values[0] in live
    assert not live


def maple_type(declaration):
    """How define_external must describe a C parameter or result."""
    if re.match(r"const char \*\w*$", declaration):
        return "string"
    if re.match(r"(const )?vf_\w+ \*\w*$", declaration):
        return "integer[8]"
    kind = declaration.split()[0]
    kind = dict(map(reversed, re.findall(r"typedef (\w+) (\w+);", HEADER))).get(kind, kind)
    assert "*" not in declaration
    kind = {"bool": "int8_t"}.get(kind, kind)
    return None if kind == "void" else f"integer[{int(re.match(r'u?int(.+)_t', kind)[1]) // 8}]"


def test_declarations_match_the_header(maple):
    assert maple.externals
    for external in maple.externals:
        result, parameters = re.search(rf"^(.*?){external.name}\(([^)]*)\);", HEADER, re.M).groups()
        declared = [maple_type(p.strip()) for p in parameters.split(",") if p != "void"]
        assert (external.result, external.parameters) == (maple_type(result), declared)


def test_call_sequence(maple):
    maple('Varifact:-Factors(t[1]^2 - 1, method = "symbolic", threads = 3, timelimit = 90.5);')
    options, job = maple.calls[0][-1], maple.calls[6][-1]
    assert maple.calls[:7] + maple.calls[-7:] == [
        ("vf_options_new", options),
        ("vf_options_set_method", options, CONSTANTS["VF_METHOD_SYMBOLIC"], 0),
        ("vf_options_set_threads", options, 3, 0),
        ("vf_options_set_time_limit_ms", options, 90500, 0),
        ("vf_options_set_digits", options, 1, 0),
        ("vf_options_set_modulus", options, b"0", 0),
        ("vf_job_start_expr", b"_vf1^2 - 1", CONSTANTS["VF_GOAL_FACTOR"], options, job),
        ("vf_job_keep_alive", job, 2000, None),
        ("vf_job_wait", job, 50, 0),
        ("vf_job_warnings", job, b""),
        ("vf_job_proved", job, 1),
        (
            "vf_job_result",
            job,
            CONSTANTS["VF_SYNTAX_MAPLE"],
            b"[1, [[_vf1 - 1, 1], [_vf1 + 1, 1]]]",
        ),
        ("vf_job_free", job, None),
        ("vf_options_free", options, None),
    ]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (f"Factor({ENDLESS}, timelimit = 0.1)", "time limit"),
        ("Factor(x^(10^20) + 1)", "exponent.*limit"),
        ('Factor(x, method = "fast")', "method must be one of"),
        ("Factor(x, timelimit = -1)", "negative"),
        ("Factor(x + 0.5)", "rational coefficients"),
        ('FactorsOver(x, "real", digits = 10^7)', "number of digits"),
        ("FactorsWithin(x + 0.5*I, 0.01)", "not real"),
        ('FactorsOver(x - RootOf(y^2 - 2, y), "real")', "radicals"),
        ("Factor(x, RootOf(y^2 - 1, y))", "reducible"),
        ("Factor(x, RootOf(y^2 - 2, y)^(1/2))", "radical of a RootOf"),
        ("Factor(x, t + RootOf(y^2 - 2, y, index = 1))", "extension must"),
        ("Factor(x, 0.5 * RootOf(y^2 - 2, y, 1.41))", "extension must"),
        ("Factor(x + I, modulus = 3)", "no meaning"),
        ("Factor(Det(Matrix([[x, y]])))", "square"),
        ("Factors([x])", "invalid input"),
        ("Gcd(x)", "invalid input"),
        ("PolynomialThrough([x, 1], [x], [[y]])", "y is not a number"),
        ("PolynomialThrough([x, y], [x], [[1]])", "exactly the variables"),
    ],
)
def test_a_failure_is_a_maple_error(maple, call, words):
    with pytest.raises(MapleError, match=words):
        maple(f"Varifact:-{call};")


def test_an_interrupted_job_stops_and_the_next_call_frees_it(maple):
    def interrupt(name):
        if name == "vf_job_wait":
            raise Interrupt

    idle, maple.after_call = thread_count(), interrupt
    with pytest.raises(Interrupt):
        maple(f"Varifact:-Factor({ENDLESS});")
    assert thread_count() > idle
    wait_until(lambda: thread_count() == idle)
    maple.after_call = lambda name: None
    assert maple("Varifact:-Factor(x^2 - 1);") == maple("(x - 1)*(x + 1);")


def test_the_generator_is_not_the_users_a(maple):
    maple('b := a: a := 5: f := Varifact:-FactorsOver(b^2 - 2, "algebraic")[2][1][1]:')
    assert maple("evala(subs(b = 0, f)^2 - 2);") == 0
    assert maple("indets(f, name);") == maple("{b, _Z};")


@pytest.mark.parametrize(
    "selector", ["1.26", "index = 1", "1.2 .. 1.3", "0.5 - 1.5*I", "label = t"]
)
def test_a_root_keeps_its_selector(maple, selector):
    maple(f"r := RootOf(y^3 - 2, y, {selector}):")
    expected = maple("(x - r)*(x^2 + r*x + r^2);")
    assert maple("Varifact:-Factor(x^3 - 2, r);") == expected
    assert maple("Varifact:-Factor(x^3 - r^3);") == expected
    assert maple("Varifact:-Factor(x^2 + 1, r);") == maple("x^2 + 1;")


@pytest.mark.parametrize("spelling", ["j", "e", "_I"])
def test_the_imaginary_unit_may_print_as_anything(maple, spelling):
    maple.imaginary_unit = sympy.Symbol(spelling)
    assert maple("Varifact:-Factor(x^2 + 1, I);") == maple("(x - I)*(x + I);")
    assert maple("Varifact:-Factor(Det(Matrix([[x, I], [I, x]])));") == maple("(x - I)*(x + I);")
    assert maple('Varifact:-FactorsOver(I*x + 1, "complex")[1];') == sympy.I


def test_a_failed_call_has_proved_nothing(maple):
    for call in ["Factor(1/x, modulus = 6)", 'FactorText("x +")']:
        assert maple("Varifact:-Factor(x): Varifact:-Proved();") is True
        with pytest.raises(MapleError):
            maple(f"Varifact:-{call};")
        assert maple("Varifact:-Proved();") is False


def test_each_kind_of_coordinate_goes_with_its_own_digits(maple):
    points = "[[HFloat(evalf(2/3)), HFloat(-0.1)], [1/3, 2^(1/2)]]"
    maple(f"Digits := 20: Varifact:-PolynomialThrough([x, y, 1], [x, y], {points});")
    (text,) = (call[2].decode() for call in maple.calls if call[0] == "vf_job_start_points")
    hardware, exact = text.replace("+0/1*I", "").split(";")
    assert hardware == "666666666666667e-15,-1e-1"
    assert re.fullmatch(r"1/3,141421356237309504880\d{99}e-119\.\.\.", exact)


def test_a_doubtful_text_gets_a_warning(maple, capsys):
    assert maple('Varifact:-FactorText("x^2 + 2xy + y^2");') == "x^2 + 2*xy + y^2"
    assert re.match("Warning, .*'xy'.*letters", capsys.readouterr().out)


def test_an_unproved_product_is_told(maple, capsys):
    maple("M := Matrix([seq([seq(x[i]^j, j = 0 .. 6)], i = 1 .. 7)]):")
    assert maple("Varifact:-Factor([Det(M), x]): Varifact:-Proved();") is False
    assert re.fullmatch("Warning, .*not proved\n", capsys.readouterr().out)
    assert maple("Varifact:-Factor(x): Varifact:-Proved();") is True


def test_without_a_record_of_its_file_the_module_looks_where_it_was_installed():
    session = Maple()
    session((PREFIX / "share/varifact/Varifact.mpl").read_text())
    assert session("Varifact:-Factor(x^2 - 1);") == session("(x - 1)*(x + 1);")


def test_self_test(maple, capsys):
    maple(f'read "{PREFIX}/share/varifact/selftest.mpl":')
    assert capsys.readouterr().out == "varifact: all checks passed\n"


def rounded(value):
    if isinstance(value, str | bool):
        return value
    if isinstance(value, list):
        return [rounded(part) for part in value]
    return value.xreplace({x: sympy.Rational(f"{float(x):.3e}") for x in value.atoms(sympy.Float)})


def test_docs(maple):
    for line in examples("maple.md", "maple"):
        if line.startswith("# "):
            assert rounded(maple.last) == rounded(maple(f"{line[2:]};")), line
        else:
            maple.last = maple(line)
