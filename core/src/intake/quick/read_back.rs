//! A point said back in words, so that a misreading shows before it is entered.

use std::cmp::Ordering;

use rust_decimal::Decimal;

use super::Setting;
use crate::methodology::Methodology;
use crate::point::{Answer, Point, Quotation};
use crate::values::{Instant, PriceRange, amount, words};

pub(super) fn read_back(point: &Point, setting: &Setting) -> String {
    fn labelled(label: &str, value: Option<impl ToString>) -> Option<String> {
        value.map(|value| format!("{label}{}", value.to_string()))
    }
    let either = |answer: Option<Answer>, yes: &str| {
        answer.map(|answer| if answer == Answer::Yes { yes.to_owned() } else { format!("not {yes}") })
    };
    let time = |instant: Option<Instant>| match instant? {
        instant if instant == setting.now => Some("now".to_owned()),
        instant => Some(setting.methodology.schedule.show(instant)),
    };
    let low_carbon = point.low_carbon.map(|part| match part == point.price {
        true => "all of it low-carbon differential".into(),
        false => format!("including {part} low-carbon"),
    });
    let terms = [
        Some(point.kind.to_string()),
        Some(price(point, setting.methodology) + &against(point, setting.methodology).unwrap_or_default()),
        low_carbon,
        labelled("", point.volume),
        labelled("", point.grade.as_ref()),
        labelled("brand ", point.brand.as_ref()),
        point.carbon.map(|carbon| format!("{carbon} tCO2e/t")),
        labelled("in ", point.location.as_ref()),
        labelled("delivery ", point.delivery.map(words::date)),
        labelled("payment ", point.payment.as_ref()),
        either(point.firm, "firm"),
        either(point.verified, "verified"),
    ];
    let telling = [
        labelled("seller ", point.seller.as_ref()),
        labelled("buyer ", point.buyer.as_ref()),
        labelled("", point.source.as_ref()),
        labelled("by ", point.channel.map(words::lower)),
        time(point.time),
        labelled("received ", time(point.received)),
        labelled("until ", time(point.until)),
        labelled("note: ", point.note.as_ref()),
    ];
    let flags = point.flags.iter().map(|flag| Some(words::lower(flag)));
    terms.into_iter().chain(flags).chain(telling).flatten().collect::<Vec<_>>().join(" · ")
}

/// What a premium is measured from, where the price itself is outright.
fn against(point: &Point, methodology: &Methodology) -> Option<String> {
    let converted = point.basis == Some(Quotation::Premium) && methodology.quoted == Quotation::Outright;
    let reference = methodology.normalise.reference.as_ref().filter(|_| converted)?;
    Some(format!(" against {}", reference.series))
}

/// "premium of 58 USD/t", "discount of 10 to premium of 170 CNY/t", "1,400 USD/t".
pub(super) fn price(point: &Point, methodology: &Methodology) -> String {
    let unit = point.unit.or(methodology.unit).map(|unit| format!(" {unit}")).unwrap_or_default();
    let (range, low, high) = (point.price, point.price.low(), point.price.high());
    let end = |value: Decimal| match value.cmp(&Decimal::ZERO) {
        Ordering::Less => format!("discount of {}", amount::show(-value)),
        Ordering::Equal => "parity".into(),
        Ordering::Greater => format!("premium of {}", amount::show(value)),
    };
    match point.basis.unwrap_or(methodology.quoted) {
        Quotation::Outright if point.basis.is_some() => format!("{range}{unit} outright"),
        Quotation::Outright => format!("{range}{unit}"),
        Quotation::Premium if low > Decimal::ZERO => format!("premium of {range}{unit}"),
        Quotation::Premium if high < Decimal::ZERO => {
            format!("discount of {}{unit}", PriceRange::new(-low, -high))
        }
        Quotation::Premium if range.is_single() => end(low),
        Quotation::Premium if high.is_zero() => format!("{}{unit} to {}", end(low), end(high)),
        Quotation::Premium => format!("{} to {}{unit}", end(low), end(high)),
    }
}
