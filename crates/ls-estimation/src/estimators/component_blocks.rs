//! From the components that the settings ask for to their blocks: which harmonics each season gets.

use carma_statespace::{MAX_COMPONENTS, MAX_SEASON_HARMONICS};

use super::settings::Estimator;
use crate::error::{Error, check_size, require};
use crate::parameters::{ComponentBlock, ComponentKind, Term};
use crate::sample::{Sample, has_few_gaps};

/// A period of whole steps, up to a week of 5-minute values, gets at most so many harmonics: all those of a week of half hours.
const WHOLE: (f64, usize) = (2016.0, 168);

/// Any other period gets at most this many. For a year, they resolve a week.
const FEW: usize = 26;

/// A brief season changes too quickly for finer detail to show.
const BRIEF: usize = 12;

/// A step of the filter costs d², for d states. So the seasons share so few harmonics that n d² stays under the first of these,
/// or under the second if the search itself must use the filter. But each keeps some.
const WORK: [f64; 2] = [1e9, 6e6];
const FEWEST: usize = 6;

/// Frequencies within this share of each other are the same.
const SAME: f64 = 1e-9;

impl Estimator {
    pub(super) fn component_blocks(
        &self,
        sample: &Sample<'_>,
        is_stationary: bool,
    ) -> Result<Vec<ComponentBlock>, Error> {
        let terms = self.components.as_deref().unwrap_or_default();
        check_size("components", terms.len(), MAX_COMPONENTS)?;
        let ends = sample.times.as_deref().and_then(|times| Some(times.last()? - times.first()?));
        let steps = ends.map_or(sample.values.len() as f64, |span| span / self.step + 1.0);
        let mut seasons = Vec::new();
        for term in terms {
            let ComponentKind::Season(period) = term.kind else { continue };
            let shortest = if sample.times.is_some() { f64::MIN_POSITIVE } else { 2.0 };
            require!(period >= shortest, "a season of {period} steps is too short for these values to show");
            require!(
                period <= steps,
                "a season of {period} steps is longer than the series, which covers {steps:.0}"
            );
            seasons.extend((!seasons.contains(&period)).then_some(period));
        }
        let work = WORK[usize::from(!(is_stationary && has_few_gaps(sample)))];
        let affordable =
            ((work / sample.values.len() as f64).sqrt() as usize / 2).min(MAX_SEASON_HARMONICS / 2);
        let share = |room: usize, among: usize| (room / among.max(1)).max(FEWEST);
        let wanted = |period: f64| {
            let visible =
                if sample.times.is_some() { (period / 2.0).max(FEWEST as f64) } else { period / 2.0 };
            (visible as usize).min(if period.fract() == 0.0 && period <= WHOLE.0 { WHOLE.1 } else { FEW })
        };
        // A season that wants less than its share leaves the rest to the others.
        let even = share(affordable, seasons.len());
        let (small, large): (Vec<usize>, Vec<usize>) =
            seasons.iter().map(|&period| wanted(period)).partition(|&x| x <= even);
        let most = share(affordable.saturating_sub(small.iter().sum()), large.len()).max(even);
        let count = |period: f64| wanted(period).min(most);

        let block = |(k, &term): (usize, &Term)| {
            let period = term.period.unwrap_or(steps / 2.0);
            let shorter =
                || seasons.iter().copied().filter(move |&other| other < period || term.period.is_none());
            // A week leaves out the harmonics that are the day's.
            let is_taken = |j: usize, other: f64| {
                let number = j as f64 * other / period;
                (number / number.round() - 1.0).abs() < SAME && number.round() as usize <= count(other)
            };
            let harmonics = match term.kind {
                ComponentKind::Season(_) => {
                    (1..=count(period).min(if term.is_brief { BRIEF } else { usize::MAX }))
                        .filter(|&j| !shorter().any(|other| is_taken(j, other)))
                        .collect()
                }
                ComponentKind::Cycle => {
                    (1..=if sample.times.is_some() { FEWEST } else { FEWEST.min(period as usize / 2).max(1) })
                        .collect()
                }
                _ => vec![1],
            };
            let unit = shorter().filter(|&other| 2.0 * other <= period).fold(1.0, f64::max).min(period / 2.0);
            let name = match terms[..k].iter().filter(|other| other.kind.name() == term.kind.name()).count() {
                0 => term.kind.name().to_owned(),
                earlier => format!("{}{}", term.kind.name(), earlier + 1),
            };
            let contrast = (period / 2.0 / unit).round() * unit * self.step;
            ComponentBlock { term, name, period: period * self.step, harmonics, contrast }
        };
        Ok(terms.iter().enumerate().map(block).collect())
    }
}
