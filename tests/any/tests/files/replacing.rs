//! What a saved file keeps of the one that it replaces.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};

use express_runtime::family::write_atomically;

use crate::*;

#[test]
fn the_new_file_is_private_until_it_has_the_old_permissions() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ifc");
    for mode in [0o600, 0o640, 0o666] {
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(mode)).unwrap();
        let look = |_: &mut dyn std::io::Write| {
            let mut files = fs::read_dir(folder.path())
                .unwrap()
                .map(|it| it.unwrap().path());
            let new = files.find(|it| *it != path).unwrap();
            assert_eq!(fs::metadata(new).unwrap().mode() & 0o077, 0);
            Ok(())
        };
        write_atomically(&path, look).unwrap();
        assert_eq!(fs::metadata(&path).unwrap().mode() & 0o777, mode);
    }
}

#[test]
fn the_owner_and_the_extended_attributes_stay() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ifc");
    fs::write(&path, "old").unwrap();
    // Only the superuser can give a file away, and not every file system has attributes.
    let _ = chown(&path, Some(65534), Some(65533));
    let _ = rustix::fs::setxattr(
        &path,
        "user.origin",
        b"survey",
        rustix::fs::XattrFlags::empty(),
    );
    let facts = || {
        let (metadata, mut value) = (fs::metadata(&path).unwrap(), [0; 16]);
        let len = rustix::fs::getxattr(&path, "user.origin", &mut value[..]).ok();
        (metadata.uid(), metadata.gid(), len, value)
    };
    let before = facts();
    open(&file(OAK)).save(&path).unwrap();
    assert_eq!(facts(), before);
    assert_eq!(fs::read_to_string(&path).unwrap(), file(OAK));
}
