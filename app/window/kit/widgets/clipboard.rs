//! Rows as a spreadsheet takes them from the clipboard.

use egui::{Context, Event};

pub fn copy(ctx: &Context, rows: &[Vec<String>]) {
    let line = |row: &Vec<String>| row.iter().map(|text| cell(text)).collect::<Vec<_>>().join("\t") + "\n";
    ctx.copy_text(rows.iter().map(line).collect());
}

/// A paste of several lines, which no text box then sees.
pub fn take_lines(ctx: &Context) -> Option<String> {
    let is_lines = |event: &Event| matches!(event, Event::Paste(text) if text.trim().contains('\n'));
    match ctx.input_mut(|input| Some(input.events.remove(input.events.iter().position(is_lines)?)))? {
        Event::Paste(text) => Some(text),
        _ => None,
    }
}

/// A figure arrives as a number, and text never as a formula.
fn cell(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    let text = text.trim();
    if let Some(number) = number(text) {
        number
    } else if text.starts_with(['=', '+', '-', '@', '"']) {
        format!("'{text}")
    } else {
        text.into()
    }
}

/// "−1,385.50" as "-1385.50".
fn number(text: &str) -> Option<String> {
    let sign = if text.starts_with(['−', '-']) { "-" } else { "" };
    let digits = text.strip_prefix(['−', '-', '+']).unwrap_or(text);
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, "0"));
    let all_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let in_thousands = whole.split(',').skip(1).all(|group| group.len() == 3);
    let is_number = whole.split(',').all(all_digits) && in_thousands && all_digits(fraction);
    is_number.then(|| format!("{sign}{}", digits.replace(',', "")))
}

#[cfg(test)]
mod tests {
    use super::cell;

    #[test]
    fn figures_become_numbers_and_text_stays_text() {
        assert_eq!(["−1,385.50", "+5", "48–62", "1,2"].map(cell), ["-1385.50", "5", "48–62", "1,2"]);
        assert_eq!([" =1+1", "+5 / n/c", "a\tb\nc"].map(cell), ["'=1+1", "'+5 / n/c", "a b c"]);
    }
}
