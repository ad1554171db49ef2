//! The explorer's WebGL2 build. All that it exports is in `ajar::internals::web`.

use ajar as _;

fn main() {}
