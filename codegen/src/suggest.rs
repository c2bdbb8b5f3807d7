//! "Did you mean" for names that resolve to nothing.

use express_parser::Diagnostic;

/// The candidate most like `name`, if any is near enough to be what was meant.
pub(crate) fn nearest<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    let name = name.to_ascii_uppercase();
    let limit = (name.len() / 3).clamp(1, 4);
    // An edit adds one character and removes one at most. That rules out most candidates cheaply.
    let letters = letters_of(&name);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= limit)
        .filter(|candidate| {
            let other = letters_of(candidate);
            (letters & !other)
                .count_ones()
                .max((other & !letters).count_ones()) as usize
                <= limit
        })
        .map(|candidate| {
            (
                strsim::osa_distance(&name, &candidate.to_ascii_uppercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= limit && distance < name.len())
        .min()
        .map(|(_, candidate)| candidate)
}

/// Two bits for each character in any case: whether it occurs, and whether it does twice.
fn letters_of(name: &str) -> u128 {
    name.bytes().fold(0, |bits, byte| {
        let once = 1 << (byte.to_ascii_uppercase() % 64);
        bits | once | (bits & once) << 64
    })
}

/// Adds the [`nearest`] candidate to `diagnostic` as its help.
pub(crate) fn with_suggestion<'c>(
    diagnostic: Diagnostic,
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Diagnostic {
    match nearest(name, candidates) {
        Some(candidate) => diagnostic.with_help(format!("did you mean `{candidate}`?")),
        None => diagnostic,
    }
}
