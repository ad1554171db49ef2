use glam::Vec2;

/// A straight stretch on the ground.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Segment {
    pub start: Vec2,
    pub end: Vec2,
}

impl Segment {
    pub const fn new(start: Vec2, end: Vec2) -> Self {
        Self { start, end }
    }

    pub fn length(self) -> f32 {
        self.start.distance(self.end)
    }

    /// The longest of `segments`; of several as long, the last.
    pub(crate) fn longest(segments: impl Iterator<Item = Self>) -> Option<Self> {
        segments.max_by(|a, b| a.length().total_cmp(&b.length()))
    }

    /// The unit vector from start to end.
    pub fn direction(self) -> Vec2 {
        (self.end - self.start).normalize_or(Vec2::X)
    }

    /// For an edge of a ring, the unit vector that points into the polygon.
    pub fn inward(self) -> Vec2 {
        self.direction().perp()
    }

    pub fn middle(self) -> Vec2 {
        self.start.midpoint(self.end)
    }

    pub fn reversed(self) -> Self {
        Self::new(self.end, self.start)
    }

    pub fn translated(self, by: Vec2) -> Self {
        Self::new(self.start + by, self.end + by)
    }

    /// The point `distance` metres from the start.
    pub fn at(self, distance: f32) -> Vec2 {
        self.start + self.direction() * distance
    }

    /// How far along the segment's line `point` lies, from the start.
    pub fn along(self, point: Vec2) -> f32 {
        (point - self.start).dot(self.direction())
    }

    /// How far `point` lies from the segment's line, positive on the inward side.
    pub fn side(self, point: Vec2) -> f32 {
        (point - self.start).dot(self.inward())
    }

    pub fn closest(self, point: Vec2) -> Vec2 {
        let span = self.end - self.start;
        self.start + span * ((point - self.start).dot(span) / span.length_squared().max(1e-12)).clamp(0.0, 1.0)
    }

    pub fn distance(self, point: Vec2) -> f32 {
        self.closest(point).distance(point)
    }

    /// Where `other` crosses this segment, as a fraction of this one.
    pub fn crossing(self, other: Self) -> Option<f32> {
        let (span, other_span, gap) = (self.end - self.start, other.end - other.start, other.start - self.start);
        let area = span.perp_dot(other_span);
        let (here, there) = (gap.perp_dot(other_span) / area, gap.perp_dot(span) / area);
        ((0.0..=1.0).contains(&here) && (0.0..=1.0).contains(&there)).then_some(here)
    }

    /// The distances along this segment between which `other` runs on it, if both of `other`'s ends are within
    /// `tolerance` of its line and they share more than `tolerance`.
    pub fn overlap(self, other: Self, tolerance: f32) -> Option<(f32, f32)> {
        let (a, b) = (self.along(other.start), self.along(other.end));
        let (from, to) = (a.min(b).max(0.0), a.max(b).min(self.length()));
        let on_line = self.side(other.start).abs() <= tolerance && self.side(other.end).abs() <= tolerance;
        (on_line && to - from > tolerance).then_some((from, to))
    }
}
