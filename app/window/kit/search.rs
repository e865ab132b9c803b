//! How well typed words fit a name, so that a list can put the exact match first.

/// The best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// A whole name, or all of it up to its first comma.
    Exact,
    WholeWords,
    /// Each typed word starts a word.
    Beginnings,
    Fragments,
}

/// `names` may be matched exactly; `more` only adds words. Case does not matter.
pub fn fit(query: &str, names: &[&str], more: &str) -> Option<Fit> {
    let query = query.to_lowercase();
    let typed: Vec<_> = query.split_whitespace().collect();
    let text = format!("{} {more}", names.join(" ")).to_lowercase();
    let is_typed = |name: &str| name.to_lowercase().split_whitespace().eq(typed.iter().copied());
    let is_exact =
        |name: &&str| is_typed(name.trim_end_matches('…')) || name.split(',').next().is_some_and(is_typed);
    if !typed.is_empty() && names.iter().any(is_exact) {
        return Some(Fit::Exact);
    }
    typed.iter().try_fold(Fit::WholeWords, |worst, word| Some(worst.max(best_place(word, &text)?)))
}

fn best_place(word: &str, text: &str) -> Option<Fit> {
    let fit_at = |(start, _)| match (is_edge(text, start), is_edge(text, start + word.len())) {
        (true, true) => Fit::WholeWords,
        (true, false) => Fit::Beginnings,
        (false, _) => Fit::Fragments,
    };
    text.match_indices(word).map(fit_at).min()
}

/// Words end where letters or digits do. Chinese has no spaces, so one may end anywhere in it.
fn is_edge(text: &str, at: usize) -> bool {
    let Some((before, after)) = text[..at].chars().next_back().zip(text[at..].chars().next()) else {
        return true;
    };
    let is_spelt = |letter: char| letter.is_lowercase() || letter.is_uppercase();
    !(is_spelt(before) && is_spelt(after) || before.is_ascii_digit() && after.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_figure_is_not_found_inside_another() {
        assert_eq!(fit("fame 0", &["FAME 0, fob Rotterdam", "ICIS-FAME0"], ""), Some(Fit::Exact));
        assert_eq!(fit("fame 0", &["FAME -10, fob Rotterdam", "ICIS-FAME-10"], ""), Some(Fit::Fragments));
        assert_eq!(fit("0 rott", &["FAME 0, fob Rotterdam"], ""), Some(Fit::Beginnings));
        assert_eq!(fit("fame 5", &["FAME 0, fob Rotterdam"], ""), None);
    }

    #[test]
    fn chinese_is_found_anywhere() {
        assert_eq!(fit("铜业", &["东海铜业有限公司"], ""), Some(Fit::WholeWords));
    }
}
