//! What the registers of sources, brands and holidays do to a session.

use pricedesk_core::desk::TrailQuery;
use pricedesk_core::point::{Answer, Assurance, Brand, Confidence, Passport, Source, Standing};
use pricedesk_core::register::{CalendarChange, SourceChange};
use pricedesk_core::values::CalendarId;
use rust_decimal::dec;

use super::work::*;

fn register(office: &Office, change: SourceChange) {
    office.desk.change_sources(&office.editor, change).unwrap();
}

#[test]
fn a_sources_standing_decides_whether_and_how_far_its_points_count() {
    let office = office();
    let firm = |firm, standing| Source { standing, ..Source::new(name(firm)) };
    let firms =
        vec![firm("A", Standing::Probation), firm("B", Standing::Suspended), firm("C", Standing::Warned)];
    register(&office, SourceChange::Sources(firms));
    let points = ["deal 55, source=a", "deal 56, source=B", "deal 57, source=C", "deal 58, source=D"];
    let today = Work::on(&office, COPPER, "2026-03-10").with(&points);
    assert_eq!(today.fates(), ["held probation", "ineligible suspended", "retained", "retained"]);
    assert_eq!([0, 2].map(|at| today.view().assessment.points[at].confidence), [Confidence::Low; 2]);
    assert!(today.warns("unregistered-source"));

    register(&office, SourceChange::Sources(vec![firm("E", Standing::Approved)]));
    assert_eq!(today.fates()[3], "held unregistered");
}

#[test]
fn a_deal_between_firms_that_the_register_links_is_ineligible_either_way_round() {
    let office = office();
    register(
        &office,
        SourceChange::Sources(vec![Source { affiliates: vec![name("B")], ..Source::new(name("A")) }]),
    );
    let points = ["deal 55, buyer=A, seller=b", "deal 55, buyer=B, seller=A", "deal 55, buyer=A, seller=C"];
    let fates = Work::on(&office, COPPER, "2026-03-10").with(&points).fates();
    assert_eq!(fates, ["ineligible affiliate", "ineligible affiliate", "retained"]);
}

#[test]
fn a_brand_gives_each_price_its_own_carbon_figure_and_its_commitment_lapses_after_a_year() {
    let office = office();
    let brand = Brand {
        carbon_scope_1_2: Some(dec!(4.5)),
        carbon_cradle_to_gate: Some(dec!(3.5)),
        assurance: Some(Assurance::Commitment),
        committed: Some(day("2025-03-31")),
        lme_listed: Some(Answer::Yes),
        passport: Some(Passport::Producer),
        ..Brand::new(name("Fjord"))
    };
    register(&office, SourceChange::Brands(vec![brand]));
    let fates = |code, date| Work::on(&office, code, date).with(&["deal 20, brand=FJORD"]).fates();
    assert_eq!(fates("MB-AL-0381", "2026-03-06"), ["ineligible carbon"]);
    assert_eq!(fates("LME-ZN", "2026-03-31"), ["retained"]);
    assert_eq!(fates("LME-ZN", "2026-04-30"), ["ineligible assurance"]);
}

#[test]
fn a_sudden_holiday_hands_its_window_to_the_next_session() {
    let office = office();
    let tuesday = Work::on(&office, COPPER, "2026-03-10").with(&["deal 55, time=2026-03-09 10:00"]);
    assert_eq!(tuesday.fates(), ["ineligible before-window"]);
    let (calendar, date) = (CalendarId::EnglandAndWales, day("2026-03-09"));
    let holiday = CalendarChange::Holiday { calendar, date, name: "Day of mourning".into() };
    assert_refused(office.desk.change_calendar(&office.reporter, holiday.clone()), "Only an editor");
    office.desk.change_calendar(&office.editor, holiday).unwrap();
    assert_eq!(tuesday.fates(), ["retained"]);
    assert_refused(office.desk.session(&session(COPPER, "2026-03-09")), "Day of mourning");
}

#[test]
fn past_its_calendars_last_year_a_price_runs_on_weekdays_and_says_so() {
    let office = office();
    let new_year = Work::on(&office, "SMM-CU1", "2027-01-01");
    assert!(new_year.warns("calendar-ended"));
    assert_refused(office.desk.session(&session("SMM-CU1", "2027-01-02")), "no session");
    let complete = CalendarChange::Complete { calendar: CalendarId::ShanghaiExchange, year: 2027 };
    office.desk.change_calendar(&office.editor, complete).unwrap();
    assert!(!new_year.warns("calendar-ended"));
}

#[test]
fn a_list_imported_again_stores_only_what_has_changed() {
    let office = office();
    let (desk, editor) = (&office.desk, &office.editor);
    let firms = ["A", "B", "C"].map(|firm| Source::new(name(firm)));
    let brands = vec![Brand::new(name("Fjord"))];
    let import = |firms: &[Source]| {
        let before = desk.edition().unwrap();
        desk.import_sources(editor, firms.to_vec()).unwrap();
        desk.import_brands(editor, brands.clone()).unwrap();
        desk.edition().unwrap() - before
    };
    assert_eq!([import(&firms), import(&firms)], [2, 0]);

    let [a, b, c] = firms;
    assert_eq!(import(&[a, Source { note: "Moved to Geneva".into(), ..b }, c]), 1);
    let latest = desk.trail(&TrailQuery { words: String::new(), session: None, most: 1 }).unwrap();
    assert_eq!(latest[0].deed, "registered B as approved");
    assert_eq!(desk.sources().unwrap().firms[&name("B")].note, "Moved to Geneva");
    // This connection changed its register step by step, and a new one folds it afresh.
    assert_eq!(desk.sources(), desk.reopen().unwrap().sources());
}
