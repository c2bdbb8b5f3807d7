//! Values and records as strictly legal Part 21.

use std::fmt::{self, Write};

use crate::finding::Printable;
use crate::layout::Layout;
use crate::tables::Tables;
use crate::{Logical, OwnedValue, Value};

/// Writes a record of a layout. `value` writes the value at a position; `count` says how many a
/// simple record has.
pub(crate) fn write_record<W: Write>(
    out: &mut W,
    number: u64,
    (tables, layout): (&Tables, &Layout),
    name: &str,
    count: usize,
    mut value: impl FnMut(&mut W, usize) -> fmt::Result,
) -> fmt::Result {
    write!(out, "#{number}=")?;
    if layout.is_complex() {
        out.write_char('(')?;
        for &entity in &layout.entities {
            write_upper(out, tables.entity(entity).name)?;
            write_list(out, layout.positions_of(tables, entity), &mut value)?;
        }
        out.write_char(')')?;
    } else {
        write_upper(out, name)?;
        write_list(out, 0..count, value)?;
    }
    out.write_char(';')
}

/// Writes a value whose reals are finite. Damaged text is written as it is.
pub(crate) fn write_owned<W: Write>(out: &mut W, value: &OwnedValue) -> fmt::Result {
    match value {
        OwnedValue::Unset => out.write_char('$'),
        OwnedValue::Derived => out.write_char('*'),
        OwnedValue::Integer(integer) => write!(out, "{integer}"),
        OwnedValue::Real(real) => write_real(out, *real),
        OwnedValue::Logical(logical) => write_logical(out, *logical),
        OwnedValue::Text(text) => write_string(out, text),
        OwnedValue::Binary(binary) => write!(out, "\"{binary}\""),
        OwnedValue::Enumeration(item) => write!(out, ".{}.", item.to_ascii_uppercase()),
        OwnedValue::Reference(id) => write!(out, "{id}"),
        OwnedValue::List(members) => write_list(out, members, write_owned),
        OwnedValue::Typed(name, inner) => {
            write_upper(out, name)?;
            write_list(out, [&**inner], write_owned)
        }
        OwnedValue::Damaged(text) => out.write_str(text),
    }
}

pub(crate) fn write_value<W: Write>(out: &mut W, value: Value<'_>) -> fmt::Result {
    write_with(out, value, write_string)
}

/// Like Part 21, but for people: text is escaped only where it would steer a terminal.
pub(crate) fn display_value(f: &mut fmt::Formatter<'_>, value: Value<'_>) -> fmt::Result {
    write_with(f, value, |f, text| write!(f, "'{}'", Printable(text)))
}

fn write_with<W: Write>(
    out: &mut W,
    value: Value<'_>,
    string: fn(&mut W, &str) -> fmt::Result,
) -> fmt::Result {
    let member = |out: &mut W, member: Value<'_>| write_with(out, member, string);
    match value {
        Value::Unset => out.write_char('$'),
        Value::Derived => out.write_char('*'),
        Value::Integer(integer) => write!(out, "{integer}"),
        Value::Real(real) => write_real(out, real),
        Value::Logical(logical) => write_logical(out, logical),
        Value::Text(text) => string(out, text),
        Value::Binary(digits) => write!(out, "\"{digits}\""),
        Value::Enumeration(item) => write!(out, ".{item}."),
        Value::Reference(instance) => write!(out, "#{}", instance.number()),
        Value::Dangling(number) => write!(out, "#{number}"),
        Value::List(members) => write_list(out, members, member),
        Value::Typed(typed) => {
            write_upper(out, typed.type_name())?;
            write_list(out, [typed.value()], member)
        }
        Value::Damaged(text) => write!(out, "{}", Printable(text)),
    }
}

pub(crate) fn write_list<W: Write, T>(
    out: &mut W,
    members: impl IntoIterator<Item = T>,
    mut write_member: impl FnMut(&mut W, T) -> fmt::Result,
) -> fmt::Result {
    out.write_char('(')?;
    for (position, member) in members.into_iter().enumerate() {
        if position > 0 {
            out.write_char(',')?;
        }
        write_member(out, member)?;
    }
    out.write_char(')')
}

fn write_upper(out: &mut impl Write, name: &str) -> fmt::Result {
    name.chars()
        .try_for_each(|c| out.write_char(c.to_ascii_uppercase()))
}

fn write_logical(out: &mut impl Write, logical: Logical) -> fmt::Result {
    out.write_str(match logical {
        Logical::False => ".F.",
        Logical::Unknown => ".U.",
        Logical::True => ".T.",
    })
}

/// The fewest digits that read back as the same bits, always with a point.
pub(crate) fn write_real(out: &mut impl Write, real: f64) -> fmt::Result {
    if real == 0.0 || (1e-4..1e15).contains(&real.abs()) {
        return write!(out, "{real}{}", if real.fract() == 0.0 { "." } else { "" });
    }
    let text = format!("{real:E}");
    out.write_str(&if text.contains('.') {
        text
    } else {
        text.replace('E', ".E")
    })
}

pub(crate) fn write_string<W: Write>(out: &mut W, text: &str) -> fmt::Result {
    out.write_char('\'')?;
    // The bytes a character has in the escape that is open; 0 outside of one.
    let mut open = 0;
    for c in text.chars() {
        let bytes = if matches!(c, ' '..='~') {
            0
        } else {
            2 * c.len_utf16()
        };
        if bytes != open {
            if open != 0 {
                out.write_str(r"\X0\")?;
            }
            if bytes != 0 {
                write!(out, r"\X{bytes}\")?;
            }
            open = bytes;
        }
        match c {
            '\'' | '\\' => write!(out, "{c}{c}")?,
            ' '..='~' => out.write_char(c)?,
            _ => write!(out, "{:01$X}", u32::from(c), 2 * bytes)?,
        }
    }
    out.write_str(if open == 0 { "'" } else { r"\X0\'" })
}
