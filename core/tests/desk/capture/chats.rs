use pricedesk_core::desk::Request;
use pricedesk_core::intake::{DateOrder, Question, Speaker};

use super::*;

#[test]
fn every_program_and_locale_gives_the_same_points() {
    let office = office();
    let inline = [
        "[12/03/2026, 09:14:07] {}: ",
        "\u{200e}[3/12/26, 9:14:07\u{202f}AM] ~\u{202f}{}: ",
        "12/03/2026, 09:14 - {}: ",
        "3/12/26, 9:14 am - {}: ",
        "12.03.26, 09:14 - {}: ",
        "12/3/2026 9:14 a. m. - {}: ",
        "12.3.2026 klo 9.14 - {}: ",
        "12-03-2026 09:14 - {}: ",
        "[09:14, 12/03/2026] {}: ",
        "[2026/3/12 上午9:14:07] {}: ",
        "2026. 3. 12. 오전 9:14 - {}: ",
        "03/12/2026 09:14:07 {} (BRIMLEY METALS) Says: ",
        "09:14:07 {}: ",
        "{} (9:14 AM): ",
    ];
    let headed = [
        "{} 2026-03-12 09:14:07\n",
        "{}\n2026年03月12日 09:14\n",
        "{} 09:14\n",
        "[9:14 AM] {}\n",
        "[Today 9:14 AM] {}\n",
        "{}  12/03 09:14\n",
        "{}\n9:14 AM\n",
        "{}\n09:14:07 ",
    ];
    for head in inline.into_iter().chain(headed) {
        let messages = [
            ("Ana Voss", "Morning"),
            ("Rita", "so 55-62?"),
            ("Ana Voss", "sold 500t at 58\noffering more at 62"),
            ("Ana Voss", "see you at 3"),
        ];
        let chat: String =
            messages.map(|(who, what)| format!("{}{what}\r\n", head.replace("{}", who))).concat();
        let wanted = ["deal 58 500", "offer 62 -"]
            .map(|point| format!("MB-CU-0403 12 09:14 {point} Brimley Metals Ltd"));
        assert_eq!(Capturing::new(&office, Some(COPPER), &chat).points(), wanted, "{chat}");
    }
}

#[test]
fn chatter_and_ones_own_words_are_counted_and_a_figure_that_gave_nothing_is_marked() {
    let chat = "12/03/2026, 07:40 - Messages and calls are end-to-end encrypted.\n\
                12/03/2026, 07:41 - Ana Voss: Morning!\n\
                12/03/2026, 07:42 - Kowalski, Rita: Norvik sold 500t at 61\n\
                12/03/2026, 07:43 - Ana Voss: we never sold at 61\n\
                12/03/2026, 07:44 - Ana Voss: <Media omitted>\n";
    let office = office();
    let capture = Capturing::new(&office, Some(COPPER), chat).read();
    assert_eq!(
        capture.to_string(),
        "Passed over: 2 lines of chatter, 1 line of your own and 1 line whose figure gave no point."
    );
    let passage = &capture.passages[3];
    assert_eq!(&passage.text[passage.found[0].figure.clone().unwrap()], "61");
}

#[test]
fn a_stamp_that_reads_both_ways_is_settled_by_the_other_lines_or_asked_about() {
    let office = office();
    let dated = |days: &[&str]| {
        let chat: String =
            days.iter().map(|day| format!("[{day}/2026, 09:00:00] Ana Voss: bid 54\n")).collect();
        Capturing::new(&office, Some(COPPER), chat)
    };
    let first_day =
        |capturing: Capturing| capturing.read().passages[0].found[0].session.as_ref().unwrap().1.to_string();
    assert_eq!(first_day(dated(&["02/03", "02/25"])), "2026-02-03");
    assert_eq!(first_day(dated(&["03/10"])), "2026-03-10");
    let mut unsettled = dated(&["02/03"]);
    assert!(matches!(unsettled.read().questions[..], [Question::Dates { .. }]));
    unsettled.instructions.options.dates = Some(DateOrder::DayFirst);
    assert_eq!(first_day(unsettled), "2026-03-02");
}

#[test]
fn a_reply_is_about_the_product_last_named() {
    let chat = "[09:00] Rita: anything on RME?\n[09:01] Vega Brokers: 1385/1400\n[09:02] Vega Brokers: ucome bid 1440\n";
    let office = office();
    let wanted =
        ["ICIS-RME 12 09:01 bid 1385", "ICIS-RME 12 09:01 offer 1400", "ICIS-UCOME 12 09:02 bid 1440"];
    assert_eq!(
        Capturing::new(&office, None, chat).points(),
        wanted.map(|point| format!("{point} - Vega Brokers"))
    );
    let elsewhere = Capturing::new(&office, Some("ICIS-PME"), chat).read();
    assert!(elsewhere.asked()[0].contains("The talk was of \"RME\""));
}

#[test]
fn a_longer_export_adds_only_what_is_new_and_a_closed_session_holds_nothing_up() {
    let (office, monday) = (office(), session(COPPER, "2026-03-09"));
    let early = "[09/03/2026, 09:00:00] Ana Voss: sold 500t at 58\n[09/03/2026, 09:01:00] Ana Voss: sold 500t at 60\n";
    assert_eq!(Capturing::new(&office, Some(COPPER), early).enter().added[&monday], 2);
    let whole = format!("{early}[12/03/2026, 09:00:00] Ana Voss: sold 500t at 58\n");
    let again = Capturing::new(&office, Some(COPPER), &whole).enter();
    assert_eq!(
        (again.known, again.added.into_iter().collect()),
        (2, vec![(session(COPPER, "2026-03-12"), 1)])
    );
    office.desk.act(&office.reporter, &monday, Request::Submit).unwrap();
    assert_eq!(Capturing::new(&office, Some(COPPER), &whole).read().unread().len(), 2);
}

#[test]
fn notes_with_no_time_pasted_twice_add_nothing() {
    let (office, notes) = (office(), "Brimley sold 500t at 58\nNorvik bid 54");
    Capturing::new(&office, Some(COPPER), notes).enter();
    office.set_clock("2026-03-12T11:30:00Z");
    assert_eq!(Capturing::new(&office, Some(COPPER), notes).enter().known, 2);
}

#[test]
fn who_a_stranger_is_is_remembered() {
    let office = office();
    let mut first = Capturing::new(&office, Some(COPPER), "[09:00] Big Tom: bid 54\n[09:01] RK: bid 55");
    assert_eq!(first.read().strangers, ["Big Tom", "RK"]);
    let speakers =
        [(name("Big Tom"), Speaker::Firm(name("Norvik Mining AS"))), (name("RK"), Speaker::Reporter)];
    first.instructions.remembered.speakers.extend(speakers);
    first.enter();
    let later = Capturing::new(&office, Some(COPPER), "[10:00] Big Tom: bid 56\n[10:01] RK: bid 57");
    assert_eq!(later.points(), ["MB-CU-0403 12 10:00 bid 56 - Norvik Mining AS"]);
}

#[test]
fn a_chat_past_the_limit_is_refused() {
    let office = office();
    let long = Capturing::new(&office, Some(COPPER), "[09:00] Ana Voss: hi\n".repeat(10_001));
    assert!(long.try_read().unwrap_err().cause().contains("10,000 lines"));
}

#[test]
fn a_chat_is_read_from_the_zip_that_it_is_exported_in() {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, contents) in [("photo.jpg", "JFIF"), ("_chat.txt", "[12/03/2026, 09:14:07] Ana Voss: bid 54")]
    {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut zip, contents.as_bytes()).unwrap();
    }
    let points = Capturing::new(&office(), Some(COPPER), zip.finish().unwrap().into_inner()).points();
    assert_eq!(points, ["MB-CU-0403 12 09:14 bid 54 - Brimley Metals Ltd"]);
}

#[test]
fn a_heading_gives_its_kind_to_the_rest_of_its_message() {
    let (office, chat) = (office(), "[09:00] Ana Voss: offers today:\nER 66\nSX-EW 52\n");
    let wanted = [66, 52].map(|price| format!("MB-CU-0403 12 09:00 offer {price} - Brimley Metals Ltd"));
    assert_eq!(Capturing::new(&office, Some(COPPER), chat).points(), wanted);
    for chat in
        [format!("{chat}[09:30] Ana Voss: ER 60"), "[09:00] Ana Voss: last week's offers:\nER 66".into()]
    {
        assert_eq!(Capturing::new(&office, Some(COPPER), chat).read().asked().len(), 1);
    }
}

#[test]
fn a_figure_that_follows_an_unknown_product_is_in_doubt_with_it() {
    let office = office();
    let chat = "[12/03/2026, 09:14:07] Ana Voss: cornoil 55 bid 62 offered\r\n";
    let mut capturing = Capturing::new(&office, Some(COPPER), chat);
    assert_eq!(capturing.read().found().filter(|(_, found)| found.question().is_some()).count(), 2);
    capturing.answer("Only a note");
    assert_eq!(capturing.points().len(), 2);

    let mut capturing = Capturing::new(&office, Some(COPPER), chat);
    capturing.answer("No point");
    assert!(capturing.read().found().all(|(_, found)| !found.is_ready()));
}
