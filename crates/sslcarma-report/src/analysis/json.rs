//! The serialised form of an analysis: its tables, without the long series behind its figures.

use std::collections::BTreeMap;

use rv_forecast::ComparedFit;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::Analysis;

impl Serialize for Analysis {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fits = self.comparison().map(|x| Both { sslcarma: Fitted(&x.sslcarma), carma: Fitted(&x.carma) });
        let fit_checks = self.fit_checks.as_ref().map(|[sslcarma, carma]| Both { sslcarma, carma });
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("format", &1)?;
        map.serialize_entry("title", &self.title)?;
        map.serialize_entry("synthetic", &self.synthetic)?;
        map.serialize_entry("measure", &self.measure)?;
        map.serialize_entry("forecast", &self.forecast().ok())?;
        map.serialize_entry("backtest", &self.backtest().ok().map(|backtest| &backtest.scores))?;
        map.serialize_entry("day_backtest", &self.day_backtest().ok().map(|backtest| &backtest.scores))?;
        map.serialize_entry("data", &self.summary)?;
        map.serialize_entry("profile", &self.profile)?;
        if let Some(jumps) = &self.jumps {
            map.serialize_entry("jumps", jumps)?;
        }
        map.serialize_entry("comparison", &fits.ok())?;
        map.serialize_entry("forecast_checks", &self.forecast_checks.as_ref().ok())?;
        map.serialize_entry("fit_checks", &fit_checks.ok())?;
        map.serialize_entry("unavailable", &BTreeMap::from_iter(self.unavailable()))?;
        map.end()
    }
}

#[derive(Serialize)]
struct Both<T> {
    sslcarma: T,
    carma: T,
}

struct Fitted<'a>(&'a ComparedFit);

impl Serialize for Fitted<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let ComparedFit { mae, sse, non_positive, fit, .. } = self.0;
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("mae", mae)?;
        map.serialize_entry("sse", sse)?;
        map.serialize_entry("non_positive", non_positive)?;
        map.serialize_entry("lengths", fit.model.partition().lengths())?;
        map.serialize_entry("parameters", &fit.parameters)?;
        map.serialize_entry("status", &fit.status)?;
        map.serialize_entry("warnings", &fit.warnings)?;
        map.end()
    }
}
