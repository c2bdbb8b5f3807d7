//! The regular expressions of XSD, matched in time linear in the length of the value.

mod translate;

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::{Anchored, Input};
use rustc_hash::FxHashMap;

/// Bytes of one pattern as it is written.
const SOURCE_SIZE: usize = 32 << 10;
/// Bytes of one compiled pattern.
const COMPILED_SIZE: usize = 16 << 20;
/// Bytes of all compiled patterns of a file.
const TOTAL_SIZE: usize = 256 << 20;

pub struct Pattern {
    pub source: String,
    /// The automaton with the states that it has built so far, or why there is none.
    engine: Result<(DFA, Mutex<Cache>), String>,
}

impl Pattern {
    /// Why it cannot be used. Such a pattern matches nothing.
    pub fn fault(&self) -> Option<&str> {
        self.engine.as_ref().err().map(String::as_str)
    }

    /// Whether the whole text matches.
    pub fn matches(&self, text: &str) -> bool {
        let Ok((automaton, cache)) = &self.engine else {
            return false;
        };
        let mut cache = cache.lock().unwrap_or_else(PoisonError::into_inner);
        let input = Input::new(text).anchored(Anchored::Yes);
        // The search fails only on bytes or limits at which it is told to stop, and it has none.
        matches!(automaton.try_search_fwd(&mut cache, &input), Ok(Some(_)))
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.source.fmt(f)
    }
}

/// Compiles the patterns of one file, each once.
#[derive(Default)]
pub struct Patterns {
    known: FxHashMap<String, Arc<Pattern>>,
    bytes: usize,
}

impl Patterns {
    pub fn get(&mut self, source: &str) -> Arc<Pattern> {
        if let Some(known) = self.known.get(source) {
            return known.clone();
        }
        let pattern = Arc::new(Pattern {
            source: source.to_owned(),
            engine: self.compile(source),
        });
        self.known.insert(source.to_owned(), pattern.clone());
        pattern
    }

    fn compile(&mut self, source: &str) -> Result<(DFA, Mutex<Cache>), String> {
        if source.len() > SOURCE_SIZE {
            return Err(format!("it is past the limit of {} KiB", SOURCE_SIZE >> 10));
        }
        if self.bytes > TOTAL_SIZE {
            let limit = TOTAL_SIZE >> 20;
            return Err(format!(
                "the file's patterns are past the limit of {limit} MiB"
            ));
        }
        let regex = translate::to_rust(source)?;
        let nfa = thompson::Config::new()
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(COMPILED_SIZE));
        let built = DFA::builder()
            .configure(DFA::config().skip_cache_capacity_check(true))
            .thompson(nfa)
            .build(&format!(r"(?:{regex})\z"));
        let Ok(automaton) = built else {
            self.bytes += COMPILED_SIZE;
            let limit = COMPILED_SIZE >> 20;
            return Err(format!("it is past the limit of {limit} MiB once compiled"));
        };
        let cache = automaton.create_cache();
        self.bytes += automaton.get_nfa().memory_usage() + cache.memory_usage();
        Ok((automaton, Mutex::new(cache)))
    }
}

#[cfg(test)]
mod tests {
    use super::Patterns;

    #[test]
    fn patterns_mean_what_xsd_says() {
        // A pattern, a text that matches and one that does not.
        let cases = [
            ("a|ab", "ab", "abc"),
            ("b", "b", "ab"),
            ("a", "a", "a\n"),
            ("^a$", "^a$", "a"),
            ("a.c", "aäc", "a\rc"),
            (r"\w+", "Tür1+", "a_b"),
            (r"\W", "_", "a"),
            (r"\d{2,3}", "4٢", "1234"),
            (r"\s\S", "\t\u{A0}", "\u{A0}a"),
            (r"\i\c*", "_a-1.b", "1a"),
            (r"[\I\C]", "1", "a"),
            ("[a-z-[aeiou]]+", "xyz", "xaz"),
            ("[^a-z-[0-4]]", "5", "4"),
            ("[a-z-[b-y-[m]]]+", "amz", "b"),
            ("[a&&b~~]+", "a&b~", "c"),
            ("[-a][a-]", "--", "b-"),
            (r"[\--/^]+", "-./^", ","),
            (r"[\d-x]+", "1-x", "a"),
            (r"\p{IsBasicLatin}\P{IsBasicLatin}", "aä", "aa"),
            (r"\p{IsGreek}\p{IsLatin-1Supplement}", "λä", "ää"),
            (r"\p{Lu}\P{L}", "Ä1", "ä1"),
            (r"(-|\d{2})\/#  x", "30/#  x", "30/#x"),
            ("(a|)b{2,}", "bbb", "ab"),
            (r"\w{1,255}", "abc", ""),
        ];
        for (source, yes, no) in cases {
            let pattern = Patterns::default().get(source);
            assert_eq!(pattern.fault(), None, "{source}");
            assert!(pattern.matches(yes) && !pattern.matches(no), "{source}");
        }
    }

    #[test]
    fn what_xsd_lacks_is_refused_with_the_cause() {
        let deep = "(".repeat(10_000);
        let cases = [
            ("[Name", "`[` is never closed"),
            ("(a", "`(` is never closed"),
            ("a)", "`)` closes nothing"),
            ("a*?", "nothing to repeat"),
            ("(?:a)", "no `(?`"),
            ("*a", "nothing to repeat"),
            (r"(a)\1", r"`\1`"),
            (r"\bx", r"`\b`"),
            ("a{3,2}", "{3,2}"),
            ("a{,2}", "{,2}"),
            ("[z-a]", "backwards"),
            ("[]", "empty"),
            (r"\p{IsElvish}", "IsElvish"),
            (r"\p{Greek}", "Greek"),
            ("((a{999}){999}){999}", "limit of 16 MiB"),
            (&deep, "nest deeper"),
        ];
        for (source, cause) in cases {
            let pattern = Patterns::default().get(source);
            let fault = pattern.fault().unwrap_or_default();
            assert!(fault.contains(cause), "{source:.20}: {fault}");
        }
    }

    #[test]
    fn nested_repeats_do_not_backtrack() {
        let pattern = Patterns::default().get("(a*)*(a|aa)+b");
        assert!(!pattern.matches(&"a".repeat(100_000)));
    }
}
