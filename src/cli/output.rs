//! Writing to a file, whole or not at all, or to standard output.
//!
//! A file is written as a hidden draft beside it, which then takes its place in one step. A full disk or Ctrl-C
//! leaves the old one as it was.

use heteroclinic::Error;
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use tempfile::NamedTempFile;

/// The draft that is being written, if any.
static DRAFT: Mutex<Option<PathBuf>> = Mutex::new(None);

/// Has Ctrl-C remove the draft. The file that it was to replace stays as it is.
pub fn clean_up_on_interrupt() {
    // Where no handler can be set, a hidden draft is the worst that is left.
    let _ = ctrlc::set_handler(|| {
        let draft = DRAFT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(path) = &*draft {
            let _ = fs::remove_file(path);
        }
        std::process::exit(130);
    });
}

pub enum Output {
    Standard,
    /// An ordinary file, replaced in one step once its contents are on the disk.
    File(PathBuf),
    /// A device or a pipe, such as `/dev/stdout`, which must not be replaced.
    Device(PathBuf),
}

impl Output {
    /// Makes sure that the path can be written, before any time is spent on what goes there.
    pub fn open(path: Option<&Path>) -> Result<Self, Error> {
        let Some(path) = path.filter(|path| path.as_os_str() != "-") else { return Ok(Self::Standard) };
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => {
                Err(Error::Input(format!("cannot write {}: it is a folder", path.display())))
            }
            Ok(found) if !found.is_file() => Ok(Self::Device(path.into())),
            _ => {
                // Following a link keeps it a link.
                let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
                draft_beside(&target).map_err(|cause| Error::Input(cannot_write(path, &cause)))?;
                Ok(Self::File(target))
            }
        }
    }

    /// Opens a file in a folder, which is made if need be.
    pub fn open_in(folder: &Path, name: &str) -> Result<Self, Error> {
        fs::create_dir_all(folder).map_err(|cause| Error::Input(cannot_write(folder, &cause)))?;
        Self::open(Some(&folder.join(name)))
    }

    pub fn write(&self, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Error> {
        let buffered = |sink: &mut dyn Write| {
            let mut writer = BufWriter::with_capacity(1 << 16, sink);
            contents(&mut writer).and_then(|()| writer.flush())
        };
        let (path, result) = match self {
            Self::Standard => (Path::new("standard output"), buffered(&mut io::stdout().lock())),
            Self::Device(path) => (&**path, File::create(path).and_then(|mut device| buffered(&mut device))),
            Self::File(path) => (
                &**path,
                draft_beside(path).and_then(|mut draft| {
                    buffered(draft.as_file_mut())?;
                    draft.as_file().sync_all()?;
                    draft.persist(path).map(drop).map_err(|failure| failure.error)
                }),
            ),
        };
        match result.map_err(io::Error::downcast::<Error>) {
            // The library's own refusal, of what it was asked to write.
            Err(Ok(refusal)) => Err(refusal),
            // A reader such as `head` has seen all that it wants.
            Err(Err(cause)) if cause.kind() != ErrorKind::BrokenPipe => {
                Err(Error::Failed(cannot_write(path, &cause)))
            }
            _ => Ok(()),
        }
    }
}

/// A hidden file in the same folder, with the permissions that the file has or a new one would get.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut known = DRAFT.lock().unwrap_or_else(PoisonError::into_inner);
    let draft =
        tempfile::Builder::new().prefix(".heteroclinic-").make_in(folder, |name| File::create_new(name))?;
    *known = Some(draft.path().into());
    if let Ok(existing) = fs::metadata(path) {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    Ok(draft)
}

fn cannot_write(path: &Path, cause: &io::Error) -> String {
    format!("cannot write {}: {cause}", path.display())
}
