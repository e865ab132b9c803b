//! A methodology in plain words.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::{
    Calculation, Frequency, LongTerm, Methodology, Move, OnHoliday, QuoteOrder, ReferenceDay, Take,
    Treatment, TwoPeople, When,
};
use crate::point::{Assurance, Confidence};
use crate::values::amount::{show_short, show_signed};
use crate::values::{Name, words};

pub struct Paragraph {
    pub heading: &'static str,
    pub sentences: Vec<String>,
}

impl Methodology {
    pub fn in_words(&self) -> Vec<Paragraph> {
        let paragraphs = [
            ("Specification", self.specification()),
            ("When", self.when()),
            ("Which points count", self.screening()),
            ("Normalisation", self.normalisation()),
            ("Ranking and outliers", self.ranking()),
            ("The price", self.method()),
            ("Review and changes", self.oversight()),
            ("Our readings, not the publisher's", self.ours.clone()),
        ];
        let filled = paragraphs.into_iter().filter(|(_, sentences)| !sentences.is_empty());
        filled.map(|(heading, sentences)| Paragraph { heading, sentences }).collect()
    }

    fn specification(&self) -> Vec<String> {
        let terms = self.product.specification.terms();
        let mut said: Vec<_> =
            terms.map(|(heading, text)| format!("{heading}: {}.", text.trim_end_matches('.'))).collect();
        if !self.product.other_names.is_empty() {
            said.push(format!("Sources also call it {}.", words::list(&self.product.other_names)));
        }
        said
    }

    fn when(&self) -> Vec<String> {
        let schedule = &self.schedule;
        let days = words::list(schedule.weekdays().map(words::weekday));
        let holidays = match schedule.holiday_rule() {
            OnHoliday::Keep => "; holidays do not move it",
            OnHoliday::Closest => ", or the closest working day in that month",
            OnHoliday::Before => ", or the working day before a holiday",
            OnHoliday::After => ", or the working day after a holiday",
            OnHoliday::Skip => ", except on a holiday",
        };
        let mut said = vec![match (schedule.frequency, schedule.week_of) {
            (Frequency::Weekly, _) => format!("Every {days}{holidays}."),
            (Frequency::Fortnightly, Some(day)) => {
                format!("Every other {days}, counting from the week of {}{holidays}.", words::date(day))
            }
            (Frequency::FirstWeekday, _) => format!("On the first {days} of the month{holidays}."),
            (other, _) => format!("{other}."),
        }];
        said.extend(
            schedule.calendar.map(|calendar| format!("Working days follow the {calendar} calendar.")),
        );
        let time = |time: chrono::NaiveTime| time.format("%H:%M");
        said.extend(schedule.cut_off.map(|cut_off| {
            let opens = schedule.opens.map_or("the previous cut-off".into(), |opens| time(opens).to_string());
            format!("The window runs from {opens} to {} {}.", time(cut_off), schedule.city())
        }));
        said.extend(
            schedule.release.map(|release| format!("The price may be released from {}.", time(release))),
        );
        if !schedule.skip.is_empty() {
            said.push(format!(
                "There is no session on {}.",
                words::list(schedule.skip.iter().copied().map(words::date))
            ));
        }
        said
    }

    fn screening(&self) -> Vec<String> {
        if !self.calculation.takes_points() {
            return Vec::new();
        }
        let screen = &self.screen;
        let outcome = |treatment: Treatment| words::lower(treatment);
        let measure = self.measure_of_bare_volume(None);
        let listed = |items: Vec<String>| (!items.is_empty()).then(|| words::list(items));
        let sentences = [
            screen.minimum_tonnes.map(|least| format!("The minimum is {} {measure}.", show_short(least))),
            self.particulars.volumes_in.map(|measure| format!("Volumes are counted in {measure}.")),
            listed(screen.cargo_sizes.iter().map(ToString::to_string).collect())
                .map(|sizes| format!("Standard cargoes are {sizes}; another size is held for a decision.")),
            screen.delivery_within.map(|within| {
                format!("Delivery is within {within}; a later one is {}.", outcome(screen.later_delivery))
            }),
            listed(self.grades.iter().map(ToString::to_string).collect())
                .map(|grades| format!("Grades: {grades}.")),
            listed(screen.required.iter().map(words::lower).collect())
                .map(|all| format!("Every point needs {all}.")),
            screen.firm_quotes_only.then(|| "Only firm bids and offers count.".into()),
            (screen.long_term != LongTerm::Counts)
                .then(|| format!("Long-term deals are {}.", words::lower(screen.long_term))),
            (screen.base_location.as_ref())
                .map(|base| format!("A place other than {base} needs a freight entry or an adjustment.")),
            listed(self.product.places.iter().map(ToString::to_string).collect())
                .map(|names| format!("Its place is known as {names}, with or without a delivery term.")),
            listed(self.product.elsewhere.iter().map(ToString::to_string).collect())
                .map(|places| format!("These places are outside its market: {places}.")),
            screen.look_back_days.map(|days| {
                let days = words::count(days.into(), "working day");
                format!(
                    "A deal done up to {days} before the window, and received in it, is held for a decision."
                )
            }),
            screen
                .late_points_move_on
                .then(|| "A point received after the cut-off counts in the next session.".into()),
            screen.carbon_at_most.map(|most| {
                let most = show_short(most);
                let unknown = outcome(screen.carbon_unknown);
                format!(
                    "Carbon is at most {most} tCO2e/t ({}); a deal with no figure is {unknown}.",
                    screen.carbon_scope
                )
            }),
            screen.assurance_at_least.map(|least| match least {
                Assurance::Yes => "The brand needs third-party assurance.".into(),
                Assurance::Commitment => {
                    "The brand needs third-party assurance or a letter of commitment.".into()
                }
                Assurance::No => "The brand's assurance must be stated.".into(),
            }),
            screen
                .listed_brands_only
                .then(|| "The brand is LME-listed, with the producer's own passport.".into()),
            Some(
                "Deals between affiliates or with side terms never count; sleeves and spreads are held."
                    .into(),
            ),
        ];
        sentences.into_iter().flatten().collect()
    }

    fn normalisation(&self) -> Vec<String> {
        let tables = &self.normalise;
        let table = |title: &str, table: &BTreeMap<Name, Decimal>| {
            let rows = table.iter().map(|(place, amount)| format!("{place} {}", show_signed(*amount)));
            (!table.is_empty()).then(|| format!("{title}: {}.", words::list(rows)))
        };
        let sentences = [
            self.density.map(|density| format!("A cubic metre weighs {} t.", show_short(density))),
            self.pounds_a_bushel.map(|pounds| format!("A bushel weighs {} lb.", show_short(pounds))),
            self.lot.map(|lot| format!("A lot is {lot}.")),
            tables.reference.as_ref().map(|over| {
                let taken = match self.particulars.reference {
                    ReferenceDay::OwnDay => "on each point's own day",
                    ReferenceDay::WindowMean => "averaged over the window",
                };
                format!("Premiums are over the series \"{}\" ({}), {taken}.", over.series, over.unit)
            }),
            self.differential.then(|| "A point counts at its low-carbon part.".into()),
            self.splits_to
                .as_ref()
                .map(|code| format!("A low-carbon part is taken off and also goes to {code}.")),
            table("Freight", &tables.freight),
            tables.interest.map(|rate| {
                let rate = show_short(rate);
                let days = tables.standard_credit_days;
                format!(
                    "Credit other than {days} days is valued at {rate}% a year on the cargo's full value."
                )
            }),
            tables.standard_delivery_days.map(|days| match tables.carry_a_day {
                Some(carry) => format!("Delivery is brought to {days} days at {} a day.", show_short(carry)),
                None => format!("Delivery is brought to {days} days once the desk sets a daily carry."),
            }),
            table("Regional premiums", &tables.regional_premium),
            table("Duty", &tables.duty),
            table("Logistics", &tables.logistics),
        ];
        sentences.into_iter().flatten().collect()
    }

    fn ranking(&self) -> Vec<String> {
        if !self.calculation.takes_points() {
            return Vec::new();
        }
        let order = match self.rank.quotes {
            QuoteOrder::TightFirst => {
                "Deals rank first, then tight quotes, heard deals, indications and other quotes."
            }
            QuoteOrder::AllSecond => "Deals rank first, then all quotes, heard deals and indications.",
        };
        let mut said = vec![order.to_owned()];
        if self.rank.floor > Confidence::Low {
            said.push(format!(
                "A point needs {} confidence to set the price.",
                words::lower(self.rank.floor)
            ));
        }
        let percent = show_short(self.outliers.percent);
        let floor = self.outliers.floor;
        let and_floor =
            if floor.is_zero() { String::new() } else { format!(" and more than {}", show_short(floor)) };
        said.push(format!("A point more than {percent}%{and_floor} from the centre needs a decision."));
        said
    }

    /// How the price is worked out, in sentences.
    pub fn method(&self) -> Vec<String> {
        let mut said = vec![match &self.calculation {
            Calculation::DealRange(rule) => format!(
                "The lowest to the highest deal. Without deals the range rolls, unless all the evidence lies outside \
                 it{}; quotes, heard deals and indications then set it.{}",
                if rule.moves == Move::SecondQuietSession { " for a second session" } else { "" },
                if rule.by_grade {
                    " Each grade has its own range, and the headline covers them."
                } else {
                    ""
                },
            ),
            Calculation::Ends(ends) => format!(
                "The low is the lowest verified {} deal, or else the highest bid, or else the highest offer. The high is the highest verified {} \
                 deal, or else the lowest offer. If an end is missing, both roll.",
                ends.low_grade, ends.high_grade
            ),
            Calculation::Liquidity(rule) => format!(
                "The span of the deals when there are {} or more; with fewer, the best bid and offer are taken in. \
                 Failing both, {}indications set it, or it rolls; a lone bid or offer still binds it, \
                 as do a bid and an offer more than {}% apart.",
                rule.liquid_deals,
                rule.related.as_ref().map(|code| format!("it moves as {code} did, or ")).unwrap_or_default(),
                show_short(self.particulars.widest_quotes),
            ),
            Calculation::Blend(rule) => {
                let [first, second, third] = rule.weights.map(show_short);
                format!(
                    "Executed deals set it when there are {}, {}, {} and {} t, platform deals weighing {}%. Otherwise \
                     it is {first}% executed deals, {second}% platform quotes and {third}% other verified evidence.",
                    words::count(rule.least_deals, "deal"),
                    words::count(rule.least_buyers, "buyer"),
                    words::count(rule.least_sellers, "seller"),
                    show_short(rule.least_tonnes),
                    show_short(rule.platform_weight),
                )
            }
            Calculation::Vwap => "The volume-weighted average of the deals. It never rolls.".into(),
            Calculation::SpotClose => {
                "The last deal, moved to a higher bid or lower offer made since and still standing; \
                 without a deal, the best standing bid and offer."
                    .into()
            }
            Calculation::Contract(rule) => format!(
                "The level agreed for the period in verified contracts by {} of parties.",
                words::count(rule.least_pairs, "different pair")
            ),
            Calculation::Posted => "The latest price posted, with its source.".into(),
            Calculation::Formula(formula) => {
                let terms = formula.terms.iter().map(|term| {
                    let when = if term.when == When::Latest { "latest" } else { "same day's" };
                    let take = if term.take == Take::Mid { "mid" } else { "low and high" };
                    format!("{} × the {when} {take} of {}", show_short(term.weight), term.of)
                });
                let constant = Some(formula.constant).filter(|constant| !constant.is_zero()).map(show_short);
                format!("The sum of {}.", words::list(terms.chain(constant)))
            }
        }];
        said.push(format!(
            "It is rounded once, half away from zero, to {}.",
            words::count(self.places as usize, "decimal")
        ));
        said
    }

    fn oversight(&self) -> Vec<String> {
        let rules = &self.governance;
        let sentences = [
            Some(if rules.mechanical {
                "The price cannot be overridden.".into()
            } else {
                "The reporter may set another price, with a reason.".into()
            }),
            Some(match self.particulars.two_people {
                TwoPeople::Never => "Any colleague who had no part in the price reviews it, and an editor who did neither signs it off.",
                TwoPeople::Exception => "Any colleague who had no part in the price reviews it, and an editor signs it off. \
                                         As an exception, with a reason, one editor may do both.",
                TwoPeople::Always => "Any colleague who had no part in the price reviews it, and an editor signs it off. \
                                      One editor may do both.",
            }.into()),
            (self.calculation.takes_points())
                .then(|| format!("Published with the price: {}.", words::lower(self.particulars.disclose))),
            rules
                .objection_days
                .map(|days| format!("It is provisional, and open to objection, for {days} days.")),
            rules.non_market_adjustments.then(|| {
                "A non-market adjustment needs notice four and two weeks ahead, and two weeks apart.".into()
            }),
            rules
                .source_yearly_tonnes
                .map(|least| format!("A source should handle {} t a year.", show_short(least))),
            rules.trader_history.map(|least| format!("A trader should have traded for {least}.")),
            (!rules.warehouses.is_empty())
                .then(|| format!("Warehouses: {}.", words::list(&rules.warehouses))),
            Some(format!("A material change needs {} of notice.", rules.notice)),
            Some(format!("These rules are due for review by {}.", words::date(self.review_due()))),
        ];
        sentences.into_iter().flatten().collect()
    }
}
