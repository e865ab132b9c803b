//! Every setting of a methodology, as the fields of a form.

use pricedesk_core::methodology::{Calculation, Methodology};

use crate::window::kit::widgets::complete::List;
use crate::window::kit::widgets::form::{Access, Editor, fields};

pub const CALCULATION: &str = "Calculation";

/// Fields of one kind of calculation; under any other kind they are left out.
macro_rules! of_calculation {
    ($($kind:ident { $($label:literal => $part:ident $([$index:literal])?),+ })+) => {{
        let all: Vec<Access<Methodology>> = vec![$($(
            ($label, |rules| match &mut rules.calculation {
                Calculation::$kind(rule) => Some(&mut rule.$part $([$index])?),
                _ => None,
            })
        ),+),+];
        all
    }};
}

/// `first` are the fields that only a new price, or only a new version, has.
pub fn editor(rules: Methodology, first: Vec<Access<Methodology>>) -> Editor<Methodology> {
    let price = fields!(Methodology:
        "Name" => name,
        "Takes effect on" => effective,
        "Unit" => unit,
        "Decimal places" => places,
        "Quoted as" => quoted,
        "Also shown per" => also_per,
        "Density (t/m3)" => density,
        "Low-carbon part also goes to" => splits_to,
        "The price is the low-carbon part" => differential,
        "Grades" => grades,
    );
    let calculation = of_calculation! {
        DealRange {
            "Bids, offers and indications may move the deals' range" => moves,
            "Publish a range for each grade" => by_grade
        }
        Ends {
            "Grade of the low end" => low_grade,
            "Grade of the high end" => high_grade
        }
        Liquidity {
            "Deals for a liquid market" => liquid_deals,
            "Follows this price when silent" => related
        }
        Blend {
            "Least deals" => least_deals,
            "Least tonnes" => least_tonnes,
            "Least buyers" => least_buyers,
            "Least sellers" => least_sellers,
            "Platform weight (%)" => platform_weight,
            "Category 1 weight (%)" => weights[0],
            "Category 2 weight (%)" => weights[1],
            "Category 3 weight (%)" => weights[2],
            "Sources for category 3" => least_sources
        }
        Contract {
            "Pairs that must agree" => least_pairs,
            "Reported on" => reported_on
        }
        Formula {
            "Terms" => terms,
            "Constant" => constant
        }
    };
    let schedule = fields!(Methodology:
        "Frequency" => schedule.frequency,
        "Weekday" => schedule.weekday,
        "Calendar" => schedule.calendar,
        "Time zone" => schedule.zone,
        "Window opens (empty: at the last cut-off)" => schedule.opens,
        "Cut-off" => schedule.cut_off,
        "Release from" => schedule.release,
        "City shown beside times" => schedule.city,
        "Sessions skipped" => schedule.skip,
    );
    let screening = fields!(Methodology:
        "Minimum (t)" => screen.minimum_tonnes,
        "Base location" => screen.base_location,
        "Delivery within" => screen.delivery_within,
        "A later delivery is" => screen.later_delivery,
        "Long-term deals" => screen.long_term,
        "Look back (working days)" => screen.look_back_days,
        "Carbon at most (tCO2e/t)" => screen.carbon_at_most,
        "Carbon scope" => screen.carbon_scope,
        "Under a carbon limit, a deal with no figure is" => screen.carbon_unknown,
        "Assurance at least" => screen.assurance_at_least,
        "Required fields" => screen.required,
        "Standard cargo sizes" => screen.cargo_sizes,
        "Firm quotes only" => screen.firm_quotes_only,
        "LME-listed brands only" => screen.listed_brands_only,
        "Late points move to the next session" => screen.late_points_move_on,
    );
    let normalisation = fields!(Methodology:
        "Freight" => normalise.freight,
        "Regional premiums" => normalise.regional_premium,
        "Duty" => normalise.duty,
        "Logistics" => normalise.logistics,
        "Days of credit" => normalise.credit_days,
        "Reference series" => normalise.reference,
        "Standard days of credit" => normalise.standard_credit_days,
        "Interest (% a year)" => normalise.interest,
        "Standard delivery (days)" => normalise.standard_delivery_days,
        "Cost of carry, in the price's unit a day" => normalise.carry_a_day,
    );
    let ranking = fields!(Methodology:
        "Confidence floor" => rank.floor,
        "Order of quotes" => rank.quotes,
        "An outlier is this far from the centre (%)" => outliers.percent,
        "And at least this far, in the price's unit" => outliers.floor,
        "Warn at this many times the usual move" => warn.times_usual,
        "Warn of a quote this many times an outlier's distance" => warn.wide_quote,
        "Channels that verify" => rank.verified_channels,
    );
    let governance = fields!(Methodology:
        "Notice of a material change" => governance.notice,
        "Review every" => governance.review_every,
        "Last reviewed on" => governance.reviewed,
        "Days open to objection" => governance.objection_days,
        "Late after (minutes)" => governance.late_after_minutes,
        "Tonnes a year asked of a source" => governance.source_yearly_tonnes,
        "Trading history asked of a trader" => governance.trader_history,
        "Listed warehouses" => governance.warehouses,
        "No other price may be set" => governance.mechanical,
        "Allow non-market adjustments" => governance.non_market_adjustments,
    );
    Editor::new(rules)
        .section("Price", first.into_iter().chain(price))
        .section(CALCULATION, calculation)
        .section("Schedule", schedule)
        .section("Screening", screening)
        .section("Normalisation", normalisation)
        .section("Ranking", ranking)
        .section("Oversight", governance)
        .completing(&[
            ("Low-carbon part also goes to", List::Prices),
            ("Follows this price when silent", List::Prices),
            ("Terms", List::Series),
            ("Reference series", List::Series),
            ("Time zone", List::Zones),
        ])
}
