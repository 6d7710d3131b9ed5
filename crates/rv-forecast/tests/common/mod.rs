//! A made-up market.

use jiff::ToSpan;
use jiff::civil::date;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rv_data::RealizedSeries;

/// Weekdays from Monday 2024-01-01: a U-shaped day, fast and slow swings, and the noise of six squared returns.
pub fn market(seed: u64, days: usize, slots: usize) -> RealizedSeries {
    let mut random = Pcg64::seed_from_u64(seed);
    let (mut fast, mut slow) = (0.0, 0.0);
    let value = |index: usize| {
        fast = 0.7 * fast + random.random_range(-0.5..0.5);
        slow = 0.99 * slow + random.random_range(-0.17..0.17);
        let place = ((index % slots) as f64 + 0.5) / slots as f64 - 0.6;
        let noise = (0..3).map(|_| -(1.0 - random.random::<f64>()).ln()).sum::<f64>() / 3.0;
        1e-6 * f64::exp(4.0 * place * place + fast + slow) * noise
    };
    let values = (0..days * slots).map(value).collect();
    let weekdays = date(2024, 1, 1).series(1.day()).filter(|day| day.weekday().to_monday_one_offset() <= 5);
    RealizedSeries::new(weekdays.take(days).collect(), slots, values).unwrap()
}
