//! Every setting of a methodology, as the fields of a form.

use pricedesk_core::methodology::{Calculation, Fault, Frequency, Methodology, Schedule};
use pricedesk_core::point::Quotation;
use pricedesk_core::values::Measure;
use pricedesk_core::{Error, Result};

use crate::window::kit::widgets::complete::List;
use crate::window::kit::widgets::editor::{Access, Editor, Slot, fields};
use crate::window::kit::widgets::typed::{self, Control};

pub const CALCULATION: &str = "Calculation";
pub const CALENDAR: &str = "Calendar";
pub const EFFECTIVE: &str = "Takes effect on";

/// A schedule's one field of its own is its city, which gives its zone.
impl Slot for Schedule {
    fn control(&self) -> Control {
        typed::cities()
    }

    fn text(&self) -> String {
        self.city()
    }

    fn set(&mut self, text: &str) -> Result<()> {
        text.parse().map(|city| self.set_city(&city))
    }
}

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

/// `own` are the fields that only a new price, or only a new version, has.
pub fn editor(rules: Methodology, own: Vec<Access<Methodology>>) -> Editor<Methodology> {
    let price = fields!(Methodology:
        "Unit" => unit,
        "Decimal places" => places,
        "Quoted as" => quoted,
        "Also shown per" => also_per,
        "Volumes are counted in" => particulars.volumes_in,
        "Size of a lot" => lot,
        "Pounds a bushel" => pounds_a_bushel,
        "Density (t/m3)" => density,
        "Low-carbon part also goes to" => splits_to,
        "The price is the low-carbon part" => differential,
        "Grades" => grades,
    );
    let specification = fields!(Methodology:
        "Market" => product.market,
        "Short name" => product.short_name,
        "Quality" => product.specification.quality,
        "Quantity" => product.specification.quantity,
        "Location" => product.specification.location,
        "Timing" => product.specification.timing,
        "Payment" => product.specification.payment,
    );
    let names = fields!(Methodology:
        "Other names for it" => product.other_names,
        "Like products that it is not" => product.sisters,
        "Names of its place" => product.places,
        "Places outside its market" => product.elsewhere,
    );
    let thin_market =
        fields!(Methodology: "Widest bid and offer that can be the price (%)" => particulars.widest_quotes);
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
        "And on" => schedule.also_on,
        "A day in a week that has a session" => schedule.week_of,
        "On a holiday" => schedule.on_holiday,
        "Calendar" => schedule.calendar,
        "City" => schedule,
        "Window opens (empty: at the last cut-off)" => schedule.opens,
        "Cut-off" => schedule.cut_off,
        "Release from" => schedule.release,
        "Sessions skipped" => schedule.skip,
    );
    let screening = fields!(Methodology:
        "Minimum volume" => screen.minimum_tonnes,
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
        "The reference is taken at" => particulars.reference,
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
        "A reporter and an editor alone may publish it" => particulars.two_people,
        "Published with the price" => particulars.disclose,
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
        .section("Price", fields!(Methodology: "Name" => name).into_iter().chain(own).chain(price))
        .section("Specification", specification.into_iter().chain(names))
        .section(CALCULATION, calculation.into_iter().chain(thin_market))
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
        ])
        .control("Volumes are counted in", Control::of(Measure::EVERY).optional("Tonnes, or else the unit's"))
        .only_where(applies)
}

/// A field that the price's other rules leave unused is out of sight.
fn applies(rules: &Methodology, label: &str) -> bool {
    let frequency = rules.schedule.frequency;
    match label {
        "Weekday" | "And on" | "On a holiday" => frequency.is_by_weekday(),
        "A day in a week that has a session" => frequency == Frequency::Fortnightly,
        "Widest bid and offer that can be the price (%)" => {
            matches!(rules.calculation, Calculation::Liquidity(_))
        }
        "The reference is taken at" => rules.normalise.reference.is_some(),
        "Carbon scope" | "Under a carbon limit, a deal with no figure is" => {
            rules.screen.carbon_at_most.is_some()
        }
        "Low-carbon part also goes to" | "The price is the low-carbon part" => {
            rules.quoted == Quotation::Premium || rules.differential || rules.splits_to.is_some()
        }
        "A later delivery is" => rules.screen.delivery_within.is_some(),
        _ => true,
    }
}

/// The field that a setting's fault is marked on, by the setting's key in a methodology file.
pub fn clash(fault: Fault) -> Option<(&'static str, Error)> {
    let label = match fault.key {
        "name" => "Name",
        "places" => "Decimal places",
        "density" => "Density (t/m3)",
        "pounds-a-bushel" => "Pounds a bushel",
        "lot" => "Size of a lot",
        "splits-to" => "Low-carbon part also goes to",
        "grades" => "Grades",
        "schedule.frequency" => "Frequency",
        "schedule.weekday" => "Weekday",
        "schedule.week-of" => "A day in a week that has a session",
        "schedule.opens" => "Window opens (empty: at the last cut-off)",
        "schedule.cut-off" => "Cut-off",
        "schedule.release" => "Release from",
        "screen.minimum-tonnes" => "Minimum volume",
        "screen.carbon-at-most" => "Carbon at most (tCO2e/t)",
        "screen.cargo-sizes" => "Standard cargo sizes",
        "normalise.reference" => "Reference series",
        "normalise.interest" => "Interest (% a year)",
        "normalise.carry-a-day" => "Cost of carry, in the price's unit a day",
        "outliers.percent" => "An outlier is this far from the centre (%)",
        "outliers.floor" => "And at least this far, in the price's unit",
        "particulars.widest-quotes" => "Widest bid and offer that can be the price (%)",
        "particulars.two-people" => "A reporter and an editor alone may publish it",
        "warn.times-usual" => "Warn at this many times the usual move",
        "warn.wide-quote" => "Warn of a quote this many times an outlier's distance",
        "governance.source-yearly-tonnes" => "Tonnes a year asked of a source",
        _ => return None,
    };
    Some((label, Error::new(format!("This must {}.", fault.must), "")))
}
