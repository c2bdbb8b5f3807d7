//! A syntax tree in a form that a reviewer can read.

use std::fmt::Debug;

/// The tree's `Debug` text without spans and empty fields, short nodes on one line.
pub fn outline(node: &impl Debug) -> String {
    let debug = format!("{node:#?}");
    let mut open: Vec<(&str, Vec<String>)> = vec![("", Vec::new())];
    for line in debug.lines().map(|line| line.trim().trim_end_matches(',')) {
        let text = match line {
            _ if line.starts_with("span: ") => continue,
            _ if [": None", ": []", ": false"]
                .iter()
                .any(|it| line.ends_with(it)) =>
            {
                continue;
            }
            _ if line.ends_with(['{', '(', '[']) => {
                open.push((line, Vec::new()));
                continue;
            }
            "}" | ")" | "]" => {
                let (head, children) = open.pop().unwrap();
                join(head, &children, line, open.len())
            }
            _ if line.contains('"') => line.to_owned(),
            _ => line.split('@').next().unwrap().to_owned(),
        };
        open.last_mut().unwrap().1.push(text);
    }
    open.pop().unwrap().1.concat()
}

fn join(head: &str, children: &[String], close: &str, depth: usize) -> String {
    if let [only] = children {
        // Wrappers that add nothing: `Some(x)`, and a node that is a kind and a span.
        let field = head.find(": ").map_or("", |at| &head[..at + 2]);
        if let Some(kind) = only.strip_prefix("kind: ").filter(|_| close == "}") {
            return format!("{field}{kind}");
        }
        if head.ends_with("Some(") {
            return format!("{field}{only}");
        }
        if close == ")" {
            return format!("{head}{only})");
        }
    }
    let pad = if close == "}" { " " } else { "" };
    let flat = format!("{head}{pad}{}{pad}{close}", children.join(", "));
    if flat.len() + depth <= 90 && !flat.contains('\n') {
        return flat;
    }
    format!(
        "{head}\n  {}\n{close}",
        children.join("\n").replace('\n', "\n  ")
    )
}
