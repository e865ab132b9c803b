//! The shape of the source, read from the paths that each file names.
#![allow(clippy::unwrap_used, reason = "a file that cannot be read should fail the test")]

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// A module or an item, from the crate's root.
type ItemPath = Vec<String>;

const WINDOW_FLOORS: [&str; 6] = ["kit", "seat", "parts", "dialogs", "screens", "frame"];

/// The code of each module of one crate, without its comments.
struct Crate(BTreeMap<ItemPath, String>);

impl Crate {
    fn read(root: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(root);
        let mut modules = BTreeMap::new();
        for file in source_files(&root) {
            let stem = file.strip_prefix(&root).unwrap().with_extension("");
            let names = stem.iter().map(|name| name.to_str().unwrap().to_owned());
            let module = names.filter(|name| name != "mod" && name != "lib").collect();
            let text = fs::read_to_string(&file).unwrap();
            // Within an inline module of tests, `super` is the file itself.
            let outside_tests = text.split("mod tests {").next().unwrap();
            let code = outside_tests.lines().filter(|line| !line.trim_start().starts_with("//"));
            modules.insert(module, code.collect::<Vec<_>>().join("\n"));
        }
        Self(modules)
    }

    /// Every module with each module that it takes something from.
    fn imports(&self) -> BTreeSet<(ItemPath, ItemPath)> {
        let mut imports = BTreeSet::new();
        for (module, code) in &self.0 {
            for keyword in ["crate::", "super::"] {
                let starts = code.match_indices(keyword).filter(|(at, _)| !code[..*at].ends_with("::"));
                for path in starts.flat_map(|(at, _)| paths(&mut &code[at..])) {
                    imports.insert((module.clone(), self.home(absolute(module, &path))));
                }
            }
        }
        imports
    }

    /// The module that defines an item, even where its parent passes it on.
    fn home(&self, mut item: ItemPath) -> ItemPath {
        let depth = (0..=item.len()).rfind(|&depth| self.0.contains_key(&item[..depth])).unwrap();
        let name = item.get(depth).cloned();
        item.truncate(depth);
        let code = &self.0[&item];
        let taken = code.match_indices("use ").flat_map(|(at, _)| paths(&mut &code[at + "use ".len()..]));
        let mut from_children = taken.filter(|path| self.0.contains_key(&[&item, &path[..1]].concat()));
        match from_children.find(|path| path.last() == name.as_ref()) {
            Some(path) => self.home([item, path].concat()),
            None => item,
        }
    }

    /// The modules that `parent` declares, in its order.
    fn declared(&self, parent: &[String]) -> Vec<&str> {
        let lines = self.0[parent].lines().map(|line| line.trim_start_matches("pub "));
        lines.filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect()
    }

    /// Each import by one child of `parent` of a child that is declared after it.
    fn against_the_order(&self, parent: &[String]) -> Vec<String> {
        let order = self.declared(parent);
        let floor = |module: &ItemPath| {
            let child = module.strip_prefix(parent)?.first()?;
            order.iter().position(|name| name == child)
        };
        let imports = self.imports().into_iter();
        imports.filter(|(from, to)| floor(from).is_some() && floor(from) < floor(to)).map(in_words).collect()
    }
}

fn source_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(source_files(&path));
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            files.push(path);
        }
    }
    files
}

/// Takes one path off the front of `code`, with its braces multiplied out.
fn paths(code: &mut &str) -> Vec<ItemPath> {
    *code = code.trim_start();
    if let Some(inside) = code.strip_prefix('{') {
        *code = inside;
        let mut all = paths(code);
        while let Some(at) = code.find([',', '}']) {
            let closes = code[at..].starts_with('}');
            *code = &code[at + 1..];
            if closes {
                break;
            }
            all.extend(paths(code));
        }
        return all;
    }
    let end = code.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(code.len());
    let name = vec![code[..end].to_owned()];
    *code = &code[end..];
    let Some(rest) = code.strip_prefix("::") else { return vec![name] };
    *code = rest;
    paths(code).into_iter().map(|tail| [name.clone(), tail].concat()).collect()
}

fn absolute(module: &[String], path: &[String]) -> ItemPath {
    let mut whole = module.to_vec();
    for name in path {
        match name.as_str() {
            "crate" => whole.clear(),
            "super" => drop(whole.pop()),
            _ => whole.push(name.clone()),
        }
    }
    whole
}

fn in_words((from, to): (ItemPath, ItemPath)) -> String {
    format!("{} uses {}", from.join("::"), to.join("::"))
}

/// The two siblings that an import runs between. A module and its own parts may use each other.
fn siblings((from, to): (ItemPath, ItemPath)) -> Option<(ItemPath, ItemPath)> {
    let fork = from.iter().zip(&to).position(|(one, other)| one != other)?;
    Some((from[..=fork].to_vec(), to[..=fork].to_vec()))
}

/// What is left of the imports once those that lead to no circle are taken away.
fn circles(mut imports: BTreeSet<(ItemPath, ItemPath)>) -> Vec<String> {
    loop {
        let before = imports.len();
        let (users, used): (BTreeSet<_>, BTreeSet<_>) = imports.iter().cloned().unzip();
        imports.retain(|(from, to)| used.contains(from) && users.contains(to));
        if imports.len() == before {
            return imports.into_iter().map(in_words).collect();
        }
    }
}

#[test]
fn each_module_of_core_uses_only_those_declared_before_it() {
    assert_eq!(Crate::read("core/src").against_the_order(&[]), [""; 0]);
}

#[test]
fn each_floor_of_the_window_uses_only_those_below_it() {
    let (app, window) = (Crate::read("app"), ["window".to_owned()]);
    assert_eq!(app.declared(&window), WINDOW_FLOORS);
    assert_eq!(app.against_the_order(&window), [""; 0]);
}

#[test]
fn no_screen_uses_another() {
    let between = Crate::read("app").imports().into_iter().filter_map(siblings);
    let screens = between.filter(|(from, _)| from.len() == 3 && from[1] == "screens");
    assert_eq!(screens.map(in_words).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn the_kit_knows_nothing_of_desks() {
    for (module, code) in Crate::read("app").0 {
        let in_kit = module.get(1).is_some_and(|floor| floor == "kit");
        assert!(!(in_kit && code.contains("desk::")), "{} uses the desk", module.join("::"));
    }
}

#[test]
fn the_app_has_no_import_circle() {
    let between = Crate::read("app").imports().into_iter().filter_map(siblings);
    assert_eq!(circles(between.collect()), [""; 0]);
}

#[test]
fn the_readers_have_no_import_circle() {
    let between = Crate::read("core/src").imports().into_iter().filter_map(siblings);
    let within = between.filter(|(from, _)| from.len() > 1 && from[0] == "intake");
    assert_eq!(circles(within.collect()), [""; 0]);
}

#[test]
fn a_circle_is_seen_through_braces_and_a_parent_that_passes_an_item_on() {
    let modules = [
        ("", "mod a;\nmod b;\nmod c;\nuse a::{Other, Thing};"),
        ("a", "use crate::{c, b::{self, Part}};"),
        ("b", "fn part() -> super::Thing {}"),
        ("c", ""),
    ];
    let named =
        |(name, code): (&str, &str)| (name.split_whitespace().map(String::from).collect(), code.into());
    let made = Crate(modules.map(named).into());
    assert_eq!(circles(made.imports()), ["a uses b", "b uses a"]);
    assert_eq!(made.against_the_order(&[]), ["a uses b", "a uses c"]);
}
