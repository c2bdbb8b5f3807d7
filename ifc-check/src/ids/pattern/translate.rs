//! Rewrites a regular expression of XSD in the syntax of Rust's `regex` crates.
//!
//! The two look alike but differ in meaning, so every character and class is written out anew.

use std::fmt::Write;

use unicode_blocks::find_unicode_block;

/// Levels of groups, and of classes subtracted from classes.
const DEPTH: usize = 32;

const CATEGORIES: &str = "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po \
                          Z Zs Zl Zp S Sm Sc Sk So C Cc Cf Co Cn";

/// The characters that may start a name in XML.
const NAME_START: &str = concat!(
    r":A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\x{2FF}\x{370}-\x{37D}\x{37F}-\x{1FFF}\x{200C}\x{200D}",
    r"\x{2070}-\x{218F}\x{2C00}-\x{2FEF}\x{3001}-\x{D7FF}\x{F900}-\x{FDCF}\x{FDF0}-\x{FFFD}",
    r"\x{10000}-\x{EFFFF}",
);
/// Those that may only follow.
const NAME_REST: &str = r"\-.0-9\xB7\x{300}-\x{36F}\x{203F}\x{2040}";

pub fn to_rust(pattern: &str) -> Result<String, String> {
    let mut translator = Translator {
        rest: pattern,
        out: String::new(),
    };
    translator.alternatives(0)?;
    match translator.rest {
        "" => Ok(translator.out),
        _ => Err("a `)` closes nothing".to_owned()),
    }
}

enum Item {
    Character(char),
    /// In Rust's syntax, with its brackets.
    Class(String),
}

struct Translator<'p> {
    rest: &'p str,
    out: String,
}

impl Translator<'_> {
    fn next(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn eat(&mut self, start: &str) -> bool {
        let rest = self.rest.strip_prefix(start);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn put(&mut self, item: Item) {
        match item {
            Item::Character(c) => _ = write!(self.out, r"\x{{{:X}}}", u32::from(c)),
            Item::Class(class) => self.out.push_str(&class),
        }
    }

    /// Reads up to a `)` or the end.
    fn alternatives(&mut self, depth: usize) -> Result<(), String> {
        while !self.rest.starts_with(')')
            && let Some(next) = self.next()
        {
            match next {
                '|' => {
                    self.out.push('|');
                    continue;
                }
                '(' => self.group(deeper(depth)?)?,
                '[' => self.class(deeper(depth)?)?,
                '.' => self.out.push_str(r"[^\n\r]"),
                '\\' => {
                    let item = self.escape()?;
                    self.put(item);
                }
                '?' | '*' | '+' | '{' => {
                    return Err(format!(
                        "a `{next}` has nothing to repeat; write `\\{next}` for the character itself"
                    ));
                }
                ']' => return Err("a `]` closes nothing".to_owned()),
                _ => self.put(Item::Character(next)),
            }
            self.quantifier()?;
        }
        Ok(())
    }

    fn group(&mut self, depth: usize) -> Result<(), String> {
        if self.rest.starts_with('?') {
            return Err("XSD has no `(?`: no flags, look-around or special groups".to_owned());
        }
        self.out.push_str("(?:");
        self.alternatives(depth)?;
        self.out.push(')');
        (self.eat(")").then_some(())).ok_or_else(|| "a `(` is never closed".to_owned())
    }

    fn quantifier(&mut self) -> Result<(), String> {
        if let Some(sign) = ["?", "*", "+"].into_iter().find(|sign| self.eat(sign)) {
            self.out.push_str(sign);
        } else if self.eat("{") {
            let counts = self.up_to_brace()?;
            let count = |text: &str| text.parse::<u32>().ok().filter(|_| !text.starts_with('+'));
            let (least, most) = match counts.split_once(',') {
                Some((least, "")) => (count(least), Some(u32::MAX)),
                Some((least, most)) => (count(least), count(most)),
                None => (count(&counts), count(&counts)),
            };
            if least.zip(most).is_none_or(|(least, most)| least > most) {
                return Err(format!(
                    "`{{{counts:.40}}}` is no count such as {{2}} or {{2,5}}"
                ));
            }
            _ = write!(self.out, "{{{counts}}}");
        }
        Ok(())
    }

    fn up_to_brace(&mut self) -> Result<String, String> {
        let (inside, rest) = self.rest.split_once('}').ok_or("a `{` is never closed")?;
        self.rest = rest;
        Ok(inside.to_owned())
    }

    /// Reads what follows a `[`. The outer brackets let a subtraction apply after the negation.
    fn class(&mut self, depth: usize) -> Result<(), String> {
        let opening = if self.eat("^") { "[[^" } else { "[[" };
        self.out.push_str(opening);
        if self.rest.starts_with(']') || self.rest.starts_with("-[") {
            return Err("a class of characters is empty".to_owned());
        }
        loop {
            if self.eat("]") {
                self.out.push_str("]]");
                return Ok(());
            }
            if self.eat("-[") {
                self.out.push_str("]--");
                self.class(deeper(depth)?)?;
                self.out.push(']');
                return (self.eat("]").then_some(()))
                    .ok_or_else(|| "a subtraction must end its class".to_owned());
            }
            self.range()?;
        }
    }

    /// One member of a class. A `-` that cannot make a range stands for itself.
    fn range(&mut self) -> Result<(), String> {
        let first = self.member()?;
        let ends_class = self.rest.starts_with("-]") || self.rest.starts_with("-[");
        if let Item::Character(low) = first
            && !ends_class
            && self.eat("-")
        {
            let Item::Character(high) = self.member()? else {
                return Err(format!("the range from `{low}` ends in a class"));
            };
            if high < low {
                return Err(format!("the range `{low}-{high}` runs backwards"));
            }
            self.put(first);
            self.out.push('-');
            self.put(Item::Character(high));
        } else {
            self.put(first);
        }
        Ok(())
    }

    fn member(&mut self) -> Result<Item, String> {
        match self.next().ok_or("a `[` is never closed")? {
            '\\' => self.escape(),
            '[' => Err(r"a `[` within a class must be written `\[`".to_owned()),
            other => Ok(Item::Character(other)),
        }
    }

    /// Reads what follows a backslash.
    fn escape(&mut self) -> Result<Item, String> {
        let letter = self.next().ok_or("it ends in a backslash")?;
        let members = match letter {
            'n' => return Ok(Item::Character('\n')),
            'r' => return Ok(Item::Character('\r')),
            't' => return Ok(Item::Character('\t')),
            // XSD lists fewer, but `\/` is in an official example and the rest are as plain.
            _ if letter.is_ascii_punctuation() || letter == ' ' => {
                return Ok(Item::Character(letter));
            }
            's' | 'S' => r"\x20\t\n\r".to_owned(),
            'd' | 'D' => r"\p{Nd}".to_owned(),
            'w' | 'W' => r"\p{L}\p{M}\p{N}\p{S}".to_owned(),
            'i' | 'I' => NAME_START.to_owned(),
            'c' | 'C' => [NAME_START, NAME_REST].concat(),
            'p' | 'P' if self.eat("{") => property(&self.up_to_brace()?)?,
            _ => return Err(format!("XSD has no `\\{letter}`")),
        };
        let negation = if letter.is_uppercase() { "^" } else { "" };
        Ok(Item::Class(format!("[{negation}{members}]")))
    }
}

fn deeper(depth: usize) -> Result<usize, String> {
    if depth == DEPTH {
        return Err(format!(
            "its brackets nest deeper than the limit of {DEPTH}"
        ));
    }
    Ok(depth + 1)
}

/// The members of a Unicode category such as `Lu`, or of a block such as `IsCyrillic`.
fn property(name: &str) -> Result<String, String> {
    if CATEGORIES.split(' ').any(|category| category == name) {
        return Ok(format!(r"\p{{{name}}}"));
    }
    let unknown = || format!("`{name:.60}` is no category or block of Unicode");
    // Unicode has renamed these blocks since XSD 1.0.
    let wanted = match name.strip_prefix("Is").ok_or_else(unknown)? {
        "Greek" => "GreekandCoptic",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        "PrivateUse" => return Ok(r"\p{Co}".to_owned()),
        other => other,
    };
    // Every block starts at a multiple of 16.
    let starts = (0..=u32::from(char::MAX)).step_by(16);
    let block = starts
        .filter_map(|start| {
            find_unicode_block(char::from_u32(start)?).filter(|it| it.start() == start)
        })
        .find(|block| {
            block
                .name()
                .chars()
                .filter(|&c| c != ' ')
                .eq(wanted.chars())
        })
        .ok_or_else(unknown)?;
    Ok(format!(
        r"\x{{{:X}}}-\x{{{:X}}}",
        block.start(),
        block.end()
    ))
}
