//! The `varifact` command, run as a user runs it.

use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};

const FIT_ELLIPSE: [&str; 3] = ["--points=-", "--pattern=x^2+y^2+1", "--max-denominator=100"];
const ELLIPSE: &str = "x^2 + 1/3*y^2 - 2\n";

struct Run {
    status: Option<i32>,
    out: String,
    err: String,
}

fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_varifact"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command.spawn().unwrap()
}

fn finish(mut child: Child, input: &[u8]) -> Run {
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code(), out, err }
}

fn run(arguments: &[&str], input: &[u8]) -> Run {
    finish(start(arguments), input)
}

#[track_caller]
fn assert_prints(arguments: &[&str], input: &[u8], expected: &str) {
    let Run { status, out, err } = run(arguments, input);
    assert_eq!((status, out.as_str(), err.as_str()), (Some(0), expected, ""), "{input:?}");
}

#[track_caller]
fn assert_fails(arguments: &[&str], input: &[u8], expected_status: i32, cause: &str) {
    let Run { status, out, err } = run(arguments, input);
    assert_eq!((status, out.as_str()), (Some(expected_status), ""), "{arguments:?}: {err}");
    assert!(err.starts_with("varifact: ") && err.contains(cause), "{arguments:?}: {err}");
}

fn file_with(name: &str, content: &str) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, content).unwrap();
    path.to_str().unwrap().into()
}

#[test]
fn the_polynomial_comes_from_an_argument_a_file_or_standard_input() {
    let (text, expected) = ("x^2\n - y^2\n", "(x - y)*(x + y)\n");
    let file = file_with("wrapped.txt", text);
    assert_prints(&[text], b"", expected);
    assert_prints(&["--file", &file], b"", expected);
    assert_prints(&[&format!("--file={file}")], b"", expected);
    for arguments in [&[][..], &["-"], &["--file", "-"]] {
        assert_prints(arguments, text.as_bytes(), expected);
    }
    assert_fails(&[&file], b"", 2, "--file");
}

#[test]
fn a_leading_minus_is_no_flag() {
    assert_prints(&["-x^2+1"], b"", "-(x - 1)*(x + 1)\n");
    assert_prints(&["--", "-h"], b"", "-h\n");
}

#[test]
fn formats() {
    assert_prints(&["x^3/2", "--format", "python"], b"", "x**3/2\n");
    assert_prints(&["--format=latex", "x^3"], b"", "x^{3}\n");
    let json = concat!(
        r#"{"unit": "1/2", "factors": [{"factor": "x + 2", "multiplicity": 1, "found_by": "symbolic"}], "#,
        r#""proved": true, "warnings": []}"#,
        "\n",
        r#"{"unit": "0", "factors": [], "proved": true, "warnings": []}"#,
        "\n",
    );
    assert_prints(&["--json"], b"x/2 + 1; 0;", json);
}

#[test]
fn other_goals() {
    assert_prints(&["--cancel", "1/(x-1) - 2/(x^2-1) + x"], b"", "(x^2 + x + 1)/(x + 1)\n");
    assert_prints(&["--square-free", "(x^2-1)^2/(y^2+y)"], b"", "(x^2 - 1)^2/(y^2 + y)\n");
    assert_prints(&["--gcd", "4x^2 - 4", "6x^3 - 6"], b"", "2*x - 2\n");
    assert_prints(&["--gcd"], b"f = x^6 - 1; [x^4 - 1, x^3 + 1];", "x + 1\n");
    assert_prints(&["--over=real", "4^x"], b"", "(2^x)^2\n");
    assert_prints(&["--over=complex", "F = (x^3 + x)/x"], b"", "(x - I)*(x + I)\n");
}

#[test]
fn a_warning_leaves_the_status_0_and_names_the_flag() {
    for (text, notation, meant) in [
        ("x^2 + 2xy + y^2", "letters", "(x + y)^2\n"),
        ("x2y-y3", "singular", "(x - y)*(x + y)*y\n"),
    ] {
        let Run { status, out, err } = run(&["--json", text], b"");
        let flag = format!("--input {notation}");
        assert!(status == Some(0) && out.contains(&flag) && err.contains(&flag), "{out}{err}");
        let out = run(&["--input", notation, text], b"").out;
        assert_eq!(out.parse::<varifact::Polynomial>(), meant.parse());
    }
}

#[test]
fn raised_exponents_are_refused_in_both_modes() {
    for arguments in [&[][..], &["--lines"]] {
        assert_fails(arguments, b"      2\no1 = x  - y\n", 2, "line of their own");
        assert_fails(arguments, b"  2\n-x  + 1\n", 2, "line of their own");
    }
}

#[test]
fn settings_do_not_change_the_result() {
    let (text, expected) = ("x^2*y^2 - z^2 + 2*z - 1", "(x*y - z + 1)*(x*y + z - 1)\n");
    for settings in [
        "--method symbolic --threads 0 --seed 7",
        "--method=auto --timeout 100.5 --memory-limit 1GiB",
        "--degree-bound 1 --pattern x+y --timeout 0 --memory-limit 0",
    ] {
        assert_prints(
            &[&settings.split(' ').collect::<Vec<_>>()[..], &[text]].concat(),
            b"",
            expected,
        );
    }
}

#[test]
fn the_method_reaches_the_library() {
    for method in ["symbolic", "interpolation"] {
        let out = run(&["--json", "--method", method, "(x^2 + y*z + 1)*(x*y + z^2 + 2)"], b"").out;
        assert_eq!(out.matches(&format!(r#""found_by": "{method}""#)).count(), 2, "{out}");
    }
}

#[test]
fn a_bad_line_is_reported_and_the_rest_are_done() {
    let file = file_with("lines.txt", "# list\nx^2 - 1\n\n1 + 1/0\n-y^2\n9^9^9^9\n");
    let Run { status, out, err } = run(&["--lines", "--file", &file], b"");
    assert_eq!((status, out.as_str()), (Some(2), "(x - 1)*(x + 1)\n-y^2\n"));
    assert!(err.contains("lines.txt: line 4, column 6: ") && err.contains("line 6, "), "{err}");
    assert_fails(&[], b"x^2 - 1\ny^2 - 1\n", 2, "--lines");
}

/// UTF-8 and both kinds of UTF-16, with and without a byte-order mark, and with each line end.
fn unicode_files(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for (mark, line_end) in [("", "\r"), ("", "\r\n"), ("\u{feff}", "\n"), ("\u{feff}", "\r")] {
        let text = format!("{mark}{}", text.replace('\n', line_end));
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            files.push(text.encode_utf16().flat_map(to_bytes).collect());
        }
        files.push(text.into_bytes());
    }
    files
}

#[test]
fn encodings() {
    for file in unicode_files("# é\n4×é² – 1\n") {
        assert_prints(&[], &file, "(2*é - 1)*(2*é + 1)\n");
    }
    for text in ["1.41421356237 0\n1 1.73205080757\n", "y;x\n0;1,41421356237\n1,73205080757;1"] {
        for file in unicode_files(text) {
            assert_prints(&FIT_ELLIPSE, &file, ELLIPSE);
        }
    }
}

#[test]
fn a_name_in_a_guessed_code_page_gets_one_warning() {
    let fit = ["--points=-", "--pattern=x+é+1", "--max-denominator=9"];
    for (arguments, input, expected) in [
        (&[][..], &b"4\xa0\xd7\xa0\xe9\xb2 \x96 1; \xe9"[..], "(2*é - 1)*(2*é + 1)\né\n"),
        (&fit, b"\xe9,x\n1,0\n0,2", "x + 2*é - 2\n"),
    ] {
        let Run { status, out, err } = run(arguments, input);
        assert_eq!((status, out.as_str(), err.lines().count()), (Some(0), expected, 1));
        assert!(err.contains("warning") && err.contains("'é' was read as Windows-1252"), "{err}");
    }
    assert_prints(&[], b"# caf\xe9\nx\xb2 \x96 1", "(x - 1)*(x + 1)\n");
    assert_prints(&fit, b"# 20 \xb0C\n0,1\n2,0", "x + 2*é - 2\n");
}

#[test]
fn damaged_text_is_refused() {
    assert_fails(&[], b"x\xc2\xb2\n+ \xe9", 2, "line 2, column 3: invalid UTF-8");
    assert_fails(&[], b"x\xc2\xb2\r\n\r+ \xe9", 2, "line 3, column 3: invalid UTF-8");
    assert_fails(&FIT_ELLIPSE, b"PK\x03\x04\x14\0", 2, "save it as CSV");
    assert_fails(&[], b"\xff\xfex\0+", 2, "cut off");
    assert_fails(&[], b"\xff\xfex\0\0\xd8", 2, "invalid UTF-16");
    assert_fails(&[], b"\xff\xfe\0\0x\0\0\0", 2, "UTF-32");
}

#[test]
fn bad_usage_and_bad_input_give_status_2() {
    for (arguments, cause) in [
        (&["--frobnicate", "x"][..], "unknown option --frobnicate"),
        (&["x", "--threads"], "needs a value"),
        (&["--threads", "-1", "x"], "whole number"),
        (&["--timeout", "nan", "x"], "seconds"),
        (&["--memory-limit", "5X", "x"], "size"),
        (&["--method", "magic", "x"], "auto, interpolation, symbolic"),
        (&["--json=yes", "x"], "no value"),
        (&["--pattern", "1/x", "x"], "--pattern: line 1, column 2"),
        (&["x^2", "-1"], "quotes"),
        (&["--file", "no/such/file"], "no/such/file: cannot read"),
        (&["x(y+1)"], "line 1, column 1"),
        (&["--cancel", "--gcd", "x"], "one of"),
        (&["--cancel", "--over=real", "x"], "do not go with"),
        (&["--gcd", "x", "1/x"], "denominator"),
        (&[""], "empty"),
        (&["--lines"], "empty"),
    ] {
        assert_fails(arguments, b"", 2, cause);
    }
}

#[test]
fn limits_give_status_3() {
    assert_fails(&["9^9^9^9"], b"", 3, "limit");
    assert_fails(&["--timeout", "0.02", "(x+y+z+w)^300 + 1"], b"", 3, "time limit of 0.02 s");
    assert_fails(&["--memory-limit", "1M", "(x+y+z+w)^300 + 1"], b"", 3, "memory limit");
    assert_fails(&["--memory-limit", "4"], b"x + y + z", 3, "memory limit");
}

#[test]
fn help_and_version() {
    assert_prints(&["--version"], b"", concat!("varifact ", env!("CARGO_PKG_VERSION"), "\n"));
    let help = run(&["--help"], b"");
    assert!(help.status == Some(0) && help.out.contains("Usage: varifact"));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = start(&[]);
    drop(child.stdout.take());
    // More output than a pipe holds, in case a child of another test still has its other end.
    let Run { status, err, .. } = finish(child, b"10^1000000");
    assert_eq!((status, err.as_str()), (Some(1), ""));
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_it_and_keeps_the_finished_results() {
    use std::io::{BufRead, BufReader};
    use std::os::unix::process::{CommandExt, ExitStatusExt};

    let mut command = Command::new(env!("CARGO_BIN_EXE_varifact"));
    command.arg("x^2; (x+y+z+w)^300 + 1").stdout(Stdio::piped());
    // SAFETY: `signal` may be called between fork and exec. A test run in the background would
    // otherwise hand down an ignored SIGINT.
    unsafe { command.pre_exec(|| Ok(_ = libc::signal(libc::SIGINT, libc::SIG_DFL))) };
    let mut child = command.spawn().unwrap();
    let first = BufReader::new(child.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    // SAFETY: the process is this test's own child, and has not been waited for.
    unsafe { libc::kill(child.id() as i32, libc::SIGINT) };
    assert_eq!((first.as_str(), child.wait().unwrap().signal()), ("x^2", Some(libc::SIGINT)));
}

#[test]
fn factors_over_more_numbers() {
    assert_prints(
        &["--over", "complex", "--digits", "30", "x^2+y^2"],
        b"",
        "(x - I*y)*(x + I*y)\n",
    );
    assert_prints(&["--over=rational", "x^2+y^2"], b"", "x^2 + y^2\n");
    assert_prints(&["--over=complex", "x/(x^2+1)"], b"", "x/((x - I)*(x + I))\n");
    let real = "(x - 1.19*y)*(x + 1.19*y)*(x**2 + 1.41*y**2)\n2*(x + 0.5)**2\n";
    let arguments = ["--over=real", "--digits=3", "--format=python", "--lines"];
    assert_prints(&arguments, b"x^4-2*y^4\n(2*x+1)^2/2", real);
    let json = concat!(
        r#"{"unit": "1", "factors": [{"factor": "x - a", "multiplicity": 1, "found_by": "symbolic", "#,
        r#""divides": "x^2 - 3", "minimal_polynomial": "a^2 - 3", "generator": "a"}]}"#,
        "\n",
    );
    assert_prints(&["--over=algebraic", "--json", "x^2-3"], b"", json);

    assert_fails(&["--over=padic", "x"], b"", 2, "algebraic");
    assert_fails(&["--digits=0", "x"], b"", 2, "positive");
    assert_fails(&["--over=real", "--digits=100001", "x"], b"", 3, "number of digits");
    let slow = ["--over=complex", "--digits=100000", "--timeout=0.05", "x^200 - x - 1"];
    assert_fails(&slow, b"", 3, "time limit");
}

#[test]
fn a_fraction_is_recovered() {
    assert_prints(&["--recover", "-3.1415929", "--max-denominator=1000"], b"", "-355/113\n");
    let arguments = ["--recover=0.667", "--max-denominator=9", "--json", "--format=latex"];
    assert_prints(&arguments, b"", concat!(r#"{"fraction": "\\frac{2}{3}"}"#, "\n"));
    assert_fails(&["--recover=1.41421356237", "--max-denominator=1000"], b"", 1, "no fraction");
    assert_prints(&["--recover=-4/6", "--max-denominator=9"], b"", "-2/3\n");
    assert_fails(&["--recover=2/11", "--max-denominator=9"], b"", 1, "no fraction");
    assert_fails(&["--recover=0.5"], b"", 2, "--max-denominator");
    assert_fails(&["--max-denominator=9", "x"], b"", 2, "--recover");
}

#[test]
fn a_polynomial_is_fitted_through_points() {
    let (pattern, points) = ("--pattern=x^2+y^2+1", "1.41421356237 0\n1, 1.73205080757\n");
    let file = file_with("points.txt", points);
    let exact = [pattern, "--points", &file, "--max-denominator=100"];
    assert_prints(&exact, b"", "x^2 + 1/3*y^2 - 2\n");
    let rounded = [pattern, "--points=-", "--digits=4"];
    assert_prints(&rounded, points.as_bytes(), "x^2 + 0.3333*y^2 - 2\n");
    assert_fails(&rounded, b"1 2\n-1 2", 1, "point");
    assert_fails(&rounded, b"1 2\n3", 2, "point 2");
    assert_fails(&["--points", &file], b"", 2, "--pattern");
}

#[test]
fn points_come_as_lists_and_tables() {
    for text in [
        "A, 0; 1, B",
        "A,0;1,B\n-A,0;-1,B",
        "[[A, 0],\n [1, B]]",
        "A,\t0\n1\t\tB",
        "x,y\nA,0\n1,B",
        "Y X\n0 A\nB 1",
        "# y x\n0 A\nB 1",
        "y,x\n0,A\ny,x\nB,1",
        "sep=;\nA;0\n1;B",
        "C;0\n1;D",
        "C\t0\n1\tD",
        "C 0\n1 D",
        "\"C\",0\n1,\"D\"",
        "\"y\",\"x\"\n\"0\",\"A\"\n\"B\",\"1\"",
        ",y,note,x\n0,0,\"left, low\",A\n1,B,,1",
        "sep=;\nValues of x and y;;\n;;\ny;x;\n0;C;\n\n;;\nD;1;\n",
        ",A,0,\n,,,\n,1,B,",
        "x\ty\n–A\t0\n−1\tB",
    ] {
        let text = text.replace('A', "1.41421356237").replace('B', "1.73205080757");
        let text = text.replace('C', "1,41421356237").replace('D', "1,73205080757");
        assert_prints(&FIT_ELLIPSE, text.as_bytes(), ELLIPSE);
    }
    let line = ["--points=-", "--pattern=x+y+1", "--max-denominator=9"];
    assert_prints(&line, b"0,1;2,0", "x + 2*y - 2\n");
    assert_prints(&line, b"x;y\n0,0;1,5\n2,5;0,0", "x + 5/3*y - 5/2\n");
    assert_prints(&["--points=-", "--pattern=i+j+1"], b"j,i\n1,0\n0,2", "i + 2*j - 2\n");
    assert_prints(&["--points=-", "--pattern=x+1"], b"x\n1,5", "x - 1.5\n");
}

#[test]
fn doubtful_points_are_refused_with_their_place() {
    for (text, cause) in [
        ("0,0;1,5\n2,5;0,0", "line 1, column 1: '0,0;1,5' is two points, or one with decimal"),
        ("0,0 1,5\n2,5 0,0", "add the header row 'x y'"),
        ("x\ty\n1\t2\n1,234\t0", "line 3, column 1: the comma in '1,234' may be a decimal mark"),
        ("x;y\n1.234;0\n1;2,5", "line 3, column 3: '2,5' has a comma and '1.234' a point"),
        ("x;y\n1.234,5;0\n1;2", "no marks between thousands"),
        ("u,v\n1,2\n3,4", "not a header row, which must name each of x, y once"),
        ("x,y,x\n1,2,3\n3,4,5", "not a header row"),
        ("1,2\nx,y\n3,4", "line 2, column 1: 'x' is not a number"),
        ("x,y\r1,2\r3,n/a", "line 3, column 3: 'n/a' is not a number"),
        ("x,y\n1,2\n,4", "line 3, column 1: '' is not a number"),
        ("x,y\n1,2\n3,5,4", "line 3, column 1: point 2 has the values '3 | 5 | 4'"),
        ("n x y\n1 2 3\n4 5", "line 3, column 1: point 2"),
        ("1,5\t2\n3\t4\n1,5\t", "line 3, column 1: point 3"),
        ("1; 2", "point 1"),
        ("1 2\n3 1/0", "line 2, column 3: '1/0' is not a number"),
    ] {
        assert_fails(&FIT_ELLIPSE, text.as_bytes(), 2, cause);
    }
    assert_fails(&FIT_ELLIPSE, b"x,y\n", 1, "no points");
    assert_fails(&["--points=-", "--pattern=x+1"], b"1,5", 2, "decimal commas");
}

#[test]
fn exact_coordinates_stay_exact_beside_any_others() {
    let fit = |pattern, points: &str, expected| {
        let arguments = ["--points=-", "--pattern", pattern, "--max-denominator=100000"];
        assert_prints(&arguments, points.as_bytes(), expected);
    };
    let circle = "x^2 + y^2 - 1\n";
    fit("(x+y+1)^2", "3/5 4/5; 5/13 -12/13; -8/17 15/17; 1 0; 0 -1; -0.28 0.96", circle);
    fit("x^2+x+1", "1/3 - 2*I/7", "x^2 - 2/3*x + 85/441\n");
    fit("x^2+y^2+1", "1/3 0.942809041582; 1 0; 0.6 0.8", circle);
    // The digits of an exact number say nothing about those of a decimal.
    let (long_one, root) = (format!("1{0}/1{0}", "0".repeat(40)), "1.41421356237309504880168872");
    fit("x^2+y^2+1", &format!("{root}... 0; {long_one} 1.73205080757"), ELLIPSE);
    fit("x+y+1", "1.125 0; 0 1/1001", "x + 9009/8*y - 9/8\n");
    let decimals = ["--points=-", "--pattern=x+1", "--digits=20"];
    assert_prints(&decimals, b"1/3", "x - 0.33333333333333333333\n");
    assert_prints(&decimals, b"0.333333333...", "x - 0.3333333\n");
    assert_fails(&FIT_ELLIPSE, b"3/5 4/5; 1 0; 0 1000000000001/1000000000000", 1, "no polynomial");
}

#[test]
fn the_noise_of_printed_doubles_is_ignored() {
    let point = |x: f64| format!("{x:.18e} {:.18e}\n", (6.0 - 3.0 * x * x).sqrt());
    assert_prints(&FIT_ELLIPSE, [0.1, 0.7, 1.3].map(point).concat().as_bytes(), ELLIPSE);
}

/// What a terminal on standard error shows first, up to the unit of the time.
#[cfg(unix)]
fn first_status_line(arguments: &[&str]) -> String {
    use std::fs::File;
    use std::io::{BufRead, BufReader};
    use std::os::fd::FromRawFd;
    use std::ptr::null_mut;

    let (mut screen, mut terminal) = (0, 0);
    // SAFETY: `openpty` writes two new descriptors, of which the files are the only owners.
    let (screen, terminal) = unsafe {
        assert_eq!(
            libc::openpty(&mut screen, &mut terminal, null_mut(), null_mut(), null_mut()),
            0
        );
        (File::from_raw_fd(screen), File::from_raw_fd(terminal))
    };
    let mut command = Command::new(env!("CARGO_BIN_EXE_varifact"));
    let mut child = command.args(arguments).stdout(Stdio::null()).stderr(terminal).spawn().unwrap();
    drop(command);
    let mut shown = Vec::new();
    BufReader::new(screen).read_until(b's', &mut shown).unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    String::from_utf8(shown).unwrap()
}

#[cfg(unix)]
#[test]
fn long_work_shows_its_progress_on_a_terminal() {
    let endless = "(x+y+z+w)^300 + 1";
    let shown = first_status_line(&["--method=interpolation", endless]);
    assert!(shown.starts_with("\rvarifact: expanding"), "{shown}");
    let file = file_with("half.txt", &format!("x + y + 1;   x^2 ;{endless};"));
    let shown = first_status_line(&["--method=interpolation", "--threads=2", "--file", &file]);
    assert!(shown.starts_with("\rvarifact: 2 done, 50%, "), "{shown}");
}

#[test]
fn threads_change_neither_the_output_nor_the_messages_nor_the_status() {
    let statement = |n: usize| match n % 9 {
        2 => format!("c{n} = [x^{} - y^6, 1/(x + {n}) - 1/x]", n % 40),
        4 => format!("c{} + 2xy + x", n - 2),
        5 if n.is_multiple_of(2) => "9^9^9^9".into(),
        5 => "1/(x - x)".into(),
        _ => format!("(x + y + {n})^{} - z^6", n % 13),
    };
    let text = String::from_iter((0..600).map(|n| statement(n) + ";\n"));
    let file = file_with("table.txt", &text);
    for options in [&["--json"][..], &["--lines", "--modulus=7"], &["--substitute", "--cancel"]] {
        let on = |threads| run(&[options, &["--file", &file, threads]].concat(), b"");
        let Run { status, out, err } = on("--threads=1");
        assert!(status == Some(2) && out.lines().count() > 400 && err.lines().count() > 100);
        for other in ["--threads=2", "--threads=7"].map(on) {
            assert_eq!((other.status, &other.out, &other.err), (status, &out, &err));
        }
    }
}

#[test]
fn statements_are_answered_before_the_input_ends() {
    use std::io::{BufRead, BufReader};

    for threads in ["--threads=1", "--threads=2"] {
        let mut child = start(&[threads]);
        child.stdin.as_mut().unwrap().write_all(b"x^2 - 1; x^2;\n").unwrap();
        let lines = BufReader::new(child.stdout.as_mut().unwrap()).lines().take(2);
        assert_eq!(Vec::from_iter(lines.flatten()), ["(x - 1)*(x + 1)", "x^2"]);
        assert_eq!(finish(child, b"x^3").out, "x^3\n");
    }
}

#[test]
fn the_memory_limit_is_for_a_statement_and_not_for_the_file() {
    let line = format!("x{};\n", " + x".repeat(999));
    let file = file_with("long.txt", &format!("{}{}", line.repeat(600), "x + ".repeat(600_000)));
    let Run { status, out, err } = run(&["--memory-limit=1M", "--threads=2", "--file", &file], b"");
    assert_eq!((status, out), (Some(3), "1000*x\n".repeat(600)));
    assert!(err.contains("a statement is larger than the memory limit"), "{err}");
}

#[test]
fn a_modulus_may_be_any_form_of_an_integer() {
    assert_prints(&["--modulus", "2^7 - 1", "x + 128"], b"", "x + 1\n");
    assert_fails(&["--modulus", "7/2", "x"], b"", 2, "takes a prime");
    assert_fails(&["--modulus", "p", "x"], b"", 2, "takes a prime");
}

#[test]
fn assigned_names_are_substituted_on_request() {
    assert_prints(
        &["--substitute", "a = x^2 - 1; a/(x - 1);"],
        b"",
        "a = (x - 1)*(x + 1)\nx + 1\n",
    );
}

#[test]
fn the_main_variable_comes_first() {
    assert_prints(&["--main", "x", "x^2 - a^2"], b"", "(x - a)*(x + a)\n");
    assert_fails(&["--main", "2x", "x"], b"", 2, "--main: \"2x\" is not a variable name");
}

#[test]
fn a_matrix_is_read_from_csv() {
    let file = file_with("matrix.csv", "a,b\r\nc,d\r\n");
    assert_prints(&["--det", "--file", &file], b"", "a*d - b*c\n");
    let charpoly = "x^2 - (a + d)*x + a*d - b*c\n";
    assert_prints(&["--charpoly", "x", "--main", "x"], b"a;b\nc;d\n", charpoly);
    let real = ["--charpoly=t", "--over=real", "--digits=4"];
    assert_prints(&real, b"1,1\n1,0\n", "(t - 1.618)*(t + 0.618)\n");
    assert_fails(&["--det"], b"1,2\n3,\n", 2, "line 2, column 3: this cell is empty");
    assert_fails(&["--det", &file], b"", 2, "--file");
    assert_fails(&["--det", "--charpoly", "x", "1"], b"", 2, "one of --det and --charpoly");
}
