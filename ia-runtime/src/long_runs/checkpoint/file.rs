//! The checkpoint file. `docs/long-searches.md` gives its layout.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use ia_core::{Error, ErrorKind, error};
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use super::{Identity, Stage};
use crate::long_runs::snapshot::{Reader, Writer};

const MAGIC: &[u8; 8] = b"ia-ckpt\n";
const VERSION: u64 = 1;

/// Writes a file beside `path`, and renames it only once it is whole and on the disk.
pub(super) fn write<'a>(
    path: &Path,
    identity: &Identity,
    stages: impl Iterator<Item = &'a Stage>,
) -> io::Result<()> {
    let mut head = Writer(MAGIC.to_vec());
    head.word(VERSION);
    head.bytes(&identity.problem.to_le_bytes());
    head.bytes((identity.settings.clone() + &meaning_word(identity)).as_bytes());
    let partial = path.with_added_extension("partial");
    let written = File::create(&partial).and_then(|mut file| {
        let mut checksum = Xxh3::new();
        let mut put = |bytes: &[u8]| {
            checksum.update(bytes);
            file.write_all(bytes)
        };
        put(&head.0)?;
        for field in stages.flat_map(|stage| [stage.label.as_bytes(), &stage.state]) {
            put(&(field.len() as u64).to_le_bytes())?;
            put(field)?;
        }
        file.write_all(&checksum.digest128().to_le_bytes())?;
        file.sync_all()?;
        fs::rename(&partial, path)?;
        // So that the new name outlasts a loss of power, where the platform can sync a folder.
        let _ = path.canonicalize().and_then(|path| File::open(path.with_file_name("."))?.sync_all());
        Ok(())
    });
    if written.is_err() {
        // The space is of more use than a part of a checkpoint.
        let _ = fs::remove_file(&partial);
    }
    written
}

const MEANING: &str = " meaning=";

/// What follows the settings.
fn meaning_word(identity: &Identity) -> String {
    identity.meaning.map(|hash| format!("{MEANING}{hash:x}")).unwrap_or_default()
}

/// What a checkpoint of this very search holds.
pub(super) enum Saved {
    Stages(Vec<Stage>),
    /// Its search differed in [`Identity::meaning`], and may have dropped boxes that count.
    OtherMeaning,
}

pub(super) fn read(path: &Path, identity: &Identity) -> Result<Saved, Error> {
    let refusal = |kind, cause: &str| error(kind, format!("cannot resume from {}: {cause}", path.display()));
    let invalid = |cause: &str| refusal(ErrorKind::InvalidInput, cause);
    let damaged = || invalid("it is damaged (cut short, or its checksum does not match)");
    let bytes = fs::read(path).map_err(|cause| refusal(ErrorKind::Io, &cause.to_string()))?;
    if !bytes.iter().zip(MAGIC).all(|(byte, expected)| byte == expected) {
        return Err(invalid("it is not a checkpoint"));
    }
    let (body, checksum) = bytes.split_last_chunk().ok_or_else(damaged)?;
    let body = body.strip_prefix(MAGIC).filter(|_| xxh3_128(body).to_le_bytes() == *checksum);
    let mut from = Reader(body.ok_or_else(damaged)?);
    match from.word().ok_or_else(damaged)? {
        VERSION => {}
        other => {
            return Err(invalid(&format!(
                "its format is version {other}, and this release reads version {VERSION}"
            )));
        }
    }
    if from.bytes().ok_or_else(damaged)? != identity.problem.to_le_bytes() {
        return Err(invalid("it belongs to a different problem"));
    }
    let settings = String::from_utf8_lossy(from.bytes().ok_or_else(damaged)?);
    let (settings, meaning) = settings.split_at(settings.find(MEANING).unwrap_or(settings.len()));
    if settings != identity.settings {
        return Err(invalid(&format!(
            "it was made with the settings `{settings}`, not `{}`",
            identity.settings
        )));
    }
    if meaning != meaning_word(identity) {
        return Ok(Saved::OtherMeaning);
    }
    let mut stages = Vec::new();
    while !from.0.is_empty() {
        let (label, state) = from.bytes().zip(from.bytes()).ok_or_else(damaged)?;
        stages.push(Stage { label: String::from_utf8_lossy(label).into_owned(), state: state.to_vec() });
    }
    Ok(Saved::Stages(stages))
}
