// Serves `dist` until it is stopped, on the port in PORT, or on 8080 or any free one.

import { serve } from "./site.ts";

const port = process.env.PORT;
const site = await serve("dist", { port: Number(port ?? 8080) }).catch((error: unknown) => {
  if (port !== undefined) throw error;
  return serve("dist");
});
console.log(`Ajar is at ${site.url} (Ctrl+C stops it)`);
