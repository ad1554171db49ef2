//! The explorer's WebGPU build. All that it exports is in `ajar::internals::web`.

use ajar as _;

fn main() {}
