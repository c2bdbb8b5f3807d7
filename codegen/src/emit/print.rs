//! From a syntax tree to text. Prettyplease leaves out blank lines, and cannot lay out the
//! arguments of a macro.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::Item;

/// The line length that prettyplease keeps to.
const WIDTH: usize = 89;

/// The kinds of item that need no blank line between them.
#[derive(PartialEq)]
enum Run {
    Imports,
    Modules,
    Traits,
}

/// The text of `file`.
pub(super) fn text(mut file: syn::File, holds_algorithms: bool) -> String {
    let items = std::mem::take(&mut file.items);
    let mut text = prettyplease::unparse(&file);
    file.attrs.clear();
    let mut previous = None;
    for item in items {
        let run = run(&item);
        if !text.is_empty() && (run.is_none() || run != previous) {
            text.push('\n');
        }
        previous = run;
        file.items = vec![item];
        match &file.items[0] {
            Item::Macro(call) => {
                text += &attribute_lines(&call.attrs);
                text += &macro_call(&call.mac);
            }
            Item::Fn(function) if holds_algorithms => {
                text += &super::layout::function(function.clone())
            }
            Item::Impl(_) => text += &broken_at_equals(&spaced(&prettyplease::unparse(&file))),
            _ => text += &broken_at_equals(&prettyplease::unparse(&file)),
        }
    }
    text
}

fn run(item: &Item) -> Option<Run> {
    match item {
        Item::Use(_) => Some(Run::Imports),
        Item::Mod(item) if item.content.is_none() => Some(Run::Modules),
        Item::Macro(_) => Some(Run::Traits),
        Item::Impl(item) if item.items.is_empty() => Some(Run::Traits),
        _ => None,
    }
}

/// The attributes as they stand before an item.
fn attribute_lines(attributes: &[syn::Attribute]) -> String {
    if attributes.is_empty() {
        return String::new();
    }
    let file = syn::parse_quote!(#(#attributes)* mod item;);
    prettyplease::unparse(&file).replace("mod item;\n", "")
}

/// Sets the items of an `impl` apart.
fn spaced(text: &str) -> String {
    let mut spaced = String::with_capacity(text.len());
    let mut item_ended = false;
    for line in text.lines() {
        if item_ended && line != "}" {
            spaced.push('\n');
        }
        spaced.extend([line, "\n"]);
        item_ended = line
            .strip_prefix("    ")
            .is_some_and(|code| !code.starts_with([' ', '/']) && code.ends_with(['}', ';']));
    }
    spaced
}

/// Breaks a long constant after its `=`, where prettyplease has given a number a line of its own.
fn broken_at_equals(text: &str) -> String {
    let lines = Vec::from_iter(text.lines());
    let (mut broken, mut rest) = (String::with_capacity(text.len()), &lines[..]);
    while let [line, others @ ..] = rest {
        rest = others;
        if let [argument, end, others @ ..] = others
            && let Some(indent) = end.strip_suffix(");").filter(|it| it.trim().is_empty())
            && let Some(Ok(number)) = argument.trim().strip_suffix(',').map(str::parse::<u32>)
            && let Some((constant, call)) = line.split_once(" = ")
        {
            broken += &format!("{constant} =\n{indent}    {call}{number});\n");
            rest = others;
        } else {
            broken.extend([line, "\n"]);
        }
    }
    broken
}

/// A call whose arguments are paths, literals, `path = path`, or lists of those in brackets.
fn macro_call(call: &syn::Macro) -> String {
    let head = format!("{}!(", arguments(call.path.to_token_stream(), 0).concat());
    format!(
        "{head}{});\n",
        fitted(call.tokens.clone(), 0, head.len() + 2)
    )
}

/// The arguments on one line if they fit beside `taken` columns, and else in an indented block.
fn fitted(tokens: TokenStream, indent: usize, taken: usize) -> String {
    let arguments = arguments(tokens, indent + 4);
    let line = arguments.join(", ");
    if indent + taken + line.len() <= WIDTH && !line.contains('\n') {
        return line;
    }
    let mut block = String::new();
    let mut column = WIDTH;
    for (index, argument) in arguments.iter().enumerate() {
        let comma = if index + 1 < arguments.len() { "," } else { "" };
        if column + argument.len() + 2 > WIDTH || argument.contains('\n') {
            block += &format!("\n{}", " ".repeat(indent + 3));
            column = indent + 3;
        }
        block += &format!(" {argument}{comma}");
        column += argument.len() + 2;
    }
    format!("{block}\n{}", " ".repeat(indent))
}

fn arguments(tokens: TokenStream, indent: usize) -> Vec<String> {
    let (mut arguments, mut current) = (Vec::new(), String::new());
    for token in tokens {
        match token {
            TokenTree::Punct(it) if it.as_char() == ',' => arguments.push(current.split_off(0)),
            TokenTree::Punct(it) if it.as_char() == '=' => current += " = ",
            TokenTree::Group(list) => current += &format!("[{}]", fitted(list.stream(), indent, 3)),
            token => current += &token.to_string(),
        }
    }
    arguments.push(current);
    arguments
}
