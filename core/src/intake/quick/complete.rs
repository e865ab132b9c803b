//! Completing a source's name as it is typed.

use super::language::LANGUAGE;
use crate::values::Name;
use crate::values::words::spelt_out;

const FEWEST_LETTERS: usize = 2;

/// The line with its last words completed to the one source that they begin.
pub fn complete(line: &str, sources: &[Name]) -> Option<String> {
    let begins_word = |at: &usize| !line[..*at].ends_with(char::is_alphabetic);
    let (start, begun) = line.char_indices().map(|(at, _)| at).filter(begins_word).find_map(|at| {
        let tail = line[at..].to_lowercase();
        let tail = spelt_out(&tail);
        let is_begun = |source: &&Name| spelt_out(&source.folded()).starts_with(&*tail);
        let begun: Vec<_> = sources.iter().filter(is_begun).collect();
        (!begun.is_empty()).then_some((at, begun))
    })?;
    let (head, tail) = line.split_at(start);
    let is_shorthand = LANGUAGE.word(tail).is_some();
    match begun[..] {
        [source] if tail.len() >= FEWEST_LETTERS && !is_shorthand && tail != source.as_str() => {
            Some(format!("{head}{source}"))
        }
        _ => None,
    }
}
