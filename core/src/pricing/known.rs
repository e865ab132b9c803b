//! Where in a session a quoted figure could have come from.

use rust_decimal::Decimal;

use super::{Assessment, Inputs, Price, Quoted, Status};
use crate::values::{PriceRange, amount};

fn levels(range: PriceRange) -> [Decimal; 3] {
    [range.low(), range.high(), range.midpoint()]
}

/// The figures of one session that a text might quote.
#[derive(Default)]
pub(crate) struct Known {
    places: u32,
    public: Vec<Decimal>,
    open_volumes: Vec<Decimal>,
    confidential: Vec<Decimal>,
    uncounted: Vec<Decimal>,
}

impl Known {
    /// Of its points alone.
    pub fn of(inputs: Inputs<'_>, assessment: &Assessment) -> Self {
        let is_confidential = inputs.confidentiality();
        let mut known = Self { places: inputs.methodology.mid_places(), ..Self::default() };
        let mut secret_volumes = Vec::new();
        for (entry, point) in inputs.entries.iter().zip(&assessment.points) {
            let (prices, volumes) = match point.status {
                _ if is_confidential(entry) => (&mut known.confidential, &mut secret_volumes),
                Status::Retained => (&mut known.public, &mut known.open_volumes),
                _ => (&mut known.uncounted, &mut known.open_volumes),
            };
            prices.extend(point.value.into_iter().chain([entry.point.price]).flat_map(levels));
            let as_given = entry.point.volume.into_iter().flat_map(|volume| levels(volume.amount));
            volumes.extend(point.volume.into_iter().chain(as_given));
        }
        if known.confidential.is_empty() {
            known.public.extend(assessment.deals.vwap);
        } else {
            secret_volumes.push(assessment.deals.volume);
            secret_volumes.retain(|volume| !known.open_volumes.contains(volume) && !volume.is_zero());
            known.confidential.extend(secret_volumes.into_iter().chain(assessment.deals.vwap));
        }
        known
    }

    pub fn with_prices<'a>(mut self, prices: impl IntoIterator<Item = &'a Price>) -> Self {
        for price in prices {
            let grades = price.grades.iter().map(|(_, figure)| figure.range);
            self.public.extend(price.range().into_iter().chain(grades).flat_map(levels));
        }
        self
    }

    /// With the one before it, and the move between them.
    pub fn with_own_price(mut self, inputs: Inputs<'_>, price: &Price) -> Self {
        self.public.extend(inputs.now_and_before(price).flat_map(|(_, before)| levels(before)));
        self.public.extend(inputs.moves(price).into_iter().flatten());
        self.with_prices([price])
    }

    fn has(&self, figures: &[Decimal], quoted: &Quoted) -> bool {
        figures
            .iter()
            .any(|&figure| quoted.may_be(figure) || quoted.may_be(amount::round(figure, self.places)))
    }

    pub fn is_confidential(&self, quoted: &Quoted) -> bool {
        self.has(&self.confidential, quoted) && !self.has(&self.public, quoted)
    }

    /// It could have come from something that is not confidential.
    pub fn explains(&self, quoted: &Quoted) -> bool {
        let open = [&self.public, &self.open_volumes, &self.uncounted];
        !self.is_confidential(quoted) && open.into_iter().any(|figures| self.has(figures, quoted))
    }

    /// The figures of a text that only confidential points have. `what` is the text's name.
    pub fn betrayal(&self, what: &str, text: &str) -> Option<String> {
        Quoted::betrayal(what, Quoted::all_in(text).iter().filter(|quoted| self.is_confidential(quoted)))
    }

    /// The first price in a commentary that is not public.
    pub(super) fn first_stray(&self, commentary: &str) -> Option<String> {
        let is_stray = |quoted: &Quoted| quoted.reads_as_a_price() && !self.has(&self.public, quoted);
        let stray = Quoted::all_in(commentary).into_iter().find(is_stray)?;
        let which = match self.has(&self.uncounted, &stray) {
            true => "only a point that does not count has",
            false => "is not the price, its move or any point",
        };
        Some(format!("The commentary gives {stray}, which {which}."))
    }
}

impl Inputs<'_> {
    /// For each figure that has a past.
    fn now_and_before(self, price: &Price) -> impl Iterator<Item = (PriceRange, PriceRange)> {
        let headline = price.headline.iter().map(|figure| (None, figure));
        let figures = headline.chain(price.grades.iter().map(|(name, figure)| (Some(name), figure)));
        figures.filter_map(move |(grade, figure)| Some((figure.range, self.past(grade)?.range)))
    }

    /// Of the low, the high and the mid of each figure.
    pub(super) fn moves(self, price: &Price) -> Vec<[Decimal; 3]> {
        let moved = |(now, before): (PriceRange, PriceRange)| {
            [now.low() - before.low(), now.high() - before.high(), now.midpoint() - before.midpoint()]
        };
        self.now_and_before(price).map(moved).collect()
    }
}
