use super::*;

fn chat<'a>(office: &'a Office, messages: &[&str]) -> Capturing<'a> {
    let lines = messages.iter().enumerate().map(|(at, words)| format!("[09:0{at}] Ana Voss: {words}\n"));
    Capturing::new(office, Some(COPPER), lines.collect::<String>())
}

#[test]
fn a_deal_that_is_taken_back_or_corrected_is_asked_about() {
    let office = office();
    let later = "deal fell through|scratch that|that was last month btw|sorry typo, 63 not 61|63 not 61|sorry, 63|*63|\
        oops 300t|it didn't go through|not done after all|that's only a rumour|we never sold at 61|\
        不好意思打错了，是59|那单黄了|那是上周的";
    let is_asked = |words: &&str| {
        let capture = chat(&office, &["sold 500t ER at 61", "thanks", *words]).read();
        capture.passages[0].found[0].question().is_some()
    };
    assert_eq!(later.split('|').filter(|words| !is_asked(words)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn other_talk_and_other_people_leave_it_standing() {
    let office = office();
    let later = "nothing else done|market dead|same as last week|offer withdrawn|nobody is paying 70|sorry, in a meeting|\
        上周成交的是55|hi\n[09:05] Norvik: deal fell through";
    let stands =
        |words: &&str| chat(&office, &["sold 500t ER at 61", *words]).read().passages[0].found[0].is_ready();
    assert_eq!(later.split('|').filter(|words| !stands(words)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn one_answer_corrects_keeps_or_drops_the_point_and_no_other() {
    let office = office();
    let answered = |label| {
        let mut capturing = chat(&office, &["bid 54", "sold 500t ER at 61", "sorry typo, 63 not 61"]);
        capturing.answer(label);
        capturing.points()[1..].concat()
    };
    assert_eq!(answered("At 63"), "MB-CU-0403 12 09:01 deal 63 500 Brimley Metals Ltd");
    assert_eq!(answered("It stands"), "MB-CU-0403 12 09:01 deal 61 500 Brimley Metals Ltd");
    assert_eq!(answered("No point"), "");
}
