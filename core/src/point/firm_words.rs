//! The words in firms' names that do not tell one firm from another.

use std::sync::LazyLock;

use foldhash::HashSet;

/// In lower case, without their dots.
pub(crate) static LEGAL_FORMS: LazyLock<HashSet<&str>> =
    LazyLock::new(|| listed(include_str!("../../../assets/words/legal-forms.txt")));
static COMMON: LazyLock<HashSet<&str>> =
    LazyLock::new(|| listed(include_str!("../../../assets/words/common-in-names.txt")));

fn listed(file: &'static str) -> HashSet<&'static str> {
    file.lines().filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace).collect()
}

/// "Ltd", "S.A." or 有限公司.
pub(crate) fn is_legal_form(word: &str) -> bool {
    LEGAL_FORMS.contains(&*word.replace('.', "").to_lowercase())
}

pub(crate) fn is_distinctive(word: &str) -> bool {
    !COMMON.contains(&*word.to_lowercase()) && !is_legal_form(word)
}

/// 上海金澜铜业有限公司 is 金澜 for short. One that is all common words keeps them: 华东铜业.
pub(crate) fn chinese_stem(name: &str) -> Option<&str> {
    fn shorter<'a>(name: &'a str, words: &HashSet<&str>) -> Option<&'a str> {
        let mut cuts = name.char_indices().skip(1).map(|(at, _)| name.split_at(at));
        let ending = cuts.clone().find(|(_, ending)| words.contains(ending)).map(|(rest, _)| rest);
        ending.or_else(|| cuts.find(|(start, _)| words.contains(start)).map(|(_, rest)| rest))
    }
    let tells = |stem: &&str| stem.chars().count() >= 2 && is_distinctive(stem);
    let spoken = shorter(name, &LEGAL_FORMS).unwrap_or(name);
    std::iter::successors(Some(spoken), |name| shorter(name, &COMMON)).take_while(tells).last()
}
