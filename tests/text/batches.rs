//! Streams of statements on several threads, judged by reading the whole text on one.

use std::io;
use std::ops::ControlFlow;
use std::sync::Barrier;
use std::sync::atomic::{AtomicUsize, Ordering};

use varifact::{ErrorKind, Expression, Options, Position, Separator, Syntax};

/// Whatever the cutting of statements looks at, and assignments that later statements meet.
const FRAGMENTS: [&str; 40] = [
    "x^2 - 1",
    "a",
    "b + a",
    "a = ",
    "b := ",
    "a: ",
    "1/0",
    "2xy",
    ";",
    ";",
    "; ",
    ";\n",
    "$",
    ":",
    " :  ",
    "\n",
    "\n",
    "\n",
    "\r\n",
    "\r",
    "\u{2028}",
    "\\\n",
    "\\",
    " ",
    "# c; ",
    "；",
    "α²",
    "det([a, 1",
    "2, b])",
    "[x^2 - a^2, 1/b, 4]",
    "[",
    "]",
    " + ",
    "      2\n",
    "o1 = x  - y\n",
    "x + 1\n",
    "-----\n",
    "  y\n",
    "\u{feff}",
    "(",
];

/// Knuth's linear congruential generator.
fn below(bound: usize, state: &mut u64) -> usize {
    *state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
    (*state >> 33) as usize % bound
}

fn describe(start: Position, read: varifact::Result<Expression>, options: &Options) -> String {
    let answer = read.and_then(|read| read.factor(options)?.to_json(Syntax::Plain));
    format!("{start:?} {answer:?}")
}

fn streamed(pieces: Vec<String>, separator: Separator, options: &Options) -> Vec<String> {
    let mut lines = Vec::new();
    Expression::for_each(
        pieces.into_iter().map(Ok),
        separator,
        options,
        |each, output| output(describe(each.start, each.expression, &each.options)),
        |line| {
            lines.push(line);
            ControlFlow::Continue(())
        },
    )
    .unwrap();
    lines
}

#[test]
fn neither_the_pieces_nor_the_threads_change_anything() {
    let (state, mut answered) = (&mut 1, 0);
    for round in 0..4000 {
        let text = String::from_iter((0..30).map(|_| FRAGMENTS[below(FRAGMENTS.len(), state)]));
        let separator = [Separator::Terminator, Separator::Line][round % 2];
        let options = Options::new().substitute(round % 8 < 2);
        let whole = Expression::parse_each(&text, separator, &options);
        let expected = Vec::from_iter(whole.map(|(start, read)| describe(start, read, &options)));
        let characters = Vec::from_iter(text.chars());
        let pieces = characters.chunks([1, 1, 2, 9, 1000][below(5, state)]).map(String::from_iter);
        let found = streamed(pieces.collect(), separator, &options.threads(1 + round % 3));
        assert_eq!(found, expected, "{text:?}");
        answered += found.iter().filter(|line| line.contains("Ok(")).count();
    }
    assert!(answered > 2000, "{answered}");
}

#[test]
fn a_long_statement_comes_in_many_pieces() {
    let pieces = [vec!["x; y".into()], vec![" + y".repeat(100); 2000], vec!["; z".into()]].concat();
    let lines = streamed(pieces, Separator::Terminator, &Options::new().threads(2));
    assert!(lines.len() == 3 && lines[1].contains("200001") && lines[2].contains("column: 800007"));
}

/// The first statement waits until the other thread has stopped running ahead.
#[test]
fn an_endless_text_is_read_only_so_far_ahead_and_stops_on_request() {
    let (read, mut delivered) = (AtomicUsize::new(0), 0);
    let pieces = std::iter::repeat_with(|| Ok("x;".into()))
        .inspect(|_| _ = read.fetch_add(1, Ordering::Relaxed));
    let work = |each: varifact::BatchStatement, output: &dyn Fn(u64)| {
        let mut seen = 0;
        while each.end_offset == 2 && (seen < 100 || seen < read.load(Ordering::Relaxed)) {
            seen = read.load(Ordering::Relaxed);
            assert!(seen < 10_000);
            std::thread::sleep(std::time::Duration::from_millis(20));
        }
        output(each.end_offset);
    };
    let deliver = |end_offset| {
        delivered += 1;
        assert_eq!(end_offset, 2 * delivered);
        if delivered < 20_000 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    Expression::for_each(pieces, Separator::Terminator, &Options::new().threads(2), work, deliver)
        .unwrap();
    assert_eq!(delivered, 20_000);
}

#[test]
fn a_statement_that_a_failure_cuts_short_is_not_answered() {
    let pieces = [Ok("x; y; z".into()), Err(io::Error::other("lost")), Ok("2;".into())];
    let (options, mut starts) = (Options::new().threads(2), Vec::new());
    let outcome = Expression::for_each(
        pieces,
        Separator::Terminator,
        &options,
        |each, output| output(each.start.column),
        |column| {
            starts.push(column);
            ControlFlow::Continue(())
        },
    );
    assert_eq!(outcome.unwrap_err().to_string(), "lost");
    assert_eq!(starts, [1, 4]);
}

#[test]
fn statements_run_side_by_side_and_a_panic_in_one_ends_the_batch() {
    let (both, options) = (Barrier::new(2), Options::new().threads(2));
    let work = |each: varifact::BatchStatement, _: &dyn Fn(())| {
        if each.end_offset <= 4 {
            both.wait();
        }
        assert!(each.end_offset != 2, "in the first statement");
    };
    let pieces = std::iter::repeat_with(|| Ok("x;".into()));
    let run = || {
        Expression::for_each(pieces, Separator::Terminator, &options, work, ControlFlow::Continue)
    };
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).is_err());
}

#[test]
fn the_entries_of_a_list_give_the_same_on_any_number_of_threads() {
    let entries = Vec::from_iter((1..200).map(|n| format!("(x + {n}*y)^3 - (z - {n})^3")));
    let list: Expression = format!("[{}]", entries.join(", ")).parse().unwrap();
    let alone = |entry: &String| entry.parse::<Expression>().unwrap().factor(&Options::new());
    let expected = Vec::from_iter(entries.iter().map(|entry| alone(entry).unwrap().to_string()));
    let endless = "(x^40009 + 3*x^7 + x + 5)*(x^40013 - 2*x^11 + x^2 + 7)";
    let failing = format!("[x, x^1000000000 + x + 1, 1/(x - x), {endless}]");
    for threads in [1, 2, 5] {
        let options = Options::new().threads(threads);
        let found = list.factor(&options).unwrap().to_string();
        assert_eq!(found, format!("[{}]", expected.join(", ")));
        let error = failing.parse::<Expression>().unwrap().factor(&options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::SizeLimit);
    }
}
