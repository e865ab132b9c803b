//! One table in each wrapping that it comes in.

use std::io::Write;

use crate::received::*;
use crate::support::assert_says;

const CSV: &[u8] = b"date,price\n2026-03-02,41.2\n2026-03-03,43.8\n";
const READ: &str = "2026-03-02 41.2, 2026-03-03 43.8";

fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        r#"<office:document-content xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0">
           <table:table table:name="Prices">{rows}</table:table></office:document-content>"#
    );
    zipped(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("content.xml", content.as_bytes()),
    ])
}

fn ods_text(text: &str, attributes: &str) -> String {
    format!("<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>")
}

#[test]
fn a_web_page_saved_as_a_workbook_is_read() {
    let page = "<html><body><table><tr><td>Home<td>About</table>\
                <table><tr><th>Date<th>Price<tr><td>2026-03-02<td>41,20&nbsp;<tr><td>2026-03-03<td><s>40</s><b>43,80</b></table>";
    assert_eq!(file(page).series(), READ);
    assert_says(file("<!DOCTYPE html><p>Sign in").series(), "no table");
}

#[test]
fn excels_old_xml_is_read_unless_it_is_cut_short() {
    let row = |date: &str, price: &str| {
        format!(
            r#"<Row><Cell><Data ss:Type="DateTime">{date}T00:00:00.000</Data></Cell>
               <Cell ss:Index="3"><Data ss:Type="Number">{price}</Data></Cell></Row>"#
        )
    };
    let xml = format!(
        r#"<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><Worksheet ss:Name="A"><Table>
           <Row><Cell ss:MergeAcross="1"><Data ss:Type="String">Date</Data></Cell><Cell><Data ss:Type="String">Price</Data></Cell></Row>
           {}{}</Table></Worksheet></Workbook>"#,
        row("2026-03-02", "41.200000000000003"),
        row("2026-03-03", "43.8")
    );
    assert_eq!(file(&xml).series(), READ);
    assert_says(file(&xml[..xml.rfind("<Row>").unwrap()]).series(), "damaged");
    assert_says(file("<?xml version=\"1.0\"?><rates/>").series(), "not a table");
}

#[test]
fn a_packed_table_is_read() {
    assert_eq!(
        file(zipped(&[("README.txt", b"About"), ("__MACOSX/._a.csv", b"x"), ("a.csv", CSV)])).series(),
        READ
    );
    let two = zipped(&[("a.csv", CSV), ("b.csv", b"date,price\n2026-03-02,7\n")]);
    assert_eq!(file(&two).table().unwrap().sheets(), ["a.csv", "b.csv"]);
    assert_eq!(file(&two).with(|it| it.sheet = Some("b.csv".into())).series(), "2026-03-02 7");
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(CSV).unwrap();
    let gzip = gzip.finish().unwrap();
    assert_eq!(file(&gzip).series(), READ);
    assert_says(file(zipped(&[("a.csv", &gzip)])).series(), "another archive");
    assert_says(file(zipped(&[("a.pdf", b"%PDF")])).series(), "no table");
}

#[test]
fn a_zip_that_would_unpack_past_the_limit_is_not_unpacked() {
    let mut zip = zipped(&[("a.csv", CSV)]);
    // The unpacked size is 24 bytes into the file's entry in the directory.
    let size = zip.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap() + 24;
    zip[size..size + 4].copy_from_slice(&300_000_000_u32.to_le_bytes());
    assert_says(file(zip).series(), "200 MB limit");
}

#[test]
fn an_ods_sheet_fills_its_merged_cells_and_pays_nothing_for_empty_ones() {
    let number = |value| format!(r#"<table:table-cell office:value-type="float" office:value="{value}"/>"#);
    let rows = [
        ods_text("kind", "") + &ods_text("price", ""),
        ods_text("deal", r#"table:number-rows-spanned="2""#) + &number("55"),
        "<table:covered-table-cell/>".to_owned() + &number("56.5"),
    ];
    let rows = rows.map(|cells| format!("<table:table-row>{cells}</table:table-row>")).concat();
    let far = |cell: &str| {
        file(ods(&format!(
            r#"{rows}<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>"#
        )))
    };
    let across = r#"table:number-columns-repeated="16000""#;
    assert_eq!(far(&format!("<table:table-cell {across}/>")).prices(), "55, 56.5");
    assert_says(far(&ods_text("x", across)).prices(), "limit");
}

/// An xlsb part: each record is its type, its length and its bytes.
fn records(records: &[(u16, Vec<u8>)]) -> Vec<u8> {
    let mut part = Vec::new();
    for (kind, bytes) in records {
        match u8::try_from(*kind) {
            Ok(short @ ..0x80) => part.push(short),
            _ => part.extend([*kind as u8 | 0x80, (kind >> 7) as u8]),
        }
        part.push(bytes.len() as u8);
        part.extend(bytes);
    }
    part
}

#[test]
fn an_xlsb_workbook_counts_days_from_its_own_epoch() {
    let word = |number: u32| number.to_le_bytes().to_vec();
    let text =
        |text: &str| [word(text.len() as u32), text.bytes().flat_map(|byte| [byte, 0]).collect()].concat();
    let cell = |column, value: Vec<u8>| [word(column), word(0), value].concat();
    let row = |number| (0, [word(number), vec![0; 13]].concat());
    let number = |value: f64| value.to_le_bytes().to_vec();
    let sheet = records(&[
        (0x94, [0, 1, 0, 1].map(word).concat()),
        (0x91, vec![]),
        row(0),
        (6, cell(0, text("date"))),
        (6, cell(1, text("price"))),
        row(1),
        (5, cell(0, number(44_621.0))),
        (5, cell(1, number(7.0))),
        (0x92, vec![]),
        (0x82, vec![]),
    ]);
    let links = br#"<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin"/></Relationships>"#;
    let dated = |from_1904: u32| {
        let book = records(&[
            (0x99, [word(from_1904), word(0), text("")].concat()),
            (0x9C, [word(0), word(1), text("rId1"), text("A")].concat()),
            (0x90, vec![]),
            (0x84, vec![]),
        ]);
        let parts: [(&str, &[u8]); 3] = [
            ("xl/workbook.bin", &book[..]),
            ("xl/_rels/workbook.bin.rels", links),
            ("xl/worksheets/sheet1.bin", &sheet),
        ];
        file(zipped(&parts)).series()
    };
    // The two epochs are 1,462 days apart.
    assert_eq!([dated(0), dated(1)], ["2022-03-01 7", "2026-03-02 7"]);
}
