//! The lines on show: the day's listings, filtered for one person, under their markets.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Index;
use std::sync::Arc;

use chrono::NaiveDate;
use pricedesk_core::desk::{Errand, Footing, Listing};
use pricedesk_core::session::SessionId;
use pricedesk_core::values::{Name, Unit};

use crate::window::seat::Facts;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filter {
    Mine,
    All,
    NeedsMe,
    Missed,
}

impl Filter {
    const ALL: [Self; 4] = [Self::Mine, Self::All, Self::NeedsMe, Self::Missed];

    pub fn label(self) -> &'static str {
        match self {
            Self::Mine => "Mine",
            Self::All => "All",
            Self::NeedsMe => "Needs me",
            Self::Missed => "Missed",
        }
    }

    pub fn when_empty(self) -> &'static str {
        match self {
            Self::Mine | Self::All => "None of your prices is due",
            Self::NeedsMe => "Nothing is waiting for you",
            Self::Missed => "No price has been missed",
        }
    }

    pub fn next(self) -> Self {
        Self::ALL[(self as usize + 1) % Self::ALL.len()]
    }
}

/// What a session needs of this person.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Pricing,
    Errand(Errand),
}

/// Each number is a place among the listings.
pub enum Line {
    Market(String),
    /// With its unit, where that is not the one in its market's heading.
    Price(usize, Option<Unit>),
    Grade(usize, Name),
}

pub struct Lines {
    pub listings: Arc<Vec<Listing>>,
    /// One for each listing.
    pub needs: Vec<Option<Need>>,
    pub day: NaiveDate,
    pub filter: Filter,
    pub counts: [(Filter, usize); 4],
    lines: Vec<Line>,
    positions: BTreeMap<SessionId, usize>,
}

impl Index<usize> for Lines {
    type Output = Line;

    fn index(&self, at: usize) -> &Line {
        &self.lines[at]
    }
}

impl Lines {
    /// With no filter chosen, a price's reporter starts from their own and everyone else from all.
    pub fn of(listings: Arc<Vec<Listing>>, facts: &Facts, day: NaiveDate, filter: Option<Filter>) -> Self {
        let errands: BTreeMap<_, _> =
            facts.inbox.iter().map(|waiting| (&waiting.appointment.id, waiting.own_errand())).collect();
        let actor = facts.actor.as_ref().ok();
        let need = |listing: &Listing| {
            let has_come = listing.footing == Footing::Begun || listing.id.date <= facts.today();
            let to_price = has_come && actor.is_some_and(|actor| listing.is_to_be_priced_by(actor));
            errands
                .get(&listing.id)
                .copied()
                .flatten()
                .map(Need::Errand)
                .or(to_price.then_some(Need::Pricing))
        };
        let needs: Vec<_> = listings.iter().map(need).collect();

        // Of a run of missed sessions, the latest stands for the rest until they are asked for.
        let mut latest_missed = BTreeMap::new();
        for id in
            listings.iter().filter(|listing| listing.footing == Footing::Missed).map(|listing| &listing.id)
        {
            latest_missed.entry(&id.code).or_insert(id.date);
        }
        let passes = |filter, place: usize| {
            let listing = &listings[place];
            let is_missed = listing.footing == Footing::Missed;
            match filter {
                Filter::Missed => is_missed,
                _ if is_missed && latest_missed.get(&listing.id.code) != Some(&listing.id.date) => false,
                Filter::Mine => {
                    needs[place].is_some() || actor.is_some_and(|actor| listing.belongs_to(&actor.name))
                }
                Filter::All => true,
                Filter::NeedsMe => needs[place].is_some(),
            }
        };
        let places = |filter| (0..listings.len()).filter(|&place| passes(filter, place)).collect::<Vec<_>>();
        let mut reporters = listings.iter().filter_map(|listing| Some(&listing.owners.as_ref()?.reporter));
        let reports = reporters.any(|reporter| actor.is_some_and(|actor| actor.name == *reporter));
        let filter = filter.unwrap_or(if reports { Filter::Mine } else { Filter::All });
        let counts = Filter::ALL.map(|filter| (filter, places(filter).len()));
        let lines = under_their_markets(&listings, &with_their_parents(&listings, &places(filter)));
        let position = |(at, line): (usize, &Line)| match line {
            Line::Price(place, _) => Some((listings[*place].id.clone(), at)),
            _ => None,
        };
        let positions = lines.iter().enumerate().filter_map(position).collect();
        Self { listings, needs, day, filter, counts, lines, positions }
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Whether another filter would show something.
    pub fn has_any(&self) -> bool {
        !self.listings.is_empty()
    }

    /// The prices on show, in order, with what each needs of this person.
    pub fn prices(&self) -> impl Iterator<Item = (&Listing, Option<Need>)> + Clone {
        self.lines.iter().filter_map(|line| match line {
            Line::Price(place, _) => Some((&self.listings[*place], self.needs[*place])),
            _ => None,
        })
    }

    /// The listing whose own line this is.
    pub fn listing_at(&self, at: usize) -> Option<&Listing> {
        self.owner_of(at).filter(|_| matches!(self.lines[at], Line::Price(..)))
    }

    /// The listing that this line, or this grade's line, belongs to.
    pub fn owner_of(&self, at: usize) -> Option<&Listing> {
        match self.lines.get(at)? {
            Line::Price(place, _) | Line::Grade(place, _) => Some(&self.listings[*place]),
            Line::Market(_) => None,
        }
    }

    pub fn position(&self, id: &SessionId) -> Option<usize> {
        self.positions.get(id).copied()
    }

    /// Stops at either end.
    pub fn step(&self, from: Option<&SessionId>, by: isize) -> Option<&Listing> {
        let at = self.prices().position(|(listing, _)| Some(&listing.id) == from);
        let to = at.map_or(0, |at| at.saturating_add_signed(by));
        self.prices().nth(to).or(self.prices().last()).map(|(listing, _)| listing)
    }

    pub fn first_to_do(&self) -> Option<&Listing> {
        self.prices().find(|(_, need)| need.is_some()).or(self.prices().next()).map(|(listing, _)| listing)
    }

    /// `id` may have left the lines on show, as a session that has been dealt with leaves "Needs me".
    pub fn next_to_do(&self, id: &SessionId) -> Option<&Listing> {
        let after = self.listings.iter().position(|listing| listing.id == *id).map_or(0, |place| place + 1);
        let mut places = (after..self.listings.len()).chain(0..after);
        let place = places.find(|&place| self.needs[place].is_some() && self.listings[place].id != *id)?;
        Some(&self.listings[place])
    }

    pub fn with_derived<'a>(&'a self, parent: &'a Listing) -> impl Iterator<Item = &'a Listing> {
        let is_derived = |other: &Listing| {
            other.parent.as_ref() == Some(&parent.id.code) && other.id.date == parent.id.date
        };
        self.prices()
            .map(|(listing, _)| listing)
            .filter(move |other| other.id == parent.id || is_derived(other))
    }
}

/// Indented under another price's line, a derived price would seem to be that one's.
fn with_their_parents(listings: &[Listing], places: &[usize]) -> Vec<usize> {
    let mut all = BTreeSet::from_iter(places.iter().copied());
    for &place in places {
        let Some(parent) = &listings[place].parent else { continue };
        all.extend(listings[..place].iter().rposition(|earlier| earlier.id.code == *parent));
    }
    all.into_iter().collect()
}

fn under_their_markets(listings: &[Listing], places: &[usize]) -> Vec<Line> {
    let mut lines = Vec::new();
    let rules = |place: usize| &listings[place].methodology;
    for market in places.chunk_by(|&one, &other| rules(one).market() == rules(other).market()) {
        let name = rules(market[0]).market();
        let units: Vec<_> = market.iter().filter_map(|&place| rules(place).unit).collect();
        let usual = commonest(&units);
        lines.push(Line::Market(usual.map_or(name.into(), |unit| format!("{name} · {unit}"))));
        for &place in market {
            lines.push(Line::Price(place, rules(place).unit.filter(|&unit| Some(unit) != usual)));
            if listings[place].footing == Footing::Begun {
                lines.extend(
                    rules(place).published_grades().iter().map(|grade| Line::Grade(place, grade.clone())),
                );
            }
        }
    }
    lines
}

/// Of several that are as common, the first.
fn commonest(units: &[Unit]) -> Option<Unit> {
    let mut counts: Vec<(Unit, usize)> = Vec::new();
    for &unit in units {
        match counts.iter_mut().find(|(counted, _)| *counted == unit) {
            Some((_, count)) => *count += 1,
            None => counts.push((unit, 1)),
        }
    }
    counts.into_iter().rev().max_by_key(|&(_, count)| count).map(|(unit, _)| unit)
}
