//! What a fit wants its user to know.

use carma_statespace::Transform;
use serde::{Deserialize, Serialize};

use crate::parameters::{ComponentKind, Interval, ParameterId};
use crate::remedy::Remedy;

/// A positive parameter whose interval spans more than this factor is weakly identified.
const WEAK: f64 = 10.0;

/// Something that the data could not settle, or that was assumed. It prints as a sentence.
///
/// It serialises with a stable `code`, which is the variant's name in snake case, beside its fields.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, thiserror::Error)]
#[serde(tag = "code", rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Warning {
    #[error("The search did not converge; these are the best values that it found.")]
    NotConverged,
    #[error("{parameter} is at a bound of the search: {}.", meaning_of_bound(parameter))]
    AtBound { parameter: ParameterId },
    #[error("a(z) and b(z) nearly share a root, so a lower order would fit as well.")]
    CommonRoot,
    #[error("Least squares sees only the ratios of the rates; the rates are scaled to sum to {total}.")]
    OnlyRatios { total: f64 },
    #[error(
        "With the sample mean only the products beta_lambda are identified; the rates are scaled to sum to {total}."
    )]
    OnlyProducts { total: f64 },
    #[error("{parameter} is weakly identified: {}.", weakness(interval).unwrap_or_default())]
    WeaklyIdentified { parameter: ParameterId, interval: Interval },
    #[error(
        "The number of steps without a jump does not fit these rates; the jump law or the pieces may be wrong."
    )]
    QuietStepsMisfit,
    #[error(
        "The refits miss the estimate of {}, so the fitted model does not reproduce the data and these intervals \
         are unreliable.",
        ParameterId::list(parameters)
    )]
    RefitsMiss { parameters: Vec<ParameterId> },
    #[error("{count} refits failed; the first said: {reason}.")]
    RefitsFailed { count: usize, reason: String },
    #[error(
        "The paths assume a total rate of {total}, which this fit did not estimate; a lower one gives wider \
         intervals."
    )]
    AssumedTotalRate { total: f32 },
    #[error(
        "The chains disagree on {}, so the posterior is unreliable. It may have several peaks, or the order may be too high.",
        ParameterId::list(parameters)
    )]
    ChainsDisagree { parameters: Vec<ParameterId> },
    #[error(
        "The chains give few effective draws of {}, so the ends of the posterior's intervals are rough.",
        ParameterId::list(parameters)
    )]
    FewEffectiveDraws { parameters: Vec<ParameterId> },
    #[error(
        "{count} of {draws} draws diverged, so the chains may miss part of the posterior. A lower order or a firmer prior helps."
    )]
    Divergences { count: usize, draws: usize },
    #[error(
        "The posterior takes the shocks as normal, but their kurtosis is {kurtosis:.1}, so it is too narrow for rates and \
         variances. The fit's own intervals allow for that."
    )]
    PosteriorTooNarrow { kurtosis: f64 },
    #[error(
        "The posterior holds {} at the estimate, and leaves out that error; read the fit's own interval.",
        ParameterId::list(parameters)
    )]
    NotSampled { parameters: Vec<ParameterId> },
    #[error("the series suggests a period of {steps} steps; give another to override that")]
    PeriodFound { steps: f64 },
    #[error(
        "no period is looked for at irregular times, so the model is stationary; give one to override that"
    )]
    NoPeriodSought,
    #[error(
        "the mean and the intensity follow harmonics, of which the data suggest {count}; give a number to override that"
    )]
    HarmonicsChosen { count: usize },
    #[error(
        "the mean is the sample's, since positive jumps do not suit a series that is negative this often; give a mean \
         or a drift to override that"
    )]
    SampleMeanForSign,
    #[error(
        "the mean is the sample's, since the series lies {level:.0} standard deviations above 0, which is more likely an \
         offset than the work of jumps; give a mean or a drift to override that"
    )]
    SampleMeanForLevel { level: f64 },
    #[error(
        "the mean is the sample's, since it fits clearly better than the one that jumps would give; give a mean or a \
         drift to override that"
    )]
    SampleMeanFitsBetter,
    #[error(
        "the mean is the one that the jumps give, which suits the level and sign of the series; give a mean to override that"
    )]
    ModelMeanChosen,
    #[error("where the clock goes back, the repeated hour has no slots of its own; values left out: {count}")]
    RepeatedHour { count: usize },
    #[error(
        "the stamps keep to {slots} times of the day or week, which are taken as the slots of a period; the time between \
         sessions does not count"
    )]
    Sessions { slots: usize },
    #[error("A step of this series is {step}, so a period of {steps} steps lasts {duration}. One {cycle} is {} steps.", (100.0 * cycle_steps).round() / 100.0)]
    UnusualPeriod { steps: f64, step: String, duration: String, cycle: String, cycle_steps: f64 },
    #[error("some values share a time, so measurement noise is estimated")]
    NoiseForRepeatedTimes,
    #[error("values whose row lacks a regressor are taken as missing: {count}")]
    RegressorsMissing { count: usize },
    #[error(
        "The model's mean misses the pattern of the slots, which also biases the estimates; the sample mean would fit it."
    )]
    MeanMisfit,
    #[error(
        "{:.0}% of the values that this model simulates are negative, though none of the data are. Its forecast intervals \
         can reach below 0 too.", 100.0 * share
    )]
    NegativeValues { share: f64 },
    #[error("{:.0}% of the values that this model simulates are negative, though its mean and its jumps are positive.", 100.0 * share)]
    NegativePaths { share: f64 },
    #[error("{:.0}% of the values that this model simulates lie far outside the range of the data.", 100.0 * share)]
    UnseenValues { share: f64 },
    #[error("the series shows no period, so the model is stationary; give one to override that")]
    NoPeriodFound,
    #[error(
        "the rows are taken as steps of {step} from slot 1, though the times start at {first} and are {spacing} \
         apart; the times can be used instead"
    )]
    TimesIgnored { step: f64, first: f64, spacing: f64 },
    #[error("the times are unevenly spaced, so they place the values; they can be ignored instead")]
    TimesUsed,
    #[error("few jumps fall in a step, so the full likelihood may pin down what second moments cannot")]
    FullLikelihoodMayHelp,
    #[error(
        "A Gaussian likelihood fits better, so the jump law or its sign is wrong and these estimates are unreliable."
    )]
    GaussianFitsBetter,
    #[error(
        "The filter's approximation moved an estimate by {errors:.0} standard errors. That was corrected, but the intervals may be too narrow."
    )]
    RoughApproximation { errors: f64 },
    #[error(
        "The bias of the filter's approximation could not be measured here, so the intervals may be too narrow if the noise is small."
    )]
    BiasNotCorrected,
    #[error("gamma noise never gives 0, so zeros are taken as missing: {count}")]
    ZerosMissing { count: usize },
    /// A jump law was given for a driver that has its own.
    #[error("the jump law has no effect: it serves the driver poisson, and as normal:RATIO the driver nig")]
    JumpsUnused,
    /// A seed was given to a filter that draws nothing.
    #[error("the seed has no effect: it serves only paths, and the quantiles of the method ml")]
    SeedUnused,
    /// The fit stands, but its bootstrap gave no result.
    #[error("There are no bootstrap intervals: {reason}.")]
    BootstrapFailed { reason: String },
    #[error("the values support {}; give others, or none, to override that", in_words(components))]
    ComponentsChosen { components: Vec<ComponentKind> },
    #[error(
        "the likelihood prefers the transform {transform}, so the bands are skewed and never negative; give none to override that"
    )]
    TransformChosen { transform: Transform },
    #[error("{slots} of the {period} slots of a period are always 0, so they are forecast as 0")]
    ZeroSlots { slots: usize, period: usize },
    #[error("the model takes some slots as always 0, and leaves out the values there that are not: {count}")]
    NotZero { count: usize },
    #[error("A period of {} fits about as well: its log-likelihood is within {:.1}. The interval does not allow for that.", *period as f32, behind.abs())]
    RivalPeriod { period: f64, behind: f64 },
    #[error("The values fold best at a period of {}, so this model's oscillation may be an alias.", *period as f32)]
    FoldsElsewhere { period: f64 },
    #[error("The series has a trend, which this model leaves out: its forecasts return to a fixed mean.")]
    TrendLeftOut,
    #[error("The errors repeat every {} steps, a season that this model leaves out.", *steps as f32)]
    SeasonLeftOut { steps: f64 },
    #[error(
        "Repeating the {} forecasts the later part of this series better than the model does, with a mean absolute error \
         that is {:.0}% of the model's.", if *season == 1 { "last value".into() } else { format!("last {season} values") },
        100.0 * naive_error / model_error
    )]
    NaiveIsBetter { season: usize, model_error: f64, naive_error: f64 },
}

impl Warning {
    /// The options that answer this warning.
    pub fn remedies(&self) -> Vec<Remedy> {
        match self {
            Self::PeriodFound { .. }
            | Self::NoPeriodFound
            | Self::NoPeriodSought
            | Self::UnusualPeriod { .. } => {
                vec![Remedy::new("period", None)]
            }
            Self::HarmonicsChosen { .. } => vec![Remedy::new("harmonics", None)],
            Self::SampleMeanForSign | Self::SampleMeanForLevel { .. } | Self::SampleMeanFitsBetter => {
                vec![Remedy::new("mean", "model"), Remedy::new("drift", "true")]
            }
            Self::ModelMeanChosen | Self::MeanMisfit => vec![Remedy::new("mean", "sample")],
            Self::TimesIgnored { .. } => vec![Remedy::new("irregular", "true")],
            Self::FullLikelihoodMayHelp => vec![Remedy::new("method", "ml")],
            Self::GaussianFitsBetter => vec![Remedy::new("jumps", None), Remedy::new("method", "qml")],
            Self::JumpsUnused => vec![Remedy::new("jumps", None)],
            Self::SeedUnused => vec![Remedy::new("seed", None)],
            Self::ComponentsChosen { .. } => vec![Remedy::new("components", None)],
            Self::FoldsElsewhere { .. } => vec![Remedy::new("components", "cycle")],
            Self::TransformChosen { .. } => vec![Remedy::new("transform", "none")],
            Self::TrendLeftOut | Self::SeasonLeftOut { .. } => vec![Remedy::new("components", "auto")],
            Self::FewEffectiveDraws { .. } | Self::ChainsDisagree { .. } => {
                vec![Remedy::new("samples", None)]
            }
            Self::Divergences { .. } => vec![Remedy::new("prior", None)],
            Self::PosteriorTooNarrow { .. } => vec![Remedy::new("method", "ml")],
            Self::TimesUsed => vec![Remedy::new("regular", "true")],
            _ => Vec::new(),
        }
    }

    /// The warning that this interval deserves, if any.
    pub(crate) fn of_interval(parameter: ParameterId, interval: Interval) -> Option<Self> {
        // A signed parameter's interval may reach close to 0 however well it is known.
        let is_signed = matches!(
            parameter,
            ParameterId::Regressor(_) | ParameterId::IntensityCos(_) | ParameterId::IntensitySin(_)
        );
        weakness(&interval)
            .filter(|_| !is_signed || interval.is_open())
            .map(|_| Self::WeaklyIdentified { parameter, interval })
    }
}

fn in_words(components: &[ComponentKind]) -> String {
    let list: Vec<String> = components.iter().map(ComponentKind::to_string).collect();
    if list.is_empty() { "no component".into() } else { format!("the components {}", list.join(",")) }
}

fn meaning_of_bound(parameter: &ParameterId) -> &'static str {
    if parameter.is_coefficient() {
        "a root is too fast for this step or too slow for this span, so the data do not locate it"
    } else {
        "the fit would take it further"
    }
}

fn weakness(interval: &Interval) -> Option<&'static str> {
    match [interval.low, interval.high] {
        [None, None] => Some("the data set no limit on it"),
        [_, None] => Some("the data set no upper limit on it"),
        [None, _] => Some("the data set no lower limit on it"),
        [Some(low), Some(high)] => {
            (low > 0.0 && high > WEAK * low).then_some("its interval spans more than a factor of 10")
        }
    }
}
