//! Minifies WGSL files that are later joined, in any combination, with each other and with text that Rust writes.
//!
//! A name gets the same short one wherever it stands, so no scope has to be understood. It is renamed only if a file
//! declares it, and stays if anything else could be meant by it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// What WGSL predeclares and does not call, so far as a shader might also declare it.
const PREDECLARED: &str = "array atomic bitcast bool exchanged exp fract function old_value private ptr read read_write \
    sampler storage uniform whole workgroup write";
/// The keywords and reserved words that a short name could otherwise become.
const SHORT_WORDS: [&str; 5] = ["as", "do", "fn", "if", "of"];
/// The words in their brackets are not the shader's own.
const NAMING_ATTRIBUTES: [&str; 3] = ["builtin", "diagnostic", "interpolate"];

fn is_word_letter(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Words, numbers and single signs, each with whether white space or a comment comes before it.
fn tokens(mut text: &str) -> Vec<(&str, bool)> {
    let (mut tokens, mut is_spaced) = (Vec::new(), false);
    while let Some(first) = text.chars().next() {
        let is_number = first.is_ascii_digit();
        let end = match first {
            '/' if text.starts_with("//") => text.find('\n'),
            '/' if text.starts_with("/*") => text.find("*/").map(|end| end + 2),
            _ if is_word_letter(first) => text.find(|letter| !(is_word_letter(letter) || is_number && letter == '.')),
            _ => Some(first.len_utf8()),
        };
        let (token, rest) = text.split_at(end.unwrap_or(text.len()));
        let is_blank = first.is_whitespace() || first == '/' && token.len() > 1;
        if !is_blank {
            tokens.push((token, is_spaced));
        }
        (text, is_spaced) = (rest, is_blank);
    }
    tokens
}

fn is_swizzle(word: &str) -> bool {
    word.len() <= 4 && ["xyzw", "rgba"].iter().any(|letters| word.chars().all(|letter| letters.contains(letter)))
}

/// The names that the files declare, and that nothing outside them knows.
fn own_names<'a>(words: &[&'a str]) -> BTreeSet<&'a str> {
    let (mut callable, mut values) = (BTreeSet::new(), BTreeSet::new());
    let (mut called, mut kept) = (BTreeSet::new(), BTreeSet::from_iter(PREDECLARED.split_whitespace()));
    let word_at = |index: usize| words.get(index).copied().unwrap_or_default();
    let mut is_entry_point = false;
    for (index, &word) in words.iter().enumerate().filter(|(_, word)| word.starts_with(char::is_alphabetic)) {
        let (before, after) = (word_at(index.wrapping_sub(1)), word_at(index + 1));
        let mut selectors = words[..index].iter().rev().take_while(|word| !["{", "}", ";"].contains(word));
        let is_in_case = after == ":" && selectors.any(|&word| word == "case");
        match before {
            "@" | "override" => _ = kept.insert(word),
            "fn" if std::mem::take(&mut is_entry_point) => _ = kept.insert(word),
            "fn" | "struct" | "alias" => _ = callable.insert(word),
            "let" | "var" | "const" => _ = values.insert(word),
            _ if after == ":" && word != "default" && !is_in_case => _ = values.insert(word),
            _ if after == "(" => _ = called.insert(word),
            _ => {}
        }
        is_entry_point |= before == "@" && ["vertex", "fragment", "compute"].contains(&word);
        if before == "@" && NAMING_ATTRIBUTES.contains(&word) {
            kept.extend(words[index..].iter().take_while(|&&word| word != ")"));
        }
    }
    // A variable may be named after a built-in function.
    kept.extend(called.difference(&callable));
    callable.union(&values).copied().filter(|name| !kept.contains(name) && !is_swizzle(name)).collect()
}

/// `outside` is all other text that may name something in the files. No word of it is renamed, or becomes a name.
pub fn minify(files: &[String], outside: &str) -> Vec<String> {
    let files: Vec<_> = files.iter().map(|text| tokens(text)).collect();
    let words: Vec<&str> = files.iter().flatten().map(|token| token.0).collect();
    let outside: BTreeSet<&str> = outside.split(|letter| !is_word_letter(letter)).collect();
    let mut uses = BTreeMap::<&str, usize>::new();
    words.iter().for_each(|word| *uses.entry(word).or_default() += 1);

    let own = own_names(&words);
    let mut renamed: Vec<&str> = own.iter().copied().filter(|name| !outside.contains(name)).collect();
    renamed.sort_by_key(|name| Reverse(uses[name]));
    let letters = || ('a'..='z').chain('A'..='Z');
    let pairs = letters().flat_map(|first| letters().map(move |second| format!("{first}{second}")));
    let is_free = |name: &String| {
        let name = name.as_str();
        !(outside.contains(name) || uses.contains_key(name) || SHORT_WORDS.contains(&name) || is_swizzle(name))
    };
    let short: BTreeMap<&str, String> =
        renamed.into_iter().zip(letters().map(String::from).chain(pairs).filter(is_free)).collect();

    let write = |tokens: &Vec<(&str, bool)>| {
        let is_operator = |letter: char| "+-*/<>=&|!".contains(letter);
        let mut text = String::new();
        for &(token, is_spaced) in tokens {
            let would_join = |class: &dyn Fn(char) -> bool| text.ends_with(class) && token.starts_with(class);
            if is_spaced && (would_join(&is_word_letter) || would_join(&is_operator)) {
                text.push(' ');
            }
            if token == "}" && text.ends_with(',') {
                text.pop();
            }
            text.push_str(short.get(token).map_or(token, String::as_str));
        }
        text
    };
    files.iter().map(write).collect()
}
