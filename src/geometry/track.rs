use glam::Vec2;

use super::Rect;

/// A line through points, along which things move.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Track {
    /// Each point, with its distance along the line.
    points: Vec<(Vec2, f32)>,
}

impl Track {
    pub fn push(&mut self, point: Vec2) {
        self.points.push((point, self.points.last().map_or(0.0, |&(last, along)| along + last.distance(point))));
    }

    /// Goes on to `to` by a curve that leaves along `leaving` and arrives along `arriving`, both unit vectors.
    pub fn curve(&mut self, leaving: Vec2, to: Vec2, arriving: Vec2) {
        const STEPS: u8 = 7;
        let from = self.points.last().map_or(to, |last| last.0);
        // Turning back needs room ahead.
        let handle = from.distance(to) * if leaving.dot(arriving) < -0.7 { 1.1 } else { 0.4 };
        let controls = [from, from + leaving * handle, to - arriving * handle, to];
        for step in 1..=STEPS {
            let share = f32::from(step) / f32::from(STEPS);
            let [a, b, c] = [0, 1, 2].map(|index| controls[index].lerp(controls[index + 1], share));
            self.push(a.lerp(b, share).lerp(b.lerp(c, share), share));
        }
    }

    pub fn length(&self) -> f32 {
        self.points.last().map_or(0.0, |last| last.1)
    }

    pub fn bounds(&self) -> Rect {
        Rect::around(self.points.iter().map(|point| point.0))
    }

    /// The point `along` metres from the start. Past either end it stays there.
    pub fn at(&self, along: f32) -> Vec2 {
        let after = self.points.partition_point(|point| point.1 <= along);
        match (self.points.get(after.wrapping_sub(1)), self.points.get(after)) {
            (Some(from), Some(to)) => from.0.lerp(to.0, (along - from.1) / (to.1 - from.1)),
            (from, to) => from.or(to).map_or(Vec2::ZERO, |end| end.0),
        }
    }
}
