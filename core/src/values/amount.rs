//! Exact decimal amounts: the one place where they are bounded, rounded and written out.

use rust_decimal::{Decimal, RoundingStrategy, dec};

use crate::error::require;
use crate::{Error, Result};

/// Twelve digits before the point leave room to add and multiply without overflow.
const LIMIT: Decimal = dec!(1_000_000_000_000);

/// The most decimal places an input may have.
pub(crate) const MOST_PLACES: u32 = 15;

/// Reads a plain number such as `-12.5`: no exponent, grouping or unit.
pub fn parse(text: &str) -> Result<Decimal> {
    let text = text.trim();
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let plain = whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit());
    let not_a_number = || Error::new(format!("\"{text}\" is not a number."), "Write it like 55 or -12.5.");
    if !plain || whole.len() + fraction.len() == 0 {
        return Err(not_a_number());
    }
    require!(
        whole.trim_start_matches('0').len() <= 12,
        "\"{text}\" has more than 12 digits before the decimal point.",
        "Check the figure and its unit."
    );
    require!(
        fraction.trim_end_matches('0').len() <= MOST_PLACES as usize,
        "\"{text}\" has more than {MOST_PLACES} decimal places.",
        "Round it."
    );
    text.parse::<Decimal>().map(|value| value.normalize()).map_err(|_| not_a_number())
}

/// The value, if it is within the limit on every amount.
pub(crate) fn bounded(value: Decimal) -> Option<Decimal> {
    // Few amounts have more digits in all than the limit, and counting is quicker than comparing.
    (value.mantissa().abs() < LIMIT.mantissa() || value.abs() < LIMIT).then_some(value)
}

/// Rounds half away from zero; the result always shows `places` decimals.
pub fn round(value: Decimal, places: u32) -> Decimal {
    // A division cut at 28 digits can leave a true tie a hair short; the guard digits restore it.
    let settled = value.round_dp(MOST_PLACES + 1);
    let mut rounded = settled.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero);
    rounded.rescale(places);
    if rounded.is_zero() {
        rounded.set_sign_positive(true);
    }
    rounded
}

/// For people: thousands grouped, a true minus sign, and the decimals the value carries.
pub fn show(value: Decimal) -> String {
    let plain = value.abs().to_string();
    let (whole, fraction) = plain.split_at(plain.find('.').unwrap_or(plain.len()));
    let mut shown = String::from(if value < Decimal::ZERO { "−" } else { "" });
    for (index, digit) in whole.chars().enumerate() {
        if index > 0 && (whole.len() - index) % 3 == 0 {
            shown.push(',');
        }
        shown.push(digit);
    }
    shown + fraction
}

/// As [`show`], to at most four decimals and without trailing zeros.
pub fn show_short(value: Decimal) -> String {
    show(round(value, 4).normalize())
}

/// As [`show_short`], with a sign on positive values too.
pub fn show_signed(value: Decimal) -> String {
    format!("{}{}", if value > Decimal::ZERO { "+" } else { "" }, show_short(value))
}

/// `part` as a whole percentage of `total`.
pub(crate) fn percent(part: impl Into<Decimal>, total: impl Into<Decimal>) -> Decimal {
    round(part.into().checked_div(total.into()).unwrap_or_default().saturating_mul(dec!(100)), 0)
}

/// Each count as a whole percentage of their sum. They add up to 100: the largest remainders round up.
pub(crate) fn shares(counts: &[usize]) -> Vec<usize> {
    let total = counts.iter().sum::<usize>().max(1);
    let mut shares: Vec<_> = counts.iter().map(|count| count * 100 / total).collect();
    let mut by_remainder: Vec<_> = (0..counts.len()).filter(|&at| counts[at] > 0).collect();
    by_remainder.sort_by_key(|&at| std::cmp::Reverse(counts[at] * 100 % total));
    let short = 100 - shares.iter().sum::<usize>();
    for at in by_remainder.into_iter().take(short) {
        shares[at] += 1;
    }
    shares
}

pub fn mean(values: impl IntoIterator<Item = Decimal>) -> Option<Decimal> {
    let (sum, count) = values.into_iter().fold((Decimal::ZERO, 0u64), |(sum, n), value| (sum + value, n + 1));
    sum.checked_div(count.into())
}

/// The mean of `(value, weight)` pairs, dividing last; `None` if the weights sum to zero.
pub(crate) fn weighted_mean(pairs: impl Iterator<Item = (Decimal, Decimal)> + Clone) -> Option<Decimal> {
    let add = |sum: Decimal, value: Decimal, weight| sum.checked_add(value.checked_mul(weight)?);
    let (sum, total) =
        pairs.clone().fold((Some(Decimal::ZERO), Decimal::ZERO), |(sum, total), (value, weight)| {
            (sum.and_then(|sum| add(sum, value, weight)), total + weight)
        });
    match sum {
        Some(sum) => sum.checked_div(total),
        // Only near the limits on price and volume together; dividing first always fits.
        None => { pairs }
            .try_fold(Decimal::ZERO, |sum, (value, weight)| add(sum, value, weight.checked_div(total)?)),
    }
}

pub(crate) fn median(mut values: Vec<Decimal>) -> Option<Decimal> {
    let count = values.len();
    let middle = count.checked_sub(1)? / 2;
    let (_, &mut lower, above) = values.select_nth_unstable(middle);
    match above.iter().min() {
        Some(upper) if count.is_multiple_of(2) => Some((lower + upper) / Decimal::TWO),
        _ => Some(lower),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ties_round_away_from_zero() {
        assert_eq!(round(dec!(22.625), 2).to_string(), "22.63");
        assert_eq!(round(dec!(-1.005), 2).to_string(), "-1.01");
        assert_eq!(round(dec!(-0.001), 2).to_string(), "0.00");
    }

    #[test]
    fn a_tie_reached_through_thirds_is_still_a_tie() {
        // 0.3 x 100.15 / 3 is exactly 10.015.
        assert_eq!(round(dec!(100.15) / dec!(3) * dec!(0.3), 2), dec!(10.02));
    }

    #[test]
    fn only_plain_bounded_numbers_are_read() {
        assert_eq!(parse(" +55.50 "), Ok(dec!(55.5)));
        for text in ["", "-", ".", "1e5", "1_000", "5S", "1.2.3", "1000000000000", "0.0000000000000001"] {
            assert!(parse(text).is_err(), "{text}");
        }
    }

    #[test]
    fn the_largest_prices_and_volumes_still_average() {
        let most = dec!(999_999_999_999);
        let mean = weighted_mean(std::iter::repeat_n((most, most), 100_000));
        assert_eq!(mean.map(|value| round(value, 2)), Some(most));
    }

    #[test]
    fn shares_add_up_to_a_hundred() {
        assert_eq!(shares(&[1, 1, 1]), [34, 33, 33]);
        // 12.5, 12.5, 37.5 and 37.5 would round to 102.
        assert_eq!(shares(&[1, 1, 3, 3]), [13, 13, 37, 37]);
    }

    #[test]
    fn thousands_are_grouped() {
        assert_eq!(show(dec!(-1234567.50)), "−1,234,567.50");
        assert_eq!(show_signed(dec!(3.00)), "+3");
    }
}
