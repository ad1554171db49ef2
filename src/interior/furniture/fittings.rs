//! Models of what hangs on walls and from ceilings, and of doors.

use super::paints::*;
use super::parts::*;

#[rustfmt::skip]
pub const LANDSCAPE: &[Part] = &[
    block([-55, 55, 0, 74, -2, 0], WALNUT), block([-51, 51, 4, 70, 0, 1], PAPER), block([-44, 44, 36, 63, 0, 2], WATER),
    block([-44, 44, 26, 36, 0, 2], OWN), block([-44, 44, 18, 26, 0, 2], SHADE), block([-44, 44, 11, 18, 0, 2], DEEP),
    rod([22, 49, 0], [22, 49, 3], 70, PAPER), row([-42, 4, 36, 52, 2, 3], 7, DEEP),
];

#[rustfmt::skip]
pub const ABSTRACT: &[Part] = &[
    block([-42, 42, 0, 84, -2, 0], BLACK), block([-40, 40, 2, 82, 0, 1], PAPER), block([-30, 2, 12, 58, 0, 2], OWN),
    rod([11, 54, 0], [11, 54, 3], 190, OCHRE), block([6, 30, 12, 28, 0, 2], DEEP),
    block([-30, -14, 63, 72, 0, 2], BLACK),
];

#[rustfmt::skip]
pub const PRINTS: &[Part] = &[
    block([-64, -26, 0, 52, -2, 0], OAK).along(3, 45), block([-62, -28, 2, 50, 0, 1], PAPER).along(3, 45),
    rod([-45, 28, 0], [-45, 28, 2], 110, OWN), row([-12, 14, 12, 42, 0, 2], 6, ASSORTED),
    block([34, 56, 12, 26, 0, 2], DEEP), block([34, 56, 28, 40, 0, 2], OCHRE),
];

#[rustfmt::skip]
pub const POSTER: &[Part] = &[
    block([-30, 30, 0, 86, -2, -1], STEEL), block([-29, 29, 1, 85, -1, 0], OWN),
    rod([0, 54, -1], [0, 54, 1], 200, PAPER), rod([6, 50, 0], [6, 50, 2], 110, DEEP),
    block([-22, 22, 18, 24, 0, 1], PAPER), block([-22, 8, 10, 13, 0, 1], PAPER),
];

#[rustfmt::skip]
pub const NOTE: &[Part] = &[
    block([-11, 11, 0, 22, -2, -1], OWN), row([-8, 8, 4, 5, -1, 0], 4, BLACK).up(3, 4),
    rod([0, 19, -1], [0, 19, 2], 12, RED),
];

#[rustfmt::skip]
pub const CLOCK: &[Part] = &[
    rod([0, 17, -3], [0, 17, 0], 170, BLACK), rod([0, 17, 0], [0, 17, 1], 150, PAPER),
    rod([0, 17, 2], [10, 24, 2], 5, BLACK), rod([0, 17, 2], [-7, 22, 2], 7, BLACK),
];

#[rustfmt::skip]
pub const WHITEBOARD: &[Part] = &[
    block([-90, 90, 2, 112, -4, -2], STEEL), block([-88, 88, 4, 110, -2, -1], CHINA),
    block([-50, 50, 0, 2, -4, 4], STEEL), row([-74, -10, 90, 92, -1, 0], 14, BLUE),
    row([-74, -14, 50, 52, -1, 0], 11, BLACK).up(4, 9), row([14, 74, 30, 84, -1, 0], 11, ASSORTED),
];

#[rustfmt::skip]
pub const BLACKBOARD: &[Part] = &[
    block([-140, 140, 2, 122, -4, -2], OWN), block([-135, 135, 7, 117, -2, -1], SLATE),
    block([-135, 135, 0, 3, -4, 4], OWN), row([-120, -10, 56, 58, -1, 0], 15, PAPER).up(5, 11),
    row([24, 110, 78, 80, -1, 0], 12, PAPER).up(3, 11),
];

#[rustfmt::skip]
pub const SCREEN: &[Part] = &[
    block([-75, 75, 0, 86, -3, 1], BLACK), block([-73, 73, 2, 84, 1, 2], SCREEN_BLUE),
    row([-60, 20, 12, 62, 2, 3], 13, SCREEN_PALE), block([30, 62, 30, 33, 2, 3], SCREEN_PALE).up(4, 9),
    block([-60, 10, 70, 75, 2, 3], SCREEN_PALE),
];

#[rustfmt::skip]
pub const EXTINGUISHER: &[Part] = &[
    disc([0, -1], [0, 42], 7, RED), ball([0, 42, -1], [7, 6], RED), block([-2, 6, 47, 54, -3, 1], BLACK),
    block([-8, 8, 68, 86, -9, -8], RED), block([-2, 2, 71, 83, -8, -7], PAPER),
];

#[rustfmt::skip]
pub const TOWELS: &[Part] = &[
    rod([-30, 60, 0], [30, 60, 0], 9, STEEL), soft([-26, -2, 0, 62, -3, 3], OWN), soft([2, 26, 16, 62, -3, 3], LINEN),
];

#[rustfmt::skip]
pub const RADIATOR: &[Part] = &[
    block([-44, -39, 0, 54, -3, 4], CHINA).along(12, 7), block([-43, 37, 4, 8, -2, 2], PALE).up(2, 42),
];

#[rustfmt::skip]
pub const CURTAIN: &[Part] = &[
    cone([-13, 0], [0, 100], [5, 4], OWN).along(4, 9), block([-16, 16, 0, 100, -4, -1], DEEP),
];

#[rustfmt::skip]
pub const PANEL: &[Part] = &[
    block([-61, 61, -4, 0, -17, 17], PALE), block([-58, 58, -5, -3, -14, 14], BULB),
];

#[rustfmt::skip]
pub const DOME: &[Part] = &[
    disc([0, 0], [-3, 0], 19, STEEL), cone([0, 0], [-9, -3], [12, 17], BULB),
];

#[rustfmt::skip]
pub const PENDANT: &[Part] = &[
    disc([0, 0], [-2, 0], 6, BLACK), rod([0, -2, 0], [0, -22, 0], 5, BLACK),
    cone([0, 0], [-42, -22], [23, 9], LAMPSHADE), ball([0, -42, 0], [8, 6], BULB),
];

#[rustfmt::skip]
pub const CHANDELIER: &[Part] = &[
    disc([0, 0], [-3, 0], 10, BRASS), rod([0, -3, 0], [0, -62, 0], 12, BRASS),
    rod([0, -62, 0], [30, -54, 30], 10, BRASS).corners(), rod([-42, -66, 0], [42, -66, 0], 10, BRASS),
    rod([0, -66, -42], [0, -66, 42], 10, BRASS), ball([30, -48, 30], [8, 8], BULB).corners(),
    ball([43, -64, 0], [8, 8], BULB).both_sides(), ball([0, -64, 43], [8, 8], BULB).both_faces(),
    ball([0, -64, 0], [5, 6], BRASS),
];

#[rustfmt::skip]
pub const DOOR: &[Part] = &[
    block([-50, 50, 0, 208, -1, 1], SHADE), block([37, 50, 0, 208, -2, 2], OWN).both_sides(),
    block([-37, 37, 0, 20, -2, 2], OWN), block([-37, 37, 88, 104, -2, 2], OWN), block([-37, 37, 194, 208, -2, 2], OWN),
    soft([-31, 31, 26, 82, -2, 2], OWN), soft([-31, 31, 110, 188, -2, 2], OWN),
    rod([43, 100, -6], [43, 100, 6], 10, STEEL), rod([44, 100, 6], [29, 100, 6], 10, STEEL).both_faces(),
];

#[rustfmt::skip]
pub const GLAZED_DOOR: &[Part] = &[
    block([41, 50, 0, 208, -3, 3], OWN).both_sides(), block([-41, 41, 0, 26, -3, 3], OWN),
    block([-41, 41, 199, 208, -3, 3], OWN), block([-41, 41, 84, 88, -2, 2], OWN),
    rod([44, 72, 6], [44, 116, 6], 13, BRASS).both_faces(), rod([44, 76, -6], [44, 76, 6], 8, BRASS).up(2, 36),
];

#[rustfmt::skip]
pub const LIFT_DOOR: &[Part] = &[
    block([-49, 49, 0, 208, -2, 2], STEEL), block([-50, 50, 0, 208, -1, 1], BLACK),
];
