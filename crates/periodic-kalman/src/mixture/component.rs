//! One Gaussian law of the state, and its Kalman updates for many nodes at once.

use sslcarma_linalg::dual::Dual;

use super::tables::Slot;
use super::totals::Node;

/// A Gaussian law of the state. While it is being summed, it holds weighted first and second moments.
#[derive(Clone)]
pub(super) struct Component<const N: usize> {
    pub weight: Dual<N>,
    pub mean: Vec<Dual<N>>,
    pub covariance: Vec<Dual<N>>,
}

/// Sums over nodes, with w the posterior weight, α = e/Δ and κ = (1, v, q).
pub(super) struct Sums<const N: usize> {
    /// Σ w(1, s, s² + v, q).
    plain: [Dual<N>; 4],
    /// Σ wακ and Σ wαsκ.
    moves: [[Dual<N>; 3]; 2],
    /// The upper triangle of Σ w(α² - 1/Δ)κκ'.
    curvature: [Dual<N>; 6],
}

impl<const N: usize> Sums<N> {
    #[inline(always)]
    pub fn new() -> Self {
        let zero = Dual::from(0.0);
        Self { plain: [zero; 4], moves: [[zero; 3]; 2], curvature: [zero; 6] }
    }

    pub fn is_empty(&self) -> bool {
        self.plain[0].value == 0.0
    }

    /// Adds a node whose `surprise` is α, and whose `bend` is α² - 1/Δ.
    #[inline(always)]
    pub fn add(&mut self, node: &Node<Dual<N>>, weight: Dual<N>, surprise: Dual<N>, bend: Dual<N>) {
        let Node { mean: s, variance: v, squares: q, .. } = *node;
        let (shifted, moved, bent) = (weight * s, weight * surprise, weight * bend);
        let (both, bent_v, bent_q) = (moved * s, bent * v, bent * q);
        add_to(&mut self.plain, [weight, shifted, shifted * s + weight * v, weight * q]);
        add_to(&mut self.moves[0], [moved, moved * v, moved * q]);
        add_to(&mut self.moves[1], [both, both * v, both * q]);
        add_to(&mut self.curvature, [bent, bent_v, bent_q, bent_v * v, bent_v * q, bent_q * q]);
    }
}

impl<const N: usize> Component<N> {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.weight = 0.0.into();
        self.mean.fill(self.weight);
        self.covariance.fill(self.weight);
    }

    /// x ← Fx, P ← FPF'
    #[inline(always)]
    pub fn predict(&mut self, transition: &[Dual<N>], scratch: &mut [Dual<N>]) {
        let p = self.mean.len();
        let row = |i: usize| i * p..(i + 1) * p;
        for (i, entry) in scratch[..p].iter_mut().enumerate() {
            *entry = dot(&transition[row(i)], &self.mean);
        }
        self.mean.copy_from_slice(&scratch[..p]);
        for i in 0..p {
            for j in 0..p {
                scratch[i * p + j] = dot(&transition[row(i)], &self.covariance[row(j)]);
            }
        }
        for i in 0..p {
            for j in 0..=i {
                let entry = dot(&scratch[row(i)], &transition[row(j)]);
                (self.covariance[i * p + j], self.covariance[j * p + i]) = (entry, entry);
            }
        }
    }

    /// Adds the weighted moments of the Kalman updates of `from`, for all the nodes in `sums` at once.
    ///
    /// A node's update is x + sḡ + αk with the covariance P + vḡḡ' + qG - kk'/Δ, where k is `crosses` times κ.
    #[inline(always)]
    pub fn add(
        &mut self,
        from: &Self,
        slot: &Slot<'_, Dual<N>>,
        crosses: &[[Dual<N>; 3]],
        sums: &Sums<N>,
        scratch: &mut [Dual<N>],
    ) {
        let (p, x, g) = (self.mean.len(), &from.mean, slot.response);
        let Sums { plain: [weight, shift, second, squares], moves, curvature: t } = sums;
        self.weight = self.weight + *weight;
        let (rows, _) = scratch.as_chunks_mut::<6>();
        for i in 0..p {
            let k = &crosses[i];
            let moved = *shift * g[i] + dot(&moves[0], k);
            let mean = *weight * x[i] + moved;
            let bent = [dot(&t[..3], k), dot(&[t[1], t[3], t[4]], k), dot(&[t[2], t[4], t[5]], k)];
            rows[i] = [mean, moved, dot(&moves[1], k), bent[0], bent[1], bent[2]];
            self.mean[i] = self.mean[i] + mean;
            let along_response = *second * g[i] + rows[i][2];
            for j in 0..=i {
                let entry = i * p + j;
                self.covariance[entry] = self.covariance[entry]
                    + (*weight * from.covariance[entry] + *squares * slot.spread[entry])
                    + (x[i] * rows[j][0] + moved * x[j])
                    + (along_response * g[j] + g[i] * rows[j][2])
                    + dot(k, &rows[j][3..]);
            }
        }
    }

    /// Turns the weighted moments into a mean and a covariance, and the weight into its share of `total`.
    #[inline(always)]
    pub fn normalise(&mut self, total: Dual<N>) {
        let (p, share) = (self.mean.len(), self.weight.recip());
        self.weight = self.weight / total;
        for i in 0..p {
            self.mean[i] = self.mean[i] * share;
            for j in 0..=i {
                let entry = self.covariance[i * p + j] * share - self.mean[i] * self.mean[j];
                (self.covariance[i * p + j], self.covariance[j * p + i]) = (entry, entry);
            }
        }
    }
}

#[inline(always)]
pub(super) fn dot<const N: usize>(left: &[Dual<N>], right: &[Dual<N>]) -> Dual<N> {
    let mut sum = left[0] * right[0];
    for k in 1..left.len() {
        sum = sum + left[k] * right[k];
    }
    sum
}

#[inline(always)]
fn add_to<const N: usize, const K: usize>(sums: &mut [Dual<N>; K], terms: [Dual<N>; K]) {
    for k in 0..K {
        sums[k] = sums[k] + terms[k];
    }
}
