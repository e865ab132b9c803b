//! Prices, their rules and their published history.

use std::path::Path;
use std::sync::Arc;

use pricedesk_core::desk::Average;
use pricedesk_core::methodology::{self, Methodology};
use pricedesk_core::report;
use pricedesk_core::values::{Calendars, Name, Unit, amount, words};
use pricedesk_core::{Error, Result};
use serde_json::{Value, json};

use super::access::Access;
use super::args::{self, Span, Style};
use super::{output, print};

/// A shipped price by its code, or one from a methodology file.
pub fn without_desk(wanted: &str) -> Result<Methodology> {
    let is_it = |code: &str, price: &Methodology| price.code.as_str().eq_ignore_ascii_case(code.trim());
    if let Some(shipped) = methodology::shipped()?.into_iter().find(|price| is_it(wanted, price)) {
        return Ok(shipped);
    }
    let (path, code) =
        wanted.rsplit_once('#').filter(|_| !Path::new(wanted).exists()).unwrap_or((wanted, ""));
    if !path.contains(['.', '/', '\\']) && !Path::new(path).exists() {
        return Err(Error::new(format!("There is no price {wanted}."), "`pricedesk prices` lists them."));
    }
    let prices = methodology::read_file(path.as_ref())?;
    let chosen = prices.iter().find(|price| is_it(code, price) || (code.is_empty() && prices.len() == 1));
    chosen.cloned().ok_or_else(|| {
        let codes = words::list(prices.iter().map(|price| &price.code));
        Error::new(format!("{path} holds {codes}."), format!("Name one, as in {path}#CODE."))
    })
}

/// From the desk where one is named, so that its own prices and holidays count.
fn find(access: &Access, code: &str) -> Result<(Arc<Methodology>, Arc<Calendars>)> {
    if !access.names_a_desk() {
        return Ok((without_desk(code)?.into(), Calendars::shipped()?.into()));
    }
    let desk = access.open()?;
    Ok((
        desk.methodologies()?.on(&code.parse()?, desk.now().date_naive())?.methodology.clone(),
        desk.calendars()?,
    ))
}

pub fn list(access: &Access, style: Style) -> Result<String> {
    let prices: Vec<Arc<Methodology>> = if access.names_a_desk() {
        let desk = access.open()?;
        desk.methodologies()?.all_on(desk.now().date_naive()).cloned().collect()
    } else {
        methodology::shipped()?.into_iter().map(Arc::new).collect()
    };
    if style.json {
        let price = |rules: &Arc<Methodology>| {
            json!({
                "code": rules.code,
                "name": rules.name,
                "family": rules.family,
                "unit": rules.unit,
                "version": rules.version,
                "grades": rules.grades,
                "market": rules.market(),
                "other_names": rules.product.other_names,
                "specification": rules.product.specification,
            })
        };
        return Ok(prices.iter().map(price).collect::<Value>().to_string());
    }
    let row =
        |rules: &Arc<Methodology>| [rules.code.to_string(), print::shown(rules.unit), rules.name.clone()];
    Ok(print::table(["Code", "Unit", "Name"], prices.iter().map(row)))
}

pub fn calendar(access: &Access, code: &str, span: &Span, style: Style) -> Result<String> {
    let (methodology, calendars) = find(access, code)?;
    let timetable = methodology.timetable(&calendars);
    let dates = timetable.sessions(span.from, span.to)?;
    print::notes([span.to, span.from].into_iter().find_map(|date| timetable.beyond_calendar(date)));
    Ok(if style.json {
        json!(dates).to_string()
    } else {
        dates.iter().map(|date| format!("{}\n", date.format("%F %a"))).collect()
    })
}

pub fn methodology(access: &Access, command: args::Methodology) -> Result<String> {
    match command {
        args::Methodology::Show { code } => {
            let (rules, _) = find(access, &code)?;
            let paragraphs = rules.in_words().into_iter().map(|paragraph| {
                format!("\n{}\n  {}\n", paragraph.heading, paragraph.sentences.join("\n  "))
            });
            Ok(format!(
                "{}: {}, version {}\n{}",
                rules.code,
                rules.name,
                rules.version,
                paragraphs.collect::<String>()
            ))
        }
        args::Methodology::Mends { draft } => mends(access, draft),
        args::Methodology::Export { code, output } => {
            let (rules, _) = find(access, &code)?;
            output.map_or_else(|| rules.to_file(), |path| export(access, &rules, &path))
        }
        args::Methodology::Add { file } => {
            let (desk, signer) = access.sign_in()?;
            let prices = methodology::read_file(&file)?;
            let done = format!("Created {}.", words::list(prices.iter().map(|price| &price.code)));
            desk.create_prices(&signer, prices).map(|()| done)
        }
    }
}

fn export(access: &Access, rules: &Methodology, path: &Path) -> Result<String> {
    if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml")) {
        return output::write(path, rules.to_file()?.as_bytes());
    }
    let desk = access.names_a_desk().then(|| access.open()).transpose()?;
    output::save(path, |format| report::export_methodology(rules, desk.as_ref(), format))
}

/// The name that a price, one of its grades or a series is kept under.
pub fn series(access: &Access, name: Name, grade: Option<Name>) -> Result<Name> {
    let Some(grade) = grade else { return Ok(name) };
    let desk = access.open()?;
    desk.methodologies()?.grade_series(&name, &grade, desk.now().date_naive())
}

fn mends(access: &Access, draft: bool) -> Result<String> {
    let desk = access.open()?;
    let mends = desk.methodologies()?.mends(desk.now().date_naive())?;
    if mends.is_empty() {
        return Ok("This desk's rules have every mend, in force or in draft.".into());
    }
    let each = mends
        .iter()
        .map(|mend| format!("{}\n  {}\n", mend.proposal.methodology.code, mend.changes.join("\n  ")));
    let listed: String = each.collect();
    if !draft {
        return Ok(listed);
    }
    let (desk, signer) = access.sign_in()?;
    desk.draft_mends(&signer, &mends)?;
    Ok(format!("{listed}Drafted {}. Another editor approves them.", words::count(mends.len(), "new version")))
}

pub fn history(
    access: &Access,
    name: &Name,
    unit: Option<Unit>,
    output: Option<&Path>,
    style: Style,
) -> Result<String> {
    let desk = access.open()?;
    let series = desk.price_history(name, unit)?;
    if series.without_rate > 0 {
        print::note(format!("Left out for want of a rate: {}.", words::count(series.without_rate, "day")));
    }
    print::notes(desk.disputes_over(name)?);
    if let Some(path) = output {
        return output::save(path, |format| report::export_history(&desk, &series, format));
    }
    let days = series.days.iter();
    if style.json {
        let days = days.map(|day| {
            json!({
                "date": day.date,
                "low": day.range.low(),
                "high": day.range.high(),
                "mid": day.mid,
                "revision": day.revision,
            })
        });
        return Ok(days.collect::<Value>().to_string());
    }
    let rows = days.map(|day| {
        let [low, high, mid] = [day.range.low(), day.range.high(), day.mid].map(amount::show);
        [
            day.date.to_string(),
            low,
            high,
            mid,
            day.released.map_or("imported".into(), |_| day.revision.to_string()),
        ]
    });
    Ok(print::table(["Date", "Low>", "High>", "Mid>", "Revision>"], rows))
}

pub fn average(access: &Access, name: &Name, style: Style) -> Result<String> {
    let months = access.open()?.price_history(name, None)?.months;
    if style.json {
        let month = |average: &Average| {
            json!({
                "month": average.month.to_string(),
                "low": average.low,
                "high": average.high,
                "mid": average.mid,
                "count": average.count,
            })
        };
        return Ok(months.iter().map(month).collect::<Value>().to_string());
    }
    let row = |average: &Average| {
        [
            average.month.to_string(),
            amount::show(average.low),
            amount::show(average.high),
            amount::show(average.mid),
            average.count.to_string(),
        ]
    };
    Ok(print::table(["Month", "Low>", "High>", "Mid>", "Count>"], months.iter().map(row)))
}
