//! The main screens, as they look on a small laptop.

use std::env;
use std::path::Path;
use std::process::Command;

use chrono::Local;
use egui::Theme;

use crate::laptop::{Laptop, clock};
use crate::picture::Picture;

/// Fewer than one changed digit takes.
const PIXELS_ALLOWED: usize = 8;

#[test]
fn the_board_and_the_workbench_look_as_they_did() {
    if clock().now().with_timezone(&Local).offset().local_minus_utc() != 0 {
        return run_again_in_utc();
    }
    let mut laptop = Laptop::on_demo();
    let mut changed = Vec::new();
    laptop.shrinks().click("P1020A, duty-unpaid Rotterdam, ");
    changed.extend(compare("board.png", &laptop.picture(Theme::Light)));
    laptop.open_session("MB-CU-0403", "2026-04-08").keys(&[egui::Key::N]);
    changed.extend(compare("workbench.png", &laptop.picture(Theme::Dark)));
    assert!(changed.is_empty(), "{changed:#?}; if that is meant, run with PRICEDESK_RENEW_PICTURES=1");
}

/// Says how the picture differs from the one that is kept, if it does.
fn compare(name: &str, picture: &Picture) -> Option<String> {
    let kept = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/pictures").join(name);
    if env::var_os("PRICEDESK_RENEW_PICTURES").is_some() {
        picture.write(&kept);
    }
    let unlike = picture.pixels_unlike(&Picture::read(&kept));
    if unlike <= PIXELS_ALLOWED {
        return None;
    }
    let new = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    picture.write(&new);
    Some(format!("{unlike} pixels differ in {}", new.display()))
}

/// The board's times are by the computer's own zone, which a running test cannot change.
fn run_again_in_utc() {
    if cfg!(windows) {
        return eprintln!("The pictures are left out: they need a computer that is set to UTC.");
    }
    let again = Command::new(env::current_exe().unwrap()).arg("pictures::").env("TZ", "UTC").status();
    assert!(again.unwrap().success());
}
