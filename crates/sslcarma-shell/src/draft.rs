//! A file that has no name until it is whole. The system removes it if the process ends first, however that happens.

use std::fs::{File, Permissions};
use std::io::{self, Seek};
use std::path::Path;

/// An empty draft on the file system of `folder`.
pub(crate) fn create(folder: &Path) -> io::Result<File> {
    linkable(folder).or_else(|_| tempfile::tempfile_in(folder))
}

/// Puts a draft in the place of `target`. It takes a hidden name first, since only a rename replaces a file in one step.
pub(crate) fn publish(
    mut draft: File,
    folder: &Path,
    target: &Path,
    permissions: Option<Permissions>,
) -> io::Result<()> {
    let names = tempfile::Builder::new().prefix(".sslcarma").clone();
    draft.sync_all()?;
    let named = match names.make_in(folder, |name| link(&draft, name)) {
        Ok(linked) => linked.into_temp_path(),
        Err(_) => {
            let mut copy = names.make_in(folder, |name| File::create_new(name))?;
            draft.rewind()?;
            io::copy(&mut draft, copy.as_file_mut())?;
            copy.as_file().sync_all()?;
            copy.into_temp_path()
        }
    };
    permissions.map_or(Ok(()), |permissions| std::fs::set_permissions(&named, permissions))?;
    Ok(named.persist(target)?)
}

#[cfg(target_os = "linux")]
fn linkable(folder: &Path) -> io::Result<File> {
    use rustix::fs::{Mode, OFlags, open};
    Ok(open(folder, OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC, Mode::from_raw_mode(0o666))?.into())
}

#[cfg(target_os = "linux")]
fn link(draft: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    let source = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(draft));
    Ok(linkat(CWD, source, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn linkable(_: &Path) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn either_kind_of_draft_shows_nothing_until_it_is_published() {
        let folder = tempfile::tempdir().unwrap();
        let (folder, target) = (folder.path(), folder.path().join("out.csv"));
        let count = || std::fs::read_dir(folder).unwrap().count();
        let unlinked = tempfile::NamedTempFile::new_in(folder).unwrap().into_file();
        for (index, mut draft) in [create(folder).unwrap(), unlinked].into_iter().enumerate() {
            write!(draft, "version {index}").unwrap();
            assert_eq!(count(), index);
            publish(draft, folder, &target, None).unwrap();
            assert_eq!((std::fs::read_to_string(&target).unwrap(), count()), (format!("version {index}"), 1));
        }
    }
}
