//! Diagnostics as text with source excerpts.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::{Diagnostic, FileId, Severity, Sources};

pub(crate) fn render(diagnostic: &Diagnostic, sources: &Sources, colored: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Warning => Level::WARNING,
        Severity::Error => Level::ERROR,
    };
    let mut group = Group::with_title(level.primary_title(printable(&diagnostic.message)));
    let mut files: Vec<FileId> = Vec::new();
    for label in &diagnostic.labels {
        if !files.contains(&label.span.file) {
            files.push(label.span.file);
        }
    }
    for file in files {
        let text = sources.text(file);
        let clamp = |offset: u32| text.floor_char_boundary(offset as usize);
        let labels = diagnostic
            .labels
            .iter()
            .enumerate()
            .filter(|(_, label)| label.span.file == file);
        // The renderer takes time for all the text that it is given, so it gets these lines alone.
        let spans = labels.clone().map(|(_, label)| label.span);
        let first = clamp(spans.clone().map(|it| it.start).min().unwrap_or(0));
        let last = clamp(spans.map(|it| it.end).max().unwrap_or(0)).max(first);
        let start = text[..first]
            .trim_end_matches(['\n', '\r'])
            .rfind('\n')
            .map_or(0, |it| it + 1);
        let end = text[last..]
            .find('\n')
            .map_or(text.len(), |it| last + it + 1);
        let annotations = labels.map(|(index, label)| {
            let kind = if index == 0 {
                AnnotationKind::Primary
            } else {
                AnnotationKind::Context
            };
            let message = Some(printable(&label.message)).filter(|message| !message.is_empty());
            kind.span(clamp(label.span.start) - start..clamp(label.span.end).max(start) - start)
                .label(message)
        });
        let snippet = Snippet::source(&text[start..end])
            .line_start(text[..start].matches('\n').count() + 1)
            .path(printable(sources.name(file)));
        group = group.element(snippet.annotations(annotations));
    }
    if let Some(help) = &diagnostic.help {
        group = group.element(Level::HELP.message(printable(help)));
    }
    let renderer = if colored {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    // The renderer replaces the ASCII control characters of an excerpt, but not these.
    renderer
        .render(&[group])
        .replace(|c| matches!(c, '\u{80}'..='\u{9f}'), "\u{fffd}")
}

/// Messages quote the input, which must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}
