//! The `use` lines of a file, worked out from the paths in it.
//!
//! Emitters write generated names as seen from the root of the module, the runtime's public names
//! as `express_runtime::Name` and its hidden ones as `rt::Name`. Glob imports would be simpler, but
//! thousands of names in each of a thousand files slow rustc down.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};

use crate::names::ident;

const PUBLIC: &str = "express_runtime";
const HIDDEN: &str = "rt";
/// The macros of the runtime whose arguments are expressions.
const OPERATORS: &[&str] = &["and", "or"];
const ID_MODULES: &[&str] = &["attr", "entity", "item", "ty"];
const ROOT_MODULES: &[&str] = &[
    "constants",
    "constructors",
    "entities",
    "functions",
    "rules",
    "schema",
    "types",
];

/// Shortens the runtime's paths in `file`, and adds the `use` lines that it needs.
///
/// `root_names` are the types at the root of the module, which is `depth` modules above the file.
pub(super) fn add(
    file: &mut syn::File,
    root_names: &HashSet<&str>,
    depth: usize,
) -> syn::Result<()> {
    let mut finder = Finder {
        root_names,
        local: file.items.iter().filter_map(name_of).collect(),
        from_root: BTreeSet::new(),
        from_ids: BTreeSet::new(),
        from_runtime: BTreeMap::new(),
        uses_hidden: false,
    };
    finder.visit_file_mut(file);
    let imports: syn::File = syn::parse2(finder.imports(depth))?;
    file.items.splice(0..0, imports.items);
    Ok(())
}

fn name_of(item: &syn::Item) -> Option<String> {
    let name = match item {
        syn::Item::Struct(item) => &item.ident,
        syn::Item::Enum(item) => &item.ident,
        syn::Item::Type(item) => &item.ident,
        syn::Item::Mod(item) => &item.ident,
        syn::Item::Const(item) => &item.ident,
        syn::Item::Static(item) => &item.ident,
        _ => return None,
    };
    Some(name.to_string())
}

struct Finder<'a> {
    root_names: &'a HashSet<&'a str>,
    local: HashSet<String>,
    from_root: BTreeSet<String>,
    from_ids: BTreeSet<String>,
    /// With [`PUBLIC`] or [`HIDDEN`] for each name.
    from_runtime: BTreeMap<String, &'static str>,
    uses_hidden: bool,
}

impl Finder<'_> {
    /// Notes the first segment of a path.
    fn note(&mut self, name: String, has_more: bool) {
        if self.local.contains(&name) {
            return;
        }
        if self.root_names.contains(&*name) || (has_more && ROOT_MODULES.contains(&&*name)) {
            self.from_root.insert(name);
        } else if has_more && ID_MODULES.contains(&&*name) {
            self.from_ids.insert(name);
        } else if has_more && name == HIDDEN {
            self.uses_hidden = true;
        }
    }

    /// Whether the file can refer to `name` of the runtime by that name alone.
    fn import(&mut self, source: &'static str, name: String) -> bool {
        (name.starts_with(char::is_uppercase) || OPERATORS.contains(&&*name))
            && !self.root_names.contains(&*name)
            && !self.local.contains(&name)
            && *self.from_runtime.entry(name).or_insert(source) == source
    }

    fn scan(&mut self, tokens: TokenStream) {
        let is = |token: Option<&TokenTree>, wanted: char| matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted);
        let tokens: Vec<_> = tokens.into_iter().collect();
        let at = |index: usize, offset: isize| tokens.get(index.wrapping_add_signed(offset));
        for (index, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.scan(group.stream()),
                TokenTree::Ident(name) if !(is(at(index, -1), ':') && is(at(index, -2), ':')) => {
                    self.note(
                        name.to_string(),
                        is(at(index, 1), ':') && is(at(index, 2), ':'),
                    );
                }
                _ => {}
            }
        }
    }

    fn imports(&self, depth: usize) -> TokenStream {
        let runtime = |wanted: &'static str| {
            let names = self
                .from_runtime
                .iter()
                .filter(move |&(_, &source)| source == wanted);
            names.map(|(name, _)| name)
        };
        let root = match depth {
            0 => quote!(self),
            _ => {
                let supers = (0..depth).map(|_| quote!(super));
                quote!(#(#supers)::*)
            }
        };
        let hidden = match (self.uses_hidden, idents(runtime(HIDDEN))) {
            (true, names) if names.is_empty() => quote!(
                use express_runtime::__private as rt;
            ),
            (true, names) => quote!(use express_runtime::__private::{self as rt, #(#names),*};),
            (false, names) => use_line(quote!(express_runtime::__private), names),
        };
        let public = use_line(quote!(express_runtime), idents(runtime(PUBLIC)));
        let ids = use_line(quote!(#root::ids), idents(&self.from_ids));
        let generated = use_line(root, idents(self.from_root.iter().filter(|_| depth > 0)));
        quote!(#hidden #public #ids #generated)
    }
}

fn idents<'a>(names: impl IntoIterator<Item = &'a String>) -> Vec<syn::Ident> {
    names.into_iter().map(|name| ident(name)).collect()
}

fn use_line(from: TokenStream, names: Vec<syn::Ident>) -> TokenStream {
    match &names[..] {
        [] => quote!(),
        [name] => quote!(use #from::#name;),
        _ => quote!(use #from::{#(#names),*};),
    }
}

impl VisitMut for Finder<'_> {
    fn visit_attribute_mut(&mut self, _: &mut syn::Attribute) {}

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        self.visit_path_mut(&mut call.path);
        let expressions = Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated;
        if OPERATORS.iter().any(|it| {
            call.path
                .segments
                .last()
                .is_some_and(|last| last.ident == it)
        }) && let Ok(mut operands) = call.parse_body_with(expressions)
        {
            operands.iter_mut().for_each(|it| self.visit_expr_mut(it));
            call.tokens = quote!(#operands);
        } else {
            self.scan(call.tokens.clone());
        }
    }

    fn visit_path_mut(&mut self, path: &mut syn::Path) {
        if let Some(first) = path
            .segments
            .first()
            .filter(|_| path.leading_colon.is_none())
        {
            let first = first.ident.to_string();
            let source = [PUBLIC, HIDDEN].into_iter().find(|&source| source == first);
            match source.zip(path.segments.get(1)) {
                Some((source, name)) if self.import(source, name.ident.to_string()) => {
                    path.segments = std::mem::take(&mut path.segments)
                        .into_iter()
                        .skip(1)
                        .collect();
                }
                _ => self.note(first, path.segments.len() > 1),
            }
        }
        visit_mut::visit_path_mut(self, path);
    }
}
