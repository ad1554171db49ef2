// Serves `dist`, or the folder that is named, until it is stopped, on the port in PORT, or on 8080 or any free one.

import { serve } from "./site.ts";

const [port, folder = "dist"] = [process.env.PORT, process.argv[2]];
const site = await serve(folder, { port: Number(port ?? 8080) }).catch((error: unknown) => {
  if (port !== undefined) throw error;
  return serve(folder);
});
console.log(`Ajar is at ${site.url} (Ctrl+C stops it)`);
