//! What importing points would do, in a sentence.

use pricedesk_core::desk::{Entered, SessionView};
use pricedesk_core::pricing::{Assessed, Status};
use pricedesk_core::values::{amount, words};

use crate::window::kit::widgets::shown;

/// `view` is the session afterwards, which `held` this many points before.
pub fn outlook(entered: &Entered, view: &SessionView, held: usize) -> String {
    let id = &view.session.id;
    let added = words::count(entered.added.values().sum(), "point");
    let goes_elsewhere = entered.added.keys().any(|to| to != id);
    let spread =
        shown(goes_elsewhere.then(|| format!(" to {}", words::count(entered.added.len(), "session"))));
    let barred = not_counted(view.assessment.points.get(held..).unwrap_or_default());
    let known = shown((entered.known > 0).then(|| format!(" ({} imported before)", entered.known)));
    let price = match view.assessment.price.range() {
        _ if goes_elsewhere && !entered.added.contains_key(id) => "This session gains none.".into(),
        Some(range) => format!("The price would be {}.", view.methodology.show_with_unit(range)),
        None => "There would be no price yet.".into(),
    };
    format!("This adds {added}{spread}{barred}{known}. {price}")
}

/// ", 3 of them ineligible and 1 of them held", or nothing if they all count.
fn not_counted(points: &[Assessed]) -> String {
    let shares = [Status::Ineligible, Status::Held].into_iter().filter_map(|status| {
        let count = points.iter().filter(|point| point.status == status).count();
        (count > 0).then(|| format!("{} of them {}", amount::show(count.into()), words::lower(status)))
    });
    Some(words::list(shares)).filter(|all| !all.is_empty()).map(|all| format!(", {all}")).unwrap_or_default()
}
