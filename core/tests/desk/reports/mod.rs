//! What leaves the desk: bulletins in every format, their notices, and the audit pack.

mod demo;
mod discretion;
mod formats;
mod notices;
mod pack;
mod truth;

use pricedesk_core::desk::Request;
use pricedesk_core::point::{Decision, Verdict};
use pricedesk_core::report::Bulletin;
use pricedesk_core::session::{Edit, SessionId};

use crate::office::{Office, name, session};

/// The deals kept run from −5 to 4 (mid −0.50); `d` is excluded, and `e` is under the 25 t minimum.
const COPPER: &str = "\
ref,kind,price,volume,time,source,buyer,seller,trade_id,grade,brand,location,note
a,deal,4,500,2026-03-10 10:00,Aldermoor,Quillon,Brackwater,TX-901,er,Zephyrite,Shanghai,=cmd|secret
b,deal,-5,100,2026-03-10 11:00,Brackwater,Quillon,Aldermoor,TX-902,ER,Zephyrite,Shanghai,
c,deal,2,250,2026-03-10 12:00,Corvane,Quillon,Aldermoor,TX-903,SX-EW,Zephyrite,Shanghai,
d,deal,90,100,2026-03-10 13:00,Corvane,Quillon,Aldermoor,TX-904,ER,Zephyrite,Shanghai,
e,deal,3,20,2026-03-10 14:00,Corvane,Quillon,Aldermoor,TX-905,Housegrade,Zephyrite,Shanghai,
";
const RATIONALE: &str = "A favour between friends";

/// A draft that is ready to submit, half an hour after its cut-off.
fn copper() -> (Office, SessionId) {
    let (office, id) = (Office::at("2026-03-10T16:30:00Z"), session("MB-CU-0403", "2026-03-10"));
    office.import(&id, COPPER).unwrap();
    exclude(&office, &id, "d", RATIONALE);
    (office, id)
}

fn exclude(office: &Office, id: &SessionId, reference: &str, rationale: &str) {
    let point = office.view(id).session.sheet.find(&name(reference)).unwrap();
    let decision = Decision::from_text(Verdict::Exclude, rationale);
    office.desk.act(&office.reporter, id, Request::decide([point], Some(&decision))).unwrap();
}

fn comment(office: &Office, id: &SessionId, commentary: &str) {
    office.desk.act(&office.reporter, id, Request::Edit(vec![Edit::Commentary(commentary.into())])).unwrap();
}

fn publish(office: &Office, id: &SessionId) -> Bulletin {
    office.release(id).unwrap();
    Bulletin::of(&office.desk, id, None).unwrap()
}
