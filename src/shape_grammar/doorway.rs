//! Keeps entrances open, whatever a style draws over them.

use glam::{Vec3, vec3};

use super::derive::{Done, Walk};
use super::grid::SNAP;
use super::shape::{Form, Piece, SLIVER, Shape, ShapeKind};
use crate::mesh::Material;
use crate::shell::Slot;

/// How deep the door lies in an entrance that the style ignored, in metres.
const PLAIN_DEPTH: f32 = 0.15;

impl Walk<'_> {
    pub fn fills_doorway(&self, shape: &Shape) -> bool {
        let (low, high) = (shape.origin, shape.origin + shape.size);
        let fills = |door: Slot| {
            [low.x - door.left, high.x - door.right, low.y - door.bottom, high.y - door.top]
                .iter()
                .all(|gap| gap.abs() < SNAP)
        };
        shape.turn == 0 && low.z <= SLIVER && self.site.entrances().any(|entrance| fills(entrance.doorway))
    }

    /// Cuts each doorway of the wall `face` out of the pieces from `first` on, and gives it a door if it has none.
    pub fn cut_doorways(&mut self, first: usize, face: &Shape) -> Done {
        for entrance in self.site.entrances() {
            let (door, pieces) = (entrance.doorway, &mut self.out.pieces);
            let has_door = pieces[first..].iter().any(|piece| piece.is_leaf && overlaps(piece, door));
            for index in (first..pieces.len()).rev() {
                // Most pieces are far above the door, however they are turned.
                let Piece { origin, size, .. } = &pieces[index];
                if origin.y - size.x.abs() - size.y.abs() > door.top {
                    continue;
                }
                let piece = pieces[index];
                let is_lining = has_door && (piece.is_leaf || piece.form == Form::Reveal);
                if !is_lining && overlaps(&piece, door) {
                    pieces.swap_remove(index);
                    // Glass is made wall, so that the window which was there leaves no hole.
                    match piece.form {
                        Form::Solid if piece.turn == 0 => pieces.extend(around(piece, door)),
                        Form::Window => {
                            pieces.extend(around(Piece { form: Form::Solid, paint: face.paint, ..piece }, door))
                        }
                        _ => {}
                    }
                }
            }
            if !has_door {
                let origin = vec3(door.left, door.bottom, -PLAIN_DEPTH);
                let size = vec3(door.right - door.left, door.top - door.bottom, PLAIN_DEPTH);
                self.wall(&Shape { origin, size, kind: ShapeKind::Reveal, ..*face })?;
                let paint = Material::Wood.hex(0x6b4a32);
                self.door(Form::PlainDoor, &Shape { origin, size: size.with_z(0.0), paint, ..*face })?;
            }
        }
        Ok(())
    }
}

/// Whether a piece is in the way. An awning may hang in front of the top of a tall door.
fn overlaps(piece: &Piece, door: Slot) -> bool {
    const HEADROOM: f32 = 2.1;
    let far = piece.far_corner();
    let (low, high) = (piece.origin.min(far), piece.origin.max(far));
    let top = if matches!(piece.form, Form::Model(_)) { door.top.min(door.bottom + HEADROOM) } else { door.top };
    low.x < door.right - SNAP && high.x > door.left + SNAP && low.y < top - SNAP && high.y > door.bottom + SNAP
}

/// The parts of a piece to the left of a doorway, to its right, below it and above it.
fn around(piece: Piece, door: Slot) -> impl Iterator<Item = Piece> {
    let (low, high) = (piece.origin, piece.far_corner());
    let (left, right) = (door.left.max(low.x), door.right.min(high.x));
    let parts: [(Vec3, Vec3); 4] = [
        (low, high.with_x(left)),
        (low.with_x(right), high),
        (low.with_x(left), vec3(right, door.bottom, high.z)),
        (vec3(left, door.top, low.z), high.with_x(right)),
    ];
    let parts = parts.into_iter().map(move |(origin, far)| Piece { origin, size: far - origin, ..piece });
    parts.filter(|part| part.size.x > SLIVER && part.size.y > SLIVER)
}
