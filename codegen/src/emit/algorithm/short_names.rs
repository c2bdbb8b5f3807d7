//! Imports attributes, functions and constructors under the names that EXPRESS has for them, so
//! that `attr::WINDOW_OVERALL_HEIGHT` reads `OVERALL_HEIGHT`.

use std::collections::{BTreeMap, HashMap};

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::emit::Context;
use crate::names::{ident, shouty};

const MODULES: [&str; 3] = ["attr", "constructors", "functions"];
/// A function is imported together with its module, which must not hide one of these.
const OTHER_MODULES: [&str; 5] = ["constants", "entity", "item", "rules", "ty"];

/// The short name of each constant under `attr`.
pub(in crate::emit) fn of_attributes(
    schema: &crate::ir::Schema,
    names: &crate::names::Names,
) -> HashMap<String, String> {
    let short = |id| {
        (
            names.attribute_constant(id).to_string(),
            shouty(&schema[id].name),
        )
    };
    schema.attribute_ids().map(short).collect()
}

/// The `items` of a file two folders deep, with imports. It defines the function `own`, if any.
pub(super) fn shorten(cx: &Context, items: TokenStream, own: Option<&Ident>) -> TokenStream {
    let (mut short, mut uses) = (BTreeMap::new(), HashMap::<String, usize>::new());
    rewrite(items.clone(), &mut |module, name| {
        let Some(module) = module else {
            *uses.entry(name.to_owned()).or_default() += 1;
            return None;
        };
        let alias = if module == "attr" {
            &cx.short_attributes[name]
        } else {
            name
        };
        if short
            .insert((module, name.to_owned()), alias.to_owned())
            .is_none()
        {
            *uses.entry(alias.to_owned()).or_default() += 1;
        }
        None
    });
    let is_own =
        |module: &str, name: &str| module == "functions" && own.is_some_and(|it| it == name);
    // A name that the file has another use for keeps its path.
    short.retain(|(module, name), alias| {
        uses[alias] == 1 + usize::from(is_own(module, name))
            && !MODULES.iter().chain(&OTHER_MODULES).any(|it| it == alias)
    });
    let items = rewrite(items, &mut |module, name| {
        short.get(&(module?, name.to_owned())).map(|it| ident(it))
    });
    let imports = MODULES.map(|wanted| {
        let imported = short
            .iter()
            .filter(|((module, name), _)| *module == wanted && !is_own(module, name));
        let names = Vec::from_iter(imported.map(|((_, name), alias)| {
            let (name, alias) = (ident(name), ident(alias));
            if name == alias {
                quote!(#name)
            } else {
                quote!(#name as #alias)
            }
        }));
        let path = if wanted == "attr" {
            quote!(ids::attr)
        } else {
            ident(wanted).into_token_stream()
        };
        match &names[..] {
            [] => quote!(),
            [name] => quote!(use super::super::#path::#name;),
            _ => quote!(use super::super::#path::{#(#names),*};),
        }
    });
    quote!(#(#imports)* #items)
}

/// Offers each name in one of [`MODULES`] for replacement, and shows each name that stands alone.
fn rewrite(
    tokens: TokenStream,
    replace: &mut dyn FnMut(Option<&'static str>, &str) -> Option<Ident>,
) -> TokenStream {
    let tokens = Vec::from_iter(tokens);
    let is =
        |token: &TokenTree, wanted| matches!(token, TokenTree::Punct(it) if it.as_char() == wanted);
    let (mut output, mut rest) = (Vec::new(), &tokens[..]);
    while let Some(token) = rest.first() {
        let (replaced, length) = match rest {
            [
                TokenTree::Ident(first),
                one,
                two,
                TokenTree::Ident(name),
                ..,
            ] if is(one, ':') && is(two, ':') => {
                let module = MODULES.into_iter().find(|it| first == it);
                (
                    module
                        .and_then(|it| replace(Some(it), &name.to_string()))
                        .map(TokenTree::Ident),
                    4,
                )
            }
            [dot, TokenTree::Ident(_), ..] if is(dot, '.') => (None, 2),
            _ => match token {
                TokenTree::Ident(name) => {
                    (replace(None, &name.to_string()).map(TokenTree::Ident), 1)
                }
                TokenTree::Group(it) => (
                    Some(Group::new(it.delimiter(), rewrite(it.stream(), replace)).into()),
                    1,
                ),
                _ => (None, 1),
            },
        };
        match replaced {
            Some(token) => output.push(token),
            None => output.extend_from_slice(&rest[..length]),
        }
        rest = &rest[length..];
    }
    output.into_iter().collect()
}
