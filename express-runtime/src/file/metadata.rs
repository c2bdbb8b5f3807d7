//! Gives a new file the owner, the permissions and the extended attributes of the one it replaces.

use std::fs::{File, OpenOptions};
use std::io;

/// Keeps everybody else out of a new file until it has its own permissions.
pub(super) fn make_private(options: &mut OpenOptions, old: &std::fs::Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
        options.mode(old.mode() & 0o600);
    }
    #[cfg(not(unix))]
    let _ = (options, old);
}

/// Fails if this process may not set one of them, as with a file of another user.
pub(super) fn copy(old: &File, new: &File) -> io::Result<()> {
    let metadata = old.metadata()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let (owner, made) = ((metadata.uid(), metadata.gid()), new.metadata()?);
        if owner != (made.uid(), made.gid()) {
            fchown(new, Some(owner.0), Some(owner.1))?;
        }
    }
    #[cfg(any(target_os = "linux", target_os = "android", target_vendor = "apple"))]
    extended::copy(old, new)?;
    // Last, since a change of owner clears the set-user-ID bit.
    new.set_permissions(metadata.permissions())
}

/// On Linux these include the access control list.
#[cfg(any(target_os = "linux", target_os = "android", target_vendor = "apple"))]
mod extended {
    use std::fs::File;

    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};
    use rustix::io::{Errno, Result};

    /// The system derives these from a file's content, or drops them when that is written.
    const OF_THE_CONTENT: [&[u8]; 4] = [
        b"security.capability",
        b"security.evm",
        b"security.ima",
        b"com.apple.decmpfs",
    ];
    const ACCESS_LIST: &[u8] = b"system.posix_acl_access";

    pub fn copy(old: &File, new: &File) -> Result<()> {
        let wanted = names(old)?;
        // A new file inherits its folder's list, which the old one may not have had.
        if !wanted.iter().any(|it| it == ACCESS_LIST) && value(new, ACCESS_LIST).is_ok() {
            fremovexattr(new, ACCESS_LIST)?;
        }
        for name in wanted
            .iter()
            .filter(|it| !OF_THE_CONTENT.contains(&it.as_slice()))
        {
            let kept = value(old, name)?;
            // A security label may be right already, and not ours to set.
            if value(new, name).as_ref() != Ok(&kept) {
                fsetxattr(new, name.as_slice(), &kept, XattrFlags::empty())?;
            }
        }
        Ok(())
    }

    fn names(file: &File) -> Result<Vec<Vec<u8>>> {
        let list = match sized(|buffer| flistxattr(file, buffer)) {
            Err(Errno::NOTSUP | Errno::NOSYS) => Vec::new(),
            other => other?,
        };
        let names = list
            .split(|&byte| byte == 0)
            .filter(|name| !name.is_empty());
        Ok(names.map(<[u8]>::to_vec).collect())
    }

    fn value(file: &File, name: &[u8]) -> Result<Vec<u8>> {
        sized(|buffer| fgetxattr(file, name, buffer))
    }

    /// Tries ever larger buffers until one is large enough.
    fn sized(read: impl Fn(&mut [u8]) -> Result<usize>) -> Result<Vec<u8>> {
        const LARGEST: usize = 1 << 30;
        let mut bytes = vec![0; 1024];
        loop {
            match read(&mut bytes) {
                Err(Errno::RANGE) if bytes.len() < LARGEST => bytes.resize(4 * bytes.len(), 0),
                len => return Ok(bytes[..len?].to_vec()),
            }
        }
    }
}
