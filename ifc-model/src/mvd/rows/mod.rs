//! Fourth phase: the rows that a template gives for one instance.

pub mod cell;
pub mod compare;
mod members;
mod table;
mod units;
mod walk;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::cell::{CellId, Cells};
use self::compare::{Census, Row};
pub use self::table::Rows;
use self::walk::Walk;
use super::bind::condition::Condition;
use super::bind::plan::Plan;
use super::bind::tree::{Body, SELF};
use super::problem::Problem;
use super::{Options, limits};
use crate::element::Units;
use crate::{Instance, Store, Value};

/// Past this many cells, what was remembered is dropped before the next instance.
const MOST_REMEMBERED: usize = 1 << 21;

/// The rows of an instance.
pub struct Found {
    pub rows: Rows,
    /// A reference that would have given more of them, had it been possible to follow it.
    pub gap: Option<Problem>,
}

/// Why an instance has no table.
#[derive(Clone)]
pub enum Refusal {
    Limit(Problem),
    Fault(Problem),
}

impl From<Refusal> for Problem {
    fn from(refusal: Refusal) -> Self {
        let (Refusal::Limit(problem) | Refusal::Fault(problem)) = refusal;
        problem
    }
}

/// Walks plans over a model, and remembers the rows of instances that many others lead to.
///
/// Plans are told apart by their addresses, so they must outlive it.
pub struct Walker<'m> {
    pub cells: Cells<'m>,
    pub census: Census<'m>,
    /// A table for people keeps them; a rule needs each row but once.
    keeps_repeats: bool,
    /// Set if measures are to be converted to SI.
    units: Option<Units>,
    remembered: FxHashMap<(*const Body, Instance<'m>), Result<Rc<Found>, Refusal>>,
    remembered_cells: usize,
    /// How often each plan ran out of steps.
    overruns: FxHashMap<*const Plan, usize>,
}

impl<'m> Walker<'m> {
    pub fn new(model: &Store, options: &Options, keeps_repeats: bool) -> Self {
        Self {
            cells: Cells::new(),
            census: Census::default(),
            keeps_repeats,
            units: options.si_units.then(|| Units::of(model)),
            remembered: FxHashMap::default(),
            remembered_cells: 0,
            overruns: FxHashMap::default(),
        }
    }

    /// Call this between instances, since it may spoil all rows found so far.
    pub fn tidy(&mut self) {
        if self.remembered_cells + self.cells.len() > MOST_REMEMBERED {
            self.forget();
            self.cells = Cells::new();
        }
    }

    pub fn forget(&mut self) {
        if !self.remembered.is_empty() {
            self.remembered = FxHashMap::default();
        }
        self.remembered_cells = 0;
    }

    pub fn rows(&mut self, plan: &Plan, instance: Instance<'m>) -> Result<Found, Refusal> {
        let overruns = self.overruns.get(&std::ptr::from_ref(plan));
        let mut walk = Walk {
            // One that is given up has spent its steps before it starts.
            steps: match overruns {
                Some(&count) if count >= limits::OVERRUNS => limits::STEPS,
                _ => 0,
            },
            walker: self,
            plan,
            gap: None,
        };
        let (rows, steps, gap) = (walk.root(instance), walk.steps, walk.gap);
        if steps > limits::STEPS {
            *self.overruns.entry(plan).or_default() += 1;
        }
        let mut rows = rows?;
        if let Some(slot) = plan.slot(SELF) {
            let id = self
                .cells
                .intern(cell::Cell::of(Value::Reference(instance)));
            rows.iter_mut().for_each(|row| row[slot] = id);
        }
        Ok(Found { rows, gap })
    }

    pub fn row<'r>(&'r self, plan: &'r Plan, ids: &'r [CellId]) -> Row<'r, 'm> {
        let (cells, census) = (&self.cells, &self.census);
        Row {
            ids,
            plan,
            cells,
            census,
        }
    }

    /// Whether the row meets the condition. During a census, one that may is counted.
    pub fn admits(&mut self, plan: &Plan, ids: &[CellId], condition: &Condition) -> bool {
        let meets = self.row(plan, ids).meets(condition);
        for &column in condition.unique.iter().filter(|_| meets) {
            if let Some(&cell) = self.row(plan, ids).cell(column) {
                self.census.count(condition, column, &cell);
            }
        }
        meets
    }
}
