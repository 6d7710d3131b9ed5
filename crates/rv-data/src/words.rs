//! Wording shared by options and messages.

use std::fmt::Display;

/// Gives an enum the names by which options, messages and JSON know it. Any spelling after the first is an
/// alias.
macro_rules! named {
    ($type:ident, $what:literal, { $($variant:ident => $name:literal $(| $alias:literal)*),+ $(,)? }) => {
        impl $type {
            pub(crate) const VARIANTS: &[Self] = &[$(Self::$variant),+];
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self { $(Self::$variant => $name),+ })
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(text: &str) -> $crate::Result<Self> {
                match text.trim().to_ascii_lowercase().replace(['_', ' '], "-").as_str() {
                    $($name $(| $alias)* => Ok(Self::$variant),)+
                    _ => Err($crate::Error::options(format!(
                        "{} is not {}; use {}",
                        $crate::words::quoted(text),
                        $what,
                        $crate::words::list(Self::VARIANTS, "or"),
                    ))),
                }
            }
        }

        impl<'de> serde::Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(input: D) -> std::result::Result<Self, D::Error> {
                <String as serde::Deserialize>::deserialize(input)?.parse().map_err(serde::de::Error::custom)
            }
        }

        impl serde::Serialize for $type {
            fn serialize<S: serde::Serializer>(&self, out: S) -> std::result::Result<S::Ok, S::Error> {
                out.collect_str(self)
            }
        }
    };
}
pub(crate) use named;

/// Text from a file, shortened and with control characters escaped.
pub(crate) fn tame(text: impl AsRef<[u8]>) -> String {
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
pub(crate) fn quoted(text: impl AsRef<[u8]>) -> String {
    format!("\"{}\"", tame(text))
}

/// "a, b and c", with `last` for the "and". A long list is cut short.
pub(crate) fn list<T: Display>(items: impl IntoIterator<Item = T>, last: &str) -> String {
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
pub(crate) fn joint(index: usize, length: usize, last: &str) -> String {
    match index {
        0 => String::new(),
        _ if index + 1 == length => format!(" {last} "),
        _ => ", ".to_owned(),
    }
}

/// "1 row" or "2 rows".
pub(crate) fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "once" or "2 times".
pub(crate) fn times(number: usize) -> String {
    if number == 1 { "once".to_owned() } else { format!("{number} times") }
}
