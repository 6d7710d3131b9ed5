//! From forecasts to losses, tests and a verdict.

use super::{Backtest, Failure, Horizon, Path, Paths, RiskScore, Score, Scoreboard, Verdict};
use crate::stats::{mean, share};
use crate::table::{level, p_value, percent};
use crate::warning::{FEW_DAYS, WarningCode};
use crate::{Loss, confidence_set, diebold_mariano};

/// The conventional size of the test behind [`Verdict::significant`].
const SIZE: f64 = 0.05;
/// The tests need the scored slots to hold this many stretches of dependent losses.
const MIN_STRETCHES: usize = 4;

impl Backtest {
    pub(crate) fn score(&self, paths: &Paths, train_days: usize, failures: Vec<Failure>) -> Scoreboard {
        let ran = |name: &&str| paths.models.iter().any(|path| path.model == *name);
        let benchmark = self.benchmark.as_deref().filter(ran).or(["har", "har-d"].into_iter().find(ran));
        let benchmark = benchmark.unwrap_or(&paths.models[0].model);
        let test_days = paths.dates.len();
        let message =
            format!("with {train_days} training and {test_days} test days, the ranking says little");
        let few_days = (train_days.min(test_days) < FEW_DAYS).then_some((WarningCode::FewDays, message));
        let (warning_codes, warnings) = few_days.into_iter().unzip();
        Scoreboard {
            slots: paths.slots,
            train_days,
            test_days,
            first_test_date: paths.dates[0],
            last_test_date: paths.dates[test_days - 1],
            refit: self.refit,
            window: self.window,
            loss: self.loss,
            benchmark: benchmark.to_owned(),
            level: self.level,
            confidence: self.confidence,
            horizons: self.ahead.iter().map(|&ahead| self.horizon(paths, ahead, benchmark)).collect(),
            failures,
            target: self.target,
            qlike_offset: paths.qlike_offset,
            risk: RiskScore::all(paths),
            short: paths.short,
            warnings,
            warning_codes,
        }
    }

    fn horizon(&self, paths: &Paths, ahead: usize, benchmark: &str) -> Horizon {
        let entrants: Vec<&Path> = paths.models.iter().filter(|path| path.ahead == ahead).collect();
        let losses: Vec<Vec<f64>> =
            entrants.iter().map(|path| paths.losses(path, self.loss).flatten().collect()).collect();
        let base = &losses[entrants.iter().position(|path| path.model == benchmark).unwrap_or(0)];
        let scored = base.len();
        // Losses depend on each other over the forecasts' overlap, and then over a day or the usual n^⅓ slots.
        // Totals share their days too, and Bartlett weights need twice the overlap to take most of that in.
        let overlap = (ahead - 1) * if paths.totals { 2 } else { 1 };
        let stretch = overlap + paths.slots.max((scored as f64).cbrt().ceil() as usize);
        let testable = scored >= MIN_STRETCHES * stretch;
        let p_values = testable.then(|| confidence_set(&losses, stretch, self.seed).ok()).flatten();

        let score = |(index, path): (usize, &&Path)| {
            let mean_loss = |loss| mean(paths.losses(path, loss).flatten()).unwrap_or(0.0);
            let intervals = paths.targets(path).zip(path.low.iter().zip(&path.high));
            let covered =
                intervals.filter_map(|((.., actual), (&low, &high))| Some((low..=high).contains(&actual?)));
            let set_p_value = p_values.as_ref().map(|p_values| p_values[index]);
            let (own, base_total) = (losses[index].iter().sum::<f64>(), base.iter().sum::<f64>());
            Score {
                model: path.model.clone(),
                qlike: mean_loss(Loss::Qlike),
                mse: mean_loss(Loss::Mse),
                mae: mean_loss(Loss::Mae),
                relative: Some(own / base_total).filter(|ratio| ratio.is_finite()),
                diebold_mariano: diebold_mariano(&losses[index], base, ahead, stretch).filter(|_| testable),
                set_p_value,
                // 1 - 0.95 is just over 0.05 in binary.
                in_set: set_p_value.is_none_or(|p| p + self.confidence >= 1.0 - f64::EPSILON),
                coverage: mean(covered.map(f64::from)).unwrap_or(f64::NAN),
                non_positive: share(path.forecast.iter().map(|&forecast| forecast <= 0.0)),
                floor: path.floor,
            }
        };
        let models: Vec<Score> = entrants.iter().enumerate().map(score).collect();
        Horizon { ahead, scored, verdict: self.verdict(&models, benchmark), models }
    }

    fn verdict(&self, scores: &[Score], benchmark: &str) -> Verdict {
        let mut ranked: Vec<&Score> = scores.iter().collect();
        ranked.sort_by(|a, b| a.loss(self.loss).total_cmp(&b.loss(self.loss)));
        let (best, loss) = (ranked[0], self.loss);
        let Some(&second) = ranked.get(1) else {
            let text = format!("Only {} ran, so there is nothing to compare it with.", best.model);
            let best = best.model.clone();
            return Verdict { best, rival: None, p_value: None, significant: false, text };
        };
        // Each score holds its test against the benchmark, so one of the pair is always the benchmark.
        let (rival, test) = match scores.iter().find(|score| score.model == benchmark) {
            Some(rival) if rival.model != best.model => (rival, best.diebold_mariano),
            _ => (second, second.diebold_mariano),
        };
        let p = test.map(|test| test.p_value);
        let significant = p.is_some_and(|p| p < SIZE);

        let mut text = if best.loss(loss) < rival.loss(loss) {
            let margin = percent(1.0 - best.loss(loss) / rival.loss(loss));
            format!("{} has the lowest {loss}, {margin} below {}.", best.model, rival.model)
        } else {
            format!("{} and {} share the lowest {loss}.", best.model, rival.model)
        };
        if let Some(p) = p {
            let (not, p) = (if significant { "" } else { "not " }, p_value(p));
            let p = p.strip_prefix('<').map_or(format!("= {p}"), |bound| format!("< {bound}"));
            text +=
                &format!(" The difference is {not}significant at {} (Diebold-Mariano p {p}).", level(SIZE));
        }
        let members: Vec<&str> =
            ranked.iter().filter(|score| score.in_set).map(|score| &*score.model).collect();
        text += &match (best.set_p_value, &members[..]) {
            (None, _) => " The test days are too few to tell whether that is chance.".to_owned(),
            (_, [only]) => format!(" The {} model confidence set holds only {only}.", level(self.confidence)),
            _ => {
                format!(" The {} model confidence set holds {}.", level(self.confidence), members.join(", "))
            }
        };
        Verdict { best: best.model.clone(), rival: Some(rival.model.clone()), p_value: p, significant, text }
    }
}
