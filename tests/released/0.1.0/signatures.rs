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
use carma_statespace::MAX_ORDER as _;
const fn f18() -> usize { carma_statespace::MAX_ORDER }
use carma_statespace::Mode as _;
fn f19(x0: carma_statespace::Mode) -> () { match x0 { carma_statespace::Mode { root: y0, weight: y1 } => { let _: (carma_statespace::Complex64,carma_statespace::Complex64,) = (y0,y1,); } } }
fn f20(x0: carma_statespace::Mode) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::Error as _;
fn f21(x0: carma_statespace::Error) -> () { match x0 { carma_statespace::Error::Order { p: y0, q: y1 } => { let _: (usize,usize,) = (y0,y1,); } carma_statespace::Error::Parameter { name: y0, value: y1, requirement: y2 } => { let _: (std::string::String,f64,&'static str,) = (y0,y1,y2,); } carma_statespace::Error::Length { name: y0, found: y1, expected: y2 } => { let _: (&'static str,usize,usize,) = (y0,y1,y2,); } carma_statespace::Error::Unstable { root: y0 } => { let _: (carma_statespace::Complex64,) = (y0,); } carma_statespace::Error::RepeatedRoot { root: y0 } => { let _: (carma_statespace::Complex64,) = (y0,); } carma_statespace::Error::Step { step: y0, period: y1 } => { let _: (f64,f64,) = (y0,y1,); } carma_statespace::Error::Times { position: y0, time: y1 } => { let _: (usize,f64,) = (y0,y1,); } carma_statespace::Error::TooLarge { what: y0, size: y1, limit: y2 } => { let _: (&'static str,f64,f64,) = (y0,y1,y2,); } carma_statespace::Error::Overflow {  } => { let _: () = (); } carma_statespace::Error::File { 0: y0 } => { let _: (std::string::String,) = (y0,); } carma_statespace::Error::Driver { 0: y0 } => { let _: (semilevy_process::Error,) = (y0,); } _ => {} } }
fn f22(x0: carma_statespace::Error) -> impl std::clone::Clone + std::cmp::PartialEq + std::convert::From<semilevy_process::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::ParameterGradient as _;
fn f23(x0: carma_statespace::ParameterGradient) -> () { match x0 { carma_statespace::ParameterGradient { ar: y0, ma: y1, mean_rates: y2, variance_rates: y3, .. } => { let _: (std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,) = (y0,y1,y2,y3,); } } }
fn f24(x0: carma_statespace::ParameterGradient) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::SystemGradient as _;
fn f25<'a>(x0: carma_statespace::SystemGradient<'a>) -> () { match x0 { carma_statespace::SystemGradient { transitions: y0, shock_covariances: y1, loadings: y2, means: y3, initial_covariance: y4 } => { let _: (&'a [f64],&'a [f64],&'a [f64],&'a [f64],&'a [f64],) = (y0,y1,y2,y3,y4,); } } }
fn f26<'a>(x0: carma_statespace::SystemGradient<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::Model as _;
fn f27(x0: carma_statespace::Model) -> () { match x0 { carma_statespace::Model { .. } => { let _: () = (); } } }
fn f28(x0: carma_statespace::Carma, x1: semilevy_process::CompoundPoisson, x2: f64) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::new(x0, x1, x2) }
fn f29() -> carma_statespace::Model { <carma_statespace::Model>::paper() }
fn f30(x0: carma_statespace::Model, x1: f64) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::with_noise_variance(x0, x1) }
fn f31(x0: carma_statespace::Model, x1: &[f64]) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::with_periodic_mean(x0, x1) }
fn f32(x0: &carma_statespace::Model, x1: f64) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::with_step(x0, x1) }
fn f33<'s>(x0: &'s carma_statespace::Model) -> &'s carma_statespace::Carma { <carma_statespace::Model>::carma(x0) }
fn f34<'s>(x0: &'s carma_statespace::Model) -> &'s semilevy_process::CompoundPoisson { <carma_statespace::Model>::driver(x0) }
fn f35<'s>(x0: &'s carma_statespace::Model) -> &'s semilevy_process::Partition { <carma_statespace::Model>::partition(x0) }
fn f36(x0: &carma_statespace::Model) -> f64 { <carma_statespace::Model>::step(x0) }
fn f37(x0: &carma_statespace::Model) -> usize { <carma_statespace::Model>::slots(x0) }
fn f38(x0: &carma_statespace::Model) -> f64 { <carma_statespace::Model>::noise_variance(x0) }
fn f39<'s>(x0: &'s carma_statespace::Model) -> &'s [f64] { <carma_statespace::Model>::periodic_mean(x0) }
fn f40(x0: &carma_statespace::Model) -> bool { <carma_statespace::Model>::has_stated_mean(x0) }
fn f41<'s>(x0: &'s carma_statespace::Model) -> &'s carma_statespace::Sampled { <carma_statespace::Model>::sampled(x0) }
fn f42(x0: &carma_statespace::Model, x1: &[f64]) -> std::result::Result<carma_statespace::Sampled, carma_statespace::Error> { <carma_statespace::Model>::sampled_at(x0, x1) }
fn f43(x0: &str) -> std::result::Result<carma_statespace::Model, carma_statespace::Error> { <carma_statespace::Model>::from_json(x0) }
fn f44(x0: &carma_statespace::Model) -> std::string::String { <carma_statespace::Model>::to_json(x0) }
fn f45(x0: &carma_statespace::Model, x1: usize, x2: u64) -> std::result::Result<std::vec::Vec<f64>, carma_statespace::Error> { <carma_statespace::Model>::simulate(x0, x1, x2) }
fn f46<'s>(x0: &'s carma_statespace::Model, x1: usize, x2: u64) -> std::result::Result<carma_statespace::Simulation<'s>, carma_statespace::Error> { <carma_statespace::Model>::simulation(x0, x1, x2) }
fn f47<'a>(x0: &'a carma_statespace::Model, x1: usize, x2: impl rand::Rng + std::marker::Send + 'a) -> std::result::Result<carma_statespace::Simulation<'a>, carma_statespace::Error> { <carma_statespace::Model>::simulation_with(x0, x1, x2) }
fn f48(x0: &carma_statespace::Model) -> carma_statespace::WeakArma { <carma_statespace::Model>::weak_arma(x0) }
fn f49(x0: carma_statespace::Model) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f50<'de>(x0: carma_statespace::Model) -> impl serde::Deserialize<'de> { x0 }
use carma_statespace::Complex64 as _;
use carma_statespace::Sampled as _;
fn f51(x0: carma_statespace::Sampled) -> () { match x0 { carma_statespace::Sampled { .. } => { let _: () = (); } } }
fn f52(x0: &carma_statespace::Sampled, x1: carma_statespace::SystemGradient<'_>) -> std::result::Result<carma_statespace::ParameterGradient, carma_statespace::Error> { <carma_statespace::Sampled>::pull_back(x0, x1) }
fn f53(x0: &carma_statespace::Carma, x1: &carma_statespace::Schedule, x2: &[f64], x3: &[f64]) -> std::result::Result<carma_statespace::Sampled, carma_statespace::Error> { <carma_statespace::Sampled>::new(x0, x1, x2, x3) }
fn f54<'s>(x0: &'s carma_statespace::Sampled) -> &'s carma_statespace::Carma { <carma_statespace::Sampled>::carma(x0) }
fn f55<'s>(x0: &'s carma_statespace::Sampled) -> &'s carma_statespace::Schedule { <carma_statespace::Sampled>::schedule(x0) }
fn f56<'s>(x0: &'s carma_statespace::Sampled, x1: usize) -> &'s [f64] { <carma_statespace::Sampled>::transition(x0, x1) }
fn f57<'s>(x0: &'s carma_statespace::Sampled, x1: usize) -> &'s [f64] { <carma_statespace::Sampled>::shock_mean(x0, x1) }
fn f58<'s>(x0: &'s carma_statespace::Sampled, x1: usize) -> &'s [f64] { <carma_statespace::Sampled>::shock_covariance(x0, x1) }
fn f59<'s>(x0: &'s carma_statespace::Sampled) -> &'s [f64] { <carma_statespace::Sampled>::initial_covariance(x0) }
fn f60<'s>(x0: &'s carma_statespace::Sampled, x1: usize) -> &'s [f64] { <carma_statespace::Sampled>::state_covariance(x0, x1) }
fn f61<'s>(x0: &'s carma_statespace::Sampled) -> &'s [f64] { <carma_statespace::Sampled>::means(x0) }
fn f62(x0: &carma_statespace::Sampled, x1: usize) -> impl std::iter::Iterator<Item = f64> { <carma_statespace::Sampled>::autocovariances(x0, x1) }
fn f63(x0: carma_statespace::Sampled) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::MAX_SLOTS as _;
const fn f64() -> usize { carma_statespace::MAX_SLOTS }
use carma_statespace::Schedule as _;
fn f65(x0: carma_statespace::Schedule) -> () { match x0 { carma_statespace::Schedule { .. } => { let _: () = (); } } }
fn f66(x0: &semilevy_process::Partition, x1: f64) -> std::result::Result<carma_statespace::Schedule, carma_statespace::Error> { <carma_statespace::Schedule>::regular(x0, x1) }
fn f67(x0: &semilevy_process::Partition, x1: &[f64]) -> std::result::Result<carma_statespace::Schedule, carma_statespace::Error> { <carma_statespace::Schedule>::at_times(x0, x1) }
fn f68(x0: &carma_statespace::Schedule) -> usize { <carma_statespace::Schedule>::slots(x0) }
fn f69(x0: &carma_statespace::Schedule) -> bool { <carma_statespace::Schedule>::is_periodic(x0) }
fn f70(x0: &carma_statespace::Schedule, x1: f64) -> usize { <carma_statespace::Schedule>::slot_at(x0, x1) }
fn f71(x0: &carma_statespace::Schedule) -> impl std::iter::Iterator<Item = (f64, f64)> { <carma_statespace::Schedule>::intervals(x0) }
fn f72(x0: carma_statespace::Schedule) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use carma_statespace::semilevy_process as _;
use carma_statespace::Simulation as _;
fn f73<'a>(x0: carma_statespace::Simulation<'a>) -> () { match x0 { carma_statespace::Simulation { .. } => { let _: () = (); } } }
fn f74<'a>(x0: carma_statespace::Simulation<'a>) -> impl std::marker::Send + std::marker::Unpin { x0 }
fn f75(x0: carma_statespace::Simulation<'_>) -> impl std::iter::ExactSizeIterator + std::iter::Iterator { x0 }
use carma_statespace::WeakArma as _;
fn f76(x0: carma_statespace::WeakArma) -> () { match x0 { carma_statespace::WeakArma { ar: y0, means: y1, autocovariances: y2, .. } => { let _: (std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<std::vec::Vec<f64>>,) = (y0,y1,y2,); } } }
fn f77(x0: carma_statespace::WeakArma) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::carma_statespace as _;
use ls_estimation::Diagnostics as _;
fn f78(x0: ls_estimation::Diagnostics) -> () { match x0 { ls_estimation::Diagnostics { lags: y0, portmanteau: y1, periodic_correlation: y2, skewness: y3, kurtosis: y4, .. } => { let _: (usize,std::option::Option<ls_estimation::Test>,std::option::Option<ls_estimation::Test>,f64,f64,) = (y0,y1,y2,y3,y4,); } } }
fn f79(x0: ls_estimation::Diagnostics) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f80<'de>(x0: ls_estimation::Diagnostics) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Test as _;
fn f81(x0: ls_estimation::Test) -> () { match x0 { ls_estimation::Test { statistic: y0, p_value: y1 } => { let _: (f64,f64,) = (y0,y1,); } } }
fn f82(x0: ls_estimation::Test) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f83<'de>(x0: ls_estimation::Test) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::periodic_correlation_test as _;
fn f84(x0: &[f64], x1: usize) -> std::result::Result<ls_estimation::Test, ls_estimation::Error> { ls_estimation::periodic_correlation_test(x0, x1) }
use ls_estimation::portmanteau_test as _;
fn f85(x0: &[f64], x1: usize, x2: usize) -> std::result::Result<ls_estimation::Test, ls_estimation::Error> { ls_estimation::portmanteau_test(x0, x1, x2) }
use ls_estimation::Error as _;
fn f86(x0: ls_estimation::Error) -> () { match x0 { ls_estimation::Error::NoValues {  } => { let _: () = (); } ls_estimation::Error::Infinite { position: y0 } => { let _: (usize,) = (y0,); } ls_estimation::Error::Constant {  } => { let _: () = (); } ls_estimation::Error::TooShort { present: y0, needed: y1 } => { let _: (usize,usize,) = (y0,y1,); } ls_estimation::Error::Scale { size: y0 } => { let _: (f64,) = (y0,); } ls_estimation::Error::MeanNotPositive {  } => { let _: () = (); } ls_estimation::Error::Pathwise { 0: y0 } => { let _: (std::string::String,) = (y0,); } ls_estimation::Error::Settings { 0: y0 } => { let _: (std::string::String,) = (y0,); } ls_estimation::Error::TooLarge { what: y0, size: y1, limit: y2 } => { let _: (&'static str,usize,usize,) = (y0,y1,y2,); } ls_estimation::Error::Interrupted {  } => { let _: () = (); } ls_estimation::Error::Model { 0: y0 } => { let _: (carma_statespace::Error,) = (y0,); } ls_estimation::Error::Filter { 0: y0 } => { let _: (periodic_kalman::Error,) = (y0,); } _ => {} } }
fn f87(x0: ls_estimation::Error) -> impl std::clone::Clone + std::cmp::PartialEq + std::convert::From<carma_statespace::Error> + std::convert::From<periodic_kalman::Error> + std::convert::From<semilevy_process::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::Estimator as _;
fn f88(x0: ls_estimation::Estimator) -> () { match x0 { ls_estimation::Estimator { .. } => { let _: () = (); } } }
fn f89(x0: ls_estimation::Method) -> ls_estimation::Estimator { <ls_estimation::Estimator>::new(x0) }
fn f90(x0: ls_estimation::Estimator, x1: &[f64]) -> ls_estimation::Estimator { <ls_estimation::Estimator>::lengths(x0, x1) }
fn f91(x0: ls_estimation::Estimator, x1: usize, x2: usize) -> ls_estimation::Estimator { <ls_estimation::Estimator>::order(x0, x1, x2) }
fn f92(x0: ls_estimation::Estimator, x1: f64) -> ls_estimation::Estimator { <ls_estimation::Estimator>::step(x0, x1) }
fn f93(x0: ls_estimation::Estimator, x1: ls_estimation::Mean) -> ls_estimation::Estimator { <ls_estimation::Estimator>::mean(x0, x1) }
fn f94(x0: ls_estimation::Estimator, x1: bool) -> ls_estimation::Estimator { <ls_estimation::Estimator>::noise(x0, x1) }
fn f95(x0: ls_estimation::Estimator, x1: bool) -> ls_estimation::Estimator { <ls_estimation::Estimator>::drift(x0, x1) }
fn f96(x0: ls_estimation::Estimator, x1: semilevy_process::Jumps) -> ls_estimation::Estimator { <ls_estimation::Estimator>::jumps(x0, x1) }
fn f97(x0: ls_estimation::Estimator, x1: f64) -> ls_estimation::Estimator { <ls_estimation::Estimator>::total_rate(x0, x1) }
fn f98(x0: ls_estimation::Estimator, x1: &str, x2: f64) -> ls_estimation::Estimator { <ls_estimation::Estimator>::fix(x0, x1, x2) }
fn f99(x0: ls_estimation::Estimator, x1: &carma_statespace::Model) -> ls_estimation::Estimator { <ls_estimation::Estimator>::start(x0, x1) }
fn f100(x0: ls_estimation::Estimator, x1: bool) -> ls_estimation::Estimator { <ls_estimation::Estimator>::intervals(x0, x1) }
fn f101(x0: ls_estimation::Estimator, x1: std::sync::Arc<std::sync::atomic::AtomicBool>) -> ls_estimation::Estimator { <ls_estimation::Estimator>::interrupt(x0, x1) }
fn f102(x0: &ls_estimation::Estimator, x1: &[f64]) -> std::result::Result<ls_estimation::Fit, ls_estimation::Error> { <ls_estimation::Estimator>::fit(x0, x1) }
fn f103(x0: &ls_estimation::Estimator, x1: &[f64], x2: &[f64]) -> std::result::Result<ls_estimation::Fit, ls_estimation::Error> { <ls_estimation::Estimator>::fit_at(x0, x1, x2) }
fn f104(x0: ls_estimation::Estimator) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f105<'de>(x0: ls_estimation::Estimator) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Mean as _;
fn f106(x0: ls_estimation::Mean) -> () { match x0 { ls_estimation::Mean::Model {  } => { let _: () = (); } ls_estimation::Mean::Sample {  } => { let _: () = (); } _ => {} } }
fn f107(x0: ls_estimation::Mean) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f108<'de>(x0: ls_estimation::Mean) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Method as _;
fn f109(x0: ls_estimation::Method) -> () { match x0 { ls_estimation::Method::LeastSquares {  } => { let _: () = (); } ls_estimation::Method::QuasiLikelihood {  } => { let _: () = (); } ls_estimation::Method::Pathwise {  } => { let _: () = (); } _ => {} } }
const fn f110() -> &'static [ls_estimation::Method] { <ls_estimation::Method>::ALL }
fn f111(x0: ls_estimation::Method) -> &'static str { <ls_estimation::Method>::name(x0) }
fn f112(x0: ls_estimation::Method) -> &'static str { <ls_estimation::Method>::title(x0) }
fn f113(x0: ls_estimation::Method) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f114<'de>(x0: ls_estimation::Method) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Fit as _;
fn f115(x0: ls_estimation::Fit) -> () { match x0 { ls_estimation::Fit { model: y0, parameters: y1, sse: y2, log_likelihood: y3, observations: y4, estimated: y5, status: y6, warnings: y7, .. } => { let _: (carma_statespace::Model,std::vec::Vec<ls_estimation::Parameter>,f64,f64,usize,usize,ls_estimation::Status,std::vec::Vec<std::string::String>,) = (y0,y1,y2,y3,y4,y5,y6,y7,); } } }
fn f116(x0: &ls_estimation::Fit, x1: &[f64], x2: std::option::Option<&[f64]>) -> std::result::Result<ls_estimation::Diagnostics, ls_estimation::Error> { <ls_estimation::Fit>::diagnostics(x0, x1, x2) }
fn f117(x0: &ls_estimation::Fit) -> ls_estimation::Method { <ls_estimation::Fit>::method(x0) }
fn f118<'s>(x0: &'s ls_estimation::Fit, x1: &str) -> std::option::Option<&'s ls_estimation::Parameter> { <ls_estimation::Fit>::parameter(x0, x1) }
fn f119<'s>(x0: &'s ls_estimation::Fit) -> std::vec::Vec<&'s str> { <ls_estimation::Fit>::at_bound(x0) }
fn f120(x0: &ls_estimation::Fit) -> f64 { <ls_estimation::Fit>::aic(x0) }
fn f121(x0: &ls_estimation::Fit) -> f64 { <ls_estimation::Fit>::bic(x0) }
fn f122(x0: ls_estimation::Fit) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f123<'de>(x0: ls_estimation::Fit) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Interval as _;
fn f124(x0: ls_estimation::Interval) -> () { match x0 { ls_estimation::Interval { low: y0, high: y1 } => { let _: (std::option::Option<f64>,std::option::Option<f64>,) = (y0,y1,); } } }
fn f125(x0: &ls_estimation::Interval, x1: f64) -> bool { <ls_estimation::Interval>::contains(x0, x1) }
fn f126(x0: &ls_estimation::Interval) -> bool { <ls_estimation::Interval>::is_open(x0) }
fn f127(x0: ls_estimation::Interval) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::convert::From<[std::option::Option<f64>; 2]> + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f128<'de>(x0: ls_estimation::Interval) -> impl serde::Deserialize<'de> { x0 }
fn f129(x0: [std::option::Option<f64>; 2]) -> impl std::convert::From<ls_estimation::Interval> { x0 }
use ls_estimation::Parameter as _;
fn f130(x0: ls_estimation::Parameter) -> () { match x0 { ls_estimation::Parameter { name: y0, estimate: y1, standard_error: y2, interval: y3, at_bound: y4, fixed: y5, .. } => { let _: (std::string::String,f64,std::option::Option<f64>,std::option::Option<ls_estimation::Interval>,bool,bool,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f131(x0: ls_estimation::Parameter) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f132<'de>(x0: ls_estimation::Parameter) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Status as _;
fn f133(x0: ls_estimation::Status) -> () { match x0 { ls_estimation::Status::Converged {  } => { let _: () = (); } ls_estimation::Status::NotConverged {  } => { let _: () = (); } _ => {} } }
fn f134(x0: ls_estimation::Status) -> &'static str { <ls_estimation::Status>::name(x0) }
fn f135(x0: ls_estimation::Status) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f136<'de>(x0: ls_estimation::Status) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::autocorrelation as _;
fn f137(x0: &[f64], x1: usize) -> std::result::Result<std::vec::Vec<f64>, ls_estimation::Error> { ls_estimation::autocorrelation(x0, x1) }
use ls_estimation::periodic_autocorrelation as _;
fn f138(x0: &[f64], x1: usize, x2: usize) -> std::result::Result<std::vec::Vec<std::vec::Vec<f64>>, ls_estimation::Error> { ls_estimation::periodic_autocorrelation(x0, x1, x2) }
use ls_estimation::periodic_mean as _;
fn f139(x0: &[f64], x1: usize) -> std::result::Result<std::vec::Vec<f64>, ls_estimation::Error> { ls_estimation::periodic_mean(x0, x1) }
use ls_estimation::Minimum as _;
fn f140(x0: ls_estimation::Minimum) -> () { match x0 { ls_estimation::Minimum { point: y0, value: y1, converged: y2, .. } => { let _: (std::vec::Vec<f64>,f64,bool,) = (y0,y1,y2,); } } }
fn f141(x0: ls_estimation::Minimum) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::minimize as _;
fn f142(x0: &[f64], x1: &[(f64, f64)], x2: impl std::ops::FnMut(&[f64], &mut [f64]) -> f64) -> std::result::Result<ls_estimation::Minimum, ls_estimation::Error> { ls_estimation::minimize(x0, x1, x2) }
use ls_estimation::suggest_period as _;
fn f143(x0: &[f64]) -> std::result::Result<std::option::Option<usize>, ls_estimation::Error> { ls_estimation::suggest_period(x0) }
use ls_estimation::Candidate as _;
fn f144(x0: ls_estimation::Candidate) -> () { match x0 { ls_estimation::Candidate { order: y0, lengths: y1, log_likelihood: y2, criterion: y3, .. } => { let _: ((usize, usize),std::vec::Vec<f64>,f64,f64,) = (y0,y1,y2,y3,); } } }
fn f145(x0: ls_estimation::Candidate) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f146<'de>(x0: ls_estimation::Candidate) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Selection as _;
fn f147(x0: ls_estimation::Selection) -> () { match x0 { ls_estimation::Selection { ranking: y0, fit: y1, .. } => { let _: (std::vec::Vec<ls_estimation::Candidate>,ls_estimation::Fit,) = (y0,y1,); } } }
fn f148(x0: ls_estimation::Selection) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f149<'de>(x0: ls_estimation::Selection) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Selector as _;
fn f150(x0: ls_estimation::Selector) -> () { match x0 { ls_estimation::Selector { .. } => { let _: () = (); } } }
fn f151(x0: ls_estimation::Estimator) -> ls_estimation::Selector { <ls_estimation::Selector>::new(x0) }
fn f152(x0: ls_estimation::Selector) -> ls_estimation::Selector { <ls_estimation::Selector>::choose_order(x0) }
fn f153(x0: ls_estimation::Selector, x1: usize) -> ls_estimation::Selector { <ls_estimation::Selector>::choose_lengths(x0, x1) }
fn f154(x0: &ls_estimation::Selector, x1: &[f64]) -> std::result::Result<ls_estimation::Selection, ls_estimation::Error> { <ls_estimation::Selector>::select(x0, x1) }
fn f155(x0: ls_estimation::Selector) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::Bootstrap as _;
fn f156<'a>(x0: ls_estimation::Bootstrap<'a>) -> () { match x0 { ls_estimation::Bootstrap { .. } => { let _: () = (); } } }
fn f157<'a>(x0: &'a ls_estimation::Fit, x1: &'a [f64], x2: u64) -> std::result::Result<ls_estimation::Bootstrap<'a>, ls_estimation::Error> { <ls_estimation::Bootstrap<'a>>::new(x0, x1, x2) }
fn f158<'a>(x0: &ls_estimation::Bootstrap<'a>, x1: std::ops::Range<usize>, x2: impl std::ops::Fn() -> bool + std::marker::Sync) -> std::result::Result<std::vec::Vec<ls_estimation::Replication>, ls_estimation::Error> { <ls_estimation::Bootstrap<'a>>::run(x0, x1, x2) }
fn f159<'a>(x0: &ls_estimation::Bootstrap<'a>, x1: &[ls_estimation::Replication]) -> std::result::Result<ls_estimation::BootstrapSummary, ls_estimation::Error> { <ls_estimation::Bootstrap<'a>>::summarize(x0, x1) }
fn f160<'a>(x0: ls_estimation::Bootstrap<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use ls_estimation::BootstrapSummary as _;
fn f161(x0: ls_estimation::BootstrapSummary) -> () { match x0 { ls_estimation::BootstrapSummary { replications: y0, parameters: y1, warnings: y2, .. } => { let _: (usize,std::vec::Vec<ls_estimation::Parameter>,std::vec::Vec<std::string::String>,) = (y0,y1,y2,); } } }
fn f162(x0: ls_estimation::BootstrapSummary) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f163<'de>(x0: ls_estimation::BootstrapSummary) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::MethodSummary as _;
fn f164(x0: ls_estimation::MethodSummary) -> () { match x0 { ls_estimation::MethodSummary { method: y0, replications: y1, at_bound: y2, not_converged: y3, failed: y4, failure: y5, parameters: y6, .. } => { let _: (ls_estimation::Method,usize,usize,usize,usize,std::option::Option<std::string::String>,std::vec::Vec<ls_estimation::Statistics>,) = (y0,y1,y2,y3,y4,y5,y6,); } } }
fn f165(x0: ls_estimation::MethodSummary) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f166<'de>(x0: ls_estimation::MethodSummary) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Replication as _;
fn f167(x0: ls_estimation::Replication) -> () { match x0 { ls_estimation::Replication { method: y0, index: y1, parameters: y2, converged: y3, failure: y4, .. } => { let _: (ls_estimation::Method,usize,std::vec::Vec<ls_estimation::Parameter>,bool,std::option::Option<std::string::String>,) = (y0,y1,y2,y3,y4,); } } }
fn f168(x0: &ls_estimation::Replication) -> &'static str { <ls_estimation::Replication>::status(x0) }
fn f169<'s>(x0: &'s ls_estimation::Replication, x1: &str) -> std::option::Option<&'s ls_estimation::Parameter> { <ls_estimation::Replication>::parameter(x0, x1) }
fn f170(x0: ls_estimation::Replication) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f171<'de>(x0: ls_estimation::Replication) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Statistics as _;
fn f172(x0: ls_estimation::Statistics) -> () { match x0 { ls_estimation::Statistics { mean: y0, bias: y1, std_dev: y2, rmse: y3, median: y4, robust_spread: y5, bias_error: y6, std_dev_error: y7, at_bound: y8, coverage: y9, open: y10, .. } => { let _: (f64,f64,f64,f64,f64,f64,f64,f64,f64,std::option::Option<f64>,std::option::Option<f64>,) = (y0,y1,y2,y3,y4,y5,y6,y7,y8,y9,y10,); } } }
fn f173(x0: ls_estimation::Statistics) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f174<'de>(x0: ls_estimation::Statistics) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::Study as _;
fn f175(x0: ls_estimation::Study) -> () { match x0 { ls_estimation::Study { .. } => { let _: () = (); } } }
fn f176(x0: carma_statespace::Model) -> ls_estimation::Study { <ls_estimation::Study>::new(x0) }
fn f177(x0: ls_estimation::Study, x1: usize) -> ls_estimation::Study { <ls_estimation::Study>::periods(x0, x1) }
fn f178(x0: ls_estimation::Study, x1: u64) -> ls_estimation::Study { <ls_estimation::Study>::seed(x0, x1) }
fn f179(x0: ls_estimation::Study, x1: &[ls_estimation::Method]) -> ls_estimation::Study { <ls_estimation::Study>::methods(x0, x1) }
fn f180(x0: &ls_estimation::Study, x1: usize) -> std::result::Result<std::vec::Vec<f64>, ls_estimation::Error> { <ls_estimation::Study>::path(x0, x1) }
fn f181(x0: &ls_estimation::Study, x1: std::ops::Range<usize>, x2: impl std::ops::Fn() -> bool + std::marker::Sync) -> std::result::Result<std::vec::Vec<ls_estimation::Replication>, ls_estimation::Error> { <ls_estimation::Study>::run(x0, x1, x2) }
fn f182(x0: &ls_estimation::Study, x1: &[ls_estimation::Replication]) -> ls_estimation::StudySummary { <ls_estimation::Study>::summarize(x0, x1) }
fn f183(x0: ls_estimation::Study) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f184<'de>(x0: ls_estimation::Study) -> impl serde::Deserialize<'de> { x0 }
use ls_estimation::StudySummary as _;
fn f185(x0: ls_estimation::StudySummary) -> () { match x0 { ls_estimation::StudySummary { model: y0, periods: y1, seed: y2, truth: y3, floors: y4, methods: y5, .. } => { let _: (carma_statespace::Model,usize,u64,std::vec::Vec<(std::string::String, f64)>,std::vec::Vec<std::option::Option<f64>>,std::vec::Vec<ls_estimation::MethodSummary>,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f186(x0: ls_estimation::StudySummary) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f187<'de>(x0: ls_estimation::StudySummary) -> impl serde::Deserialize<'de> { x0 }
use periodic_kalman::Increments as _;
fn f188(x0: periodic_kalman::Increments) -> () { match x0 { periodic_kalman::Increments { estimates: y0, variances: y1, .. } => { let _: (std::vec::Vec<f64>,std::vec::Vec<f64>,) = (y0,y1,); } } }
fn f189(x0: periodic_kalman::Increments) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::driver_increments as _;
fn f190(x0: &carma_statespace::Model, x1: &[f64]) -> std::result::Result<periodic_kalman::Increments, periodic_kalman::Error> { periodic_kalman::driver_increments(x0, x1) }
use periodic_kalman::Error as _;
fn f191(x0: periodic_kalman::Error) -> () { match x0 { periodic_kalman::Error::Empty {  } => { let _: () = (); } periodic_kalman::Error::Invalid { part: y0, requirement: y1 } => { let _: (std::string::String,std::string::String,) = (y0,y1,); } periodic_kalman::Error::Unstable {  } => { let _: () = (); } periodic_kalman::Error::Infinite { position: y0 } => { let _: (usize,) = (y0,); } periodic_kalman::Error::Degenerate { position: y0 } => { let _: (usize,) = (y0,); } periodic_kalman::Error::Overflow {  } => { let _: () = (); } periodic_kalman::Error::PastEnd { times: y0, position: y1 } => { let _: (usize,usize,) = (y0,y1,); } periodic_kalman::Error::NoSteadyState { steps: y0 } => { let _: (usize,) = (y0,); } periodic_kalman::Error::TooLarge { what: y0, size: y1, limit: y2 } => { let _: (&'static str,usize,usize,) = (y0,y1,y2,); } periodic_kalman::Error::Model { 0: y0 } => { let _: (carma_statespace::Error,) = (y0,); } _ => {} } }
fn f192(x0: periodic_kalman::Error) -> impl std::clone::Clone + std::cmp::PartialEq + std::convert::From<carma_statespace::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::Filtered as _;
fn f193(x0: periodic_kalman::Filtered) -> () { match x0 { periodic_kalman::Filtered { predictions: y0, variances: y1, sse: y2, log_likelihood: y3, state: y4, .. } => { let _: (std::vec::Vec<f64>,std::vec::Vec<f64>,f64,f64,periodic_kalman::State,) = (y0,y1,y2,y3,y4,); } } }
fn f194(x0: &periodic_kalman::Filtered, x1: &[f64]) -> std::vec::Vec<f64> { <periodic_kalman::Filtered>::standardized_innovations(x0, x1) }
fn f195(x0: periodic_kalman::Filtered) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::Gradient as _;
fn f196(x0: periodic_kalman::Gradient) -> () { match x0 { periodic_kalman::Gradient { likelihood: y0, transitions: y1, shock_covariances: y2, loadings: y3, means: y4, noise_variances: y5, initial_mean: y6, initial_covariance: y7, .. } => { let _: (periodic_kalman::Likelihood,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,) = (y0,y1,y2,y3,y4,y5,y6,y7,); } } }
fn f197(x0: periodic_kalman::Gradient) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f198<'a>(x0: carma_statespace::SystemGradient<'a>) -> impl std::convert::From<&'a periodic_kalman::Gradient> { x0 }
use periodic_kalman::Loss as _;
fn f199(x0: periodic_kalman::Loss) -> () { match x0 { periodic_kalman::Loss::SumOfSquares {  } => { let _: () = (); } periodic_kalman::Loss::NegativeLogLikelihood {  } => { let _: () = (); } _ => {} } }
fn f200(x0: periodic_kalman::Loss, x1: &periodic_kalman::Likelihood) -> f64 { <periodic_kalman::Loss>::of(x0, x1) }
fn f201(x0: periodic_kalman::Loss) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::Likelihood as _;
fn f202(x0: periodic_kalman::Likelihood) -> () { match x0 { periodic_kalman::Likelihood { log_likelihood: y0, sse: y1, standardized_sse: y2, observations: y3, .. } => { let _: (f64,f64,f64,usize,) = (y0,y1,y2,y3,); } } }
fn f203(x0: periodic_kalman::Likelihood) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::Smoothed as _;
fn f204(x0: periodic_kalman::Smoothed) -> () { match x0 { periodic_kalman::Smoothed { values: y0, variances: y1, states: y2, state_variances: y3, .. } => { let _: (std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,) = (y0,y1,y2,y3,); } } }
fn f205(x0: periodic_kalman::Smoothed) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::Prediction as _;
fn f206(x0: periodic_kalman::Prediction) -> () { match x0 { periodic_kalman::Prediction { mean: y0, variance: y1 } => { let _: (f64,f64,) = (y0,y1,); } } }
fn f207(x0: periodic_kalman::Prediction) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f208<'de>(x0: periodic_kalman::Prediction) -> impl serde::Deserialize<'de> { x0 }
use periodic_kalman::State as _;
fn f209(x0: periodic_kalman::State) -> () { match x0 { periodic_kalman::State { .. } => { let _: () = (); } } }
fn f210(x0: &periodic_kalman::State) -> usize { <periodic_kalman::State>::steps(x0) }
fn f211<'s>(x0: &'s periodic_kalman::State) -> &'s [f64] { <periodic_kalman::State>::mean(x0) }
fn f212<'s>(x0: &'s periodic_kalman::State) -> &'s [f64] { <periodic_kalman::State>::covariance(x0) }
fn f213(x0: periodic_kalman::State) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f214<'de>(x0: periodic_kalman::State) -> impl serde::Deserialize<'de> { x0 }
use periodic_kalman::SteadyState as _;
fn f215<'a>(x0: periodic_kalman::SteadyState<'a>) -> () { match x0 { periodic_kalman::SteadyState { .. } => { let _: () = (); } } }
fn f216<'s>(x0: &'s periodic_kalman::SteadyState<'_>) -> &'s [f64] { <periodic_kalman::SteadyState<'_>>::variances(x0) }
fn f217<'s>(x0: &'s periodic_kalman::SteadyState<'_>, x1: usize) -> &'s [f64] { <periodic_kalman::SteadyState<'_>>::gain(x0, x1) }
fn f218(x0: &periodic_kalman::SteadyState<'_>, x1: &[f64]) -> std::vec::Vec<std::vec::Vec<f64>> { <periodic_kalman::SteadyState<'_>>::moving_average(x0, x1) }
fn f219<'a>(x0: periodic_kalman::SteadyState<'a>) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::Slot as _;
fn f220<'a>(x0: periodic_kalman::Slot<'a>) -> () { match x0 { periodic_kalman::Slot { transition: y0, shock_covariance: y1, loading: y2, mean: y3, noise_variance: y4 } => { let _: (&'a [f64],&'a [f64],&'a [f64],f64,f64,) = (y0,y1,y2,y3,y4,); } } }
fn f221<'a>(x0: periodic_kalman::Slot<'a>) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use periodic_kalman::System as _;
fn f222(x0: periodic_kalman::System) -> () { match x0 { periodic_kalman::System { .. } => { let _: () = (); } } }
fn f223(x0: &carma_statespace::Model) -> periodic_kalman::System { <periodic_kalman::System>::from_model(x0) }
fn f224(x0: &carma_statespace::Model, x1: &[f64]) -> std::result::Result<periodic_kalman::System, periodic_kalman::Error> { <periodic_kalman::System>::from_model_at(x0, x1) }
fn f225(x0: &carma_statespace::Sampled, x1: &[f64], x2: f64) -> std::result::Result<periodic_kalman::System, periodic_kalman::Error> { <periodic_kalman::System>::from_sampled(x0, x1, x2) }
fn f226(x0: &periodic_kalman::System, x1: &[f64]) -> std::result::Result<periodic_kalman::Filtered, periodic_kalman::Error> { <periodic_kalman::System>::filter(x0, x1) }
fn f227(x0: &periodic_kalman::System, x1: &[f64], x2: periodic_kalman::Loss) -> std::result::Result<periodic_kalman::Gradient, periodic_kalman::Error> { <periodic_kalman::System>::gradient(x0, x1, x2) }
fn f228(x0: &periodic_kalman::System, x1: &[f64]) -> std::result::Result<periodic_kalman::Likelihood, periodic_kalman::Error> { <periodic_kalman::System>::likelihood(x0, x1) }
fn f229(x0: &periodic_kalman::System, x1: &[f64]) -> std::result::Result<periodic_kalman::Smoothed, periodic_kalman::Error> { <periodic_kalman::System>::smooth(x0, x1) }
fn f230(x0: &periodic_kalman::System) -> periodic_kalman::State { <periodic_kalman::System>::start(x0) }
fn f231(x0: &periodic_kalman::System, x1: &mut periodic_kalman::State, x2: f64) -> std::result::Result<periodic_kalman::Prediction, periodic_kalman::Error> { <periodic_kalman::System>::update(x0, x1, x2) }
fn f232(x0: &periodic_kalman::System, x1: &periodic_kalman::State, x2: usize) -> std::result::Result<std::vec::Vec<periodic_kalman::Prediction>, periodic_kalman::Error> { <periodic_kalman::System>::forecast(x0, x1, x2) }
fn f233<'s>(x0: &'s periodic_kalman::System) -> std::result::Result<periodic_kalman::SteadyState<'s>, periodic_kalman::Error> { <periodic_kalman::System>::steady_state(x0) }
fn f234(x0: &[periodic_kalman::Slot<'_>], x1: &[f64], x2: &[f64]) -> std::result::Result<periodic_kalman::System, periodic_kalman::Error> { <periodic_kalman::System>::new(x0, x1, x2) }
fn f235(x0: &[periodic_kalman::Slot<'_>]) -> std::result::Result<periodic_kalman::System, periodic_kalman::Error> { <periodic_kalman::System>::stationary(x0) }
fn f236(x0: &periodic_kalman::System) -> usize { <periodic_kalman::System>::dimension(x0) }
fn f237(x0: &periodic_kalman::System) -> usize { <periodic_kalman::System>::slots(x0) }
fn f238<'s>(x0: &'s periodic_kalman::System, x1: usize) -> periodic_kalman::Slot<'s> { <periodic_kalman::System>::slot(x0, x1) }
fn f239(x0: periodic_kalman::System) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::DateOrder as _;
fn f240(x0: rv_data::DateOrder) -> () { match x0 { rv_data::DateOrder::DayFirst {  } => { let _: () = (); } rv_data::DateOrder::MonthFirst {  } => { let _: () = (); } rv_data::DateOrder::YearFirst {  } => { let _: () = (); } } }
fn f241(x0: rv_data::DateOrder) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::Error as _;
fn f242(x0: rv_data::Error) -> () { match x0 { rv_data::Error { .. } => { let _: () = (); } } }
fn f243(x0: &rv_data::Error) -> rv_data::ErrorKind { <rv_data::Error>::kind(x0) }
fn f244(x0: rv_data::Error) -> impl std::convert::From<std::io::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::ErrorKind as _;
fn f245(x0: rv_data::ErrorKind) -> () { match x0 { rv_data::ErrorKind::Io { 0: y0 } => { let _: (std::io::ErrorKind,) = (y0,); } rv_data::ErrorKind::Options {  } => { let _: () = (); } rv_data::ErrorKind::Data {  } => { let _: () = (); } rv_data::ErrorKind::Ambiguous {  } => { let _: () = (); } rv_data::ErrorKind::Limit {  } => { let _: () = (); } _ => {} } }
fn f246(x0: rv_data::ErrorKind) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Result as _;
use rv_data::jiff as _;
use rv_data::Measure as _;
fn f247(x0: rv_data::Measure) -> () { match x0 { rv_data::Measure::Variance {  } => { let _: () = (); } rv_data::Measure::Volatility {  } => { let _: () = (); } rv_data::Measure::Bipower {  } => { let _: () = (); } rv_data::Measure::MedRv {  } => { let _: () = (); } rv_data::Measure::Downside {  } => { let _: () = (); } rv_data::Measure::Upside {  } => { let _: () = (); } rv_data::Measure::Quarticity {  } => { let _: () = (); } _ => {} } }
fn f248(x0: rv_data::Measure, x1: &[f64]) -> f64 { <rv_data::Measure>::of(x0, x1) }
fn f249(x0: rv_data::Measure) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::Grid as _;
fn f250(x0: rv_data::Grid) -> () { match x0 { rv_data::Grid::Clock {  } => { let _: () = (); } rv_data::Grid::Sequence {  } => { let _: () = (); } _ => {} } }
fn f251(x0: rv_data::Grid) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::Measured as _;
fn f252(x0: rv_data::Measured) -> () { match x0 { rv_data::Measured { series: y0, summary: y1, .. } => { let _: (rv_data::RealizedSeries,rv_data::Summary,) = (y0,y1,); } } }
fn f253(x0: rv_data::Measured) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::RvOptions as _;
fn f254(x0: rv_data::RvOptions) -> () { match x0 { rv_data::RvOptions { .. } => { let _: () = (); } } }
fn f255() -> rv_data::RvOptions { <rv_data::RvOptions>::new() }
fn f256(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<rv_data::Market>>) -> rv_data::RvOptions { <rv_data::RvOptions>::market(x0, x1) }
fn f257(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<rv_data::Session>>) -> rv_data::RvOptions { <rv_data::RvOptions>::session(x0, x1) }
fn f258(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<rv_data::Zone>>) -> rv_data::RvOptions { <rv_data::RvOptions>::tz(x0, x1) }
fn f259(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<rv_data::Zone>>) -> rv_data::RvOptions { <rv_data::RvOptions>::input_tz(x0, x1) }
fn f260(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<rv_data::Stamp>>) -> rv_data::RvOptions { <rv_data::RvOptions>::stamp(x0, x1) }
fn f261(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<rv_data::Span>>) -> rv_data::RvOptions { <rv_data::RvOptions>::bar(x0, x1) }
fn f262(x0: rv_data::RvOptions, x1: rv_data::Span) -> rv_data::RvOptions { <rv_data::RvOptions>::every(x0, x1) }
fn f263(x0: rv_data::RvOptions, x1: rv_data::Span) -> rv_data::RvOptions { <rv_data::RvOptions>::window(x0, x1) }
fn f264(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<jiff::civil::Date>>) -> rv_data::RvOptions { <rv_data::RvOptions>::from(x0, x1) }
fn f265(x0: rv_data::RvOptions, x1: impl std::convert::Into<std::option::Option<jiff::civil::Date>>) -> rv_data::RvOptions { <rv_data::RvOptions>::to(x0, x1) }
fn f266(x0: rv_data::RvOptions, x1: bool) -> rv_data::RvOptions { <rv_data::RvOptions>::complete_days(x0, x1) }
fn f267(x0: rv_data::RvOptions, x1: rv_data::Grid) -> rv_data::RvOptions { <rv_data::RvOptions>::grid(x0, x1) }
fn f268(x0: rv_data::RvOptions, x1: rv_data::Measure) -> rv_data::RvOptions { <rv_data::RvOptions>::measure(x0, x1) }
fn f269(x0: rv_data::RvOptions, x1: bool) -> rv_data::RvOptions { <rv_data::RvOptions>::returns(x0, x1) }
fn f270(x0: rv_data::RvOptions, x1: bool) -> rv_data::RvOptions { <rv_data::RvOptions>::drop_suspect(x0, x1) }
fn f271(x0: rv_data::RvOptions, x1: bool) -> rv_data::RvOptions { <rv_data::RvOptions>::drop_stale(x0, x1) }
fn f272<S: std::convert::Into<rv_data::Source>>(x0: &rv_data::RvOptions, x1: &rv_data::PriceFormat, x2: impl std::iter::IntoIterator<Item = S>) -> rv_data::Result<rv_data::Measured> { <rv_data::RvOptions>::read_files(x0, x1, x2) }
fn f273<S: std::convert::Into<rv_data::Source>>(x0: &rv_data::RvOptions, x1: &rv_data::PriceFormat, x2: impl std::iter::IntoIterator<Item = S>) -> rv_data::Result<rv_data::Summary> { <rv_data::RvOptions>::inspect_files(x0, x1, x2) }
fn f274(x0: &rv_data::RvOptions, x1: &rv_data::PriceArrays<'_>) -> rv_data::Result<rv_data::Measured> { <rv_data::RvOptions>::read_arrays(x0, x1) }
fn f275(x0: rv_data::RvOptions) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Stamp as _;
fn f276(x0: rv_data::Stamp) -> () { match x0 { rv_data::Stamp::Start {  } => { let _: () = (); } rv_data::Stamp::End {  } => { let _: () = (); } } }
fn f277(x0: rv_data::Stamp) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::Columns as _;
fn f278(x0: rv_data::Columns) -> () { match x0 { rv_data::Columns { .. } => { let _: () = (); } } }
fn f279(x0: rv_data::Columns) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::PriceArrays as _;
fn f280<'a>(x0: rv_data::PriceArrays<'a>) -> () { match x0 { rv_data::PriceArrays { .. } => { let _: () = (); } } }
fn f281<'a>(x0: &'a [i64], x1: &'a [f64]) -> rv_data::PriceArrays<'a> { <rv_data::PriceArrays<'a>>::utc(x0, x1) }
fn f282<'a>(x0: &'a [i64], x1: &'a [f64]) -> rv_data::PriceArrays<'a> { <rv_data::PriceArrays<'a>>::naive(x0, x1) }
fn f283<'a>(x0: rv_data::PriceArrays<'a>, x1: impl std::convert::Into<std::option::Option<rv_data::Zone>>) -> rv_data::PriceArrays<'a> { <rv_data::PriceArrays<'a>>::zone(x0, x1) }
fn f284<'a>(x0: rv_data::PriceArrays<'a>, x1: impl std::convert::Into<std::option::Option<&'a [f64]>>) -> rv_data::PriceArrays<'a> { <rv_data::PriceArrays<'a>>::opens(x0, x1) }
fn f285<'a>(x0: rv_data::PriceArrays<'a>, x1: impl std::convert::Into<std::option::Option<&'a [f64]>>) -> rv_data::PriceArrays<'a> { <rv_data::PriceArrays<'a>>::highs(x0, x1) }
fn f286<'a>(x0: rv_data::PriceArrays<'a>, x1: impl std::convert::Into<std::option::Option<&'a [f64]>>) -> rv_data::PriceArrays<'a> { <rv_data::PriceArrays<'a>>::lows(x0, x1) }
fn f287<'a>(x0: rv_data::PriceArrays<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::PriceFormat as _;
fn f288(x0: rv_data::PriceFormat) -> () { match x0 { rv_data::PriceFormat { .. } => { let _: () = (); } } }
fn f289() -> rv_data::PriceFormat { <rv_data::PriceFormat>::new() }
fn f290(x0: rv_data::PriceFormat, x1: rv_data::TableFormat) -> rv_data::PriceFormat { <rv_data::PriceFormat>::table(x0, x1) }
fn f291(x0: rv_data::PriceFormat, x1: impl std::convert::Into<std::option::Option<rv_data::Columns>>) -> rv_data::PriceFormat { <rv_data::PriceFormat>::columns(x0, x1) }
fn f292(x0: rv_data::PriceFormat, x1: impl std::convert::Into<std::option::Option<rv_data::DateOrder>>) -> rv_data::PriceFormat { <rv_data::PriceFormat>::date_order(x0, x1) }
fn f293(x0: rv_data::PriceFormat, x1: impl std::convert::Into<std::option::Option<rv_data::TimeFormat>>) -> rv_data::PriceFormat { <rv_data::PriceFormat>::time_format(x0, x1) }
fn f294(x0: rv_data::PriceFormat, x1: impl std::convert::Into<std::option::Option<rv_data::RowOrder>>) -> rv_data::PriceFormat { <rv_data::PriceFormat>::row_order(x0, x1) }
fn f295(x0: rv_data::PriceFormat, x1: impl std::convert::Into<std::option::Option<std::string::String>>) -> rv_data::PriceFormat { <rv_data::PriceFormat>::symbol(x0, x1) }
fn f296(x0: rv_data::PriceFormat) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::RowOrder as _;
fn f297(x0: rv_data::RowOrder) -> () { match x0 { rv_data::RowOrder::OldestFirst {  } => { let _: () = (); } rv_data::RowOrder::NewestFirst {  } => { let _: () = (); } } }
fn f298(x0: rv_data::RowOrder) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::TimeFormat as _;
fn f299(x0: rv_data::TimeFormat) -> () { match x0 { rv_data::TimeFormat { .. } => { let _: () = (); } } }
fn f300(x0: rv_data::TimeFormat) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::RealizedSeries as _;
fn f301(x0: rv_data::RealizedSeries) -> () { match x0 { rv_data::RealizedSeries { .. } => { let _: () = (); } } }
fn f302(x0: std::vec::Vec<jiff::civil::Date>, x1: usize, x2: std::vec::Vec<f64>) -> rv_data::Result<rv_data::RealizedSeries> { <rv_data::RealizedSeries>::new(x0, x1, x2) }
fn f303(x0: rv_data::RealizedSeries, x1: std::vec::Vec<rv_data::SlotTime>) -> rv_data::Result<rv_data::RealizedSeries> { <rv_data::RealizedSeries>::with_slot_times(x0, x1) }
fn f304(x0: rv_data::RealizedSeries, x1: std::vec::Vec<f64>) -> rv_data::Result<rv_data::RealizedSeries> { <rv_data::RealizedSeries>::with_returns(x0, x1) }
fn f305(x0: rv_data::RealizedSeries, x1: std::vec::Vec<f64>) -> rv_data::Result<rv_data::RealizedSeries> { <rv_data::RealizedSeries>::with_overnight(x0, x1) }
fn f306(x0: rv_data::RealizedSeries, x1: std::vec::Vec<f64>) -> rv_data::Result<rv_data::RealizedSeries> { <rv_data::RealizedSeries>::with_ranges(x0, x1) }
fn f307(x0: &rv_data::RealizedSeries) -> usize { <rv_data::RealizedSeries>::days(x0) }
fn f308(x0: &rv_data::RealizedSeries) -> usize { <rv_data::RealizedSeries>::slots(x0) }
fn f309<'s>(x0: &'s rv_data::RealizedSeries) -> &'s [jiff::civil::Date] { <rv_data::RealizedSeries>::dates(x0) }
fn f310<'s>(x0: &'s rv_data::RealizedSeries) -> &'s [f64] { <rv_data::RealizedSeries>::values(x0) }
fn f311<'s>(x0: &'s rv_data::RealizedSeries) -> std::option::Option<&'s [rv_data::SlotTime]> { <rv_data::RealizedSeries>::slot_times(x0) }
fn f312<'s>(x0: &'s rv_data::RealizedSeries) -> std::option::Option<&'s [f64]> { <rv_data::RealizedSeries>::returns(x0) }
fn f313<'s>(x0: &'s rv_data::RealizedSeries) -> std::option::Option<&'s [f64]> { <rv_data::RealizedSeries>::overnight(x0) }
fn f314<'s>(x0: &'s rv_data::RealizedSeries) -> std::option::Option<&'s [f64]> { <rv_data::RealizedSeries>::ranges(x0) }
fn f315(x0: &rv_data::RealizedSeries, x1: impl std::ops::RangeBounds<usize>) -> rv_data::RealizedSeries { <rv_data::RealizedSeries>::slice(x0, x1) }
fn f316(x0: &rv_data::RealizedSeries) -> rv_data::RealizedSeries { <rv_data::RealizedSeries>::complete_days(x0) }
fn f317(x0: &rv_data::RealizedSeries) -> rv_data::RealizedSeries { <rv_data::RealizedSeries>::without_returns(x0) }
fn f318(x0: &rv_data::RealizedSeries, x1: impl std::io::Write) -> std::io::Result<()> { <rv_data::RealizedSeries>::write_csv(x0, x1) }
fn f319(x0: rv_data::RealizedSeries) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Seasonality as _;
fn f320(x0: rv_data::Seasonality) -> () { match x0 { rv_data::Seasonality { .. } => { let _: () = (); } } }
fn f321(x0: &[f64], x1: usize) -> rv_data::Result<rv_data::Seasonality> { <rv_data::Seasonality>::estimate(x0, x1) }
fn f322(x0: &rv_data::Seasonality) -> f64 { <rv_data::Seasonality>::mean(x0) }
fn f323<'s>(x0: &'s rv_data::Seasonality) -> &'s [f64] { <rv_data::Seasonality>::scales(x0) }
fn f324(x0: &rv_data::Seasonality, x1: &[f64]) -> std::vec::Vec<f64> { <rv_data::Seasonality>::remove(x0, x1) }
fn f325(x0: &rv_data::Seasonality, x1: &[f64]) -> std::vec::Vec<f64> { <rv_data::Seasonality>::restore(x0, x1) }
fn f326(x0: &rv_data::Seasonality, x1: usize, x2: f64) -> f64 { <rv_data::Seasonality>::remove_at(x0, x1, x2) }
fn f327(x0: &rv_data::Seasonality, x1: usize, x2: f64) -> f64 { <rv_data::Seasonality>::restore_at(x0, x1, x2) }
fn f328(x0: rv_data::Seasonality) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Series as _;
fn f329(x0: rv_data::Series) -> () { match x0 { rv_data::Series { values: y0, leading: y1, period: y2, times: y3, warnings: y4, .. } => { let _: (std::vec::Vec<f64>,usize,std::option::Option<usize>,std::option::Option<std::vec::Vec<f64>>,std::vec::Vec<std::string::String>,) = (y0,y1,y2,y3,y4,); } } }
fn f330(x0: rv_data::Series) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::SeriesReader as _;
fn f331(x0: rv_data::SeriesReader) -> () { match x0 { rv_data::SeriesReader { .. } => { let _: () = (); } } }
fn f332() -> rv_data::SeriesReader { <rv_data::SeriesReader>::new() }
fn f333(x0: rv_data::SeriesReader, x1: rv_data::TableFormat) -> rv_data::SeriesReader { <rv_data::SeriesReader>::table(x0, x1) }
fn f334(x0: rv_data::SeriesReader, x1: impl std::convert::Into<std::string::String>) -> rv_data::SeriesReader { <rv_data::SeriesReader>::column(x0, x1) }
fn f335(x0: rv_data::SeriesReader, x1: usize) -> rv_data::SeriesReader { <rv_data::SeriesReader>::period(x0, x1) }
fn f336(x0: rv_data::SeriesReader, x1: impl std::convert::Into<std::option::Option<rv_data::DateOrder>>) -> rv_data::SeriesReader { <rv_data::SeriesReader>::date_order(x0, x1) }
fn f337(x0: &rv_data::SeriesReader, x1: impl std::convert::Into<rv_data::Source>) -> rv_data::Result<rv_data::Series> { <rv_data::SeriesReader>::read(x0, x1) }
fn f338(x0: &rv_data::SeriesReader, x1: impl std::convert::Into<rv_data::Source>) -> rv_data::Result<rv_data::RealizedSeries> { <rv_data::SeriesReader>::read_realized(x0, x1) }
fn f339(x0: rv_data::SeriesReader) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::SlotTime as _;
fn f340(x0: rv_data::SlotTime) -> () { match x0 { rv_data::SlotTime { .. } => { let _: () = (); } } }
fn f341(x0: i32, x1: i32) -> rv_data::Result<rv_data::SlotTime> { <rv_data::SlotTime>::from_seconds(x0, x1) }
fn f342(x0: rv_data::SlotTime) -> (i32, i32) { <rv_data::SlotTime>::seconds(x0) }
fn f343(x0: rv_data::SlotTime) -> std::string::String { <rv_data::SlotTime>::start(x0) }
fn f344(x0: rv_data::SlotTime) -> std::string::String { <rv_data::SlotTime>::end(x0) }
fn f345(x0: rv_data::SlotTime, x1: jiff::civil::Date) -> (jiff::civil::DateTime, jiff::civil::DateTime) { <rv_data::SlotTime>::on(x0, x1) }
fn f346(x0: rv_data::SlotTime) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f347<'de>(x0: rv_data::SlotTime) -> impl serde::Deserialize<'de> { x0 }
use rv_data::Source as _;
fn f348(x0: rv_data::Source) -> () { match x0 { rv_data::Source { .. } => { let _: () = (); } } }
fn f349(x0: impl std::convert::Into<std::string::String>, x1: impl std::convert::Into<std::vec::Vec<u8>>) -> rv_data::Source { <rv_data::Source>::from_bytes(x0, x1) }
fn f350(x0: &rv_data::Source) -> std::string::String { <rv_data::Source>::name(x0) }
fn f351(x0: rv_data::Source) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f352<P: std::convert::AsRef<std::path::Path>>(x0: rv_data::Source) -> impl std::convert::From<P> { x0 }
use rv_data::Choice as _;
fn f353(x0: rv_data::Choice) -> () { match x0 { rv_data::Choice { value: y0, inferred: y1, .. } => { let _: (std::string::String,std::option::Option<std::string::String>,) = (y0,y1,); } } }
fn f354(x0: rv_data::Choice) -> impl serde::Serialize + std::clone::Clone + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Finding as _;
fn f355(x0: rv_data::Finding) -> () { match x0 { rv_data::Finding { flaw: y0, count: y1, dropped: y2, examples: y3, .. } => { let _: (rv_data::Flaw,u64,bool,std::vec::Vec<std::string::String>,) = (y0,y1,y2,y3,); } } }
fn f356(x0: rv_data::Finding) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Flaw as _;
fn f357(x0: rv_data::Flaw) -> () { match x0 { rv_data::Flaw::NotData {  } => { let _: () = (); } rv_data::Flaw::Unreadable {  } => { let _: () = (); } rv_data::Flaw::OtherSymbol {  } => { let _: () = (); } rv_data::Flaw::NoPrice {  } => { let _: () = (); } rv_data::Flaw::NotPositive {  } => { let _: () = (); } rv_data::Flaw::NoSuchTime {  } => { let _: () = (); } rv_data::Flaw::Repeated {  } => { let _: () = (); } rv_data::Flaw::OutOfOrder {  } => { let _: () = (); } rv_data::Flaw::NoOpen {  } => { let _: () = (); } rv_data::Flaw::Suspect {  } => { let _: () = (); } rv_data::Flaw::Stale {  } => { let _: () = (); } rv_data::Flaw::OutsideHours {  } => { let _: () = (); } _ => {} } }
fn f358(x0: rv_data::Flaw) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::InputSummary as _;
fn f359(x0: rv_data::InputSummary) -> () { match x0 { rv_data::InputSummary { name: y0, comments: y1, format: y2, columns: y3, stamps: y4, symbol: y5, rows: y6, newest_first: y7, .. } => { let _: (std::string::String,std::vec::Vec<std::string::String>,std::string::String,std::string::String,std::string::String,std::option::Option<std::string::String>,u64,bool,) = (y0,y1,y2,y3,y4,y5,y6,y7,); } } }
fn f360(x0: rv_data::InputSummary) -> impl serde::Serialize + std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Summary as _;
fn f361(x0: rv_data::Summary) -> () { match x0 { rv_data::Summary { inputs: y0, rows: y1, first: y2, last: y3, bar: y4, stamp: y5, session: y6, zone: y7, findings: y8, days: y9, slots: y10, missing_slots: y11, zero_slots: y12, incomplete_days: y13, warnings: y14, .. } => { let _: (std::vec::Vec<rv_data::InputSummary>,u64,std::string::String,std::string::String,rv_data::Choice,rv_data::Choice,rv_data::Choice,rv_data::Choice,std::vec::Vec<rv_data::Finding>,usize,usize,usize,usize,std::vec::Vec<(jiff::civil::Date, usize)>,std::vec::Vec<std::string::String>,) = (y0,y1,y2,y3,y4,y5,y6,y7,y8,y9,y10,y11,y12,y13,y14,); } } }
fn f362(x0: &rv_data::Summary, x1: rv_data::Flaw) -> u64 { <rv_data::Summary>::count(x0, x1) }
fn f363(x0: &rv_data::Summary) -> std::string::String { <rv_data::Summary>::brief(x0) }
fn f364(x0: rv_data::Summary) -> impl serde::Serialize + std::clone::Clone + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Decimal as _;
fn f365(x0: rv_data::Decimal) -> () { match x0 { rv_data::Decimal::Point {  } => { let _: () = (); } rv_data::Decimal::Comma {  } => { let _: () = (); } } }
fn f366(x0: rv_data::Decimal) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::Delimiter as _;
fn f367(x0: rv_data::Delimiter) -> () { match x0 { rv_data::Delimiter::Comma {  } => { let _: () = (); } rv_data::Delimiter::Semicolon {  } => { let _: () = (); } rv_data::Delimiter::Tab {  } => { let _: () = (); } rv_data::Delimiter::Pipe {  } => { let _: () = (); } rv_data::Delimiter::Space {  } => { let _: () = (); } rv_data::Delimiter::Aligned {  } => { let _: () = (); } _ => {} } }
fn f368(x0: rv_data::Delimiter) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::Encoding as _;
fn f369(x0: rv_data::Encoding) -> () { match x0 { rv_data::Encoding { .. } => { let _: () = (); } } }
fn f370(x0: rv_data::Encoding) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::TableFormat as _;
fn f371(x0: rv_data::TableFormat) -> () { match x0 { rv_data::TableFormat { .. } => { let _: () = (); } } }
fn f372() -> rv_data::TableFormat { <rv_data::TableFormat>::new() }
fn f373(x0: rv_data::TableFormat, x1: impl std::convert::Into<std::option::Option<rv_data::Delimiter>>) -> rv_data::TableFormat { <rv_data::TableFormat>::delimiter(x0, x1) }
fn f374(x0: rv_data::TableFormat, x1: impl std::convert::Into<std::option::Option<rv_data::Decimal>>) -> rv_data::TableFormat { <rv_data::TableFormat>::decimal(x0, x1) }
fn f375(x0: rv_data::TableFormat, x1: impl std::convert::Into<std::option::Option<rv_data::Encoding>>) -> rv_data::TableFormat { <rv_data::TableFormat>::encoding(x0, x1) }
fn f376(x0: rv_data::TableFormat, x1: impl std::convert::Into<std::option::Option<std::string::String>>) -> rv_data::TableFormat { <rv_data::TableFormat>::sheet(x0, x1) }
fn f377(x0: rv_data::TableFormat, x1: impl std::convert::Into<std::option::Option<usize>>) -> rv_data::TableFormat { <rv_data::TableFormat>::skip_rows(x0, x1) }
fn f378(x0: rv_data::TableFormat, x1: impl std::convert::Into<std::option::Option<usize>>) -> rv_data::TableFormat { <rv_data::TableFormat>::header_rows(x0, x1) }
fn f379(x0: rv_data::TableFormat) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_data::Market as _;
fn f380(x0: rv_data::Market) -> () { match x0 { rv_data::Market::Nyse {  } => { let _: () = (); } rv_data::Market::Lse {  } => { let _: () = (); } rv_data::Market::Xetra {  } => { let _: () = (); } rv_data::Market::Tokyo {  } => { let _: () = (); } rv_data::Market::HongKong {  } => { let _: () = (); } rv_data::Market::Shanghai {  } => { let _: () = (); } rv_data::Market::Nse {  } => { let _: () = (); } rv_data::Market::Fx {  } => { let _: () = (); } rv_data::Market::Crypto {  } => { let _: () = (); } _ => {} } }
const fn f381() -> &'static [rv_data::Market] { <rv_data::Market>::ALL }
fn f382(x0: rv_data::Market) -> rv_data::Session { <rv_data::Market>::session(x0) }
fn f383(x0: rv_data::Market) -> rv_data::Zone { <rv_data::Market>::zone(x0) }
fn f384(x0: rv_data::Market) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::Session as _;
fn f385(x0: rv_data::Session) -> () { match x0 { rv_data::Session { .. } => { let _: () = (); } } }
fn f386(x0: rv_data::Session) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::Span as _;
fn f387(x0: rv_data::Span) -> () { match x0 { rv_data::Span { .. } => { let _: () = (); } } }
fn f388(x0: u64) -> rv_data::Result<rv_data::Span> { <rv_data::Span>::from_seconds(x0) }
fn f389(x0: rv_data::Span) -> u64 { <rv_data::Span>::seconds(x0) }
fn f390(x0: rv_data::Span) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_data::Zone as _;
fn f391(x0: rv_data::Zone) -> () { match x0 { rv_data::Zone { .. } => { let _: () = (); } } }
fn f392() -> rv_data::Zone { <rv_data::Zone>::utc() }
fn f393(x0: rv_data::Zone) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
use rv_forecast::Backtest as _;
fn f394(x0: rv_forecast::Backtest) -> () { match x0 { rv_forecast::Backtest { .. } => { let _: () = (); } } }
fn f395() -> rv_forecast::Backtest { <rv_forecast::Backtest>::new() }
fn f396(x0: rv_forecast::Backtest, x1: impl std::iter::IntoIterator<Item = rv_forecast::ModelSpec>) -> rv_forecast::Backtest { <rv_forecast::Backtest>::models(x0, x1) }
fn f397(x0: rv_forecast::Backtest, x1: rv_forecast::Train) -> rv_forecast::Backtest { <rv_forecast::Backtest>::train(x0, x1) }
fn f398(x0: rv_forecast::Backtest, x1: rv_forecast::Refit) -> rv_forecast::Backtest { <rv_forecast::Backtest>::refit(x0, x1) }
fn f399(x0: rv_forecast::Backtest, x1: rv_forecast::Window) -> rv_forecast::Backtest { <rv_forecast::Backtest>::window(x0, x1) }
fn f400(x0: rv_forecast::Backtest, x1: impl std::iter::IntoIterator<Item = usize>) -> rv_forecast::Backtest { <rv_forecast::Backtest>::ahead(x0, x1) }
fn f401(x0: rv_forecast::Backtest, x1: f64) -> rv_forecast::Backtest { <rv_forecast::Backtest>::level(x0, x1) }
fn f402(x0: rv_forecast::Backtest, x1: rv_forecast::Loss) -> rv_forecast::Backtest { <rv_forecast::Backtest>::loss(x0, x1) }
fn f403(x0: rv_forecast::Backtest, x1: impl std::convert::Into<std::string::String>) -> rv_forecast::Backtest { <rv_forecast::Backtest>::benchmark(x0, x1) }
fn f404(x0: rv_forecast::Backtest, x1: f64) -> rv_forecast::Backtest { <rv_forecast::Backtest>::confidence(x0, x1) }
fn f405(x0: rv_forecast::Backtest, x1: u64) -> rv_forecast::Backtest { <rv_forecast::Backtest>::seed(x0, x1) }
fn f406(x0: &rv_forecast::Backtest) -> rv_forecast::Result<()> { <rv_forecast::Backtest>::check(x0) }
fn f407(x0: &rv_forecast::Backtest, x1: &rv_data::RealizedSeries) -> rv_forecast::Result<rv_forecast::BacktestResult> { <rv_forecast::Backtest>::run(x0, x1) }
fn f408(x0: &rv_forecast::Backtest, x1: &rv_data::RealizedSeries, x2: impl std::ops::Fn(rv_forecast::Progress) -> std::ops::ControlFlow<()> + std::marker::Sync) -> rv_forecast::Result<rv_forecast::BacktestResult> { <rv_forecast::Backtest>::run_with_progress(x0, x1, x2) }
fn f409(x0: &rv_forecast::Backtest, x1: &[&(dyn rv_forecast::Model)], x2: &rv_data::RealizedSeries, x3: impl std::ops::Fn(rv_forecast::Progress) -> std::ops::ControlFlow<()> + std::marker::Sync) -> rv_forecast::Result<rv_forecast::BacktestResult> { <rv_forecast::Backtest>::run_models(x0, x1, x2, x3) }
fn f410(x0: rv_forecast::Backtest) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f411<'de>(x0: rv_forecast::Backtest) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::BacktestResult as _;
fn f412(x0: rv_forecast::BacktestResult) -> () { match x0 { rv_forecast::BacktestResult { scores: y0, paths: y1, .. } => { let _: (rv_forecast::Scoreboard,rv_forecast::Paths,) = (y0,y1,); } } }
fn f413(x0: rv_forecast::BacktestResult) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f414<'de>(x0: rv_forecast::BacktestResult) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Failure as _;
fn f415(x0: rv_forecast::Failure) -> () { match x0 { rv_forecast::Failure { model: y0, message: y1, .. } => { let _: (std::string::String,std::string::String,) = (y0,y1,); } } }
fn f416(x0: rv_forecast::Failure) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f417<'de>(x0: rv_forecast::Failure) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Horizon as _;
fn f418(x0: rv_forecast::Horizon) -> () { match x0 { rv_forecast::Horizon { ahead: y0, scored: y1, models: y2, verdict: y3, .. } => { let _: (usize,usize,std::vec::Vec<rv_forecast::Score>,rv_forecast::Verdict,) = (y0,y1,y2,y3,); } } }
fn f419<'s>(x0: &'s rv_forecast::Horizon, x1: &str) -> std::option::Option<&'s rv_forecast::Score> { <rv_forecast::Horizon>::get(x0, x1) }
fn f420(x0: rv_forecast::Horizon) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f421<'de>(x0: rv_forecast::Horizon) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Panel as _;
fn f422(x0: rv_forecast::Panel) -> () { match x0 { rv_forecast::Panel { series: y0, means: y1, .. } => { let _: (std::vec::Vec<rv_forecast::PanelEntry>,std::vec::Vec<rv_forecast::PanelMean>,) = (y0,y1,); } } }
fn f423<E: std::fmt::Display>(x0: impl std::iter::IntoIterator<Item = (std::string::String, std::result::Result<rv_forecast::Scoreboard, E>)>) -> rv_forecast::Panel { <rv_forecast::Panel>::new(x0) }
fn f424(x0: rv_forecast::Panel) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f425<'de>(x0: rv_forecast::Panel) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::PanelEntry as _;
fn f426(x0: rv_forecast::PanelEntry) -> () { match x0 { rv_forecast::PanelEntry { name: y0, scores: y1, error: y2, .. } => { let _: (std::string::String,std::option::Option<rv_forecast::Scoreboard>,std::option::Option<std::string::String>,) = (y0,y1,y2,); } } }
fn f427(x0: rv_forecast::PanelEntry) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f428<'de>(x0: rv_forecast::PanelEntry) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::PanelMean as _;
fn f429(x0: rv_forecast::PanelMean) -> () { match x0 { rv_forecast::PanelMean { model: y0, ahead: y1, series: y2, relative: y3, wins: y4, coverage: y5, .. } => { let _: (std::string::String,usize,usize,std::option::Option<f64>,usize,f64,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f430(x0: rv_forecast::PanelMean) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f431<'de>(x0: rv_forecast::PanelMean) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Path as _;
fn f432(x0: rv_forecast::Path) -> () { match x0 { rv_forecast::Path { model: y0, ahead: y1, floor: y2, forecast: y3, low: y4, high: y5, .. } => { let _: (std::string::String,usize,std::option::Option<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,std::vec::Vec<f64>,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f433(x0: rv_forecast::Path) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f434<'de>(x0: rv_forecast::Path) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Paths as _;
fn f435(x0: rv_forecast::Paths) -> () { match x0 { rv_forecast::Paths { dates: y0, slots: y1, actual: y2, models: y3, .. } => { let _: (std::vec::Vec<jiff::civil::Date>,usize,std::vec::Vec<std::option::Option<f64>>,std::vec::Vec<rv_forecast::Path>,) = (y0,y1,y2,y3,); } } }
fn f436<'s>(x0: &'s rv_forecast::Paths, x1: &str, x2: usize) -> std::option::Option<&'s rv_forecast::Path> { <rv_forecast::Paths>::get(x0, x1, x2) }
fn f437(x0: &rv_forecast::Paths, x1: &rv_forecast::Path) -> impl std::iter::Iterator<Item = (jiff::civil::Date, usize, std::option::Option<f64>)> { <rv_forecast::Paths>::targets(x0, x1) }
fn f438(x0: &rv_forecast::Paths, x1: &rv_forecast::Path, x2: rv_forecast::Loss) -> impl std::iter::Iterator<Item = std::option::Option<f64>> { <rv_forecast::Paths>::losses(x0, x1, x2) }
fn f439(x0: rv_forecast::Paths) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f440<'de>(x0: rv_forecast::Paths) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Refit as _;
fn f441(x0: rv_forecast::Refit) -> () { match x0 { rv_forecast::Refit::Never {  } => { let _: () = (); } rv_forecast::Refit::Every { 0: y0 } => { let _: (usize,) = (y0,); } _ => {} } }
fn f442(x0: rv_forecast::Refit) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f443<'de>(x0: rv_forecast::Refit) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Score as _;
fn f444(x0: rv_forecast::Score) -> () { match x0 { rv_forecast::Score { model: y0, qlike: y1, mse: y2, mae: y3, relative: y4, diebold_mariano: y5, set_p_value: y6, in_set: y7, coverage: y8, non_positive: y9, floor: y10, .. } => { let _: (std::string::String,f64,f64,f64,std::option::Option<f64>,std::option::Option<rv_forecast::DieboldMariano>,std::option::Option<f64>,bool,f64,f64,std::option::Option<f64>,) = (y0,y1,y2,y3,y4,y5,y6,y7,y8,y9,y10,); } } }
fn f445(x0: &rv_forecast::Score, x1: rv_forecast::Loss) -> f64 { <rv_forecast::Score>::loss(x0, x1) }
fn f446(x0: rv_forecast::Score) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f447<'de>(x0: rv_forecast::Score) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Scoreboard as _;
fn f448(x0: rv_forecast::Scoreboard) -> () { match x0 { rv_forecast::Scoreboard { slots: y0, train_days: y1, test_days: y2, first_test_date: y3, last_test_date: y4, refit: y5, window: y6, loss: y7, benchmark: y8, level: y9, confidence: y10, horizons: y11, failures: y12, warnings: y13, .. } => { let _: (usize,usize,usize,jiff::civil::Date,jiff::civil::Date,rv_forecast::Refit,rv_forecast::Window,rv_forecast::Loss,std::string::String,f64,f64,std::vec::Vec<rv_forecast::Horizon>,std::vec::Vec<rv_forecast::Failure>,std::vec::Vec<std::string::String>,) = (y0,y1,y2,y3,y4,y5,y6,y7,y8,y9,y10,y11,y12,y13,); } } }
fn f449(x0: rv_forecast::Scoreboard) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f450<'de>(x0: rv_forecast::Scoreboard) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Train as _;
fn f451(x0: rv_forecast::Train) -> () { match x0 { rv_forecast::Train::Share { 0: y0 } => { let _: (f64,) = (y0,); } rv_forecast::Train::Days { 0: y0 } => { let _: (usize,) = (y0,); } _ => {} } }
fn f452(x0: rv_forecast::Train) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f453<'de>(x0: rv_forecast::Train) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Verdict as _;
fn f454(x0: rv_forecast::Verdict) -> () { match x0 { rv_forecast::Verdict { best: y0, rival: y1, p_value: y2, significant: y3, text: y4, .. } => { let _: (std::string::String,std::option::Option<std::string::String>,std::option::Option<f64>,bool,std::string::String,) = (y0,y1,y2,y3,y4,); } } }
fn f455(x0: rv_forecast::Verdict) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f456<'de>(x0: rv_forecast::Verdict) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Window as _;
fn f457(x0: rv_forecast::Window) -> () { match x0 { rv_forecast::Window::Expanding {  } => { let _: () = (); } rv_forecast::Window::Rolling {  } => { let _: () = (); } rv_forecast::Window::Days { 0: y0 } => { let _: (usize,) = (y0,); } _ => {} } }
fn f458(x0: rv_forecast::Window) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f459<'de>(x0: rv_forecast::Window) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Estimate as _;
fn f460(x0: rv_forecast::Estimate) -> () { match x0 { rv_forecast::Estimate { forecast: y0, median: y1, low: y2, high: y3, .. } => { let _: (f64,f64,f64,f64,) = (y0,y1,y2,y3,); } } }
fn f461(x0: rv_forecast::Estimate) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f462<'de>(x0: rv_forecast::Estimate) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::ComparedFit as _;
fn f463(x0: rv_forecast::ComparedFit) -> () { match x0 { rv_forecast::ComparedFit { mae: y0, sse: y1, non_positive: y2, fit: y3, predictions: y4, errors: y5, .. } => { let _: (f64,f64,f64,ls_estimation::Fit,std::vec::Vec<f64>,std::vec::Vec<std::option::Option<f64>>,) = (y0,y1,y2,y3,y4,y5,); } } }
fn f464(x0: rv_forecast::ComparedFit) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f465<'de>(x0: rv_forecast::ComparedFit) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Comparison as _;
fn f466(x0: rv_forecast::Comparison) -> () { match x0 { rv_forecast::Comparison { slots: y0, lengths: y1, observations: y2, sslcarma: y3, carma: y4, values: y5, deseasonalised: y6, .. } => { let _: (usize,std::vec::Vec<f64>,usize,rv_forecast::ComparedFit,rv_forecast::ComparedFit,std::vec::Vec<std::option::Option<f64>>,std::vec::Vec<std::option::Option<f64>>,) = (y0,y1,y2,y3,y4,y5,y6,); } } }
fn f467(x0: rv_forecast::Comparison) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f468<'de>(x0: rv_forecast::Comparison) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::compare as _;
fn f469(x0: &[f64], x1: usize, x2: &rv_forecast::CarmaSettings) -> rv_forecast::Result<rv_forecast::Comparison> { rv_forecast::compare(x0, x1, x2) }
use rv_forecast::confidence_set as _;
fn f470(x0: &[impl std::convert::AsRef<[f64]>], x1: usize, x2: u64) -> rv_forecast::Result<std::vec::Vec<f64>> { rv_forecast::confidence_set(x0, x1, x2) }
use rv_forecast::DieboldMariano as _;
fn f471(x0: rv_forecast::DieboldMariano) -> () { match x0 { rv_forecast::DieboldMariano { statistic: y0, p_value: y1, lags: y2, .. } => { let _: (f64,f64,usize,) = (y0,y1,y2,); } } }
fn f472(x0: rv_forecast::DieboldMariano) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f473<'de>(x0: rv_forecast::DieboldMariano) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::diebold_mariano as _;
fn f474(x0: &[f64], x1: &[f64], x2: usize, x3: usize) -> std::option::Option<rv_forecast::DieboldMariano> { rv_forecast::diebold_mariano(x0, x1, x2, x3) }
use rv_forecast::Error as _;
fn f475(x0: rv_forecast::Error) -> () { match x0 { rv_forecast::Error::Settings { 0: y0 } => { let _: (std::string::String,) = (y0,); } rv_forecast::Error::Data { 0: y0 } => { let _: (std::string::String,) = (y0,); } rv_forecast::Error::Model { 0: y0 } => { let _: (std::string::String,) = (y0,); } rv_forecast::Error::Saved { 0: y0 } => { let _: (std::string::String,) = (y0,); } rv_forecast::Error::Interrupted {  } => { let _: () = (); } _ => {} } }
fn f476(x0: rv_forecast::Error) -> impl std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_forecast::MAX_AHEAD as _;
const fn f477() -> usize { rv_forecast::MAX_AHEAD }
use rv_forecast::Result as _;
use rv_forecast::DayTotal as _;
fn f478(x0: rv_forecast::DayTotal) -> () { match x0 { rv_forecast::DayTotal { date: y0, first_slot: y1, last_slot: y2, variance: y3, volatility: y4, .. } => { let _: (jiff::civil::Date,usize,usize,rv_forecast::Estimate,rv_forecast::Estimate,) = (y0,y1,y2,y3,y4,); } } }
fn f479(x0: rv_forecast::DayTotal) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f480<'de>(x0: rv_forecast::DayTotal) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Forecast as _;
fn f481(x0: rv_forecast::Forecast) -> () { match x0 { rv_forecast::Forecast { model: y0, level: y1, days_per_year: y2, origin: y3, slots: y4, rest_of_day: y5, warnings: y6, .. } => { let _: (std::string::String,f64,f64,rv_forecast::SlotLabel,std::vec::Vec<rv_forecast::SlotForecast>,rv_forecast::DayTotal,std::vec::Vec<std::string::String>,) = (y0,y1,y2,y3,y4,y5,y6,); } } }
fn f482(x0: rv_forecast::Forecast) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f483<'de>(x0: rv_forecast::Forecast) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::ForecastOptions as _;
fn f484(x0: rv_forecast::ForecastOptions) -> () { match x0 { rv_forecast::ForecastOptions { .. } => { let _: () = (); } } }
fn f485() -> rv_forecast::ForecastOptions { <rv_forecast::ForecastOptions>::new() }
fn f486(x0: rv_forecast::ForecastOptions, x1: usize) -> rv_forecast::ForecastOptions { <rv_forecast::ForecastOptions>::ahead(x0, x1) }
fn f487(x0: rv_forecast::ForecastOptions, x1: f64) -> rv_forecast::ForecastOptions { <rv_forecast::ForecastOptions>::level(x0, x1) }
fn f488(x0: rv_forecast::ForecastOptions, x1: f64) -> rv_forecast::ForecastOptions { <rv_forecast::ForecastOptions>::days_per_year(x0, x1) }
fn f489(x0: rv_forecast::ForecastOptions, x1: impl std::iter::IntoIterator<Item = jiff::civil::Date>) -> rv_forecast::ForecastOptions { <rv_forecast::ForecastOptions>::holidays(x0, x1) }
fn f490(x0: rv_forecast::ForecastOptions) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_forecast::SlotForecast as _;
fn f491(x0: rv_forecast::SlotForecast) -> () { match x0 { rv_forecast::SlotForecast { ahead: y0, target: y1, variance: y2, volatility: y3, .. } => { let _: (usize,rv_forecast::SlotLabel,rv_forecast::Estimate,rv_forecast::Estimate,) = (y0,y1,y2,y3,); } } }
fn f492(x0: rv_forecast::SlotForecast) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f493<'de>(x0: rv_forecast::SlotForecast) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::SlotLabel as _;
fn f494(x0: rv_forecast::SlotLabel) -> () { match x0 { rv_forecast::SlotLabel { date: y0, slot: y1, start: y2, end: y3, .. } => { let _: (jiff::civil::Date,usize,std::option::Option<jiff::civil::DateTime>,std::option::Option<jiff::civil::DateTime>,) = (y0,y1,y2,y3,); } } }
fn f495(x0: &rv_forecast::SlotLabel) -> std::option::Option<std::string::String> { <rv_forecast::SlotLabel>::hours(x0) }
fn f496(x0: rv_forecast::SlotLabel) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f497<'de>(x0: rv_forecast::SlotLabel) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Forecaster as _;
fn f498(x0: rv_forecast::Forecaster) -> () { match x0 { rv_forecast::Forecaster { .. } => { let _: () = (); } } }
fn f499(x0: &rv_forecast::ModelSpec, x1: &rv_data::RealizedSeries) -> rv_forecast::Result<rv_forecast::Forecaster> { <rv_forecast::Forecaster>::fit(x0, x1) }
fn f500<'s>(x0: &'s rv_forecast::Forecaster) -> &'s rv_forecast::ModelSpec { <rv_forecast::Forecaster>::model(x0) }
fn f501(x0: &rv_forecast::Forecaster) -> usize { <rv_forecast::Forecaster>::slots(x0) }
fn f502(x0: &rv_forecast::Forecaster) -> rv_forecast::SlotLabel { <rv_forecast::Forecaster>::origin(x0) }
fn f503(x0: &mut rv_forecast::Forecaster, x1: &rv_data::RealizedSeries) -> rv_forecast::Result<usize> { <rv_forecast::Forecaster>::update(x0, x1) }
fn f504(x0: &mut rv_forecast::Forecaster) -> rv_forecast::Result<()> { <rv_forecast::Forecaster>::end_day(x0) }
fn f505(x0: &rv_forecast::Forecaster, x1: &rv_forecast::ForecastOptions) -> rv_forecast::Result<rv_forecast::Forecast> { <rv_forecast::Forecaster>::forecast(x0, x1) }
fn f506(x0: &rv_forecast::Forecaster) -> std::string::String { <rv_forecast::Forecaster>::to_json(x0) }
fn f507(x0: &str) -> rv_forecast::Result<rv_forecast::Forecaster> { <rv_forecast::Forecaster>::from_json(x0) }
fn f508(x0: rv_forecast::Forecaster) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_forecast::Loss as _;
fn f509(x0: rv_forecast::Loss) -> () { match x0 { rv_forecast::Loss::Qlike {  } => { let _: () = (); } rv_forecast::Loss::Mse {  } => { let _: () = (); } rv_forecast::Loss::Mae {  } => { let _: () = (); } _ => {} } }
fn f510(x0: rv_forecast::Loss, x1: f64, x2: f64) -> std::option::Option<f64> { <rv_forecast::Loss>::of(x0, x1, x2) }
fn f511(x0: rv_forecast::Loss) -> impl serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f512<'de>(x0: rv_forecast::Loss) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::Form as _;
fn f513(x0: rv_forecast::Form) -> () { match x0 { rv_forecast::Form::Positive {  } => { let _: () = (); } rv_forecast::Form::Linear {  } => { let _: () = (); } rv_forecast::Form::Logarithmic {  } => { let _: () = (); } _ => {} } }
fn f514(x0: rv_forecast::Form) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_forecast::Model as _;
fn f515<'s, This: rv_forecast::Model>(x0: &'s This) -> &'s str { <This as rv_forecast::Model>::name(x0) }
fn f516<This: rv_forecast::Model>(x0: &This, x1: &rv_data::RealizedSeries) -> rv_forecast::Result<std::boxed::Box<(dyn rv_forecast::Predictor)>> { <This as rv_forecast::Model>::fit(x0, x1) }
fn f517() -> () { struct This; impl rv_forecast::Model for This { fn name(self: &This) -> &str { unreachable!() } fn fit(self: &This, _: &rv_data::RealizedSeries) -> rv_forecast::Result<std::boxed::Box<(dyn rv_forecast::Predictor)>> { unreachable!() } } }
fn f518(x0: &dyn rv_forecast::Model) -> () {  }
use rv_forecast::Observation as _;
fn f519(x0: rv_forecast::Observation) -> () { match x0 { rv_forecast::Observation { date: y0, value: y1, log_return: y2, overnight: y3, .. } => { let _: (jiff::civil::Date,f64,f64,f64,) = (y0,y1,y2,y3,); } } }
fn f520(x0: &rv_data::RealizedSeries) -> impl std::iter::ExactSizeIterator<Item = rv_forecast::Observation> + '_ { <rv_forecast::Observation>::all(x0) }
fn f521(x0: rv_forecast::Observation) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_forecast::Predictor as _;
fn f522<This: rv_forecast::Predictor>(x0: &mut This, x1: &rv_forecast::Observation) -> rv_forecast::Result<()> { <This as rv_forecast::Predictor>::update(x0, x1) }
fn f523<This: rv_forecast::Predictor>(x0: &This, x1: &[jiff::civil::Date]) -> std::vec::Vec<f64> { <This as rv_forecast::Predictor>::predict(x0, x1) }
fn f524<This: rv_forecast::Predictor>(x0: &This) -> rv_forecast::Form { <This as rv_forecast::Predictor>::form(x0) }
fn f525() -> () { struct This; impl rv_forecast::Predictor for This { fn update(self: &mut This, _: &rv_forecast::Observation) -> rv_forecast::Result<()> { unreachable!() } fn predict(self: &This, _: &[jiff::civil::Date]) -> std::vec::Vec<f64> { unreachable!() } } }
fn f526(x0: &dyn rv_forecast::Predictor) -> () {  }
use rv_forecast::Progress as _;
fn f527(x0: rv_forecast::Progress) -> () { match x0 { rv_forecast::Progress { done: y0, total: y1, .. } => { let _: (usize,usize,) = (y0,y1,); } } }
fn f528(x0: usize, x1: usize) -> rv_forecast::Progress { <rv_forecast::Progress>::new(x0, x1) }
fn f529(x0: rv_forecast::Progress) -> impl std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use rv_forecast::rv_data as _;
use rv_forecast::CarmaSettings as _;
fn f530(x0: rv_forecast::CarmaSettings) -> () { match x0 { rv_forecast::CarmaSettings { .. } => { let _: () = (); } } }
fn f531() -> rv_forecast::CarmaSettings { <rv_forecast::CarmaSettings>::new() }
fn f532(x0: rv_forecast::CarmaSettings, x1: usize, x2: usize) -> rv_forecast::CarmaSettings { <rv_forecast::CarmaSettings>::order(x0, x1, x2) }
fn f533(x0: rv_forecast::CarmaSettings, x1: &[f64]) -> rv_forecast::CarmaSettings { <rv_forecast::CarmaSettings>::lengths(x0, x1) }
fn f534(x0: rv_forecast::CarmaSettings) -> impl serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
fn f535<'de>(x0: rv_forecast::CarmaSettings) -> impl serde::Deserialize<'de> { x0 }
use rv_forecast::ModelSpec as _;
fn f536(x0: rv_forecast::ModelSpec) -> () { match x0 { rv_forecast::ModelSpec { .. } => { let _: () = (); } } }
fn f537() -> std::vec::Vec<rv_forecast::ModelSpec> { <rv_forecast::ModelSpec>::all() }
fn f538<S: std::convert::AsRef<str>>(x0: impl std::iter::IntoIterator<Item = S>) -> rv_forecast::Result<std::vec::Vec<rv_forecast::ModelSpec>> { <rv_forecast::ModelSpec>::parse_list(x0) }
fn f539(x0: rv_forecast::ModelSpec, x1: rv_forecast::CarmaSettings) -> rv_forecast::ModelSpec { <rv_forecast::ModelSpec>::settings(x0, x1) }
fn f540(x0: &rv_forecast::ModelSpec) -> &'static str { <rv_forecast::ModelSpec>::description(x0) }
fn f541(x0: rv_forecast::ModelSpec) -> impl rv_forecast::Model + serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f542<'de>(x0: rv_forecast::ModelSpec) -> impl serde::Deserialize<'de> { x0 }
use semilevy_process::CompoundPoisson as _;
fn f543<J>(x0: semilevy_process::CompoundPoisson<J>) -> () { match x0 { semilevy_process::CompoundPoisson { .. } => { let _: () = (); } } }
fn f544<J: semilevy_process::JumpLaw>(x0: semilevy_process::PeriodicPoisson, x1: J) -> semilevy_process::CompoundPoisson<J> { <semilevy_process::CompoundPoisson<J>>::new(x0, x1) }
fn f545<J: semilevy_process::JumpLaw>(x0: semilevy_process::CompoundPoisson<J>, x1: f64) -> std::result::Result<semilevy_process::CompoundPoisson<J>, semilevy_process::Error> { <semilevy_process::CompoundPoisson<J>>::with_drift(x0, x1) }
fn f546<'s, J: semilevy_process::JumpLaw>(x0: &'s semilevy_process::CompoundPoisson<J>) -> &'s semilevy_process::PeriodicPoisson { <semilevy_process::CompoundPoisson<J>>::arrivals(x0) }
fn f547<'s, J: semilevy_process::JumpLaw>(x0: &'s semilevy_process::CompoundPoisson<J>) -> &'s J { <semilevy_process::CompoundPoisson<J>>::law(x0) }
fn f548<J: semilevy_process::JumpLaw>(x0: &semilevy_process::CompoundPoisson<J>) -> f64 { <semilevy_process::CompoundPoisson<J>>::drift(x0) }
fn f549<J: semilevy_process::JumpLaw>(x0: &semilevy_process::CompoundPoisson<J>, x1: f64) -> f64 { <semilevy_process::CompoundPoisson<J>>::mean(x0, x1) }
fn f550<J: semilevy_process::JumpLaw>(x0: &semilevy_process::CompoundPoisson<J>, x1: f64) -> f64 { <semilevy_process::CompoundPoisson<J>>::variance(x0, x1) }
fn f551<J: semilevy_process::JumpLaw, R: rand::Rng + ?std::marker::Sized>(x0: &semilevy_process::CompoundPoisson<J>, x1: f64, x2: f64, x3: &mut R) -> std::result::Result<impl std::iter::Iterator<Item = semilevy_process::Jump>, semilevy_process::Error> { <semilevy_process::CompoundPoisson<J>>::jumps(x0, x1, x2, x3) }
fn f552<J: semilevy_process::JumpLaw, R: rand::Rng + ?std::marker::Sized>(x0: &semilevy_process::CompoundPoisson<J>, x1: f64, x2: f64, x3: &mut R) -> std::result::Result<semilevy_process::Path, semilevy_process::Error> { <semilevy_process::CompoundPoisson<J>>::path(x0, x1, x2, x3) }
fn f553<J>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::marker::Send where J: std::marker::Send { x0 }
fn f554<J>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::marker::Sync where J: std::marker::Sync { x0 }
fn f555<J>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::marker::Unpin where J: std::marker::Unpin { x0 }
fn f556<J>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::panic::UnwindSafe where J: std::panic::UnwindSafe { x0 }
fn f557<J>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::panic::RefUnwindSafe where J: std::panic::RefUnwindSafe { x0 }
fn f558<J: std::fmt::Debug>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::fmt::Debug { x0 }
fn f559<J: std::clone::Clone>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::clone::Clone { x0 }
fn f560<J: std::cmp::PartialEq>(x0: semilevy_process::CompoundPoisson<J>) -> impl std::cmp::PartialEq { x0 }
use semilevy_process::Jump as _;
fn f561(x0: semilevy_process::Jump) -> () { match x0 { semilevy_process::Jump { time: y0, size: y1 } => { let _: (f64,f64,) = (y0,y1,); } } }
fn f562(x0: semilevy_process::Jump) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Path as _;
fn f563(x0: semilevy_process::Path) -> () { match x0 { semilevy_process::Path { .. } => { let _: () = (); } } }
fn f564<'s>(x0: &'s semilevy_process::Path) -> &'s [semilevy_process::Jump] { <semilevy_process::Path>::jumps(x0) }
fn f565(x0: &semilevy_process::Path, x1: f64, x2: f64) -> f64 { <semilevy_process::Path>::increment(x0, x1, x2) }
fn f566(x0: semilevy_process::Path) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Error as _;
fn f567(x0: semilevy_process::Error) -> () { match x0 { semilevy_process::Error::NoPieces {  } => { let _: () = (); } semilevy_process::Error::Parameter { name: y0, value: y1, requirement: y2 } => { let _: (std::string::String,f64,&'static str,) = (y0,y1,y2,); } semilevy_process::Error::RateCount { pieces: y0, rates: y1 } => { let _: (usize,usize,) = (y0,y1,); } semilevy_process::Error::Interval { from: y0, to: y1 } => { let _: (f64,f64,) = (y0,y1,); } semilevy_process::Error::TooManyJumps { expected: y0, limit: y1 } => { let _: (f64,f64,) = (y0,y1,); } semilevy_process::Error::UnknownLaw { text: y0 } => { let _: (std::string::String,) = (y0,); } _ => {} } }
fn f568(x0: semilevy_process::Error) -> impl std::clone::Clone + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Exponential as _;
fn f569(x0: semilevy_process::Exponential) -> () { match x0 { semilevy_process::Exponential { .. } => { let _: () = (); } } }
fn f570(x0: f64) -> std::result::Result<semilevy_process::Exponential, semilevy_process::Error> { <semilevy_process::Exponential>::new(x0) }
fn f571(x0: semilevy_process::Exponential) -> impl semilevy_process::JumpLaw + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Gamma as _;
fn f572(x0: semilevy_process::Gamma) -> () { match x0 { semilevy_process::Gamma { .. } => { let _: () = (); } } }
fn f573(x0: f64, x1: f64) -> std::result::Result<semilevy_process::Gamma, semilevy_process::Error> { <semilevy_process::Gamma>::new(x0, x1) }
fn f574(x0: semilevy_process::Gamma) -> impl semilevy_process::JumpLaw + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::JumpLaw as _;
fn f575<This: semilevy_process::JumpLaw>(x0: &This) -> f64 { <This as semilevy_process::JumpLaw>::mean(x0) }
fn f576<This: semilevy_process::JumpLaw>(x0: &This) -> f64 { <This as semilevy_process::JumpLaw>::second_moment(x0) }
fn f577<This: semilevy_process::JumpLaw>(x0: &This) -> bool { <This as semilevy_process::JumpLaw>::is_non_negative(x0) }
fn f578<R: rand::Rng + ?std::marker::Sized, This: semilevy_process::JumpLaw>(x0: &This, x1: &mut R) -> f64 { <This as semilevy_process::JumpLaw>::sample(x0, x1) }
fn f579() -> () { struct This; impl semilevy_process::JumpLaw for This { fn mean(self: &This) -> f64 { unreachable!() } fn second_moment(self: &This) -> f64 { unreachable!() } fn is_non_negative(self: &This) -> bool { unreachable!() } fn sample<R: rand::Rng + ?std::marker::Sized>(self: &This, _: &mut R) -> f64 { unreachable!() } } }
use semilevy_process::Jumps as _;
fn f580(x0: semilevy_process::Jumps) -> () { match x0 { semilevy_process::Jumps::Exponential { 0: y0 } => { let _: (semilevy_process::Exponential,) = (y0,); } semilevy_process::Jumps::Gamma { 0: y0 } => { let _: (semilevy_process::Gamma,) = (y0,); } semilevy_process::Jumps::LogNormal { 0: y0 } => { let _: (semilevy_process::LogNormal,) = (y0,); } semilevy_process::Jumps::Normal { 0: y0 } => { let _: (semilevy_process::Normal,) = (y0,); } _ => {} } }
fn f581(x0: &semilevy_process::Jumps, x1: f64) -> std::result::Result<semilevy_process::Jumps, semilevy_process::Error> { <semilevy_process::Jumps>::scaled(x0, x1) }
fn f582(x0: semilevy_process::Jumps) -> impl semilevy_process::JumpLaw + serde::Serialize + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe + std::str::FromStr { x0 }
fn f583<'de>(x0: semilevy_process::Jumps) -> impl serde::Deserialize<'de> { x0 }
use semilevy_process::LogNormal as _;
fn f584(x0: semilevy_process::LogNormal) -> () { match x0 { semilevy_process::LogNormal { .. } => { let _: () = (); } } }
fn f585(x0: f64, x1: f64) -> std::result::Result<semilevy_process::LogNormal, semilevy_process::Error> { <semilevy_process::LogNormal>::new(x0, x1) }
fn f586(x0: semilevy_process::LogNormal) -> impl semilevy_process::JumpLaw + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Normal as _;
fn f587(x0: semilevy_process::Normal) -> () { match x0 { semilevy_process::Normal { .. } => { let _: () = (); } } }
fn f588(x0: f64, x1: f64) -> std::result::Result<semilevy_process::Normal, semilevy_process::Error> { <semilevy_process::Normal>::new(x0, x1) }
fn f589(x0: semilevy_process::Normal) -> impl semilevy_process::JumpLaw + std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Overlap as _;
fn f590(x0: semilevy_process::Overlap) -> () { match x0 { semilevy_process::Overlap { piece: y0, start: y1, end: y2 } => { let _: (usize,f64,f64,) = (y0,y1,y2,); } } }
fn f591(x0: semilevy_process::Overlap) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::Partition as _;
fn f592(x0: semilevy_process::Partition) -> () { match x0 { semilevy_process::Partition { .. } => { let _: () = (); } } }
fn f593(x0: &[f64]) -> std::result::Result<semilevy_process::Partition, semilevy_process::Error> { <semilevy_process::Partition>::new(x0) }
fn f594<'s>(x0: &'s semilevy_process::Partition) -> &'s [f64] { <semilevy_process::Partition>::lengths(x0) }
fn f595<'s>(x0: &'s semilevy_process::Partition) -> &'s [f64] { <semilevy_process::Partition>::edges(x0) }
fn f596(x0: &semilevy_process::Partition) -> usize { <semilevy_process::Partition>::pieces(x0) }
fn f597(x0: &semilevy_process::Partition) -> f64 { <semilevy_process::Partition>::period(x0) }
fn f598(x0: &semilevy_process::Partition, x1: f64) -> usize { <semilevy_process::Partition>::piece_at(x0, x1) }
fn f599(x0: &semilevy_process::Partition, x1: f64, x2: f64) -> std::result::Result<impl std::iter::Iterator<Item = semilevy_process::Overlap>, semilevy_process::Error> { <semilevy_process::Partition>::overlaps(x0, x1, x2) }
fn f600(x0: semilevy_process::Partition) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use semilevy_process::PeriodicPoisson as _;
fn f601(x0: semilevy_process::PeriodicPoisson) -> () { match x0 { semilevy_process::PeriodicPoisson { .. } => { let _: () = (); } } }
fn f602(x0: semilevy_process::Partition, x1: &[f64]) -> std::result::Result<semilevy_process::PeriodicPoisson, semilevy_process::Error> { <semilevy_process::PeriodicPoisson>::new(x0, x1) }
fn f603<'s>(x0: &'s semilevy_process::PeriodicPoisson) -> &'s semilevy_process::Partition { <semilevy_process::PeriodicPoisson>::partition(x0) }
fn f604<'s>(x0: &'s semilevy_process::PeriodicPoisson) -> &'s [f64] { <semilevy_process::PeriodicPoisson>::rates(x0) }
fn f605(x0: &semilevy_process::PeriodicPoisson) -> f64 { <semilevy_process::PeriodicPoisson>::total_rate(x0) }
fn f606(x0: &semilevy_process::PeriodicPoisson) -> impl std::iter::Iterator<Item = f64> { <semilevy_process::PeriodicPoisson>::intensities(x0) }
fn f607(x0: &semilevy_process::PeriodicPoisson, x1: f64) -> f64 { <semilevy_process::PeriodicPoisson>::intensity(x0, x1) }
fn f608(x0: &semilevy_process::PeriodicPoisson, x1: f64) -> f64 { <semilevy_process::PeriodicPoisson>::cumulative(x0, x1) }
fn f609<R: rand::Rng + ?std::marker::Sized>(x0: &semilevy_process::PeriodicPoisson, x1: f64, x2: f64, x3: &mut R) -> std::result::Result<impl std::iter::Iterator<Item = f64>, semilevy_process::Error> { <semilevy_process::PeriodicPoisson>::arrivals(x0, x1, x2, x3) }
fn f610(x0: semilevy_process::PeriodicPoisson) -> impl std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use sslcarma_report::Analysis as _;
fn f611(x0: sslcarma_report::Analysis) -> () { match x0 { sslcarma_report::Analysis { .. } => { let _: () = (); } } }
fn f612(x0: &sslcarma_report::Analysis) -> std::string::String { <sslcarma_report::Analysis>::html(x0) }
fn f613<'s>(x0: &'s sslcarma_report::Analysis) -> std::result::Result<&'s rv_forecast::Forecast, &'s str> { <sslcarma_report::Analysis>::forecast(x0) }
fn f614<'s>(x0: &'s sslcarma_report::Analysis) -> std::result::Result<&'s rv_forecast::BacktestResult, &'s str> { <sslcarma_report::Analysis>::backtest(x0) }
fn f615<'s>(x0: &'s sslcarma_report::Analysis) -> std::result::Result<&'s rv_forecast::Comparison, &'s str> { <sslcarma_report::Analysis>::comparison(x0) }
fn f616(x0: &sslcarma_report::Analysis) -> bool { <sslcarma_report::Analysis>::is_synthetic(x0) }
fn f617<'s>(x0: &'s sslcarma_report::Analysis) -> std::vec::Vec<(&'static str, &'s str)> { <sslcarma_report::Analysis>::unavailable(x0) }
fn f618(x0: sslcarma_report::Analysis) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use sslcarma_report::Analyzer as _;
fn f619(x0: sslcarma_report::Analyzer) -> () { match x0 { sslcarma_report::Analyzer { .. } => { let _: () = (); } } }
fn f620() -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::new() }
fn f621(x0: sslcarma_report::Analyzer, x1: impl std::convert::Into<std::string::String>) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::title(x0, x1) }
fn f622(x0: sslcarma_report::Analyzer, x1: bool) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::synthetic(x0, x1) }
fn f623(x0: sslcarma_report::Analyzer, x1: rv_data::Measure) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::measure(x0, x1) }
fn f624(x0: sslcarma_report::Analyzer, x1: rv_forecast::ModelSpec) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::model(x0, x1) }
fn f625(x0: sslcarma_report::Analyzer, x1: impl std::iter::IntoIterator<Item = rv_forecast::ModelSpec>) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::models(x0, x1) }
fn f626(x0: sslcarma_report::Analyzer, x1: &[f64]) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::lengths(x0, x1) }
fn f627(x0: sslcarma_report::Analyzer, x1: usize, x2: usize) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::order(x0, x1, x2) }
fn f628(x0: sslcarma_report::Analyzer, x1: rv_forecast::Train) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::train(x0, x1) }
fn f629(x0: sslcarma_report::Analyzer, x1: rv_forecast::Refit) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::refit(x0, x1) }
fn f630(x0: sslcarma_report::Analyzer, x1: usize) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::ahead(x0, x1) }
fn f631(x0: sslcarma_report::Analyzer, x1: f64) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::level(x0, x1) }
fn f632(x0: sslcarma_report::Analyzer, x1: impl std::iter::IntoIterator<Item = jiff::civil::Date>) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::holidays(x0, x1) }
fn f633(x0: sslcarma_report::Analyzer, x1: f64) -> sslcarma_report::Analyzer { <sslcarma_report::Analyzer>::days_per_year(x0, x1) }
fn f634(x0: &sslcarma_report::Analyzer) -> std::result::Result<(), sslcarma_report::Error> { <sslcarma_report::Analyzer>::check(x0) }
fn f635(x0: &sslcarma_report::Analyzer, x1: &rv_data::RealizedSeries, x2: std::option::Option<&rv_data::Summary>) -> std::result::Result<sslcarma_report::Analysis, sslcarma_report::Error> { <sslcarma_report::Analyzer>::run(x0, x1, x2) }
fn f636(x0: &sslcarma_report::Analyzer, x1: &rv_data::RealizedSeries, x2: std::option::Option<&rv_data::Summary>, x3: impl std::ops::Fn(rv_forecast::Progress) -> std::ops::ControlFlow<()> + std::marker::Sync) -> std::result::Result<sslcarma_report::Analysis, sslcarma_report::Error> { <sslcarma_report::Analyzer>::run_with_progress(x0, x1, x2, x3) }
fn f637(x0: sslcarma_report::Analyzer) -> impl std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use sslcarma_report::Error as _;
fn f638(x0: sslcarma_report::Error) -> () { match x0 { sslcarma_report::Error::Settings { 0: y0 } => { let _: (std::string::String,) = (y0,); } sslcarma_report::Error::Interrupted {  } => { let _: () = (); } sslcarma_report::Error::Model { 0: y0 } => { let _: (carma_statespace::Error,) = (y0,); } sslcarma_report::Error::Estimation { 0: y0 } => { let _: (ls_estimation::Error,) = (y0,); } sslcarma_report::Error::Io { 0: y0 } => { let _: (std::io::Error,) = (y0,); } _ => {} } }
fn f639(x0: sslcarma_report::Error) -> impl std::convert::From<carma_statespace::Error> + std::convert::From<ls_estimation::Error> + std::convert::From<std::io::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin { x0 }
use sslcarma_report::StudyReport as _;
fn f640(x0: sslcarma_report::StudyReport) -> () { match x0 { sslcarma_report::StudyReport { .. } => { let _: () = (); } } }
fn f641(x0: &ls_estimation::Study, x1: std::vec::Vec<ls_estimation::Replication>) -> std::result::Result<sslcarma_report::StudyReport, sslcarma_report::Error> { <sslcarma_report::StudyReport>::new(x0, x1) }
fn f642<'s>(x0: &'s sslcarma_report::StudyReport) -> &'s ls_estimation::StudySummary { <sslcarma_report::StudyReport>::summary(x0) }
fn f643(x0: &sslcarma_report::StudyReport) -> std::string::String { <sslcarma_report::StudyReport>::markdown(x0) }
fn f644(x0: &sslcarma_report::StudyReport) -> std::string::String { <sslcarma_report::StudyReport>::latex(x0) }
fn f645(x0: &sslcarma_report::StudyReport) -> std::string::String { <sslcarma_report::StudyReport>::table_csv(x0) }
fn f646(x0: &sslcarma_report::StudyReport) -> std::string::String { <sslcarma_report::StudyReport>::estimates_csv(x0) }
fn f647(x0: &sslcarma_report::StudyReport) -> std::string::String { <sslcarma_report::StudyReport>::path_svg(x0) }
fn f648(x0: &sslcarma_report::StudyReport) -> std::string::String { <sslcarma_report::StudyReport>::distributions_svg(x0) }
fn f649(x0: &sslcarma_report::StudyReport) -> std::vec::Vec<(&'static str, std::string::String)> { <sslcarma_report::StudyReport>::files(x0) }
fn f650(x0: sslcarma_report::StudyReport) -> impl serde::Serialize + std::clone::Clone + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use sslcarma_report::SyntheticPrices as _;
fn f651<'a>(x0: sslcarma_report::SyntheticPrices<'a>) -> () { match x0 { sslcarma_report::SyntheticPrices { .. } => { let _: () = (); } } }
fn f652<'a>(x0: &'a carma_statespace::Model, x1: usize, x2: u64) -> std::result::Result<sslcarma_report::SyntheticPrices<'a>, sslcarma_report::Error> { <sslcarma_report::SyntheticPrices<'a>>::new(x0, x1, x2) }
fn f653<'a>(x0: &sslcarma_report::SyntheticPrices<'a>, x1: impl std::io::Write) -> std::result::Result<(), sslcarma_report::Error> { <sslcarma_report::SyntheticPrices<'a>>::write_csv(x0, x1) }
fn f654<'a>(x0: sslcarma_report::SyntheticPrices<'a>) -> impl std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe { x0 }
use sslcarma_report::carma_statespace as _;
use sslcarma_report::ls_estimation as _;
use sslcarma_report::rv_data as _;
use sslcarma_report::rv_forecast as _;
