//! Exact derivatives of the sampled system, in reverse mode: one pass serves every parameter.

use sslcarma_linalg::{Matrix, Vector, dot, with_size};

use crate::Sampled;
use crate::error::{Error, check_length};
use crate::flow::{Dynamics, Flow};

/// The gradient of some function in the parts of a [`Sampled`] system. Slots follow one another in each list.
#[derive(Debug, Clone, Copy)]
pub struct SystemGradient<'a> {
    /// In F_n, for each slot.
    pub transitions: &'a [f64],
    /// In Q_n, for each slot.
    pub shock_covariances: &'a [f64],
    /// In b, for each slot.
    pub loadings: &'a [f64],
    /// In E Y_n, for each slot.
    pub means: &'a [f64],
    /// In the covariance of the state at the start of the first slot.
    pub initial_covariance: &'a [f64],
}

/// The gradient of the same function in the arguments of [`Sampled::new`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ParameterGradient {
    /// In a_1..a_p.
    pub ar: Vec<f64>,
    /// In b_0..b_(q-1).
    pub ma: Vec<f64>,
    /// In the driver's mean per unit of time, for each piece.
    pub mean_rates: Vec<f64>,
    /// In the driver's variance per unit of time, for each piece.
    pub variance_rates: Vec<f64>,
}

impl Sampled {
    /// Applies the chain rule, from the `outer` gradient in this system to the gradient in the parameters behind it.
    ///
    /// # Errors
    /// If a list in `outer` has the wrong length.
    pub fn pull_back(&self, outer: SystemGradient<'_>) -> Result<ParameterGradient, Error> {
        let (p, slots) = (self.order(), self.schedule.slots());
        check_length("the gradient in the transitions", outer.transitions, slots * p * p)?;
        check_length("the gradient in the shock covariances", outer.shock_covariances, slots * p * p)?;
        check_length("the gradient in the loadings", outer.loadings, slots * p)?;
        check_length("the gradient in the means", outer.means, slots)?;
        check_length("the gradient in the initial covariance", outer.initial_covariance, p * p)?;
        with_size!(p, P => self.pull_back_sized::<P>(outer)).ok_or(Error::Overflow)
    }

    fn pull_back_sized<const P: usize>(&self, outer: SystemGradient<'_>) -> Option<ParameterGradient> {
        let (p, layout) = (self.order(), &*self.schedule.0);
        let dynamics = Dynamics::<P>::averaging(&self.carma, layout.window);
        let flows: Vec<Flow<P>> =
            layout.durations.iter().map(|&time| dynamics.flow_to_value(time, layout.window)).collect();
        let mut d_flows = vec![Flow::<P>::ZERO; flows.len()];
        let (mut mean_rates, mut variance_rates) = (vec![0.0; layout.pieces], vec![0.0; layout.pieces]);
        let mut loading = Vector::<P>::ZERO;

        let state_mean = |index: usize| Vector::<P>::padded(&self.state_means[index * p..][..p]);
        for (n, (slot, state)) in layout.slots.iter().zip(self.state_gradients::<P>(outer)?).enumerate() {
            // E Y_n = b'm_n
            loading += Vector::padded(&outer.loadings[n * p..][..p]) + state_mean(n + 1) * outer.means[n];
            // m_n = F m_(n-1) + E U_n, Ω_n = F Ω_(n-1) F' + Q_n
            let before = self.load(&self.state_covariances, n);
            d_flows[slot.duration].transition += self.load(outer.transitions, n)
                + state.mean.outer(state_mean(n))
                + state.covariance * flows[slot.duration].transition * before * 2.0;
            let shock = state.covariance + self.load(outer.shock_covariances, n).plus_transpose() * 0.5;

            // E U_n = Σ rate F_age g, Q_n = Σ rate F_age Q F_age'
            for stretch in &layout.stretches[slot.stretches.clone()] {
                let (flow, piece) = (&flows[stretch.duration], stretch.piece);
                let (mean_rate, variance_rate) = (self.mean_rates[piece], self.variance_rates[piece]);
                let (mut mean, mut covariance) = (state.mean, shock);
                if let Some(age) = stretch.age {
                    let ageing = flows[age].transition;
                    d_flows[age].transition += mean.outer(flow.mean) * mean_rate
                        + covariance * ageing * flow.covariance * (2.0 * variance_rate);
                    mean = ageing.transpose() * mean;
                    covariance = ageing.transpose().sandwich(&covariance);
                }
                mean_rates[piece] += dot(&mean, &flow.mean);
                variance_rates[piece] += dot(&covariance, &flow.covariance);
                d_flows[stretch.duration].mean += mean * mean_rate;
                d_flows[stretch.duration].covariance += covariance * variance_rate;
            }
        }

        let companion = (layout.durations.iter().zip(d_flows))
            .fold(Matrix::ZERO, |sum, (&time, gradient)| {
                sum + dynamics.pull_back_to_value(time, layout.window, gradient)
            });
        // The last row of A is -a_p, ..., -a_1. For a mean, the row under it is b'/h.
        let p = self.carma.ar().len();
        if let Some(window) = layout.window {
            loading = Vector::padded(&companion.0[p]) * window.recip();
        }
        let ar = companion.0[p - 1][..p].iter().rev().map(|entry| -entry).collect();
        Some(ParameterGradient {
            ar,
            ma: loading[..self.carma.ma().len()].to_vec(),
            mean_rates,
            variance_rates,
        })
    }

    fn load<const P: usize>(&self, table: &[f64], index: usize) -> Matrix<P> {
        Matrix::load(&table[index * self.order().pow(2)..], self.order())
    }

    /// The gradient in the state's mean and covariance at the end of each slot.
    ///
    /// These follow the moments' own recursion backwards in time, with F' for F, and so they close around the
    /// period with the same kind of fixed point.
    fn state_gradients<const P: usize>(&self, outer: SystemGradient<'_>) -> Option<Vec<Flow<P>>> {
        let (p, cycle, slots) = (self.order(), self.schedule.0.cycle, self.schedule.slots());
        let loading = Vector::padded(&self.loading());
        let back = |n: usize| Flow { transition: self.load(&self.transitions, n).transpose(), ..Flow::ZERO };
        let mut gradients = vec![Flow::ZERO; slots];
        let mut sweep = |range: std::ops::Range<usize>, mut carried: Flow<P>| {
            for n in range.rev() {
                carried.mean += loading * outer.means[n];
                gradients[n] = carried;
                carried = carried.then(&back(n));
            }
            carried
        };

        // The state at the end of the cycle is also the initial state, and starts any later slots.
        let mut outside = sweep(cycle..slots, Flow::ZERO);
        outside.covariance += Matrix::load(outer.initial_covariance, p).plus_transpose() * 0.5;
        let mut around = sweep(0..cycle, Flow { transition: Matrix::identity(p), ..Flow::ZERO });
        around.mean += outside.mean;
        around.covariance += outside.covariance;
        sweep(0..cycle, around.repeated_forever()?);
        Some(gradients)
    }
}
