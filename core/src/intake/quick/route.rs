//! Choosing the price that a clause goes to, and asking where that is not plain.

use std::sync::Arc;

use super::choice::{Choice, Topic};
use super::context::{Reader, Strays};
use super::mention::Mention;
use super::reading::{Outcome, Query};
use crate::Error;
use crate::intake::spelling::text::quoted;
use crate::methodology::Methodology;

/// As many as there are digits to answer with.
const MOST_ANSWERS: usize = 8;

pub(in crate::intake) struct Route {
    /// The likeliest price, whose rules the clause is read by.
    pub rules: Option<Arc<Methodology>>,
    pub outcome: Outcome,
}

impl Reader {
    /// `topic` is what the conversation was about, which counts only where nothing is mentioned.
    pub(in crate::intake) fn route(&self, mention: &Mention, topic: &Mention) -> Route {
        let home = self.home.as_ref().map(|home| &home.rules);
        let is_assumed = !mention.names_a_product() && topic.names_a_product();
        let mention = mention.clone().or(topic);
        let mut fitting = self.catalogue.fitting(&mention, home.map(|rules| &rules.code));
        fitting.sort_by_key(|rules| Some(&rules.code) != self.nearest.as_ref());
        let text = quoted(&mention.text);
        let stay = home.map(|rules| Choice::price(rules));
        let choices = |prices: &[&Arc<Methodology>]| {
            prices.iter().take(MOST_ANSWERS).map(|rules| Choice::price(rules)).collect::<Vec<_>>()
        };
        let query = |cause: String, answers| {
            Query::new(
                Topic::Product,
                Error::new(cause, "Enter it under its own price, or leave the word out."),
                answers,
            )
        };
        let outcome = match (&fitting[..], home) {
            ([only], Some(home)) if only.code == home.code => {
                return Route { rules: Some(home.clone()), outcome: Outcome::Ready };
            }
            ([], None) if !mention.names_a_product() => {
                let error = Error::new("Which price is it for?", "Name the product.");
                Outcome::Asks(Query::new(Topic::Product, error, choices(&self.prices())))
            }
            // A price that is worked out from others is not listed; entering the point says so.
            ([], Some(_)) if !mention.names_a_product() => Outcome::Ready,
            ([], Some(home)) if self.strays == Strays::Ask || is_assumed => {
                let cause = format!("{text} is not this price's product. The session is for {}.", home.name);
                let query = query(cause, stay.into_iter().chain([Choice::leave()]).collect());
                if is_assumed { Outcome::Asks(query) } else { Outcome::NoPoint(query) }
            }
            ([], _) => Outcome::NoPoint(query(
                format!("{text} is no product that this desk prices."),
                choices(&self.prices()),
            )),
            ([_], _) if self.strays == Strays::Follow && !(is_assumed && home.is_some()) => Outcome::Ready,
            ([other], _) => {
                let cause = match is_assumed {
                    true => format!("The talk was of {text}. Is it for {}?", other.name),
                    false => format!("This reads as another product, {}. Does it go there?", other.name),
                };
                Outcome::Asks(query(cause, choices(&fitting).into_iter().chain(stay).collect()))
            }
            (several, _) => {
                let answers = choices(several).into_iter().chain(stay).collect();
                Outcome::Asks(query(
                    format!("Which product is {text}? More than one price goes by it."),
                    answers,
                ))
            }
        };
        Route { rules: fitting.first().copied().or(home).cloned(), outcome }
    }
}
