use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use crate::{BOOKS, MAPS, Workspace};

const FETCHED: &str = "schemas/official/maps.exp";

/// A workspace whose pinned schema is on a loopback server that gives these answers in turn.
fn served(answers: Vec<String>) -> (Workspace, String) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/maps.exp", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for answer in answers {
            let (mut stream, _) = listener.accept().unwrap();
            BufReader::new(&stream)
                .lines()
                .find(|line| line.as_ref().unwrap().is_empty());
            stream.write_all(answer.as_bytes()).unwrap();
        }
    });
    let workspace = Workspace::new();
    workspace.replace(
        "schemas/schemas.toml",
        "sha256",
        &format!("url = \"{url}\"\nsha256"),
    );
    (workspace, url)
}

fn answer(status: &str, length: usize, body: &str) -> String {
    format!("HTTP/1.1 {status}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}")
}

#[test]
fn a_download_follows_redirects_ignores_cr_and_happens_once() {
    let crlf = MAPS.replace('\n', "\r\n");
    let (workspace, _) = served(vec![
        answer("302 Found\r\nLocation: /moved.exp", 0, ""),
        answer("200 OK", crlf.len(), &crlf),
    ]);
    assert_eq!(
        workspace.xtask("fetch").success().stdout,
        "maps.exp: downloaded\n"
    );
    assert_eq!(workspace.read(FETCHED), crlf);
    assert_eq!(
        workspace.xtask("fetch").success().stdout,
        "maps.exp: already there\n"
    );
}

#[test]
fn a_failed_download_names_the_url_and_the_way_out() {
    for (answer, cause) in [
        (answer("403 Forbidden", 0, ""), "403"),
        (
            answer("200 OK", BOOKS.len(), BOOKS),
            "is not the pinned file",
        ),
        (answer("200 OK", MAPS.len(), &MAPS[..9]), "cannot download"),
        (answer("200 OK", 1 << 30, ""), "cannot download"),
    ] {
        let (workspace, url) = served(vec![answer]);
        workspace
            .xtask("fetch")
            .failure(cause)
            .failure(&url)
            .failure("fetch --from DIR");
        assert!(!workspace.path(FETCHED).exists());
    }
}

#[test]
fn mirrors_are_tried_in_turn_until_one_has_the_pinned_file() {
    let refusal = || answer("403 Forbidden", 0, "");
    let with_mirrors = |last: String| {
        let (workspace, url) = served(vec![refusal(), answer("200 OK", BOOKS.len(), BOOKS), last]);
        let mirrors = format!("mirrors = [\"{url}?first\", \"{url}?second\"]\nsha256");
        workspace.replace("schemas/schemas.toml", "sha256", &mirrors);
        workspace
    };
    let workspace = with_mirrors(answer("200 OK", MAPS.len(), MAPS));
    assert_eq!(
        workspace.xtask("fetch").success().stdout,
        "maps.exp: downloaded\n"
    );
    assert_eq!(workspace.read(FETCHED), MAPS);

    (with_mirrors(refusal()).xtask("fetch"))
        .failure("maps.exp: curl")
        .failure("?first is not the pinned file")
        .failure("?second: curl");
}

#[test]
fn a_copy_is_found_by_its_checksum_and_replaces_a_damaged_file() {
    let workspace = Workspace::new();
    workspace.write(FETCHED, "damaged");
    workspace.write("downloads/maps.exp", BOOKS);
    workspace.write("downloads/MAPS (1).EXP.txt", MAPS);
    assert_eq!(
        workspace.xtask("fetch --from downloads").success().stdout,
        "maps.exp: copied\n"
    );
    assert_eq!(workspace.read(FETCHED), MAPS);
}

#[test]
fn a_folder_without_the_pinned_file_is_refused() {
    let workspace = Workspace::new();
    workspace
        .xtask("fetch --from downloads")
        .failure("cannot list downloads");
    workspace.write("downloads/books.exp", BOOKS);
    workspace
        .xtask("fetch --from downloads")
        .failure("no .exp file in downloads has the pinned checksum");
    workspace.write("downloads/maps.exp", BOOKS);
    workspace
        .xtask("fetch --from downloads")
        .failure("maps.exp is not the pinned file");
    assert!(!workspace.path(FETCHED).exists());
}
