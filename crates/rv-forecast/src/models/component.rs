//! The multiplicative component model of Engle and Sokalska, driven by realized variance.
//!
//! The forecast is daily × diurnal × intraday, f = h_t s_m q_n, with two GARCH(1,1) recursions:
//!
//! ```text
//! h_{t+1} = (1 - α - β) ω + α D_t + β h_t        D_t = Σ RV / Σ s over the day's present slots
//! q_{n+1} = (1 - γ - δ)   + γ z_n + δ q_n        z_n = RV_n / (h_t s_m)
//! ```
//!
//! A missing value is replaced by its forecast. The two recursions are fitted jointly on QLIKE, in turn with
//! the diurnal curve s.

use jiff::civil::Date;
use ls_estimation::dual::Dual;
use rv_data::RealizedSeries;
use serde::{Deserialize, Serialize};

use super::seasonal_mean::positive_slot_means;
use crate::search::Searches;
use crate::stats::{mean, typical};
use crate::{Observation, Predictor, Result};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Component {
    unit: f64,
    diurnal: Vec<f64>,
    /// The logits of α + β, α / (α + β), γ + δ and γ / (γ + δ), then ln ω.
    parameters: [f64; 5],
    daily: f64,
    intraday: f64,
    today: Today,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
struct Today {
    slot: usize,
    variance: f64,
    diurnal: f64,
}

struct Garch<const N: usize> {
    constant: Dual<N>,
    news: Dual<N>,
    memory: Dual<N>,
}

impl<const N: usize> Garch<N> {
    fn new(persistence: Dual<N>, share: Dual<N>, mean: Dual<N>) -> Self {
        let persistence = persistence.logistic();
        let news = persistence * share.logistic();
        Self { constant: mean - mean * persistence, news, memory: persistence - news }
    }

    fn next(&self, level: Dual<N>, observed: Option<Dual<N>>) -> Dual<N> {
        self.constant + self.news * observed.unwrap_or(level) + self.memory * level
    }
}

struct Recursion<'a, const N: usize> {
    diurnal: &'a [f64],
    by_day: Garch<N>,
    by_slot: Garch<N>,
    daily: Dual<N>,
    intraday: Dual<N>,
    today: Today,
}

impl<const N: usize> Recursion<'_, N> {
    fn forecast(&self) -> Dual<N> {
        self.daily * self.intraday * self.diurnal[self.today.slot]
    }

    fn update(&mut self, value: f64) {
        let diurnal = self.diurnal[self.today.slot];
        let surprise = (!value.is_nan()).then(|| self.daily.recip() * (value / diurnal));
        self.intraday = self.by_slot.next(self.intraday, surprise);
        if !value.is_nan() {
            self.today.variance += value;
            self.today.diurnal += diurnal;
        }
        self.today.slot += 1;
        if self.today.slot == self.diurnal.len() {
            let Today { variance, diurnal, .. } = std::mem::take(&mut self.today);
            self.daily = self.by_day.next(self.daily, (diurnal > 0.0).then(|| (variance / diurnal).into()));
        }
    }
}

impl Component {
    pub(crate) fn fit(history: &RealizedSeries, searches: &mut Searches) -> Result<Self> {
        let (slots, unit) = (history.slots(), typical(history.values()));
        let values: Vec<f64> = history.values().iter().map(|value| value / unit).collect();
        let level_of = |day: &[f64]| mean(day.iter().copied()).filter(|&m| m > 0.0);
        let levels: Vec<f64> = values.chunks(slots).map(|day| level_of(day).unwrap_or(f64::NAN)).collect();
        let shares: Vec<f64> =
            values.iter().enumerate().map(|(n, value)| value / levels[n / slots]).collect();
        let level = typical(&levels).ln();
        let mut model = Self {
            unit,
            diurnal: positive_slot_means(&shares, slots),
            parameters: [2.5, -0.5, 1.5, -1.0, level],
            daily: levels.iter().copied().find(|level| !level.is_nan()).unwrap_or(1.0),
            intraday: 1.0,
            today: Today::default(),
        };
        let bounds = [(-3.0, 7.0), (-4.0, 3.0), (-3.0, 7.0), (-5.0, 3.0), (level - 2.0, level + 3.0)];
        for _ in 0..2 {
            model.parameters =
                searches.minimize_exactly(model.parameters, bounds, 10.0 / values.len() as f64, |point| {
                    model.loss(point, &values)
                })?;
            let mut recursion = model.plain();
            let mut ratios = values.clone();
            for ratio in &mut ratios {
                let forecast = recursion.forecast().value;
                recursion.update(*ratio);
                *ratio /= forecast;
            }
            let corrections = positive_slot_means(&ratios, slots);
            model.diurnal.iter_mut().zip(corrections).for_each(|(s, correction)| *s *= correction);
        }
        Ok(model)
    }

    fn loss(&self, parameters: [Dual<5>; 5], values: &[f64]) -> Dual<5> {
        let mut recursion = self.recursion(parameters);
        let mut loss = Dual::from(0.0);
        for &value in values {
            if !value.is_nan() {
                let forecast = recursion.forecast();
                loss = loss + forecast.recip() * value + forecast.ln();
            }
            recursion.update(value);
        }
        loss
    }

    fn recursion<const N: usize>(&self, [a, b, c, d, level]: [Dual<N>; 5]) -> Recursion<'_, N> {
        Recursion {
            diurnal: &self.diurnal,
            by_day: Garch::new(a, b, level.exp()),
            by_slot: Garch::new(c, d, 1.0.into()),
            daily: self.daily.into(),
            intraday: self.intraday.into(),
            today: self.today,
        }
    }

    fn plain(&self) -> Recursion<'_, 0> {
        self.recursion(self.parameters.map(Dual::from))
    }
}

impl Predictor for Component {
    fn update(&mut self, observation: &Observation) -> Result<()> {
        let mut recursion = self.plain();
        recursion.update(observation.value / self.unit);
        let Recursion { daily, intraday, today, .. } = recursion;
        (self.daily, self.intraday, self.today) = (daily.value, intraday.value, today);
        Ok(())
    }

    fn predict(&self, dates: &[Date]) -> Vec<f64> {
        let mut recursion = self.plain();
        let step = |_| {
            let forecast = recursion.forecast().value;
            recursion.update(forecast);
            forecast * self.unit
        };
        dates.iter().map(step).collect()
    }
}
