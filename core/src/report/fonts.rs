//! The typefaces of the PDF and of the window.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock};

use fontdb::{Database, Family, ID, Query, Style, Weight};

pub const TEXT_FONT: &[u8] = include_bytes!("../../../assets/fonts/Inter-Regular.otf");
pub const STRONG_FONT: &[u8] = include_bytes!("../../../assets/fonts/Inter-SemiBold.otf");

/// Families with Simplified Chinese, the best match for Inter first.
const CHINESE_FAMILIES: [&str; 13] = [
    "Noto Sans CJK SC",
    "Noto Sans SC",
    "Source Han Sans SC",
    "Source Han Sans CN",
    "Microsoft YaHei",
    "Hiragino Sans GB",
    "Heiti SC",
    "WenQuanYi Micro Hei",
    "WenQuanYi Zen Hei",
    "Droid Sans Fallback",
    "Noto Serif CJK SC",
    "SimHei",
    "SimSun",
];

/// Where Debian, Arch, Fedora and macOS keep them.
const USUAL_FILES: [&str; 7] = [
    "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/noto-cjk/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/google-noto-sans-cjk-fonts/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/google-noto-cjk/NotoSansCJK-Regular.ttc",
    "/usr/share/fonts/truetype/wqy/wqy-microhei.ttc",
    "/System/Library/Fonts/Hiragino Sans GB.ttc",
    "/System/Library/Fonts/STHeiti Light.ttc",
];

const WINDOWS_FILES: [&str; 2] = ["Fonts/msyh.ttc", "Fonts/simsun.ttc"];

/// A system font with Simplified Chinese, and the index of its face. It is read once.
pub fn chinese_font() -> Option<(&'static [u8], u32)> {
    static FOUND: OnceLock<Option<(Vec<u8>, u32)>> = OnceLock::new();
    let found = FOUND.get_or_init(|| in_usual_files().or_else(|| chinese_among(installed())));
    found.as_ref().map(|(bytes, index)| (bytes.as_slice(), *index))
}

fn in_usual_files() -> Option<(Vec<u8>, u32)> {
    let windows = std::env::var_os("WINDIR").map(PathBuf::from);
    let on_windows = windows.iter().flat_map(|folder| WINDOWS_FILES.map(|file| folder.join(file)));
    on_windows.chain(USUAL_FILES.map(PathBuf::from)).find_map(|path| {
        let mut fonts = Database::new();
        fonts.load_font_file(path).ok()?;
        chinese_among(&fonts)
    })
}

/// Listing them opens every one, which can take a second.
fn installed() -> &'static Database {
    static INSTALLED: OnceLock<Database> = OnceLock::new();
    INSTALLED.get_or_init(|| {
        let mut fonts = Database::new();
        fonts.load_system_fonts();
        fonts
    })
}

/// An installed font that has an outline for `letter`, and the index of its face: Chinese first, then upright and
/// regular ones. Each is read once.
pub(super) fn font_with(letter: char) -> Option<(&'static [u8], u32)> {
    type Loaded = HashMap<ID, (&'static [u8], u32)>;
    static LOADED: Mutex<Option<Loaded>> = Mutex::new(None);
    let draws_it = |bytes: &[u8], index| {
        let Ok(face) = rustybuzz::ttf_parser::Face::parse(bytes, index) else { return false };
        face.glyph_index(letter).and_then(|glyph| face.glyph_bounding_box(glyph)).is_some()
    };
    chinese_font().filter(|&(bytes, index)| draws_it(bytes, index)).or_else(|| {
        let mut faces: Vec<_> = installed().faces().collect();
        faces.sort_by_key(|face| {
            (
                face.style != Style::Normal,
                face.weight != Weight::NORMAL,
                face.monospaced,
                &face.post_script_name,
            )
        });
        let id =
            faces.into_iter().find(|face| installed().with_face_data(face.id, draws_it) == Some(true))?.id;
        let mut loaded = LOADED.lock().ok()?;
        let loaded = loaded.get_or_insert_default();
        if let Entry::Vacant(new) = loaded.entry(id) {
            new.insert(installed().with_face_data(id, |bytes, index| (&*bytes.to_vec().leak(), index))?);
        }
        loaded.get(&id).copied()
    })
}

fn chinese_among(fonts: &Database) -> Option<(Vec<u8>, u32)> {
    let face = fonts.query(&Query { families: &CHINESE_FAMILIES.map(Family::Name), ..Query::default() })?;
    fonts.with_face_data(face, |bytes, index| (bytes.to_vec(), index))
}
