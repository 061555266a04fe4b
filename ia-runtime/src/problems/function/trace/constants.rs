//! The operations that were applied to constants outside any trace.
//!
//! A `Traced` is `Copy`, so nothing tells when the last one is gone, and an entry stays for the life of the process.
//! Equal operations share one. An entry's operands are older than the entry.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::fault::Fault;
use super::operation::{Operation, Value};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Constant {
    pub operation: Operation,
    pub operands: Box<[Value]>,
}

#[derive(Default)]
struct Table {
    entries: Vec<Constant>,
    indices: FxHashMap<Constant, usize>,
}

fn table() -> MutexGuard<'static, Table> {
    static TABLE: LazyLock<Mutex<Table>> = LazyLock::new(Mutex::default);
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Notes an operation, for each trace that meets its result to repeat.
pub fn apply(operation: Operation, operands: &[Value]) -> Result<Value, Fault> {
    for operand in operands {
        if let Value::Recorded { trace, .. } = operand {
            return Err(Fault::Foreign(*trace));
        }
    }
    if let Some(exact) = operation.fold(operands) {
        return Ok(exact);
    }
    let Table { entries, indices } = &mut *table();
    let index = indices.entry(Constant { operation, operands: operands.into() }).or_insert_with_key(|new| {
        entries.push(new.clone());
        entries.len() - 1
    });
    Ok(Value::Constant(*index))
}

pub fn get(index: usize) -> Constant {
    table().entries[index].clone()
}
