//! Chooses the order and the partition.

use carma_statespace::Model;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::error::{Error, check_size, require};
use crate::estimators::{Estimator, Fit, Method, best_models};
use crate::filtering;
use crate::job::Job;
use crate::parameters::{Mean, ParameterId};
use crate::sample::{Sample, standardize};
use crate::stats::{group_means, mean};

pub(crate) const ORDERS: [(usize, usize); 6] = [(1, 0), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2)];

/// The most pieces tried.
const MAX_PIECES: usize = 8;

/// The first search puts boundaries at no more than this many evenly spaced slots. Later moves refine them.
const MAX_CUTS: usize = 300;

/// The most rounds of moving and removing boundaries.
const MAX_ROUNDS: usize = 30;

/// Ranks orders and partitions by quasi-likelihood, and fits the best with the estimator's own method.
///
/// The criterion is -2ℓ + (p + q + 2c(r - 1)) ln N for r pieces. That is the BIC, with each further rate and
/// boundary charged c = (kurtosis - 1)/2 times over: heavy tails inflate likelihood ratios between variances by
/// that factor, and the plain BIC would buy a piece for every large jump.
///
/// Orders run to (3,2). Partitions have up to 8 pieces, with boundaries on the grid.
///
/// ```
/// use ls_estimation::{Estimator, Method, Selector};
///
/// let values = ls_estimation::carma_statespace::Model::paper().simulate(200, 1)?;
/// let estimator = Estimator::new(Method::QuasiLikelihood);
/// let selection = Selector::new(estimator).choose_order().choose_lengths(13).select(&values)?;
/// assert_eq!(selection.ranking[0].lengths, [10.0, 2.0, 1.0]);
/// # Ok::<(), ls_estimation::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Selector {
    estimator: Estimator,
    choose_order: bool,
    slots: Option<usize>,
    choose_mean: bool,
}

/// One model that was tried.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Candidate {
    /// (p, q).
    pub order: (usize, usize),
    /// The lengths of the pieces.
    pub lengths: Vec<f64>,
    /// The maximised quasi-likelihood.
    pub log_likelihood: f64,
    /// The criterion; lower is better.
    pub criterion: f64,
}

/// The result of [`Selector::select`]. It prints as the ranking.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Selection {
    /// Every model tried, the best first.
    pub ranking: Vec<Candidate>,
    /// The fit of the best. For the pathwise estimator, it is the best model that has quiet steps.
    pub fit: Fit,
}

/// A search in progress.
struct Search<'a> {
    sample: &'a Sample<'a>,
    job: &'a Job<'a>,
    judge: Estimator,
    /// What a further piece costs, in ordinary parameters.
    piece_cost: f64,
    tried: Vec<Fit>,
}

impl Selector {
    /// A selector that keeps the estimator's order and lengths until told to choose them.
    pub fn new(estimator: Estimator) -> Self {
        Self { estimator, choose_order: false, slots: None, choose_mean: false }
    }

    /// Chooses the order.
    pub fn choose_order(self) -> Self {
        Self { choose_order: true, ..self }
    }

    /// Chooses the partition of a period with this many slots.
    pub fn choose_lengths(self, slots: usize) -> Self {
        Self { slots: Some(slots), ..self }
    }

    /// Takes the sample mean instead of the model's if it fits clearly better.
    pub(crate) fn choose_mean(self) -> Self {
        Self { choose_mean: true, ..self }
    }

    /// Runs the search on values seen at h, 2h, ....
    ///
    /// # Errors
    /// As [`Estimator::fit`], or if a parameter of a part being chosen is held fixed.
    pub fn select(&self, values: &[f64]) -> Result<Selection, Error> {
        self.estimator.interruptible(|job| self.run(&Sample::new(values), job))
    }

    /// Runs the search on any sample, as part of a `job` that can be watched and stopped.
    ///
    /// # Errors
    /// As [`Selector::select`], or if the job is stopped.
    pub fn run(&self, sample: &Sample<'_>, job: &Job<'_>) -> Result<Selection, Error> {
        let settings = &self.estimator;
        for (name, _) in &settings.fixed {
            let is_chosen = match name.parse() {
                Ok(ParameterId::Ar(_) | ParameterId::Ma(_)) => self.choose_order,
                Ok(ParameterId::Rate(_) | ParameterId::Variance(_)) => self.slots.is_some(),
                _ => false,
            };
            require!(
                !is_chosen,
                "{name} means something else in each model, so give the order and lengths to hold it fixed"
            );
        }
        let judge = Estimator {
            mean: Some(settings.mean_source(sample)),
            start: None,
            noise: settings.noise || settings.method == Method::FullLikelihood,
            nests: false,
            ..settings.by_second_moments()
        };
        let mut search =
            Search { sample, job, judge: judge.intervals(false), piece_cost: 0.0, tried: Vec::new() };
        let partitioned = match self.slots {
            Some(slots) => search.best_partition(slots, self.choose_mean)?,
            None => search.judge.clone(),
        };
        let orders = if self.choose_order { &ORDERS } else { std::slice::from_ref(&settings.order) };
        search.try_orders(Estimator { nests: true, ..partitioned }, orders)?;
        if let Some(slots) = self.slots {
            search.move_boundaries(slots)?;
        }

        let ranking: Vec<Candidate> = search.tried.iter().map(|fit| search.candidate(fit)).collect();
        let settings_of = |best: &Candidate| {
            Estimator { mean: search.judge.mean, ..settings.clone() }
                .order(best.order.0, best.order.1)
                .lengths(&best.lengths)
        };
        let rivals = ranking.iter().filter(|other| other.lengths == ranking[0].lengths);
        let fit_of = |best: &Candidate| {
            let mut settings = settings_of(best);
            if settings.method == Method::QuasiLikelihood {
                settings = settings.start(&search.tried[0].model);
            }
            settings.run(sample, job)
        };
        let fit = if settings.method == Method::Pathwise && self.choose_order {
            // Quiet steps show a root that second moments miss, and too low an order can fit the slow modes alone.
            let mut rivals: Vec<&Candidate> = rivals.collect();
            rivals.sort_by_key(|rival| std::cmp::Reverse(rival.order.0));
            rivals.into_iter().find_map(|rival| fit_of(rival).ok()).map_or_else(|| fit_of(&ranking[0]), Ok)?
        } else if settings.method == Method::FullLikelihood && self.choose_order {
            // It too sees what second moments miss, so its own BIC decides among the orders.
            let rivals: Vec<&Candidate> = rivals.collect();
            let bic = |rival: &&Candidate| {
                settings_of(rival).intervals(false).run(sample, job).map_or(f64::INFINITY, |fit| fit.bic())
            };
            let criteria: Vec<f64> = rivals.par_iter().map(bic).collect();
            fit_of(
                rivals[(0..rivals.len()).min_by(|&x, &y| criteria[x].total_cmp(&criteria[y])).unwrap_or(0)],
            )?
        } else {
            fit_of(&ranking[0])?
        };
        Ok(Selection { ranking, fit })
    }
}

impl Search<'_> {
    fn candidate(&self, fit: &Fit) -> Candidate {
        let ((p, q), lengths) =
            (fit.model.carma().order(), fit.model.stated_driver().arrivals().partition().lengths().to_vec());
        let size = (p + q) as f64 + self.piece_cost * (lengths.len() - 1) as f64;
        let criterion = size * (fit.observations as f64).ln() - 2.0 * fit.log_likelihood;
        Candidate { order: (p, q), lengths, log_likelihood: fit.log_likelihood, criterion }
    }

    /// Fits the candidates that are new, and ranks all so far. It fails only if nothing has been fitted.
    fn try_all(&mut self, mut candidates: Vec<Estimator>) -> Result<(), Error> {
        let is_same =
            |x: &Estimator, fit: &Fit| (x.order, &x.lengths) == (fit.estimator.order, &fit.estimator.lengths);
        candidates.retain(|candidate| !self.tried.iter().any(|fit| is_same(candidate, fit)));
        let fits: Vec<Result<Fit, Error>> =
            candidates.par_iter().map(|candidate| candidate.run(self.sample, self.job)).collect();
        self.job.advance(0)?;
        let failure = fits.iter().find_map(|fit| fit.as_ref().err().cloned());
        self.tried.extend(fits.into_iter().flatten());
        self.rank();
        failure.filter(|_| self.tried.is_empty()).map_or(Ok(()), Err)
    }

    /// Fits these orders and that of the `settings`, each from the smaller ones that it nests.
    fn try_orders(&mut self, settings: Estimator, orders: &[(usize, usize)]) -> Result<(), Error> {
        let models = best_models(&settings, self.sample, self.job, orders);
        let from = |model| Estimator { order: Model::carma(model).order(), ..settings.clone() }.start(model);
        let mut candidates: Vec<Estimator> = models.iter().map(from).collect();
        if candidates.iter().all(|candidate| candidate.order != settings.order) {
            candidates.push(Estimator { nests: false, ..settings });
        }
        self.try_all(candidates)
    }

    fn rank(&mut self) {
        let mut tried = std::mem::take(&mut self.tried);
        tried.sort_by(|x, y| self.candidate(x).criterion.total_cmp(&self.candidate(y).criterion));
        self.tried = tried;
    }

    /// Tries, for each number of pieces, the partition that best splits the variances of a stationary fit's errors.
    /// The best leaves the ranking, since it is to be fitted at each order.
    fn best_partition(&mut self, slots: usize, choose_mean: bool) -> Result<Estimator, Error> {
        require!(slots > 0, "a period needs at least one slot");
        check_size("slots in a period", slots, carma_statespace::MAX_SLOTS)?;
        let whole = self.with_cuts(self.judge.clone(), &[0, slots]);
        if slots == 1 {
            return Ok(whole);
        }
        let pilot = Estimator { drift: false, fixed: Vec::new(), ..whole }.mean(Mean::Sample);
        let pilot = pilot.run(self.sample, self.job)?;
        let squares = innovations(&pilot, self.sample)?.into_iter().map(|x| x * x);
        let times = self.sample.times_or_steps(self.judge.step);
        let variances = group_means(
            squares.zip(times.iter().map(|&x| pilot.model.sampled().schedule().slot_at(x))),
            slots,
        );
        let mut candidates: Vec<Estimator> =
            segmentations(&variances).iter().map(|cuts| self.with_cuts(self.judge.clone(), cuts)).collect();
        // The richest partition that the series is long enough for gives the model's mean its best chance.
        let richest = candidates
            .iter()
            .rfind(|candidate| choose_mean && candidate.problem(self.sample.borrowed()).is_ok());
        if richest.is_some_and(|richest| sample_mean_fits_better(richest, self.sample, self.job)) {
            self.judge.mean = Some(Mean::Sample);
            candidates.iter_mut().for_each(|candidate| candidate.mean = Some(Mean::Sample));
        }
        self.try_all(candidates)?;

        // With no charge for pieces yet, the best fit is the richest, whose errors show the tails most truly.
        let kurtosis = mean(innovations(&self.tried[0], self.sample)?.iter().map(|x| x.powi(4)));
        self.piece_cost = (kurtosis - 1.0).max(2.0);
        self.rank();
        Ok(self.tried.remove(0).estimator)
    }

    /// Moves or removes one boundary of the best model at a time, for as long as that helps.
    fn move_boundaries(&mut self, slots: usize) -> Result<(), Error> {
        for _ in 0..MAX_ROUNDS {
            let Fit { model: best, estimator: settings, .. } = self.tried[0].clone();
            let cuts: Vec<usize> =
                best.partition().edges().iter().map(|edge| (edge / best.step()).round() as usize).collect();
            let mut neighbours = Vec::new();
            for k in 1..cuts.len() - 1 {
                neighbours.push([&cuts[..k], &cuts[k + 1..]].concat());
                let distances = std::iter::successors(Some(1), |x| Some(4 * x))
                    .take_while(|&x| x == 1 || 20 * x <= slots);
                let moved = distances.flat_map(|by| [cuts[k].saturating_sub(by), cuts[k] + by]);
                let allowed = moved.filter(|&cut| cuts[k - 1] < cut && cut < cuts[k + 1]);
                neighbours.extend(allowed.map(|cut| [&cuts[..k], &[cut], &cuts[k + 1..]].concat()));
            }
            self.try_all(
                neighbours.iter().map(|cuts| self.with_cuts(settings.clone().start(&best), cuts)).collect(),
            )?;
            if self.tried[0].model == best {
                break;
            }
        }
        Ok(())
    }

    fn with_cuts(&self, settings: Estimator, cuts: &[usize]) -> Estimator {
        settings.lengths(
            &cuts.windows(2).map(|pair| (pair[1] - pair[0]) as f64 * self.judge.step).collect::<Vec<_>>(),
        )
    }
}

/// Whether the sample mean has a better BIC than the model's.
pub(crate) fn sample_mean_fits_better(settings: &Estimator, sample: &Sample<'_>, job: &Job<'_>) -> bool {
    let bic = |mean: Mean| {
        let fit = Estimator { nests: false, ..settings.by_second_moments() }
            .intervals(false)
            .mean(mean)
            .run(sample, job);
        fit.map_or(f64::INFINITY, |fit| fit.bic())
    };
    let (of_sample, of_model) = rayon::join(|| bic(Mean::Sample), || bic(Mean::Model));
    of_sample < of_model
}

fn innovations(fit: &Fit, sample: &Sample<'_>) -> Result<Vec<f64>, Error> {
    standardize(&filtering::innovations(&fit.model, sample)?, 1)
}

/// For each number of pieces, the boundaries (from 0 to the period) that minimise Σ length × ln(mean variance).
fn segmentations(variances: &[f64]) -> Vec<Vec<usize>> {
    let slots = variances.len();
    let cuts: Vec<usize> = (0..slots).step_by(slots.div_ceil(MAX_CUTS)).chain([slots]).collect();
    let totals: Vec<f64> = cuts.iter().map(|&cut| variances[..cut].iter().sum()).collect();
    let cost = |from: usize, to: usize| {
        let length = (cuts[to] - cuts[from]) as f64;
        length * ((totals[to] - totals[from]) / length).max(f64::EPSILON).ln()
    };
    // best[to] is the cheapest way to reach cut number `to` with the pieces so far.
    let mut best: Vec<Option<(f64, Vec<usize>)>> = vec![None; cuts.len()];
    best[0] = Some((0.0, vec![0]));
    let one_more_piece = |_| {
        let reach = |to: usize| {
            let options = (0..to)
                .filter_map(|from| best[from].as_ref().map(|(so_far, path)| (so_far + cost(from, to), path)));
            options
                .min_by(|x, y| x.0.total_cmp(&y.0))
                .map(|(total, path)| (total, [path, &cuts[to..=to]].concat()))
        };
        best = (0..cuts.len()).map(reach).collect();
        best[cuts.len() - 1].as_ref().map(|(_, path)| path.clone())
    };
    (0..MAX_PIECES).map_while(one_more_piece).collect()
}
