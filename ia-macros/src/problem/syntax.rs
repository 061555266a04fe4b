//! The statements of `problem!`.

use proc_macro2::Span;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Error, Expr, Ident, Pat, Result, Stmt, Token, Type, braced, bracketed, parse_quote};

mod keyword {
    syn::custom_keyword!(var);
    syn::custom_keyword!(param);
    syn::custom_keyword!(minimize);
    syn::custom_keyword!(maximize);
}

pub struct Bounds {
    pub span: Span,
    pub lower: Expr,
    pub upper: Expr,
}

#[allow(clippy::large_enum_variant)]
pub enum Statement {
    Unknowns(Vec<Ident>, Type, Bounds),
    Parameter(Ident, Type, Expr),
    Objective {
        is_maximum: bool,
        span: Span,
        value: Expr,
    },
    Member(Expr, Bounds),
    /// A relation or an assignment.
    Expression(Expr),
    For(Pat, Expr, Vec<Statement>),
    If(Expr, Vec<Statement>, Vec<Statement>),
    /// A `let` or an item.
    Rust(Stmt),
}

pub fn top_level(input: ParseStream) -> Result<Vec<Statement>> {
    statements(input, 0)
}

fn statements(input: ParseStream, depth: usize) -> Result<Vec<Statement>> {
    let mut all = Vec::new();
    while !input.is_empty() {
        all.push(statement(input, depth)?);
    }
    Ok(all)
}

fn block(input: ParseStream, depth: usize) -> Result<Vec<Statement>> {
    let content;
    braced!(content in input);
    statements(&content, depth + 1)
}

fn statement(input: ParseStream, depth: usize) -> Result<Statement> {
    let is_declaration = (input.peek(keyword::var) || input.peek(keyword::param)) && input.peek2(Ident);
    let is_objective = input.peek(keyword::minimize) || input.peek(keyword::maximize);
    let is_item = input.peek(Token![const])
        || input.peek(Token![fn])
        || input.peek(Token![use])
        || input.peek(Token![type]);
    if depth > 0 && (is_declaration || is_objective) {
        return Err(
            input.error("variables, parameters and the objective go at the top level: use an array or a sum")
        );
    }
    if depth > ia_core::language::MAX_DEPTH / 2 {
        return Err(input.error("these statements are nested too deeply: use a table"));
    }
    if is_item || input.peek(Token![let]) || input.peek(Token![#]) {
        return input.parse().map(Statement::Rust);
    }
    if input.parse::<Option<Token![for]>>()?.is_some() {
        let (pattern, _) = (Pat::parse_single(input)?, input.parse::<Token![in]>()?);
        return Ok(Statement::For(pattern, Expr::parse_without_eager_brace(input)?, block(input, depth)?));
    }
    if input.parse::<Option<Token![if]>>()?.is_some() {
        let (condition, yes) = (Expr::parse_without_eager_brace(input)?, block(input, depth)?);
        let no = match input.parse::<Option<Token![else]>>()? {
            Some(_) if input.peek(Token![if]) => vec![statement(input, depth + 1)?],
            Some(_) => block(input, depth)?,
            None => Vec::new(),
        };
        return Ok(Statement::If(condition, yes, no));
    }
    let statement = if is_declaration {
        declaration(input)?
    } else if is_objective {
        let keyword: Ident = input.parse()?;
        Statement::Objective {
            is_maximum: keyword == "maximize",
            span: keyword.span(),
            value: input.parse()?,
        }
    } else {
        let value = input.parse()?;
        if input.peek(Token![in]) {
            Statement::Member(value, bounds(input)?)
        } else {
            Statement::Expression(value)
        }
    };
    if !input.is_empty() && !matches!(statement, Statement::Expression(Expr::While(_) | Expr::Loop(_))) {
        input.parse::<Token![;]>()?;
    }
    Ok(statement)
}

fn declaration(input: ParseStream) -> Result<Statement> {
    let keyword: Ident = input.parse()?;
    let mut names: Vec<_> =
        Punctuated::<Ident, Token![,]>::parse_separated_nonempty(input)?.into_iter().collect();
    let declared =
        if input.parse::<Option<Token![:]>>()?.is_some() { input.parse()? } else { parse_quote!(f64) };
    if keyword == "var" {
        let everywhere = || Bounds {
            span: keyword.span(),
            lower: parse_quote!(-f64::INFINITY),
            upper: parse_quote!(f64::INFINITY),
        };
        let domain = if input.peek(Token![;]) { everywhere() } else { bounds(input)? };
        return Ok(Statement::Unknowns(names, declared, domain));
    }
    if names.len() > 1 || input.parse::<Option<Token![=]>>()?.is_none() {
        return Err(Error::new(keyword.span(), "write `param name = value;`"));
    }
    Ok(Statement::Parameter(names.remove(0), declared, input.parse()?))
}

fn bounds(input: ParseStream) -> Result<Bounds> {
    let advice = "write `in [lower, upper]`";
    if input.parse::<Option<Token![in]>>()?.is_none() || !input.peek(syn::token::Bracket) {
        return Err(input.error(advice));
    }
    let content;
    let span = bracketed!(content in input).span.join();
    let both: Vec<_> = Punctuated::<Expr, Token![,]>::parse_terminated(&content)?.into_iter().collect();
    let [lower, upper] = both.try_into().map_err(|_| Error::new(span, advice))?;
    Ok(Bounds { span, lower, upper })
}
