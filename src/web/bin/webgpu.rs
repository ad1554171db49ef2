//! The explorer's WebGPU build. All that it exports is in `ajar::web`.

use ajar as _;

fn main() {}
