//! Union, intersection and difference, computed on a grid of whole millimetres so that every platform agrees.

use glam::{Vec2, vec2};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

use super::{Polygon, ring};

const STEPS_PER_METRE: f32 = 1000.0;
/// The overlay's arithmetic is exact up to here.
const MAX_STEPS: f32 = 1e9;
/// Snapping to the grid leaves slivers and kinks up to this wide, in metres.
const SLIVER: f32 = 0.002;

/// The area that any of `polygons` covers.
pub fn union(polygons: &[Polygon]) -> Vec<Polygon> {
    overlay(polygons, &[], OverlayRule::Subject)
}

/// The area that both `a` and `b` cover.
pub fn intersection(a: &[Polygon], b: &[Polygon]) -> Vec<Polygon> {
    overlay(a, b, OverlayRule::Intersect)
}

/// The area that `a` covers and `b` does not.
pub fn difference(a: &[Polygon], b: &[Polygon]) -> Vec<Polygon> {
    overlay(a, b, OverlayRule::Difference)
}

/// The [`intersection`] and the [`difference`], for less work than both.
pub fn partition(a: &[Polygon], b: &[Polygon]) -> [Vec<Polygon>; 2] {
    let mut overlay = snapped(a, b);
    let Some(graph) = overlay.build_graph_view(FillRule::NonZero) else { return Default::default() };
    let mut buffer = Default::default();
    [OverlayRule::Intersect, OverlayRule::Difference].map(|rule| polygons(graph.extract_shapes(rule, &mut buffer)))
}

fn overlay(subject: &[Polygon], clip: &[Polygon], rule: OverlayRule) -> Vec<Polygon> {
    polygons(snapped(subject, clip).overlay(rule, FillRule::NonZero))
}

fn snapped(subject: &[Polygon], clip: &[Polygon]) -> Overlay<i32> {
    let snap = |point: &Vec2| {
        let steps = (*point * STEPS_PER_METRE).round().clamp(Vec2::splat(-MAX_STEPS), Vec2::splat(MAX_STEPS));
        IntPoint::new(steps.x as i32, steps.y as i32)
    };
    let mut overlay = Overlay::<i32>::new(32);
    for (polygons, role) in [(subject, ShapeType::Subject), (clip, ShapeType::Clip)] {
        for ring in polygons.iter().flat_map(Polygon::rings) {
            overlay.add_path_iter(ring.iter().map(snap), role);
        }
    }
    overlay
}

fn polygons(shapes: Vec<Vec<Vec<IntPoint<i32>>>>) -> Vec<Polygon> {
    let to_ring = |contour: Vec<IntPoint<i32>>| {
        ring::simplified(contour.iter().map(|at| vec2(at.x as f32, at.y as f32) / STEPS_PER_METRE).collect(), SLIVER)
    };
    let to_polygon = |shape: Vec<Vec<IntPoint<i32>>>| {
        let mut rings = shape.into_iter().map(to_ring);
        let outer = rings.next().filter(|outer| !outer.is_empty())?;
        Some(rings.fold(Polygon::new(outer), Polygon::with_hole))
    };
    shapes.into_iter().filter_map(to_polygon).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Rect;

    #[test]
    fn areas_add_up() {
        let square = |low: f32, high: f32| [Rect::new(Vec2::splat(low), Vec2::splat(high)).polygon()];
        let area = |polygons: Vec<Polygon>| polygons.iter().map(Polygon::area).sum::<f32>();
        assert_eq!(area(union(&[square(0.0, 2.0), square(1.0, 3.0)].concat())), 7.0);
        assert_eq!(area(intersection(&square(0.0, 2.0), &square(1.0, 3.0))), 1.0);
        assert_eq!(difference(&square(0.0, 4.0), &square(1.0, 2.0))[0].holes.len(), 1);
    }
}
