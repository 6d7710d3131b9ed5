//! The `sslcarma` command.

fn main() -> std::process::ExitCode {
    sslcarma::exit_code(sslcarma::run())
}
