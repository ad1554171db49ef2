//! Cuts a style file into tokens.

use super::source::{Problem, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Word(&'a str),
    /// Colours are numbers too: `0xrrggbb` fits a float exactly.
    Number(f32),
    Text(&'a str),
    Mark(&'static str),
    End,
}

/// Longer marks come before their prefixes.
const MARKS: [&str; 24] = [
    "~>", "<=", ">=", "==", "!=", "&&", "||", "~", "{", "}", "(", ")", ":", ",", "|", "+", "-", "*", "/", "%", "<",
    ">", "!", "=",
];

/// The tokens of `text`, the last of which is [`Token::End`].
pub fn tokens(file: u32, text: &str) -> Result<Vec<(Token<'_>, Span)>, Problem> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    loop {
        rest = rest.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}');
        let start = (text.len() - rest.len()) as u32;
        let span = |length: usize| Span { file, start, end: start + length as u32 };
        if rest.is_empty() {
            tokens.push((Token::End, span(0)));
            return Ok(tokens);
        }
        let length = if rest.starts_with("//") {
            rest.find('\n').unwrap_or(rest.len())
        } else if let Some(comment) = rest.strip_prefix("/*") {
            comment.find("*/").ok_or_else(|| span(2).error("this comment has no closing */"))? + 4
        } else {
            let (token, length) = token(rest).map_err(|(length, message)| span(length).error(message))?;
            tokens.push((token, span(length)));
            length
        };
        rest = &rest[length..];
    }
}

/// The token that `text` starts with and its length, or else the length at fault and why.
fn token(text: &str) -> Result<(Token<'_>, usize), (usize, String)> {
    let run = |from: usize, belongs: fn(&u8) -> bool| from + text.bytes().skip(from).take_while(belongs).count();
    let first = text.chars().next().unwrap_or(' ');
    match first {
        'a'..='z' | 'A'..='Z' | '_' => {
            let length = run(0, |&byte| byte.is_ascii_alphanumeric() || byte == b'_');
            Ok((Token::Word(&text[..length]), length))
        }
        '0'..='9' | '.' => {
            let length = run(0, |&byte| byte.is_ascii_digit() || byte == b'.');
            let length = match text.as_bytes()[length..] {
                [b'e' | b'E', b'0'..=b'9', ..] => run(length + 1, u8::is_ascii_digit),
                [b'e' | b'E', b'-' | b'+', b'0'..=b'9', ..] => run(length + 2, u8::is_ascii_digit),
                _ => length,
            };
            let number = text[..length].parse().ok().filter(|number: &f32| number.is_finite());
            Ok((Token::Number(number.ok_or((length, "this is not a usable number".to_owned()))?), length))
        }
        '#' => {
            let length = run(1, u8::is_ascii_alphanumeric);
            let rgb = u32::from_str_radix(&text[1..length], 16).ok().filter(|_| length == 7);
            let rgb = rgb.ok_or((length, "a colour looks like #a0522d, and a comment starts with //".to_owned()))?;
            Ok((Token::Number(rgb as f32), length))
        }
        '"' | '“' => {
            let from = first.len_utf8();
            match text[from..].char_indices().find(|found| matches!(found.1, '"' | '”' | '\n')) {
                Some((to, quote @ ('"' | '”'))) => {
                    Ok((Token::Text(&text[from..from + to]), from + to + quote.len_utf8()))
                }
                _ => Err((from, "this text has no closing quote".to_owned())),
            }
        }
        '⇝' | '↝' => Ok((Token::Mark("~>"), first.len_utf8())),
        _ => match MARKS.iter().find(|mark| text.starts_with(**mark)) {
            Some(&"~") => Ok((Token::Mark("~>"), 1)),
            Some(mark) => Ok((Token::Mark(mark), mark.len())),
            None if first.is_control() => Err((first.len_utf8(), "this is not a text file".to_owned())),
            None => Err((first.len_utf8(), format!("unexpected character {first}"))),
        },
    }
}
