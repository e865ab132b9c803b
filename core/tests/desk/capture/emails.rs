use super::*;

const HEADERS: &str = "From: \"A. Voss\" <ana@brimley.example>\r\nTo: prices@desk.example\r\nSubject: Re: today\r\n\
                       Date: Thu, 12 Mar 2026 16:20:00 +0800\r\nMIME-Version: 1.0\r\n";

fn from_brimley(points: &[&str]) -> Vec<String> {
    let with_time = |point: &&str| point.replacen(' ', " 12 08:20 ", 1) + " Brimley Metals Ltd";
    points.iter().map(with_time).collect()
}

#[test]
fn wrapped_lines_are_joined_and_replies_and_signatures_passed_over() {
    let body = "Thanks,\n\nWe sold 500t ER at $58/t.\n\
                Whatever you may have been told by others in the market, we have not\nsold 300t at 65.\n\n\
                Kind regards\nAna | offers desk 24 | +44 7700 900123\n\n\
                -----Original Message-----\nFrom: Rita\nSent: 11 March 2026 10:00\n\nNorvik sold 200t at 49.\n";
    let email = format!("{HEADERS}Content-Type: text/plain\r\n\r\n{body}");
    assert_eq!(
        Capturing::new(&office(), Some(COPPER), email).points(),
        from_brimley(&["MB-CU-0403 deal 58 500"])
    );
}

#[test]
fn tables_and_attached_sheets_are_read_but_not_quoted_ones() {
    let table = |bid| format!("<table><tr><th>Product<th>Bid<th>Offer<tr><td>RME<td>{bid}<td></table>");
    let page = format!(
        "<p>PME:</p><p>sold 1kt at <s>1100</s> 1200</p>{}<blockquote>{}</blockquote>",
        table(1385),
        table(1300)
    );
    let email = format!(
        "{HEADERS}Content-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\nContent-Type: text/html\r\n\r\n{page}\r\n\
         --b\r\nContent-Type: text/csv\r\nContent-Disposition: attachment; filename=run.csv\r\n\r\n\
         Grade;Bid;Ask\r\nUCOME;1.440,50;\r\n--b--\r\n"
    );
    let wanted = from_brimley(&["ICIS-PME deal 1200 1000", "ICIS-RME bid 1385 -", "ICIS-UCOME bid 1440.5 -"]);
    assert_eq!(Capturing::new(&office(), None, email).points(), wanted);
}

#[test]
fn a_pasted_or_forwarded_email_has_its_own_sender_and_time() {
    let pasted = "From: Ana Voss <ana@brimley.example>\nSent: Thursday, March 12, 2026 8:20 AM\nTo: Rita\nSubject: Run\n\n\
                  Product    Bid     Offer\nRME        1385    1400\n\nFAME 0 sold 1kt at 1302\n";
    let forwarded = format!(
        "From: Victor\nDate: 12 March 2026 10:00\nSubject: Fwd: Run\n\n---------- Forwarded message ---------\n{pasted}"
    );
    let wanted = from_brimley(&["ICIS-RME bid 1385 -", "ICIS-RME offer 1400 -", "ICIS-FAME0 deal 1302 1000"]);
    for text in [pasted, &forwarded] {
        assert_eq!(Capturing::new(&office(), None, text).points(), wanted, "{text}");
    }
}

#[test]
fn a_messages_small_print_bears_on_its_lines() {
    let office = office();
    let mut capturing = Capturing::new(&office, None, "RME bid 1181\nAll prices in EUR/t, indicative only");
    capturing.answer("EUR/t");
    let capture = capturing.read();
    let found = &capture.passages[0].found[0];
    assert!(found.is_ready());
    assert_eq!(found.point.unit, Some("EUR/t".parse().unwrap()));
    assert_eq!(found.point.firm, Some(pricedesk_core::point::Answer::No));
}
