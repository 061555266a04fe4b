//! Thins out a layer of very many rectangles, so that its size depends on the picture's alone.

/// Cells to a pixel, along each axis.
const FINENESS: f64 = 2.0;

/// Left, top, right and bottom, in pixels.
pub(super) type Rectangle = [f64; 4];

/// Few rectangles that cover every cell of the frame that any of `rectangles` touches.
pub(super) fn cover(rectangles: impl Iterator<Item = Rectangle>, size: [f64; 2]) -> Vec<Rectangle> {
    let [width, height] = size.map(|length| (length * FINENESS).ceil() as usize + 1);
    // Each rectangle adds to the corners of a table whose running sums then count the cover of each cell.
    let mut counts = vec![0_i32; (width + 1) * (height + 1)];
    for [left, top, right, bottom] in rectangles {
        let span = |from: f64, to: f64, cells: usize| {
            let first = ((from * FINENESS) as usize).min(cells - 1);
            [first, ((to * FINENESS).ceil() as usize).clamp(first + 1, cells)]
        };
        let ([x0, x1], [y0, y1]) = (span(left, right, width), span(top, bottom, height));
        for (x, y, change) in [(x0, y0, 1), (x1, y0, -1), (x0, y1, -1), (x1, y1, 1)] {
            counts[y * (width + 1) + x] += change;
        }
    }
    let (mut runs, mut row) = (Vec::new(), vec![0; width + 1]);
    for (y, changes) in counts.chunks(width + 1).enumerate() {
        let mut sum = 0;
        for (count, change) in row.iter_mut().zip(changes) {
            sum += change;
            *count += sum;
        }
        let mut x = 0;
        for run in row.chunk_by(|a, b| (*a > 0) == (*b > 0)) {
            if run[0] > 0 {
                runs.push([x, y, x + run.len(), y + 1].map(|cell| cell as f64 / FINENESS));
            }
            x += run.len();
        }
    }
    runs
}
