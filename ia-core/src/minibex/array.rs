//! The values of expressions: numbers, vectors, matrices and arrays of matrices, all of graph nodes.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use crate::graph::NodeId;

/// A column vector has one column, and a number one row too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// How many matrices, if it is an array of them.
    pub pages: Option<usize>,
    pub rows: usize,
    pub columns: usize,
}

impl Shape {
    pub const NUMBER: Self = Self::matrix(1, 1);

    pub const fn matrix(rows: usize, columns: usize) -> Self {
        Self { pages: None, rows, columns }
    }

    pub fn len(self) -> usize {
        self.pages.unwrap_or(1).saturating_mul(self.rows).saturating_mul(self.columns)
    }

    pub fn is_row(self) -> bool {
        self.pages.is_none() && self.rows == 1 && self.columns > 1
    }

    pub fn transposed(self) -> Self {
        Self { rows: self.columns, columns: self.rows, ..self }
    }

    /// Whether a value of this shape may fill something declared as `declared`. A vector may lie either
    /// way, and an array of matrices is written as one above the other.
    pub fn fills(self, declared: Self) -> bool {
        let stacked = Self::matrix(declared.len() / declared.columns, declared.columns);
        self == declared
            || self == stacked
            || (self.rows.min(self.columns) == 1 && self.transposed() == declared)
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.pages, self.rows, self.columns) {
            (Some(pages), rows, columns) => write!(f, "a {pages}×{rows}×{columns} array"),
            (_, 1, 1) => write!(f, "a number"),
            (_, rows, 1) => write!(f, "a column of {rows}"),
            (_, 1, columns) => write!(f, "a row of {columns}"),
            (_, rows, columns) => write!(f, "a {rows}×{columns} matrix"),
        }
    }
}

#[derive(Clone)]
pub enum Value {
    Number(NodeId),
    /// The entries, row by row.
    Array(Rc<(Shape, Vec<NodeId>)>),
}

impl Value {
    pub fn new(shape: Shape, entries: Vec<NodeId>) -> Self {
        if shape == Shape::NUMBER { Self::Number(entries[0]) } else { Self::Array(Rc::new((shape, entries))) }
    }

    pub fn shape(&self) -> Shape {
        match self {
            Self::Number(_) => Shape::NUMBER,
            Self::Array(array) => array.0,
        }
    }

    pub fn entries(&self) -> &[NodeId] {
        match self {
            Self::Number(node) => std::slice::from_ref(node),
            Self::Array(array) => &array.1,
        }
    }

    /// The entry at this place, where a number stands for an array full of itself.
    pub fn spread(&self, place: usize) -> NodeId {
        match self {
            Self::Number(node) => *node,
            Self::Array(array) => array.1[place],
        }
    }

    /// Transposes each matrix.
    pub fn transposed(&self) -> Self {
        let shape @ Shape { rows, columns, .. } = self.shape();
        let pages = self.entries().chunks(rows * columns);
        let entries =
            pages.flat_map(|page| (0..page.len()).map(move |k| page[k % rows * columns + k / rows]));
        Self::new(shape.transposed(), entries.collect())
    }

    /// These pages, rows and columns. A single page is a matrix.
    pub fn part(&self, [pages, rows, columns]: [Range<usize>; 3]) -> Self {
        let (whole, all) = (self.shape(), self.entries());
        let start = |page: usize, row: usize| (page * whole.rows + row) * whole.columns;
        let shape =
            Shape { pages: Some(pages.len()).filter(|&n| n > 1), rows: rows.len(), columns: columns.len() };
        if shape == Shape::NUMBER {
            return Self::Number(all[start(pages.start, rows.start) + columns.start]);
        }
        let starts = pages.flat_map(|page| rows.clone().map(move |row| start(page, row)));
        Self::new(shape, starts.flat_map(|start| &all[start..][columns.clone()]).copied().collect())
    }
}
