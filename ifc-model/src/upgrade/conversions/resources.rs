//! Classifications, documents, costs, time series and the quantities of resources.

use std::collections::HashSet;

use crate::any::*;
use crate::upgrade::fit::{Fit, fit_text, whole_number};
use crate::upgrade::form::{Kind, Shape};
use crate::upgrade::read::{Read, is};
use crate::upgrade::work::Upgrade;
use crate::{AnyId, AttributeKey, Instance, OwnedValue};

fn as_text(text: Option<String>, shape: &Shape) -> Fit {
    match (text, &shape.kind) {
        (Some(text), &Kind::Text(most)) => match fit_text(&text, most) {
            Fit::Same => Fit::New(text.into()),
            cut => cut,
        },
        _ => Fit::Unfit,
    }
}

/// The media type, such as `application/pdf`, or else the file extension.
pub(crate) fn electronic_format(format: Instance<'_>, shape: &Shape) -> Fit {
    let parts = [
        format.text(IfcDocumentElectronicFormat::MIME_CONTENT_TYPE),
        format.text(IfcDocumentElectronicFormat::MIME_SUBTYPE),
    ];
    let media_type = Vec::from_iter(parts.into_iter().flatten()).join("/");
    let text = match format.text(IfcDocumentElectronicFormat::FILE_EXTENSION) {
        Some(extension) if media_type.is_empty() => extension.to_owned(),
        Some(extension)
            if parts[1]
                .is_none_or(|it| !it.eq_ignore_ascii_case(extension.trim_start_matches('.'))) =>
        {
            format!("{media_type}; extension={extension}")
        }
        _ => media_type,
    };
    as_text(Some(text), shape)
}

/// A facet is one part of a classification code, and holds nothing but its text.
pub(crate) fn notation_facet(facet: Instance<'_>, shape: &Shape) -> Fit {
    as_text(
        facet
            .text(IfcClassificationNotationFacet::NOTATION_VALUE)
            .map(str::to_owned),
        shape,
    )
}

/// An item refers to its parent in place of its system, and a notation's facets become one code.
pub(crate) fn classification_hierarchy(up: &mut Upgrade<'_>) {
    for link in up.all::<IfcClassificationItemRelationship>() {
        let Some(parent) = link.reference(IfcClassificationItemRelationship::RELATING_ITEM) else {
            continue;
        };
        for child in link.references(IfcClassificationItemRelationship::RELATED_ITEMS) {
            up.set(
                child.id(),
                fields![IfcClassificationReference::REFERENCED_SOURCE => parent],
            );
        }
        up.dissolve(link);
    }
    for notation in up.all::<IfcClassificationNotation>() {
        let facets = notation.references(IfcClassificationNotation::NOTATION_FACETS);
        let codes = facets
            .iter()
            .map(|it| it.text(IfcClassificationNotationFacet::NOTATION_VALUE));
        if let Some(codes) = codes.collect::<Option<Vec<_>>>() {
            up.set(
                notation.id(),
                fields![IfcExternalReference::IDENTIFICATION => codes.join(" ")],
            );
            up.take(notation, IfcClassificationNotation::NOTATION_FACETS);
        }
    }
}

/// A document or a library listed its references. Now each reference names its document or library.
pub(crate) fn document_references(up: &mut Upgrade<'_>) {
    for document in up.all::<IfcDocumentInformation>() {
        let back = IfcDocumentReference::REFERENCED_DOCUMENT.name();
        turn_round(
            up,
            document,
            IfcDocumentInformation::DOCUMENT_REFERENCES,
            back,
        );
    }
    for library in up.all::<IfcLibraryInformation>() {
        let back = IfcLibraryReference::REFERENCED_LIBRARY.name();
        turn_round(up, library, IfcLibraryInformation::LIBRARY_REFERENCE, back);
    }
}

fn turn_round<'m>(
    up: &mut Upgrade<'m>,
    whole: Instance<'m>,
    list: impl AttributeKey,
    back: &'static str,
) {
    let mut turned = 0;
    for reference in whole.references(list) {
        if up.get(reference.id(), back) == Some(OwnedValue::Unset) {
            up.set(reference.id(), vec![(back, whole.into())]);
            turned += 1;
        }
    }
    if whole
        .value(list)
        .as_list()
        .is_some_and(|it| it.len() == turned)
    {
        up.take(whole, list);
    }
}

/// A total now lists its components itself. It has one operator, so a second relationship is a loss.
pub(crate) fn value_components(up: &mut Upgrade<'_>) {
    let components = IfcAppliedValue::COMPONENTS;
    for link in up.all::<IfcAppliedValueRelationship>() {
        let total = link.reference(IfcAppliedValueRelationship::COMPONENT_OF_TOTAL);
        let Some(total) =
            total.filter(|it| up.get(it.id(), components.name()) == Some(OwnedValue::Unset))
        else {
            continue;
        };
        let fields = fields![
            components => link.value(IfcAppliedValueRelationship::COMPONENTS),
            IfcAppliedValue::ARITHMETIC_OPERATOR => link.value(IfcAppliedValueRelationship::ARITHMETIC_OPERATOR),
        ];
        up.set(total.id(), fields);
        up.lose_value(link, IfcAppliedValueRelationship::NAME);
        up.lose_value(link, IfcAppliedValueRelationship::DESCRIPTION);
        up.dissolve(link);
    }
}

/// Four relationships to classifications and documents become one, which takes a single reference.
pub(crate) fn external_references(up: &mut Upgrade<'_>) {
    let reference = IfcExternalReferenceRelationship::RELATING_REFERENCE.name();
    for link in up.all::<IfcConstraintClassificationRelationship>() {
        up.spread(
            link,
            IfcConstraintClassificationRelationship::RELATED_CLASSIFICATIONS,
            reference,
        );
    }
    for link in up.all::<IfcMaterialClassificationRelationship>() {
        let classifications = IfcMaterialClassificationRelationship::MATERIAL_CLASSIFICATIONS;
        if link
            .references(classifications)
            .into_iter()
            .any(is::<IfcClassification>)
        {
            up.keep_deprecated(
                link,
                "its successor cannot refer to a whole classification system",
            );
        } else {
            up.spread(link, classifications, reference);
        }
    }
    for link in up.all::<IfcReferencesValueDocument>() {
        up.spread(
            link,
            IfcReferencesValueDocument::REFERENCED_DOCUMENT,
            reference,
        );
    }
    for link in up.all::<IfcTimeSeriesReferenceRelationship>() {
        up.spread(
            link,
            IfcTimeSeriesReferenceRelationship::TIME_SERIES_REFERENCES,
            reference,
        );
    }
}

/// A measure with a unit becomes the quantity of its kind. Any other measure is left over.
pub(crate) fn base_quantities(up: &mut Upgrade<'_>) {
    for resource in up.all::<IfcConstructionResource>() {
        let measure = resource.reference(IfcConstructionResource::BASE_QUANTITY);
        if let Some(quantity) = measure.and_then(|it| add_quantity(up, it)) {
            up.set(
                resource.id(),
                fields![IfcConstructionResource::BASE_QUANTITY => quantity],
            );
        }
    }
}

fn add_quantity(up: &mut Upgrade<'_>, measure: Instance<'_>) -> Option<AnyId> {
    use IfcValueView as Measure;
    let value = measure
        .downcast::<IfcMeasureWithUnit>()?
        .value_component()
        .ok()?;
    let unit = measure
        .reference(IfcMeasureWithUnit::UNIT_COMPONENT)
        .filter(|&it| is::<IfcNamedUnit>(it))?;
    let number = value.value().as_real().filter(|it| *it >= 0.0)?;
    let quantity = match value {
        Measure::IfcLengthMeasure(_) | Measure::IfcPositiveLengthMeasure(_) => {
            up.add::<IfcQuantityLength>(fields![IfcQuantityLength::LENGTH_VALUE => number])
        }
        Measure::IfcAreaMeasure(_) => {
            up.add::<IfcQuantityArea>(fields![IfcQuantityArea::AREA_VALUE => number])
        }
        Measure::IfcVolumeMeasure(_) => {
            up.add::<IfcQuantityVolume>(fields![IfcQuantityVolume::VOLUME_VALUE => number])
        }
        Measure::IfcMassMeasure(_) => {
            up.add::<IfcQuantityWeight>(fields![IfcQuantityWeight::WEIGHT_VALUE => number])
        }
        Measure::IfcTimeMeasure(_) => {
            up.add::<IfcQuantityTime>(fields![IfcQuantityTime::TIME_VALUE => number])
        }
        Measure::IfcCountMeasure(_) => up.add::<IfcQuantityCount>(
            fields![IfcQuantityCount::COUNT_VALUE => whole_number(number)?],
        ),
        _ => return None,
    };
    let fields = fields![
        IfcPhysicalQuantity::NAME => IfcConstructionResource::BASE_QUANTITY.name(),
        IfcPhysicalSimpleQuantity::UNIT => unit,
    ];
    up.set(quantity, fields);
    Some(quantity)
}

/// The schema demands an external reference of every time series, so those without one share an empty one.
pub(crate) fn time_series_references(up: &mut Upgrade<'_>) {
    let mut links = up.all::<IfcTimeSeriesReferenceRelationship>();
    links.retain(|it| {
        up.get(
            it.id(),
            IfcExternalReferenceRelationship::RELATING_REFERENCE.name(),
        ) != Some(OwnedValue::Unset)
    });
    let referenced = links
        .iter()
        .filter_map(|it| it.reference(IfcTimeSeriesReferenceRelationship::REFERENCED_TIME_SERIES));
    let referenced: HashSet<_> = referenced.map(|it| it.id()).collect();
    let mut series = up.all::<IfcTimeSeries>();
    series.retain(|it| !referenced.contains(&it.id()));
    if !series.is_empty() {
        let reference = up.add::<IfcLibraryReference>(fields![IfcExternalReference::NAME => ""]);
        up.add::<IfcExternalReferenceRelationship>(fields![
            IfcExternalReferenceRelationship::RELATING_REFERENCE => reference,
            IfcExternalReferenceRelationship::RELATED_RESOURCE_OBJECTS => series,
        ]);
    }
}
