//! Wording shared by options and messages.

use std::fmt::Display;

/// Text from a file, shortened and with control characters escaped.
pub fn tame(text: impl AsRef<[u8]>) -> String {
    const SHOWN: usize = 60;
    let text = String::from_utf8_lossy(text.as_ref());
    let mut tamed = String::new();
    for letter in text.chars().take(SHOWN) {
        if letter.is_control() { tamed.extend(letter.escape_default()) } else { tamed.push(letter) }
    }
    if text.chars().nth(SHOWN).is_some() {
        tamed.push('…');
    }
    tamed
}

/// [`tame`] text in quotation marks.
pub fn quoted(text: impl AsRef<[u8]>) -> String {
    format!("\"{}\"", tame(text))
}

/// "a, b and c", with `last` for the "and". A long list is cut short.
pub fn list<T: Display>(items: impl IntoIterator<Item = T>, last: &str) -> String {
    const SHOWN: usize = 30;
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.len() > SHOWN + 1 {
        let rest = items.split_off(SHOWN).len();
        items.push(format!("{rest} more"));
    }
    let joined = |(index, item): (usize, &String)| joint(index, items.len(), last) + item;
    if items.is_empty() { "none".to_owned() } else { items.iter().enumerate().map(joined).collect() }
}

/// What stands before item `index` in a [`list`] of `length` items.
pub fn joint(index: usize, length: usize, last: &str) -> String {
    match index {
        0 => String::new(),
        _ if index + 1 == length => format!(" {last} "),
        _ => ", ".to_owned(),
    }
}

/// "1 row" or "2 rows".
pub fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "once" or "2 times".
pub fn times(number: usize) -> String {
    if number == 1 { "once".to_owned() } else { format!("{number} times") }
}

/// Users' text as a cell of a CSV file. A spreadsheet would run what starts like a formula, so that gets an apostrophe.
pub fn csv_cell(text: &str) -> String {
    let is_number = || text.bytes().any(|byte| byte.is_ascii_digit()) && text.parse::<f64>().is_ok();
    let guard = if text.starts_with(['=', '+', '-', '@', '\t', '\r']) && !is_number() { "'" } else { "" };
    if text.contains([',', ';', '"', '\n', '\r']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
}
