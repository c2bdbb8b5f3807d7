//! The solids of a window type, and of an opening.

use super::TypeBuilder;
use crate::any::{
    IfcAxis2Placement3D, IfcColourRgb, IfcDirection, IfcExtrudedAreaSolid, IfcPlacement,
    IfcPresentationStyle, IfcProfileDef, IfcProfileTypeEnum, IfcRectangleHollowProfileDef,
    IfcRectangleProfileDef, IfcRepresentationContext, IfcRepresentationItem, IfcRepresentationMap,
    IfcShapeAspect, IfcStyledItem, IfcSurfaceSide, IfcSurfaceStyle, IfcSurfaceStyleShading,
    IfcSweptAreaSolid,
};
use crate::edit::Writer;
use crate::element::Placement;
use crate::window::layout::{Layout, Rect};
use crate::{Draft, Id, Result};

const GLAZING_THICKNESS: f64 = 0.024;

type Solid = Id<IfcRepresentationItem>;

/// Extrudes rectangles of the XZ plane along y.
pub(super) struct Extruder {
    /// The profile's x and y are the window's x and z, so its normal is -y.
    normal: Id<IfcDirection>,
    x_axis: Id<IfcDirection>,
    along_normal: Id<IfcDirection>,
}

impl Extruder {
    #[inline]
    pub fn new(writer: &mut Writer<'_>) -> Result<Self> {
        Ok(Self {
            normal: writer.direction([0.0, -1.0, 0.0])?,
            x_axis: writer.direction([1.0, 0.0, 0.0])?,
            along_normal: writer.direction([0.0, 0.0, 1.0])?,
        })
    }

    /// A block, or a frame with members that wide.
    #[inline]
    pub fn solid(
        &self,
        writer: &mut Writer<'_>,
        outer: Rect,
        member: Option<f64>,
        [near, far]: [f64; 2],
    ) -> Result<Solid> {
        let [width, height] = outer.size();
        let (width, height) = (writer.length(width)?, writer.length(height)?);
        let profile: Id<IfcProfileDef> = match member {
            Some(member) => {
                let frame = Draft::<IfcRectangleHollowProfileDef>::new()
                    .with(IfcProfileDef::PROFILE_TYPE, IfcProfileTypeEnum::Area)
                    .with(IfcRectangleProfileDef::X_DIM, width)
                    .with(IfcRectangleProfileDef::Y_DIM, height)
                    .with(
                        IfcRectangleHollowProfileDef::WALL_THICKNESS,
                        writer.length(member)?,
                    );
                writer.add(frame)?.upcast()
            }
            None => {
                let block = Draft::<IfcRectangleProfileDef>::new()
                    .with(IfcProfileDef::PROFILE_TYPE, IfcProfileTypeEnum::Area)
                    .with(IfcRectangleProfileDef::X_DIM, width)
                    .with(IfcRectangleProfileDef::Y_DIM, height);
                writer.add(block)?.upcast()
            }
        };
        let [x, z] = outer.at([0.5, 0.5]);
        let position = Draft::<IfcAxis2Placement3D>::new()
            .with(IfcPlacement::LOCATION, writer.point([x, far, z])?)
            .with(IfcAxis2Placement3D::AXIS, self.normal)
            .with(IfcAxis2Placement3D::REF_DIRECTION, self.x_axis);
        let solid = Draft::<IfcExtrudedAreaSolid>::new()
            .with(IfcSweptAreaSolid::SWEPT_AREA, profile)
            .with(IfcSweptAreaSolid::POSITION, writer.add(position)?)
            .with(IfcExtrudedAreaSolid::EXTRUDED_DIRECTION, self.along_normal)
            .with(IfcExtrudedAreaSolid::DEPTH, writer.length(far - near)?);
        Ok(writer.add(solid)?.upcast())
    }
}

impl TypeBuilder {
    /// Writes the representation map, with a shape aspect for each material constituent.
    #[inline]
    pub(super) fn write_body(
        &self,
        writer: &mut Writer<'_>,
        layout: &Layout,
        context: Id<IfcRepresentationContext>,
    ) -> Result<Id<IfcRepresentationMap>> {
        const SOLIDS: [&str; 2] = ["Body", "SweptSolid"];
        let parts = self.write_solids(writer, layout)?;
        write_glass_style(writer, &parts[2])?;
        let origin = writer.axes(&Placement::IDENTITY)?;
        let body = writer.representation(context, SOLIDS, parts.concat())?;
        let map = Draft::<IfcRepresentationMap>::new()
            .with(IfcRepresentationMap::MAPPING_ORIGIN, origin)
            .with(IfcRepresentationMap::MAPPED_REPRESENTATION, body);
        let map = writer.add(map)?;
        for (name, solids) in ["Lining", "Framing", "Glazing"].into_iter().zip(parts) {
            if !solids.is_empty() {
                let shape = writer.representation(context, SOLIDS, solids)?;
                let aspect = Draft::<IfcShapeAspect>::new()
                    .with(IfcShapeAspect::SHAPE_REPRESENTATIONS, [shape])
                    .with(IfcShapeAspect::NAME, name)
                    .with(IfcShapeAspect::PRODUCT_DEFINITIONAL, true)
                    .with(IfcShapeAspect::PART_OF_PRODUCT_DEFINITION_SHAPE, map);
                writer.add(aspect)?;
            }
        }
        Ok(map)
    }

    /// The solids of the lining, the framing and the glazing.
    #[inline]
    fn write_solids(&self, writer: &mut Writer<'_>, layout: &Layout) -> Result<[Vec<Solid>; 3]> {
        let extruder = Extruder::new(writer)?;
        let [mut lining, mut framing, mut glazing] = [const { Vec::new() }; 3];
        let outer_face = self.lining.offset.unwrap_or(0.0);
        let lining_span = (self.lining.depth).map(|depth| [outer_face, outer_face + depth]);
        if let Some(span) = lining_span {
            let outline = Rect::of_size(self.size);
            lining.push(extruder.solid(writer, outline, self.lining.thickness, span)?);
            for &(_, bar) in layout
                .bars
                .iter()
                .filter(|(_, bar)| bar.shorter_side() > 0.0)
            {
                lining.push(extruder.solid(writer, bar, None, span)?);
            }
        }
        for cell in &layout.cells {
            let panel = self.panel_at(cell.position);
            let pane = self.glazing_thickness.unwrap_or(GLAZING_THICKNESS);
            let (glass, [near, far]) = match panel.frame_depth.zip(panel.frame_thickness) {
                Some((depth, thickness)) => {
                    let proud = self.lining.panel_offset_y.unwrap_or(0.0);
                    let far = lining_span.map_or(depth, |[_, inner_face]| inner_face + proud);
                    let span = [far - depth, far];
                    framing.push(extruder.solid(writer, cell.panel, Some(thickness), span)?);
                    (cell.panel.inset(thickness), span)
                }
                None => (cell.clear, lining_span.unwrap_or([0.0, pane])),
            };
            let margin = ((far - near - pane) / 2.0).max(0.0);
            glazing.push(extruder.solid(writer, glass, None, [near + margin, far - margin])?);
        }
        Ok([lining, framing, glazing])
    }
}

/// Without a style, viewers show glass as opaque.
#[inline]
fn write_glass_style(writer: &mut Writer<'_>, panes: &[Solid]) -> Result<()> {
    let colour = Draft::<IfcColourRgb>::new()
        .with(IfcColourRgb::RED, 0.7)
        .with(IfcColourRgb::GREEN, 0.85)
        .with(IfcColourRgb::BLUE, 0.9);
    let shading = Draft::<IfcSurfaceStyleShading>::new()
        .with(IfcSurfaceStyleShading::SURFACE_COLOUR, writer.add(colour)?)
        .with(IfcSurfaceStyleShading::TRANSPARENCY, 0.7);
    let style = Draft::<IfcSurfaceStyle>::new()
        .with(IfcPresentationStyle::NAME, "Glazing")
        .with(IfcSurfaceStyle::SIDE, IfcSurfaceSide::Both)
        .with(IfcSurfaceStyle::STYLES, [writer.add(shading)?]);
    let style = writer.add(style)?;
    for &pane in panes {
        let styled = Draft::<IfcStyledItem>::new()
            .with(IfcStyledItem::ITEM, pane)
            .with(IfcStyledItem::STYLES, [style]);
        writer.add(styled)?;
    }
    Ok(())
}
