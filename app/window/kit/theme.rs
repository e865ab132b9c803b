//! Colours, type and spacing, each named by its role.

use egui::{Color32, Context, CornerRadius, FontId, Margin, Shadow, Stroke, TextStyle, Theme, Ui, vec2};

use super::fonts;

pub const SMALL: f32 = 12.0;
pub const BODY: f32 = 13.5;
pub const HEADING: f32 = 18.0;
pub const PRICE: f32 = 34.0;
pub const ROW: f32 = 26.0;
pub const RADIUS: u8 = 6;

/// What a piece of text or a mark means. Colour is never the only signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    #[default]
    Plain,
    Quiet,
    Accent,
    Good,
    Caution,
    Bad,
}

pub struct Colors {
    pub page: Color32,
    pub panel: Color32,
    pub card: Color32,
    pub line: Color32,
    pub border: Color32,
    pub hover: Color32,
    pub selection: Color32,
    pub button: Color32,
    pub on_button: Color32,
    /// For each [`Tone`], its ink and the tint behind it.
    tones: [(Color32, Color32); 6],
}

const fn hex(rgb: u32) -> Color32 {
    Color32::from_rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

const LIGHT: Colors = Colors {
    page: hex(0xFFFFFF),
    panel: hex(0xF5F6F8),
    card: hex(0xFFFFFF),
    line: hex(0xE4E7EB),
    border: hex(0xC9CED6),
    hover: hex(0xEDF0F4),
    selection: hex(0xDCE7FD),
    button: hex(0x2563EB),
    on_button: hex(0xFFFFFF),
    tones: [
        (hex(0x111827), hex(0xE9EBEF)),
        (hex(0x5D6675), hex(0xF3F4F7)),
        (hex(0x1D58D8), hex(0xE6EEFE)),
        (hex(0x0B7261), hex(0xDDF4EC)),
        (hex(0x8F4A0B), hex(0xFEF2CB)),
        (hex(0xB4233C), hex(0xFDE7EA)),
    ],
};

const DARK: Colors = Colors {
    page: hex(0x12151B),
    panel: hex(0x191D25),
    card: hex(0x20252F),
    line: hex(0x2C323E),
    border: hex(0x444C5B),
    hover: hex(0x272D39),
    selection: hex(0x22375F),
    button: hex(0x2F6BEF),
    on_button: hex(0xFFFFFF),
    tones: [
        (hex(0xE8EBF0), hex(0x2E3441)),
        (hex(0x9CA6B6), hex(0x242A35)),
        (hex(0x82ADFF), hex(0x1B2944)),
        (hex(0x55D0B0), hex(0x16352F)),
        (hex(0xF3C56B), hex(0x3B3018)),
        (hex(0xFF8E9E), hex(0x431F27)),
    ],
};

impl Colors {
    pub fn ink(&self, tone: Tone) -> Color32 {
        self.tones[tone as usize].0
    }

    pub fn tint(&self, tone: Tone) -> Color32 {
        self.tones[tone as usize].1
    }
}

pub fn colors(ui: &Ui) -> &'static Colors {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

pub fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

pub fn strong(size: f32) -> FontId {
    FontId::new(size, fonts::strong_family())
}

pub fn install(ctx: &Context) {
    fonts::install(ctx);
    ctx.options_mut(|options| options.fallback_theme = Theme::Light);
    for (theme, colors) in [(Theme::Light, &LIGHT), (Theme::Dark, &DARK)] {
        ctx.style_mut_of(theme, |style| dress(style, colors));
    }
}

fn dress(style: &mut egui::Style, colors: &Colors) {
    style.text_styles = [
        (TextStyle::Small, regular(SMALL)),
        (TextStyle::Body, regular(BODY)),
        (TextStyle::Button, regular(BODY)),
        (TextStyle::Monospace, regular(BODY)),
        (TextStyle::Heading, strong(HEADING)),
    ]
    .into();
    style.animation_time = 0.0;
    style.scroll_animation = egui::style::ScrollAnimation::none();
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.3;

    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(8.0, 6.0);
    spacing.button_padding = vec2(10.0, 5.0);
    spacing.interact_size = vec2(24.0, 18.0);
    spacing.menu_margin = Margin::same(6);
    spacing.icon_width = 16.0;
    spacing.icon_spacing = 6.0;
    spacing.tooltip_width = 380.0;
    spacing.combo_height = 320.0;
    spacing.scroll = egui::style::ScrollStyle {
        bar_width: 7.0,
        floating_width: 4.0,

        dormant_handle_opacity: 0.25,
        active_handle_opacity: 0.35,
        interact_handle_opacity: 0.6,
        foreground_color: true,
        ..egui::style::ScrollStyle::floating()
    };

    let visuals = &mut style.visuals;
    let ink = colors.ink(Tone::Plain);
    let shadow = Shadow { offset: [0, 6], blur: 24, spread: 0, color: Color32::from_black_alpha(45) };
    visuals.panel_fill = colors.page;
    visuals.window_fill = colors.card;
    visuals.extreme_bg_color = colors.page;
    visuals.window_shadow = shadow;
    visuals.popup_shadow = shadow;
    visuals.window_corner_radius = CornerRadius::same(10);
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.window_stroke = Stroke::new(1.0, colors.line);
    visuals.weak_text_color = Some(colors.ink(Tone::Quiet));
    visuals.hyperlink_color = colors.ink(Tone::Accent);
    visuals.selection.bg_fill = colors.selection;
    visuals.selection.stroke = Stroke::new(1.0, colors.ink(Tone::Accent));
    // A blinking cursor would keep an idle window repainting.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke = Stroke::new(1.5, colors.ink(Tone::Accent));
    let widgets = &mut visuals.widgets;
    for (widget, fill, border) in [
        (&mut widgets.noninteractive, colors.card, colors.line),
        (&mut widgets.inactive, colors.card, colors.border),
        (&mut widgets.hovered, colors.hover, colors.ink(Tone::Quiet)),
        (&mut widgets.active, colors.selection, colors.ink(Tone::Accent)),
        (&mut widgets.open, colors.hover, colors.border),
    ] {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.expansion = 0.0;
        widget.bg_stroke = Stroke::new(1.0, border);
        widget.fg_stroke = Stroke::new(1.3, ink);
        widget.corner_radius = CornerRadius::same(RADIUS);
    }
}
