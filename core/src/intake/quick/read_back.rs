//! A point said back in words, so that a misreading shows before it is entered.

use std::cmp::Ordering;

use rust_decimal::Decimal;

use super::setting::Setting;
use crate::methodology::Methodology;
use crate::point::{Answer, Field, Point, Quotation};
use crate::values::{Instant, PriceRange, amount, words};

/// The words for each field that the point has, in the order that they are said.
pub(super) fn fields(point: &Point, setting: &Setting) -> Vec<(Field, String)> {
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
    let rules = setting.methodology;
    let terms = [
        (Field::Kind, Some(point.kind.to_string())),
        (Field::Price, Some(price(point, rules) + &against(point, rules).unwrap_or_default())),
        (Field::LowCarbon, low_carbon),
        (Field::Volume, labelled("", point.volume)),
        (Field::Grade, labelled("", point.grade.as_ref())),
        (Field::Brand, labelled("brand ", point.brand.as_ref())),
        (Field::Carbon, point.carbon.map(|carbon| format!("{carbon} tCO2e/t"))),
        (Field::Location, labelled("in ", point.location.as_ref())),
        (Field::Delivery, labelled("delivery ", point.delivery.map(words::date))),
        (Field::Payment, labelled("payment ", point.payment.as_ref())),
        (Field::Firm, either(point.firm, "firm")),
        (Field::Verified, either(point.verified, "verified")),
    ];
    let telling = [
        (Field::Seller, labelled("seller ", point.seller.as_ref())),
        (Field::Buyer, labelled("buyer ", point.buyer.as_ref())),
        (Field::Source, labelled("", point.source.as_ref())),
        (Field::Channel, labelled("by ", point.channel.map(words::lower))),
        (Field::Time, time(point.time)),
        (Field::Received, labelled("received ", time(point.received))),
        (Field::Until, labelled("until ", time(point.until))),
        (Field::Note, labelled("note: ", point.note.as_ref())),
    ];
    let flags = point.flags.iter().map(|flag| (Field::Flags, Some(words::lower(flag))));
    let all = terms.into_iter().chain(flags).chain(telling);
    all.filter_map(|(field, text)| Some((field, text?))).collect()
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
    let range = point.price;
    let low = point.price.low();
    let high = point.price.high();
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
