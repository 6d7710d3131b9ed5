// Written by ../signatures.py. Do not edit.
use carma_statespace::Carma as _;
fn f0(x0: carma_statespace::Carma) -> () { match x0 { carma_statespace::Carma { .. } => { let _: () = (); } } }
fn f1(x0: &[f64], x1: &[f64]) -> std::result::Result<carma_statespace::Carma, carma_statespace::Error> { <carma_statespace::Carma>::new(x0, x1) }
fn f2(x0: &[carma_statespace::Complex64], x1: &[carma_statespace::Complex64]) -> std::result::Result<carma_statespace::Carma, carma_statespace::Error> { <carma_statespace::Carma>::from_roots(x0, x1) }
fn f3<'s>(x0: &'s carma_statespace::Carma) -> &'s [f64] { <carma_statespace::Carma>::ar(x0) }
fn f4<'s>(x0: &'s carma_statespace::Carma) -> &'s [f64] { <carma_statespace::Carma>::ma(x0) }
fn f5(x0: &carma_statespace::Carma) -> (usize, usize) { <carma_statespace::Carma>::order(x0) }
fn f6(x0: &carma_statespace::Carma) -> std::vec::Vec<f64> { <carma_statespace::Carma>::companion(x0) }
fn f7(x0: &carma_statespace::Carma) -> std::vec::Vec<f64> { <carma_statespace::Carma>::loading(x0) }
fn f8(x0: &carma_statespace::Carma) -> f64 { <carma_statespace::Carma>::gain(x0) }
fn f9(x0: &carma_statespace::Carma) -> std::vec::Vec<carma_statespace::Complex64> { <carma_statespace::Carma>::roots(x0) }
fn f10(x0: &carma_statespace::Carma) -> std::vec::Vec<carma_statespace::Complex64> { <carma_statespace::Carma>::ma_roots(x0) }
fn f11(x0: &carma_statespace::Carma) -> bool { <carma_statespace::Carma>::is_stable(x0) }
fn f12(x0: &carma_statespace::Carma, x1: f64) -> std::vec::Vec<carma_statespace::Complex64> { <carma_statespace::Carma>::common_roots(x0, x1) }
fn f13(x0: &carma_statespace::Carma) -> std::result::Result<std::vec::Vec<carma_statespace::Mode>, carma_statespace::Error> { <carma_statespace::Carma>::modes(x0) }
fn f14(x0: &carma_statespace::Carma, x1: f64) -> std::vec::Vec<f64> { <carma_statespace::Carma>::sampled_ar(x0, x1) }
fn f15(x0: &carma_statespace::Carma, x1: f64) -> f64 { <carma_statespace::Carma>::kernel(x0, x1) }
fn f16(x0: &carma_statespace::Carma) -> bool { <carma_statespace::Carma>::has_non_negative_kernel(x0) }
fn f17(x0: carma_statespace::Carma) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::Mode as _;
fn f18(x0: carma_statespace::Mode) -> () { match x0 { carma_statespace::Mode { root: y0, weight: y1 } => { let _: (carma_statespace::Complex64,carma_statespace::Complex64,) = (y0,y1,); } } }
fn f19(x0: carma_statespace::Mode) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::Description as _;
fn f20(x0: carma_statespace::Description) -> () { match x0 { carma_statespace::Description { roots: y0, half_lives: y1, oscillation_periods: y2, ma_roots: y3, kernel: y4, spectrum: y5, periodic_mean: y6, autocovariances: y7, .. } => { let _: (std::vec::Vec<[f64; 2]>,std::vec::Vec<f64>,std::vec::Vec<std::option::Option<f64>>,std::vec::Vec<[f64; 2]>,carma_statespace::Kernel,carma_statespace::Spectrum,std::vec::Vec<f64>,std::vec::Vec<std::vec::Vec<f64>>,) = (y0,y1,y2,y3,y4,y5,y6,y7,); } } }
fn f21(x0: carma_statespace::Description) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::Kernel as _;
fn f22(x0: carma_statespace::Kernel) -> () { match x0 { carma_statespace::Kernel { times: y0, values: y1, .. } => { let _: (std::vec::Vec<f64>,std::vec::Vec<f64>,) = (y0,y1,); } } }
fn f23(x0: carma_statespace::Kernel) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::Spectrum as _;
fn f24(x0: carma_statespace::Spectrum) -> () { match x0 { carma_statespace::Spectrum { frequencies: y0, density: y1, .. } => { let _: (std::vec::Vec<f64>,std::vec::Vec<f64>,) = (y0,y1,); } } }
fn f25(x0: carma_statespace::Spectrum) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::Error as _;
fn f26(x0: carma_statespace::Error) -> () { match x0 { carma_statespace::Error::Order { p: y0, q: y1 } => { let _: (usize,usize,) = (y0,y1,); } carma_statespace::Error::Parameter { name: y0, value: y1, requirement: y2 } => { let _: (std::string::String,f64,&'static str,) = (y0,y1,y2,); } carma_statespace::Error::Length { name: y0, found: y1, expected: y2 } => { let _: (&'static str,usize,usize,) = (y0,y1,y2,); } carma_statespace::Error::Unstable { root: y0 } => { let _: (carma_statespace::Complex64,) = (y0,); } carma_statespace::Error::RepeatedRoot { root: y0 } => { let _: (carma_statespace::Complex64,) = (y0,); } carma_statespace::Error::Step { step: y0, period: y1 } => { let _: (f64,f64,) = (y0,y1,); } carma_statespace::Error::Times { position: y0, time: y1 } => { let _: (usize,f64,) = (y0,y1,); } carma_statespace::Error::TooLarge { what: y0, size: y1, limit: y2 } => { let _: (&'static str,f64,f64,) = (y0,y1,y2,); } carma_statespace::Error::Overflow {  } => { let _: () = (); } carma_statespace::Error::Conflict { 0: y0 } => { let _: (&'static str,) = (y0,); } carma_statespace::Error::File { 0: y0 } => { let _: (std::string::String,) = (y0,); } carma_statespace::Error::Driver { 0: y0 } => { let _: (semilevy_process::Error,) = (y0,); } carma_statespace::Error::Name { 0: y0 } => { let _: (std::string::String,) = (y0,); } carma_statespace::Error::Overlap { position: y0, gap: y1, step: y2 } => { let _: (usize,f64,f64,) = (y0,y1,y2,); } _ => {} } }
fn f27(x0: carma_statespace::Error) -> impl std::clone::Clone + std::cmp::PartialEq + std::convert::From<semilevy_process::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::ParameterGradient as _;
fn f28(x0: carma_statespace::ParameterGradient) -> () { match x0 { carma_statespace::ParameterGradient { ar: y0, ma: y1, mean_rates: y2, variance_rates: y3, .. } => { let _: (std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,) = (y0,y1,y2,y3,); } } }
fn f29(x0: carma_statespace::ParameterGradient) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::SystemGradient as _;
fn f30<'a>(x0: carma_statespace::SystemGradient<'a>) -> () { match x0 { carma_statespace::SystemGradient { transitions: y0, shock_covariances: y1, loadings: y2, means: y3, initial_covariance: y4 } => { let _: (&'a [f64],&'a [f64],&'a [f64],&'a [f64],&'a [f64],) = (y0,y1,y2,y3,y4,); } } }
fn f31<'a>(x0: carma_statespace::SystemGradient<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::Cycle as _;
fn f32(x0: carma_statespace::Cycle) -> () { match x0 { carma_statespace::Cycle { .. } => { let _: () = (); } } }
fn f33(x0: f64, x1: f64, x2: usize) -> std::result::Result<carma_statespace::Cycle, carma_statespace::Error> { <carma_statespace::Cycle>::new(x0, x1, x2) }
fn f34<'s>(x0: &'s carma_statespace::Cycle) -> &'s semilevy_process::Partition { <carma_statespace::Cycle>::partition(x0) }
fn f35(x0: &carma_statespace::Cycle, x1: f64, x2: &[f64]) -> std::vec::Vec<f64> { <carma_statespace::Cycle>::rates(x0, x1, x2) }
fn f36(x0: &carma_statespace::Cycle, x1: &[f64], x2: &[f64]) -> std::vec::Vec<f64> { <carma_statespace::Cycle>::pull_back(x0, x1, x2) }
fn f37(x0: carma_statespace::Cycle) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::Harmonics as _;
fn f38(x0: carma_statespace::Harmonics) -> () { match x0 { carma_statespace::Harmonics { mean: y0, log_intensity: y1, .. } => { let _: (std::vec::Vec<f64>,std::vec::Vec<f64>,) = (y0,y1,); } } }
fn f39(x0: &[f64], x1: &[f64]) -> carma_statespace::Harmonics { <carma_statespace::Harmonics>::new(x0, x1) }
fn f40(x0: f64, x1: usize) -> impl std::iter::Iterator<Item = f64> { <carma_statespace::Harmonics>::waves(x0, x1) }
fn f41(x0: carma_statespace::Harmonics) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f42<'de>(x0: carma_statespace::Harmonics) -> impl serde::Deserialize<'de> { x0 }
use carma_statespace::MAX_HARMONICS as _;
const fn f43() -> usize { carma_statespace::MAX_HARMONICS }
use carma_statespace::Model as _;
fn f44(x0: carma_statespace::Model) -> () { match x0 { carma_statespace::Model { .. } => { let _: () = (); } } }
fn f45(x0: &carma_statespace::Model, x1: f64) -> f64 { <carma_statespace::Model>::spectral_density(x0, x1) }
fn f46(x0: &carma_statespace::Model) -> carma_statespace::Description { <carma_statespace::Model>::describe(x0) }
fn f47(x0: carma_statespace::Carma, x1: semilevy_process::CompoundPoisson, x2: f64) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::new(x0, x1, x2) }
fn f48(x0: carma_statespace::Carma, x1: semilevy_process::CompoundPoisson, x2: f64, x3: carma_statespace::Harmonics) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::harmonic(x0, x1, x2, x3) }
fn f49() -> carma_statespace::Model { <carma_statespace::Model>::paper() }
fn f50(x0: &str) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::from_json(x0) }
fn f51(x0: &carma_statespace::Model) -> std::string::String { <carma_statespace::Model>::to_json(x0) }
fn f52(x0: carma_statespace::Model, x1: f64) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::with_noise_variance(x0, x1) }
fn f53(x0: carma_statespace::Model, x1: carma_statespace::NoiseLaw) -> carma_statespace::Model { <carma_statespace::Model>::with_noise_law(x0, x1) }
fn f54(x0: carma_statespace::Model, x1: carma_statespace::Sampling) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::with_sampling(x0, x1) }
fn f55(x0: carma_statespace::Model, x1: &[f64]) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::with_periodic_mean(x0, x1) }
fn f56(x0: carma_statespace::Model, x1: semilevy_process::DriverKind) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::with_driver_kind(x0, x1) }
fn f57(x0: carma_statespace::Model, x1: &[usize]) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::with_mean_counts(x0, x1) }
fn f58(x0: carma_statespace::Model, x1: &str, x2: f64) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::with_regressor(x0, x1, x2) }
fn f59(x0: carma_statespace::Model, x1: carma_statespace::StoredClock) -> carma_statespace::Model { <carma_statespace::Model>::with_clock(x0, x1) }
fn f60(x0: &carma_statespace::Model, x1: f64) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::with_step(x0, x1) }
fn f61<'s>(x0: &'s carma_statespace::Model) -> &'s carma_statespace::Carma { <carma_statespace::Model>::carma(x0) }
fn f62(x0: &carma_statespace::Model) -> semilevy_process::DriverKind { <carma_statespace::Model>::driver_kind(x0) }
fn f63<'s>(x0: &'s carma_statespace::Model) -> std::option::Option<&'s carma_statespace::Harmonics> { <carma_statespace::Model>::harmonics(x0) }
fn f64<'s>(x0: &'s carma_statespace::Model) -> &'s [carma_statespace::Regressor] { <carma_statespace::Model>::regressors(x0) }
fn f65<'s>(x0: &'s carma_statespace::Model) -> std::option::Option<&'s carma_statespace::StoredClock> { <carma_statespace::Model>::clock(x0) }
fn f66(x0: &carma_statespace::Model) -> f64 { <carma_statespace::Model>::period(x0) }
fn f67<'s>(x0: &'s carma_statespace::Model) -> &'s semilevy_process::CompoundPoisson { <carma_statespace::Model>::stated_driver(x0) }
fn f68(x0: &carma_statespace::Model, x1: usize) -> usize { <carma_statespace::Model>::values_in(x0, x1) }
fn f69(x0: &carma_statespace::Model, x1: f64) -> std::option::Option<f64> { <carma_statespace::Model>::stated_mean_at(x0, x1) }
fn f70(x0: &carma_statespace::Model) -> std::vec::Vec<f64> { <carma_statespace::Model>::forecast_inflation(x0) }
fn f71<'s>(x0: &'s carma_statespace::Model) -> &'s semilevy_process::CompoundPoisson { <carma_statespace::Model>::driver(x0) }
fn f72<'s>(x0: &'s carma_statespace::Model) -> &'s semilevy_process::Partition { <carma_statespace::Model>::partition(x0) }
fn f73(x0: &carma_statespace::Model) -> f64 { <carma_statespace::Model>::step(x0) }
fn f74(x0: &carma_statespace::Model) -> usize { <carma_statespace::Model>::slots(x0) }
fn f75(x0: &carma_statespace::Model) -> carma_statespace::Sampling { <carma_statespace::Model>::sampling(x0) }
fn f76(x0: &carma_statespace::Model) -> f64 { <carma_statespace::Model>::noise_variance(x0) }
fn f77(x0: &carma_statespace::Model) -> carma_statespace::NoiseLaw { <carma_statespace::Model>::noise_law(x0) }
fn f78(x0: &carma_statespace::Model, x1: usize) -> f64 { <carma_statespace::Model>::error_variance(x0, x1) }
fn f79<'s>(x0: &'s carma_statespace::Model) -> &'s [f64] { <carma_statespace::Model>::periodic_mean(x0) }
fn f80(x0: &carma_statespace::Model) -> bool { <carma_statespace::Model>::has_stated_mean(x0) }
fn f81<'s>(x0: &'s carma_statespace::Model) -> &'s carma_statespace::Sampled { <carma_statespace::Model>::sampled(x0) }
fn f82(x0: &carma_statespace::Model, x1: &[f64]) -> std::result::Result<carma_statespace::Sampled, carma_statespace::Error> { <carma_statespace::Model>::sampled_at(x0, x1) }
fn f83(x0: &carma_statespace::Model, x1: &[f64]) -> std::result::Result<carma_statespace::Schedule, carma_statespace::Error> { <carma_statespace::Model>::schedule_at(x0, x1) }
fn f84(x0: &carma_statespace::Model, x1: usize, x2: u64) -> std::result::Result<std::vec::Vec<f64>, carma_statespace::Error> { <carma_statespace::Model>::simulate(x0, x1, x2) }
fn f85<'s>(x0: &'s carma_statespace::Model, x1: usize, x2: u64) -> std::result::Result<carma_statespace::Simulation<'s>, carma_statespace::Error> { <carma_statespace::Model>::simulation(x0, x1, x2) }
fn f86<'a>(x0: &'a carma_statespace::Model, x1: usize, x2: impl rand::Rng + std::marker::Send + 'a) -> std::result::Result<carma_statespace::Simulation<'a>, carma_statespace::Error> { <carma_statespace::Model>::simulation_with(x0, x1, x2) }
fn f87<'a>(x0: &'a carma_statespace::Model, x1: impl semilevy_process::JumpLaw + std::marker::Send + 'a, x2: usize, x3: impl rand::Rng + std::marker::Send + 'a) -> std::result::Result<carma_statespace::Simulation<'a>, carma_statespace::Error> { <carma_statespace::Model>::simulation_with_law(x0, x1, x2, x3) }
fn f88(x0: &carma_statespace::Model) -> carma_statespace::WeakArma { <carma_statespace::Model>::weak_arma(x0) }
fn f89(x0: carma_statespace::Model) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f90<'de>(x0: carma_statespace::Model) -> impl serde::Deserialize<'de> { x0 }
use carma_statespace::Regressor as _;
fn f91(x0: carma_statespace::Regressor) -> () { match x0 { carma_statespace::Regressor { name: y0, coefficient: y1, .. } => { let _: (std::string::String,f64,) = (y0,y1,); } } }
fn f92(x0: carma_statespace::Regressor) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f93<'de>(x0: carma_statespace::Regressor) -> impl serde::Deserialize<'de> { x0 }
use carma_statespace::StoredClock as _;
fn f94(x0: carma_statespace::StoredClock) -> () { match x0 { carma_statespace::StoredClock { origin: y0, unit: y1, zone: y2, .. } => { let _: (std::string::String,std::option::Option<std::string::String>,std::option::Option<std::string::String>,) = (y0,y1,y2,); } } }
fn f95(x0: std::string::String, x1: std::option::Option<std::string::String>, x2: std::option::Option<std::string::String>) -> carma_statespace::StoredClock { <carma_statespace::StoredClock>::new(x0, x1, x2) }
fn f96(x0: carma_statespace::StoredClock) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f97<'de>(x0: carma_statespace::StoredClock) -> impl serde::Deserialize<'de> { x0 }
use carma_statespace::Complex64 as _;
use carma_statespace::NoiseLaw as _;
fn f98(x0: carma_statespace::NoiseLaw) -> () { match x0 { carma_statespace::NoiseLaw::Normal {  } => { let _: () = (); } carma_statespace::NoiseLaw::Gamma {  } => { let _: () = (); } _ => {} } }
fn f99(x0: carma_statespace::NoiseLaw, x1: f64, x2: f64, x3: f64) -> f64 { <carma_statespace::NoiseLaw>::error_variance(x0, x1, x2, x3) }
fn f100(x0: carma_statespace::NoiseLaw) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f101<'de>(x0: carma_statespace::NoiseLaw) -> impl serde::Deserialize<'de> { x0 }
use carma_statespace::Sampling as _;
fn f102(x0: carma_statespace::Sampling) -> () { match x0 { carma_statespace::Sampling::Point {  } => { let _: () = (); } carma_statespace::Sampling::Mean {  } => { let _: () = (); } _ => {} } }
fn f103(x0: carma_statespace::Sampling) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f104<'de>(x0: carma_statespace::Sampling) -> impl serde::Deserialize<'de> { x0 }
use carma_statespace::MAX_ORDER as _;
const fn f105() -> usize { carma_statespace::MAX_ORDER }
use carma_statespace::Sampled as _;
fn f106(x0: carma_statespace::Sampled) -> () { match x0 { carma_statespace::Sampled { .. } => { let _: () = (); } } }
fn f107(x0: &carma_statespace::Sampled, x1: carma_statespace::SystemGradient<'_>) -> std::result::Result<carma_statespace::ParameterGradient, carma_statespace::Error> { <carma_statespace::Sampled>::pull_back(x0, x1) }
fn f108(x0: &carma_statespace::Carma, x1: &carma_statespace::Schedule, x2: &[f64], x3: &[f64]) -> std::result::Result<carma_statespace::Sampled, carma_statespace::Error> { <carma_statespace::Sampled>::new(x0, x1, x2, x3) }
fn f109<'s>(x0: &'s carma_statespace::Sampled) -> &'s carma_statespace::Carma { <carma_statespace::Sampled>::carma(x0) }
fn f110<'s>(x0: &'s carma_statespace::Sampled) -> &'s carma_statespace::Schedule { <carma_statespace::Sampled>::schedule(x0) }
fn f111(x0: &carma_statespace::Sampled) -> std::vec::Vec<f64> { <carma_statespace::Sampled>::loading(x0) }
fn f112<'s>(x0: &'s carma_statespace::Sampled, x1: usize) -> &'s [f64] { <carma_statespace::Sampled>::transition(x0, x1) }
fn f113<'s>(x0: &'s carma_statespace::Sampled, x1: usize) -> &'s [f64] { <carma_statespace::Sampled>::shock_mean(x0, x1) }
fn f114<'s>(x0: &'s carma_statespace::Sampled, x1: usize) -> &'s [f64] { <carma_statespace::Sampled>::shock_covariance(x0, x1) }
fn f115<'s>(x0: &'s carma_statespace::Sampled) -> &'s [f64] { <carma_statespace::Sampled>::initial_covariance(x0) }
fn f116<'s>(x0: &'s carma_statespace::Sampled, x1: usize) -> &'s [f64] { <carma_statespace::Sampled>::state_covariance(x0, x1) }
fn f117<'s>(x0: &'s carma_statespace::Sampled) -> &'s [f64] { <carma_statespace::Sampled>::means(x0) }
fn f118(x0: &carma_statespace::Sampled, x1: usize) -> f64 { <carma_statespace::Sampled>::variance(x0, x1) }
fn f119(x0: &carma_statespace::Sampled, x1: usize) -> impl std::iter::Iterator<Item = f64> { <carma_statespace::Sampled>::autocovariances(x0, x1) }
fn f120(x0: carma_statespace::Sampled) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::MAX_SLOTS as _;
const fn f121() -> usize { carma_statespace::MAX_SLOTS }
use carma_statespace::Schedule as _;
fn f122(x0: carma_statespace::Schedule) -> () { match x0 { carma_statespace::Schedule { .. } => { let _: () = (); } } }
fn f123(x0: &semilevy_process::Partition, x1: f64) -> std::result::Result<carma_statespace::Schedule, carma_statespace::Error> { <carma_statespace::Schedule>::regular(x0, x1) }
fn f124(x0: &semilevy_process::Partition, x1: &[f64]) -> std::result::Result<carma_statespace::Schedule, carma_statespace::Error> { <carma_statespace::Schedule>::at_times(x0, x1) }
fn f125(x0: carma_statespace::Schedule, x1: carma_statespace::Sampling, x2: f64) -> std::result::Result<carma_statespace::Schedule, carma_statespace::Error> { <carma_statespace::Schedule>::with_sampling(x0, x1, x2) }
fn f126(x0: &carma_statespace::Schedule) -> usize { <carma_statespace::Schedule>::slots(x0) }
fn f127(x0: &carma_statespace::Schedule) -> bool { <carma_statespace::Schedule>::is_periodic(x0) }
fn f128(x0: &carma_statespace::Schedule, x1: f64) -> usize { <carma_statespace::Schedule>::slot_at(x0, x1) }
fn f129(x0: &carma_statespace::Schedule) -> impl std::iter::Iterator<Item = (f64, f64)> { <carma_statespace::Schedule>::intervals(x0) }
fn f130(x0: carma_statespace::Schedule) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::semilevy_process as _;
use carma_statespace::Simulation as _;
fn f131<'a>(x0: carma_statespace::Simulation<'a>) -> () { match x0 { carma_statespace::Simulation { .. } => { let _: () = (); } } }
fn f132<'a>(x0: carma_statespace::Simulation<'a>) -> impl std::marker::Send + std::marker::Unpin { x0 }
fn f133(x0: carma_statespace::Simulation<'_>) -> impl std::iter::ExactSizeIterator + std::iter::Iterator { x0 }
use carma_statespace::WeakArma as _;
fn f134(x0: carma_statespace::WeakArma) -> () { match x0 { carma_statespace::WeakArma { ar: y0, means: y1, autocovariances: y2, .. } => { let _: (std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<std::vec::Vec<f64>>,) = (y0,y1,y2,); } } }
fn f135(x0: carma_statespace::WeakArma) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::dual as _;
use ls_estimation::dual::Dual as _;
fn f136<const N: usize>(x0: ls_estimation::dual::Dual<N>) -> () { match x0 { ls_estimation::dual::Dual { value: y0, slopes: y1 } => { let _: (f64,[f64; N],) = (y0,y1,); } } }
fn f137<const N: usize>(x0: ls_estimation::dual::Dual<N>, x1: f64, x2: f64) -> ls_estimation::dual::Dual<N> { <ls_estimation::dual::Dual<N>>::chain(x0, x1, x2) }
fn f138<const N: usize>(x0: &[f64]) -> [ls_estimation::dual::Dual<N>; N] { <ls_estimation::dual::Dual<N>>::variables(x0) }
fn f139<const N: usize>(x0: ls_estimation::dual::Dual<N>) -> ls_estimation::dual::Dual<N> { <ls_estimation::dual::Dual<N>>::exp(x0) }
fn f140<const N: usize>(x0: ls_estimation::dual::Dual<N>) -> ls_estimation::dual::Dual<N> { <ls_estimation::dual::Dual<N>>::ln(x0) }
fn f141<const N: usize>(x0: ls_estimation::dual::Dual<N>) -> ls_estimation::dual::Dual<N> { <ls_estimation::dual::Dual<N>>::recip(x0) }
fn f142<const N: usize>(x0: ls_estimation::dual::Dual<N>) -> ls_estimation::dual::Dual<N> { <ls_estimation::dual::Dual<N>>::sqrt(x0) }
fn f143<const N: usize>(x0: ls_estimation::dual::Dual<N>) -> (ls_estimation::dual::Dual<N>, ls_estimation::dual::Dual<N>) { <ls_estimation::dual::Dual<N>>::sin_cos(x0) }
fn f144<const N: usize>(x0: ls_estimation::dual::Dual<N>) -> ls_estimation::dual::Dual<N> { <ls_estimation::dual::Dual<N>>::logistic(x0) }
fn f145<const N: usize>(x0: ls_estimation::dual::Dual<N>, x1: f64, x2: f64) -> ls_estimation::dual::Dual<N> { <ls_estimation::dual::Dual<N>>::clamp(x0, x1, x2) }
fn f146<const N: usize>(x0: ls_estimation::dual::Dual<N>) -> impl std::clone::Clone + std::convert::From<f64> + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::ops::Add + std::ops::Add<f64> + std::ops::Div + std::ops::Mul + std::ops::Mul<f64> + std::ops::Sub + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::stats as _;
use ls_estimation::stats::mean as _;
fn f147(x0: impl std::iter::IntoIterator<Item = f64>) -> f64 { ls_estimation::stats::mean(x0) }
use ls_estimation::stats::std_dev as _;
fn f148(x0: &[f64]) -> f64 { ls_estimation::stats::std_dev(x0) }
use ls_estimation::stats::quantile as _;
fn f149(x0: std::vec::Vec<f64>, x1: f64) -> f64 { ls_estimation::stats::quantile(x0, x1) }
use ls_estimation::carma_statespace as _;
use ls_estimation::Diagnostics as _;
fn f150(x0: ls_estimation::Diagnostics) -> () { match x0 { ls_estimation::Diagnostics { lags: y0, portmanteau: y1, periodic_correlation: y2, skewness: y3, kurtosis: y4, .. } => { let _: (usize,std::option::Option<ls_estimation::Test>,std::option::Option<ls_estimation::Test>,f64,f64,) = (y0,y1,y2,y3,y4,); } } }
fn f151(x0: ls_estimation::Diagnostics) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f152<'de>(x0: ls_estimation::Diagnostics) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Test as _;
fn f153(x0: ls_estimation::Test) -> () { match x0 { ls_estimation::Test { statistic: y0, p_value: y1 } => { let _: (f64,f64,) = (y0,y1,); } } }
fn f154(x0: ls_estimation::Test) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f155<'de>(x0: ls_estimation::Test) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::periodic_correlation_test as _;
fn f156(x0: &[f64], x1: usize) -> std::result::Result<ls_estimation::Test, ls_estimation::Error> { ls_estimation::periodic_correlation_test(x0, x1) }
use ls_estimation::portmanteau_test as _;
fn f157(x0: &[f64], x1: usize, x2: usize) -> std::result::Result<ls_estimation::Test, ls_estimation::Error> { ls_estimation::portmanteau_test(x0, x1, x2) }
use ls_estimation::Error as _;
fn f158(x0: ls_estimation::Error) -> () { match x0 { ls_estimation::Error::NoValues {  } => { let _: () = (); } ls_estimation::Error::Infinite { position: y0 } => { let _: (usize,) = (y0,); } ls_estimation::Error::Constant {  } => { let _: () = (); } ls_estimation::Error::TooShort { present: y0, needed: y1 } => { let _: (usize,usize,) = (y0,y1,); } ls_estimation::Error::Scale { size: y0 } => { let _: (f64,) = (y0,); } ls_estimation::Error::MeanNotPositive {  } => { let _: () = (); } ls_estimation::Error::UnitOfTime { gap: y0, step: y1 } => { let _: (f64,f64,) = (y0,y1,); } ls_estimation::Error::RepeatedTime { position: y0 } => { let _: (usize,) = (y0,); } ls_estimation::Error::Collinear { name: y0 } => { let _: (std::string::String,) = (y0,); } ls_estimation::Error::Pathwise { 0: y0 } => { let _: (std::string::String,) = (y0,); } ls_estimation::Error::Settings { 0: y0 } => { let _: (std::string::String,) = (y0,); } ls_estimation::Error::TooLarge { what: y0, size: y1, limit: y2 } => { let _: (&'static str,usize,usize,) = (y0,y1,y2,); } ls_estimation::Error::Interrupted {  } => { let _: () = (); } ls_estimation::Error::Model { 0: y0 } => { let _: (carma_statespace::Error,) = (y0,); } ls_estimation::Error::Filter { 0: y0 } => { let _: (periodic_kalman::Error,) = (y0,); } _ => {} } }
fn f159(x0: &ls_estimation::Error) -> std::vec::Vec<ls_estimation::Remedy> { <ls_estimation::Error>::remedies(x0) }
fn f160(x0: ls_estimation::Error) -> impl std::clone::Clone + std::cmp::PartialEq + std::convert::From<carma_statespace::Error> + std::convert::From<periodic_kalman::Error> + std::convert::From<semilevy_process::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::Estimator as _;
fn f161(x0: ls_estimation::Estimator) -> () { match x0 { ls_estimation::Estimator { .. } => { let _: () = (); } } }
fn f162(x0: ls_estimation::Method) -> ls_estimation::Estimator { <ls_estimation::Estimator>::new(x0) }
fn f163(x0: ls_estimation::Estimator, x1: bool) -> ls_estimation::Estimator { <ls_estimation::Estimator>::nested_starts(x0, x1) }
fn f164(x0: ls_estimation::Estimator, x1: &[f64]) -> ls_estimation::Estimator { <ls_estimation::Estimator>::lengths(x0, x1) }
fn f165(x0: ls_estimation::Estimator, x1: usize, x2: usize) -> ls_estimation::Estimator { <ls_estimation::Estimator>::order(x0, x1, x2) }
fn f166(x0: ls_estimation::Estimator, x1: f64) -> ls_estimation::Estimator { <ls_estimation::Estimator>::step(x0, x1) }
fn f167(x0: ls_estimation::Estimator, x1: ls_estimation::Mean) -> ls_estimation::Estimator { <ls_estimation::Estimator>::mean(x0, x1) }
fn f168(x0: ls_estimation::Estimator, x1: bool) -> ls_estimation::Estimator { <ls_estimation::Estimator>::noise(x0, x1) }
fn f169(x0: ls_estimation::Estimator, x1: bool) -> ls_estimation::Estimator { <ls_estimation::Estimator>::drift(x0, x1) }
fn f170(x0: ls_estimation::Estimator, x1: semilevy_process::DriverKind) -> ls_estimation::Estimator { <ls_estimation::Estimator>::driver(x0, x1) }
fn f171(x0: ls_estimation::Estimator, x1: carma_statespace::Sampling) -> ls_estimation::Estimator { <ls_estimation::Estimator>::sampling(x0, x1) }
fn f172(x0: ls_estimation::Estimator, x1: carma_statespace::NoiseLaw) -> ls_estimation::Estimator { <ls_estimation::Estimator>::noise_law(x0, x1) }
fn f173(x0: ls_estimation::Estimator, x1: bool) -> ls_estimation::Estimator { <ls_estimation::Estimator>::jump_shape(x0, x1) }
fn f174(x0: ls_estimation::Estimator, x1: bool) -> ls_estimation::Estimator { <ls_estimation::Estimator>::correct_bias(x0, x1) }
fn f175(x0: ls_estimation::Estimator, x1: usize) -> ls_estimation::Estimator { <ls_estimation::Estimator>::harmonics(x0, x1) }
fn f176(x0: ls_estimation::Estimator, x1: semilevy_process::Jumps) -> ls_estimation::Estimator { <ls_estimation::Estimator>::jumps(x0, x1) }
fn f177(x0: ls_estimation::Estimator, x1: f64) -> ls_estimation::Estimator { <ls_estimation::Estimator>::total_rate(x0, x1) }
fn f178(x0: ls_estimation::Estimator, x1: &str, x2: f64) -> ls_estimation::Estimator { <ls_estimation::Estimator>::fix(x0, x1, x2) }
fn f179(x0: ls_estimation::Estimator, x1: ls_estimation::ParameterId, x2: f64) -> ls_estimation::Estimator { <ls_estimation::Estimator>::hold(x0, x1, x2) }
fn f180(x0: ls_estimation::Estimator, x1: &carma_statespace::Model) -> ls_estimation::Estimator { <ls_estimation::Estimator>::start(x0, x1) }
fn f181(x0: ls_estimation::Estimator, x1: bool) -> ls_estimation::Estimator { <ls_estimation::Estimator>::intervals(x0, x1) }
fn f182(x0: ls_estimation::Estimator, x1: std::sync::Arc<std::sync::atomic::AtomicBool>) -> ls_estimation::Estimator { <ls_estimation::Estimator>::interrupt(x0, x1) }
fn f183(x0: ls_estimation::Estimator, x1: &ls_estimation::Fit) -> ls_estimation::Estimator { <ls_estimation::Estimator>::resume(x0, x1) }
fn f184(x0: &ls_estimation::Estimator, x1: &[f64]) -> std::result::Result<ls_estimation::Fit, ls_estimation::Error> { <ls_estimation::Estimator>::fit(x0, x1) }
fn f185(x0: &ls_estimation::Estimator, x1: &[f64], x2: &[f64]) -> std::result::Result<ls_estimation::Fit, ls_estimation::Error> { <ls_estimation::Estimator>::fit_at(x0, x1, x2) }
fn f186(x0: &ls_estimation::Estimator, x1: &ls_estimation::Sample<'_>, x2: &ls_estimation::Job<'_>) -> std::result::Result<ls_estimation::Fit, ls_estimation::Error> { <ls_estimation::Estimator>::run(x0, x1, x2) }
fn f187(x0: ls_estimation::Estimator) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f188<'de>(x0: ls_estimation::Estimator) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Fit as _;
fn f189(x0: ls_estimation::Fit) -> () { match x0 { ls_estimation::Fit { model: y0, parameters: y1, sse: y2, log_likelihood: y3, observations: y4, estimated: y5, status: y6, warnings: y7, typed_warnings: y8, .. } => { let _: (carma_statespace::Model,std::vec::Vec<ls_estimation::Parameter>,f64,f64,usize,usize,ls_estimation::Status,std::vec::Vec<std::string::String>,std::vec::Vec<ls_estimation::Warning>,) = (y0,y1,y2,y3,y4,y5,y6,y7,y8,); } } }
fn f190(x0: &ls_estimation::Fit) -> ls_estimation::Method { <ls_estimation::Fit>::method(x0) }
fn f191<'s>(x0: &'s ls_estimation::Fit, x1: &str) -> std::option::Option<&'s ls_estimation::Parameter> { <ls_estimation::Fit>::parameter(x0, x1) }
fn f192<'s>(x0: &'s ls_estimation::Fit) -> std::vec::Vec<&'s str> { <ls_estimation::Fit>::at_bound(x0) }
fn f193(x0: &ls_estimation::Fit) -> f64 { <ls_estimation::Fit>::aic(x0) }
fn f194(x0: &ls_estimation::Fit) -> f64 { <ls_estimation::Fit>::bic(x0) }
fn f195(x0: &ls_estimation::Fit, x1: &[f64], x2: std::option::Option<&[f64]>) -> std::result::Result<ls_estimation::Diagnostics, ls_estimation::Error> { <ls_estimation::Fit>::diagnostics(x0, x1, x2) }
fn f196(x0: ls_estimation::Fit) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f197<'de>(x0: ls_estimation::Fit) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Method as _;
fn f198(x0: ls_estimation::Method) -> () { match x0 { ls_estimation::Method::LeastSquares {  } => { let _: () = (); } ls_estimation::Method::QuasiLikelihood {  } => { let _: () = (); } ls_estimation::Method::Pathwise {  } => { let _: () = (); } ls_estimation::Method::FullLikelihood {  } => { let _: () = (); } _ => {} } }
const fn f199() -> &'static [ls_estimation::Method] { <ls_estimation::Method>::ALL }
fn f200(x0: ls_estimation::Method) -> &'static str { <ls_estimation::Method>::name(x0) }
fn f201(x0: ls_estimation::Method) -> &'static str { <ls_estimation::Method>::title(x0) }
fn f202(x0: ls_estimation::Method) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f203<'de>(x0: ls_estimation::Method) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Status as _;
fn f204(x0: ls_estimation::Status) -> () { match x0 { ls_estimation::Status::Converged {  } => { let _: () = (); } ls_estimation::Status::NotConverged {  } => { let _: () = (); } _ => {} } }
fn f205(x0: ls_estimation::Status) -> &'static str { <ls_estimation::Status>::name(x0) }
fn f206(x0: ls_estimation::Status) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f207<'de>(x0: ls_estimation::Status) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::FilterReport as _;
fn f208(x0: ls_estimation::FilterReport) -> () { match x0 { ls_estimation::FilterReport { predictions: y0, variances: y1, sse: y2, log_likelihood: y3, jump_probabilities: y4, smoothed: y5, smoothed_variances: y6, increments: y7, increment_variances: y8, forecasts: y9, forecast_variances: y10, quantile_levels: y11, forecast_quantiles: y12, paths: y13, times: y14, first_forecast: y15, notes: y16, .. } => { let _: (std::vec::Vec<f64>,std::vec::Vec<f64>,f64,f64,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<std::vec::Vec<f64>>,std::vec::Vec<std::vec::Vec<f64>>,std::vec::Vec<f64>,usize,std::vec::Vec<ls_estimation::Warning>,) = (y0,y1,y2,y3,y4,y5,y6,y7,y8,y9,y10,y11,y12,y13,y14,y15,y16,); } } }
fn f209(x0: ls_estimation::FilterReport) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::FilterRequest as _;
fn f210(x0: ls_estimation::FilterRequest) -> () { match x0 { ls_estimation::FilterRequest { method: y0, placement: y1, smooth: y2, ahead: y3, increments: y4, paths: y5, seed: y6, .. } => { let _: (ls_estimation::Method,ls_estimation::Placement,bool,usize,bool,usize,std::option::Option<u64>,) = (y0,y1,y2,y3,y4,y5,y6,); } } }
fn f211(x0: &ls_estimation::FilterRequest, x1: &carma_statespace::Model, x2: ls_estimation::Sample<'_>, x3: &ls_estimation::Job<'_>) -> std::result::Result<ls_estimation::FilterReport, ls_estimation::Error> { <ls_estimation::FilterRequest>::run(x0, x1, x2, x3) }
fn f212(x0: ls_estimation::FilterRequest) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f213<'de>(x0: ls_estimation::FilterRequest) -> impl serde::Deserialize<'de> where ls_estimation::FilterRequest: std::default::Default { x0 }
use ls_estimation::Job as _;
fn f214<'a>(x0: ls_estimation::Job<'a>) -> () { match x0 { ls_estimation::Job { .. } => { let _: () = (); } } }
fn f215<'a>(x0: usize, x1: &'a (dyn std::ops::Fn(ls_estimation::Progress) -> std::ops::ControlFlow<()> + std::marker::Sync)) -> ls_estimation::Job<'a> { <ls_estimation::Job<'a>>::new(x0, x1) }
fn f216<'a>(x0: &ls_estimation::Job<'a>, x1: usize) -> std::result::Result<(), ls_estimation::Error> { <ls_estimation::Job<'a>>::advance(x0, x1) }
fn f217<'a>(x0: ls_estimation::Job<'a>) -> impl std::default::Default + std::marker::Send + std::marker::Sync + std::marker::Unpin { x0 }
use ls_estimation::Progress as _;
fn f218(x0: ls_estimation::Progress) -> () { match x0 { ls_estimation::Progress { done: y0, total: y1, .. } => { let _: (usize,usize,) = (y0,y1,); } } }
fn f219(x0: usize, x1: usize) -> ls_estimation::Progress { <ls_estimation::Progress>::new(x0, x1) }
fn f220(x0: ls_estimation::Progress) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::JumpFilter as _;
fn f221(x0: ls_estimation::JumpFilter) -> () { match x0 { ls_estimation::JumpFilter { .. } => { let _: () = (); } } }
fn f222(x0: carma_statespace::Model) -> std::result::Result<ls_estimation::JumpFilter, ls_estimation::Error> { <ls_estimation::JumpFilter>::new(x0) }
fn f223<'s>(x0: &'s ls_estimation::JumpFilter) -> &'s carma_statespace::Model { <ls_estimation::JumpFilter>::model(x0) }
fn f224(x0: &ls_estimation::JumpFilter) -> usize { <ls_estimation::JumpFilter>::steps(x0) }
fn f225(x0: &mut ls_estimation::JumpFilter, x1: f64) -> std::result::Result<f64, ls_estimation::Error> { <ls_estimation::JumpFilter>::update(x0, x1) }
fn f226(x0: &ls_estimation::JumpFilter, x1: usize) -> std::vec::Vec<f64> { <ls_estimation::JumpFilter>::forecast(x0, x1) }
fn f227(x0: ls_estimation::JumpFilter) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f228<'de>(x0: ls_estimation::JumpFilter) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Interval as _;
fn f229(x0: ls_estimation::Interval) -> () { match x0 { ls_estimation::Interval { low: y0, high: y1 } => { let _: (std::option::Option<f64>,std::option::Option<f64>,) = (y0,y1,); } } }
fn f230(x0: &ls_estimation::Interval, x1: f64) -> bool { <ls_estimation::Interval>::contains(x0, x1) }
fn f231(x0: &ls_estimation::Interval) -> bool { <ls_estimation::Interval>::is_open(x0) }
fn f232(x0: ls_estimation::Interval) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::convert::From<[std::option::Option<f64>; 2]> + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f233<'de>(x0: ls_estimation::Interval) -> impl serde::Deserialize<'de> { x0 }
fn f234(x0: [std::option::Option<f64>; 2]) -> impl std::convert::From<ls_estimation::Interval> { x0 }
use ls_estimation::Mean as _;
fn f235(x0: ls_estimation::Mean) -> () { match x0 { ls_estimation::Mean::Model {  } => { let _: () = (); } ls_estimation::Mean::Sample {  } => { let _: () = (); } _ => {} } }
fn f236(x0: ls_estimation::Mean) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f237<'de>(x0: ls_estimation::Mean) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Parameter as _;
fn f238(x0: ls_estimation::Parameter) -> () { match x0 { ls_estimation::Parameter { name: y0, estimate: y1, standard_error: y2, interval: y3, at_bound: y4, fixed: y5, .. } => { let _: (std::string::String,f64,std::option::Option<f64>,std::option::Option<ls_estimation::Interval>,bool,bool,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f239(x0: &ls_estimation::Parameter) -> std::option::Option<ls_estimation::ParameterId> { <ls_estimation::Parameter>::id(x0) }
fn f240(x0: ls_estimation::Parameter) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f241<'de>(x0: ls_estimation::Parameter) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::ParameterId as _;
fn f242(x0: ls_estimation::ParameterId) -> () { match x0 { ls_estimation::ParameterId::Ar { 0: y0 } => { let _: (usize,) = (y0,); } ls_estimation::ParameterId::Ma { 0: y0 } => { let _: (usize,) = (y0,); } ls_estimation::ParameterId::Rate { 0: y0 } => { let _: (usize,) = (y0,); } ls_estimation::ParameterId::PieceVariance { 0: y0 } => { let _: (usize,) = (y0,); } ls_estimation::ParameterId::MeanJump {  } => { let _: () = (); } ls_estimation::ParameterId::Drift {  } => { let _: () = (); } ls_estimation::ParameterId::NoiseVariance {  } => { let _: () = (); } ls_estimation::ParameterId::Variance { 0: y0 } => { let _: (usize,) = (y0,); } ls_estimation::ParameterId::IntensityCos { 0: y0 } => { let _: (usize,) = (y0,); } ls_estimation::ParameterId::IntensitySin { 0: y0 } => { let _: (usize,) = (y0,); } ls_estimation::ParameterId::Regressor { 0: y0 } => { let _: (std::string::String,) = (y0,); } ls_estimation::ParameterId::JumpShape {  } => { let _: () = (); } _ => {} } }
fn f243(x0: &ls_estimation::ParameterId) -> bool { <ls_estimation::ParameterId>::is_coefficient(x0) }
fn f244(x0: ls_estimation::ParameterId) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::convert::TryFrom<std::string::String> + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f245<'de>(x0: ls_estimation::ParameterId) -> impl serde::Deserialize<'de> { x0 }
fn f246(x0: std::string::String) -> impl std::convert::From<ls_estimation::ParameterId> { x0 }
use ls_estimation::Placement as _;
fn f247(x0: ls_estimation::Placement) -> () { match x0 { ls_estimation::Placement::Auto {  } => { let _: () = (); } ls_estimation::Placement::Regular {  } => { let _: () = (); } ls_estimation::Placement::Irregular {  } => { let _: () = (); } _ => {} } }
fn f248(x0: ls_estimation::Placement) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f249<'de>(x0: ls_estimation::Placement) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Remedy as _;
fn f250(x0: ls_estimation::Remedy) -> () { match x0 { ls_estimation::Remedy { option: y0, value: y1, .. } => { let _: (&'static str,std::option::Option<&'static str>,) = (y0,y1,); } } }
fn f251(x0: impl std::string::ToString, x1: &[ls_estimation::Remedy], x2: impl std::ops::Fn(&str, std::option::Option<&str>) -> std::string::String) -> std::string::String { <ls_estimation::Remedy>::after(x0, x1, x2) }
fn f252(x0: ls_estimation::Remedy) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::FitReport as _;
fn f253<'a>(x0: ls_estimation::FitReport<'a>) -> () { match x0 { ls_estimation::FitReport { sample: y0, shift: y1, fit: y2, selection: y3, diagnostics: y4, bootstrap: y5, notes: y6, .. } => { let _: (ls_estimation::Sample<'a>,f64,ls_estimation::Fit,std::option::Option<ls_estimation::Selection>,ls_estimation::Diagnostics,std::option::Option<ls_estimation::BootstrapSummary>,std::vec::Vec<ls_estimation::Warning>,) = (y0,y1,y2,y3,y4,y5,y6,); } } }
fn f254<'a>(x0: ls_estimation::FitReport<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f255(x0: ls_estimation::FitReport<'_>) -> impl serde::Serialize + std::fmt::Display { x0 }
use ls_estimation::FitRequest as _;
fn f256(x0: ls_estimation::FitRequest) -> () { match x0 { ls_estimation::FitRequest { method: y0, lengths: y1, order: y2, step: y3, period: y4, harmonics: y5, driver: y6, placement: y7, mean: y8, noise: y9, drift: y10, jumps: y11, total_rate: y12, fix: y13, bootstrap: y14, seed: y15, sampling: y16, noise_law: y17, jump_shape: y18, .. } => { let _: (ls_estimation::Method,std::option::Option<std::vec::Vec<f64>>,std::option::Option<ls_estimation::Order>,std::option::Option<f64>,std::option::Option<f64>,std::option::Option<usize>,semilevy_process::DriverKind,ls_estimation::Placement,std::option::Option<ls_estimation::Mean>,bool,bool,std::option::Option<semilevy_process::Jumps>,std::option::Option<f64>,std::vec::Vec<(std::string::String, f64)>,std::option::Option<usize>,std::option::Option<u64>,carma_statespace::Sampling,carma_statespace::NoiseLaw,bool,) = (y0,y1,y2,y3,y4,y5,y6,y7,y8,y9,y10,y11,y12,y13,y14,y15,y16,y17,y18,); } } }
fn f257<'a>(x0: &ls_estimation::FitRequest, x1: ls_estimation::Sample<'a>, x2: &ls_estimation::Job<'_>) -> std::result::Result<ls_estimation::FitReport<'a>, ls_estimation::Error> { <ls_estimation::FitRequest>::run(x0, x1, x2) }
fn f258(x0: ls_estimation::FitRequest) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f259<'de>(x0: ls_estimation::FitRequest) -> impl serde::Deserialize<'de> where ls_estimation::FitRequest: std::default::Default { x0 }
use ls_estimation::Order as _;
fn f260(x0: ls_estimation::Order) -> () { match x0 { ls_estimation::Order::Auto {  } => { let _: () = (); } ls_estimation::Order::Given { 0: y0, 1: y1 } => { let _: (usize,usize,) = (y0,y1,); } } }
fn f261(x0: ls_estimation::Order) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f262<'de>(x0: ls_estimation::Order) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Sample as _;
fn f263<'a>(x0: ls_estimation::Sample<'a>) -> () { match x0 { ls_estimation::Sample { values: y0, times: y1, errors: y2, regressors: y3, period: y4, natural_periods: y5, .. } => { let _: (std::borrow::Cow<'a, [f64]>,std::option::Option<std::borrow::Cow<'a, [f64]>>,std::option::Option<std::borrow::Cow<'a, [f64]>>,std::vec::Vec<(std::string::String, std::borrow::Cow<'a, [f64]>)>,std::option::Option<usize>,std::vec::Vec<f64>,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f264<'a>(x0: impl std::convert::Into<std::borrow::Cow<'a, [f64]>>) -> ls_estimation::Sample<'a> { <ls_estimation::Sample<'a>>::new(x0) }
fn f265<'a>(x0: ls_estimation::Sample<'a>, x1: impl std::convert::Into<std::borrow::Cow<'a, [f64]>>) -> ls_estimation::Sample<'a> { <ls_estimation::Sample<'a>>::with_times(x0, x1) }
fn f266<'a>(x0: ls_estimation::Sample<'a>, x1: impl std::convert::Into<std::borrow::Cow<'a, [f64]>>) -> ls_estimation::Sample<'a> { <ls_estimation::Sample<'a>>::with_errors(x0, x1) }
fn f267<'a>(x0: ls_estimation::Sample<'a>, x1: &str, x2: impl std::convert::Into<std::borrow::Cow<'a, [f64]>>) -> ls_estimation::Sample<'a> { <ls_estimation::Sample<'a>>::with_regressor(x0, x1, x2) }
fn f268<'s, 'a>(x0: &'s ls_estimation::Sample<'a>, x1: f64) -> std::borrow::Cow<'s, [f64]> { <ls_estimation::Sample<'a>>::times_or_steps(x0, x1) }
fn f269<'a>(x0: ls_estimation::Sample<'a>) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::autocorrelation as _;
fn f270(x0: &[f64], x1: usize) -> std::result::Result<std::vec::Vec<f64>, ls_estimation::Error> { ls_estimation::autocorrelation(x0, x1) }
use ls_estimation::periodic_autocorrelation as _;
fn f271(x0: &[f64], x1: usize, x2: usize) -> std::result::Result<std::vec::Vec<std::vec::Vec<f64>>, ls_estimation::Error> { ls_estimation::periodic_autocorrelation(x0, x1, x2) }
use ls_estimation::periodic_mean as _;
fn f272(x0: &[f64], x1: usize) -> std::result::Result<std::vec::Vec<f64>, ls_estimation::Error> { ls_estimation::periodic_mean(x0, x1) }
use ls_estimation::suggest_period as _;
fn f273(x0: &[f64]) -> std::result::Result<std::option::Option<usize>, ls_estimation::Error> { ls_estimation::suggest_period(x0) }
use ls_estimation::Minimizer as _;
fn f274<'a>(x0: ls_estimation::Minimizer<'a>) -> () { match x0 { ls_estimation::Minimizer { .. } => { let _: () = (); } } }
fn f275<'a>() -> ls_estimation::Minimizer<'a> { <ls_estimation::Minimizer<'a>>::new() }
fn f276<'a>(x0: ls_estimation::Minimizer<'a>, x1: usize) -> ls_estimation::Minimizer<'a> { <ls_estimation::Minimizer<'a>>::max_evaluations(x0, x1) }
fn f277<'a>(x0: ls_estimation::Minimizer<'a>, x1: f64) -> ls_estimation::Minimizer<'a> { <ls_estimation::Minimizer<'a>>::gradient_tolerance(x0, x1) }
fn f278<'a>(x0: ls_estimation::Minimizer<'a>, x1: &'a ls_estimation::Job<'a>) -> ls_estimation::Minimizer<'a> { <ls_estimation::Minimizer<'a>>::job(x0, x1) }
fn f279<'a>(x0: ls_estimation::Minimizer<'a>, x1: &[f64], x2: &[(f64, f64)], x3: impl std::ops::FnMut(&[f64], &mut [f64]) -> f64) -> std::result::Result<ls_estimation::Minimum, ls_estimation::Error> { <ls_estimation::Minimizer<'a>>::minimize(x0, x1, x2, x3) }
fn f280<'a>(x0: ls_estimation::Minimizer<'a>, x1: &ls_estimation::Minimum, x2: f64, x3: &[(f64, f64)], x4: impl std::ops::FnMut(&[f64], &mut [f64]) -> f64) -> std::result::Result<ls_estimation::Minimum, ls_estimation::Error> { <ls_estimation::Minimizer<'a>>::resume(x0, x1, x2, x3, x4) }
fn f281<'a>(x0: ls_estimation::Minimizer<'a>) -> impl std::clone::Clone + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin { x0 }
fn f282(x0: ls_estimation::Minimizer<'_>) -> impl std::default::Default { x0 }
use ls_estimation::Minimum as _;
fn f283(x0: ls_estimation::Minimum) -> () { match x0 { ls_estimation::Minimum { point: y0, value: y1, converged: y2, .. } => { let _: (std::vec::Vec<f64>,f64,bool,) = (y0,y1,y2,); } } }
fn f284(x0: ls_estimation::Minimum) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::minimize as _;
fn f285(x0: &[f64], x1: &[(f64, f64)], x2: impl std::ops::FnMut(&[f64], &mut [f64]) -> f64) -> std::result::Result<ls_estimation::Minimum, ls_estimation::Error> { ls_estimation::minimize(x0, x1, x2) }
use ls_estimation::Candidate as _;
fn f286(x0: ls_estimation::Candidate) -> () { match x0 { ls_estimation::Candidate { order: y0, lengths: y1, log_likelihood: y2, criterion: y3, .. } => { let _: ((usize, usize),std::vec::Vec<f64>,f64,f64,) = (y0,y1,y2,y3,); } } }
fn f287(x0: ls_estimation::Candidate) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f288<'de>(x0: ls_estimation::Candidate) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Selection as _;
fn f289(x0: ls_estimation::Selection) -> () { match x0 { ls_estimation::Selection { ranking: y0, fit: y1, .. } => { let _: (std::vec::Vec<ls_estimation::Candidate>,ls_estimation::Fit,) = (y0,y1,); } } }
fn f290(x0: ls_estimation::Selection) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f291<'de>(x0: ls_estimation::Selection) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Selector as _;
fn f292(x0: ls_estimation::Selector) -> () { match x0 { ls_estimation::Selector { .. } => { let _: () = (); } } }
fn f293(x0: ls_estimation::Estimator) -> ls_estimation::Selector { <ls_estimation::Selector>::new(x0) }
fn f294(x0: ls_estimation::Selector) -> ls_estimation::Selector { <ls_estimation::Selector>::choose_order(x0) }
fn f295(x0: ls_estimation::Selector, x1: usize) -> ls_estimation::Selector { <ls_estimation::Selector>::choose_lengths(x0, x1) }
fn f296(x0: &ls_estimation::Selector, x1: &[f64]) -> std::result::Result<ls_estimation::Selection, ls_estimation::Error> { <ls_estimation::Selector>::select(x0, x1) }
fn f297(x0: &ls_estimation::Selector, x1: &ls_estimation::Sample<'_>, x2: &ls_estimation::Job<'_>) -> std::result::Result<ls_estimation::Selection, ls_estimation::Error> { <ls_estimation::Selector>::run(x0, x1, x2) }
fn f298(x0: ls_estimation::Selector) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::Bootstrap as _;
fn f299<'a>(x0: ls_estimation::Bootstrap<'a>) -> () { match x0 { ls_estimation::Bootstrap { .. } => { let _: () = (); } } }
fn f300<'a>(x0: &'a ls_estimation::Fit, x1: &'a [f64], x2: u64) -> std::result::Result<ls_estimation::Bootstrap<'a>, ls_estimation::Error> { <ls_estimation::Bootstrap<'a>>::new(x0, x1, x2) }
fn f301<'a>(x0: &ls_estimation::Bootstrap<'a>, x1: std::ops::Range<usize>, x2: impl std::ops::Fn() -> bool + std::marker::Sync) -> std::result::Result<std::vec::Vec<ls_estimation::Replication>, ls_estimation::Error> { <ls_estimation::Bootstrap<'a>>::run(x0, x1, x2) }
fn f302<'a>(x0: &ls_estimation::Bootstrap<'a>, x1: &[ls_estimation::Replication]) -> std::result::Result<ls_estimation::BootstrapSummary, ls_estimation::Error> { <ls_estimation::Bootstrap<'a>>::summarize(x0, x1) }
fn f303<'a>(x0: ls_estimation::Bootstrap<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::BootstrapSummary as _;
fn f304(x0: ls_estimation::BootstrapSummary) -> () { match x0 { ls_estimation::BootstrapSummary { replications: y0, parameters: y1, warnings: y2, typed_warnings: y3, seed: y4, .. } => { let _: (usize,std::vec::Vec<ls_estimation::Parameter>,std::vec::Vec<std::string::String>,std::vec::Vec<ls_estimation::Warning>,u64,) = (y0,y1,y2,y3,y4,); } } }
fn f305(x0: &ls_estimation::BootstrapSummary) -> serde_json::Value { <ls_estimation::BootstrapSummary>::to_json(x0) }
fn f306(x0: ls_estimation::BootstrapSummary) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f307<'de>(x0: ls_estimation::BootstrapSummary) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::MethodSummary as _;
fn f308(x0: ls_estimation::MethodSummary) -> () { match x0 { ls_estimation::MethodSummary { method: y0, replications: y1, at_bound: y2, not_converged: y3, failed: y4, failure: y5, parameters: y6, .. } => { let _: (ls_estimation::Method,usize,usize,usize,usize,std::option::Option<std::string::String>,std::vec::Vec<ls_estimation::Statistics>,) = (y0,y1,y2,y3,y4,y5,y6,); } } }
fn f309(x0: ls_estimation::MethodSummary) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f310<'de>(x0: ls_estimation::MethodSummary) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Replication as _;
fn f311(x0: ls_estimation::Replication) -> () { match x0 { ls_estimation::Replication { method: y0, index: y1, parameters: y2, converged: y3, failure: y4, .. } => { let _: (ls_estimation::Method,usize,std::vec::Vec<ls_estimation::Parameter>,bool,std::option::Option<std::string::String>,) = (y0,y1,y2,y3,y4,); } } }
fn f312(x0: &ls_estimation::Replication) -> &'static str { <ls_estimation::Replication>::status(x0) }
fn f313<'s>(x0: &'s ls_estimation::Replication, x1: &str) -> std::option::Option<&'s ls_estimation::Parameter> { <ls_estimation::Replication>::parameter(x0, x1) }
fn f314(x0: ls_estimation::Replication) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f315<'de>(x0: ls_estimation::Replication) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Statistics as _;
fn f316(x0: ls_estimation::Statistics) -> () { match x0 { ls_estimation::Statistics { mean: y0, bias: y1, std_dev: y2, rmse: y3, median: y4, robust_spread: y5, bias_error: y6, std_dev_error: y7, at_bound: y8, coverage: y9, open: y10, .. } => { let _: (f64,f64,f64,f64,f64,f64,f64,f64,f64,std::option::Option<f64>,std::option::Option<f64>,) = (y0,y1,y2,y3,y4,y5,y6,y7,y8,y9,y10,); } } }
fn f317(x0: ls_estimation::Statistics) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f318<'de>(x0: ls_estimation::Statistics) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Study as _;
fn f319(x0: ls_estimation::Study) -> () { match x0 { ls_estimation::Study { .. } => { let _: () = (); } } }
fn f320(x0: carma_statespace::Model) -> ls_estimation::Study { <ls_estimation::Study>::new(x0) }
fn f321(x0: ls_estimation::Study, x1: usize) -> ls_estimation::Study { <ls_estimation::Study>::periods(x0, x1) }
fn f322(x0: ls_estimation::Study, x1: u64) -> ls_estimation::Study { <ls_estimation::Study>::seed(x0, x1) }
fn f323(x0: ls_estimation::Study, x1: f64) -> std::result::Result<ls_estimation::Study, ls_estimation::Error> { <ls_estimation::Study>::noise(x0, x1) }
fn f324(x0: ls_estimation::Study, x1: &[ls_estimation::Method]) -> ls_estimation::Study { <ls_estimation::Study>::methods(x0, x1) }
fn f325(x0: &ls_estimation::Study, x1: usize) -> std::result::Result<std::vec::Vec<f64>, ls_estimation::Error> { <ls_estimation::Study>::path(x0, x1) }
fn f326(x0: &ls_estimation::Study, x1: std::ops::Range<usize>, x2: impl std::ops::Fn() -> bool + std::marker::Sync) -> std::result::Result<std::vec::Vec<ls_estimation::Replication>, ls_estimation::Error> { <ls_estimation::Study>::run(x0, x1, x2) }
fn f327(x0: &ls_estimation::Study, x1: &[ls_estimation::Replication]) -> ls_estimation::StudySummary { <ls_estimation::Study>::summarize(x0, x1) }
fn f328(x0: ls_estimation::Study) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f329<'de>(x0: ls_estimation::Study) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::StudySummary as _;
fn f330(x0: ls_estimation::StudySummary) -> () { match x0 { ls_estimation::StudySummary { model: y0, periods: y1, seed: y2, truth: y3, floors: y4, methods: y5, .. } => { let _: (carma_statespace::Model,usize,u64,std::vec::Vec<(std::string::String, f64)>,std::vec::Vec<std::option::Option<f64>>,std::vec::Vec<ls_estimation::MethodSummary>,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f331(x0: ls_estimation::StudySummary) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f332<'de>(x0: ls_estimation::StudySummary) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Warning as _;
fn f333(x0: ls_estimation::Warning) -> () { match x0 { ls_estimation::Warning::NotConverged {  } => { let _: () = (); } ls_estimation::Warning::AtBound { parameter: y0 } => { let _: (ls_estimation::ParameterId,) = (y0,); } ls_estimation::Warning::CommonRoot {  } => { let _: () = (); } ls_estimation::Warning::OnlyRatios { total: y0 } => { let _: (f64,) = (y0,); } ls_estimation::Warning::OnlyProducts { total: y0 } => { let _: (f64,) = (y0,); } ls_estimation::Warning::WeaklyIdentified { parameter: y0, interval: y1 } => { let _: (ls_estimation::ParameterId,ls_estimation::Interval,) = (y0,y1,); } ls_estimation::Warning::QuietStepsMisfit {  } => { let _: () = (); } ls_estimation::Warning::RefitsMiss { parameters: y0 } => { let _: (std::vec::Vec<ls_estimation::ParameterId>,) = (y0,); } ls_estimation::Warning::RefitsFailed { count: y0, reason: y1 } => { let _: (usize,std::string::String,) = (y0,y1,); } ls_estimation::Warning::AssumedTotalRate { total: y0 } => { let _: (f32,) = (y0,); } ls_estimation::Warning::PeriodFound { steps: y0 } => { let _: (f64,) = (y0,); } ls_estimation::Warning::NoPeriodSought {  } => { let _: () = (); } ls_estimation::Warning::HarmonicsChosen { count: y0 } => { let _: (usize,) = (y0,); } ls_estimation::Warning::SampleMeanForSign {  } => { let _: () = (); } ls_estimation::Warning::SampleMeanForLevel { level: y0 } => { let _: (f64,) = (y0,); } ls_estimation::Warning::SampleMeanFitsBetter {  } => { let _: () = (); } ls_estimation::Warning::ModelMeanChosen {  } => { let _: () = (); } ls_estimation::Warning::RepeatedHour { count: y0 } => { let _: (usize,) = (y0,); } ls_estimation::Warning::Sessions { slots: y0 } => { let _: (usize,) = (y0,); } ls_estimation::Warning::NoiseForRepeatedTimes {  } => { let _: () = (); } ls_estimation::Warning::RegressorsMissing { count: y0 } => { let _: (usize,) = (y0,); } ls_estimation::Warning::MeanMisfit {  } => { let _: () = (); } ls_estimation::Warning::NegativeValues { share: y0 } => { let _: (f64,) = (y0,); } ls_estimation::Warning::NegativePaths { share: y0 } => { let _: (f64,) = (y0,); } ls_estimation::Warning::UnseenValues { share: y0 } => { let _: (f64,) = (y0,); } ls_estimation::Warning::NoPeriodFound {  } => { let _: () = (); } ls_estimation::Warning::TimesIgnored { step: y0, first: y1, spacing: y2 } => { let _: (f64,f64,f64,) = (y0,y1,y2,); } ls_estimation::Warning::TimesUsed {  } => { let _: () = (); } ls_estimation::Warning::FullLikelihoodMayHelp {  } => { let _: () = (); } ls_estimation::Warning::GaussianFitsBetter {  } => { let _: () = (); } ls_estimation::Warning::RoughApproximation { errors: y0 } => { let _: (f64,) = (y0,); } ls_estimation::Warning::BiasNotCorrected {  } => { let _: () = (); } ls_estimation::Warning::ZerosMissing { count: y0 } => { let _: (usize,) = (y0,); } _ => {} } }
fn f334(x0: &ls_estimation::Warning) -> std::vec::Vec<ls_estimation::Remedy> { <ls_estimation::Warning>::remedies(x0) }
fn f335(x0: &carma_statespace::Model) -> std::result::Result<std::option::Option<ls_estimation::Warning>, ls_estimation::Error> { <ls_estimation::Warning>::for_paths(x0) }
fn f336(x0: ls_estimation::Warning) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f337<'de>(x0: ls_estimation::Warning) -> impl serde::Deserialize<'de> { x0 }
use periodic_kalman::Increments as _;
fn f338(x0: periodic_kalman::Increments) -> () { match x0 { periodic_kalman::Increments { estimates: y0, variances: y1, .. } => { let _: (std::vec::Vec<f64>,std::vec::Vec<f64>,) = (y0,y1,); } } }
fn f339(x0: periodic_kalman::Increments) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::driver_increments as _;
fn f340(x0: &carma_statespace::Model, x1: &[f64]) -> std::result::Result<periodic_kalman::Increments, periodic_kalman::Error> { periodic_kalman::driver_increments(x0, x1) }
use periodic_kalman::carma_statespace as _;
use periodic_kalman::Error as _;
fn f341(x0: periodic_kalman::Error) -> () { match x0 { periodic_kalman::Error::Empty {  } => { let _: () = (); } periodic_kalman::Error::Invalid { part: y0, requirement: y1 } => { let _: (std::string::String,std::string::String,) = (y0,y1,); } periodic_kalman::Error::Unstable {  } => { let _: () = (); } periodic_kalman::Error::Infinite { position: y0 } => { let _: (usize,) = (y0,); } periodic_kalman::Error::Degenerate { position: y0 } => { let _: (usize,) = (y0,); } periodic_kalman::Error::Overflow {  } => { let _: () = (); } periodic_kalman::Error::PastEnd { times: y0, position: y1 } => { let _: (usize,usize,) = (y0,y1,); } periodic_kalman::Error::NoSteadyState { steps: y0 } => { let _: (usize,) = (y0,); } periodic_kalman::Error::TooLarge { what: y0, size: y1, limit: y2 } => { let _: (&'static str,usize,usize,) = (y0,y1,y2,); } periodic_kalman::Error::Model { 0: y0 } => { let _: (carma_statespace::Error,) = (y0,); } _ => {} } }
fn f342(x0: periodic_kalman::Error) -> impl std::clone::Clone + std::cmp::PartialEq + std::convert::From<carma_statespace::Error> + std::convert::From<semilevy_process::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::Filtered as _;
fn f343(x0: periodic_kalman::Filtered) -> () { match x0 { periodic_kalman::Filtered { predictions: y0, variances: y1, sse: y2, log_likelihood: y3, state: y4, .. } => { let _: (std::vec::Vec<f64>,std::vec::Vec<f64>,f64,f64,periodic_kalman::State,) = (y0,y1,y2,y3,y4,); } } }
fn f344(x0: &periodic_kalman::Filtered, x1: &[f64]) -> std::vec::Vec<f64> { <periodic_kalman::Filtered>::standardized_innovations(x0, x1) }
fn f345(x0: periodic_kalman::Filtered) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::Gradient as _;
fn f346(x0: periodic_kalman::Gradient) -> () { match x0 { periodic_kalman::Gradient { likelihood: y0, transitions: y1, shock_covariances: y2, loadings: y3, means: y4, noise_variances: y5, initial_mean: y6, initial_covariance: y7, .. } => { let _: (periodic_kalman::Likelihood,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,) = (y0,y1,y2,y3,y4,y5,y6,y7,); } } }
fn f347(x0: periodic_kalman::Gradient) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f348<'a>(x0: carma_statespace::SystemGradient<'a>) -> impl std::convert::From<&'a periodic_kalman::Gradient> { x0 }
use periodic_kalman::Loss as _;
fn f349(x0: periodic_kalman::Loss) -> () { match x0 { periodic_kalman::Loss::SumOfSquares {  } => { let _: () = (); } periodic_kalman::Loss::NegativeLogLikelihood {  } => { let _: () = (); } _ => {} } }
fn f350(x0: periodic_kalman::Loss, x1: &periodic_kalman::Likelihood) -> f64 { <periodic_kalman::Loss>::of(x0, x1) }
fn f351(x0: periodic_kalman::Loss) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::Likelihood as _;
fn f352(x0: periodic_kalman::Likelihood) -> () { match x0 { periodic_kalman::Likelihood { log_likelihood: y0, sse: y1, standardized_sse: y2, observations: y3, .. } => { let _: (f64,f64,f64,usize,) = (y0,y1,y2,y3,); } } }
fn f353(x0: periodic_kalman::Likelihood) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::ModalGradient as _;
fn f354(x0: periodic_kalman::ModalGradient) -> () { match x0 { periodic_kalman::ModalGradient { likelihood: y0, ar: y1, ma: y2, variance_rate: y3, noise_variance: y4, deviations: y5, .. } => { let _: (periodic_kalman::Likelihood,std::vec::Vec<f64>,std::vec::Vec<f64>,f64,f64,std::vec::Vec<f64>,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f355(x0: periodic_kalman::ModalGradient) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::modal_gradient as _;
fn f356(x0: &carma_statespace::Carma, x1: f64, x2: &[f64], x3: &[f64], x4: impl std::ops::Fn(usize) -> f64, x5: f64) -> std::option::Option<periodic_kalman::ModalGradient> { periodic_kalman::modal_gradient(x0, x1, x2, x3, x4, x5) }
use periodic_kalman::model_likelihood as _;
fn f357(x0: &carma_statespace::Model, x1: &[f64], x2: std::option::Option<&[f64]>, x3: std::option::Option<&[f64]>) -> std::result::Result<periodic_kalman::Likelihood, periodic_kalman::Error> { periodic_kalman::model_likelihood(x0, x1, x2, x3) }
use periodic_kalman::Smoothed as _;
fn f358(x0: periodic_kalman::Smoothed) -> () { match x0 { periodic_kalman::Smoothed { values: y0, variances: y1, states: y2, state_variances: y3, .. } => { let _: (std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,) = (y0,y1,y2,y3,); } } }
fn f359(x0: periodic_kalman::Smoothed) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::Prediction as _;
fn f360(x0: periodic_kalman::Prediction) -> () { match x0 { periodic_kalman::Prediction { mean: y0, variance: y1 } => { let _: (f64,f64,) = (y0,y1,); } } }
fn f361(x0: periodic_kalman::Prediction) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f362<'de>(x0: periodic_kalman::Prediction) -> impl serde::Deserialize<'de> { x0 }
use periodic_kalman::State as _;
fn f363(x0: periodic_kalman::State) -> () { match x0 { periodic_kalman::State { .. } => { let _: () = (); } } }
fn f364(x0: &periodic_kalman::State) -> usize { <periodic_kalman::State>::steps(x0) }
fn f365<'s>(x0: &'s periodic_kalman::State) -> &'s [f64] { <periodic_kalman::State>::mean(x0) }
fn f366<'s>(x0: &'s periodic_kalman::State) -> &'s [f64] { <periodic_kalman::State>::covariance(x0) }
fn f367(x0: periodic_kalman::State) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f368<'de>(x0: periodic_kalman::State) -> impl serde::Deserialize<'de> { x0 }
use periodic_kalman::SteadyState as _;
fn f369<'a>(x0: periodic_kalman::SteadyState<'a>) -> () { match x0 { periodic_kalman::SteadyState { .. } => { let _: () = (); } } }
fn f370<'s>(x0: &'s periodic_kalman::SteadyState<'_>) -> &'s [f64] { <periodic_kalman::SteadyState<'_>>::variances(x0) }
fn f371<'s>(x0: &'s periodic_kalman::SteadyState<'_>, x1: usize) -> &'s [f64] { <periodic_kalman::SteadyState<'_>>::gain(x0, x1) }
fn f372(x0: &periodic_kalman::SteadyState<'_>, x1: &[f64]) -> std::vec::Vec<std::vec::Vec<f64>> { <periodic_kalman::SteadyState<'_>>::moving_average(x0, x1) }
fn f373<'a>(x0: periodic_kalman::SteadyState<'a>) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::Slot as _;
fn f374<'a>(x0: periodic_kalman::Slot<'a>) -> () { match x0 { periodic_kalman::Slot { transition: y0, shock_covariance: y1, loading: y2, mean: y3, noise_variance: y4 } => { let _: (&'a [f64],&'a [f64],&'a [f64],f64,f64,) = (y0,y1,y2,y3,y4,); } } }
fn f375<'a>(x0: periodic_kalman::Slot<'a>) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::System as _;
fn f376(x0: periodic_kalman::System) -> () { match x0 { periodic_kalman::System { .. } => { let _: () = (); } } }
fn f377(x0: &carma_statespace::Model) -> periodic_kalman::System { <periodic_kalman::System>::from_model(x0) }
fn f378(x0: &carma_statespace::Model, x1: &[f64]) -> std::result::Result<periodic_kalman::System, periodic_kalman::Error> { <periodic_kalman::System>::from_model_at(x0, x1) }
fn f379(x0: &carma_statespace::Sampled, x1: &[f64], x2: f64) -> std::result::Result<periodic_kalman::System, periodic_kalman::Error> { <periodic_kalman::System>::from_sampled(x0, x1, x2) }
fn f380(x0: &carma_statespace::Sampled, x1: &[f64], x2: f64, x3: carma_statespace::NoiseLaw) -> std::result::Result<periodic_kalman::System, periodic_kalman::Error> { <periodic_kalman::System>::from_sampled_with(x0, x1, x2, x3) }
fn f381(x0: &periodic_kalman::System, x1: &[f64], x2: impl std::ops::FnMut() -> f64) -> std::result::Result<std::vec::Vec<f64>, periodic_kalman::Error> { <periodic_kalman::System>::simulate_given(x0, x1, x2) }
fn f382(x0: &periodic_kalman::System, x1: &[f64]) -> std::result::Result<periodic_kalman::Filtered, periodic_kalman::Error> { <periodic_kalman::System>::filter(x0, x1) }
fn f383(x0: &periodic_kalman::System, x1: &[f64]) -> std::result::Result<periodic_kalman::Likelihood, periodic_kalman::Error> { <periodic_kalman::System>::likelihood(x0, x1) }
fn f384(x0: &periodic_kalman::System, x1: &[f64], x2: periodic_kalman::Loss) -> std::result::Result<periodic_kalman::Gradient, periodic_kalman::Error> { <periodic_kalman::System>::gradient(x0, x1, x2) }
fn f385(x0: &periodic_kalman::System, x1: &[f64]) -> std::result::Result<periodic_kalman::Smoothed, periodic_kalman::Error> { <periodic_kalman::System>::smooth(x0, x1) }
fn f386(x0: &periodic_kalman::System) -> periodic_kalman::State { <periodic_kalman::System>::start(x0) }
fn f387(x0: &periodic_kalman::System, x1: &mut periodic_kalman::State, x2: f64) -> std::result::Result<periodic_kalman::Prediction, periodic_kalman::Error> { <periodic_kalman::System>::update(x0, x1, x2) }
fn f388(x0: &periodic_kalman::System, x1: &periodic_kalman::State, x2: usize) -> std::result::Result<std::vec::Vec<periodic_kalman::Prediction>, periodic_kalman::Error> { <periodic_kalman::System>::forecast(x0, x1, x2) }
fn f389<'s>(x0: &'s periodic_kalman::System) -> std::result::Result<periodic_kalman::SteadyState<'s>, periodic_kalman::Error> { <periodic_kalman::System>::steady_state(x0) }
fn f390(x0: &[periodic_kalman::Slot<'_>], x1: &[f64], x2: &[f64]) -> std::result::Result<periodic_kalman::System, periodic_kalman::Error> { <periodic_kalman::System>::new(x0, x1, x2) }
fn f391(x0: &[periodic_kalman::Slot<'_>]) -> std::result::Result<periodic_kalman::System, periodic_kalman::Error> { <periodic_kalman::System>::stationary(x0) }
fn f392(x0: periodic_kalman::System, x1: &[f64]) -> std::result::Result<periodic_kalman::System, periodic_kalman::Error> { <periodic_kalman::System>::with_errors(x0, x1) }
fn f393(x0: &periodic_kalman::System) -> usize { <periodic_kalman::System>::dimension(x0) }
fn f394(x0: &periodic_kalman::System) -> usize { <periodic_kalman::System>::slots(x0) }
fn f395<'s>(x0: &'s periodic_kalman::System, x1: usize) -> periodic_kalman::Slot<'s> { <periodic_kalman::System>::slot(x0, x1) }
fn f396(x0: periodic_kalman::System) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::DateOrder as _;
fn f397(x0: rv_data::DateOrder) -> () { match x0 { rv_data::DateOrder::DayFirst {  } => { let _: () = (); } rv_data::DateOrder::MonthFirst {  } => { let _: () = (); } rv_data::DateOrder::YearFirst {  } => { let _: () = (); } } }
fn f398(x0: rv_data::DateOrder) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f399<'de>(x0: rv_data::DateOrder) -> impl serde::Deserialize<'de> { x0 }
use rv_data::Decimal as _;
fn f400(x0: rv_data::Decimal) -> () { match x0 { rv_data::Decimal::Point {  } => { let _: () = (); } rv_data::Decimal::Comma {  } => { let _: () = (); } } }
fn f401(x0: rv_data::Decimal) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f402<'de>(x0: rv_data::Decimal) -> impl serde::Deserialize<'de> { x0 }
use rv_data::Error as _;
fn f403(x0: rv_data::Error) -> () { match x0 { rv_data::Error { .. } => { let _: () = (); } } }
fn f404(x0: &rv_data::Error) -> rv_data::ErrorKind { <rv_data::Error>::kind(x0) }
fn f405(x0: &rv_data::Error) -> rv_data::Message { <rv_data::Error>::message(x0) }
fn f406(x0: rv_data::Error) -> impl std::convert::From<std::io::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::ErrorKind as _;
fn f407(x0: rv_data::ErrorKind) -> () { match x0 { rv_data::ErrorKind::Io { 0: y0 } => { let _: (std::io::ErrorKind,) = (y0,); } rv_data::ErrorKind::Options {  } => { let _: () = (); } rv_data::ErrorKind::Data {  } => { let _: () = (); } rv_data::ErrorKind::Ambiguous {  } => { let _: () = (); } rv_data::ErrorKind::Limit {  } => { let _: () = (); } _ => {} } }
fn f408(x0: rv_data::ErrorKind) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Result as _;
use rv_data::Event as _;
fn f409(x0: rv_data::Event) -> () { match x0 { rv_data::Event { date: y0, time: y1, name: y2, .. } => { let _: (jiff::civil::Date,std::option::Option<jiff::civil::Time>,std::string::String,) = (y0,y1,y2,); } } }
fn f410(x0: jiff::civil::Date, x1: impl std::convert::Into<std::option::Option<jiff::civil::Time>>, x2: impl std::convert::Into<std::string::String>) -> rv_data::Event { <rv_data::Event>::new(x0, x1, x2) }
fn f411(x0: &rv_data::Event) -> std::string::String { <rv_data::Event>::kind(x0) }
fn f412(x0: rv_data::Event) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f413<'de>(x0: rv_data::Event) -> impl serde::Deserialize<'de> { x0 }
use rv_data::Events as _;
fn f414(x0: rv_data::Events) -> () { match x0 { rv_data::Events { .. } => { let _: () = (); } } }
fn f415(x0: impl std::convert::Into<rv_data::Source>) -> rv_data::Result<rv_data::Events> { <rv_data::Events>::read(x0) }
fn f416<'s>(x0: &'s rv_data::Events) -> &'s [rv_data::Event] { <rv_data::Events>::all(x0) }
fn f417<'s>(x0: &'s rv_data::Events, x1: jiff::civil::Date, x2: jiff::civil::Date) -> &'s [rv_data::Event] { <rv_data::Events>::between(x0, x1, x2) }
fn f418(x0: rv_data::Events) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::convert::From<std::vec::Vec<rv_data::Event>> + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f419<'de>(x0: rv_data::Events) -> impl serde::Deserialize<'de> { x0 }
use rv_data::jiff as _;
use rv_data::ListedForecast as _;
fn f420(x0: rv_data::ListedForecast) -> () { match x0 { rv_data::ListedForecast { model: y0, date: y1, slot: y2, ahead: y3, forecast: y4, value_at_risk: y5, .. } => { let _: (std::string::String,jiff::civil::Date,std::option::Option<usize>,usize,f64,std::option::Option<[f64; 2]>,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f421(x0: impl std::convert::Into<rv_data::Source>) -> rv_data::Result<std::vec::Vec<rv_data::ListedForecast>> { <rv_data::ListedForecast>::read(x0) }
fn f422(x0: rv_data::ListedForecast) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f423<'de>(x0: rv_data::ListedForecast) -> impl serde::Deserialize<'de> { x0 }
use rv_data::Measure as _;
fn f424(x0: rv_data::Measure) -> () { match x0 { rv_data::Measure::Variance {  } => { let _: () = (); } rv_data::Measure::Volatility {  } => { let _: () = (); } rv_data::Measure::Bipower {  } => { let _: () = (); } rv_data::Measure::MedRv {  } => { let _: () = (); } rv_data::Measure::Downside {  } => { let _: () = (); } rv_data::Measure::Upside {  } => { let _: () = (); } rv_data::Measure::Quarticity {  } => { let _: () = (); } _ => {} } }
fn f425(x0: rv_data::Measure, x1: &[f64]) -> f64 { <rv_data::Measure>::of(x0, x1) }
fn f426(x0: rv_data::Measure) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f427<'de>(x0: rv_data::Measure) -> impl serde::Deserialize<'de> { x0 }
use rv_data::Message as _;
fn f428(x0: rv_data::Message) -> () { match x0 { rv_data::Message { .. } => { let _: () = (); } } }
fn f429<'s>(x0: &'s rv_data::Message) -> impl std::iter::Iterator<Item = &'s rv_data::Remedy> { <rv_data::Message>::remedies(x0) }
fn f430(x0: &rv_data::Message, x1: impl std::ops::Fn(&str, std::option::Option<&str>) -> std::string::String) -> std::string::String { <rv_data::Message>::spelled(x0, x1) }
fn f431(x0: rv_data::Message) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f432<T: std::convert::Into<std::string::String>>(x0: rv_data::Message) -> impl std::convert::From<T> { x0 }
use rv_data::Remedy as _;
fn f433(x0: rv_data::Remedy) -> () { match x0 { rv_data::Remedy { option: y0, value: y1, .. } => { let _: (&'static str,std::option::Option<std::string::String>,) = (y0,y1,); } } }
fn f434(x0: rv_data::Remedy) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::as_flag as _;
fn f435(x0: &str, x1: std::option::Option<&str>) -> std::string::String { rv_data::as_flag(x0, x1) }
use rv_data::Grid as _;
fn f436(x0: rv_data::Grid) -> () { match x0 { rv_data::Grid::Clock {  } => { let _: () = (); } rv_data::Grid::Sequence {  } => { let _: () = (); } _ => {} } }
fn f437(x0: rv_data::Grid) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f438<'de>(x0: rv_data::Grid) -> impl serde::Deserialize<'de> { x0 }
use rv_data::Measured as _;
fn f439(x0: rv_data::Measured) -> () { match x0 { rv_data::Measured { series: y0, summary: y1, .. } => { let _: (rv_data::RealizedSeries,rv_data::Summary,) = (y0,y1,); } } }
fn f440(x0: rv_data::Measured) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::RvOptions as _;
fn f441(x0: rv_data::RvOptions) -> () { match x0 { rv_data::RvOptions { .. } => { let _: () = (); } } }
fn f442() -> rv_data::RvOptions { <rv_data::RvOptions>::new() }
fn f443(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<rv_data::Market>>) -> rv_data::RvOptions { <rv_data::RvOptions>::market(x0, x1) }
fn f444(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<rv_data::ExchangeCalendar>>) -> rv_data::RvOptions { <rv_data::RvOptions>::calendar(x0, x1) }
fn f445(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<rv_data::Session>>) -> rv_data::RvOptions { <rv_data::RvOptions>::session(x0, x1) }
fn f446(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<rv_data::Zone>>) -> rv_data::RvOptions { <rv_data::RvOptions>::tz(x0, x1) }
fn f447(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<rv_data::Zone>>) -> rv_data::RvOptions { <rv_data::RvOptions>::input_tz(x0, x1) }
fn f448(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<rv_data::Stamp>>) -> rv_data::RvOptions { <rv_data::RvOptions>::stamp(x0, x1) }
fn f449(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<rv_data::Span>>) -> rv_data::RvOptions { <rv_data::RvOptions>::bar(x0, x1) }
fn f450(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<jiff::civil::Date>>) -> rv_data::RvOptions { <rv_data::RvOptions>::from(x0, x1) }
fn f451(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<jiff::civil::Date>>) -> rv_data::RvOptions { <rv_data::RvOptions>::to(x0, x1) }
fn f452(x0: rv_data::RvOptions, x1: bool) -> rv_data::RvOptions { <rv_data::RvOptions>::complete_days(x0, x1) }
fn f453(x0: rv_data::RvOptions, x1: rv_data::Grid) -> rv_data::RvOptions { <rv_data::RvOptions>::grid(x0, x1) }
fn f454(x0: rv_data::RvOptions, x1: rv_data::Measure) -> rv_data::RvOptions { <rv_data::RvOptions>::measure(x0, x1) }
fn f455(x0: rv_data::RvOptions, x1: bool) -> rv_data::RvOptions { <rv_data::RvOptions>::returns(x0, x1) }
fn f456(x0: rv_data::RvOptions, x1: bool) -> rv_data::RvOptions { <rv_data::RvOptions>::drop_suspect(x0, x1) }
fn f457(x0: rv_data::RvOptions, x1: bool) -> rv_data::RvOptions { <rv_data::RvOptions>::drop_stale(x0, x1) }
fn f458(x0: rv_data::RvOptions, x1: bool) -> rv_data::RvOptions { <rv_data::RvOptions>::closing_auction(x0, x1) }
fn f459(x0: rv_data::RvOptions, x1: bool) -> rv_data::RvOptions { <rv_data::RvOptions>::adjust_rolls(x0, x1) }
fn f460(x0: rv_data::RvOptions, x1: rv_data::Span) -> rv_data::RvOptions { <rv_data::RvOptions>::every(x0, x1) }
fn f461(x0: rv_data::RvOptions, x1: rv_data::Span) -> rv_data::RvOptions { <rv_data::RvOptions>::window(x0, x1) }
fn f462(x0: &rv_data::RvOptions) -> std::option::Option<rv_data::ExchangeCalendar> { <rv_data::RvOptions>::given_calendar(x0) }
fn f463(x0: &rv_data::RvOptions, x1: impl std::convert::Into<rv_data::Source>) -> rv_data::Result<rv_data::Measured> { <rv_data::RvOptions>::read_file(x0, x1) }
fn f464<S: std::convert::Into<rv_data::Source>>(x0: &rv_data::RvOptions, x1: &rv_data::PriceFormat, x2: impl std::iter::IntoIterator<Item = S>) -> rv_data::Result<rv_data::Measured> { <rv_data::RvOptions>::read_files(x0, x1, x2) }
fn f465<S: std::convert::Into<rv_data::Source>>(x0: &rv_data::RvOptions, x1: &rv_data::PriceFormat, x2: impl std::iter::IntoIterator<Item = S>) -> rv_data::Result<rv_data::Summary> { <rv_data::RvOptions>::inspect_files(x0, x1, x2) }
fn f466(x0: &rv_data::RvOptions, x1: &rv_data::PriceArrays<'_>) -> rv_data::Result<rv_data::Measured> { <rv_data::RvOptions>::read_arrays(x0, x1) }
fn f467(x0: rv_data::RvOptions) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Stamp as _;
fn f468(x0: rv_data::Stamp) -> () { match x0 { rv_data::Stamp::Start {  } => { let _: () = (); } rv_data::Stamp::End {  } => { let _: () = (); } } }
fn f469(x0: rv_data::Stamp) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f470<'de>(x0: rv_data::Stamp) -> impl serde::Deserialize<'de> { x0 }
use rv_data::Columns as _;
fn f471(x0: rv_data::Columns) -> () { match x0 { rv_data::Columns { .. } => { let _: () = (); } } }
fn f472(x0: rv_data::Columns) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::PriceArrays as _;
fn f473<'a>(x0: rv_data::PriceArrays<'a>) -> () { match x0 { rv_data::PriceArrays { .. } => { let _: () = (); } } }
fn f474<'a>(x0: &'a [i64], x1: &'a [f64]) -> rv_data::PriceArrays<'a> { <rv_data::PriceArrays<'a>>::utc(x0, x1) }
fn f475<'a>(x0: &'a [i64], x1: &'a [f64]) -> rv_data::PriceArrays<'a> { <rv_data::PriceArrays<'a>>::naive(x0, x1) }
fn f476<'a>(x0: rv_data::PriceArrays<'a>, x1: impl std::convert::Into<std::option::Option<rv_data::Zone>>) -> rv_data::PriceArrays<'a> { <rv_data::PriceArrays<'a>>::zone(x0, x1) }
fn f477<'a>(x0: rv_data::PriceArrays<'a>, x1: impl std::convert::Into<std::option::Option<&'a [f64]>>) -> rv_data::PriceArrays<'a> { <rv_data::PriceArrays<'a>>::opens(x0, x1) }
fn f478<'a>(x0: rv_data::PriceArrays<'a>, x1: impl std::convert::Into<std::option::Option<&'a [f64]>>) -> rv_data::PriceArrays<'a> { <rv_data::PriceArrays<'a>>::highs(x0, x1) }
fn f479<'a>(x0: rv_data::PriceArrays<'a>, x1: impl std::convert::Into<std::option::Option<&'a [f64]>>) -> rv_data::PriceArrays<'a> { <rv_data::PriceArrays<'a>>::lows(x0, x1) }
fn f480<'a>(x0: rv_data::PriceArrays<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::PriceFormat as _;
fn f481(x0: rv_data::PriceFormat) -> () { match x0 { rv_data::PriceFormat { .. } => { let _: () = (); } } }
fn f482() -> rv_data::PriceFormat { <rv_data::PriceFormat>::new() }
fn f483(x0: rv_data::PriceFormat, x1: rv_data::TableFormat) -> rv_data::PriceFormat { <rv_data::PriceFormat>::table(x0, x1) }
fn f484(x0: rv_data::PriceFormat, x1: impl std::convert::Into<std::option::Option<rv_data::DateOrder>>) -> rv_data::PriceFormat { <rv_data::PriceFormat>::date_order(x0, x1) }
fn f485(x0: rv_data::PriceFormat, x1: impl std::convert::Into<std::option::Option<rv_data::TimeFormat>>) -> rv_data::PriceFormat { <rv_data::PriceFormat>::time_format(x0, x1) }
fn f486(x0: rv_data::PriceFormat, x1: impl std::convert::Into<std::option::Option<rv_data::RowOrder>>) -> rv_data::PriceFormat { <rv_data::PriceFormat>::row_order(x0, x1) }
fn f487(x0: rv_data::PriceFormat, x1: impl std::convert::Into<std::option::Option<std::string::String>>) -> rv_data::PriceFormat { <rv_data::PriceFormat>::symbol(x0, x1) }
fn f488(x0: rv_data::PriceFormat, x1: impl std::convert::Into<std::option::Option<jiff::civil::Date>>) -> rv_data::PriceFormat { <rv_data::PriceFormat>::date(x0, x1) }
fn f489(x0: rv_data::PriceFormat, x1: impl std::convert::Into<std::option::Option<rv_data::Columns>>) -> rv_data::PriceFormat { <rv_data::PriceFormat>::columns(x0, x1) }
fn f490(x0: rv_data::PriceFormat) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::RowOrder as _;
fn f491(x0: rv_data::RowOrder) -> () { match x0 { rv_data::RowOrder::OldestFirst {  } => { let _: () = (); } rv_data::RowOrder::NewestFirst {  } => { let _: () = (); } } }
fn f492(x0: rv_data::RowOrder) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f493<'de>(x0: rv_data::RowOrder) -> impl serde::Deserialize<'de> { x0 }
use rv_data::TimeFormat as _;
fn f494(x0: rv_data::TimeFormat) -> () { match x0 { rv_data::TimeFormat { .. } => { let _: () = (); } } }
fn f495(x0: rv_data::TimeFormat) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::RealizedSeries as _;
fn f496(x0: rv_data::RealizedSeries) -> () { match x0 { rv_data::RealizedSeries { .. } => { let _: () = (); } } }
const fn f497() -> &'static [&'static str] { <rv_data::RealizedSeries>::COLUMNS }
fn f498(x0: std::vec::Vec<jiff::civil::Date>, x1: usize, x2: std::vec::Vec<f64>) -> rv_data::Result<rv_data::RealizedSeries> { <rv_data::RealizedSeries>::new(x0, x1, x2) }
fn f499(x0: rv_data::RealizedSeries, x1: std::vec::Vec<rv_data::SlotTime>) -> rv_data::Result<rv_data::RealizedSeries> { <rv_data::RealizedSeries>::with_slot_times(x0, x1) }
fn f500(x0: rv_data::RealizedSeries, x1: std::vec::Vec<f64>) -> rv_data::Result<rv_data::RealizedSeries> { <rv_data::RealizedSeries>::with_returns(x0, x1) }
fn f501(x0: rv_data::RealizedSeries, x1: std::vec::Vec<f64>) -> rv_data::Result<rv_data::RealizedSeries> { <rv_data::RealizedSeries>::with_overnight(x0, x1) }
fn f502(x0: rv_data::RealizedSeries, x1: std::vec::Vec<f64>) -> rv_data::Result<rv_data::RealizedSeries> { <rv_data::RealizedSeries>::with_ranges(x0, x1) }
fn f503(x0: rv_data::RealizedSeries, x1: &str, x2: std::vec::Vec<f64>) -> rv_data::Result<rv_data::RealizedSeries> { <rv_data::RealizedSeries>::with_column(x0, x1, x2) }
fn f504<'s>(x0: &'s rv_data::RealizedSeries, x1: &str) -> std::option::Option<&'s [f64]> { <rv_data::RealizedSeries>::column(x0, x1) }
fn f505(x0: &rv_data::RealizedSeries) -> usize { <rv_data::RealizedSeries>::days(x0) }
fn f506(x0: &rv_data::RealizedSeries) -> usize { <rv_data::RealizedSeries>::slots(x0) }
fn f507<'s>(x0: &'s rv_data::RealizedSeries) -> &'s [jiff::civil::Date] { <rv_data::RealizedSeries>::dates(x0) }
fn f508<'s>(x0: &'s rv_data::RealizedSeries) -> &'s [f64] { <rv_data::RealizedSeries>::values(x0) }
fn f509<'s>(x0: &'s rv_data::RealizedSeries) -> std::option::Option<&'s [rv_data::SlotTime]> { <rv_data::RealizedSeries>::slot_times(x0) }
fn f510<'s>(x0: &'s rv_data::RealizedSeries) -> std::option::Option<&'s [f64]> { <rv_data::RealizedSeries>::returns(x0) }
fn f511<'s>(x0: &'s rv_data::RealizedSeries) -> std::option::Option<&'s [f64]> { <rv_data::RealizedSeries>::overnight(x0) }
fn f512<'s>(x0: &'s rv_data::RealizedSeries) -> std::option::Option<&'s [f64]> { <rv_data::RealizedSeries>::ranges(x0) }
fn f513(x0: &rv_data::RealizedSeries, x1: impl std::ops::RangeBounds<usize>) -> rv_data::RealizedSeries { <rv_data::RealizedSeries>::slice(x0, x1) }
fn f514(x0: &rv_data::RealizedSeries) -> rv_data::RealizedSeries { <rv_data::RealizedSeries>::complete_days(x0) }
fn f515(x0: &rv_data::RealizedSeries, x1: &rv_data::ExchangeCalendar) -> (rv_data::RealizedSeries, std::vec::Vec<rv_data::Warning>) { <rv_data::RealizedSeries>::within(x0, x1) }
fn f516(x0: &rv_data::RealizedSeries) -> rv_data::RealizedSeries { <rv_data::RealizedSeries>::without_returns(x0) }
fn f517(x0: &rv_data::RealizedSeries, x1: impl std::io::Write) -> std::io::Result<()> { <rv_data::RealizedSeries>::write_csv(x0, x1) }
fn f518(x0: rv_data::RealizedSeries) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Seasonality as _;
fn f519(x0: rv_data::Seasonality) -> () { match x0 { rv_data::Seasonality { .. } => { let _: () = (); } } }
fn f520(x0: &[f64], x1: usize) -> rv_data::Result<rv_data::Seasonality> { <rv_data::Seasonality>::estimate(x0, x1) }
fn f521(x0: &rv_data::Seasonality) -> f64 { <rv_data::Seasonality>::mean(x0) }
fn f522<'s>(x0: &'s rv_data::Seasonality) -> &'s [f64] { <rv_data::Seasonality>::scales(x0) }
fn f523(x0: &rv_data::Seasonality, x1: &[f64]) -> std::vec::Vec<f64> { <rv_data::Seasonality>::remove(x0, x1) }
fn f524(x0: &rv_data::Seasonality, x1: &[f64]) -> std::vec::Vec<f64> { <rv_data::Seasonality>::restore(x0, x1) }
fn f525(x0: &rv_data::Seasonality, x1: usize, x2: f64) -> f64 { <rv_data::Seasonality>::remove_at(x0, x1, x2) }
fn f526(x0: &rv_data::Seasonality, x1: usize, x2: f64) -> f64 { <rv_data::Seasonality>::restore_at(x0, x1, x2) }
fn f527(x0: rv_data::Seasonality) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Clock as _;
fn f528(x0: rv_data::Clock) -> () { match x0 { rv_data::Clock { .. } => { let _: () = (); } } }
fn f529(x0: &str, x1: std::option::Option<&str>, x2: std::option::Option<&str>) -> rv_data::Result<rv_data::Clock> { <rv_data::Clock>::from_parts(x0, x1, x2) }
fn f530(x0: &rv_data::Clock) -> (std::string::String, std::option::Option<std::string::String>, std::option::Option<std::string::String>) { <rv_data::Clock>::parts(x0) }
fn f531(x0: &rv_data::Clock) -> bool { <rv_data::Clock>::is_dated(x0) }
fn f532(x0: &rv_data::Clock, x1: f64) -> std::string::String { <rv_data::Clock>::stamp(x0, x1) }
fn f533(x0: &rv_data::Clock) -> std::vec::Vec<f64> { <rv_data::Clock>::natural_periods(x0) }
fn f534(x0: rv_data::Clock) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Observations as _;
fn f535(x0: rv_data::Observations) -> () { match x0 { rv_data::Observations { name: y0, values: y1, errors: y2, regressors: y3, times: y4, elapsed: y5, clock: y6, lines: y7, leading: y8, period: y9, warnings: y10, .. } => { let _: (std::string::String,std::vec::Vec<f64>,std::option::Option<std::vec::Vec<f64>>,std::vec::Vec<(std::string::String, std::vec::Vec<f64>)>,std::option::Option<std::vec::Vec<f64>>,std::option::Option<std::vec::Vec<f64>>,std::option::Option<rv_data::Clock>,std::vec::Vec<u64>,usize,std::option::Option<usize>,std::vec::Vec<rv_data::Warning>,) = (y0,y1,y2,y3,y4,y5,y6,y7,y8,y9,y10,); } } }
fn f536(x0: rv_data::Observations) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Series as _;
fn f537(x0: rv_data::Series) -> () { match x0 { rv_data::Series { values: y0, leading: y1, period: y2, times: y3, warnings: y4, typed_warnings: y5, .. } => { let _: (std::vec::Vec<f64>,usize,std::option::Option<usize>,std::option::Option<std::vec::Vec<f64>>,std::vec::Vec<std::string::String>,std::vec::Vec<rv_data::Warning>,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f538(x0: rv_data::Series) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::SeriesReader as _;
fn f539(x0: rv_data::SeriesReader) -> () { match x0 { rv_data::SeriesReader { .. } => { let _: () = (); } } }
fn f540() -> rv_data::SeriesReader { <rv_data::SeriesReader>::new() }
fn f541(x0: rv_data::SeriesReader, x1: rv_data::TableFormat) -> rv_data::SeriesReader { <rv_data::SeriesReader>::table(x0, x1) }
fn f542(x0: rv_data::SeriesReader, x1: impl std::convert::Into<std::string::String>) -> rv_data::SeriesReader { <rv_data::SeriesReader>::column(x0, x1) }
fn f543(x0: rv_data::SeriesReader, x1: usize) -> rv_data::SeriesReader { <rv_data::SeriesReader>::period(x0, x1) }
fn f544(x0: rv_data::SeriesReader, x1: impl std::convert::Into<std::option::Option<rv_data::DateOrder>>) -> rv_data::SeriesReader { <rv_data::SeriesReader>::date_order(x0, x1) }
fn f545(x0: rv_data::SeriesReader, x1: impl std::convert::Into<std::string::String>) -> rv_data::SeriesReader { <rv_data::SeriesReader>::time_column(x0, x1) }
fn f546(x0: rv_data::SeriesReader, x1: rv_data::Zone) -> rv_data::SeriesReader { <rv_data::SeriesReader>::tz(x0, x1) }
fn f547(x0: rv_data::SeriesReader, x1: impl std::convert::Into<std::string::String>) -> rv_data::SeriesReader { <rv_data::SeriesReader>::origin(x0, x1) }
fn f548(x0: rv_data::SeriesReader, x1: impl std::convert::Into<std::string::String>) -> rv_data::SeriesReader { <rv_data::SeriesReader>::errors(x0, x1) }
fn f549(x0: rv_data::SeriesReader, x1: &[std::string::String]) -> rv_data::SeriesReader { <rv_data::SeriesReader>::regressors(x0, x1) }
fn f550(x0: rv_data::SeriesReader, x1: impl std::convert::Into<std::string::String>) -> rv_data::SeriesReader { <rv_data::SeriesReader>::station(x0, x1) }
fn f551(x0: rv_data::SeriesReader, x1: rv_data::Clock) -> rv_data::SeriesReader { <rv_data::SeriesReader>::clock(x0, x1) }
fn f552(x0: rv_data::SeriesReader, x1: bool) -> rv_data::SeriesReader { <rv_data::SeriesReader>::ignore_times(x0, x1) }
fn f553(x0: &rv_data::SeriesReader, x1: impl std::convert::Into<rv_data::Source>) -> rv_data::Result<rv_data::Observations> { <rv_data::SeriesReader>::read_observations(x0, x1) }
fn f554(x0: &rv_data::SeriesReader, x1: impl std::convert::Into<rv_data::Source>) -> rv_data::Result<rv_data::Series> { <rv_data::SeriesReader>::read(x0, x1) }
fn f555(x0: &rv_data::SeriesReader, x1: impl std::convert::Into<rv_data::Source>) -> rv_data::Result<rv_data::RealizedSeries> { <rv_data::SeriesReader>::read_realized(x0, x1) }
fn f556(x0: rv_data::SeriesReader) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Source as _;
fn f557(x0: rv_data::Source) -> () { match x0 { rv_data::Source { .. } => { let _: () = (); } } }
fn f558(x0: impl std::convert::Into<std::string::String>, x1: impl std::convert::Into<std::vec::Vec<u8>>) -> rv_data::Source { <rv_data::Source>::from_bytes(x0, x1) }
fn f559(x0: &rv_data::Source) -> std::string::String { <rv_data::Source>::name(x0) }
fn f560(x0: rv_data::Source) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f561<P: std::convert::AsRef<std::path::Path>>(x0: rv_data::Source) -> impl std::convert::From<P> { x0 }
use rv_data::Choice as _;
fn f562(x0: rv_data::Choice) -> () { match x0 { rv_data::Choice { value: y0, inferred: y1, .. } => { let _: (std::string::String,std::option::Option<std::string::String>,) = (y0,y1,); } } }
fn f563(x0: rv_data::Choice) -> impl serde::Serialize + std::clone::Clone + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Finding as _;
fn f564(x0: rv_data::Finding) -> () { match x0 { rv_data::Finding { flaw: y0, count: y1, dropped: y2, examples: y3, .. } => { let _: (rv_data::Flaw,u64,bool,std::vec::Vec<std::string::String>,) = (y0,y1,y2,y3,); } } }
fn f565(x0: rv_data::Finding) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Flaw as _;
fn f566(x0: rv_data::Flaw) -> () { match x0 { rv_data::Flaw::NotData {  } => { let _: () = (); } rv_data::Flaw::Unreadable {  } => { let _: () = (); } rv_data::Flaw::OtherSymbol {  } => { let _: () = (); } rv_data::Flaw::NoPrice {  } => { let _: () = (); } rv_data::Flaw::NotPositive {  } => { let _: () = (); } rv_data::Flaw::NoSuchTime {  } => { let _: () = (); } rv_data::Flaw::Repeated {  } => { let _: () = (); } rv_data::Flaw::OutOfOrder {  } => { let _: () = (); } rv_data::Flaw::NoOpen {  } => { let _: () = (); } rv_data::Flaw::Suspect {  } => { let _: () = (); } rv_data::Flaw::Stale {  } => { let _: () = (); } rv_data::Flaw::OutsideHours {  } => { let _: () = (); } rv_data::Flaw::NoTrade {  } => { let _: () = (); } _ => {} } }
fn f567(x0: rv_data::Flaw) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f568<'de>(x0: rv_data::Flaw) -> impl serde::Deserialize<'de> { x0 }
use rv_data::InputSummary as _;
fn f569(x0: rv_data::InputSummary) -> () { match x0 { rv_data::InputSummary { name: y0, comments: y1, format: y2, columns: y3, stamps: y4, symbol: y5, rows: y6, newest_first: y7, .. } => { let _: (std::string::String,std::vec::Vec<std::string::String>,std::string::String,std::string::String,std::string::String,std::option::Option<std::string::String>,u64,bool,) = (y0,y1,y2,y3,y4,y5,y6,y7,); } } }
fn f570(x0: rv_data::InputSummary) -> impl serde::Serialize + std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Summary as _;
fn f571(x0: rv_data::Summary) -> () { match x0 { rv_data::Summary { inputs: y0, rows: y1, first: y2, last: y3, bar: y4, stamp: y5, session: y6, zone: y7, every: y8, window: y9, notes: y10, findings: y11, days: y12, slots: y13, missing_slots: y14, zero_slots: y15, incomplete_days: y16, warnings: y17, typed_warnings: y18, .. } => { let _: (std::vec::Vec<rv_data::InputSummary>,u64,std::string::String,std::string::String,rv_data::Choice,rv_data::Choice,rv_data::Choice,rv_data::Choice,rv_data::Choice,rv_data::Choice,std::vec::Vec<std::string::String>,std::vec::Vec<rv_data::Finding>,usize,usize,usize,usize,std::vec::Vec<(jiff::civil::Date, usize)>,std::vec::Vec<std::string::String>,std::vec::Vec<rv_data::Warning>,) = (y0,y1,y2,y3,y4,y5,y6,y7,y8,y9,y10,y11,y12,y13,y14,y15,y16,y17,y18,); } } }
fn f572(x0: &rv_data::Summary, x1: rv_data::Flaw) -> u64 { <rv_data::Summary>::count(x0, x1) }
fn f573(x0: rv_data::Summary, x1: impl std::ops::Fn(&str, std::option::Option<&str>) -> std::string::String) -> rv_data::Summary { <rv_data::Summary>::spelled(x0, x1) }
fn f574(x0: &rv_data::Summary) -> std::string::String { <rv_data::Summary>::brief(x0) }
fn f575(x0: rv_data::Summary) -> impl serde::Serialize + std::clone::Clone + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Delimiter as _;
fn f576(x0: rv_data::Delimiter) -> () { match x0 { rv_data::Delimiter::Comma {  } => { let _: () = (); } rv_data::Delimiter::Semicolon {  } => { let _: () = (); } rv_data::Delimiter::Tab {  } => { let _: () = (); } rv_data::Delimiter::Pipe {  } => { let _: () = (); } rv_data::Delimiter::Space {  } => { let _: () = (); } rv_data::Delimiter::Aligned {  } => { let _: () = (); } _ => {} } }
fn f577(x0: rv_data::Delimiter) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f578<'de>(x0: rv_data::Delimiter) -> impl serde::Deserialize<'de> { x0 }
use rv_data::Encoding as _;
fn f579(x0: rv_data::Encoding) -> () { match x0 { rv_data::Encoding { .. } => { let _: () = (); } } }
fn f580(x0: rv_data::Encoding) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::TableFormat as _;
fn f581(x0: rv_data::TableFormat) -> () { match x0 { rv_data::TableFormat { .. } => { let _: () = (); } } }
fn f582() -> rv_data::TableFormat { <rv_data::TableFormat>::new() }
fn f583(x0: rv_data::TableFormat, x1: impl std::convert::Into<std::option::Option<rv_data::Delimiter>>) -> rv_data::TableFormat { <rv_data::TableFormat>::delimiter(x0, x1) }
fn f584(x0: rv_data::TableFormat, x1: impl std::convert::Into<std::option::Option<rv_data::Decimal>>) -> rv_data::TableFormat { <rv_data::TableFormat>::decimal(x0, x1) }
fn f585(x0: rv_data::TableFormat, x1: impl std::convert::Into<std::option::Option<rv_data::Encoding>>) -> rv_data::TableFormat { <rv_data::TableFormat>::encoding(x0, x1) }
fn f586(x0: rv_data::TableFormat, x1: impl std::convert::Into<std::option::Option<std::string::String>>) -> rv_data::TableFormat { <rv_data::TableFormat>::sheet(x0, x1) }
fn f587(x0: rv_data::TableFormat, x1: impl std::convert::Into<std::option::Option<usize>>) -> rv_data::TableFormat { <rv_data::TableFormat>::skip_rows(x0, x1) }
fn f588(x0: rv_data::TableFormat, x1: impl std::convert::Into<std::option::Option<usize>>) -> rv_data::TableFormat { <rv_data::TableFormat>::header_rows(x0, x1) }
fn f589(x0: rv_data::TableFormat) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Span as _;
fn f590(x0: rv_data::Span) -> () { match x0 { rv_data::Span { .. } => { let _: () = (); } } }
fn f591(x0: u64) -> rv_data::Result<rv_data::Span> { <rv_data::Span>::from_seconds(x0) }
fn f592(x0: rv_data::Span) -> u64 { <rv_data::Span>::seconds(x0) }
fn f593(x0: rv_data::Span) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::Calendar as _;
fn f594(x0: rv_data::Calendar) -> () { match x0 { rv_data::Calendar { .. } => { let _: () = (); } } }
fn f595(x0: usize) -> rv_data::Calendar { <rv_data::Calendar>::new(x0) }
fn f596(x0: &mut rv_data::Calendar, x1: jiff::civil::Date, x2: usize, x3: f64) -> () { <rv_data::Calendar>::add(x0, x1, x2, x3) }
fn f597(x0: &rv_data::Calendar, x1: jiff::civil::Date, x2: usize) -> bool { <rv_data::Calendar>::is_shut(x0, x1, x2) }
fn f598(x0: &rv_data::Calendar, x1: jiff::civil::Date, x2: &[jiff::civil::Date]) -> std::option::Option<jiff::civil::Date> { <rv_data::Calendar>::after(x0, x1, x2) }
fn f599(x0: &rv_data::Calendar) -> f64 { <rv_data::Calendar>::days_per_year(x0) }
fn f600(x0: rv_data::Calendar) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f601<'de>(x0: rv_data::Calendar) -> impl serde::Deserialize<'de> { x0 }
use rv_data::ExchangeCalendar as _;
fn f602(x0: rv_data::ExchangeCalendar) -> () { match x0 { rv_data::ExchangeCalendar { .. } => { let _: () = (); } } }
fn f603(x0: impl std::convert::Into<rv_data::Source>) -> rv_data::Result<rv_data::ExchangeCalendar> { <rv_data::ExchangeCalendar>::read(x0) }
fn f604(x0: std::option::Option<rv_data::Market>, x1: std::option::Option<impl std::convert::Into<rv_data::Source>>) -> rv_data::Result<std::option::Option<rv_data::ExchangeCalendar>> { <rv_data::ExchangeCalendar>::of(x0, x1) }
fn f605(x0: rv_data::ExchangeCalendar, x1: jiff::civil::Date, x2: rv_data::TradingDay) -> rv_data::ExchangeCalendar { <rv_data::ExchangeCalendar>::with_day(x0, x1, x2) }
fn f606(x0: rv_data::ExchangeCalendar, x1: std::option::Option<rv_data::Market>) -> rv_data::ExchangeCalendar { <rv_data::ExchangeCalendar>::over(x0, x1) }
fn f607(x0: &rv_data::ExchangeCalendar, x1: jiff::civil::Date) -> rv_data::TradingDay { <rv_data::ExchangeCalendar>::day(x0, x1) }
fn f608(x0: &rv_data::ExchangeCalendar, x1: jiff::civil::Date) -> bool { <rv_data::ExchangeCalendar>::knows(x0, x1) }
fn f609(x0: &rv_data::ExchangeCalendar, x1: jiff::civil::Date, x2: usize, x3: std::option::Option<&[rv_data::SlotTime]>) -> std::option::Option<usize> { <rv_data::ExchangeCalendar>::open_slots(x0, x1, x2, x3) }
fn f610(x0: &rv_data::ExchangeCalendar, x1: jiff::civil::Date) -> std::option::Option<rv_data::Message> { <rv_data::ExchangeCalendar>::doubt(x0, x1) }
fn f611(x0: rv_data::ExchangeCalendar) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f612<'de>(x0: rv_data::ExchangeCalendar) -> impl serde::Deserialize<'de> { x0 }
use rv_data::Market as _;
fn f613(x0: rv_data::Market) -> () { match x0 { rv_data::Market::Nyse {  } => { let _: () = (); } rv_data::Market::Lse {  } => { let _: () = (); } rv_data::Market::Xetra {  } => { let _: () = (); } rv_data::Market::Tokyo {  } => { let _: () = (); } rv_data::Market::HongKong {  } => { let _: () = (); } rv_data::Market::Shanghai {  } => { let _: () = (); } rv_data::Market::Nse {  } => { let _: () = (); } rv_data::Market::Fx {  } => { let _: () = (); } rv_data::Market::Crypto {  } => { let _: () = (); } rv_data::Market::Euronext {  } => { let _: () = (); } _ => {} } }
fn f614(x0: rv_data::Market) -> rv_data::ExchangeCalendar { <rv_data::Market>::calendar(x0) }
const fn f615() -> &'static [rv_data::Market] { <rv_data::Market>::ALL }
fn f616(x0: rv_data::Market) -> rv_data::Session { <rv_data::Market>::session(x0) }
fn f617(x0: rv_data::Market) -> rv_data::Zone { <rv_data::Market>::zone(x0) }
fn f618(x0: rv_data::Market) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f619<'de>(x0: rv_data::Market) -> impl serde::Deserialize<'de> { x0 }
use rv_data::Session as _;
fn f620(x0: rv_data::Session) -> () { match x0 { rv_data::Session { .. } => { let _: () = (); } } }
fn f621(x0: rv_data::Session) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::SlotTime as _;
fn f622(x0: rv_data::SlotTime) -> () { match x0 { rv_data::SlotTime { .. } => { let _: () = (); } } }
fn f623(x0: i32, x1: i32) -> rv_data::Result<rv_data::SlotTime> { <rv_data::SlotTime>::from_seconds(x0, x1) }
fn f624(x0: rv_data::SlotTime) -> (i32, i32) { <rv_data::SlotTime>::seconds(x0) }
fn f625(x0: rv_data::SlotTime) -> std::string::String { <rv_data::SlotTime>::start(x0) }
fn f626(x0: rv_data::SlotTime) -> std::string::String { <rv_data::SlotTime>::end(x0) }
fn f627(x0: rv_data::SlotTime, x1: jiff::civil::Date) -> (jiff::civil::DateTime, jiff::civil::DateTime) { <rv_data::SlotTime>::on(x0, x1) }
fn f628(x0: rv_data::SlotTime) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f629<'de>(x0: rv_data::SlotTime) -> impl serde::Deserialize<'de> { x0 }
use rv_data::TradingDay as _;
fn f630(x0: rv_data::TradingDay) -> () { match x0 { rv_data::TradingDay::Usual {  } => { let _: () = (); } rv_data::TradingDay::ClosesAt { 0: y0 } => { let _: (jiff::civil::Time,) = (y0,); } rv_data::TradingDay::Holiday {  } => { let _: () = (); } _ => {} } }
fn f631(x0: rv_data::TradingDay) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f632<'de>(x0: rv_data::TradingDay) -> impl serde::Deserialize<'de> { x0 }
use rv_data::Zone as _;
fn f633(x0: rv_data::Zone) -> () { match x0 { rv_data::Zone { .. } => { let _: () = (); } } }
fn f634() -> rv_data::Zone { <rv_data::Zone>::utc() }
fn f635(x0: rv_data::Zone) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::Warning as _;
fn f636(x0: rv_data::Warning) -> () { match x0 { rv_data::Warning { code: y0, message: y1, .. } => { let _: (rv_data::WarningCode,rv_data::Message,) = (y0,y1,); } } }
fn f637(x0: rv_data::Warning) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::WarningCode as _;
fn f638(x0: rv_data::WarningCode) -> () { match x0 { rv_data::WarningCode::ColumnsGuessed {  } => { let _: () = (); } rv_data::WarningCode::StampAssumed {  } => { let _: () = (); } rv_data::WarningCode::ExtendedHours {  } => { let _: () = (); } rv_data::WarningCode::HoursMisfit {  } => { let _: () = (); } rv_data::WarningCode::UnequalReturns {  } => { let _: () = (); } rv_data::WarningCode::MixedBars {  } => { let _: () = (); } rv_data::WarningCode::ConflictingRows {  } => { let _: () = (); } rv_data::WarningCode::OpensRepeatClose {  } => { let _: () = (); } rv_data::WarningCode::PriceLeap {  } => { let _: () = (); } rv_data::WarningCode::UnusableRows {  } => { let _: () = (); } rv_data::WarningCode::SuspectPrints {  } => { let _: () = (); } rv_data::WarningCode::StalePrices {  } => { let _: () = (); } rv_data::WarningCode::NoSeries {  } => { let _: () = (); } rv_data::WarningCode::TextSkipped {  } => { let _: () = (); } rv_data::WarningCode::TakenAsMissing {  } => { let _: () = (); } rv_data::WarningCode::UnevenDates {  } => { let _: () = (); } rv_data::WarningCode::RowsSorted {  } => { let _: () = (); } rv_data::WarningCode::TimesInferred {  } => { let _: () = (); } rv_data::WarningCode::ErrorsInferred {  } => { let _: () = (); } rv_data::WarningCode::ColumnUnused {  } => { let _: () = (); } rv_data::WarningCode::ClockUnused {  } => { let _: () = (); } rv_data::WarningCode::StampsSnapped {  } => { let _: () = (); } rv_data::WarningCode::ClockChanges {  } => { let _: () = (); } rv_data::WarningCode::ZoneAssumed {  } => { let _: () = (); } rv_data::WarningCode::RepeatedTimes {  } => { let _: () = (); } rv_data::WarningCode::DuplicatesDropped {  } => { let _: () = (); } rv_data::WarningCode::StampAstray {  } => { let _: () = (); } rv_data::WarningCode::Sentinel {  } => { let _: () = (); } rv_data::WarningCode::OneSidedQuotes {  } => { let _: () = (); } rv_data::WarningCode::CalendarApplied {  } => { let _: () = (); } rv_data::WarningCode::CalendarUnknown {  } => { let _: () = (); } rv_data::WarningCode::PossibleRoll {  } => { let _: () = (); } rv_data::WarningCode::RollsAdjusted {  } => { let _: () = (); } rv_data::WarningCode::Halt {  } => { let _: () = (); } rv_data::WarningCode::ThinTrading {  } => { let _: () = (); } rv_data::WarningCode::NegativePrices {  } => { let _: () = (); } rv_data::WarningCode::HoursChanged {  } => { let _: () = (); } rv_data::WarningCode::ClosingAuction {  } => { let _: () = (); } rv_data::WarningCode::MisalignedBars {  } => { let _: () = (); } _ => {} } }
fn f639(x0: rv_data::WarningCode) -> bool { <rv_data::WarningCode>::is_note(x0) }
fn f640(x0: rv_data::WarningCode) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_forecast::Backtest as _;
fn f641(x0: rv_forecast::Backtest) -> () { match x0 { rv_forecast::Backtest { .. } => { let _: () = (); } } }
fn f642() -> rv_forecast::Backtest { <rv_forecast::Backtest>::new() }
fn f643(x0: rv_forecast::Backtest, x1: impl std::iter::IntoIterator<Item = rv_forecast::ModelSpec>) -> rv_forecast::Backtest { <rv_forecast::Backtest>::models(x0, x1) }
fn f644(x0: rv_forecast::Backtest, x1: rv_forecast::Train) -> rv_forecast::Backtest { <rv_forecast::Backtest>::train(x0, x1) }
fn f645(x0: rv_forecast::Backtest, x1: rv_forecast::Refit) -> rv_forecast::Backtest { <rv_forecast::Backtest>::refit(x0, x1) }
fn f646(x0: rv_forecast::Backtest, x1: rv_forecast::Window) -> rv_forecast::Backtest { <rv_forecast::Backtest>::window(x0, x1) }
fn f647(x0: rv_forecast::Backtest, x1: impl std::iter::IntoIterator<Item = usize>) -> rv_forecast::Backtest { <rv_forecast::Backtest>::ahead(x0, x1) }
fn f648(x0: rv_forecast::Backtest, x1: f64) -> rv_forecast::Backtest { <rv_forecast::Backtest>::level(x0, x1) }
fn f649(x0: rv_forecast::Backtest, x1: rv_forecast::Loss) -> rv_forecast::Backtest { <rv_forecast::Backtest>::loss(x0, x1) }
fn f650(x0: rv_forecast::Backtest, x1: impl std::convert::Into<std::string::String>) -> rv_forecast::Backtest { <rv_forecast::Backtest>::benchmark(x0, x1) }
fn f651(x0: rv_forecast::Backtest, x1: f64) -> rv_forecast::Backtest { <rv_forecast::Backtest>::confidence(x0, x1) }
fn f652(x0: rv_forecast::Backtest, x1: u64) -> rv_forecast::Backtest { <rv_forecast::Backtest>::seed(x0, x1) }
fn f653(x0: rv_forecast::Backtest, x1: rv_forecast::Target) -> rv_forecast::Backtest { <rv_forecast::Backtest>::target(x0, x1) }
fn f654(x0: rv_forecast::Backtest, x1: impl std::convert::Into<std::option::Option<rv_data::Events>>) -> rv_forecast::Backtest { <rv_forecast::Backtest>::events(x0, x1) }
fn f655(x0: rv_forecast::Backtest, x1: impl std::convert::Into<std::option::Option<rv_data::ExchangeCalendar>>) -> rv_forecast::Backtest { <rv_forecast::Backtest>::calendar(x0, x1) }
fn f656(x0: rv_forecast::Backtest, x1: std::vec::Vec<rv_data::ListedForecast>) -> rv_forecast::Backtest { <rv_forecast::Backtest>::outside(x0, x1) }
fn f657(x0: &rv_forecast::Backtest) -> rv_forecast::Result<()> { <rv_forecast::Backtest>::check(x0) }
fn f658(x0: &rv_forecast::Backtest, x1: &rv_data::RealizedSeries) -> rv_forecast::Result<rv_forecast::BacktestResult> { <rv_forecast::Backtest>::run(x0, x1) }
fn f659(x0: &rv_forecast::Backtest, x1: &rv_data::RealizedSeries, x2: impl std::ops::Fn(ls_estimation::Progress) -> std::ops::ControlFlow<()> + std::marker::Sync) -> rv_forecast::Result<rv_forecast::BacktestResult> { <rv_forecast::Backtest>::run_with_progress(x0, x1, x2) }
fn f660(x0: &rv_forecast::Backtest, x1: &[&(dyn rv_forecast::Model)], x2: &rv_data::RealizedSeries, x3: impl std::ops::Fn(ls_estimation::Progress) -> std::ops::ControlFlow<()> + std::marker::Sync) -> rv_forecast::Result<rv_forecast::BacktestResult> { <rv_forecast::Backtest>::run_models(x0, x1, x2, x3) }
fn f661(x0: rv_forecast::Backtest) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f662<'de>(x0: rv_forecast::Backtest) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::BacktestResult as _;
fn f663(x0: rv_forecast::BacktestResult) -> () { match x0 { rv_forecast::BacktestResult { scores: y0, paths: y1, .. } => { let _: (rv_forecast::Scoreboard,rv_forecast::Paths,) = (y0,y1,); } } }
fn f664(x0: rv_forecast::BacktestResult) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f665<'de>(x0: rv_forecast::BacktestResult) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Failure as _;
fn f666(x0: rv_forecast::Failure) -> () { match x0 { rv_forecast::Failure { model: y0, message: y1, .. } => { let _: (std::string::String,std::string::String,) = (y0,y1,); } } }
fn f667(x0: rv_forecast::Failure) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f668<'de>(x0: rv_forecast::Failure) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Horizon as _;
fn f669(x0: rv_forecast::Horizon) -> () { match x0 { rv_forecast::Horizon { ahead: y0, scored: y1, models: y2, verdict: y3, .. } => { let _: (usize,usize,std::vec::Vec<rv_forecast::Score>,rv_forecast::Verdict,) = (y0,y1,y2,y3,); } } }
fn f670<'s>(x0: &'s rv_forecast::Horizon, x1: &str) -> std::option::Option<&'s rv_forecast::Score> { <rv_forecast::Horizon>::get(x0, x1) }
fn f671(x0: rv_forecast::Horizon) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f672<'de>(x0: rv_forecast::Horizon) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Panel as _;
fn f673(x0: rv_forecast::Panel) -> () { match x0 { rv_forecast::Panel { series: y0, means: y1, .. } => { let _: (std::vec::Vec<rv_forecast::PanelEntry>,std::vec::Vec<rv_forecast::PanelMean>,) = (y0,y1,); } } }
fn f674<E: std::fmt::Display>(x0: impl std::iter::IntoIterator<Item = (std::string::String, std::result::Result<rv_forecast::Scoreboard, E>)>) -> rv_forecast::Panel { <rv_forecast::Panel>::new(x0) }
fn f675(x0: rv_forecast::Panel) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f676<'de>(x0: rv_forecast::Panel) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::PanelEntry as _;
fn f677(x0: rv_forecast::PanelEntry) -> () { match x0 { rv_forecast::PanelEntry { name: y0, scores: y1, error: y2, .. } => { let _: (std::string::String,std::option::Option<rv_forecast::Scoreboard>,std::option::Option<std::string::String>,) = (y0,y1,y2,); } } }
fn f678(x0: rv_forecast::PanelEntry) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f679<'de>(x0: rv_forecast::PanelEntry) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::PanelMean as _;
fn f680(x0: rv_forecast::PanelMean) -> () { match x0 { rv_forecast::PanelMean { model: y0, ahead: y1, series: y2, relative: y3, wins: y4, coverage: y5, .. } => { let _: (std::string::String,usize,usize,std::option::Option<f64>,usize,f64,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f681(x0: rv_forecast::PanelMean) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f682<'de>(x0: rv_forecast::PanelMean) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Path as _;
fn f683(x0: rv_forecast::Path) -> () { match x0 { rv_forecast::Path { model: y0, ahead: y1, floor: y2, forecast: y3, low: y4, high: y5, value_at_risk: y6, .. } => { let _: (std::string::String,usize,std::option::Option<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<rv_forecast::Losses>,) = (y0,y1,y2,y3,y4,y5,y6,); } } }
fn f684(x0: rv_forecast::Path) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f685<'de>(x0: rv_forecast::Path) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Paths as _;
fn f686(x0: rv_forecast::Paths) -> () { match x0 { rv_forecast::Paths { dates: y0, slots: y1, actual: y2, models: y3, returns: y4, qlike_offset: y5, .. } => { let _: (std::vec::Vec<jiff::civil::Date>,usize,std::vec::Vec<std::option::Option<f64>>,std::vec::Vec<rv_forecast::Path>,std::vec::Vec<std::option::Option<f64>>,f64,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f687<'s>(x0: &'s rv_forecast::Paths, x1: &str, x2: usize) -> std::option::Option<&'s rv_forecast::Path> { <rv_forecast::Paths>::get(x0, x1, x2) }
fn f688(x0: &rv_forecast::Paths, x1: &rv_forecast::Path) -> impl std::iter::Iterator<Item = (jiff::civil::Date, usize, std::option::Option<f64>)> { <rv_forecast::Paths>::targets(x0, x1) }
fn f689(x0: &rv_forecast::Paths, x1: &rv_forecast::Path, x2: rv_forecast::Loss) -> impl std::iter::Iterator<Item = std::option::Option<f64>> { <rv_forecast::Paths>::losses(x0, x1, x2) }
fn f690(x0: rv_forecast::Paths) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f691<'de>(x0: rv_forecast::Paths) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Refit as _;
fn f692(x0: rv_forecast::Refit) -> () { match x0 { rv_forecast::Refit::Never {  } => { let _: () = (); } rv_forecast::Refit::Every { 0: y0 } => { let _: (usize,) = (y0,); } _ => {} } }
fn f693(x0: rv_forecast::Refit) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f694<'de>(x0: rv_forecast::Refit) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::RiskScore as _;
fn f695(x0: rv_forecast::RiskScore) -> () { match x0 { rv_forecast::RiskScore { model: y0, level: y1, days: y2, breached: y3, quantile_loss: y4, coverage_p_value: y5, independence_p_value: y6, .. } => { let _: (std::string::String,f64,usize,f64,f64,f64,f64,) = (y0,y1,y2,y3,y4,y5,y6,); } } }
fn f696(x0: rv_forecast::RiskScore) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f697<'de>(x0: rv_forecast::RiskScore) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Score as _;
fn f698(x0: rv_forecast::Score) -> () { match x0 { rv_forecast::Score { model: y0, qlike: y1, mse: y2, mae: y3, relative: y4, diebold_mariano: y5, set_p_value: y6, in_set: y7, coverage: y8, non_positive: y9, floor: y10, .. } => { let _: (std::string::String,f64,f64,f64,std::option::Option<f64>,std::option::Option<rv_forecast::DieboldMariano>,std::option::Option<f64>,bool,f64,f64,std::option::Option<f64>,) = (y0,y1,y2,y3,y4,y5,y6,y7,y8,y9,y10,); } } }
fn f699(x0: &rv_forecast::Score, x1: rv_forecast::Loss) -> f64 { <rv_forecast::Score>::loss(x0, x1) }
fn f700(x0: rv_forecast::Score) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f701<'de>(x0: rv_forecast::Score) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Scoreboard as _;
fn f702(x0: rv_forecast::Scoreboard) -> () { match x0 { rv_forecast::Scoreboard { slots: y0, train_days: y1, test_days: y2, first_test_date: y3, last_test_date: y4, refit: y5, window: y6, loss: y7, benchmark: y8, level: y9, confidence: y10, horizons: y11, failures: y12, warnings: y13, warning_codes: y14, target: y15, qlike_offset: y16, risk: y17, .. } => { let _: (usize,usize,usize,jiff::civil::Date,jiff::civil::Date,rv_forecast::Refit,rv_forecast::Window,rv_forecast::Loss,std::string::String,f64,f64,std::vec::Vec<rv_forecast::Horizon>,std::vec::Vec<rv_forecast::Failure>,std::vec::Vec<std::string::String>,std::vec::Vec<rv_forecast::WarningCode>,rv_forecast::Target,f64,std::vec::Vec<rv_forecast::RiskScore>,) = (y0,y1,y2,y3,y4,y5,y6,y7,y8,y9,y10,y11,y12,y13,y14,y15,y16,y17,); } } }
fn f703(x0: rv_forecast::Scoreboard) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f704<'de>(x0: rv_forecast::Scoreboard) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Target as _;
fn f705(x0: rv_forecast::Target) -> () { match x0 { rv_forecast::Target::Slot {  } => { let _: () = (); } rv_forecast::Target::Day {  } => { let _: () = (); } _ => {} } }
fn f706(x0: rv_forecast::Target) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f707<'de>(x0: rv_forecast::Target) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Train as _;
fn f708(x0: rv_forecast::Train) -> () { match x0 { rv_forecast::Train::Share { 0: y0 } => { let _: (f64,) = (y0,); } rv_forecast::Train::Days { 0: y0 } => { let _: (usize,) = (y0,); } _ => {} } }
fn f709(x0: rv_forecast::Train) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f710<'de>(x0: rv_forecast::Train) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Verdict as _;
fn f711(x0: rv_forecast::Verdict) -> () { match x0 { rv_forecast::Verdict { best: y0, rival: y1, p_value: y2, significant: y3, text: y4, .. } => { let _: (std::string::String,std::option::Option<std::string::String>,std::option::Option<f64>,bool,std::string::String,) = (y0,y1,y2,y3,y4,); } } }
fn f712(x0: rv_forecast::Verdict) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f713<'de>(x0: rv_forecast::Verdict) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Window as _;
fn f714(x0: rv_forecast::Window) -> () { match x0 { rv_forecast::Window::Expanding {  } => { let _: () = (); } rv_forecast::Window::Rolling {  } => { let _: () = (); } rv_forecast::Window::Days { 0: y0 } => { let _: (usize,) = (y0,); } _ => {} } }
fn f715(x0: rv_forecast::Window) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f716<'de>(x0: rv_forecast::Window) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Estimate as _;
fn f717(x0: rv_forecast::Estimate) -> () { match x0 { rv_forecast::Estimate { forecast: y0, median: y1, low: y2, high: y3, .. } => { let _: (f64,f64,f64,f64,) = (y0,y1,y2,y3,); } } }
fn f718(x0: rv_forecast::Estimate) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f719<'de>(x0: rv_forecast::Estimate) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::ComparedFit as _;
fn f720(x0: rv_forecast::ComparedFit) -> () { match x0 { rv_forecast::ComparedFit { mae: y0, sse: y1, non_positive: y2, fit: y3, predictions: y4, errors: y5, .. } => { let _: (f64,f64,f64,ls_estimation::Fit,std::vec::Vec<f64>,std::vec::Vec<std::option::Option<f64>>,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f721(x0: rv_forecast::ComparedFit) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f722<'de>(x0: rv_forecast::ComparedFit) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Comparison as _;
fn f723(x0: rv_forecast::Comparison) -> () { match x0 { rv_forecast::Comparison { slots: y0, lengths: y1, observations: y2, sslcarma: y3, carma: y4, values: y5, deseasonalised: y6, .. } => { let _: (usize,std::vec::Vec<f64>,usize,rv_forecast::ComparedFit,rv_forecast::ComparedFit,std::vec::Vec<std::option::Option<f64>>,std::vec::Vec<std::option::Option<f64>>,) = (y0,y1,y2,y3,y4,y5,y6,); } } }
fn f724(x0: rv_forecast::Comparison) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f725<'de>(x0: rv_forecast::Comparison) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::compare as _;
fn f726(x0: &[f64], x1: usize, x2: &rv_forecast::CarmaSettings) -> rv_forecast::Result<rv_forecast::Comparison> { rv_forecast::compare(x0, x1, x2) }
use rv_forecast::confidence_set as _;
fn f727(x0: &[impl std::convert::AsRef<[f64]>], x1: usize, x2: u64) -> rv_forecast::Result<std::vec::Vec<f64>> { rv_forecast::confidence_set(x0, x1, x2) }
use rv_forecast::Losses as _;
fn f728(x0: rv_forecast::Losses) -> () { match x0 { rv_forecast::Losses { at_95: y0, at_99: y1, .. } => { let _: (f64,f64,) = (y0,y1,); } } }
fn f729(x0: rv_forecast::Losses) -> [f64; 2] { <rv_forecast::Losses>::both(x0) }
fn f730(x0: rv_forecast::Losses) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f731<'de>(x0: rv_forecast::Losses) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::DieboldMariano as _;
fn f732(x0: rv_forecast::DieboldMariano) -> () { match x0 { rv_forecast::DieboldMariano { statistic: y0, p_value: y1, lags: y2, .. } => { let _: (f64,f64,usize,) = (y0,y1,y2,); } } }
fn f733(x0: rv_forecast::DieboldMariano) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f734<'de>(x0: rv_forecast::DieboldMariano) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::diebold_mariano as _;
fn f735(x0: &[f64], x1: &[f64], x2: usize, x3: usize) -> std::option::Option<rv_forecast::DieboldMariano> { rv_forecast::diebold_mariano(x0, x1, x2, x3) }
use rv_forecast::Error as _;
fn f736(x0: rv_forecast::Error) -> () { match x0 { rv_forecast::Error::Settings { 0: y0 } => { let _: (std::string::String,) = (y0,); } rv_forecast::Error::Data { 0: y0 } => { let _: (std::string::String,) = (y0,); } rv_forecast::Error::Model { 0: y0 } => { let _: (std::string::String,) = (y0,); } rv_forecast::Error::Saved { 0: y0 } => { let _: (std::string::String,) = (y0,); } rv_forecast::Error::Interrupted {  } => { let _: () = (); } _ => {} } }
fn f737(x0: rv_forecast::Error) -> impl std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_forecast::MAX_AHEAD as _;
const fn f738() -> usize { rv_forecast::MAX_AHEAD }
use rv_forecast::Result as _;
use rv_forecast::Closure as _;
fn f739(x0: rv_forecast::Closure) -> () { match x0 { rv_forecast::Closure { date: y0, close: y1, .. } => { let _: (jiff::civil::Date,std::option::Option<jiff::civil::Time>,) = (y0,y1,); } } }
fn f740(x0: rv_forecast::Closure) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f741<'de>(x0: rv_forecast::Closure) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::ComingEvent as _;
fn f742(x0: rv_forecast::ComingEvent) -> () { match x0 { rv_forecast::ComingEvent { event: y0, target: y1, factor: y2, .. } => { let _: (rv_data::Event,rv_forecast::SlotLabel,std::option::Option<f64>,) = (y0,y1,y2,); } } }
fn f743(x0: rv_forecast::ComingEvent) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f744<'de>(x0: rv_forecast::ComingEvent) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::DayForecast as _;
fn f745(x0: rv_forecast::DayForecast) -> () { match x0 { rv_forecast::DayForecast { date: y0, variance: y1, close_to_close: y2, volatility: y3, value_at_risk: y4, expected_shortfall: y5, .. } => { let _: (jiff::civil::Date,rv_forecast::Estimate,std::option::Option<rv_forecast::Estimate>,rv_forecast::Estimate,std::option::Option<rv_forecast::Losses>,std::option::Option<rv_forecast::Losses>,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f746(x0: rv_forecast::DayForecast) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f747<'de>(x0: rv_forecast::DayForecast) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::DayTotal as _;
fn f748(x0: rv_forecast::DayTotal) -> () { match x0 { rv_forecast::DayTotal { date: y0, first_slot: y1, last_slot: y2, variance: y3, volatility: y4, .. } => { let _: (jiff::civil::Date,usize,usize,rv_forecast::Estimate,rv_forecast::Estimate,) = (y0,y1,y2,y3,y4,); } } }
fn f749(x0: rv_forecast::DayTotal) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f750<'de>(x0: rv_forecast::DayTotal) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Forecast as _;
fn f751(x0: rv_forecast::Forecast) -> () { match x0 { rv_forecast::Forecast { model: y0, level: y1, days_per_year: y2, origin: y3, slots: y4, rest_of_day: y5, days: y6, events: y7, closures: y8, warnings: y9, warning_codes: y10, .. } => { let _: (std::string::String,f64,f64,rv_forecast::SlotLabel,std::vec::Vec<rv_forecast::SlotForecast>,rv_forecast::DayTotal,std::vec::Vec<rv_forecast::DayForecast>,std::vec::Vec<rv_forecast::ComingEvent>,std::vec::Vec<rv_forecast::Closure>,std::vec::Vec<std::string::String>,std::vec::Vec<rv_forecast::WarningCode>,) = (y0,y1,y2,y3,y4,y5,y6,y7,y8,y9,y10,); } } }
fn f752(x0: rv_forecast::Forecast) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f753<'de>(x0: rv_forecast::Forecast) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::ForecastOptions as _;
fn f754(x0: rv_forecast::ForecastOptions) -> () { match x0 { rv_forecast::ForecastOptions { .. } => { let _: () = (); } } }
fn f755() -> rv_forecast::ForecastOptions { <rv_forecast::ForecastOptions>::new() }
fn f756(x0: rv_forecast::ForecastOptions, x1: usize) -> rv_forecast::ForecastOptions { <rv_forecast::ForecastOptions>::ahead(x0, x1) }
fn f757(x0: rv_forecast::ForecastOptions, x1: f64) -> rv_forecast::ForecastOptions { <rv_forecast::ForecastOptions>::level(x0, x1) }
fn f758(x0: rv_forecast::ForecastOptions, x1: f64) -> rv_forecast::ForecastOptions { <rv_forecast::ForecastOptions>::days_per_year(x0, x1) }
fn f759(x0: rv_forecast::ForecastOptions, x1: impl std::iter::IntoIterator<Item = jiff::civil::Date>) -> rv_forecast::ForecastOptions { <rv_forecast::ForecastOptions>::holidays(x0, x1) }
fn f760(x0: rv_forecast::ForecastOptions, x1: impl std::convert::Into<std::option::Option<rv_data::ExchangeCalendar>>) -> rv_forecast::ForecastOptions { <rv_forecast::ForecastOptions>::calendar(x0, x1) }
fn f761(x0: rv_forecast::ForecastOptions) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_forecast::SlotForecast as _;
fn f762(x0: rv_forecast::SlotForecast) -> () { match x0 { rv_forecast::SlotForecast { ahead: y0, target: y1, variance: y2, volatility: y3, .. } => { let _: (usize,rv_forecast::SlotLabel,rv_forecast::Estimate,rv_forecast::Estimate,) = (y0,y1,y2,y3,); } } }
fn f763(x0: rv_forecast::SlotForecast) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f764<'de>(x0: rv_forecast::SlotForecast) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::SlotLabel as _;
fn f765(x0: rv_forecast::SlotLabel) -> () { match x0 { rv_forecast::SlotLabel { date: y0, slot: y1, start: y2, end: y3, .. } => { let _: (jiff::civil::Date,usize,std::option::Option<jiff::civil::DateTime>,std::option::Option<jiff::civil::DateTime>,) = (y0,y1,y2,y3,); } } }
fn f766(x0: &rv_forecast::SlotLabel) -> std::option::Option<std::string::String> { <rv_forecast::SlotLabel>::hours(x0) }
fn f767(x0: rv_forecast::SlotLabel) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f768<'de>(x0: rv_forecast::SlotLabel) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Forecaster as _;
fn f769(x0: rv_forecast::Forecaster) -> () { match x0 { rv_forecast::Forecaster { .. } => { let _: () = (); } } }
fn f770(x0: &rv_forecast::ModelSpec, x1: &rv_data::RealizedSeries) -> rv_forecast::Result<rv_forecast::Forecaster> { <rv_forecast::Forecaster>::fit(x0, x1) }
fn f771(x0: &rv_forecast::ModelSpec, x1: &rv_data::RealizedSeries, x2: std::option::Option<&rv_data::Events>) -> rv_forecast::Result<rv_forecast::Forecaster> { <rv_forecast::Forecaster>::fit_with_events(x0, x1, x2) }
fn f772(x0: &mut rv_forecast::Forecaster, x1: &rv_data::Events) -> rv_forecast::Result<()> { <rv_forecast::Forecaster>::set_events(x0, x1) }
fn f773<'s>(x0: &'s rv_forecast::Forecaster) -> &'s rv_forecast::ModelSpec { <rv_forecast::Forecaster>::model(x0) }
fn f774(x0: &rv_forecast::Forecaster) -> usize { <rv_forecast::Forecaster>::slots(x0) }
fn f775(x0: &rv_forecast::Forecaster) -> rv_forecast::SlotLabel { <rv_forecast::Forecaster>::origin(x0) }
fn f776(x0: &mut rv_forecast::Forecaster, x1: &rv_data::RealizedSeries) -> rv_forecast::Result<usize> { <rv_forecast::Forecaster>::update(x0, x1) }
fn f777(x0: &mut rv_forecast::Forecaster) -> rv_forecast::Result<()> { <rv_forecast::Forecaster>::end_day(x0) }
fn f778(x0: &rv_forecast::Forecaster, x1: &rv_forecast::ForecastOptions) -> rv_forecast::Result<rv_forecast::Forecast> { <rv_forecast::Forecaster>::forecast(x0, x1) }
fn f779(x0: &rv_forecast::Forecaster) -> std::string::String { <rv_forecast::Forecaster>::to_json(x0) }
fn f780(x0: &str) -> rv_forecast::Result<rv_forecast::Forecaster> { <rv_forecast::Forecaster>::from_json(x0) }
fn f781(x0: rv_forecast::Forecaster) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_forecast::Loss as _;
fn f782(x0: rv_forecast::Loss) -> () { match x0 { rv_forecast::Loss::Qlike {  } => { let _: () = (); } rv_forecast::Loss::Mse {  } => { let _: () = (); } rv_forecast::Loss::Mae {  } => { let _: () = (); } _ => {} } }
fn f783(x0: rv_forecast::Loss, x1: f64, x2: f64) -> std::option::Option<f64> { <rv_forecast::Loss>::of(x0, x1, x2) }
fn f784(x0: rv_forecast::Loss) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f785<'de>(x0: rv_forecast::Loss) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Progress as _;
use rv_forecast::Form as _;
fn f786(x0: rv_forecast::Form) -> () { match x0 { rv_forecast::Form::Positive {  } => { let _: () = (); } rv_forecast::Form::Linear {  } => { let _: () = (); } rv_forecast::Form::Logarithmic {  } => { let _: () = (); } _ => {} } }
fn f787(x0: rv_forecast::Form) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_forecast::Model as _;
fn f788<'s, This: rv_forecast::Model>(x0: &'s This) -> &'s str { <This as rv_forecast::Model>::name(x0) }
fn f789<This: rv_forecast::Model>(x0: &This, x1: &rv_data::RealizedSeries) -> rv_forecast::Result<std::boxed::Box<(dyn rv_forecast::Predictor)>> { <This as rv_forecast::Model>::fit(x0, x1) }
fn f790<'s, This: rv_forecast::Model>(x0: &'s This) -> std::option::Option<rv_forecast::Refitter<'s>> { <This as rv_forecast::Model>::refitter(x0) }
fn f791() -> () { struct This; impl rv_forecast::Model for This { fn name(self: &This) -> &str { unreachable!() } fn fit(self: &This, _: &rv_data::RealizedSeries) -> rv_forecast::Result<std::boxed::Box<(dyn rv_forecast::Predictor)>> { unreachable!() } } }
fn f792(x0: &dyn rv_forecast::Model) -> () {  }
use rv_forecast::Observation as _;
fn f793(x0: rv_forecast::Observation) -> () { match x0 { rv_forecast::Observation { date: y0, value: y1, log_return: y2, overnight: y3, break_return: y4, range: y5, realized_range: y6, last_range: y7, .. } => { let _: (jiff::civil::Date,f64,f64,f64,f64,f64,f64,f64,) = (y0,y1,y2,y3,y4,y5,y6,y7,); } } }
fn f794(x0: &rv_data::RealizedSeries) -> impl std::iter::ExactSizeIterator<Item = rv_forecast::Observation> + '_ { <rv_forecast::Observation>::all(x0) }
fn f795(x0: rv_forecast::Observation) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_forecast::Predictor as _;
fn f796<This: rv_forecast::Predictor>(x0: &mut This, x1: &rv_forecast::Observation) -> rv_forecast::Result<()> { <This as rv_forecast::Predictor>::update(x0, x1) }
fn f797<This: rv_forecast::Predictor>(x0: &This, x1: &[jiff::civil::Date]) -> std::vec::Vec<f64> { <This as rv_forecast::Predictor>::predict(x0, x1) }
fn f798<This: rv_forecast::Predictor>(x0: &This) -> rv_forecast::Form { <This as rv_forecast::Predictor>::form(x0) }
fn f799<This: rv_forecast::Predictor>(x0: &This) -> bool { <This as rv_forecast::Predictor>::skips_zeros(x0) }
fn f800<This: rv_forecast::Predictor>(x0: &This) -> bool { <This as rv_forecast::Predictor>::includes_night(x0) }
fn f801() -> () { struct This; impl rv_forecast::Predictor for This { fn update(self: &mut This, _: &rv_forecast::Observation) -> rv_forecast::Result<()> { unreachable!() } fn predict(self: &This, _: &[jiff::civil::Date]) -> std::vec::Vec<f64> { unreachable!() } } }
fn f802(x0: &dyn rv_forecast::Predictor) -> () {  }
use rv_forecast::Refitter as _;
use rv_forecast::rv_data as _;
use rv_forecast::CarmaSettings as _;
fn f803(x0: rv_forecast::CarmaSettings) -> () { match x0 { rv_forecast::CarmaSettings { .. } => { let _: () = (); } } }
fn f804() -> rv_forecast::CarmaSettings { <rv_forecast::CarmaSettings>::new() }
fn f805(x0: rv_forecast::CarmaSettings, x1: usize, x2: usize) -> rv_forecast::CarmaSettings { <rv_forecast::CarmaSettings>::order(x0, x1, x2) }
fn f806(x0: rv_forecast::CarmaSettings, x1: &[f64]) -> rv_forecast::CarmaSettings { <rv_forecast::CarmaSettings>::lengths(x0, x1) }
fn f807(x0: rv_forecast::CarmaSettings) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f808<'de>(x0: rv_forecast::CarmaSettings) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::ModelSpec as _;
fn f809(x0: rv_forecast::ModelSpec) -> () { match x0 { rv_forecast::ModelSpec { .. } => { let _: () = (); } } }
fn f810() -> std::vec::Vec<rv_forecast::ModelSpec> { <rv_forecast::ModelSpec>::all() }
fn f811<S: std::convert::AsRef<str>>(x0: impl std::iter::IntoIterator<Item = S>) -> rv_forecast::Result<std::vec::Vec<rv_forecast::ModelSpec>> { <rv_forecast::ModelSpec>::parse_list(x0) }
fn f812(x0: rv_forecast::ModelSpec, x1: rv_forecast::CarmaSettings) -> rv_forecast::ModelSpec { <rv_forecast::ModelSpec>::settings(x0, x1) }
fn f813(x0: &rv_forecast::ModelSpec) -> &'static str { <rv_forecast::ModelSpec>::description(x0) }
fn f814(x0: rv_forecast::ModelSpec) -> impl rv_forecast::Model + serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f815<'de>(x0: rv_forecast::ModelSpec) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::WarningCode as _;
fn f816(x0: rv_forecast::WarningCode) -> () { match x0 { rv_forecast::WarningCode::FewDays {  } => { let _: () = (); } rv_forecast::WarningCode::BeyondCalibration {  } => { let _: () = (); } rv_forecast::WarningCode::RaisedToFloor {  } => { let _: () = (); } rv_forecast::WarningCode::CalendarUnknown {  } => { let _: () = (); } rv_forecast::WarningCode::DaysSkipped {  } => { let _: () = (); } rv_forecast::WarningCode::NewEvent {  } => { let _: () = (); } rv_forecast::WarningCode::ImplausibleScale {  } => { let _: () = (); } _ => {} } }
fn f817(x0: rv_forecast::WarningCode) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f818<'de>(x0: rv_forecast::WarningCode) -> impl serde::Deserialize<'de> { x0 }
use semilevy_process::CompoundPoisson as _;
fn f819<J>(x0: semilevy_process::CompoundPoisson<J>) -> () { match x0 { semilevy_process::CompoundPoisson { .. } => { let _: () = (); } } }
fn f820<J: semilevy_process::JumpLaw>(x0: semilevy_process::PeriodicPoisson, x1: J) -> semilevy_process::CompoundPoisson<J> { <semilevy_process::CompoundPoisson<J>>::new(x0, x1) }
fn f821<J: semilevy_process::JumpLaw>(x0: semilevy_process::CompoundPoisson<J>, x1: f64) -> std::result::Result<semilevy_process::CompoundPoisson<J>, semilevy_process::Error> { <semilevy_process::CompoundPoisson<J>>::with_drift(x0, x1) }
fn f822<'s, J: semilevy_process::JumpLaw>(x0: &'s semilevy_process::CompoundPoisson<J>) -> &'s semilevy_process::PeriodicPoisson { <semilevy_process::CompoundPoisson<J>>::arrivals(x0) }
fn f823<'s, J: semilevy_process::JumpLaw>(x0: &'s semilevy_process::CompoundPoisson<J>) -> &'s J { <semilevy_process::CompoundPoisson<J>>::law(x0) }
fn f824<J: semilevy_process::JumpLaw>(x0: &semilevy_process::CompoundPoisson<J>) -> f64 { <semilevy_process::CompoundPoisson<J>>::drift(x0) }
fn f825<J: semilevy_process::JumpLaw>(x0: &semilevy_process::CompoundPoisson<J>, x1: f64) -> f64 { <semilevy_process::CompoundPoisson<J>>::mean(x0, x1) }
fn f826<J: semilevy_process::JumpLaw>(x0: &semilevy_process::CompoundPoisson<J>, x1: f64) -> f64 { <semilevy_process::CompoundPoisson<J>>::variance(x0, x1) }
fn f827<J: semilevy_process::JumpLaw, R: rand::Rng + ?std::marker::Sized>(x0: &semilevy_process::CompoundPoisson<J>, x1: f64, x2: f64, x3: &mut R) -> std::result::Result<impl std::iter::Iterator<Item = semilevy_process::Jump>, semilevy_process::Error> { <semilevy_process::CompoundPoisson<J>>::jumps(x0, x1, x2, x3) }
fn f828<J: semilevy_process::JumpLaw, R: rand::Rng + ?std::marker::Sized>(x0: &semilevy_process::CompoundPoisson<J>, x1: f64, x2: f64, x3: &mut R) -> std::result::Result<semilevy_process::Path, semilevy_process::Error> { <semilevy_process::CompoundPoisson<J>>::path(x0, x1, x2, x3) }
fn f829<J>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::marker::Send where J: std::marker::Send { x0 }
fn f830<J>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::marker::Sync where J: std::marker::Sync { x0 }
fn f831<J>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::marker::Unpin where J: std::marker::Unpin { x0 }
fn f832<J>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::panic::UnwindSafe where J: std::panic::UnwindSafe { x0 }
fn f833<J>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::panic::RefUnwindSafe where J: std::panic::RefUnwindSafe { x0 }
fn f834<J: std::fmt::Debug>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::fmt::Debug { x0 }
fn f835<J: std::clone::Clone>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::clone::Clone { x0 }
fn f836<J: std::cmp::PartialEq>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::cmp::PartialEq { x0 }
use semilevy_process::Jump as _;
fn f837(x0: semilevy_process::Jump) -> () { match x0 { semilevy_process::Jump { time: y0, size: y1 } => { let _: (f64,f64,) = (y0,y1,); } } }
fn f838(x0: semilevy_process::Jump) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Path as _;
fn f839(x0: semilevy_process::Path) -> () { match x0 { semilevy_process::Path { .. } => { let _: () = (); } } }
fn f840<'s>(x0: &'s semilevy_process::Path) -> &'s [semilevy_process::Jump] { <semilevy_process::Path>::jumps(x0) }
fn f841(x0: &semilevy_process::Path, x1: f64, x2: f64) -> f64 { <semilevy_process::Path>::increment(x0, x1, x2) }
fn f842(x0: semilevy_process::Path) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Error as _;
fn f843(x0: semilevy_process::Error) -> () { match x0 { semilevy_process::Error::NoPieces {  } => { let _: () = (); } semilevy_process::Error::Parameter { name: y0, value: y1, requirement: y2 } => { let _: (std::string::String,f64,&'static str,) = (y0,y1,y2,); } semilevy_process::Error::RateCount { pieces: y0, rates: y1 } => { let _: (usize,usize,) = (y0,y1,); } semilevy_process::Error::Interval { from: y0, to: y1 } => { let _: (f64,f64,) = (y0,y1,); } semilevy_process::Error::TooManyJumps { expected: y0, limit: y1 } => { let _: (f64,f64,) = (y0,y1,); } semilevy_process::Error::UnknownLaw { text: y0 } => { let _: (std::string::String,) = (y0,); } semilevy_process::Error::UnknownDriver { text: y0, known: y1 } => { let _: (std::string::String,std::string::String,) = (y0,y1,); } _ => {} } }
fn f844(x0: semilevy_process::Error) -> impl std::clone::Clone + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Jumps as _;
fn f845(x0: semilevy_process::Jumps) -> () { match x0 { semilevy_process::Jumps::Exponential { 0: y0 } => { let _: (semilevy_process::Exponential,) = (y0,); } semilevy_process::Jumps::Gamma { 0: y0 } => { let _: (semilevy_process::Gamma,) = (y0,); } semilevy_process::Jumps::LogNormal { 0: y0 } => { let _: (semilevy_process::LogNormal,) = (y0,); } semilevy_process::Jumps::Normal { 0: y0 } => { let _: (semilevy_process::Normal,) = (y0,); } semilevy_process::Jumps::Constant { 0: y0 } => { let _: (semilevy_process::Constant,) = (y0,); } _ => {} } }
fn f846() -> semilevy_process::Jumps { <semilevy_process::Jumps>::standard_normal() }
fn f847(x0: &semilevy_process::Jumps, x1: f64) -> std::result::Result<semilevy_process::Jumps, semilevy_process::Error> { <semilevy_process::Jumps>::scaled(x0, x1) }
fn f848(x0: &impl semilevy_process::JumpLaw) -> std::result::Result<semilevy_process::Jumps, semilevy_process::Error> { <semilevy_process::Jumps>::matching(x0) }
fn f849(x0: &semilevy_process::Jumps) -> std::option::Option<f64> { <semilevy_process::Jumps>::shape(x0) }
fn f850(x0: &semilevy_process::Jumps, x1: f64) -> std::result::Result<semilevy_process::Jumps, semilevy_process::Error> { <semilevy_process::Jumps>::with_shape(x0, x1) }
fn f851(x0: semilevy_process::Jumps) -> impl semilevy_process::JumpLaw + serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f852<'de>(x0: semilevy_process::Jumps) -> impl serde::Deserialize<'de> { x0 }
use semilevy_process::DriverKind as _;
fn f853(x0: semilevy_process::DriverKind) -> () { match x0 { semilevy_process::DriverKind::Poisson {  } => { let _: () = (); } semilevy_process::DriverKind::Brownian {  } => { let _: () = (); } semilevy_process::DriverKind::Gamma {  } => { let _: () = (); } semilevy_process::DriverKind::InverseGaussian {  } => { let _: () = (); } semilevy_process::DriverKind::Nig {  } => { let _: () = (); } _ => {} } }
fn f854(x0: semilevy_process::DriverKind) -> bool { <semilevy_process::DriverKind>::has_infinite_activity(x0) }
fn f855(x0: semilevy_process::DriverKind) -> &'static str { <semilevy_process::DriverKind>::name(x0) }
fn f856(x0: semilevy_process::DriverKind) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f857<'de>(x0: semilevy_process::DriverKind) -> impl serde::Deserialize<'de> { x0 }
use semilevy_process::Constant as _;
fn f858(x0: semilevy_process::Constant) -> () { match x0 { semilevy_process::Constant { .. } => { let _: () = (); } } }
fn f859(x0: f64) -> std::result::Result<semilevy_process::Constant, semilevy_process::Error> { <semilevy_process::Constant>::new(x0) }
fn f860(x0: semilevy_process::Constant) -> impl semilevy_process::JumpLaw + serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Exponential as _;
fn f861(x0: semilevy_process::Exponential) -> () { match x0 { semilevy_process::Exponential { .. } => { let _: () = (); } } }
fn f862(x0: f64) -> std::result::Result<semilevy_process::Exponential, semilevy_process::Error> { <semilevy_process::Exponential>::new(x0) }
fn f863(x0: &semilevy_process::Exponential) -> f64 { <semilevy_process::Exponential>::rate(x0) }
fn f864(x0: semilevy_process::Exponential) -> impl semilevy_process::JumpLaw + serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Gamma as _;
fn f865(x0: semilevy_process::Gamma) -> () { match x0 { semilevy_process::Gamma { .. } => { let _: () = (); } } }
fn f866(x0: f64, x1: f64) -> std::result::Result<semilevy_process::Gamma, semilevy_process::Error> { <semilevy_process::Gamma>::new(x0, x1) }
fn f867(x0: &semilevy_process::Gamma) -> f64 { <semilevy_process::Gamma>::shape(x0) }
fn f868(x0: &semilevy_process::Gamma) -> f64 { <semilevy_process::Gamma>::rate(x0) }
fn f869(x0: semilevy_process::Gamma) -> impl semilevy_process::JumpLaw + serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::JumpLaw as _;
fn f870<This: semilevy_process::JumpLaw>(x0: &This) -> f64 { <This as semilevy_process::JumpLaw>::mean(x0) }
fn f871<This: semilevy_process::JumpLaw>(x0: &This) -> f64 { <This as semilevy_process::JumpLaw>::second_moment(x0) }
fn f872<This: semilevy_process::JumpLaw>(x0: &This) -> bool { <This as semilevy_process::JumpLaw>::is_non_negative(x0) }
fn f873<R: rand::Rng + ?std::marker::Sized, This: semilevy_process::JumpLaw>(x0: &This, x1: &mut R) -> f64 { <This as semilevy_process::JumpLaw>::sample(x0, x1) }
fn f874() -> () { struct This; impl semilevy_process::JumpLaw for This { fn mean(self: &This) -> f64 { unreachable!() } fn second_moment(self: &This) -> f64 { unreachable!() } fn is_non_negative(self: &This) -> bool { unreachable!() } fn sample<R: rand::Rng + ?std::marker::Sized>(self: &This, _: &mut R) -> f64 { unreachable!() } } }
use semilevy_process::LogNormal as _;
fn f875(x0: semilevy_process::LogNormal) -> () { match x0 { semilevy_process::LogNormal { .. } => { let _: () = (); } } }
fn f876(x0: f64, x1: f64) -> std::result::Result<semilevy_process::LogNormal, semilevy_process::Error> { <semilevy_process::LogNormal>::new(x0, x1) }
fn f877(x0: &semilevy_process::LogNormal) -> f64 { <semilevy_process::LogNormal>::mu(x0) }
fn f878(x0: &semilevy_process::LogNormal) -> f64 { <semilevy_process::LogNormal>::sigma(x0) }
fn f879(x0: semilevy_process::LogNormal) -> impl semilevy_process::JumpLaw + serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Normal as _;
fn f880(x0: semilevy_process::Normal) -> () { match x0 { semilevy_process::Normal { .. } => { let _: () = (); } } }
fn f881(x0: f64, x1: f64) -> std::result::Result<semilevy_process::Normal, semilevy_process::Error> { <semilevy_process::Normal>::new(x0, x1) }
fn f882(x0: &semilevy_process::Normal) -> f64 { <semilevy_process::Normal>::std_dev(x0) }
fn f883(x0: semilevy_process::Normal) -> impl semilevy_process::JumpLaw + serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::InfiniteActivity as _;
fn f884(x0: semilevy_process::InfiniteActivity) -> () { match x0 { semilevy_process::InfiniteActivity { .. } => { let _: () = (); } } }
fn f885(x0: semilevy_process::DriverKind, x1: &impl semilevy_process::JumpLaw) -> std::result::Result<semilevy_process::InfiniteActivity, semilevy_process::Error> { <semilevy_process::InfiniteActivity>::new(x0, x1) }
fn f886(x0: &semilevy_process::InfiniteActivity) -> [f64; 4] { <semilevy_process::InfiniteActivity>::cumulants(x0) }
fn f887<R: rand::Rng + ?std::marker::Sized>(x0: &semilevy_process::InfiniteActivity, x1: f64, x2: &mut R) -> f64 { <semilevy_process::InfiniteActivity>::increment(x0, x1, x2) }
fn f888(x0: semilevy_process::InfiniteActivity) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Overlap as _;
fn f889(x0: semilevy_process::Overlap) -> () { match x0 { semilevy_process::Overlap { piece: y0, start: y1, end: y2 } => { let _: (usize,f64,f64,) = (y0,y1,y2,); } } }
fn f890(x0: semilevy_process::Overlap) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Partition as _;
fn f891(x0: semilevy_process::Partition) -> () { match x0 { semilevy_process::Partition { .. } => { let _: () = (); } } }
fn f892(x0: &[f64]) -> std::result::Result<semilevy_process::Partition, semilevy_process::Error> { <semilevy_process::Partition>::new(x0) }
fn f893<'s>(x0: &'s semilevy_process::Partition) -> &'s [f64] { <semilevy_process::Partition>::lengths(x0) }
fn f894<'s>(x0: &'s semilevy_process::Partition) -> &'s [f64] { <semilevy_process::Partition>::edges(x0) }
fn f895(x0: &semilevy_process::Partition) -> usize { <semilevy_process::Partition>::pieces(x0) }
fn f896(x0: &semilevy_process::Partition) -> f64 { <semilevy_process::Partition>::period(x0) }
fn f897(x0: &semilevy_process::Partition, x1: f64) -> usize { <semilevy_process::Partition>::piece_at(x0, x1) }
fn f898(x0: &semilevy_process::Partition, x1: f64, x2: f64) -> std::result::Result<impl std::iter::Iterator<Item = semilevy_process::Overlap>, semilevy_process::Error> { <semilevy_process::Partition>::overlaps(x0, x1, x2) }
fn f899(x0: semilevy_process::Partition) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::PeriodicPoisson as _;
fn f900(x0: semilevy_process::PeriodicPoisson) -> () { match x0 { semilevy_process::PeriodicPoisson { .. } => { let _: () = (); } } }
fn f901(x0: semilevy_process::Partition, x1: &[f64]) -> std::result::Result<semilevy_process::PeriodicPoisson, semilevy_process::Error> { <semilevy_process::PeriodicPoisson>::new(x0, x1) }
fn f902<'s>(x0: &'s semilevy_process::PeriodicPoisson) -> &'s semilevy_process::Partition { <semilevy_process::PeriodicPoisson>::partition(x0) }
fn f903<'s>(x0: &'s semilevy_process::PeriodicPoisson) -> &'s [f64] { <semilevy_process::PeriodicPoisson>::rates(x0) }
fn f904(x0: &semilevy_process::PeriodicPoisson) -> f64 { <semilevy_process::PeriodicPoisson>::total_rate(x0) }
fn f905(x0: &semilevy_process::PeriodicPoisson) -> impl std::iter::Iterator<Item = f64> { <semilevy_process::PeriodicPoisson>::intensities(x0) }
fn f906(x0: &semilevy_process::PeriodicPoisson, x1: f64) -> f64 { <semilevy_process::PeriodicPoisson>::intensity(x0, x1) }
fn f907(x0: &semilevy_process::PeriodicPoisson, x1: f64) -> f64 { <semilevy_process::PeriodicPoisson>::cumulative(x0, x1) }
fn f908<R: rand::Rng + ?std::marker::Sized>(x0: &semilevy_process::PeriodicPoisson, x1: f64, x2: f64, x3: &mut R) -> std::result::Result<impl std::iter::Iterator<Item = f64>, semilevy_process::Error> { <semilevy_process::PeriodicPoisson>::arrivals(x0, x1, x2, x3) }
fn f909(x0: semilevy_process::PeriodicPoisson) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::rand as _;
use sslcarma_figures::chart as _;
use sslcarma_figures::number as _;
use sslcarma_figures::Error as _;
fn f910(x0: sslcarma_figures::Error) -> () { match x0 { sslcarma_figures::Error::Settings { 0: y0 } => { let _: (std::string::String,) = (y0,); } sslcarma_figures::Error::Interrupted {  } => { let _: () = (); } sslcarma_figures::Error::Model { 0: y0 } => { let _: (carma_statespace::Error,) = (y0,); } sslcarma_figures::Error::Estimation { 0: y0 } => { let _: (ls_estimation::Error,) = (y0,); } sslcarma_figures::Error::Io { 0: y0 } => { let _: (std::io::Error,) = (y0,); } _ => {} } }
fn f911(x0: sslcarma_figures::Error) -> impl std::convert::From<carma_statespace::Error> + std::convert::From<ls_estimation::Error> + std::convert::From<std::io::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin { x0 }
use sslcarma_figures::StudyReport as _;
fn f912(x0: sslcarma_figures::StudyReport) -> () { match x0 { sslcarma_figures::StudyReport { .. } => { let _: () = (); } } }
fn f913(x0: &ls_estimation::Study, x1: std::vec::Vec<ls_estimation::Replication>) -> std::result::Result<sslcarma_figures::StudyReport, sslcarma_figures::Error> { <sslcarma_figures::StudyReport>::new(x0, x1) }
fn f914<'s>(x0: &'s sslcarma_figures::StudyReport) -> &'s ls_estimation::StudySummary { <sslcarma_figures::StudyReport>::summary(x0) }
fn f915(x0: &sslcarma_figures::StudyReport) -> std::string::String { <sslcarma_figures::StudyReport>::markdown(x0) }
fn f916(x0: &sslcarma_figures::StudyReport) -> std::string::String { <sslcarma_figures::StudyReport>::latex(x0) }
fn f917(x0: &sslcarma_figures::StudyReport) -> std::string::String { <sslcarma_figures::StudyReport>::table_csv(x0) }
fn f918(x0: &sslcarma_figures::StudyReport) -> std::string::String { <sslcarma_figures::StudyReport>::estimates_csv(x0) }
fn f919(x0: &sslcarma_figures::StudyReport) -> std::string::String { <sslcarma_figures::StudyReport>::path_svg(x0) }
fn f920(x0: &sslcarma_figures::StudyReport) -> std::string::String { <sslcarma_figures::StudyReport>::distributions_svg(x0) }
fn f921(x0: &sslcarma_figures::StudyReport) -> std::vec::Vec<(&'static str, std::string::String)> { <sslcarma_figures::StudyReport>::files(x0) }
fn f922(x0: sslcarma_figures::StudyReport) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use sslcarma_linalg::dense as _;
use sslcarma_linalg::dense::dot as _;
fn f923(x0: &[f64], x1: &[f64]) -> f64 { sslcarma_linalg::dense::dot(x0, x1) }
use sslcarma_linalg::dense::apply as _;
fn f924(x0: &[f64], x1: &[f64]) -> impl std::iter::Iterator<Item = f64> { sslcarma_linalg::dense::apply(x0, x1) }
use sslcarma_linalg::dense::quadratic as _;
fn f925(x0: &[f64], x1: &[f64]) -> f64 { sslcarma_linalg::dense::quadratic(x0, x1) }
use sslcarma_linalg::dense::assign as _;
fn f926(x0: &mut [f64], x1: impl std::iter::Iterator<Item = f64>) -> () { sslcarma_linalg::dense::assign(x0, x1) }
use sslcarma_linalg::dense::add_scaled as _;
fn f927(x0: &mut [f64], x1: f64, x2: &[f64]) -> () { sslcarma_linalg::dense::add_scaled(x0, x1, x2) }
use sslcarma_linalg::dense::add_outer as _;
fn f928(x0: &mut [f64], x1: f64, x2: &[f64]) -> () { sslcarma_linalg::dense::add_outer(x0, x1, x2) }
use sslcarma_linalg::dense::sandwich as _;
fn f929(x0: &[f64], x1: &mut [f64], x2: &mut [f64]) -> () { sslcarma_linalg::dense::sandwich(x0, x1, x2) }
use sslcarma_linalg::dense::transpose as _;
fn f930(x0: &[f64]) -> std::vec::Vec<f64> { sslcarma_linalg::dense::transpose(x0) }
use sslcarma_linalg::dense::product as _;
fn f931(x0: &[f64], x1: &[f64]) -> std::vec::Vec<f64> { sslcarma_linalg::dense::product(x0, x1) }
use sslcarma_linalg::dense::diagonal as _;
fn f932(x0: &[f64]) -> impl std::iter::Iterator<Item = f64> { sslcarma_linalg::dense::diagonal(x0) }
use sslcarma_linalg::dense::agree as _;
fn f933(x0: &[f64], x1: &[f64], x2: f64) -> bool { sslcarma_linalg::dense::agree(x0, x1, x2) }
use sslcarma_linalg::dense::root as _;
fn f934(x0: &[f64]) -> std::vec::Vec<f64> { sslcarma_linalg::dense::root(x0) }
use sslcarma_linalg::dense::is_covariance as _;
fn f935(x0: &[f64]) -> bool { sslcarma_linalg::dense::is_covariance(x0) }
use sslcarma_linalg::dot as _;
fn f936(x0: &[f64], x1: &[f64]) -> f64 { sslcarma_linalg::dot(x0, x1) }
use sslcarma_linalg::MAX_SIZE as _;
const fn f937() -> usize { sslcarma_linalg::MAX_SIZE }
use sslcarma_linalg::Matrix as _;
fn f938<const R: usize, const C: usize>(x0: sslcarma_linalg::Matrix<R, C>) -> () { match x0 { sslcarma_linalg::Matrix { 0: y0 } => { let _: ([[f64; C]; R],) = (y0,); } } }
const fn f939<const R: usize, const C: usize>() -> sslcarma_linalg::Matrix<R, C> { <sslcarma_linalg::Matrix<R, C>>::ZERO }
fn f940<const R: usize, const C: usize>(x0: impl std::ops::Fn(usize, usize) -> f64) -> sslcarma_linalg::Matrix<R, C> { <sslcarma_linalg::Matrix<R, C>>::from_fn(x0) }
fn f941<const R: usize, const C: usize>(x0: &sslcarma_linalg::Matrix<R, C>) -> sslcarma_linalg::Matrix<C, R> { <sslcarma_linalg::Matrix<R, C>>::transpose(x0) }
fn f942<const R: usize, const C: usize, const K: usize>(x0: &sslcarma_linalg::Matrix<R, C>, x1: &sslcarma_linalg::Matrix<C, K>) -> sslcarma_linalg::Matrix<R, K> { <sslcarma_linalg::Matrix<R, C>>::product(x0, x1) }
fn f943<const P: usize>(x0: &[f64]) -> sslcarma_linalg::Matrix<P, 1> { <sslcarma_linalg::Matrix<P, 1>>::padded(x0) }
fn f944<const P: usize>(x0: sslcarma_linalg::Matrix<P, 1>, x1: sslcarma_linalg::Matrix<P, 1>) -> sslcarma_linalg::Matrix<P> { <sslcarma_linalg::Matrix<P, 1>>::outer(x0, x1) }
fn f945<const P: usize>(x0: usize) -> sslcarma_linalg::Matrix<P> { <sslcarma_linalg::Matrix<P>>::identity(x0) }
fn f946<const P: usize>(x0: &[f64], x1: usize) -> sslcarma_linalg::Matrix<P> { <sslcarma_linalg::Matrix<P>>::load(x0, x1) }
fn f947<const P: usize>(x0: &sslcarma_linalg::Matrix<P>, x1: &mut std::vec::Vec<f64>, x2: usize) -> () { <sslcarma_linalg::Matrix<P>>::store(x0, x1, x2) }
fn f948<const P: usize>(x0: sslcarma_linalg::Matrix<P>) -> sslcarma_linalg::Matrix<P> { <sslcarma_linalg::Matrix<P>>::plus_transpose(x0) }
fn f949<const P: usize>(x0: &sslcarma_linalg::Matrix<P>, x1: &sslcarma_linalg::Matrix<P>) -> sslcarma_linalg::Matrix<P> { <sslcarma_linalg::Matrix<P>>::sandwich(x0, x1) }
fn f950<const R: usize, const C: usize>(x0: sslcarma_linalg::Matrix<R, C>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::ops::Add + std::ops::AddAssign + std::ops::Deref + std::ops::Mul<f64> + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f951<const R: usize, const C: usize, const K: usize>(x0: sslcarma_linalg::Matrix<R, C>) -> impl std::ops::Mul<sslcarma_linalg::Matrix<C, K>> { x0 }
use sslcarma_linalg::Vector as _;
use sslcarma_linalg::solve_lyapunov as _;
fn f952<S>(x0: S, x1: impl std::ops::Fn(&S) -> &[f64], x2: impl std::ops::FnMut(&S) -> S) -> std::option::Option<S> { sslcarma_linalg::solve_lyapunov(x0, x1, x2) }
use sslcarma_linalg::with_size as _;
use sslcarma_report::Analysis as _;
fn f953(x0: sslcarma_report::Analysis) -> () { match x0 { sslcarma_report::Analysis { .. } => { let _: () = (); } } }
fn f954<'s>(x0: &'s sslcarma_report::Analysis) -> std::result::Result<&'s rv_forecast::Forecast, &'s str> { <sslcarma_report::Analysis>::forecast(x0) }
fn f955<'s>(x0: &'s sslcarma_report::Analysis) -> std::result::Result<&'s rv_forecast::BacktestResult, &'s str> { <sslcarma_report::Analysis>::backtest(x0) }
fn f956<'s>(x0: &'s sslcarma_report::Analysis) -> std::result::Result<&'s rv_forecast::Comparison, &'s str> { <sslcarma_report::Analysis>::comparison(x0) }
fn f957(x0: &sslcarma_report::Analysis) -> bool { <sslcarma_report::Analysis>::is_synthetic(x0) }
fn f958<'s>(x0: &'s sslcarma_report::Analysis) -> std::vec::Vec<(&'static str, &'s str)> { <sslcarma_report::Analysis>::unavailable(x0) }
fn f959(x0: &sslcarma_report::Analysis) -> std::string::String { <sslcarma_report::Analysis>::html(x0) }
fn f960(x0: sslcarma_report::Analysis) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use sslcarma_report::Analyzer as _;
fn f961(x0: sslcarma_report::Analyzer) -> () { match x0 { sslcarma_report::Analyzer { .. } => { let _: () = (); } } }
fn f962() -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::new() }
fn f963(x0: sslcarma_report::Analyzer, x1: impl std::convert::Into<std::string::String>) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::title(x0, x1) }
fn f964(x0: sslcarma_report::Analyzer, x1: bool) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::synthetic(x0, x1) }
fn f965(x0: sslcarma_report::Analyzer, x1: rv_data::Measure) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::measure(x0, x1) }
fn f966(x0: sslcarma_report::Analyzer, x1: rv_forecast::ModelSpec) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::model(x0, x1) }
fn f967(x0: sslcarma_report::Analyzer, x1: impl std::iter::IntoIterator<Item = rv_forecast::ModelSpec>) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::models(x0, x1) }
fn f968(x0: sslcarma_report::Analyzer, x1: &[f64]) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::lengths(x0, x1) }
fn f969(x0: sslcarma_report::Analyzer, x1: usize, x2: usize) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::order(x0, x1, x2) }
fn f970(x0: sslcarma_report::Analyzer, x1: rv_forecast::Train) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::train(x0, x1) }
fn f971(x0: sslcarma_report::Analyzer, x1: rv_forecast::Refit) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::refit(x0, x1) }
fn f972(x0: sslcarma_report::Analyzer, x1: usize) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::ahead(x0, x1) }
fn f973(x0: sslcarma_report::Analyzer, x1: f64) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::level(x0, x1) }
fn f974(x0: sslcarma_report::Analyzer, x1: impl std::iter::IntoIterator<Item = jiff::civil::Date>) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::holidays(x0, x1) }
fn f975(x0: sslcarma_report::Analyzer, x1: impl std::convert::Into<std::option::Option<rv_data::ExchangeCalendar>>) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::calendar(x0, x1) }
fn f976(x0: sslcarma_report::Analyzer, x1: impl std::convert::Into<std::option::Option<rv_data::Events>>) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::events(x0, x1) }
fn f977(x0: sslcarma_report::Analyzer, x1: f64) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::days_per_year(x0, x1) }
fn f978(x0: &sslcarma_report::Analyzer) -> std::result::Result<(), sslcarma_figures::Error> { <sslcarma_report::Analyzer>::check(x0) }
fn f979(x0: &sslcarma_report::Analyzer, x1: &rv_data::RealizedSeries, x2: std::option::Option<&rv_data::Summary>) -> std::result::Result<sslcarma_report::Analysis, sslcarma_figures::Error> { <sslcarma_report::Analyzer>::run(x0, x1, x2) }
fn f980(x0: &sslcarma_report::Analyzer, x1: &rv_data::RealizedSeries, x2: std::option::Option<&rv_data::Summary>, x3: impl std::ops::Fn(ls_estimation::Progress) -> std::ops::ControlFlow<()> + std::marker::Sync) -> std::result::Result<sslcarma_report::Analysis, sslcarma_figures::Error> { <sslcarma_report::Analyzer>::run_with_progress(x0, x1, x2, x3) }
fn f981(x0: sslcarma_report::Analyzer) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use sslcarma_report::FitPage as _;
fn f982<'a>(x0: sslcarma_report::FitPage<'a>) -> () { match x0 { sslcarma_report::FitPage { title: y0, name: y1, fit: y2, sample: y3, shift: y4, diagnostics: y5, notes: y6, .. } => { let _: (&'a str,&'a str,&'a ls_estimation::Fit,&'a ls_estimation::Sample<'a>,f64,&'a ls_estimation::Diagnostics,&'a [std::string::String],) = (y0,y1,y2,y3,y4,y5,y6,); } } }
fn f983(x0: sslcarma_report::FitPage<'_>) -> std::result::Result<std::string::String, ls_estimation::Error> { <sslcarma_report::FitPage<'_>>::html(x0) }
fn f984<'a>(x0: &'a ls_estimation::Fit, x1: &'a ls_estimation::Sample<'a>, x2: &'a ls_estimation::Diagnostics) -> sslcarma_report::FitPage<'a> { <sslcarma_report::FitPage<'a>>::new(x0, x1, x2) }
fn f985<'a>(x0: sslcarma_report::FitPage<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use sslcarma_report::Series as _;
fn f986<'a>(x0: sslcarma_report::Series<'a>) -> () { match x0 { sslcarma_report::Series { .. } => { let _: () = (); } } }
fn f987(x0: sslcarma_report::Series<'_>, x1: &carma_statespace::Model, x2: &ls_estimation::FilterRequest, x3: &ls_estimation::Job<'_>) -> std::result::Result<sslcarma_report::SeriesFilter, ls_estimation::Error> { <sslcarma_report::Series<'_>>::filter(x0, x1, x2, x3) }
fn f988<'a>(x0: sslcarma_report::Series<'a>, x1: &ls_estimation::FitRequest, x2: &ls_estimation::Job<'_>) -> std::result::Result<sslcarma_report::SeriesFit<'a>, ls_estimation::Error> { <sslcarma_report::Series<'a>>::fit(x0, x1, x2) }
fn f989(x0: &carma_statespace::Model) -> std::result::Result<rv_data::SeriesReader, rv_data::Error> { <sslcarma_report::Series<'_>>::reader_for(x0) }
fn f990<'a>(x0: sslcarma_report::Series<'a>) -> impl std::clone::Clone + std::convert::From<ls_estimation::Sample<'a>> + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f991(x0: sslcarma_report::Series<'_>) -> impl std::convert::From<rv_data::Observations> { x0 }
use sslcarma_report::SeriesFilter as _;
fn f992(x0: sslcarma_report::SeriesFilter) -> () { match x0 { sslcarma_report::SeriesFilter { report: y0, forecast_times: y1, values: y2, .. } => { let _: (ls_estimation::FilterReport,std::vec::Vec<sslcarma_report::Stamp>,std::vec::Vec<f64>,) = (y0,y1,y2,); } } }
fn f993(x0: &sslcarma_report::SeriesFilter, x1: f64) -> sslcarma_report::Stamp { <sslcarma_report::SeriesFilter>::stamp(x0, x1) }
fn f994(x0: sslcarma_report::SeriesFilter) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use sslcarma_report::SeriesFit as _;
fn f995<'a>(x0: sslcarma_report::SeriesFit<'a>) -> () { match x0 { sslcarma_report::SeriesFit { name: y0, report: y1, .. } => { let _: (std::string::String,ls_estimation::FitReport<'a>,) = (y0,y1,); } } }
fn f996<'a>(x0: &'a sslcarma_report::SeriesFit<'_>, x1: &'a str, x2: &'a [std::string::String]) -> sslcarma_report::FitPage<'a> { <sslcarma_report::SeriesFit<'_>>::page(x0, x1, x2) }
fn f997<'a>(x0: sslcarma_report::SeriesFit<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use sslcarma_report::Stamp as _;
fn f998(x0: sslcarma_report::Stamp) -> () { match x0 { sslcarma_report::Stamp::Date { 0: y0 } => { let _: (std::string::String,) = (y0,); } sslcarma_report::Stamp::Number { 0: y0 } => { let _: (f64,) = (y0,); } } }
fn f999(x0: sslcarma_report::Stamp) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use sslcarma_report::Error as _;
use sslcarma_report::StudyReport as _;
use sslcarma_report::SyntheticPrices as _;
fn f1000<'a>(x0: sslcarma_report::SyntheticPrices<'a>) -> () { match x0 { sslcarma_report::SyntheticPrices { .. } => { let _: () = (); } } }
fn f1001<'a>(x0: &'a carma_statespace::Model, x1: usize, x2: u64) -> std::result::Result<sslcarma_report::SyntheticPrices<'a>, sslcarma_figures::Error> { <sslcarma_report::SyntheticPrices<'a>>::new(x0, x1, x2) }
fn f1002<'a>(x0: &sslcarma_report::SyntheticPrices<'a>, x1: impl std::io::Write) -> std::result::Result<(), sslcarma_figures::Error> { <sslcarma_report::SyntheticPrices<'a>>::write_csv(x0, x1) }
fn f1003<'a>(x0: sslcarma_report::SyntheticPrices<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use sslcarma_report::carma_statespace as _;
use sslcarma_report::ls_estimation as _;
use sslcarma_report::rv_data as _;
use sslcarma_report::rv_forecast as _;
