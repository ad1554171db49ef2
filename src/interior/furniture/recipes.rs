//! What each type of room holds, and the rule by which each thing is placed. The order is layout: see the world version.

use super::Item::{self, *};
use crate::interior::programme::RoomType;

/// A piece within a set: its middle in centimetres along the set and out from its back, and its quarter turns. With
/// none it faces out from the back; with one it faces the set's left.
pub type Piece = (Item, i16, i16, u8);

/// Pieces that belong together, in a box of a width and a depth that includes the room needed to use them.
pub struct Set {
    pub size: [i16; 2],
    pub pieces: &'static [Piece],
}

pub enum Rule {
    /// The first of these sets that fits, in the middle of a wall.
    Feature(&'static [Set]),
    /// The first of these sets that fits, out in the room.
    Island(&'static [Set]),
    /// Copies of a set in rows, as many as fit, with their backs to the feature if there is one.
    Rows(Set),
    /// Up to so many of a piece against the walls, starting in the corners.
    Against(Item, u8),
    /// Up to so many of a piece hung on free stretches of wall.
    Hung(Item, u8),
    /// Up to so many pictures.
    Pictures(u8),
    Curtains,
    Radiators,
}

use Rule::*;

const fn set(size: [i16; 2], pieces: &'static [Piece]) -> Set {
    Set { size, pieces }
}

#[rustfmt::skip]
mod sets {
    use super::*;

    /// A sofa that faces a screen.
    pub const LIVING: &[Set] = &[
        set([380, 340], &[(Television, 0, 22, 0), (Rug, 0, 175, 0), (CoffeeTable, 0, 165, 0), (Sofa, 0, 292, 2), (Armchair, 145, 160, 1), (FloorLamp, -135, 305, 0)]),
        set([250, 300], &[(Sofa, 0, 46, 0), (Rug, 0, 150, 0), (CoffeeTable, 0, 150, 0), (Television, 0, 278, 2)]),
        set([250, 220], &[(Sofa, 0, 46, 0), (Rug, 0, 130, 0), (CoffeeTable, 0, 155, 0)]),
        set([210, 150], &[(Sofa, 0, 46, 0)]),
    ];
    pub const SEATING: &[Set] = &[
        set([300, 310], &[(Sofa, 0, 46, 0), (Rug, 0, 160, 0), (CoffeeTable, 0, 155, 0), (Armchair, -55, 265, 2), (Armchair, 55, 265, 2), (FloorLamp, 128, 24, 0)]),
        set([230, 210], &[(Sofa, 0, 46, 0), (CoffeeTable, 0, 155, 0)]),
        set([150, 100], &[(Bench, 0, 23, 0)]),
    ];
    pub const SETTEE: &[Set] = &[set([250, 220], &[(Sofa, 0, 46, 0), (Rug, 0, 130, 0), (CoffeeTable, 0, 155, 0)])];
    pub const LOUNGING: Set = set([480, 460], &[(Rug, 0, 230, 0), (CoffeeTable, 0, 230, 0), (Sofa, 0, 115, 0), (Armchair, -55, 340, 2), (Armchair, 55, 340, 2), (Plant, 145, 110, 0)]);
    pub const BED: &[Set] = &[
        set([270, 270], &[(DoubleBed, 0, 105, 0), (Nightstand, -106, 20, 0), (Nightstand, 106, 20, 0), (Rug, 0, 175, 0)]),
        set([254, 215], &[(DoubleBed, 0, 105, 0), (Nightstand, -105, 20, 0), (Nightstand, 105, 20, 0)]),
        set([210, 210], &[(DoubleBed, -22, 105, 0), (Nightstand, 83, 20, 0)]),
        set([142, 202], &[(SingleBed, -22, 101, 0), (Nightstand, 49, 20, 0)]),
        set([202, 100], &[(SingleBed, 0, 49, 1)]),
    ];
    pub const COT: &[Set] = &[
        set([250, 220], &[(SingleBed, -22, 49, 1), (Nightstand, 102, 20, 0), (Rug, 0, 130, 0)]),
        set([202, 100], &[(SingleBed, 0, 49, 1)]),
    ];
    pub const GALLEY: &[Set] = &[
        set([334, 130], &[(Fridge, -135, 34, 0), (Counter, -73, 32, 0), (Sink, 2, 32, 0), (Counter, 77, 32, 0), (Cooker, 137, 32, 0)]),
        set([212, 130], &[(Sink, -60, 32, 0), (Counter, 15, 32, 0), (Cooker, 75, 32, 0)]),
        set([152, 120], &[(Sink, -30, 32, 0), (Cooker, 45, 32, 0)]),
        set([92, 110], &[(Sink, 0, 32, 0)]),
    ];
    /// Chairs around a table.
    pub const DINING: &[Set] = &[
        set([330, 270], &[(DiningTable, 0, 135, 0), (Chair, -38, 66, 0), (Chair, 38, 66, 0), (Chair, -38, 204, 2), (Chair, 38, 204, 2), (Chair, -104, 135, 3), (Chair, 104, 135, 1)]),
        set([220, 230], &[(DiningTable, 0, 115, 0), (Chair, -38, 46, 0), (Chair, 38, 46, 0), (Chair, -38, 184, 2), (Chair, 38, 184, 2)]),
        set([190, 130], &[(CafeTable, 0, 65, 0), (Chair, -61, 65, 3), (Chair, 61, 65, 1)]),
    ];
    pub const TABLE_FOR_FOUR: Set = set([270, 290], &[(DiningTable, 0, 145, 0), (Chair, -38, 76, 0), (Chair, 38, 76, 0), (Chair, -38, 214, 2), (Chair, 38, 214, 2)]);
    pub const TABLE_FOR_TWO: Set = set([230, 160], &[(CafeTable, 0, 80, 0), (Chair, -61, 80, 3), (Chair, 61, 80, 1)]);
    pub const MEETING: &[Set] = &[
        set([440, 330], &[(MeetingTable, 0, 165, 0), (SwivelChair, -88, 74, 0), (SwivelChair, 0, 74, 0), (SwivelChair, 88, 74, 0), (SwivelChair, -88, 256, 2), (SwivelChair, 0, 256, 2), (SwivelChair, 88, 256, 2), (SwivelChair, 172, 165, 1)]),
        set([310, 260], &[(MeetingTable, 0, 130, 0), (SwivelChair, -88, 39, 0), (SwivelChair, 0, 39, 0), (SwivelChair, 88, 39, 0), (SwivelChair, -88, 221, 2), (SwivelChair, 0, 221, 2), (SwivelChair, 88, 221, 2)]),
        set([190, 130], &[(CafeTable, 0, 65, 0), (Chair, -61, 65, 3), (Chair, 61, 65, 1)]),
    ];
    pub const OFFICE: &[Set] = &[
        set([230, 270], &[(SwivelChair, 0, 62, 0), (Desk, 0, 132, 2), (Chair, -36, 205, 2), (Chair, 36, 205, 2), (Bin, -96, 110, 0)]),
        set([160, 160], &[(Desk, 0, 38, 0), (SwivelChair, -10, 106, 2)]),
    ];
    pub const WORKPLACE: &[Set] = &[set([160, 160], &[(Desk, 0, 38, 0), (SwivelChair, -10, 106, 2)])];
    pub const FOUR_DESKS: Set = set([390, 350], &[
        (Desk, -76, 137, 2), (Desk, 76, 137, 2), (Desk, -76, 213, 0), (Desk, 76, 213, 0),
        (SwivelChair, -66, 68, 0), (SwivelChair, 88, 62, 0), (SwivelChair, -88, 288, 2), (SwivelChair, 64, 282, 2),
    ]);
    pub const WRITING: &[Set] = &[set([124, 130], &[(WritingDesk, 0, 31, 0), (Chair, 0, 86, 2)])];
    pub const RECEPTION: &[Set] = &[set([400, 260], &[(Abstract, 0, 3, 0), (SwivelChair, 50, 66, 0), (Reception, 0, 140, 0), (Plant, -168, 34, 0), (Plant, 168, 34, 0)])];
    pub const BAR: &[Set] = &[
        set([340, 290], &[(Counter, -75, 32, 0), (Sink, 0, 32, 0), (Counter, 75, 32, 0), (Fridge, 138, 34, 0), (Bar, 0, 180, 0), (Stool, -20, 238, 0), (Stool, 35, 238, 0), (Stool, 90, 238, 0)]),
        set([250, 190], &[(Bar, 0, 100, 0)]),
    ];
    pub const TILL: &[Set] = &[set([190, 200], &[(Stool, 30, 40, 0), (Till, 0, 108, 0)])];
    pub const TEACHER: &[Set] = &[
        set([320, 220], &[(Blackboard, 0, 4, 0), (Chair, 90, 70, 0), (WritingDesk, 90, 126, 2)]),
        set([200, 220], &[(Chair, 0, 60, 0), (WritingDesk, 0, 116, 2)]),
    ];
    pub const PUPILS: Set = set([185, 140], &[(SchoolDesk, 0, 40, 0), (Chair, -30, 90, 2), (Chair, 30, 90, 2)]);
    pub const BENCHES: Set = set([270, 200], &[(LabBench, 0, 50, 0), (Stool, -45, 108, 0), (Stool, 45, 108, 0)]);
    pub const CHOIR: Set = set([190, 130], &[(Chair, -55, 60, 2), (Chair, 0, 60, 2), (Chair, 55, 60, 2)]);
    pub const STACKS: Set = set([290, 190], &[(Bookcase, -45, 78, 2), (Bookcase, 45, 78, 2), (Bookcase, -45, 111, 0), (Bookcase, 45, 111, 0)]);
    pub const STORES: Set = set([330, 200], &[(Shelves, -60, 76, 2), (Shelves, 60, 76, 2), (Shelves, -60, 123, 0), (Shelves, 60, 123, 0)]);
    pub const SERVERS: Set = set([290, 200], &[(Rack, -63, 100, 0), (Rack, 0, 100, 0), (Rack, 63, 100, 0)]);
    pub const AISLE: Set = set([270, 190], &[(Gondola, 0, 95, 0)]);
    pub const RAILS: Set = set([230, 330], &[(Rail, 0, 70, 0), (Display, 0, 235, 0)]);
    pub const DISPLAYS: Set = set([230, 190], &[(Display, 0, 95, 0)]);
    pub const MACHINES: Set = set([330, 280], &[(Treadmill, -100, 130, 0), (Weights, 50, 130, 0)]);
    pub const RACKING: Set = set([700, 480], &[(Racking, -140, 184, 2), (Racking, 140, 184, 2), (Racking, -140, 296, 0), (Racking, 140, 296, 0)]);
    pub const GOODS: Set = set([330, 300], &[(Pallet, -30, 150, 0), (Barrel, 75, 130, 0)]);
    pub const TUB: &[Set] = &[set([168, 76], &[(Bath, 0, 38, 0)]), set([84, 84], &[(Shower, 0, 42, 0)])];
}

use sets::*;

#[rustfmt::skip]
pub fn rules(room_type: RoomType) -> &'static [Rule] {
    use RoomType as Of;
    match room_type {
        Of::Lobby => &[Feature(RECEPTION), Feature(SEATING), Against(Mailboxes, 1), Against(Plant, 4), Rows(LOUNGING), Against(Bench, 1), Pictures(4), Hung(Clock, 1)],
        Of::Corridor => &[Against(Plant, 2), Hung(Extinguisher, 1), Pictures(5)],
        Of::Stairwell | Of::Lift | Of::Roof => &[],
        Of::Office => &[Feature(OFFICE), Against(Bookcase, 1), Against(Cabinet, 1), Against(Plant, 1), Feature(SEATING), Against(CoatStand, 1), Hung(Whiteboard, 1), Pictures(2), Radiators],
        Of::OpenOffice => &[Rows(FOUR_DESKS), Feature(WORKPLACE), Feature(WORKPLACE), Against(Copier, 1), Against(Plant, 3), Against(Cabinet, 3), Against(Cooler, 1), Hung(Whiteboard, 1), Hung(Clock, 1), Pictures(2), Radiators],
        Of::Meeting => &[Island(MEETING), Hung(Screen, 1), Hung(Whiteboard, 1), Against(Sideboard, 1), Against(Plant, 2), Rows(TABLE_FOR_FOUR), Pictures(2), Radiators],
        Of::BreakRoom => &[Feature(GALLEY), Against(Vending, 1), Against(Cooler, 1), Rows(TABLE_FOR_TWO), Against(Plant, 1), Against(Bin, 1), Hung(Clock, 1), Pictures(2)],
        Of::Toilets => &[Against(Cubicle, 4), Against(Basin, 3), Against(Bin, 1), Hung(Towels, 1)],
        Of::Server => &[Rows(SERVERS), Against(Rack, 4), Feature(WORKPLACE), Hung(Extinguisher, 1)],
        Of::Archive => &[Rows(STORES), Against(Cabinet, 5), Against(Shelves, 4), Against(Copier, 1)],
        Of::Storage => &[Against(Shelves, 6), Rows(GOODS), Against(Barrel, 1), Against(Bin, 1)],
        Of::Lounge => &[Feature(SEATING), Rows(LOUNGING), Against(Bookcase, 2), Against(Plant, 3), Against(Sideboard, 1), Against(FloorLamp, 1), Pictures(4), Curtains],
        Of::Hall => &[Against(Sideboard, 1), Against(CoatStand, 1), Against(Plant, 1), Pictures(2)],
        Of::Living => &[Feature(LIVING), Against(Bookcase, 2), Island(DINING), Against(Plant, 2), Against(Sideboard, 1), Against(FloorLamp, 1), Against(Armchair, 1), Pictures(3), Curtains, Radiators],
        Of::Kitchen => &[Feature(GALLEY), Against(Fridge, 1), Island(DINING), Feature(SETTEE), Against(Counter, 2), Against(Bin, 1), Hung(Clock, 1), Pictures(1), Radiators],
        Of::Dining => &[Island(DINING), Against(Sideboard, 1), Against(Piano, 1), Against(Plant, 2), Pictures(3), Curtains, Radiators],
        Of::Bedroom => &[Feature(BED), Against(Wardrobe, 1), Against(Drawers, 1), Against(Armchair, 1), Against(Plant, 1), Pictures(2), Curtains, Radiators],
        Of::Nursery => &[Feature(COT), Feature(WRITING), Against(ToyBox, 1), Against(Wardrobe, 1), Against(Bookcase, 1), Hung(Poster, 2), Curtains, Radiators],
        Of::Bathroom => &[Against(Toilet, 1), Feature(TUB), Against(Basin, 1), Hung(Towels, 1), Against(Washer, 1)],
        Of::Study => &[Feature(WRITING), Against(Bookcase, 3), Against(Armchair, 1), Against(FloorLamp, 1), Against(Plant, 1), Pictures(2), Curtains, Radiators],
        Of::Studio => &[Feature(BED), Feature(GALLEY), Feature(LIVING), Island(DINING), Against(Wardrobe, 1), Against(Plant, 1), Against(Bookcase, 1), Pictures(3), Curtains, Radiators],
        Of::Laundry => &[Against(Washer, 4), Against(Sink, 1), Against(Shelves, 2), Against(Bench, 1), Hung(Towels, 1)],
        Of::GuestRoom => &[Feature(BED), Feature(WRITING), Against(Wardrobe, 1), Against(Armchair, 1), Against(Television, 1), Against(FloorLamp, 1), Pictures(2), Curtains],
        Of::Restaurant => &[Feature(BAR), Rows(TABLE_FOR_FOUR), Rows(TABLE_FOR_TWO), Against(Plant, 3), Against(Sideboard, 1), Pictures(4), Curtains],
        Of::Gym => &[Rows(MACHINES), Against(Treadmill, 2), Against(Lockers, 1), Against(Bench, 1), Against(Cooler, 1), Hung(Screen, 1), Hung(Clock, 1)],
        Of::Grocer => &[Feature(TILL), Against(Produce, 3), Rows(AISLE), Against(Shelves, 6), Against(Vending, 1), Hung(Poster, 3)],
        Of::Boutique => &[Feature(TILL), Rows(RAILS), Against(Rail, 5), Against(Plant, 2), Against(Armchair, 1), Hung(Poster, 3)],
        Of::Bookshop => &[Feature(TILL), Against(Bookcase, 14), Rows(DISPLAYS), Against(Armchair, 1), Against(Plant, 1), Hung(Poster, 2)],
        Of::Cafe => &[Feature(BAR), Rows(TABLE_FOR_TWO), Against(Plant, 3), Against(CoatStand, 1), Hung(Blackboard, 1), Pictures(4)],
        Of::Classroom => &[Feature(TEACHER), Rows(PUPILS), Against(Bookcase, 2), Against(Lockers, 1), Against(Plant, 1), Hung(Clock, 1), Hung(Poster, 3), Radiators],
        Of::Laboratory => &[Feature(TEACHER), Rows(BENCHES), Against(Shelves, 2), Against(Sink, 1), Hung(Extinguisher, 1), Hung(Poster, 2), Radiators],
        Of::Library => &[Island(DINING), Rows(STACKS), Against(Bookcase, 10), Against(Armchair, 2), Against(Plant, 1), Hung(Clock, 1), Radiators],
        Of::MusicRoom => &[Feature(TEACHER), Against(Piano, 1), Rows(CHOIR), Against(Cabinet, 1), Hung(Poster, 3), Radiators],
        Of::Warehouse => &[Against(Forklift, 1), Rows(RACKING), Against(Pallet, 10), Against(Barrel, 5), Against(Workbench, 1), Rows(GOODS), Hung(Extinguisher, 2)],
        Of::Toilet => &[Against(Toilet, 1), Against(Basin, 1), Hung(Towels, 1)],
        Of::Closet => &[Against(Rail, 2), Against(Drawers, 1), Against(Shelves, 1)],
        Of::Pantry => &[Against(Shelves, 3), Against(Counter, 1)],
        Of::Garage => &[Against(Workbench, 1), Against(Shelves, 2), Against(Barrel, 1), Against(Bin, 2)],
        Of::Workshop => &[Against(Workbench, 4), Against(Shelves, 3), Against(Lockers, 1), Rows(GOODS), Against(Barrel, 2), Hung(Clock, 1)],
    }
}

/// The lamp of a type of room, and the distance from one to the next.
pub fn lamp(room_type: RoomType, height: f32) -> (Item, f32) {
    use RoomType as Of;
    match room_type {
        Of::Lobby | Of::Restaurant if height > 3.0 => (Chandelier, 4.0),
        Of::Living | Of::Dining | Of::Bedroom | Of::Nursery | Of::Studio | Of::Study | Of::Lounge if height > 2.5 => {
            (Pendant, 4.4)
        }
        Of::Cafe | Of::Boutique | Of::Bookshop if height > 2.5 => (Pendant, 2.8),
        Of::Warehouse | Of::Workshop => (Panel, 5.0),
        Of::Office | Of::OpenOffice | Of::Meeting | Of::BreakRoom | Of::Server | Of::Archive | Of::Gym => (Panel, 2.8),
        Of::Grocer | Of::Classroom | Of::Laboratory | Of::Library | Of::MusicRoom => (Panel, 2.8),
        _ => (Dome, 3.6),
    }
}
