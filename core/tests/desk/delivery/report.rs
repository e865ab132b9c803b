use mail_parser::{MessageParser, MimeHeaders};
use pricedesk_core::desk::Request;
use pricedesk_core::register::{Masthead, Matter, Notice};
use pricedesk_core::report::{Format, MarketReport, Medium, export_methodology};
use pricedesk_core::session::Edit;
use scraper::{Html, Selector};

use super::*;

fn written(office: &Office, date: &str, medium: Medium) -> Vec<u8> {
    MarketReport::of(&office.desk, day(date), None).unwrap().write(medium).unwrap()
}

fn page(office: &Office, date: &str) -> Html {
    Html::parse_document(&String::from_utf8(written(office, date, Medium::Page)).unwrap())
}

/// The text of each match, with a bar between its parts.
fn texts(page: &Html, selector: &str) -> Vec<String> {
    let text = |element: scraper::ElementRef<'_>| {
        Vec::from_iter(element.text().map(str::trim).filter(|part| !part.is_empty())).join("|")
    };
    page.select(&Selector::parse(selector).unwrap()).map(text).collect()
}

fn pages(pdf: &[u8]) -> usize {
    String::from_utf8_lossy(pdf).matches("/MediaBox").count()
}

#[test]
fn a_row_has_the_change_earlier_prices_and_a_second_currency() {
    let office = office();
    enter_series(&office, "EUR/USD", &[("2026-03-09", "1.2"), ("2026-03-10", "1.25")]);
    enter_series(&office, COPPER, &[("2026-02-10", "40..44"), ("2026-02-11", "49..59")]);
    copper(&office, "2026-03-09", [50, 60]);
    Work::on(&office, COPPER, "2026-03-10").with(&["deal 48, grade=ER", "deal 61, grade=ER"]).published();
    let page = page(&office, "2026-03-10");
    let rows = texts(&page, ".prices tbody tr");
    // 54.50 / 1.25 is 43.60.
    assert_says(&rows[0], "|MB-CU-0403 · USD/t|48–61|54.50|−2 / +1|50–60|42.00|43.60");
    assert_eq!(rows[1], "ER|48–61|54.50|n/a|43.60");
    assert!(texts(&page, "tr").contains(&"EUR/USD|1.2500|+0.05|10 Mar".into()));
    assert_eq!(texts(&page, "figure").len(), 1);
}

#[test]
fn it_tells_of_an_earlier_days_correction_of_a_withheld_price_and_of_one_to_come() {
    let office = Office::at("2026-03-09T16:30:00Z");
    let monday = copper(&office, "2026-03-09", [50, 60]);
    Work::on(&office, "SMM-CU1", "2026-03-10")
        .act(&office.editor, Request::Withhold("No market".into()))
        .unwrap();
    office.set_clock("2026-03-10T10:00:00Z");
    monday.correct(1, "55");
    assert_says(&texts(&page(&office, "2026-03-09"), ".prices tbody tr")[0], "|50–60|");
    monday.published();

    let tuesday = page(&office, "2026-03-10");
    let notes = texts(&tuesday, ".note");
    assert_says(&notes[0], "Withheld: No market.");
    assert_says(
        &notes[1],
        "9 March 2026|Correction (clerical error): We mistyped. 50–55 USD/t replaces 50–60 USD/t.",
    );
    assert!(texts(&tuesday, "tr").iter().any(|row| row.ends_with("cif Shanghai|After 16:00 London")));
    assert_says(&texts(&page(&office, "2026-03-09"), ".prices tbody tr")[0], "Corrected|50–55|");

    let of = |date, market| MarketReport::of(&office.desk, day(date), Some(&name(market)));
    let shanghai =
        String::from_utf8(of("2026-03-10", "shanghai copper").unwrap().write(Medium::Page).unwrap()).unwrap();
    assert!(shanghai.contains("<h1>Shanghai copper</h1>") && !shanghai.contains("We mistyped"));
    assert_refused(of("2026-03-10", "Tea"), "no market called Tea");
    assert_refused(of("2026-03-11", "Copper premiums"), "Nothing has been published in Copper premiums");
}

#[test]
fn a_markets_commentary_appears_only_once_it_is_signed() {
    let office = office();
    copper(&office, "2026-03-10", [50, 60]);
    let mut notice = office.desk.word_commentary(&name("Copper premiums"), day("2026-03-10")).unwrap();
    notice.text = "Buyers were away.\n\nThey return on Friday.".into();
    let draft = office.desk.draft_notice(&office.reporter, notice).unwrap();
    assert_eq!(texts(&page(&office, "2026-03-10"), ".commentary"), [""; 0]);
    office.desk.publish_notice(&office.editor, draft).unwrap();
    assert_eq!(
        texts(&page(&office, "2026-03-10"), ".commentary"),
        ["Buyers were away.|They return on Friday."]
    );
}

#[test]
fn text_stays_text_in_the_page_the_headers_and_the_files_name() {
    const ODD: &str = "</title><b id=\"x\">{{ 7 * 7 }} & \"Söhne\" 铜 ../";
    let office = Office::at("2026-03-10T17:00:00Z");
    create_ours(&office, COPPER, |rules| {
        rules.name = ODD.into();
        rules.product.market = Some(name(&format!("{ODD}\r\nBcc: someone@example.com")));
        rules.product.short_name = None;
    });
    let work = Work::on(&office, "OURS", "2026-03-10").with(&["deal 50"]);
    work.ask(Request::Edit(vec![Edit::Commentary(ODD.into())])).unwrap();
    let market = name(work.published().view().methodology.market());
    let draft =
        office.desk.draft_notice(&office.reporter, Notice::new(Matter::General, Vec::new(), ODD, ODD));
    office.desk.publish_notice(&office.editor, draft.unwrap()).unwrap();
    let mut masthead = Masthead::default();
    masthead.agency = Some(name(ODD));
    masthead.contact = ODD.into();
    masthead.small_print = ODD.into();
    masthead.email = "a@example.com>, <b@example.com".into();
    assert_refused(
        office.desk.change_masthead(&office.editor, masthead.clone(), None),
        "not an email address",
    );
    masthead.email = "prices@example.com".into();
    office.desk.change_masthead(&office.editor, masthead, None).unwrap();

    let report = MarketReport::of(&office.desk, day("2026-03-10"), Some(&market)).unwrap();
    let bytes = report.write(Medium::Mail).unwrap();
    let mail = MessageParser::default().parse(&bytes).unwrap();
    let from = mail.from().unwrap().first().unwrap();
    assert_eq!((from.name(), from.address()), (Some(ODD), Some("prices@example.com")));
    assert!(mail.bcc().is_none() && mail.to().is_none() && mail.subject().unwrap().starts_with(ODD));
    assert_eq!(mail.header_raw("X-Unsent").map(str::trim), Some("1"));
    let attached = mail.attachment(0).unwrap();
    assert!(
        attached.contents().starts_with(b"%PDF-")
            && !attached.attachment_name().unwrap().contains(['/', '"', '\n'])
    );
    for html in [
        mail.body_html(0).unwrap().into_owned(),
        String::from_utf8(report.write(Medium::Page).unwrap()).unwrap(),
    ] {
        let page = Html::parse_document(&html);
        assert_eq!(texts(&page, "#x, script, link"), [""; 0]);
        assert!(texts(&page, "p").contains(&ODD.into()));
    }
}

#[test]
fn a_logo_must_be_a_picture_that_can_be_drawn() {
    let office = office();
    copper(&office, "2026-03-10", [50, 60]);
    let (path, logo) =
        (office.folder.path().join("logo.png"), include_bytes!("../../../../assets/pricedesk.png"));
    let put_up = |signer, bytes: &[u8]| {
        std::fs::write(&path, bytes).unwrap();
        office.desk.change_masthead(signer, Masthead::default(), Some(&path))
    };
    for bad in [b"<svg/>", &logo[..40], &logo[..logo.len() / 2], &[0xff, 0xd8, 0xff], &[]] {
        assert_refused(put_up(&office.editor, bad), "not a PNG or JPEG");
    }
    assert_refused(put_up(&office.reporter, logo), "Only an editor");
    put_up(&office.editor, logo).unwrap();
    let page = page(&office, "2026-03-10");
    let source = page.select(&Selector::parse("img").unwrap()).next().unwrap().attr("src").unwrap();
    assert!(source.starts_with("data:image/png;base64,iVBORw0KGgo"));
    assert_verifies(&office.desk);
}

#[test]
fn fourteen_prices_take_three_pages_at_most_and_a_long_commentary_runs_on() {
    let office = Office::at("2026-03-10T16:30:00Z");
    let rules =
        office.desk.methodologies().unwrap().versions(&COPPER.parse().unwrap())[0].methodology.clone();
    for number in 0..14 {
        let (mut rules, code) = ((*rules).clone(), format!("P-{number}"));
        rules.code = code.parse().unwrap();
        rules.product.market = Some(name(&format!("Market {}", number % 4)));
        let create = pricedesk_core::register::MethodologyChange::Create(vec![rules.into()]);
        office.desk.change_methodologies(&office.editor, create).unwrap();
        enter_series(
            &office,
            &code,
            &[("2026-03-05", "48..58"), ("2026-03-06", "49..60"), ("2026-03-09", "50..60")],
        );
        Work::on(&office, &code, "2026-03-10")
            .with(&["deal 50", "deal 58", "bid 49", "offer 60"])
            .published();
    }
    assert!(pages(&written(&office, "2026-03-10", Medium::Pdf)) <= 3);

    let mut notice = office.desk.word_commentary(&name("Market 0"), day("2026-03-10")).unwrap();
    notice.text = "Buyers were away. ".repeat(1000);
    let draft = office.desk.draft_notice(&office.reporter, notice).unwrap();
    office.desk.publish_notice(&office.editor, draft).unwrap();
    assert!(pages(&written(&office, "2026-03-10", Medium::Pdf)) >= 6);
}

#[test]
fn a_methodology_reads_as_a_document() {
    let office = office();
    let rules = Work::on(&office, COPPER, "2026-03-10").view().methodology;
    let export = |format| export_methodology(&rules, Some(&office.desk), format);
    let text = String::from_utf8(export(Format::Text).unwrap()).unwrap();
    assert!(text.starts_with("Test desk") && text.contains("The minimum is 25 t."), "{text}");
    assert!(pages(&export(Format::Pdf).unwrap()) >= 1);
    assert_refused(export(Format::Csv), "not a table");
}
