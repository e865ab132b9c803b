//! The figures that a public text quotes, and where in a session they could have come from.

use rust_decimal::Decimal;

use super::{Assessment, Inputs, Price, Status};
use crate::point::Point;
use crate::values::{PriceRange, amount};

/// A number after one of these is a price or a move.
pub(super) const BEFORE_A_PRICE: &str = "at to by from up down of";
/// A number before one of these is a volume.
const MEASURES: &str = "t mt ton tons tonne tonnes kt st lt dmt wmt kg lb lbs bbl bu bushels ozt therms mmbtu gj mwh gwh \
                        lot lots";
/// A number before one of these counts something else.
const COUNTED: &str = "% percent day days week weeks month months deal deals am pm \
                       jan january feb february mar march apr april may jun june jul july \
                       aug august sep sept september oct october nov november dec december";

pub(super) fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

pub(super) fn bare(word: &str) -> &str {
    word.trim_matches(|letter: char| ",.;:!?()\"“”".contains(letter))
}

fn levels(range: PriceRange) -> [Decimal; 3] {
    [range.low(), range.high(), range.midpoint()]
}

/// A number in a text that may be a price or a volume.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Quoted {
    number: Decimal,
    reads_as_a_price: bool,
}

impl Quoted {
    pub fn all_in(text: &str) -> Vec<Self> {
        let text = text.to_lowercase().replace(['–', '−'], "-").replace("per cent", "%");
        let words: Vec<_> = text.split_whitespace().map(bare).collect();
        let mut quoted = Vec::new();
        for (at, word) in words.iter().enumerate() {
            let before = at.checked_sub(1).map_or("", |earlier| words[earlier]);
            let after = words.get(at + 1).copied().unwrap_or_default();
            let plain = word.split('/').next().unwrap_or(word).replace(['$', '€', '£', '¥', ','], "");
            let figure = plain.trim_end_matches(char::is_alphabetic);
            let measure = if figure == plain { after } else { &plain[figure.len()..] };
            let is_volume = is_among(measure, MEASURES);
            if !is_volume && (figure != plain || is_among(after, COUNTED)) {
                continue;
            }
            let parts = figure.split('-').filter(|part| !part.is_empty());
            let Ok(numbers) = parts.map(amount::parse).collect::<Result<Vec<_>, _>>() else { continue };
            let reads_as_a_price = !is_volume
                && (word.contains(['$', '€', '£', '¥', '/'])
                    || numbers.len() == 2
                    || is_among(before, BEFORE_A_PRICE));
            let times = if measure == "kt" { Decimal::ONE_THOUSAND } else { Decimal::ONE };
            let numbers = numbers.into_iter().map(|number| number.saturating_mul(times));
            quoted.extend(numbers.map(|number| Self { number, reads_as_a_price }));
        }
        quoted
    }

    /// As its source gave it, which needs no pricing.
    pub fn is_given_in(self, point: &Point) -> bool {
        let mut ranges = [point.price].into_iter().chain(point.volume.map(|volume| volume.amount));
        ranges.any(|range| range.low().abs() == self.number || range.high().abs() == self.number)
    }

    /// `what` is "text" or "commentary".
    pub fn betrayed(self, what: &str) -> String {
        self.in_words(what, "comes only from a point given under an agreement")
    }

    fn in_words(self, what: &str, which: &str) -> String {
        format!("The {what} gives {}, which {which}.", amount::show(self.number))
    }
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

    fn has(&self, figures: &[Decimal], quoted: Quoted) -> bool {
        figures.iter().any(|figure| amount::round(figure.abs(), self.places) == quoted.number)
    }

    pub fn is_confidential(&self, quoted: Quoted) -> bool {
        self.has(&self.confidential, quoted) && !self.has(&self.public, quoted)
    }

    /// It could have come from something that is not confidential.
    pub fn explains(&self, quoted: Quoted) -> bool {
        let open = [&self.public, &self.open_volumes, &self.uncounted];
        !self.is_confidential(quoted) && open.into_iter().any(|figures| self.has(figures, quoted))
    }

    /// The first figure of a text that only a confidential point has.
    pub fn betrayal(&self, text: &str) -> Option<String> {
        let secret = Quoted::all_in(text).into_iter().find(|&quoted| self.is_confidential(quoted))?;
        Some(secret.betrayed("text"))
    }

    /// The first figure of a commentary that is not public.
    pub(super) fn first_stray(&self, commentary: &str) -> Option<String> {
        Quoted::all_in(commentary).into_iter().find_map(|quoted| {
            if self.is_confidential(quoted) {
                return Some(quoted.betrayed("commentary"));
            }
            let which = match self.has(&self.uncounted, quoted) {
                true => "only a point that does not count has",
                false => "is not the price, its move or any point",
            };
            let is_stray = quoted.reads_as_a_price && !self.has(&self.public, quoted);
            is_stray.then(|| quoted.in_words("commentary", which))
        })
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
