//! Results as text, laid out as statsmodels lays out its summaries.

use std::fmt::{self, Display, Formatter};

use carma_statespace::{Component, NoiseLaw, Sampling, Transform};

use crate::diagnostics::{Diagnostics, Test};
use crate::estimators::Fit;
use crate::naive::NaiveCheck;
use crate::parameters::Parameter;
use crate::posterior::{Marginal, Posterior};
use crate::report::FitReport;
use crate::select::Selection;
use crate::study::BootstrapSummary;

const WIDTH: usize = 78;

impl Display for FitReport<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.selection.iter().try_for_each(|selection| writeln!(f, "{selection}"))?;
        write!(f, "{}\n{}", self.fit, self.diagnostics)?;
        if let Some(NaiveCheck { season, origins, model_error, naive_error }) = self.naive_check {
            let (own, naive) = (number(model_error), number(naive_error));
            writeln!(
                f,
                "Mean absolute error up to {season} ahead, from {origins} origins: {own} (seasonal naive: {naive})"
            )?;
        }
        self.posterior.iter().try_for_each(|posterior| write!(f, "\n{posterior}"))?;
        self.bootstrap.iter().try_for_each(|summary| write!(f, "\n{summary}"))
    }
}

impl Display for Fit {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (model, (p, q)) = (&self.model, self.model.carma().order());
        let family = match (model.driver_kind(), model.partition().pieces()) {
            (semilevy_process::DriverKind::Brownian, _) => "Gaussian CARMA",
            (_, 1) => "CARMA",
            _ => "SSLCARMA",
        };
        let mean = match model.harmonics() {
            Some(harmonics) => format!("harmonics to {}", harmonics.mean.len() / 2),
            None => if model.has_stated_mean() { "sample" } else { "model" }.to_owned(),
        };
        heading(f, &format!("{family}({p},{q}) Results"))?;
        for (left, right) in [
            (("Method:", self.method().title().into()), ("No. Observations:", self.observations.to_string())),
            (
                ("Status:", self.status.name().replace('_', " ")),
                ("Log Likelihood:", format!("{:.3}", self.log_likelihood)),
            ),
            (("Step:", model.step().to_string()), ("AIC:", format!("{:.3}", self.aic()))),
            (
                ("Slots per period:", ((model.period() / model.step()) as f32).to_string()),
                ("BIC:", format!("{:.3}", self.bic())),
            ),
            (("Periodic mean:", mean), ("Sum of squares:", number(self.sse))),
        ] {
            writeln!(f, "{:<18}{:>19}    {:<18}{:>19}", left.0, left.1, right.0, right.1)?;
        }
        writeln!(f, "Lengths: {}", list(model.stated_driver().arrivals().partition().lengths()))?;
        let unusual = [
            ("Driver:", model.driver_kind().has_infinite_activity().then(|| model.driver_kind().name())),
            ("Values:", (model.sampling() == Sampling::Mean).then_some("means over a step")),
            ("Noise:", (model.noise_law() == NoiseLaw::Gamma).then_some("gamma, relative to the signal")),
        ];
        for (name, text) in unusual {
            text.map_or(Ok(()), |text| writeln!(f, "{name:<9}{text}"))?;
        }
        if model.transform() != Transform::None {
            writeln!(f, "Scale:   {} of the values", model.transform())?;
        }
        if !model.components().is_empty() {
            let with_period = |(component, name): (&Component, String)| match component.period() {
                Some(period) => format!("{name} of {}", period as f32),
                None => name,
            };
            let names = model.components().iter().zip(Component::names(model.components())).map(with_period);
            writeln!(f, "Added:   {}", names.collect::<Vec<_>>().join(", "))?;
        }
        let roots =
            model.carma().roots().into_iter().filter(|root| root.im >= 0.0).map(|root| match root.im {
                0.0 => number(root.re),
                frequency => format!("{} ± {}i", number(root.re), number(frequency)),
            });
        writeln!(f, "Roots:   {}", roots.collect::<Vec<_>>().join(", "))?;
        let oscillates = model.carma().roots().iter().any(|root| root.im > -root.re);
        if let Some(period) = self.period().filter(|_| oscillates || self.parameter("cycle_period").is_some())
        {
            let interval = self
                .parameters
                .iter()
                .find(|x| x.estimate == period)
                .and_then(|x| x.interval?.low.zip(x.interval?.high));
            let interval =
                interval.map(|(low, high)| format!(", from {} to {} at 95%", low as f32, high as f32));
            writeln!(f, "Period:  {}{}", period as f32, interval.unwrap_or_default())?;
        }
        for rival in &self.rivals {
            writeln!(
                f,
                "Rival:   a period of {}, with a log-likelihood of {:.3}",
                rival.period as f32, rival.log_likelihood
            )?;
        }
        rule(f, "=")?;
        parameter_table(f, &self.parameters, &self.warnings)
    }
}

impl Display for BootstrapSummary {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        heading(f, &format!("Parametric bootstrap, {} replications", self.replications))?;
        parameter_table(f, &self.parameters, &self.warnings)
    }
}

impl Display for Posterior {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (chains, draws, divergences) = (self.chains, self.draws, self.divergences());
        heading(f, &format!("Posterior: {chains} chains of {draws} draws, {divergences} divergent"))?;
        writeln!(f, "{:>28}{:>13}{:>13}{:>12}{:>12}", "median", "[0.025", "0.975]", "R-hat", "ESS")?;
        rule(f, "-")?;
        for Marginal { name, median, low, high, r_hat, ess, .. } in &self.parameters {
            let [median, low, high] = [*median, *low, *high].map(number);
            let (width, r_hat) = (28_usize.saturating_sub(name.len().max(15)), r_hat.min(1e6));
            writeln!(f, "{name:<15}{median:>width$}{low:>13}{high:>13}{r_hat:>12.3}{ess:>12.0}")?;
        }
        rule(f, "=")?;
        self.warnings.iter().try_for_each(|warning| writeln!(f, "Warning: {warning}"))
    }
}

impl Display for Diagnostics {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        heading(f, "Standardised innovations")?;
        let tests = [
            (format!("Portmanteau, {} lags:", self.lags), self.portmanteau),
            ("Periodic correlation:".to_owned(), self.periodic_correlation),
        ];
        for (name, test) in tests {
            if let Some(Test { statistic, p_value }) = test {
                writeln!(f, "{name:<26}{statistic:>11.2}    {:<18}{p_value:>19.3}", "Prob:")?;
            }
        }
        writeln!(f, "{:<26}{:>11.2}    {:<18}{:>19.2}", "Skew:", self.skewness, "Kurtosis:", self.kurtosis)?;
        rule(f, "=")
    }
}

impl Display for Selection {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 10;
        heading(f, &format!("Model ranking: the best of {} by kurtosis-adjusted BIC", self.ranking.len()))?;
        writeln!(f, "rank  order  log likelihood     criterion    behind  lengths")?;
        rule(f, "-")?;
        for (rank, candidate) in (1..=SHOWN).zip(&self.ranking) {
            let ((p, q), behind) = (candidate.order, candidate.criterion - self.ranking[0].criterion);
            write!(f, "{rank:>4}  ({p},{q}){:>16.2}{:>14.2}", candidate.log_likelihood, candidate.criterion)?;
            writeln!(f, "{behind:>10.2}  {}", list(&candidate.lengths))?;
        }
        rule(f, "=")
    }
}

fn parameter_table(f: &mut Formatter<'_>, parameters: &[Parameter], warnings: &[String]) -> fmt::Result {
    writeln!(f, "{:>28}{:>13}{:>13}{:>13}", "coef", "std err", "[0.025", "0.975]")?;
    rule(f, "-")?;
    for parameter in parameters {
        let error = parameter.standard_error.map(number).unwrap_or_default();
        let ends = parameter.interval.map(|x| [x.low, x.high].map(|end| end.map_or("open".into(), number)));
        let [low, high] = ends.unwrap_or_default();
        let note =
            [(parameter.fixed, "fixed"), (parameter.at_bound, "at bound")].into_iter().find(|note| note.0);
        let width = 28_usize.saturating_sub(parameter.name.len().max(15));
        let (name, estimate, note) =
            (&parameter.name, number(parameter.estimate), note.map_or("", |note| note.1));
        writeln!(
            f,
            "{}",
            format!("{name:<15}{estimate:>width$}{error:>13}{low:>13}{high:>13}{note:>11}").trim_end()
        )?;
    }
    rule(f, "=")?;
    if !warnings.is_empty() {
        writeln!(f, "Warnings:")?;
    }
    (1..).zip(warnings).try_for_each(|(index, warning)| writeln!(f, "[{index}] {warning}"))
}

fn heading(f: &mut Formatter<'_>, title: &str) -> fmt::Result {
    writeln!(f, "{}", format!("{title:^WIDTH$}").trim_end())?;
    rule(f, "=")
}

fn rule(f: &mut Formatter<'_>, mark: &str) -> fmt::Result {
    writeln!(f, "{}", mark.repeat(WIDTH))
}

fn list(values: &[f64]) -> String {
    values.iter().map(|&value| (value as f32).to_string()).collect::<Vec<_>>().join(", ")
}

fn number(value: f64) -> String {
    if value == 0.0 || (0.01..1e6).contains(&value.abs()) {
        format!("{value:.4}")
    } else {
        format!("{value:.4e}")
    }
}
