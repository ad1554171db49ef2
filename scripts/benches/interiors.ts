// Lazy interiors against whole ones. The measuring is native, in interiors.rs.

import { runNative } from "../native-bench.ts";

runNative("interiors");
