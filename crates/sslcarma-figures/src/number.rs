//! Numbers as readers want them.

/// What stands for a number that does not exist.
pub const ABSENT: &str = "n/a";

/// Four decimals, as in the paper's tables, or an exponent where those would hide the number.
pub fn decimal(x: f64) -> String {
    match x.abs() {
        size if !size.is_finite() => ABSENT.into(),
        size if size == 0.0 || (1e-3..1e5).contains(&size) => format!("{:.4}", x + 0.0),
        _ => format!("{x:.2e}"),
    }
}

/// [`decimal`] with its sign.
pub fn signed(x: f64) -> String {
    if x > 0.0 && x.is_finite() { format!("+{}", decimal(x)) } else { decimal(x) }
}

/// At most six significant digits, without trailing zeros.
pub fn short(x: f64) -> String {
    let rounded: f64 = format!("{x:.5e}").parse().unwrap_or(x);
    match rounded.abs() {
        size if !size.is_finite() => ABSENT.into(),
        size if size == 0.0 || (1e-3..1e6).contains(&size) => format!("{}", rounded + 0.0),
        _ => format!("{rounded:e}"),
    }
}

/// So many decimals, with a true minus sign, for a page. A huge number gets an exponent.
pub fn fixed(x: f64, decimals: usize) -> String {
    if x.abs() < 1e5 { format!("{x:.decimals$}").replace('-', "−") } else { scientific(x) }
}

/// Three significant digits and a power of ten, for a page.
pub fn scientific(x: f64) -> String {
    match format!("{x:.2e}").split_once('e') {
        _ if x == 0.0 => "0".into(),
        Some((digits, power)) => {
            format!("{}×10{}", digits.replace('-', "−"), superscript(power.parse().unwrap_or(0)))
        }
        None => ABSENT.into(),
    }
}

/// [`decimal`] for a page.
pub fn estimate(x: f64) -> String {
    if x.abs() < 1e-3 { scientific(x) } else { fixed(x, 4) }
}

/// Three decimals, or `< 0.001`.
pub fn p_value(p: f64) -> String {
    if p < 0.001 { "< 0.001".into() } else { fixed(p, 3) }
}

/// A share as a percentage with one decimal.
pub fn percent(share: f64) -> String {
    if share.is_finite() { format!("{:.1}%", 100.0 * share) } else { ABSENT.into() }
}

/// A count and its noun, such as `1 day` or `1,300 days`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A count with commas between its thousands.
pub fn grouped(count: usize) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

/// The numbers, separated by commas.
pub fn list(numbers: &[f64]) -> String {
    numbers.iter().map(|&x| short(x)).collect::<Vec<_>>().join(", ")
}

/// The number in Unicode superscript, for exponents in figures.
pub fn superscript(exponent: i32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    exponent.to_string().chars().map(|c| c.to_digit(10).map_or('⁻', |d| DIGITS[d as usize])).collect()
}

/// A parameter's symbol: `λ₂` for `lambda2`.
pub fn symbol(name: &str) -> String {
    let subscript = |c: char| c.to_digit(10).and_then(|d| char::from_u32('₀' as u32 + d)).unwrap_or(c);
    name.replace("lambda", "λ").replace("beta_", "β").replace('_', " ").chars().map(subscript).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_numbers_keep_their_digits() {
        assert_eq!(
            [2.9146, 1.234e-14, -0.0, 2e7, f64::NAN].map(decimal),
            ["2.9146", "1.23e-14", "0.0000", "2.00e7", "n/a"]
        );
        assert_eq!([0.0026, -0.0854].map(signed), ["+0.0026", "-0.0854"]);
        assert_eq!([0.1 + 0.2, 13.0, 2.5e-7].map(short), ["0.3", "13", "2.5e-7"]);
    }

    #[test]
    fn a_page_has_no_programmers_notation() {
        assert_eq!([-2.834e-6, 0.0, f64::INFINITY].map(scientific), ["−2.83×10⁻⁶", "0", "n/a"]);
        assert_eq!([fixed(-1.5, 2), fixed(f64::NAN, 2), p_value(1e-9)], ["−1.50", "n/a", "< 0.001"]);
    }

    #[test]
    fn counts_and_symbols_read_well() {
        assert_eq!([counted(1, "day"), counted(1_002_030, "day")], ["1 day", "1,002,030 days"]);
        assert_eq!([symbol("lambda12"), symbol("a1"), superscript(-15)], ["λ₁₂", "a₁", "⁻¹⁵"]);
    }
}
