//! A frame as pixels, filled here from egui's triangles so that no graphics card has a say in it.

use std::fs;
use std::io::Cursor;
use std::ops::Range;
use std::path::Path;

use egui::epaint::{ClippedShape, Primitive, Vertex};
use egui::{ColorImage, Context, Pos2, Rect, Vec2};

/// A channel may be this far out unnoticed, for the last bit of a sine or a root.
const SHADES_UNNOTICED: u8 = 6;

pub struct Picture {
    size: [usize; 2],
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    /// At one pixel to the point. The only texture is the fonts'.
    pub fn of(ctx: &Context, shapes: Vec<ClippedShape>) -> Self {
        let screen = ctx.content_rect();
        let size = [screen.width() as usize, screen.height() as usize];
        let mut picture = Self { size, pixels: vec![[0; 3]; size[0] * size[1]] };
        let primitives = ctx.tessellate(shapes, 1.0);
        let fonts = ctx.fonts(|fonts| fonts.image());
        for clipped in primitives {
            let Primitive::Mesh(mesh) = clipped.primitive else { continue };
            for triangle in mesh.triangles() {
                let corners = triangle.map(|index| mesh.vertices[index as usize]);
                picture.fill(corners, clipped.clip_rect.intersect(screen), &fonts);
            }
        }
        picture
    }

    fn fill(&mut self, mut corners: [Vertex; 3], clip: Rect, texture: &ColorImage) {
        corners.sort_by(|one, other| one.pos.y.total_cmp(&other.pos.y));
        let [top, middle, bottom] = corners.map(|corner| corner.pos);
        let area = cross(middle - top, bottom - top);
        if area == 0.0 {
            return;
        }
        for row in pixels_between(top.y.max(clip.top()), bottom.y.min(clip.bottom())) {
            let y = row as f32 + 0.5;
            let crossing = |from: Pos2, to: Pos2| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
            let long = crossing(top, bottom);
            let short = if y < middle.y { crossing(top, middle) } else { crossing(middle, bottom) };
            for column in pixels_between(long.min(short).max(clip.left()), long.max(short).min(clip.right()))
            {
                let offset = Pos2::new(column as f32 + 0.5, y) - top;
                let shares = [cross(offset, bottom - top) / area, cross(middle - top, offset) / area];
                let [red, green, blue, alpha] = shade(&corners, shares, texture);
                let pixel = &mut self.pixels[row * self.size[0] + column];
                for (under, over) in pixel.iter_mut().zip([red, green, blue]) {
                    *under = (over + f32::from(*under) * (1.0 - alpha / 255.0)).round() as u8;
                }
            }
        }
    }

    pub fn pixels_unlike(&self, other: &Self) -> usize {
        assert_eq!(self.size, other.size);
        let differ = |(one, other): &(&[u8; 3], &[u8; 3])| {
            (0..3).any(|channel| one[channel].abs_diff(other[channel]) > SHADES_UNNOTICED)
        };
        self.pixels.iter().zip(&other.pixels).filter(differ).count()
    }

    pub fn read(path: &Path) -> Self {
        let mut reader = png::Decoder::new(Cursor::new(fs::read(path).unwrap())).read_info().unwrap();
        let size = [reader.info().width as usize, reader.info().height as usize];
        let mut pixels = vec![[0; 3]; size[0] * size[1]];
        reader.next_frame(pixels.as_flattened_mut()).unwrap();
        Self { size, pixels }
    }

    pub fn write(&self, path: &Path) {
        let [width, height] = self.size.map(|side| side as u32);
        let mut encoder = png::Encoder::new(fs::File::create(path).unwrap(), width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.write_header().unwrap().write_image_data(self.pixels.as_flattened()).unwrap();
    }
}

fn cross(one: Vec2, other: Vec2) -> f32 {
    one.x * other.y - one.y * other.x
}

/// By their centres. One on the line goes to the later side, so that two triangles never both fill it.
fn pixels_between(from: f32, to: f32) -> Range<usize> {
    (from - 0.5).ceil() as usize..(to - 0.5).ceil() as usize
}

/// The colour, already multiplied by its alpha, where the second and third corners have these shares.
fn shade(corners: &[Vertex; 3], [second, third]: [f32; 2], texture: &ColorImage) -> [f32; 4] {
    let mix = |[a, b, c]: [f32; 3]| a + (b - a) * second + (c - a) * third;
    let [a, b, c] = corners;
    let x = mix([a.uv.x, b.uv.x, c.uv.x]) * texture.width() as f32;
    let y = mix([a.uv.y, b.uv.y, c.uv.y]) * texture.height() as f32;
    let texel = texture[(x as usize, y as usize)];
    std::array::from_fn(|at| {
        mix([a.color[at].into(), b.color[at].into(), c.color[at].into()]) * f32::from(texel[at]) / 255.0
    })
}
