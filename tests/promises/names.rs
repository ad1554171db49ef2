//! Every promised name is in a listing, so that a break shows as a line that has changed or gone.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;

use ajar::internals::facade::{model_name, shipped_files};
use ajar::internals::interior::{Item as Furniture, RoomType, SURFACES};
use ajar::internals::modeller::KINDS;
use ajar::internals::play::{Effect, Key};
use syn::{Attribute, Fields, ImplItem, Item, Visibility, parse_quote};

use crate::{file, leave};

fn assert_listed(name: &str, found: &str) {
    let listed = fs::read_to_string(file("listings").join(name)).unwrap_or_default().replace('\r', "");
    let lacking = |these: &str, those: &str| {
        these.lines().filter(|line| !those.lines().any(|other| other == *line)).collect::<Vec<_>>().join("\n")
    };
    let (broken, new) = (lacking(&listed, found), lacking(found, &listed));
    assert!(listed == found, "{}\nbroken:\n{broken}\nnot yet listed:\n{new}", leave(name, found).display());
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn drop_docs(attributes: &mut Vec<Attribute>) {
    attributes.retain(|attribute| !attribute.path().is_ident("doc"));
}

/// Takes out all that a user of the crate cannot see. False if nothing is left.
fn strip(item: &mut Item) -> bool {
    let (visibility, attributes) = match item {
        Item::Use(item) => (&item.vis, &mut item.attrs),
        Item::Mod(item) => (&item.vis, &mut item.attrs),
        Item::Type(item) => (&item.vis, &mut item.attrs),
        Item::Const(item) => (&item.vis, &mut item.attrs),
        Item::Enum(item) => (&item.vis, &mut item.attrs),
        Item::Trait(item) => (&item.vis, &mut item.attrs),
        Item::Fn(item) => {
            item.block = parse_quote!({});
            (&item.vis, &mut item.attrs)
        }
        Item::Struct(item) => {
            let public = item.fields.iter().filter(|field| is_public(&field.vis)).cloned();
            let mut fields: syn::FieldsNamed = parse_quote!({});
            fields.named.extend(public);
            fields.named.iter_mut().for_each(|field| drop_docs(&mut field.attrs));
            item.fields = Fields::Named(fields);
            (&item.vis, &mut item.attrs)
        }
        Item::Impl(block) => {
            block.items.retain_mut(|member| {
                let ImplItem::Fn(method) = member else {
                    return !matches!(member, ImplItem::Const(constant) if !is_public(&constant.vis));
                };
                method.block = parse_quote!({});
                drop_docs(&mut method.attrs);
                is_public(&method.vis)
            });
            return block.trait_.is_some() || !block.items.is_empty();
        }
        _ => return false,
    };
    drop_docs(attributes);
    is_public(visibility)
}

#[test]
fn the_public_rust_items_are_listed() {
    let mut paths = Vec::from_iter(fs::read_dir("src/library").unwrap().map(|entry| entry.unwrap().path()));
    paths.sort();
    let mut found = String::new();
    for path in ["src/lib.rs".into()].iter().chain(&paths) {
        let mut source = syn::parse_file(&fs::read_to_string(path).unwrap()).unwrap();
        source.attrs.clear();
        source.items.retain_mut(strip);
        found += &prettyplease::unparse(&source);
    }
    assert_listed("rust.txt", &found);
}

fn list_flags(command: &clap::Command, path: &str, found: &mut String) {
    writeln!(found, "{path}").unwrap();
    for flag in command.get_arguments().filter(|flag| flag.get_id() != "help") {
        let short = flag.get_short().map(|short| format!(" -{short}"));
        let choices = flag
            .get_possible_values()
            .into_iter()
            .map(|it| format!(" |{}", Vec::from_iter(it.get_name_and_aliases()).join("/")));
        let defaults = flag.get_default_values().iter().map(|value| format!(" ={}", value.display()));
        let notes = String::from_iter(short.into_iter().chain(choices).chain(defaults));
        writeln!(found, "{path} {flag}{notes}{}", if flag.is_required_set() { " required" } else { "" }).unwrap();
    }
    for inner in command.get_subcommands().filter(|inner| inner.get_name() != "help") {
        list_flags(inner, &format!("{path} {}", inner.get_name()), found);
    }
}

#[test]
fn the_flags_of_the_command_are_listed() {
    let (mut command, mut found) = (ajar::internals::cli::grammar(), String::new());
    command.build();
    list_flags(&command, "ajar", &mut found);
    assert_listed("command.txt", &found);
}

/// The classes of a shipped file, with the variables and the symbols that a child may use. Each starts a line there.
fn inheritable(text: &str) -> BTreeSet<String> {
    let mut class = "";
    let names = text.lines().filter_map(|line| match Vec::from_iter(line.split_whitespace())[..] {
        ["class", name, ..] => {
            class = name;
            Some(format!("style {class}"))
        }
        ["var", name, ..] => Some(format!("style {class} var {name}")),
        [first, ..] if line.contains("~>") && first != "//" => {
            Some(format!("style {class} symbol {}", line.split([':', '~']).next()?.trim()))
        }
        _ => None,
    });
    names.collect()
}

#[test]
fn the_names_and_numbers_in_what_users_keep_are_listed() {
    let mut lines = Vec::from_iter(Key::ALL.map(|key| format!("link key {}", key.name())));
    lines.extend(Effect::ALL.iter().map(|effect| format!("effect {}", effect.name())));
    // Records hold these three by number, the last in their digest.
    lines.extend(Furniture::ALL.iter().map(|item| format!("object {} {}", *item as u32, item.name())));
    lines.extend(SURFACES.iter().enumerate().map(|(number, it)| format!("surface {number} {}", it.name())));
    lines.extend(RoomType::ALL.iter().map(|kind| format!("room {} {}", *kind as u32, kind.name())));
    lines.extend(shipped_files().iter().flat_map(|file| inheritable(&file.text)));
    lines.extend((0..).map(model_name).take_while(|name| *name != "element").map(|name| format!("model {name}")));
    for kind in KINDS.iter().copied().flatten() {
        lines.push(format!("node {}: {}", kind.name, kind.outputs.join(" ")).trim_end().into());
        for parameter in kind.parameters {
            let takes = serde_json::to_value(parameter.takes).unwrap();
            let within = takes.get("within").unwrap_or(&takes["takes"]);
            lines.push(format!("node {} {} = {:?}, {within}", kind.name, parameter.name, parameter.default));
        }
    }
    assert_listed("names.txt", &(lines.join("\n") + "\n"));
}
