//! The bound on the work of one rule.
//!
//! Instances can be shared, so a small file can ask for work that is quadratic or exponential in its
//! size. Each rule therefore counts its steps through lists, and stops when it has had its share.

use std::cell::Cell;

/// Most rules never get this far, and then the model need not be measured.
const FREE_STEPS: u64 = 10_000_000;
const STEPS_PER_VALUE: u64 = 32;

pub struct Budget<'a> {
    left: Cell<u64>,
    /// Counts the values of the model. It is taken when the free steps run out.
    measure: Cell<Option<&'a dyn Fn() -> u64>>,
    is_spent: Cell<bool>,
}

impl<'a> Budget<'a> {
    pub fn new(measure: &'a dyn Fn() -> u64) -> Self {
        Self {
            left: Cell::new(FREE_STEPS),
            measure: Cell::new(Some(measure)),
            is_spent: Cell::new(false),
        }
    }

    /// Takes steps from the budget, and tells whether the rule may go on.
    #[inline]
    pub fn spend(&self, steps: usize) -> bool {
        match self.left.get().checked_sub(steps as u64) {
            Some(left) => {
                self.left.set(left);
                true
            }
            None => self.extend(steps),
        }
    }

    #[cold]
    fn extend(&self, steps: usize) -> bool {
        let Some(measure) = self.measure.take() else {
            self.left.set(0);
            self.is_spent.set(true);
            return false;
        };
        self.left.set(self.left.get() + measure() * STEPS_PER_VALUE);
        self.spend(steps)
    }

    /// Whether a step was refused, so that the rule has seen only part of the model.
    pub fn is_spent(&self) -> bool {
        self.is_spent.get()
    }
}
