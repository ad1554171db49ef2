//! Models of the furniture of offices, shops, schools and warehouses.

use super::paints::*;
use super::parts::*;

#[rustfmt::skip]
pub const DESK: &[Part] = &[
    soft([-75, 75, 71, 74, -37, 37], OWN), block([68, 72, 0, 71, 28, 32], GREY).corners(),
    block([-68, 68, 40, 71, -31, -29], PALE), block([28, 66, 4, 62, -26, 30], PALE),
    block([40, 54, 18, 19, 30, 32], GREY).up(3, 18), block([-12, 12, 74, 75, -26, -10], BLACK),
    block([-2, 2, 75, 96, -22, -20], BLACK), block([-29, 29, 86, 122, -20, -17], BLACK),
    block([-27, 27, 88, 120, -17, -16], SCREEN_BLUE), block([-22, 8, 92, 116, -16, -15], SCREEN_PALE),
    block([-22, 20, 74, 76, 6, 20], BLACK), ball([31, 75, 14], [3, 2], BLACK), block([-66, -44, 74, 76, -8, 22], PAPER),
    disc([52, -4], [74, 84], 4, RED),
];

#[rustfmt::skip]
pub const SWIVEL_CHAIR: &[Part] = &[
    rod([0, 11, 0], [20, 5, 20], 18, BLACK).corners(), ball([20, 3, 20], [3, 3], BLACK).corners(),
    rod([0, 10, 0], [0, 44, 0], 26, STEEL), soft([-24, 24, 42, 51, -22, 26], OWN),
    block([-3, 3, 42, 74, -29, -26], BLACK), soft([-22, 22, 58, 104, -27, -20], OWN),
    block([25, 27, 45, 66, -4, 0], BLACK).both_sides(), soft([23, 29, 65, 68, -14, 14], BLACK).both_sides(),
];

#[rustfmt::skip]
pub const MEETING_TABLE: &[Part] = &[
    soft([-140, 140, 70, 75, -60, 60], OWN), block([84, 92, 2, 70, -30, 30], BLACK).both_sides(),
    block([76, 100, 0, 2, -42, 42], STEEL).both_sides(),
    block([-100, -79, 75, 76, 24, 53], PAPER).along(3, 88).both_faces(),
    disc([-66, 30], [75, 85], 3, WATER).along(3, 88).both_faces(), cone([0, 0], [75, 79], [14, 9], BLACK),
    cone([48, 0], [75, 99], [6, 4], WATER),
];

#[rustfmt::skip]
pub const CABINET: &[Part] = &[
    block([-45, 45, 0, 108, -23, 20], GREY), block([1, 44, 5, 37, 20, 21], PALE).both_sides().up(3, 34),
    block([15, 30, 28, 30, 21, 23], GREY).both_sides().up(3, 34), row([-42, 14, 108, 140, -20, 8], 8, ASSORTED),
];

#[rustfmt::skip]
pub const COPIER: &[Part] = &[
    soft([-30, 42, 2, 84, -30, 30], PALE), block([-27, 39, 10, 11, 30, 31], GREY).up(4, 15),
    block([-28, 40, 84, 96, -28, 18], BLACK), soft([-30, 42, 96, 116, -30, 26], PALE),
    block([12, 36, 98, 106, 26, 28], SCREEN_BLUE), block([-42, -30, 70, 72, -16, 16], PAPER),
];

#[rustfmt::skip]
pub const COOLER: &[Part] = &[
    soft([-17, 17, 0, 98, -17, 16], CHINA), block([-10, 10, 62, 84, 15, 17], GREY), disc([0, 0], [102, 136], 13, WATER),
    ball([0, 135, 0], [13, 5], WATER), cone([0, 0], [97, 103], [5, 13], WATER),
];

#[rustfmt::skip]
pub const VENDING: &[Part] = &[
    soft([-45, 45, 0, 184, -37, 30], OWN), block([-39, 18, 50, 174, 29, 31], SCREEN_PALE),
    row([-37, 17, 54, 72, 31, 35], 9, ASSORTED).up(5, 24), block([24, 39, 96, 150, 30, 32], BLACK),
    block([-34, 14, 16, 36, 30, 32], BLACK),
];

#[rustfmt::skip]
pub const RACK: &[Part] = &[
    block([-31, 31, 0, 200, -46, 43], BLACK), block([-26, 26, 12, 26, 43, 45], GREY).up(10, 18),
    block([12, 14, 19, 21, 45, 46], LED).along(3, 4).up(10, 18), block([-22, 4, 15, 23, 45, 46], BLACK).up(10, 18),
];

#[rustfmt::skip]
pub const SHELVES: &[Part] = &[
    block([57, 60, 0, 200, 20, 23], GREY).corners(), block([-59, 59, 10, 13, -22, 22], PALE).up(5, 46),
    row([-56, 56, 13, 50, -20, 20], 36, CARD).up(2, 92), row([-56, 56, 59, 92, -18, 16], 13, ASSORTED).up(2, 92),
];

#[rustfmt::skip]
pub const RECEPTION: &[Part] = &[
    block([-126, 126, 0, 8, -4, 32], BLACK), block([-128, 128, 8, 106, 20, 36], SHADE),
    block([-126, -120, 8, 104, 36, 38], OWN).along(21, 12), soft([-130, 130, 106, 111, 6, 40], WORKTOP),
    block([-124, 124, 70, 74, -40, 20], OWN), block([124, 129, 0, 106, -40, 22], OWN).both_sides(),
    block([30, 80, 84, 120, -4, -1], BLACK).both_sides(), cone([-104, 24], [111, 120], [5, 7], CHINA),
    leaves([-104, 118, 24], [14, 15], 9), ball([96, 112, 24], [5, 4], BRASS),
];

#[rustfmt::skip]
pub const BENCH: &[Part] = &[
    soft([-75, 75, 34, 46, -22, 22], OWN), block([-72, 72, 30, 35, -20, 20], WALNUT),
    cone([66, 15], [0, 31], [2, 3], WALNUT).corners(),
];

#[rustfmt::skip]
pub const MAILBOXES: &[Part] = &[
    block([-62, 62, 0, 160, -15, 12], OWN), block([-58, -31, 66, 86, 12, 14], BRASS).along(4, 30).up(4, 22),
    block([-54, -35, 80, 82, 14, 15], BLACK).along(4, 30).up(4, 22),
];

#[rustfmt::skip]
pub const CUBICLE: &[Part] = &[
    block([46, 48, 12, 200, -70, 68], SHADE).both_sides(), block([-44, 44, 14, 196, 65, 67], OWN),
    disc([45, 66], [0, 13], 2, STEEL).both_sides(), block([32, 38, 100, 104, 67, 70], STEEL),
    cone([0, -36], [0, 42], [12, 19], CHINA),
];

#[rustfmt::skip]
pub const CAFE_TABLE: &[Part] = &[
    disc([0, 0], [71, 74], 36, WORKTOP), rod([0, 2, 0], [0, 71, 0], 28, BLACK), cone([0, 0], [0, 4], [22, 6], BLACK),
    cone([18, 6], [74, 81], [3, 4], CHINA), disc([18, 6], [74, 75], 7, CHINA), cone([-18, -6], [74, 81], [3, 4], CHINA),
    cone([0, -12], [74, 84], [3, 2], WATER), leaves([0, 82, -12], [8, 13], 6),
];

#[rustfmt::skip]
pub const BAR: &[Part] = &[
    block([-118, 118, 0, 100, -30, 26], SHADE), block([-116, -108, 6, 98, 26, 28], OWN).along(20, 12),
    soft([-120, 120, 100, 105, -33, 33], WORKTOP), soft([-104, -42, 105, 142, -28, 8], STEEL),
    block([-98, -48, 108, 124, 8, 9], BLACK), disc([-94, -10], [142, 146], 4, CHINA).along(4, 13),
    disc([10, 6], [105, 112], 14, CHINA).along(2, 34), disc([10, 6], [112, 120], 11, OCHRE).along(2, 34),
    block([80, 108, 105, 126, -16, -12], BLACK),
];

#[rustfmt::skip]
pub const STOOL: &[Part] = &[
    soft([-17, 17, 67, 74, -17, 17], OWN), rod([16, 0, 16], [12, 68, 12], 13, BLACK).corners(),
    rod([-15, 24, 15], [15, 24, 15], 9, BLACK).both_faces(),
];

#[rustfmt::skip]
pub const TILL: &[Part] = &[
    block([-73, 73, 0, 90, -30, 28], OWN), soft([-75, 75, 90, 94, -32, 32], WORKTOP),
    soft([20, 58, 94, 104, -22, 12], BLACK), block([24, 54, 106, 128, -4, -1], BLACK),
    block([26, 52, 108, 126, -1, 0], SCREEN_BLUE), row([-66, -16, 94, 112, 4, 24], 10, ASSORTED),
];

#[rustfmt::skip]
pub const GONDOLA: &[Part] = &[
    block([-90, 90, 0, 156, -2, 2], PALE), block([88, 90, 0, 150, -40, 40], PALE).both_sides(),
    block([-88, 88, 10, 14, -40, 40], CHINA).up(4, 36),
    row([-86, 86, 14, 42, 4, 38], 18, ASSORTED).up(4, 36).both_faces(),
];

#[rustfmt::skip]
pub const PRODUCE: &[Part] = &[
    block([-65, 65, 0, 62, -35, 35], SHADE), block([-65, 65, 62, 82, -35, -1], OWN),
    block([-65, 65, 62, 68, 33, 35], OWN), ball([-56, 67, 9], [7, 6], RED).along(4, 14),
    ball([-56, 67, 24], [7, 6], RED).along(4, 14), ball([8, 67, 9], [7, 6], GREEN).along(4, 15),
    ball([8, 67, 24], [7, 6], GREEN).along(4, 15), ball([-54, 88, -18], [8, 7], ORANGE).along(4, 16),
    ball([12, 88, -18], [8, 7], YELLOW).along(3, 18),
];

#[rustfmt::skip]
pub const RAIL: &[Part] = &[
    rod([67, 2, 0], [67, 158, 0], 15, BRASS).both_sides(), rod([-67, 157, 0], [67, 157, 0], 14, BRASS),
    block([65, 69, 0, 3, -26, 26], BRASS).both_sides(), row([-60, 62, 150, 52, -22, 24], 8, CLOTHES),
];

#[rustfmt::skip]
pub const DISPLAY: &[Part] = &[
    soft([-65, 65, 70, 76, -40, 40], OWN), block([56, 62, 0, 70, 31, 37], SHADE).corners(),
    block([-58, 58, 20, 23, -33, 33], SHADE), row([-60, 62, 76, 90, 3, 35], 27, ASSORTED).both_faces(),
    row([-54, 56, 23, 44, -26, 28], 30, CARD),
];

#[rustfmt::skip]
pub const SCHOOL_DESK: &[Part] = &[
    soft([-60, 60, 69, 72, -25, 25], OWN), rod([55, 0, 20], [55, 69, 20], 15, BLUE).corners(),
    block([-54, 54, 56, 57, -20, 16], GREY), block([-44, -16, 72, 73, -6, 16], PAPER),
    block([16, 34, 72, 75, -10, 14], RED),
];

#[rustfmt::skip]
pub const LAB_BENCH: &[Part] = &[
    block([-86, 86, 0, 84, -31, 31], PALE), block([-84, -44, 8, 80, 31, 33], OWN).along(4, 43),
    soft([-90, 90, 84, 89, -35, 35], BLACK), cone([-56, 0], [89, 104], [8, 2], WATER),
    cone([-34, -8], [89, 102], [6, 2], GREEN), rod([0, 89, -22], [0, 120, -22], 10, STEEL),
    rod([0, 120, -22], [0, 116, -6], 9, STEEL), block([42, 58, 89, 93, -8, 12], CHINA),
    rod([50, 92, -6], [50, 112, -4], 18, CHINA), rod([50, 102, 4], [50, 124, -4], 16, BLACK),
];

#[rustfmt::skip]
pub const LOCKERS: &[Part] = &[
    block([-60, 60, 0, 180, -21, 18], DEEP), block([-59, -31, 8, 92, 18, 20], OWN).along(4, 30).up(2, 86),
    block([-37, -35, 46, 56, 20, 21], STEEL).along(4, 30).up(2, 86),
    block([-53, -37, 80, 84, 20, 21], BLACK).along(4, 30).up(2, 86),
];

#[rustfmt::skip]
pub const TREADMILL: &[Part] = &[
    soft([-38, 38, 2, 18, -88, 88], GREY), block([-27, 27, 17, 19, -62, 84], BLACK),
    rod([35, 12, -72], [35, 116, -60], 28, STEEL).both_sides(),
    rod([35, 104, -60], [35, 100, -10], 20, BLACK).both_sides(), soft([-37, 37, 110, 140, -68, -58], BLACK),
    block([-20, 20, 117, 135, -58, -57], SCREEN_BLUE),
];

#[rustfmt::skip]
pub const WEIGHTS: &[Part] = &[
    soft([-15, 15, 38, 47, -56, 63], OWN), block([-20, 20, 0, 38, 44, 49], GREY).both_faces(),
    block([44, 49, 0, 112, -50, -45], GREY).both_sides(), rod([-75, 110, -42], [75, 110, -42], 15, STEEL),
    rod([58, 110, -42], [66, 110, -42], 200, BLACK).both_sides(),
];

#[rustfmt::skip]
pub const RACKING: &[Part] = &[
    block([133, 140, 0, 260, 48, 55], BLUE).corners(),
    block([-133, 133, 84, 94, 49, 54], ORANGE).both_faces().up(2, 92),
    rod([137, 10, -50], [137, 86, 50], 14, BLUE).both_sides().up(3, 84),
    block([-130, 130, 0, 8, -50, 50], OAK).up(3, 90), row([-128, 130, 8, 76, -48, 50], 68, CARD).up(3, 90),
];

#[rustfmt::skip]
pub const PALLET: &[Part] = &[
    block([-60, -50, 0, 10, -50, 50], OAK).along(3, 55), block([-60, 60, 10, 13, -50, 50], OAK),
    block([1, 57, 13, 54, 1, 47], CARD).corners(), block([-55, -1, 55, 92, 1, 45], CARD).both_faces(),
    block([4, 52, 55, 86, -40, 20], CARD), block([-48, -8, 93, 124, -24, 26], CARD),
    block([18, 36, 28, 42, 47, 48], PAPER).both_sides(),
];

#[rustfmt::skip]
pub const BARREL: &[Part] = &[
    disc([0, 0], [0, 88], 28, OWN), disc([0, 0], [0, 3], 30, SHADE).up(4, 29),
];

#[rustfmt::skip]
pub const FORKLIFT: &[Part] = &[
    soft([-54, 54, 18, 92, -145, 30], YELLOW), rod([42, 26, -100], [58, 26, -100], 260, BLACK).both_sides(),
    rod([42, 28, 0], [58, 28, 0], 280, BLACK).both_sides(), soft([-24, 24, 90, 138, -84, -70], BLACK),
    block([46, 51, 90, 206, -96, -91], BLACK).both_sides(), block([46, 51, 90, 206, 16, 21], BLACK).both_sides(),
    block([-51, 51, 204, 209, -96, 21], BLACK), block([24, 34, 8, 216, 32, 42], GREY).both_sides(),
    block([20, 31, 6, 10, 42, 145], STEEL).both_sides(), rod([0, 92, 8], [0, 122, -12], 20, BLACK),
    disc([0, -14], [122, 124], 16, BLACK),
];

#[rustfmt::skip]
pub const WORKBENCH: &[Part] = &[
    block([-90, 90, 82, 90, -36, 36], OWN), block([78, 86, 0, 82, 24, 32], SHADE).corners(),
    block([-80, 80, 20, 23, -30, 30], SHADE), block([-90, 90, 90, 180, -36, -34], CARD),
    row([-80, 80, 166, 128, -34, -31], 9, GREY), soft([30, 76, 90, 110, -20, 4], RED),
    block([-74, -56, 90, 104, 12, 36], BLUE), row([-74, 74, 23, 54, -24, 24], 34, ASSORTED),
];

#[rustfmt::skip]
pub const BIN: &[Part] = &[
    cone([0, 0], [0, 38], [12, 16], GREY), disc([0, 0], [38, 39], 14, BLACK),
];
