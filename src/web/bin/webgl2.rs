//! The explorer's WebGL2 build. All that it exports is in `ajar::web`.

use ajar as _;

fn main() {}
