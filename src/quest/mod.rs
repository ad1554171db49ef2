//! The third source: a story, and a map that enforces its order.
