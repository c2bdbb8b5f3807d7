//! The command among open descriptors, other users and limits of the system.

use std::fs::{self, File, Permissions};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::support::{Folder, WINDOW, ifc4, run};

#[test]
fn a_name_of_standard_output_is_written_to_and_not_replaced() {
    let folder = Folder::with(WINDOW);
    symlink("/dev/stdout", folder.path("link")).unwrap();
    for name in ["/dev/stdout", "/dev/fd/1", "link"] {
        let mut log = File::create(folder.path("log")).unwrap();
        log.write_all(b"earlier\n").unwrap();
        let mut command = folder.command(&format!("convert a.ifc {name}"));
        run(command.stdout(log.try_clone().unwrap()), b"").output();
        log.write_all(b"later\n").unwrap();
        assert_eq!(
            folder.read("log"),
            format!("earlier\n{}later\n", ifc4(WINDOW)).as_bytes()
        );
    }
}

#[test]
fn without_threads_the_work_is_done_on_one() {
    let points = (1..20_000).map(|it| format!("#{it}=IFCCARTESIANPOINT((0.,0.,{it}.));\n"));
    let folder = Folder::with(&String::from_iter(points));
    let mut command = folder.command("validate a.ifc");
    // No system has room for such a stack.
    let alone = run(
        command.env("RUST_MIN_STACK", (1_u64 << 60).to_string()),
        b"",
    );
    assert_eq!(alone.output(), folder.ifc("validate a.ifc").output());
}

#[test]
#[ignore = "only the superuser can act as another user"]
fn a_file_of_another_user_keeps_its_owner_or_is_refused() {
    let folder = Folder::with(WINDOW);
    // The other user may not reach the folder that the command was built in.
    fs::copy(env!("CARGO_BIN_EXE_ifc"), folder.path("ifc")).unwrap();
    fs::set_permissions(folder.path("."), Permissions::from_mode(0o777)).unwrap();
    let old = "x".repeat(5000);
    for (mode, status, content) in [(0o644, 2, old.clone()), (0o666, 0, ifc4(WINDOW))] {
        folder.write("b.ifc", &old);
        fs::set_permissions(folder.path("b.ifc"), Permissions::from_mode(mode)).unwrap();
        let mut command = Command::new(folder.path("ifc"));
        command
            .args(["convert", "a.ifc", "b.ifc"])
            .current_dir(folder.path("."));
        assert_eq!(
            command
                .uid(65534)
                .gid(65534)
                .output()
                .unwrap()
                .status
                .code(),
            Some(status)
        );
        assert_eq!(folder.read("b.ifc"), content.as_bytes());
        assert_eq!(fs::metadata(folder.path("b.ifc")).unwrap().uid(), 0);
        assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 3);
    }
}
