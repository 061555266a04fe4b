//! Text in and out.

use ia::{DecoratedInterval, ErrorKind, Interval};
use ia_core::interval::between;

use rug::Float;
use rug::float::Round;

use crate::support::{INF, excess, for_cases};

#[test]
fn display_rounds_outward_and_honours_the_format() {
    let x = between(-1.0 / 3.0, 999.9996);
    assert_eq!(format!("{x:.3}"), "[-0.334, 1000.000]");
    assert_eq!(format!("{x:.0}"), "[-1, 1000]");
    assert_eq!(format!("{x:.2e}"), "[-3.34e-1, 1.00e3]");
    assert_eq!(format!("{x:*<12.0}|{x:^14.0}|{x:11.0}"), "[-1, 1000]**|  [-1, 1000]  | [-1, 1000]");
    assert_eq!(format!("{:.2}", between(1e-9, 1e-8)), "[0.00, 0.01]");
    assert_eq!(format!("{:.2}", between(-1e-8, -1e-9)), "[-0.01, 0.00]");
    assert_eq!(between(0.1, 0.2).to_string(), "[0.1, 0.20000000000000002]");
    assert_eq!(between(-0.0, 1500.25).to_string(), "[0, 1500.25]");
    assert_eq!(between(5e-324, 1e22).to_string(), "[4e-324, 1e22]");
    assert_eq!(between(-INF, f64::MAX).to_string(), "[-inf, 1.7976931348623158e308]");
    assert_eq!(format!("{:.2}", Interval::EMPTY), "[empty]");
}

#[test]
fn what_is_printed_reads_back_around_the_interval() {
    for_cases("printing", |random| {
        let (x, digits) = (random.interval(), random.below(20) as usize);
        let steps =
            |text: String| excess(text.parse().unwrap(), x).unwrap_or_else(|| panic!("{x:?} as {text}"));
        assert_eq!(steps(format!("{x:x}")), 0);
        assert!(steps(format!("{x}")) <= 1 && steps(format!("{x:e}")) <= 1, "{x:?}");
        steps(format!("{x:.digits$}"));
        if x.is_common() && x.sup() != 0.0 {
            let expected =
                Float::with_val(53, x.sup()).to_string_radix_round(10, Some(digits + 1), Round::Up);
            let text = format!("{x:.digits$e}");
            assert_eq!(text.split([' ', ']']).nth(1).unwrap().parse::<Interval>(), expected.parse(), "{x:?}");
        }
    });
}

#[test]
fn decimals_are_enclosed_tightly() {
    for_cases("reading", |random| {
        let exponent = random.below(700) as i64 - 360;
        let text = format!(
            "{}.{}e{exponent}",
            random.bits() as i64 >> random.below(64),
            random.bits() >> random.below(64)
        );
        let bound = |mode| Float::with_val_round(53, Float::parse(&text).unwrap(), mode).0.to_f64_round(mode);
        assert_eq!(text.parse(), Ok(between(bound(Round::Down), bound(Round::Up))), "{text}");
    });
    assert_eq!("0.100000000000000006".parse(), Ok(between(0.1, 0.1_f64.next_up())));
}

#[test]
fn errors_say_what_and_where() {
    for (text, message) in [
        ("[1, 2x]", "column 5 (`2x`): expected a number"),
        (" [2, 1]", "column 3 (`2, 1`): the bounds are reversed"),
        ("[1, 2", "column 6: expected `]`"),
        ("[1, 2]_com", "column 7 (`_com`): expected nothing after `]`"),
        ("[1/0]", "column 4 (`0`): the denominator is zero"),
        ("[inf,]", "column 2 (`inf`): an infinity can only be a bound on its own side"),
        ("1e3?1", "column 1 (`1e3`): expected a decimal with no exponent before `?`"),
        ("0x1_0", "column 3 (`1_0`): expected hexadecimal digits"),
        ("", "column 1: expected a number"),
    ] {
        assert_eq!(
            text.parse::<Interval>().unwrap_err().to_string(),
            format!("cannot read the interval at {message}")
        );
    }
}

#[test]
fn huge_literals_are_refused_in_few_words() {
    let digits = "7".repeat(1_000_000);
    let forms = ["#", "[0.#]", "1e#", "0x#p0", "0x1p#", "1/#", "1?#", "1?1e-#", "0.#?"]
        .map(|form| form.replace('#', &digits));
    for text in forms.iter().map(String::as_str).chain(["1e999999999", "0x1p-999999999", "1?e999999999"]) {
        let error = text.parse::<Interval>().unwrap_err();
        assert!(error.kind() == ErrorKind::LimitExceeded && error.to_string().len() < 200, "{error}");
    }
}

#[test]
fn any_text_gets_an_answer_that_both_types_agree_on() {
    let pieces =
        ["[", "]", ",", "?", "1", "0", ".", "-", "+", "e", "0x", "p", "/", "u", " ", "inf", "é", "9"];
    for_cases("any text", |random| {
        let text: String = (0..random.below(8)).map(|_| random.pick(&pieces)).collect();
        let decorated = text.parse::<DecoratedInterval>().map(|x| x.interval().unwrap());
        assert_eq!(text.parse::<Interval>(), decorated, "{text}");
    });
}
