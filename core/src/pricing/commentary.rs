//! Checks on the text that a reporter writes for publication.

use rust_decimal::Decimal;

use super::{Assessment, Inputs, Price, Status};
use crate::values::{Name, PriceRange, amount};

const UP: &str = "up rose rise rises risen higher gained firmed firmer climbed increased jumped";
const DOWN: &str = "down fell fall falls fallen lower dropped eased softened softer slipped declined";
const STEADY: &str = "unchanged steady flat stable";

/// What a commentary calls its own price.
const THE_PRICE: &str = "price prices premium premiums differential differentials assessment range level levels \
                         value values market mid midpoint end it they";
/// Before one of those, these leave it this price; any other word makes it another's, as in "gasoil prices".
const QUALIFIERS: &str = "the a our this spot physical daily weekly monthly today today's overall also low high top \
                          bottom assessed published";
/// These begin a clause that may be about something else.
const JOINTS: &str = "and as while whilst but because after although though despite amid with on when whereas since \
                      which that following";
const NEGATIONS: &str =
    "not no never hardly if unless could may might would will should expect expects expected";

/// A number after one of these is a price or a move.
const BEFORE_A_PRICE: &str = "at to by from up down of";
/// A number before one of these is a volume.
const MEASURES: &str = "t mt ton tons tonne tonnes kt st lt dmt wmt kg lb lbs bbl bu bushels ozt therms mmbtu gj mwh gwh \
                        lot lots";
/// A number before one of these counts something else.
const COUNTED: &str = "% percent day days week weeks month months deal deals am pm \
                       jan january feb february mar march apr april may jun june jul july \
                       aug august sep sept september oct october nov november dec december";

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// The first of `names` that `text` contains as whole words.
pub(crate) fn first_named<'a>(text: &str, names: impl IntoIterator<Item = &'a Name>) -> Option<&'a Name> {
    let squeeze = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let text = squeeze(&text.to_lowercase());
    // Chinese runs its words together, so only Latin letters and digits can extend a name.
    let joins = |letter: Option<char>| letter.is_some_and(|letter| letter.is_ascii_alphanumeric());
    names.into_iter().filter(|_| !text.is_empty()).find(|name| {
        let name = squeeze(&name.folded());
        // A firm known by one letter cannot be told from the article.
        name.len() > 1
            && text.match_indices(&name).any(|(at, _)| {
                let extended_left = joins(text[..at].chars().next_back()) && joins(name.chars().next());
                let extended_right =
                    joins(text[at + name.len()..].chars().next()) && joins(name.chars().next_back());
                !extended_left && !extended_right
            })
    })
}

/// A direction word or a figure in the commentary that the price does not bear out, or that is not public.
pub(super) fn contradiction(inputs: Inputs<'_>, assessment: &Assessment) -> Option<String> {
    let text = simplified(&inputs.judgements.commentary);
    if text.trim().is_empty() {
        return None;
    }
    let price = &assessment.price;
    let figures = price.headline.iter().map(|figure| (None, figure));
    let figures = figures.chain(price.grades.iter().map(|(name, figure)| (Some(name), figure)));
    let ranges: Vec<_> =
        figures.map(|(grade, figure)| (figure.range, inputs.past(grade).map(|past| past.range))).collect();
    let moves: Vec<_> = (ranges.iter())
        .filter_map(|&(now, before)| Some((now, before?)))
        .map(|(now, before)| {
            [now.low() - before.low(), now.high() - before.high(), now.midpoint() - before.midpoint()]
        })
        .collect();
    wrong_direction(inputs, &text, &moves).or_else(|| {
        let mut known = Known::of_points(inputs, assessment);
        let prices = ranges.iter().flat_map(|&(now, before)| [Some(now), before]).flatten();
        known.public.extend(prices.flat_map(levels).chain(moves.iter().flatten().copied()));
        stray_figures(&text, &known, inputs.methodology.mid_places())
            .first()
            .map(|stray| stray.in_words("commentary"))
    })
}

impl Inputs<'_> {
    /// A figure that only a confidential point has, in a text about several `prices`.
    pub(crate) fn betrayal(self, assessment: &Assessment, text: &str, prices: &[&Price]) -> Option<String> {
        let mut known = Known::of_points(self, assessment);
        for price in prices {
            let grades = price.grades.iter().map(|(_, figure)| figure.range);
            known.public.extend(price.range().into_iter().chain(grades).flat_map(levels));
        }
        let strays = stray_figures(&simplified(text), &known, self.methodology.mid_places());
        strays
            .iter()
            .find(|stray| matches!(stray, Stray::Confidential(_)))
            .map(|stray| stray.in_words("text"))
    }
}

fn simplified(text: &str) -> String {
    text.to_lowercase().replace(['–', '−'], "-").replace("per cent", "%")
}

fn bare(word: &str) -> &str {
    word.trim_matches(|letter: char| ",.;:!?()\"“”".contains(letter))
}

fn levels(range: PriceRange) -> [Decimal; 3] {
    [range.low(), range.high(), range.midpoint()]
}

fn wrong_direction(inputs: Inputs<'_>, text: &str, moves: &[[Decimal; 3]]) -> Option<String> {
    let any_end = |test: fn(&Decimal) -> bool| moves.iter().flatten().any(test);
    let claims = [
        (UP, any_end(|moved| *moved > Decimal::ZERO), "no end of the price rose"),
        (DOWN, any_end(|moved| *moved < Decimal::ZERO), "no end of the price fell"),
        (STEADY, moves.iter().any(|moved| moved.iter().all(Decimal::is_zero)), "the price moved"),
    ];
    let said = said_of_the_price(inputs, text);
    claims.into_iter().filter(|&(_, borne_out, _)| !borne_out && !moves.is_empty()).find_map(
        |(claim, _, truth)| {
            let word = said.iter().find(|word| is_among(word, claim))?;
            Some(format!("The commentary says \"{word}\", but {truth}."))
        },
    )
}

/// The words of the clauses whose subject is this price, and not stocks, demand or another market.
fn said_of_the_price<'t>(inputs: Inputs<'_>, text: &'t str) -> Vec<&'t str> {
    let methodology = inputs.methodology;
    let grades = methodology.grades.iter().map(Name::as_str);
    let own_name =
        [methodology.name.as_str()].into_iter().chain(grades).collect::<Vec<_>>().join(" ").to_lowercase();
    let is_own = |word: &str| own_name.split_whitespace().any(|own| bare(own) == word);
    let is_direction = |word: &str| [UP, DOWN, STEADY].iter().any(|list| is_among(word, list));
    let mut said = Vec::new();
    let words: Vec<_> = text.split_whitespace().collect();
    for phrase in words.split_inclusive(|word| word.ends_with([',', '.', ';', ':', '!', '?'])) {
        let phrase: Vec<_> = phrase.iter().copied().map(bare).collect();
        for (place, clause) in phrase.split(|word| is_among(word, JOINTS)).enumerate() {
            let Some(at) = clause.iter().position(|word| is_direction(word)) else { continue };
            let (before, after) = (&clause[..at], clause.get(at + 1).copied());
            let leads_up = |word: &&str| is_among(word, QUALIFIERS) || is_own(word);
            let subject = before.iter().position(|word| !leads_up(word) || is_among(word, THE_PRICE));
            let is_subject = match subject {
                Some(subject) => is_among(before[subject], THE_PRICE),
                // "RME fell", "Higher premiums", "Unchanged."; but not "lower stocks".
                None if before.iter().any(|word| is_own(word)) => true,
                None => after
                    .map_or(place == 0, |noun| is_among(noun, THE_PRICE) || is_among(noun, BEFORE_A_PRICE)),
            };
            if is_subject && !before.iter().any(|word| is_among(word, NEGATIONS)) {
                said.push(clause[at]);
            }
        }
    }
    said
}

/// The figures that a commentary might quote.
#[derive(Default)]
struct Known {
    public: Vec<Decimal>,
    confidential: Vec<Decimal>,
    uncounted: Vec<Decimal>,
}

impl Known {
    fn of_points(inputs: Inputs<'_>, assessment: &Assessment) -> Self {
        let is_confidential = inputs.confidentiality();
        let mut known = Self::default();
        let mut open_volumes = Vec::new();
        let mut secret_volumes = Vec::new();
        for (entry, point) in inputs.entries.iter().zip(&assessment.points) {
            let (prices, volumes) = match point.status {
                _ if is_confidential(entry) => (&mut known.confidential, &mut secret_volumes),
                Status::Retained => (&mut known.public, &mut open_volumes),
                _ => (&mut known.uncounted, &mut open_volumes),
            };
            prices.extend(point.value.into_iter().chain([entry.point.price]).flat_map(levels));
            let as_given = entry.point.volume.into_iter().flat_map(|volume| levels(volume.amount));
            volumes.extend(point.volume.into_iter().chain(as_given));
        }
        if known.confidential.is_empty() {
            known.public.extend(assessment.deals.vwap);
        } else {
            secret_volumes.push(assessment.deals.volume);
            secret_volumes.retain(|volume| !open_volumes.contains(volume) && !volume.is_zero());
            known.confidential.extend(secret_volumes.into_iter().chain(assessment.deals.vwap));
        }
        known
    }
}

/// A figure in a commentary that is not public.
enum Stray {
    Confidential(Decimal),
    Uncounted(Decimal),
    Unknown(Decimal),
}

impl Stray {
    fn in_words(&self, text: &str) -> String {
        let (number, what) = match *self {
            Self::Confidential(number) => (number, "comes only from a point given under an agreement"),
            Self::Uncounted(number) => (number, "only a point that does not count has"),
            Self::Unknown(number) => (number, "is not the price, its move or any point"),
        };
        format!("The {text} gives {}, which {what}.", amount::show(number))
    }
}

fn stray_figures(text: &str, known: &Known, places: u32) -> Vec<Stray> {
    let has = |figures: &[Decimal], number| {
        figures.iter().any(|figure| amount::round(figure.abs(), places) == number)
    };
    let words: Vec<_> = text.split_whitespace().map(bare).collect();
    let mut strays = Vec::new();
    for (at, word) in words.iter().enumerate() {
        let before = at.checked_sub(1).map_or("", |earlier| words[earlier]);
        let after = words.get(at + 1).copied().unwrap_or_default();
        let plain = word.split('/').next().unwrap_or(word).replace(['$', '€', '£', '¥', ','], "");
        let figure = plain.trim_end_matches(char::is_alphabetic);
        let measure = if figure == plain { after } else { &plain[figure.len()..] };
        let is_volume = is_among(measure, MEASURES);
        if figure != plain && !is_volume {
            continue;
        }
        let numbers = figure.split('-').filter(|part| !part.is_empty()).map(|part| amount::parse(part).ok());
        let Some(numbers) = numbers.collect::<Option<Vec<_>>>() else { continue };
        let counts_something = is_volume || is_among(after, COUNTED);
        let is_price = !counts_something
            && (word.contains(['$', '€', '£', '¥', '/'])
                || numbers.len() == 2
                || is_among(before, BEFORE_A_PRICE));
        let times = if measure == "kt" { Decimal::ONE_THOUSAND } else { Decimal::ONE };
        let numbers = numbers.into_iter().map(|number| number.saturating_mul(times));
        for number in numbers.filter(|&number| !has(&known.public, number)) {
            if (is_volume || !counts_something) && has(&known.confidential, number) {
                strays.push(Stray::Confidential(number));
            } else if is_price && has(&known.uncounted, number) {
                strays.push(Stray::Uncounted(number));
            } else if is_price {
                strays.push(Stray::Unknown(number));
            }
        }
    }
    strays
}
