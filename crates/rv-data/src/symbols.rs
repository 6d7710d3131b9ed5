//! Reading many symbols in one pass.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::str::FromStr;

use sslcarma_advice::words::{count, list, quoted, tame};
use sslcarma_advice::{Message, Warning, as_flag, message};
use timed_table::names::stem;
use timed_table::table::{Head, Splitter, Table};
use timed_table::{Error, Result, Source, TableFormat, keys};

use crate::by_symbol::BySymbol;
use crate::options::{Measured, RvOptions};
use crate::prices::{PriceFormat, many};
use crate::realized::RealizedSeries;
use crate::series::SeriesReader;
use crate::summary::{Choice, Summary};

/// What tells the symbols apart. It parses from `file`, or from the name or number of a column.
///
/// A wide table needs no such column: if it has none of that name, each of its columns of closes is a symbol.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum By {
    /// A table's column of symbols; or else its columns, if it is wide; or else the name of its file.
    #[default]
    Any,
    /// The name of each file, without its folders and extensions.
    File,
    /// The column with this name, or this number counted from 1. Several are separated by commas.
    Column(String),
}

impl FromStr for By {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(if text == "file" { Self::File } else { Self::Column(text.to_owned()) })
    }
}

impl By {
    /// The tables of each symbol's prices, for a caller that measures them elsewhere.
    #[doc(hidden)]
    pub fn split_prices(&self, sources: Vec<Source>, format: &PriceFormat) -> Result<BySymbol<Vec<Source>>> {
        if format.symbol.is_some() {
            return Err(Error::options(
                message!("" {symbol} " reads one symbol, and this run takes all; leave it out"),
            ));
        }
        self.split(sources, &format.table, Some(format))
    }

    /// The tables of each symbol. A folder stands for the files in it. `prices` is absent for realized series.
    fn split(
        &self,
        sources: Vec<Source>,
        format: &TableFormat,
        prices: Option<&PriceFormat>,
    ) -> Result<BySymbol<Vec<Source>>> {
        let (mut splitter, mut whole) = (Splitter::default(), BTreeMap::<String, Vec<Source>>::new());
        for source in
            sources.into_iter().map(Source::files).collect::<Result<Vec<_>>>()?.into_iter().flatten()
        {
            let is_split = *self != Self::File && self.cut(&source, format, prices, &mut splitter)?;
            if !is_split {
                whole.entry(stem(&source.name())).or_default().push(source);
            }
        }
        splitter
            .finish()
            .into_iter()
            .for_each(|(symbol, parts)| whole.entry(symbol).or_default().extend(parts));
        let entry = |(symbol, sources): (String, Vec<Source>)| match &*symbol {
            "" => (
                "(blank)".to_owned(),
                Err(format!("some rows of {} have no symbol", sources[0].name()).into()),
            ),
            _ => (symbol, Ok(sources)),
        };
        Ok(whole.into_iter().map(entry).collect())
    }

    /// Hands a table's symbols to the `splitter`, unless it is to be named after its file.
    fn cut(
        &self,
        source: &Source,
        format: &TableFormat,
        prices: Option<&PriceFormat>,
        splitter: &mut Splitter,
    ) -> Result<bool> {
        let opened =
            Table::open(source, format).and_then(|mut table| Ok((Head::read(&mut table, format)?, table)));
        let (head, mut table) = match opened {
            // The file's own reading gives the cause, as that of one symbol.
            Err(_) if *self == Self::Any && source.path().is_some() => return Ok(false),
            opened => opened?,
        };
        let stamps = prices.map(|prices| many::stamp_columns(&head, prices)).unwrap_or_default();
        let columns = match (self, prices) {
            (Self::Column(name), _) => {
                let each = || name.split(',').map(|part| head.select(part)).collect::<Result<Vec<_>>>();
                head.select(name).map(|only| vec![only]).or_else(|error| each().or(Err(error)))
            }
            (_, Some(prices)) => Ok(many::symbol_columns(&head, prices)),
            (_, None) => {
                Ok(Vec::from_iter((0..head.columns()).find(|&column| keys::is_named(&head, column))))
            }
        };
        let is_key = |columns: &[usize]| columns.first().is_some_and(|first| !stamps.contains(first));
        match (columns, prices.and_then(|_| many::groups(&head, &stamps))) {
            (Ok(columns), _) if is_key(&columns) => splitter.by_rows(&mut table, &head, &columns)?,
            (_, Some(groups)) => {
                if let Some(twice) =
                    (1..groups.len()).find(|&at| groups[..at].iter().any(|x| x.key == groups[at].key))
                {
                    let message = format!("two columns are named {}; keep one", quoted(&groups[twice].key));
                    return Err(Error::data(message).at(table.name()));
                }
                splitter.by_columns(&mut table, &head, &stamps, &groups)?;
            }
            (Err(error), None) => {
                let remedy = message!("; to take each file as a symbol, pass " {by = "file"});
                return Err(Error::options(error.message().then(remedy)).at(table.name()));
            }
            (Ok(columns), None) if !columns.is_empty() => {
                let message = message!("" {by} " names the column of times; name that of the symbols");
                return Err(Error::options(message).at(table.name()));
            }
            (Ok(_), None) if source.path().is_some() => return Ok(false),
            (Ok(_), None) => splitter.whole(&mut table, &head, stem(&source.name()))?,
        }
        Ok(true)
    }
}

impl RvOptions {
    /// Measures each symbol of a long table, a wide table of closes, or a folder or list of files.
    ///
    /// Each is measured as if it had a file of its own, in parallel on the current rayon pool. A table is read once,
    /// and past 128 MiB its rows wait in a temporary file.
    ///
    /// ```
    /// use rv_data::{By, PriceFormat, RvOptions, Source};
    ///
    /// let wide = "time,AAA,BBB\n2024-03-04 10:00,100,\n2024-03-04 10:05,101,0\n2024-03-04 10:10,100,0\n";
    /// let options = RvOptions::new().session("10:00-10:10".parse::<rv_data::Session>()?);
    /// let book = options.read_symbols(&PriceFormat::new(), [Source::from_bytes("wide.csv", wide)], &By::Any)?;
    /// assert_eq!(book.symbols["AAA"].series.days(), 1);
    /// assert!(book.failures.contains_key("BBB"));
    /// # Ok::<(), rv_data::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the symbols cannot be told apart, or none can be measured.
    pub fn read_symbols<S: Into<Source>>(
        &self,
        format: &PriceFormat,
        sources: impl IntoIterator<Item = S>,
        by: &By,
    ) -> Result<BySymbol<Measured>> {
        crate::bars::check_options(self)?;
        let tables = by.split_prices(sources.into_iter().map(Into::into).collect(), format)?;
        let measure = |symbol: &str, sources| {
            let actions = self.actions.as_ref().map(|actions| actions.of_symbol(symbol));
            self.clone().actions(actions).read_files(format, sources).map_err(|error| error.message())
        };
        tables.try_map(measure).not_empty()
    }
}

impl BySymbol<Measured> {
    /// Each symbol's warnings, after its name.
    pub fn warnings(&self) -> Vec<String> {
        let each = self
            .symbols
            .iter()
            .flat_map(|(symbol, one)| one.summary.warnings.iter().map(move |text| (symbol, text)));
        each.map(|(symbol, text)| format!("{}: {text}", tame(symbol))).collect()
    }

    /// A few lines on what was read, inferred and dropped, and then the warnings. It leaves out the failures.
    pub fn brief(&self) -> String {
        let summaries = || self.symbols.values().map(|one| &one.summary);
        let (rows, symbols) = (summaries().map(|summary| summary.rows).sum(), self.symbols.len() as u64);
        let mut lines = vec![format!("read {} of {}", count(rows, "row"), count(symbols, "symbol"))];
        let mut inferred: BTreeMap<(&str, &str), u64> = BTreeMap::new();
        for Summary { session, zone, stamp, every, window, .. } in summaries() {
            let choices =
                [("session", session), ("tz", zone), ("stamp", stamp), ("every", every), ("window", window)];
            for (option, Choice { value, inferred: grounds, .. }) in choices {
                if grounds.as_ref().is_some_and(|grounds| grounds != Choice::DEFAULT)
                    && value != Choice::NO_ZONE
                {
                    *inferred.entry((option, value)).or_default() += 1;
                }
            }
        }
        let line = |((option, value), symbols)| {
            format!("inferred {} for {}", as_flag(option, Some(value)), count(symbols, "symbol"))
        };
        lines.extend(inferred.into_iter().map(line));
        let dropped: u64 =
            summaries().flat_map(|summary| &summary.findings).filter(|x| x.dropped).map(|x| x.count).sum();
        lines.extend(
            (dropped > 0)
                .then(|| format!("dropped {}; `inspect` says which of one symbol", count(dropped, "row"))),
        );
        lines.extend(self.warnings().iter().map(|warning| format!("warning: {warning}")));
        lines.join("\n")
    }

    /// The series alone, for setting them side by side.
    ///
    /// # Errors
    ///
    /// If they are on the clocks of different zones, so that their slots do not line up.
    pub fn on_one_clock(self) -> Result<BySymbol<RealizedSeries>> {
        let zones =
            self.symbols.iter().rev().map(|(symbol, measured)| (&measured.summary.zone.value, symbol));
        let zones = BTreeMap::from_iter(zones);
        if zones.len() > 1 {
            let zones =
                list(zones.iter().map(|(zone, symbol)| format!("{zone} for {}", tame(symbol))), "and");
            return Err(Error::ambiguous(
                message!("the symbols are on different clocks ({zones}); pass " {market} ", or " {tz} " and " {session}),
            ));
        }
        Ok(self.map(|_, measured| measured.series))
    }
}

impl SeriesReader {
    /// Reads each symbol's [realized series](Self::read_realized), with its warnings, from a long table or from files.
    ///
    /// # Errors
    ///
    /// If the symbols cannot be told apart, or none can be read.
    pub fn read_symbols<S: Into<Source>>(
        &self,
        sources: impl IntoIterator<Item = S>,
        by: &By,
    ) -> Result<BySymbol<(RealizedSeries, Vec<Warning>)>> {
        let read = |_: &str, sources: Vec<Source>| match &sources[..] {
            [only] => self.read_realized_with_warnings(only.clone()).map_err(|error| error.message()),
            _ => Err(Message::from(format!(
                "it is in {}; keep one",
                list(sources.iter().map(Source::name), "and")
            ))),
        };
        by.split(sources.into_iter().map(Into::into).collect(), self.0.table_format(), None)?
            .try_map(read)
            .not_empty()
    }
}
