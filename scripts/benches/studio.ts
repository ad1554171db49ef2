// The paper's huge city: memory, writing speed, instancing and edits. The measuring is native, in studio.rs.

import { runNative } from "../native-bench.ts";

runNative("studio");
