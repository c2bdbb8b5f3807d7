//! The EXPRESS parser, its printer, and the change log between two schemas.

mod checksums;
mod diagnostics;
mod diff;
mod encodings;
mod limits;
mod outline;
mod printing;
mod syntax;

use express_parser::{Parsed, Sources, ast};

fn parse(text: &str) -> (Parsed, Sources) {
    let mut sources = Sources::new();
    let file = sources.add("test.exp", text);
    (express_parser::parse(&sources, file), sources)
}

fn rendered(parsed: &Parsed, sources: &Sources) -> String {
    let each: Vec<_> = parsed
        .diagnostics
        .iter()
        .map(|it| it.render(sources))
        .collect();
    each.join("\n\n")
}

fn tree(text: &str) -> ast::File {
    let (parsed, sources) = parse(text);
    assert!(!parsed.has_errors(), "{}", rendered(&parsed, &sources));
    parsed.file
}

fn expression(text: &str) -> ast::Expr {
    let mut sources = Sources::new();
    let file = sources.add("expression", text);
    express_parser::parse_expression(&sources, file)
        .unwrap_or_else(|error| panic!("{}", error.render(&sources)))
}
