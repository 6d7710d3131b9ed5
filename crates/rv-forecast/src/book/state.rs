//! A forecaster for each symbol, kept and saved together.

use std::collections::BTreeMap;

use jiff::civil::Date;
use rayon::prelude::*;
use rv_data::{BySymbol, Events, Message, RealizedSeries};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::report::SymbolForecasts;
use crate::forecaster::State;
use crate::warning::FEW_DAYS;
use crate::{Error, ForecastOptions, Forecaster, MAX_AHEAD, ModelSpec, Result, Update, saved};

const KIND: &str = "sslcarma book";
/// Raise it whenever the meaning of the stored state changes.
const FORMAT: u64 = 1;

#[derive(Serialize, Deserialize)]
struct File<S> {
    kind: String,
    format: u64,
    checksum: String,
    state: S,
}

/// A forecaster for each of many symbols, with the returns from which their correlations come.
///
/// Symbols are fitted and updated in parallel on the current rayon pool, and no result depends on its size. A symbol
/// that fails is listed in [`failures`](Self::failures), and the others go on. The [front page](crate) has an example.
#[derive(Clone, Debug)]
pub struct Book(pub(super) Members);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Members {
    pub(super) model: ModelSpec,
    /// For the symbols that join later.
    events: Option<Events>,
    pub(super) fitted: BTreeMap<String, Member>,
    /// The symbols that are too new to be fitted, with their last dates.
    pub(super) newcomers: BTreeMap<String, Date>,
    /// What went wrong in the fit or the last update.
    #[serde(with = "as_text")]
    pub(super) failures: BTreeMap<String, Message>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "State", into = "State")]
pub(super) struct Member(pub(super) Forecaster);

impl From<State> for Member {
    fn from(state: State) -> Self {
        Self(Forecaster(state))
    }
}

impl From<Member> for State {
    fn from(member: Member) -> Self {
        member.0.0
    }
}

/// A saved message keeps its words, and loses the types of its remedies.
mod as_text {
    use std::collections::BTreeMap;

    use rv_data::Message;
    use serde::{Deserialize, Deserializer, Serializer};

    type Messages = BTreeMap<String, Message>;

    pub(super) fn serialize<S: Serializer>(messages: &Messages, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(messages.iter().map(|(symbol, message)| (symbol, message.to_string())))
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Messages, D::Error> {
        let texts = BTreeMap::<String, String>::deserialize(input)?;
        Ok(texts.into_iter().map(|(symbol, text)| (symbol, text.into())).collect())
    }
}

/// The slots that a forecast of whole days looks at: the rest of a day under way, and the next.
pub(super) fn reach_of_days(series: &RealizedSeries) -> usize {
    2 * series.slots()
}

impl Book {
    /// Fits `model` to each symbol, as [`Forecaster::fit_with_events`] does. The `events` are those of the market.
    pub fn fit(model: &ModelSpec, series: &BySymbol<RealizedSeries>, events: Option<&Events>) -> Self {
        Self::fit_reaching(model, series, events, |_| MAX_AHEAD)
    }

    /// The same in less time, for use at once. It gives the same [`risk`](Self::risk) and totals over days. It does not
    /// measure the intervals of slots over two days ahead, nor keep what the checks of an update need.
    pub fn fit_for_days(
        model: &ModelSpec,
        series: &BySymbol<RealizedSeries>,
        events: Option<&Events>,
    ) -> Self {
        Self::fit_reaching(model, series, events, reach_of_days)
    }

    fn fit_reaching(
        model: &ModelSpec,
        series: &BySymbol<RealizedSeries>,
        events: Option<&Events>,
        reach: fn(&RealizedSeries) -> usize,
    ) -> Self {
        let (fitted, newcomers, failures) = (BTreeMap::new(), BTreeMap::new(), series.failures.clone());
        let mut book =
            Self(Members { model: model.clone(), events: events.cloned(), fitted, newcomers, failures });
        book.admit(series, reach);
        book
    }

    /// Fits the symbols that have no forecaster yet.
    fn admit(&mut self, series: &BySymbol<RealizedSeries>, reach: fn(&RealizedSeries) -> usize) {
        let Members { model, events, fitted, newcomers, failures } = &mut self.0;
        let fit = |series| Forecaster::fit_reaching(model, series, events.as_ref(), reach(series), true);
        let new: Vec<_> = series.symbols.iter().filter(|(symbol, _)| !fitted.contains_key(*symbol)).collect();
        let outcomes: Vec<_> = new.par_iter().with_max_len(1).map(|&(_, series)| fit(series)).collect();
        for ((symbol, series), outcome) in new.into_iter().zip(outcomes) {
            newcomers.remove(symbol);
            match outcome {
                Ok(forecaster) => drop(fitted.insert(symbol.clone(), Member(forecaster))),
                Err(error) => {
                    let is_new = series.days() < FEW_DAYS && crate::model::check_values(series).is_ok();
                    newcomers
                        .extend(series.dates().last().filter(|_| is_new).map(|&last| (symbol.clone(), last)));
                    failures.insert(symbol.clone(), error.to_string().into());
                }
            }
        }
    }

    /// Adds the symbols of a book that was fitted elsewhere. They replace any of the same name.
    pub fn join(&mut self, other: Self) {
        let Members { fitted, newcomers, failures, .. } = other.0;
        for symbol in fitted.keys().chain(failures.keys()) {
            self.0.fitted.remove(symbol);
            self.0.newcomers.remove(symbol);
            self.0.failures.remove(symbol);
        }
        self.0.fitted.extend(fitted);
        self.0.newcomers.extend(newcomers);
        self.0.failures.extend(failures);
    }

    /// Takes in each symbol's new slots and revisions, as [`Forecaster::take_in`] does. The warnings that will come
    /// with its forecasts are left out here.
    ///
    /// A symbol that `series` lacks stays as it is, and so does one whose update fails. A new symbol is fitted.
    pub fn update(&mut self, series: &BySymbol<RealizedSeries>) -> BTreeMap<String, Update> {
        let Members { fitted, failures, .. } = &mut self.0;
        failures.retain(|symbol, _| !fitted.contains_key(symbol) && !series.symbols.contains_key(symbol));
        failures.extend(series.failures.clone());
        let take_in = |Member(forecaster): &mut Member, series| {
            let mut update = forecaster.take_in(series)?;
            update
                .warnings
                .retain(|warning| forecaster.0.inputs.doubts.iter().all(|doubt| doubt.0 != warning.code));
            Ok(update)
        };
        let outcomes: Vec<(&String, Result<Update>)> = (fitted.par_iter_mut())
            .filter_map(|(symbol, member)| Some((symbol, take_in(member, series.symbols.get(symbol)?))))
            .collect();
        let mut taken = BTreeMap::new();
        for (symbol, outcome) in outcomes {
            match outcome {
                Ok(update) => drop(taken.insert(symbol.clone(), update)),
                Err(error) => drop(failures.insert(symbol.clone(), error.to_string().into())),
            }
        }
        self.admit(series, |_| MAX_AHEAD);
        taken
    }

    /// Replaces the list of events, as [`Forecaster::set_events`] does.
    ///
    /// # Errors
    ///
    /// As there. The book is then unchanged.
    pub fn set_events(&mut self, events: &Events) -> Result<()> {
        self.change(|forecaster| forecaster.set_events(events))?;
        self.0.events = Some(events.clone());
        Ok(())
    }

    /// Marks the rest of each symbol's last day as missing, as [`Forecaster::end_day`] does.
    ///
    /// # Errors
    ///
    /// As there. The book is then unchanged.
    pub fn end_day(&mut self) -> Result<()> {
        self.change(Forecaster::end_day)
    }

    fn change(&mut self, change: impl Fn(&mut Forecaster) -> Result<()>) -> Result<()> {
        let mut fitted = self.0.fitted.clone();
        fitted.values_mut().try_for_each(|member| change(&mut member.0))?;
        self.0.fitted = fitted;
        Ok(())
    }

    /// The model that was fitted.
    pub fn model(&self) -> &ModelSpec {
        &self.0.model
    }

    /// The number of slots in a day, if it is the same for all symbols.
    pub fn slots(&self) -> Option<usize> {
        let mut all = self.forecasters().map(|(_, forecaster)| forecaster.slots());
        all.next().filter(|&first| all.all(|slots| slots == first))
    }

    /// Each symbol that has a forecaster, in order, with it.
    pub fn forecasters(&self) -> impl Iterator<Item = (&str, &Forecaster)> {
        self.0.fitted.iter().map(|(symbol, member)| (&**symbol, &member.0))
    }

    /// Why a symbol has no forecaster, or why its last update failed.
    pub fn failures(&self) -> &BTreeMap<String, Message> {
        &self.0.failures
    }

    /// Each symbol's own forecast.
    ///
    /// # Errors
    ///
    /// If an option is out of range, or no symbol has a forecast.
    pub fn forecast(&self, options: &ForecastOptions) -> Result<SymbolForecasts> {
        options.check()?;
        let mut all =
            BySymbol::from_iter(self.forecasters().map(|(symbol, one)| (symbol.to_owned(), Ok(one))));
        all.failures = self.0.failures.clone();
        let all = all.try_map(|_, forecaster| forecaster.forecast(options).map_err(|e| e.to_string().into()));
        Ok(SymbolForecasts(all.not_empty().map_err(|error| Error::Data(error.to_string()))?))
    }

    /// The book as JSON. Loaded again, it gives the same numbers to the last bit.
    pub fn to_json(&self) -> String {
        let file = File {
            kind: KIND.to_owned(),
            format: FORMAT,
            checksum: saved::checksum(&self.0),
            state: &self.0,
        };
        serde_json::to_string(&file).expect("the keys of every map are text")
    }

    /// Whether a text says that it is a saved book, and so no lone forecaster.
    pub fn is_saved_in(text: &str) -> bool {
        let file = serde_json::from_str::<File<IgnoredAny>>(text.trim_start_matches('\u{feff}'));
        file.is_ok_and(|file| file.kind == KIND)
    }

    /// Reads what [`to_json`](Self::to_json) wrote.
    ///
    /// # Errors
    ///
    /// If the text is not a saved book, has another format version, or was changed in more than layout.
    pub fn from_json(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let refuse = |why: String| Error::Saved(format!("{why}; fit and save the book again"));
        let File { kind, format, state: IgnoredAny, .. } =
            serde_json::from_str(text).map_err(|cause| refuse(format!("not a saved book ({cause})")))?;
        if (&*kind, format) != (KIND, FORMAT) {
            return Err(refuse(format!(
                "this is a {kind:?} of format {format}, not a {KIND:?} of format {FORMAT}"
            )));
        }
        let file: File<Members> =
            serde_json::from_str(text).map_err(|cause| refuse(format!("the book is damaged ({cause})")))?;
        match file.checksum == saved::checksum(&file.state) {
            true => Ok(Self(file.state)),
            false => Err(refuse("the book was changed after it was saved".to_owned())),
        }
    }
}
