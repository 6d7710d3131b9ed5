//! A stable polynomial as a product of stable factors, so that a box holds only stable models.
//!
//! Each pair of coordinates (u, v) gives a factor z² + c₁z + c₂ with c₁ = exp(u) and c₂ close to exp(u + v). For
//! real roots far apart, exp(u) is the fast rate and exp(v) the slow one; complex roots need no special case. An
//! odd degree ends with z + exp(u).
//!
//! A barely damped oscillation would make a narrow ridge of u + v, so such a *sharp* factor has c₂ = exp(v) instead.

use carma_statespace::{Carma, Complex64, MAX_ORDER};

/// A frequency past the highest is encoded as this close to it.
const NEAR_CEILING: f64 = 1e-9;

/// Real roots within this factor of each other have met.
const MET: f64 = 1.2;

/// Coefficients from the highest power down, padded with zeros.
type Polynomial = [f64; MAX_ORDER + 1];

pub(super) struct Factors {
    /// The unit of the rates.
    pub unit: f64,
    /// The frequency that c₂ levels off towards: past π/h, samples could not tell it from a lower one.
    pub max_frequency: f64,
    /// Whether each factor is sharp. Factors past the end of the list are not.
    pub sharp: Vec<bool>,
    /// Whether the coefficients are listed from the constant up, as those of b(z) are. The leading 1 is left out.
    pub is_ascending: bool,
}

/// One factor's (c₁, c₂), and the derivatives of c₂ in u and v.
struct Factor {
    coefficients: [f64; 2],
    derivatives: [f64; 2],
}

impl Factors {
    pub fn decode(&self, point: &[f64], coefficients: &mut [f64]) {
        coefficients.copy_from_slice(&product(self.factors(point))[1..=point.len()]);
        if self.is_ascending {
            coefficients.reverse();
        }
    }

    /// A list with an item for each coefficient, from the highest power down.
    fn descending<'a>(&self, list: &'a [f64]) -> impl Iterator<Item = f64> + Clone + use<'a> {
        let is_ascending = self.is_ascending;
        (0..list.len()).map(move |k| list[if is_ascending { list.len() - 1 - k } else { k }])
    }

    /// Turns the gradient in the coefficients into the gradient in the coordinates.
    pub fn pull_back(&self, point: &[f64], outer: &[f64], gradient: &mut [f64]) {
        let outer = self.descending(outer);
        for (k, (factor, gradient)) in self.factors(point).zip(gradient.chunks_mut(2)).enumerate() {
            let others = product(
                self.factors(point).enumerate().filter(|&(other, _)| other != k).map(|(_, factor)| factor),
            );
            let in_coefficient =
                |shift: usize| outer.clone().skip(shift).zip(others).map(|(x, y)| x * y).sum::<f64>();
            gradient[0] =
                in_coefficient(0) * factor.coefficients[0] + in_coefficient(1) * factor.derivatives[0];
            if let Some(second) = gradient.get_mut(1) {
                *second = in_coefficient(1) * factor.derivatives[1];
            }
        }
    }

    /// The coordinates for these coefficients. Unstable roots are reflected.
    pub fn encode(&self, coefficients: &[f64]) -> Vec<f64> {
        let roots = roots(&self.descending(coefficients).collect::<Vec<_>>());
        let complex =
            roots.iter().filter(|root| root.im > 0.0).map(|root| (2.0 * root.re.abs(), root.norm_sqr()));
        let mut real: Vec<f64> =
            roots.iter().filter(|root| root.im == 0.0).map(|root| root.re.abs()).collect();
        // Two real roots can turn complex only within one factor. In two, they stall a descent where they meet.
        let have_met = |&k: &usize| real[k + 1] < MET * real[k];
        if let Some(k) = (1..real.len().saturating_sub(1)).step_by(2).find(have_met) {
            real[k - 1..k + 2].rotate_left(1);
        }
        let (pairs, single) = real.as_chunks();
        let mut point = Vec::with_capacity(coefficients.len());
        for (k, (linear, constant)) in complex.chain(pairs.iter().map(|[x, y]| (x + y, x * y))).enumerate() {
            let unlimited = constant / (1.0 - constant / self.ceiling(linear)).max(NEAR_CEILING);
            point.extend([linear, if self.is_sharp(k) { constant / self.unit } else { unlimited / linear }]);
        }
        point.extend(single);
        point.resize(coefficients.len(), self.unit);
        point.iter().map(|rate| (rate / self.unit).max(f64::MIN_POSITIVE).ln()).collect()
    }

    fn factors(&self, point: &[f64]) -> impl Iterator<Item = Factor> {
        point.chunks(2).enumerate().map(|(k, pair)| {
            let linear = self.unit * pair[0].exp();
            let Some(second) = pair.get(1) else {
                return Factor { coefficients: [linear, 0.0], derivatives: [0.0; 2] };
            };
            if self.is_sharp(k) {
                let constant = self.unit * self.unit * second.exp();
                return Factor { coefficients: [linear, constant], derivatives: [0.0, constant] };
            }
            // 1/c₂ = 1/unlimited + 1/ceiling
            let (unlimited, ceiling) = (linear * self.unit * second.exp(), self.ceiling(linear));
            let constant = unlimited / (1.0 + unlimited / ceiling);
            let in_second = constant * (constant / unlimited);
            let in_first = in_second + (constant / ceiling * linear).powi(2) / 2.0;
            Factor { coefficients: [linear, constant], derivatives: [in_first, in_second] }
        })
    }

    fn is_sharp(&self, factor: usize) -> bool {
        self.sharp.get(factor) == Some(&true)
    }

    /// The c₂ at which the roots reach the highest frequency.
    fn ceiling(&self, linear: f64) -> f64 {
        linear * linear / 4.0 + self.max_frequency.powi(2)
    }
}

/// The roots, from slow to fast, of the monic polynomial with these further coefficients. Past overflow there are none.
pub(super) fn roots(coefficients: &[f64]) -> Vec<Complex64> {
    Carma::new(coefficients, &[]).map(|carma| carma.roots()).unwrap_or_default()
}

fn product(factors: impl Iterator<Item = Factor>) -> Polynomial {
    let mut product = [0.0; MAX_ORDER + 1];
    product[0] = 1.0;
    for Factor { coefficients: [linear, constant], .. } in factors {
        for i in (2..=MAX_ORDER).rev() {
            product[i] += linear * product[i - 1] + constant * product[i - 2];
        }
        product[1] += linear;
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn real_roots_that_have_met_share_a_factor() {
        let factors =
            Factors { unit: 1.0, max_frequency: f64::INFINITY, sharp: Vec::new(), is_ascending: false };
        let sums = |roots: [f64; 4]| {
            let point =
                factors.encode(Carma::from_roots(&roots.map(|decay| (-decay).into()), &[]).unwrap().ar());
            [point[0], point[2]].map(|log| (100.0 * log.exp()).round())
        };
        assert_eq!(sums([0.02, 0.4, 0.41, 3.0]), [81.0, 302.0]);
        assert_eq!(sums([0.02, 0.4, 1.0, 3.0]), [42.0, 400.0]);
    }
}
