//! Checkpoints: the state of every stage of a search so far, in one file.

mod file;
mod identity;

use std::collections::VecDeque;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use ia_core::{Error, ErrorKind, error};

use self::file::Saved;
pub(crate) use self::identity::Identity;

pub(crate) type Warn<'a> = Box<dyn FnMut(&Error) + 'a>;

/// The options as given.
#[derive(Clone, Debug, Default)]
pub(crate) struct Plan {
    pub write: Option<PathBuf>,
    pub every: Option<Duration>,
    pub resume: Option<PathBuf>,
}

impl Plan {
    pub fn is_empty(&self) -> bool {
        self.write.is_none() && self.resume.is_none()
    }
}

/// What a stage searches, and its snapshot.
struct Stage {
    label: String,
    state: Vec<u8>,
}

pub(crate) struct Journal<'a> {
    plan: Plan,
    identity: Identity,
    /// The stages that have ended, and those of the resumed checkpoint that are still to come.
    ended: Vec<Stage>,
    saved: VecDeque<Stage>,
    /// Of the stage under way.
    label: String,
    last_write: Instant,
    warn: Option<Warn<'a>>,
}

fn report(warn: &mut Option<Warn>, failure: &Error) {
    match warn {
        Some(warn) => warn(failure),
        None => _ = writeln!(std::io::stderr(), "warning: {failure}"),
    }
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    a.canonicalize().is_ok_and(|a| b.canonicalize().is_ok_and(|b| a == b))
}

impl<'a> Journal<'a> {
    /// Reads the checkpoint to resume, and writes the first, so that a bad path fails now and not in an hour.
    pub fn open(plan: Plan, identity: Identity, mut warn: Option<Warn<'a>>) -> Result<Self, Error> {
        let saved = match plan.resume.as_ref().map(|path| file::read(path, &identity)).transpose()? {
            Some(Saved::Stages(stages)) => stages,
            Some(Saved::OtherMeaning) => {
                let message = "the checkpoint's search gave another meaning to a NaN, an infinity or an equality slack in this \
                    problem, so the search starts again";
                report(&mut warn, &error(ErrorKind::InvalidInput, message));
                Vec::new()
            }
            None => Vec::new(),
        };
        let is_resumed =
            |path: &&PathBuf| plan.resume.as_ref().is_some_and(|resumed| is_same_file(path, resumed));
        if let Some(path) = plan.write.as_ref().filter(|path| !is_resumed(path)) {
            if path.symlink_metadata().is_ok() {
                let message = format!(
                    "{} exists: resume from it, remove it, or name another checkpoint",
                    path.display()
                );
                return Err(error(ErrorKind::InvalidInput, message));
            }
            file::write(path, &identity, saved.iter())
                .map_err(|cause| error(ErrorKind::Io, format!("cannot write {}: {cause}", path.display())))?;
        }
        Ok(Self {
            plan,
            identity,
            ended: Vec::new(),
            saved: saved.into(),
            label: String::new(),
            last_write: Instant::now(),
            warn,
        })
    }

    pub fn every(&self) -> Duration {
        self.plan.every.unwrap_or(Duration::from_secs(60))
    }

    /// The saved state of the stage that starts now.
    pub fn next_stage(&mut self, label: &str) -> Result<Option<Vec<u8>>, Error> {
        label.clone_into(&mut self.label);
        match self.saved.pop_front() {
            Some(stage) if stage.label != label => {
                let message = format!("the checkpoint's next stage is `{}`, not `{label}`", stage.label);
                Err(error(ErrorKind::InvalidInput, message))
            }
            stage => Ok(stage.map(|stage| stage.state)),
        }
    }

    pub fn end_stage(&mut self, snapshot: impl FnOnce() -> Vec<u8>) {
        self.ended.extend(
            self.plan.write.is_some().then(|| Stage { label: self.label.clone(), state: snapshot() }),
        );
        if self.is_due() {
            self.save(None);
        }
    }

    pub fn save_if_due(&mut self, snapshot: impl FnOnce() -> Vec<u8>) {
        if self.is_due() {
            self.save(Some(Stage { label: self.label.clone(), state: snapshot() }));
        }
    }

    pub fn finish(&mut self) {
        self.save(None);
    }

    fn is_due(&self) -> bool {
        self.plan.write.is_some() && self.last_write.elapsed() >= self.every()
    }

    fn save(&mut self, current: Option<Stage>) {
        let Some(path) = &self.plan.write else { return };
        if let Err(cause) =
            file::write(path, &self.identity, self.ended.iter().chain(&current).chain(&self.saved))
        {
            let failure = error(
                ErrorKind::Io,
                format!("cannot write {}: {cause}; the last good checkpoint is kept", path.display()),
            );
            report(&mut self.warn, &failure);
        }
        self.last_write = Instant::now();
    }
}
