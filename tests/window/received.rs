//! Files that need an answer, in the Import dialog.

use std::path::Path;

use egui::Key;

use crate::laptop::Laptop;

fn import_series<'a>(laptop: &'a mut Laptop, name: &str, file: &Path) -> &'a mut Laptop {
    laptop.command("import a series").drop_file(file).fill("Name of the series", name)
}

#[test]
fn each_doubt_is_settled_by_a_button() {
    let mut laptop = Laptop::on_demo();
    let file = laptop.file("corn.csv", "Date,Settle\n2026-03-02,450-2\n2026-03-03,0\n2026-03-04,452-6\n");
    import_series(&mut laptop, "corn", &file).sees("may be 450 and 2/8").lacks("--eighths");
    assert!(!laptop.can_press("Import"));
    laptop
        .click("Read as eighths")
        .sees("nothing traded")
        .click("Take as they stand")
        .sees("This reads 3 values");
}

#[test]
fn dates_are_read_with_the_year_first_until_that_is_taken_back() {
    let mut laptop = Laptop::on_demo();
    let file = laptop.file("seoul.csv", "Date,Price\n25/11/03,98\n25/11/04,99\n");
    import_series(&mut laptop, "seoul", &file)
        .sees("Do these dates begin with the year?")
        .lacks("--year-first");
    assert!(!laptop.can_press("Import"));
    laptop.click("Read the year first").sees("This reads 2 values").sees("4 November 2025");
    laptop.click("More options").click("26/11/02 begins with the year");
    assert!(!laptop.can_press("Import"));
    laptop.click("26/11/02 begins with the year").click("Import");
    laptop.click("History").click("seoul, 99 on 4 Nov 2025").sees("Mon 3 Nov 2025, 98");
}

#[test]
fn an_encoding_is_chosen_by_its_preview() {
    let mut laptop = Laptop::on_demo();
    let file = laptop.path("polish.csv");
    std::fs::write(&file, b"kind,price,volume,source\ndeal,55,100,Kry\x9C\n").unwrap();
    laptop.open_session("GENERIC-VWAP", "2026-04-08").drop_file(&file);
    laptop
        .choose("Encoding", "Western European: Kryœ")
        .choose("Encoding", "Central European: Kryś")
        .click("Import")
        .sees("55.00, 100, Kryś");
}

#[test]
fn the_heading_row_is_chosen_from_the_top_of_the_file() {
    let mut laptop = Laptop::on_demo();
    let file = laptop.file("two.csv", "Summary\nDate,Price,Volume\n2026-03-02,1,1\nTag,Wert\n2026-03-05,7\n");
    import_series(&mut laptop, "wert", &file).choose("Headings", "Line 4: Tag, Wert");
    laptop.sees("This reads 1 value, 5 March 2026");
}

#[test]
fn the_column_chosen_for_one_series_is_not_taken_for_another() {
    let mut laptop = Laptop::on_demo();
    let file = laptop.file("metals.csv", "Date,Copper,Zinc\n2026-03-02,9000,2800\n");
    import_series(&mut laptop, "copper", &file)
        .keys(&[egui::Key::Tab])
        .choose("Field of Copper", "Price")
        .click("Import");
    import_series(&mut laptop, "zinc", &file).sees("Which column holds the price?");
    laptop.fill("Name of the series", "Copper").sees("as you last set them").sees("This reads 1 value");
}

#[test]
fn a_file_is_found_by_the_address_that_a_file_manager_copies() {
    let mut laptop = Laptop::on_demo();
    let file = laptop.file("my 铜.csv", "date,price\n2026-03-02,10\n");
    let address = format!("file://{}", file.display()).replace(' ', "%20").replace('铜', "%E9%93%9C");
    laptop
        .command("import a series")
        .fill("File: CSV", address)
        .fill("Name of the series", "x")
        .sees("This reads 1 value");
}

#[test]
fn the_form_counts_a_bare_volume_as_the_sessions_deals_are_counted() {
    let mut laptop = Laptop::on_demo();
    let file = laptop.file("gas.csv", "kind,price,volume\ndeal,27.55,720 MWh\ndeal,27.625,2400 MWh\n");
    laptop.open_session("GENERIC-VWAP", "2026-04-08").drop_file(&file).click("Import");
    laptop.click("Add point…").fill("Price", "27.40").choose("Kind", "Deal").fill("Volume (MWh)", "1200");
    // 119,016 / 4,320.
    laptop.click("Add").sees("Price: 27.55");
}

#[test]
fn escape_closes_a_list_before_it_closes_the_dialog() {
    let mut laptop = Laptop::on_demo();
    let file = laptop.file("titled.csv", "Summary\nDate,Price\n2026-03-02,1\n");
    import_series(&mut laptop, "x", &file).click("Headings").sees("There are none");
    laptop.keys(&[Key::Escape]).lacks("There are none").sees("This reads 1 value");
    laptop.keys(&[Key::Escape]).lacks("This reads 1 value");
}
