//! Loops over rows that are padded to whole chunks, written so that they become vector instructions.

use crate::numbers::linear::dense::CHUNK;

/// The index and the value of the greatest entry of a padded row.
#[inline(always)]
pub(super) fn greatest(row: &[f64]) -> (usize, f64) {
    let mut lanes = [f64::NEG_INFINITY; CHUNK];
    for chunk in row.as_chunks::<CHUNK>().0 {
        for i in 0..CHUNK {
            lanes[i] = if chunk[i] > lanes[i] { chunk[i] } else { lanes[i] };
        }
        std::hint::black_box(());
    }
    let best = lanes.into_iter().fold(f64::NEG_INFINITY, |a, b| if b > a { b } else { a });
    for (index, chunk) in row.as_chunks::<CHUNK>().0.iter().enumerate() {
        let mut found = 0_u8;
        for (i, &value) in chunk.iter().enumerate() {
            found |= u8::from(value == best) << i;
        }
        if found != 0 {
            return (index * CHUNK + found.trailing_zeros() as usize, best);
        }
    }
    (0, f64::NEG_INFINITY)
}

/// Sets `out[i] = f([inputs[0][i], ...])` on padded rows.
#[inline(always)]
pub(super) fn map<const K: usize>(out: &mut [f64], inputs: [&[f64]; K], f: impl Fn([f64; K]) -> f64) {
    let out = out.as_chunks_mut::<CHUNK>().0;
    let inputs = inputs.map(|input| &input.as_chunks::<CHUNK>().0[..out.len()]);
    for (index, out) in out.iter_mut().enumerate() {
        let mut chunk = [0.0; CHUNK];
        for (i, result) in chunk.iter_mut().enumerate() {
            let mut arguments = [0.0; K];
            for k in 0..K {
                arguments[k] = inputs[k][index][i];
            }
            *result = f(arguments);
        }
        *out = chunk;
        std::hint::black_box(());
    }
}
