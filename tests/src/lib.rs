//! End-to-end tests and snapshots.

#[cfg(doctest)]
#[doc = include_str!("../../docs/windows.md")]
struct Windows;

#[cfg(doctest)]
#[doc = include_str!("../../docs/reading-and-editing.md")]
struct ReadingAndEditing;

#[cfg(doctest)]
#[doc = include_str!("../../docs/validation.md")]
struct Validation;

#[cfg(doctest)]
#[doc = include_str!("../../docs/ifcxml.md")]
struct IfcXml;

#[cfg(doctest)]
#[doc = include_str!("../../docs/mvdxml.md")]
struct Mvdxml;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/rules.md")]
struct Rules;

#[cfg(doctest)]
#[doc = include_str!("../../docs/everyday-jobs.md")]
struct EverydayJobs;

#[cfg(doctest)]
#[doc = include_str!("../../docs/normative-rules.md")]
struct NormativeRules;

#[cfg(doctest)]
#[doc = include_str!("../../docs/property-sets.md")]
struct PropertySets;

#[cfg(doctest)]
#[doc = include_str!("../../docs/ids.md")]
struct Ids;

#[cfg(doctest)]
#[doc = include_str!("../../docs/upgrading.md")]
struct Upgrading;

#[cfg(doctest)]
#[doc = include_str!("../../docs/all-releases.md")]
struct AllReleases;

#[cfg(doctest)]
#[doc = include_str!("../../docs/getting-started.md")]
struct GettingStarted;
