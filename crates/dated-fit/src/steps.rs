//! Counting the steps of a series whose rows may have gaps.

use ls_estimation::Sample;
use ls_estimation::stats::quantile;

/// A time within this share of a step from the grid is on it. Files often round their times.
const ON_GRID: f64 = 0.01;

/// The share of the times that must lie on a grid for it to count the steps. The rest are strays.
const KEPT_SHARE: f64 = 0.9;

/// The step of each of these `times`, from 0, if they keep to a grid. Its `unit` is by default their median gap.
pub(crate) fn on_grid(times: &[f64], unit: Option<f64>) -> Option<Vec<i64>> {
    let gaps = times.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 0.0);
    let unit = unit.unwrap_or_else(|| quantile(gaps.collect(), 0.5));
    // Counting from the last time on the grid keeps the error of a rounded unit from adding up.
    let (mut anchor, mut kept) = ((*times.first()?, 0_i64), 0.0);
    let step = |&time: &f64| {
        let steps = (time - anchor.0) / unit;
        let step = anchor.1.saturating_add(steps.round() as i64);
        if (steps - steps.round()).abs() <= ON_GRID {
            (anchor, kept) = ((time, step), kept + 1.0);
        }
        step
    };
    let steps = times.iter().map(step).collect();
    (kept >= KEPT_SHARE * times.len() as f64).then_some(steps)
}

/// The times of the week or the day that a dated series keeps to, if it leaves some out, as working days and trading hours do.
pub(crate) struct Timetable {
    first: f64,
    cycle: f64,
    /// The steps into the cycle that have rows, in order. The first is 0.
    kept: Vec<f64>,
}

impl Timetable {
    /// The chance that some time is absent from every cycle by accident.
    const CHANCE: f64 = 1e-3;

    /// A week of seconds.
    const LONGEST: f64 = 604_800.0;

    /// The timetable of the longest natural period that shows one.
    pub fn of(sample: &Sample<'_>) -> Option<Self> {
        let times = sample.times.as_deref().filter(|times| times.iter().all(|time| time.fract() == 0.0))?;
        let (first, last) = (*times.first()?, *times.last()?);
        let within = |&cycle: &f64| {
            let mut is_seen = vec![false; cycle as usize];
            times.iter().for_each(|time| is_seen[(time - first).rem_euclid(cycle) as usize] = true);
            let kept: Vec<f64> =
                (0..is_seen.len()).filter(|&step| is_seen[step]).map(|step| step as f64).collect();
            let (seen, cycles) = (kept.len() as f64, (last - first + 1.0) / cycle);
            let fill = (times.len() as f64 / (seen * cycles)).min(1.0);
            let is_pattern =
                seen < cycle && cycles >= 1.5 && cycle * (1.0 - fill).powf(cycles.floor()) < Self::CHANCE;
            is_pattern.then_some(Self { first, cycle, kept })
        };
        let cycles = sample.natural_periods.iter().rev();
        cycles.filter(|&&cycle| cycle.fract() == 0.0 && cycle <= Self::LONGEST).find_map(within)
    }

    /// How many of its times come before this one.
    pub fn step(&self, time: f64) -> i64 {
        let (cycles, rest) =
            ((time - self.first).div_euclid(self.cycle), (time - self.first).rem_euclid(self.cycle));
        (cycles * self.kept.len() as f64) as i64 + self.kept.partition_point(|&kept| kept < rest) as i64
    }

    /// The most of its times in a stretch of this length.
    pub fn steps_in(&self, length: f64) -> i64 {
        let length = length.min(f64::from(u32::MAX));
        let from = |kept: &f64| self.step(self.first + kept + length) - self.step(self.first + kept);
        self.kept.iter().map(from).max().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounded_months_keep_their_count_over_centuries() {
        let months = (0..3000).filter(|month| month % 100 != 7);
        let times: Vec<f64> = months.clone().map(|month| (month as f64 / 12.0 * 1e4).round() / 1e4).collect();
        assert_eq!(on_grid(&times, None), Some(months.collect()));
    }

    #[test]
    fn irregular_times_have_no_grid() {
        assert_eq!(on_grid(&[0.0, 1.3, 2.0, 4.7, 5.1, 9.0], None), None);
    }
}
