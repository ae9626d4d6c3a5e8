//! Tokens, one at a time.

use std::borrow::Cow;

use super::blank::{self, Gap};
use super::name::{self, span};
use crate::read::error::{Result, fail, shorten};
use crate::read::limits::NAME_BYTES;
use crate::read::literal::{self, Literal};

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    Number(Literal<'a>),
    /// A fraction in one character, such as `½`.
    Vulgar(u8, u8),
    Name(Cow<'a, str>),
    Plus,
    Minus,
    Times,
    Divide,
    Caret,
    /// A raised integer.
    Superscript(i64),
    /// A bracket, with the character that closes it.
    Open(char),
    Close(char),
    Comma,
    Equals,
    Sqrt,
    Frac,
    /// TeX's `\over`, which divides all that is before it in its braces by all that is after.
    Over,
    RootSum,
    /// What may end a polynomial: `;`, or the end of a formula in LaTeX.
    Stop,
    End,
}

#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    pub(crate) text: &'a str,
    /// Where the last token starts and ends.
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// What came before the last token.
    pub(crate) gap: Gap,
    /// Letters that are variables, not exponent marks, after an integer.
    letters: &'a [u8],
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(text: &'a str, start: usize, letters: &'a [u8]) -> Self {
        Self { text, start, end: start, gap: Gap::None, letters }
    }

    /// The text after the last token.
    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.end..]
    }

    /// The last token, for a message.
    pub(crate) fn quote(&self) -> String {
        match &self.text[self.start..self.end] {
            "" => "the end of the input".into(),
            token => format!("`{}`", shorten(token)),
        }
    }

    #[inline]
    pub(crate) fn next(&mut self) -> Result<Token<'a>> {
        (self.start, self.gap) = blank::skip(self.text, self.end)?;
        let rest = &self.text[self.start..];
        let (token, length) = match rest.as_bytes() {
            [] => (Token::End, 0),
            [b'+', ..] => (Token::Plus, 1),
            [b'-', ..] => (Token::Minus, 1),
            [b'*', b'*', ..] => (Token::Caret, 2),
            [b'*', ..] => (Token::Times, 1),
            [b'^', ..] => (Token::Caret, 1),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                let literal = literal::scan(rest, self.letters);
                (Token::Number(literal), literal.text.len())
            }
            [b'(', ..] => (Token::Open(')'), 1),
            [b')', ..] => (Token::Close(')'), 1),
            _ => match name::scan(rest) {
                Some((name, length)) if name::is_square_root(&name) => (Token::Sqrt, length),
                Some((name, length)) if name == "RootSum" => (Token::RootSum, length),
                Some((name, length)) => (Token::Name(name), length),
                None => self.rare(rest)?,
            },
        };
        self.end = self.start + length;
        Ok(token)
    }

    /// The tokens up to the end or the first fault, each with its spelling.
    pub(crate) fn spelled_tokens(mut self) -> impl Iterator<Item = (Token<'a>, &'a str)> {
        std::iter::from_fn(move || {
            let token = self.next().ok().filter(|token| *token != Token::End)?;
            Some((token, &self.text[self.start..self.end]))
        })
    }

    /// The next token, if it is one digit. That is a whole argument in `\frac12`.
    pub(crate) fn digit(&mut self) -> Option<i64> {
        let rest = self.rest().trim_start_matches(' ');
        let digit = rest.chars().next()?.to_digit(10)?;
        self.start = self.text.len() - rest.len();
        self.end = self.start + 1;
        Some(digit.into())
    }

    /// Whether the last token is the base of a factor such as Maxima's `\,2^{{{3}\over{2}}}`. Before
    /// any other number, a thin space may part thousands.
    pub(crate) fn at_tex_radical(&self) -> bool {
        const POWER: &str = "^{{{";
        let after = self.rest().chars().filter(|c| !c.is_whitespace()).take(POWER.len());
        self.text[..self.start].trim_end().ends_with(r"\,") && after.eq(POWER.chars())
    }

    fn rare(&self, rest: &'a str) -> Result<(Token<'a>, usize)> {
        let c = rest.chars().next().unwrap_or_default();
        let token = match c {
            '\\' => return self.command(rest),
            '.' if rest.starts_with("..") => return fail(self.start, unexpected(c)),
            '/' if rest.starts_with("//") => return Ok((Token::Divide, 2)),
            '=' if rest.starts_with("==") => return Ok((Token::Equals, 2)),
            '/' | '÷' | '⁄' | '∕' | '／' => Token::Divide,
            '−' | '–' | '‐' | '‑' | '‒' | '﹣' | '－' => Token::Minus,
            '＋' => Token::Plus,
            '·' | '⋅' | '×' | '∗' | '∙' | '•' | '＊' | '\u{2062}' => Token::Times,
            'ˆ' | '＾' => Token::Caret,
            '（' => Token::Open(')'),
            '）' => Token::Close(')'),
            '[' => Token::Open(']'),
            '{' => Token::Open('}'),
            ']' | '}' => Token::Close(c),
            ',' => Token::Comma,
            '=' => Token::Equals,
            '√' => Token::Sqrt,
            ';' | ':' | '$' | '.' => Token::Stop,
            '½' => Token::Vulgar(1, 2),
            '⅓' => Token::Vulgar(1, 3),
            '⅔' => Token::Vulgar(2, 3),
            '¼' => Token::Vulgar(1, 4),
            '¾' => Token::Vulgar(3, 4),
            _ if let Some(found) = superscript(rest) => return Ok(found),
            _ => return fail(self.start, unexpected(c)),
        };
        Ok((token, c.len_utf8()))
    }

    /// A LaTeX command that is neither a name nor a space.
    fn command(&self, rest: &'a str) -> Result<(Token<'a>, usize)> {
        let letters = span(&rest[1..], |c| c.is_ascii_alphabetic());
        let end = rest.ceil_char_boundary(1 + letters.max(1));
        let token = match &rest[1..end] {
            "frac" | "dfrac" | "tfrac" | "cfrac" => Token::Frac,
            "cdot" | "times" | "ast" | "*" => Token::Times,
            "over" => Token::Over,
            "div" => Token::Divide,
            "sqrt" if rest[end..].trim_start().starts_with('[') => {
                return fail(self.start, "only square roots are read");
            }
            "sqrt" => Token::Sqrt,
            "{" => Token::Open('}'),
            "}" => Token::Close('}'),
            "]" | ")" => Token::Stop,
            "end" if let Some(close) = rest.find('}') => return Ok((Token::Stop, close + 1)),
            _ => {
                let command = shorten(&rest[..end]);
                return fail(self.start, format!("`{command}` has no place in a polynomial"));
            }
        };
        Ok((token, end))
    }
}

fn superscript(text: &str) -> Option<(Token<'static>, usize)> {
    let (sign, rest) = text.strip_prefix('⁻').map_or((1, text), |rest| (-1, rest));
    let digits = &rest[..span(rest, |c| SUPERSCRIPTS.contains(c))];
    let values = digits.chars().filter_map(|c| SUPERSCRIPTS.chars().position(|s| s == c));
    let value = values.fold(0i64, |e, digit| e.saturating_mul(10).saturating_add(digit as i64));
    let length = text.len() - rest.len() + digits.len();
    (!digits.is_empty() && value < i64::MAX).then_some((Token::Superscript(sign * value), length))
}

fn unexpected(c: char) -> String {
    let hint = match c {
        'Â' | 'Ã' | 'â' => ": the text seems to be UTF-8 that was saved in another encoding",
        '\0' => ": the input is not text",
        '.' | '…' => ": write out every term",
        '<' | '>' | '≤' | '≥' | '≠' => ": give one polynomial, and nothing else",
        '─' => ": print the polynomial on one line, as with display2d:false in Maxima",
        '_' => ": an index follows its name directly, as in x_1^2",
        _ => "",
    };
    format!("unexpected character `{c}` (U+{:04X}){hint}", u32::from(c))
}

/// Whether a string is read as one name, in this very spelling.
pub(crate) fn is_name(name: &str) -> bool {
    let first = Lexer::new(name, 0, &[]).next();
    NAME_BYTES.check(name.len()).is_ok() && matches!(first, Ok(Token::Name(read)) if read == name)
}
