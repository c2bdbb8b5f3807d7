//! Lays out the functions of the schema layer, in the manner of rustfmt.
//!
//! Prettyplease breaks every method call of a long chain onto a line of its own, even after a
//! receiver as short as `this`. This knows only the syntax that the emitter writes.

use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{Block, Expr, Pat, Stmt, Token};

const WIDTH: usize = 100;
const INDENT: usize = 4;
/// Arguments up to this long fill their lines, and longer ones get a line each.
const SHORT: usize = 12;

/// Where an expression starts: the indentation of its line, and how many columns are taken by what
/// stands before and after it.
#[derive(Clone, Copy)]
struct Place {
    indent: usize,
    taken: usize,
}

impl Place {
    /// On a line of its own, before a comma or a semicolon.
    fn line(indent: usize) -> Self {
        let taken = indent + 1;
        Self { indent, taken }
    }

    fn deeper(self) -> Self {
        Self::line(self.indent + INDENT)
    }

    fn after(self, text: &str) -> Self {
        match text.rsplit_once('\n') {
            Some((_, last)) => Self {
                indent: last.len() - last.trim_start().len(),
                taken: last.len() + 1,
            },
            None => Self {
                taken: self.taken + text.len(),
                ..self
            },
        }
    }

    fn fits(self, text: &str) -> bool {
        self.taken + text.len() <= WIDTH
    }

    fn newline(self) -> String {
        format!("\n{}", " ".repeat(self.indent))
    }
}

pub(super) fn function(mut function: syn::ItemFn) -> String {
    let body = Block {
        stmts: std::mem::take(&mut function.block.stmts),
        ..*function.block
    };
    let head = prettyplease::unparse(&syn::parse_quote!(#function));
    let head = head.trim_end().trim_end_matches("{}");
    let (docs, signature) = head.split_at(head.rfind("///").map_or(0, |last| {
        head[last..]
            .find('\n')
            .map_or(head.len(), |end| last + end + 1)
    }));
    let joined = (signature.replace("(\n    ", "(").replace(",\n)", ")")).replace("\n    ", " ");
    let signature = if joined.len() < WIDTH {
        &joined
    } else {
        signature
    };
    format!("{docs}{signature}{}\n", block(&body, Place::line(0)))
}

fn block(block: &Block, place: Place) -> String {
    let inner = place.deeper();
    let lines = block
        .stmts
        .iter()
        .map(|it| inner.newline() + &statement(it, inner));
    match String::from_iter(lines) {
        lines if lines.is_empty() => "{}".to_owned(),
        lines => format!("{{{lines}{}}}", place.newline()),
    }
}

fn statement(statement: &Stmt, place: Place) -> String {
    let semicolon = |is_there: bool| if is_there { ";" } else { "" };
    match statement {
        Stmt::Local(local) => {
            let head = format!("let {}", pattern(&local.pat));
            match &local.init {
                Some(init) => assignment(head + " =", &init.expr, place) + ";",
                None => head + ";",
            }
        }
        Stmt::Expr(value, end) => expr(value, place) + semicolon(end.is_some()),
        Stmt::Macro(call) => {
            let mac = call.mac.clone();
            expr(
                &Expr::Macro(syn::ExprMacro {
                    attrs: Vec::new(),
                    mac,
                }),
                place,
            ) + semicolon(call.semi_token.is_some())
        }
        Stmt::Item(item) => item.to_token_stream().to_string(),
    }
}

fn assignment(head: String, value: &Expr, place: Place) -> String {
    let (beside, below) = (place.after(&head).after(" "), place.deeper());
    match flat(value) {
        Some(text) if !beside.fits(&text) && below.fits(&text) => head + &below.newline() + &text,
        _ => format!("{head} {}", expr(value, beside)),
    }
}

/// A path, a type or an operator, which have no spaces within them.
fn compact(tokens: &dyn ToTokens) -> String {
    tokens.to_token_stream().to_string().replace(' ', "")
}

fn pattern(pat: &Pat) -> String {
    match pat {
        Pat::Type(it) => format!("{}: {}", pattern(&it.pat), compact(&it.ty)),
        Pat::Or(it) => Vec::from_iter(it.cases.iter().map(pattern)).join(" | "),
        Pat::TupleStruct(it) => {
            let parts = Vec::from_iter(it.elems.iter().map(pattern));
            format!("{}({})", compact(&it.path), parts.join(", "))
        }
        Pat::Lit(it) if matches!(it.lit, syn::Lit::Int(_)) => compact(it),
        Pat::Path(it) => compact(it),
        _ => pat.to_token_stream().to_string(),
    }
}

fn macro_arguments(call: &syn::Macro) -> Vec<Expr> {
    let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
    arguments.map_or_else(
        |_| vec![Expr::Verbatim(call.tokens.clone())],
        Vec::from_iter,
    )
}

fn closure_head(closure: &syn::ExprClosure) -> String {
    format!(
        "|{}| ",
        Vec::from_iter(closure.inputs.iter().map(pattern)).join(", ")
    )
}

/// The expression without the braces that it does not need.
fn unwrapped(value: &Expr) -> &Expr {
    match value {
        Expr::Block(it) if let [Stmt::Expr(only, None)] = &it.block.stmts[..] => unwrapped(only),
        _ => value,
    }
}

fn flat_list<'a>(values: impl IntoIterator<Item = &'a Expr>) -> Option<String> {
    Some(
        values
            .into_iter()
            .map(flat)
            .collect::<Option<Vec<_>>>()?
            .join(", "),
    )
}

/// The expression on one line, unless it holds statements.
fn flat(value: &Expr) -> Option<String> {
    Some(match value {
        Expr::Path(it) => compact(it),
        Expr::Paren(it) => format!("({})", flat(&it.expr)?),
        Expr::Tuple(it) => format!("({})", flat_list(&it.elems)?),
        Expr::Array(it) => format!("[{}]", flat_list(&it.elems)?),
        Expr::Unary(it) => compact(&it.op) + &flat(&it.expr)?,
        Expr::Reference(it) => reference(it).to_owned() + &flat(&it.expr)?,
        Expr::Binary(it) => format!(
            "{} {} {}",
            flat(&it.left)?,
            compact(&it.op),
            flat(&it.right)?
        ),
        Expr::Assign(it) => format!("{} = {}", flat(&it.left)?, flat(&it.right)?),
        Expr::Call(it) => format!("{}({})", flat(&it.func)?, flat_list(&it.args)?),
        Expr::MethodCall(it) => flat(&it.receiver)? + &flat_call(it)?,
        Expr::Macro(it) => {
            format!(
                "{}!({})",
                compact(&it.mac.path),
                flat_list(&macro_arguments(&it.mac))?
            )
        }
        Expr::Closure(it) => closure_head(it) + &flat(unwrapped(&it.body))?,
        Expr::Return(it) if let Some(value) = &it.expr => format!("return {}", flat(value)?),
        Expr::Block(_) | Expr::If(_) | Expr::Match(_) | Expr::ForLoop(_) | Expr::While(_) => {
            return None;
        }
        _ => value.to_token_stream().to_string(),
    })
}

fn flat_call(call: &syn::ExprMethodCall) -> Option<String> {
    Some(format!(".{}({})", call.method, flat_list(&call.args)?))
}

fn reference(reference: &syn::ExprReference) -> &'static str {
    if reference.mutability.is_some() {
        "&mut "
    } else {
        "&"
    }
}

fn expr(value: &Expr, place: Place) -> String {
    if let Some(text) = flat(value).filter(|it| place.fits(it)) {
        return text;
    }
    let prefixed = |head: &str, value| format!("{head}{}", expr(value, place.after(head)));
    let list = |head: &str, values: Vec<&Expr>, close| {
        format!("{head}{}{close}", arguments(&values, place.after(head)))
    };
    match value {
        Expr::Paren(it) => prefixed("(", &it.expr) + ")",
        Expr::Tuple(it) => list("(", it.elems.iter().collect(), ')'),
        Expr::Array(it) => list("[", it.elems.iter().collect(), ']'),
        Expr::Unary(it) => prefixed(&compact(&it.op), &it.expr),
        Expr::Reference(it) => prefixed(reference(it), &it.expr),
        Expr::Return(it) if let Some(value) = &it.expr => prefixed("return ", value),
        Expr::Assign(it) => assignment(compact(&it.left) + " =", &it.right, place),
        Expr::Binary(it) if matches!(it.op, syn::BinOp::AddAssign(_)) => {
            assignment(compact(&it.left) + " +=", &it.right, place)
        }
        Expr::Binary(it) => operators(it, place),
        Expr::Call(it) => list(&(compact(&it.func) + "("), it.args.iter().collect(), ')'),
        Expr::Macro(it) => {
            let head = compact(&it.mac.path) + "!(";
            list(&head, macro_arguments(&it.mac).iter().collect(), ')')
        }
        Expr::MethodCall(it) => chain(it, place),
        Expr::Closure(it) => closure_head(it) + &braced(unwrapped(&it.body), place),
        Expr::Block(it) => block(&it.block, place),
        Expr::If(it) => {
            let text = controlled("if ", &it.cond, place) + &block(&it.then_branch, place);
            match &it.else_branch {
                Some((_, rest)) => {
                    text + " else " + &expr(rest, Place::line(place.indent).after("} else "))
                }
                None => text,
            }
        }
        Expr::While(it) => controlled("while ", &it.cond, place) + &block(&it.body, place),
        Expr::ForLoop(it) => {
            let head = format!("for {} in ", pattern(&it.pat));
            controlled(&head, &it.expr, place) + &block(&it.body, place)
        }
        Expr::Match(it) => {
            let inner = place.deeper();
            let arms =
                String::from_iter(it.arms.iter().map(|it| inner.newline() + &arm(it, inner)));
            format!(
                "{}{{{arms}{}}}",
                controlled("match ", &it.expr, place),
                place.newline()
            )
        }
        _ => flat(value).unwrap_or_default(),
    }
}

fn braced(value: &Expr, place: Place) -> String {
    if let Expr::Block(it) = value {
        return block(&it.block, place);
    }
    let inner = place.deeper();
    format!(
        "{{{}{}{}}}",
        inner.newline(),
        expr(value, inner),
        place.newline()
    )
}

/// All that stands before the opening brace of an `if`, a `match` or a loop.
fn controlled(keyword: &str, value: &Expr, place: Place) -> String {
    let text = expr(value, place.after(keyword).after(" "));
    let gap = if text.contains('\n') {
        place.newline()
    } else {
        " ".to_owned()
    };
    format!("{keyword}{text}{gap}")
}

fn arm(arm: &syn::Arm, place: Place) -> String {
    let mut head = pattern(&arm.pat) + " => ";
    if !place.fits(&head)
        && let Pat::TupleStruct(some) = &arm.pat
        && let Some(Pat::Or(labels)) = some.elems.first()
    {
        let gap = place.deeper().newline();
        let labels = Vec::from_iter(labels.cases.iter().map(pattern)).join(&format!("{gap}| "));
        head = format!("Some({gap}{labels},{}) => ", place.newline());
    }
    let only = match unwrapped(&arm.body) {
        Expr::Block(it) if let [Stmt::Expr(only, _)] = &it.block.stmts[..] => only,
        body => body,
    };
    match flat(only).filter(|it| place.after(&head).fits(it)) {
        Some(text) => format!("{head}{text},"),
        None => head + &braced(unwrapped(&arm.body), place),
    }
}

/// Operands of the same operator each start a line.
fn operators(last: &syn::ExprBinary, place: Place) -> String {
    let rank = |op: &syn::BinOp| compact(op).replace('-', "+").replace('/', "*");
    let mut links = vec![last];
    while let Expr::Binary(left) = &*links[links.len() - 1].left
        && rank(&left.op) == rank(&last.op)
    {
        links.push(left);
    }
    let (mut text, inner) = (expr(&links[links.len() - 1].left, place), place.deeper());
    for link in links.iter().rev() {
        let op = compact(&link.op) + " ";
        text += &format!(
            "{}{op}{}",
            inner.newline(),
            expr(&link.right, inner.after(&op))
        );
    }
    text
}

fn chain(last: &syn::ExprMethodCall, place: Place) -> String {
    let mut calls = vec![last];
    while let Expr::MethodCall(call) = &*calls[calls.len() - 1].receiver {
        calls.push(call);
    }
    calls.reverse();
    let call = |call: &syn::ExprMethodCall, place: Place| {
        flat_call(call)
            .filter(|it| place.fits(it))
            .unwrap_or_else(|| {
                let head = format!(".{}(", call.method);
                format!(
                    "{head}{})",
                    arguments(&Vec::from_iter(&call.args), place.after(&head))
                )
            })
    };
    // If all the length is in the last arguments, they alone are broken.
    if let Some(head) = flat(&last.receiver)
        && place
            .after(&head)
            .fits(&format!(".{}(|member| {{", last.method))
        && (calls.len() == 1
            || matches!(last.args.last(), Some(Expr::Closure(_)))
            || !flat_call(last).is_some_and(|it| place.deeper().fits(&it)))
    {
        return format!("{head}{}", call(last, place.after(&head)));
    }
    let mut text = expr(&calls[0].receiver, place);
    let mut is_beside = matches!(*calls[0].receiver, Expr::Path(_));
    for next in calls {
        // A short call may follow a closing bracket that stands alone.
        let ends_block = text.rsplit_once('\n').is_some_and(|(_, line)| {
            line.trim_start().starts_with([')', '}', ']'])
                && flat_call(next).is_some_and(|it| place.after(&text).fits(&it))
        });
        if !std::mem::take(&mut is_beside) && !ends_block {
            text += &place.deeper().newline();
        }
        text += &call(next, place.after(&text));
    }
    text
}

/// What stands between brackets, when it does not fit on the line.
fn arguments(values: &[&Expr], place: Place) -> String {
    let Some((last, others)) = values.split_last() else {
        return String::new();
    };
    let can_open_here = match last {
        Expr::Closure(_) => {
            !flat(last).is_some_and(|it| !others.is_empty() && place.deeper().fits(&it))
        }
        Expr::Reference(it) => matches!(*it.expr, Expr::Array(_)),
        _ => false,
    };
    if can_open_here
        && let Some(head) = flat_list(others.iter().copied())
        && place.after(&head).fits(", |member| {")
    {
        let head = if others.is_empty() { head } else { head + ", " };
        return format!("{head}{}", expr(last, place.after(&head)));
    }
    let inner = place.deeper();
    let texts = Vec::from_iter(values.iter().map(|it| expr(it, inner)));
    let may_share_lines = texts.iter().all(|it| it.len() <= SHORT);
    let mut text = String::new();
    for value in texts {
        let is_beside = may_share_lines && !text.is_empty() && inner.after(&text).fits(&value);
        text += &format!(
            "{}{value},",
            if is_beside {
                " ".to_owned()
            } else {
                inner.newline()
            }
        );
    }
    text + &place.newline()
}
