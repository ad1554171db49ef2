//! What the style editor calls.

use super::Explorer;
use crate::world::Setup;

impl Explorer {
    /// Has the city made again in other styles. The workers get the new setup with their next job.
    pub fn restyle(&mut self, setup: Setup) {
        self.visit.world.restyle(setup);
        self.epoch += 1;
        self.revision += 1;
    }
}
