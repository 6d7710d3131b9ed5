//! `cargo xtask uncertainty`: how often 95% intervals cover on short series, and simulation-based calibration of the posterior.
//!
//! Every fit starts from the data alone. A fit that fails counts as a miss.

use anyhow::{Result, ensure};
use ls_estimation::carma_statespace::{Carma, Model};
use ls_estimation::{Error, FitRequest, Job, Law, Mean, Method, Order, Placement, PosteriorRequest, Sample};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64;
use rayon::prelude::*;
use semilevy_process::{CompoundPoisson, DriverKind, Exponential, Jumps, Partition, PeriodicPoisson};

/// The calibration's parameters, each with the mean and the standard deviation of its logarithm under the prior.
const PRIORS: [(&str, f64, f64); 5] =
    [("a1", 0.2, 0.4), ("a2", -0.7, 0.5), ("b0", 0.0, 0.5), ("variance1", 0.0, 0.7), ("variance2", 1.0, 0.7)];

/// √N times Kolmogorov's distance passes this by chance once in 500 times, so one of five parameters does once in 100.
const CRITICAL: f64 = 1.86;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Run only these designs
    #[arg(long, value_delimiter = ',')]
    only: Vec<Design>,
    /// The series of each design that get intervals without sampling
    #[arg(long, default_value_t = 1000)]
    fits: u64,
    /// The series of each design that get a posterior
    #[arg(long, default_value_t = 200)]
    posteriors: u64,
    /// The draws of each chain
    #[arg(long, default_value_t = 250)]
    samples: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum)]
enum Design {
    /// a1 of a damped random walk at 100 random times, with a timescale of 1/30 of the span
    FastWalk,
    /// The same with 1/10
    Walk,
    /// The same with 1/3
    SlowWalk,
    /// The same with 1/10, about a mean so near 0 that the jumps are taken to give it
    LowWalk,
    /// A trend's slope, from 60 values with a correlation of 0.8
    Slope,
    /// A regressor that is 1 on one day in 200
    Holiday,
    /// a1 from 400 values of a process with exponential jumps
    Jumps,
    /// The noise variance by the full likelihood about the sample's mean, from 100 periods of 4 slots
    Noise,
    /// Simulation-based calibration of a periodic CARMA(2,1)
    Calibration,
}

/// A series, how it is fitted, and the parameter that is judged with its true value.
struct Trial {
    sample: Sample<'static>,
    request: FitRequest,
    truth: (&'static str, f64),
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let all = <Design as clap::ValueEnum>::value_variants();
        println!("| Design | Without sampling | Open ends | Posterior | Warned |\n|---|--:|--:|--:|--:|");
        for &design in all.iter().filter(|design| self.only.is_empty() || self.only.contains(design)) {
            if design == Design::Calibration {
                return self.calibrate();
            }
            let plain = |seed: u64| {
                let Trial { sample, request, truth } = design.trial(seed).ok()?;
                let interval = request.run(sample, &Job::default()).ok()?.fit.parameter(truth.0)?.interval?;
                Some([interval.contains(truth.1), interval.is_open()])
            };
            let sampled = |seed: u64| {
                let Trial { sample, mut request, truth } = design.trial(seed).ok()?;
                (request.posterior, request.intervals, request.seed) =
                    (Some(self.request()), Some(false), Some(seed));
                let posterior = request.run(sample, &Job::default()).ok()?.posterior?;
                let marginal = posterior.parameter(truth.0)?;
                Some([(marginal.low..=marginal.high).contains(&truth.1), !posterior.warnings.is_empty()])
            };
            println!("| {design:?} | {} | {} |", shares(self.fits, plain), shares(self.posteriors, sampled));
        }
        Ok(())
    }

    fn request(&self) -> PosteriorRequest {
        let mut request = PosteriorRequest::default();
        request.samples = Some(self.samples);
        request
    }

    /// If the truth is drawn from the prior, its rank among the posterior's draws is uniform (Talts and others, 2018).
    fn calibrate(&self) -> Result<()> {
        let ranks = |seed: u64| {
            let mut rng = Pcg64::seed_from_u64(seed);
            let truth = PRIORS.map(|(_, mean, spread)| (mean + spread * normal(&mut rng)).exp());
            let model = model(
                Carma::new(&truth[..2], &truth[2..3])?,
                &[3.0, 1.0],
                &truth[3..],
                Jumps::standard_normal(),
            )?;
            let values = model.with_driver_kind(DriverKind::Brownian)?.simulate(15, seed)?;
            let (mut request, mut posterior) = (FitRequest::default(), self.request());
            posterior.priors =
                PRIORS.map(|(name, mean, spread)| (name.to_owned(), Law::LogNormal(mean, spread))).into();
            (request.lengths, request.driver) = (Some(vec![3.0, 1.0]), DriverKind::Brownian);
            (request.posterior, request.intervals, request.seed) = (Some(posterior), Some(false), Some(seed));
            let drawn =
                request.run(Sample::new(values), &Job::default())?.posterior.expect("it was asked for");
            let rank = |k: usize| {
                let draws = &drawn.parameter(PRIORS[k].0).expect("it had a prior").draws;
                draws.iter().filter(|&&draw| draw < truth[k]).count() as f64 / draws.len() as f64
            };
            Ok((0..PRIORS.len()).map(rank).collect())
        };
        let ranks =
            (0..self.posteriors).into_par_iter().map(ranks).collect::<Result<Vec<Vec<f64>>, Error>>()?;
        println!(
            "\n| Parameter | Ranks in each fifth | √N × Kolmogorov's distance | Covered |\n|---|---|--:|--:|"
        );
        let (count, mut worst) = (ranks.len() as f64, 0.0_f64);
        for (k, (name, ..)) in PRIORS.iter().enumerate() {
            let mut own: Vec<f64> = ranks.iter().map(|ranks| ranks[k]).collect();
            own.sort_by(f64::total_cmp);
            let gaps = own
                .iter()
                .zip(0..)
                .map(|(rank, n)| (rank - (f64::from(n) + 0.5) / count).abs() + 0.5 / count);
            let distance = count.sqrt() * gaps.fold(0.0, f64::max);
            let fifths = [0, 1, 2, 3, 4]
                .map(|k| own.iter().filter(|&rank| ((5.0 * rank) as usize).min(4) == k).count());
            let covered = own.iter().filter(|rank| (0.025..=0.975).contains(*rank)).count();
            println!("| {name} | {fifths:?} | {distance:.2} | {covered} of {count} |");
            worst = worst.max(distance);
        }
        ensure!(worst < CRITICAL, "the ranks are not uniform: a distance of {worst:.2} passes {CRITICAL}");
        Ok(())
    }
}

impl Design {
    fn trial(self, seed: u64) -> Result<Trial, Error> {
        let (rng, mut request) = (&mut Pcg64::seed_from_u64(seed), FitRequest::default());
        (request.order, request.lengths) = (Some(Order::Given(1, 0)), Some(vec![1.0]));
        if matches!(self, Self::FastWalk | Self::Walk | Self::SlowWalk | Self::LowWalk) {
            request.placement = Placement::Irregular;
        }
        let steps = |count: u32| (1..=count).map(f64::from).collect::<Vec<_>>();
        let exponential = Jumps::Exponential(Exponential::new(0.25)?);
        let (sample, truth) = match self {
            Self::FastWalk => light_curve(100.0, 19.0, rng),
            Self::Walk => light_curve(300.0, 19.0, rng),
            Self::SlowWalk => light_curve(1000.0, 19.0, rng),
            Self::LowWalk => light_curve(300.0, 5.0, rng),
            Self::Slope => regression(steps(60), 0.8, 0.05, rng),
            Self::Holiday => {
                regression(steps(200).iter().map(|&day| f64::from(day == 120.0)).collect(), 0.5, 3.0, rng)
            }
            Self::Jumps => {
                let model = model(Carma::new(&[0.2], &[])?, &[1.0], &[2.0], exponential)?;
                (Sample::new(model.simulate(400, seed)?), ("a1", 0.2))
            }
            Self::Noise | Self::Calibration => {
                (request.method, request.mean) = (Method::FullLikelihood, Some(Mean::Sample));
                request.lengths = Some(vec![3.0, 1.0]);
                let model = model(Carma::new(&[0.5], &[])?, &[3.0, 1.0], &[1.0, 1.5], exponential)?;
                (Sample::new(model.with_noise_variance(0.04)?.simulate(100, seed)?), ("noise_variance", 0.04))
            }
        };
        Ok(Trial { sample, request, truth })
    }
}

/// Two cells of a table: the share of so many trials with each of two outcomes.
fn shares(count: u64, trial: impl Fn(u64) -> Option<[bool; 2]> + Sync) -> String {
    let outcomes: Vec<Option<[bool; 2]>> = (0..count).into_par_iter().map(&trial).collect();
    let share = |k: usize| 100.0 * outcomes.iter().flatten().filter(|x| x[k]).count() as f64 / count as f64;
    match (count, outcomes.iter().filter(|outcome| outcome.is_none()).count()) {
        (0, _) => " | ".to_owned(),
        (_, 0) => format!("{:.1}% of {count} | {:.0}%", share(0), share(1)),
        (_, failed) => format!("{:.1}% of {count}, {failed} failed | {:.0}%", share(0), share(1)),
    }
}

fn normal(rng: &mut Pcg64) -> f64 {
    rng.sample(StandardNormal)
}

fn model(carma: Carma, lengths: &[f64], rates: &[f64], jumps: Jumps) -> Result<Model, Error> {
    let arrivals = PeriodicPoisson::new(Partition::new(lengths)?, rates)?;
    Ok(Model::new(carma, CompoundPoisson::new(arrivals, jumps), 1.0)?)
}

/// A Gaussian Ornstein-Uhlenbeck path of variance 1.
fn walk(times: &[f64], decay: f64, rng: &mut Pcg64) -> Vec<f64> {
    let (mut value, mut last) = (0.0, f64::NEG_INFINITY);
    let next = |&time: &f64| {
        let kept = (decay * (last - time)).exp();
        (value, last) = (kept * value + (1.0 - kept * kept).sqrt() * normal(rng), time);
        value
    };
    times.iter().map(next).collect()
}

fn light_curve(timescale: f64, mean: f64, rng: &mut Pcg64) -> (Sample<'static>, (&'static str, f64)) {
    const ERROR: f64 = 0.1;
    let mut times: Vec<f64> = (0..100).map(|_| rng.random_range(0.0..3000.0)).collect();
    times.sort_by(f64::total_cmp);
    let path = walk(&times, timescale.recip(), rng);
    let values: Vec<f64> = path.iter().map(|x| mean + x + ERROR * normal(rng)).collect();
    (Sample::new(values).with_errors(vec![ERROR; times.len()]).with_times(times), ("a1", timescale.recip()))
}

fn regression(
    x: Vec<f64>,
    correlation: f64,
    slope: f64,
    rng: &mut Pcg64,
) -> (Sample<'static>, (&'static str, f64)) {
    let times: Vec<f64> = (0..x.len()).map(|n| n as f64).collect();
    let values: Vec<f64> =
        walk(&times, -correlation.ln(), rng).iter().zip(&x).map(|(y, x)| y + slope * x).collect();
    (Sample::new(values).with_regressor("x", x), ("coef_x", slope))
}
