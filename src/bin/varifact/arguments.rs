//! Turns the command line into a [`Request`].
//!
//! The parser is written here because the usual libraries take `-x^2+1` for a cluster of flags.

use std::ffi::OsString;
use std::num::NonZeroU32;
use std::str::FromStr;
use std::time::Duration;

use varifact::{
    BigInt, Method, Notation, Options, Over, Polynomial, PolynomialBuilder, Separator, Syntax,
};

use crate::failure::Failure;
use crate::input::Input;

const METHODS: [(&str, Method); 3] = [
    ("auto", Method::Auto),
    ("interpolation", Method::Interpolation),
    ("symbolic", Method::Symbolic),
];
const SYNTAXES: [(&str, Syntax); 5] = [
    ("plain", Syntax::Plain),
    ("maple", Syntax::Maple),
    ("wolfram", Syntax::Wolfram),
    ("python", Syntax::Python),
    ("latex", Syntax::Latex),
];
const NOTATIONS: [(&str, Notation); 4] = [
    ("auto", Notation::Auto),
    ("letters", Notation::Letters),
    ("singular", Notation::Singular),
    ("latex", Notation::Latex),
];
const GOALS: [(&str, Goal); 3] =
    [("--cancel", Goal::Cancel), ("--square-free", Goal::SquareFree), ("--gcd", Goal::Gcd)];
const NUMBERS: [(&str, Option<Over>); 4] = [
    ("rational", None),
    ("real", Some(Over::Real)),
    ("complex", Some(Over::Complex)),
    ("algebraic", Some(Over::Algebraic)),
];
const DEFAULT_DIGITS: u32 = 15;

pub enum Request {
    Help,
    Version,
    Factor(Box<Settings>),
    /// The input is a decimal, and the integer bounds the denominator of its fraction.
    Recover(Box<Settings>, BigInt),
    /// The input holds points, and the polynomial has the monomials to fit to them.
    Fit(Box<Settings>, Polynomial),
}

/// What is made of the expressions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Factor,
    Cancel,
    SquareFree,
    Gcd,
}

/// What the input holds.
#[derive(Clone, Copy, Default)]
enum Content {
    #[default]
    Polynomials,
    Decimal,
    Points,
}

/// What is taken of an input that is a matrix in CSV.
#[derive(Clone, PartialEq, Eq)]
pub enum Matrix {
    Determinant,
    /// The characteristic polynomial in this variable.
    Characteristic(String),
}

pub struct Settings {
    pub input: Input,
    /// The inputs that come before `input`. Only a GCD has several inputs.
    pub earlier_inputs: Vec<Input>,
    pub goal: Goal,
    /// It is `None` if the input holds statements.
    pub matrix: Option<Matrix>,
    pub separator: Separator,
    pub syntax: Syntax,
    pub json: bool,
    /// It is `None` for factoring over the rationals.
    pub over: Option<Over>,
    /// Whether `--over` and `--tolerance` were given.
    has_numbers: bool,
    has_tolerance: bool,
    pub digits: u32,
    pub max_denominator: Option<BigInt>,
    patterns: Vec<Polynomial>,
    pub timeout: Option<Duration>,
    pub memory_limit: Option<usize>,
    /// The options for the library, which include the time limit and the memory limit.
    pub options: Options,
}

pub fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Request, Failure> {
    let mut settings = Settings {
        input: Input::Standard,
        earlier_inputs: Vec::new(),
        goal: Goal::Factor,
        matrix: None,
        separator: Separator::Terminator,
        syntax: Syntax::Plain,
        json: false,
        over: None,
        has_numbers: false,
        has_tolerance: false,
        digits: DEFAULT_DIGITS,
        max_denominator: None,
        patterns: Vec::new(),
        timeout: None,
        memory_limit: None,
        options: Options::new(),
    };
    let mut inputs = Vec::new();
    let polynomial = |text| (Content::Polynomials, Input::Argument(text));
    while let Some(argument) = arguments.next() {
        if let Some(&(_, goal)) = GOALS.iter().find(|(flag, _)| argument == *flag) {
            if ![Goal::Factor, goal].contains(&std::mem::replace(&mut settings.goal, goal)) {
                return Err(usage("give one of --cancel, --square-free and --gcd".into()));
            }
            continue;
        }
        match argument.to_str() {
            Some("-h" | "--help") => return Ok(Request::Help),
            Some("--version") => return Ok(Request::Version),
            Some("--json") => settings.json = true,
            Some("--prove") => settings.options = settings.options.prove(true),
            Some("--substitute") => settings.options = settings.options.substitute(true),
            Some("--det") => settings.read_as(Matrix::Determinant)?,
            Some("--lines") => settings.separator = Separator::Line,
            Some("--") => inputs.extend(arguments.by_ref().map(polynomial)),
            Some("-") => inputs.push((Content::Polynomials, Input::Standard)),
            Some(text) if text.starts_with("--") => {
                let (name, attached) =
                    text.split_once('=').map_or((text, None), |(n, v)| (n, Some(v)));
                let value = attached.map(OsString::from).or_else(|| arguments.next());
                let flag = Flag { name, value };
                match name {
                    "--file" => inputs.push((Content::Polynomials, flag.file()?)),
                    "--points" => inputs.push((Content::Points, flag.file()?)),
                    "--recover" => {
                        inputs.push((Content::Decimal, Input::Argument(flag.value()?.clone())))
                    }
                    _ => settings.apply(&flag)?,
                }
            }
            _ => inputs.push(polynomial(argument)),
        }
    }
    let are_operands = inputs.iter().all(|input| matches!(input.0, Content::Polynomials));
    if inputs.len() > 1 && !(settings.goal == Goal::Gcd && are_operands) {
        return Err(usage(
            "give one input: a polynomial in quotes, --file, --recover or --points".into(),
        ));
    }
    let (content, input) = inputs.pop().unwrap_or_default();
    settings.earlier_inputs.extend(inputs.into_iter().map(|input| input.1));
    Settings { input, ..settings }.with_limits().request(content)
}

impl Settings {
    fn apply(&mut self, flag: &Flag<'_>) -> Result<(), Failure> {
        const WHOLE: &str = "a whole number";
        const POSITIVE: &str = "a positive whole number";
        let options = self.options.clone();
        match flag.name {
            "--format" => self.syntax = flag.choice(&SYNTAXES)?,
            "--input" => self.options = options.notation(flag.choice(&NOTATIONS)?),
            "--method" => self.options = options.method(flag.choice(&METHODS)?),
            "--main" => self.options = options.main_variable(&flag.variable()?),
            "--charpoly" => self.read_as(Matrix::Characteristic(flag.variable()?))?,
            "--modulus" => self.options = options.modulus(flag.read("a prime", integer)?),
            "--extension" => self.options = options.extension(&flag.parsed()?),
            "--threads" => self.options = options.threads(flag.read(WHOLE, number)?),
            "--seed" => self.options = options.seed(flag.read(WHOLE, number)?),
            "--degree-bound" => self.options = options.degree_bound(flag.read(WHOLE, number)?),
            "--pattern" => self.patterns.push(flag.parsed()?),
            "--over" => (self.over, self.has_numbers) = (flag.choice(&NUMBERS)?, true),
            "--tolerance" => {
                let tolerance = flag.read("a number between 0 and 1, such as 1e-8", tolerance)?;
                (self.options, self.has_tolerance) = (options.tolerance(tolerance), true);
            }
            "--digits" => self.digits = flag.read(POSITIVE, number::<NonZeroU32>)?.get(),
            "--max-denominator" => self.max_denominator = Some(flag.read(POSITIVE, number)?),
            "--timeout" => {
                let limit = flag.read("a number of seconds", seconds)?;
                self.timeout = (!limit.is_zero()).then_some(limit);
            }
            "--memory-limit" => {
                let limit = flag.read("a size such as 500M or 2G", bytes)?;
                self.memory_limit = (limit > 0).then_some(limit);
            }
            "--json" | "--lines" | "--substitute" | "--prove" | "--cancel" | "--square-free"
            | "--gcd" | "--det" | "--help" | "--version" => {
                return Err(usage(format!("{} takes no value", flag.name)));
            }
            name => return Err(usage(format!("unknown option {name}"))),
        }
        Ok(())
    }

    fn read_as(&mut self, matrix: Matrix) -> Result<(), Failure> {
        match self.matrix.replace(matrix.clone()) {
            Some(earlier) if earlier != matrix => {
                Err(usage("give one of --det and --charpoly".into()))
            }
            _ => Ok(()),
        }
    }

    fn request(mut self, content: Content) -> Result<Request, Failure> {
        self.options =
            self.patterns.iter().fold(self.options, Options::pattern).digits(self.digits);
        let refuse = |cause: &str| Err(usage(cause.into()));
        if self.has_tolerance {
            return self.within_tolerance(content);
        }
        let is_plain = self.over.is_none() && matches!(content, Content::Polynomials);
        if self.goal != Goal::Factor && !is_plain {
            return refuse(
                "--cancel, --square-free and --gcd do not go with --recover or --points, nor with --over \
                 unless there is a --tolerance",
            );
        }
        if self.matrix.is_some() && !matches!(content, Content::Polynomials) {
            return refuse("--det and --charpoly do not go with --recover or --points");
        }
        match (content, self.max_denominator.clone(), &self.patterns.clone()[..]) {
            (Content::Polynomials, None, _) => Ok(Request::Factor(self.into())),
            (Content::Polynomials, ..) => {
                refuse("--max-denominator needs --tolerance, --recover or --points")
            }
            _ if self.over.is_some() => refuse("--over does not go with --recover or --points"),
            (Content::Decimal, Some(bound), _) => Ok(Request::Recover(self.into(), bound)),
            (Content::Decimal, None, _) => refuse("--recover needs --max-denominator"),
            (Content::Points, _, [pattern]) => Ok(Request::Fit(self.into(), pattern.clone())),
            (Content::Points, ..) => refuse("--points needs one --pattern"),
        }
    }

    fn within_tolerance(mut self, content: Content) -> Result<Request, Failure> {
        if !matches!(content, Content::Polynomials) {
            return Err(usage("--tolerance does not go with --recover or --points".into()));
        } else if self.has_numbers && !matches!(self.over, Some(Over::Real | Over::Complex)) {
            return Err(usage("--tolerance goes only with --over real or --over complex".into()));
        }
        self.over.get_or_insert(Over::Real);
        self.options =
            self.max_denominator.iter().cloned().fold(self.options, Options::max_denominator);
        Ok(Request::Factor(self.into()))
    }

    fn with_limits(mut self) -> Self {
        if let Some(limit) = self.timeout {
            self.options = self.options.time_limit(limit);
        }
        if let Some(limit) = self.memory_limit {
            self.options = self.options.memory_limit(limit);
        }
        self
    }
}

/// An option that takes a value, and the value if one was there.
struct Flag<'a> {
    name: &'a str,
    value: Option<OsString>,
}

impl Flag<'_> {
    fn value(&self) -> Result<&OsString, Failure> {
        self.value.as_ref().ok_or_else(|| usage(format!("{} needs a value", self.name)))
    }

    fn read<T>(&self, expected: &str, convert: impl Fn(&str) -> Option<T>) -> Result<T, Failure> {
        let value = self.value()?.to_string_lossy();
        convert(&value)
            .ok_or_else(|| usage(format!("{} takes {expected}, not '{value}'", self.name)))
    }

    fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> Result<T, Failure> {
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        self.read(&format!("one of {}", names.join(", ")), |value| {
            choices
                .iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(value))
                .map(|&(_, choice)| choice)
        })
    }

    fn file(&self) -> Result<Input, Failure> {
        let path = self.value()?;
        Ok(if path == "-" { Input::Standard } else { Input::File(path.into()) })
    }

    /// The name of a variable or an atom, by the rules that the library has for a list of names.
    fn variable(&self) -> Result<String, Failure> {
        let name = self.value()?.to_string_lossy().into_owned();
        match PolynomialBuilder::new(&[&name], &Options::new()) {
            Ok(_) => Ok(name),
            Err(error) => Err(Failure::bad_input(format!("{}: {error}", self.name))),
        }
    }

    fn parsed<T: FromStr<Err = varifact::Error>>(&self) -> Result<T, Failure> {
        let parsed = self.value()?.to_string_lossy().parse::<T>();
        parsed.map_err(|error| Failure::new(error.kind().into(), format!("{}: {error}", self.name)))
    }
}

fn number<T: FromStr>(text: &str) -> Option<T> {
    text.parse().ok()
}

/// An integer in any form that expands to one, such as `2^127 - 1`.
fn integer(text: &str) -> Option<BigInt> {
    let constant = text.parse::<Polynomial>().ok().filter(|poly| poly.variables().is_empty())?;
    let value = constant.terms().next().map(|term| term.coefficient).unwrap_or_default();
    value.is_integer().then(|| value.to_integer())
}

fn tolerance(text: &str) -> Option<f64> {
    number(text).filter(|&value| 0.0 < value && value < 1.0)
}

fn seconds(text: &str) -> Option<Duration> {
    Duration::try_from_secs_f64(number(text)?).ok()
}

/// A whole number of bytes, or of K, M, G or T, each 1024 of the one before.
fn bytes(text: &str) -> Option<usize> {
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let unit = unit.to_ascii_uppercase();
    let prefix = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(&unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == prefix)?;
    number::<usize>(digits)?.checked_mul(1024usize.checked_pow(power as u32)?)
}

fn usage(cause: String) -> Failure {
    Failure::bad_input(format!("{cause} (see varifact --help)"))
}
