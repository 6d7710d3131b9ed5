//! What the paper printed for its own study.

use carma_statespace::Model;
use ls_estimation::StudySummary;
use serde::Serialize;

/// Table 2 of the paper, for a1, a2, b0, λ1, λ2 and λ3. These figures are quoted, never computed.
#[derive(Debug, Clone, Serialize)]
pub(super) struct Printed {
    pub(super) mean: [f64; 6],
    pub(super) std_dev: [f64; 6],
}

impl Printed {
    /// The figures, if the study has the paper's model, step and length.
    pub(super) fn for_design(summary: &StudySummary) -> Option<Self> {
        (summary.periods == 200 && summary.model == Model::paper()).then_some(Self {
            mean: [2.9146, 0.5026, 2.0106, 10.1118, 14.8977, 3.1114],
            std_dev: [0.0611, 0.0145, 0.0486, 0.0269, 0.0250, 0.0222],
        })
    }
}

/// Why the printed figures are not those that least squares gives.
pub(super) const WHY_THEY_DIFFER: &str = "The paper's standard deviations for the rates lie far below the floor, \
    so no unbiased estimator can reach them, even one that sees every jump. At step 1 the fast root decays to 6% \
    between observations, so least squares barely sees a1 or the rates' ratios, and its fits, started from the \
    data and never at the true values, spread far wider than the paper's.";
