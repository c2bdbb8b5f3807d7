//! The state of an evaluation, and the limits that end one that would not end by itself.

use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;

use super::heap::{Heap, Mark};
use super::recall::Memory;
use super::trace::Note;
use super::{Dynamic, Integer, Real};
use crate::Store;
use crate::tables::Tables;

/// The steps that any evaluation may take: turns of loops, calls, and members visited or made.
const BASE_STEPS: u64 = 5_000_000;
/// The further steps for each value in the model.
const STEPS_PER_VALUE: u64 = 32;
/// The members that any evaluation may hold at once.
const BASE_ROOM: u64 = 2_000_000;
/// The further members for each value in the model.
const ROOM_PER_VALUE: u64 = 4;
/// The stack that calls may take. This is used twice over at most, with a quarter of a megabyte
/// between, which leaves a 2 MB thread a third of its stack.
const STACK_BYTES: usize = 512 << 10;

/// The first parameter of everything that is generated.
pub type Cx<'e> = &'e Context<'e>;

/// Evaluates rules on one thread. It gets faster as it is used for more of them.
pub struct Context<'e> {
    pub(super) store: &'e Store,
    pub(super) tables: &'static Tables,
    pub(super) heap: RefCell<Heap<'e>>,
    pub(super) memory: Memory<'e>,
    pub(super) failure: Cell<Option<Failure>>,
    /// Whether to take [`notes`](Self::notes) of what the rule reads.
    pub(super) tracing: Cell<bool>,
    pub(super) notes: RefCell<Vec<Note>>,
    steps: Cell<u64>,
    held: Cell<u64>,
    stack_base: Cell<usize>,
    scope: Cell<Scope>,
    model_size: OnceCell<u64>,
}

/// What an evaluation is about, which says how long it may take.
#[derive(Clone, Copy)]
pub(crate) enum Scope {
    Instance = 1,
    Model = 10,
}

/// Why an evaluation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    Cycle,
    Steps,
    Room,
    Stack,
    /// The schema has a fault there, and the generator was told to skip it.
    Skipped,
    /// It waits for the far end of a long chain. This never leaves [`Memory`].
    Suspended,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Cycle => "a value that it needs depends on itself, through a cycle of references",
            Self::Steps => "it did not end within the limit on steps",
            Self::Room => "it builds values that are too large",
            Self::Skipped => "it was skipped at generation, since the schema has a fault in it or in something that it uses",
            Self::Stack | Self::Suspended => "its calls or its values nest too deeply",
        })
    }
}

/// What an evaluation has used, put aside while another runs on a budget of its own.
pub(super) struct Budget {
    pub steps: u64,
    pub held: u64,
    stack_base: usize,
    scope: Scope,
}

/// Roughly where the stack ends now.
#[inline(always)]
pub(super) fn stack_address() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

impl<'e> Context<'e> {
    pub(crate) fn new(store: &'e Store) -> Self {
        Self {
            store,
            tables: store.tables(),
            heap: RefCell::default(),
            memory: Memory::default(),
            failure: Cell::new(None),
            tracing: Cell::new(false),
            notes: RefCell::default(),
            steps: Cell::new(0),
            held: Cell::new(0),
            stack_base: Cell::new(stack_address()),
            scope: Cell::new(Scope::Instance),
            model_size: OnceCell::new(),
        }
    }

    /// Runs one rule or formula. Nothing that it builds may be used afterwards.
    #[inline]
    pub(crate) fn evaluate<T>(&self, scope: Scope, run: impl FnOnce() -> T) -> Result<T, Failure> {
        self.swap_budget(Budget::fresh(scope));
        let result = run();
        if self.held.get() > 0 || self.memory.is_stirred() {
            self.tidy(self.held.get());
        }
        self.failure.take().map_or(Ok(result), Err)
    }

    #[inline]
    pub(super) fn swap_budget(&self, budget: Budget) -> Budget {
        Budget {
            steps: self.steps.replace(budget.steps),
            held: self.held.replace(budget.held),
            stack_base: self.stack_base.replace(budget.stack_base),
            scope: self.scope.replace(budget.scope),
        }
    }

    /// Runs `test`, and frees what it built.
    #[inline]
    pub(super) fn scoped(&self, test: impl FnOnce() -> bool) -> bool {
        let (mark, held): (Mark, u64) = (self.heap.borrow().mark(), self.held.get());
        let result = test();
        self.heap.borrow_mut().release(mark);
        self.held.set(held);
        result
    }

    #[cold]
    pub(super) fn fail(&self, failure: Failure) {
        self.failure.set(self.failure.get().or(Some(failure)));
    }

    /// Stands for code that the generator skipped, and fails the evaluation.
    pub fn fault(&self) -> Dynamic<'e> {
        self.fail(Failure::Skipped);
        Dynamic::UNSET
    }

    /// How many values the model has.
    pub(super) fn model_size(&self) -> u64 {
        *self
            .model_size
            .get_or_init(|| self.store.value_count() as u64)
    }

    /// Counts one step, and tells whether to go on.
    #[inline]
    pub fn step(&self) -> bool {
        self.spend(1)
    }

    #[inline]
    pub(super) fn spend(&self, steps: u64) -> bool {
        self.steps.set(self.steps.get().saturating_add(steps));
        if self.steps.get() > BASE_STEPS {
            self.check_steps();
        }
        self.failure.get().is_none()
    }

    fn check_steps(&self) {
        let limit = BASE_STEPS + STEPS_PER_VALUE * self.model_size();
        if self.steps.get() > limit * self.scope.get() as u64 {
            self.fail(Failure::Steps);
        }
    }

    /// Counts members that are about to be made, and tells whether to make them.
    #[inline]
    pub(super) fn reserve(&self, members: u64) -> bool {
        let held = self.held.get().saturating_add(members);
        self.held.set(held);
        if held > BASE_ROOM
            && held > (BASE_ROOM + ROOM_PER_VALUE * self.model_size()).min(u32::MAX.into())
        {
            self.fail(Failure::Room);
        }
        self.spend(members)
    }

    /// Counts one call, and tells whether it must return at once.
    #[inline]
    pub fn exhausted(&self) -> bool {
        if stack_address().abs_diff(self.stack_base.get()) > STACK_BYTES {
            self.fail(Failure::Stack);
        }
        !self.step()
    }

    /// `REPEAT i := from TO to`
    #[inline]
    pub fn count(&'e self, from: impl Into<Integer>, to: impl Into<Dynamic<'e>>) -> Counter<'e> {
        Counter::new(self, from.into(), to.into(), Integer::new(1))
    }

    /// `REPEAT i := from TO to BY step`
    pub fn count_by(
        &'e self,
        from: impl Into<Integer>,
        to: impl Into<Dynamic<'e>>,
        step: impl Into<Integer>,
    ) -> Counter<'e> {
        Counter::new(self, from.into(), to.into(), step.into())
    }

    /// `REPEAT x := from TO to BY step`, where `from` or `step` is no integer.
    pub fn count_reals(
        &'e self,
        from: impl Into<Real>,
        to: impl Into<Real>,
        step: impl Into<Real>,
    ) -> impl Iterator<Item = Real> {
        let (from, to, step) = (from.into(), to.into(), step.into());
        let is_within = move |value: &Real| match step.known() {
            Some(0.0..) => value.at_most(to).is_true(),
            _ => value.at_least(to).is_true(),
        };
        (0..)
            .map(move |turn| from + step * Integer::new(turn))
            .take_while(move |it| is_within(it) && self.step())
    }
}

impl Budget {
    #[inline]
    pub fn fresh(scope: Scope) -> Self {
        Self {
            steps: 0,
            held: 0,
            stack_base: stack_address(),
            scope,
        }
    }
}

/// The values of a loop's counter: none if a bound or the step is `?`.
pub struct Counter<'e> {
    cx: Cx<'e>,
    next: Option<i64>,
    last: i64,
    step: i64,
}

impl<'e> Counter<'e> {
    #[inline]
    fn new(cx: Cx<'e>, from: Integer, to: Dynamic<'e>, step: Integer) -> Self {
        let last = to.integer().known().or_else(|| {
            let to = to.real().known()?;
            Some(if step.known()? < 0 {
                to.ceil()
            } else {
                to.floor()
            } as i64)
        });
        match last.zip(step.known()) {
            Some((last, step)) => Self {
                cx,
                next: from.known(),
                last,
                step,
            },
            None => Self {
                cx,
                next: None,
                last: 0,
                step: 0,
            },
        }
    }
}

impl Iterator for Counter<'_> {
    type Item = Integer;

    #[inline]
    fn next(&mut self) -> Option<Integer> {
        let value = self.next?;
        self.next = value.checked_add(self.step);
        let is_within = if self.step < 0 {
            value >= self.last
        } else {
            value <= self.last
        };
        (is_within && self.cx.step()).then_some(Integer::new(value))
    }
}
