//! Learns which contractors pay on the problem at hand.
//!
//! Each stage's gain, in halvings of the volume, is set against its counted work. A stage runs on every
//! box while it yields nearly as much as the best, and ever more rarely as it falls behind.

use ia_core::Interval;
use ia_core::budget;

use crate::numbers::sides;

/// The weight of the past at each new run.
const MEMORY: f64 = 0.98;
/// A stage runs every time if it yields this share of the best yield.
const GOOD_ENOUGH: f64 = 0.5;
/// The share of all work that a stage may take however little it yields, so that it can recover.
const TRIAL_SHARE: f64 = 0.03;

/// A stage is judged only once it has run this often.
const FIRST_RUNS: u32 = 2;

/// What a stage costs even if it counts no work, so that none seems free.
const WORK_OF_A_CALL: f64 = 100.0;

/// The halvings that a split is worth: a little more than one, and more where there are more sides to narrow.
const GAIN_OF_A_SPLIT: f64 = 1.2;
const GAIN_FOR_EACH_SIDE: f64 = 0.25;

/// Whether a round of stages gained enough for another to be better than a split.
pub(crate) fn is_worth_repeating(gain: f64, dimension: usize) -> bool {
    gain >= GAIN_OF_A_SPLIT + GAIN_FOR_EACH_SIDE * dimension as f64
}

#[derive(Clone, Copy, Debug, Default)]
struct Account {
    gain: f64,
    work: f64,
    runs: u32,
    credit: f64,
    /// The total work at which the next trial is due.
    next_trial: f64,
}

impl Account {
    fn rate(&self) -> f64 {
        self.gain / self.work.max(1.0)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Ledger<Stage> {
    accounts: Vec<(Stage, Account)>,
    total_work: f64,
    before: Vec<Interval>,
}

impl<Stage: Copy + Eq> Ledger<Stage> {
    pub fn new() -> Self {
        Self { accounts: Vec::new(), total_work: 0.0, before: Vec::new() }
    }

    fn account(&mut self, stage: Stage) -> &mut Account {
        let known = self.accounts.iter().position(|&(own, _)| own == stage);
        let index = known.unwrap_or_else(|| {
            self.accounts.push((stage, Account::default()));
            self.accounts.len() - 1
        });
        let (_, account) = &mut self.accounts[index];
        account
    }

    /// Whether it is the stage's turn.
    pub fn is_due(&mut self, stage: Stage) -> bool {
        let best = self.accounts.iter().map(|(_, account)| account.rate()).fold(0.0, f64::max);
        let total_work = self.total_work;
        let account = self.account(stage);
        account.credit += if best > 0.0 { (account.rate() / (GOOD_ENOUGH * best)).min(1.0) } else { 0.0 };
        let is_due = account.credit >= 1.0 || account.runs < FIRST_RUNS || total_work >= account.next_trial;
        if is_due {
            account.credit = (account.credit - 1.0).max(0.0);
        }
        is_due && !budget::is_interrupted()
    }

    /// Runs a stage that tells whether anything is left of `x`. Returns its gain, or `None` if nothing is.
    pub fn run(
        &mut self,
        stage: Stage,
        x: &mut [Interval],
        contract: impl FnOnce(&mut [Interval]) -> bool,
    ) -> Option<f64> {
        sides::copy(&mut self.before, x);
        let start = budget::spent();
        let gain = contract(x).then(|| sides::halvings(&self.before, x));
        let work = (budget::spent() - start) as f64 + WORK_OF_A_CALL;
        // Ruling a box out is worth about as much as halving each side.
        let most = 2.0 + x.len() as f64;
        self.total_work += work;
        let next_trial = self.total_work + work / TRIAL_SHARE;
        let account = self.account(stage);
        account.gain = MEMORY * account.gain + gain.map_or(most, |gain| gain.min(most));
        account.work = MEMORY * account.work + work;
        account.runs = account.runs.saturating_add(1);
        account.next_trial = next_trial;

        gain
    }

    /// Runs a stage if it is its turn.
    pub fn run_if_due(
        &mut self,
        stage: Stage,
        x: &mut [Interval],
        contract: impl FnOnce(&mut [Interval]) -> bool,
    ) -> Option<f64> {
        if self.is_due(stage) { self.run(stage, x, contract) } else { Some(0.0) }
    }

    /// Counts work done outside the stages.
    pub fn add_overhead(&mut self, work: u64) {
        self.total_work += work as f64;
    }
}
