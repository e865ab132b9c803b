//! The market report's margins and type scale.

use crate::report::format::pdf::style::{ACCENT, Colour, Cut, INK, MUTED, NOTICE_EDGE, PAGE_WIDTH, Style};
use crate::report::market::Trend;

pub(super) const LEFT: f32 = 40.0;
pub(super) const RIGHT: f32 = PAGE_WIDTH - LEFT;
pub(super) const WIDTH: f32 = RIGHT - LEFT;
pub(super) const LOGO_WIDTH: f32 = 110.0;
pub(super) const LOGO_HEIGHT: f32 = 42.0;

pub(super) const TINT: Colour = Colour(0xee, 0xf3, 0xf8);
pub(super) const BAND: Colour = Colour(0xd3, 0xe1, 0xf0);

const fn style(cut: Cut, size: f32, leading: f32, colour: Colour) -> Style {
    Style { cut, size, leading, colour }
}

pub(super) const AGENCY: Style = style(Cut::Strong, 16.0, 20.0, ACCENT);
pub(super) const REPORT: Style = style(Cut::Strong, 14.0, 20.0, INK);
pub(super) const DAY: Style = style(Cut::Regular, 9.0, 13.0, MUTED);
pub(super) const HEADING: Style = style(Cut::Strong, 11.0, 15.0, ACCENT);
pub(super) const PROSE: Style = style(Cut::Regular, 8.5, 12.2, INK);
pub(super) const LEAD_IN: Style = style(Cut::Strong, 7.5, 11.0, MUTED);
pub(super) const NOTE: Style = style(Cut::Regular, 8.0, 11.2, INK);
pub(super) const NOTE_TITLE: Style = Style { cut: Cut::Strong, ..NOTE };
pub(super) const CELL: Style = style(Cut::Regular, 8.0, 10.5, INK);
pub(super) const STRONG: Style = Style { cut: Cut::Strong, ..CELL };
pub(super) const FIGURE: Style = Style { cut: Cut::Figures, ..CELL };
pub(super) const PAST: Style = Style { colour: MUTED, ..FIGURE };
pub(super) const QUIET: Style = Style { colour: MUTED, ..CELL };
pub(super) const HEAD: Style = style(Cut::Strong, 6.8, 14.0, MUTED);
pub(super) const FINE: Style = style(Cut::Regular, 6.5, 8.6, MUTED);
pub(super) const STANDING: Style = style(Cut::Strong, 6.5, 8.6, NOTICE_EDGE);
pub(super) const WARNING: Style = style(Cut::Strong, 7.5, 11.0, NOTICE_EDGE);
pub(super) const WORKING: Style = style(Cut::Regular, 7.2, 9.6, INK);
pub(super) const WORKING_TITLE: Style = Style { cut: Cut::Strong, ..WORKING };

/// The sign says it too, so colour is never the only signal.
pub(super) fn change(trend: Trend) -> Style {
    let colour = match trend {
        Trend::Up => Colour(0x15, 0x73, 0x47),
        Trend::Down => Colour(0xb4, 0x23, 0x18),
        Trend::Flat => MUTED,
    };
    Style { colour, ..FIGURE }
}
