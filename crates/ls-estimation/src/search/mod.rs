//! Finds the minimum of any objective.
//!
//! `starts`, `roots` and `nested` propose where to begin. `minimize` descends from one start, and this module runs it
//! from many. A costly likelihood starts from a `pilot` instead, and descends by `scoring`. A model
//! with components has priors, and one descent to its `mode`.

mod bfgs;
mod minimize;
mod mode;
mod nested;
mod pilot;
mod roots;
mod scoring;
mod starts;
mod tracker;

use std::sync::OnceLock;

use carma_statespace::Model;
use rayon::prelude::*;

use crate::error::Error;
use crate::job::Job;
use crate::objective::{Effort, LOSS_SCALE, Objective, Optimizer};
use crate::parameters::{Coordinates, ParameterId};
use crate::sample::Periodogram;
pub use minimize::{Minimizer, minimize};
use nested::Embedding;
pub(crate) use pilot::Pilot;
use starts::{ONE_HIGH, Starts};
pub(crate) use starts::{beside_components, first_guess};
pub use tracker::Minimum;

/// If the first starts end this far apart, which is 1% of a sum of squares, the search tries more.
const RUGGED: f64 = 0.005 * LOSS_SCALE;

/// The log-likelihood that a start outside the usual ones must gain to win. Less is within the error of a rough descent.
const CLEAR_GAIN: f64 = 0.01;

/// The same for an oscillation past π over the typical gap. Nearly regular times give every frequency a dozen aliases, and
/// by chance the best of those gains about this much.
const ALIAS_GAIN: f64 = 3.0;

/// A local minimum.
#[derive(Clone)]
pub(crate) struct Optimum {
    pub theta: Vec<f64>,
    pub loss: f64,
    pub converged: bool,
    /// The parameters at a bound, as indices into `theta`.
    pub at_bound: Vec<usize>,
    /// The curvature in the box, if a resumed search has left it.
    pub curvature: Vec<f64>,
}

/// An objective, and the job that can stop work on it.
#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    pub objective: &'a dyn Objective,
    pub job: &'a Job<'a>,
}

impl Search<'_> {
    /// The best minimum found from starts that come from the data, or from the model `start` alone.
    ///
    /// It descends roughly from each start, and then fully from the best. The result is no worse than the `nested` models,
    /// even if that takes a root past the usual bounds. Searches of one sample can share its `periodogram`.
    pub fn run(
        self,
        start: Option<&Model>,
        nested: &[Model],
        periodogram: &OnceLock<Periodogram>,
    ) -> Result<Optimum, Error> {
        let problem = self.objective.problem();
        let (p, q) = problem.spec.order();
        let starts = Starts::new(self.objective, start)?;
        let mut coordinates = self.usual_box(&starts.first[0]);
        if start.is_some() {
            coordinates = coordinates.holding(&starts.first[0]);
        }
        let descend_from = |starts: &[Vec<f64>]| -> Vec<Optimum> {
            starts.par_iter().map(|start| self.descend(&coordinates, start, Effort::Rough)).collect()
        };

        let mut optima = descend_from(&starts.first);
        let rugged = optima.iter().any(|optimum| optimum.loss > best(&optima).loss + RUGGED);
        if start.is_none() && (rugged || p > 2) {
            optima.extend(descend_from(&starts.reserve));
            optima.extend(descend_from(&starts::corners(self.objective, &best(&optima).theta, ONE_HIGH)));
        }
        let mut optimum = self.finish(coordinates, &best(&optima).theta);

        let embedded =
            |how| nested.iter().flat_map(move |model| starts::from_nested(self.objective, model, how));
        let mut others: Vec<Vec<f64>> = embedded(Embedding::Near).collect();
        if let Some(times) = &problem.sample.times {
            // Irregular times often span many scales, and the slowest is far from every other start.
            let lacks_both = |model: &&Model| model.carma().order() == (p - 1, q.wrapping_sub(1));
            let slow = Embedding::Slow { span: times[times.len() - 1] - times[0] };
            others.extend(
                nested
                    .iter()
                    .filter(lacks_both)
                    .flat_map(|model| starts::from_nested(self.objective, model, slow)),
            );
        }
        if start.is_none() {
            others.extend(starts::at_peaks(self.objective, periodogram));
        }
        optimum = self.challenge(optimum, &others);
        let is_slowest = |&index: &usize| problem.spec.entries[index].id == ParameterId::Ar(p);
        if problem.sample.times.is_some() && optimum.at_bound.iter().any(is_slowest) {
            optimum = self.slow_down(optimum);
        }
        for theta in embedded(Embedding::Exact) {
            if self.objective.loss(&theta).is_ok_and(|loss| self.gain(&optimum, loss) > CLEAR_GAIN) {
                optimum = self.descend_holding(&theta, Effort::Full);
            }
        }
        self.checked(optimum)
    }

    /// The `optimum`, unless a descent from one of these starts ends clearly lower.
    fn challenge(self, optimum: Optimum, starts: &[Vec<f64>]) -> Optimum {
        let is_fast = |optimum: &Optimum| self.objective.problem().is_past_nyquist(&optimum.theta);
        let descend = |start: &Vec<f64>| self.descend(&self.usual_box(start), start, Effort::Rough);
        let rivals: Vec<Optimum> = starts.par_iter().map(descend).collect();
        let wins = |rival: &Optimum| {
            self.gain(&optimum, rival.loss)
                > if is_fast(rival) && !is_fast(&optimum) { ALIAS_GAIN } else { CLEAR_GAIN }
        };
        let winners: Vec<Optimum> = rivals.into_iter().filter(wins).collect();
        if winners.is_empty() {
            return optimum;
        }
        let winner = &best(&winners).theta;
        best(&[self.finish(self.usual_box(winner), winner), optimum]).clone()
    }

    /// A full descent from the end of a rough one. A sharp oscillation gets the coordinates that suit it.
    fn finish(self, coordinates: Coordinates, rough: &[f64]) -> Optimum {
        let is_sharp = |theta: &[f64]| self.objective.problem().sharpest_peak(theta).is_some();
        if is_sharp(rough) {
            return self.descend_holding(rough, Effort::Full);
        }
        // The roots may now be paired in another way, and so lie outside the box.
        let optimum = self.descend(&coordinates.holding(rough), rough, Effort::Full);
        if is_sharp(&optimum.theta) { self.descend_holding(&optimum.theta, Effort::Full) } else { optimum }
    }

    /// The `optimum`, unless a root slower than the usual box holds is clearly better. Irregular times often come in
    /// seasons, between which such a mode drifts a little.
    fn slow_down(self, optimum: Optimum) -> Optimum {
        let coordinates = self.usual_box(&optimum.theta).slower().holding(&optimum.theta);
        let slower = self.descend(&coordinates, &optimum.theta, Effort::Full);
        if self.gain(&optimum, slower.loss) > CLEAR_GAIN { slower } else { optimum }
    }

    /// The log-likelihood that a point with this loss has over an optimum.
    fn gain(self, optimum: &Optimum, loss: f64) -> f64 {
        (optimum.loss - loss) / LOSS_SCALE * self.objective.problem().centred.present as f64
    }

    /// A descent in a box that is grown to hold the start.
    pub fn descend_holding(self, start: &[f64], effort: Effort) -> Optimum {
        self.descend(&self.usual_box(start).holding(start), start, effort)
    }

    /// The box for all that the loss can see.
    pub fn usual_box(self, start: &[f64]) -> Coordinates {
        let spec = &self.objective.problem().spec;
        let mut fixed = spec.fixed.clone();
        if spec.ignores_jump_size() {
            *spec.write(&mut fixed).scale = Some(spec.read(start).scale);
        }
        self.coordinates(&fixed, start)
    }

    /// The box for the parameters that are not `fixed`, with sizes judged from θ.
    pub fn coordinates(self, fixed: &[Option<f64>], theta: &[f64]) -> Coordinates {
        Coordinates::new(self.objective.problem(), fixed, theta)
    }

    /// The local minimum that lies downhill from `start`.
    pub fn descend(self, coordinates: &Coordinates, start: &[f64], effort: Effort) -> Optimum {
        let start = coordinates.encode(start);
        let minimum = match self.objective.optimizer() {
            Optimizer::Scoring => self.by_scoring(coordinates, &start, effort),
            optimizer => Minimizer { effort, optimizer, ..Minimizer::new().job(self.job) }.descend(
                &start,
                &coordinates.bounds(),
                self.in_box(coordinates, effort),
            ),
        };
        Optimum::new(minimum, coordinates)
    }

    /// The minimum near a `model` that was fitted to nearly the same values, from the `curvature` that its search left.
    pub fn resume(self, model: &Model, curvature: &[f64]) -> Result<Optimum, Error> {
        let start = Starts::new(self.objective, Some(model))?.first.remove(0);
        let coordinates = self.usual_box(&start).holding(&start);
        let gain = CLEAR_GAIN * LOSS_SCALE / self.objective.problem().centred.present as f64;
        let minimum = Minimizer::new().job(self.job).descend_again(
            (&coordinates.encode(&start), curvature),
            gain,
            &coordinates.bounds(),
            self.in_box(&coordinates, Effort::Full),
        );
        self.checked(Optimum::new(minimum, &coordinates))
    }

    /// The loss and its gradient as functions of the coordinates.
    fn in_box(self, coordinates: &Coordinates, effort: Effort) -> impl Fn(&[f64], &mut [f64]) -> f64 {
        move |point, gradient| {
            let Ok((loss, in_theta)) = self.objective.gradient(&coordinates.decode(point), effort) else {
                return f64::NAN;
            };
            coordinates.pull_back(point, &in_theta, gradient);
            loss
        }
    }

    /// The `optimum`, unless the job was stopped or the loss failed everywhere.
    pub fn checked(self, optimum: Optimum) -> Result<Optimum, Error> {
        self.job.advance(0)?;
        if !optimum.loss.is_finite() {
            // This names the reason.
            self.objective.gradient(&optimum.theta, Effort::Full)?;
        }
        Ok(optimum)
    }
}

impl Optimum {
    fn new(Minimum { point, value, converged, curvature }: Minimum, coordinates: &Coordinates) -> Self {
        let (theta, at_bound) = (coordinates.decode(&point), coordinates.at_bound(&point));
        Self { theta, loss: value, converged, at_bound, curvature }
    }
}

fn best(optima: &[Optimum]) -> &Optimum {
    optima.iter().min_by(|x, y| x.loss.total_cmp(&y.loss)).expect("there is always a start")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::objective::{FullLikelihood, objective, quasi_likelihood};
    use crate::{Estimator, Mean, Method, Sample};

    use carma_statespace::Sampling;

    /// Calls `check` with each kind of objective, and a start for it.
    fn with_objectives(check: impl Fn(&dyn Objective, &[f64])) {
        let values = Model::paper().simulate(60, 1).unwrap();
        let list = |entry: fn(f64) -> f64| (1..=values.len()).map(|n| entry(n as f64)).collect::<Vec<_>>();
        let plain = Sample::new(&values);
        let raised = Sample::new(values.iter().map(|x| x + 500.0).collect::<Vec<_>>());
        let uneven =
            plain.clone().with_times(list(|n| n + 0.4 * n.sin())).with_errors(list(|n| 1.5 + n.cos()));
        let explained = |sample: &Sample<'_>| {
            let mut explained = Sample::new(values.clone()).with_regressor("x", list(|n| (n * n).sin()));
            explained.times = sample.times.as_deref().map(|times| times.to_vec().into());
            explained
        };
        let ringing = carma_statespace::Carma::new(&[1.001, 4.001, 4.0], &[0.5]).unwrap();
        let ringing = Model::new(ringing, Model::paper().matched_driver().clone(), 1.0).unwrap();
        let base = |method| Estimator::new(method).lengths(&[9.5, 2.5, 1.0]);
        let quasi = || Estimator::new(Method::QuasiLikelihood);
        for (settings, sample) in [
            (base(Method::LeastSquares), plain.clone()),
            (base(Method::LeastSquares), explained(&plain)),
            (base(Method::QuasiLikelihood).order(3, 2).noise(true).drift(true), plain.clone()),
            (base(Method::QuasiLikelihood).order(5, 3).mean(Mean::Sample), plain.clone()),
            (base(Method::QuasiLikelihood).order(3, 2).fix("a1", 4.0).fix("b1", 2.0), plain.clone()),
            (base(Method::QuasiLikelihood).drift(true), raised.clone()),
            (quasi(), raised),
            (base(Method::QuasiLikelihood).mean(Mean::Model), explained(&plain)),
            (quasi().drift(true), explained(&uneven)),
            (
                quasi().order(3, 1).noise(true).start(&ringing.with_noise_variance(50.0).unwrap()),
                uneven.clone(),
            ),
            (quasi().lengths(&[12.5]).harmonics(2), explained(&plain)),
            (quasi().order(3, 1).noise(true), uneven.clone()),
            (base(Method::LeastSquares).sampling(Sampling::Mean), plain.clone()),
            (base(Method::QuasiLikelihood).order(3, 2).sampling(Sampling::Mean), plain.clone()),
            (base(Method::QuasiLikelihood).step(0.5).sampling(Sampling::Mean), uneven.clone()),
            (quasi().driver(semilevy_process::DriverKind::Brownian), explained(&uneven)),
        ] {
            let problem = settings.problem(sample.borrowed()).unwrap();
            let objective = &*objective(&problem).unwrap();
            check(objective, &Starts::new(objective, settings.start.as_ref()).unwrap().first[0]);
        }
    }

    #[test]
    fn the_gradient_in_a_shape_and_in_relative_noise_matches_differences() {
        let values = Model::paper().with_noise_variance(0.25).unwrap().simulate(20, 1).unwrap();
        let sample = Sample::new(&values);
        let base =
            || Estimator::new(Method::FullLikelihood).lengths(&[10.0, 3.0]).drift(true).jump_shape(true);
        let relative =
            base().noise_law(carma_statespace::NoiseLaw::Gamma).jumps("lognormal:1".parse().unwrap());
        for settings in [base().sampling(Sampling::Mean), relative] {
            let problem = settings.problem(sample.borrowed()).unwrap();
            let objective = crate::objective::FullLikelihood::new(&problem).unwrap();
            let theta = [3.0, 0.5, 2.0, 10.0, 18.0, 4.0, 0.9, 0.1, 0.3];
            for (k, exact) in objective.gradient(&theta, Effort::Full).unwrap().1.into_iter().enumerate() {
                let moved = |by: f64| {
                    objective.loss(&[&theta[..k], &[theta[k] + by], &theta[k + 1..]].concat()).unwrap()
                };
                let numeric = (moved(1e-4) - moved(-1e-4)) / 2e-4;
                // A node that is skipped on one side only leaves a step of about 1e-7 in the loss.
                assert!(
                    (exact - numeric).abs() < 3e-3 * (1.0 + exact.abs()),
                    "{k}: {exact} against {numeric}"
                );
            }
        }
    }

    #[test]
    fn the_gradient_in_the_box_matches_differences() {
        with_objectives(|objective, start| {
            let search = Search { objective, job: &Job::default() };
            let coordinates = search.coordinates(&objective.problem().spec.fixed, start);
            let point = coordinates.encode(start);
            let loss = |point: &[f64]| objective.gradient(&coordinates.decode(point), Effort::Full).unwrap();
            let mut gradient = vec![0.0; point.len()];
            coordinates.pull_back(&point, &loss(&point).1, &mut gradient);
            for (k, exact) in gradient.into_iter().enumerate() {
                let moved = |by: f64| loss(&[&point[..k], &[point[k] + by], &point[k + 1..]].concat()).0;
                // A fourth-order difference allows a step that is well clear of the rounding at a sharp peak.
                let numeric = (8.0 * (moved(1e-4) - moved(-1e-4)) - (moved(2e-4) - moved(-2e-4))) / 12e-4;
                assert!(
                    (exact - numeric).abs() < 1e-6 * (1.0 + exact.abs()),
                    "{k}: {exact} against {numeric}"
                );
            }
        });
    }

    #[test]
    fn the_full_likelihoods_gradient_matches_differences() {
        let values = Model::paper().with_noise_variance(0.04).unwrap().simulate(20, 1).unwrap();
        let times: Vec<f64> = (1..=values.len()).map(|n| n as f64 + 0.4 * (n as f64).sin()).collect();
        let gaps: Vec<f64> =
            values.iter().enumerate().map(|(n, &x)| if n % 7 == 3 { f64::NAN } else { x }).collect();
        let base = || Estimator::new(Method::FullLikelihood).lengths(&[9.5, 2.5, 1.0]);
        for (settings, sample) in [
            (base().order(3, 2).drift(true), Sample::new(&gaps)),
            (
                base().jumps("lognormal:1".parse().unwrap()),
                Sample::new(&values).with_times(&times).with_errors(vec![0.5; 260]),
            ),
            (base().fix("mean_jump", 0.1), Sample::new(&values).with_times(&times)),
            (base().jumps("normal:3".parse().unwrap()), Sample::new(&values).with_regressor("x", &times)),
        ] {
            let problem = settings.problem(sample.borrowed()).unwrap();
            let objective = FullLikelihood::new(&problem).unwrap();
            let theta = Starts::new(&*quasi_likelihood(&problem), None).unwrap().first.remove(0);
            let (gradient, sizes) =
                (objective.gradient(&theta, Effort::Full).unwrap().1, objective.sizes(&theta));
            for k in problem.spec.free() {
                let moved = |by: f64| {
                    objective
                        .loss(&[&theta[..k], &[theta[k] + by * sizes[k]], &theta[k + 1..]].concat())
                        .unwrap()
                };
                // Nodes that cross the threshold for skipping add a roughness of about 1e-7 to the loss.
                let (exact, numeric) = (gradient[k] * sizes[k], (moved(3e-4) - moved(-3e-4)) / 6e-4);
                assert!(
                    (exact - numeric).abs() < 2e-3 * (1.0 + exact.abs()),
                    "{k}: {exact} against {numeric}"
                );
            }
        }
    }

    #[test]
    fn the_scores_add_up_to_the_gradient() {
        with_objectives(|objective, theta| {
            let free = objective.problem().spec.free();
            let scores = objective.scores(theta, &free).unwrap().per_value;
            let (_, gradient) = objective.gradient(theta, Effort::Full).unwrap();
            for (column, k) in free.into_iter().enumerate() {
                let sum =
                    -scores.col_as_slice(column).iter().sum::<f64>() * LOSS_SCALE / scores.nrows() as f64;
                assert!(
                    ((sum - gradient[k]) * objective.problem().typical(theta)[k]).abs() < 1e-6,
                    "{k}: {sum} against {}",
                    gradient[k]
                );
            }
        });
    }
}
