//! Formulas as a mathematician writes them: `-x^2` is `-(x^2)`, `2^3^2` is `2^9`, and `2pi v` is a product.

use std::ops::Range;

const MAX_LENGTH: usize = 2000;
const MAX_DEPTH: usize = 64;

type Unary = fn(f64) -> f64;
type Binary = fn(f64, f64) -> f64;

const CONSTANTS: [(&str, f64); 4] = [
    ("pi", std::f64::consts::PI),
    ("π", std::f64::consts::PI),
    ("tau", std::f64::consts::TAU),
    ("e", std::f64::consts::E),
];
const UNARY: [(&str, Unary); 19] = [
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("sinh", f64::sinh),
    ("cosh", f64::cosh),
    ("tanh", f64::tanh),
    ("asinh", f64::asinh),
    ("acosh", f64::acosh),
    ("atanh", f64::atanh),
    ("exp", f64::exp),
    ("ln", f64::ln),
    ("log", f64::ln),
    ("sqrt", f64::sqrt),
    ("abs", f64::abs),
    ("floor", f64::floor),
    ("sign", f64::signum),
];
const BINARY: [(&str, Binary); 5] =
    [("min", f64::min), ("max", f64::max), ("atan2", f64::atan2), ("hypot", f64::hypot), ("pow", f64::powf)];

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{cause}")]
pub struct FormulaError {
    /// The characters at fault.
    pub span: Range<usize>,
    pub cause: String,
    /// A name that would be fine as a parameter.
    pub unknown: Option<String>,
}

#[derive(Clone, Debug)]
pub enum Formula {
    Number(f64),
    Variable(usize),
    Unary(Unary, Box<Formula>),
    Binary(Binary, Box<[Formula; 2]>),
}

impl Formula {
    /// `variables` are the names whose values [`at`](Self::at) takes, in that order.
    pub fn parse(text: &str, variables: &[&str]) -> Result<Self, FormulaError> {
        let mut parser = Parser { text: text.chars().collect(), at: 0, depth: 0, variables };
        if parser.text.len() > MAX_LENGTH {
            return Err(fault(MAX_LENGTH..parser.text.len(), format!("longer than {MAX_LENGTH} characters")));
        }
        let formula = parser.sum()?;
        match parser.peek() {
            None => Ok(formula),
            Some(stray) => Err(parser.here(format!("unexpected '{stray}'"))),
        }
    }

    pub fn at(&self, values: &[f64]) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Variable(index) => values[*index],
            Self::Unary(function, argument) => function(argument.at(values)),
            Self::Binary(function, arguments) => function(arguments[0].at(values), arguments[1].at(values)),
        }
    }

    fn with(self, operator: Binary, right: Self) -> Self {
        Self::Binary(operator, Box::new([self, right]))
    }
}

fn fault(span: Range<usize>, cause: String) -> FormulaError {
    FormulaError { span, cause, unknown: None }
}

struct Parser<'a> {
    text: Vec<char>,
    at: usize,
    depth: usize,
    variables: &'a [&'a str],
}

type Parsed = Result<Formula, FormulaError>;

impl Parser<'_> {
    fn peek(&mut self) -> Option<char> {
        self.take_while(char::is_whitespace);
        self.text.get(self.at).copied()
    }

    fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> String {
        let taken: String = self.text[self.at..].iter().copied().take_while(|&c| belongs(c)).collect();
        self.at += taken.chars().count();
        taken
    }

    fn eat(&mut self, symbols: &str) -> bool {
        let found = self.peek().is_some_and(|next| symbols.contains(next));
        self.at += usize::from(found);
        found
    }

    fn here(&self, cause: String) -> FormulaError {
        let start = self.at.min(self.text.len().saturating_sub(1));
        fault(start..(start + 1).min(self.text.len()), cause)
    }

    fn expect(&mut self, symbol: &str) -> Result<(), FormulaError> {
        if self.eat(symbol) { Ok(()) } else { Err(self.here(format!("expected '{symbol}'"))) }
    }

    fn sum(&mut self) -> Parsed {
        let mut left = self.product()?;
        loop {
            left = match () {
                () if self.eat("+") => left.with(|a, b| a + b, self.product()?),
                () if self.eat("-−") => left.with(|a, b| a - b, self.product()?),
                () => return Ok(left),
            };
        }
    }

    fn product(&mut self) -> Parsed {
        let mut left = self.signed()?;
        loop {
            let side_by_side = self.peek().is_some_and(|next| next.is_alphabetic() || next == '(');
            left = match () {
                () if side_by_side || self.eat("*·×") => left.with(|a, b| a * b, self.signed()?),
                () if self.eat("/") => left.with(|a, b| a / b, self.signed()?),
                () => return Ok(left),
            };
        }
    }

    fn signed(&mut self) -> Parsed {
        if self.depth == MAX_DEPTH {
            return Err(self.here(format!("nested more than {MAX_DEPTH} deep")));
        }
        self.depth += 1;
        let parsed = match () {
            () if self.eat("-−") => Formula::Unary(|x| -x, Box::new(self.signed()?)),
            () if self.eat("+") => self.signed()?,
            () => self.power()?,
        };
        self.depth -= 1;
        Ok(parsed)
    }

    fn power(&mut self) -> Parsed {
        let base = self.atom()?;
        let stars = self.peek().is_some() && self.text[self.at..].starts_with(&['*', '*']);
        self.at += 2 * usize::from(stars);
        if stars || self.eat("^") { Ok(base.with(f64::powf, self.signed()?)) } else { Ok(base) }
    }

    fn atom(&mut self) -> Parsed {
        match self.peek() {
            Some('(') => {
                self.at += 1;
                let inner = self.sum()?;
                self.expect(")").map(|()| inner)
            }
            Some('|') => {
                self.at += 1;
                let inner = self.sum()?;
                self.expect("|").map(|()| Formula::Unary(f64::abs, Box::new(inner)))
            }
            Some(next) if next.is_ascii_digit() || next == '.' => self.number(),
            Some(next) if next.is_alphabetic() => self.name(),
            Some(next) => Err(self.here(format!("expected a number or a name, not '{next}'"))),
            None => Err(self.here("the formula ends too soon".into())),
        }
    }

    fn number(&mut self) -> Parsed {
        let start = self.at;
        let mut digits = self.take_while(|c| c.is_ascii_digit() || c == '.');
        let marks = match self.text[self.at..] {
            ['e' | 'E', '0'..='9', ..] => 1,
            ['e' | 'E', '+' | '-', '0'..='9', ..] => 2,
            _ => 0,
        };
        digits.extend(&self.text[self.at..self.at + marks]);
        self.at += marks;
        digits += &self.take_while(|c| c.is_ascii_digit());
        digits.parse().map(Formula::Number).map_err(|_| fault(start..self.at, format!("'{digits}' is not a number")))
    }

    fn name(&mut self) -> Parsed {
        let start = self.at;
        let name = self.take_while(|c| c.is_alphanumeric() || c == '_');
        let span = start..self.at;
        if let Some(index) = self.variables.iter().position(|&variable| variable == name) {
            return Ok(Formula::Variable(index));
        }
        if let Some(constant) = CONSTANTS.iter().find(|constant| constant.0 == name) {
            return Ok(Formula::Number(constant.1));
        }
        let unary = UNARY.iter().find(|function| function.0 == name);
        let binary = BINARY.iter().find(|function| function.0 == name);
        if unary.is_none() && binary.is_none() {
            return Err(match self.peek() {
                Some('(') => fault(span, format!("there is no function '{name}'")),
                _ => FormulaError {
                    span,
                    cause: format!("'{name}' is not a variable or a parameter"),
                    unknown: Some(name),
                },
            });
        }
        self.expect("(")?;
        let mut call = self.sum()?;
        if let Some(&(_, function)) = binary {
            self.expect(",")?;
            call = call.with(function, self.sum()?);
        } else if let Some(&(_, function)) = unary {
            call = Formula::Unary(function, Box::new(call));
        }
        self.expect(")").map(|()| call)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn precedence_is_the_mathematicians() {
        let cases = [
            ("-x^2", -9.0),
            ("2^3^2", 512.0),
            ("2^-1", 0.5),
            ("1-2-3", -4.0),
            ("12/2/3", 2.0),
            ("2x^2", 18.0),
            ("x**2*2", 18.0),
            ("|1-x| + max(x, 1e1)", 12.0),
            ("2(x+1)cos(0)", 8.0),
        ];
        for (text, value) in cases {
            assert_eq!(Formula::parse(text, &["x"]).unwrap().at(&[3.0]), value, "{text}");
        }
    }

    #[test]
    fn errors_point_at_the_place() {
        for (text, span) in [("1 + foo", 4..7), ("sinn(x)", 0..4), ("x + * 2", 4..5), ("(x", 1..2), ("1.2.3", 0..5)] {
            assert_eq!(Formula::parse(text, &["x"]).unwrap_err().span, span, "{text}");
        }
        assert!(Formula::parse(&"(".repeat(1000), &[]).unwrap_err().cause.contains("nested"));
    }
}
