//! Another price than the suggested one: its levels, and its grades.

use pricedesk_core::point::Ground;
use pricedesk_core::pricing::Nudge;
use rust_decimal::dec;

use crate::shorthand::range;
use crate::support::*;

#[test]
fn an_end_steps_through_the_counted_and_previous_levels_and_stops_at_the_other() {
    let points = ["deal 52", "deal 58", "indication 54-61", "deal 57, volume=5", "offer 400"];
    let preview = COPPER.after("50..60").preview(&points).unwrap();
    let levels = preview.inputs().levels(&preview.inputs().assess());
    // The small deal is ineligible, and the offer is an outlier that nobody has decided on.
    assert_eq!(levels.rising(), [dec!(50), dec!(52), dec!(54), dec!(58), dec!(60), dec!(61)]);
    for (from, nudge, to) in [
        ("52..58", Nudge::LowDown, "50..58"),
        ("50..58", Nudge::LowDown, "50..58"),
        ("52..58", Nudge::HighUp, "52..60"),
        ("52..58", Nudge::HighDown, "52..54"),
        ("58..58", Nudge::LowUp, "58..58"),
        ("58..58", Nudge::HighDown, "58..58"),
    ] {
        assert_eq!(levels.nudge(range(from), nudge), range(to), "{from} {nudge:?}");
    }
}

#[test]
fn a_single_number_stays_one() {
    let preview = VWAP.preview(&["deal 100, volume=10", "deal 104, volume=10"]).unwrap();
    let levels = preview.inputs().levels(&preview.inputs().assess());
    assert_eq!(levels.nudge(range("102"), Nudge::HighUp), range("104"));
    assert_eq!(levels.stretch(dec!(102), dec!(100)), range("100"));
}

#[test]
fn grades_are_fitted_to_a_chosen_headline() {
    let points = ["deal 55, grade=ER", "deal 62, grade=ER", "deal 48, grade=SX-EW", "deal 51, grade=SX-EW"];
    let preview = COPPER.after("45..60 ER=52..60 SX-EW=45..50").preview(&points).unwrap();
    let (inputs, assessment) = (preview.inputs(), preview.inputs().assess());
    for (headline, grades) in [
        ("48..66", "ER 55–66"),
        ("50..58", "ER 55–58, SX-EW 50–51"),
        ("56..60", "ER 56–60, SX-EW 56"),
        ("45..60", "ER 52–60, SX-EW 45–50"),
    ] {
        let set = inputs.setting(&assessment, range(headline), Ground::LateMove, "");
        assert_eq!(set.headline_over(inputs.methodology, &assessment.suggestion), Ok(range(headline)));
        let typed =
            Vec::from_iter(set.grades.iter().map(|(grade, range)| format!("{grade} {}", range.trimmed())));
        assert_eq!(typed.join(", "), grades);
    }
}
