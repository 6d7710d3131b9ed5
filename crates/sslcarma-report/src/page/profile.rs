//! How volatility moves through the day.

use maud::{Markup, html};
use sslcarma_figures::chart::{Axis, BLUE, Chart, ORANGE};

use super::axes;
use super::parts::{VOLATILITY, absent, stepped, timed, wide};
use crate::Analysis;
use crate::analysis::SlotProfile;

pub(super) fn section(analysis: &Analysis) -> Markup {
    let (profile, times) = (&analysis.profile, analysis.series.slot_times());
    let present = || profile.iter().filter(|slot| !slot.mean.is_nan());
    let by_mean = |a: &&SlotProfile, b: &&SlotProfile| a.mean.total_cmp(&b.mean);
    let (Some(calmest), Some(busiest), 2..) =
        (present().min_by(by_mean), present().max_by(by_mean), present().count())
    else {
        return absent("No profile", "fewer than two slots of the day have values");
    };
    let describe = |&SlotProfile { slot, mean, .. }: &SlotProfile| {
        let hours = times.map(|times| format!("{}–{}", times[slot - 1].start(), times[slot - 1].end()));
        format!("{}, at {:.1}% a year", hours.unwrap_or(format!("number {slot}")), analysis.annualised(mean))
    };

    let each = |of: fn(&SlotProfile) -> f64| profile.iter().map(move |slot| analysis.annualised(of(slot)));
    let y = Axis::linear(VOLATILITY, each(|slot| slot.mean.max(slot.upper_quartile)).chain([0.0]));
    let quartiles = each(|slot| slot.lower_quartile).zip(each(|slot| slot.upper_quartile));
    let chart = Chart::new("Volatility by time of day", axes::time_of_day(profile.len(), times, 16), y)
        .band("Middle half of the days", BLUE, stepped(quartiles, 0, 1))
        .line("Median", BLUE, timed(each(|slot| slot.median), 1))
        .line("Mean", ORANGE, timed(each(|slot| slot.mean), 1));
    html! {
        p { "On average the busiest slot is " (describe(busiest)) ", and the calmest is " (describe(calmest)) "." }
        (wide(&[chart], 300, html! {
            "The mean, median and quartiles of each slot's variance, shown as volatility. Spikes lift the mean "
            "above the median."
        }))
    }
}
