//! Dates, durations and the times of tasks.

use std::collections::HashSet;

use crate::any::*;
use crate::element::Units;
use crate::upgrade::fit::Fit;
use crate::upgrade::form::{Kind, Shape};
use crate::upgrade::general::NOTDEFINED;
use crate::upgrade::leftovers::Leftover;
use crate::upgrade::read::Read;
use crate::upgrade::removal::Removal;
use crate::upgrade::work::Upgrade;
use crate::{Instance, OwnedValue, Value, match_view};

const DATE: &str = "IfcDate";
const TIME: &str = "IfcTime";
const DATE_TIME: &str = "IfcDateTime";
const DURATION: &str = "IfcDuration";
const MIDNIGHT: &str = "T00:00:00";

/// A date, a time or both as text. A date alone stands for its midnight where a time is required.
pub(crate) fn iso_8601(instance: Instance<'_>, shape: &Shape) -> Fit {
    let (own_type, Some(text)) = match_view!(instance {
        IfcCalendarDate(date) => (DATE, date.to_iso8601()),
        IfcLocalTime(time) => (TIME, time.to_iso8601()),
        IfcDateAndTime(both) => (DATE_TIME, both.to_iso8601()),
        _ => ("", None),
    }) else {
        return Fit::Unfit;
    };
    match (own_type, shape.name, &shape.kind) {
        _ if shape.member(own_type).is_some() => Fit::New(OwnedValue::typed(own_type, text)),
        (DATE, DATE_TIME, _) => Fit::New((text + MIDNIGHT).into()),
        (DATE_TIME, DATE, _) => match text.strip_suffix(MIDNIGHT) {
            Some(date) => Fit::New(date.into()),
            None => Fit::Part(text.split('T').next().into()),
        },
        (TIME, DATE, _) => Fit::Unfit,
        (_, _, Kind::Text(_)) => Fit::New(text.into()),
        _ => Fit::Unfit,
    }
}

/// Turns a number of the project's unit of time into a duration.
struct Clock(Option<f64>);

impl Clock {
    fn of(up: &Upgrade<'_>) -> Self {
        let time = IfcValueView::IfcTimeMeasure(0.0).type_name();
        let conversion = Units::of(up.source).conversion(time);
        Self(conversion.ok().map(|it| it.factor()))
    }

    fn duration(&self, value: Value<'_>) -> Option<String> {
        IfcDurationFormView::IfcTimeMeasure(value.as_real()?).to_iso8601(self.0?)
    }
}

/// Numbers of time units become ISO 8601 durations, and the lag of a sequence becomes an instance.
pub(crate) fn durations(up: &mut Upgrade<'_>) {
    let (controls, sequences) = (up.all::<IfcWorkControl>(), up.all::<IfcRelSequence>());
    if controls.is_empty() && sequences.is_empty() {
        return;
    }
    let clock = Clock::of(up);
    for control in controls {
        for attribute in [IfcWorkControl::DURATION, IfcWorkControl::TOTAL_FLOAT] {
            if let Some(duration) = clock.duration(control.value(attribute)) {
                up.set(control.id(), fields![attribute => duration]);
            }
        }
    }
    for sequence in sequences {
        if let Some(duration) = clock.duration(sequence.value(IfcRelSequence::TIME_LAG)) {
            let lag = up.add::<IfcLagTime>(fields![
                IfcLagTime::LAG_VALUE => OwnedValue::typed(DURATION, duration),
                IfcLagTime::DURATION_TYPE => OwnedValue::enumeration(NOTDEFINED),
            ]);
            up.set(sequence.id(), fields![IfcRelSequence::TIME_LAG => lag]);
        }
    }
}

/// The time control that a schedule gave to a task becomes the task's own time.
///
/// A task has only one, so a second schedule's time control is a loss.
pub(crate) fn task_times(up: &mut Upgrade<'_>) {
    let assignments = up.all::<IfcRelAssignsTasks>();
    let clock = (!assignments.is_empty()).then(|| Clock::of(up));
    let mut timed = HashSet::new();
    for assignment in assignments {
        let control = assignment.reference(IfcRelAssignsTasks::TIME_FOR_TASK);
        let (Some(control), &[task], Some(clock)) = (
            control,
            &assignment.references(IfcRelAssigns::RELATED_OBJECTS)[..],
            &clock,
        ) else {
            continue;
        };
        if up.becomes::<IfcTask>(task)
            && control.downcast::<IfcScheduleTimeControl>().is_some()
            && timed.insert(task.id())
        {
            add_task_time(up, control, task, clock);
            up.take(assignment, IfcRelAssignsTasks::TIME_FOR_TASK);
            up.remove(control.id(), Removal::Missed);
        }
    }
}

fn add_task_time<'m>(
    up: &mut Upgrade<'m>,
    control: Instance<'m>,
    task: Instance<'m>,
    clock: &Clock,
) {
    let Some(form) = up.form::<IfcTaskTime>() else {
        return;
    };
    let mut fields = Vec::new();
    for (attribute, value) in control.attributes() {
        if value.is_unset() || attribute.name() == IfcRoot::OWNER_HISTORY.name() {
            continue;
        }
        let slot = form.position(attribute.name()).map(|at| &form.slots[at]);
        let new = slot.and_then(|slot| match slot.shape.name {
            DURATION => clock.duration(value).map(OwnedValue::from),
            _ => up.fit(value, "", &slot.shape).whole(value),
        });
        match new {
            Some(new) => fields.push((attribute.name(), new)),
            None => up.leave_over(task.id(), Leftover::new(control, attribute, value)),
        }
    }
    let time = up.add::<IfcTaskTime>(fields);
    up.set(task.id(), fields![IfcTask::TASK_TIME => time]);
}
