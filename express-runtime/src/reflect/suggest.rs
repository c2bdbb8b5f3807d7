//! Suggestions for misspelt names.

const MOST: usize = 3;

/// `; did you mean X or Y?` for the candidates nearest to `name`, or nothing if none is near.
pub fn did_you_mean(name: &str, candidates: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let name = name.to_lowercase();
    let tolerance = (name.chars().count() / 4).max(1);
    let mut near = Vec::from_iter(candidates.into_iter().filter_map(|candidate| {
        let lower = candidate.as_ref().to_lowercase();
        let distance = strsim::osa_distance(&name, &lower);
        // A name that is only part of a candidate ranks behind every misspelling.
        let is_part = name.len() >= 4 && lower.contains(&name);
        (distance <= tolerance || is_part).then(|| (distance, candidate.as_ref().to_owned()))
    }));
    near.sort();
    near.dedup();
    let nearest = near.iter().take_while(|other| other.0 == near[0].0);
    let names = Vec::from_iter(nearest.take(MOST).map(|(_, name)| name.as_str()));
    if names.is_empty() {
        String::new()
    } else {
        format!("; did you mean {}?", names.join(" or "))
    }
}
