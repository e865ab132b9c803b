//! `session`: one pricing session, from import to publication.

use pricedesk_core::desk::{Desk, Request, Spread};
use pricedesk_core::intake::Choices;
use pricedesk_core::point::{Decision, Ground, Verdict};
use pricedesk_core::pricing::SetPrice;
use pricedesk_core::report::Bulletin;
use pricedesk_core::session::{Correction, Duty, Edit, SessionId};
use pricedesk_core::values::{Name, PriceCode, words};
use pricedesk_core::{Progress, Result, Signer};

use super::access::Access;
use super::args::{self, OnPoint, Session, Style, TableFile, Which};
use super::output;
use super::print::{self, Priced};

pub fn session(access: &Access, command: Session) -> Result<String> {
    let act = |session: Which, request| act(access, &session.id(), request);
    let perform = |session, duty| act(session, Request::Perform { duty, seen: None });
    let edit = |edit| Request::Edit(vec![edit]);
    match command {
        Session::Import { session, table, by_time } => import(access, &session.id(), &table, by_time),
        Session::Add { session, line } => add(access, &session.id(), &line),
        Session::Show { session, style } => show(access, &session.id(), style),
        Session::Report { session, revision, output } => {
            output::publish(&[Bulletin::of(&access.open()?, &session.id(), revision)?], output.as_deref())
        }
        Session::Retain(point) => decide(access, &point, Verdict::Retain, edit),
        Session::Exclude(point) => decide(access, &point, Verdict::Exclude, edit),
        Session::Settle { point, verdict } => {
            decide(access, &point, verdict, |edit| Request::Settle { edit, reason: point.why.reason.clone() })
        }
        Session::Cancel(point) => leave_out(access, &point, Ground::Cancelled),
        Session::Strike(point) => leave_out(access, &point, Ground::EnteredInError),
        Session::Move { session, reference, to } => move_point(access, &session.id(), &reference, &to),
        Session::Set { why, range } => {
            act(why.session, edit(Edit::Price(Some(set_price(&range, &why.reason)?))))
        }
        Session::Commentary { session, text } => act(session, edit(Edit::Commentary(text))),
        Session::Undo(session) => act(session, Request::Undo),
        Session::Submit(session) => act(session, Request::Submit),
        Session::Approve(session) => perform(session, Duty::Approve),
        Session::SignOff(session) => perform(session, Duty::SignOff),
        Session::Publish(session) => perform(session, Duty::Publish),
        Session::Confirm(session) => perform(session, Duty::Confirm),
        Session::Return(why) => act(why.session, Request::Return(why.reason)),
        Session::Withhold(why) => act(why.session, Request::Withhold(why.reason)),
        Session::Delay(why) => act(why.session, Request::Delay(why.reason)),
        Session::Correct { why, ground } => {
            act(why.session, Request::Correct(Correction { ground, notice: why.reason }))
        }
        Session::Exception(why) => change(access, &why.session.id(), |desk, signer, id| {
            desk.sign_off_as_exception(signer, id, None, &why.reason)
        }),
        Session::TakeOver(why) => {
            change(access, &why.session.id(), |desk, signer, id| desk.take_over(signer, id, &why.reason))
        }
        Session::Close { why, at, on } => {
            let (desk, signer) = access.sign_in()?;
            let id = why.session.id();
            desk.close_session_at(&signer, &id, on.unwrap_or(id.date).and_time(at), &why.reason)
        }
        Session::Reschedule { why, to } => {
            let (desk, signer) = access.sign_in()?;
            desk.move_session(&signer, &why.session.id(), to, &why.reason)
        }
    }
}

/// Signs in, does the `work`, and says where the session then stands.
fn change(
    access: &Access,
    id: &SessionId,
    work: impl FnOnce(&Desk, &Signer, &SessionId) -> Result<()>,
) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    work(&desk, &signer, id)?;
    Ok(standing(&desk, id))
}

fn act(access: &Access, id: &SessionId, request: Request) -> Result<String> {
    change(access, id, |desk, signer, id| {
        if request == Request::Submit {
            print::notes(desk.session(id)?.too_early(desk.now()));
        }
        let publishes = matches!(request, Request::Perform { duty: Duty::Publish, .. });
        super::exchange::in_step(desk, signer, publishes, || desk.act(signer, id, request))
    })
}

fn import(access: &Access, id: &SessionId, table: &TableFile, by_time: bool) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    let (original, rows) =
        table.read(|table, options, progress| desk.read_points(id, table, options, progress))?;
    let spread = if by_time { Spread::ByTime } else { Spread::OneSession };
    let entered = desk.import_points(&signer, id, rows, spread, &original, &Progress::default())?;
    Ok(format!("{entered}\n{}", standing(&desk, id)))
}

fn move_point(access: &Access, id: &SessionId, reference: &Name, to: &PriceCode) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    let point = desk.unpriced(id)?.sheet.find(reference)?;
    let entered = desk.move_points(&signer, id, &[point], to)?;
    Ok(format!("{entered}\n{}", standing(&desk, id)))
}

fn show(access: &Access, id: &SessionId, style: Style) -> Result<String> {
    let view = access.open()?.session(id)?;
    let session = &view.session;
    for conflict in session.sheet.conflicts() {
        print::note(format!("In conflict: {}.", words::lower(conflict.subject)));
    }
    print::notes(session.route_conflict());
    for (by, deed) in session.not_included() {
        print::note(format!("Not included: {} {deed}.", by.author));
    }
    print::notes(&view.cautions);
    let priced = Priced {
        inputs: view.inputs(),
        assessment: &view.assessment,
        explanation: view.explanation(),
        state: Some(session.state()),
        with_points: true,
    };
    Ok(priced.show(style))
}

fn decide(
    access: &Access,
    point: &OnPoint,
    verdict: Verdict,
    request: impl FnOnce(Edit) -> Request,
) -> Result<String> {
    let decision = Some(Decision::from_text(verdict, &point.why.reason));
    change(access, &point.why.session.id(), |desk, signer, id| {
        let found = desk.unpriced(id)?.sheet.find(&point.reference)?;
        desk.act(signer, id, request(Edit::Decide { id: found, decision }))
    })
}

fn leave_out(access: &Access, point: &OnPoint, ground: Ground) -> Result<String> {
    let decision = Decision::excluding(ground, &point.why.reason);
    change(access, &point.why.session.id(), |desk, signer, id| {
        let found = desk.unpriced(id)?.sheet.find(&point.reference)?;
        desk.act(signer, id, Request::decide([found], Some(&decision)))
    })
}

fn add(access: &Access, id: &SessionId, line: &str) -> Result<String> {
    let (desk, signer) = access.sign_in()?;
    let read = desk.reader_in(id)?.read(line, &Choices::default());
    let found = read.ready()?;
    let entered =
        desk.add_points(&signer, id, found.iter().map(|found| found.point.clone().into()).collect())?;
    for reason in read.passed_over() {
        print::note(format!("Passed over. {}", reason.cause()));
    }
    let read_back: String = found.iter().map(|found| found.read_back() + "\n").collect();
    Ok(format!("{read_back}{entered}\n{}", standing(&desk, id)))
}

fn set_price(ranges: &[String], reason: &str) -> Result<SetPrice> {
    let (ground, note) = Ground::read(reason, Ground::FOR_A_PRICE);
    let mut price = SetPrice { headline: None, grades: Default::default(), ground, note };
    for text in ranges {
        match args::graded_range(text)? {
            (Some(grade), range) => price.grades.insert(grade, range),
            (None, range) => price.headline.replace(range),
        };
    }
    Ok(price)
}

/// Where the session now stands, in a line or two. The action is on disk, so nothing here may fail it.
fn standing(desk: &Desk, id: &SessionId) -> String {
    let view = match desk.session(id) {
        Ok(view) => view,
        Err(error) => return format!("That is done, but {id} cannot be shown. {error}"),
    };
    let price = view
        .assessment
        .price
        .range()
        .filter(|_| view.session.withheld().is_none())
        .map_or("no price".into(), |range| view.methodology.show_with_unit(range));
    let blockers = view.blockers.iter().map(|blocker| format!("\n{}", pricedesk_core::Error::from(blocker)));
    let warnings = view.assessment.warnings.iter().map(|warning| format!("\nWarning: {}", warning.text));
    let cautions = view.cautions.iter().map(|caution| format!("\nWarning: {caution}"));
    let notes: String = blockers.chain(warnings).chain(cautions).collect();
    format!("{id}: {price}, {}.{notes}", words::lower(view.session.state()))
}
