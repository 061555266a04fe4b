//! The reader of model files in the Minibex language.
//!
//! Bytes are decoded to text, cut into tokens, parsed into statements whose names are resolved, and run
//! once to fill a [`Model`]. Each stage is linear in its input, and only nesting recurses.

mod array;
mod bounds;
mod build;
mod chain_rule;
mod constraint;
mod decode;
mod derivative;
mod doubts;
mod evaluate;
mod expression;
mod extent;
mod fault;
mod limits;
mod look_alikes;
mod number;
mod parse;
mod suspects;
mod syntax;
mod token;
mod warnings;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use self::limits::MAX_FILE_BYTES;
use crate::model::Model;
use crate::{Error, ErrorKind, error};

/// Reads the model in a file.
pub fn read_file(path: &Path) -> Result<Model, Error> {
    let mut bytes = Vec::with_capacity(1 << 14);
    // One byte past the limit shows that a file is too large, even if it has no end.
    File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|cause| error(ErrorKind::Io, format!("cannot read {}: {cause}", path.display())))?;
    read(&bytes, &path.to_string_lossy())
}

/// Reads a model in any supported encoding. Messages call it `name`.
pub fn read(bytes: &[u8], name: &str) -> Result<Model, Error> {
    if bytes.len() > MAX_FILE_BYTES {
        let message = format!("{name}: a model may have at most {} MiB", MAX_FILE_BYTES >> 20);
        return Err(error(ErrorKind::LimitExceeded, message));
    }
    let text = decode::decode(bytes);
    let built = parse::parse(&text).and_then(build::build);
    let (model, warnings) = built.map_err(|fault| fault.into_error(name, &text))?;
    Ok(Model { warnings: warnings.shown(name, &text), ..model })
}
