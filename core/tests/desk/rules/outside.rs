//! Which day's reference a point takes, and the warning when that is too old.

use super::work::*;

const LME_TERMS: &str = "channel=platform, buyer=A, seller=X, basis=outright";

#[test]
fn a_point_takes_the_reference_of_its_own_day_or_the_latest_before_it() {
    let office = office();
    enter_series(
        &office,
        "lme-copper-cash",
        &[("2026-06-01", "9000"), ("2026-06-12", "9400"), ("2026-06-29", "9800")],
    );
    let june = Work::on(&office, "LME-CU", "2026-06-30");
    let terms = format!("{SUSTAINABLE}, {LME_TERMS}");
    // The 13th is a Saturday, so Friday's is the right one.
    june.enter(&terms, &["deal 9840, time=2026-06-29 10:00", "deal 9440, time=2026-06-13 10:00"]).unwrap();
    assert_eq!((june.price(), june.warns("stale-reference")), ("40 blend".into(), false));
    june.enter(&terms, &["deal 9440, time=2026-06-15 10:00"]).unwrap();
    assert_eq!((june.price(), june.warns("stale-reference")), ("40 blend".into(), true));
}

#[test]
fn rosario_takes_the_days_settlement_and_europe_the_weeks_mean() {
    let office = Office::at("2026-03-11T12:00:00Z");
    enter_series(&office, "cme-soybean-oil", &[("2026-03-09", "51"), ("2026-03-10", "54")]);
    let rosario = Work::on(&office, "ICIS-SME-ROSARIO", "2026-03-12");
    // 0.52 / 0.00045359237.
    let rosario = rosario.with(&["deal -2, unit=USc/lb, basis=premium, volume=5000, time=2026-03-10 15:00"]);
    assert_eq!(rosario.price(), "1,146.4 deals");

    enter_series(&office, "ice-gasoil", &[("2026-03-06", "700"), ("2026-03-10", "710")]);
    let rme =
        Work::on(&office, "ICIS-RME", "2026-03-12").with(&["deal 600, basis=premium, time=2026-03-10 15:00"]);
    assert_eq!((rme.price(), rme.warns("stale-reference")), ("1,305 deals".into(), true));
    // Monday's was the only day past that it lacked: today's and tomorrow's are still to come.
    enter_series(&office, "ice-gasoil", &[("2026-03-09", "720")]);
    assert_eq!((rme.price(), rme.warns("stale-reference")), ("1,310 deals".into(), false));
}

#[test]
fn an_old_rate_is_warned_of_only_if_a_retained_point_uses_it() {
    let office = office();
    enter_series(&office, "EUR/USD", &[("2026-03-06", "1.1")]);
    let today = Work::on(&office, COPPER, "2026-03-10").with(&["deal 55", "deal 50, unit=EUR/t, volume=5"]);
    assert!(!today.warns("stale-reference"));
    let today = today.with(&["deal 50, unit=EUR/t"]);
    assert!(today.warns("stale-reference"));
    enter_series(&office, "EUR/USD", &[("2026-03-10", "1.1")]);
    assert!(!today.warns("stale-reference"));
}

#[test]
fn a_formula_is_warned_of_a_term_whose_newer_session_is_unpublished() {
    let office = office();
    enter_series(&office, "MB-AL-0381", &[("2026-02-06", "5")]);
    enter_series(&office, "MB-AL-0346", &[("2026-03-05", "300"), ("2026-03-10", "300")]);
    // March's differential was due on the 6th.
    let [before, after] = ["2026-03-05", "2026-03-10"].map(|date| Work::on(&office, "MB-AL-0377", date));
    assert_eq!([before.warns("stale-reference"), after.warns("stale-reference")], [false, true]);
    assert_says(after.view().explanation(), "(MB-AL-0346: 300.00 on 10 Mar; MB-AL-0381");
}
