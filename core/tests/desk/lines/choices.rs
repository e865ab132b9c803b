//! Answering a question, correcting a part, and lines for any price.

use pricedesk_core::intake::{Choices, Firms, Line, Reader, Topic, complete};
use pricedesk_core::point::Field;
use pricedesk_core::values::{Measure, Volume};

use super::*;

/// The line, read again after each answer in turn.
fn answered(reader: &Reader, line: &str, answers: &[&str]) -> Line {
    let mut choices = Choices::default();
    for label in answers {
        let read = reader.read(line, &choices);
        let (at, query) = read.question().unwrap_or_else(|| panic!("{line} asks nothing"));
        let answer = query.answers.iter().find(|answer| answer.label == *label);
        choices.make(at, answer.unwrap_or_else(|| panic!("{query:?}")).clone());
    }
    reader.read(line, &choices)
}

#[test]
fn a_question_is_settled_by_one_of_its_answers() {
    let reader = reader_in(&office(), COPPER);
    for (line, answers, meant) in [
        ("500t at 58", &["Offer"][..], "offer 58 500 -"),
        ("bid 54 500", &["Premium of 54 USD/t, for 500 t"], "bid 54 500 -"),
        ("sold 1.500t at (5)", &["1,500 t", "Discount of 5 USD/t"], "deal -5 1500 -"),
        ("sold 500t kamoa at 58", &["A brand"], "deal 58 500 -"),
        ("Brimley Trading bid 54", &["Brimley Trading"], "bid 54 - Brimley Trading"),
        ("sold 500t at 58 Norvik Trader A", &["Trader A"], "deal 58 500 Trader A"),
    ] {
        assert_eq!(said(answered(&reader, line, answers).ready().unwrap()[0]), meant, "{line}");
    }
}

#[test]
fn a_part_points_to_its_words_and_offers_other_readings() {
    let (reader, line) = (reader_in(&office(), COPPER), "Norvig sold ５００t at 58 for April, buyer keen");
    let found = reader.read(line, &Choices::default()).found.remove(0);
    assert_eq!(
        found.read_back(),
        "Deal · premium of 58 USD/t · 500 t · delivery 1 April 2026 · seller Norvik Mining AS · Norvik Mining AS · now · note: buyer keen"
    );
    let part = |field| found.parts.iter().find(|part| part.topic == Topic::Field(field)).unwrap();
    assert_eq!(&line[part(Field::Volume).span.clone().unwrap()], "５００t");
    let mut choices = Choices::default();
    choices.make(0, part(Field::Price).others[0].clone());
    assert_eq!(said(&reader.read(line, &choices).found[0]), "deal -58 500 Norvik Mining AS");
}

#[test]
fn a_line_for_another_price_offers_to_go_there() {
    let read = answered(
        &reader_in(&office(), "MB-AL-0004"),
        "sold 500t DUP at 250",
        &["P1020A, duty-unpaid Rotterdam"],
    );
    assert_eq!(read.ready().unwrap()[0].session.as_ref().unwrap().0.code.as_str(), "MB-AL-0346");
}

#[test]
fn a_line_for_any_price_goes_to_the_one_that_it_names() {
    let reader = office().desk.reader("2026-03-10".parse().unwrap()).unwrap();
    let sessions = |line: &str| {
        let read = reader.read(&format!("{line} 10:15"), &Choices::default());
        let session =
            |found: &Found| found.session.as_ref().map(|(rules, date)| format!("{} {date}", rules.code));
        read.ready().map(|all| all.into_iter().filter_map(session).collect::<Vec<_>>().join(", "))
    };
    for (line, wanted) in [
        ("vega rme sold 1kt at 1392", "ICIS-RME 2026-03-12"),
        ("fame 0 bid 1295, fame -10 offer 1355", "ICIS-FAME0 2026-03-12, ICIS-FAME-10 2026-03-12"),
        ("fame 0 midwest bid 4.5", "ICIS-FAME0-MIDWEST 2026-03-12"),
        ("billet offered 520 ddp Italy", "MB-AL-0300 2026-03-10"),
        ("sold 500t ER at 58", "MB-CU-0403 2026-03-10"),
        ("平水铜 成交 500吨 升水60", "SMM-CU1 2026-03-10"),
        ("mb-al-0316 bid 380", "MB-AL-0316 2026-03-10"),
    ] {
        assert_eq!(sessions(line).as_deref(), Ok(wanted), "{line}");
    }
    assert!(sessions("sold 500t at 58").unwrap_err().cause().contains("Which price"));
    assert!(sessions("billet bid 500").unwrap_err().cause().contains("More than one price"));
}

#[test]
fn a_firm_is_known_by_its_short_name_its_people_and_a_slip_but_not_by_a_likeness() {
    let firms = Firms::new(office().desk.sources().unwrap().firms.values());
    for text in [
        "brimley",
        "Brimley Metals",
        "Brimley Metals Ltd.",
        "Brimly Metals",
        "Voss, Ana",
        "07700 900123",
        "tom@brimley.example",
    ] {
        assert_eq!(firms.resolve(text), Some(name("Brimley Metals Ltd")), "{text}");
    }
    for text in ["Trader B", "Metals", "Brimley Mining", "Norvik Mining Ltd", "Vera", "华南铜业"] {
        assert_eq!(firms.resolve(text), None, "{text}");
    }
}

#[test]
fn a_german_or_nordic_name_is_known_with_its_letters_spelt_out_or_not() {
    let names = [
        "Ölmühle Lüneberg GmbH",
        "Suedoel Wasser AG",
        "Bjørnå Næring AS",
        "Groß Metall",
        "Müller KG",
        "Mueller KG",
        "Bär AG",
    ];
    let office = office();
    office.desk.import_sources(&office.reporter, names.map(|firm| Source::new(name(firm))).into()).unwrap();
    let firms = Firms::new(office.desk.sources().unwrap().firms.values());
    let reader = reader_in(&office, COPPER);
    for (text, firm) in [
        ("Oelmuehle", 0),
        ("OELMUEHLE LUENEBERG GMBH", 0),
        ("oelmühle lueneberg", 0),
        ("südöl wasser", 1),
        ("Bjoernaa Naering", 2),
        ("Gross Metall", 3),
        ("Groß", 3),
        ("Müller", 4),
        ("Mueller", 5),
        ("Baer", 6),
    ] {
        assert_eq!(firms.resolve(text), Some(name(names[firm])), "{text}");
        let read = reader.read(&format!("{text} bid 54"), &Choices::default());
        assert_eq!(said(read.ready().unwrap()[0]), format!("bid 54 - {}", names[firm]));
    }
    for text in ["gross", "Bar", "Bar AG", "Oelmuehle Brake", "Baer GmbH"] {
        assert_eq!(firms.resolve(text), None, "{text}");
    }
    assert_eq!(complete("bid 54 oelm", firms.names()), Some(format!("bid 54 {}", names[0])));
}

#[test]
fn a_question_between_firms_gives_their_names_as_they_are() {
    let office = office();
    office.desk.import_sources(&office.reporter, vec![Source::new(name("Brimley and Sons"))]).unwrap();
    let read = reader_in(&office, COPPER).read("Brimley bid 54", &Choices::default());
    let cause = read.question().unwrap().1.error.cause();
    assert!(cause.ends_with("Brimley and Sons or Brimley Metals Ltd."), "{cause}");
}

#[test]
fn a_chinese_firm_is_known_without_its_city_and_its_trade() {
    let firms = Firms::new(&[Source::new(name("上海金澜铜业有限公司"))]);
    for text in ["金澜", "金澜铜业", "上海金澜铜业"] {
        assert_eq!(firms.resolve(text), Some(name("上海金澜铜业有限公司")), "{text}");
    }
    assert_eq!(firms.resolve("上海铜业"), None);
}

#[test]
fn a_bare_volume_takes_the_measure_of_the_session() {
    let (office, id) = (office(), session("GENERIC-VWAP", "2026-03-12"));
    for line in ["sold 720 MWh at 27.55", "sold 2,400 MWh at 27.625", "sold 1200 at 27.40"] {
        let read = office.desk.reader_in(&id).unwrap().read(line, &Choices::default());
        office.desk.add_found(&office.reporter, &read.found).unwrap();
    }
    let view = office.view(&id);
    assert_eq!(view.session.sheet.entries[2].point.volume.unwrap().to_string(), "1,200 MWh");
    // (720 x 27.55 + 2,400 x 27.625 + 1,200 x 27.40) / 4,320.
    assert_eq!(view.assessment.price.range().unwrap().low(), Decimal::new(2755, 2));
}

#[test]
fn a_line_for_a_session_that_closed_early_is_not_called_late() {
    let office = Office::at("2026-03-10T15:10:00Z");
    let today = crate::rules::work::Work::on(&office, COPPER, "2026-03-10").with(&["deal 55"]).published();
    office.set_clock("2026-03-10T15:45:00Z");
    let read = office.desk.reader_in(&today.id).unwrap().read("sold 500t at 58", &Choices::default());
    let doubts = office.desk.foresee(&read.ready().unwrap()).doubts;
    assert_eq!(doubts, ["10 March 2026 is closed, so this goes to its next session"]);
}

#[test]
fn a_limit_is_asked_about_and_a_grade_goes_by_its_chinese_name() {
    let reader = reader_in(&office(), COPPER);
    let read = |line| reader.read(line, &Choices::default());
    assert!(read("Ana needs 400t, won't go above 300").question().is_some());
    assert_eq!(read("贴水5出了200吨湿法铜").found[0].point.grade, Some(name("SX-EW")));
}

#[test]
fn cash_is_a_way_to_pay_unless_the_price_is_measured_from_it() {
    let reader = reader_in(&office(), "MB-AL-0004");
    for (line, payment) in
        [("sold at 328 over cash", None), ("sold at cash +328", None), ("sold at 328 cash", Some("cash"))]
    {
        let read = reader.read(line, &Choices::default());
        let found = read.ready().unwrap()[0];
        assert_eq!(
            (said(found).as_str(), &found.point.payment),
            ("deal 328 - -", &payment.map(name)),
            "{line}"
        );
    }
}

#[test]
fn lots_and_tons_are_those_of_the_price() {
    let office = office();
    crate::rules::work::create_ours(&office, "GENERIC-VWAP", |rules| {
        rules.unit = "USD/st".parse().ok();
        rules.lot = Volume::new("20".parse().unwrap(), Measure::Tonne).ok();
    });
    let reader = reader_in(&office, "OURS");
    for (line, volume) in
        [("sold 3 lots at 410", ("3", Measure::Lot)), ("sold 500 tons at 410", ("500", Measure::ShortTon))]
    {
        let read = reader.read(line, &Choices::default());
        assert_eq!(
            read.ready().unwrap()[0].point.volume,
            Volume::new(volume.0.parse().unwrap(), volume.1).ok()
        );
    }
}
