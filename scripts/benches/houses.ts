// The time and memory of house plans. The measuring is native, in houses.rs.

import { runNative } from "../native-bench.ts";

runNative("houses");
