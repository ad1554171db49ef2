//! Models of the furniture of homes and hotel rooms.

use super::paints::*;
use super::parts::*;

#[rustfmt::skip]
pub const SOFA: &[Part] = &[
    soft([-100, 100, 10, 30, -43, 42], SHADE), soft([-100, 100, 26, 76, -45, -28], SHADE),
    soft([86, 105, 10, 62, -45, 45], OWN).both_sides(), soft([1, 86, 29, 46, -28, 45], OWN).both_sides(),
    soft([1, 86, 44, 84, -33, -14], OWN).both_sides(), soft([48, 84, 45, 76, -15, -2], OCHRE),
    soft([-84, -50, 45, 74, -15, -2], LINEN), cone([94, 36], [0, 11], [2, 3], WALNUT).corners(),
];

#[rustfmt::skip]
pub const ARMCHAIR: &[Part] = &[
    soft([-38, 38, 16, 32, -38, 38], SHADE), soft([-38, 38, 28, 84, -42, -24], OWN),
    soft([29, 43, 16, 60, -40, 40], OWN).both_sides(), soft([-29, 29, 31, 46, -26, 42], OWN),
    soft([-20, 20, 45, 70, -25, -14], LINEN), cone([34, 32], [0, 17], [2, 3], WALNUT).corners(),
];

#[rustfmt::skip]
pub const COFFEE_TABLE: &[Part] = &[
    soft([-55, 55, 36, 40, -28, 28], OWN), block([-48, 48, 13, 15, -22, 22], SHADE),
    cone([48, 22], [0, 37], [2, 3], SHADE).corners(), block([-38, -12, 40, 43, -12, 8], BLUE),
    block([-35, -14, 43, 45, -10, 6], PAPER), cone([24, 0], [40, 47], [6, 13], CHINA),
    ball([22, 49, 2], [4, 4], ORANGE), ball([28, 49, -3], [4, 4], GREEN),
];

#[rustfmt::skip]
pub const TELEVISION: &[Part] = &[
    soft([-80, 80, 12, 46, -21, 19], OWN), block([-77, -28, 15, 43, 19, 21], SHADE).both_sides(),
    block([-25, 25, 17, 41, 18, 20], BLACK), cone([70, 13], [0, 13], [1, 2], BLACK).corners(),
    block([-20, 20, 46, 48, -12, 8], BLACK), block([-4, 4, 48, 60, -6, -3], BLACK),
    block([-61, 61, 55, 126, -4, -1], BLACK), block([-59, 59, 57, 124, -1, 0], DARK_GLASS),
];

#[rustfmt::skip]
pub const BOOKCASE: &[Part] = &[
    block([43, 45, 0, 198, -16, 16], OWN).both_sides(), block([-43, 43, 0, 198, -16, -15], DEEP),
    block([-43, 43, 5, 8, -15, 15], OWN).up(6, 38), row([-42, 42, 8, 38, -14, 11], 7, ASSORTED).up(5, 38),
];

#[rustfmt::skip]
pub const SIDEBOARD: &[Part] = &[
    soft([-70, 70, 16, 80, -22, 20], OWN), block([-67, -24, 19, 77, 20, 21], SHADE).along(3, 45),
    block([-48, -42, 66, 68, 21, 22], BRASS).along(3, 45), cone([60, 14], [0, 17], [1, 3], DEEP).corners(),
    ball([-45, 91, 0], [9, 11], CHINA), cone([-45, 0], [102, 124], [16, 11], LAMPSHADE),
    cone([42, 0], [80, 98], [6, 4], BLUE), leaves([42, 96, 0], [18, 28], 9),
    row([-12, 20, 80, 102, -12, 6], 5, ASSORTED),
];

#[rustfmt::skip]
pub const FLOOR_LAMP: &[Part] = &[
    disc([0, 0], [0, 2], 15, BLACK), rod([0, 2, 0], [0, 134, 0], 12, BRASS),
    cone([0, 0], [130, 162], [21, 15], LAMPSHADE),
];

#[rustfmt::skip]
pub const PLANT: &[Part] = &[
    cone([0, 0], [0, 40], [14, 19], OWN), disc([0, 0], [40, 41], 17, BLACK), rod([0, 40, 0], [1, 92, 0], 14, WALNUT),
    leaves([0, 42, 0], [29, 62], 16), leaves([0, 84, 0], [29, 64], 20),
];

#[rustfmt::skip]
pub const RUG: &[Part] = &[
    block([-120, 120, 0, 1, -85, 85], SHADE), block([-108, 108, 0, 2, 68, 73], LINEN).both_faces(),
    block([103, 108, 0, 2, -68, 68], LINEN).both_sides(), block([-88, -72, 0, 2, -52, 52], OWN).along(6, 32),
];

#[rustfmt::skip]
pub const DINING_TABLE: &[Part] = &[
    soft([-80, 80, 71, 75, -45, 45], OWN), block([-72, 72, 63, 71, -37, 37], SHADE),
    cone([71, 36], [0, 64], [2, 4], SHADE).corners(), cone([38, 28], [75, 77], [8, 12], CHINA).corners(),
    cone([0, 0], [75, 88], [5, 3], WATER), leaves([0, 85, 0], [13, 14], 8),
];

#[rustfmt::skip]
pub const CHAIR: &[Part] = &[
    soft([-22, 22, 42, 46, -20, 23], OWN), rod([19, 0, 20], [18, 43, 18], 17, SHADE).both_sides(),
    rod([19, 0, -21], [18, 86, -20], 17, SHADE).both_sides(), soft([-21, 21, 74, 88, -23, -19], OWN),
    block([-18, 18, 58, 63, -22, -20], OWN),
];

#[rustfmt::skip]
pub const DOUBLE_BED: &[Part] = &[
    soft([-82, 82, 0, 110, -104, -96], SHADE), soft([-79, 79, 8, 30, -97, 102], WALNUT),
    soft([-76, 76, 28, 52, -96, 100], LINEN), soft([-80, 80, 26, 57, -42, 103], LINEN),
    soft([-82, 82, 22, 59, 22, 86], OWN), soft([6, 70, 51, 66, -94, -54], LINEN).both_sides(),
    soft([12, 52, 56, 82, -68, -54], OWN).both_sides(), disc([72, 92], [0, 9], 3, BLACK).corners(),
];

#[rustfmt::skip]
pub const SINGLE_BED: &[Part] = &[
    soft([-48, 48, 0, 80, -100, -95], OAK), soft([-48, 48, 0, 48, 95, 100], OAK),
    block([-46, 46, 16, 30, -95, 95], OAK), soft([-44, 44, 28, 46, -95, 95], LINEN),
    soft([-48, 48, 26, 51, -45, 94], OWN), soft([-30, 30, 45, 58, -92, -54], LINEN),
];

#[rustfmt::skip]
pub const NIGHTSTAND: &[Part] = &[
    soft([-21, 21, 14, 52, -19, 17], OWN), block([-18, 18, 18, 32, 17, 18], SHADE).up(2, 16),
    block([-4, 4, 24, 26, 18, 19], BRASS).up(2, 16), disc([16, 13], [0, 15], 2, DEEP).corners(),
    ball([0, 62, -2], [7, 10], CHINA), cone([0, -2], [74, 95], [14, 10], LAMPSHADE),
];

#[rustfmt::skip]
pub const WARDROBE: &[Part] = &[
    block([-59, 59, 0, 202, -30, 25], SHADE), soft([1, 58, 8, 200, 24, 28], OWN).both_sides(),
    block([-60, 60, 202, 206, -30, 29], OWN), block([4, 6, 92, 122, 28, 30], BRASS).both_sides(),
];

#[rustfmt::skip]
pub const DRAWERS: &[Part] = &[
    soft([-45, 45, 6, 86, -23, 20], OWN), block([-41, 41, 11, 33, 20, 21], SHADE).up(3, 24),
    block([18, 26, 21, 23, 21, 23], BRASS).both_sides().up(3, 24), disc([38, 15], [0, 7], 3, DEEP).corners(),
    block([-30, -10, 86, 110, -10, -8], BLACK), block([-28, -12, 88, 108, -8, -7], WATER),
    cone([24, 0], [86, 102], [6, 3], RED),
];

#[rustfmt::skip]
pub const TOY_BOX: &[Part] = &[
    soft([-38, 38, 0, 40, -22, 22], OWN), block([-28, -16, 40, 52, -6, 6], RED), block([-14, -2, 40, 52, -4, 8], BLUE),
    block([-21, -9, 52, 64, -5, 7], YELLOW), ball([20, 50, 0], [10, 11], OCHRE), ball([20, 66, 1], [7, 7], OCHRE),
    ball([14, 72, 1], [3, 3], OCHRE).along(2, 12),
];

#[rustfmt::skip]
pub const COUNTER: &[Part] = &[
    block([-30, 30, 0, 10, -31, 22], BLACK), block([-30, 30, 10, 86, -31, 26], DEEP),
    block([-29, 29, 11, 68, 26, 28], OWN), block([-29, 29, 70, 85, 26, 28], OWN),
    block([-10, 10, 62, 63, 28, 31], STEEL).up(2, 15), block([-30, 30, 86, 90, -31, 30], WORKTOP),
    block([-30, 30, 146, 216, -31, 0], DEEP), block([-29, 29, 146, 215, 0, 2], OWN),
    block([-10, 10, 151, 152, 2, 5], STEEL), disc([-18, -20], [90, 106], 5, CHINA), disc([-5, -21], [90, 102], 5, RED),
    block([2, 26, 90, 92, -8, 20], OAK),
];

#[rustfmt::skip]
pub const SINK: &[Part] = &[
    block([-45, 45, 0, 10, -31, 22], BLACK), block([-45, 45, 10, 86, -31, 26], DEEP),
    block([1, 44, 11, 85, 26, 28], OWN).both_sides(), block([4, 5, 60, 78, 28, 31], STEEL).both_sides(),
    block([-45, 45, 86, 90, -31, 30], WORKTOP), block([-34, 34, 89, 91, -20, 22], STEEL),
    block([-31, 6, 90, 92, -17, 19], GREY), rod([-12, 90, -24], [-12, 116, -24], 14, STEEL),
    rod([-12, 116, -24], [-12, 112, -4], 12, STEEL),
];

#[rustfmt::skip]
pub const COOKER: &[Part] = &[
    block([-30, 30, 0, 88, -31, 26], STEEL), block([-26, 26, 20, 66, 26, 27], DARK_GLASS),
    rod([-24, 69, 29], [24, 69, 29], 12, STEEL), block([-22, -18, 78, 82, 26, 28], BLACK).along(4, 13),
    block([-30, 30, 88, 90, -31, 29], DARK_GLASS), disc([14, 13], [90, 91], 9, GREY).corners(),
    disc([-14, 13], [91, 104], 10, RED), soft([-30, 30, 156, 164, -31, 18], STEEL),
    block([-13, 13, 164, 216, -31, -6], STEEL),
];

#[rustfmt::skip]
pub const FRIDGE: &[Part] = &[
    block([-30, 30, 0, 181, -33, 24], PALE), soft([-31, 31, 4, 66, 23, 30], CHINA),
    soft([-31, 31, 67, 182, 23, 30], CHINA), block([-26, -24, 74, 114, 30, 33], STEEL),
    block([-26, -24, 34, 60, 30, 33], STEEL), block([2, 18, 132, 152, 30, 31], YELLOW),
];

#[rustfmt::skip]
pub const BATH: &[Part] = &[
    soft([-84, 84, 0, 56, 28, 37], CHINA).both_faces(), soft([74, 84, 0, 56, -36, 36], CHINA).both_sides(),
    block([-76, 76, 0, 38, -30, 30], WATER), rod([-79, 55, 0], [-79, 76, 0], 16, STEEL),
    rod([-79, 76, 0], [-62, 73, 0], 14, STEEL), soft([20, 56, 24, 58, 30, 37], OCHRE),
];

#[rustfmt::skip]
pub const SHOWER: &[Part] = &[
    soft([-41, 41, 0, 8, -41, 41], CHINA), rod([0, 100, -38], [0, 206, -38], 12, STEEL),
    rod([0, 206, -38], [0, 204, -12], 10, STEEL), disc([0, -10], [200, 203], 10, STEEL),
    rod([-40, 198, 38], [40, 198, 38], 10, STEEL), rod([40, 198, -40], [40, 198, 38], 10, STEEL).both_sides(),
    cone([-36, 37], [14, 196], [4, 3], LINEN).along(5, 6), block([-10, 10, 102, 108, -41, -34], STEEL),
];

#[rustfmt::skip]
pub const TOILET: &[Part] = &[
    soft([-19, 19, 38, 80, -33, -15], CHINA), cone([0, 6], [0, 38], [12, 19], CHINA),
    soft([-13, 13, 0, 40, -30, 4], CHINA), disc([0, 9], [38, 43], 20, CHINA), disc([0, -24], [80, 82], 3, STEEL),
];

#[rustfmt::skip]
pub const BASIN: &[Part] = &[
    block([-27, 27, 26, 74, -22, 19], OWN), block([-10, 10, 64, 66, 19, 21], STEEL),
    soft([-28, 28, 74, 86, -22, 22], CHINA), disc([0, 3], [85, 87], 15, PALE),
    rod([0, 86, -17], [0, 100, -17], 14, STEEL), rod([0, 99, -17], [0, 97, -4], 11, STEEL),
    block([-26, 26, 108, 176, -22, -21], BLACK), block([-25, 25, 109, 175, -21, -20], MIRROR),
    block([-20, 20, 178, 182, -22, -16], BULB),
];

#[rustfmt::skip]
pub const WASHER: &[Part] = &[
    soft([-30, 30, 0, 85, -31, 27], CHINA), rod([0, 40, 26], [0, 40, 30], 220, STEEL),
    rod([0, 40, 29], [0, 40, 31], 160, DARK_GLASS), block([4, 24, 73, 79, 27, 28], BLACK),
    cone([0, 0], [85, 106], [17, 22], OCHRE), ball([0, 104, 0], [17, 6], LINEN),
];

#[rustfmt::skip]
pub const COAT_STAND: &[Part] = &[
    disc([0, 0], [0, 3], 19, OWN), rod([0, 3, 0], [0, 180, 0], 20, OWN),
    rod([0, 160, 0], [14, 176, 14], 10, OWN).corners(), soft([3, 22, 78, 168, -13, 15], OCHRE),
    cone([-12, 4], [92, 168], [11, 5], GREY),
];

#[rustfmt::skip]
pub const PIANO: &[Part] = &[
    soft([-74, 74, 0, 124, -31, 4], DARK_GLASS), soft([-74, 74, 62, 72, 0, 31], DARK_GLASS),
    block([-66, 66, 72, 74, 12, 29], CHINA), block([-63, -61, 74, 75, 12, 22], BLACK).along(26, 5),
    block([66, 72, 0, 62, 22, 28], DARK_GLASS).both_sides(), block([-20, 20, 84, 110, 4, 6], PAPER),
];

#[rustfmt::skip]
pub const WRITING_DESK: &[Part] = &[
    soft([-60, 60, 71, 75, -30, 30], OWN), block([-54, 54, 60, 71, -26, 26], SHADE),
    cone([53, 24], [0, 61], [2, 3], SHADE).corners(), block([-16, 16, 75, 77, -4, 18], STEEL),
    block([-16, 16, 76, 98, -6, -5], STEEL), block([-15, 15, 78, 97, -5, -4], SCREEN_BLUE),
    rod([44, 75, -16], [44, 102, -16], 9, BRASS), cone([44, -16], [98, 114], [12, 7], LAMPSHADE),
    row([-56, -30, 75, 98, -27, -10], 5, ASSORTED),
];
