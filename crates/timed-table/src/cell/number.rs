//! Numbers as people and spreadsheets write them.

use std::io::{self, Write};

use crate::named;

/// The mark between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl Decimal {
    #[doc(hidden)]
    #[inline]
    pub fn mark(self) -> u8 {
        if self == Self::Point { b'.' } else { b',' }
    }
}

named!(Decimal, "a decimal mark", { Point => "point" | "." | "dot", Comma => "comma" | "," });

const POWERS: [f64; 15] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

/// Whether a cell is empty or a usual word for a missing value.
pub fn is_missing(cell: &[u8]) -> bool {
    const WORDS: [&str; 18] = [
        "", "na", "nan", "n/a", "#n/a", "#n/a n/a", "#na", "#nv", "<na>", "nat", "null", "none", "-", "--",
        ".", "..", ":", "\\n",
    ];
    WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word.as_bytes()))
        || cell.iter().all(|&byte| byte == b'*')
        || (cell[0] == b':' && unflagged(cell) == Some(b":"))
}

/// A cell without the letters by which statistical offices qualify it, as in `6.8 p` for provisional, if it has some.
pub fn unflagged(cell: &[u8]) -> Option<&[u8]> {
    let (rest, flags) = cell.split_at(cell.iter().rposition(|&byte| byte == b' ')?);
    // Letters that may stand for thousands or millions are no flags.
    (flags.len() <= 4 && flags[1..].iter().all(|flag| b"bcdefinprsuz".contains(flag))).then_some(rest)
}

/// Whether a cell is a finite number under either decimal mark.
pub fn is_number(cell: &[u8]) -> bool {
    plain_number(cell).is_some()
}

/// The finite number in a cell, under whichever decimal mark reads it. The point is tried first.
pub fn plain_number(cell: &[u8]) -> Option<f64> {
    number(cell, Decimal::Point).or_else(|| number(cell, Decimal::Comma)).filter(|number| number.is_finite())
}

/// The number in a cell, which may be infinite but is never NaN.
#[inline(always)]
pub fn number(cell: &[u8], decimal: Decimal) -> Option<f64> {
    short_decimal(cell, decimal.mark()).or_else(|| any_number(cell, decimal.mark()))
}

/// A whole number, even if a spreadsheet has written it as `93000.0` or `93,000`.
#[inline]
pub fn whole(text: &[u8]) -> Option<i64> {
    if (1..=19).contains(&text.len()) && text.iter().all(u8::is_ascii_digit) {
        let value = text.iter().fold(0_u64, |number, digit| 10 * number + u64::from(digit - b'0'));
        return value.try_into().ok();
    }
    let readings = [Decimal::Point, Decimal::Comma].into_iter().filter_map(|mark| number(text, mark));
    readings.filter(|number| number.fract() == 0.0 && number.abs() < 9e18).map(|number| number as i64).max()
}

/// Writes a number so that it reads back exactly, and cannot be taken for one with a thousands mark.
pub fn write_number(number: f64, out: &mut Vec<u8>) -> io::Result<()> {
    let start = out.len();
    if number == 0.0 || (1e-5..1e19).contains(&number.abs()) {
        write!(out, "{number}")
    } else {
        write!(out, "{number:e}")
    }?;
    if out[start..].iter().rev().position(|&byte| byte == b'.') == Some(3) && !out[start..].contains(&b'e') {
        out.push(b'0');
    }
    Ok(())
}

/// Up to 15 digits and a mark. Both the digits and the power of ten are exact, so the quotient is rounded once.
#[inline(always)]
pub fn short_decimal(cell: &[u8], mark: u8) -> Option<f64> {
    if cell.len() > 15 || !cell.first()?.is_ascii_digit() {
        return None;
    }
    match append_digits(0, cell) {
        (whole, []) => Some(whole as f64),
        (whole, [first, fraction @ ..]) if *first == mark => {
            let (digits, rest) = append_digits(whole, fraction);
            rest.is_empty().then(|| digits as f64 / POWERS[fraction.len()])
        }
        _ => None,
    }
}

/// Appends the digits at the start of `text` to `number`, and gives the rest of the text.
#[inline(always)]
fn append_digits(mut number: i64, mut text: &[u8]) -> (i64, &[u8]) {
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        (number, text) = (10 * number + i64::from(digit - b'0'), rest);
    }
    (number, text)
}

#[inline(never)]
fn any_number(cell: &[u8], mark: u8) -> Option<f64> {
    if mark == b'.'
        && let Ok(plain) = fast_float2::parse::<f64, _>(cell)
    {
        return Some(plain).filter(|number| !number.is_nan());
    }
    let text = tidy(cell)?;
    let (sign, text) = match text.as_bytes() {
        [b'(', inside @ .., b')'] | [b'-', inside @ ..] | [inside @ .., b'-'] => (-1.0, inside),
        [b'+', inside @ ..] | inside => (1.0, inside),
    };
    let is_grouping = |byte: &u8| b".,' ".contains(byte) && *byte != mark;
    let (whole, rest) =
        text.split_at(text.iter().take_while(|b| b.is_ascii_digit() || is_grouping(b)).count());
    let groups: Vec<&[u8]> = whole.split(is_grouping).collect();
    if let [first, middle @ .., last] = &groups[..] {
        // Indian grouping has pairs before the last three digits.
        let sound = matches!(first, [b'1'..=b'9', ..] if first.len() <= 3) && last.len() == 3;
        if !sound || !middle.iter().all(|group| matches!(group.len(), 2 | 3)) {
            return None;
        }
    }
    if rest.iter().any(is_grouping) || matches!(text, [b'+' | b'-', ..]) {
        return None;
    }
    let mut plain = groups.concat();
    plain.extend(rest.iter().map(|&byte| if byte == mark { b'.' } else { byte }));
    fast_float2::parse::<f64, _>(plain).ok().filter(|number| !number.is_nan()).map(|number| sign * number)
}

/// The cell in ASCII, without a currency sign.
fn tidy(cell: &[u8]) -> Option<String> {
    if cell.len() > 80 {
        return None;
    }
    let plain = |letter: char| match letter {
        '$' | '€' | '£' | '¥' | '₹' | '₽' | '₩' | '￥' => None,
        '−' | '–' => Some('-'),
        '’' => Some('\''),
        // The replacement character stands for a no-break space from a legacy code page.
        '\u{a0}' | '\u{202f}' | '\u{2009}' | '\u{fffd}' => Some(' '),
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(letter) - 0xfee0),
        _ => Some(letter),
    };
    Some(String::from_utf8_lossy(cell).chars().filter_map(plain).collect::<String>().trim().to_owned())
}

/// What a file's numbers say about its decimal mark.
#[derive(Default)]
pub struct DecimalEvidence {
    only_point: u64,
    only_comma: u64,
    /// The first cell that is a different number under each mark, such as `1,234`.
    pub either: Option<Vec<u8>>,
    /// The greatest number that has no mark.
    pub greatest_whole: Option<f64>,
}

impl DecimalEvidence {
    pub fn add(&mut self, cell: &[u8]) {
        match (number(cell, Decimal::Point), number(cell, Decimal::Comma)) {
            (Some(_), None) => self.only_point += 1,
            (None, Some(_)) => self.only_comma += 1,
            (Some(a), Some(b)) if a != b => _ = self.either.get_or_insert_with(|| cell.to_vec()),
            (Some(whole), _) => {
                self.greatest_whole = Some(self.greatest_whole.map_or(whole, |g| g.max(whole)))
            }
            (None, None) => {}
        }
    }

    /// The mark under which more of the cells are numbers.
    pub fn settled(&self) -> Option<Decimal> {
        match self.only_point.cmp(&self.only_comma) {
            std::cmp::Ordering::Greater => Some(Decimal::Point),
            std::cmp::Ordering::Less => Some(Decimal::Comma),
            std::cmp::Ordering::Equal => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 20_000, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
        })]
        #[test]
        fn short_decimals_equal_the_standard_parser(
            bytes in prop::collection::vec(prop_oneof![30 => b'0'..=b'9', 4 => Just(b'.'), 1 => any::<u8>()], 1..=15),
        ) {
            let is_plain = bytes[0] != b'.' && bytes.iter().all(|&byte| byte.is_ascii_digit() || byte == b'.');
            let expected = String::from_utf8_lossy(&bytes).parse().ok().filter(|_| is_plain);
            prop_assert_eq!(short_decimal(&bytes, b'.'), expected);
        }
    }

    #[test]
    fn reads_marks_signs_and_currencies() {
        let point = ["1234.5", "1,234.5", "1'234.5", "$1,234.50", "1.2345e3", "+1234.5", "１２３４.５"];
        let comma = ["1234,5", "1.234,5", "1\u{a0}234,5", "1 234,50 €", "1,2345E+03"];
        assert!(point.iter().all(|cell| number(cell.as_bytes(), Decimal::Point) == Some(1234.5)));
        assert!(comma.iter().all(|cell| number(cell.as_bytes(), Decimal::Comma) == Some(1234.5)));
        assert_eq!(number(b"1,23,456.5", Decimal::Point), Some(123_456.5));
        for cell in ["-2.5", "−2.5", "(2.5)", "2.5-"] {
            assert_eq!(number(cell.as_bytes(), Decimal::Point), Some(-2.5), "{cell}");
        }
    }

    #[test]
    fn a_misplaced_mark_is_no_number() {
        for cell in ["12,5", "0,123", "1234,567", "1.2.3", "1,234.5,6", "12 5", "--1", "nan", "1x", ""] {
            assert_eq!(number(cell.as_bytes(), Decimal::Point), None, "{cell}");
        }
        assert_eq!(number(b"12.5", Decimal::Comma), None);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
        })]
        #[test]
        fn agrees_with_the_standard_library(text in "[0-9]{1,10}(\\.[0-9]{1,10})?") {
            prop_assert_eq!(number(text.as_bytes(), Decimal::Point), text.parse().ok());
            prop_assert_eq!(number(text.replace('.', ",").as_bytes(), Decimal::Comma), text.parse().ok());
        }
    }
}
