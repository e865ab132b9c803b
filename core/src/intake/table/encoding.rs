//! The encodings that a user can choose among.

use std::fmt;
use std::str::FromStr;

use encoding_rs::Encoding;

use crate::intake::spelling::text::{alike, quoted, tidy};
use crate::{Error, Result};

/// Those that are offered, each with Windows' name for it and who uses it.
const OFFERED: [(&Encoding, &str, &str); 13] = [
    (&encoding_rs::GBK_INIT, "cp936", "Simplified Chinese"),
    (&encoding_rs::BIG5_INIT, "cp950", "Traditional Chinese"),
    (&encoding_rs::SHIFT_JIS_INIT, "cp932", "Japanese"),
    (&encoding_rs::EUC_KR_INIT, "cp949", "Korean"),
    (&encoding_rs::WINDOWS_1252_INIT, "cp1252", "Western European"),
    (&encoding_rs::WINDOWS_1251_INIT, "cp1251", "Cyrillic"),
    (&encoding_rs::WINDOWS_1250_INIT, "cp1250", "Central European"),
    (&encoding_rs::WINDOWS_1254_INIT, "cp1254", "Turkish"),
    (&encoding_rs::EUC_JP_INIT, "cp20932", "Japanese, from Unix"),
    (&encoding_rs::MACINTOSH_INIT, "macroman", "Western, from an old Mac"),
    (&encoding_rs::WINDOWS_1253_INIT, "cp1253", "Greek"),
    (&encoding_rs::WINDOWS_1256_INIT, "cp1256", "Arabic"),
    (&encoding_rs::WINDOWS_874_INIT, "cp874", "Thai"),
];

const PREVIEW_LETTERS: usize = 28;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextEncoding(pub(super) &'static Encoding);

impl TextEncoding {
    /// "Japanese", for Shift_JIS.
    pub fn script(self) -> &'static str {
        OFFERED.iter().find(|(encoding, ..)| *encoding == self.0).map_or(self.0.name(), |(.., script)| script)
    }

    pub(super) fn offered() -> impl Iterator<Item = &'static Encoding> {
        OFFERED.iter().map(|(encoding, ..)| *encoding)
    }

    /// This encoding, and then the others that can read `sample`, each with how it would begin.
    pub(super) fn with_rivals(self, sample: &[u8]) -> Vec<(Self, String)> {
        if sample.is_empty() {
            return Vec::new();
        }
        let mut choices = vec![(self, preview(&self.0.decode_without_bom_handling(sample).0))];
        for rival in Self::offered().filter(|rival| *rival != self.0) {
            let text = rival.decode_without_bom_handling_and_without_replacement(sample);
            choices.extend(text.map(|text| (Self(rival), preview(&text))));
        }
        choices
    }
}

/// The first few of the cells that an encoding can change.
fn preview(text: &str) -> String {
    let cells = text.split([',', ';', '\t', '|', '"', '<', '>', '\r', '\n']).filter(|cell| !cell.is_ascii());
    let cells: Vec<_> = cells.take(4).map(tidy).collect();
    cells.join(", ").chars().take(PREVIEW_LETTERS).collect()
}

impl FromStr for TextEncoding {
    type Err = Error;

    fn from_str(label: &str) -> Result<Self> {
        let offered = OFFERED
            .iter()
            .find(|(encoding, windows, _)| alike(windows, label) || alike(encoding.name(), label));
        let found =
            offered.map(|(encoding, ..)| *encoding).or(Encoding::for_label_no_replacement(label.as_bytes()));
        found.map(Self).ok_or_else(|| {
            let names: Vec<_> = Self::offered().map(Encoding::name).collect();
            Error::new(
                format!("{} is not an encoding.", quoted(label)),
                format!("Use one such as UTF-8, {}.", names.join(", ")),
            )
        })
    }
}

impl fmt::Display for TextEncoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.name())
    }
}
