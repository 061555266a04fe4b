//! Imports point one way: in each folder of both crates the modules form no circle, and at the top each uses only
//! the layers declared before it.
//!
//! An import counts for the module that defines the item, whatever re-exports it goes through. A folder's `mod.rs`
//! and the files beside it are parts of one module, and so may use each other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::Visit;
use syn::{Item, UseTree};

type Name = Vec<String>;

#[derive(Default)]
struct Module {
    /// In the order of their declarations.
    children: Vec<String>,
    /// What each `use` at its top level binds.
    aliases: BTreeMap<String, Name>,
    /// Every path in it, as written.
    paths: Vec<Name>,
}

fn flatten(tree: &UseTree, mut path: Name, found: &mut Vec<(String, Name)>) {
    let (last, alias) = match tree {
        UseTree::Path(step) => {
            path.push(step.ident.to_string());
            return flatten(&step.tree, path, found);
        }
        UseTree::Group(group) => {
            return group.items.iter().for_each(|tree| flatten(tree, path.clone(), found));
        }
        UseTree::Glob(_) => return found.push(("*".into(), path)),
        UseTree::Name(leaf) => (&leaf.ident, None),
        UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
    };
    path.extend((last != "self").then(|| last.to_string()));
    found.push((alias.unwrap_or_else(|| path.last().unwrap().clone()), path));
}

impl Module {
    /// Macros hide their paths from the parser.
    fn scan(&mut self, tokens: TokenStream) {
        let mut path = Name::new();
        for token in tokens {
            match token {
                TokenTree::Punct(mark) if mark.as_char() == ':' => {}
                TokenTree::Ident(name) if name == "crate" => path = vec![name.to_string()],
                TokenTree::Ident(name) if name == "super" || !path.is_empty() => path.push(name.to_string()),
                other => {
                    self.paths.extend((path.len() > 1).then(|| path.clone()));
                    path.clear();
                    if let TokenTree::Group(group) = other {
                        self.scan(group.stream());
                    }
                }
            }
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        let mut found = Vec::new();
        flatten(&item.tree, Name::new(), &mut found);
        self.paths.extend(found.into_iter().map(|(_, path)| path));
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.paths.extend(
            (path.segments.len() > 1).then(|| path.segments.iter().map(|s| s.ident.to_string()).collect()),
        );
        syn::visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.scan(call.tokens.clone());
    }

    /// Inline modules are read as modules of their own.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

#[derive(Default)]
struct Crate(BTreeMap<Name, Module>);

impl Crate {
    /// `source` gives the text of the module of a name.
    fn read(source: &dyn Fn(&[String]) -> String) -> Self {
        let mut all = Self::default();
        all.add(Name::new(), &syn::parse_file(&source(&[])).unwrap().items, source);
        all
    }

    fn add(&mut self, name: Name, items: &[Item], source: &dyn Fn(&[String]) -> String) {
        let mut module = Module::default();
        for item in items {
            module.visit_item(item);
            if let Item::Use(import) = item {
                let mut found = Vec::new();
                flatten(&import.tree, Name::new(), &mut found);
                module.aliases.extend(found);
            } else if let Item::Mod(child) = item {
                module.children.push(child.ident.to_string());
                let inner = [&name[..], &[child.ident.to_string()]].concat();
                match &child.content {
                    Some((_, items)) => self.add(inner, items, source),
                    None => self.add(inner.clone(), &syn::parse_file(&source(&inner)).unwrap().items, source),
                }
            }
        }
        self.0.insert(name, module);
    }

    /// The module that defines what `path` names in the module `from`. `None` for another crate's item.
    fn resolve(&self, from: &[String], path: &[String]) -> Option<Name> {
        let mut at = from.to_vec();
        for (index, segment) in path.iter().enumerate() {
            let module = &self.0[&at];
            match segment.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if module.children.contains(segment) => at.push(segment.clone()),
                _ => {
                    let alias = module.aliases.get(segment).filter(|alias| alias[0] != *segment);
                    return match alias {
                        Some(alias) => self.resolve(&at, &[alias, &path[index + 1..]].concat()),
                        None => (index > 0).then_some(at),
                    };
                }
            }
        }
        Some(at)
    }

    /// For each module, the modules beside it that it or its parts use, each with one place that does.
    fn edges(&self) -> BTreeMap<Name, BTreeMap<Name, String>> {
        let mut edges = BTreeMap::<Name, BTreeMap<_, _>>::new();
        for (from, module) in &self.0 {
            for path in &module.paths {
                let Some(to) = self.resolve(from, path) else { continue };
                if let Some(fork) = from.iter().zip(&to).position(|(a, b)| a != b) {
                    let place = format!("{} uses {}", from.join("::"), path.join("::"));
                    edges.entry(from[..=fork].to_vec()).or_default().insert(to[..=fork].to_vec(), place);
                }
            }
        }
        edges
    }

    fn faults(&self) -> Vec<String> {
        let (edges, layers, mut faults) = (self.edges(), &self.0[&Name::new()].children, Vec::new());
        let level = |name: &Name| layers.iter().position(|layer| *layer == name[0]);
        for (from, targets) in &edges {
            for (to, place) in targets {
                if level(to) > level(from) {
                    faults.push(format!("up a layer: {place}"));
                } else if from.len() > 1 && reaches(&edges, to, from) {
                    faults.push(format!("in a circle: {place}"));
                }
            }
        }
        faults
    }
}

fn reaches(edges: &BTreeMap<Name, BTreeMap<Name, String>>, start: &Name, goal: &Name) -> bool {
    let (mut seen, mut open) = (BTreeSet::new(), vec![start]);
    while let Some(name) = open.pop() {
        if seen.insert(name) {
            open.extend(edges.get(name).into_iter().flat_map(BTreeMap::keys));
        }
    }
    seen.contains(goal)
}

#[test]
fn every_import_points_down() {
    for name in ["ia-core", "ia-runtime"] {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(name).join("src");
        let source = |module: &[String]| {
            let path = root.join(module.join("/"));
            let files = [path.join("lib.rs"), path.join("mod.rs"), path.with_extension("rs")];
            files.iter().find_map(|file| std::fs::read_to_string(file).ok()).unwrap()
        };
        let read = Crate::read(&source);
        assert!(read.edges().len() > 30, "the imports of {name} were not found");
        assert!(read.faults().is_empty(), "in {name}:\n{}", read.faults().join("\n"));
    }
}

#[test]
fn each_kind_of_fault_is_found() {
    let faults = |text: &str| Crate::read(&|_| text.to_owned()).faults();
    assert!(faults("mod a { pub struct A; } mod b { use crate::a::A; }").is_empty());
    for wrong in [
        "mod a { use crate::b::B; } mod b { pub struct B; }",
        "mod a { use crate::B; } mod b { pub struct B; } pub use b::B;",
        "mod a { fn f() { super::b::g() } } mod b { pub fn g() {} }",
        "mod a { macro_rules! m { () => { $crate::b::g() } } } mod b { pub fn g() {} }",
        "mod a { mod x { use super::y::Y; } mod y { use super::z::Z; } mod z { use super::X; } use x::X; }",
    ] {
        assert!(!faults(wrong).is_empty(), "{wrong}");
    }
}
