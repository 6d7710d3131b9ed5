//! Stands in for the three `cmake` calls in the build script of `nlopt` 0.8.1.
//!
//! It compiles NLopt's MIT-licensed C algorithms with `cc`. That removes the need for CMake and C++, and
//! leaves out the LGPL code (and with it L-BFGS). It is written for Unix.

use std::path::{Path, PathBuf};
use std::{env, fs};

/// Each folder of NLopt's `src`, with the C files to compile from it.
const SOURCES: &[(&str, &[&str])] = &[
    ("algs/auglag", &["auglag"]),
    ("algs/bobyqa", &["bobyqa"]),
    ("algs/cdirect", &["cdirect", "hybrid"]),
    ("algs/cobyla", &["cobyla"]),
    ("algs/crs", &["crs"]),
    ("algs/direct", &["DIRect", "direct_wrap", "DIRserial", "DIRsubrout"]),
    ("algs/esch", &["esch"]),
    ("algs/isres", &["isres"]),
    ("algs/mlsl", &["mlsl"]),
    ("algs/mma", &["mma", "ccsa_quadratic"]),
    ("algs/neldermead", &["nldrmd", "sbplx"]),
    ("algs/newuoa", &["newuoa"]),
    ("algs/praxis", &["praxis"]),
    ("algs/slsqp", &["slsqp"]),
    ("api", &["general", "options", "optimize", "deprecated"]),
    ("util", &["mt19937ar", "sobolseq", "timer", "stop", "redblack", "qsort_r", "rescale"]),
];

/// The folders whose code sslcarma runs. The rest must be linked, but optimising them would double the build.
const USED: [&str; 3] = ["algs/slsqp", "api", "util"];

/// What CMake would have written to `nlopt_config.h`.
const CONFIG: &str = "\
#define MAJOR_VERSION 2
#define MINOR_VERSION 9
#define BUGFIX_VERSION 1
#define THREADLOCAL __thread
#define HAVE_COPYSIGN
#define HAVE_FPCLASSIFY
#define HAVE_ISINF
#define HAVE_ISNAN
#define HAVE_STDINT_H
#define HAVE_UINT32_T
#define HAVE_GETPID
#define HAVE_GETTIMEOFDAY
#define HAVE_SYS_TIME_H
#define HAVE_TIME
#define HAVE_UNISTD_H
#define TIME_WITH_SYS_TIME
";

/// The build of one NLopt source tree.
pub struct Config {
    source: PathBuf,
}

impl Config {
    /// Prepares to build the NLopt tree at `path`.
    pub fn new(path: impl AsRef<Path>) -> Self {
        Self { source: path.as_ref().join("src") }
    }

    /// Accepts a CMake option, none of which applies here.
    pub fn define(&mut self, _key: &str, _value: &str) -> &mut Self {
        self
    }

    /// Compiles `lib/libnlopt.a` and returns the folder that holds `lib`.
    pub fn build(&mut self) -> PathBuf {
        assert_eq!(env::var("CARGO_PKG_NAME").as_deref(), Ok("nlopt"), "this stand-in only builds NLopt");
        let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR for build scripts"));
        fs::create_dir_all(out.join("lib")).expect("OUT_DIR is writable");
        fs::write(out.join("nlopt_config.h"), CONFIG).expect("OUT_DIR is writable");

        let mut build = cc::Build::new();
        build
            .includes(SOURCES.iter().map(|(folder, _)| self.source.join(folder)))
            .include(&out)
            // Fused multiply-adds would make the estimates depend on the processor.
            .flag_if_supported("-ffp-contract=off")
            .warnings(false)
            .cargo_metadata(false)
            .out_dir(out.join("lib"));
        let mut unused = build.clone();
        for (folder, files) in SOURCES {
            let paths = files.iter().map(|file| self.source.join(folder).join(file).with_extension("c"));
            if USED.contains(folder) { &mut build } else { &mut unused }.files(paths);
        }
        build.objects(unused.opt_level(0).compile_intermediates()).compile("nlopt");
        out
    }
}
