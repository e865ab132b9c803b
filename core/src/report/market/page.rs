//! The report as HTML. The templates' names end in `.html`, so every value in them is escaped.

use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior};

use super::MarketReport;
use crate::{Error, Result};

const TEMPLATES: [(&str, &str); 4] = [
    ("page.html", include_str!("../../../../assets/report/page.html")),
    ("page.css", include_str!("../../../../assets/report/page.css")),
    ("mail.html", include_str!("../../../../assets/report/mail.html")),
    ("mail.txt", include_str!("../../../../assets/report/mail.txt")),
];

/// One page that needs no other file.
pub(super) fn whole(report: &MarketReport) -> Result<String> {
    render("page.html", report)
}

pub(super) fn render(name: &str, report: &MarketReport) -> Result<String> {
    let render = || {
        let mut templates = Environment::new();
        templates.set_undefined_behavior(UndefinedBehavior::Strict);
        for (name, source) in TEMPLATES {
            templates.add_template(name, source)?;
        }
        templates.get_template(name)?.render(Serde(report))
    };
    render().map_err(|error: minijinja::Error| {
        Error::new(format!("The report could not be made: {error}."), "Save it as a PDF instead.")
    })
}
