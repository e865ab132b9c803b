//! The window's fonts. What Inter lacks comes from the system's, then from the emoji font here, and failing
//! both is drawn as a small ring.

use std::sync::Arc;

use egui::{
    Color32, ColorImage, Context, FallbackRequest, FontData, FontDefinitions, FontFamily, FontInsert,
    GlyphBitmap, GlyphRasterizer, GlyphRasterizerRequest, RasterizedGlyph, vec2,
};
use pricedesk_core::report::{STRONG_FONT, TEXT_FONT};

const EMOJI_FONT: &[u8] = include_bytes!("../../../assets/fonts/NotoEmoji-Regular.ttf");

pub fn strong_family() -> FontFamily {
    FontFamily::Name("strong".into())
}

pub fn install(ctx: &Context) {
    let mut fonts = FontDefinitions::empty();
    for (name, bytes) in [("text", TEXT_FONT), ("strong", STRONG_FONT)] {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
    }
    for (family, name) in
        [(FontFamily::Proportional, "text"), (FontFamily::Monospace, "text"), (strong_family(), "strong")]
    {
        fonts.families.insert(family, vec![name.into()]);
    }
    ctx.set_fonts(fonts);
    ctx.add_font_provider(Arc::new(emoji));
    ctx.add_glyph_rasterizer(GlyphRasterizer::new("ring", ring));
}

/// egui passes the font over for a character that it lacks.
fn emoji(_: &FallbackRequest<'_>) -> Option<FontInsert> {
    Some(FontInsert::new("emoji", FontData::from_static(EMOJI_FONT), Vec::new()))
}

/// In place of Inter's own mark for a missing character, which is a striped box.
fn ring(request: &GlyphRasterizerRequest<'_>) -> Option<RasterizedGlyph> {
    let side = (request.font_size_px * 0.8).ceil().max(4.0);
    let pixels = side as usize;
    let stroke = (side / 12.0).max(1.0);
    let shade = |pixel: usize| {
        let place = vec2((pixel % pixels) as f32 + 0.5, (pixel / pixels) as f32 + 0.5);
        let from_centre = (place - vec2(side, side) / 2.0).length();
        let off_the_line = (from_centre - (side - stroke - 1.0) / 2.0).abs();
        let cover = (stroke / 2.0 + 0.5 - off_the_line).clamp(0.0, 1.0);
        Color32::from_white_alpha((cover * 200.0) as u8)
    };
    let image = ColorImage::new([pixels, pixels], (0..pixels * pixels).map(shade).collect());
    let bitmap = GlyphBitmap { image, offset_px: vec2(stroke, -side), is_color: false };
    Some(RasterizedGlyph { bitmap, advance_px: side + 2.0 * stroke })
}
