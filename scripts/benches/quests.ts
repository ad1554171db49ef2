// How the time and the memory of a quest grow with its story. The measuring is native, in quests.rs.

import { runNative } from "../native-bench.ts";

runNative("quests");
