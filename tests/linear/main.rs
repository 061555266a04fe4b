//! Linear algebra, against exact rational arithmetic and known answers.

mod exact;
mod point;
mod products;
mod refusals;
mod wide;
