//! How one version of a price's rules differs from the one before, in the words that subscribers read.

use super::Methodologies;
use crate::methodology::Methodology;
use crate::values::{PriceCode, words};

impl Methodologies {
    /// What `rules` change in the version before them, a sentence for each.
    pub(crate) fn changes_in(&self, rules: &Methodology) -> Vec<String> {
        let mut versions = self.versions(&rules.code).iter().map(|version| &version.methodology);
        let Some(before) = versions.rfind(|earlier| earlier.version < rules.version) else {
            return Vec::new();
        };
        let was = sentences(before, rules);
        let now = sentences(rules, rules);
        let dropped = was.iter().filter(|sentence| !now.contains(sentence));
        let added = now.iter().filter(|sentence| !was.contains(sentence));
        let dropped = dropped.map(|sentence| format!("Before: {sentence}"));
        dropped.chain(added.map(|sentence| format!("After: {sentence}"))).collect()
    }

    /// A line for each version after the first, the newest first. The desk's reasons are its own, and stay out.
    pub(crate) fn change_log(&self, code: &PriceCode) -> Vec<String> {
        let later = self.versions(code).iter().skip(1).rev();
        let entry = |rules: &Methodology| {
            let mut changes = self.changes_in(rules).join(" ");
            if changes.is_empty() {
                changes = "Reviewed, with no change to how the price is assessed.".into();
            }
            format!("Version {}, from {}. {changes}", rules.version, words::date(rules.effective))
        };
        later.map(|version| entry(&version.methodology)).collect()
    }
}

/// With the dates of `dated_as`: every version moves the next review, which is no change worth telling.
fn sentences(rules: &Methodology, dated_as: &Methodology) -> Vec<String> {
    let mut rules = Methodology { effective: dated_as.effective, ..rules.clone() };
    rules.governance.reviewed = dated_as.governance.reviewed;
    let mut sentences = vec![format!("The price is called \"{}\".", rules.name)];
    sentences.extend(rules.unit.map(|unit| format!("It is quoted in {unit}.")));
    sentences.extend(rules.in_words().into_iter().flat_map(|paragraph| paragraph.sentences));
    sentences
}
