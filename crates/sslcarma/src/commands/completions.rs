//! `sslcarma completions`.

use crate::output;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The shell to complete for
    shell: clap_complete::Shell,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::command(), "sslcarma", &mut script);
        output::write(None, |out| Ok(out.write_all(&script)?))
    }
}
