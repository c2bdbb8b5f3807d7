//! Reading, advising on, drawing and creating windows.

mod advice;
mod build;
mod draw;
mod element;
mod measure;
mod read;
mod sample;
mod schedule;
mod support;

#[path = "../../../../ifc-model/examples/sample_house/house.rs"]
mod house;
#[path = "../../../../ifc-model/examples/sample_house/windows.rs"]
mod windows;
