//! Nothing published names a source, or depends on a confidential point except through the price.

use std::cell::Cell;
use std::io::{Cursor, Read};
use std::path::PathBuf;
use std::sync::Arc;

use pricedesk_core::Progress;
use pricedesk_core::desk::Request;
use pricedesk_core::methodology::{self, Disclosure};
use pricedesk_core::point::{Contact, Source, Verdict};
use pricedesk_core::register::{MethodologyChange, SourceChange};
use pricedesk_core::report::{Bulletin, Format, MarketReport, Medium, export, export_oversight};
use pricedesk_core::session::{Edit, Evidence};
use pricedesk_core::values::Vocabulary;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use serde_json::Value;

use crate::rules::work::*;

/// A price of each calculation that takes points: its session, and the terms that make a point count there.
/// Copper's ends its month, so that an average goes out too.
const CALCULATIONS: [(&str, &str, &str); 8] = [
    ("MB-CU-0403", "2026-03-31", "grade=ER"),
    ("SMM-CU1", "2026-03-10", "grade=standard, location=CMST, payment=cash, verified=yes"),
    ("ICIS-RME", "2026-03-12", ""),
    ("LME-CU", "2026-03-31", "carbon=3, assurance=yes, lme_listed=yes, passport=producer, channel=platform"),
    ("GENERIC-VWAP", "2026-03-10", ""),
    ("SPOT-CLOSE", "2026-03-10", ""),
    ("POSTED", "2026-03-10", ""),
    ("MONTHLY-CONTRACT", "2026-03-01", "verified=yes"),
];

fn office_with_an_agreement() -> Office {
    let office = office();
    let mut firms = ["Alder", "Birch", "Corvane"].map(name).map(Source::new);
    firms[2].agreement = Some(day("2025-06-02"));
    office.desk.change_sources(&office.editor, SourceChange::Sources(firms.into())).unwrap();
    office
}

/// A new price like `code`, so that no case has another's past. Its outlier test is off: a decision is a person's.
fn create(office: &Office, like: &str, code: &str, disclose: Disclosure) {
    let mut all = methodology::templates().unwrap().into_iter().chain(methodology::shipped().unwrap());
    let mut rules = all.find(|rules| rules.code.as_str() == like).unwrap();
    rules.code = code.parse().unwrap();
    rules.product.market = Some(name(code));
    rules.outliers.floor = 1_000_000.into();
    rules.screen.cargo_sizes.clear();
    rules.particulars.disclose = disclose;
    office
        .desk
        .change_methodologies(&office.editor, MethodologyChange::Create(vec![Arc::new(rules)]))
        .unwrap();
}

/// Every format that can be compared, with the code and the version id taken out. The PDF is set from the text's document.
fn published(bulletin: Bulletin, code: &str) -> String {
    let id = bulletin.version_id().unwrap().to_owned();
    let bulletins = [bulletin];
    let mut all = String::new();
    for &format in Format::ALL.iter().filter(|&&format| format != Format::Pdf) {
        let bytes = export(&bulletins, format).unwrap();
        match zip::ZipArchive::new(Cursor::new(&bytes)) {
            Ok(mut workbook) => {
                let names: Vec<_> = workbook.file_names().map(|name| name.unwrap().into_owned()).collect();
                for sheet in names.iter().filter(|name| name.starts_with("xl/")) {
                    workbook.by_name(sheet).unwrap().read_to_string(&mut all).unwrap();
                }
            }
            Err(_) => all += &String::from_utf8_lossy(&bytes),
        }
    }
    all.replace(&id, "").replace(code, "")
}

/// Publishes the session, and gives everything else that leaves the desk for it, without its code and hashes.
fn delivered(work: Work<'_>) -> String {
    let (desk, editor, progress) = (&work.office.desk, &work.office.editor, Progress::default());
    let id = work.published().id;
    let (code, bulletin) = (id.code.as_str(), Bulletin::of(desk, &id, None).unwrap());
    let outbox = PathBuf::from(desk.outbox().unwrap().unwrap().place);
    desk.deliver(editor, &progress).unwrap();
    let mut files = Vec::from_iter(outbox.read_dir().unwrap().map(|entry| entry.unwrap().path()));
    files.retain(|file| file.extension().is_some());
    files.sort();
    let mut all = String::new();
    for file in files {
        all +=
            &std::fs::read_to_string(&file).unwrap().replace(file.file_stem().unwrap().to_str().unwrap(), "");
        std::fs::remove_file(file).unwrap();
    }
    assert!(all.contains("change_mid"), "the feed's rows are the outbox's");

    // The PDF is set from the report's own fields, which are all here.
    let report = MarketReport::of(desk, id.date, Some(&name(code))).unwrap();
    all += &serde_json::to_string(&report).unwrap().replace(&code.to_lowercase(), "");
    all += &String::from_utf8(report.write(Medium::Page).unwrap()).unwrap();
    let mail = report.write(Medium::Mail).unwrap();
    let mail = mail_parser::MessageParser::default().parse(&mail).unwrap();
    all += &[mail.subject().unwrap(), &mail.body_text(0).unwrap(), &mail.body_html(0).unwrap()].concat();
    assert!(["Alder", "Birch", "Corvane"].iter().all(|source| !all.contains(source)), "{all}");

    // Oversight is not for subscribers, and names sources; but its files tell nothing of a confidential figure.
    let oversight =
        export_oversight(&desk.oversight(id.date, id.date, &progress).unwrap(), Format::Json).unwrap();
    let oversight: Value = serde_json::from_slice(&oversight).unwrap();
    for part in ["prices", "sources", "sessions"] {
        all.extend(
            oversight[part]
                .as_array()
                .unwrap()
                .iter()
                .filter(|row| row["code"] == code)
                .map(Value::to_string),
        );
    }
    let hash = bulletin.version_id().unwrap().rsplit('/').next().unwrap();
    all.replace(hash, "").replace(code, "") + &published(bulletin, code)
}

#[test]
fn a_confidential_point_shows_in_the_price_and_nowhere_else() {
    let office = office_with_an_agreement();
    let outbox = office.folder.path().join("outbox");
    std::fs::create_dir(&outbox).unwrap();
    office.desk.choose_outbox(&office.editor, outbox.to_str()).unwrap();
    let kind = || prop::sample::select(vec!["deal", "deal", "deal", "bid", "offer", "indication"]);
    // The volumes straddle every minimum and the blend's least total.
    let figures = || (50..54, prop::sample::select(vec![10, 30, 137, 600, 2950]));
    let open = prop::collection::vec((kind(), figures()), 1..5);
    let case = (open, kind(), [figures(), figures()], prop::sample::select(Disclosure::ALL), any::<bool>());
    let count = Cell::new(0);
    for (like, date, terms) in CALCULATIONS {
        let compared = Cell::new(0);
        let config = ProptestConfig {
            cases: 5,
            rng_seed: RngSeed::Fixed(11),
            failure_persistence: None,
            ..Default::default()
        };
        let outcome = TestRunner::new(config).run(&case, |(open, secret, variants, disclose, by_hand)| {
            let point = |at: usize, kind: &str, (price, volume): (i32, i32), source: &str| {
                let kind = if like.ends_with("CONTRACT") { "contract" } else { kind };
                format!("{kind} {price}, volume={volume}, source={source}, buyer=B{at}, seller=S{at}, time=10:0{at}")
            };
            let works = variants.map(|figures| {
                let code = format!("P{:04}", count.replace(count.get() + 1));
                create(&office, like, &code, disclose);
                let mut points = vec![point(0, secret, figures, "Corvane")];
                points.extend((1..).zip(&open).map(|(at, &(kind, figures))| point(at, kind, figures, ["Alder", "Birch"][at % 2])));
                let work = Work::on(&office, &code, date);
                work.enter(terms, &Vec::from_iter(points.iter().map(String::as_str))).unwrap();
                // Setting the price by hand holds it still, wherever the confidential point goes.
                if by_hand && !work.view().methodology.governance.mechanical {
                    work.ask(set_to_51(&work)).unwrap();
                }
                work
            });
            let [one, other] = works.each_ref().map(|work| work.view().assessment.price);
            let ranges = |price: &pricedesk_core::pricing::Price| (price.range(), Vec::from_iter(price.grades.iter().map(|(_, it)| it.range)));
            prop_assume!(one.range().is_some() && ranges(&one) == ranges(&other) && variants[0] != variants[1]);
            let [one, other] = works.map(delivered);
            compared.set(compared.get() + 1);
            prop_assert_eq!(one, other);
            Ok(())
        });
        outcome.unwrap();
        assert_eq!(compared.get(), 5, "{like}");
    }
}

fn set_to_51(work: &Work) -> Request {
    let grades =
        work.view().methodology.published_grades().iter().map(|grade| (grade.clone(), range("51"))).collect();
    let ground = pricedesk_core::point::Ground::ThinTrade;
    let price = pricedesk_core::pricing::SetPrice {
        headline: Some(range("51")),
        grades,
        ground,
        note: String::new(),
    };
    Request::Edit(vec![Edit::Price(Some(price))])
}

#[test]
fn the_totals_cover_the_other_points_and_another_report_of_the_same_trade_is_left_out_too() {
    let office = office_with_an_agreement();
    let points = [
        "deal 50, volume=1500, source=Alder",
        "deal 60, volume=1000, source=Birch",
        "deal 52, volume=137, source=Corvane, trade_id=T-1",
        "deal 52, volume=137, source=Birch, trade_id=T-1",
    ];
    let today = Work::on(&office, COPPER, "2026-03-10").with(&points);
    let doubts = |text| today.view().doubts_about(text, &office.desk.sources().unwrap()).join(" ");
    for text in ["One deal was done at 52.", "A parcel of 137 t changed hands.", "In all 2,637t traded."] {
        assert_says(doubts(text), "only from a point given under an agreement");
    }
    assert_refused(
        today.ask(Request::Delay("We are checking a deal of 137 t.".into())),
        "under an agreement",
    );
    assert_eq!(doubts("A parcel of 1,500 t was done at 50."), "");
    let text = Bulletin::of(&office.desk, &today.published().id, None).unwrap().text();
    assert_says(&text, "covers the other points only. 2 deals were retained, for 2,500 t");
    assert!(!text.contains("137") && !text.contains("52.00"), "{text}");
}

#[test]
fn a_confidential_deal_stays_hidden_when_another_firm_reports_it_without_an_id_or_a_session_later() {
    let office = office_with_an_agreement();
    let text_of = |work: Work| Bulletin::of(&office.desk, &work.published().id, None).unwrap().text();
    let monday = Work::on(&office, COPPER, "2026-03-09").with(&[
        "deal 50, source=Alder",
        "deal 52, volume=137, source=Corvane, buyer=B, seller=S, time=10:00, trade_id=X7",
        "deal 52, volume=137, source=Birch, buyer=B, seller=S, time=10:00",
    ]);
    assert!(!text_of(monday).contains("137"));
    let tuesday = Work::on(&office, COPPER, "2026-03-10").with(&[
        "deal 50, source=Alder",
        "deal 52, volume=137, source=Birch, time=2026-03-09 10:00, received=2026-03-10 09:00, trade_id=X7",
    ]);
    assert!(!text_of(tuesday).contains("137"));
}

#[test]
fn the_reviewer_is_warned_of_what_would_give_a_confidential_point_away_all_the_same() {
    let office = office_with_an_agreement();
    let warns = |code, date, other| {
        let points = ["deal 52, volume=137, source=Corvane", other];
        Work::on(&office, code, date).with(&points).warns("indiscreet")
    };
    assert!(warns(COPPER, "2026-03-09", "deal 52, volume=137, source=Birch"));
    assert!(!warns(COPPER, "2026-03-10", "deal 52, volume=500, source=Birch"));
    // 52 is then an end that no published deal accounts for.
    assert!(warns(COPPER, "2026-03-11", "deal 50, volume=500, source=Birch"));
    assert!(!warns(COPPER, "2026-03-12", "deal 50..54, volume=500, source=Birch"));
    assert!(warns("GENERIC-VWAP", "2026-03-09", "deal 53, volume=500, source=Birch"));
    assert!(!warns("GENERIC-VWAP", "2026-03-10", "deal 53, volume=500, source=Corvane"));
}

#[test]
fn the_totals_say_when_a_deal_gave_no_volume() {
    let office = office();
    let points = ["deal 50, volume=1500", "deal 52, volume=500", "deal 51, volume=, verified=yes"];
    let text = Work::on(&office, COPPER, "2026-03-10").with(&points).view().explanation();
    assert_says(
        text,
        "3 deals were retained, for 2,000 t. 1 of them gave no volume. Volumes were 500–1,500 t",
    );
}

#[test]
fn banded_rules_publish_no_exact_volume() {
    let office = office_with_an_agreement();
    create(&office, COPPER, "BANDED", Disclosure::Banded);
    let today =
        Work::on(&office, "BANDED", "2026-03-10").with(&["deal 50, volume=137", "deal 60, volume=2950"]);
    let all = published(Bulletin::of(&office.desk, &today.published().id, None).unwrap(), "BANDED");
    assert!(all.contains("100–500 t") && all.contains("for 1,000–5,000 t"), "{all}");
    assert!(["137", "2950", "2,950", "3,087", "VWAP"].iter().all(|exact| !all.contains(exact)), "{all}");
}

#[test]
fn public_text_cannot_name_a_firm_for_short_or_one_of_its_people() {
    let office = office();
    let contacts =
        vec![Contact { name: "Ana Voss".into(), reach: "+44 7700 900123".into(), ..Contact::default() }];
    let mut firms =
        ["Brimley Metals Ltd", "Northern Copper GmbH", "上海金澜铜业有限公司", "QX Trading", "Quiet Co"]
            .map(name)
            .map(Source::new);
    firms[0].contacts = contacts;
    firms[1].contacts = vec![Contact { name: "Will Price".into(), ..Contact::default() }];
    let more = ["Blue Harbour Resources", "Müller & Söhne GmbH", "Bjørnå Særverk AS", "Łazurek SA"]
        .map(name)
        .map(Source::new);
    office.desk.change_sources(&office.editor, SourceChange::Sources(more.into())).unwrap();
    office.desk.change_sources(&office.editor, SourceChange::Sources(firms.into())).unwrap();
    let today = Work::on(&office, COPPER, "2026-03-10").with(&["deal 55, buyer=Halden Wire AS"]);
    for (text, is_named) in [
        ("Brimley was the main seller.", true),
        ("Most of it was brimley's.", true),
        ("Demand was steady, Voss said.", true),
        ("Call +44 (7700) 900-123.", true),
        ("Call 07700 900123.", true),
        ("Blue Harbour's data was unreliable.", true),
        ("Muller sold.", true),
        ("BRIM\u{ad}LEY sold.", true),
        ("Mueller sold.", true),
        ("Bjoernaa sold.", true),
        ("Bjorna sold.", true),
        ("Saerverk sold.", true),
        ("Lazurek sold.", true),
        ("So said Will Price.", true),
        ("Sellers will price cargoes off December.", false),
        ("Halden bought.", true),
        ("Northern Copper stayed out.", true),
        ("QX was bidding.", true),
        ("金澜今日出货。", true),
        ("Quiet trading in metals; northern copper wire mills stayed out of Shanghai.", false),
        ("上海铜业需求平稳。", false),
    ] {
        today.ask(Request::Edit(vec![Edit::Commentary(text.into())])).unwrap();
        assert_eq!(today.view().blockers.len(), usize::from(is_named), "{text}");
        assert_eq!(today.ask(Request::Delay(text.into())).is_err(), is_named, "{text}");
    }
}

#[test]
fn the_reviewer_is_not_shown_what_its_author_undid() {
    let office = office();
    let today = Work::on(&office, COPPER, "2026-03-10").with(&["deal 55", "deal 56"]);
    today.ask(Request::Submit).unwrap();
    today.act(&office.reviewer, Request::Return("Check both".into())).unwrap();
    let evidence = Evidence::CallNote("He is leaving the firm".into());
    today.ask(Request::Edit(vec![Edit::Attach { id: today.point(0), evidence }])).unwrap();
    today.ask(Request::Undo).unwrap();
    today.ask(today.decision(1, Verdict::Exclude)).unwrap();
    today.ask(Request::Submit).unwrap();
    let changes =
        Vec::from_iter(today.view().session.changes_since_last_round().into_iter().map(|(_, deed)| deed));
    assert_eq!(changes, ["excluded the deal at 56 (ref 2): Checked by phone"]);
}

#[test]
fn a_text_may_not_name_an_unregistered_firm_that_gave_a_point_to_another_price_of_the_market() {
    let office = office();
    Work::on(&office, "MB-AL-0346", "2026-03-10").with(&["deal 300, source=Ørvik Smelt"]);
    let other = Work::on(&office, "MB-AL-0004", "2026-03-10").with(&["deal 205"]);
    let text = "Orvik stayed out.";
    other.ask(Request::Edit(vec![Edit::Commentary(text.into())])).unwrap();
    assert_refused(other.ask(Request::Submit), "Ørvik Smelt");
    assert_refused(other.ask(Request::Delay(text.into())), "Ørvik Smelt");
}

#[test]
fn a_text_may_not_name_an_unregistered_source_of_an_earlier_price_in_any_market() {
    let office = office();
    let points = ["deal 55, source=Quillon Metals", "deal 56, source=金澜铜业", "deal 57, source=Trader"];
    Work::on(&office, "MB-CU-0403", "2026-03-09").with(&points).published();
    let other = Work::on(&office, "MB-AL-0004", "2026-03-10").with(&["deal 205"]);
    let submit = |text: &str| {
        other.ask(Request::Edit(vec![Edit::Commentary(text.into())])).unwrap();
        other.ask(Request::Submit)
    };
    assert_refused(submit("Quillon stayed out."), "quillon metals");
    assert_refused(submit("今日金澜未出货"), "金澜铜业");
    assert_refused(other.ask(Request::Delay("We await Quillon's reply.".into())), "quillon metals");
    submit("Trader interest in metals was thin.").unwrap();
}

#[test]
fn a_text_may_not_name_the_source_of_another_markets_price_that_is_not_out_yet() {
    let office = office();
    Work::on(&office, COPPER, "2026-03-10")
        .with(&["deal 55, source=Quillon Metals, buyer=Drummond Steel", "deal 57, source=Trader"]);
    let other = Work::on(&office, "MB-AL-0004", "2026-03-10").with(&["deal 205"]);
    let submit = |text: &str| {
        other.ask(Request::Edit(vec![Edit::Commentary(text.into())])).unwrap();
        other.ask(Request::Submit)
    };
    assert_refused(submit("Quillon stayed out."), "Quillon Metals");
    assert_refused(submit("Drummond was buying."), "Drummond Steel");
    assert_refused(other.ask(Request::Delay("We await Quillon.".into())), "Quillon Metals");
    submit("Trader interest in metals was thin.").unwrap();
}

#[test]
fn a_figure_that_only_another_prices_confidential_point_has_is_pointed_out() {
    let office = office_with_an_agreement();
    Work::on(&office, COPPER, "2026-03-10").with(&[
        "deal 50, volume=1500, source=Alder",
        "deal 60, volume=1000, source=Birch",
        "deal 52, volume=730, source=Corvane",
        "deal 53, volume=1000, source=Corvane",
        "deal 54, volume=640, source=Corvane",
        "deal 55, volume=410, source=Corvane",
    ]);
    Work::on(&office, "SMM-CU1", "2026-03-09").with(&["deal 98000, volume=640, source=Alder"]);
    let other = Work::on(&office, "MB-AL-0004", "2026-03-10").with(&["deal 205, volume=410, source=Alder"]);
    let cautions = |text: &str| {
        other.ask(Request::Edit(vec![Edit::Commentary(text.into())])).unwrap();
        other.view().cautions.join(" ")
    };
    for text in ["A 730 t parcel of copper traded.", "Copper was done at $52/t."] {
        assert_says(cautions(text), "under an agreement. See MB-CU-0403 for 10 March 2026.");
    }
    assert_says(cautions("Copper: US$52/t for 0.73kt."), "gives 52 and 0.73, each of which comes only from");
    // An open point has each of these too: in copper, in a third price, and in this one.
    assert_eq!(cautions("Parcels of 1,000 t, 640 t and 410 t traded in 52 days."), "");

    assert_refused(other.ask(Request::Delay("We are checking 730 t.".into())), "under an agreement");
    let mut notice = office
        .desk
        .word_commentary(&other.view().methodology.market().parse().unwrap(), day("2026-03-10"))
        .unwrap();
    notice.text = "A 730 t parcel traded.".into();
    assert_says(office.desk.doubts_about_notice(&notice).unwrap().join(" "), "See MB-CU-0403");

    cautions("A 730 t parcel of copper traded.");
    other.ask(Request::Submit).unwrap();
    assert_says(other.view().cautions.join(" "), "The commentary gives 730");
}

#[test]
fn a_confidential_deal_that_sets_another_price_is_kept_back_until_that_is_out() {
    let office = office_with_an_agreement();
    let aluminium = Work::on(&office, "MB-AL-0004", "2026-03-10").with(&["deal 205, source=Corvane"]);
    let copper = Work::on(&office, COPPER, "2026-03-10").with(&["deal 55"]);
    let delay = || copper.ask(Request::Delay("Aluminium is at 205.".into()));
    aluminium.ask(Request::Submit).unwrap();
    assert_refused(delay(), "under an agreement");
    aluminium.act(&office.reporter, Request::Return("Not yet".into())).unwrap();
    aluminium.published();
    delay().unwrap();
}

#[test]
fn a_confidential_volume_is_known_in_whatever_measure_it_is_quoted() {
    let office = office_with_an_agreement();
    let points = [
        "deal 50, volume=1500, source=Alder",
        "deal 52, volume=2200 st, source=Corvane",
        "deal 53, volume=700, source=Corvane",
    ];
    let view = Work::on(&office, COPPER, "2026-03-10").with(&points).view();
    let doubts = |text| view.doubts_about(text, &office.desk.sources().unwrap()).join(" ");
    for text in [
        "One sold 2,200 st.",
        "One sold 2200st.",
        "One sold 2,200 short tons.",
        "One sold 0.7kt.",
        "Some 0.7 kt went.",
    ] {
        assert_says(doubts(text), "only from a point given under an agreement");
    }
    assert_eq!(doubts("One sold 1.5 kt, the 1st in 700 days."), "");
}

#[test]
fn a_contact_whose_name_is_an_everyday_word_does_not_forbid_the_word() {
    let office = office();
    let mut firm = Source::new(name("Norvik"));
    firm.contacts.push(Contact { name: "Per Olsson".into(), ..Contact::default() });
    office.desk.change_sources(&office.editor, SourceChange::Sources(vec![firm])).unwrap();
    let view = Work::on(&office, COPPER, "2026-03-10").with(&["deal 55"]).view();
    let doubts = |text| view.doubts_about(text, &office.desk.sources().unwrap()).join(" ");
    assert_eq!(doubts("Per tonne, it cost as much as per the last contract."), "");
    assert_says(doubts("Olsson was away."), "Per Olsson");
}
