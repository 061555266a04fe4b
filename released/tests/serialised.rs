//! The feature `serde`. The fixtures were written by release 0.1.0.

use ia::{DecoratedInterval, Decoration, Interval, interval};
use serde::Serialize;
use serde::de::DeserializeOwned;

implements!(Interval, DecoratedInterval: Serialize + DeserializeOwned);

type Document = ([Interval; 7], [DecoratedInterval; 5]);

fn document() -> Document {
    let bare = [
        interval!(1, 2.5),
        interval!(0.1),
        Interval::PI,
        interval!(f64::NEG_INFINITY, 0),
        Interval::new(5e-324, f64::MAX).unwrap(),
        Interval::ENTIRE,
        Interval::EMPTY,
    ];
    let decorated = [
        DecoratedInterval::with_decoration(interval!(0.1), Decoration::Com),
        DecoratedInterval::with_decoration(Interval::ENTIRE, Decoration::Dac),
        DecoratedInterval::with_decoration(interval!(1, 2), Decoration::Def),
        DecoratedInterval::with_decoration(Interval::EMPTY, Decoration::Trv),
        DecoratedInterval::NAI,
    ];
    (bare, decorated)
}

#[track_caller]
fn assert_is_the_document((bare, decorated): Document) {
    // `==` ignores decorations, and is false for NaI.
    let parts = |x: DecoratedInterval| (x.interval(), x.decoration());
    assert_eq!((bare, decorated.map(parts)), (document().0, document().1.map(parts)));
}

#[test]
fn what_the_release_wrote_is_read_exactly() {
    assert_is_the_document(serde_json::from_str(include_str!("fixtures/intervals.json")).unwrap());
    assert_is_the_document(postcard::from_bytes(include_bytes!("fixtures/intervals.postcard")).unwrap());
}

#[test]
fn what_is_written_is_read_exactly() {
    assert_is_the_document(serde_json::from_str(&serde_json::to_string(&document()).unwrap()).unwrap());
    let mut buffer = [0; 1024];
    assert_is_the_document(
        postcard::from_bytes(postcard::to_slice(&document(), &mut buffer).unwrap()).unwrap(),
    );
}

#[test]
fn text_holds_a_literal_and_binary_two_doubles() {
    let (x, mut buffer) = (interval!(0.1), [0; 16]);
    assert_eq!(serde_json::to_value(x).unwrap().as_str().unwrap().parse(), Ok(x));
    assert_eq!(serde_json::from_str::<Interval>("\"3.56?1\"").unwrap(), interval!(3.55, 3.57));
    assert_eq!(postcard::from_bytes(postcard::to_slice(&x, &mut buffer).unwrap()), Ok((x.inf(), x.sup())));
}
