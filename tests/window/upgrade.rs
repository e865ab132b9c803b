//! A desk that an earlier version wrote.

use std::path::Path;

use pricedesk_core::desk;

use crate::laptop::Laptop;

#[test]
fn a_desk_of_format_1_is_brought_up_to_date_and_then_signed_in_to() {
    let released = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/format-1/desk.pricedesk");
    let mut laptop = Laptop::on_desk(|path| {
        std::fs::copy(released, path).unwrap();
        assert!(desk::is_outdated(path));
    });
    laptop.comes_to_see("Who are you?");
    let path = laptop.path("desk.pricedesk");
    assert!(!desk::is_outdated(&path));
    assert_eq!(desk::backups(&path)[0].occasion, "before-format-2");
    laptop
        .choose("Who are you?", "Edith")
        .fill("Passphrase", "long enough")
        .click("Sign in")
        .sees("Needs me");
}
