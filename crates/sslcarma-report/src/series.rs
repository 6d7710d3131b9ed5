//! The series of `dated-fit`, with a fit that can draw its page.

use carma_statespace::Model;
use dated_fit::SeriesFilter;
use ls_estimation::{Error, FilterRequest, FitReport, FitRequest, Job};

use crate::fit_view::FitPage;

/// A [`dated_fit::Series`] whose fit has a [`page`](SeriesFit::page). It converts from a sample or from observations.
#[derive(Debug, Clone)]
pub struct Series<'a>(dated_fit::Series<'a>);

impl<'a, T: Into<dated_fit::Series<'a>>> From<T> for Series<'a> {
    fn from(series: T) -> Self {
        Self(series.into())
    }
}

impl<'a> Series<'a> {
    /// See [`dated_fit::Series::reader_for`].
    pub fn reader_for(model: &Model) -> Result<rv_data::SeriesReader, rv_data::Error> {
        dated_fit::Series::reader_for(model).map(Into::into)
    }

    /// See [`dated_fit::Series::fit`].
    pub fn fit(self, request: &FitRequest, job: &Job<'_>) -> Result<SeriesFit<'a>, Error> {
        self.0.fit(request, job).map(|fitted| SeriesFit { name: fitted.name, report: fitted.report })
    }

    /// See [`dated_fit::Series::filter`].
    pub fn filter(
        self,
        model: &Model,
        request: &FilterRequest,
        job: &Job<'_>,
    ) -> Result<SeriesFilter, Error> {
        self.0.filter(model, request, job)
    }
}

/// The result of [`Series::fit`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SeriesFit<'a> {
    /// The name of the values.
    pub name: String,
    /// The fit and its checks. Its model has the series' clock.
    pub report: FitReport<'a>,
}

impl SeriesFit<'_> {
    /// The page on this fit.
    pub fn page<'a>(&'a self, title: &'a str, notes: &'a [String]) -> FitPage<'a> {
        FitPage::of(&self.report, &self.name, title, notes)
    }
}
