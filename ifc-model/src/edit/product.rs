//! Adds a product with its placement, its body and its place in the model.

use express_runtime::family::by_identifier;

use super::assign::check_containment;
use super::check::{about, expect, is};
use super::writer::refusal;
use super::{Extrusion, Relation, Writer};
use crate::any::{
    IfcElement, IfcFeatureElementSubtraction, IfcLocalPlacement, IfcObjectDefinition,
    IfcOpeningElement, IfcProduct, IfcProductDefinitionShape, IfcProductRepresentation,
    IfcRelFillsElement, IfcRelVoidsElement, IfcRoot, IfcSpatialElement,
};
use crate::element::Placement;
use crate::{AnyId, Attribute, CommonEntity, Draft, Fits, Guid, Id, Model, Result, SubtypeOf};

/// The identifier of the representation that is a product's solid shape.
pub(super) const BODY: &str = "Body";

/// Describes a wall, a space or another product for [`Model::add_product`]. Lengths are in metres.
///
/// The product is placed relative to its parent, which also decides how the two are related:
///
/// | Product | Parent | The product |
/// |---|---|---|
/// | An element | A storey or another spatial element | is contained in it |
/// | An opening | An element | is cut out of it |
/// | An element | An opening | fills it, and is contained where the opening's host is |
/// | Any other pair, such as a space and a storey | | is a part of it |
#[must_use]
pub struct NewProduct<T> {
    draft: Draft<T>,
    setting: Setting,
}

/// What does not depend on the product's entity.
#[derive(Clone, Debug)]
struct Setting {
    name: String,
    parent: AnyId,
    global_id: Option<Guid>,
    origin: [f64; 3],
    along: [f64; 2],
    body: Option<Extrusion>,
}

impl<T: CommonEntity + SubtypeOf<IfcProduct> + SubtypeOf<IfcRoot>> NewProduct<T> {
    /// A product at its parent's origin, with no body.
    pub fn new(name: impl Into<String>, parent: impl Into<AnyId>) -> Self {
        let setting = Setting {
            name: name.into(),
            parent: parent.into(),
            global_id: None,
            origin: [0.0; 3],
            along: [1.0, 0.0],
            body: None,
        };
        let draft = Draft::new().with(IfcRoot::NAME, &setting.name);
        Self { draft, setting }
    }

    /// Sets the GlobalId, which is otherwise random. Those of its relationships follow from it.
    pub fn global_id(mut self, global_id: Guid) -> Self {
        self.setting.global_id = Some(global_id);
        self
    }

    /// Sets its origin, in its parent's coordinates.
    pub fn at(mut self, origin: [f64; 3]) -> Self {
        self.setting.origin = origin;
        self
    }

    /// Turns it about the vertical, so that its x axis runs in this direction of its parent's plan.
    pub fn along(mut self, direction: [f64; 2]) -> Self {
        self.setting.along = direction;
        self
    }

    /// Sets its body.
    pub fn body(mut self, body: Extrusion) -> Self {
        self.setting.body = Some(body);
        self
    }

    /// Sets an attribute, as [`Draft::with`] does. A length is in the project's unit here.
    pub fn with<E: CommonEntity, K>(
        mut self,
        attribute: Attribute<E, K>,
        value: impl Fits<K>,
    ) -> Self
    where
        T: SubtypeOf<E>,
    {
        self.draft = self.draft.with(attribute, value);
        self
    }

    /// Sets an attribute in the releases that have it, as [`Draft::with_if_declared`] does.
    pub fn with_if_declared<E: CommonEntity, K>(
        mut self,
        attribute: Attribute<E, K>,
        value: impl Fits<K>,
    ) -> Self
    where
        T: SubtypeOf<E>,
    {
        self.draft = self.draft.with_if_declared(attribute, value);
        self
    }
}

impl<T> Clone for NewProduct<T> {
    fn clone(&self) -> Self {
        Self {
            draft: self.draft.clone(),
            setting: self.setting.clone(),
        }
    }
}

impl<T: CommonEntity> std::fmt::Debug for NewProduct<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_tuple("NewProduct");
        fields.field(&self.draft).field(&self.setting).finish()
    }
}

impl<S> Model<S> {
    /// Adds a product, and ties it to its parent.
    ///
    /// # Errors
    ///
    /// If a size or a direction is impossible, the GlobalId is taken, the product cannot belong to
    /// that parent, or it would break the schema, for example by lacking an attribute that this
    /// release requires. Nothing is changed then.
    pub fn add_product<T>(&mut self, product: NewProduct<T>) -> Result<Id<T>>
    where
        T: CommonEntity + SubtypeOf<IfcProduct> + SubtypeOf<IfcRoot>,
    {
        let NewProduct { draft, setting } = product;
        let added = Writer::run(self, |writer| {
            let (guid, placement, shape) = setting.write_geometry(writer)?;
            let mut draft = draft.with(IfcProduct::OBJECT_PLACEMENT, placement);
            if let Some(shape) = shape {
                draft = draft.with(IfcProduct::REPRESENTATION, shape);
            }
            let id = writer.add_root_as(guid, draft)?;
            writer.check(placement)?;
            attach(writer, id.into(), setting.parent).map(|()| id)
        });
        added.map_err(|error| about(format_args!("{} {:?}", T::name(), setting.name), &error))
    }
}

type Geometry = (
    Guid,
    Id<IfcLocalPlacement>,
    Option<Id<IfcProductDefinitionShape>>,
);

impl Setting {
    #[inline]
    fn write_geometry(&self, writer: &mut Writer<'_>) -> Result<Geometry> {
        let parent = expect::<IfcObjectDefinition>(writer.model, self.parent)?;
        let outer = parent.downcast::<IfcProduct>();
        let outer = outer.and_then(|it| Some(it.object_placement()?.id()));
        let taken = (self.global_id).and_then(|it| by_identifier(writer.model, &it.to_string()));
        if let Some(other) = taken {
            return Err(refusal(format!("its GlobalId is that of {other}")));
        }
        let length = self.along[0].hypot(self.along[1]);
        if !length.is_normal() {
            return Err(refusal(format!("{:?} is no direction", self.along)));
        }
        let [x, y] = self.along.map(|it| it / length);
        let placement = Placement {
            origin: self.origin,
            x_axis: [x, y, 0.0],
            y_axis: [-y, x, 0.0],
            ..Placement::IDENTITY
        };
        writer.near(self.parent);
        let placement = writer.local_placement(outer, &placement)?;
        let shape = self.body.as_ref().map(|body| write_shape(writer, body));
        Ok((writer.seed(self.global_id), placement, shape.transpose()?))
    }
}

#[inline]
fn write_shape(writer: &mut Writer<'_>, body: &Extrusion) -> Result<Id<IfcProductDefinitionShape>> {
    let (context, solid) = (writer.subcontext(BODY)?, body.write(writer)?);
    let body = writer.representation(context, [BODY, "SweptSolid"], vec![solid.upcast()])?;
    writer.add(Draft::new().with(IfcProductRepresentation::REPRESENTATIONS, [body]))
}

#[inline]
fn attach(writer: &mut Writer<'_>, id: AnyId, parent: AnyId) -> Result<()> {
    let model = &*writer.model;
    let (product, above) = (model.instance(id)?, model.instance(parent)?);
    if let Some(opening) = product.downcast::<IfcFeatureElementSubtraction>() {
        let voids = Draft::<IfcRelVoidsElement>::new()
            .with(
                IfcRelVoidsElement::RELATING_BUILDING_ELEMENT,
                expect::<IfcElement>(model, parent)?.id(),
            )
            .with(IfcRelVoidsElement::RELATED_OPENING_ELEMENT, opening.id());
        writer.add_root(voids)?;
    } else if let Some(opening) = above.downcast::<IfcOpeningElement>() {
        let fills = Draft::<IfcRelFillsElement>::new()
            .with(IfcRelFillsElement::RELATING_OPENING_ELEMENT, opening.id())
            .with(
                IfcRelFillsElement::RELATED_BUILDING_ELEMENT,
                expect::<IfcElement>(model, id)?.id(),
            );
        let container = opening.container().map(|it| it.id());
        writer.add_root(fills)?;
        if let Some(container) = container {
            writer.relate(Relation::containment(), container, id)?;
        }
    } else if is::<IfcSpatialElement>(above) && !is::<IfcSpatialElement>(product) {
        check_containment(product, above)?;
        writer.relate(Relation::containment(), parent, id)?;
    } else {
        if is::<IfcElement>(product) {
            expect::<IfcElement>(model, parent)?;
        }
        writer.checking(parent, |writer| {
            writer.relate(Relation::aggregation(), parent, id)
        })?;
    }
    writer.check(id)
}
