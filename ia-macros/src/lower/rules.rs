//! Expands one `macro_rules!` of the block's own.

use std::collections::HashMap;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Result};

/// A part of a rule's matcher or of its body.
enum Piece {
    Token(TokenTree),
    Group(Group, Vec<Piece>),
    /// `$name`, with its kind if it is in a matcher.
    Variable(String, Option<String>),
    /// `$(…)`, its separator, and `*`, `+` or `?`.
    Repeated(Vec<Piece>, Vec<TokenTree>, char),
}

#[derive(Clone)]
enum Captured {
    One(TokenStream),
    Each(Vec<Captured>),
}

type Captures = HashMap<String, Captured>;

pub struct Rules(Vec<(Vec<Piece>, Vec<Piece>)>);

fn is_mark(token: Option<&TokenTree>, marks: &str) -> bool {
    matches!(token, Some(TokenTree::Punct(own)) if marks.contains(own.as_char()))
}

fn pieces(tokens: TokenStream, is_matcher: bool) -> Option<Vec<Piece>> {
    let (mut tokens, mut all) = (tokens.into_iter().peekable(), Vec::new());
    while let Some(token) = tokens.next() {
        all.push(match token {
            TokenTree::Group(group) => Piece::Group(group.clone(), pieces(group.stream(), is_matcher)?),
            _ if !is_mark(Some(&token), "$") => Piece::Token(token),
            _ => match tokens.next()? {
                TokenTree::Ident(name) if name == "crate" => Piece::Token(name.into()),
                TokenTree::Ident(name) if is_matcher => {
                    Piece::Variable(name.to_string(), Some(tokens.nth(1)?.to_string()))
                }
                TokenTree::Ident(name) => Piece::Variable(name.to_string(), None),
                TokenTree::Group(group) => {
                    let separator: Vec<_> =
                        std::iter::from_fn(|| tokens.next_if(|next| !is_mark(Some(next), "*+?"))).collect();
                    let count = tokens.next()?;
                    // In `$(…)+*`, the first mark is the separator.
                    if separator.is_empty() && is_mark(Some(&count), "*+") && is_mark(tokens.peek(), "*+") {
                        return None;
                    }
                    let TokenTree::Punct(count) = count else { return None };
                    Piece::Repeated(pieces(group.stream(), is_matcher)?, separator, count.as_char())
                }
                _ => return None,
            },
        });
    }
    Some(all)
}

fn variables(all: &[Piece]) -> Vec<&String> {
    let names = all.iter().flat_map(|piece| match piece {
        Piece::Token(_) => Vec::new(),
        Piece::Variable(name, _) => vec![name],
        Piece::Group(_, inner) | Piece::Repeated(inner, ..) => variables(inner),
    });
    names.collect()
}

fn expect(input: ParseStream, token: &TokenTree) -> Result<()> {
    let next: TokenTree = input.parse()?;
    if next.to_string() == token.to_string() { Ok(()) } else { Err(input.error("another token")) }
}

/// As the compiler does, it keeps an expression or a type whole, in a group that no later matcher looks into.
fn fragment(input: ParseStream, kind: &str) -> Result<TokenStream> {
    let whole = |tokens| Group::new(Delimiter::None, tokens).into_token_stream();
    Ok(match kind {
        "tt" if input.peek(syn::Lifetime) => input.parse::<syn::Lifetime>()?.into_token_stream(),
        "tt" => match input.parse()? {
            // The compiler takes `==` as one tree, and `-x` as two.
            TokenTree::Punct(mark) if mark.spacing() == proc_macro2::Spacing::Joint => {
                return Err(Error::new(mark.span(), UNCLEAR));
            }
            tree => tree.into(),
        },
        "ident" => input.call(<syn::Ident as syn::ext::IdentExt>::parse_any)?.into_token_stream(),
        "expr" => whole(input.parse::<syn::Expr>()?.into_token_stream()),
        "ty" => input.parse::<syn::Type>()?.into_token_stream(),
        "literal" => whole(input.parse::<syn::Lit>()?.into_token_stream()),
        "path" => input.parse::<syn::Path>()?.into_token_stream(),
        "block" => input.parse::<syn::Block>()?.into_token_stream(),
        "item" => input.parse::<syn::Item>()?.into_token_stream(),
        "meta" => input.parse::<syn::Meta>()?.into_token_stream(),
        "vis" => input.parse::<syn::Visibility>()?.into_token_stream(),
        "lifetime" => input.parse::<syn::Lifetime>()?.into_token_stream(),
        _ => return Err(input.error(UNCLEAR)),
    })
}

/// The error for a call that the compiler could match otherwise, after which no later rule may be tried.
const UNCLEAR: &str = "unclear";

fn matched(input: ParseStream, matcher: &[Piece], captures: &mut Captures) -> Result<()> {
    for piece in matcher {
        let opaque = input.cursor().group(Delimiter::None);
        match piece {
            Piece::Variable(_, Some(kind)) if opaque.is_some() && !matches!(&**kind, "expr" | "tt") => {
                return Err(input.error(UNCLEAR));
            }
            Piece::Token(token) => expect(input, token)?,
            Piece::Variable(name, kind) => {
                _ = captures.insert(
                    name.clone(),
                    Captured::One(fragment(input, kind.as_deref().unwrap_or_default())?),
                )
            }
            Piece::Group(own, inner) => match input.parse()? {
                TokenTree::Group(group) if group.delimiter() == own.delimiter() => {
                    (|inside: ParseStream| matched(inside, inner, captures)).parse2(group.stream())?;
                }
                _ => return Err(input.error("another group")),
            },
            Piece::Repeated(inner, separator, count) => {
                let all = repetitions(input, inner, separator, *count)?;
                for name in variables(inner) {
                    captures.insert(
                        name.clone(),
                        Captured::Each(all.iter().filter_map(|one| one.get(name).cloned()).collect()),
                    );
                }
            }
        }
    }
    Ok(())
}

fn repetitions(
    input: ParseStream,
    inner: &[Piece],
    separator: &[TokenTree],
    count: char,
) -> Result<Vec<Captures>> {
    let mut all = Vec::new();
    while !input.is_empty() && (count != '?' || all.is_empty()) {
        let (ahead, mut own) = (input.fork(), Captures::new());
        let between = if all.is_empty() { &[] } else { separator };
        match between
            .iter()
            .try_for_each(|token| expect(&ahead, token))
            .and_then(|()| matched(&ahead, inner, &mut own))
        {
            Ok(()) if ahead.cursor() != input.cursor() => input.advance_to(&ahead),
            Err(error) if error.to_string().ends_with(UNCLEAR) => return Err(error),
            _ => break,
        }
        all.push(own);
    }
    if count == '+' && all.is_empty() { Err(input.error("at least one")) } else { Ok(all) }
}

/// The body's own names get a hygiene of their own, so that its bindings and the caller's stay apart.
fn transcribed(body: &[Piece], captures: &Captures, output: &mut TokenStream) -> Option<()> {
    for piece in body {
        match piece {
            Piece::Token(TokenTree::Ident(name)) => {
                let mut name = name.clone();
                name.set_span(name.span().resolved_at(Span::mixed_site()));
                name.to_tokens(output);
            }
            Piece::Token(token) => token.to_tokens(output),
            Piece::Group(own, inner) => {
                let mut inside = TokenStream::new();
                transcribed(inner, captures, &mut inside)?;
                let mut group = Group::new(own.delimiter(), inside);
                group.set_span(own.span());
                group.to_tokens(output);
            }
            Piece::Variable(name, _) => match captures.get(name)? {
                Captured::One(tokens) => tokens.to_tokens(output),
                Captured::Each(_) => return None,
            },
            Piece::Repeated(inner, separator, _) => {
                let list = |name: &'_ String| match captures.get(name) {
                    Some(Captured::Each(all)) => Some((name.clone(), all)),
                    _ => None,
                };
                let lists: Vec<_> = variables(inner).into_iter().filter_map(list).collect();
                for index in 0..lists.first()?.1.len() {
                    output.extend(separator.iter().filter(|_| index > 0).cloned());
                    let mut own = captures.clone();
                    for (name, all) in &lists {
                        own.insert(name.clone(), all.get(index)?.clone());
                    }
                    transcribed(inner, &own, output)?;
                }
            }
        }
    }
    Some(())
}

fn may_bind(body: &[Piece]) -> bool {
    body.iter().any(|piece| match piece {
        Piece::Token(token) => {
            matches!(&*token.to_string(), "let" | "for" | "match" | "matches" | "fn" | "|" | "'")
        }
        Piece::Group(_, inner) | Piece::Repeated(inner, ..) => may_bind(inner),
        Piece::Variable(..) => false,
    })
}

impl Rules {
    pub fn of(definition: TokenStream) -> Option<Self> {
        let groups: Vec<_> = definition
            .into_iter()
            .filter_map(|token| if let TokenTree::Group(group) = token { Some(group) } else { None })
            .collect();
        let rule =
            |[matcher, body]: &[Group; 2]| pieces(matcher.stream(), true).zip(pieces(body.stream(), false));
        groups.as_chunks().0.iter().map(rule).collect::<Option<_>>().map(Self)
    }

    /// The expansion by the first rule that fits, and whether it may bind a name or a label.
    pub fn expand(&self, call: &TokenStream) -> Option<(TokenStream, bool)> {
        for (matcher, body) in &self.0 {
            let (mut captures, mut output) = (Captures::new(), TokenStream::new());
            match (|input: ParseStream| matched(input, matcher, &mut captures)).parse2(call.clone()) {
                Ok(()) => {
                    return transcribed(body, &captures, &mut output).map(|()| (output, may_bind(body)));
                }
                Err(error) if error.to_string().ends_with(UNCLEAR) => return None,
                Err(_) => {}
            }
        }
        None
    }
}
