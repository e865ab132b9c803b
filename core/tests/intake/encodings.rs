//! Text in a code page, with few letters to tell which.

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use crate::received::*;
use crate::support::assert_says;

fn from(source: &str, encoding: &'static Encoding) -> File {
    file(encoding.encode(&format!("kind,price,source\ndeal,55,{source}\n")).0)
}

fn source(file: &File) -> String {
    file.points(|point| point.source.as_ref().unwrap().to_string())
}

#[test]
fn one_name_is_enough_to_tell_the_code_page() {
    for (encoding, names) in [
        (GBK, "东岸|华铜|北方金属|江南贸易"),
        (SHIFT_JIS, "東山商事|さくら金属"),
        (EUC_KR, "한빛금속 주식회사"),
        (WINDOWS_1251, "Северная медь|Урал"),
        (WINDOWS_1252, "Société|Müller|AÇÃO Metais"),
    ] {
        for name in names.split('|') {
            assert_eq!(source(&from(name, encoding)), name);
        }
    }
}

#[test]
fn the_right_reading_is_always_offered_and_can_be_chosen() {
    for (encoding, name) in [(EUC_KR, "한빛"), (BIG5, "東岸"), (SHIFT_JIS, "丸"), (GBK, "鑫")] {
        let file = from(name, encoding);
        let table = file.table().unwrap();
        let (right, _) = table.encodings().iter().find(|(_, preview)| preview == name).unwrap();
        assert_eq!(source(&file.with(|it| it.encoding = Some(*right))), name);
    }
    assert!(file("kind,price,source\ndeal,55,东岸\n").table().unwrap().encodings().is_empty());
}

#[test]
fn an_encoding_that_cannot_be_right_is_refused() {
    assert_says(
        source(&from("Société", WINDOWS_1252).with(|it| it.encoding = "utf-8".parse().ok())),
        "not in the encoding",
    );
    assert_says("klingon".parse::<pricedesk_core::intake::TextEncoding>().unwrap_err(), "Shift_JIS");
}
