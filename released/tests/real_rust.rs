//! Methods, data, open loops and tracing.

use ia::prelude::*;
use ia::{DynFunction, Error, Recorded, Traced, Warning};

interval_fn! {
    struct Line { slope: f32, offset: f32 }

    impl Line {
        fn at(#[param] &self, x: f32) -> f32 { self.slope * x + self.offset }
        fn root(#[var] &self) -> Option<f32> { (self.slope != 0.0).then(|| -self.offset / self.slope) }
        #[plain]
        fn label(&self) -> String { self.slope.to_string() }
    }

    fn scaled(x: &[f64], #[param] by: &[f64], is_negated: bool) -> Vec<f64> {
        x.iter().zip(by).map(|(x, by)| if is_negated { -x * by } else { x * by }).collect()
    }

    #[unroll(3)]
    fn reduced(mut x: f64) -> f64 {
        while x > 1.0 { x -= 1.0; }
        x
    }
}

#[ia::function]
mod units {
    pub fn doubled(x: f64) -> f64 {
        2.0 * x
    }
}

#[test]
fn methods_and_data() -> Result<(), Error> {
    let line = Line { slope: 2.0, offset: 1.0 };
    let at: LineAt = LineAt::new(&line).with_parameter("self.offset", interval!(0, 1));
    assert_eq!(at.natural(&[interval!(1)]), interval!(2, 3));
    assert_eq!(
        (LineRoot.natural(&[interval!(2), interval!(1)]), line.label()),
        (interval!(-0.5), "2".into())
    );
    let scaled: DynFunction = Scaled::new(1, vec![3.0], true).to_dyn()?;
    assert_eq!(scaled.natural(&[interval!(2)])?, [interval!(-6)]);
    assert!(scaled.unfollowed(&[interval!(2)])?.is_empty());
    assert_eq!(units::Doubled.natural(&[interval!(2)]), interval!(4));
    Ok(())
}

#[test]
fn open_loops() -> Result<(), Error> {
    let reasons: Vec<Warning> = Reduced.unfollowed(&[interval!(9)])?;
    assert_eq!(reasons.len(), 1);
    Ok(())
}

#[test]
fn tracing() -> Result<(), Error> {
    let product: Recorded<2> = ia::trace(|[x, y]: [Traced; 2]| x * y + 1.0)?;
    assert_eq!(product.natural(&[interval!(2), interval!(3)]), interval!(7));
    Ok(())
}
