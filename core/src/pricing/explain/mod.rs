//! Step 8: the published text, generated from the same decisions as the number. It names nobody, gives
//! reasons from the pick lists only, and knows the points only as they are disclosed.

mod evidence;
mod price;

use super::{Assessment, Inputs};
use crate::methodology::Disclosure;

impl Inputs<'_> {
    pub fn explain(self, assessment: &Assessment) -> String {
        let disclosed = self.disclosed(assessment);
        let mut paragraphs = vec![price::sentences(self, assessment, &disclosed)];
        let mut judgements = Vec::new();
        if self.methodology.particulars.disclose < Disclosure::Method {
            paragraphs.push(evidence::totals(&disclosed));
            judgements = evidence::decisions(&disclosed);
        }
        judgements.extend(price::judgements(self));
        paragraphs.push(judgements);
        paragraphs.retain(|sentences| !sentences.is_empty());
        paragraphs.iter().map(|sentences| sentences.join(" ")).collect::<Vec<_>>().join("\n\n")
    }
}
